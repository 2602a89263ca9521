"""What public series can say about the paper's claim that high spreads forecast high returns."""

import numpy as np
import pandas as pd

from credit_lib.econometrics.hac import bartlett_sum
from credit_lib.finance.bonds import par_bond_return, par_duration

_YEARS = 20


def mean_return(returns: pd.Series, lags: int) -> tuple[float, float]:
    """A mean and its Newey-West error, with no small-sample factor."""
    known = returns.dropna()
    scores = (known - known.mean()).to_numpy()[:, None]
    total = bartlett_sum(scores, lags + 1).item()
    return known.mean(), total**0.5 / len(known)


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
