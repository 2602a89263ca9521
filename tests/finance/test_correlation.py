import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from credit_lib.finance import correlation


@given(st.floats(0.001, 0.5), st.floats(0.01, 0.95))
def test_agrees_with_the_bivariate_normal_and_inverts(p, asset):
    cut = stats.norm.ppf(p)
    both = stats.multivariate_normal(cov=[[1, asset], [asset, 1]], seed=0).cdf([cut, cut])
    ours = correlation.default_correlation(p, asset)
    assert ours == pytest.approx((both - p**2) / (p * (1 - p)), abs=1e-4)
    assert correlation.asset_correlation(p, ours) == pytest.approx(asset)


def test_names_run_from_all_to_one():
    assert correlation.independent_names(100, 0) == 100
    assert correlation.independent_names(100, 1) == 1
    assert correlation.independent_names(3, 0.25) == 2


def test_a_rare_disaster_gives_the_correlation_asked_for():
    p = 0.02
    chance = correlation.disaster_chance(p, 0.3)
    otherwise = (p - chance) / (1 - chance)
    both = chance + (1 - chance) * otherwise**2
    assert (both - p**2) / (p * (1 - p)) == pytest.approx(0.3)
