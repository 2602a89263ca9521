"""The data folder's bond files in order of priority, and the Treasury yields to price them."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from credit_lib import data
from credit_lib.data import coverage
from credit_lib.data.bonds import layout as bond_layout
from credit_lib.data.bonds import trace
from credit_lib.data.bonds import vendors as bond_vendors
from credit_lib.data.bonds.layout import BondFile
from credit_lib.data.formats import tables
from credit_lib.provenance import Source

_ORDER = (
    "bond_panel",
    "wrds_bondret",
    "trace",
    "bond_trades",
    "osbap",
    "bond_terms",
    "bond_defaults",
)
_ALIASES = {"bond": ("bond_id", "cusip", "cusip_id", "isin"), "date": ("month",)}
_UNRANKED = 10


@dataclass(frozen=True)
class BondFiles:
    """Checked files, the first having the highest priority, and where they came from."""

    files: list[BondFile]
    sources: list[Source]


def load() -> BondFiles | None:
    """Every bond file in the data folder, or None if there is none.

    A lone digit in a name, as in `trace_2.csv`, is that file's rank. Unranked files come last.
    """
    ranked, sources = [], []
    for key in _ORDER:
        if paths := data.files(key):
            files = [_read_trace(paths)] if key == "trace" else [read(path) for path in paths]
            sources.append(data.describe(key, paths, _span(files)))
            ranked += files
    return BondFiles(sorted(ranked, key=_rank), sources) if ranked else None


def read(path: Path) -> BondFile:
    """One file. Its name says what it holds, and a panel's columns say whose layout it has."""
    kind = bond_layout.kind_of(path.name)
    name = path.name.lower()
    if kind == "panel":
        if name.startswith(("wrds", "bondret")) or tables.has_columns(path, ["price_l5m"]):
            return bond_vendors.read_wrds(path)
        if name.startswith("osbap") or tables.has_columns(path, ["ret_vw"]):
            return bond_vendors.read_osbap(path)
    required = bond_layout.REQUIRED[kind]
    optional = [column for column in bond_layout.COLUMNS if column not in required]
    table = tables.read_table(path, required, optional, _ALIASES)
    frame = bond_layout.parsed(table, bond_layout.COLUMNS, daily=kind == "trades")
    return bond_layout.checked(path.name, frame)


def months_covered(path: Path) -> pd.DataFrame:
    """Check a file, and give the months in it, for the report on the data folder."""
    return _months([read(path)])


def par_yields() -> tuple[pd.DataFrame, list[Source]]:
    """Month-end par yields: the embedded ones, then later months from the Treasury's file."""
    embedded, daily = data.embedded("treasury_curve"), data.load("treasury_curve_daily")
    if daily is None:
        return embedded.frame, [embedded.source]
    days = daily.frame[daily.frame.index.day > 20]  # a file that stops early has no month-end
    monthly = days.groupby(days.index.to_period("M")).tail(1).to_period("M")
    later = monthly[monthly.index > embedded.frame.index[-1]]
    return pd.concat([embedded.frame, later]), [embedded.source, daily.source]


def _read_trace(paths: list[Path]) -> BondFile:
    cleaned = trace.month_end_prices(paths)
    frame = cleaned.prices.rename(columns={"cusip": "bond"})
    steps = list(cleaned.counts.items())[1:-1]  # between the reports read and the prices left
    return bond_layout.checked(paths[0].name, frame, {f"TRACE: {step}": n for step, n in steps})


def _rank(file: BondFile) -> int:
    digit = re.search(r"[_ -]([1-9])[_ .-]", file.name)
    return int(digit[1]) if digit else _UNRANKED


def _months(files: list[BondFile]) -> pd.DataFrame:
    dates = [file.frame["date"].drop_duplicates() for file in files if "date" in file.frame]
    return pd.DataFrame({"month": pd.concat(dates).dt.to_period("M").unique()} if dates else {})


def _span(files: list[BondFile]) -> str:
    return coverage.in_words(_months(files))
