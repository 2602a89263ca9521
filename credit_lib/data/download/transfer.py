"""Downloading one address to one file, with time-outs and retries."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import requests
import urllib3

Progress = Callable[[str], object]
_TRY_AGAIN = (408, 429, 500, 502, 503, 504)
_REPORT_SECONDS = 5


@dataclass(frozen=True)
class Patience:
    """How long to wait and how much to accept. The pause doubles after each attempt."""

    attempts: int = 3
    pause_seconds: float = 1.0
    connect_seconds: float = 10.0
    silence_seconds: float = 30.0
    total_seconds: float = 600.0
    max_bytes: int = 200 * 10**6


class DownloadError(Exception):
    """The address gave no file. `unreachable` means that its server gave no answer at all."""

    def __init__(self, why: str, *, passing: bool = False, unreachable: bool = False) -> None:
        super().__init__(why)
        self.passing = passing or unreachable
        self.unreachable = unreachable


def download(url: str, target: Path, patience: Patience, progress: Progress) -> None:
    """Write the body at `url` to `target`, trying again after a fault that may pass."""
    for attempt in range(patience.attempts):
        try:
            return _attempt(url, target, patience, progress)
        except DownloadError as error:
            if not error.passing or attempt == patience.attempts - 1:
                raise
            progress(f"{error}; trying again")
            time.sleep(patience.pause_seconds * 2**attempt)


def _attempt(url: str, target: Path, patience: Patience, progress: Progress) -> None:
    waits = (patience.connect_seconds, patience.silence_seconds)
    try:
        response = requests.get(url, stream=True, timeout=waits)
    except requests.exceptions.SSLError as error:
        raise DownloadError("the secure connection failed") from error
    except (requests.ConnectionError, requests.Timeout) as error:
        raise DownloadError("the server did not answer", unreachable=True) from error
    except requests.RequestException as error:
        raise DownloadError(f"the request failed ({type(error).__name__})") from error
    with response:
        if (code := response.status_code) != 200:
            raise DownloadError(f"the server answered {code}", passing=code in _TRY_AGAIN)
        try:
            _save(response, target, patience, progress)
        except urllib3.exceptions.HTTPError as error:
            raise DownloadError("the download broke off", passing=True) from error


def _save(
    response: requests.Response, target: Path, patience: Patience, progress: Progress
) -> None:
    started = reported = time.monotonic()
    with target.open("wb") as file:
        # read1 returns whatever has arrived, so a trickle cannot outlast the time limit.
        while chunk := response.raw.read1(2**16, decode_content=True):
            file.write(chunk)
            now = time.monotonic()
            if file.tell() > patience.max_bytes:
                raise DownloadError(f"it is larger than {patience.max_bytes / 1e6:g} MB")
            if now - started > patience.total_seconds:
                raise DownloadError(f"it took more than {patience.total_seconds:g} seconds")
            if now - reported > _REPORT_SECONDS:
                progress(f"{file.tell() / 1e6:.1f} MB so far")
                reported = now
        file.flush()
        os.fsync(file.fileno())
