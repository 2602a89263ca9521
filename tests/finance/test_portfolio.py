import itertools

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.errors import InputError
from credit_lib.finance import portfolio

SIMPLEX = np.array(
    [(a, b, 100 - a - b) for a, b in itertools.product(range(101), repeat=2) if a + b <= 100]
)
seeds = st.integers(0, 10_000)


def draw(seed, months=120):
    rng = np.random.default_rng(seed)
    shocks = rng.standard_t(5, (months, 3)) @ (np.eye(3) + rng.uniform(-0.3, 0.3, (3, 3)))
    return pd.DataFrame(0.01 * shocks + rng.normal(0.003, 0.003, 3), columns=list("abc"))


def test_ratios_by_hand():
    returns = pd.Series([0.03, -0.01, 0.03, -0.01])
    assert portfolio.sharpe(returns) == pytest.approx(1.5)
    assert portfolio.downside_deviation(returns) == pytest.approx(0.0006**0.5)


def test_uncorrelated_assets_are_held_in_proportion_to_mean_over_variance():
    mean, deviation = pd.Series([0.02, 0.04, -0.01]), pd.Series([0.1, 0.2, 0.1])
    returns = portfolio.sample_with_moments(mean, deviation, np.eye(3), 60)
    assert list(portfolio.max_sharpe(returns)) == pytest.approx([2 / 3, 1 / 3, 0])


@pytest.mark.parametrize(
    ("solve", "risk"),
    [
        (portfolio.max_sharpe, lambda r: r.std(axis=0)),
        (portfolio.max_sortino, lambda r: np.sqrt((np.minimum(r, 0) ** 2).mean(axis=0))),
    ],
)
@given(seed=seeds)
def test_no_portfolio_on_a_grid_does_better(solve, risk, seed):
    returns = draw(seed)
    weights = solve(returns)
    if returns.mean().max() <= 0:
        assert not weights.any()
        return
    ours, grid = returns.to_numpy() @ weights.to_numpy(), returns.to_numpy() @ SIMPLEX.T
    assert weights.min() >= 0
    assert weights.sum() == pytest.approx(1)
    assert ours.mean() / risk(ours) >= (grid.mean(axis=0) / risk(grid)).max() - 1e-7


def test_nothing_is_held_when_every_asset_loses():
    returns = draw(1) - 0.05
    assert not portfolio.max_sharpe(returns).any()
    assert not portfolio.max_sortino(returns).any()


@given(seeds)
def test_britten_jones_equals_statsmodels(seed):
    returns = draw(seed)
    expected = sm.OLS(np.ones(len(returns)), returns).fit().f_test("a = b, b = c")
    test = portfolio.britten_jones(returns)
    assert (test.statistic, test.pvalue) == pytest.approx((expected.fvalue, expected.pvalue))


def test_britten_jones_rejects_a_true_null_one_time_in_twenty():
    rng = np.random.default_rng(0)
    samples = (pd.DataFrame(rng.normal(0.005, 0.02, (40, 3))) for _ in range(600))
    rejected = [test.statistic > test.critical for test in map(portfolio.britten_jones, samples)]
    assert np.mean(rejected) == pytest.approx(0.05, abs=3 * (0.05 * 0.95 / 600) ** 0.5)


@given(seeds)
def test_a_sample_with_equal_moments_gives_equal_answers(seed):
    returns = draw(seed)
    moments = (12 * returns.mean(), 12**0.5 * returns.std(), returns.corr().to_numpy())
    twin = portfolio.sample_with_moments(*moments, len(returns))
    np.testing.assert_allclose(twin.cov(), returns.cov(), atol=1e-12)
    assert portfolio.britten_jones(twin) == pytest.approx(portfolio.britten_jones(returns))


def test_impossible_correlations_are_refused():
    ones = pd.Series([0.1, 0.1])
    with pytest.raises(InputError, match="correlations"):
        portfolio.sample_with_moments(ones, ones, np.array([[1, 1.2], [1.2, 1]]), 24)
