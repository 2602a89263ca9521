import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.diagnostic import lilliefors, normal_ad

from credit_lib.econometrics.normality import normality_pvalues, normality_statistics
from credit_lib.errors import InputError


@given(seed=st.integers(0, 1000), size=st.integers(8, 60), scale=st.floats(1e-6, 1e6))
def test_statistics_equal_other_libraries_at_any_scale(seed, size, scale):
    sample = np.random.default_rng(seed).gamma(5, size=size)
    fitted = stats.norm(sample.mean(), sample.std(ddof=1))
    w2 = stats.cramervonmises(sample, fitted.cdf).statistic
    # Watson's statistic is n times the variance, over u, of the empirical distribution less u.
    u = np.linspace(0, 1, 200_001)
    u2 = size * np.var(np.searchsorted(np.sort(fitted.cdf(sample)), u) / size - u)
    ours = normality_statistics((sample[None] - 3) * scale)[0]
    assert_allclose(ours, [lilliefors(sample)[0], w2, u2, normal_ad(sample)[0]], rtol=1e-3)


def test_pvalues_agree_with_the_tables_in_statsmodels():
    rng = np.random.default_rng(0)
    samples = pd.DataFrame(rng.gamma(12, size=(100, 12)))
    ours = normality_pvalues(samples, rng)
    assert_allclose(ours["Lilliefors"], [lilliefors(samples[c])[1] for c in samples], atol=0.02)
    assert_allclose(ours["Anderson-Darling"], normal_ad(samples.to_numpy())[1], atol=0.03)


def test_each_test_has_its_size_and_some_power():
    rng = np.random.default_rng(1)
    normal, skewed = rng.normal(7, 3, (50, 2000)), rng.exponential(size=(50, 100))
    size = (normality_pvalues(pd.DataFrame(normal), rng, draws=4000) < 0.05).mean()
    power = (normality_pvalues(pd.DataFrame(skewed), rng, draws=4000) < 0.05).mean()
    assert_allclose(size, 0.05, atol=0.02)
    assert power.min() > 0.85


def test_constant_column_has_no_pvalue():
    samples = pd.DataFrame({"flat": 0.1, "ramp": np.arange(20.0)})
    pvalues = normality_pvalues(samples, np.random.default_rng(2), draws=200)
    assert pvalues.isna().sum(axis=1).to_dict() == {"flat": 4, "ramp": 0}


@pytest.mark.parametrize("values", [[1.0, 2.0, 4.0], [*range(10), np.nan]])
def test_unusable_sample_is_refused(values):
    with pytest.raises(InputError, match="at least 8 values"):
        normality_pvalues(pd.DataFrame({"x": values}), np.random.default_rng(3))
