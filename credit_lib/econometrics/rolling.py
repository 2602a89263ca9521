"""Rolling regressions that use only the past."""

import math

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from credit_lib.errors import InputError

_LEAST_SHARE = 0.9


def past_slopes(y: pd.Series, x: pd.DataFrame, window: int) -> pd.DataFrame:
    """For each month t, the slopes of y on x and a constant over months t - window .. t - 1.

    The window counts calendar months and starts no earlier than the first complete month. A
    month with a missing value is left out, not replaced by an older one; if more than a tenth
    of the window is missing, or its regressors are collinear, there is no estimate. The result has
    y's monthly PeriodIndex.
    """
    if window < x.shape[1] + 2:
        raise InputError(f"the window must be at least {x.shape[1] + 2} months; got {window}")
    complete = y.dropna().index.intersection(x.dropna().index)
    months = pd.period_range(complete.min(), y.index.max()) if len(complete) else complete
    if len(months) <= window:
        return pd.DataFrame(np.nan, y.index, x.columns)
    rows = np.column_stack([np.ones(len(months)), x.reindex(months), y.reindex(months)])
    rows[np.isnan(rows).any(axis=1)] = 0
    windows = sliding_window_view(rows, window, axis=0)
    products = windows @ windows.mT  # Each window's X'X and X'y, with its count in the corner.
    xx, xy = products[:, :-1, :-1], products[:, :-1, -1:]
    usable = products[:, 0, 0] >= math.ceil(_LEAST_SHARE * window)
    usable &= np.linalg.matrix_rank(xx, hermitian=True) == xx.shape[1]
    slopes = np.full((len(months), x.shape[1]), np.nan)
    slopes[window - 1 :][usable] = np.linalg.solve(xx[usable], xy[usable])[:, 1:, 0]
    return pd.DataFrame(slopes, months, x.columns).shift().reindex(y.index)
