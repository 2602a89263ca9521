"""Tables about results: how many match, and which differ. Used by chapters and by the site."""

from collections.abc import Iterable, Sequence

from credit_lib.markup import Html, badge, join, listing, number, tag
from credit_lib.results import EVIDENCE, Result
from credit_lib.spec import TEXT, Paper

_HEADER = ("Exhibit", "Shows", "Evidence", "Compared", "Match", "Differ", "Truth recovered")


def counts(results: Iterable[Result]) -> tuple[int, int, int]:
    """The numbers compared with print, those that match, and those that differ."""
    statuses = [result.status for result in results]
    matches, misses = statuses.count("match"), statuses.count("differs")
    return matches + misses, matches, misses


def scorecard_table(paper: Paper, results: Sequence[Result], page: str = "") -> Html:
    """One line for each exhibit of the paper, linked to its place on `page`."""
    titles = {**paper.exhibits, TEXT: "Numbers in the running text"}
    rows = []
    for label, title in titles.items():
        own = [result for result in results if result.exhibit == label]
        if label == TEXT and not own:
            continue
        anchor = next((result.anchor for result in own if result.anchor), "")
        kinds = [kind for kind in EVIDENCE if any(result.evidence == kind for result in own)]
        truths = [result.recovered for result in own if result.recovered is not None]
        rows.append(
            (
                tag("a", label, href=f"{page}#{anchor}") if anchor else label,
                title,
                join(map(badge, kinds)) or "not shown",
                *(counts(own) if counts(own)[0] else ("–",) * 3),
                f"{sum(truths)} of {len(truths)}" if truths else "–",
            )
        )
    width = len(_HEADER) if any(row[-1] != "–" for row in rows) else -1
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
    lines = [
        tag(
            "div",
            f"{miss.place}: ",
            tag("b", _exact(miss.value)),
            " against ",
            _exact(miss.published),
        )
        for miss in misses
    ]
    if len(lines) <= 4:
        return join(lines)
    return tag("details", tag("summary", f"{len(lines)} numbers"), *lines)


def _exact(value: float | None) -> str:
    return number(value) if value is None else f"{value:.5g}".replace("-", "−")
