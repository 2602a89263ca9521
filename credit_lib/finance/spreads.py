"""The spreads that markets quote, for a bond with one coupon a year and no accrued interest.

`curve` holds Treasury discount factors at equal steps from today (where it is 1) to maturity, a
whole number of steps to a year. Spreads are continuously compounded; prices are per unit of face.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Floats = NDArray[np.float64]
SHIFT = 0.0025  # Wide enough to step over the kinks that a tree's nodes put in a price.


def curve_price(z: float, curve: Floats, coupon: float, years: int) -> float:
    """Each payment at its own Treasury rate plus z."""
    t = np.arange(1, years + 1)
    yearly = curve[t * (len(curve) - 1) // years]
    discount = yearly * np.exp(-z * t)
    return float(coupon * discount.sum() + discount[-1])


def callable_price(
    o: float, curve: Floats, coupon: float, years: int, first_call: int, volatility: float
) -> float:
    """Backwards through a Ho-Lee tree, at its rates plus o."""
    steps = len(curve) - 1
    dt = years / steps
    jump = volatility * dt**1.5
    value = np.full(steps + 1, 1 + coupon)
    for i in reversed(range(steps)):
        # cosh makes the tree price Treasuries exactly
        forward = curve[i + 1] / curve[i] / np.cosh(i * jump)
        nodes = np.exp(jump * np.arange(-i, i + 1, 2) - o * dt)
        value = forward * nodes * (value[:-1] + value[1:]) / 2
        year, rest = divmod(i * years, steps)
        if year and not rest:
            cap = 1 if year >= first_call else np.inf
            value = np.minimum(value, cap) + coupon
    return float(value[0])


def implied_spread(value: Callable[[float], float], price: float) -> float:
    """The spread at which `value` gives the price."""
    return float(brentq(lambda spread: value(spread) - price, -0.5, 2, xtol=1e-12))


def spread_duration(value: Callable[[float], float], spread: float) -> float:
    """The share of the price lost per unit of spread."""
    return (value(spread - SHIFT) - value(spread + SHIFT)) / (2 * SHIFT * value(spread))
