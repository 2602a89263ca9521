"""The paper's claims on a panel of bonds: their statistics, variants and placebos."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from credit_lib.econometrics.variants import around, placebo_table, variant_table
from credit_lib.finance.treasury import Floats
from credit_lib.papers.spread_variance.evidence import records, samples
from credit_lib.papers.spread_variance.evidence.placebos import with_share
from credit_lib.papers.spread_variance.theory.long_run import return_share, slopes, stock_long_run
from credit_lib.papers.spread_variance.theory.moments import (
    MATURITIES,
    Moments,
    covariance,
    loadings,
)

RETURNS, HALF = "spreads_forecast_returns", "about_half_each"
RATINGS, MARKET = "losses_matter_more_in_high_yield", "market_moves_with_returns"
DECILES, DISTRESS = "wide_spread_portfolios_earn_more", "distress_anomaly"
FEWEST_DEFAULTS = 20  # with fewer, a panel has lost its defaults or cannot measure them
# The VAR behind each claim, and return's share at each of its boundaries.
KINDS = {RETURNS: "basic", HALF: "basic", RATINGS: "basic", MARKET: "market", DISTRESS: "joint"}
_SHARES = {RETURNS: (0.0,), HALF: (0.25, 0.75), RATINGS: (0.5,), MARKET: (0.5,)}

Evidence = tuple[pd.DataFrame, pd.DataFrame]  # the variants, and the placebo's draws

_LARGER = {"long": "The long VAR", "joint": "With stock variables"}
_NO_VOTE = dict.fromkeys(
    (samples.NO_SAFE_MATRIX, samples.MATRIX),
    "These keep the worst prices and drop better ones, only to trace what matrix prices do",
)


@dataclass(frozen=True)
class Test:
    """A claim's statistic on a record of moments, at one rho for bonds and one for stocks."""

    claim: str
    record: records.Record
    rho: float
    rho_eq: float

    @property
    def possible(self) -> bool:
        """Whether the main sample reaches the claim."""
        return self._fitted(samples.MAIN, KINDS[self.claim]) is not None

    def variants(self) -> pd.DataFrame:
        """Every sample that reaches it, the main one first; then larger VARs, and other rhos."""
        kind = KINDS[self.claim]
        tried = {label: (self, label, kind) for label in self.record["samples"].index}
        if kind == "basic":
            tried |= {label: (self, samples.MAIN, larger) for larger, label in _LARGER.items()}
        near = {f"ρ of {x:.4g}": x for x in (self.rho - 0.001, min(self.rho + 0.001, 1))}
        best = self.record["facts"]["Best rho"].item()
        rhos = near | {f"The best-fitting ρ, {best:.3f}": best}
        tried |= {label: (replace(self, rho=x), samples.MAIN, kind) for label, x in rhos.items()}
        fits = {label: test._fitted(*which) for label, (test, *which) in tried.items()}
        table = variant_table(
            (label, *around(*fit[0].estimate(fit[1]))) for label, fit in fits.items() if fit
        )
        votes = dict.fromkeys([samples.MAIN, *near], 1 / 3) | dict.fromkeys(_NO_VOTE, 0.0)
        return table.assign(
            vote=[votes.get(label, 1.0) for label in table.index],
            reason=[_NO_VOTE.get(label, "") for label in table.index],
        )

    def placebo(self, gaps: Floats, covariances: Floats) -> pd.DataFrame:
        """The main test on `placebos.refits`, about a matrix that is at each boundary."""
        fit = self._fitted(samples.MAIN, KINDS[self.claim])
        assert fit is not None
        (moments, statistic), A = fit, fit[0].A
        worlds = {share: with_share(A, self.rho, share) for share in _SHARES.get(self.claim, ())}
        worlds = worlds or {0.0: np.vstack([A[:-2], 0 * A[-2], A[-1]])}  # no stock is forecast
        tables = []
        for boundary, world in worlds.items():
            found = replace(moments, A=world + gaps, V=covariances).estimate(statistic)
            tables.append(placebo_table(around(*found), boundary if len(worlds) > 1 else None))
        return pd.concat(tables, ignore_index=True)

    def _fitted(self, label: str, kind: str) -> tuple[Moments, Callable[[Floats], Floats]] | None:
        """A sample's moments and the statistic, unless it has too few defaults or ratings."""
        moments = records.read(self.record, label, kind, self.rho)
        sample = self.record["samples"].loc[label]
        junk = np.isin(sample["classes"].split(), ("Ba", "B-", "HY"))
        if moments is None or sample["Defaults"] < FEWEST_DEFAULTS:
            return None
        if self.claim == RATINGS:
            both = junk.any() and not junk.all()
            return (moments, partial(rating_gap, rho=self.rho, junk=junk)) if both else None
        states = moments.states["market" if kind == "market" else "bonds"]
        if self.claim == DISTRESS:
            return moments, partial(stock_slope, rho=self.rho, rho_eq=self.rho_eq, states=states)
        return moments, lambda A: return_share(covariance(A, self.rho, states))


def rating_gap(A: Floats, rho: float, junk: np.ndarray) -> Floats:
    """Return's share in investment grade less in high yield. Each class counts equally."""
    b = slopes(A, rho, 144, len(junk))
    share = b[..., 1, :] / b.sum(axis=-2)
    safe, risky = share[..., ~junk], share[..., junk]
    return safe.mean(axis=-1) - risky.mean(axis=-1)


def stock_slope(A: Floats, rho: float, rho_eq: float, states: Floats) -> Floats:
    """The regression of a stock's long-run expected return on its bond's expected loss."""
    loss = loadings(A, rho)[..., 0, :]
    stock = np.tile(stock_long_run(A, rho_eq)[..., 1, :], len(MATURITIES))
    slope = (loss @ states * stock).sum(axis=-1) / (loss @ states * loss).sum(axis=-1)
    return np.where(rho_eq * abs(np.linalg.eigvals(A)).max(axis=-1) < 1, slope, np.nan)


def intervals(pairs: Iterable[tuple[float, float]]) -> pd.DataFrame:
    """95% intervals from estimates and their standard errors."""
    return placebo_table(around(*pair).tolist() for pair in pairs)
