import hashlib
import subprocess
import sys
import zipfile

import arch.data.default
import arch.data.frenchdata
import numpy as np
import pandas as pd
import pytest

from credit_lib import data
from credit_lib.data import catalogue
from credit_lib.errors import InputError


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(tmp_path))
    return tmp_path


def fred(*series, first="1950-01", last="2015-12", value=5.0):
    days = pd.period_range(first, last, freq="M", name="DATE").to_timestamp()
    return pd.DataFrame(value, days, list(series))


def test_an_absent_file_leaves_the_embedded_copy(folder):
    assert data.load("BAA") is None
    assert data.best("BAA").source.tier == "embedded"
    with pytest.raises(InputError, match="add CFNAI.csv"):
        data.best("CFNAI")
    with pytest.raises(InputError, match="nearest is 'goyal_welch'"):
        data.load("goyal")


@pytest.mark.parametrize(
    "name",
    ["BAA.csv", "baa.CSV", "BAA (1).csv", "BAA-2.csv", "BAA - Copy.txt", "fredgraph (3).csv"],
)
def test_names_that_browsers_give(folder, name):
    fred("BAA").to_csv(folder / name)
    for other in ("DBAA.csv", "BAA10Y.csv", "._BAA.csv", "~$BAA.xlsx", "BAA.csv.crdownload"):
        (folder / other).write_text("not it", encoding="utf-8")
    source = data.best("BAA").source
    assert (source.tier, source.file, source.coverage) == ("public", name, "1950-01 to 2015-12")
    assert source.sha256 == hashlib.sha256((folder / name).read_bytes()).hexdigest()
    assert data.load("AAA") is None


def test_a_chart_of_several_series_as_workbook_or_zip(folder):
    fred("BAA", "GS10").to_excel(folder / "fredgraph.xlsx")
    with zipfile.ZipFile(folder / "fredgraph.zip", "w") as archive:
        archive.writestr("README.txt", "AAA and GS1")
        archive.writestr("monthly.csv", fred("AAA", "GS1", value=4.0).to_csv())
    found = {key: data.load(key).series.iloc[0] for key in ("BAA", "GS10", "AAA", "GS1")}
    assert found == {"BAA": 0.05, "GS10": 0.05, "AAA": 0.04, "GS1": 0.04}


def test_a_failed_chart_download_is_not_passed_over(folder):
    (folder / "fredgraph.csv").write_text("<html>Denied</html>", encoding="utf-8")
    with pytest.raises(InputError, match="fredgraph.csv is a web page"):
        data.best("BAA")


def test_the_longest_vintage_is_used(folder):
    fred("BAA").to_csv(folder / "BAA.csv")
    fred("BAA", last="2020-12").to_csv(folder / "BAA (1).csv")
    fred("BAA", first="2023-01", last="2025-12").to_csv(folder / "BAA (2).csv")
    assert data.load("BAA").source.file == "BAA (1).csv"


def test_two_different_tables_of_ones_own_are_not_chosen_between(folder):
    for name, value in [("index_returns.csv", 0.01), ("index_returns (1).csv", 0.02)]:
        fred("cdx_ig", value=value).to_csv(folder / name)
    with pytest.raises(InputError, match="differ: keep one"):
        data.load("index_returns")


def test_parts_are_joined_where_they_agree(folder):
    def write(name, *rows):
        text = "Date,1 Yr,5 Yr,10 Yr\n" + "".join(f"2024-01-0{day},{y},4,4\n" for day, y in rows)
        (folder / name).write_text(text, encoding="utf-8")

    write("yield-curve-rates-1990-2024.csv", (2, 1), (3, 2))
    write("daily-treasury-rates.csv", (3, 2), (4, 3))
    assert data.load("treasury_curve_daily").frame[1.0].tolist() == [0.01, 0.02, 0.03]
    write("daily-treasury-rates.csv", (3, 2.5))
    with pytest.raises(InputError, match="disagree on 2024-01-03"):
        data.load("treasury_curve_daily")


def test_require_names_the_series_and_its_hole(folder):
    fred("BAA").drop(pd.Timestamp("1990-06-01")).to_csv(folder / "BAA.csv")
    baa = data.load("BAA")
    assert baa.require("1950-01", "1990-05") is baa
    with pytest.raises(InputError, match="BAA.csv .* covers 1950-01 to 2015-12.* being 1990-06"):
        baa.require("1953-04", "2013-11")


def test_embedded_series_equal_archs_own_loaders():
    yields, factors = arch.data.default.load(), arch.data.frenchdata.load()
    baa = data.embedded("BAA").series
    assert baa.index.equals(yields.index.to_period("M"))
    np.testing.assert_allclose(100 * baa, yields["BAA"])
    np.testing.assert_allclose(100 * data.embedded("french_factors").frame, factors)


def test_embedded_series_cover_what_a_file_must():
    for entry in catalogue.entries():
        if entry.embedded and entry.needed:
            assert data.embedded(entry.key).require(*entry.needed).frame.notna().any().all()


def test_embedded_tables_are_consistent():
    defaults = data.embedded("sp_defaults").frame
    assert (defaults.loc["AA":].diff().iloc[1:] > 0).all().all()  # Worse ratings default more,
    assert (defaults.loc[:"BB"].diff(axis=1).iloc[:, 1:] > 0).all().all()  # and more with time.
    curve = data.embedded("treasury_curve").frame
    assert (curve[10.0] - data.embedded("GS10").series).abs().max() < 0.015


def test_embedded_yields_equal_freds(public_data, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(public_data))
    for key, first in {"BAA": "1919", "AAA": "1919", "GS10": "1953", "GS1": "1959"}.items():
        ours, freds = (read(key).series[first:"2013-11"] for read in (data.embedded, data.load))
        pd.testing.assert_series_equal(ours, freds, check_exact=True)


def test_keys_are_unique_and_each_file_is_found_under_its_usual_name(folder):
    entries = catalogue.entries()
    assert len({entry.key for entry in entries}) == len(entries)
    named = [entry for entry in entries if entry.names]
    for entry in named:
        (folder / entry.usual_name).touch()
    for entry in named:
        assert [path.name for path in data.files(entry.key)] == [entry.usual_name]


def test_the_catalogue_and_the_hint_need_no_pandas(folder):
    code = (
        "import sys; from credit_lib import data; from credit_lib.data.status import hint;"
        "hint(data.folder()); sys.exit(bool({'pandas', 'numpy'} & set(sys.modules)))"
    )
    fred("BAA").to_csv(folder / "fredgraph.csv")
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
