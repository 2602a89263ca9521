"""Which files of a data folder are found, by name or by contents, and which are named as unread."""

import os
import random
import zipfile

import pandas as pd
import pytest

from credit_lib import data
from credit_lib.data.page import data_page
from credit_lib.data.status import status_text
from credit_lib.errors import InputError

MONTHS = pd.date_range("1926-01-01", "2024-12-01", freq="MS")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(tmp_path))
    return tmp_path


def names(key):
    return [path.name for path in data.files(key)]


def goyal(path, months=MONTHS):
    frame = pd.DataFrame({"yyyymm": months.strftime("%Y%m").astype(int), "ret": 0.01})
    frame = frame.assign(lty=0.04, ltr=0.003, corpr=0.004, AAA=0.05, BAA=0.06)
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"notes": []}).to_excel(book, sheet_name="ReadMe")
        frame.to_excel(book, sheet_name="Monthly", index=False)


def test_a_newer_goyal_welch_is_known_by_its_columns_and_flagged(folder):
    goyal(folder / "Data2024.xlsx")
    found = data.load("goyal_welch")
    assert found.frame.loc["2024-12", "corpr"] == 0.004
    assert "not Ibbotson's after 2018" in found.source.notes[0]
    assert names("BAA") == [] and data.passed_over() == ()
    goyal(folder / "PredictorData2015.xlsx", MONTHS[MONTHS.year <= 2015])
    assert data.load("goyal_welch").source.notes == ()
    assert "Data2024.xlsx" in data.passed_over()[0]


def test_a_word_in_a_title_claims_no_series(folder):
    days = pd.bdate_range("1986-01-02", "2015-12-31", name="observation_date")[::2]
    with pd.ExcelWriter(folder / "fredgraph.xlsx") as book:
        title = pd.DataFrame([["DBAA", "Moody's Seasoned Baa Corporate Bond Yield"], ["", "Baa"]])
        title.to_excel(book, sheet_name="README", header=False, index=False)
        pd.DataFrame({"DBAA": 7.0}, days).to_excel(book, sheet_name="Daily")
    pd.DataFrame({"BAA": 6.0}, MONTHS.rename("DATE")).to_csv(folder / "BAA.csv")
    assert (names("BAA"), names("DBAA")) == (["BAA.csv"], ["fredgraph.xlsx"])


def test_a_renamed_download_is_found_but_a_table_of_ones_own_is_not_taken_for_it(folder):
    pd.DataFrame({"BAA": 1.0, "mine": 2.0}, MONTHS.rename("date")).to_csv(folder / "spreads.csv")
    assert data.load("BAA") is None
    pd.DataFrame({"BAA": 6.0}, MONTHS.rename("DATE")).to_csv(folder / "moodys.csv")
    assert data.load("BAA").source.file == "moodys.csv"


def test_a_short_look_alike_of_a_public_series_stops_nothing(folder):
    pd.DataFrame({"BAA": 6.0}, MONTHS[-36:].rename("DATE")).to_csv(folder / "recent.csv")
    assert data.best("BAA").source.tier == "embedded"
    assert "passed over" in status_text(folder)
    (folder / "recent.csv").rename(folder / "BAA.csv")
    with pytest.raises(InputError, match="Get the whole history"):
        data.best("BAA")


def test_bond_files_are_known_by_their_columns(folder):
    osbap = ["cusip", "date", "ret_vw", "cs", "ytm", "tmat", "bbtm"]
    pd.DataFrame(1, [0], osbap).to_parquet(folder / "main_panel_2025.parquet")
    with zipfile.ZipFile(folder / "q8x2k.zip", "w") as archive:
        archive.writestr("q8x2k.csv", "DATE;CUSIP;PRICE_L5M;COUPON;MATURITY\n")
    (folder / "bondret_treasury.csv").write_text("date,cusip,treas_ret\n", "utf-8")
    assert (names("osbap"), names("wrds_bondret")) == (["main_panel_2025.parquet"], ["q8x2k.zip"])
    assert data.passed_over()[0].endswith(": bondret_treasury.csv.")


def test_a_folder_of_parts_is_read_and_any_other_is_named(folder):
    header = "cusip_id,trd_exctn_dt,rptd_pr,trc_st\n"
    for name in ("year=2010/part-0.csv", "year=2011/part-0.csv", "README.txt", "_SUCCESS"):
        (folder / "trace_enhanced" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "trace_enhanced" / name).write_text(header, "utf-8")
    (folder / "old <b>").mkdir()
    source = data.describe("trace", data.files("trace"))
    assert source.file.split(", ") == [f"trace_enhanced/year={y}/part-0.csv" for y in (2010, 2011)]
    assert data.passed_over()[0].endswith(": old <b>/, trace_enhanced/README.txt.")
    assert "old <b>/" in status_text(folder) and "old &lt;b&gt;/" in data_page(folder)
    (folder / "trace.csv").touch()
    assert names("trace") == ["trace.csv"] and data.passed_over()[0].endswith("trace_enhanced/.")


def test_the_page_says_where_the_recorded_estimates_came_from(folder):
    page = " ".join(data_page(folder).split())
    assert "terms are unknown, and they were not checked against the vendors" in page
    assert "github.com/asarantsev/BofA" in page and "Files not read" not in page


def test_stray_files_of_any_kind_are_only_named(folder):
    starts = [b"<stata_dta>", b"r\2\1", b"HEADER RECORD*******LIB", b"PAR1", b"PK\3\4", b"\x1f\x8b"]
    for number, start in enumerate([*starts, bytes(12) + b"\xc2\xea\x81\x60", b""]):
        (folder / f"stray {number}.csv").write_bytes(start + random.Random(0).randbytes(3000))
    if hasattr(os, "mkfifo"):
        os.mkfifo(folder / "stray pipe.csv")
    assert data.passed_over()[0].count("stray") == len(list(folder.iterdir()))
