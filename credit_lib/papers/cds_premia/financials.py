"""A real but small stand-in for the paper's panel: 20 US financials with Merton probabilities."""

import numpy as np
import pandas as pd

from credit_lib.finance import merton
from credit_lib.finance.cds import Array, expected_loss_rate, payment_times
from credit_lib.finance.default_curves import annualized_probability, cumulative_probability
from credit_lib.papers.cds_premia.losses import BP
from credit_lib.papers.cds_premia.sample import FIRST_YEAR, LAST_YEAR

_AGENCIES, _CONSERVATORSHIP = ("FNMA", "FMCC"), "2008-09-06"
_WINDOW_DAYS, _FEWEST_DAYS = 250, 120
_LOWEST, _HIGHEST = 1e-4, 0.999
_LGD = 0.6


def clean(quotes: pd.DataFrame) -> pd.DataFrame:
    """Firm-days of 2002-15 with a fresh quote, a balance sheet and a trailing equity volatility.

    A quote equal to the day before's is stale. The two mortgage agencies leave at conservatorship.
    """
    rows = quotes.sort_values(["firm", "date"], ignore_index=True)
    returns = np.log(rows["price"].where(rows["price"] > 0)).groupby(rows["firm"]).diff()
    deviation = returns.groupby(rows["firm"]).rolling(_WINDOW_DAYS, _FEWEST_DAYS).std()
    rows["volatility"] = np.sqrt(252) * deviation.droplevel(0)
    rows["debt"] = rows["book_assets"] - rows["book_equity"]
    seized = rows["firm"].isin(_AGENCIES) & (rows["date"] >= _CONSERVATORSHIP)
    fresh = rows.groupby("firm")["cds_bp"].diff() != 0
    usable = (rows[["cds_bp", "market_cap", "debt", "volatility"]] > 0).all(axis=1)
    dated = rows["date"].dt.year.between(FIRST_YEAR, LAST_YEAR) & rows["rf"].notna()
    return rows[dated & usable & fresh & ~seized]


def naive_assets(rows: pd.DataFrame) -> merton.Assets:
    """Assets as equity plus book debt, whose volatility is 5% plus a quarter of equity's."""
    equity, debt = rows["market_cap"], rows["debt"]
    sigma = rows["volatility"]
    value = equity + debt
    risk = equity * sigma + debt * (0.05 + sigma / 4)
    return merton.Assets(value, risk / value)


def solved_assets(rows: pd.DataFrame, years: int) -> merton.Assets:
    """Assets that solve Merton's two equations, for debt due in `years`."""
    return merton.implied_assets(
        rows["market_cap"], rows["debt"], rows["volatility"], rows["rf"], years
    )


def merton_edf(rows: pd.DataFrame, assets: merton.Assets, years: int) -> pd.Series:
    """Annualized default probability, at least 1 bp, when assets drift at the riskless rate."""
    probability = merton.default_probability(assets, rows["debt"], rows["rf"], years)
    annual = annualized_probability(np.minimum(probability, _HIGHEST), years)
    return pd.Series(np.maximum(annual, _LOWEST), index=rows.index)


def flat_loss_bp(edf: pd.Series, lgd: pd.Series | float = _LGD) -> pd.Series:
    """Equation 3 on a flat curve, where neither maturity nor interest rates matter."""
    curve: Array = cumulative_probability(edf.to_numpy()[:, None], payment_times(1))
    return BP * lgd * pd.Series(expected_loss_rate(curve, 1.0, 1.0), index=edf.index)
