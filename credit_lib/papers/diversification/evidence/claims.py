"""A statistic of default rates and mean spreads, with its interval, in each variant."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import default_rng

from credit_lib.econometrics.variants import variant_table

# Of default probabilities and scaled spreads: arrays whose first axis is the rating.
Statistic = Callable[[np.ndarray, np.ndarray], Any]


@dataclass(frozen=True)
class Market:
    """Spreads and default rates, the main case first, and the three errors in them.

    `scaled` has a row for each period, and `defaults` a column for each table of probabilities.
    The errors are in the years that a period drew (`covariances`, from `spread_moments`), in the
    `counts` of defaults behind each rating, and in the `cycle` that a whole table drew.
    """

    scaled: pd.DataFrame
    defaults: pd.DataFrame
    covariances: Mapping[str, pd.DataFrame]
    counts: pd.Series
    cycle: pd.Series

    def variants(
        self,
        statistic: Statistic,
        ratings: list[str],
        cases: Iterable[tuple[str, str]],
        label: str = "",
    ) -> pd.DataFrame:
        """For each (table, period): the estimate, and the middle 95% of what the errors allow."""
        label, rows = label or "-".join(dict.fromkeys([ratings[0], ratings[-1]])), []
        p, scaled = self.defaults.loc[ratings], self.scaled[ratings].T
        errors = cache(partial(self.errors, ratings))
        for table, period in cases:
            history = p[table].to_numpy()[:, None], scaled[period].to_numpy()[:, None]
            (ends,) = measured(statistic, *history, *errors(period))
            rows.append((label, table, period, *ends))
        return variant_table(rows, "label", "table", "years")

    def errors(self, ratings: list[str], period: str) -> tuple[np.ndarray, np.ndarray]:
        """Draws of measured over true: for the default rates, and for the spreads."""
        luck, years = default_rng(2).standard_normal((2, len(ratings), len(self.cycle)))
        counts = np.array([[self.counts[rating]] for rating in ratings])
        table = np.exp(luck / np.sqrt(counts)) * self.cycle.to_numpy()
        if period not in self.covariances:
            return table, np.ones_like(table)
        known = self.covariances[period]
        covariance = [[known.at[row, column] for column in ratings] for row in ratings]
        sizes, axes = np.linalg.eigh(np.nan_to_num(covariance))
        return table, np.exp(axes * np.sqrt(sizes.clip(0)) @ axes.T @ years)


def measured(statistic: Statistic, p: Any, scaled: Any, table: Any, years: Any) -> np.ndarray:
    """The estimate and its interval for each history, which is a column of `p` and `scaled`."""
    with np.errstate(invalid="ignore", divide="ignore"):
        allowed = statistic(p[..., None] / table[:, None], scaled[..., None] / years[:, None])
        return with_interval(statistic(p, scaled), allowed)


def with_interval(estimate: Any, draws: np.ndarray) -> np.ndarray:
    """Each estimate, then the 2.5% and 97.5% points of those of its draws that have a value."""
    last = (~np.isnan(draws)).sum(axis=-1, keepdims=True) - 1
    ends = np.take_along_axis(np.sort(draws), np.rint(last * [0.025, 0.975]).astype(int), -1)
    estimate = np.asarray(estimate)[..., None]
    return np.concatenate([estimate, np.where(np.isnan(estimate), np.nan, ends)], axis=-1)
