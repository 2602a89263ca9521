"""The object through which a notebook shows its parameters, data, exhibits and verdicts."""

import base64
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from credit_lib import summary
from credit_lib.claims import Finding, untested, variants_csv
from credit_lib.markup import Html, badge, join, listing, tag
from credit_lib.provenance import Source
from credit_lib.report import claims, exercises, plot
from credit_lib.report.grid import Judging, as_frame, judge_grid
from credit_lib.report.output import emit, live
from credit_lib.report.recorded import Estimates, read_recorded, stored
from credit_lib.report.slider import slider_spec
from credit_lib.report.tables import (
    Digits,
    Grid,
    legend,
    printed_cells,
    printed_html,
    table_csv,
    table_html,
)
from credit_lib.results import EVIDENCE, Evidence, Result, default_id, to_csv
from credit_lib.spec import TEXT, check_parameters, load_paper

_TIERS = {
    "own": "your file",
    "public": "public file",
    "embedded": "embedded real data",
    "printed": "printed in the paper",
    "simulated": "simulation",
}


class Chapter:
    """One chapter's report. Make it once, after the parameters cell.

    It checks the parameters found in `namespace` and shows them. `changed` is true when any
    differs from the paper's setting; nothing is then judged against print.
    """

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        self._paper = load_paper(name)
        self._results: dict[str, list[Result]] = {}
        self._extras: dict[str, list[str]] = {}
        self._findings = {
            key: untested(name, claim, "A later cell tests it.")
            for key, claim in self._paper.claims.items()
        }
        self._show_claims: Callable[[dict[str, Any]], None] | None = None
        declared = self._paper.parameters
        values = check_parameters(declared, namespace)
        self.changed = any(values[key] != spec.paper for key, spec in declared.items())
        rows = [
            (
                tag("code", key),
                values[key] if values[key] == spec.paper else tag("b", values[key]),
                spec.paper,
                spec.unit,
                spec.meaning,
            )
            for key, spec in declared.items()
        ]
        table = listing(("Parameter", "This run", "Default", "Unit", "Meaning"), rows)
        emit({"text/html": table if rows else ""}, "parameters", changed=self.changed)

    def printed(self, exhibit: str, part: str = "") -> Any:
        """An exhibit's printed numbers as a frame, or as a Series if it has no columns."""
        return self._printed(exhibit, part, "value")

    def rounding(self, exhibit: str, part: str = "") -> Any:
        """Half a unit of the last digit of each number that `printed` returns."""
        return self._printed(exhibit, part, "half_unit")

    def sources(self, *sources: Source) -> None:
        """Show which data reached the chapter, and what would improve on it."""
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

    def estimates(
        self, name: str, tables: Mapping[str, pd.DataFrame] | None, *, data: str = ""
    ) -> Estimates:
        """Tables of our estimates from `data`; or, given None, the recorded ones of that name.

        Pass the result as `source=` to each exhibit and claim that is drawn from it.
        """
        if tables is None:
            return read_recorded(self._paper.name, name)
        estimates = Estimates(tables, data)
        emit({"text/html": ""}, "estimates", name=name, stored=stored(estimates))
        return estimates

    def claims(self) -> None:
        """Show the paper's claims. Their verdicts fill in as later cells test them."""
        self._show_claims = live("claims")
        self._list_claims()

    def claim(
        self,
        name: str,
        variants: pd.DataFrame,
        placebo: pd.DataFrame,
        evidence: Evidence,
        *,
        data: str = "",
        note: str = "",
        source: Estimates | None = None,
    ) -> Finding:
        """Give a declared claim its verdict, and draw its variants.

        Both frames have the columns `estimate`, `low` and `high`. `variants` has a labelled row
        for each specification, the paper's first, and its other columns are the choices made.
        `placebo` has a row for each draw of data in which the claim is false.
        """
        claim, tried = self._paper.claims[name], claims.variants_of(variants)
        shown = self._evidence(evidence, source)
        found = claims.weigh(self._paper.name, claim, tried, claims.variants_of(placebo), shown)
        named = f"Data: {data}." if data else source and source.data and f"Data: {source.data}."
        notes = filter(None, (found.note, note, _recorded(source) or named))
        kept = "recorded" if _recorded(source) else "live"
        found = self._findings[name] = replace(found, note=" ".join(notes), source=kept)
        blank = Result(self._paper.name, "Claim", "", evidence=shown, anchor=found.anchor)
        head = _caption(blank, join([claim.statement, " ", summary.verdict(found.verdict)]), source)
        alt = f"{claim.statistic}: {found.agreeing} of {found.variants} variants agree."
        foot = claims.reading(claim, found, len(placebo))
        record = {"finding": asdict(found), "csv": variants_csv([found])}
        self._picture(
            claims.variants_figure(claim, tried), blank, head, foot, alt, source, **record
        )
        self._list_claims()
        return found

    def untested(self, name: str, why: str) -> Finding:
        """Say why no real data reaches a declared claim."""
        found = self._findings[name] = untested(self._paper.name, self._paper.claims[name], why)
        words = (tag("b", "Claim. "), found.statement, " ", summary.verdict("untested"), " ", why)
        notice = tag("p", *words, id=found.anchor, class_="cb-unavailable")
        emit({"text/html": notice}, "untested", finding=asdict(found))
        self._list_claims()
        return found

    def values(self, **texts: object) -> None:
        """Give the text that replaces `{{ name }}` in any Markdown cell of the chapter."""
        words = {name: str(text) for name, text in texts.items()}
        lines = "\n".join(f"{name}: {text}" for name, text in words.items())
        emit({"text/plain": lines}, "values", values=words)

    def table(
        self,
        label: str | None,
        values: Any,
        evidence: Evidence,
        caption: str,
        *,
        part: str = "",
        name: str = "",
        digits: Digits = None,
        note: str = "",
        source: Estimates | None = None,
        **judging: Any,
    ) -> None:
        """Show a frame, Series or mapping beside print, and record each of its numbers.

        `label` is the paper's ("Table II", or "Text" for its running text), or None for a table
        of our own. `name` starts the result ids: it is needed for a table of our own, and to show
        an exhibit a second time. `digits` is a number of decimals, or a mapping from row or
        column label to one. If `source` is recorded, the table says so and its numbers are not
        results of this run. The tolerance is half a unit of the last printed digit, and `judging`
        may hold the following, each a scalar or labelled like `values`:

        slack
            Added to the tolerance; with `truth`, the whole tolerance.
        bounds
            (low, high), the range that rounding of printed inputs allows ours.
        cutoff
            Compare only which side of this threshold a number falls on.
        rule
            The sentence that justifies any of those three.
        truth, truth_reason, truth_excused
            A simulation's planted values; the reason if an estimate is known to miss them; and
            the largest miss that the reason covers.
        basis
            What a match shows: "data", "monte_carlo" or "arithmetic". One for the whole table.
        ids
            Result ids by row label or by (row, column).
        """
        frame, rules = as_frame(values), Judging(**judging)
        blank = self._blank(label, "table", evidence, part, name, source)
        grid = self._judge(frame, blank, rules, name, source)
        head = _caption(blank, caption, source)
        foot = _notes(note, legend(frame, grid, self.changed), rules.rule, source)
        body = table_html(frame, grid, digits)
        bundle = {"text/html": join([head, body, foot]), "text/plain": frame.to_string()}
        kind = "recorded" if _recorded(source) else blank.evidence
        self._emit(bundle, blank, source, csv=table_csv(frame, grid, kind))

    def as_printed(
        self,
        label: str,
        caption: str,
        *,
        part: str = "",
        rows: Sequence[str] | None = None,
        columns: Sequence[str] | None = None,
        name: str = "",
        note: str = "",
    ) -> None:
        """Show the paper's own numbers, or some rows and columns of them. None is a result."""
        cells = printed_cells(self._paper, label, part)
        cells = cells.loc[list(rows or cells.index), list(columns or cells.columns)]
        blank = self._blank(label, "table", "printed", part, name)
        shown = join([_caption(blank, caption), printed_html(cells), _notes(note, "", "")])
        lines = ([*line, "printed"] for line in cells.itertuples(name=None))
        csv = to_csv([["row", *cells.columns, "evidence"], *lines])
        self._emit({"text/html": shown, "text/plain": cells.to_string()}, blank, csv=csv)

    def figure(
        self,
        label: str | None,
        figure: Figure,
        evidence: Evidence,
        caption: str,
        *,
        alt: str,
        results: Mapping[str, float] | None = None,
        part: str = "",
        name: str = "",
        digits: Digits = None,
        note: str = "",
        source: Estimates | None = None,
        **judging: Any,
    ) -> None:
        """Show a figure with its badge drawn in it, and record the numbers that sum it up.

        `alt` describes it for a reader who cannot see it. Those `results` that have a printed or
        planted value are shown beneath it. The other arguments are those of `table`.
        """
        results = {} if results is None else results
        if not alt or not (len(results) or evidence == "printed"):
            raise ValueError("a figure needs alt text and at least one result")
        frame, rules = as_frame(results), Judging(**judging)
        blank = self._blank(label, "figure", evidence, part, name, source)
        grid = self._judge(frame, blank, rules, name, source)
        kept = [
            index
            for index, (entry, *_) in enumerate(grid)
            if entry.result and (entry.printed or entry.result.truth is not None)
        ]
        beneath = table_html(frame.iloc[kept], [grid[index] for index in kept], digits)
        notes = _notes(note, legend(frame, grid, self.changed), rules.rule, source)
        foot = join([beneath if kept else "", notes])
        self._picture(figure, blank, _caption(blank, caption, source), foot, alt, source)

    def slider(
        self,
        frame: pd.DataFrame,
        evidence: Evidence,
        caption: str,
        *,
        x: str,
        y: str,
        controls: Sequence[str],
        alt: str,
        color: str | None = None,
        start: dict[str, Any] | None = None,
        log_x: bool = False,
        log_y: bool = False,
        points: Sequence[str] = (),
    ) -> None:
        """Show lines of `y` against `x`, one per `color`, with a slider per column of `controls`.

        `frame` is tidy, and its column names label the axes. `start` gives a control's first
        value. The series named in `points` are drawn as dots.
        """
        blank = self._blank(None, "figure", evidence, "", f"slider {y} by {' '.join(controls)}")
        spec = slider_spec(
            frame,
            blank.evidence,
            x=x,
            y=y,
            color=color,
            controls=controls,
            start=start or {},
            log_x=log_x,
            log_y=log_y,
            points=points,
        )
        head = _caption(blank, caption)
        rows = ([*row, blank.evidence] for row in frame.itertuples(index=False))
        bundle = {
            "application/vnd.vegalite.v5+json": json.loads(json.dumps(spec)),
            "text/plain": alt,
        }
        self._emit(bundle, blank, head=head, alt=alt, csv=to_csv([[*frame, "evidence"], *rows]))
        emit({"text/html": head}, "notebook_only")

    def unavailable(self, label: str, why: str) -> None:
        """Say that an exhibit cannot be made from the data at hand."""
        notice = tag("p", tag("b", f"{label} is not shown. "), why, class_="cb-unavailable")
        emit({"text/html": notice}, "unavailable", label=label, why=why)

    def tally(self) -> tuple[int, int, int]:
        """So far: the numbers compared with print, those that match, and those that differ."""
        return summary.counts(self._so_far())

    def tally_in_words(self) -> str:
        """So far: how many printed numbers match, for each basis."""
        return summary.tally_in_words(self._so_far())

    def answer(self, name: str, value: Any) -> None:
        """A student's answer to an exercise: one number, or None."""
        exercises.show_answer(name, value)

    def solution(self, name: str, value: Any, *, tolerance: float) -> None:
        """The right answer to an exercise, and how far from it a student's may be."""
        exercises.show_solution(name, value, tolerance)

    def scorecard(self) -> None:
        """Show each exhibit of the paper so far, its evidence and how many numbers match."""
        lines = summary.scorecard(self._paper, self._so_far())
        emit({"text/html": summary.scorecard_table(self._paper, lines)}, "summary")

    def differences(self) -> None:
        """Show every number so far that differs from print, with the reason."""
        emit({"text/html": summary.differences_table(self._so_far())}, "summary")

    def _list_claims(self) -> None:
        if self._show_claims:
            self._show_claims({"text/html": summary.claims_table(self._findings.values())})

    def _so_far(self) -> list[Result]:
        return [result for results in self._results.values() for result in results]

    def _printed(self, exhibit: str, part: str, field: str) -> Any:
        rows: dict[str, dict[str, float]] = {}
        for number in self._paper.printed.values():
            if (number.exhibit, number.part) == (exhibit, part):
                rows.setdefault(number.row, {})[number.column] = getattr(number, field)
        if not rows:
            raise KeyError(f"printed.csv has nothing under {exhibit!r}, part {part!r}")
        frame = pd.DataFrame(list(rows.values()), index=list(rows))
        return frame[""].rename(None) if list(frame.columns) == [""] else frame

    def _evidence(self, evidence: str, source: Estimates | None) -> str:
        """The badge. With other parameters than the paper's, nothing is replicated."""
        if evidence not in EVIDENCE:
            raise ValueError(f"evidence must be one of {', '.join(EVIDENCE)}; got {evidence!r}")
        if evidence == "replicated" and self.changed:
            return "recorded" if _recorded(source) else "rerun"
        return evidence

    def _blank(
        self,
        label: str | None,
        kind: str,
        evidence: str,
        part: str,
        name: str,
        source: Estimates | None = None,
    ) -> Result:
        """What every result of one exhibit has in common. Our own exhibits are numbered here."""
        evidence = self._evidence(evidence, source)
        if label is None:
            if not name:
                raise ValueError("an exhibit of our own needs name=, which starts its result ids")
            extras = self._extras.setdefault(kind, [])
            if name not in extras:
                extras.append(name)
            prefix = f"Extra {kind}" if self._paper.exhibits else kind.capitalize()
            label, anchor = f"{prefix} {extras.index(name) + 1}", default_id(kind, name)
        elif label == TEXT or label in self._paper.exhibits:
            kept = "printed" if evidence == "printed" else "recorded" if _recorded(source) else ""
            anchor = default_id(label, part, name, kept)
        else:
            raise ValueError(f"{label!r} is not among the exhibits in paper.toml")
        anchor = anchor.replace(".", "-").replace("_", "-")
        return Result(self._paper.name, label, "", evidence=evidence, part=part, anchor=anchor)

    def _judge(
        self,
        frame: pd.DataFrame,
        blank: Result,
        judging: Judging,
        name: str,
        source: Estimates | None,
    ) -> Grid:
        grid = judge_grid(frame, blank, self._paper, judging, name=name, changed=self.changed)
        if blank.evidence != "printed" and not _recorded(source):
            self._results[blank.anchor] = [e.result for row in grid for e in row if e.result]
        return grid

    def _picture(
        self,
        figure: Figure,
        blank: Result,
        head: Html,
        foot: Html,
        alt: str,
        source: Estimates | None,
        **record: Any,
    ) -> None:
        remark = f"Recorded {source.date}" if source and source.recorded else ""
        image = base64.b64encode(plot.badged_png(figure, blank.evidence, remark)).decode("ascii")
        record |= {"head": head, "foot": foot, "alt": alt, "inches": float(figure.get_figwidth())}
        self._emit({"image/png": image, "text/plain": alt}, blank, source, **record)
        emit({"text/html": join([head, foot])}, "notebook_only")

    def _emit(
        self, bundle: dict[str, Any], blank: Result, source: Estimates | None = None, **record: Any
    ) -> None:
        results = [asdict(result) for result in self._results.get(blank.anchor, [])]
        record |= {"label": blank.exhibit, "part": blank.part, "anchor": blank.anchor}
        record |= {"evidence": blank.evidence, "recorded": bool(_recorded(source))}
        emit(bundle, "exhibit", results=results, **record)


def _recorded(source: Estimates | None) -> str:
    """The sentence that marks a recorded exhibit; empty for a live one."""
    if source is None or not source.recorded:
        return ""
    return f"Recorded on {source.date}, at the default parameters. Data: {source.data}."


def _caption(blank: Result, caption: str, source: Estimates | None = None) -> Html:
    label = "In the text" if blank.exhibit == TEXT else blank.exhibit
    title = tag("b", f"{label}, {blank.part}." if blank.part else f"{label}.")
    badges = dict.fromkeys([blank.evidence, *(["recorded"] if _recorded(source) else [])])
    return tag("figcaption", *map(badge, badges), " ", title, " ", caption)


def _notes(note: str, how_to_read: str, rule: str, source: Estimates | None = None) -> Html:
    sentences = (note, how_to_read, rule and f"Tolerance: {rule.rstrip('.')}.", _recorded(source))
    return tag("p", " ".join(filter(None, sentences)), class_="cb-notes")
