"""Runs every benchmark, or those named: `run.py panel book`. Exits 1 if a target is missed."""

import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    scripts = {
        p.stem.removeprefix("bench_"): p for p in sorted(Path(__file__).parent.glob("bench_*.py"))
    }
    names = sys.argv[1:] or list(scripts)
    if unknown := set(names) - scripts.keys():
        sys.exit(f"no benchmark {', '.join(unknown)}; the choices are {', '.join(scripts)}")
    missed = [name for name in names if subprocess.run([sys.executable, scripts[name]]).returncode]
    sys.exit(f"\nMissed: {', '.join(missed)}" if missed else 0)
