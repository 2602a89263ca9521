"""Merton's model: equity is a call on the firm's assets, struck at the face value of its debt."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import log_ndtr, ndtr

from credit_lib.errors import InputError

Floats = NDArray[np.float64]

_TOLERANCE = 1e-10
_MAX_STEPS = 200


class Assets(NamedTuple):
    """Market value of a firm's assets, in the units of its equity, and their annual volatility."""

    value: Floats
    volatility: Floats


def implied_assets(
    equity: ArrayLike,
    debt: ArrayLike,
    equity_volatility: ArrayLike,
    rate: ArrayLike,
    horizon_years: ArrayLike = 1.0,
) -> Assets:
    """Solve E = A N(d1) - K exp(-rT) N(d2) and sigma_E E = N(d1) sigma_A A for A and sigma_A.

    Volatility and the continuously compounded rate are annual decimals. Arguments broadcast, and
    a missing input gives a missing answer. Both unknowns follow from d2, so the system is solved
    as one equation, by Newton steps kept inside a bracket.
    """
    equity, debt = _positive("equity", equity), _positive("debt", debt)
    root_time = np.sqrt(_positive("horizon_years", horizon_years))
    risk = _positive("equity_volatility", equity_volatility) * root_time
    strike = debt * np.exp(-np.asarray(rate, dtype=float) * root_time**2)
    cushion, risk = np.broadcast_arrays(equity / strike, risk)
    d2 = _solve_d2(cushion.ravel(), risk.ravel()).reshape(risk.shape)
    asset_risk = risk * cushion / (cushion + ndtr(d2))
    return Assets(strike * (cushion + ndtr(d2)) / ndtr(d2 + asset_risk), asset_risk / root_time)


def distance_to_default(
    assets: Assets, debt: ArrayLike, drift: ArrayLike, horizon_years: ArrayLike = 1.0
) -> Floats:
    """d2 = [log(A/K) + (mu - sigma_A^2 / 2) T] / (sigma_A sqrt(T)), in standard deviations.

    The drift mu is the assets' annual expected return; the riskless rate in its place gives the
    risk-neutral distance.
    """
    years = _positive("horizon_years", horizon_years)
    growth = (np.asarray(drift, dtype=float) - assets.volatility**2 / 2) * years
    cover = np.log(assets.value / _positive("debt", debt))
    return (cover + growth) / (assets.volatility * np.sqrt(years))


def default_probability(
    assets: Assets, debt: ArrayLike, drift: ArrayLike, horizon_years: ArrayLike = 1.0
) -> Floats:
    """N(-d2): the probability that assets are worth less than the debt at the horizon."""
    return ndtr(-distance_to_default(assets, debt, drift, horizon_years))


def _positive(name: str, values: ArrayLike) -> Floats:
    array = np.asarray(values, dtype=float)
    bad = (array <= 0) | np.isinf(array)
    if bad.any():
        raise InputError(f"{name} must be positive and finite; got {array[bad].flat[0]:g}")
    return array


def _gap(d2: Floats, cushion: Floats, risk: Floats) -> tuple[Floats, Floats]:
    """log(A/K) according to the call price less log(A/K) according to d2, and its derivative."""
    claim = cushion + ndtr(d2)
    sigma = risk * cushion / claim
    d1 = d2 + sigma
    log_delta = log_ndtr(d1)
    claim_slope = np.exp(-(d2**2) / 2) / np.sqrt(2 * np.pi) / claim
    mills = np.exp(-(d1**2) / 2 - log_delta) / np.sqrt(2 * np.pi)
    gap = np.log(claim) - log_delta - sigma * (d2 + sigma / 2)
    return gap, claim_slope * (1 + sigma * (mills + d1)) - mills - sigma


def _solve_d2(cushion: Floats, risk: Floats) -> Floats:
    """Root of `_gap`, given equity over discounted debt and equity volatility to the horizon."""
    least_risk = risk * cushion / (1 + cushion)
    d2 = np.log1p(cushion) / least_risk - least_risk / 2  # exact if the debt is riskless
    low, high = -risk - 40, d2 + risk + 1
    active = np.flatnonzero(np.isfinite(d2))
    for _ in range(_MAX_STEPS):
        now = d2[active]
        gap, slope = _gap(now, cushion[active], risk[active])
        low[active] = below = np.where(gap > 0, now, low[active])
        high[active] = above = np.where(gap > 0, high[active], now)
        step = now - gap / slope
        d2[active] = step = np.where((below <= step) & (step <= above), step, (below + above) / 2)
        active = active[np.abs(step - now) > _TOLERANCE * (1 + np.abs(now))]
        if not active.size:
            break
    return d2
