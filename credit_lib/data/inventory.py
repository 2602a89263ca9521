"""What a data folder holds, and which exhibits each input feeds."""

from dataclasses import dataclass
from pathlib import Path

from credit_lib.data import catalogue, dataset
from credit_lib.data.entry import Entry
from credit_lib.data.formats import containers
from credit_lib.errors import InputError
from credit_lib.provenance import Source
from credit_lib.spec import all_papers


@dataclass(frozen=True)
class Holding:
    """One input in one folder. `uses` maps a chapter to the exhibits that the input feeds."""

    entry: Entry
    paths: list[Path]
    uses: dict[str, list[str]]
    folder: Path | None = None

    def inspect(self) -> Source:
        """Read the files to learn their coverage. Raises `InputError` if they are unusable."""
        if self.entry.reader:
            return dataset.read(self.entry, self.paths, self.folder).source
        for path in self.paths:
            containers.kind(path, containers.MAX_STREAMED_BYTES)
        return dataset.describe(self.entry.key, self.paths, folder=self.folder)


def holdings(folder: Path) -> list[Holding]:
    """Every input of the catalogue, with its files. No file is parsed."""
    papers = all_papers()
    for paper in papers:
        for key in paper.inputs:
            try:
                catalogue.entry(key)
            except InputError as error:
                raise InputError(f"papers/{paper.name}/paper.toml: {error}") from error
    return [
        Holding(
            entry,
            catalogue.files_of(entry, folder),
            {paper.name: paper.inputs[entry.key] for paper in papers if entry.key in paper.inputs},
            folder,
        )
        for entry in catalogue.entries()
    ]


def exhibits_in_words(exhibits: list[str]) -> str:
    """A short list: "Table 1", "Table 2" and "Figure 3" become "Tables 1, 2; Figure 3"."""
    kinds: dict[str, list[str]] = {}
    for exhibit in exhibits:
        kind, _, number = exhibit.partition(" ")
        numbered = kind in ("Table", "Figure", "Exhibit")
        kinds.setdefault(kind if numbered else exhibit, []).extend([number] * numbered)
    words = (f"{kind}{'s' * (len(n) > 1)} {', '.join(n)}".strip() for kind, n in kinds.items())
    return "; ".join(words) or "beyond the paper"
