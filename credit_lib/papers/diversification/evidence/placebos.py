"""Histories of defaults that cluster, and intervals from draws."""

from typing import Any

import numpy as np
from numpy.random import default_rng
from scipy import special

from credit_lib.econometrics.variants import DRAWS
from credit_lib.finance.correlation import asset_correlation


def clustered(p: float, correlation: float, persistence: float, years: int) -> np.ndarray:
    """Default rates of very many firms that share one persistent factor, a history a row."""
    assets = asset_correlation(p, correlation)
    factor = default_rng(4).standard_normal((years, DRAWS))
    for year in range(1, years):
        factor[year] = persistence * factor[year - 1] + np.sqrt(1 - persistence**2) * factor[year]
    return special.ndtr((special.ndtri(p) - np.sqrt(assets) * factor.T) / np.sqrt(1 - assets))


def with_interval(estimate: Any, draws: np.ndarray) -> np.ndarray:
    """Each estimate, then the 2.5% and 97.5% points of those of its draws that have a value."""
    last = (~np.isnan(draws)).sum(axis=-1, keepdims=True) - 1
    ends = np.take_along_axis(np.sort(draws), np.rint(last * [0.025, 0.975]).astype(int), -1)
    estimate = np.asarray(estimate)[..., None]
    return np.concatenate([estimate, np.where(np.isnan(estimate), np.nan, ends)], axis=-1)
