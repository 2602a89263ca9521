"""Cells from a Stata or SAS file. Its rows are numbered from 1."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from credit_lib.data.formats.containers import Opener
from credit_lib.data.formats.header import Header
from credit_lib.data.formats.numerals import TEXT
from credit_lib.errors import InputError

_BATCH_ROWS = 2**15
_SAS_DATES = ("DATE", "YYMMDD", "MMDDYY", "DDMMYY", "MONYY", "YYMM", "E8601DA")
_FAULTS = (ValueError, struct.error, IndexError, KeyError, StopIteration, OverflowError)


def names(opener: Opener, form: str, where: str) -> list[str]:
    """The file's variables."""
    with _opened(opener, form, where) as reader:
        return list(reader.variable_labels() if form == "stata" else _sas_names(reader, form))


def batches(opener: Opener, form: str, found: Header, where: str) -> Iterator[pd.DataFrame]:
    """The wanted columns. Stata's codes give way to their labels: an encoded rating is no rank."""
    with _opened(opener, form, where) as reader:
        rows = 0
        while (batch := _next(reader)) is not None:
            stored = {name: batch.iloc[:, place] for name, place in found.positions.items()}
            if form == "xport":
                fields = {name: reader.fields[place] for name, place in found.positions.items()}
                stored = {name: _transported(stored[name], fields[name]) for name in stored}
            frame = pd.DataFrame({name: _plain(column) for name, column in stored.items()})
            yield frame.set_axis(pd.RangeIndex(rows + 1, rows + 1 + len(frame)))
            rows += len(frame)
        if form == "sas7bdat" and rows < reader.row_count:
            raise ValueError(f"it has {rows:,} of its {reader.row_count:,} rows")


@contextmanager
def _opened(opener: Opener, form: str, where: str) -> Iterator[Any]:
    try:
        with opener() as file:
            if form == "stata":
                yield pd.read_stata(file, chunksize=_BATCH_ROWS)
            else:
                options: dict[str, Any] = {"format": form, "encoding": "latin-1"}
                yield pd.read_sas(file, chunksize=_BATCH_ROWS, **options)
    except InputError:
        raise
    except _FAULTS as error:
        program = "Stata" if form == "stata" else "SAS"
        why = " ".join(str(error).split())[:200]
        raise InputError(f"{where} is not a readable {program} file: {why}") from error


def _next(reader: Any) -> pd.DataFrame | None:
    with warnings.catch_warnings(action="ignore"):  # On labels and encodings, which _plain settles.
        return next(reader, None)


def _sas_names(reader: Any, form: str) -> list[str]:
    return [str(name) for name in (reader.columns if form == "xport" else reader.column_names)]


def _transported(column: pd.Series, field: dict[str, Any]) -> pd.Series:
    """pandas leaves a transport file's dates as days from 1960, and reads its zero as 5e-79."""
    if field["ntype"] != "numeric":
        return column
    column = column.mask(column.abs() < 1e-70, 0.0)
    form = field["nform"].decode("latin-1").upper()
    if form.startswith(_SAS_DATES):
        return pd.to_datetime(column, unit="s" if form == "DATETIME" else "D", origin="1960-01-01")
    return column


def _plain(column: pd.Series) -> pd.Series:
    if column.dtype == "float32":  # By way of its shortest spelling, so that 0.05 stays 0.05.
        return pd.Series(column.to_numpy().astype(str).astype(float), column.index)
    return column if column.dtype.kind in "iufM" else column.astype(TEXT)
