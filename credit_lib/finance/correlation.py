"""Correlated defaults in a portfolio of like names."""

from typing import Any

import numpy as np
from scipy import optimize, special


def independent_names(names: Any, correlation: Any) -> Any:
    """How many independent names have the variance of these correlated ones."""
    return names / (1 + (names - 1) * correlation)


def default_correlation(p: Any, asset_correlation: Any) -> Any:
    """Correlation of two default indicators, when each firm defaults on a low normal draw."""
    slope = np.sqrt((1 - asset_correlation) / (1 + asset_correlation))
    both = p - 2 * special.owens_t(special.ndtri(p), slope)
    return (both - p**2) / (p * (1 - p))


def asset_correlation(p: float, correlation: float) -> float:
    """The inverse of `default_correlation`; NaN outside (0, 1)."""
    if not 1e-9 < correlation < 1 - 1e-9:
        return np.nan
    return optimize.brentq(lambda asset: default_correlation(p, asset) - correlation, 0, 1)


def disaster_chance(p: float, correlation: float) -> float:
    """The yearly chance that all names default at once, if that alone gives their correlation."""
    return correlation * p / (1 - p + correlation * p)
