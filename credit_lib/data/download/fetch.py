"""Filling the data folder with the public files. A download never makes the folder worse."""

import datetime as dt
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pandas as pd

from credit_lib.data import catalogue, coverage, dataset, locate
from credit_lib.data.download import large, receipts, transfer
from credit_lib.data.download.pacing import Pace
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
    """Download the usual files, or only the inputs `keys`; return the names of any that failed.

    A file enters the folder in one step, and only after it has been read and found to cover at
    least what the copy it replaces did.
    """
    entries = catalogue.entries() if entries is None else entries
    wanted = [part for entry in _chosen(entries, keys) for part in _by_year(entry)]
    pace = Pace()
    silent: Counter[str] = Counter()
    failed = []
    with _scratch(folder) as scratch:
        for number, entry in enumerate(wanted, start=1):
            progress(f"[{number}/{len(wanted)}] {entry.file}")
            fetcher = _Fetcher(entry, folder, Path(scratch), lambda text: progress(f"    {text}"))
            if not fetcher.run(patience or Patience(), silent, pace):
                failed.append(entry.file)
    progress(f"{len(wanted) - len(failed)} of {len(wanted)} files are up to date in {folder}")
    for entry in () if keys else entries:
        if entry.size and not catalogue.files_of(entry, folder):
            size = f"{entry.size / 1e6:,.0f} MB"
            progress(f"On request: `credit-book data fetch {entry.key}` ({entry.title}, {size})")
    return failed


def _chosen(entries: Sequence[Entry], keys: Sequence[str]) -> list[Entry]:
    offered = {entry.key.lower(): entry for entry in entries if entry.url}
    for key in keys:
        if key.lower() not in offered:
            choices = ", ".join(entry.key for entry in offered.values())
            raise InputError(f"{key!r} cannot be downloaded. The choices are: {choices}.")
    named = [offered[key] for key in dict.fromkeys(key.lower() for key in keys)]
    return named or [entry for entry in entries if entry.fetched]


def _by_year(entry: Entry) -> list[Entry]:
    """The entry, and one for each later year that its publisher serves apart."""
    if entry.later_years is None:
        return [entry]
    first, address = entry.later_years
    # Until the middle of January, a year's dates do not show whether the day or the month is first.
    last = (dt.date.today() - dt.timedelta(days=20)).year
    stem = entry.names[0].rstrip("*")
    return [entry] + [
        replace(entry, file=f"{stem}-{year}.csv", url=urljoin(entry.url, address.format(year=year)))
        for year in range(first, last + 1)
    ]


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

    def run(self, patience: Patience, silent: Counter[str], pace: Pace) -> bool:
        """Fetch the file and report. `silent` counts each server's failures to answer."""
        entry, server = self.entry, urlsplit(self.entry.url).netloc
        if entry.size and (held := catalogue.files_of(entry, self.target.parent)):
            self.progress(f"already here, as {locate.names(held, self.target.parent)}")
            return True
        earlier = None if entry.size else self._earlier()
        if entry.sha256 and earlier is not None:
            same = containers.checksum(self.target) == entry.sha256
            self.progress("already here" if same else "kept your copy, which has another checksum")
            return True
        try:
            if silent[server] >= _GIVE_UP_AFTER:
                raise DownloadError(f"{server} is not answering", unreachable=True)
            if entry.size:
                whole = large.fetch(entry, self.target.parent, patience, pace, self.progress)
                self.progress(self._move_in(whole, containers.checksum(whole)))
            else:
                download(entry.url, self.fresh, patience, self.progress, pace=pace)
                self.progress(self._install(earlier))
            silent[server] = 0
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
        self._check_joins()
        return f"{self._move_in(self.fresh, sha256)}, {span}"

    def _check_joins(self) -> None:
        """A new part must agree with the parts that are there, if those can be read."""
        held = catalogue.files_of(self.entry, self.target.parent) if self.entry.several else []
        others = [path for path in held if path != self.target]
        try:
            sound = bool(others and dataset.read(self.entry, others))
        except InputError:
            sound = False
        if sound:
            dataset.read(self.entry, [*others, self.fresh])

    def _move_in(self, whole: Path, sha256: str) -> str:
        entry, size = self.entry, whole.stat().st_size
        whole.replace(self.target)
        transfer.discard(whole)
        receipts.record(self.target.parent, self.fresh.parent, entry.file, entry.url, sha256)
        return f"saved {size / 1e3:,.0f} kB"
