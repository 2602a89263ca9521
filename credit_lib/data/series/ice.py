"""A workbook of ICE BofA's US corporate indices, with one sheet a rating."""

from pathlib import Path

import pandas as pd

from credit_lib.data import notes
from credit_lib.data.formats.tables import read_table
from credit_lib.data.series.timeseries import DATE, check_no_gap, check_percent, monthly
from credit_lib.errors import InputError

_RATINGS = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")


def by_rating(path: Path) -> pd.DataFrame:
    """Month-end `yield_R`, `spread_R` and total-return `level_R` for each rating R.

    This layout dates a month's closing values by its first day.
    """
    frame = pd.concat([_sheet(path, rating) for rating in _RATINGS], axis=1).sort_index()
    _check_dating(path, frame["level_B"])
    notes.add(
        f"{path.name}: each row is taken as the end of the month that it names. "
        f"Only the sheets {', '.join(_RATINGS)} are used."
    )
    return frame


def _sheet(path: Path, rating: str) -> pd.DataFrame:
    aliases = DATE | {"level": ("wealth",)}
    table = read_table(
        path, ["date", "yield", "spread", "level"], (), aliases, sheet=rating, only=True
    )
    table.note_unused()
    columns = {
        f"yield_{rating}": table.numbers("yield", -2, 80, unit="percent"),
        f"spread_{rating}": table.numbers("spread", -1, 80, unit="percent"),
        f"level_{rating}": table.numbers("level", 1e-6, 1e7),
    }
    for name, least in {f"yield_{rating}": 0.004, f"spread_{rating}": 0.001}.items():
        check_percent(table, {name: columns[name]}, at_least=least)
    frame = monthly(table, columns)
    for name in frame:
        check_no_gap(table, frame[name])
    return frame


def _check_dating(path: Path, levels: pd.Series) -> None:
    """High yield's worst month was October 2008. Opening values would put it in November."""
    returns = levels.pct_change().loc["2008-09":"2008-12"].dropna()
    if len(returns) == 4 and returns.min() < -0.12 and str(returns.idxmin()) != "2008-10":
        raise InputError(
            f"{path.name}: the crash of October 2008 falls in {returns.idxmin()}. "
            "Date each row by the month at whose end its values stood."
        )
