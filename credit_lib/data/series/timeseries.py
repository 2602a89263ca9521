"""Putting a table's rows on a time index, in order and each date once."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from credit_lib.data.formats.tables import UNNAMED, Table
from credit_lib.errors import InputError

DATE = {"date": ("observation_date", "yyyymm", "month", "dates", "period", UNNAMED)}


def monthly(table: Table, columns: Mapping[Any, pd.Series]) -> pd.DataFrame:
    """The columns by the month of the table's dates."""
    return by_period(table, "date", table.months("date", ordered=True), columns)


def daily(table: Table, columns: Mapping[Any, pd.Series]) -> pd.DataFrame:
    """The columns by day, without the days that have no value."""
    return _indexed(table, "date", table.dates("date", ordered=True), columns).rename_axis("date")


def by_period(
    table: Table, name: str, periods: pd.Series, columns: Mapping[Any, pd.Series]
) -> pd.DataFrame:
    """The columns with a row for every period of their span, so that no lag crosses a gap."""
    frame = _indexed(table, name, periods, columns)
    label = {"M": "month", "Q": "quarter", "Y": "year"}[frame.index.freqstr[0]]
    return frame.reindex(pd.period_range(frame.index[0], frame.index[-1], name=label))


def _indexed(
    table: Table, name: str, when: pd.Series, columns: Mapping[Any, pd.Series]
) -> pd.DataFrame:
    """A row given twice is kept once; two different rows for one date are refused."""
    frame = pd.DataFrame(dict(columns))
    again = when.duplicated()
    if again.any():
        clash = again & ~frame.assign(_when=when).duplicated()
        table.refuse(clash, name, "falls in the same period as an earlier row with other values")
    frame = frame.set_axis(pd.Index(when))[~again.to_numpy()].dropna(how="all")
    if frame.empty:
        raise InputError(f"{table.where} has dates but no values")
    return frame.sort_index()
