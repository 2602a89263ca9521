"""Tables about results: how many match, and which differ. Used by chapters and by the site."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from credit_lib.markup import Html, badge, join, listing, number, tag
from credit_lib.results import EVIDENCE, Result
from credit_lib.spec import TEXT, Paper

_HEADER = ("Exhibit", "Shows", "Evidence", "Compared", "Match", "Differ", "Truth recovered")


def counts(results: Iterable[Result]) -> tuple[int, int, int]:
    """The numbers compared with print, those that match, and those that differ."""
    statuses = [result.status for result in results]
    matches, misses = statuses.count("match"), statuses.count("differs")
    return matches + misses, matches, misses


class Line(NamedTuple):
    """One exhibit on the scorecard. `evidence` lists its badges, and `truths` its truth checks."""

    chapter: str
    exhibit: str
    evidence: str
    compared: int
    match: int
    differ: int
    truths: int
    recovered: int
    anchor: str = ""


def scorecard(paper: Paper, results: Sequence[Result]) -> list[Line]:
    """One line for each exhibit of the paper, and one for its running text."""
    lines = []
    for label in (*paper.exhibits, TEXT):
        own = [result for result in results if result.exhibit == label]
        kinds = " ".join(kind for kind in EVIDENCE if any(r.evidence == kind for r in own))
        truths = [result.recovered for result in own if result.recovered is not None]
        anchor = next((result.anchor for result in own if result.anchor), "")
        if own or label != TEXT:
            lines.append(
                Line(paper.name, label, kinds, *counts(own), len(truths), sum(truths), anchor)
            )
    return lines


def scorecard_table(paper: Paper, lines: Sequence[Line], page: str = "") -> Html:
    """The scorecard, each exhibit linked to its place on `page`."""
    rows = [
        (
            tag("a", line.exhibit, href=f"{page}#{line.anchor}") if line.anchor else line.exhibit,
            paper.exhibits.get(line.exhibit, "Numbers in the running text"),
            join(map(badge, line.evidence.split())) or "not shown",
            *((line.compared, line.match, line.differ) if line.compared else ("–",) * 3),
            f"{line.recovered} of {line.truths}" if line.truths else "–",
        )
        for line in lines
    ]
    width = len(_HEADER) if any(line.truths for line in lines) else -1
    return listing(_HEADER[:width], [row[:width] for row in rows])


def differences_table(results: Sequence[Result], page: str = "") -> Html:
    """Every miss against print. Misses with one reason share a line."""
    by_reason: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        if result.status == "differs":
            by_reason.setdefault((result.exhibit, result.note), []).append(result)
    if not by_reason:
        judged = counts(results)[0] > 0
        return tag("p", "Every number judged matches." if judged else "No number was judged.")
    rows = [
        (tag("a", label, href=f"{page}#{misses[0].anchor}"), _misses(misses), why or "Unexplained.")
        for (label, why), misses in by_reason.items()
    ]
    return listing(("Exhibit", "Ours against printed", "Why"), rows)


def _misses(misses: Sequence[Result]) -> Html:
    lines = [tag("div", f"{miss.place}: ", *_pair(miss)) for miss in misses]
    if len(lines) <= 4:
        return join(lines)
    return tag("details", tag("summary", f"{len(lines)} numbers"), *lines)


def _pair(miss: Result) -> tuple[Html, str]:
    """Ours, to one more decimal than the paper prints, against the printed number."""
    decimals = len(miss.printed.partition(".")[2].rstrip("%*)"))
    return tag("b", number(miss.value, decimals + 1)), f" against {miss.printed.replace('-', '−')}"
