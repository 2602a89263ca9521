"""The first rows of a file, from which to tell what it is. Text needs no pandas for this."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from credit_lib.data.formats import containers, lines
from credit_lib.data.formats.header import simplified

_ROWS = 40
Top = list[list[str]]


def tops(path: Path) -> list[Top]:
    """The first rows of each table in the file, with every cell simplified as a name is.

    Text is given once for each separator that it may use.
    """
    stamp = containers.stamp(path)
    return _remembered(path, stamp) if stamp else _tops(path)


def cells(path: Path) -> set[str]:
    """Every cell of `tops`."""
    return {cell for top in tops(path) for row in top for cell in row}


@lru_cache(maxsize=256)
def _remembered(path: Path, stamp: str) -> list[Top]:
    return _tops(path)


def _tops(path: Path) -> list[Top]:
    return [
        [[simplified(cell) for cell in row] for row in rows[:_ROWS]]
        for member in containers.contents(path, containers.MAX_STREAMED_BYTES)
        for rows in _tables(path, member)
    ]


def _tables(path: Path, member: containers.Member) -> Iterator[Top]:
    if member.form == "text":
        with member.opener() as file:
            yield from lines.splits(file.read(containers.OPENING_BYTES), _ROWS).values()
    elif member.form == "workbook":
        from credit_lib.data.formats.sheets import sheets

        yield from (rows for _, rows in sheets(member.opener, path, "", _ROWS))
    elif member.form == "parquet":
        from credit_lib.data.formats import parquet

        yield [parquet.names(member.opener, member.where)]
    else:
        from credit_lib.data.formats import statistical

        yield [statistical.names(member.opener, member.form, member.where)]
