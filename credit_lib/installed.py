"""What is installed on this machine: packages, the library's own files, and the cache folder."""

import base64
import hashlib
import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import platformdirs

LIBRARY = Path(__file__).resolve().parent
# How many threads share a sum decides its last digit.
THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# For a process that runs a chapter. Chapters run side by side, so each has one thread.
STEADY = dict.fromkeys(THREADS, "1") | {"PYTHONUTF8": "1", "PYTHONHASHSEED": "0"}


def cache_folder() -> Path:
    """`CREDIT_BOOK_CACHE`, else the user's cache directory."""
    return Path(os.environ.get("CREDIT_BOOK_CACHE") or platformdirs.user_cache_dir("credit-book"))


@cache
def versions() -> dict[str, str]:
    """Python's version and every installed package's."""
    packages: dict[str, str] = {}
    for package in metadata.distributions():
        # Parsing the whole of each description would take ten times as long.
        about = package.read_text("METADATA") or package.read_text("PKG-INFO") or ""
        name, version = (re.search(rf"^{key}: *(\S+)", about, re.M) for key in ("Name", "Version"))
        if name and version:
            packages.setdefault(name[1].lower(), version[1])
    return {"python": platform.python_version(), **dict(sorted(packages.items()))}


def library_files() -> dict[str, str]:
    """The checksum of each file of the library as it stands on disk, by relative path."""
    return {name: hashlib.sha256(path.read_bytes()).hexdigest() for name, path in _files()}


def bears_on_numbers(name: str) -> bool:
    """Whether a file of the library can change what a notebook computes."""
    return not name.startswith(("publish/", "accepted/"))


def saved_since_import() -> bool:
    """Whether a file was saved under this process, even if the edit has since been undone."""
    return _stamps() != _AT_IMPORT


def edited_files() -> list[str]:
    """The modules that differ from the last commit or, outside git, from the installed ones."""
    if _git("ls-files", "__init__.py"):
        names = _git("diff", "--name-only", "--relative", "HEAD")
    else:
        names = _changed_since_install()
    return [name for name in names if name.endswith(".py") and bears_on_numbers(name)]


def warn_if_edited() -> None:
    """For commands whose output others will take for the book's."""
    if names := edited_files():
        edits = f"the library has been edited ({', '.join(names)})"
        print(f"warning: {edits}, so these numbers may not be the book's", file=sys.stderr)


def _git(*arguments: str) -> list[str]:
    command = ["git", "--no-optional-locks", "-C", str(LIBRARY), *arguments]
    try:
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    except OSError:
        return []
    return done.stdout.splitlines()


def _changed_since_install() -> list[str]:
    """A wheel lists its files' checksums. An unpacked folder has only their dates to go by."""
    since = max(_AT_IMPORT.values())
    listed: dict[Path, metadata.FileHash] = {}
    for package in metadata.distributions(name="credit-book"):
        files = {Path(str(file.locate())).resolve(): file for file in package.files or []}
        listed |= {path: file.hash for path, file in files.items() if file.hash}
        if LIBRARY.parent.as_uri() in (package.read_text("direct_url.json") or ""):
            since = min([since, *(p.stat().st_mtime_ns for p in files if p.name == "RECORD")])

    def changed(path: Path) -> bool:
        if known := listed.get(path):
            now = base64.urlsafe_b64encode(hashlib.new(known.mode, path.read_bytes()).digest())
            return now.decode("ascii").rstrip("=") != known.value
        return path.stat().st_mtime_ns > since

    return sorted(name for name, path in _files() if changed(path))


def _files() -> Iterator[tuple[str, Path]]:
    for folder, below, names in os.walk(LIBRARY):
        below[:] = [name for name in below if not name.startswith((".", "__pycache__", "_book"))]
        inside = Path(folder).relative_to(LIBRARY).parts
        for name in (name for name in names if not name.startswith(".")):
            yield "/".join((*inside, name)), Path(folder, name)


def _stamps() -> dict[str, int]:
    return {name: path.stat().st_mtime_ns for name, path in _files() if bears_on_numbers(name)}


_AT_IMPORT = _stamps()
