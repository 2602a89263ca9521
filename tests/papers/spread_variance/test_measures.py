import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from credit_lib.data.bonds import layout as bond_layout
from credit_lib.data.bonds import merge as bond_merge
from credit_lib.errors import InputError
from credit_lib.finance import merton, treasury
from credit_lib.papers.spread_variance.checks import simulation
from credit_lib.papers.spread_variance.evidence.estimates import summaries
from credit_lib.papers.spread_variance.theory import measures, var
from credit_lib.papers.spread_variance.theory.measures import LOSS, RETURN, RISK, SPREAD

FLAT = treasury.zero_curves(
    pd.DataFrame(0.06, pd.period_range("1999-12", "2001-12", freq="M"), [1.0, 30.0])
)


def build(prices, start="2000-05-31", spare=True, **columns):
    """A 6% bond on a flat 6% curve: the matching Treasury is at par each June and December."""
    dates = pd.date_range(start, periods=len(prices), freq="ME")
    terms = {"coupon": 0.06, "maturity": pd.Timestamp("2010-06-30")}
    frame = pd.DataFrame({"bond": "A", "date": dates, "price": prices, **terms, **columns})
    panel = bond_merge.merge([bond_layout.checked("bond_panel", frame)])
    return measures.build_sample(panel.frame, FLAT, spare=spare)


def test_spread_and_return_across_a_coupon_by_hand():
    frame = build([90.0, 91.0]).frame
    treasury_in_may = 103 / 1.03 ** (1 / 6)
    assert frame[SPREAD].tolist() == pytest.approx(np.log([treasury_in_may / 92.5, 100 / 91]))
    assert frame[RETURN][1] == pytest.approx(np.log(94 / 92.5) - np.log(1.03) / 6)
    assert frame["months_left"].tolist() == [121, 120]


@pytest.mark.parametrize("face", [100, 1000])
def test_the_identity_is_exact_in_the_month_of_default(face):
    frame = build(face * np.array([0.9, 0.4, 0.41]), default=[0, 1, 0]).frame
    assert frame[LOSS].tolist() == pytest.approx([0, np.log(100 / 40)])
    assert frame[SPREAD][1] == 0
    assert frame[RETURN][1] == pytest.approx(frame[SPREAD][0] - frame[LOSS][1])


@pytest.mark.parametrize(
    ("bad", "counts"), [(6500, [1, 0, 0]), (101, [1, 0, 0]), (0.3, [0, 1, 0]), (None, [0, 0, 0])]
)
def test_no_return_spans_a_removed_or_missing_month(bad, counts):
    sample = build([90, 91, bad, 92, 93])
    assert list(sample.removed.values()) == counts
    assert sample.frame[RETURN].notna().tolist() == [False, True, False, True]


def test_accrued_interest_does_not_let_a_price_of_zero_pass():
    sample = build([90, 91, 0, 92, 93], "2000-08-31")
    assert list(sample.removed.values()) == [0, 1, 0]


def test_a_panel_that_the_filters_empty_is_refused():
    with pytest.raises(InputError, match="no price between one cent and its matching"):
        build([130, 131, 132], rating="A", stock_return=0.01)


@pytest.mark.parametrize(
    ("prices", "counts"),
    [([90, 90, 90, 110], [1, 0, 0]), ([60, 60, 60, 0.2], [0, 1, 0]), ([60, 60, 80, 30], [0, 0, 2])],
)
def test_the_filters_as_worded_do_not_spare_a_default(prices, counts):
    assert list(build(prices, default=[0, 0, 0, 1], spare=False).removed.values()) == counts
    assert not any(build(prices, default=[0, 0, 0, 1]).removed.values())


@pytest.mark.slow
def test_the_size_of_the_blocks_changes_nothing(curves, sample_of, monkeypatch):
    files = simulation.raw_files(simulation.draw_history(curves, 8000, 1), "priced risk", 0.992)
    whole = sample_of(files)
    state = var.long_state(whole.frame)
    monkeypatch.setattr(measures, "_BLOCK", 2500)
    monkeypatch.setattr(var, "_BLOCK", 999)
    pieces = sample_of(files)
    assert pieces.removed == whole.removed
    pd.testing.assert_frame_equal(pieces.frame, whole.frame, rtol=1e-9)
    pd.testing.assert_frame_equal(var.long_state(whole.frame), state, check_exact=True)


def test_a_bounce_removes_both_returns():
    sample = build([90, 90, 60, 90, 90])
    assert list(sample.removed.values()) == [0, 0, 2]
    assert sample.frame[RETURN].notna().tolist() == [False, True, False, False, True]


@pytest.mark.parametrize("prices", [[60, 60, 80, 30], [80, 50, 80, 75], [60, 60, 60, 0.2]])
def test_no_filter_removes_a_default_or_the_month_before_it(prices):
    sample = build(prices, default=[0, 0, 0, 1])
    assert sum(sample.removed.values()) == 0
    assert sample.frame[RETURN][2:].notna().all()
    assert sample.frame[LOSS][3] > 0.25


def test_issuer_variables_and_their_survival_at_default():
    issuer = {"market_equity": 30.0, "debt": 100.0, "equity_volatility": 0.8, "book_equity": 60.0}
    issuer |= {"stock_return": 0.1, "share_price": 40.0}
    columns = {name: [value, None] for name, value in issuer.items()}
    frame = build([90, 40], "2000-06-30", default=[0, 1], **columns).frame
    rate = 2 * np.log(1.03)
    value, sigma = merton.implied_assets(30, 100, 0.8, rate)
    probability = norm.cdf(-(np.log(value / 100) + rate - sigma**2 / 2) / sigma)
    duration = 1.03 * (1 - 1.03**-20) / 0.06
    assert frame[RISK].tolist() == pytest.approx([duration * probability, 0])
    assert frame[measures.BOOK_TO_MARKET].tolist() == pytest.approx([np.log(2)] * 2)
    assert frame[measures.SHARE_PRICE].tolist() == pytest.approx([np.log(15)] * 2)
    assert frame[measures.STOCK_RETURN].tolist() == pytest.approx([np.log(1.1) - rate / 12, 0])


def test_months_beyond_the_curve_are_an_error_unless_the_panel_brings_its_treasuries():
    with pytest.raises(InputError, match="no Treasury curve for months from 2002-01 to 2002-01"):
        build([90, 91], "2001-12-31")
    frame = build([90, 91], "2002-05-31", treasury_price=99.0, excess_return=0.02).frame
    assert (frame[SPREAD][1], frame[RETURN][1]) == pytest.approx((np.log(99 / 91), 0.02))


def test_best_rho_is_the_minimum_of_the_error_written_out(frame):
    rhos = np.linspace(0.985, 1, 31)
    error, best = summaries.approximation_error(frame, rhos)
    before = frame[SPREAD].shift()
    direct = [(frame[RETURN] + rho * frame[SPREAD] - before + frame[LOSS]).std() for rho in rhos]
    assert error.tolist() == pytest.approx(direct)
    assert best == pytest.approx(rhos[np.argmin(direct)], abs=0.00025)


def test_table_v_counts_a_default_against_the_rating_before_it():
    frame = build([90, 90, 45], "2000-06-30", rating=["A", "A", "D"], default=[0, 0, 1]).frame
    table = summaries.return_table(frame)
    assert table.index.tolist() == [("From 1998-04", "A")]
    assert table["Mean"].item() == pytest.approx(50 * (90.5 / 90 + 45 / 90.5 - 2))


def test_the_bent_line_passes_through_the_origin():
    x, y = summaries.kinked_line(np.array([-4.0, -1, 2, 5]), np.array([1.0, 2, 3]))
    assert dict(zip(x, y, strict=True)) == {-4: -5, -1: -2, 0: 0, 2: 4, 5: 13}


def test_rows_share_a_default_probability_only_if_all_their_inputs_agree():
    equity, debt = np.array([30, 30, np.nan, 30, 20, 30]), np.array([100, 50, 100, 100, 100, 100])
    columns = {"market_equity": equity, "debt": debt, "equity_volatility": 0.8, "duration": 1.0}
    rate = 2 * np.log(1.03)
    each = merton.default_probability(merton.implied_assets(equity, debt, 0.8, rate), debt, rate)
    assert build([90.0] * 6, **columns).frame[RISK].tolist() == pytest.approx(each, nan_ok=True)
