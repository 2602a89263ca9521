import nbformat
import pytest

from credit_lib.errors import InputError
from credit_lib.run.pairing import load_notebook
from credit_lib.run.project import Project


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def built(toy):
    return "\n".join(cell.source for cell in load_notebook(Project(toy), "toy").cells)


@pytest.fixture
def pair(toy):
    built(toy)
    return toy / "notebooks" / "toy.py", toy / "notebooks" / "toy.ipynb"


def test_an_edited_script_beats_a_newer_stale_twin(toy, pair):
    script, twin = pair
    edit(script, "size = 1", "size = 2")
    twin.touch()
    assert "size = 2" in built(toy)
    assert "size = 2" in twin.read_text(encoding="utf-8")


def test_an_edit_in_the_twin_is_built_and_carried_to_the_script(toy, pair):
    script, twin = pair
    edit(twin, "size = 1", "size = 3")
    script.touch()
    assert "size = 3" in built(toy)
    assert '# %% tags=["parameters"]\nsize = 3' in script.read_text(encoding="utf-8")
    edit(script, "size = 3", "size = 4")
    assert "size = 4" in built(toy)


def test_edits_on_both_sides_stop_the_build_and_both_survive(toy, pair):
    script, twin = pair
    edit(script, "size = 1", "size = 2")
    edit(twin, "size = 1", "size = 3")
    before = script.read_bytes(), twin.read_bytes()
    with pytest.raises(InputError, match="toy.ipynb"):
        built(toy)
    assert (script.read_bytes(), twin.read_bytes()) == before


def test_the_twins_outputs_survive_a_build(toy, pair):
    notebook = nbformat.read(pair[1], as_version=4)
    notebook.cells[1].outputs = [nbformat.v4.new_output("stream", text="mine")]
    nbformat.write(notebook, pair[1])
    built(toy)
    assert "mine" in pair[1].read_text(encoding="utf-8")


def test_prose_edited_in_the_twin_reaches_the_script(toy, pair):
    script, twin = pair
    edit(twin, "Twice the size", "Double the size")
    assert "Double the size is {{ twice }}" in built(toy)
    assert "# Double the size is {{ twice }}" in script.read_text(encoding="utf-8")
    assert "%%markdown" not in built(toy)


def test_a_twin_with_plain_markdown_is_made_live_and_the_script_left_alone(toy, pair):
    script, twin = pair
    before = script.read_bytes()
    nbformat.write(load_notebook(Project(toy), "toy"), twin)
    built(toy)
    assert "%%markdown" in twin.read_text(encoding="utf-8")
    assert script.read_bytes() == before
    assert twin.stat().st_mtime <= script.stat().st_mtime  # Or Jupytext would refuse to open it.
