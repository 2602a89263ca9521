"""The catalogue's bond files, in their default order of priority."""

from credit_lib.data.entry import Entry

_LICENSED = "Under your own licence."


def _entry(key: str, title: str, *other_names: str, terms: str = _LICENSED, **where: str) -> Entry:
    names = (f"{key}*", *other_names)
    return Entry(
        key,
        title,
        names,
        reader="bonds.panel:months_covered",
        several=True,
        terms=terms,
        publisher=where.get("publisher", ""),
        home=where.get("home", ""),
    )


ENTRIES = (
    _entry("bond_panel", "Monthly corporate bond panel"),
    _entry("wrds_bondret", "WRDS Bond Returns", "bondret*", publisher="WRDS"),
    _entry("bond_trades", "Corporate bond trades"),
    _entry(
        "osbap",
        "Open Source Bond Asset Pricing, monthly panel",
        terms="Free; see the publisher's terms.",
        publisher="Open Source Bond Asset Pricing",
        home="https://openbondassetpricing.com",
    ),
    _entry("bond_terms", "Coupons and maturities of corporate bonds"),
    _entry("bond_defaults", "Dates and prices of corporate bond defaults"),
)
