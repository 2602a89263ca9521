"""The catalogue's index tables and trade reports, which only a user can supply."""

from credit_lib.data.entry import Entry

_LICENSED = "Under your own licence."

ENTRIES = (
    Entry(
        "index_returns",
        "Barclays, Euro Stoxx and CDS index series",
        names=("index_returns*", "index_levels*"),
        reader="series.indices:index_table",
        terms=_LICENSED,
    ),
    Entry(
        "index_proxies",
        "Look-alikes of the Barclays, Euro Stoxx and CDS index series",
        names=("index_proxies*",),
        reader="series.indices:index_table",
        terms=_LICENSED,
    ),
    Entry(
        "trace",
        "Enhanced TRACE trade reports",
        names=("trace*",),
        publisher="FINRA",
        terms=_LICENSED,
        several=True,
    ),
)
