"""Holding a long table in little memory: each piece is shrunk before the next is read."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import union_categoricals

from credit_lib.data.formats.columns import Table
from credit_lib.data.formats.numerals import TEXT


def joined(tables: Iterable[Table], numeric: Collection[str]) -> Table:
    """The pieces end to end: `numeric` columns as floats, and text as categories."""
    rest = iter(tables)
    opening = list(islice(rest, 2))
    first = opening[0]
    if len(opening) == 1:
        return first
    head = replace(first, cells=first.cells.iloc[:0], evidence=first.sample)
    columns = {name: _Column(name, name in numeric) for name in first.cells}
    lines: list[pd.Index] = []
    for table in chain(opening, rest):
        if len(table) or not lines:
            lines.append(table.cells.index)
            piece = replace(table, evidence=head.evidence)
            for column in columns.values():
                column.add(piece)
    pa.default_memory_pool().release_unused()
    index = lines[0].append(lines[1:])
    whole = {name: columns.pop(name).whole(index) for name in list(columns)}
    return replace(head, cells=pd.DataFrame(whole, copy=False))


class _Column:
    """One column as it grows. Floats share one buffer, so that joining them copies nothing."""

    def __init__(self, name: str, numeric: bool) -> None:
        self.name, self.numeric = name, numeric
        self.floats = bytearray()
        self.parts: list[pd.Series] = []

    def add(self, piece: Table) -> None:
        values = piece.floats(self.name) if self.numeric and not self.parts else None
        if values is not None:
            self.floats += values.to_numpy(float).tobytes()
            return
        if self.floats:
            self.parts.append(pd.Series(np.frombuffer(self.floats)))
            self.floats = bytearray()
        column = piece.cells[self.name].reset_index(drop=True)
        if isinstance(column.dtype, pd.StringDtype):
            column = pd.Series(pd.Categorical.from_codes(*column.fillna("").factorize()))
        self.parts.append(column)

    def whole(self, index: pd.Index) -> pd.Series:
        if not self.parts:
            return pd.Series(np.frombuffer(self.floats), index, copy=False)
        kinds = {part.dtype.kind for part in self.parts}
        if all(part.dtype.name == "category" for part in self.parts):
            return pd.Series(union_categoricals(self.parts), index, copy=False)
        parts = list(map(_as_text, self.parts)) if "O" in kinds and len(kinds) > 1 else self.parts
        return pd.concat(parts, ignore_index=True).set_axis(index)


def _as_text(part: pd.Series) -> pd.Series:
    """The exponent keeps a true 1.234 from ever being taken for a thousand and more."""
    text = part.astype(TEXT)
    return text.str.replace(r"^(-?\d+\.\d+)$", r"\1e0", regex=True) if part.dtype == float else text
