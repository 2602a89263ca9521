"""Monthly returns from selling protection on the newest five-year series of a CDS index.

A new series starts each March and September. The position moves into it at that month's end,
and returns are per unit of notional at the start of the month, with no trading cost.
"""

from datetime import date

import numpy as np
import pandas as pd

from credit_lib.errors import InputError
from credit_lib.finance.isda import clean_price, flat_curve

ROLL_MONTHS = (3, 9)


def series_maturity(month: pd.Period) -> date:
    """When the series that is newest at the end of `month` matures."""
    launch = month - (month.month - 3) % 6
    return date(launch.year + 5, launch.month + 3, 20)


def index_prices(quotes: pd.DataFrame, rate: pd.Series, recovery: float = 0.4) -> pd.DataFrame:
    """Add to month-end quotes the clean prices that `index_returns` needs.

    `quotes` has `coupon` and either `spread` or `price` (1 is par) for the newest series; in roll
    months it also has `old_spread` or `old_price` for the series just replaced. `rate` is the
    flat discount rate, and `recovery` the one at which the index is quoted. The new columns are
    `price`, `held` (the contract held over the month) and `unrolled` (that contract at the newest
    series' quote).
    """
    quotes = quotes.reindex(pd.period_range(quotes.index.min(), quotes.index.max()))
    rolls = quotes.index.month.isin(ROLL_MONTHS)
    old = quotes[rolls].iloc[int(rolls[0]) :]
    if "spread" in quotes:
        _require(old, "old_spread", "spread")
        coupon = quotes.coupon.shift()[old.index]
        price = _prices(quotes.spread, quotes.coupon, rate, recovery, age=0)
        held = _prices(old.old_spread, coupon, rate, recovery, age=1)
        unrolled = _prices(old.spread, coupon, rate, recovery, age=1)
    else:
        _require(old, "old_price", "price")
        price, held, unrolled = quotes.price, old.old_price, old.price
    return quotes.assign(
        price=price, held=price.mask(rolls, held), unrolled=price.mask(rolls, unrolled)
    )


def index_returns(q: pd.DataFrame) -> pd.DataFrame:
    """The seller's return, in four parts."""
    bought = q.price.shift()
    year = q.index.days_in_month / 360
    alive = 1 - q.defaulted
    parts = {
        "Carry": q.coupon.shift() * year * alive,
        "Spread": (q.unrolled - bought) * alive,
        "Roll": (q.held - q.unrolled) * alive,
        "Defaults": (q.recovery - bought) * q.defaulted,
    }
    return pd.DataFrame(parts).dropna()


def _require(rolls: pd.DataFrame, old: str, new: str) -> None:
    given = rolls.reindex(columns=[old])[old].notna()
    if len(lacking := rolls.index[rolls[new].notna() & ~given]):
        raise InputError(f"CDS index quotes need {old} in each roll month; {lacking[0]} has none")


def _prices(
    spread: pd.Series, coupon: pd.Series, rate: pd.Series, recovery: float, age: int
) -> pd.Series:
    """Prices, on each month's last weekday, of the series that was newest `age` months before."""
    prices = pd.Series(np.nan, spread.index)
    terms = pd.concat([spread, coupon, rate.reindex(spread.index)], axis=1).dropna()
    for month, quote, running, flat in terms.itertuples(name=None):
        today = pd.offsets.BDay().rollback(month.end_time).date()
        maturity = series_maturity(month - age)
        curve = flat_curve(today, flat)
        prices[month] = clean_price(today, maturity, quote, running, curve, recovery)
    return prices
