"""The default probability from share prices, and what may be published from its study."""

import numpy as np
import pandas as pd
import pytest
from test_records import faults

from credit_lib import data
from credit_lib.data.cds.layout import check_panel
from credit_lib.data.cds.market import no_market
from credit_lib.finance import merton
from credit_lib.papers.cds_premia.evidence import records
from credit_lib.papers.cds_premia.evidence.estimates import method
from credit_lib.papers.cds_premia.evidence.samples import firm_days
from credit_lib.papers.cds_premia.theory import market

SERIES = {"rate_1y": data.embedded("GS1").series, "rate_5y": data.embedded("GS5").series}


@pytest.fixture(scope="module")
def panel():
    """Three Aaa firms, and 57 from A2 to B2, whose leverage and rates rise with the notch."""
    rng, months = np.random.default_rng(0), pd.date_range("2010-01-31", periods=26, freq="ME")
    rows = pd.MultiIndex.from_product([range(60), months], names=["firm", "date"]).to_frame(False)
    notch = np.where(rows["firm"] < 3, 1, 6 + 3 * (rows["firm"] % 4))

    def noise():
        return rng.lognormal(0, 0.3, len(rows))

    rows = rows.assign(
        rating=notch.astype(float),
        cds_5y=0.001 * np.exp(notch / 4) * noise(),
        market_equity=1000 * noise(),
        debt=100.0 * notch,
        equity_volatility=0.3 * noise(),
    )
    return check_panel(rows, "test")


def study(panel, rates, recovery=0.4):
    settings = method.Settings(rates, 5, 63, 2015, recovery, 0.62, 0)
    return records.on_market(panel, no_market(), pd.DataFrame(), SERIES, settings)


@pytest.fixture(scope="module")
def tables(panel, rates):
    return study(panel, rates)


def test_the_distance_by_hand_and_by_mertons_formula():
    # Equal equity and debt at 40%: debt's volatility is 15%, so the assets' is 27.5%.
    assert market.distance_to_default(50, 50, 0.4) == pytest.approx(np.log(2) / 0.275 - 0.1375)
    later = merton.distance_to_default(merton.Assets(100, 0.275), 50, 0, 5)
    assert market.distance_to_default(50, 50, 0.4, years=5) == pytest.approx(later)


def test_the_quantile_map_gives_each_rate_to_the_middle_of_its_share():
    distance = pd.Series(np.arange(1001.0))
    rated = pd.Series(np.random.default_rng(0).permutation([0.1] * 200 + [0.001] * 801))
    mapped = market.by_quantile(distance, rated)
    assert list(mapped[[0, 100, 350, 600, 1000]]) == pytest.approx(
        [0.1, 0.1, 0.01, 0.001, 0.001], rel=0.02
    )


def test_the_regression_map_finds_a_power_law_and_carries_it_to_unrated_rows():
    distance = pd.Series([1.0, 2, 4, 8, np.nan])
    mapped = market.by_regression(distance, 0.1 / distance[:3] ** 2)
    assert mapped[3] == pytest.approx(0.1 / 64) and np.isnan(mapped[4])


def test_no_map_reads_a_cds_rate_or_a_later_year(panel, rates):
    later = panel["date"].dt.year > 2010
    spoilt = panel.assign(cds_5y=0.5, debt=panel["debt"].mask(later, 1e6))
    for name, rows in firm_days.with_market(panel, rates, 2010).items():
        again = firm_days.with_market(spoilt, rates, 2010)[name]
        assert rows["edf_5y"][~later].equals(again["edf_5y"][~later])
        assert (rows["edf_5y"][later] <= again["edf_5y"][later]).all()


def test_zeros_give_no_probability_and_no_ratings_no_map(panel, rates):
    zeros = panel.assign(debt=panel["debt"].mask(panel["firm"] == 5, 0))
    for rows in firm_days.with_market(zeros, rates, 2015).values():
        assert rows["edf_5y"].isna().equals(panel["firm"] == 5)
    assert study(panel.assign(rating=np.nan), rates) is None
    assert study(panel.assign(debt=np.nan), rates) is None


def test_the_study_may_be_published_and_never_says_edf(tables):
    assert list(faults(tables)) == []
    by_rating = tables["Table III, By rating"]
    assert by_rating["Aaa"].isna().all() and by_rating["Baa"].notna().all()
    assert tables["Table III, By rating firms"].loc["CDS", "Baa"] == 14
    assert np.isnan(tables["Figure 8, firms"].loc["Aaa", "Multiplier"])
    assert "EDF" not in str([list(axis) for table in tables.values() for axis in table.axes])


def test_a_record_at_another_recovery_is_the_study_run_again(panel, rates, tables):
    moved, again = records.at_recovery(tables, 0.4, 0.55), study(panel, rates, 0.55)
    for name in ("Table III, By year", "Table III, By rating", "Figure 1", "Figure 5", "Figure 7"):
        pd.testing.assert_frame_equal(moved[name], again[name], rtol=0.01, atol=0.01)
        assert not moved[name].equals(tables[name])
