"""Laws that tie a scaled spread to a default probability, and how well each fits. Not in the paper.

A frame of scaled spreads has a row for each year and a column for each rating.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special

from credit_lib.papers.diversification.model import annualise, scaled_spread


def exponent(p: Any, premium: Any) -> float:
    """The b of premium = g (p (1 - p))^b."""
    p, premium = np.asarray(p), np.asarray(premium)
    if not np.all(premium > 0):
        return np.nan
    x = np.log(p * (1 - p))
    x = x - x.mean()
    return x @ np.log(premium) / (x @ x)


def exponent_interval(p: pd.Series, premium: pd.Series) -> np.ndarray:
    """The exponent and its 95% interval, from the scatter of the ratings about one line."""
    b = exponent(p, premium)
    x = np.log(p.to_numpy() * (1 - p.to_numpy()))
    with np.errstate(invalid="ignore"):
        off = np.log(premium.to_numpy()) - b * x
    error = np.sqrt(off.var() / x.var() / (len(x) - 2))
    return b + special.stdtrit(len(x) - 2, 0.975) * error * np.array([0, -1, 1])


def merton(p: Any, shift: float) -> Any:
    """Move the five-year default point by `shift`."""
    point = special.ndtri(1 - (1 - p) ** 5)
    return annualise(special.ndtr(point + shift), 5)


Law = Callable[..., Any]
# Each law, and the positive parameters from which its fit starts.
LAWS: dict[str, tuple[Law, tuple[float, ...]]] = {
    "Square root": (scaled_spread, (0.3,)),
    "Proportional": (lambda p, k: p + k * p, (10,)),
    "Constant": (lambda p, c: p + c, (0.01,)),
    "Merton": (merton, (1,)),
    "Any power": (lambda p, g, b: p + g * (p * (1 - p)) ** b, (0.3, 0.5)),
    "Constant + square root": (lambda p, c, g: c + scaled_spread(p, g), (0.003, 0.2)),
    "Constant + proportional": (lambda p, c, k: p + c + k * p, (0.005, 3)),
}


def fitted(name: str, p: pd.Series, scaled: pd.DataFrame) -> pd.DataFrame:
    """A law's spreads, fitted to each year by least squares on logarithms."""
    law, start = LAWS[name]
    chances = p[scaled.columns].to_numpy()
    rows = [_fit_one(law, start, chances, row) for row in scaled.to_numpy()]
    return pd.DataFrame(rows, scaled.index, scaled.columns)


def miss(name: str, p: pd.Series, scaled: pd.DataFrame) -> pd.Series:
    """Each year's root mean square error of the log spread, times 100: about a percentage."""
    squares = np.square(np.log(fitted(name, p, scaled) / scaled))
    return 100 * pd.DataFrame(squares).mean(axis=1) ** 0.5


def _fit_one(law: Law, start: tuple[float, ...], p: np.ndarray, scaled: np.ndarray) -> np.ndarray:
    known = np.isfinite(scaled)
    if known.sum() <= len(start) or not np.isfinite(p).all():
        return np.full(len(p), np.nan)

    def values(logs: np.ndarray) -> np.ndarray:
        return law(p, *np.exp(logs.clip(-30, 30)))

    best = optimize.leastsq(
        lambda x: np.log(values(x) / scaled)[known], np.log(start), full_output=True
    )
    return values(best[0])
