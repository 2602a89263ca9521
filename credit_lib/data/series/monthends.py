"""Which month's end a dated level stands for. The dates must show it; nothing is assumed."""

from collections.abc import Mapping

import pandas as pd

from credit_lib.data import notes
from credit_lib.data.formats.tables import Table
from credit_lib.data.series.timeseries import daily, monthly

_MONTH_END_DAYS = 7  # A month's last level counts only if it is this close to the end.


def from_days(table: Table, columns: Mapping[str, pd.Series]) -> pd.DataFrame:
    """Each column's last value in the last days of each finished month."""
    days = daily(table, columns)
    ends = {}
    for name in days:
        values = days[name].dropna()
        last = values.groupby(values.index.to_period("M")).tail(1)
        last = last.iloc[: -1 if _unfinished(table, last.index) else None]
        ends[name] = last[_late(last.index)].to_period("M")
    months = pd.period_range(days.index[0], days.index[-1], freq="M", name="month")
    frame = pd.DataFrame(ends).reindex(months)
    return frame.loc[: frame.last_valid_index()]


def from_months(table: Table, columns: Mapping[str, pd.Series], *, levels: bool) -> pd.DataFrame:
    """One row a month. If they hold `levels`, a date that gives its day must be a month's end."""
    frame = monthly(table, columns)
    if not table.gives_days("date"):
        return frame
    dates = table.dates("date", ordered=True)[pd.DataFrame(dict(columns)).notna().any(axis=1)]
    days = pd.DatetimeIndex(dates.drop_duplicates().sort_values())
    if len(days) > 1 and _late(days[:-1]).all() and _unfinished(table, days):
        return frame.iloc[:-1]
    if levels:
        table.refuse(
            pd.Series(~_late(pd.DatetimeIndex(dates)), dates.index),
            "date",
            "is not a month's end, so its level may be this month's or last month's. Date each "
            "level by the month at whose end it stood, like 2004-01 or 2004-01-31",
        )
    return frame


def _late(days: pd.DatetimeIndex) -> pd.Index:
    return pd.Index(days.days_in_month - days.day < _MONTH_END_DAYS)


def _unfinished(table: Table, days: pd.DatetimeIndex) -> bool:
    """Whether the last of these monthly dates stops earlier in its month than the others do."""
    *earlier, last = map(_trading_days_left, days[-13:])
    if _late(days)[-1] and last <= max(earlier, default=0):
        return False
    notes.add(
        f"{table.where}: {days[-1]:%Y-%m} is dropped, as its values stop on day {days[-1].day}."
    )
    return True


def _trading_days_left(day: pd.Timestamp) -> int:
    """Weekdays after `day` in its month, but for the holidays that can close one."""
    easter = pd.Timestamp(day.year, 1, 1) + pd.offsets.Easter()
    closed = {easter + pd.Timedelta(days=shift) for shift in (-2, 1)}
    closed.add(pd.Timestamp(day.year, 12, 31))
    left = pd.bdate_range(day + pd.Timedelta(days=1), day + pd.offsets.MonthEnd(0))
    return sum(d not in closed and (d.month, d.day, d.weekday()) != (5, 31, 0) for d in left)
