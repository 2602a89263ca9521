"""The book's one plot style: Okabe and Ito's colour-blind-safe palette on a white card.

The card is opaque, so a figure reads the same on a light page, a dark page and a slide.
"""

import copy
import io
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from credit_lib.markup import BADGES
from credit_lib.results import EVIDENCE

BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
YELLOW, SKY, BLACK, GREY = "#E69F00", "#56B4E9", "#222222", "#777777"
COLORS = (BLUE, ORANGE, GREEN, PURPLE, YELLOW, SKY, BLACK, GREY)
DENSITY = "cividis"  # The colour map for densities and heat maps.
drawing = True  # Whether figures become pictures. A sweep, which shows none, turns it off.
NARROW = 4.4  # Inches: the width of a figure in the exhibit column.
_DPI = 180
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLORS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "grid.color": "#E8E8E8",
    "font.size": 9.5,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "image.cmap": DENSITY,
}


def axes(
    xlabel: str = "",
    ylabel: str = "",
    *,
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] | None = None,
    **options: Any,
) -> tuple[Figure, Any]:
    """A figure and its labelled axes (an array, if there are several).

    One panel fits the exhibit column. Several columns, or `size=(9, 3.2)` inches, suit a `wide`
    cell. `options`, such as `sharex`, go to `Figure.subplots`.
    """
    mpl.rcParams.update(_STYLE)
    size = size or (NARROW if columns == 1 else 9.0, 0.6 + 2.7 * rows)
    figure = Figure(figsize=size, layout="constrained")
    FigureCanvasAgg(figure)
    grid = figure.subplots(rows, columns, **options)
    for panel in figure.axes:
        panel.set(xlabel=xlabel, ylabel=ylabel)
    return figure, grid


def to_draw(figure: Figure) -> Figure:
    """A copy of a notebook's figure, if pictures are made.

    Drawing moves a figure's parts. Drawing a copy leaves the notebook's own as a sweep has it.
    """
    if not drawing:
        return figure
    figure = copy.deepcopy(figure)
    if figure.canvas.manager:  # Pyplot would show the copy of one of its own figures again.
        from matplotlib import pyplot

        pyplot.close(figure)
    return figure


def badged_png(figure: Figure, evidence: str, remark: str = "") -> bytes:
    """The figure with its evidence badge, and any remark, drawn in a strip along the bottom."""
    if not drawing:
        return b""
    strip = 0.24 / figure.get_figheight()
    figure.set_layout_engine("constrained", rect=(0, strip, 1, 1 - strip))
    color = BADGES[evidence]
    label = Text(0.99, strip / 2, f"{evidence.upper()}: {EVIDENCE[evidence]}")
    label.set(ha="right", va="center", size=7.5, color="white", in_layout=False)
    label.set_bbox({"boxstyle": "round,pad=0.25", "facecolor": color, "edgecolor": color})
    figure.add_artist(label)
    figure.text(0.01, strip / 2, remark, va="center", size=7, color=GREY, in_layout=False)
    return png(figure, _DPI, Comment=evidence)


def png(figure: Figure, dpi: int, **metadata: str) -> bytes:
    """The figure on white. Unlike savefig, this lays it out and draws it in one pass."""
    image = io.BytesIO()
    figure.set(dpi=dpi, facecolor="white")
    FigureCanvasAgg(figure).print_png(image, metadata=metadata)
    return image.getvalue()
