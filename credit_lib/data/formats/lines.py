"""Text as lines and cells: its encoding, and the separators that it may use."""

import codecs
import csv
import re

SEPARATORS = ",;\t|"
SPACES = " "  # As a separator: columns lined up with spaces.
LEGACY = "credit_lib.legacy"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 as Western European. Labels that differ stay different."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    stray = error.object[error.start : error.end]
    return "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in stray), error.end


codecs.register_error(LEGACY, _as_western)


def encoding(opening: bytes) -> str:
    """The encoding that a file's first bytes show."""
    for mark, name in _MARKS.items():
        if opening.startswith(mark):
            return name
    start = opening[:400]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def decoded(content: bytes) -> str:
    """The text, without a byte-order mark."""
    return content.decode(encoding(content), LEGACY).lstrip("\ufeff")


def splits(opening: bytes, most: int) -> dict[str, list[list[str]]]:
    """The first `most` lines as cells, under each separator that they may use."""
    lines = re.split(r"\r\n|\r|\n", decoded(opening), maxsplit=most)[:most]
    return {
        separator: _aligned(lines) if separator == SPACES else [_cells(n, separator) for n in lines]
        for separator in (*SEPARATORS, SPACES)
        if separator == "," or separator.encode() in opening
    }


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])


def _aligned(lines: list[str]) -> list[list[str]]:
    """An indented header that is one name short leaves its first column nameless."""
    rows = [line.split() for line in lines]
    return [
        ["", *row] if line[:1].isspace() and len(below) == len(row) + 1 else row
        for line, row, below in zip(lines, rows, [*rows[1:], []], strict=True)
    ]
