"""Keeps a percent script and its `.ipynb` twin in step, and never loses an edit to either.

Dates of files cannot tell which side was edited, so the twin remembers a checksum of the cells
as they stood when the two last agreed.
"""

from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from credit_lib.errors import InputError
from credit_lib.run.files import digest, write
from credit_lib.run.project import Project

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def load_notebook(project: Project, chapter: str) -> NotebookNode:
    """The chapter's notebook, with no outputs, after carrying any edit across to its twin."""
    script = project.script(chapter)
    notebook = _read(script)
    if not project.editable:
        return notebook
    twin_path = script.with_suffix(".ipynb")
    ours = cells_digest(notebook)
    if twin_path.exists():
        twin = _read(twin_path)
        agreed, theirs = twin.metadata.get("paired_with"), cells_digest(twin)
        if theirs == ours == agreed:
            return notebook
        if theirs not in (ours, agreed):
            if ours != agreed:
                raise InputError(
                    f"{script} and {twin_path.name} differ, and both may hold edits. Carry the "
                    f"edits you want into {script.name}, then delete {twin_path.name}."
                )
            notebook.cells = twin.cells
            write(script, jupytext.writes(notebook, fmt="py:percent"))
            notebook = _read(script)
        if cells_digest(notebook) == theirs:
            _write_twin(twin_path, twin)  # Its outputs are kept.
            return notebook
    _write_twin(twin_path, notebook)
    return notebook


def load_rerunnable(project: Project, chapter: str) -> NotebookNode:
    """The notebook of a chapter that can run on its own."""
    notebook = load_notebook(project, chapter)
    if needs_results(notebook):
        raise InputError(f"{chapter} is made from the other chapters' results: use build")
    return notebook


def cells_digest(notebook: NotebookNode) -> str:
    """The checksum of what an author writes: each cell's type, text and tags."""
    return digest([(cell.cell_type, cell.source.strip(), tags(cell)) for cell in notebook.cells])


def tags(cell: NotebookNode) -> list[str]:
    """A cell's tags."""
    return list(cell.metadata.get("tags", []))


def needs_results(notebook: NotebookNode) -> bool:
    """Whether the chapter reads the others' results, and so must run after them."""
    return any("needs-results" in tags(cell) for cell in notebook.cells)


def _read(path: Path) -> NotebookNode:
    try:
        text = path.read_text(encoding="utf-8-sig")
        notebook = jupytext.reads(text, fmt="py:percent" if path.suffix == ".py" else "ipynb")
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path} cannot be read as a notebook: {error}") from error
    notebook.metadata["kernelspec"] = dict(_KERNEL)
    return notebook


def _write_twin(path: Path, notebook: NotebookNode) -> None:
    metadata = {**notebook.metadata, "paired_with": cells_digest(notebook)}
    try:
        write(path, nbformat.writes(nbformat.from_dict({**notebook, "metadata": metadata})))
    except PermissionError:
        return  # Read-only sources still build; they only go without a twin.
