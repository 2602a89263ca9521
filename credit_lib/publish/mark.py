"""`credit-book mark`: returned notebooks against the key, as a sheet of marks."""

import itertools
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from credit_lib.data.course import identity, read_key
from credit_lib.errors import InputError
from credit_lib.publish.submissions import Submission, file_stem, notebooks_under, read_submission
from credit_lib.results import to_csv, within
from credit_lib.run.files import write

Key = Mapping[str, tuple[float, float]]  # One student's answer and tolerance, by exercise.


def mark(folder: Path, key_path: Path | None, out: Path | None) -> None:
    """Write a line for each student of the key, and one for each notebook that is nobody's."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder of returned notebooks")
    key = read_key(key_path or _nearest_key(folder))
    exercises = list(dict.fromkeys(name for answers in key.values() for name in answers))
    returned: dict[str, list[Submission]] = {student: [] for student in [*key, ""]}
    for found in map(read_submission, notebooks_under(folder)):
        returned[_author(found, folder, list(key))].append(found)
    lines = [_line(student, key[student], returned[student], folder) for student in key]
    for found in returned[""]:
        note = found.fault or "Name the file after a student of the key."
        lines.append({"status": "unknown", "file": _shown(found, folder), "note": note})
    header = ["student", *exercises, "score", "max_score", "status", "file", "note"]
    sheet = to_csv([header, *([line.get(name, "") for name in header] for line in lines)])
    target = out / "marks.csv" if out and out.is_dir() else out or folder / "marks.csv"
    _keep_earlier(target, content := sheet.encode("utf-8", "replace"))
    write(target, content)
    tally = Counter(line["status"] for line in lines)
    print(f"{', '.join(f'{n} {status}' for status, n in tally.items())}. The marks are in {target}")


def _nearest_key(folder: Path) -> Path:
    for place in (folder, *folder.resolve().parents[:2]):
        if (place / "key.csv").is_file():
            return place / "key.csv"
    raise InputError(f"found no key.csv in or just above {folder}: give it with --key")


def _author(found: Submission, folder: Path, students: Sequence[str]) -> str:
    """Whose it is: by the name of its file or folder, then by the name saved inside it."""
    parts = [identity(part) for part in found.path.relative_to(folder).with_suffix("").parts]
    stems = {student: identity(file_stem(student)) for student in students}
    named = [student for student, stem in stems.items() if stem in parts]
    saved = [student for student in students if identity(student) == identity(found.student)]
    inside = [
        student
        for student, stem in stems.items()
        if re.search(rf"(?<![^\W_]){re.escape(stem)}(?![^\W_])", "/".join(parts))
    ]
    return next((some[0] for some in (named, saved, inside) if len(some) == 1), "")


def _line(student: str, key: Key, returned: list[Submission], folder: Path) -> dict[str, object]:
    line: dict[str, object] = {"student": student, "score": 0, "max_score": len(key)}
    if not returned:
        return line | {"status": "missing"}
    *others, found = sorted(returned, key=_preference)
    line["file"] = _shown(found, folder)
    if found.fault:
        return line | {"status": "broken", "note": f"Not read: {found.fault}."}
    given = {name: found.answers[name] for name in key if name in found.answers}
    marks = {name: int(within(given.get(name), *key[name])) for name in key}
    notes = [f"{n}: {given[n]:g} for {key[n][0]:g}." for n in given if not marks[n]]
    notes += [f"{name}: no number was typed or saved." for name in found.unread if name in key]
    if found.student and identity(found.student) != identity(student):
        notes.append(f"This notebook was issued to {found.student}.")
    notes += [f"Not marked: {_shown(o, folder)}." for o in others if o.answers or o.fault]
    status = "marked" if given or found.unread else "unanswered"
    return line | marks | {"score": sum(marks.values()), "status": status, "note": " ".join(notes)}


def _preference(found: Submission) -> tuple[bool, bool, float]:
    """The latest with answers; failing that, a broken one says more than a blank one."""
    modified = found.path.lstat().st_mtime
    return bool(found.answers or found.unread), bool(found.fault), modified


def _shown(found: Submission, folder: Path) -> str:
    return found.path.relative_to(folder).as_posix()


def _keep_earlier(target: Path, content: bytes) -> None:
    """A lecturer may have written in the earlier sheet, so it is set aside and not replaced."""
    if target.is_file() and target.read_bytes() != content:
        names = (target.with_stem(f"{target.stem}-{n}") for n in itertools.count(1))
        aside = target.rename(next(name for name in names if not name.exists()))
        print(f"The earlier sheet is kept as {aside}")
