"""Matching Treasuries: a corporate bond's own cash flows, discounted on the Treasury curve.

Bonds are valued at month-ends. Time runs on a 30/360 clock on which every month ends on its 30th
day, and coupons fall at regular steps back from maturity. Prices are per unit of face value.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicSpline

from credit_lib.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_HALF_YEARS = np.arange(1, 61) / 2


class Match(NamedTuple):
    """A matching Treasury's price with accrued interest, and its duration in years."""

    price: Floats
    duration: Floats


def bootstrap(par: Floats) -> Floats:
    """Discount factors from par yields at 0.5, 1, 1.5, ... years, one curve to a row.

    A par bond with coupon c is worth one: (c/2)(D_1 + ... + D_n) + D_n = 1.
    """
    discount = np.empty_like(par)
    annuity = np.zeros(len(par))
    for n, c in enumerate(par.T / 2):
        discount[:, n] = (1 - c * annuity) / (1 + c)
        annuity += discount[:, n]
    return discount


def zero_curves(par_yields: pd.DataFrame) -> pd.DataFrame:
    """Discount factors at each half-year to 30 years, from constant-maturity par yields.

    `par_yields` has a monthly PeriodIndex, maturities in years as columns, and decimals. A natural
    cubic spline joins the yields that a month has, and is held flat beyond them.
    """
    quotes = par_yields.sort_index(axis="columns")
    years = quotes.columns.to_numpy(dtype=float)
    par = np.empty((len(quotes), len(_HALF_YEARS)))
    yields = quotes.to_numpy(dtype=float)
    for known in np.unique(np.isfinite(yields), axis=0):
        rows = (np.isfinite(yields) == known).all(axis=1)
        if known.sum() < 2:
            raise InputError(f"the Treasury curve of {quotes.index[rows][0]} has under two yields")
        spline = CubicSpline(years[known], yields[rows][:, known], axis=1, bc_type="natural")
        par[rows] = spline(_HALF_YEARS.clip(years[known][0], years[known][-1]))
    discount = bootstrap(par)
    if (impossible := ((discount <= 0) | (np.abs(par) > 0.5)).any(axis=1)).any():
        month = quotes.index[impossible][0]
        raise InputError(f"the Treasury yields of {month} are not a par curve in decimals")
    return pd.DataFrame(discount, index=quotes.index, columns=_HALF_YEARS)


def discount_factors(curve: Floats, years: ArrayLike) -> Floats:
    """Read one row of `zero_curves` at any time, with forward rates flat between and beyond."""
    logs = np.log(curve)
    far = logs[-1] + 2000 * (logs[-1] - logs[-2])
    knots = np.concatenate([[0], _HALF_YEARS, [_HALF_YEARS[-1] + 1000]])
    return np.exp(np.interp(np.asarray(years), knots, np.concatenate([[0], logs, [far]])))


def days_to_maturity(months: pd.PeriodIndex, maturity: pd.DatetimeIndex) -> Integers:
    """Days from the end of each month to its bond's maturity, on the 30/360 clock."""
    codes, dates = pd.factorize(maturity)
    day = np.where(dates.is_month_end, 30, dates.day)
    return (30 * dates.to_period("M").asi8 + day)[codes] - 30 * (months.asi8 + 1)


def accrued_interest(coupon: Floats, days: Integers, frequency: Integers) -> Floats:
    """The annual coupon times the fraction of a year since it was last paid."""
    return coupon * (-days % (360 // frequency)) / 360


def coupon_paid(coupon: Floats, days: Integers, frequency: Integers) -> Floats:
    """The coupon received in the month that ends `days` before maturity."""
    return np.where(-days % (360 // frequency) < 30, coupon / frequency, 0.0)


def matching_treasury(
    curves: pd.DataFrame,
    months: pd.PeriodIndex,
    coupon: Floats,
    days: Integers,
    frequency: Integers,
) -> Match:
    """Price each bond-month's remaining coupons and principal on that month's `zero_curves` row.

    `coupon` is an annual decimal paid `frequency` times a year, and `days` is `days_to_maturity`.
    Duration is the mean time to the payments, weighted by their present values. All the bonds of
    one month share a table of annuities, so a bond costs the same however many coupons it has.
    """
    curve_of = curves.index.get_indexer(months)
    if (curve_of < 0).any():
        absent = months[curve_of < 0]
        raise InputError(f"no Treasury curve for months from {absent.min()} to {absent.max()}")
    if (days <= 0).any() or not np.isin(frequency, (1, 2, 3, 4, 6, 12)).all():
        raise InputError("a bond must mature after it is valued, and its frequency must divide 12")
    price, duration = np.empty((2, len(days)))
    table = curves.to_numpy()
    groups = pd.Series(curve_of).groupby(curve_of * 16 + frequency).indices
    for key, rows in groups.items():
        curve, per_year = divmod(key, 16)
        price[rows], duration[rows] = _on_curve(table[curve], coupon[rows], days[rows], per_year)
    return Match(price, duration)


def _on_curve(curve: Floats, coupon: Floats, days: Integers, frequency: int) -> Match:
    step = 360 // frequency
    years = np.arange(1, step * (days.max() // step + 1) + 1) / 360
    discount = discount_factors(curve, years)

    def value(weights: Floats) -> Floats:
        annuity = weights.reshape(-1, step).cumsum(axis=0).ravel()
        return coupon / frequency * annuity[days - 1] + weights[days - 1]

    price = value(discount)
    return Match(price, value(years * discount) / price)
