"""The macroeconomic and default environments of Exhibits 10 and 11.

Each indicator is named for what it is, so that the page can list the substitutions made.
"""

import pandas as pd

from credit_lib.papers.credit_risk_premium.evidence.samples.market import Files, average_spread
from credit_lib.papers.credit_risk_premium.theory.statistics import moments

_INVESTMENT_GRADE = ["Aaa", "Aa", "A", "Baa"]


def is_high(indicators: pd.DataFrame) -> pd.Series:
    """Is the mean z-score above its median?"""
    x = indicators.dropna()
    composite = ((x - x.mean()) / x.std()).mean(axis=1)
    return composite > composite.median()


def by_regime(returns: pd.Series, regimes: dict[str, pd.Series]) -> pd.DataFrame:
    """The moments of `returns` in the months in which each regime holds."""
    kept = {name: returns[holds.index[holds]] for name, holds in regimes.items()}
    return moments(pd.DataFrame(kept))


def environments(growth: pd.Series, inflation: pd.Series) -> dict[str, pd.Series]:
    """Exhibit 10's eight sets of months, from whether each composite is high."""
    g, i = growth.align(inflation, join="inner")
    first, second = {"Growth up": g, "Growth down": ~g}, {"Inflation up": i, "Inflation down": ~i}
    corners = {f"{a}, {b.lower()}": x & y for a, x in first.items() for b, y in second.items()}
    return first | second | corners


def growth_indicators(files: Files) -> pd.DataFrame:
    """The level of activity, and the surprise in the growth of industrial production."""
    growth = _over_a_year(files["INDPRO"].INDPRO)
    if "CFNAI" in files:
        columns = {"the Chicago Fed National Activity Index": files["CFNAI"].CFNAI}
    else:
        columns = {"a year's growth in industrial production (in place of that index)": growth}
    if "spf_level" in files:
        name = "industrial production growth less the Survey of Professional Forecasters' median"
        expected = _monthly(_forecast_growth(files["spf_level"], "INDPROD"))
    else:
        name = "that growth less the year before's (in place of a forecast)"
        expected = growth
    return pd.DataFrame({**columns, name: growth - expected.shift(12, freq="M")})


def inflation_indicators(files: Files) -> pd.DataFrame:
    """Inflation over a year, and its surprise."""
    key = "CPIAUCNS" if "CPIAUCNS" in files else "CPIAUCSL"
    inflation = _over_a_year(files[key][key])
    if "spf_level" in files:
        name = "inflation less the survey's median (for the GDP deflator until CPI enters in 1981)"
        survey = files["spf_level"]
        consumer = survey[["CPI3", "CPI4", "CPI5", "CPI6"]].mean(axis=1, skipna=False)
        expected = _monthly(consumer.fillna(_forecast_growth(survey, "PGDP")))
    else:
        name = "that inflation less the year before's (in place of a forecast)"
        expected = inflation
    surprise = inflation - expected.shift(12, freq="M")
    return pd.DataFrame({"a year's inflation in consumer prices": inflation, name: surprise})


def default_indicators(files: Files) -> pd.DataFrame:
    """Each calendar year's change and surprise in the default rate, in each of its months."""
    if "moodys_defaults" not in files:
        rate = files["UNRATE"].UNRATE
        name = "a year's change in the unemployment rate, for want of any default rate"
        return (rate - rate.shift(12, freq="M")).to_frame(name)
    rate = _monthly(files["moodys_defaults"][_INVESTMENT_GRADE].mean(axis=1, skipna=False))
    spread = opening_spread(files, rate.index)
    change = (
        "the yearly change in the plain mean of Moody's Aaa, Aa, A and Baa default rates "
        "(in place of its investment-grade rate)"
    )
    surprise = "that mean less the Baa-Aaa spread of the December before"
    return pd.DataFrame({change: rate - rate.shift(12, freq="M"), surprise: rate - spread})


def opening_spread(files: Files, months: pd.PeriodIndex) -> pd.Series:
    """For each month, the Baa-Aaa spread of the December before."""
    return average_spread(files).reindex(months - months.month.to_numpy()).set_axis(months)


def _over_a_year(level: pd.Series) -> pd.Series:
    return level / level.shift(12, freq="M") - 1


def _forecast_growth(survey: pd.DataFrame, name: str) -> pd.Series:
    """Growth over the four quarters after the survey's, or from a quarter sooner if not asked."""
    ahead, sooner = (survey[f"{name}{last}"] / survey[f"{name}{last - 4}"] for last in (6, 5))
    return ahead.fillna(sooner) - 1


def _monthly(slower: pd.Series) -> pd.Series:
    """A quarterly or annual value in each month of its period."""
    months = pd.period_range(slower.index[0].start_time, slower.index[-1].end_time, freq="M")
    return slower.reindex(months.asfreq(slower.index.freq)).set_axis(months)
