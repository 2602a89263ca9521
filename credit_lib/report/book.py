"""The results of the papers' chapters, for a chapter that is built on them."""

import os
from pathlib import Path

import pandas as pd

from credit_lib.errors import InputError


def book_results() -> pd.DataFrame:
    """`results.csv`, indexed by chapter and id. Call it in a cell tagged `needs-results`.

    During a build it holds that build's results. In JupyterLab it is the last build's, found
    under `_build` in or above the current folder.
    """
    here = Path.cwd()
    built = (folder / "_build" / "results.csv" for folder in (here, *here.parents))
    path = os.environ.get("CREDIT_BOOK_RESULTS") or next(filter(Path.is_file, built), None)
    if path is None:
        raise InputError("found no _build/results.csv: run `credit-book build` first")
    return pd.read_csv(path, index_col=["chapter", "id"], encoding="utf-8").sort_index()
