"""Histories at a claim's boundary: of mismeasured spreads and rates, and of clustered defaults."""

import numpy as np
import pandas as pd
from numpy.random import default_rng
from scipy import special

from credit_lib.econometrics.variants import DRAWS, placebo_table
from credit_lib.finance.correlation import asset_correlation
from credit_lib.papers.diversification.evidence.claims import Market, Statistic, measured


def on_spreads(
    market: Market, statistic: Statistic, scaled: pd.Series, boundary: float | None = None
) -> pd.DataFrame:
    """The main test where the true spreads are `scaled`, once for each draw of the errors."""
    table, years = market.errors(list(scaled.index), market.scaled.index[0])
    p = market.defaults.iloc[:, :1].loc[scaled.index].to_numpy() * table
    seen = scaled.to_numpy()[:, None] * years
    parts = np.array_split(np.arange(len(market.cycle)), 100)
    found = [measured(statistic, p[:, at], seen[:, at], table, years) for at in parts]
    return placebo_table(np.concatenate(found), boundary)


def clustered(p: float, correlation: float, persistence: float, years: int) -> np.ndarray:
    """Default rates of very many firms that share one persistent factor, a history a row."""
    assets = asset_correlation(p, correlation)
    factor = default_rng(4).standard_normal((years, DRAWS))
    for year in range(1, years):
        factor[year] = persistence * factor[year - 1] + np.sqrt(1 - persistence**2) * factor[year]
    return special.ndtr((special.ndtri(p) - np.sqrt(assets) * factor.T) / np.sqrt(1 - assets))
