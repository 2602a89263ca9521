"""Every input that the book knows. A module `*_entries.py` adds its `ENTRIES` to the list."""

import difflib
import importlib
from functools import cache
from pathlib import Path

from credit_lib.data import locate
from credit_lib.data.download import receipts
from credit_lib.data.entry import Entry
from credit_lib.errors import InputError


@cache
def entries() -> tuple[Entry, ...]:
    """All entries, public files first."""
    modules = sorted(path.stem for path in Path(__file__).parent.glob("*_entries.py"))
    found = [e for m in modules for e in importlib.import_module(f"{__package__}.{m}").ENTRIES]
    return tuple(sorted(found, key=lambda e: (e.tier != "public", e.fred)))


def entry(key: str) -> Entry:
    """The entry with this key."""
    by_key = {known.key: known for known in entries()}
    if key not in by_key:
        nearest = difflib.get_close_matches(key, by_key, n=1, cutoff=0)[0]
        raise InputError(f"no input is called {key!r}; the nearest is {nearest!r}")
    return by_key[key]


def recognised_files(folder: Path) -> list[Path]:
    """The files of a folder that a chapter or the data page may read. No table is parsed."""
    paths = locate.listing(folder)
    used = {path for known in entries() for path in locate.matches(known, paths)}
    return [path for path in paths if path in used or path.name == receipts.FILE]
