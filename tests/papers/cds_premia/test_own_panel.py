"""The chapter on a user's files."""

import json
import runpy
from pathlib import Path

import pandas as pd
import pytest

from credit_lib.cli import main
from credit_lib.report import output, plot

pytestmark = pytest.mark.slow
NOTEBOOK = Path(__file__).parents[3] / "notebooks" / "cds_premia.py"
NAME = '=Quokka <b>"Holdings"</b>'
QUOTE = 0.01234567


@pytest.fixture(scope="module")
def economy(make_economy):
    return make_economy(firms=30, maturity_years=5, seed=2)


@pytest.fixture
def panel(economy):
    rows = economy.panel[economy.panel["date"].dt.year.between(2007, 2009)]
    rows = rows.assign(firm=NAME + rows["firm"].astype(str))
    rows.loc[rows.index[100], "cds_5y"] = QUOTE
    return rows


def test_a_panel_file_replaces_the_simulation_and_stays_off_the_page(economy, panel, tmp_path):
    folder, out = tmp_path / "data", tmp_path / "out"
    folder.mkdir()
    panel.to_csv(folder / "cds_panel.csv", index=False)
    economy.market.to_csv(folder / "cds_market.csv", index_label="month")
    economy.recoveries.add_prefix("year_").to_csv(
        folder / "cds_recoveries.csv", index_label="rating"
    )
    months = pd.date_range("1952-11-01", "2025-01-01", freq="MS")
    sentiment = economy.series["sentiment"].to_timestamp().reindex(months, fill_value=80.0)
    sentiment.rename("UMCSENT").to_csv(folder / "UMCSENT.csv", index_label="DATE")
    before = {path: path.read_bytes() for path in folder.iterdir()}

    assert main(["run", "cds_premia", "--data", str(folder), "--out", str(out)]) == 0
    assert main(["check", "--out", str(out)]) == 0

    results = pd.read_csv(out / "results.csv").set_index("id")
    badges = results.groupby("exhibit")["evidence"].agg(set)
    tables = [f"Table {n}" for n in ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]]
    for label in tables + [f"Figure {n}" for n in range(1, 12)]:
        assert badges[label] - {"derived"} == {"proxy"}, label
    assert badges["Figure 12"] == badges["Figure 13"] == {"derived"}
    assert results.query("evidence == 'simulated'").index.str.startswith("coverage.").all()
    assert set(results.query("evidence == 'proxy'")["status"]) == {"not_compared"}
    assert results.loc["filters.all_rows.left", "value"] == len(panel)
    assert results.loc["scenario.ratio_baa2", "value"] == pytest.approx(1.160, abs=5e-4)

    for path in filter(Path.is_file, out.rglob("*")):
        if "_static" not in path.parts:
            for secret in (b"quokka", b"0.01234567", b"123.4567", str(folder).lower().encode()):
                assert secret not in path.read_bytes().lower(), path.name
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_required_columns_alone_give_every_exhibit_that_they_can(panel, tmp_path, monkeypatch):
    required = ["firm", "date", "cds_5y", "edf_1y", "edf_5y", "recovery"]
    panel[required].to_parquet(tmp_path / "cds_panel.parquet")
    records = []
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(tmp_path))
    monkeypatch.setattr(plot, "badged_png", lambda *_: b"")
    monkeypatch.setattr(
        output, "display", lambda _, **k: records.append(k["metadata"]["credit_book"])
    )
    runpy.run_path(str(NOTEBOOK))

    off = {record["label"] for record in records if record["kind"] == "unavailable"}
    shown = {record["label"] for record in records if record["kind"] == "exhibit"}
    paper = {label for label in off if label.startswith(("Table", "Figure"))}
    assert paper == {"Table I", "Table VII", "Figure 3", "Figure 9", "Figure 10", "Figure 11"}
    assert len({label for label in shown if label.startswith(("Table", "Figure"))} - paper) == 16
    words = json.dumps([record["values"] for record in records if record["kind"] == "values"])
    assert "your own panel" in words and "simulat" not in words and '"nan"' not in words
