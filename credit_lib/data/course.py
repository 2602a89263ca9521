"""A lecturer's two tables, as a spreadsheet may save them: the class list and the answer key."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from credit_lib.data.formats.rows import Rows, text_rows
from credit_lib.errors import InputError

KEY_COLUMNS = ("student", "exercise", "answer", "tolerance")
# Headings of the columns that name a student, the best first. Two in one entry are joined.
_HEADINGS = (
    ("(student|full|display)names?|students?",),
    ("(first|given|fore)names?|vorname|prénom", "(last|family|sur)names?|nachname|name|nom"),
    ("names?|nom|nombre|nome|naam",),
    ("(student|candidate|sis|user|sisuser)(id|number|no)|ids?|idnumber|matrikelnummer",),
    ("user(name)?|login(id)?|netid|email(address)?",),
    ("(last|family|sur)names?",),
)


@dataclass(frozen=True)
class Roster:
    """The students in the file's order, and a sentence on where they were found."""

    students: list[str]
    account: str


def read_roster(path: Path, column: str = "") -> Roster:
    """The students of a class list, from `column` if given, else from the likeliest one."""
    headings = ((re.escape(_plain(column)),),) if column else _HEADINGS
    rows, at = text_rows(path, lambda row: bool(_places(row, headings)))
    if at is None:
        places, where = [_only_column(path, rows, column)], "every row, since it has no heading"
    else:
        places = _places(rows[at], headings)
        where = "the column " + " and ".join(repr(rows[at][place]) for place in places)
    lines: dict[str, tuple[int, str]] = {}
    unnamed = []
    for line, row in enumerate(rows, start=1):
        if not any(row) or (at is not None and line <= at + 1):
            continue
        name = " ".join(word for place in places if place < len(row) for word in row[place].split())
        if not name:
            unnamed.append(str(line))
        elif (first := lines.setdefault(identity(name), (line, name))[0]) != line:
            raise InputError(
                f"{path.name}, rows {first} and {line}: {name!r} is listed twice. Tell the two "
                "apart, or name a column of ids with --column"
            )
    if not lines:
        raise InputError(f"{path.name} lists no students")
    skipped = f" Left out, having no name: row {', '.join(unnamed)}." if unnamed else ""
    students = [unicodedata.normalize("NFC", name) for _, name in lines.values()]
    return Roster(students, f"{path.name} has {len(students)} students, in {where}.{skipped}")


def read_key(path: Path) -> dict[str, dict[str, tuple[float, float]]]:
    """Each student's answer and tolerance, by exercise."""
    rows, at = text_rows(path, lambda row: set(KEY_COLUMNS) <= set(map(_plain, row)))
    if at is None:
        raise InputError(f"{path} is no key: it needs the columns {', '.join(KEY_COLUMNS)}")
    places = [list(map(_plain, rows[at])).index(name) for name in KEY_COLUMNS]
    key: dict[str, dict[str, tuple[float, float]]] = {}
    for line, row in enumerate(rows[at + 1 :], start=at + 2):
        if not any(row):
            continue
        try:
            student, exercise, *texts = (row[place] for place in places)
            answer, tolerance = (float(t.replace(",", ".").replace("−", "-")) for t in texts)
        except (IndexError, ValueError):
            answer = tolerance = math.nan
        if not math.isfinite(answer + tolerance):
            raise InputError(f"{path}, row {line}: answer and tolerance must be plain numbers")
        key.setdefault(re.sub("^'(?=[-=+@])", "", student), {})[exercise] = (answer, tolerance)
    if not key:
        raise InputError(f"{path} has no answers")
    return key


def identity(student: str) -> str:
    """What stays of a name or id after a spreadsheet or a file system has had it."""
    folded = unicodedata.normalize("NFC", student).casefold()
    return folded.lstrip("0") if folded.isdecimal() else folded


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", heading).casefold())


def _places(row: Sequence[str], headings: Sequence[Sequence[str]]) -> list[int]:
    cells = [_plain(cell) for cell in row]
    for patterns in headings:
        found = [[n for n, cell in enumerate(cells) if re.fullmatch(p, cell)] for p in patterns]
        if all(found):
            return [places[0] for places in found]
    return []


def _only_column(path: Path, rows: Rows, column: str) -> int:
    """The place of the one column that holds anything, in a file with no heading that we know."""
    first = next((row for row in rows if any(row)), [])
    if column:
        raise InputError(f"{path.name} has no column {column!r}; it starts with {first}")
    used = {place for row in rows for place, cell in enumerate(row) if cell}
    if len(used) > 1 or (any(first) and re.search(r"[;|\t]|,\S", "".join(first))):
        raise InputError(
            f"{path.name} has several columns and none headed name, student or id: it starts "
            f"with {first}. Add such a heading, or name the column with --column"
        )
    return min(used, default=0)
