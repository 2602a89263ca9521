"""What is installed on this machine: packages, the library's own files, and the cache folder."""

import hashlib
import os
import platform
import re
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
    found = {}
    for folder, below, names in os.walk(LIBRARY):
        below[:] = [name for name in below if name not in ("__pycache__", "_book")]
        for path in (Path(folder, name) for name in names if not name.startswith(".")):
            checksum = hashlib.sha256(path.read_bytes()).hexdigest()
            found[path.relative_to(LIBRARY).as_posix()] = checksum
    return found
