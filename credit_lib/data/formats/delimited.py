"""Cells from delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from credit_lib.data.formats.containers import OPENING_BYTES, Opener
from credit_lib.data.formats.header import Header, Wanted, rank
from credit_lib.errors import InputError

BLOCK_CHARACTERS = 2**24
_SEPARATORS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LEGACY = "credit_lib.legacy"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 as Western European. Labels that differ stay different."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    stray = error.object[error.start : error.end]
    return "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in stray), error.end


codecs.register_error(_LEGACY, _as_western)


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


def batches(opener: Opener, found: Layout, where: str, limit: int) -> Iterator[pd.DataFrame]:
    """The wanted columns as text, indexed by line number, a block of lines at a time."""
    line, size, ending = found.header.row + 2, 0, ""
    for block in _blocks(opener, found):
        size += len(block)
        if size > limit:
            raise InputError(f"{where} unzips to more than the limit of {limit / 1e6:,.0f} MB")
        frame = _regular(block, found, line)
        yield _ragged(block, found, line, where) if frame is None else frame
        line += block.count("\n")
        ending = block[-OPENING_BYTES:]
    _check_ending(ending, found.separator, where)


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


def _blocks(opener: Opener, found: Layout) -> Iterator[str]:
    """The text below the header, cut between rows."""
    with opener() as file:
        text = io.TextIOWrapper(file, found.encoding, _LEGACY)
        for _ in range(found.header.row + 1):
            text.readline(OPENING_BYTES)
        while block := text.read(BLOCK_CHARACTERS):
            pieces, quotes = [block], block.count('"')
            while len(pieces) == 1 or (quotes % 2 and len(pieces) < 50):
                pieces.append(text.readline(OPENING_BYTES))
                quotes += pieces[-1].count('"')
            yield "".join(pieces)


def _regular(block: str, found: Layout, first_line: int) -> pd.DataFrame | None:
    """The fast way. None unless each line is one row of the header's width."""
    used = {name: str(place) for name, place in found.header.positions.items()}
    if '"' in block and (f'{found.separator} "' in block or block.count('"') % 2):
        return None
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block.encode("utf-8")),
            pyarrow.csv.ReadOptions(
                column_names=[str(place) for place in range(len(found.header.names))],
                block_size=8 * BLOCK_CHARACTERS + OPENING_BYTES,
                use_threads=False,
            ),
            pyarrow.csv.ParseOptions(delimiter=found.separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                include_columns=sorted(set(used.values())),
                column_types=dict.fromkeys(used.values(), pa.large_string()),
            ),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != block.count("\n") + (not block.endswith("\n")):
        return None
    frame = pd.DataFrame({name: table[place].to_pandas() for name, place in used.items()})
    frame.index += first_line
    return frame


def _ragged(block: str, found: Layout, first_line: int, where: str) -> pd.DataFrame:
    """The slow way, for a block with notes, stray separators or line breaks inside cells."""
    places = found.header.positions
    reader = csv.reader(io.StringIO(block), delimiter=found.separator, skipinitialspace=True)
    width = max(place for place, name in enumerate(found.header.names) if name) + 1
    rows, line = {}, first_line
    try:
        for row in reader:
            if full := _full_row(row, width, found):
                rows[line] = [full[place] for place in places.values()]
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"{where}, line {line}: {error}") from error
    return pd.DataFrame(list(rows.values()), list(rows), list(places), dtype="str")


def _full_row(row: list[str], width: int, found: Layout) -> list[str] | None:
    """A row with a cell for each column. A note fills every cell; a comment is no row."""
    text = "".join(row).strip()
    if "\n" in text and text.count(found.separator) >= width - 1:
        raise csv.Error("a quotation mark is never closed")
    if not text.strip("\0\x1a`") or re.match(r"#(?!N/?A)[ #A-Za-z]", text) and len(row) != width:
        return None
    if len(row) < width:
        if not _is_note(row):
            raise csv.Error(f"{len(row)} cells where the header has {width}; is the file cut off?")
        return [" ".join(row)] * width
    if "".join(row[len(found.header.names) :]).strip():
        raise csv.Error(f"{len(row)} cells where the header has {width}; is a quote missing?")
    return row


def _is_note(row: list[str]) -> bool:
    """Whether a short row is words, as opposed to the start of a row of data."""
    return bool(re.match(r"\W*[^\W\d_]{4,}[ :.-]+\S", row[0]))


def _check_ending(ending: str, separator: str, where: str) -> None:
    """Refuse a file that stops inside its last number, as the lines above it show."""
    *above, last = (line.rpartition(separator)[2] for line in ending.rsplit("\n", 25)[-25:])
    if len(above) < 24 or not re.fullmatch(r" *-?[0-9][0-9.]*", last):
        return
    decimals = {len(cell.strip().partition(".")[2]) for cell in above if cell.strip(". ")}
    if len(decimals) == 1 and len(last.partition(".")[2]) < min(decimals):
        raise InputError(
            f"{where} seems cut off inside its last number, {last.strip()}. Get it again; "
            "if it is whole, add a line break at its end."
        )
