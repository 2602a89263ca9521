"""The object through which a notebook shows its parameters, data, exhibits and verdicts."""

import base64
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from credit_lib import summary
from credit_lib.markup import Html, badge, join, listing, tag
from credit_lib.provenance import Source
from credit_lib.report import plot
from credit_lib.report.grid import Judging, as_frame, judge_grid
from credit_lib.report.output import emit
from credit_lib.report.slider import slider_spec
from credit_lib.report.tables import Digits, Grid, legend, table_csv, table_html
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
        emit({"text/html": table}, "sources", sources=[asdict(source) for source in sources])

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
        **judging: Any,
    ) -> None:
        """Show a frame, Series or mapping beside print, and record each of its numbers.

        `label` is the paper's ("Table II", or "Text" for its running text), or None for a table
        of our own. `name` starts the result ids: it is needed for a table of our own, and to show
        an exhibit a second time. `digits` is a number of decimals, or a mapping from row or
        column label to one. The tolerance is half a unit of the last printed digit, and `judging`
        may hold the following, each a scalar or labelled like `values`:

        slack
            Added to the tolerance; with `truth`, the whole tolerance.
        bounds
            (low, high), the range that rounding of printed inputs allows ours.
        cutoff
            Compare only which side of this threshold a number falls on.
        rule
            The sentence that justifies any of those three.
        truth, truth_reason
            A simulation's true values, and the reason if an estimate is known to miss them.
        ids
            Result ids by row label or by (row, column).
        """
        frame, rules = as_frame(values), Judging(**judging)
        blank = self._blank(label, "table", evidence, part, name)
        grid = self._judge(frame, blank, rules, name)
        head = _caption(blank, caption)
        foot = _notes(note, legend(frame, grid, self.changed), rules.rule)
        body = table_html(frame, grid, digits)
        bundle = {"text/html": join([head, body, foot]), "text/plain": frame.to_string()}
        self._emit(bundle, blank, csv=table_csv(frame, grid, evidence))

    def figure(
        self,
        label: str | None,
        figure: Figure,
        evidence: Evidence,
        caption: str,
        *,
        alt: str,
        results: Mapping[str, float],
        part: str = "",
        name: str = "",
        digits: Digits = None,
        note: str = "",
        **judging: Any,
    ) -> None:
        """Show a figure with its badge drawn in it, and record the numbers that sum it up.

        `alt` describes it for a reader who cannot see it. Those `results` that have a printed or
        true value are shown beneath it. The other arguments are those of `table`.
        """
        if not alt or not len(results):
            raise ValueError("a figure needs alt text and at least one result")
        frame, rules = as_frame(results), Judging(**judging)
        blank = self._blank(label, "figure", evidence, part, name)
        grid = self._judge(frame, blank, rules, name)
        kept = [
            index
            for index, (entry, *_) in enumerate(grid)
            if entry.result and (entry.printed or entry.result.truth is not None)
        ]
        beneath = table_html(frame.iloc[kept], [grid[index] for index in kept], digits)
        head = _caption(blank, caption)
        notes = _notes(note, legend(frame, grid, self.changed), rules.rule)
        foot = join([beneath if kept else "", notes])
        image = base64.b64encode(plot.badged_png(figure, evidence)).decode("ascii")
        shape = {"alt": alt, "inches": float(figure.get_figwidth())}
        self._emit({"image/png": image, "text/plain": alt}, blank, head=head, foot=foot, **shape)
        emit({"text/html": join([head, foot])}, "notebook_only")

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
        spec = slider_spec(
            frame,
            evidence,
            x=x,
            y=y,
            color=color,
            controls=controls,
            start=start or {},
            log_x=log_x,
            log_y=log_y,
            points=points,
        )
        blank = self._blank(None, "figure", evidence, "", f"slider {y} by {' '.join(controls)}")
        head = _caption(blank, caption)
        rows = ([*row, evidence] for row in frame.itertuples(index=False))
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

    def scorecard(self) -> None:
        """Show each exhibit of the paper so far, its evidence and how many numbers match."""
        lines = summary.scorecard(self._paper, self._so_far())
        emit({"text/html": summary.scorecard_table(self._paper, lines)}, "summary")

    def differences(self) -> None:
        """Show every number so far that differs from print, with the reason."""
        emit({"text/html": summary.differences_table(self._so_far())}, "summary")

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

    def _blank(self, label: str | None, kind: str, evidence: str, part: str, name: str) -> Result:
        """What every result of one exhibit has in common. Our own exhibits are numbered here."""
        if evidence not in EVIDENCE:
            raise ValueError(f"evidence must be one of {', '.join(EVIDENCE)}; got {evidence!r}")
        if label is None:
            if not name:
                raise ValueError("an exhibit of our own needs name=, which starts its result ids")
            extras = self._extras.setdefault(kind, [])
            if name not in extras:
                extras.append(name)
            prefix = f"Extra {kind}" if self._paper.exhibits else kind.capitalize()
            label, anchor = f"{prefix} {extras.index(name) + 1}", default_id(kind, name)
        elif label == TEXT or label in self._paper.exhibits:
            anchor = default_id(label, part, name)
        else:
            raise ValueError(f"{label!r} is not among the exhibits in paper.toml")
        anchor = anchor.replace(".", "-").replace("_", "-")
        return Result(self._paper.name, label, "", evidence=evidence, part=part, anchor=anchor)

    def _judge(self, frame: pd.DataFrame, blank: Result, judging: Judging, name: str) -> Grid:
        grid = judge_grid(frame, blank, self._paper, judging, name=name, changed=self.changed)
        self._results[blank.anchor] = [e.result for row in grid for e in row if e.result]
        return grid

    def _emit(self, bundle: dict[str, Any], blank: Result, **record: Any) -> None:
        results = [asdict(result) for result in self._results.get(blank.anchor, [])]
        where = {"label": blank.exhibit, "part": blank.part, "anchor": blank.anchor}
        emit(bundle, "exhibit", evidence=blank.evidence, results=results, **where, **record)


def _caption(blank: Result, caption: str) -> Html:
    label = "In the text" if blank.exhibit == TEXT else blank.exhibit
    title = tag("b", f"{label}, {blank.part}." if blank.part else f"{label}.")
    return tag("figcaption", badge(blank.evidence), " ", title, " ", caption)


def _notes(note: str, how_to_read: str, rule: str) -> Html:
    sentences = (note, how_to_read, rule and f"Tolerance: {rule.rstrip('.')}.")
    return tag("p", " ".join(filter(None, sentences)), class_="cb-notes")
