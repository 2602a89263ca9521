"""What the paper's printed moments imply, and how far their rounding can move it."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from credit_lib.finance.portfolio import max_sharpe, sample_with_moments
from credit_lib.papers.credit_risk_premium.evidence.samples.assets import ASSETS, MARKETS
from credit_lib.papers.credit_risk_premium.theory import statistics
from credit_lib.papers.credit_risk_premium.theory.hedge import PAPER
from credit_lib.papers.credit_risk_premium.theory.statistics import (
    DEVIATION,
    DOWNSIDE,
    MEAN,
    SHARPE,
    SORTINO,
    WEIGHT,
)

PERIODS = pd.Series({"early": 631, "late": 317})  # Months to 1988-07, and from then to 2014-12.
MONTHS = int(PERIODS.sum())
Reader = Callable[..., Any]  # `Chapter.printed` or `Chapter.rounding`.
Column = tuple[str, str, str]  # Exhibit, part and column.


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


def panel(read: Reader, exhibit: str, label: str) -> pd.Series:
    """One printed portfolio table, by row and asset."""
    table = read(exhibit).filter(like=f"{label} / ")
    return (
        table.rename(columns=lambda column: column.split(" / ")[1])
        .stack(future_stack=True)
        .dropna()
    )


def pooled_columns(
    printed: Reader, rounding: Reader, halves: dict[str, tuple[Column, Column]]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The pooled moments of each pair of printed columns, and their slack."""

    def cells(read: Reader, pair: tuple[Column, Column]) -> pd.Series:
        columns = [read(exhibit, part)[column] for exhibit, part, column in pair]
        return pd.concat(columns, axis=1, keys=PERIODS.index).stack(future_stack=True)

    found = {
        name: with_rounding(pooled, cells(printed, pair), cells(rounding, pair))
        for name, pair in halves.items()
    }
    value, slack = (pd.DataFrame({name: pair[i] for name, pair in found.items()}) for i in (0, 1))
    return value, slack


def all_identities(
    printed: dict[str, pd.DataFrame], rounding: dict[str, pd.DataFrame]
) -> tuple[pd.Series, int]:
    """`identities` of Exhibits 13 to 16, and how many agree with print within rounding."""
    values, agreeing = {}, 0
    for key in [("Exhibit 13", PAPER), *((market.exhibit, market.label) for market in MARKETS)]:
        cells, half = panel(printed.get, *key), panel(rounding.get, *key)
        values[key], slack = with_rounding(identities, cells, half)
        agreeing += int(((values[key] - cells).abs() <= (slack + half)).sum())
    return pd.concat(values), agreeing


def identities_table(cells: pd.Series) -> tuple[pd.DataFrame, dict[Any, tuple[str, str, str]]]:
    """`all_identities` with a row for each panel, and the three words of each cell's result id."""
    rows: dict[str, dict[str, float]] = {}
    names = {}
    for (exhibit, label, kind, asset), value in cells.items():
        row, column = f"{exhibit}, {label}", "Portfolio mean (%)" if kind == MEAN else asset
        rows.setdefault(row, {})[column] = value
        market = "bonds" if "bonds" in label else "CDS indices"
        name = f"{exhibit} derived {market if exhibit == 'Exhibit 16' else ''}"
        names[row, column] = (name + " portfolio" * (kind == MEAN), kind, f"{label} / {asset}")
    return pd.DataFrame(rows).T[[*ASSETS, "Portfolio", "Portfolio mean (%)"]], names


def exhibit_8(inputs: pd.Series) -> pd.DataFrame:
    """The three models that need only Exhibit 6's moments."""
    twin = stand_in(inputs)
    models = {"I": ["Government"], "II": ["Equity"], "III": ["Government", "Equity"]}
    fits = {model: statistics.regression(twin.Credit, twin[x]) for model, x in models.items()}
    return statistics.side_by_side(fits)


def exhibit_9(inputs: pd.Series) -> pd.DataFrame:
    """The best portfolio at Exhibit 6's moments."""
    return pd.concat({PAPER: statistics.portfolio_table(stand_in(inputs))}, axis=1)


def with_credit(inputs: pd.Series, mean: float, correlation: float) -> pd.DataFrame:
    """`stand_in`, with another mean for credit (in percent) and correlation with stocks."""
    chosen = inputs.copy()
    chosen[MEAN, "Credit"], chosen["r", "Credit-Equity"] = mean, correlation
    return stand_in(chosen)


def best_mixes(inputs: pd.Series, names: list[str]) -> pd.DataFrame:
    """The best weights in percent over a grid, tidy: correlation, mean, asset and weight."""
    mixes = {
        (correlation, mean): 100 * max_sharpe(with_credit(inputs, mean, correlation))
        for correlation in (0.0, 0.15, 0.3, 0.45, 0.6, 0.75)
        for mean in np.linspace(0, 2.5, 26)
    }
    return pd.concat(mixes).reset_index().set_axis(names, axis=1)
