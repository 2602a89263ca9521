"""The data folder as a run sees it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nbformat import NotebookNode

from credit_lib.data import catalogue, locate
from credit_lib.data.entry import Entry
from credit_lib.data.formats.checksums import checksum
from credit_lib.provenance import Source
from credit_lib.spec import load_paper

# The modules that gather several inputs for a notebook, and the readers of those inputs.
_GATHERERS = {
    "bond": ("bonds.", "series.public:treasury_curve"),
    "cds": ("cds.", "series.public:fred"),
}
_QUOTED = re.compile(r"""["'](?<!embedded\(["'])(\w+)(?=["'])""")


@dataclass(frozen=True)
class DataFolder:
    """The data folder, with the checksums of the files in it that the book would read."""

    path: Path

    @cached_property
    def checksums(self) -> dict[str, str]:
        return self._checksums(catalogue.recognised_files(self.path))

    @cached_property
    def unrecognised(self) -> list[str]:
        """The names of the files that belong to no input. A subfolder's ends in a slash."""
        return [locate.names([path], self.path) for path in catalogue.unrecognised(self.path)]

    def checksums_for(self, chapter: str, notebook: NotebookNode | None = None) -> dict[str, str]:
        """The checksums of the files that a chapter reads.

        These are its paper's inputs, and any others that the code of its `notebook` names.
        Code that opens the data folder by itself may read any of them.
        """
        declared, code = load_paper(chapter).inputs, _code(notebook)
        if re.search(r"CREDIT_BOOK_DATA|\bfolder\(\)", code):
            return self.checksums
        keys, readers = {*declared, *_QUOTED.findall(code)}, _gathered(code)
        entries = [e for e in catalogue.entries() if e.key in keys or _is_among(e, readers)]
        return self._checksums({p for e in entries for p in catalogue.files_of(e, self.path)})

    def unread_for(self, notebook: NotebookNode) -> list[str]:
        """The unrecognised files, if the notebook's output may name them."""
        code = _code(notebook)
        return self.unrecognised if "passed_over" in code or _gathered(code) else []

    def unused(self, sources: Iterable[Source]) -> list[str]:
        """The files that belong to an input and are in none of these sources."""
        used = "".join(f", {source.file}, " for source in sources)
        held = [p for entry in catalogue.entries() for p in catalogue.files_of(entry, self.path)]
        names = sorted({locate.names([path], self.path) for path in held})
        return [name for name in names if f", {name}, " not in used]

    def _checksums(self, paths: Iterable[Path]) -> dict[str, str]:
        return {locate.name(path, self.path): checksum(path) for path in sorted(paths)}


def _code(notebook: NotebookNode | None) -> str:
    cells = notebook.cells if notebook else []
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


def _gathered(code: str) -> tuple[str, ...]:
    """The readers of the inputs that the code's imports gather."""
    lines = "\n".join(re.findall(r"^[ \t]*(?:from|import) credit_lib\.data\b(.*)", code, re.M))
    subjects = [subject for subject in _GATHERERS if re.search(rf"\b{subject}", lines)]
    return tuple(reader for subject in subjects for reader in _GATHERERS[subject])


def _is_among(entry: Entry, readers: tuple[str, ...]) -> bool:
    return (entry.reader or ("bonds." if entry.key == "trace" else "")).startswith(readers)
