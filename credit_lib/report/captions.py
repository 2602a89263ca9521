"""The words above and below an exhibit."""

from credit_lib.markup import Html, badge, tag
from credit_lib.report.recorded import Estimates
from credit_lib.results import Result
from credit_lib.spec import TEXT


def recorded_note(source: Estimates | None) -> str:
    """The sentence that marks a recorded exhibit; empty for a live one."""
    if source is None or not source.recorded:
        return ""
    return f"Recorded on {source.date}, at the default parameters. Data: {source.data}."


def caption_html(blank: Result, caption: str, source: Estimates | None = None) -> Html:
    label = "In the text" if blank.exhibit == TEXT else blank.exhibit
    title = tag("b", f"{label}, {blank.part}." if blank.part else f"{label}.")
    badges = dict.fromkeys([blank.evidence, *(["recorded"] if recorded_note(source) else [])])
    return tag("figcaption", *map(badge, badges), " ", title, " ", caption)


def notes_html(note: str, how_to_read: str, rule: str, source: Estimates | None = None) -> Html:
    sentences = (
        note,
        how_to_read,
        rule and f"Tolerance: {rule.rstrip('.')}.",
        recorded_note(source),
    )
    return tag("p", " ".join(filter(None, sentences)), class_="cb-notes")
