import numpy as np
import pytest
from arch.covariance.kernel import Bartlett
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from statsmodels.stats.sandwich_covariance import S_hac_simple
from statsmodels.tsa.api import VAR

from credit_lib.econometrics import hac
from credit_lib.errors import InputError


@pytest.mark.parametrize("lags", [0, 1, 7])
def test_bartlett_sum_equals_statsmodels(lags):
    scores = np.random.default_rng(0).normal(size=(60, 3))
    assert_allclose(hac.bartlett_sum(scores, lags + 1), S_hac_simple(scores, nlags=lags))


@given(periods=st.sets(st.integers(0, 60), min_size=1), bandwidth=st.floats(0.5, 80))
def test_bartlett_sum_weighs_every_pair_by_its_distance(periods, bandwidth):
    periods = np.array(sorted(periods))
    scores = np.random.default_rng(1).normal(size=(len(periods), 2))
    weights = np.maximum(1 - abs(periods[:, None] - periods) / bandwidth, 0)
    total = hac.bartlett_sum(scores, bandwidth, periods)
    assert_allclose(total, scores.T @ weights @ scores, atol=1e-10)
    assert np.linalg.eigvalsh(total).min() > -1e-10


def test_bandwidth_equals_that_of_arch():
    scores = lfilter([1], [1, -0.6], np.random.default_rng(2).normal(size=(500, 2)), axis=0)
    # arch adds the one later, in its weights.
    ours = hac.newey_west_bandwidth(scores)
    assert ours - 1 == pytest.approx(Bartlett(scores, center=False).opt_bandwidth, rel=1e-4)


def test_prewhitening_recovers_a_known_long_run_variance():
    first, second = np.array([[0.5, 0.3], [0.0, 0.2]]), np.array([[0.2, 0.0], [-0.2, 0.1]])
    scores = np.random.default_rng(3).normal(size=(8000, 2))
    for t in range(2, len(scores)):
        scores[t] += first @ scores[t - 1] + second @ scores[t - 2]
    multiplier = np.linalg.inv(np.eye(2) - first - second)
    found = hac.prewhitened_sum(scores)
    assert found.order >= 2
    truth = multiplier @ multiplier.T
    # Each entry is judged on the scale of its two variances, as its sampling error is.
    scale = np.sqrt(np.outer(truth.diagonal(), truth.diagonal()))
    assert_allclose(found.total / len(scores) / scale, truth / scale, atol=0.15)


def test_too_short_a_series_is_refused():
    with pytest.raises(InputError, match="12 periods are too few"):
        hac.prewhitened_sum(np.random.default_rng(4).normal(size=(12, 5)))


@pytest.mark.parametrize("seed", range(20))
def test_the_order_is_the_one_that_statsmodels_selects(seed):
    rng = np.random.default_rng(seed)
    slopes = [1, *rng.uniform(-0.24, 0.24, 4)]
    scores = lfilter([1], slopes, rng.normal(size=(300, 2)), axis=0) @ rng.normal(size=(2, 2))
    by_order = [VAR(scores[6 - lags :]).fit(lags, trend="n").aic for lags in range(1, 7)]
    no_lags = np.linalg.slogdet(scores[6:].T @ scores[6:] / 294)[1]
    assert hac.prewhitened_sum(scores).order == np.argmin([no_lags, *by_order])
