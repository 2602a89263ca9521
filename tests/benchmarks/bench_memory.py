"""Peak memory of the two chapters that simulate a panel of their paper's size."""

import contextlib
import io
import os
import runpy
import sys
import tempfile
from functools import partial
from pathlib import Path

from harness import at_most, measure, show

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
BUDGET_GIB = {"spread_variance": 2, "cds_premia": 3}


def run_chapter(name):
    with tempfile.TemporaryDirectory() as empty, contextlib.redirect_stdout(io.StringIO()):
        os.environ["CREDIT_BOOK_DATA"] = empty
        runpy.run_path(str(NOTEBOOKS / f"{name}.py"))


def main() -> bool:
    runs = {name: measure(partial(run_chapter, name)) for name in BUDGET_GIB}
    show("Whole chapters", runs)
    checks = [
        at_most(f"{name}'s peak over {gib} GiB", runs[name].peak_mib / (1024 * gib), 1)
        for name, gib in BUDGET_GIB.items()
    ]
    return all(checks)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
