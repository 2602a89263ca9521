"""The whole chapter on a researcher's files."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from credit_lib.cli import main
from credit_lib.papers.spread_variance import simulate, var
from credit_lib.papers.spread_variance.decomposition import Decomposition
from credit_lib.report import output, plot

pytestmark = pytest.mark.slow

NOTEBOOK = Path(__file__).parents[3] / "notebooks" / "spread_variance.py"
NAME = '=Quokka <b>"Holdings"</b> '
PRICE = 61.234567


@pytest.fixture(scope="module")
def files(curves):
    raw = simulate.raw_files(simulate.draw_history(curves, 60_000, 5), "priced risk", 0.992)
    raw["bond_panel_2"].loc[500, "price"] = PRICE
    return {name: rows.assign(bond=NAME + rows["bond"].astype(str)) for name, rows in raw.items()}


def test_a_panel_file_replaces_the_simulation_and_stays_off_the_page(files, sample_of, tmp_path):
    folder, out = tmp_path / "data", tmp_path / "out"
    folder.mkdir()
    for name, rows in files.items():
        rows.to_csv(folder / f"{name}.csv", index=False)
    before = {path: path.read_bytes() for path in folder.iterdir()}

    assert main(["run", "spread_variance", "--data", str(folder), "--out", str(out)]) == 0
    assert main(["check", "--out", str(out)]) == 0

    results = pd.read_csv(out / "results.csv").set_index("id")
    badges = results.groupby("exhibit")["evidence"].agg(set)
    for label in ("Table I", "Table II", "Table III", "Table IV", "Table V", "Figure 1"):
        assert badges[label] - {"derived"} == {"proxy"}, label
    assert set(results.query("evidence == 'proxy'")["status"]) == {"not_compared"}
    frame = sample_of(files).frame
    expected = Decomposition(var.fit_var(frame, var.basic_state(frame)), 0.992).ratios()
    assert results.loc["panel.loss_ratio", "value"] == pytest.approx(expected.iloc[0, 0], rel=1e-5)
    assert results.loc["printed_var.loss_on_spread", "status"] == "match"

    for path in filter(Path.is_file, out.rglob("*")):
        if "_static" not in path.parts:
            for secret in (b"quokka", b"61.234567", b"0.61234567", str(folder).lower().encode()):
                assert secret not in path.read_bytes().lower(), path.name
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def run_small(folder, monkeypatch):
    """The exhibits shown, those switched off, and the words filled in."""
    records = []
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(folder))
    monkeypatch.setattr(plot, "badged_png", lambda *_: b"")
    monkeypatch.setattr(
        output, "display", lambda _, **k: records.append(k["metadata"]["credit_book"])
    )
    script = NOTEBOOK.read_text(encoding="utf-8")
    exec(script.replace("bond_months = 791864", "bond_months = 30000"), {})
    shown = {r["label"] for r in records if r["kind"] == "exhibit" and r["evidence"] == "proxy"}
    off = {r["label"] for r in records if r["kind"] == "unavailable"}
    words = json.dumps([r["values"] for r in records if r["kind"] == "values"])
    assert "nan" not in words and "simulated panel" not in words
    return {label for label in shown if not label.startswith(("Extra", "Text"))}, off, words


def test_prices_alone_switch_off_only_what_needs_more(files, tmp_path, monkeypatch):
    columns = ["bond", "date", "price", "coupon", "maturity"]
    files["bond_panel_2"][columns].to_parquet(tmp_path / "bond_panel.parquet")
    shown, off, words = run_small(tmp_path, monkeypatch)
    assert shown == {"Table I", "Table II", "Table IV", "Table V"}
    assert {"Figure 1 on the panel", "Table II, Panel E", "Table III on the panel"} <= off
    assert "no ratings or default probabilities" in words and "With none" in words


def test_an_osbap_look_alike_runs_past_the_end_of_the_curve(frame, tmp_path, monkeypatch):
    rows = frame[(frame["month"] > pd.Period("2004-12")) & (frame["months_left"] > 12)]
    years = rows["months_left"] / 12
    spread = (rows["Spread"] + rows["Loss"]) / years
    pd.DataFrame(
        {
            "cusip": rows["bond"],
            "date": (rows["month"] + 12 * 12).dt.end_time.dt.normalize(),
            "ret_vw": np.expm1(rows["Return"]),
            "tret": 0.0,
            "ret_type": np.where(rows["default"], "default_evnt", "standard"),
            "cs": spread,
            "ytm": 0.04 + spread,
            "tmat": years,
            "bbtm": (1.02 + spread / 2) ** (2 * years) / 1.02**years,
            "spc_rat": np.where(rows["rating"].isin(["Ba", "B"]), 11, 1),
        }
    ).to_parquet(tmp_path / "osbap.parquet")
    shown, _, _ = run_small(tmp_path, monkeypatch)
    assert shown == {"Table I", "Table II", "Figure 1", "Table IV", "Table V"}
