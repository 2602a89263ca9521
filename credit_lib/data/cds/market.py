"""The two small files that may accompany a CDS panel: market statistics and recovery rates."""

from pathlib import Path

import numpy as np
import pandas as pd

from credit_lib.data import unused
from credit_lib.data.formats import tables
from credit_lib.data.formats.columns import Unit
from credit_lib.errors import InputError

# Each column of the market file, with the range of its values.
_MARKET = {
    "cds_notional": (0.01, 500.0),
    "index_iv_atm": (0.01, 3.0),
    "index_iv_otm": (0.01, 3.0),
    "defaulted_debt": (0.0, np.inf),
    "defaults_ig": (0.0, np.inf),
    "defaults_hy": (0.0, np.inf),
    "predicted_ig": (1e-6, np.inf),
    "predicted_hy": (1e-6, np.inf),
    "recovery": (0.0, 1.0),
}
_DECIMALS = ("index_iv_atm", "index_iv_otm", "recovery")
_LETTERS = {word.lower(): word for word in ("Aaa", "Aa", "A", "Baa", "Ba", "B", "Caa", "Ca-C")}
_YEARS = [f"year_{n}" for n in range(1, 11)]


def no_market() -> pd.DataFrame:
    """A market file with every column and no rows."""
    return pd.DataFrame(index=pd.PeriodIndex([], freq="M"), columns=list(_MARKET), dtype=float)


def read_market(path: Path) -> pd.DataFrame:
    """Every month from the file's first to its last, and every column, empty if not supplied."""
    table = tables.read_table(path, ("month",), list(_MARKET), {"month": ["date"]})
    unused.note(table, _MARKET)
    given = {}
    for name in (name for name in _MARKET if name in table):
        unit: Unit = "decimal" if name in _DECIMALS else ""
        every_row = pd.Series(True, table.cells.index)  # Each may count a month's defaults.
        table = table.within(name, *_MARKET[name], unit=unit, spare=every_row)
        given[name] = table.numbers(name, unit=unit)
    if not given:
        raise InputError(f"{table.where} has none of the columns {', '.join(_MARKET)}")
    months = table.months("month")
    table.refuse(months.duplicated(), "month", "appears twice")
    every = pd.period_range(months.min(), months.max())
    frame = pd.DataFrame(given).set_axis(pd.PeriodIndex(months))
    return frame.reindex(index=every, columns=list(_MARKET))


def read_recoveries(path: Path) -> pd.DataFrame:
    """Recovery rates by letter rating (rows) and years before default (columns 1, 2, ...)."""
    table = tables.read_table(path, ("rating", _YEARS[0]), _YEARS[1:])
    table.note_unused()
    years = [name for name in _YEARS if name in table]
    if years != _YEARS[: len(years)]:
        raise InputError(f"{table.where} skips a year among its columns {', '.join(years)}")
    letter = table.text("rating", required=True).str.lower().str.replace("–", "-").map(_LETTERS)
    table.refuse(letter.isna(), "rating", f"is not one of: {', '.join(_LETTERS.values())}")
    table.refuse(letter.duplicated(), "rating", "appears twice")
    columns = {
        n: table.numbers(name, 0, 0.99, unit="decimal", required=True)
        for n, name in enumerate(years, start=1)
    }
    return pd.DataFrame(columns).set_axis(letter).sort_index()
