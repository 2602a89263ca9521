"""Executed notebooks, kept under a checksum of all that could change them."""

import contextlib
import json
import os
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

import nbformat
import platformdirs
from nbformat import NotebookNode

from credit_lib.run.files import digest, files_under, sha256, write
from credit_lib.spec import PAPERS

_KEPT = 12  # Runs kept for each chapter; the least recently used go first.


def cache_folder() -> Path:
    """`CREDIT_BOOK_CACHE`, else the user's cache directory."""
    return Path(os.environ.get("CREDIT_BOOK_CACHE") or platformdirs.user_cache_dir("credit-book"))


@cache
def versions() -> dict[str, str]:
    """Python's version and every installed package's."""
    found = (package.metadata for package in metadata.distributions())
    packages = {about["Name"].lower(): about["Version"] for about in found if "Name" in about}
    return {"python": platform.python_version(), **dict(sorted(packages.items()))}


def library_digest(chapter: str) -> str:
    """The checksum of the library as a chapter sees it: no paper imports another."""
    folders = [path.parent.name for path in PAPERS.glob("*/paper.toml")]
    others = [name for name in folders if name != chapter] if chapter in folders else []
    unseen = ("_book/", *(f"papers/{name}/" for name in others))
    return digest({name: sum_ for name, sum_ in _library().items() if not name.startswith(unseen)})


def recall(chapter: str, key: str) -> NotebookNode | None:
    """The cached run, or None if there is none or it is damaged."""
    path = cache_folder() / "runs" / chapter / f"{key}.json"
    try:
        notebook = nbformat.from_dict(json.loads(path.read_bytes()))
        path.touch()
    except (OSError, ValueError):
        return None
    return notebook


def remember(chapter: str, key: str, notebook: NotebookNode) -> None:
    """Keep a run. A cache that cannot be written costs time, not the build."""
    folder = cache_folder() / "runs" / chapter
    with contextlib.suppress(OSError):
        write(folder / f"{key}.json", json.dumps(notebook))
        for old in sorted(folder.glob("*.json"), key=lambda path: path.stat().st_mtime)[:-_KEPT]:
            old.unlink()


@cache
def _library() -> dict[str, str]:
    root = PAPERS.parent
    return {name: sha256(root / name) for name in files_under(root) if "__pycache__" not in name}
