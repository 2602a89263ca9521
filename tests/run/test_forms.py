"""A notebook as written, as opened, and as handed out."""

import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
import pytest
from in_process import NOTEBOOKS, cells_of
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from credit_lib.errors import InputError
from credit_lib.prose import for_jupyter, html_for_jupyter, is_static, without_myst
from credit_lib.run.download import Repository, handed_out, repository
from credit_lib.run.forms import as_opened, as_written, tags
from credit_lib.run.pairing import cells_digest, script_text
from credit_lib.run.project import Project


def shown(notebook):
    """The prose that a reader sees."""
    outputs = [out for cell in notebook.cells for out in cell.get("outputs", [])]
    live = [out["data"].get("text/markdown", "") for out in outputs if "data" in out]
    return "\n".join(live + [c.source for c in notebook.cells if c.cell_type == "markdown"])


@pytest.mark.parametrize("chapter", sorted(path.stem for path in NOTEBOOKS.glob("*.py")))
def test_a_chapter_opens_with_nothing_raw_and_loses_nothing(chapter):
    written = new_notebook()
    written.cells = cells_of(chapter)
    opened = as_opened(written)
    for raw in ("{{ ", "{cite", ".md)", ".md#", "](#", ":::", "```{", "}`"):
        assert raw not in shown(opened), raw
    assert as_opened(opened) == opened
    assert [c.source for c in as_written(opened).cells] == [c.source for c in written.cells]
    assert cells_digest(jupytext.reads(script_text(written), "py:percent")) == cells_digest(written)
    for cell in opened.cells:
        hidden = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        if {"exhibit", "solution"} & set(tags(cell)):
            assert hidden
        if {"row", "parameters", "given", "answer"} & set(tags(cell)):
            assert not hidden or "solution" in tags(cell)


def test_citations_and_links_become_words():
    text = "{cite:t}`berndt2018` {cite:p}`kuhlen,nobody`, [a](primer.md#x), [b](data.md), [c](#y)"
    words = "Berndt et al. (2018) (Kuhlen n.d.; nobody), [a](primer.ipynb), b, c"
    assert without_myst(text, lambda page: page == "primer") == words
    assert is_static("[outside](https://example.org/a.md), $[a](b)$ and $x_{{1}}$")
    html = '<a href="a.html#b">$1</a> <a href="https://example.org/$">out</a>'
    assert html_for_jupyter(html) == '<span>$</span>1 <a href="https://example.org/$">out</a>'


def test_a_value_stays_text():
    text = for_jupyter(r"$\$ + {{ a }}$ {{ b }} {{ later }}", {"a": "2", "b": "<b>$5 *x*"})
    assert text == r"$\$ + 2$ \<b\><span>\$</span>5 \*x\* …"


def test_a_download_carries_its_numbers_and_follows_an_edit(toy, cli):
    assert cli("run", "toy", "-p", "size=21", "--out", "out")[0] == 0
    notebook = nbformat.read(toy / "out" / "toy.ipynb", as_version=4)
    nbformat.validate(notebook)
    assert "Twice the size is 42, for a=b." in shown(notebook)
    assert any("{{ twice }}" in cell.source for cell in notebook.cells)
    (injected,) = [c.source for c in notebook.cells if "injected-parameters" in tags(c)]
    assert injected == "# Parameters\nsize = 21"
    assert "jupytext" not in notebook.metadata
    assert "pip" not in nbformat.writes(notebook)


def test_the_install_cell_comes_first_and_acts_only_without_the_library(monkeypatch):
    notebook = new_notebook(cells=[new_markdown_cell("{{ a }}"), new_code_cell("a = 1")])
    install = handed_out(notebook, Repository('https://example.org/a"b', "v1")).cells[0].source
    calls = []
    monkeypatch.setattr(subprocess, "run", lambda command, **_: calls.append(command))
    exec(install, {})
    assert not calls
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    exec(install, {})
    package = 'credit-book @ git+https://example.org/a"b@v1'
    assert calls == [[sys.executable, "-m", "pip", "install", "--quiet", package]]


def test_the_repository_is_read_from_the_settings(tmp_path: Path):
    def read(text):
        (tmp_path / "_config.yml").write_text(f"title: A\n{text}")
        return repository(Project(tmp_path))

    assert read("") is read("repository: {url: ''}") is None
    assert read("repository: {url: 'https://example.org/a.git'}").url == "https://example.org/a"
    with pytest.raises(InputError, match="_config.yml"):
        read("repository: me/book")
