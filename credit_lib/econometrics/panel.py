"""Panel least squares with absorbed fixed effects and Driscoll-Kraay standard errors."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from numbers import Integral

import numpy as np
import pandas as pd
from scipy import linalg
from threadpoolctl import threadpool_limits

from credit_lib.econometrics.hac import bartlett_sum
from credit_lib.econometrics.panel_columns import (
    Term,
    as_numbers,
    as_term,
    complete_rows,
    period_numbers,
)
from credit_lib.econometrics.panel_effects import Absorber, Groups, Totals
from credit_lib.econometrics.threads import spread
from credit_lib.errors import InputError

_CONSTANT = "const"
# Small enough to stay in cache, and no power of two, which makes transposing slow.
_BLOCK_ROWS = 5000
# Shares of a column's sum of squares below which what is left of it counts as rounding error.
_ABSORBED = 1e-20
_COLLINEAR = 1e-11
# The share below which subtracting the effects' sum of squares costs more than three digits.
_CANCELLED = 1e-3


@dataclass(frozen=True, repr=False)
class PanelResult:
    """A fitted panel regression: outcome = const + regressors @ slopes + effects + resid.

    Attributes:
        params: "const", then the slopes.
        cov: their Driscoll-Kraay covariance.
        plain_cov: their covariance if errors were independent with one variance.
        effects: by column name, the effect of each level, averaging zero over the rows. If the
            effects are nested or the panel is disconnected, only their sum is identified.
        resid: the residuals of the rows used, in the order and with the index of the input.
        rsquared: share of the outcome's variance explained by regressors and effects together.
        rsquared_within: share of the variance left by the effects that the regressors explain.
        rmse: the square root of the residual sum of squares over `df_resid`.
        nobs: rows used.
        df_resid: `nobs` less all independent coefficients, the absorbed effects included.
        periods: distinct times.
        lags: the longest lag given any weight.
    """

    params: pd.Series
    cov: pd.DataFrame
    plain_cov: pd.DataFrame
    effects: dict[str, pd.Series]
    resid: pd.Series
    rsquared: float
    rsquared_within: float
    rmse: float
    nobs: int
    df_resid: int
    periods: int
    lags: int

    @property
    def bse(self) -> pd.Series:
        """Driscoll-Kraay standard errors."""
        return _standard_errors(self.cov)

    @property
    def plain_bse(self) -> pd.Series:
        """Ordinary least-squares standard errors."""
        return _standard_errors(self.plain_cov)

    def __repr__(self) -> str:
        table = pd.DataFrame({"params": self.params, "bse": self.bse})
        return f"{table}\n{self.nobs:,} rows, {self.lags} lags, R-squared {self.rsquared:.4f}"


# The work is split over our own threads, which BLAS's idle ones would only spin against.
@threadpool_limits.wrap(limits=1, user_api="blas")
def panel_ols(
    data: pd.DataFrame,
    outcome: str,
    regressors: Sequence[str],
    *,
    time: str,
    effects: Sequence[str] = (),
    lags: int,
) -> PanelResult:
    """Regress a column on a constant, other columns and any number of fixed effects.

    The slopes equal those of least squares with a dummy for every level of every effect, on
    balanced and unbalanced panels, in any row order. Rows with a missing value are left out.

    With x the regressors net of the effects, e the residuals and h_t the sum of x e over the
    rows of period t, the Driscoll-Kraay covariance is

        n / (n - K) (X'X)^-1 [ sum_s sum_t w(s - t) h_s h_t' ] (X'X)^-1,
        w(j) = max(0, 1 - |j| / (lags + 1)),

    for n rows and K independent coefficients, counting the absorbed effects.

    Args:
        data: one row per observation.
        outcome: the column to explain.
        regressors: numeric, boolean or categorical columns. A categorical one gives a dummy
            named `column[category]` for each category that occurs, except the first.
        time: the column that dates the rows. Periods and whole numbers measure distance, so a
            period with no rows still counts as a lag. Dates are taken as a trading calendar: one
            lag is the previous date that occurs. Give monthly data as periods, not as yyyymm.
        effects: columns whose levels each get an intercept.
        lags: the longest lag with any weight; 0 clusters by period.

    Raises:
        InputError: naming a column that is absent, unusable or collinear with others.
    """
    regressors, effects = _as_list(regressors), list(dict.fromkeys(_as_list(effects)))
    if isinstance(lags, bool) or not isinstance(lags, Integral) or lags < 0:
        raise InputError(f"lags must be a whole number, 0 or more; got {lags!r}")
    data = complete_rows(data, [outcome, *regressors, time, *effects])
    keys = [data[name] for name in {time, *effects}]
    groups = {group.levels.name: group for group in spread(Groups.of, keys, len(data))}
    periods = period_numbers(groups[time].levels)
    if len(periods) < 2:
        raise InputError(f"time column {time!r} needs at least two periods; it has one")
    absorber = Absorber([groups[name] for name in effects] or [_whole_panel(len(data))])
    y = as_numbers(data[outcome])
    within = _Within([*(as_term(data[name]) for name in regressors), y], absorber)

    inverse = within.inverse_gram()
    slopes = inverse @ within.gram[:-1, -1]
    weights = np.append(-slopes, 1.0)
    resid = within.combine(weights)
    rss = float(resid @ resid)

    # Estimate the outcome's mean beside the slopes, then move to const = mean - means @ slopes.
    recentre = np.eye(len(slopes) + 1)
    recentre[0, 1:] = -within.means[:-1]
    bread = recentre @ linalg.block_diag(1 / len(data), inverse)
    scores = within.scores(groups[time], resid)
    cov = bartlett_sum(scores @ bread.T, int(lags) + 1, periods) * len(data) / within.df_resid
    names = [_CONSTANT, *within.names[:-1]]
    return PanelResult(
        params=pd.Series([within.means @ weights, *slopes], names),
        cov=pd.DataFrame(cov, names, names),
        plain_cov=pd.DataFrame(rss / within.df_resid * bread @ recentre.T, names, names),
        effects=dict(zip(effects, within.centred_effects(weights), strict=False)),
        resid=pd.Series(resid, data.index, copy=False),
        rsquared=_explained(rss, len(data) * float(y.values.var(dtype=float))),
        rsquared_within=_explained(rss, within.gram[-1, -1]),
        rmse=(rss / within.df_resid) ** 0.5,
        nobs=len(data),
        df_resid=within.df_resid,
        periods=len(periods),
        lags=int(lags),
    )


class _Within:
    """The regressors and, last, the outcome, net of the effects; never held in memory whole."""

    def __init__(self, terms: Sequence[Term], absorber: Absorber) -> None:
        self.names = [name for term in terms for name in term.names]
        repeated = [name for name, n in Counter([_CONSTANT, *self.names]).items() if n > 1]
        if repeated:
            raise InputError(
                f"{repeated[0]!r} occurs twice among the outcome, the regressors and the "
                f"constant {_CONSTANT!r}, which is always included"
            )
        self._terms, self._effects = terms, absorber.effects
        self._nobs = len(self._effects[0].codes)
        self.df_resid = self._nobs - absorber.rank - (len(self.names) - 1)
        if self.df_resid < 1:
            raise InputError(
                f"{self._nobs} complete rows are too few for "
                f"{self._nobs - self.df_resid} coefficients and effects"
            )
        sums = self._sums(spread(Totals, self._effects, self._nobs))
        self.means = sums[0].sum(axis=0) / self._nobs
        self._fitted = absorber.solve(sums)
        raw = self._over_blocks(self._raw_gram)
        self._raw_squares = raw.diagonal()
        absorbed = sum(a.T @ s for a, s in zip(self._fitted, sums, strict=True))
        self.gram = raw - (absorbed + np.transpose(absorbed)) / 2
        if (self.gram.diagonal() <= _CANCELLED * self._raw_squares).any():
            # That subtraction lost too many digits, so take the effects out row by row.
            self.gram = self._over_blocks(self._net_gram)

    def _sums(self, totals: Sequence[Totals]) -> list[np.ndarray]:
        """Every column's sums for each of `totals`, taken while that column is in cache."""
        by_term = spread(lambda term: [term.sums(t) for t in totals], self._terms, self._nobs)
        return [np.hstack(blocks) for blocks in zip(*by_term, strict=True)]

    def _blocks(self, size: int) -> list[slice]:
        return [slice(start, start + size) for start in range(0, self._nobs, size)]

    def _over_blocks(self, gram: Callable[[slice], np.ndarray]) -> np.ndarray:
        return np.sum(spread(gram, self._blocks(_BLOCK_ROWS), self._nobs), axis=0)

    def _columns(self, rows: slice) -> np.ndarray:
        return np.concatenate([term.rows(rows) for term in self._terms], dtype=float)

    def _raw_gram(self, rows: slice) -> np.ndarray:
        """Z'Z of the columns as given, in one block of rows."""
        block = self._columns(rows)
        return block @ block.T

    def _net_gram(self, rows: slice) -> np.ndarray:
        """Z'Z of the net columns, in one block of rows."""
        block = np.ascontiguousarray(self._columns(rows).T)
        for effect, fitted in zip(self._effects, self._fitted, strict=True):
            block -= fitted.take(effect.codes[rows], axis=0)
        return block.T @ block

    def inverse_gram(self) -> np.ndarray:
        """(X'X)^-1 of the net regressors, or an error naming those that are not identified."""
        names, gram = self.names[:-1], self.gram[:-1, :-1]
        absorbed = gram.diagonal() <= _ABSORBED * self._raw_squares[:-1]
        if absorbed.any():
            raise InputError(f"collinear with the constant or effects: {_list(names, absorbed)}")
        scale = np.sqrt(np.outer(gram.diagonal(), gram.diagonal()))
        values, vectors = np.linalg.eigh(gram / scale)
        involved = np.linalg.norm(vectors[:, values < _COLLINEAR], axis=1) > 1e-4
        if involved.any():
            raise InputError(
                f"collinear with each other, given the constant and effects: "
                f"{_list(names, involved)}"
            )
        return (vectors / values) @ vectors.T / scale

    def combine(self, weights: np.ndarray) -> np.ndarray:
        """Z @ weights."""
        parts = np.split(weights, np.cumsum([len(term.names) for term in self._terms])[:-1])

        def in_block(rows: slice) -> np.ndarray:
            pairs = zip(self._effects, self._fitted, strict=True)
            total = -sum((fitted @ weights)[effect.codes[rows]] for effect, fitted in pairs)
            for term, part in zip(self._terms, parts, strict=True):
                total += term.times(part, rows)
            return np.asarray(total)

        return np.concatenate(spread(in_block, self._blocks(10 * _BLOCK_ROWS), self._nobs))

    def scores(self, periods: Groups, resid: np.ndarray) -> np.ndarray:
        """Each period's sum of the residual, then of each net regressor times the residual."""
        (scores,) = self._sums([Totals(periods, resid)])
        crosses = spread(lambda effect: periods.cross(effect, resid), self._effects, self._nobs)
        for cross, fitted in zip(crosses, self._fitted, strict=True):
            scores -= cross @ fitted
        return np.column_stack([np.bincount(periods.codes, resid), scores[:, :-1]])

    def centred_effects(self, weights: np.ndarray) -> list[pd.Series]:
        """The effects absorbed from Z @ weights, each less its mean over the rows."""
        centred = []
        for effect, fitted in zip(self._effects, self._fitted, strict=True):
            values = fitted @ weights
            centred.append(pd.Series(values - effect.counts @ values / self._nobs, effect.levels))
        return centred


def _whole_panel(rows: int) -> Groups:
    return Groups(np.zeros(rows, dtype=np.intp), pd.RangeIndex(1))


def _as_list(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _list(names: Sequence[str], chosen: np.ndarray) -> str:
    return ", ".join(map(repr, compress(names, chosen)))


def _explained(residual_squares: float, total_squares: float) -> float:
    return float(1 - residual_squares / total_squares) if total_squares > 0 else float("nan")


def _standard_errors(cov: pd.DataFrame) -> pd.Series:
    return pd.Series(np.sqrt(np.maximum(cov.to_numpy().diagonal(), 0)), cov.index)
