"""Reading a large CSV panel within twice its size in memory, and a zipped Parquet panel as fast.

Each kind of panel is read at 235 MB, and the first at ten times that, which needs 2.4 GB of
temporary space. An optional argument replaces the ten: 1 leaves that case out.
"""

import os
import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from harness import at_most, measure, show

sys.path.insert(0, str(Path(__file__).parents[1]))
import osbap_look_alike

from credit_lib import data
from credit_lib.data.bonds import panel as bond_panel
from credit_lib.data.cds import inputs as cds_inputs

MEGABYTES = 235
RATINGS = ["Aa3", "A2", "Baa1", "Baa3", "Ba2", "B1"]


def cds_panel(rng, n):
    rates = ["cds_1y", "cds_5y", "cds_10y", "edf_1y", "edf_5y"]
    return {
        "firm": [f"F{k:05}" for k in range(n)],
        **{name: rng.uniform(0.001, 0.03, n).round(6) for name in rates},
        "recovery": 0.4,
        "rating": rng.choice(RATINGS, n),
        "sector": rng.choice(["Energy", "Industrials"], n),
        "iv_atm": rng.uniform(0.1, 0.6, n).round(4),
    }


def markit(rng, n):
    return {
        "redcode": [f"R{k // 10:05}" for k in range(n)],
        "tier": "SNRFOR",
        "currency": "USD",
        "docclause": "XR14",
        "tenor": np.resize([f"{years}Y" for years in range(1, 11)], n),
        "parspread": rng.uniform(0.001, 0.03, n).round(8),
        "cdsrealrecovery": 0.4,
        "country": "United States",
        "sector": "Energy",
    }


def bonds(rng, n):
    return {
        "bond": [f"{k:06}AB1" for k in range(n)],
        "price": rng.uniform(70, 120, n).round(4),
        "coupon": rng.integers(16, 72, n) / 800,
        "maturity": "2045-07-15",
        "rating": rng.choice(RATINGS, n),
        "default": 0,
        "duration": rng.uniform(1, 12, n).round(4),
        "market_equity": rng.uniform(100, 90_000, n).round(2),
        "debt": rng.uniform(100, 90_000, n).round(2),
        "equity_volatility": rng.uniform(0.1, 0.6, n).round(4),
    }


# Each file's columns, the step between its dates, their number, and a column with one dirty cell.
FILES = {
    "cds_panel": (cds_panel, "B", 3500, "iv_atm"),
    "markit": (markit, "B", 3500, "parspread"),
    "bond_panel": (bonds, "ME", 270, "duration"),
}


def write(folder, key, megabytes):
    """A file in order of date, which is not the order that the book wants."""
    columns, step, count, dirty = FILES[key]
    rng, path = np.random.default_rng(0), folder / f"{key}.csv"
    width = len(pd.DataFrame(columns(rng, 100)).to_csv(header=False, index=False)) / 100 + 11
    day = pd.DataFrame({"date": "@", **columns(rng, round(megabytes * 1e6 / width / count))})
    text = day.to_csv(header=False, index=False)
    day.loc[0, dirty] = 261
    first, *later = pd.date_range("2002-07-31", periods=count, freq=step).strftime("%Y-%m-%d")
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(day.to_csv(index=False).replace("@", first))
        file.writelines(text.replace("@", date) for date in later)
    return path


def read(folder, key):
    os.environ["CREDIT_BOOK_DATA"] = str(folder)
    if key == "cds_panel":
        return len(cds_inputs.own_panel().panel)
    return len(data.load(key).frame if key == "markit" else bond_panel.load().files[0].frame)


def nothing():
    return 0


def within_twice(key, megabytes, start_up):
    with tempfile.TemporaryDirectory() as folder:
        mib = write(Path(folder), key, megabytes).stat().st_size / 2**20
        run = measure(partial(read, folder, key))
    show(f"{key}.csv of {megabytes:,} MB", {f"{run.value:,} rows kept": run})
    return at_most("Memory beyond start-up over file size", (run.peak_mib - start_up) / mib, 2)


def zip_as_fast():
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as packed:
        path = osbap_look_alike.write(Path(plain), 2_000_000, unused_columns=20)
        with zipfile.ZipFile(Path(packed) / "osbap.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(path, path.name, compresslevel=1)
        folders = {"Parquet": plain, "zip": packed}
        runs = {name: measure(partial(read, folder, "osbap")) for name, folder in folders.items()}
    show("A look-alike of the open bond panel, 2 million rows", runs)
    return at_most("Zip over Parquet", runs["zip"].cpu_seconds / runs["Parquet"].cpu_seconds, 2)


def main(times=10) -> bool:
    start_up = measure(nothing).peak_mib
    cases = [(key, MEGABYTES) for key in FILES] + [("cds_panel", times * MEGABYTES)] * (times > 1)
    return all(
        [*(within_twice(key, megabytes, start_up) for key, megabytes in cases), zip_as_fast()]
    )


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
