import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.papers.credit_risk_premium.checks import simulation
from credit_lib.papers.credit_risk_premium.evidence import records
from credit_lib.papers.credit_risk_premium.evidence.estimates import validity
from credit_lib.papers.credit_risk_premium.evidence.samples import market
from credit_lib.papers.credit_risk_premium.theory import hedge, statistics
from credit_lib.papers.credit_risk_premium.theory.hedge import (
    BILL_TERM,
    PAPER,
    SELF_FINANCED,
    SIMPLE,
)


def economy(months, seed=0):
    return simulation.bond_market(months, np.random.default_rng(seed))


def test_the_three_measures_by_hand():
    bonds = pd.DataFrame({"corp": [0.06], "govt": [0.07], "bill": [0.04]})
    found = hedge.measures(bonds, pd.Series([0.5])).iloc[0].to_dict()
    expected = {PAPER: 0.025, BILL_TERM: 0.02, SELF_FINANCED: 0.005, SIMPLE: -0.01}
    assert found == pytest.approx(expected)


@given(st.floats(0.1, 1.5), st.integers(0, 100))
def test_a_mix_of_bills_and_government_bonds_has_no_self_financed_premium(share, seed):
    bonds = economy(60, seed)
    bonds["corp"] = share * bonds.govt + (1 - share) * bonds.bill
    found = hedge.measures(bonds, hedge.hedge_ratio(bonds, 24)).iloc[24:]
    np.testing.assert_allclose(found[SELF_FINANCED], 0, atol=1e-10)
    np.testing.assert_allclose(found[PAPER], (1 - share) * bonds.bill.iloc[24:], atol=1e-10)


@pytest.mark.parametrize("t", [24, 40, 58])
def test_hedge_ratios_formed_by_month_t_ignore_month_t_and_later(t):
    bonds = economy(60)
    rewritten = pd.concat([bonds.iloc[:t], 3 * economy(60, seed=1).iloc[t:]])
    before, after = hedge.hedge_ratio(bonds, 24), hedge.hedge_ratio(rewritten, 24)
    assert before.iloc[: t + 1].equals(after.iloc[: t + 1])
    assert before.iloc[t + 1] != after.iloc[t + 1]


def test_only_the_first_window_is_ever_hedged_in_sample():
    bonds = economy(100)
    bonds.iloc[50:56] = np.nan
    plain, filled = (hedge.hedge_ratio(bonds, 24, from_first=flag) for flag in (False, True))
    assert (filled.iloc[:24] == plain.iloc[24]).all()
    assert filled.iloc[24:].equals(plain.iloc[24:])
    assert np.isnan(filled.iloc[60])


def test_every_month_to_1988_equals_the_authors_series(public_files, oracles):
    theirs = pd.read_csv(oracles / "authors_credit_excess_returns.csv", index_col="month").CORP_XS
    theirs = theirs.set_axis(pd.PeriodIndex(theirs.index, freq="M"))[:"1988-07"]
    bonds = market.ibbotson_bonds(public_files)
    ours = hedge.hedged(bonds, hedge.hedge_ratio(bonds, 120, from_first=True))[:"1988-07"]
    errors_bp = 10_000 * (ours - theirs).abs()
    assert errors_bp.count() == 751
    assert errors_bp.max() < 0.015
    assert errors_bp[:"1983-12"].max() < 0.001


def test_the_recorded_findings_are_what_the_public_files_give(public_files):
    assert records.compute(public_files) == records.RECORDED


def test_equation_3_finds_a_premium_in_a_treasury_bond(embedded_files):
    bonds = market.against_treasury(embedded_files, market.treasury_return(embedded_files, 5))
    found = statistics.means(hedge.measures(bonds, hedge.hedge_ratio(bonds, 120)).dropna())
    assert found.t[PAPER] > 4
    assert found[statistics.MEAN][BILL_TERM] > 2 * abs(found[statistics.MEAN][SELF_FINANCED])


def test_empirical_durations_are_close_to_those_of_par_bonds(embedded_files):
    three = validity.three_ways(validity.from_yields(embedded_files), 24)
    assert (three.estimate / three.corp_duration).median() == pytest.approx(1, abs=0.05)
    assert three[["reported", "analytic", "empirical"]].corr().min(axis=None) > 0.98
