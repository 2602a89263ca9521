"""Reruns and a sweep after one default run, against a bare papermill notebook."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from harness import Measurement, at_most

TARGET = 3
FLOOR = """\
import matplotlib.pyplot as plt
import pandas as pd
import scipy.stats
import statsmodels.api as sm

plt.plot(pd.Series([1, 4, 9]))"""
# The floor is spared the slow optional import that credit_lib.run spares itself.
PAPERMILL = "import credit_lib.run; from papermill.cli import papermill; papermill()"
CHANGES = {
    "diversification": "lgd=0.5",
    "baa_spread": "start=1960-01",
    "credit_risk_premium": "window_months=60",
    "spread_variance": "horizon_months=120",
    "cds_premia": "scenario_expected_loss_bp=12",
}
GRID = ("-p", "lgd=0.4,0.45,0.5,0.55,0.65", "-p", "equity_premium=0.04,0.06,0.08,0.1")


def timed(scratch, *arguments):
    """One Python command, with the CPU time of every process that it waited for."""
    env = {"CREDIT_BOOK_CACHE": str(scratch / "cache"), "CREDIT_BOOK_DATA": str(scratch / "data")}
    start, cpu = time.perf_counter(), sum(os.times()[2:4])
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{' '.join(command[1:])} failed:\n{done.stderr}")
    return Measurement(None, time.perf_counter() - start, sum(os.times()[2:4]) - cpu, 0)


def floor(scratch):
    """The middle one of three runs."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(FLOOR)])
    nbformat.write(notebook, scratch / "floor.ipynb")
    paths = (scratch / "floor.ipynb", scratch / "floor-out.ipynb")
    runs = [
        timed(scratch, "-c", PAPERMILL, *paths, "-k", "python3", "-l", "python") for _ in range(3)
    ]
    return sorted(runs, key=lambda run: run.seconds)[1]


def main(chapters=tuple(CHANGES)) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "data").mkdir()
        times = {"bare notebook": floor(scratch)}
        for name in chapters:
            run = ("-m", "credit_lib", "run", name, "--out", scratch / name)
            timed(scratch, *run)
            times[f"{name} -p {CHANGES[name]}"] = timed(scratch, *run, "-p", CHANGES[name])
        if "diversification" in chapters:
            sweep = (
                "-m",
                "credit_lib",
                "sweep",
                "diversification",
                *GRID,
                "--out",
                scratch / "sweep",
            )
            times["a sweep of 20 points"] = timed(scratch, *sweep)
    print(f"\nAfter one default run\n  {'':<48}{'wall s':>10}{'CPU s':>10}")
    for what, run in times.items():
        print(f"  {what:<48}{run.seconds:>10.2f}{run.cpu_seconds:>10.2f}")
    bare = times.pop("bare notebook").seconds
    met = [at_most(what, run.seconds / bare, TARGET) for what, run in times.items()]
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:] or tuple(CHANGES)) else 1)
