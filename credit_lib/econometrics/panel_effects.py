"""Exact projection on fixed effects, with no dummy matrix and no iteration.

The dummies D1 of the effect with most levels have a diagonal D1'D1, so they are eliminated by
group means. What remains for the other dummies D2 is the small system

    (D2'D2 - C' (D1'D1)^-1 C) a2 = D2'z - C' (D1'D1)^-1 D1'z,    C = D1'D2,

which holds on any panel, balanced or not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from credit_lib.errors import InputError

_MAX_SOLVED_LEVELS = 10_000
_REDUNDANT = 1e-10
_DENSE_SHARE = 0.1
_DENSE_CELLS_PER_ROW = 4
_LONG_RUN = 5


@dataclass(frozen=True)
class Groups:
    """A division of the rows: row i belongs to `levels[codes[i]]`, and no level is empty."""

    codes: np.ndarray
    levels: pd.Index

    @classmethod
    def of(cls, column: pd.Series) -> "Groups":
        """The sorted distinct values of a column that has no missing value."""
        if column.dtype == np.int64 and int(column.max()) - (low := int(column.min())) < len(
            column
        ):
            # Counting is several times faster than hashing.
            offsets = column.to_numpy() - low
            occurs = np.bincount(offsets) > 0
            codes = offsets if occurs.all() else (occurs.cumsum() - 1)[offsets]
            levels = np.flatnonzero(occurs) + low
        else:
            codes, levels = pd.factorize(column, sort=True)
        return cls(codes, pd.Index(levels, name=column.name))

    def __len__(self) -> int:
        return len(self.levels)

    @cached_property
    def counts(self) -> np.ndarray:
        """The number of rows at each level."""
        return np.bincount(self.codes)

    def cross(self, other: "Groups", weights: np.ndarray | None = None) -> Any:
        """The count or summed weights of each pair of levels; sparse if most pairs are empty."""
        shape = len(self), len(other)
        if shape[0] * shape[1] <= _DENSE_CELLS_PER_ROW * len(self.codes):
            pairs = self.codes * shape[1]
            pairs += other.codes
            cells = np.bincount(pairs, weights, shape[0] * shape[1])
            return cells.reshape(shape).astype(float, copy=False)
        weights = np.ones(len(self.codes)) if weights is None else weights
        return sparse.coo_array((weights, (self.codes, other.codes)), shape=shape)


class Totals:
    """Adds up many columns by level, with the same weights."""

    def __init__(self, groups: Groups, weights: np.ndarray | None = None) -> None:
        self._groups, self._weights = groups, weights
        codes, rows = groups.codes, len(groups.codes)
        self._starts = np.flatnonzero(np.r_[True, codes[1:] != codes[:-1]])
        self._matrix = None
        if len(self._starts) * _LONG_RUN < rows:
            # Where neighbouring rows share a level, it is faster to add up each run first.
            self._levels = codes[self._starts]
        else:
            steps = np.arange(rows + 1, dtype=sparse.get_index_dtype(maxval=rows))
            data = np.ones(rows) if weights is None else weights
            self._matrix = sparse.csc_array((data, codes.astype(steps.dtype), steps))

    def of_values(self, values: np.ndarray) -> np.ndarray:
        """The weighted sum of one column at each level."""
        if self._matrix is not None:
            return self._matrix @ values
        weighted = values if self._weights is None else values * self._weights
        return np.bincount(self._levels, np.add.reduceat(weighted, self._starts, dtype=float))

    def of_dummies(self, categories: Groups) -> np.ndarray:
        """The weighted sum of each category's indicator, as a levels x categories array."""
        return _dense(self._groups.cross(categories, self._weights))


class Absorber:
    """Least squares on the dummies of `effects`, of which `rank` are linearly independent."""

    def __init__(self, effects: Sequence[Groups]) -> None:
        self.effects = effects
        self._largest = max(range(len(effects)), key=lambda i: len(effects[i]))
        largest = effects[self._largest]
        self._counts = largest.counts[:, None]
        self._others = [effect for i, effect in enumerate(effects) if i != self._largest]
        self.rank = len(largest)
        if self._others:
            self._check_size()
            crosses = [sparse.csr_array(largest.cross(other)) for other in self._others]
            self._cross = sparse.hstack(crosses, "csr")
            self._factorise()
            self.rank += len(self._free)

    def solve(self, sums: Sequence[np.ndarray]) -> list[np.ndarray]:
        """Each effect's coefficients (levels x columns), from the columns' sums at its levels."""
        means = sums[self._largest] / self._counts
        if not self._others:
            return [means]
        target = np.vstack([block for i, block in enumerate(sums) if i != self._largest])
        target = (target - self._cross.T @ means) / self._scale
        solved = np.zeros_like(target)
        solved[self._free] = linalg.cho_solve((self._factor, False), target[self._free])
        solved /= self._scale
        blocks = np.split(solved, np.cumsum([len(other) for other in self._others])[:-1])
        blocks.insert(self._largest, means - self._cross @ solved / self._counts)
        return blocks

    def _check_size(self) -> None:
        levels = sum(len(other) for other in self._others)
        if levels > _MAX_SOLVED_LEVELS:
            names = ", ".join(repr(other.levels.name) for other in self._others)
            raise InputError(
                f"the effects other than the largest ({names}) have {levels:,} levels; "
                f"the limit is {_MAX_SOLVED_LEVELS:,}"
            )

    def _factorise(self) -> None:
        """Pivoted Cholesky factor of the small system. Redundant levels get no coefficient."""
        own = np.block(
            [
                [np.diag(a.counts) if a is b else _dense(a.cross(b)) for b in self._others]
                for a in self._others
            ]
        )
        weighted = sparse.diags_array(self._counts[:, 0] ** -0.5) @ self._cross
        if weighted.nnz > _DENSE_SHARE * weighted.shape[0] * weighted.shape[1]:
            weighted = weighted.toarray()
        self._scale = np.sqrt(own.diagonal())[:, None]
        system = (own - weighted.T @ weighted) / self._scale / self._scale.T
        factor, pivots, rank, _ = linalg.lapack.dpstrf(system, tol=_REDUNDANT)
        # LAPACK accepts any positive first pivot, even one of pure rounding error.
        rank = int(np.sum(factor.diagonal()[:rank] ** 2 > _REDUNDANT))
        self._free, self._factor = pivots[:rank] - 1, factor[:rank, :rank]


def _dense(matrix: Any) -> np.ndarray:
    return matrix.toarray() if sparse.issparse(matrix) else matrix
