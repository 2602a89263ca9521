"""Cells from delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from credit_lib.data.containers import OPENING_BYTES, Opener
from credit_lib.data.header import Header, Wanted, rank
from credit_lib.errors import InputError

_SEPARATORS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Bytes that are not UTF-8 are taken as Western European. Only labels can be affected.
_LEGACY = "credit_lib.legacy"
codecs.register_error(
    _LEGACY,
    lambda e: (e.object[e.start : e.end].decode("cp1252", "replace"), e.end),  # type: ignore[attr-defined]
)


@dataclass(frozen=True)
class Layout:
    """How a text file is written, and where its header is."""

    encoding: str
    separator: str
    header: Header


def layout(opening: bytes, wanted: Wanted) -> Layout:
    """The separator under which the start of the file best shows the wanted columns."""
    encoding = _encoding(opening)
    lines = re.split(r"\r\n|\r|\n", opening.decode(encoding, _LEGACY).lstrip("\ufeff"))
    options = [
        Layout(encoding, separator, wanted.find(_split(line, separator) for line in lines))
        for separator in _SEPARATORS
        if separator == "," or separator.encode() in opening
    ]
    return max(options, key=lambda option: (rank(option.header), len(option.header.names)))


def cells(opener: Opener, found: Layout, where: str) -> pd.DataFrame:
    """The wanted columns as text, indexed by line number."""
    try:
        frame = _regular(opener, found)
    except (pa.ArrowInvalid, UnicodeError):
        frame = _ragged(opener, found, where)
    _check_ending(opener, found, where)
    return frame


def _encoding(opening: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if opening.startswith(mark):
            return encoding
    start = opening[:400]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])


def _regular(opener: Opener, found: Layout) -> pd.DataFrame:
    """The fast way, for a file whose every row has the header's width."""
    header = found.header
    used = {name: str(place) for name, place in header.positions.items()}
    with opener() as file:
        table = pyarrow.csv.read_csv(
            file,
            pyarrow.csv.ReadOptions(
                column_names=[str(place) for place in range(len(header.names))],
                skip_rows=header.row + 1,
                encoding=found.encoding,
                use_threads=False,
            ),
            pyarrow.csv.ParseOptions(
                delimiter=found.separator, ignore_empty_lines=False, newlines_in_values=True
            ),
            pyarrow.csv.ConvertOptions(
                include_columns=sorted(set(used.values())),
                column_types=dict.fromkeys(used.values(), pa.large_string()),
            ),
        )
    frame = pd.DataFrame({name: table[place].to_pandas() for name, place in used.items()})
    frame.index += header.row + 2
    if len(frame) and frame.iloc[[0, -1]].stack().str.contains('^ +"|\n.*\n').any():
        raise pa.ArrowInvalid("a quote after a space, or one that is never closed")
    return frame


def _ragged(opener: Opener, found: Layout, where: str) -> pd.DataFrame:
    """The slow way, for a file with notes, stray separators or a legacy encoding."""
    places = list(found.header.positions.values())
    rows = {line: [row[place] for place in places] for line, row in _rows(opener, found, where)}
    names = list(found.header.positions)
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=names, dtype="str")


def _rows(opener: Opener, found: Layout, where: str) -> Iterator[tuple[int, list[str]]]:
    names, skipped = found.header.names, found.header.row + 1
    width = max(max(place for place, name in enumerate(names) if name) + 1, 1)
    with opener() as file:
        text = io.TextIOWrapper(file, found.encoding, _LEGACY, newline=None)
        for _ in range(skipped):
            text.readline()
        reader = csv.reader(text, delimiter=found.separator, skipinitialspace=True)
        try:
            for row in reader:
                line = skipped + reader.line_num
                if any(cell.count("\n") > 5 for cell in row):
                    raise csv.Error("a quotation mark is never closed")
                if len(row) < width and _is_note(row):
                    if "".join(row).strip()[:1] not in ("", "#", "\x1a"):
                        yield line, [" ".join(row)] + [""] * width
                elif len(row) < width or "".join(row[len(names) :]).strip():
                    raise InputError(_misfit(where, line, len(row), width))
                else:
                    yield line, row
        except csv.Error as error:
            raise InputError(f"{where}, line {skipped + reader.line_num}: {error}") from error


def _is_note(row: list[str]) -> bool:
    """Whether a short row is words, as opposed to the start of a row of data."""
    text = " ".join(row).strip()
    return text[:1] in ("", "#", "\x1a") or bool(re.match(r"[^\W\d_]{4,}[ :.,-]+\S", text))


def _misfit(where: str, line: int, cells: int, width: int) -> str:
    cause = "the file may be cut off" if cells < width else "a separator inside a cell needs quotes"
    return f"{where}, line {line} has {cells} cells where the header has {width}: {cause}"


def _check_ending(opener: Opener, found: Layout, where: str) -> None:
    """Refuse a file that stops inside its last number, as the lines above it show."""
    if found.encoding != "utf-8":
        return
    with opener() as file:
        if isinstance(file, io.BufferedReader):
            file.seek(max(file.seek(0, io.SEEK_END) - OPENING_BYTES, 0))
            lines = deque(file.read().splitlines(keepends=True), maxlen=25)
        else:  # An archive has a checksum of its own.
            return
    *above, last = (line.rsplit(found.separator.encode(), 1)[-1] for line in lines)
    if len(above) < 24 or last.endswith((b"\n", b"\r")) or not re.fullmatch(rb"[-\d.]+", last):
        return
    decimals = {len(cell.strip().partition(b".")[2]) for cell in above if cell.strip(b". \r\n")}
    if len(decimals) == 1 and last != b"." and len(last.partition(b".")[2]) < min(decimals):
        raise InputError(
            f"{where} seems cut off inside its last number, {last.decode()}. Get it again; "
            "if it is whole, add a line break at its end."
        )
