import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from credit_lib.finance.portfolio import FTest
from credit_lib.papers.credit_risk_premium.display import sentences
from credit_lib.papers.credit_risk_premium.evidence import claims, placebos, records
from credit_lib.papers.credit_risk_premium.evidence.samples import indices, market, regimes
from credit_lib.papers.credit_risk_premium.theory.hedge import PAPER, SELF_FINANCED

SETTINGS = claims.Settings(120, "1936-01", "2014-12", 12, 0)
MONTHS = pd.period_range("1926-01", "2014-12", freq="M")


@pytest.mark.parametrize("lags", [None, 0, 12])
def test_an_interval_is_that_of_statsmodels(lags):
    rng = np.random.default_rng(0)
    x, y = sm.add_constant(rng.normal(size=(200, 2)))[:, ::-1], rng.normal(size=200).cumsum()
    hac = {} if lags is None else {"cov_type": "HAC", "cov_kwds": {"maxlags": lags}}
    fit = sm.OLS(y, x).fit(**hac)
    expected = fit.params[0] + 1.96 * fit.bse[0] * np.array([0, -1, 1])
    assert list(placebos.coefficient(y, x, lags)[0]) == pytest.approx(expected)


def test_a_placebo_loses_the_effect_and_keeps_the_rest():
    rng = np.random.default_rng(0)
    x = sm.add_constant(rng.normal(size=600))
    y = 5 + 2 * x[:, 1] + rng.normal(size=600)
    false = placebos.without_effect(y, x, 12, rng)
    assert (placebos.coefficient(false, x, 12)[:, 1] > 0).mean() < 0.1
    assert placebos.coefficient(false, x[:, ::-1], 12)[:, 1].min() > 1.4


def test_a_slopes_placebo_keeps_wild_months_beside_the_large_moves():
    rng = np.random.default_rng(0)
    scale = np.repeat([1.0, 10.0], [540, 60])
    x = np.column_stack([scale * rng.normal(size=600), np.ones(600)])
    y = scale * rng.normal(size=600)
    slopes = placebos.coefficient(placebos.without_effect(y, x, 1, rng), x, 0)[:, 0]
    robust, ordinary = (sm.OLS(y, x).fit(cov_type=kind).bse[0] for kind in ("HC0", "nonrobust"))
    assert abs(slopes.mean()) < robust / 5
    assert slopes.std() == pytest.approx(robust, rel=0.15) and robust > 2 * ordinary


def two_bonds(duration, premium):
    """Bills at 4%, a government bond of duration 12, and a corporate bond."""
    dy, ds, noise = np.random.default_rng(0).normal(0, [[2e-3], [2e-4], [1e-3]], (3, len(MONTHS)))
    noise -= noise.mean()
    corp = (0.04 + premium) / 12 - duration * dy + noise
    columns = {"corp": corp, "govt": 0.04 / 12 - 12 * dy, "bill": 0.04 / 12, "dy": dy, "ds": ds}
    return pd.DataFrame(columns, MONTHS)


@pytest.mark.parametrize(("premium", "share"), [(0.0, 0), (0.01, 1)])
def test_interest_on_bills_is_no_premium_net_of_cash(premium, share):
    variants = claims.premia_net_of_cash(two_bonds(6, premium), SETTINGS)
    found = claims.tested("net", variants, SETTINGS)["net"]
    assert len(found) == 16
    assert (found.low > 0).mean() == share
    assert list(found.estimate) == pytest.approx([100 * premium] * 16, abs=0.1)


@pytest.mark.parametrize("duration", [6, 12, 15])
def test_the_duration_gap_is_the_planted_one(embedded_files, duration):
    variants = claims.duration_gaps(embedded_files, two_bonds(duration, 0), SETTINGS)
    found = claims.tested("gap", variants, SETTINGS)["gap"]
    found = found[~found.index.str.contains("ten-year yield")]
    assert list(found.estimate) == pytest.approx([12 - duration] * 12, abs=0.25)


def test_interest_on_bills_adds_nothing_to_other_premia(embedded_files):
    inputs = embedded_files, indices.Indices(), two_bonds(6, 0), SETTINGS
    gross, net = (list(claims.intercepts(*inputs, way)) for way in (PAPER, SELF_FINANCED))
    assert (claims.tested("gross", gross, SETTINGS)["gross"].low > 1.5).all()
    assert (claims.tested("net", net, SETTINGS)["net"].low < 0).all()
    assert claims.interest_alone(gross[0], net[0], SETTINGS).estimate.mean() == pytest.approx(
        2, abs=0.05
    )


def test_a_wide_spread_is_not_taken_for_low_defaults(public_files):
    bonds = two_bonds(6, 0)
    bonds["corp"] += regimes.opening_spread(public_files, MONTHS) / 12
    variants = claims.good_times(public_files, indices.Indices(), bonds, SETTINGS)
    found = claims.tested("good", variants, SETTINGS)["good"]
    held = found.loc[f"{claims.SPREAD_FIXED}, self-financed"]
    assert held.low < 0 < held.high < found.low["Defaults, self-financed"]


@pytest.mark.parametrize(("papers", "said"), [(0.5, "2 of 2"), (1.5, "1 of 2"), (9, "0 of 2")])
def test_a_note_counts_the_intervals_that_leave_the_question_open(papers, said):
    table = pd.DataFrame({"estimate": [1, 0, 0.5, -2], "low": [0.5, -1, -1, -3]})
    table["high"] = 2 * table.estimate - table.low
    assert said in sentences.sizes(table, "%", papers)


def test_a_claim_without_data_has_no_table():
    assert claims.tested("none", claims.index_premia(indices.Indices(), SETTINGS), SETTINGS) == {}


def test_the_premium_net_of_cash_in_each_sample(public_files):
    variants = claims.premia_net_of_cash(market.ibbotson_bonds(public_files), SETTINGS)
    found = claims.tested("net", variants, SETTINGS)["net"]
    found["t"] = 1.96 * found.estimate / (found.high - found.estimate)
    known = {
        "1936-2014, 120-month window": (0.78, 1.71),
        "1936-1988, 120-month window": (0.65, 1.34),
        "1926-1988, 120-month window": (1.24, 2.60),
        "1926-2014, 120-month window": (1.18, 2.68),
        "1931-2014, 60-month window": (1.25, 2.71),
        "1936-2014, 24-month window": (1.02, 2.16),
    }
    for label, pair in known.items():
        assert list(found.loc[label, ["estimate", "t"]]) == pytest.approx(pair, abs=0.005)


def test_two_lower_spreads_give_the_printed_slope_and_the_authors_series(real_files):
    quoted = records.on_public_files(real_files)["quoted"].text
    assert (quoted.spread_slope, quoted.spread_slope_lower) == ("−0.68335", "−0.68307")
    assert (quoted.inflation_up, quoted.inflation_down) == ("0.12", "0.63")
    weekly = real_files["WBAA"].copy()
    weekly.loc[weekly.index.strftime("%Y-%m").isin(["1983-12", "1985-12"])] -= 0.0001
    for files, low, high in ((real_files, 0.01, 0.02), (real_files | {"WBAA": weekly}, 0, 1e-4)):
        assert low < records.beside_ours(files)["moments"].iloc[-1]["1936-1988"] < high


@pytest.mark.parametrize(("pvalues", "said"), [((0.01, 0.01), False), ((0.01, 0.5), True)])
def test_failing_to_reject_is_mentioned_only_when_it_happens(pvalues, said):
    tests = {way: FTest(0, p, 0) for way, p in zip((PAPER, SELF_FINANCED), pvalues, strict=True)}
    assert ("Failing to reject" in sentences.equal_weights(tests)) == said
