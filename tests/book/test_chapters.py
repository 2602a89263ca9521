"""What every paper's chapter must do: answer to its parameters, repeat itself, and be fallible."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from in_process import results_of

from credit_lib.spec import all_papers

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
TRIALS = {
    paper.name: tomllib.loads(
        (ROOT / "tests" / "papers" / paper.name / "trial.toml").read_text(encoding="utf-8")
    )
    for paper in all_papers()
}
MISTAKES = [
    pytest.param(name, mistake, id=f"{name}-{number}")
    for name, trial in TRIALS.items()
    for number, mistake in enumerate(trial["mistakes"], start=1)
]
FIRST_FAILURE = """
import json, sys
from in_process import plot, results_of
plot.drawing = False
problems = (r.problem for r in results_of(sys.argv[1], json.loads(sys.argv[2])) if r.problem)
print(next(problems, "none"))
"""


@pytest.mark.parametrize("paper", all_papers(), ids=lambda paper: paper.name)
def test_a_run_repeats_exactly_and_each_parameter_moves_a_result(paper):
    small, others = TRIALS[paper.name]["small"], TRIALS[paper.name]["others"]
    baseline = list(results_of(paper.name, small))
    assert [result.problem for result in baseline if result.problem] == []
    missed = [result for result in baseline if result.recovered is False]
    assert [result.id for result in missed if "excused" not in result.note] == []
    assert list(results_of(paper.name, small)) == baseline
    values = {result.id: result.value for result in baseline}
    assert others.keys() == paper.parameters.keys()
    for name, other in others.items():
        rerun = results_of(paper.name, {**small, name: other})
        assert any(result.value != values.get(result.id, result.value) for result in rerun), name
        rerun.close()


@pytest.mark.parametrize("paper", all_papers(), ids=lambda paper: paper.name)
def test_a_paper_has_claims_and_every_reason_has_a_size(paper):
    assert 3 <= len(paper.claims) <= 6
    targets = [number for number in paper.printed.values() if not number.role]
    assert [number.cell for number in targets if number.reason and not number.excused] == []


@pytest.mark.parametrize(("chapter", "mistake"), MISTAKES)
def test_a_wrong_formula_fails_the_check(chapter, mistake, tmp_path):
    shutil.copytree(ROOT / "credit_lib", tmp_path / "credit_lib")
    module = tmp_path / "credit_lib" / mistake["file"]
    source = module.read_text(encoding="utf-8")
    assert source.count(mistake["right"]) == 1
    module.write_text(source.replace(mistake["right"], mistake["wrong"]), encoding="utf-8")
    small = TRIALS[chapter]["small"] if mistake.get("small", True) else {}
    env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT / "tests")])}
    line = [sys.executable, "-c", FIRST_FAILURE, chapter, json.dumps(small)]
    done = subprocess.run(line, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1] != "none"
