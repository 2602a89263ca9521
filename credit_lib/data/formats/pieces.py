"""Holding a long table in little memory: each piece is shrunk before the next is read."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain, islice

import pandas as pd
import pyarrow as pa
from pandas.api.types import union_categoricals

from credit_lib.data.formats.columns import Table
from credit_lib.data.formats.numerals import TEXT


def joined(tables: Iterable[Table], numeric: Collection[str]) -> Table:
    """The pieces end to end: `numeric` columns as floats, and repetitive text as categories."""
    rest = iter(tables)
    opening = list(islice(rest, 2))
    first = opening[0]
    if len(opening) == 1:
        return first
    head = replace(first, cells=first.cells.iloc[:0], evidence=first.sample)
    columns: dict[str, list[pd.Series]] = {name: [] for name in first.cells}
    lines: list[pd.Index] = []
    for table in chain(opening, rest):
        if len(table) or not lines:
            lines.append(table.cells.index)
            for name, parts in columns.items():
                parts.append(_shrunk(replace(table, evidence=head.evidence), name, name in numeric))
    index = lines[0].append(lines[1:])
    whole = {name: _column(columns.pop(name)).set_axis(index) for name in list(columns)}
    pa.default_memory_pool().release_unused()
    return replace(head, cells=pd.DataFrame(whole, copy=False))


def _shrunk(table: Table, name: str, numeric: bool) -> pd.Series:
    column = table.cells[name]
    if numeric and (values := table.floats(name)) is not None:
        column = values.copy()
    elif isinstance(column.dtype, pd.StringDtype):
        codes, distinct = column.factorize()
        if 2 * len(distinct) <= len(column) or not numeric:
            column = pd.Series(pd.Categorical.from_codes(codes, distinct))
    return column.reset_index(drop=True)


def _column(parts: list[pd.Series]) -> pd.Series:
    kinds = {part.dtype.name for part in parts}
    if kinds == {"category"}:
        return pd.Series(union_categoricals(parts))
    if len(kinds) > 1 and kinds & {"category", "str", "string"}:
        parts = [_as_text(part) for part in parts]
    return pd.concat(parts, ignore_index=True)


def _as_text(part: pd.Series) -> pd.Series:
    """The exponent keeps a true 1.234 from ever being taken for a thousand and more."""
    text = part.astype(TEXT)
    return text.str.replace(r"^(-?\d+\.\d+)$", r"\1e0", regex=True) if part.dtype == float else text
