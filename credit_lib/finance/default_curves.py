"""Term structures of default probability through a few observed horizons.

Inputs and results are cumulative probabilities in decimals, with horizons along the last axis and
any number of firm-days before it. A missing input gives a missing curve. No curve ever falls.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from credit_lib.errors import InputError
from credit_lib.finance.cds import PERIOD_YEARS, Array, payment_times

SVENSSON_HORIZONS = (1, 5, 10)
SVENSSON_DECAY_YEARS = (2.0, 5.0)


def cumulative_probability(annualized: ArrayLike, years: ArrayLike) -> Array:
    """F = 1 - (1 - p)^years, for an annualized default probability p such as an EDF."""
    return -np.expm1(np.log1p(-np.asarray(annualized, dtype=float)) * np.asarray(years))


def annualized_probability(cumulative: ArrayLike, years: ArrayLike) -> Array:
    """p = 1 - (1 - F)^(1 / years), the inverse of `cumulative_probability`."""
    return cumulative_probability(cumulative, 1 / np.asarray(years, dtype=float))


def svensson_curve(observed: Array, maturity_years: int) -> Array:
    """Quarterly curve through the 1-, 5- and 10-year probabilities in `observed`."""
    knots = _cumulative_hazard(observed)
    steps = _matmul(knots, _svensson_weights(maturity_years))
    steps = _without_negative_steps(steps, knots)
    return -np.expm1(-steps.cumsum(axis=-1))


def interpolated_curve(observed: Array, horizons: Sequence[float], maturity_years: float) -> Array:
    """Quarterly curve whose spot hazard is linear between `horizons` and flat outside them."""
    years, times = np.asarray(horizons), payment_times(maturity_years)
    knots = _cumulative_hazard(observed)
    weights = [np.interp(times, years, unit) for unit in np.eye(len(years))]
    spot = _matmul(knots / years, np.array(weights))
    return -np.expm1(-_capped(spot * times, knots, years, times))


def _matmul(rows: Array, matrix: Array) -> Array:
    """rows @ matrix, stored quarter by quarter: NumPy's loops then run along the long axis."""
    return (matrix.T @ rows.T).T if rows.ndim == 2 else rows @ matrix


def _capped(hazard: Array, knots: Array, years: Array, times: Array) -> Array:
    """Stop at the next knot, which a steeply falling spot hazard would overshoot and return to."""
    inside = np.count_nonzero(times <= years[-1])
    ceiling = knots[..., np.searchsorted(years, times[:inside])]
    np.minimum(hazard[..., :inside], ceiling, out=hazard[..., :inside])
    return hazard


def _cumulative_hazard(observed: Array) -> Array:
    """H = -log(1 - F), each horizon raised to at least the one before it."""
    observed = np.asarray(observed, dtype=float)
    impossible = (observed < 0) | (observed >= 1)
    if impossible.any():
        raise InputError(f"default probabilities must lie in [0, 1); got {observed[impossible][0]}")
    hazard = -np.log1p(-observed)
    for k in range(1, hazard.shape[-1]):
        hazard[..., k] = np.maximum(hazard[..., k], hazard[..., k - 1])
    return hazard


def _svensson_basis(times: Array) -> Array:
    """Cumulative hazard of the level, the slope and the two humps: one row each."""
    ramps = [tau * -np.expm1(-times / tau) for tau in SVENSSON_DECAY_YEARS]
    humps = [
        ramp - times * np.exp(-times / tau)
        for ramp, tau in zip(ramps, SVENSSON_DECAY_YEARS, strict=True)
    ]
    return np.array([times, ramps[0], *humps])


@cache
def _svensson_weights(maturity_years: int) -> Array:
    """The matrix that turns three cumulative hazards into the hazard of each quarter.

    Of the coefficient vectors that hit all three, it picks the one with the least sum of squared
    quarter-to-quarter changes in hazard. That problem is linear, so one solve serves every row.
    """
    if maturity_years not in SVENSSON_HORIZONS:
        raise InputError(f"maturity_years must be 1, 5 or 10; got {maturity_years}")
    steps = np.diff(_svensson_basis(payment_times(10)), prepend=0)
    changes = np.diff(steps)
    at_knots = _svensson_basis(np.array(SVENSSON_HORIZONS, dtype=float))
    first_order = np.block([[changes @ changes.T, at_knots], [at_knots.T, np.zeros((3, 3))]])
    betas = np.linalg.solve(first_order, np.eye(7)[:, 4:])[:4]
    return (betas.T @ steps)[:, : len(payment_times(maturity_years))]


def _without_negative_steps(steps: Array, knots: Array) -> Array:
    """Set negative quarterly hazards to zero and shrink their neighbours to hit the knots again."""
    segment = np.searchsorted(SVENSSON_HORIZONS, PERIOD_YEARS * np.arange(1, steps.shape[-1] + 1))
    member = np.eye(3)[segment]
    steps = np.maximum(steps, 0)
    reached = steps @ member
    scale = np.diff(knots, prepend=0) / np.where(reached > 0, reached, 1)
    return steps * _matmul(scale, member.T)
