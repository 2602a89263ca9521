"""Finding the wanted columns in a row of names, however the names are spelt."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from credit_lib.data.formats import datestrings
from credit_lib.errors import InputError

UNNAMED = ""  # As an alias: the nameless column just left of the first name.
ONLY_DATES = "the only column of dates"  # As an alias, for when no name fits.
MAX_TITLE_ROWS = 200


def simplified(name: object) -> str:
    """A name without case, spaces or punctuation: "Mkt-RF" and "mkt_rf" are one name."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(name)).casefold())


@dataclass(frozen=True)
class Header:
    """A row of names. `positions` gives the place of each wanted column found in it."""

    row: int
    names: list[str]
    positions: dict[str, int]
    missing: list[str]
    repeated: list[str]
    guessed: str = ""  # The wanted name that was given to the only column of dates.

    @property
    def unused(self) -> list[str]:
        """The names that were not wanted."""
        used = set(self.positions.values())
        return [name for place, name in enumerate(self.names) if name and place not in used]


@dataclass(frozen=True)
class Wanted:
    """The columns that a reader asks for. A name is preferred to its aliases, in their order."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def find(self, rows: Iterable[Sequence[object]]) -> Header:
        """The row that has the most wanted names, required ones first; of equals, the first."""
        spellings = {
            name: [simplified(spelling) for spelling in (name, *self.aliases.get(name, ()))]
            for name in (*self.required, *self.optional)
        }
        best = Header(0, [], {}, list(self.required), [])
        top = list(islice(rows, MAX_TITLE_ROWS))
        for number, row in enumerate(top):
            names = [cell.strip() if isinstance(cell, str) else "0" for cell in row]
            if not any(re.search(r"[^\W\d_]", name) for name in names):
                continue
            header = self._match(number, names, spellings)
            if not best.names or rank(header) > rank(best):
                best = header
            if len(best.positions) == len(spellings):
                break
        if len(best.missing) == 1 and ONLY_DATES in self.aliases.get(best.missing[0], ()):
            return _with_only_dates(best, top[best.row + 1 : best.row + 21])
        return best

    def _match(self, number: int, names: list[str], spellings: dict[str, list[str]]) -> Header:
        simple: list[str | None] = [simplified(name) or None for name in names]
        first = next((place for place, name in enumerate(simple) if name), 0)
        if first:
            simple[first - 1] = UNNAMED
        positions, repeated = {}, []
        for name, options in spellings.items():
            found = next((option for option in options if option in simple), None)
            if found is not None:
                positions[name] = simple.index(found)
                repeated += [name] * (simple.count(found) > 1)
        missing = [name for name in self.required if name not in positions]
        return Header(number, names, positions, missing, repeated)


def _with_only_dates(header: Header, below: Sequence[Sequence[object]]) -> Header:
    """The header with its one missing name given to the only unwanted column that holds dates."""

    def dated(place: int) -> bool:
        cells = [text for row in below if len(row) > place and (text := str(row[place]).strip())]
        return 2 * sum(map(datestrings.is_date, cells)) > len(cells)

    free = set(range(len(header.names))) - set(header.positions.values())
    places = [place for place in free if dated(place)]
    if len(places) != 1:
        return header
    (name,) = header.missing
    return replace(
        header, positions={name: places[0], **header.positions}, missing=[], guessed=name
    )


def rank(header: Header) -> tuple[int, bool, int]:
    """Orders headers from the worst fit to the best."""
    return (-len(header.missing), not header.guessed, len(header.positions))


def check(header: Header, where: str) -> None:
    """Refuse a header that lacks a required column or has a wanted one twice."""
    if header.missing:
        seen = [name[:30] for name in header.names if name and name.isprintable()]
        shown = ", ".join(seen[:12]) + (", ..." if len(seen) > 12 else "")
        found = f"its columns seem to be {shown}" if seen else "it has no row of column names"
        raise InputError(f"{where} has no column {', '.join(header.missing)}; {found}")
    if header.repeated:
        raise InputError(f"{where} has more than one column called {header.repeated[0]}")
