"""Import paths of earlier releases, each answered by the module that took its place."""

import importlib
import sys
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

_FORMATS = "columns containers datestrings delimited header numerals parquet tables workbook"
_RUN = (
    "cache check cluster execute files harvest outdir pairing parameters project record runner "
    "sweep terminal"
)
MOVED = {
    **{f"data.{name}": f"data.formats.{name}" for name in _FORMATS.split()},
    **{f"data.{n}": f"data.series.{n}" for n in ("extract", "indices", "public", "timeseries")},
    **{f"data.bond_{n}": f"data.bonds.{n}" for n in ("layout", "merge", "panel", "vendors")},
    **{f"data.cds_{n}": f"data.cds.{n}" for n in ("inputs", "layout", "market", "vendors")},
    **{f"data.{name}": f"data.download.{name}" for name in ("fetch", "receipts")},
    **{f"publish.{name}": f"run.{name}" for name in _RUN.split()},
    "data.financials": "data.cds.financials",
    "data.trace": "data.bonds.trace",
}


class Finder(Loader):
    """Python asks this last, so it sees only the names that no file answers to."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == "credit_lib" and rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.partition(".")[2]]
        sys.modules[module.__name__] = importlib.import_module(f"credit_lib.{new}")
