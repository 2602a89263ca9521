"""Seeded economies whose truth is known. Their numbers are round, and fitted to no exhibit."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from credit_lib.finance import isda_index, portfolio
from credit_lib.papers.credit_risk_premium.evidence.estimates.other_markets import LAST, Panel
from credit_lib.papers.credit_risk_premium.evidence.samples.assets import ASSETS, MARKETS, Market
from credit_lib.papers.credit_risk_premium.theory import statistics
from credit_lib.papers.credit_risk_premium.theory.hedge import PAPER, SELF_FINANCED, SIMPLE
from credit_lib.papers.credit_risk_premium.theory.statistics import DEVIATION, MEAN, SHARPE

STANDARD_ERRORS = 4  # How far an estimate may stray from the truth.
_BILL, _TERM_PREMIUM, _PREMIUM = 0.04, 0.001, 0.005
_GOVT_DURATION, _CORP_DURATION = 12.0, 6.0
# What each measure earns a year in `bond_market`.
TRUE_MEANS = pd.Series(
    {
        PAPER: _PREMIUM + (1 - _CORP_DURATION / _GOVT_DURATION) * _BILL,
        SELF_FINANCED: _PREMIUM,
        SIMPLE: _PREMIUM - (_GOVT_DURATION - _CORP_DURATION) * _TERM_PREMIUM,
    }
)
_CORRELATION = np.array([[1, -0.3, 0.6], [-0.3, 1, -0.2], [0.6, -0.2, 1]])
# Annual mean and deviation of each normal excess return.
_GOVERNMENT, _EQUITY = (0.025, 0.045), (0.06, 0.16)
_BONDS = {"investment-grade bonds": (0.01, 0.035), "high-yield bonds": (0.035, 0.1)}
# The mean five-year spread, which is also the coupon, and the annual loss from defaults.
_CDS = {"investment-grade CDS": (0.01, 0.002), "high-yield CDS": (0.05, 0.025)}
_NAMES, _RECOVERY, _RATE = 125, 0.4, 0.02
_LOG_DEVIATION, _REVERSION = 0.3, 1.0  # Of the log spread; it reverts at this rate a year.
_SLOPE = 0.3  # The spread at T years is the five-year spread times (T / 5) ** _SLOPE.


class Draw(NamedTuple):
    """Simulated returns, then the truth and the tolerance for cells of a portfolio table."""

    returns: pd.DataFrame
    truth: pd.DataFrame
    slack: pd.DataFrame
    cds_parts: pd.DataFrame | None = None


def bond_market(months: int, rng: np.random.Generator) -> pd.DataFrame:
    """Two bonds that earn the bill rate and a term premium; one also earns a credit premium."""
    dy, ds, noise = rng.normal(0, [[0.002], [0.0002], [0.0005]], (3, months))
    per_year_of_duration = _TERM_PREMIUM / 12 - dy
    columns = {
        "govt": _BILL / 12 + _GOVT_DURATION * per_year_of_duration,
        "corp": (_BILL + _PREMIUM) / 12 + _CORP_DURATION * (per_year_of_duration - ds) + noise,
        "bill": _BILL / 12,
    }
    index = pd.period_range("2000-01", periods=months, freq="M")
    return pd.DataFrame({**columns, "dy": dy, "ds": ds}, index)


def three_assets(kind: str, months: pd.PeriodIndex, rng: np.random.Generator) -> Draw:
    """Credit of this kind beside government bonds and equity. CDS returns come from quotes."""
    normal = pd.DataFrame([_BONDS.get(kind, (np.nan, np.nan)), _GOVERNMENT, _EQUITY], ASSETS)
    mean, deviation = normal[0], normal[1]
    draws = rng.standard_normal((len(months), 3)) @ np.linalg.cholesky(_CORRELATION).T
    shocks = pd.DataFrame(draws, months, ASSETS)
    returns = mean / 12 + shocks * deviation / 12**0.5
    truth, error = _normal_truth(mean, deviation, len(months) / 12)
    if kind in _BONDS:
        return Draw(returns, truth, STANDARD_ERRORS * error)
    quotes = _cds_quotes(*_CDS[kind], shocks.Credit, rng)
    prices = isda_index.index_prices(quotes, pd.Series(_RATE, quotes.index))
    parts = isda_index.index_returns(prices)
    truth.loc[MEAN, "Credit"], error.loc[MEAN, "Credit"] = _cds_truth(*_CDS[kind], len(months) / 12)
    return Draw(returns.assign(Credit=parts.sum(axis=1)), truth, STANDARD_ERRORS * error, parts)


def equity_band(months: int) -> float:
    """How far the mean stock return of `three_assets` may stray, in percent a year."""
    return float(STANDARD_ERRORS * 100 * _EQUITY[1] / np.sqrt(months / 12))


def _normal_truth(
    mean: pd.Series, deviation: pd.Series, years: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The population's moments, and the standard errors of their estimates."""
    ratio = mean / deviation
    if ratio.notna().all():
        population = portfolio.sample_with_moments(mean, deviation, _CORRELATION, 12)
        ratio["Portfolio"] = statistics.portfolio_table(population).loc[SHARPE, "Portfolio"]
    truth = {MEAN: 100 * mean, DEVIATION: 100 * deviation, SHARPE: ratio}
    error = {
        MEAN: 100 * deviation / years**0.5,
        DEVIATION: 100 * deviation / (24 * years) ** 0.5,
        SHARPE: ((1 + ratio**2 / 24) / years) ** 0.5,
    }
    return pd.DataFrame(truth).T, pd.DataFrame(error).T


def _cds_quotes(
    spread: float, loss: float, good_news: pd.Series, rng: np.random.Generator
) -> pd.DataFrame:
    """Month-end quotes, from the month before the first return."""
    from scipy.signal import lfilter

    months = good_news.index.insert(0, good_news.index[0] - 1)
    decay = np.exp(-_REVERSION / 12)
    news = np.r_[rng.standard_normal(), -good_news * np.sqrt(1 - decay**2)]
    level = spread * np.exp(
        _LOG_DEVIATION * lfilter([1], [1, -decay], news) - _LOG_DEVIATION**2 / 2
    )
    days_left = [(isda_index.series_maturity(m) - m.end_time.date()).days for m in months]
    years_left = np.array(days_left) / 365
    columns = {
        "spread": level * (years_left / 5) ** _SLOPE,
        "old_spread": level * ((years_left - 0.5) / 5) ** _SLOPE,
        "defaulted": rng.binomial(_NAMES, loss / (1 - _RECOVERY) / 12, len(months)) / _NAMES,
    }
    return pd.DataFrame(columns, months).assign(coupon=spread, recovery=_RECOVERY)


def _cds_truth(spread: float, loss: float, years: float) -> tuple[float, float]:
    """Carry plus roll less defaults, to first order, in percent; and its standard error.

    The error has three parts: the spread's level at the two ends, its mean in between, and the
    number of defaults.
    """
    decay = _RATE + spread / (1 - _RECOVERY)
    annuity = -np.expm1(-5 * decay) / decay
    earned = spread * 365.25 / 360 * (1 + _SLOPE * annuity / 5)
    wobble = np.expm1(_LOG_DEVIATION**2)
    variance = (
        2 * wobble * (annuity * spread / years) ** 2
        + 2 * wobble * earned**2 / (_REVERSION * years)
        + loss * (1 - _RECOVERY) / (_NAMES * years)
    )
    return 100 * (earned - loss), 100 * variance**0.5


def simulated(seed: int) -> dict[Market, Panel]:
    """Every market, drawn over the paper's months."""
    panels = {}
    for market, rng in zip(MARKETS, np.random.default_rng(seed).spawn(8)[1:], strict=True):
        months = pd.period_range(market.first, LAST, freq="M")
        draw = three_assets(market.kind, months, rng)
        length = f"{len(months)} months"
        panels[market] = Panel(statistics.portfolio_table(draw.returns), "simulated", length, draw)
    return panels
