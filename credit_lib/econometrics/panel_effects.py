"""Exact projection on fixed effects, with no dummy matrix and no iteration.

The dummies D1 of the effect with most levels have a diagonal D1'D1, so they are eliminated by
group means. What remains for the other dummies D2 is the small system

    (D2'D2 - C' (D1'D1)^-1 C) a2 = D2'z - C' (D1'D1)^-1 D1'z,    C = D1'D2,

which holds on any panel, balanced or not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from credit_lib.errors import InputError

_MAX_SOLVED_LEVELS = 10_000
_REDUNDANT = 1e-10
_DENSE_SHARE = 0.1
_LONG_RUN = 10


@dataclass(frozen=True)
class Groups:
    """A division of the rows: row i belongs to `levels[codes[i]]`, and no level is empty."""

    codes: np.ndarray
    levels: pd.Index

    @classmethod
    def of(cls, column: pd.Series) -> "Groups":
        """The sorted distinct values of a column that has no missing value."""
        codes, levels = pd.factorize(column, sort=True)
        return cls(codes, pd.Index(levels, name=column.name))

    def __len__(self) -> int:
        return len(self.levels)

    def sums(self, values: np.ndarray | None = None) -> np.ndarray:
        """The sum of `values` at each level, or the number of rows."""
        starts = self._run_starts
        if values is None or len(starts) * _LONG_RUN > len(self.codes):
            return np.bincount(self.codes, values, len(self))
        # Where rows are sorted by level, adding up each run first is several times faster.
        run_sums = np.add.reduceat(values, starts, dtype=float)
        return np.bincount(self.codes[starts], run_sums, len(self))

    @cached_property
    def _run_starts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.codes, prepend=-1))

    def cross(self, other: "Groups", values: np.ndarray | None = None) -> sparse.csr_array:
        """The same sums for each pair of a level of ours and a level of `other`."""
        shape = len(self), len(other)
        if shape[0] * shape[1] <= 2 * len(self.codes):
            cells = np.bincount(self.codes * shape[1] + other.codes, values, shape[0] * shape[1])
            return sparse.csr_array(cells.reshape(shape), dtype=float)
        values = np.ones(len(self.codes)) if values is None else values
        return sparse.csr_array((values, (self.codes, other.codes)), shape=shape)


class Absorber:
    """Least squares on the dummies of `effects`, of which `rank` are linearly independent."""

    def __init__(self, effects: Sequence[Groups]) -> None:
        self.effects = effects
        self._largest = max(range(len(effects)), key=lambda i: len(effects[i]))
        largest = effects[self._largest]
        self._counts = largest.sums()[:, None]
        self._others = [effect for i, effect in enumerate(effects) if i != self._largest]
        self.rank = len(largest)
        if self._others:
            self._check_size()
            self._cross = sparse.hstack([largest.cross(other) for other in self._others], "csr")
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
        own = sparse.block_array([[a.cross(b) for b in self._others] for a in self._others])
        weighted = sparse.diags_array(self._counts[:, 0] ** -0.5) @ self._cross
        if weighted.nnz > _DENSE_SHARE * weighted.shape[0] * weighted.shape[1]:
            weighted = weighted.toarray()
        self._scale = np.sqrt(own.diagonal())[:, None]
        system = (own.toarray() - weighted.T @ weighted) / self._scale / self._scale.T
        factor, pivots, rank, _ = linalg.lapack.dpstrf(system, tol=_REDUNDANT)
        # LAPACK accepts any positive first pivot, even one of pure rounding error.
        rank = int(np.sum(factor.diagonal()[:rank] ** 2 > _REDUNDANT))
        self._free, self._factor = pivots[:rank] - 1, factor[:rank, :rank]
