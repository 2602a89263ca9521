"""Runs a chapter's cells in this process, which is quicker than a kernel and can stop early."""

from pathlib import Path

import jupytext
import pytest

from credit_lib.installed import LIBRARY
from credit_lib.report import output, plot
from credit_lib.results import Result
from credit_lib.run.forms import as_written, tags

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"


def cells_of(chapter):
    """The chapter's cells, with all its prose in Markdown cells."""
    return as_written(jupytext.read(NOTEBOOKS / f"{chapter}.py")).cells


def records_of(chapter, parameters, *, solutions=False):
    """Yields the record of each output as it appears."""
    records, namespace = [], {"display": print}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(output, "display", lambda _, metadata, **__: records.append(metadata))
        patch.setattr(plot, "drawing", False)
        for cell in cells_of(chapter):
            if cell.cell_type == "code" and (solutions or "solution" not in tags(cell)):
                exec(cell.source, namespace)
                namespace.update(parameters if "parameters" in tags(cell) else {})
            while records:
                yield records.pop(0)["credit_book"]


def results_of(chapter, parameters):
    """Yields each result as it appears."""
    for record in records_of(chapter, parameters):
        yield from (Result(**fields) for fields in record.get("results", []))


def first_failure(chapter, parameters):
    """The library that ran, and why the check would first fail: an empty string if it would not."""
    problems = (result.problem for result in results_of(chapter, parameters))
    return LIBRARY, next(filter(None, problems), "")
