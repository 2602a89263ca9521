"""Parting a long table into its clean and its dirty rows, without ever holding it twice."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from credit_lib.data.formats.tables import Table

_STEP = 2**18
Check = tuple[str, Callable[[Table], Table]]


def parted(table: Table, checks: Iterable[Check]) -> tuple[Table, Table]:
    """The rows that every check keeps, and the others, with their bad cells emptied.

    A check names a column, and drops rows from a table of that column alone. Checks of absent
    columns are skipped. The `table` is used up: its columns move to the results one at a time.
    """
    pa.default_memory_pool().release_unused()
    cells, lines, evidence = table.cells, table.cells.index, table.sample
    clean = np.ones(len(table), bool)
    for name, check in checks:
        if name not in table:
            continue
        alone = replace(
            table, cells=pd.DataFrame({name: cells[name]}, copy=False), evidence=evidence
        )
        if (left := check(alone)) is not alone:
            kept, filled = _survivors(lines, left.cells[name])
            clean &= kept
            del alone, left
            cells[name] = cells[name].where(filled)
    dirty = replace(table, cells=cells[~clean], evidence=evidence)
    if not clean.all():
        columns = {name: cells.pop(name).array[clean] for name in list(cells)}
        cells = pd.DataFrame(columns, lines[clean], copy=False)
    return replace(table, cells=cells, evidence=evidence), dirty


def _survivors(lines: pd.Index, left: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Which of the rising `lines` are still in `left`, and which still have a value there."""
    kept, filled = np.zeros((2, len(lines)), bool)
    for start in range(0, len(left), _STEP):
        part = left.iloc[start : start + _STEP]
        places = lines.searchsorted(part.index)
        kept[places], filled[places] = True, part.notna()
    return kept, filled
