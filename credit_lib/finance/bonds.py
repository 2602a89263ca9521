"""Returns and durations of par bonds that pay twice a year, from their yields alone."""

import numpy as np
import pandas as pd

from credit_lib.errors import InputError


def price_after_a_month(coupon: pd.Series, rate: pd.Series, years: int) -> pd.Series:
    """Full price, per unit of face value, one month after issue.

    P = sum over k of flow_k (1 + rate / 2)^-(k - 1/6), for k = 1 .. 2 * years half-years.
    """
    if years < 1:
        raise InputError(f"a bond's maturity must be at least one year; got {years}")
    periods = np.arange(1, 2 * years + 1) - 1 / 6
    discount = (1 + rate.to_numpy()[:, None] / 2) ** -periods
    return coupon / 2 * discount.sum(axis=1) + discount[:, -1]


def par_bond_return(yields: pd.Series, years: int) -> pd.Series:
    """Monthly total return of a bond bought at par and sold at the next month's yield.

    `yields` are decimals on a monthly PeriodIndex. No return spans a missing month. The bond
    never defaults and is sold at the yield of its original maturity, so it does not roll down.
    """
    if (yields.abs() > 1).any():
        raise InputError(f"yields must be decimals between -1 and 1; got {yields.abs().max():g}")
    coupon = yields.shift(1, freq="M").reindex(yields.index)
    return price_after_a_month(coupon, yields, years) - 1


def par_duration(yields: pd.Series, years: int) -> pd.Series:
    """Modified duration of a par bond, in years: [1 - (1 + y / 2)^(-2 years)] / y."""
    discount = (1 + yields.to_numpy()[:, None] / 2) ** -np.arange(1, 2 * years + 1)
    return pd.Series(discount.sum(axis=1) / 2, index=yields.index)
