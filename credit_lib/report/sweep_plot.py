"""The plot of a sweep: a few results against the first parameter that varies."""

import io
import itertools
from collections.abc import Sequence

from credit_lib.report import plot
from credit_lib.results import Result
from credit_lib.spec import Value

_PANELS = 6
_MOST_LEGEND_ENTRIES = 8
_STYLES = ("o-", "x--", "s:", "+-.")  # Lines often coincide, and each must still show.


def sweep_png(
    names: Sequence[str],
    points: Sequence[tuple[tuple[Value, ...], Sequence[Result]]],
    headline: Sequence[str],
) -> bytes:
    """One panel a result, headline ones that move first; one line a setting of the others."""
    by_id: dict[str, dict[tuple[Value, ...], Result]] = {}
    for point, results in points:
        for result in results:
            if result.value is not None:
                by_id.setdefault(result.id, {})[point] = result
    moving = [id_ for id_, found in by_id.items() if len({r.value for r in found.values()}) > 1]
    shown = sorted(moving or by_id, key=lambda id_: id_ not in headline)[:_PANELS]
    across = next((i for i in range(len(names)) if len({p[i] for p, _ in points}) > 1), 0)
    columns = max(1, min(len(shown), 3))
    rows = max(1, -(-len(shown) // columns))
    figure, _ = plot.axes(names[across], "In the paper's units", rows=rows, columns=columns)
    for panel in figure.axes[len(shown) :]:
        panel.set_visible(False)
    for panel, id_ in zip(figure.axes, shown, strict=False):
        lines: dict[str, list[tuple[Value, float | None]]] = {}
        for point, result in sorted(by_id[id_].items(), key=lambda item: item[0]):
            others = [f"{names[i]}={value}" for i, value in enumerate(point) if i != across]
            lines.setdefault(", ".join(others), []).append((point[across], result.value))
        for (label, line), style in zip(lines.items(), itertools.cycle(_STYLES)):
            plain = label.replace("$", r"\$")
            panel.plot(*zip(*line, strict=True), style, fillstyle="none", label=plain)
        evidence = " or ".join(sorted({result.evidence for result in by_id[id_].values()}))
        panel.set_title(f"{id_}\n{evidence.upper()}", fontsize=8.5)
        if id_ == shown[0] and len(names) > 1 and len(lines) <= _MOST_LEGEND_ENTRIES:
            panel.legend()
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=150, facecolor="white")
    return image.getvalue()
