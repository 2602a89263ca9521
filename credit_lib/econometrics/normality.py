"""Four tests of normality that compare the empirical distribution with a fitted normal one."""

import numpy as np
import pandas as pd
from scipy import special

from credit_lib.errors import InputError

_TESTS = ["Lilliefors", "Cramér-von Mises", "Watson", "Anderson-Darling"]
_MIN_SIZE = 8


def normality_statistics(samples: np.ndarray) -> np.ndarray:
    """D, W2, U2 and A2 for each row."""
    n = samples.shape[1]
    z = samples - samples.mean(axis=1, keepdims=True)
    z /= z.std(axis=1, ddof=1, keepdims=True)
    u = special.ndtr(np.sort(z)).clip(1e-15, 1 - 1e-15)
    middle = (np.arange(n) + 0.5) / n
    d = abs(u - middle).max(axis=1) + 0.5 / n
    w2 = ((u - middle) ** 2).sum(axis=1) + 1 / (12 * n)
    u2 = w2 - n * (u.mean(axis=1) - 0.5) ** 2
    tails = np.log(u * (1 - u[:, ::-1]))
    a2 = -n - 2 * tails @ middle
    return np.column_stack([d, w2, u2, a2])


def normality_pvalues(
    samples: pd.DataFrame, rng: np.random.Generator, draws: int = 20_000
) -> pd.DataFrame:
    """The p-values of the four tests, with a row for each column of `samples`.

    No statistic depends on the mean or the variance, so its null distribution is found by
    drawing standard normal samples of the same size. A p-value is (1 + exceedances) / (1 + draws),
    with a standard error of sqrt(p (1 - p) / draws). A constant column gives NaN.
    """
    if len(samples) < _MIN_SIZE or not np.isfinite(samples.to_numpy()).all():
        raise InputError(f"normality tests need at least {_MIN_SIZE} values, all of them finite")
    varying = samples.loc[:, samples.max() > samples.min()]
    observed = normality_statistics(varying.to_numpy(dtype=float).T)
    exceedances = np.zeros_like(observed)
    for batch in np.array_split(np.arange(draws), 1 + draws // 1000):
        null = normality_statistics(rng.standard_normal((len(batch), len(samples))))
        exceedances += (null[:, None] >= observed).sum(axis=0)
    pvalues = pd.DataFrame((1 + exceedances) / (1 + draws), varying.columns, _TESTS)
    return pvalues.reindex(samples.columns)
