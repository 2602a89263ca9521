import numpy as np
import pandas as pd
import pytest

from credit_lib import data
from credit_lib.data.cds.market import no_market
from credit_lib.errors import InputError
from credit_lib.papers.cds_premia.evidence.estimates import financials
from credit_lib.papers.cds_premia.evidence.samples import macro
from credit_lib.papers.cds_premia.evidence.samples.firm_days import build_sample
from credit_lib.papers.cds_premia.theory import lgd, losses

DAYS = pd.bdate_range("2005-01-03", periods=300)
FLAT = pd.DataFrame({"rate_1y": 0.03, "rate_5y": 0.03}, DAYS)


def flat_bp(edf, loss=0.6):
    return 40_000 * loss * (1 - (1 - edf) ** 0.25)


def market(**columns):
    months = pd.period_range("2003-01", periods=48, freq="M")
    return no_market().reindex(months).assign(**columns)


@pytest.mark.parametrize("years", [1, 5, 10])
def test_an_unrated_firm_with_flat_edfs_has_the_flat_loss(make_panel, rates, years):
    model = losses.LossModel(build_sample(make_panel(), 5).rows, FLAT, rates, years)
    assert model.benchmark().to_numpy() == pytest.approx(flat_bp(0.004))
    assert model.benchmark(np.full((300, 4 * years), 0.3)).to_numpy() == pytest.approx(
        flat_bp(0.004, 0.3)
    )
    assert list(model.alternatives()[0]) == ["EDFs"]


def test_each_measure_of_table_viii_by_hand(make_panel):
    yearly = pd.Series(0.001 * np.arange(1, 22), index=range(1, 22))
    flat_rates = pd.DataFrame({years: 1 - (1 - yearly) ** years for years in (1, 2, 5, 10)})
    rating = np.repeat([2.0, 9.0], 300)
    panel = make_panel(firms=2, rating=rating, outlook="negative", rmi_6m=1 - 0.98**0.5)
    found, _ = losses.LossModel(build_sample(panel, 5).rows, FLAT, flat_rates, 1).alternatives()
    refined = np.array([0.003, 0.010])
    expected = {
        "EDFs": [0.004, 0.004],
        "RMI PDs": [0.02, 0.02],
        "Ratings": [0.002, 0.009],
        "Refined ratings": refined,
        "Scaled refined ratings": refined * 0.004 / refined.mean(),
        "Combined": (refined + 0.004) / 2,
    }
    pd.testing.assert_frame_equal(found.loc[[0, 300]], flat_bp(pd.DataFrame(expected, [0, 300])))


def test_the_literal_annuity_by_hand():
    rate = losses.as_printed(np.array([0.1, 0.3]), 0.5, np.ones(2))
    assert rate == pytest.approx(0.5 * 0.3 / (0.25 * (0.9 + 0.8)))


def test_lgd_variants_use_only_earlier_years(make_panel):
    rows = build_sample(make_panel(rating=9.0), 5).rows
    history = market(
        defaults_ig=0,
        defaults_hy=np.repeat([3, 1, 2, 9], 12),
        recovery=np.repeat([2, 6, 9, 1], 12) / 10,
    )
    table = pd.DataFrame({1: [0.3], 2: [0.5]}, index=["Baa"])
    found = dict(lgd.lgd_variants(rows, history, table, constant=0.62, maturity_years=5))
    assert found["Constant"][0] == 0.62
    assert found["Historical"][[0, -1], 0] == pytest.approx([1 - 1.2 / 4, 1 - 3.0 / 6])
    assert found["Trailing"][[0, -1], 0] == pytest.approx([0.4, 0.1])
    assert found["By rating"][0] == pytest.approx([0.7] * 4 + [0.5] * 16)


def test_frailty_goes_half_way_and_by_grade(make_panel):
    rows = build_sample(make_panel(firms=3, rating=np.repeat([10, 11, np.nan], 300)), 5).rows
    predicted_hy = np.repeat([24, 999, 999, 999], 12)
    counts = market(defaults_ig=1, predicted_ig=4, defaults_hy=1, predicted_hy=predicted_hy)
    adjusted = losses.frailty_adjusted(
        pd.Series(10.0, rows.index), rows, macro.daily_macro({}, counts, DAYS)
    )
    np.testing.assert_allclose(adjusted[[0, 300, 600]], [10 * (1 + 3) / 2, 10 * 1.5 / 2, np.nan])


def test_a_month_is_known_from_the_next_and_later_data_change_nothing():
    months = pd.period_range("2004-01", "2006-12", freq="M")
    sentiment = pd.Series(100.0 * months.year + months.month, months)
    daily = macro.daily_macro({"sentiment": sentiment}, no_market(), DAYS)["sentiment"]
    assert daily[["2005-05-31", "2005-06-01"]].tolist() == [200504, 200505]
    changed = macro.daily_macro(
        {"sentiment": sentiment.mask(months >= "2005-06", 1)}, no_market(), DAYS
    )
    assert changed["sentiment"][:"2005-06-30"].equals(daily[:"2005-06-30"])


def test_a_series_that_stops_early_is_an_error_not_a_shorter_sample():
    short = pd.Series(0.03, DAYS[:100], name="DGS5.csv")
    with pytest.raises(InputError, match="DGS5.csv covers 2005-01-03 to 2005-05-20.*2006-02-24"):
        macro.daily_macro({"rate_5y": short}, no_market(), DAYS)


def test_table_iv_has_a_row_only_for_what_was_supplied():
    wave = pd.Series(np.sin(np.arange(300.0)), DAYS)
    daily = macro.daily_macro({"vix": -wave, "rate_5y": wave}, no_market(), DAYS)
    table = macro.comovement((2 * wave).to_frame("Prem"), daily)["Prem"]
    assert table.to_dict() == pytest.approx(
        {"Standard deviation": 2 * wave.std(), "VIX": -1, "Trsy rate": 1}
    )


def test_financials_lose_stale_quotes_and_the_agencies_after_conservatorship():
    dates = pd.bdate_range("2008-01-01", "2008-12-31")
    step = np.arange(len(dates))
    firm = pd.DataFrame({"date": dates, "cds_bp": 50.0 + step, "price": 10 * 1.02 ** (step % 2)})
    firm = firm.assign(market_cap=10.0, book_assets=100.0, book_equity=10.0, rf=0.02)
    firm.loc[200, "cds_bp"] = firm.loc[199, "cds_bp"]
    rows = financials.clean(pd.concat([firm.assign(firm=name) for name in ("C", "FNMA")]))
    assert rows.groupby("firm")["date"].max().astype(str).tolist() == ["2008-12-31", "2008-09-05"]
    assert dates[200] not in set(rows["date"])
    assert rows["volatility"].to_numpy() == pytest.approx(np.log(1.02) * 252**0.5, rel=0.01)


def test_the_merton_shortcut_by_hand():
    rows = pd.DataFrame({"market_cap": [20.0], "debt": 80.0, "volatility": 0.4, "rf": 0.0})
    assets = financials.naive_assets(rows)
    assert (assets.value[0], assets.volatility[0]) == pytest.approx((100, 0.2 * 0.4 + 0.8 * 0.15))
    assert financials.merton_edf(rows, assets, 1)[0] == pytest.approx(0.1549, abs=1e-4)


def test_the_real_financial_firms_follow_the_papers_yearly_medians(
    public_data, printed, monkeypatch
):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(public_data))
    rows = financials.clean(data.load("us_financials").frame)
    yearly = rows.groupby(rows["date"].dt.year)["cds_bp"].median().rename(str)
    assert len(yearly) == 14 and yearly.corr(printed("Table II", "By year").loc["CDS"]) > 0.95
    assert rows.loc[rows["firm"] == "LEH", "date"].max() <= pd.Timestamp("2008-09-15")
