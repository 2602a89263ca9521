"""The recorded moments against the bond-by-bond calculation that they stand for."""

import json

import numpy as np
import pandas as pd
import pytest

from credit_lib.papers.spread_variance.evidence import records, samples
from credit_lib.papers.spread_variance.theory import var
from credit_lib.papers.spread_variance.theory.decomposition import ERROR, ESTIMATE, Decomposition
from credit_lib.papers.spread_variance.theory.long_run import long_run_sum, ratios
from credit_lib.papers.spread_variance.theory.moments import covariance, moments_of
from credit_lib.report.recorded import Estimates, _frame, read_recorded, stored


@pytest.fixture(scope="module")
def few(frame):
    return frame[frame["bond"].cat.codes % 3 == 0].reset_index(drop=True)


@pytest.mark.parametrize("rho", [0.9, 0.992, 0.999])
def test_moments_give_table_ii_at_any_rho(few, rho):
    fitted = var.fit_var(few, var.basic_state(few))
    moments, exact = moments_of(fitted, "bonds"), Decomposition(fitted, rho)
    found, errors = moments.estimate(lambda A: ratios(covariance(A, rho, moments.states["bonds"])))
    assert found == pytest.approx(exact.ratios()[ESTIMATE].to_numpy(), abs=1e-3)
    assert errors == pytest.approx(exact.ratios()[ERROR].to_numpy(), abs=1e-3)
    rows = long_run_sum(moments.A, rho, 60)
    assert moments.deviation(rows) == pytest.approx((fitted.x @ rows.T).std(axis=0))


def test_moments_give_the_market_and_its_diversification(few):
    fitted = var.fit_var(few, var.market_state(few))
    moments = moments_of(fitted, "market", "within")
    market, own = (covariance(moments.A, 0.992, S) for S in moments.states.values())
    found = [*ratios(market), *(np.diag(market) / np.diag(own))[:2]]
    exact = Decomposition(fitted, 0.992).market_ratios()[ESTIMATE]
    assert found == pytest.approx(exact.tolist(), abs=2e-3)


@pytest.mark.parametrize(
    ("kind", "state"), [("basic", var.basic_state), ("market", var.market_state)]
)
def test_a_stored_direct_var_follows_rho_as_a_new_fit_would(few, kind, state):
    def fitted_at(rho):
        exact = var.with_exact_return(few, rho)
        return moments_of(var.fit_var(exact, state(exact)), "bonds")

    tables = records.recorded(samples.DIRECT, kind, fitted_at(0.992), firms=10)
    tables["facts"] = pd.DataFrame({"rho": [0.992]})
    text = json.dumps(stored(Estimates(tables, "")))
    record = {name: _frame(**table) for name, table in json.loads(text)["tables"].items()}
    followed, afresh = records.read(record, samples.DIRECT, kind, 0.96), fitted_at(0.96)
    assert np.abs(followed.A - afresh.A).max() < 1e-6
    assert np.abs(followed.V - afresh.V).max() < 1e-6 * np.abs(afresh.V).max()
    assert followed.states["bonds"] == pytest.approx(afresh.states["bonds"], abs=1e-8)
    assert np.abs(fitted_at(0.992).A - afresh.A).max() > 1e-3


@pytest.mark.parametrize(
    ("label", "apart"),
    [
        (samples.MAIN, [0.48, 0.59]),
        (samples.DIRECT, [0.60, 0.48]),
        (samples.QUOTES, [0.81, 0.31]),
        (samples.TAME, [0.63, 0.52]),
        (samples.NO_JUNK_MATRIX, [0.71, 0.54]),
    ],
)
def test_the_record_gives_the_ratios_found_apart_from_this_code(label, apart):
    moments = records.read(read_recorded("spread_variance", "bonds"), label, "basic", 0.992)
    found = ratios(covariance(moments.A, 0.992, moments.states["bonds"]))
    assert found[:2] == pytest.approx(apart, abs=0.015)
