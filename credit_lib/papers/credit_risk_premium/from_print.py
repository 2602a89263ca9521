"""What the paper's printed moments imply, and how far their rounding can move it."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from credit_lib.finance.portfolio import sample_with_moments
from credit_lib.papers.credit_risk_premium.assets import ASSETS
from credit_lib.papers.credit_risk_premium.tables import (
    DEVIATION,
    DOWNSIDE,
    MEAN,
    SHARPE,
    SORTINO,
    WEIGHT,
)

PERIODS = pd.Series({"early": 631, "late": 317})  # Months to 1988-07, and from then to 2014-12.
MONTHS = int(PERIODS.sum())


def pooled(cells: pd.Series) -> pd.Series:
    """The moments of two periods taken together."""
    n, mean = PERIODS, cells[MEAN]
    overall = n @ mean / MONTHS
    within = (n - 1) @ cells[DEVIATION] ** 2
    # The cells are annual, hence the 12
    between = n @ (mean - overall) ** 2 / 12
    variance = (within + between) / (MONTHS - 1)
    return pd.Series({MEAN: overall, DEVIATION: variance**0.5})


def exhibit_6_inputs(panel_a: pd.DataFrame, panel_b: pd.DataFrame) -> pd.Series:
    """Three means, three deviations and three Pearson correlations, as one vector."""
    pairs = {f"{a}-{b}": panel_b.loc[a, b] for i, a in enumerate(ASSETS) for b in ASSETS[i + 1 :]}
    parts = {MEAN: panel_a.loc[MEAN], DEVIATION: panel_a.loc[DEVIATION], "r": pd.Series(pairs)}
    return pd.concat(parts)


def stand_in(inputs: pd.Series) -> pd.DataFrame:
    """Artificial returns with exactly the moments of `exhibit_6_inputs`."""
    upper = np.zeros((3, 3))
    upper[np.triu_indices(3, 1)] = inputs["r"]
    correlation = np.eye(3) + upper + upper.T
    return sample_with_moments(inputs[MEAN] / 100, inputs[DEVIATION] / 100, correlation, MONTHS)


def with_rounding(
    function: Callable[[pd.Series], Any], inputs: pd.Series, half_units: pd.Series
) -> tuple[Any, Any]:
    """The function's value, and the sum of its changes as each input moves by half a unit."""
    value = function(inputs)
    steps = np.diag(half_units.reindex(inputs.index))
    return value, sum(abs(function(inputs + step) - value) for step in steps)


def identities(cells: pd.Series) -> pd.Series:
    """Ratios and the mix's mean, from printed cells."""
    risk, ratio = (DOWNSIDE, SORTINO) if SORTINO in cells else (DEVIATION, SHARPE)
    mean = pd.Series({"Portfolio": cells[WEIGHT][ASSETS] @ cells[MEAN][ASSETS] / 100})
    return pd.concat({MEAN: mean, ratio: cells[MEAN] / cells[risk]})
