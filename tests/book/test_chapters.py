"""What every paper's chapter must do: answer to its parameters, repeat itself, and be fallible."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import jupytext
import pytest

from credit_lib.report import output, plot
from credit_lib.results import Result
from credit_lib.run.pairing import tags
from credit_lib.spec import all_papers

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
each_paper = pytest.mark.parametrize("paper", all_papers(), ids=lambda paper: paper.name)


@dataclass
class Trial:
    """Other values for each parameter, a wrong formula, and settings that make a run quick."""

    others: dict
    module: str
    right: str
    wrong: str
    small: dict = field(default_factory=dict)


TRIALS = {
    "diversification": Trial(
        {"lgd": 0.5, "equity_premium": 0.06, "equity_volatility": 0.15},
        "model.py",
        "1 - (1 - cumulative) ** (1 / years)",
        "cumulative / years",
    ),
    "baa_spread": Trial(
        {
            "start": "1970-01",
            "end": "2007-06",
            "recovery": 0.3,
            "cumulative_default": 0.1,
            "default_rate_sd_bp": 43.7,
            "correlation": 0.0,
            "tax_rate": 0.04,
            "illiquidity_bp": 20.0,
            "runs": 1000,
            "repetitions": 20,
            "seed": 1,
        },
        "simulation.py",
        "hazard * (1 - recovery)",
        "hazard * recovery",
    ),
    "credit_risk_premium": Trial(
        {
            "window_months": 60,
            "start": "1975-01",
            "end": "2005-12",
            "block_months": 6,
            "draws": 60,
            "seed": 1,
        },
        "hedge.py",
        "hedged(bonds, h) - (1 - h) * bonds.bill",
        "hedged(bonds, h) - bonds.bill",
        small={"draws": 50},
    ),
    "spread_variance": Trial(
        {"rho": 0.99, "horizon_months": 60, "rho_equity": 0.99, "bond_months": 40000, "seed": 1},
        "long_run.py",
        "e2 - rho * s_next - r_next",
        "e2 - s_next - r_next",
        small={"bond_months": 30000},
    ),
    "cds_premia": Trial(
        {
            "maturity_years": 10,
            "scenario_expected_loss_bp": 60.0,
            "lags": 8,
            "last_year": 2012,
            "firms": 45,
            "seed": 1,
        },
        "losses.py",
        '1 - rows[["recovery"]]',
        'rows[["recovery"]]',
        small={"firms": 40},
    ),
}


def results_of(chapter, parameters):
    """Runs a chapter's cells in this process, yielding each result as it appears."""
    records, namespace = [], {"display": print}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(output, "display", lambda _, raw, metadata: records.append(metadata))
        patch.setattr(plot, "badged_png", lambda figure, evidence: b"")
        for cell in jupytext.read(ROOT / "notebooks" / f"{chapter}.py").cells:
            if cell.cell_type == "code" and "solution" not in tags(cell):
                exec(cell.source, namespace)
                namespace.update(parameters if "parameters" in tags(cell) else {})
            while records:
                yield from (Result(**r) for r in records.pop(0)["credit_book"].get("results", []))


@each_paper
def test_a_run_repeats_exactly_and_each_parameter_moves_a_result(paper):
    trial = TRIALS[paper.name]
    baseline = list(results_of(paper.name, trial.small))
    assert [result.problem for result in baseline if result.problem] == []
    assert list(results_of(paper.name, trial.small)) == baseline
    values = {result.id: result.value for result in baseline}
    assert trial.others.keys() == paper.parameters.keys()
    for name, other in trial.others.items():
        rerun = results_of(paper.name, {**trial.small, name: other})
        assert any(result.value != values.get(result.id, result.value) for result in rerun), name
        rerun.close()


@each_paper
def test_a_wrong_formula_fails_the_check(paper, tmp_path):
    trial = TRIALS[paper.name]
    for folder in ("credit_lib", "notebooks", "book"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.ipynb"))
    for name in ("_config.yml", "_toc.yml"):
        shutil.copy(ROOT / name, tmp_path)
    module = tmp_path / "credit_lib" / "papers" / paper.name / trial.module
    source = module.read_text(encoding="utf-8")
    assert source.count(trial.right) == 1
    module.write_text(source.replace(trial.right, trial.wrong), encoding="utf-8")

    def command(*args):
        env = {**os.environ, "PYTHONPATH": str(tmp_path)}
        line = [sys.executable, "-m", "credit_lib", *args, "--out", "out"]
        return subprocess.run(line, cwd=tmp_path, env=env, capture_output=True, text=True)

    # This mistake shows against print, which is judged only at the paper's settings.
    small = {} if paper.name == "spread_variance" else trial.small
    run = command("run", paper.name, *(f"-p{name}={value}" for name, value in small.items()))
    assert run.returncode == 0, run.stderr
    check = command("check")
    assert (check.returncode, f"FAIL {paper.name}" in check.stdout) == (1, True)
