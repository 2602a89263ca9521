"""The whole book from an empty cache, against linearmodels; then a rebuild, against that."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import psutil
from bench_panel import fit_linearmodels, warm_up
from harness import Measurement, at_most, measure, show


def build(scratch):
    """One `credit-book build`. Its memory is the sum over all its processes, sampled."""
    env = {**os.environ, "CREDIT_BOOK_CACHE": str(scratch / "cache")}
    command = [sys.executable, "-m", "credit_lib", "build", "--out", scratch / "out"]
    start, cpu, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    (data := scratch / "data").mkdir(exist_ok=True)
    process = psutil.Popen([*command, "--data", data], env=env, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    if process.returncode:
        raise SystemExit("the build failed")
    results = (scratch / "out" / "results.csv").read_bytes()
    return Measurement(
        results, time.perf_counter() - start, sum(os.times()[2:4]) - cpu, peak / 2**20
    )


def main() -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        cold, again = build(Path(scratch)), build(Path(scratch))
    peer = measure(fit_linearmodels, setup=partial(warm_up, fit_linearmodels, 1_000_000))
    show("The book", {"empty cache": cold, "nothing changed": again, "one linearmodels fit": peer})
    checks = [
        at_most("cold build over one fit", cold.seconds / peer.seconds, 3),
        at_most("rebuild over cold build", again.seconds / cold.seconds, 0.1),
    ]
    print(
        f"  the two builds' results are {'the same' if cold.value == again.value else 'DIFFERENT'}"
    )
    return all(checks) and cold.value == again.value


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
