"""A chapter where a student runs it: in JupyterLab, and under plain papermill."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from jupyter_lab import command, edit, lab_page
from toy_project import ROOT

from credit_lib.run.pairing import load_notebook, script_text
from credit_lib.run.project import Project

pytestmark = pytest.mark.slow
# In 2005 a Baa bond had a five-year default probability of 1.72%: 34.64 bp a year.
SMALL = r"""# %% [markdown]
# # Small
#
# {cite:t}`kuhlen` loses {{ loss }} bp, or \$1 in \$500: see [the data](guide/data.md).

# %% tags=["parameters"]
lgd = 0.6
equity_premium = 0.1
equity_volatility = 0.2

# %% tags=["wide"]
import pandas as pd

from credit_lib.report import Chapter

chapter = Chapter("diversification", globals())
chapter.values(loss=f"{34.64 * lgd:.1f}")
explained = pd.DataFrame({"Baa": {"Explained fraction e (%)": 27.9 * lgd}})
chapter.table("Table I", explained, "derived", "A cell.")
grid = pd.DataFrame([(x, x * k, k) for x in (0, 1) for k in (10, 20, 30)], columns=[*"xyk"])
chapter.slider(grid, "derived", "Lines.", x="x", y="y", controls=["k"], alt="Lines")
"""
HEADER = """\
# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
# ---

"""


@pytest.fixture
def project(tmp_path):
    """A project with one paired chapter, whose script has live prose."""
    script = tmp_path / "book" / "notebooks" / "small.py"
    script.parent.mkdir(parents=True)
    shutil.copytree(ROOT / "book" / "bibliography", tmp_path / "book" / "book" / "bibliography")
    script.write_text(HEADER + SMALL, encoding="utf-8")
    made = Project(tmp_path / "book")
    script.write_text(script_text(load_notebook(made, "small")), encoding="utf-8")
    load_notebook(made, "small")
    return made


def test_run_all_in_jupyterlab_rewrites_the_prose_and_saves_the_pair(project, tmp_path, chromium):
    with lab_page(chromium, project.root, tmp_path / "lab", "notebooks/small.ipynb") as page:
        notebook = page.locator(".jp-Notebook")
        notebook.get_by_text("Kuhlen (n.d.) loses … bp").wait_for()
        edit(page, "lgd = 0.6", "lgd = 0.5")
        command(page, "notebook:run-all-cells")
        notebook.get_by_text("loses 17.3 bp, or $1 in $500: see the data.").wait_for()
        assert "{{" not in notebook.inner_text()
        assert "chapter.table" not in notebook.inner_text()
        ours, printed = (page.locator(f"td .cb-{k}").bounding_box() for k in ("ours", "printed"))
        assert printed["y"] >= ours["y"] + ours["height"] - 2
        assert page.locator(".vega-bind").inner_text().split() == ["k:", "20"]
        command(page, "docmanager:save")
    script = project.script("small").read_text(encoding="utf-8")
    assert "lgd = 0.5" in script
    assert "source_hidden" not in script
    assert "{{ loss }}" in load_notebook(project, "small").cells[0].source


def papermill(project, *pair):
    paths = (project.root / "notebooks" / "small.ipynb", project.root / "out.ipynb")
    launch = [sys.executable, "-m", "papermill", *paths, "-p", *pair]
    return subprocess.run(launch, capture_output=True, encoding="utf-8")


def test_plain_papermill_fills_in_the_prose(project):
    assert papermill(project, "lgd", "0.25").returncode == 0
    title = nbformat.read(project.root / "out.ipynb", as_version=4).cells[1]
    assert title.metadata.jupyter.source_hidden
    assert "loses 8.7 bp" in title.outputs[0].data["text/markdown"]


def test_plain_papermill_refuses_a_misspelt_parameter(project):
    done = papermill(project, "lgdd", "0.25")
    assert done.returncode != 0
    assert "no parameter 'lgdd'. Did you mean lgd?" in done.stderr
