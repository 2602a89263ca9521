"""The real data that comes with the book: arch's series, and the files in `extracts/`."""

import importlib.util
from pathlib import Path

import pandas as pd

_EXTRACTS = Path(__file__).parent / "extracts"
_PERCENT = ("GS10", "GS5", "GS1", "TB3MS", "UNRATE")


def read(key: str) -> tuple[pd.DataFrame, Path]:
    """An embedded input, laid out as its file's reader would give it, and where it is kept."""
    if key in ("AAA", "BAA"):
        path = _arch_file("default")
        return _by_month(path, "%m/%d/%Y")[[key]] / 100, path
    if key == "french_factors":
        path = _arch_file("frenchdata")
        frame = _by_month(path, "%Y%m").rename(columns=lambda n: n.lower().replace("-", "_"))
        return frame / 100, path
    if key == "treasury_curve":
        path = _EXTRACTS / "treasury_curve.csv"
        return _by_month(path, "%Y-%m").rename(columns=float) / 100, path
    if key == "sp_defaults":
        path = _EXTRACTS / "sp_defaults.csv"
        return _table(path).rename(columns=int) / 100, path
    path = _EXTRACTS / "fred_monthly.csv"
    frame = _by_month(path, "%Y-%m")[[key]]
    frame = frame.loc[frame.first_valid_index() : frame.last_valid_index()]
    return frame / (100 if key in _PERCENT else 1), path


def _arch_file(name: str) -> Path:
    """One of arch's data files, found without the second or so that importing arch takes."""
    spec = importlib.util.find_spec("arch")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("the arch package is not installed", name="arch")
    return Path(spec.origin).parent / "data" / name / f"{name}.csv.gz"


def _table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, index_col=0, comment="#", encoding="utf-8")


def _by_month(path: Path, spelling: str) -> pd.DataFrame:
    frame = _table(path)
    months = pd.to_datetime(frame.index.astype(str), format=spelling).to_period("M")
    return frame.set_axis(months.rename("month"))
