"""What each regression should find in the simulated economy, and how often its errors cover it.

The truth of a specification is the projection of the noise-free CDS rate on its regressors. It is
found here from one matrix of cross-products with explicit dummies, without `panel_ols`.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from credit_lib.econometrics import panel_ols
from credit_lib.papers.cds_premia.checks.economy import Noise
from credit_lib.papers.cds_premia.evidence.estimates.regressions import (
    LOG_CDS,
    LOG_RATIO,
    Regressions,
    loss_terms,
)

_GROUPS = ("rating", "sector", "firm", "month")
_BLOCK_ROWS = 60_000


class Population:
    """The noise-free counterpart of a `Regressions`, and of its refits with `other_losses`."""

    def __init__(
        self, model: Regressions, log_cds: pd.Series, other_losses: pd.DataFrame, noise: Noise
    ) -> None:
        design = model.design
        self._model, self._noise = model, noise
        coded = {k: pd.factorize(design[k], sort=True) for k in (*_GROUPS, "date")}
        self._dummies = {k: [f"{k}[{level}]" for level in coded[k][1]] for k in _GROUPS}
        self._gram: np.ndarray = np.zeros(())
        self._daily: np.ndarray = np.zeros(())
        for start in range(0, len(design), _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            columns = _columns(design.iloc[rows], log_cds, other_losses)
            *groups, days = (_indicators(c[rows], len(levels)) for c, levels in coded.values())
            dense, dummies = columns.to_numpy(dtype=float), sparse.hstack(groups, format="csr")
            mixed, own = dummies.T @ dense, (dummies.T @ dummies).toarray()
            self._gram = self._gram + np.block([[dense.T @ dense, mixed.T], [mixed, own]])
            self._daily = self._daily + np.hstack([days.T @ dense, (days.T @ dummies).toarray()])
        self._names = pd.Index([*columns, *(n for names in self._dummies.values() for n in names)])

    def project(self, name: str, measure: str = "") -> pd.DataFrame:
        """Each coefficient's `truth`, and a bound `sd` on its estimator's standard deviation.

        With a `measure`, the outcome is log(CDS) and that measure's expected loss is used. The
        bound holds because no sum of AR(1) errors with weights w has a variance above
        sigma^2 (1 + rho) / (1 - rho) times the sum of w^2. Under effects only slopes are given.
        """
        spec = self._model.specification(name)
        levels = [k for group in spec.dummies for k in self._dummies[group][1:]]
        absorbed = [k for group in spec.effects for k in self._dummies[group][1:]]
        shown = ["Constant", *spec.regressors, *levels]
        columns = [f"{measure}: {k}" if measure and "ExpL" in k else k for k in shown]
        used = self._names.get_indexer(columns + absorbed)
        outcome = self._names.get_loc(LOG_CDS if measure else LOG_RATIO)
        inverse = np.linalg.solve(self._gram[np.ix_(used, used)], np.eye(len(used), len(shown)))
        own = self._noise.own**2 * inverse.diagonal()
        common = self._noise.common**2 * ((self._daily[:, used] @ inverse) ** 2).sum(axis=0)
        rho = self._noise.persistence
        table = pd.DataFrame(
            {
                "truth": self._gram[outcome, used] @ inverse,
                "sd": np.sqrt((own + common) * (1 + rho) / (1 - rho)),
            },
            index=shown,
        )
        return table.drop(index="Constant") if spec.effects else table


def coverage(
    design: pd.DataFrame,
    regressors: Sequence[str],
    noise: Noise,
    *,
    lags: Sequence[int],
    draws: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The percentage of 95% intervals that hold the true slope, over fresh draws of the noise.

    An estimator's error depends only on the noise, so the noise alone serves as the outcome.
    """
    day = pd.factorize(design["date"], sort=True)[0]
    data = design[list(regressors)].assign(day=day)
    misses, errors = [], defaultdict(list)
    for _ in range(draws):
        data["noise"] = noise.draw(day, rng)
        fits = [panel_ols(data, "noise", regressors, time="day", lags=lag) for lag in lags]
        misses.append(fits[0].params)
        errors["Plain"].append(fits[0].plain_bse)
        for fit in fits:
            errors[f"Driscoll-Kraay, {fit.lags} lags"].append(fit.bse)
    hits = {k: covers(np.array(misses), np.array(v)).mean(axis=0) for k, v in errors.items()}
    return 100 * pd.DataFrame(hits, misses[0].index).T[list(regressors)]


def covers(miss: np.ndarray, standard_error: np.ndarray) -> np.ndarray:
    """Whether a 95% interval around the estimate reaches the truth."""
    return np.abs(miss) <= 1.96 * standard_error


def _columns(design: pd.DataFrame, log_cds: pd.Series, other_losses: pd.DataFrame) -> pd.DataFrame:
    """Every regressor but the dummies, and the two outcomes without their noise."""
    signal = log_cds.loc[design.index]
    return design.drop(columns=["date", *_GROUPS]).assign(
        Constant=1.0,
        **{LOG_CDS: signal, LOG_RATIO: signal - design["log(ExpL)"]},
        **{
            f"{measure}: {term}": values
            for measure, loss in other_losses.loc[design.index].items()
            for term, values in loss_terms(loss).items()
        },
    )


def _indicators(codes: np.ndarray, levels: int) -> sparse.csr_array:
    matrix = (np.ones(len(codes)), codes, np.arange(len(codes) + 1))
    return sparse.csr_array(matrix, shape=(len(codes), levels))
