"""Cases small enough to solve on paper, run through the code that serves the panel.

Each case gives the library's answer and then the planted one, which calls nothing in the library.
"""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from credit_lib.papers.cds_premia.evidence.estimates import regressions, summaries
from credit_lib.papers.cds_premia.evidence.samples import firm_days, macro
from credit_lib.papers.cds_premia.theory import losses

_DAYS = pd.bdate_range("2005-01-03", periods=252)
_Cases = Iterator[tuple[str, float, float]]
_YEARLY = pd.Series(0.001 * np.arange(1, 22), index=range(1, 22))  # 0.1% a year for each notch.
_RATES = pd.DataFrame({years: 1 - (1 - _YEARLY) ** years for years in (1, 2, 3, 5, 10)})


def cases() -> pd.DataFrame:
    """One row a case, with the columns "computed" and "planted"."""
    found = [*_ratings(), *_losses(), *_errors()]
    return pd.DataFrame(
        [row[1:] for row in found], [row[0] for row in found], ["computed", "planted"]
    )


def _two_firms(**columns: object) -> pd.DataFrame:
    """A Baa3 and a Ba1 firm for a year. A pair gives each firm's own value of a column."""
    steady = {
        "firm": (0, 1),
        "date": _DAYS.append(_DAYS),
        "cds_5y": 0.01,
        "edf_1y": 0.004,
        "edf_5y": 0.004,
        "recovery": 0.4,
        "rating": (10.0, 11.0),
        "outlook": "stable",
        "sector": pd.Categorical(["Energy"] * 2 * len(_DAYS)),
        "iv_atm": 0.25,
        "iv_otm": 0.30,
        **dict.fromkeys(["quote_quality", "composite_level", *losses.RMI_YEARS], np.nan),
    }
    panel = {
        name: np.repeat(value, len(_DAYS)) if isinstance(value, tuple) else value
        for name, value in (steady | columns).items()
    }
    return firm_days.build_sample(pd.DataFrame(panel), 5).rows


def _market(rate: float) -> pd.DataFrame:
    """A year's defaults are 12 against 4 predicted in investment grade, and against 24 below."""
    months = pd.period_range("2003-01", "2006-12", freq="M")
    counts = {"defaults_ig": 1, "predicted_ig": 4, "defaults_hy": 1, "predicted_hy": 24}
    market = pd.DataFrame(counts | dict.fromkeys(macro.MARKET_LEVELS, 1.0), months)
    series = {name: pd.Series(rate, months) for name in ("rate_1y", "rate_5y")}
    return macro.daily_macro(series, market, _DAYS)


def _flat_bp(yearly: float) -> float:
    return 10_000 * 0.6 * 4 * (1 - (1 - yearly) ** 0.25)


def _ratings() -> _Cases:
    watched = _two_firms(outlook=("downgrade watch", "upgrade watch"))["refined"]
    yield "Notch of Baa3 (10) on downgrade watch", watched.iloc[0], 12
    yield "Notch of Ba1 (11) on upgrade watch", watched.iloc[-1], 9
    leaning = _two_firms(outlook=("negative", "positive"))["refined"]
    yield "Notch of Baa3 with a negative outlook", leaning.iloc[0], 11
    rows = _two_firms(cds_5y=(0.01, 0.03))
    loss = pd.Series(20.0, rows.index)
    design = regressions.Regressions(rows, loss, _market(0.04), 0).design
    yield "Log smirk of volatilities 25% and 30%", design["log(smirk)"].iloc[0], math.log(1.2)
    junk = design["Trsy rate × HY"].mean() / 4 if "Trsy rate × HY" in design else 0
    yield "Share of high yield among a Baa3 and a Ba1 firm", junk, 0.5
    premia = summaries.medians_by_grade(summaries.decompose(1e4 * rows["cds"], loss), rows, 1)
    yield "Investment grade's Prem/ExpL: 100 bp over 20", premia["Prem/ExpL", "IG"].mean(), 4


def _losses() -> _Cases:
    rows, market = _two_firms(), _market(0.04)
    model = losses.LossModel(rows, market, _RATES, 1)
    other = model.alternatives()[0].iloc[0]
    yield "Loss at a flat EDF of 0.4%, bp", other["EDFs"], _flat_bp(0.004)
    yield "Loss at a rating's flat 1.0%, bp", other["Ratings"], _flat_bp(0.01)
    scaled = _flat_bp(0.004 * 1.0 / 1.05)
    yield "The same, scaled from a mean of 1.05% to 0.4%", other["Scaled refined ratings"], scaled
    frail = losses.frailty_adjusted(pd.Series(10.0, rows.index), rows, market)
    yield "A loss of 10 bp, if defaults are 3 times those predicted", frail.iloc[0], 20
    yield "The same, if they are half", frail.iloc[-1], 7.5
    # All is lost on a default in the first quarter and nothing later, so only the annuity is long.
    first_quarter = np.tile(np.eye(20)[0], (len(rows), 1))
    flat = losses.LossModel(_two_firms(rating=4.0), market, _RATES, 5).benchmark(first_quarter)
    alive = (1 - 0.004) ** 0.25
    decay = alive * math.exp(-0.04 / 4)
    by_series = 10_000 * 4 * (1 - alive) * (1 - decay) / (1 - decay**20)
    yield "One quarter's cover, paid for over 5 years at 4%, bp", flat.iloc[0], by_series


def _errors() -> _Cases:
    """Two firms with log losses 1 above and below their mean, and errors that flip in mid-year.

    The daily score is 0.2, then -0.2. Of the 252 - j pairs of days j apart, j straddle the flip.
    """
    flip = np.repeat([0.1, -0.1, -0.1, 0.1], len(_DAYS) // 2)
    rows = _two_firms(cds_5y=0.01 * np.exp(flip))
    loss = 20 * np.exp(2 * rows["firm"] - 1.0)
    fit = regressions.Regressions(rows, loss, _market(0.04), 3).fit("I")["I"]
    pairs = 252 + 2 * (0.75 * (252 - 3) + 0.5 * (252 - 6) + 0.25 * (252 - 9))
    planted = math.sqrt(504 / 502 * 0.2**2 * pairs) / 504
    yield (
        "A slope's Driscoll-Kraay error with 3 lags, times 100",
        100 * fit.bse.iloc[1],
        100 * planted,
    )
