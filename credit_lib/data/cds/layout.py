"""The firm-day layout for CDS data, and the checks that real and simulated rows both pass."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from credit_lib.data import notes, ratings
from credit_lib.data.formats import tables
from credit_lib.data.formats.tables import Table
from credit_lib.errors import InputError

CDS = ("cds_1y", "cds_5y", "cds_10y")
# Each number column, with the range of its values. All are decimals.
NUMBERS = {
    **dict.fromkeys(CDS, (1e-6, 5.0)),
    **dict.fromkeys(("edf_1y", "edf_5y"), (1e-8, 0.95)),
    "recovery": (0.0, 0.99),
    **dict.fromkeys(("iv_atm", "iv_otm"), (0.001, 10.0)),
    **{f"rmi_{horizon}": (0.0, 0.9999) for horizon in ("3m", "6m", "1y", "2y", "3y", "5y")},
}
RATINGS = ("rating", "rating_sp")
_REQUIRED = ("firm", "date")
# The most days that may lie between a firm's usual quotes, at each frequency.
_FREQUENCIES = {"daily": 4, "weekly": 10, "fortnightly": 20, "monthly": 35}
# A column whose median is higher than this was written in percent.
_HIGHEST_MEDIAN = {"recovery": 0.99, "iv_atm": 3.0, "iv_otm": 3.0}
_HIGHEST_MEDIAN_RATE = 0.2
_HIGHEST_EDF_TO_CDS = 10.0

_SECTORS = (
    "Basic materials",
    "Consumer goods",
    "Consumer services",
    "Energy",
    "Financials",
    "Healthcare",
    "Industrials",
    "Technology",
    "Telecoms",
    "Utilities",
    "Other",
)
_OUTLOOKS = ("upgrade watch", "positive", "stable", "negative", "downgrade watch")
_EMPTY = ("", "na", "n/a", "#n/a", "nan", "null", "none", ".", "nr", "wr")
# For each word column: its spellings, in lower case and without spaces, with what they stand for.
_WORDS: dict[str, Mapping[str, object]] = {
    "outlook": {word.replace(" ", ""): word for word in _OUTLOOKS}
    | dict.fromkeys(("developing", "uncertain"), "stable"),
    "sector": {word.lower().replace(" ", ""): word for word in _SECTORS}
    | dict.fromkeys(("telecommunications", "telecommunicationsservices"), "Telecoms")
    | {"telecommunicationservices": "Telecoms", "government": "Other"},
    "quote_quality": {w.lower(): w for w in ("AAA", "AA", "A", "BBB", "BB", "B", "CCC", "CC", "C")},
}
_ALLOWED = {
    "outlook": ", ".join((*_OUTLOOKS, "developing", "uncertain")),
    "sector": ", ".join(_SECTORS),
    "quote_quality": "AAA to C",
}
_CATEGORIES = ("outlook", "sector", "quote_quality", "composite_level")
COLUMNS = ("firm", "date", *NUMBERS, *RATINGS, *_CATEGORIES)


def read_panel(path: Path) -> pd.DataFrame:
    """A file in the layout, checked."""
    table = tables.read_table(path, _REQUIRED, [k for k in COLUMNS if k not in _REQUIRED])
    frame = pd.DataFrame({name: column(table, name) for name in COLUMNS if name in table})
    table.refuse(frame.duplicated(["firm", "date"]), "firm", "appears twice on one date")
    panel = check_panel(frame, path.name)
    notes.add(f"{path.name}: the quotes are {frequency(panel, path.name)}.")
    return panel


def frequency(panel: pd.DataFrame, name: str) -> str:
    """How often a checked panel's firms are quoted, from the median gap between their quotes."""
    gaps = np.diff(panel["date"].to_numpy())[np.diff(panel["firm"].to_numpy()) == 0]
    if not len(gaps):
        return "one a firm"
    days = np.median(gaps) / np.timedelta64(1, "D")
    for word, most in _FREQUENCIES.items():
        if days <= most:
            return word
    raise InputError(
        f"{name}: a firm's quotes are usually {days:.0f} days apart; "
        "they must be daily, weekly or monthly"
    )


def column(table: Table, name: str, written: str = "") -> pd.Series:
    """The layout's column `name`, from the table's column `written` if that is another."""
    written = written or name
    if name in NUMBERS:
        return table.numbers(written, *NUMBERS[name], unit="decimal")
    if name == "date":
        return table.dates(written)
    if name in RATINGS:
        found = ratings.parse(table.text(written))
        table.refuse(~found["known"], written, f"is not one of: {ratings.SPELLINGS}")
        return found["notch"].where(found["notch"] < ratings.DEFAULT)
    if name == "firm":
        return identifier(table, written)
    codes, spellings = pd.factorize(table.text(written).fillna(""))
    words = spellings.str.lower().str.replace(r"[\s_]|[.,]0+$", "", regex=True)
    words = words.str.replace("[−–]", "-", regex=True)
    empty = words.isin(_EMPTY)
    if name not in _WORDS:
        return pd.Series(pd.Categorical(words.str.upper().where(~empty))[codes], table.cells.index)
    meanings = words.map(_WORDS[name])
    unknown = pd.Series((meanings.isna() & ~empty)[codes], table.cells.index)
    table.refuse(unknown, written, f"is not one of: {_ALLOWED[name]}")
    return pd.Series(pd.Categorical(meanings)[codes], table.cells.index)


def identifier(table: Table, name: str, *, required: bool = True) -> pd.Series:
    """A name or code in upper case, without a closing full stop or the zeros that may lead it."""
    codes, spellings = pd.factorize(table.text(name, required=required), use_na_sentinel=False)
    plain = spellings.str.upper().str.replace(r"^0+\B|\.$", "", regex=True)
    return pd.Series(plain.take(codes), table.cells.index)


def check_panel(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """Check a panel whose columns hold numbers, dates and the layout's words.

    The result has every column of the layout, empty if not supplied, in order of firm and date.
    Firms are numbered, so that no name can reach an exhibit.
    """
    panel = frame.reindex(columns=list(COLUMNS)).astype(dict.fromkeys(_CATEGORIES, "category"))
    for needed in (*([k] for k in _REQUIRED), list(CDS)):
        if not panel[needed].notna().to_numpy().any():
            raise InputError(f"{name} has no values in a column named {' or '.join(needed)}")
    _check_units(panel, name)
    panel["firm"] = pd.factorize(panel["firm"], sort=True)[0]
    day = panel["date"].to_numpy().astype("datetime64[D]").astype(np.int64)
    key = panel["firm"].to_numpy() * (np.ptp(day) + 1) + day
    if not (np.diff(key) > 0).all():
        order = np.argsort(key)
        panel = panel.take(order)
        if (twice := np.diff(key[order]) == 0).any():
            date = panel["date"].iloc[twice.argmax()]
            raise InputError(f"{name}: a firm appears twice on {date:%Y-%m-%d}")
    return panel.reset_index(drop=True)


def _check_units(panel: pd.DataFrame, name: str) -> None:
    spaced, medians = max(len(panel) // 100_000, 1), {}
    for key, (low, high) in NUMBERS.items():
        values = panel[key]
        if (outside := (values < low) | (values > high)).any():
            value = values[outside].iloc[0]
            raise InputError(f"{name}: {key} {value:g} is outside {low:g} to {high:g}")
        medians[key] = values.iloc[::spaced].dropna().median()
        if medians[key] > (limit := _HIGHEST_MEDIAN.get(key, _HIGHEST_MEDIAN_RATE)):
            raise InputError(
                f"{name}: the median {key} is {medians[key]:.3g}, outside {low:g} to {limit:g}; "
                "it is a decimal, so write 0.8% as 0.008"
            )
    widest = np.fmax.reduce([medians[key] for key in CDS])
    for key in ("edf_1y", "edf_5y"):
        if medians[key] > _HIGHEST_EDF_TO_CDS * widest:
            raise InputError(
                f"{name}: the median {key} is {medians[key]:.3g}, over ten times the median CDS "
                f"rate of {widest:.3g}; both are decimals, so write 0.1% as 0.001"
            )
