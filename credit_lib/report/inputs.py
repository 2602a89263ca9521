"""What goes into a chapter: its parameters, checked and shown, and its sources."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from credit_lib.errors import InputError, nearest
from credit_lib.markup import join, listing, tag
from credit_lib.provenance import Source
from credit_lib.report.output import emit
from credit_lib.spec import Paper, check_parameters

_TIERS = {
    "own": "your file",
    "public": "public file",
    "embedded": "embedded real data",
    "printed": "printed in the paper",
    "simulated": "simulation",
}


def show_parameters(paper: Paper, namespace: Mapping[str, Any]) -> list[str]:
    """Check and show the parameters in `namespace`, and name those that are not the paper's."""
    declared = paper.parameters
    _refuse_unknown(paper, namespace.get("In", []))
    values = check_parameters(declared, namespace)
    moved = [key for key, spec in declared.items() if values[key] != spec.paper]
    rows = [
        (
            tag("code", key),
            tag("b", values[key]) if key in moved else values[key],
            spec.paper,
            spec.unit,
            spec.meaning,
        )
        for key, spec in declared.items()
    ]
    table = listing(("Parameter", "This run", "Default", "Unit", "Meaning"), rows)
    emit({"text/html": table if rows else ""}, "parameters", changed=bool(moved))
    return moved


def show_sources(sources: Sequence[Source]) -> None:
    """Show where each input came from, and what was dropped on the way."""
    rows = [
        (s.title, _TIERS[s.tier] + (f": {s.file}" if s.file else ""), s.coverage, s.improve)
        for s in dict.fromkeys(sources)
    ]
    width = 4 if any(row[-1] for row in rows) else 3
    header = ("Input", "Taken from", "Coverage", "What would improve it")
    table = listing(header[:width], [row[:width] for row in rows])
    notes = [tag("li", n) for n in dict.fromkeys(n for s in sources for n in s.notes)]
    listed = join([table, tag("ul", *notes, class_="cb-data-notes") if notes else ""])
    emit({"text/html": listed}, "sources", sources=[asdict(source) for source in sources])


def _refuse_unknown(paper: Paper, history: Sequence[str]) -> None:
    """Papermill only warns of a name that the parameters cell lacks, and runs the defaults.

    It puts its values in a cell headed `# Parameters`, straight after that cell. Only the latest
    Run All counts, so that a kernel does not go on refusing a mistake that has been put right.
    """
    required = {name for name, spec in paper.parameters.items() if not spec.optional}
    for index in reversed(range(1, len(history) - 1)):
        if "Chapter(" in history[index]:
            return
        known = _assigned(history[index - 1])
        if history[index].startswith("# Parameters\n") and known >= required:
            known |= paper.parameters.keys()
            for name in sorted(_assigned(history[index]) - known):
                if not name.startswith("PAPERMILL_"):
                    raise InputError(
                        f"{paper.name} has no parameter {name!r}. {nearest(name, sorted(known))}"
                    )


def _assigned(cell: str) -> set[str]:
    try:
        names = (node for node in ast.walk(ast.parse(cell)) if isinstance(node, ast.Name))
        return {name.id for name in names if isinstance(name.ctx, ast.Store)}
    except SyntaxError:
        return set()
