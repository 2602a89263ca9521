"""Judged cells as an HTML table and as CSV."""

import itertools
import numbers
from collections.abc import Callable, Mapping

import pandas as pd

from credit_lib.markup import FLUSH, LEFT, Html, join, number, scrolling, tag
from credit_lib.report.grid import Entry, label_of
from credit_lib.results import to_csv
from credit_lib.spec import Paper, Printed

Digits = int | Mapping[str, int] | None
Grid = list[list[Entry]]
_MARKS = {"match": " ✓", "differs": " ✗"}
_STYLES = {"cb-input": "font-style:italic", "cb-words": LEFT}


def table_html(frame: pd.DataFrame, grid: Grid, digits: Digits) -> Html:
    """Ours with print beneath it in each cell; a single column puts them side by side."""
    single = list(frame.columns) == [""]
    entries = [entry for row in grid for entry in row]
    beside = [
        (heading, draw)
        for heading, draw in (("Printed", _printed), ("Planted", _truth))
        if any(draw(entry, None) for entry in entries)
    ]
    rows = []
    for key, cells in zip(frame.index, grid, strict=True):
        line = [tag("th", label_of(key), scope="row", style=LEFT)]
        for column, entry in zip(frame.columns, cells, strict=True):
            places = _places(entry, digits, label_of(key), label_of(column))
            parts = [_ours(entry, places), *(draw(entry, places) for _, draw in beside)]
            stacked = parts if single else [Html(tag("br").join(filter(None, parts)))]
            state = _state(entry)
            line += [tag("td", part, class_=state, style=_STYLES.get(state)) for part in stacked]
        rows.append(tag("tr", *line))
    headings = ["Ours" if beside else "Value", *(heading for heading, _ in beside)]
    head = _head(pd.Index(headings) if single else frame.columns, frame.index.names)
    shape = "cb-table cb-single" if single else "cb-table"
    return scrolling(tag("table", head, tag("tbody", *rows), class_=shape, style=FLUSH))


def legend(frame: pd.DataFrame, grid: Grid, changed: bool) -> str:
    """One or two sentences on how to read the table, and how it came out."""
    entries = [entry for row in grid for entry in row]
    results = [entry.result for entry in entries if entry.result]
    statuses = [result.status for result in results]
    matches, misses = statuses.count("match"), statuses.count("differs")
    recovered = [result.recovered for result in results if result.recovered is not None]
    has_print = any(entry.printed and entry.result for entry in entries)
    words = []
    if has_print and list(frame.columns) != [""]:
        words.append("Ours above, the printed number beneath.")
    if any(_state(entry) == "cb-input" for entry in entries):
        words.append("Italics are inputs.")
    if matches or misses:
        words.append(f"{matches} of {matches + misses} match (✓)")
        words[-1] += f"; {misses} {'differs' if misses == 1 else 'differ'} (✗)." if misses else "."
    elif has_print:
        words.append("Not judged against print" + (": parameters changed." if changed else "."))
    if recovered:
        words.append(f"{sum(recovered)} of {len(recovered)} recover the planted value.")
    return " ".join(words)


def printed_cells(
    paper: Paper, label: str, part: str, read: Callable[[Printed], object]
) -> pd.DataFrame:
    """What `read` takes from each of an exhibit's printed numbers, by row and column."""
    rows: dict[str, dict[str, object]] = {}
    for found in paper.printed.values():
        if (found.exhibit, found.part) == (label, part):
            rows.setdefault(found.row, {})[found.column] = read(found)
    if not rows:
        raise KeyError(f"printed.csv has nothing under {label!r}, part {part!r}")
    return pd.DataFrame(list(rows.values()), index=list(rows))


def printed_html(cells: pd.DataFrame) -> Html:
    """The paper's numbers alone."""
    rows = (
        tag(
            "tr",
            tag("th", key, scope="row", style=LEFT),
            *(tag("td", tag("span", cell)) for cell in line),
        )
        for key, *line in cells.itertuples(name=None)
    )
    levels = {len(name.split(" / ")) for name in cells.columns}
    columns = pd.Index([name or "Printed" for name in cells.columns])
    head = _head(columns.str.split(" / ", expand=True) if levels == {2} else columns, [])
    return scrolling(
        tag("table", head, tag("tbody", *rows), class_="cb-table cb-as-printed", style=FLUSH)
    )


def table_csv(frame: pd.DataFrame, grid: Grid, evidence: str) -> str:
    """One line per cell, so that the evidence and the printed number travel with ours."""
    lines: list[tuple[object, ...]] = [
        ("row", "column", "value", "published", "evidence", "status")
    ]
    for key, cells in zip(frame.index, grid, strict=True):
        for column, entry in zip(frame.columns, cells, strict=True):
            status = entry.result.status if entry.result else "input" if entry.printed else ""
            published = entry.printed.value if entry.printed else ""
            content = "" if pd.isna(entry.content) else entry.content
            lines.append((label_of(key), label_of(column), content, published, evidence, status))
    return to_csv(lines)


def _head(columns: pd.Index, index_names: list) -> Html:
    """One row per level of the columns, with equal neighbours merged above the last."""
    keys = [key if isinstance(key, tuple) else (key,) for key in columns]
    rows = []
    for depth in range(1, columns.nlevels + 1):
        last = depth == columns.nlevels
        corner = " / ".join(str(name) for name in index_names if name) if last else ""
        runs = itertools.groupby(key[:depth] for key in keys)
        cells = [
            tag("th", prefix[-1], scope="col", colspan=None if last else len(list(run)))
            for prefix, run in runs
        ]
        rows.append(tag("tr", tag("td", corner, class_="cb-corner", style=LEFT), *cells))
    return tag("thead", *rows)


def _places(entry: Entry, digits: Digits, row: str, column: str) -> int | None:
    asked = digits.get(row, digits.get(column)) if isinstance(digits, Mapping) else digits
    if isinstance(entry.content, numbers.Integral):
        return 0
    if entry.printed is None or pd.isna(entry.printed.value):
        return asked
    if entry.result is None and entry.content != entry.printed.value:
        return asked  # A declared input that a parameter has replaced.
    return max(entry.printed.decimals, (asked or 0) if entry.result else 0)


def _state(entry: Entry) -> str:
    if entry.result is None:
        return "cb-input" if entry.printed else "cb-words" if isinstance(entry.content, str) else ""
    missed = entry.result.status == "differs" or entry.result.recovered is False
    return "cb-miss" if missed else ""


def _ours(entry: Entry, places: int | None) -> Html:
    content = entry.content
    if pd.isna(content):
        content = "–" if entry.printed else ""
    elif isinstance(content, numbers.Real) and not isinstance(content, bool):
        content = number(float(content), places)
    return tag("span", content, class_="cb-ours")


def _printed(entry: Entry, places: int | None) -> Html:
    if not (entry.printed and entry.result):
        return join([])
    result = entry.result
    band = "" if result.tolerance is None else f"Tolerance {result.tolerance:.3g}. "
    text = entry.printed.printed.replace("-", "−") + _MARKS.get(result.status, "")
    return _beside(text, result.status, band + result.note)


def _truth(entry: Entry, places: int | None) -> Html:
    if not entry.result or entry.result.truth is None:
        return join([])
    status = {True: "match", False: "differs", None: "not_compared"}[entry.result.recovered]
    text = f"planted {number(entry.result.truth, places)}{_MARKS.get(status, '')}"
    return _beside(text, status, entry.result.note)


def _beside(text: str, status: str, title: str) -> Html:
    style = "white-space:nowrap" + (";font-weight:700" if status == "differs" else "")
    return tag("span", text, class_=f"cb-printed cb-{status}", title=title, style=style)
