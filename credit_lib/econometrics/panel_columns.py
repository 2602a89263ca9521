"""The checked columns of a panel regression, read in place instead of stacked in a matrix."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api import types

from credit_lib.econometrics.panel_effects import Groups, Totals
from credit_lib.econometrics.threads import spread
from credit_lib.errors import InputError


@dataclass(frozen=True)
class Numbers:
    """One numeric column."""

    names: list[str]
    values: np.ndarray

    def sums(self, totals: Totals) -> np.ndarray:
        """Its sum at each level, as a levels x 1 array."""
        return totals.of_values(self.values)[:, None]

    def rows(self, rows: slice) -> np.ndarray:
        """Its values in `rows`, as a 1 x rows array."""
        return self.values[None, rows]

    def times(self, coefficients: np.ndarray, rows: slice) -> np.ndarray:
        """The column times its coefficient, in `rows`."""
        return coefficients[0] * self.values[rows]


@dataclass(frozen=True)
class Dummies:
    """An indicator column for each category but the first, held as one column of codes."""

    names: list[str]
    categories: Groups

    def sums(self, totals: Totals) -> np.ndarray:
        """Their sums at each level, as a levels x dummies array."""
        return totals.of_dummies(self.categories)[:, 1:]

    def rows(self, rows: slice) -> np.ndarray:
        """Their values in `rows`, as a dummies x rows array."""
        return self.categories.codes[rows] == np.arange(1, len(self.categories))[:, None]

    def times(self, coefficients: np.ndarray, rows: slice) -> np.ndarray:
        """The sum of each dummy times its coefficient, in `rows`."""
        return np.append(0.0, coefficients)[self.categories.codes[rows]]


Term = Numbers | Dummies


def complete_rows(data: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """The named columns, less the rows in which any is missing. None may be infinite."""
    present = Counter(data.columns)
    for name in names:
        if present[name] != 1:
            raise InputError(f"the panel has {present[name] or 'no'} columns named {name!r}")
    complete = np.ones(len(data), dtype=bool)
    columns = [data[name] for name in names]
    for column, whole in zip(columns, spread(_surely_whole, columns, len(data)), strict=True):
        if whole:
            continue
        complete &= column.notna().to_numpy()
        if types.is_float_dtype(column) and np.isinf(column).any():
            raise InputError(f"column {column.name!r} holds an infinite value")
    if not complete.any():
        raise InputError(f"no row of the panel has a value in all of {', '.join(map(str, names))}")
    used = pd.DataFrame(dict(zip(names, columns, strict=True)), copy=False)
    return used if complete.all() else used[complete]


def as_numbers(column: pd.Series) -> Numbers:
    """A column of real numbers or booleans."""
    if not types.is_numeric_dtype(column) or types.is_complex_dtype(column):
        raise InputError(
            f"column {column.name!r} holds {column.dtype} values, not numbers; "
            "a regressor that should become dummies needs the type 'category'"
        )
    return Numbers([column.name], column.to_numpy())


def as_term(column: pd.Series) -> Term:
    """A regressor. A categorical one becomes dummies named `column[category]`."""
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return as_numbers(column)
    categories = Groups.of(column)
    return Dummies([f"{column.name}[{level}]" for level in categories.levels[1:]], categories)


def period_numbers(levels: pd.Index) -> np.ndarray:
    """Integers whose differences are the distances between the sorted distinct times."""
    if isinstance(levels, pd.PeriodIndex):
        return levels.asi8 // levels.freq.n
    if levels.inferred_type in {"datetime64", "datetime", "date"}:
        return np.arange(len(levels))
    if types.is_any_real_numeric_dtype(levels) and (levels.to_numpy() % 1 == 0).all():
        return levels.to_numpy(dtype=np.int64)
    raise InputError(
        f"time column {levels.name!r} must hold dates, periods or whole numbers, "
        f"not {levels.dtype} values such as {levels[0]!r}"
    )


def _surely_whole(column: pd.Series) -> bool:
    """One fast pass: any NaN or infinity spoils the sum of squares."""
    if column.dtype != np.float64:
        return column.dtype in (np.int64, bool)
    values = column.to_numpy()
    with np.errstate(over="ignore", invalid="ignore"):
        return bool(np.isfinite(np.dot(values, values)))
