"""The whole chapter, run in this process on each kind of data folder."""

from pathlib import Path

import jupytext
import nbformat
import pytest

from credit_lib.report import output
from credit_lib.run.harvest import harvest

pytestmark = pytest.mark.slow
CHAPTER = "credit_risk_premium"
SCRIPT = Path(__file__).parents[3] / "notebooks" / f"{CHAPTER}.py"


def run(folder, **parameters):
    notebook, names = jupytext.read(SCRIPT), {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CREDIT_BOOK_DATA", str(folder))
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):

            def keep(bundle, raw, metadata, outputs=cell.outputs):
                outputs.append(nbformat.from_dict({"data": bundle, "metadata": metadata}))

            patch.setattr(output, "display", keep)
            exec(cell.source, names)
            if "parameters" in cell.metadata.get("tags", ()):
                names |= parameters
    found = harvest(CHAPTER, notebook)
    assert [result.problem for result in found.results if result.problem] == []
    return found


def badges(found, exhibit):
    computed = (result for result in found.results if result.value is not None)
    return {result.evidence for result in computed if result.exhibit == f"Exhibit {exhibit}"}


def test_the_public_files_give_the_known_results(public_data):
    found = run(public_data)
    value = {result.id: result.value for result in found.results}
    assert {result.id for result in found.results if result.status == "differs"} == {
        "exhibit_1_pooled.mean.government",
        "exhibit_1_pooled.mean.corporate",
        "exhibit_2.panel_a.spread_change.corporate",
        "text.the_two_measures.correlation",
        "text.f_test.5_critical_value",
    }
    assert [value["self_financed.mean"], value["self_financed.t"]] == pytest.approx(
        [0.78, 1.71], abs=0.005
    )
    assert value["credit_weight.equation_3"] == pytest.approx(63, abs=0.5)
    assert badges(found, 2) == badges(found, 4) == {"replicated"}
    assert badges(found, 9) == {"proxy", "derived"}
    assert badges(found, 16) == {"simulated", "derived"}


def test_a_full_index_table_leaves_no_exhibit_simulated(tmp_path, index_table):
    index_table.to_csv(tmp_path / "index_proxies.csv", encoding="utf-8")
    found = run(tmp_path, draws=50)
    assert all(badges(found, n) - {"derived"} == {"proxy"} for n in range(1, 17))
    value = {result.id: result.value for result in found.results}
    high_yield = 1200 * index_table.us_hy_excess["1988-08":"2014-12"].mean()
    assert value["exhibit_14.mean.us_high_yield.credit"] == pytest.approx(high_yield)
    assert "on your investment-grade" in "".join(
        cell.source for cell in found.notebook.cells if cell.cell_type == "markdown"
    )


def test_the_shortest_sample_and_window_run_with_no_files(tmp_path):
    found = run(tmp_path, window_months=24, start="1926-01", end="1957-04", draws=50)
    assert badges(found, 3) == {"proxy", "derived"}
    assert badges(found, 5) == badges(found, 10) == set()
