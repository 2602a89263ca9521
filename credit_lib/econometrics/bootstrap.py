"""Intervals for statistics of serially dependent data."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from credit_lib.errors import InputError


def block_interval(
    data: pd.DataFrame | np.ndarray,
    statistic: Callable[[Any], Any],
    *,
    block: int,
    draws: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A statistic and its 95% percentile interval from a circular block bootstrap.

    Whole rows are drawn in runs of `block`, which keeps the dependence between columns and,
    within a run, over time. The columns of the result are `estimate`, `low` and `high`. The
    statistic gives a Series from a frame, or, many times faster, an array from an array.
    """
    from arch.bootstrap import CircularBlockBootstrap

    if not 1 <= block <= len(data) / 2:
        raise InputError(f"a block must be 1 to {len(data) // 2} rows long here; got {block}")
    estimate = statistic(data)
    rows = data.reset_index(drop=True) if isinstance(data, pd.DataFrame) else data
    sampler = CircularBlockBootstrap(block, np.arange(len(rows)), seed=rng)
    found = sampler.apply(lambda drawn: np.asarray(statistic(rows.take(drawn, axis=0))), draws)
    low, high = np.quantile(found, [0.025, 0.975], axis=0)
    return pd.DataFrame({"estimate": estimate, "low": low, "high": high})
