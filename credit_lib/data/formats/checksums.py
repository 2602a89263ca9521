"""A file's SHA-256, computed once for as long as the file stays as it is."""

import contextlib
import hashlib
import os
import re
from functools import lru_cache
from pathlib import Path

from credit_lib.data.formats import containers
from credit_lib.installed import cache_folder

_WORTH_KEEPING = 10**6  # Bytes. A smaller file is hashed as quickly as its checksum is looked up.


def checksum(path: Path) -> str:
    """The checksum in hexadecimal. A large file's is kept in the cache folder, for any process."""
    stamp = containers.stamp(path)
    return _remembered(path.resolve(), stamp) if stamp else containers.checksum(path)


@lru_cache(maxsize=1024)
def _remembered(path: Path, stamp: str) -> str:
    if path.stat().st_size < _WORTH_KEEPING:
        return containers.checksum(path)
    slip = cache_folder() / "checksums" / hashlib.sha256(os.fsencode(path)).hexdigest()
    with contextlib.suppress(OSError, ValueError):
        if kept := re.fullmatch(rf"{stamp} ([0-9a-f]{{64}})", slip.read_text("ascii")):
            return kept[1]
    found = containers.checksum(path)
    with contextlib.suppress(OSError):  # A cache that cannot be written only costs time.
        slip.parent.mkdir(parents=True, exist_ok=True)
        slip.write_text(f"{stamp} {found}", "ascii")
    return found
