"""The numbers of one exhibit, cell by cell, each with its printed twin and its verdict."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from credit_lib.report.compare import Allowance, against_print, against_truth
from credit_lib.results import BASES, Result, default_id
from credit_lib.spec import Paper, Printed


@dataclass(frozen=True)
class Entry:
    """One cell. Text and declared inputs have no `result`."""

    content: Any
    printed: Printed | None
    result: Result | None


@dataclass(frozen=True)
class Judging:
    """How an exhibit's numbers are judged and named. `Chapter.table` explains each field."""

    slack: Any = None
    bounds: tuple[Any, Any] | None = None
    cutoff: Any = None
    rule: str = ""
    truth: Any = None
    truth_reason: str = ""
    ids: Mapping[Any, str] | None = None
    truth_excused: Any = None
    basis: str = ""

    def __post_init__(self) -> None:
        widened = self.bounds is not None or self.cutoff is not None or self.slack is not None
        if widened and not self.rule:
            raise ValueError("slack, bounds and cutoff need a rule that says where they come from")
        if self.basis and self.basis not in BASES:
            raise ValueError(f"basis must be one of {', '.join(BASES)}; got {self.basis!r}")


def label_of(key: object) -> str:
    """A row or column key as `printed.csv` spells it."""
    return " / ".join(str(k) for k in key if k != "") if isinstance(key, tuple) else str(key)


def as_frame(values: Any) -> pd.DataFrame:
    """A frame as it is; a Series or a mapping as a frame whose one column has no name."""
    if isinstance(values, pd.DataFrame):
        return values
    if not isinstance(values, pd.Series):
        values = pd.Series(dict(values), dtype=object)
    return values.to_frame("")


def judge_grid(
    frame: pd.DataFrame, blank: Result, paper: Paper, judging: Judging, *, name: str, changed: bool
) -> list[list[Entry]]:
    """Judge every cell. `blank` holds what the exhibit's results have in common."""
    low, high = judging.bounds or (None, None)
    slack, low, high, cutoff, truth, excused = (
        _by_cell(spread, frame)
        for spread in (
            judging.slack,
            low,
            high,
            judging.cutoff,
            judging.truth,
            judging.truth_excused,
        )
    )
    ids = {
        label_of(key): id_ for key, id_ in (judging.ids or {}).items()
    }  # "row / column", or "row"

    def entry(row: str, column: str, content: Any) -> Entry:
        printed = paper.printed.get((blank.exhibit, blank.part, row, column))
        value, at = _finite(content), (row, column)
        if printed and printed.role == "input":
            return Entry(content, printed, None)
        if value is None and not printed:
            return Entry(content, None, None)
        own = printed.id if printed and not name else ""
        prefix = (name,) if name else (blank.exhibit, blank.part)
        id_ = ids.get(label_of(at)) or own or default_id(*prefix, row, column)
        result = replace(blank, id=id_, value=value, row=row, column=column)
        if printed:
            allowance = Allowance(
                slack.get(at, 0.0), low.get(at), high.get(at), cutoff.get(at), judging.basis
            )
            result = against_print(result, printed, allowance, changed)
        if at in truth:
            sized = judging.truth_excused is not None
            reason = judging.truth_reason if at in excused or not sized else ""
            limit = excused.get(at, math.inf)
            result = against_truth(result, truth[at], slack.get(at, 0.0), reason, limit)
        return Entry(content, printed, result)

    columns = [label_of(key) for key in frame.columns]
    return [
        [entry(label_of(key), column, cell) for column, cell in zip(columns, cells, strict=True)]
        for key, cells in zip(frame.index, frame.to_numpy(dtype=object), strict=True)
    ]


def _finite(content: Any) -> float | None:
    is_number = isinstance(content, numbers.Real) and not isinstance(content, bool)
    return float(content) if is_number and math.isfinite(content) else None


def _by_cell(spread: Any, frame: pd.DataFrame) -> dict[tuple[str, str], float]:
    """Spread a scalar over the frame's cells, or pick another frame's values out by label."""
    if spread is None:
        return {}
    cells = [(label_of(row), label_of(column)) for row in frame.index for column in frame.columns]
    if isinstance(spread, numbers.Real):
        return dict.fromkeys(cells, float(spread))
    other = as_frame(spread)
    found = {
        (label_of(row), label_of(column)): value
        for row, contents in zip(other.index, other.to_numpy(dtype=object), strict=True)
        for column, content in zip(other.columns, contents, strict=True)
        if (value := _finite(content)) is not None
    }
    if found and not found.keys() & set(cells):
        raise ValueError(f"none of the labels {list(found)[:3]} is a cell of this table")
    return found
