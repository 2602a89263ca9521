"""The variants of the claims on cointegration and maturity. The chapter builds the others.

`Tested` is a frame of variants and a frame of placebo draws.
"""

from itertools import product

import numpy as np
import pandas as pd

from credit_lib.econometrics.variants import variant_table
from credit_lib.papers.baa_spread.evidence import placebos
from credit_lib.papers.baa_spread.evidence.samples import Samples, pairs
from credit_lib.papers.baa_spread.theory import error_correction as ecm
from credit_lib.papers.baa_spread.theory.diagnostics import TESTS
from credit_lib.papers.baa_spread.theory.persistence import mean_interval

Tested = tuple[pd.DataFrame, pd.DataFrame]
# The Treasury published no 20-year yield for these months, and the embedded curve fills them in.
FILLED = pd.period_range("1987-01", "1993-09", freq="M")
# AIC never picks fewer lags than BIC does.
_LAGS = {"more lags": "AIC", "fewer lags": "BIC"}


def cointegration_tests(spans: Samples) -> pd.DataFrame:
    """Tests of no cointegration. The halves are left out: the tests need a long span.

    A high p-value rules nothing out, so each gets an unbounded interval.
    """
    whole = next(iter(spans.values()))
    longest = {name: span for name, span in spans.items() if len(span) >= len(whole)}
    rows = [
        (test, lags, treasury, sample, TESTS[test](pair, _LAGS[lags])[1], -np.inf, np.inf)
        for sample, treasury, pair in pairs(longest)
        for test, lags in product(TESTS, _LAGS)
    ]
    return variant_table(rows, "slope", "lags", "Treasury", "sample")


def maturity_in_spread(spans: Samples, seed: int) -> Tested | None:
    """The mean gap between a long Treasury and the ten-year; None if the curve does not reach."""
    gaps = {
        (f"{long}-year", sample): 100 * (span[long] - span.GS10).dropna()
        for long in ("20", "30")
        for sample, span in spans.items()
        if span[long].count() >= ecm.MIN_MONTHS
    }
    if not gaps:
        return None
    (_, sample), main = next(iter(gaps.items()))
    published = main.drop(FILLED, errors="ignore")
    if ecm.MIN_MONTHS <= len(published) < len(main):
        gaps["20-year as published", sample] = published
    rows = [(*choices, *mean_interval(gap)) for choices, gap in gaps.items()]
    return variant_table(rows, "Treasury", "sample"), placebos.zero_mean(main, seed)
