"""The CDS rate that would just pay for expected default losses.

Curves run along the last axis, one entry per quarterly payment date. Rates are annual decimals.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from credit_lib.errors import InputError

PERIOD_YEARS = 0.25
Array = NDArray[np.float64]


def payment_times(maturity_years: float) -> Array:
    """Quarterly payment dates in years, from 0.25 to the maturity."""
    periods = maturity_years / PERIOD_YEARS
    if not (periods >= 1 and float(periods).is_integer()):
        raise InputError(
            f"maturity_years must be a positive multiple of 0.25; got {maturity_years}"
        )
    return PERIOD_YEARS * np.arange(1.0, periods + 1)


def discount_factors(rate_1y: ArrayLike, rate_5y: ArrayLike, times: Array) -> Array:
    """Zero-coupon prices from two continuously compounded zero rates.

    The forward rate is constant up to one year and constant after it.
    """
    short, long = np.asarray(rate_1y)[..., None], np.asarray(rate_5y)[..., None]
    forward = (5 * long - short) / 4
    return np.exp(-short * np.minimum(times, 1) - forward * np.maximum(times - 1, 0))


def expected_loss_rate(
    cumulative: Array,
    lgd: Array | float,
    discount: Array | float,
) -> Array:
    """Protection leg over premium annuity.

    Equation 3 of Berndt, Douglas, Duffie and Ferguson, with the survival of their equation 1.
    `cumulative` holds the default probability by each payment date.
    """
    in_period = np.diff(cumulative, prepend=0)
    alive = 1 - cumulative + in_period
    protection = (discount * lgd * in_period).sum(-1)
    annuity = PERIOD_YEARS * (discount * alive).sum(-1)
    return protection / annuity
