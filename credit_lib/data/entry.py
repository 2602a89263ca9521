"""What the catalogue records about one input."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Entry:
    """One input.

    `names` are globs on the lower-case file name without its suffix; an input with none exists
    only embedded. `reader` is "module:function" within `credit_lib.data`, from a path (and then
    `arguments`) to a frame. `needed` is the first and last month that a file must reach. Of
    several matching files the longest is used, unless `several` says that they are parts of one;
    `join` then names a function from the files' frames to one, if end to end will not do.

    A file whose name fits no entry is known by its first rows: they hold all the names in one of
    the tuples in `columns`, or one row has the names in `header` and at most a date beside them.

    `data fetch` saves `url` as `file`, and compares it with `sha256` if the address is fixed.
    `home` is where a person finds the file. `embedded` credits the copy that comes with the book.
    """

    key: str
    title: str
    names: tuple[str, ...] = ()
    reader: str = ""
    arguments: tuple[object, ...] = ()
    tier: Literal["own", "public"] = "own"
    publisher: str = ""
    terms: str = ""
    needed: tuple[str, str] | None = None
    several: bool = False
    fred: bool = False
    file: str = ""
    url: str = ""
    sha256: str = ""
    home: str = ""
    embedded: str = ""
    period: str = ""  # The coverage of a table that has no dates.
    columns: tuple[tuple[str, ...], ...] = ()
    header: tuple[str, ...] = ()
    join: str = ""
    size: int = 0  # The stated bytes of a large download, which is fetched only on request.
    later_years: tuple[int, str] | None = None  # The first, and their address on `url`'s server.

    @property
    def fetched(self) -> bool:
        """Whether a plain `data fetch` downloads it."""
        return bool(self.url) and not self.size

    @property
    def usual_name(self) -> str:
        """The file name to suggest to someone who lacks the file."""
        return self.file or self.names[0].replace("*", "") + ".csv"
