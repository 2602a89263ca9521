"""The two reports on a data folder: the terminal's and the page."""

import hashlib

import pandas as pd
import pytest

from credit_lib.data import inventory
from credit_lib.data.page import data_page
from credit_lib.data.status import hint, status_text
from credit_lib.errors import InputError
from credit_lib.spec import Paper


@pytest.fixture
def inputs(monkeypatch):
    declared = {"BAA": ["Table 1", "Table 2"], "CFNAI": ["Table 2", "Figure 3"]}
    declared["index_returns"] = ["Exhibit 9"]
    monkeypatch.setattr(inventory, "all_papers", lambda: [Paper("demo", inputs=declared)])
    return declared


def series(path, name):
    days = pd.period_range("1950-01", "2015-12", freq="M", name="DATE").to_timestamp()
    pd.DataFrame({name: 5.0}, days).to_csv(path)


def test_the_hint_counts_what_is_missing(tmp_path, inputs):
    assert hint(tmp_path / "none").startswith(
        "2 missing public files would improve exhibits in 1 ch"
    )
    (tmp_path / "BAA.csv").touch()
    assert hint(tmp_path).startswith("1 missing public file would improve")
    (tmp_path / "CFNAI.csv").touch()
    assert "Files of your own would improve exhibits in 1 chapter:" in hint(tmp_path)
    (tmp_path / "index_returns.xlsx").touch()
    assert hint(tmp_path) == "Every input that the book can use is present."


def test_status_reports_every_file(tmp_path, inputs):
    series(tmp_path / "BAA.csv", "BAA")
    (tmp_path / "AAA.csv").write_text("<html>", encoding="utf-8")
    (tmp_path / "index_retruns.csv").touch()
    _, present, unusable, public, own, unknown = status_text(tmp_path).split("\n\n")
    assert present.split()[1:5] == ["BAA.csv", "1950-01", "to", "2015-12"]
    assert "AAA.csv is a web page" in unusable
    assert "Activity Index\n      demo: Table 2; Figure 3" in public and " BAA.csv" not in public
    assert "index_returns.csv" in own and "demo: Exhibit 9" in own
    assert unknown.split()[-1] == "index_retruns.csv"


def test_a_paper_cannot_name_an_unknown_input(tmp_path, inputs):
    inputs["CFNIA"] = ["Table 1"]
    with pytest.raises(InputError, match="papers/demo/paper.toml.*nearest is 'CFNAI'"):
        hint(tmp_path)


def test_the_papers_name_known_inputs(tmp_path):
    assert any(holding.uses for holding in inventory.holdings(tmp_path))


def test_the_page_has_the_facts_and_no_path_markup_or_row(tmp_path, inputs):
    series(tmp_path / "BAA.csv", "BAA")
    (tmp_path / "index_returns ```&amp;.csv").write_text("month,cdx_ig\n2004-01,SECRET\n", "utf-8")
    page = data_page(tmp_path)
    checksum = hashlib.sha256((tmp_path / "BAA.csv").read_bytes()).hexdigest()
    for fact in (
        checksum,
        "1950-01 to 2015-12",
        "Copyright Moody",
        "demo: Tables 1, 2",
        "Unusable",
    ):
        assert fact in page
    assert "&amp;amp;.csv" in page and "````{raw} html" in page
    assert "SECRET" not in page and tmp_path.name not in page
