"""Table 1: the error-correction model of the Baa yield, and the constant-only regression.

Yields are in percent here, as in the paper. The unit matters: the automatic bandwidth adds up
scores of different dimensions, so decimals would give other standard errors.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from credit_lib.econometrics.hac import bartlett_sum, prewhitened_sum, usual_lags
from credit_lib.econometrics.variants import around
from credit_lib.errors import InputError

MIN_MONTHS = 60
_LAGS = 2  # Months of history that the first regression month needs.
_NAMES = pd.Index(["c(1)", "c(2)", "c(3)", "c(4)", "c(5)"])


@dataclass(frozen=True)
class Fit:
    """A least-squares fit. `jacobian` holds the derivatives of the fitted values, by month."""

    params: pd.Series
    resid: pd.Series
    jacobian: np.ndarray


@dataclass(frozen=True)
class Inference:
    """Prewhitened Newey-West covariance, with the VAR order and bandwidth that the data chose."""

    cov: np.ndarray
    order: int
    bandwidth: float

    @property
    def errors(self) -> np.ndarray:
        """Standard errors, in the order of the coefficients."""
        return np.sqrt(self.cov.diagonal())


def window(yields: pd.DataFrame, start: str | pd.Period, end: str | pd.Period) -> pd.DataFrame:
    """The monthly yields that regression months `start` to `end` need, their lags included."""
    first, last = pd.Period(start, "M"), pd.Period(end, "M")
    if last < first + MIN_MONTHS - 1:
        raise InputError(f"start ({start}) to end ({end}) must span at least {MIN_MONTHS} months")
    needed = yields.reindex(pd.period_range(first - _LAGS, last))
    for name, column in needed.items():
        if column.isna().any():
            held = yields[name].dropna().index
            raise InputError(
                f"{name} has no value for {column.isna().idxmax()}: it covers {held.min()} to "
                f"{held.max()}, and start={start}, end={end} need every month from "
                f"{first - _LAGS} to {last}. Shorten the sample, or put a fuller {name}.csv in "
                "the data folder"
            )
    return needed


def within_paper(yields: pd.DataFrame, papers: pd.DataFrame) -> bool:
    """Whether every month of `yields` is among the paper's, and has the paper's values."""
    return np.allclose(yields, papers.reindex_like(yields), rtol=0, atol=1e-6)


def last_unbroken_month(yields: pd.DataFrame, month: str) -> pd.Period:
    """The end of the run of complete months that includes `month`."""
    complete, last = yields.dropna().index, pd.Period(month, "M")
    while last + 1 in complete:
        last += 1
    return last


def fit_ecm(yields: pd.DataFrame) -> Fit:
    """Least squares on the expanded equation."""
    change, level = yields.diff(), yields.shift()
    short = [change.GS10, change.BAA.shift()]
    long = [level.BAA, np.ones(len(level)), level.GS10]
    x = np.column_stack(short + long)[_LAGS:]
    y = change.BAA.iloc[_LAGS:]
    b = np.linalg.lstsq(x, y)[0]
    c = [*b[:3], -b[3] / b[2], -b[4] / b[2]]
    return Fit(
        params=pd.Series(c, _NAMES),
        resid=y - x @ b,
        jacobian=x @ _chain_rule(*c[2:]),
    )


def fit_constant(yields: pd.DataFrame) -> Fit:
    """The change in the Baa yield on a constant. It needs one lag, so it starts a month sooner."""
    y = yields.BAA.diff().iloc[1:]
    return Fit(pd.Series({"Constant": y.mean()}), y - y.mean(), np.ones((len(y), 1)))


def inference(fit: Fit) -> Inference:
    """The sandwich, with the factor n / (n - k)."""
    jacobian, e = fit.jacobian, fit.resid.to_numpy()
    months, k = jacobian.shape
    meat = prewhitened_sum(jacobian * e[:, None])
    bread = np.linalg.inv(jacobian.T @ jacobian)
    cov = bread @ meat.total @ bread
    cov *= months / (months - k)
    return Inference(cov, meat.order, meat.bandwidth)


def plain_newey_west(fit: Fit) -> np.ndarray:
    """The covariance with the usual number of lags and no prewhitening."""
    scores = fit.jacobian * fit.resid.to_numpy()[:, None]
    months, k = scores.shape
    bread = np.linalg.inv(fit.jacobian.T @ fit.jacobian)
    meat = bartlett_sum(scores, usual_lags(months) + 1)
    return bread @ meat @ bread * months / (months - k)


def long_run_spread(fit: Fit, cov: np.ndarray, treasury: float) -> tuple[float, float]:
    """Its value and standard error, in percent."""
    *_, c4, c5 = fit.params
    gradient = np.array([0, 0, 0, 1, treasury])
    error = np.sqrt(gradient @ cov @ gradient)
    return c4 + (c5 - 1) * treasury, error


def gap_closed(yields: pd.DataFrame) -> np.ndarray:
    """Percent a month, with its interval."""
    fit = fit_ecm(yields)
    error = inference(fit).errors[2]
    return 100 * around(-fit.params["c(3)"], error)


def coefficient_table(fit: Fit, cov: np.ndarray) -> pd.DataFrame:
    """Each coefficient with its absolute t-statistic."""
    return _with_t(fit.params, np.eye(len(cov)), cov)


def implied_table(fit: Fit, cov: np.ndarray) -> pd.DataFrame:
    """Table 1's four functions of the coefficients, with t-statistics by the delta method."""
    c1, c2, c3, _, c5 = fit.params
    short_run = c1 / (1 - c2)
    short_run_gradient = [1 / (1 - c2), short_run / (1 - c2), 0, 0, 0]
    values = {
        "−1/c(3)": -1 / c3,
        "c(5) − 1": c5 - 1,
        "c(1)/(1 − c(2))": short_run,
        "c(1)/(1 − c(2)) − 1": short_run - 1,
    }
    gradients = [[0, 0, c3**-2, 0, 0], [0, 0, 0, 0, 1], short_run_gradient, short_run_gradient]
    return _with_t(pd.Series(values), np.array(gradients), cov)


def _with_t(values: pd.Series, gradients: np.ndarray, cov: np.ndarray) -> pd.DataFrame:
    errors = np.sqrt((gradients @ cov @ gradients.T).diagonal())
    return pd.DataFrame({"Estimate": values, "Absolute t": values.abs() / errors})


def _chain_rule(c3: float, c4: float, c5: float) -> np.ndarray:
    """Derivatives of the linear coefficients (c1, c2, c3, -c3 c4, -c3 c5) with respect to c."""
    derivatives = np.diag([1, 1, 1, -c3, -c3])
    derivatives[3:, 2] = -c4, -c5
    return derivatives
