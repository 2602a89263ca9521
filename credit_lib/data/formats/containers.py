"""Opening a file by what it is, whatever its suffix says, within the limits on size."""

import gzip
import hashlib
import os
import re
import shutil
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Literal, cast

from credit_lib.errors import InputError

MAX_FILE_BYTES = 4 * 10**9  # On disk or unzipped, for a table that is held in memory.
MAX_STREAMED_BYTES = 500 * 10**9  # The same, for a table that is read in batches.
MAX_WORKBOOK_BYTES = 500 * 10**6  # Unzipped. A workbook is held in memory cell by cell.
MAX_ZIP_RATIO = 200  # Tables shrink about tenfold; applied above 100 MB unzipped.
OPENING_BYTES = 2**18

Opener = Callable[[], AbstractContextManager[IO[bytes]]]
Kind = Literal["text", "gzip", "zip", "workbook", "parquet"]
Form = Literal["text", "workbook", "parquet", "stata", "sas7bdat", "xport"]
_WEB_PAGE = re.compile(rb"\W*<(!doctype|html|head|body|\?xml|title|script|meta|h1|!--)", re.I)
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_FORMS: dict[Form, re.Pattern[bytes]] = {
    "parquet": re.compile(rb"PAR1"),
    "workbook": re.compile(rb"PK\x03\x04|" + _OLD_WORKBOOK),
    "stata": re.compile(rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01"),
    "sas7bdat": re.compile(rb"\0{12}\xc2\xea\x81\x60"),
    "xport": re.compile(rb"HEADER RECORD\*{7}LIB"),
}
TABLE_SUFFIXES = "csv tsv txt xlsx xlsm xlsb xls ods parquet pq dta sas7bdat xpt".split()  # noqa: SIM905
_SETTLED_SECONDS = 2  # The coarsest clock that a file system keeps.
_last_copy: dict[object, IO[bytes]] = {}  # A glance and a reading, whatever their limits, share it.


@dataclass(frozen=True)
class Member:
    """A file, or a file inside an archive. `where` names it in messages."""

    where: str
    name: str
    form: Form
    opener: Opener


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn a missing, damaged or locked file, or a lack of memory, into an error that names it."""
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{path.name} is damaged or cut off; get it again ({error})") from error
    except MemoryError:
        raise InputError(
            f"memory ran out while reading {path.name}. Close other programs, or export fewer "
            "years or firms."
        ) from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror or error}") from error


def kind(path: Path, limit: int = MAX_FILE_BYTES) -> Kind:
    """What the file is. Refuses one that is empty, too large, or a web page."""
    with reading(path):
        check_size(path, path.stat().st_size, limit, "is")
        with path.open("rb") as file:
            start = file.read(1024)
        if start.startswith(b"PK\x03\x04"):
            return _zip_kind(path, limit)
    marks: dict[bytes, Kind] = {b"PAR1": "parquet", _OLD_WORKBOOK: "workbook", b"\x1f\x8b": "gzip"}
    for mark, found in marks.items():
        if start.startswith(mark):
            return found
    if not start:
        raise InputError(f"{path.name} is empty")
    if _WEB_PAGE.match(start.replace(b"\0", b"")):
        raise InputError(f"{path.name} is a web page, not a table: the download probably failed")
    if start.startswith(b"version https://git-lfs"):
        raise InputError(f"{path.name} is a Git LFS pointer, not the data")
    return "text"


def check_size(path: Path, size: int, limit: int, verb: str) -> None:
    """Refuse a size above its limit."""
    if size > limit:
        raise InputError(
            f"{path.name} {verb} {size / 1e6:,.0f} MB, above the limit of {limit / 1e6:,.0f} MB"
        )


def members(path: Path) -> list[str]:
    """The names of the files in a zip that may be tables. A lone file needs no suffix."""
    with reading(path), zipfile.ZipFile(path) as archive:
        names = [PurePosixPath(name) for name in archive.namelist() if not name.endswith("/")]
    names = [name for name in names if not name.name.startswith(".")]
    return [
        str(n)
        for n in names
        if n.suffix.lower()[1:] in TABLE_SUFFIXES or (len(names) == 1 and not n.suffix)
    ]


@contextmanager
def stream(path: Path, found: Kind, member: str = "") -> Iterator[IO[bytes]]:
    """The bytes of a plain file, of a gzip, or of one member of a zip."""
    with reading(path):
        if found == "zip":
            with zipfile.ZipFile(path) as archive, archive.open(member) as file:
                yield file
        elif found == "gzip":
            with gzip.open(path, "rb") as unzipped:
                yield cast(IO[bytes], unzipped)
        else:
            with path.open("rb") as file:
                yield file


def contents(path: Path, limit: int) -> Iterator[Member]:
    """The file, or each table in it if it is an archive, with the form that its bytes show."""
    found = kind(path, limit)
    for name in members(path) if found == "zip" else [""]:
        opener: Opener = partial(stream, path, found, name)
        with opener() as file:
            start = file.read(32)
        form: Form = next((form for form, mark in _FORMS.items() if mark.match(start)), "text")
        if found in ("zip", "gzip") and form not in ("text", "workbook"):
            opener = partial(_unpacked, path, found, name, unzipped_limit(path, limit))
        yield Member(f"{path.name} ({name})" if name else path.name, name, form, opener)


def stamp(path: Path) -> str:
    """Text that changes whenever the file does. Empty if the file is too fresh to be sure of it."""
    with reading(path):
        facts = path.stat()
    if time.time() - max(facts.st_mtime, facts.st_ctime) < _SETTLED_SECONDS:
        return ""
    return f"{facts.st_ino} {facts.st_size} {facts.st_mtime_ns} {facts.st_ctime_ns}"


@contextmanager
def _unpacked(path: Path, found: Kind, member: str, limit: int) -> Iterator[IO[bytes]]:
    """For a form that is read out of order: in an archive, each step back would start afresh."""
    key = (path, member, stamp(path) or time.monotonic_ns())
    if key not in _last_copy:
        _last_copy.clear()
        _last_copy[key] = _copy(path, found, member, limit)
    with reading(path), open(_last_copy[key].fileno(), "rb", closefd=False) as view:
        check_size(path, view.seek(0, os.SEEK_END), limit, "unzips to")
        view.seek(0)
        yield view


def _copy(path: Path, found: Kind, member: str, limit: int) -> IO[bytes]:
    """A nameless temporary file, which the system removes however the process ends."""
    copy = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
    room = shutil.disk_usage(tempfile.gettempdir()).free - 2**24
    with stream(path, found, member) as file:
        while block := file.read(2**22):
            check_size(path, copy.tell() + len(block), limit, "unzips to at least")
            if copy.tell() + len(block) > room:
                raise InputError(
                    f"the temporary folder has no room for {path.name}; unzip it first"
                )
            copy.write(block)
    return copy


def checksum(path: Path) -> str:
    """The file's SHA-256, in hexadecimal."""
    with reading(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def unzipped_limit(path: Path, limit: int) -> int:
    """The most that a file may unzip to: `limit`, or less if the file is implausibly small."""
    return min(limit, max(10**8, MAX_ZIP_RATIO * path.stat().st_size))


def _zip_kind(path: Path, limit: int) -> Kind:
    with zipfile.ZipFile(path) as archive:
        inside = archive.infolist()
    if any(member.flag_bits & 1 for member in inside):
        raise InputError(f"{path.name} is protected by a password; unzip it first")
    readable = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
    if any(member.compress_type not in readable for member in inside):
        raise InputError(f"{path.name} is compressed in a way that Python lacks; unzip it first")
    workbook = any(member.filename in ("[Content_Types].xml", "content.xml") for member in inside)
    limit = unzipped_limit(path, MAX_WORKBOOK_BYTES if workbook else limit)
    check_size(path, sum(member.file_size for member in inside), limit, "unzips to")
    return "workbook" if workbook else "zip"
