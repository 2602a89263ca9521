"""Two tests of what the error-correction model assumes: that the yields cannot drift apart.

Each returns a t-statistic and its p-value. `lags` names the criterion, "AIC" or "BIC", that
chooses how many past changes the test's regression holds.
"""

import pandas as pd
from statsmodels.tsa.stattools import adfuller, coint


def engle_granger(yields: pd.DataFrame, lags: str) -> tuple[float, float]:
    """Does the gap from a fitted line close?"""
    found = coint(yields.BAA, yields.GS10, autolag=lags)
    return found[0], found[1]


def dickey_fuller(yields: pd.DataFrame, lags: str) -> tuple[float, float]:
    """Does the spread return to its mean?"""
    spread = yields.BAA - yields.GS10
    found = adfuller(spread, autolag=lags, result_object=True)
    return found.statistic, found.pvalue


TESTS = {"fitted slope": engle_granger, "slope of one": dickey_fuller}
