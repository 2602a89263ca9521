"""What public series can say about the paper's claim that high spreads forecast high returns."""

import numpy as np
import pandas as pd

from credit_lib.econometrics.bootstrap import circular_blocks
from credit_lib.econometrics.hac import bartlett_sum
from credit_lib.finance.bonds import par_bond_return, par_duration
from credit_lib.papers.spread_variance.evidence import claims

_YEARS, _LAGS, _DRAWS = 20, 12, 500


def mean_return(returns: pd.Series, lags: int) -> tuple[float, float]:
    """A mean and its Newey-West error, with no small-sample factor."""
    known = returns.dropna()
    scores = (known - known.mean()).to_numpy()[:, None]
    total = bartlett_sum(scores, lags + 1).item()
    return known.mean(), total**0.5 / len(known)


def decile_study(
    returns: pd.DataFrame, par_yields: pd.DataFrame, seed: int
) -> dict[str, pd.DataFrame]:
    """What ten portfolios, from narrow to wide spreads, earn above the first, in percent a month.

    The hedged variants take out the gap's regression on a ten-year Treasury's excess return.
    """
    ten = 100 * returns.dropna().set_axis(range(1, 11), axis="columns")
    means = [mean_return(ten[rank] - ten[1], _LAGS) for rank in ten]
    gap, logs = ten[10] - ten[1], 100 * np.log1p(ten / 100)
    treasury = par_bond_return(par_yields[10.0], 10) - par_yields[0.5].shift() / 12
    treasury = treasury.reindex(gap.index)

    def hedged(series: pd.Series) -> pd.Series:
        return series - series.cov(treasury) / treasury.var() * treasury

    half = len(gap) // 2
    tried = {
        "Tenth less first": (gap, _LAGS),
        "Log returns": (logs[10] - logs[1], _LAGS),
        "Hedged with Treasuries": (hedged(gap), _LAGS),
        "Ninth less first": (ten[9] - ten[1], _LAGS),
        "Ninth less first, hedged": (hedged(ten[9] - ten[1]), _LAGS),
        "Top five less bottom five": (
            ten.loc[:, 6:].mean(axis=1) - ten.loc[:, :5].mean(axis=1),
            _LAGS,
        ),
        "First half": (gap.iloc[:half], _LAGS),
        "Second half": (gap.iloc[half:], _LAGS),
        "No lags": (gap, 0),
        "36 lags": (gap, 36),
    }
    months = circular_blocks(len(gap), _LAGS, _DRAWS, np.random.default_rng(seed))
    redrawn = (gap - gap.mean()).to_numpy()[months]
    return {
        "means": claims.intervals(means).set_axis(ten.columns),
        "variants": claims.intervals(mean_return(*v) for v in tried.values()).set_axis(list(tried)),
        "placebo": claims.intervals(mean_return(pd.Series(draw), _LAGS) for draw in redrawn),
    }


def index_spread_and_return(baa: pd.Series, aaa: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The price spread and monthly log excess return of a 20-year Baa par bond over an Aaa one.

    The spread is the yield gap times duration. Neither bond ever defaults or is downgraded.
    """
    spread = (baa - aaa) * par_duration(baa, _YEARS)
    return spread, np.log1p(par_bond_return(baa, _YEARS)) - np.log1p(par_bond_return(aaa, _YEARS))


def forecast(spread: pd.Series, excess: pd.Series, rho: float, months: int) -> pd.Series:
    """Regress `months` of discounted returns on the spread, with as many Newey-West lags.

    The returns start after a month's pause, so that noise in today's yields is not on both sides.
    """
    terms = (rho**j * excess.shift(-j - 2) for j in range(months))
    both = pd.DataFrame({"x": spread, "y": sum(terms)})
    x, y = both.dropna().to_numpy().T
    x, y = x - x.mean(), y - y.mean()
    slope = x @ y / (x @ x)
    scores = (x * (y - slope * x))[:, None]
    total = bartlett_sum(scores, months + 1).item()
    t = slope * (x @ x) / total**0.5
    r2 = slope * (x @ y) / (y @ y)
    return pd.Series({"Slope": slope, "t": t, "R²": r2})
