"""Each year's spreads fitted alone: the exponent, g, and each law's miss."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from credit_lib.papers.diversification import theory
from credit_lib.papers.diversification.evidence import samples
from credit_lib.papers.diversification.evidence.samples import (
    INVESTMENT,
)
from credit_lib.papers.diversification.theory import fit_g

Tables = dict[str, pd.DataFrame]


def exponents(p: pd.Series, scaled: pd.DataFrame) -> pd.Series:
    """Each year's exponent, over the ratings that it has."""
    chances, rows = p[scaled.columns].to_numpy(), scaled.to_numpy()
    found = [theory.exponent(chances[has], (row - chances)[has]) for row, has in _known(rows)]
    return pd.Series(found, scaled.index)


def yearly_g(p: pd.Series, scaled: pd.DataFrame) -> pd.Series:
    """Each year's g, fitted as for Figure 1."""
    chances = p[scaled.columns].to_numpy()
    found = [fit_g(chances[has], row[has]).g for row, has in _known(scaled.to_numpy())]
    return pd.Series(found, scaled.index)


def slopes(p: pd.Series, scaled: pd.Series) -> pd.Series:
    """Log-log slopes of the premium and of the whole spread, on two sets of ratings."""
    scaled = scaled.dropna()
    sets = {"Aaa-Baa": scaled.index.intersection(INVESTMENT), "all": scaled.index}
    amounts = {"Premium": scaled - p, "Spread": scaled}
    return pd.Series(
        {
            f"{what}, {which}": theory.exponent(p[sets[which]], amounts[what][sets[which]])
            for which, what in product(sets, amounts)
        }
    )


def descriptions(p: pd.Series, scaled: pd.DataFrame, periods: Tables) -> Tables:
    """The fits by year, and by period each law's mean miss and the log-log slopes."""
    safe = scaled[INVESTMENT]
    misses = {name: theory.miss(name, p, safe) for name in theory.LAWS}
    fullest = [v[v.count(axis=1) == v.count(axis=1).max()] for v in periods.values()]
    misses_by_period = {k: pd.DataFrame(misses).loc[v.index].mean() for k, v in periods.items()}
    return {
        "by year": pd.DataFrame({"Exponent": exponents(p, safe), "g": yearly_g(p, safe)}),
        "misses": pd.DataFrame(misses_by_period),
        "slopes": pd.DataFrame({samples.span(v): slopes(p, v.mean()) for v in fullest}).T,
    }


def _known(rows: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    return zip(rows, np.isfinite(rows), strict=True)
