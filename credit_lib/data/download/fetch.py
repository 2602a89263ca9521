"""Filling the data folder with the public files. A download never makes the folder worse."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd

from credit_lib.data import catalogue, coverage, dataset, locate
from credit_lib.data.download import receipts
from credit_lib.data.download.transfer import DownloadError, Patience, Progress, download
from credit_lib.data.entry import Entry
from credit_lib.data.formats import containers
from credit_lib.errors import InputError

_GIVE_UP_AFTER = 2  # Files in a row for which one server gave no answer.


def fetch_all(
    folder: Path,
    progress: Progress = print,
    *,
    keys: Sequence[str] = (),
    entries: Sequence[Entry] | None = None,
    patience: Patience | None = None,
) -> list[str]:
    """Download every public file, and return the names of those that failed.

    A file enters the folder in one step, and only after it has been read and found to cover at
    least what the copy it replaces did.
    """
    entries = catalogue.entries() if entries is None else entries
    entries = [catalogue.entry(key) for key in keys] or entries
    wanted = [entry for entry in entries if entry.url]
    silent: Counter[str] = Counter()
    failed = []
    with _scratch(folder) as scratch:
        for number, entry in enumerate(wanted, start=1):
            progress(f"[{number}/{len(wanted)}] {entry.file}")
            fetcher = _Fetcher(entry, folder, Path(scratch), lambda text: progress(f"    {text}"))
            if not fetcher.run(patience or Patience(), silent):
                failed.append(entry.file)
    paths = locate.listing(folder)
    for entry in entries:
        by_hand = entry.tier == "public" and entry.home and not (entry.url or entry.embedded)
        if by_hand and not locate.matches(entry, paths):
            progress(f"{entry.file} has no known address. Get it by hand from {entry.home}.")
    progress(f"{len(wanted) - len(failed)} of {len(wanted)} files are up to date in {folder}")
    return failed


def _scratch(folder: Path) -> tempfile.TemporaryDirectory[str]:
    """A hidden folder on the same disk, from which a file can be moved in one step."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(prefix=".fetch-", dir=folder)
    except OSError as error:
        raise InputError(f"cannot write to the data folder {folder}: {error.strerror}") from error


class _Fetcher:
    """The download of one entry."""

    def __init__(self, entry: Entry, folder: Path, scratch: Path, progress: Progress) -> None:
        self.entry = entry
        self.target = folder / entry.file
        self.fresh = scratch / entry.file
        self.progress = progress

    def run(self, patience: Patience, silent: Counter[str]) -> bool:
        """Fetch the file and report. `silent` counts each server's failures to answer."""
        entry, server = self.entry, urlsplit(self.entry.url).netloc
        earlier = self._earlier()
        if entry.sha256 and earlier is not None:
            same = containers.checksum(self.target) == entry.sha256
            self.progress("already here" if same else "kept your copy, which has another checksum")
            return True
        try:
            if silent[server] >= _GIVE_UP_AFTER:
                raise DownloadError(f"{server} is not answering", unreachable=True)
            download(entry.url, self.fresh, patience, self.progress)
            silent[server] = 0
            self.progress(self._install(earlier))
        except (DownloadError, InputError, OSError) as error:
            silent[server] = silent[server] + 1 if getattr(error, "unreachable", False) else 0
            why = getattr(error, "strerror", None) or str(error).rstrip(".")
            self.progress(f"failed: {why}." + " The earlier copy is kept." * self.target.exists())
            self.progress(f"By hand: save {entry.url} as {self.target}")
            if entry.home not in ("", entry.url):
                self.progress(f"Its publisher is at {entry.home}")
            return False
        finally:
            self.fresh.unlink(missing_ok=True)
        return True

    def _earlier(self) -> pd.DataFrame | None:
        """The copy that a download would replace, if there is a usable one."""
        try:
            return dataset.read(self.entry, [self.target]).frame
        except InputError:
            return None

    def _install(self, earlier: pd.DataFrame | None) -> str:
        entry = self.entry
        sha256 = containers.checksum(self.fresh)
        if entry.sha256 not in ("", sha256):
            raise DownloadError(f"its checksum is {sha256}, not {entry.sha256}")
        fresh = dataset.read(entry, [self.fresh]).frame
        span = coverage.in_words(fresh)
        if earlier is not None and len(coverage.months(earlier).difference(coverage.months(fresh))):
            kept = coverage.in_words(earlier)
            return f"kept the earlier copy ({kept}): the download ({span}) lacks some of its months"
        size = self.fresh.stat().st_size
        self.fresh.replace(self.target)
        receipts.record(self.target.parent, self.fresh.parent, entry.file, entry.url, sha256)
        return f"saved {size / 1e3:,.0f} kB, {span}"
