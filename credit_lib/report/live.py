"""The IPython extension that keeps prose in step with the numbers.

It takes over `%%markdown`. Such a cell is shown at once, with dots for values yet to come, and
shown again in the same place whenever `chapter.values` gives one of them.
"""

import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from IPython.display import display

from credit_lib.prose import PLACEHOLDER, for_jupyter, without_myst

_values: dict[str, str] = {}
_places: dict[str, tuple[str, str]] = {}  # The text and the fold's title, by display id.


def load_ipython_extension(shell: Any) -> None:
    """Start afresh, so that no value of an earlier run survives Run All."""
    _values.clear()
    _places.clear()
    shell.register_magic_function(_markdown, "cell", "markdown")


def update_prose(values: Mapping[str, str]) -> bool:
    """Show again the prose that quotes any of `values`. False if the notebook has no live prose."""
    _values.update(values)
    for place, (text, _) in _places.items():
        if not values.keys().isdisjoint(PLACEHOLDER.findall(text)):
            _show(place, update=True)
    return is_live()


def is_live() -> bool:
    """Whether this notebook shows its own prose, as it does anywhere but in a build."""
    return bool(_places)


def _markdown(line: str, cell: str) -> None:
    place = uuid.uuid4().hex
    _places[place] = without_myst(cell, lambda page: Path(f"{page}.ipynb").is_file()), line.strip()
    _show(place, update=False)


def _show(place: str, *, update: bool) -> None:
    text, fold = _places[place]
    bundle = {"text/markdown": for_jupyter(text, _values, fold)}
    display(bundle, raw=True, display_id=place, update=update)
