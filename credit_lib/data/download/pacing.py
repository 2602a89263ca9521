"""When each server may next be asked: after a pause of our own, or as long as it requests."""

import datetime as dt
import time
from email.utils import parsedate_to_datetime
from urllib.parse import urlsplit


class Pace:
    """The waits of one fetch, by server."""

    def __init__(self) -> None:
        self._free: dict[str, float] = {}

    def hold(self, url: str, seconds: float) -> None:
        """Ask nothing of this address's server for at least this long."""
        self._free[urlsplit(url).netloc] = time.monotonic() + max(seconds, self.left(url))

    def left(self, url: str) -> float:
        """The seconds until its server may be asked."""
        now = time.monotonic()
        return max(self._free.get(urlsplit(url).netloc, now) - now, 0.0)


def retry_after(value: str) -> float:
    """The seconds that a Retry-After header asks for, as a number or a date. Zero if unreadable."""
    if value.strip().isdecimal():
        return min(float(value), 1e9)
    try:
        when = parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return 0.0
    when = when if when.tzinfo else when.replace(tzinfo=dt.UTC)
    return max((when - dt.datetime.now(dt.UTC)).total_seconds(), 0.0)
