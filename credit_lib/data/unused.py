"""Columns that a reader did not ask for, some of which are wanted ones under another name."""

from collections.abc import Iterable
from difflib import get_close_matches

from credit_lib.data import notes
from credit_lib.data.formats.header import simplified
from credit_lib.data.formats.tables import Table

_ALIKE = 0.72  # "dflt" is this like "default".


def note(table: Table, wanted: Iterable[str]) -> dict[str, str]:
    """List the unused columns. Gives, and notes, those that resemble an absent wanted one."""
    table.note_unused()
    absent = {simplified(name): name for name in wanted if name not in table}
    meant = {}
    for written in table.unused:
        word = simplified(written)
        longer = [name for name in absent if len(word) > 3 and name.startswith(word)]
        if found := longer or get_close_matches(word, absent, 1, _ALIKE):
            meant[written] = absent[found[0]]
            notes.add(f"{table.where}: if {written[:40]} means {meant[written]}, rename it so.")
    return meant
