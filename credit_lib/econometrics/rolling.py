"""Rolling regressions that use only the past."""

import math

import numpy as np
import pandas as pd
from statsmodels.regression.rolling import RollingOLS

from credit_lib.errors import InputError

_LEAST_SHARE = 0.9


def past_slopes(y: pd.Series, x: pd.DataFrame, window: int) -> pd.DataFrame:
    """For each month t, the slopes of y on x and a constant over months t - window .. t - 1.

    The window counts calendar months and starts no earlier than the first complete month. A
    month with a missing value is left out, not replaced by an older one; if more than a tenth
    of the window is missing, there is no estimate. The result has y's monthly PeriodIndex.
    """
    if window < x.shape[1] + 2:
        raise InputError(f"the window must be at least {x.shape[1] + 2} months; got {window}")
    complete = y.dropna().index.intersection(x.dropna().index)
    months = pd.period_range(complete.min(), y.index.max()) if len(complete) else complete
    if len(months) <= window:
        return pd.DataFrame(np.nan, y.index, x.columns)
    design = np.column_stack([x.reindex(months), np.ones(len(months))])
    least = math.ceil(_LEAST_SHARE * window)
    model = RollingOLS(y.reindex(months).to_numpy(), design, window, min_nobs=least)
    slopes = pd.DataFrame(model.fit(params_only=True).params[:, :-1], months, x.columns)
    return slopes.shift().reindex(y.index)
