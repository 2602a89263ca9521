"""Markit, EDF-X and OptionMetrics exports, and their join into the firm-day layout.

The readers follow public descriptions of the layouts, and are tested on look-alike files only.
"""

from pathlib import Path

import pandas as pd

from credit_lib.data.cds.layout import CDS, column, identifier
from credit_lib.data.formats import tables
from credit_lib.data.formats.tables import Table
from credit_lib.errors import InputError
from credit_lib.finance.default_curves import annualized_probability

_MARKIT = ("date", "redcode", "tier", "currency", "docclause", "tenor", "parspread")
_MARKIT_WORDS = {
    "sector": "sector",
    "quote_quality": "compositecurverating",
    "composite_level": "compositelevel5y",
}
_TENORS = dict(zip(("1Y", "5Y", "10Y"), CDS, strict=True))
_UNITED_STATES = ("UNITED STATES", "US", "USA")
_DELTAS = {-50.0: "iv_atm", -20.0: "iv_otm"}
_IDENTIFIERS = ("redcode", "entity_id", "secid")


def read_markit(path: Path) -> pd.DataFrame:
    """Quotes on US firms' senior unsecured dollar debt, with modified restructuring.

    One row per quote, with its rate in the column of its tenor.
    """
    optional = ("country", *_MARKIT_WORDS.values())
    table = tables.read_table(path, (*_MARKIT, "cdsrealrecovery"), optional)
    tenor = table.text("tenor").str.upper()
    wanted = (
        (table.text("tier").str.upper() == "SNRFOR")
        & (table.text("currency").str.upper() == "USD")
        & table.text("docclause").str.upper().str.startswith("MR")
        & tenor.isin(_TENORS)
    )
    if "country" in table:
        wanted &= table.text("country").str.upper().isin(_UNITED_STATES)
    table = _only(table, wanted, "US dollar SNRFOR quote with an MR clause at 1Y, 5Y or 10Y")
    spread = column(table, "cds_5y", "parspread")
    return pd.DataFrame(
        {
            "redcode": identifier(table, "redcode"),
            "date": table.dates("date"),
            "recovery": column(table, "recovery", "cdsrealrecovery"),
            **{name: spread.where(tenor[wanted] == word) for word, name in _TENORS.items()},
            **{k: column(table, k, v) for k, v in _MARKIT_WORDS.items() if v in table},
        }
    )


def read_edf(path: Path) -> pd.DataFrame:
    """The 1- and 5-year EDFs, from the annualized columns or else the cumulative ones."""
    names = [f"{kind}_{kind}{n}y" for kind in ("annualized", "cumulative") for n in (1, 5)]
    table = tables.read_table(path, ("entityId", "asOfDate"), names)
    frame = {"entity_id": identifier(table, "entityId"), "date": table.dates("asOfDate")}
    for years in (1, 5):
        name = f"edf_{years}y"
        annual, total = (f"{kind}_{kind}{years}y" for kind in ("annualized", "cumulative"))
        if annual in table:
            frame[name] = column(table, name, annual)
        elif total in table:
            cumulative = table.numbers(total, 1e-7, 0.9999, unit="decimal")
            frame[name] = pd.Series(annualized_probability(cumulative, years), cumulative.index)
        else:
            raise InputError(f"{table.where} has no column {annual} or {total}")
    return pd.DataFrame(frame)


def read_options(path: Path) -> pd.DataFrame:
    """Implied volatilities of 91-day puts, in `iv_atm` at delta -50 and `iv_otm` at delta -20."""
    names = ("secid", "date", "days", "delta", "cp_flag", "impl_volatility")
    table = tables.read_table(path, names)
    delta = table.numbers("delta")
    puts = table.text("cp_flag").str.upper() == "P"
    wanted = puts & (table.numbers("days") == 91) & delta.isin(_DELTAS)
    table = _only(table, wanted, "91-day put at a delta of -50 or -20")
    volatility = table.numbers("impl_volatility", 0.001, 10, unit="decimal", missing=(-99.99,))
    return pd.DataFrame(
        {
            "secid": identifier(table, "secid"),
            "date": table.dates("date"),
            **{name: volatility.where(delta[wanted] == value) for value, name in _DELTAS.items()},
        }
    )


def read_links(path: Path) -> pd.DataFrame:
    """Which vendor identifiers belong to which firm. No identifier may have two firms."""
    table = tables.read_table(path, ("firm", "redcode", "entity_id"), ("secid",))
    links = pd.DataFrame({"firm": identifier(table, "firm")})
    for name in _IDENTIFIERS:
        if name in table:
            links[name] = identifier(table, name, required=False)
            shared = links.groupby(name)["firm"].transform("nunique") > 1
            table.refuse(shared, name, "belongs to more than one firm")
    return links


def read_ratings(path: Path) -> pd.DataFrame:
    """Rating actions: each row holds from its date until the firm's next row."""
    table = tables.read_table(path, ("firm", "date", "rating"), ("outlook",))
    frame = pd.DataFrame({k: column(table, k) for k in ("date", "rating", "outlook") if k in table})
    frame["firm"] = identifier(table, "firm")
    table.refuse(frame.duplicated(["firm", "date"]), "firm", "appears twice on one date")
    return frame


def join_exports(
    markit: pd.DataFrame,
    edf: pd.DataFrame,
    links: pd.DataFrame,
    options: pd.DataFrame | None = None,
    ratings: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """One row per linked firm and day with a CDS quote, with that day's EDFs and volatilities."""
    panel = _by_firm_day(markit, links, "redcode")
    for export, key in ((edf, "entity_id"), (options, "secid")):
        if export is not None:
            panel = panel.join(_by_firm_day(export, links, key))
    panel = panel.reset_index().sort_values("date")
    if ratings is None:
        return panel
    if not ratings["firm"].isin(panel["firm"]).any():
        raise InputError("cds_ratings names no firm that cds_links names")
    return pd.merge_asof(panel, ratings.sort_values("date"), on="date", by="firm")


def _by_firm_day(export: pd.DataFrame, links: pd.DataFrame, key: str) -> pd.DataFrame:
    """Repeats of a firm-day, such as Markit's one row per running coupon, give their median."""
    if key not in links:
        raise InputError(f"cds_links has no column {key}")
    firms = links.dropna(subset=key).groupby(key)["firm"].first()
    rows = export.assign(firm=export[key].map(firms)).drop(columns=key)
    if rows["firm"].isna().all():
        raise InputError(f"no {key} of cds_links occurs in the export")
    words = rows.columns.intersection(list(_MARKIT_WORDS))
    numbers = rows.drop(columns=words).groupby(["firm", "date"]).median()
    for name in words:
        alphabetical = rows[name].astype("str").astype(pd.CategoricalDtype(ordered=True))
        numbers[name] = alphabetical.groupby([rows["firm"], rows["date"]]).min()
    return numbers


def _only(table: Table, wanted: pd.Series, what: str) -> Table:
    if not wanted.any():
        raise InputError(f"{table.where} has no {what}")
    return table.rows(wanted)
