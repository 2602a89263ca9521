"""Quotes with ratings alone, daily, weekly or monthly."""

import numpy as np
import pandas as pd
import pytest

from credit_lib.data.cds.market import no_market
from credit_lib.errors import InputError
from credit_lib.papers.cds_premia.evidence.estimates import method, regressions
from credit_lib.papers.cds_premia.evidence.samples import macro
from credit_lib.papers.cds_premia.evidence.samples.firm_days import build_sample
from credit_lib.papers.cds_premia.theory import losses

NO_EDFS = {"edf_1y": np.nan, "edf_5y": np.nan, "recovery": np.nan}


def flat_rates(rows):
    days = pd.DatetimeIndex(rows["date"].unique()).sort_values()
    months = pd.period_range("2000-01", "2015-12", freq="M")
    series = dict.fromkeys(["rate_1y", "rate_5y"], pd.Series(0.03, months))
    return macro.daily_macro(series, no_market(), days)


@pytest.fixture
def every(make_panel):
    def make(step, count, firms=1, **columns):
        dates = np.tile(pd.date_range("2005-01-07", periods=count, freq=step), firms)
        return make_panel(firms, count, date=dates, **{"rating": 9.0} | NO_EDFS | columns)

    return make


@pytest.mark.parametrize(("step", "year"), [("B", 250), ("7D", 52), ("30D", 12), ("ME", 12)])
def test_a_year_of_data_is_a_calendar_year(every, step, year):
    panel = every(step, year, firms=2).iloc[:-1]
    assert build_sample(panel, 5).counts.loc["A year of data"].tolist() == [year - 1, year, 1]


@pytest.mark.parametrize(("step", "dropped"), [("B", 1), ("7D", 1), ("ME", 0)])
def test_a_spike_is_a_needle_only_if_it_is_brief(every, step, dropped):
    panel = every(step, 260 if step != "ME" else 60)
    panel.loc[20, "cds_5y"] *= 10
    assert build_sample(panel, 5).counts.loc["No needle", "Dropped"] == dropped


@pytest.mark.parametrize(("step", "lags"), [("B", 63), ("7D", 13), ("ME", 3)])
def test_a_quarter_of_lags_is_a_quarter_at_any_frequency(every, rates, step, lags):
    count = 260 if step != "ME" else 60
    panel = every(step, count, firms=2, rating=np.repeat([6.0, 12.0], count))
    if step != "B":
        panel["date"] -= pd.to_timedelta(panel["firm"], "D")  # Quoted on different days.
    rows = build_sample(panel, 5).rows
    daily = flat_rates(rows)
    model = regressions.Regressions(
        rows, losses.LossModel(rows, daily, rates, 5).benchmark(), daily, 63
    )
    fits = model.fit("I", "II")
    assert (fits["I"].lags, fits["I"].periods) == (lags, count)
    assert "it needs EDFs" in model.skipped["II"]


def test_loss_comes_from_the_rating_at_the_stated_recovery(every):
    panel = every("ME", 24, firms=2, rating=np.repeat([9.0, np.nan], 24))
    kept = build_sample(panel, 5, recovery=0.25)
    assert kept.counts.loc["CDS matched with a rating"].tolist() == [24, 24, 1]
    yearly = pd.Series(0.001 * np.arange(1, 22), index=range(1, 22))
    table = pd.DataFrame({years: 1 - (1 - yearly) ** years for years in (1, 2, 5, 10)})
    loss = losses.LossModel(kept.rows, flat_rates(kept.rows), table, 5).benchmark()
    assert loss.to_numpy() == pytest.approx(40_000 * 0.75 * (1 - 0.991**0.25))


def test_a_series_that_ended_cuts_short_only_its_own_row_of_table_iv():
    days = pd.bdate_range("2019-01-01", "2024-12-31")
    wave = pd.Series(np.sin(np.arange(len(days)) / 90), days)
    series = {"rate_5y": wave, "leading_index": -wave[:"2020-02-29"]}
    daily = macro.daily_macro(series, no_market(), days)
    table = macro.comovement(wave.to_frame("Prem"), daily)["Prem"]
    assert table["Trsy rate"] == pytest.approx(1) and table["Leading index"] < -0.9
    assert macro.cut_short(daily).startswith("The row Leading index covers only 2019-01 to 2020-06")


def test_monthly_averages_continue_a_daily_rate_once_they_are_known():
    daily = pd.Series(0.01, pd.bdate_range("2019-01-01", "2019-04-26"))
    monthly = pd.Series([0.03, 0.04, 0.05], pd.period_range("2019-03", periods=3, freq="M"))
    days = pd.to_datetime(["2019-04-30", "2019-05-31", "2019-06-03"])
    known = macro.known_on({"rate_5y": macro.continued(daily, monthly)}, days)
    assert known["rate_5y"].tolist() == [0.01, 0.04, 0.05]


def test_one_rating_for_all_is_refused_since_it_gives_no_slope(every, rates):
    settings = method.Settings(rates, 5, 63, 2015, 0.4, 0.62, 0)
    with pytest.raises(InputError, match="at least two ratings"):
        method.Study(every("ME", 24, firms=6), no_market(), pd.DataFrame(), {}, settings)
