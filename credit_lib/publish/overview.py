"""The pages generated from all chapters at once: the scorecard and the list of differences."""

import csv
from collections.abc import Sequence
from pathlib import Path

from credit_lib import summary
from credit_lib.markup import badge, listing, plain, raw, tag
from credit_lib.publish.page import split_headings
from credit_lib.results import EVIDENCE, JUDGED, to_csv
from credit_lib.run.harvest import Run
from credit_lib.run.pairing import tags

_RECORDED = summary.Line._fields[:-1]  # All but the anchor.


def scorecard_csv(runs: Sequence[Run]) -> str:
    """The scorecard, one line an exhibit."""
    lines = (line for run in runs for line in summary.scorecard(run.paper, run.results))
    return to_csv([_RECORDED, *(line[: len(_RECORDED)] for line in lines)])


def scorecard_page(runs: Sequence[Run], recorded_file: Path) -> str:
    """This build's scorecard, then the recorded one for the chapters where it is different."""
    compared, matches, misses = summary.counts(r for run in runs for r in run.results)
    beside = sum(r.published is not None for run in runs for r in run.results) - compared
    unexplained = sum(bool(result.problem) for run in runs for result in run.results)
    key = [
        (badge(kind), meaning, "yes" if kind in JUDGED else "no")
        for kind, meaning in EVIDENCE.items()
    ]
    download = tag("a", "results.csv", href="results.csv", download="results.csv")
    blocks = [
        "# Scorecard",
        f"This build compared {compared} printed numbers with its own. {matches} match and "
        f"{misses} [differ](differences.md). "
        + (
            f"**{unexplained} results fail the check.**"
            if unexplained
            else "Each miss has a written reason."
        ),
        f"Another {beside:,} stand beside ours and are not judged, nearly all for want of the "
        "papers' licensed data.",
        raw(listing(("Evidence", "The exhibit is", "Judged against print"), key)),
        "A dash means that nothing in the exhibit could be judged against print. See the "
        "[rules for evidence and tolerance](guide/evidence.md).",
        raw(tag("p", "Every number, with its tolerance and verdict, is in ", download, ".")),
    ]
    for run in runs:
        lines = summary.scorecard(run.paper, run.results)
        blocks += [
            _heading(run),
            raw(summary.scorecard_table(run.paper, lines, f"{run.name}.html")),
        ]
    return "\n\n".join(blocks + _recorded_blocks(runs, recorded_file)) + "\n"


def differences_page(runs: Sequence[Run]) -> str:
    """Each chapter's cells tagged `difference`, then its numbers that miss."""
    blocks = [
        "# Where the papers and this book differ",
        "Every chapter explains its departures from its paper; this page gathers them. Some are "
        "slips of print, some are choices that a paper leaves open, and some are ours, forced by "
        "the data at hand. The tables list each number of this build that misses its printed twin.",
    ]
    for run in runs:
        cells = [cell for cell in run.notebook.cells if "difference" in tags(cell)]
        # A link within the chapter has to lead back to it.
        notes = [split_headings(c.source)[1].replace("](#", f"]({run.name}.md#") for c in cells]
        table = summary.differences_table(run.results, f"{run.name}.html")
        blocks += [_heading(run), *notes, raw(table)]
    return "\n\n".join(blocks) + "\n"


def _heading(run: Run) -> str:
    paper = f"*{plain(run.paper.title)}*"
    paper += f" {{cite:p}}`{run.paper.cite}`" if run.paper.cite else ""
    return f"## {run.title}\n\n[This chapter]({run.name}.md) replicates {paper}."


def _recorded_blocks(runs: Sequence[Run], path: Path) -> list[str]:
    if not path.is_file():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    recorded = [summary.Line(*row[:3], *map(int, row[3:])) for row in rows]  # type: ignore[arg-type]
    blocks = [
        "## Recorded with the public files",
        "This part is **a record, not a result of this build**, and none of it is counted above. "
        "A build on the [public files](data.md) compared "
        f"{sum(line.compared for line in recorded)} "
        f"printed numbers: {sum(line.match for line in recorded)} matched and "
        f"{sum(line.differ for line in recorded)} differed. To make that build yourself, run "
        "`credit-book build --fetch`. A chapter is listed if its record is not the same as above.",
    ]
    for run in runs:
        lines = [line for line in recorded if line.chapter == run.name]
        live = [line._replace(anchor="") for line in summary.scorecard(run.paper, run.results)]
        if lines and lines != live:
            blocks += [f"### Recorded: {run.title}", raw(summary.scorecard_table(run.paper, lines))]
    return blocks
