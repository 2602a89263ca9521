"""Cells from the sheets of a workbook."""

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from credit_lib.data.formats.containers import MAX_WORKBOOK_BYTES, Opener, check_size
from credit_lib.data.formats.header import Header, simplified
from credit_lib.data.formats.numerals import TEXT
from credit_lib.errors import InputError

Rows = list[list[Any]]


def sheets(
    opener: Opener, path: Path, sheet: str, most: int | None = None
) -> Iterator[tuple[str, Rows]]:
    """The name and rows of the sheet called `sheet`, or of every sheet if none is called so."""
    with opener() as file:
        content = file.read(MAX_WORKBOOK_BYTES + 1)
    check_size(path, len(content), MAX_WORKBOOK_BYTES, "holds a workbook of at least")
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [name for name in book.sheet_names if simplified(name) == simplified(sheet)]
        for name in names or book.sheet_names:
            yield name, book.get_sheet_by_name(name).to_python(skip_empty_area=False, nrows=most)
    except CalamineError as error:
        raise InputError(f"{path.name} is not a readable workbook: {error}") from error


def batches(rows: Rows, header: Header) -> Iterator[pd.DataFrame]:
    """The wanted columns, indexed by row number: as numbers where all are, else as text."""
    body = rows[header.row + 1 :]
    columns = {name: _column([row[at] for row in body]) for name, at in header.positions.items()}
    frame = pd.DataFrame(columns)
    frame.index += header.row + 2
    yield frame


def _column(values: Sequence[object]) -> pd.Series:
    if all(type(value) in (float, int) or value == "" for value in values):
        return pd.Series([np.nan if value == "" else value for value in values], dtype=float)
    return pd.Series([_text(value) for value in values], dtype=TEXT)


def _text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    text = repr(value).removesuffix(".0")
    # The exponent keeps a true 1.234 from ever being taken for a thousand and more.
    return text + "e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text
