"""The sheets of a workbook as rows of values. This needs no pandas, so a glance is quick."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from credit_lib.data.formats.containers import MAX_WORKBOOK_BYTES, Opener, check_size
from credit_lib.data.formats.header import simplified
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
