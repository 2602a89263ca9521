"""A student's notebook as a file: its name, and the answers saved in it. Nothing is run."""

import ast
import hashlib
import json
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\u202a-\u202e]|^[-.~ ]|[. ]$')
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)
_CALL = re.compile(r"""^[^#\n]*chapter\.answer\(\s*["'](\w+)["']""", re.M)
_SHOWN = re.compile(r"^Your answer to (\w+): (\S+)$", re.M)
_MOST_BYTES = 100_000_000


@dataclass(frozen=True)
class Submission:
    """A returned notebook. `unread` names the answers that are code with no saved output."""

    path: Path
    student: str = ""
    answers: dict[str, float] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    fault: str = ""


def file_stem(student: str) -> str:
    """The name itself if every system can hold it; else what is safe of it, with a checksum."""
    safe = _UNSAFE.sub("_", student).encode("utf-8")[:100].decode("utf-8", "ignore")
    if safe == student and not _RESERVED.fullmatch(safe):
        return safe
    return f"{safe.replace('.', '_')}-{hashlib.sha256(student.encode('utf-8')).hexdigest()[:6]}"


def exercises_in(source: str) -> list[str]:
    """The exercises that a cell's code answers."""
    return _CALL.findall(source)


def notebooks_under(folder: Path) -> list[Path]:
    """The notebooks below a folder, without checkpoints and other hidden copies."""
    found = (path for path in folder.rglob("*") if path.suffix.lower() == ".ipynb")
    return sorted(
        path
        for path in found
        if not path.is_dir()
        and not any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
    )


def read_submission(path: Path) -> Submission:
    """The answers in a file. A typed number counts even if its cell was never run."""
    try:
        if not path.is_file() or path.stat().st_size > _MOST_BYTES:
            return Submission(path, fault="it is not a file of a notebook's size")
        notebook = json.loads(path.read_bytes())
        cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        given = dict(pair for cell in cells for pair in _answers(cell))
        student = str(notebook.get("metadata", {}).get("credit_book", {}).get("student", ""))
    except OSError as error:
        return Submission(path, fault=error.strerror or "it cannot be opened")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return Submission(path, fault="it is not a whole notebook")
    answers = {name: value for name, value in given.items() if value is not None}
    return Submission(path, student, answers, [name for name in given if name not in answers])


def _answers(cell: dict[str, Any]) -> Iterator[tuple[str, float | None]]:
    """Each exercise that the cell attempts, with its number if one is typed or saved."""
    source = "".join(cell["source"])
    plain = (output.get("data", {}).get("text/plain", "") for output in cell.get("outputs", []))
    saved = dict(_SHOWN.findall("\n".join("".join(text) for text in plain)))
    for name in exercises_in(source):
        typed = _typed(source, name)
        if typed is not None:
            yield name, _number(saved.get(name) if typed is Ellipsis else typed)


def _typed(source: str, name: str) -> Any:
    """The constant that the cell gives as its answer, or `...` if that has to be computed."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
        for node in reversed(list(ast.walk(tree))):
            match node:
                case ast.Call(ast.Attribute(_, "answer"), [ast.Constant(found), value]) if (
                    found == name
                ):
                    return ast.literal_eval(value)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    return ...


def _number(value: Any) -> float | None:
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None
