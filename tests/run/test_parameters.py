import subprocess
import sys
from pathlib import Path

import pytest

from credit_lib.run.parameters import read_parameters
from credit_lib.run.project import Project, read_yaml
from credit_lib.spec import all_papers

PROJECT = Project(Path(__file__).parents[2])


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("run diversification -p lgdd=0.5", "Did you mean lgd?"),
        ("run diversification -p lgd=40", "at most 1.0; got 40 (it is a decimal"),
        ("run diversification -p lgd=0", "above 0.0"),
        ("run diversification -p lgd=half", "lgd must be a number; got 'half'"),
        ("run diversification -p lgd=nan", "lgd must be a number"),
        ("run diversification -p lgd", "NAME=VALUE"),
        ("run diversification -p lgd=0.5 -p lgd=0.4", "lgd is given twice"),
        ("run diversification --params absent.yml", "absent.yml"),
        ("run diversification --data absent", "absent is not a folder"),
        ("run diversifcation", "Did you mean diversification?"),
        ("run baa_spread -p seed=1.5", "seed must be a whole number"),
        ("run baa_spread -p start=1990-13", "YYYY-MM"),
        ("run baa_spread -p start=2000-01 -p end=1990-01", "must not come before start"),
        ("sweep diversification -p lgd=0.5,7", "got 7"),
        (f"sweep diversification -p lgd={'1,' * 50}1 -p equity_premium={'0.1,' * 50}0.1", "limit"),
        ("check --out absent", "results.csv"),
        ("pdf --out absent", "build` first"),
    ],
)
def test_a_mistake_exits_2_before_anything_runs(cli, tmp_path, monkeypatch, args, message):
    monkeypatch.chdir(tmp_path)
    code, text = cli(*args.split())
    assert (code, message in text) == (2, True), text
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lgd: [", "not valid YAML"),
        ("- 0.5", "name: value"),
        ("lgd: 0.5\nlgd: 0.4", "twice"),
        ("lgd: true", "must be a number"),
        ("chapter: baa_spread\nparameters: {}", "records a run of baa_spread"),
        ("format: 99\nparameters: {}", "format 99"),
    ],
)
def test_a_bad_parameter_file_is_refused(cli, tmp_path, content, message):
    (tmp_path / "p.yml").write_text(content)
    code, text = cli("run", "diversification", "--params", tmp_path / "p.yml")
    assert (code, message in text) == (2, True), text


def test_help_and_params_do_not_import_pandas():
    script = (
        "import sys; from credit_lib.cli import main; main(['params', 'diversification']);"
        "sys.exit(bool({'pandas', 'numpy', 'nbformat'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0
    assert "lgd = 0.6  (decimal; above 0.0, at most 1.0)\n    Loss given default" in done.stdout


@pytest.mark.parametrize("paper", all_papers(), ids=lambda paper: paper.name)
def test_defaults_are_the_papers_and_the_ready_files_are_valid(paper):
    parameters = read_parameters(PROJECT.script(paper.name))
    defaults = parameters.resolve({})
    assert defaults == {name: spec.paper for name, spec in paper.parameters.items()}
    assert all(spec.unit and spec.meaning for spec in paper.parameters.values())
    ready = list((PROJECT.root / "book" / "parameters").glob(f"{paper.name}-*.yml"))
    assert ready
    assert all(parameters.resolve(read_yaml(path)) != defaults for path in ready)
