"""A stand-in for a figure and its axes, for runs that keep only numbers."""

from typing import Any

import numpy as np


class Blank:
    """Takes any call and draws nothing. It cannot be unpacked, since it has no length to give."""

    __iter__ = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return (lambda: (1.0, 2.0)) if name in ("get_xlim", "get_ylim") else self

    def __call__(self, *args: Any, **kwargs: Any) -> "Blank":
        return self

    def __getitem__(self, index: Any) -> "Blank":
        return self

    def __float__(self) -> float:
        return 1.0


def blank_axes(rows: int, columns: int, squeeze: bool = True) -> tuple[Any, Any]:
    """A figure and axes in the shapes that Matplotlib would give."""
    figure: Any = Blank()
    grid = np.empty((rows, columns), dtype=object)
    grid.fill(Blank())
    figure.axes = list(grid.flat)
    return figure, grid.squeeze()[()] if squeeze else grid
