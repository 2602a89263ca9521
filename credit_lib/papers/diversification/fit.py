"""The values of g and N that the spreads imply, where the paper fits them by eye."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special

from credit_lib.papers.diversification.model import downside_spread, loss_deviation, var_spread


@dataclass(frozen=True)
class Fit:
    """An estimate of g with its 95% interval."""

    g: float
    low: float
    high: float


def fit_g(p: Any, scaled: Any, weights: Any = 1.0) -> Fit:
    """Least squares of the premium on its risk, with no constant."""
    x = np.asarray(weights * loss_deviation(p, 1))
    y = np.asarray(weights * (scaled - p))
    g = x @ y / (x @ x)
    freedom = len(x) - 1
    variance = ((y - g * x) ** 2).sum() / freedom
    error = np.sqrt(variance / (x @ x))
    margin = special.stdtrit(freedom, 0.975) * error
    return Fit(g, g - margin, g + margin)


def fit_downside_names(p: Any, scaled: Any, price: float, most: int = 400) -> float:
    """The whole N for which equation 13 fits best, or NaN if none below `most` does."""
    chances, observed = np.asarray(p), np.asarray(scaled)

    def error(names: int) -> float:
        return ((downside_spread(chances, names, price) - observed) ** 2).sum()

    # Spreads fall as N grows, so the error falls and then rises.
    best = 1 + bisect_left(range(1, most), True, key=lambda n: error(n + 1) >= error(n))
    return best if best < most else np.nan


def var_roots(p: float, scaled: float, price: float) -> tuple[float, float]:
    """Both N that solve equation 17 at a confidence level above 50%, or NaN if none does."""

    def gap(names: float) -> float:
        return var_spread(p, names, price) - scaled

    pole = np.log(0.5) / np.log(1 - p)
    first, last = 1e-9, pole * (1 - 1e-9)
    turn = optimize.minimize_scalar(gap, bounds=(first, last)).x
    if gap(turn) > 0 or gap(first) < 0:
        return np.nan, np.nan
    small = optimize.brentq(gap, first, turn)
    return small, optimize.brentq(gap, turn, last)
