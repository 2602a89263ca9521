"""The catalogue's files for the CDS panel."""

from credit_lib.data.entry import Entry


def _entry(key: str, title: str, reader: str, *, several: bool = False) -> Entry:
    names = (f"{key}*" if several else key,)
    return Entry(key, title, names, reader, several=several, terms="Under your own licence.")


ENTRIES = (
    _entry("cds_panel", "Daily panel of CDS rates and EDFs", "cds.layout:read_panel"),
    _entry("cds_market", "Monthly CDS market and default statistics", "cds.market:read_market"),
    _entry("cds_recoveries", "Recovery rates by rating", "cds.market:read_recoveries"),
    _entry("markit", "Markit CDS export", "cds.vendors:read_markit", several=True),
    _entry("edfx", "Moody's EDF-X export", "cds.vendors:read_edf", several=True),
    _entry("vsurfd", "OptionMetrics volatility surface", "cds.vendors:read_options", several=True),
    _entry("cds_links", "Each firm's vendor identifiers", "cds.vendors:read_links"),
    _entry("cds_ratings", "Rating and outlook history", "cds.vendors:read_ratings"),
)
