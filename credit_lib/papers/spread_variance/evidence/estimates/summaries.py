"""Descriptive exhibits: Tables I and V, the choice of rho, and the borders of Figure 1."""

import itertools

import numpy as np
import pandas as pd

from credit_lib.econometrics.pooled import PooledFit
from credit_lib.finance.treasury import Floats
from credit_lib.papers.spread_variance.theory.decomposition import with_errors
from credit_lib.papers.spread_variance.theory.measures import (
    BOOK_TO_MARKET,
    LOSS,
    RETURN,
    RISK,
    SPREAD,
    STOCK_RETURN,
    lagged,
)
from credit_lib.papers.spread_variance.theory.var import Var, rating_classes

_VARIABLES = [RETURN, SPREAD, LOSS, RISK, STOCK_RETURN, BOOK_TO_MARKET]
_RETURN_GROUPS = {"Aa": "AAA/AA", "A": "A", "Baa": "BBB", "Ba": "HY", "B": "HY"}
_LAST_EARLY_MONTH = pd.Period("1998-03", "M")


def summary(var: Var, *, demean: bool) -> pd.DataFrame:
    """Table I, panel A or B, in percent, over the bond-months that the VAR forecasts."""
    rows = var.frame.filter(_VARIABLES).iloc[var.rows + 1]
    if demean:
        rows = rows - rows.groupby(var.months).transform("mean")
    quantiles = {"5%": 0.05, "25%": 0.25, "Median": 0.5, "75%": 0.75, "95%": 0.95}
    table = rows.quantile(list(quantiles.values())).set_axis(list(quantiles)).T
    table.insert(0, "Std.", rows.std())
    table.insert(0, "Mean", rows.mean().round(12) + 0.0)
    return 100 * table


def var_table(var: Var) -> pd.DataFrame:
    """Table I, panel C: A times 100, its clustered errors, and each equation's R-squared."""
    return _regression_table(var.fit, var.names, var.names)


def loss_regressions(var: Var, rho: float) -> pd.DataFrame:
    """Table II, panel C: next month's loss, actual and implied by identity (3), on the state."""
    now, then = (
        var.frame[[SPREAD]].iloc[var.rows],
        var.frame[[LOSS, SPREAD, RETURN]].iloc[var.rows + 1],
    )
    implied = now[SPREAD].to_numpy() - rho * then[SPREAD] - then[RETURN]
    losses = pd.DataFrame({LOSS: then[LOSS], "Implied loss": implied})
    losses -= losses.groupby(var.months).transform("mean")
    return _regression_table(var.regress(losses.to_numpy()), list(losses), var.names)


def approximation_error(frame: pd.DataFrame, rhos: Floats) -> tuple[pd.Series, float]:
    """The standard deviation of the error in identity (3) at each rho, and the rho that is best.

    The error is (r + l - s) + rho s', so its variance is a parabola in rho.
    """
    s_next = frame[SPREAD]
    s_now = lagged(frame, s_next)
    gap = frame[RETURN] + frame[LOSS] - s_now
    known = gap.notna()
    (a, b), (_, c) = np.cov(gap[known], s_next[known])
    variance = a + 2 * b * rhos + c * rhos**2
    return pd.Series(variance**0.5, rhos), -b / c


def return_table(frame: pd.DataFrame, *, counted: bool = False) -> pd.DataFrame:
    """Table V for one order of priority: monthly total returns in percent, by period and rating.

    A return belongs to the rating at its start, so that a default counts against that rating.
    If `counted`, each row has its number of firms.
    """
    group = pd.Series("All", index=frame.index, dtype="category")
    if "rating" in frame:
        labels = [_RETURN_GROUPS.get(grade, grade) for grade in frame["rating"].cat.categories]
        order = sorted(set(labels), key=["AAA/AA", "A", "BBB", "IG", "HY"].index)
        codes = np.array([*map(order.index, labels), -1])[frame["rating"].cat.codes]
        group = lagged(frame, pd.Series(pd.Categorical.from_codes(codes, order)))
    late = (frame["month"] > _LAST_EARLY_MONTH).to_numpy(dtype=np.int8)
    period = pd.Categorical.from_codes(late, ["To 1998-03", "From 1998-04"])
    returns = (100 * frame["total_return"]).groupby([period, group], observed=True)
    tails = {f"{percent}%": returns.quantile(percent / 100) for percent in (1, 10, 90, 99)}
    table = pd.DataFrame(
        {"Mean": returns.mean(), "Median": returns.median(), "Std.": returns.std(), **tails}
    )
    if counted:
        known = firms(frame).where(frame["total_return"].notna())
        table["firms"] = known.groupby([period, group], observed=True).nunique()
    return table.dropna().rename_axis([None, None])


def firms(frame: pd.DataFrame) -> pd.Series:
    """A number for each row's issuer, if known; or for its bond, if the panel names no issuers."""
    codes = frame["issuer" if "issuer" in frame else "bond"].cat.codes
    return codes.where(codes >= 0)


def by_kind_of_price(var: Var) -> pd.DataFrame:
    """What follows a price under half the Treasury's, and what a default is seen to cost."""
    frame = var.frame.filter([SPREAD, RETURN, LOSS, "default", "matrix"])
    frame["firm"] = firms(var.frame)
    cheap = var.rows[frame[SPREAD].to_numpy()[var.rows] > np.log(2)]
    after = frame.iloc[cheap + 1].groupby(frame["matrix"].to_numpy()[cheap])
    defaults = frame.iloc[var.rows + 1].query("default").groupby("matrix")
    table = {
        "Cheap bond-months": after.size(),
        "Defaulted next month (%)": 100 * after["default"].mean(),
        "Next month's return (%)": 100 * after[RETURN].mean(),
        "Defaults": defaults.size(),
        "Mean loss at default (%)": 100 * defaults[LOSS].mean(),
        "firms": np.minimum(after["firm"].nunique(), defaults["firm"].nunique()),
    }
    return pd.DataFrame(table).rename({False: "Quote", True: "Matrix"}).rename_axis(None)


def implied_loss_moments(var: Var) -> pd.DataFrame:
    """The covariance of s - r' and s', less monthly means. Implied loss is (s - r') - rho s'."""
    spread, excess = (var.frame[name].to_numpy() for name in (SPREAD, RETURN))
    later = var.rows + 1
    parts = pd.DataFrame({"s - r'": spread[var.rows] - excess[later], "s'": spread[later]})
    return (parts - parts.groupby(var.months).transform("mean")).cov()


def rating_borders(var: Var) -> Floats:
    """Figure 1's x-axis: the 1st percentile of demeaned spreads, the borders, and the 99th.

    Two neighbouring classes meet where their histograms cross, which is where their cumulative
    distributions are furthest apart.
    """
    spread = var.x[:, 1]
    low, high = np.quantile(spread, [0.01, 0.99])
    grid = np.linspace(low, high, 200)
    classes = rating_classes(var.frame).cat.codes.to_numpy()[var.rows]
    below = [
        np.searchsorted(np.sort(spread[classes == code]), grid) / (classes == code).sum()
        for code in np.unique(classes)
    ]
    inner = [grid[np.argmax(better - worse)] for better, worse in itertools.pairwise(below)]
    return np.maximum.accumulate([grid[0], *inner, grid[-1]])


def kinked_line(borders: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """Points on a line through the origin that has one slope between each pair of borders."""
    x = np.union1d(borders, [0.0])
    lengths = np.clip(x[:, None], borders[:-1], borders[1:]) - np.clip(0, borders[:-1], borders[1:])
    return x, lengths @ slopes


def _regression_table(fit: PooledFit, outcomes: list[str], names: list[str]) -> pd.DataFrame:
    table = with_errors(pd.DataFrame(100 * fit.coefficients, outcomes, names), 100 * fit.errors)
    return table.assign(**{"R²": pd.Series(fit.rsquared, outcomes)})
