import numpy as np
import pandas as pd
import pytest

from credit_lib.papers.credit_risk_premium.evidence.samples import regimes

MONTHS = pd.period_range("1980-01", "1983-12", freq="M")
QUARTERS = pd.period_range("1980Q1", "1983Q4", freq="Q")


def growing(name, rate):
    return pd.DataFrame({name: (1 + rate) ** (np.arange(len(MONTHS)) / 12)}, MONTHS)


def survey():
    """Forecasts of 1% in the first survey, 2% in the second, and so on; CPI from the third."""
    rate = pd.Series(np.arange(1, 17) / 100, QUARTERS)
    levels = {f"{n}{k}": (1 + rate) ** (k / 4) for n in ("INDPROD", "PGDP") for k in range(1, 7)}
    consumer = {f"CPI{k}": 2 * rate.iloc[2:] for k in range(1, 7)}
    return pd.DataFrame(levels | consumer)


def test_a_composite_gives_each_indicator_equal_say():
    indicators = pd.DataFrame({"loud": [100, 200, 300, 400], "quiet": [0.9, 0, 0, 0]})
    assert list(regimes.is_high(indicators)) == [True, False, False, True]


def test_a_growth_surprise_uses_the_survey_of_a_year_before():
    files = {"INDPRO": growing("INDPRO", 0.05), "spf_level": survey()}
    files["spf_level"].loc["1980Q2", "INDPROD6"] = np.nan
    surprise = regimes.growth_indicators(files).iloc[:, 1]
    assert [surprise[m] for m in ("1981-03", "1981-04")] == pytest.approx([0.04, 0.03])


def test_the_deflator_stands_in_until_the_survey_has_consumer_prices():
    files = {"CPIAUCNS": growing("CPIAUCNS", 0.1), "spf_level": survey()}
    surprise = regimes.inflation_indicators(files).iloc[:, 1]
    assert [surprise[m] for m in ("1981-06", "1981-07")] == pytest.approx([0.08, 0.04])


def test_a_default_surprise_uses_the_spread_of_the_december_before():
    years = pd.period_range("1980", "1983", freq="Y")
    rates = pd.DataFrame({"Aaa": 0, "Aa": 0, "A": 0, "Baa": [0, 0.004, 0.012, 0]}, years)
    baa = pd.DataFrame({"BAA": np.where(MONTHS == "1981-12", 0.02, 0.01)}, MONTHS)
    files = {"moodys_defaults": rates, "BAA": baa, "AAA": pd.DataFrame({"AAA": 0.0}, MONTHS)}
    found = regimes.default_indicators(files).loc["1982"]
    np.testing.assert_allclose(found, [[0.002, 0.003 - 0.02]] * 12)


def test_moments_by_regime_use_only_its_months():
    returns = pd.Series(np.tile([0.01, -0.02], 24), MONTHS)
    found = regimes.by_regime(returns, {"up": returns > 0, "down": returns < 0})
    assert list(found.iloc[0]) == pytest.approx([12, -24])
