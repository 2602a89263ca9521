"""Daily, weekly or monthly quotes, and what a lag or a period means for each."""

import math

import numpy as np
import pandas as pd

_TRADING_DAYS = {"daily": 1, "weekly": 5, "monthly": 21}
DAYS_IN_A_YEAR = 250
_ROWS_IN_A_YEAR = {"daily": DAYS_IN_A_YEAR, "weekly": 52, "monthly": 12}
_LONGEST_GAP_DAYS = [4, 15]  # Of daily and of weekly quotes.


def gap_days(rows: pd.DataFrame) -> pd.Series:
    """Calendar days since the firm's last row. Rows are in order of firm, then date."""
    return rows["date"].diff().dt.days.where(rows["firm"].diff() == 0)


def frequency(rows: pd.DataFrame) -> str:
    """By the median gap between one firm's quotes."""
    return list(_TRADING_DAYS)[np.searchsorted(_LONGEST_GAP_DAYS, gap_days(rows).median())]


def years_quoted(rows: pd.DataFrame) -> pd.Series:
    """For each row, its firm's rows over the number that its own frequency gives in a year."""
    gap = gap_days(rows).groupby(rows["firm"]).transform("median")
    yearly = np.array(list(_ROWS_IN_A_YEAR.values()))[np.searchsorted(_LONGEST_GAP_DAYS, gap)]
    return rows.groupby("firm")["date"].transform("size") / yearly


def lags_in_periods(trading_days: int, frequency: str) -> int:
    """The fewest days, weeks or months that span so many trading days."""
    return math.ceil(trading_days / _TRADING_DAYS[frequency])


def period_start(dates: pd.Series, frequency: str) -> pd.Series:
    """The first day of each date's period, so that firms quoted on different days line up."""
    if frequency == "daily":
        return dates
    return dates.dt.to_period(frequency[0].upper()).dt.start_time
