"""The paper's decomposition on bond indices by rating, and the claims that it can test.

An index never matures or defaults. Its loss is what its return falls short of the return that
its yields imply, which is what defaults and downgrades take from it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.linalg import inv

from credit_lib.econometrics.bootstrap import circular_blocks
from credit_lib.econometrics.pooled import PooledFit, balanced_ols
from credit_lib.econometrics.variants import variant_table
from credit_lib.errors import InputError
from credit_lib.finance.treasury import Floats, Integers
from credit_lib.papers.spread_variance.evidence import claims
from credit_lib.papers.spread_variance.evidence.estimates.forecasts import mean_return
from credit_lib.papers.spread_variance.theory.long_run import long_run_sum, ratios, return_share

INVESTMENT_GRADE, HIGH_YIELD = ("AAA", "AA", "A", "BBB"), ("BB", "B", "CCC")
RATINGS = INVESTMENT_GRADE + HIGH_YIELD

_FOR_EVER = 1200  # months
_ROUND_DURATIONS = dict.fromkeys(INVESTMENT_GRADE, 6.5) | dict.fromkeys(HIGH_YIELD, 4.0)
_FEWEST_MONTHS, _BLOCK, _DRAWS = 58, 12, 500
_KINDS = ("yield", "spread", "level")


@dataclass(frozen=True)
class Design:
    """One set of choices. The defaults are the nearest that an index comes to the paper."""

    sample: str = "all years"
    ratings: str = "all seven"
    loss: str = "remainder"
    durations: str = "estimated"
    means: str = "kept"
    rho: str = "best"


_COMMON = {
    "All years and ratings": Design(),
    "To 2011, as in the paper": Design(sample="to 2011"),
    "From 2012": Design(sample="from 2012"),
    "Without 2008-09": Design(sample="no 2008-09"),
    "Without AAA": Design(ratings="no AAA"),
    "Without CCC": Design(ratings="no CCC"),
    "Loss forecast directly": Design(loss="direct"),
    "Durations of 6.5 and 4 years": Design(durations="round"),
    "ρ from the mean duration": Design(rho="by duration"),
    "ρ from duration, direct loss": Design(rho="by duration", loss="direct"),
    "The paper's ρ, 0.992": Design(rho="0.992"),
}
_ACROSS = _COMMON | {"Each rating less its own mean": Design(means="removed")}
_OVER_TIME = _COMMON | {"Investment grade alone": Design(ratings="investment grade")}
_LEFT_OUT = {
    "all seven": (),
    "no AAA": ("AAA",),
    "no CCC": ("CCC",),
    "investment grade": HIGH_YIELD,
}


def flows(
    y: pd.DataFrame, spread: pd.DataFrame, total: pd.DataFrame, D: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Excess return, price spread and loss."""
    y_f = y - spread
    promised = y.shift() / 12 - D * y.diff()
    treasury = y_f.shift() / 12 - D * y_f.diff()
    return total - treasury, D * spread, promised - total


def var_matrix(X: Floats) -> Floats:
    """Equation 12. X is months by bonds by state."""
    now = np.concatenate(X[:-1])
    later = np.concatenate(X[1:])
    return later.T @ now @ inv(now.T @ now)


def study(indices: pd.DataFrame, seed: int) -> dict[str, pd.DataFrame]:
    """Means by rating, the ratios by group, and the variants and placebo of four claims."""
    book = _Indices(indices)
    tables = {"means": book.means(), "ratios": _ratio_table(book, Design())}
    for loss in ("remainder", "direct"):
        tables[f"ratios by duration, {loss}"] = _ratio_table(
            book, Design(rho="by duration", loss=loss)
        )
    for name, (variants, placebo) in _evidence(book, np.random.default_rng(seed)).items():
        tables |= {name: variants, f"{name}, placebo": placebo}
    return tables


def later(indices: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The claims' statistics after the Lehman database ends, and after the paper's sample."""
    book, tables = _Indices(indices), {}
    excess = flows(book.y, book.spread, book.total, book.durations)[0]
    for sample, start in {"from 1998-04": "1998-04", "from 2012": "2012-01"}.items():
        design, lead = Design(sample), 100 * (excess["CCC"] - excess["AAA"]).loc[start:]
        shares = {
            claims.RETURNS: book.group(RATINGS, design).share(),
            claims.RATINGS: book.gap(design),
            claims.MARKET: book.group(RATINGS, design, market=True).share(),
            claims.DECILES: np.array(mean_return(lead, _BLOCK) if len(lead) else [np.nan] * 2),
        }
        tables[sample] = _intervals(list(shares.values())).set_axis(list(shares))
    return tables


def shortfall(indices: pd.DataFrame) -> str:
    """Why these indices are too few for the study, if they are."""
    months = len(_longest_run(indices))
    if months >= _FEWEST_MONTHS + 2:
        return ""
    return (
        f"The indices by rating need {_FEWEST_MONTHS + 2} months in a row with a yield, spread and "
        f"level for each of {', '.join(RATINGS)}; they have {months}."
    )


def _longest_run(indices: pd.DataFrame) -> pd.PeriodIndex:
    needed = [f"{kind}_{rating}" for kind in _KINDS for rating in RATINGS]
    months = pd.period_range(indices.index[0], indices.index[-1])
    known = indices.reindex(index=months, columns=needed).notna().all(axis="columns")
    run = known.groupby((~known).cumsum()).cumsum()
    return pd.period_range(end=run.idxmax(), periods=run.max())


class _Indices:
    """Yields, spreads and log total returns, with a row for each month."""

    def __init__(self, indices: pd.DataFrame) -> None:
        if why := shortfall(indices):
            raise InputError(why)
        rows = indices.loc[_longest_run(indices)]
        self.y, self.spread, level = (
            pd.DataFrame({rating: rows[f"{kind}_{rating}"] for rating in RATINGS})
            for kind in _KINDS
        )
        self.total = np.log(level).diff()
        price, moves = self.total - self.y.shift() / 12, self.y.diff()
        self.durations = -price.corrwith(moves) * price.std() / moves.std()

    def means(self) -> pd.DataFrame:
        r, _, loss = flows(self.y, self.spread, self.total, self.durations)
        columns = {"Spread": self.spread.mean(), "Loss": 12 * loss.mean(), "Return": 12 * r.mean()}
        return (1e4 * pd.DataFrame(columns)).assign(Duration=self.durations)

    def gap(self, design: Design) -> Floats:
        return self.group(INVESTMENT_GRADE, design).share() - self.group(HIGH_YIELD, design).share()

    def group(self, ratings: tuple[str, ...], design: Design, *, market: bool = False) -> "_Group":
        D = self.durations if design.durations == "estimated" else pd.Series(_ROUND_DURATIONS)
        held = [rating for rating in ratings if rating not in _LEFT_OUT[design.ratings]]
        parts = flows(self.y, self.spread, self.total, D)
        values = np.stack([part[held].to_numpy()[1:] for part in parts], axis=-1)
        if market:
            values = values.mean(axis=1, keepdims=True)
        year = self.y.index.year.to_numpy()[2:]
        used = {
            "all years": year > 0,
            "to 2011": year <= 2011,
            "from 2012": year >= 2012,
            "from 1998-04": self.y.index[2:] >= "1998-04",
            "no 2008-09": ~np.isin(year, (2008, 2009)),
        }[design.sample]
        r, s, loss = _centred(values, used, design).transpose(2, 0, 1)
        gap, later = (s[:-1] - r[1:] - loss[1:])[used], s[1:][used]
        best = (gap * later).sum() / (later**2).sum() if used.any() else np.nan
        rho = {"best": best, "by duration": 1 - 1 / (12 * D[held].mean()), "0.992": 0.992}[
            design.rho
        ]
        X = values[..., :2].copy()
        if design.loss == "direct":
            X[1:, :, 0] = values[:-1, :, 1] - rho * values[1:, :, 1] - values[1:, :, 2]
        return _Group(X, rho, used, design)


def _centred(values: Floats, used: np.ndarray, design: Design) -> Floats:
    """Less each month's mean across indices; a lone index, less its mean over time."""
    alone = values.shape[1] == 1
    if (alone or design.means == "removed") and used.any():
        values = values - values[:-1][used].mean(axis=0)
    return values if alone else values - values.mean(axis=1, keepdims=True)


@dataclass(frozen=True)
class _Group:
    """The return and spread of some indices, month by month, and which months' pairs are used."""

    X: Floats
    rho: float
    used: np.ndarray
    design: Design

    def fitted(self) -> tuple[PooledFit, Floats]:
        """The VAR, and the covariance of its states."""
        X = _centred(self.X, self.used, self.design)
        now, later = X[:-1][self.used], X[1:][self.used]
        return balanced_ols(later, now), np.cov(now.reshape(-1, 2).T)

    def covariance(self, A: Floats, states: Floats) -> Floats:
        """Of s^l, s^r and s."""
        rows = np.vstack([long_run_sum(A, self.rho, _FOR_EVER), [0, 1]])
        return rows @ states @ rows.T

    def share(self) -> Floats:
        """Return's share of the spread, and then how far each month moves it."""
        if self.used.sum() < _FEWEST_MONTHS:
            return np.full(2, np.nan)
        fit, states = self.fitted()

        def statistic(A: Floats) -> Floats:
            return return_share(self.covariance(A, states))

        return np.append(statistic(fit.coefficients), fit.delta_moves(statistic))

    def worlds(self, shares: Floats, months: Integers) -> Iterator["_Group"]:
        """Histories in which returns are `shares` of what spreads forecast, on redrawn shocks.

        Spreads keep their own VAR, about each index's mean. The shocks to spreads and returns are
        drawn together, so these histories have the small-sample bias of the real one.
        """
        mean = self.X.mean(axis=0)
        X = self.X - mean
        A = var_matrix(X)
        shocks = X[1:] - X[:-1] @ A.T
        shocks -= shocks.mean(axis=0)
        paths = np.empty((len(X), len(shares), *mean.shape))
        paths[0] = self.X[0]
        for t, drawn in enumerate(months.T):
            s_next = mean[:, 1] + (paths[t] - mean) @ A[1]
            r_next = shares[:, None] * (paths[t, ..., 1] - self.rho * s_next)
            paths[t + 1] = np.stack([r_next, s_next], axis=-1) + shocks[drawn]
        return (replace(self, X=path) for path in paths.swapaxes(0, 1))


def _ratio_table(book: _Indices, design: Design) -> pd.DataFrame:
    groups = {
        "All ratings": book.group(RATINGS, design),
        "Investment grade": book.group(INVESTMENT_GRADE, design),
        "High yield": book.group(HIGH_YIELD, design),
        "The market": book.group(RATINGS, design, market=True),
    }
    columns = ["Loss", "Loss (s.e.)", "Return", "Return (s.e.)", "ρ"]
    return pd.DataFrame([_ratio_row(group) for group in groups.values()], list(groups), columns)


def _ratio_row(group: _Group) -> list[float]:
    fit, states = group.fitted()

    def statistic(A: Floats) -> Floats:
        return ratios(group.covariance(A, states))[:2]

    pairs = np.column_stack([statistic(fit.coefficients), fit.delta_errors(statistic)])
    return [*pairs.ravel(), group.rho]


def _evidence(book: _Indices, rng: np.random.Generator) -> dict[str, claims.Evidence]:
    base, pairs = Design(), len(book.y) - 2
    months = circular_blocks(pairs, _BLOCK, _DRAWS, rng)

    def placebo(ratings: tuple[str, ...], *shares: float, market: bool = False) -> Floats:
        group = book.group(ratings, base, market=market)
        return np.array([w.share() for w in group.worlds(np.resize(shares, len(months)), months)])

    across = _variants(_ACROSS, [book.group(RATINGS, d).share() for d in _ACROSS.values()])
    market = [book.group(RATINGS, d, market=True).share() for d in _OVER_TIME.values()]
    return {
        claims.RETURNS: (across, _intervals(placebo(RATINGS, 0))),
        claims.HALF: (across, _intervals(placebo(RATINGS, 0.25, 0.75))),
        claims.RATINGS: (
            _variants(_ACROSS, [book.gap(design) for design in _ACROSS.values()]),
            _intervals(placebo(INVESTMENT_GRADE, 0.5) - placebo(HIGH_YIELD, 0.5)),
        ),
        claims.MARKET: (
            _variants(_OVER_TIME, market),
            _intervals(placebo(RATINGS, 0.5, market=True)),
        ),
    }


def _intervals(shares: Floats | list[Floats]) -> pd.DataFrame:
    return claims.intervals([(share[0], math.hypot(*share[1:])) for share in shares])


def _variants(designs: dict[str, Design], shares: list[Floats]) -> pd.DataFrame:
    table = variant_table(_intervals(shares).set_axis(list(designs)).itertuples())
    choices = pd.DataFrame(list(designs.values()), table.index)
    return table.join(choices.rename(columns={"rho": "value of ρ"})).dropna()
