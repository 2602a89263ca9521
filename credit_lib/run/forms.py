"""The two forms of a notebook.

*As written*, all prose is in Markdown cells: builds run this form, and pages are made from it.
*As opened*, prose that Jupyter cannot show unaided is in collapsed `%%markdown` cells, which
`report.live` fills. Either form can be turned into the other, and a script may be in either.
"""

import copy
import re
from collections.abc import Mapping

from nbformat import NotebookNode, from_dict

from credit_lib.prose import for_jupyter, is_static, without_myst

SETUP = "%reload_ext credit_lib.report.live"
_MAGIC = re.compile(r"%%markdown\b *(.*)\n?")
_COVER = "# Solution\n"  # A collapsed cell shows its first line.
_PLUMBING = {"setup", "exhibit", "wide", "hide", "solution"}
_NOT_RUN = "*Choose Run All to fill in the numbers (…), tables and figures.*"


def tags(cell: NotebookNode) -> list[str]:
    """A cell's tags."""
    return list(cell.metadata.get("tags", []))


def as_written(notebook: NotebookNode) -> NotebookNode:
    """A copy with all its prose in Markdown cells."""
    written = copy.deepcopy(notebook)
    written.cells = [cell for cell in written.cells if cell.source.strip() != SETUP]
    for cell in written.cells:
        if magic := _live(cell):
            cell.update(cell_type="markdown", source=cell.source[magic.end() :])
            for key in ("outputs", "execution_count"):
                cell.pop(key, None)
            for key in ("jupyter", "cellView"):
                cell.metadata.pop(key, None)
        elif cell.cell_type == "code" and "solution" in tags(cell):
            cell.source = cell.source.removeprefix(_COVER)
    return written


def as_opened(notebook: NotebookNode, values: Mapping[str, str] | None = None) -> NotebookNode:
    """A copy with live prose and collapsed plumbing. `values` are those of a finished run."""
    opened = copy.deepcopy(notebook)
    for cell in opened.cells:
        solution = "solution" in tags(cell)
        prose = cell.cell_type == "markdown" and not cell.get("attachments")
        if prose and (solution or not is_static(cell.source)):
            magic = "%%markdown Solution" if solution else "%%markdown"
            cell.update(cell_type="code", source=f"{magic}\n{cell.source}")
            cell.update(execution_count=None, outputs=[])
            cell.pop("attachments", None)
        elif solution and cell.cell_type == "code" and not cell.source.startswith(("%%", _COVER)):
            cell.source = _COVER + cell.source
    if any(map(_live, opened.cells)) and all(c.source.strip() != SETUP for c in opened.cells):
        opened.cells.insert(0, setup_cell("setup", SETUP))
    for cell in opened.cells:
        if cell.cell_type == "code":
            _present(cell, values)
    return opened


def setup_cell(name: str, source: str) -> NotebookNode:
    """A cell that readies the kernel."""
    cell = {"id": name, "cell_type": "code", "metadata": {"tags": ["setup"]}, "source": source}
    return from_dict({**cell, "execution_count": None, "outputs": []})


def _present(cell: NotebookNode, values: Mapping[str, str] | None) -> None:
    """Collapse the cell if it is plumbing, and let prose be read before the notebook is run."""
    magic, marks = _live(cell), set(tags(cell))
    if magic or marks & _PLUMBING:
        cell.metadata["jupyter"] = {"source_hidden": True}
        cell.metadata["cellView"] = "form"  # Colab's word for it.
    if "solution" in marks and not magic:
        cell.metadata["jupyter"]["outputs_hidden"] = cell.metadata["collapsed"] = True
    if magic and not cell.outputs:
        text = without_myst(cell.source[magic.end() :])
        cell.outputs = [_markdown(for_jupyter(text, values or {}, magic[1]))]
    if cell.source.strip() == SETUP and values is None and cell.execution_count is None:
        cell.outputs = [_markdown(_NOT_RUN)]


def _live(cell: NotebookNode) -> re.Match[str] | None:
    return _MAGIC.match(cell.source) if cell.cell_type == "code" else None


def _markdown(text: str) -> NotebookNode:
    return from_dict(
        {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}
    )
