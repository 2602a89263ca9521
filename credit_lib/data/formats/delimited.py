"""Cells from delimited text, in any usual encoding and with any usual separator."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from credit_lib.data.formats import lines
from credit_lib.data.formats.containers import OPENING_BYTES, Opener
from credit_lib.data.formats.header import MAX_TITLE_ROWS, Header, Wanted, rank
from credit_lib.data.formats.numerals import TEXT
from credit_lib.errors import InputError

BLOCK_CHARACTERS = 2**21


@dataclass(frozen=True)
class Layout:
    """How a text file is written, and where its header is."""

    encoding: str
    separator: str
    header: Header


def layout(opening: bytes, wanted: Wanted) -> Layout:
    """The separator under which the start of the file best shows the wanted columns."""
    options = [
        Layout(lines.encoding(opening), separator, wanted.find(rows))
        for separator, rows in lines.splits(opening, MAX_TITLE_ROWS).items()
    ]
    marked = [option for option in options if option.separator != lines.SPACES]
    best = max(marked, key=lambda option: (rank(option.header), len(option.header.names)))
    return next((option for option in (best, *options) if not option.header.missing), best)


def batches(opener: Opener, found: Layout, where: str, limit: int) -> Iterator[pd.DataFrame]:
    """The wanted columns as text, indexed by line number, a block of lines at a time."""
    line, size, ending = found.header.row + 2, 0, ""
    for block in _blocks(opener, found):
        size += len(block)
        if size > limit:
            raise InputError(f"{where} unzips to more than the limit of {limit / 1e6:,.0f} MB")
        cells, form = _tabbed(block, found) if found.separator == lines.SPACES else (block, found)
        frame = _regular(cells, form, line)
        yield _ragged(cells, form, line, where) if frame is None else frame
        line += block.count("\n")
        ending = block[-OPENING_BYTES:]
    _check_ending(ending, found.separator, where)


def _tabbed(block: str, found: Layout) -> tuple[str, Layout]:
    """Columns lined up with spaces, as tab-separated text. A line of words fills every cell."""
    width = len(found.header.names)
    rows = (
        line.split() if re.match(r"\s*\d", line) else [" ".join(line.split())] * width
        for line in block.replace('"', "").split("\n")
    )
    text = "\n".join("\t".join(row) if any(row) else "" for row in rows)
    return text, replace(found, separator="\t")


def _blocks(opener: Opener, found: Layout) -> Iterator[str]:
    """The text below the header, cut between rows."""
    with opener() as file:
        text = io.TextIOWrapper(file, found.encoding, lines.LEGACY)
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
    content = block.encode("utf-8")
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(
                column_names=[str(place) for place in range(len(found.header.names))],
                block_size=len(content) + 1,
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
    frame = pd.DataFrame({name: pd.array(table[place], dtype=TEXT) for name, place in used.items()})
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
    return pd.DataFrame(list(rows.values()), list(rows), list(places), dtype=TEXT)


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
