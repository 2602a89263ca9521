import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.linalg import inv, matrix_power

from credit_lib import data
from credit_lib.papers.spread_variance.evidence.estimates import forecasts
from credit_lib.papers.spread_variance.theory.long_run import long_run, long_run_sum, stock_long_run
from credit_lib.spec import load_paper

STATE = ["Return", "Spread", "Spread × Baa", "Spread × Ba", "Spread × B-", "Duration × PD"]


def printed(exhibit, part, rows):
    cells = load_paper("spread_variance").printed
    return np.array([[cells[exhibit, part, row, name].value for name in STATE] for row in rows])


def test_the_printed_matrix_gives_the_printed_long_run():
    paths = long_run(printed("Table I", "Panel C", STATE) / 100, 0.992, 144)
    assert paths[-1] == pytest.approx(printed("Table II", "Panel A", ["Loss", "Return"]), abs=0.012)
    assert paths[-1, :, 1] == pytest.approx([0.0946, 0.8907], abs=5e-5)
    assert 100 * paths[0, 0] == pytest.approx([-6.82, 0.21, -0.13, -0.03, 5.24, 0.03], abs=0.005)


@given(st.integers(0, 10_000), st.floats(0.5, 0.9999), st.integers(1, 200))
def test_sums_equal_the_papers_closed_forms(seed, rho, months):
    e = np.eye(8)
    A = 0.6 * e + np.random.default_rng(seed).uniform(-0.04, 0.04, (8, 8))
    G = A @ inv(e - rho * A) @ (e - matrix_power(rho * A, months))
    e_L = -rho * e[1] + e[1] @ inv(A) - e[0]
    rows = long_run(A, rho, months)[-1]
    assert rows == pytest.approx(np.array([e_L @ G, e[0] @ G]), abs=1e-10)
    assert long_run_sum(A, rho, months) == pytest.approx(rows, abs=1e-10)
    assert rows.sum(axis=0) == pytest.approx(e[1] - matrix_power(rho * A, months)[1], abs=1e-10)

    G = A @ inv(e - rho * A)
    e_y = e[6] + rho * e[7] - e[7] @ inv(A)
    profits, returns = stock_long_run(A, rho)
    assert profits == pytest.approx(e_y @ G, abs=1e-10)
    assert returns - profits == pytest.approx(e[7], abs=1e-10)


def test_index_forecast_equals_statsmodels():
    yields = (data.embedded(key).series for key in ("BAA", "AAA"))
    spread, excess = forecasts.index_spread_and_return(*yields)
    future = np.lib.stride_tricks.sliding_window_view(excess[2:], 12) @ 0.99 ** np.arange(12)
    x = sm.add_constant(spread.to_numpy()[: len(future)])
    fit = sm.OLS(future, x).fit(cov_type="HAC", cov_kwds={"maxlags": 12})
    ours = forecasts.forecast(spread, excess, 0.99, 12)
    assert ours.tolist() == pytest.approx([fit.params[1], fit.tvalues[1], fit.rsquared])


def test_a_constant_gap_in_yields_is_earned_as_return():
    aaa = pd.Series(0.05, pd.period_range("2000-01", periods=3, freq="M"))
    _, excess = forecasts.index_spread_and_return(aaa + 0.01, aaa)
    assert excess.iloc[1] == pytest.approx(np.log(1.03 / 1.025) / 6)


def test_the_widest_spread_portfolio_beats_the_narrowest(public_data, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(public_data))
    ten = data.load("he_kelly_manela").frame
    mean, error = forecasts.mean_return(ten["US_bonds_20"] - ten["US_bonds_11"], 12)
    assert (round(100 * mean, 2), round(mean / error, 1)) == (0.42, 3.1)
