"""The oldest versions that we allow, which include those that Colab has installed."""

import os
import site
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
NUMERICAL = ("ipykernel", "matplotlib", "numpy", "pandas", "pyarrow", "scipy", "statsmodels")
COLAB = {"ipykernel": "6.17.1", "pandas": "2.2.2", "numpy": "2.0.2", "pyarrow": "18.1.0"}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
RANGES = {wanted.name: wanted.specifier for wanted in map(Requirement, PROJECT["dependencies"])}


def test_the_ranges_admit_colabs_versions():
    assert all(version in RANGES[name] for name, version in COLAB.items())


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest versions have no wheels")
def test_installing_keeps_the_oldest_versions_and_a_chapter_runs_on_them(tmp_path):
    """Every other package is borrowed from this environment."""
    oldest = {n: next(s.version for s in RANGES[n] if s.operator == ">=") for n in NUMERICAL}
    oldest |= {"ipython": "7.34.0", "jupyter-client": "7.4.9"}
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    (packages,) = (tmp_path / "env").glob("**/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    env = {"PYTHONPATH": "", "CREDIT_BOOK_CACHE": str(tmp_path / "cache")}

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | env, capture_output=True)
        assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
        return done.stdout.decode(errors="replace")

    install = (sys.executable, "-m", "pip", "--python", python, "install", "--no-compile")
    run(*install, *(f"{name}=={version}" for name, version in oldest.items()))
    before = set(packages.glob("*.dist-info"))
    run(*install, ROOT)
    assert before <= set(packages.glob("*.dist-info"))
    run(python, "-m", "credit_lib", "run", "diversification", "--out", "out")
    run(python, "-m", "credit_lib", "check", "--out", "out")
    record = (tmp_path / "out" / "record.yml").read_text(encoding="utf-8")
    assert f"pandas: {oldest['pandas']}" in record
