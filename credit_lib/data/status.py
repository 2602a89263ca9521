"""The terminal's account of a data folder."""

from pathlib import Path

from credit_lib.data import catalogue, locate
from credit_lib.data.inventory import Holding, exhibits_in_words, holdings
from credit_lib.errors import InputError


def status_text(folder: Path) -> str:
    """What is present and what it covers; what is missing and which exhibits it would improve."""
    held = holdings(folder)
    present, unusable = [], []
    for holding in (holding for holding in held if holding.paths):
        try:
            present += _present(holding)
        except InputError as error:
            unusable.append(str(error))
    missing = _missing(held)
    known = catalogue.recognised_files(folder)
    sections = {
        "Present": present,
        "Unusable (a chapter that reads such a file stops)": list(dict.fromkeys(unusable)),
        "Missing; `credit-book data fetch` downloads these": _wishes(missing, fetched=True),
        "Missing; only you can add these": _wishes(missing, fetched=False),
        "Not recognised by name": [p.name for p in locate.listing(folder) if p not in known],
    }
    blocks = [f"Data folder: {folder}" + ("" if folder.is_dir() else " (does not exist yet)")]
    for title, lines in sections.items():
        if lines:
            blocks.append("\n  ".join([f"{title}:", *map(_printable, lines)]))
    return "\n\n".join(blocks)


def hint(folder: Path) -> str:
    """One line on what would improve the book. No table is parsed."""
    missing = [holding for holding in _missing(holdings(folder)) if holding.uses]
    public = [holding for holding in missing if holding.entry.url]
    if public:
        return (
            f"{_count(len(public), 'missing public file')} would improve {_exhibits(public)}: "
            "run `credit-book data fetch`, or `credit-book data status` for the list."
        )
    if missing:
        return (
            f"Every download is present. Files of your own would improve {_exhibits(missing)}: "
            "see `credit-book data status`."
        )
    return "Every input that the book can use is present."


def _missing(held: list[Holding]) -> list[Holding]:
    """Absent files that can be fetched, or that an exhibit uses and that are not embedded."""
    return [h for h in held if not h.paths and (h.entry.url or (h.uses and not h.entry.embedded))]


def _present(holding: Holding) -> list[str]:
    source = holding.inspect()
    spare = [path.name for path in holding.paths if locate.names([path]) != source.file]
    lines = [f"{source.file:<34} {source.coverage:<18}  {source.title}"]
    if spare and not holding.entry.several:
        lines.append(f"    not used, as they cover no more: {', '.join(spare)}")
    return lines


def _wishes(missing: list[Holding], *, fetched: bool) -> list[str]:
    lines = []
    for holding in missing:
        entry = holding.entry
        if bool(entry.url) == fetched:
            stand_in = " (an embedded copy stands in)" if entry.embedded else ""
            lines.append(f"{entry.usual_name}: {entry.title}{stand_in}")
            lines += [f"    {name}: {exhibits_in_words(e)}" for name, e in holding.uses.items()]
            lines += ["    no paper's exhibit needs it"] * (not holding.uses)
    return lines


def _exhibits(held: list[Holding]) -> str:
    chapters = {name for holding in held for name in holding.uses}
    return f"exhibits in {_count(len(chapters), 'chapter')}"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _printable(line: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in line)
