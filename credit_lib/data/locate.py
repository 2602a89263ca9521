"""The data folder, and which of its files belong to an entry."""

import os
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

import platformdirs

from credit_lib.data.entry import Entry
from credit_lib.data.formats import containers
from credit_lib.errors import InputError

_SUFFIXES = re.compile(r"(\.(csv|tsv|txt|zip|gz|xlsx|xlsm|xlsb|xls|ods|parquet|pq))+$")
# What browsers and file managers add to the name of a second copy.
_COPY = re.compile(r"( ?\(\d+\)|[ -]\d{1,2}|( -)? copy( \d+)?)+$")


def folder() -> Path:
    """The data folder: CREDIT_BOOK_DATA, else the user's data directory. It need not exist."""
    chosen = os.environ.get("CREDIT_BOOK_DATA")
    if chosen:
        return Path(chosen).expanduser()
    return platformdirs.user_data_path("credit-book", appauthor=False)


def listing(where: Path) -> list[Path]:
    """The files in a data folder, without hidden files and a spreadsheet's lock files."""
    try:
        paths = sorted(where.iterdir())
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"the data folder {where} cannot be read: {error.strerror}") from error
    return [path for path in paths if not path.name.startswith((".", "~$")) and not path.is_dir()]


def matches(entry: Entry, paths: list[Path]) -> list[Path]:
    """Those of `paths` that belong to `entry`."""
    return [path for path in paths if _belongs(entry, path)]


def names(paths: Iterable[Path]) -> str:
    """File names for a page. A byte that the locale could not decode becomes a question mark."""
    return ", ".join(path.name for path in paths).encode("utf-8", "replace").decode("utf-8")


def _belongs(entry: Entry, path: Path) -> bool:
    stem, is_table = _SUFFIXES.subn("", path.name.lower())
    if not is_table:
        return False
    if entry.fred and stem.startswith("fredgraph"):
        return _names_series(path, entry.key)
    stem = _alike(_COPY.sub("", stem))
    return any(fnmatchcase(stem, _alike(name)) for name in entry.names)


def _alike(name: str) -> str:
    return re.sub(r"[ -]", "_", name.lower())


def _names_series(path: Path, series: str) -> bool:
    """Whether a chart's download holds the series. A broken one might, so it counts."""
    try:
        openings = containers.openings(path)
    except InputError:
        return True
    word = re.compile(rb"(?<!\w)%b(?!\w)" % series.encode(), re.IGNORECASE)
    return any(word.search(opening.replace(b"\0", b"")) for opening in openings)
