"""The error-correction model on longer and later samples. Not in the paper."""

import pandas as pd

from credit_lib.papers.baa_spread.evidence.samples import Span
from credit_lib.papers.baa_spread.theory import error_correction as ecm


def estimates(history: pd.DataFrame, spans: dict[str, Span] | dict[float, Span]) -> pd.DataFrame:
    """A row for each sample: the coefficients, the intercept's error and the mean spread."""
    rows = [_estimate(ecm.window(history, *span)) for span in spans.values()]
    return pd.DataFrame(rows, list(spans))


def _estimate(yields: pd.DataFrame) -> pd.Series:
    fit = ecm.fit_ecm(yields)
    extras = {
        "Error of c(4)": ecm.inference(fit).errors[3],
        "Mean spread": (yields.BAA - yields.GS10).mean(),
    }
    return pd.concat([fit.params, pd.Series(extras)])
