"""Long-run covariances of serially correlated scores, with Bartlett weights.

Scores are T x k arrays, one row per period. Every covariance here is a sum over periods, not a
mean, so that it goes straight into the sandwich (J'J)^-1 S (J'J)^-1.
"""

import math
from dataclasses import dataclass

import numpy as np

from credit_lib.errors import InputError


def bartlett_sum(
    scores: np.ndarray, bandwidth: float, periods: np.ndarray | None = None
) -> np.ndarray:
    """Sum of w(s - t) h_s h_t' over all pairs of rows, with w(j) = max(0, 1 - |j| / bandwidth).

    Newey and West's estimator with L lags has a bandwidth of L + 1. `periods` dates the rows
    with increasing integers, so that a gap counts as distance; by default they are consecutive.
    """
    if periods is None:
        periods = np.arange(len(scores))
    total = scores.T @ scores
    for shift in range(1, min(math.ceil(bandwidth), len(scores))):
        distance = periods[shift:] - periods[:-shift]
        weights = np.maximum(1 - distance / bandwidth, 0)
        cross = (scores[shift:].T * weights) @ scores[:-shift]
        total += cross + cross.T
    return total


def usual_lags(periods: int) -> int:
    """Newey and West's (1994) rule of thumb, int(4 (T / 100)^(2/9))."""
    return int(4 * (periods / 100) ** (2 / 9))


def newey_west_bandwidth(scores: np.ndarray) -> float:
    """Newey and West's (1994) plug-in bandwidth, 1 + (1.5 T (s1 / s0)^2)^(1/3), unrounded.

    With g_j the j-th autocovariance of the sum of the score columns, up to `usual_lags`,
    s0 = g_0 + 2 sum g_j and s1 = 2 sum j g_j. The familiar 1.1447 is 1.5^(1/3).
    """
    summed = scores.sum(axis=1)
    lags = np.arange(1, usual_lags(len(scores)) + 1)
    autocovariances = np.array([summed[lag:] @ summed[:-lag] for lag in lags])
    s0 = summed @ summed + 2 * autocovariances.sum()
    s1 = 2 * lags @ autocovariances
    return float(1 + (1.5 * len(summed) * (s1 / s0) ** 2) ** (1 / 3))


@dataclass(frozen=True)
class PrewhitenedSum:
    """A long-run covariance, with the VAR order and the bandwidth that the data chose."""

    total: np.ndarray
    order: int
    bandwidth: float


def prewhitened_sum(scores: np.ndarray) -> PrewhitenedSum:
    """Filter the scores with a VAR, take the Bartlett sum S of what is left, and undo the filter.

    The VAR has no constant; its order minimises AIC from 0 to int(T^(1/3)). The result is D S D'
    with D = (I - A_1 - ... - A_p)^-1, and is not rescaled for the p rows that the filter loses.
    """
    rows, width = scores.shape
    order = _aic_order(scores, int(np.cbrt(rows)))
    past, current = _lagged(scores, order), scores[order:]
    slopes = np.linalg.lstsq(past, current)[0]
    innovations = current - past @ slopes
    bandwidth = newey_west_bandwidth(innovations)
    recolour = np.linalg.inv(np.eye(width) - slopes.reshape(order, width, width).sum(axis=0).T)
    total = recolour @ bartlett_sum(innovations, bandwidth) @ recolour.T
    return PrewhitenedSum(total, order, bandwidth)


def _lagged(scores: np.ndarray, order: int) -> np.ndarray:
    """Lags 1 to `order` side by side, from row `order` on."""
    return np.hstack([scores[order:, :0], *(scores[order - j : -j] for j in range(1, order + 1))])


def _aic_order(scores: np.ndarray, longest: int) -> int:
    """The order with the least AIC, every candidate being fitted to the same rows.

    The candidates are nested, so one QR factorisation serves them all: in the scores' columns of
    R, the rows below the first p lags hold what those lags leave unexplained.
    """
    width = scores.shape[1]
    rows = len(scores) - longest
    if rows <= width * (longest + 1):
        raise InputError(f"{len(scores)} periods are too few to prewhiten {width} scores")
    r = np.asarray(np.linalg.qr(np.hstack([_lagged(scores, longest), scores[longest:]]), "r"))
    left = [r[order * width :, -width:] for order in range(longest + 1)]
    fits = np.linalg.slogdet(np.array([part.T @ part for part in left]) / rows)[1]
    return int(np.argmin(fits + 2 * np.arange(longest + 1) * width**2 / rows))
