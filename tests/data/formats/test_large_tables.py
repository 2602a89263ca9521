"""Dirty rows, reading in pieces, and the formats of Stata and SAS."""

import gzip
import math
import struct
import zipfile

import numpy as np
import pandas as pd
import pytest

from credit_lib.data import notes
from credit_lib.data.formats import containers, delimited, glance, pieces
from credit_lib.data.formats.tables import read_table
from credit_lib.errors import InputError


@pytest.fixture
def write(tmp_path):
    def run(*lines):
        (tmp_path / "a.csv").write_text("\n".join(lines) + "\n", "utf-8")
        return tmp_path / "a.csv"

    return run


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 300)


@pytest.mark.parametrize(
    ("good", "bad", "refused"),
    [(95, 5, False), (94, 6, True), (4, 2, False), (4, 3, True), (1, 1, False), (1, 2, True)],
)
def test_the_share_at_which_dirty_rows_become_a_wrong_column(write, good, bad, refused):
    table = read_table(write("id,x", *["1,5"] * good, *["1,261"] * bad, *["1,"] * 50), ["id", "x"])
    if refused:
        with pytest.raises(InputError, match=f"'261' is outside 0 to 100 .{bad} of {good + bad}"):
            table.within("x", 0, 100)
        return
    with notes.collected() as said:
        assert len(table.within("x", 0, 100)) == good + 50
    assert f"dropped {bad} row" in said[0] and "261" not in said[0]


def test_a_spared_row_loses_only_its_bad_cell(write):
    lines = ["0,5,2008-01-31"] * 5 + ["1,261,2008-02-29", "0,5,2008-13-45"]
    table = read_table(write("default,x,day", *lines), ["default", "x", "day"])
    table = table.within("x", 0, 100, spare=table.numbers("default") == 1).dated("day")
    assert table.numbers("default").sum() == 1 and table.numbers("x").count() == 5
    assert len(table.dates("day")) == 6


@pytest.mark.parametrize("spelling", ["{:.3f}", '"{:,.1f}"', "{:.1f}%", "comma", "late percent"])
def test_pieces_give_what_the_whole_gives(write, monkeypatch, spelling):
    rng = np.random.default_rng(0)
    values = (5000 * rng.random(200)).round(1)
    if spelling == "comma":
        cells = [f'"{value}"'.replace(".", ",") for value in values]
    elif spelling == "late percent":
        cells = [f"{value / 1000:.3f}" + "%" * (at == 150) for at, value in enumerate(values)]
    else:
        cells = [spelling.format(value) for value in values]
    days = pd.date_range("2004-01-01", periods=20).repeat(10).strftime("%d/%m/%Y")
    lines = [f"00{at % 7},{days[at]},{cell * (at != 90)},1.25" for at, cell in enumerate(cells)]
    path = write("id,day,x,y", *lines)

    def read():
        table = read_table(path, ["id", "day", "x", "y"], numeric=["x"])
        columns = [table.text("id"), table.dates("day"), table.numbers("x", unit="decimal")]
        return pd.concat(columns, axis=1)

    whole = read()
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 300)
    pd.testing.assert_frame_equal(read(), whole)
    assert whole["id"].iloc[1] == "001" and whole["x"].count() == 199


def test_pieces_hold_only_the_kept_rows_and_still_know_their_lines(write, small_pieces):
    lines = [f"{'EUR' if at % 2 else 'USD'},{'oops' if at == 150 else at}" for at in range(200)]
    path = write("ccy,x", *lines)
    with notes.collected() as said:
        table = read_table(
            path,
            ["ccy", "x"],
            numeric=["x"],
            keep=lambda piece: piece.text("ccy") == "USD",
            keep_note="not in dollars",
        )
        assert table.within("x").numbers("x").sum() == sum(range(0, 200, 2)) - 150
    assert "left out 100 rows: not in dollars" in said[0] and "line 152" in said[1]
    assert table.cells.memory_usage(index=False).sum() < 11 * len(table)
    with pytest.raises(InputError, match="line 152"):
        table.numbers("x")


def test_running_out_of_memory_is_a_short_message(write, monkeypatch):
    monkeypatch.setattr(pieces, "joined", lambda *_: np.empty(2**59))
    with pytest.raises(InputError, match="^memory ran out while reading a.csv"):
        read_table(write("x", "1"), ["x"])


BONDS = pd.DataFrame(
    {
        "cusip": ["001234AB", "001234AB"],
        "date": pd.to_datetime(["2008-01-31", "2008-02-29"]),
        "coupon": np.array([0.05, 0], "float32"),
        "rating": pd.Categorical(["BBB", "A"]),
    }
)


def assert_bonds(path):
    table = read_table(path, list(BONDS))
    assert table.text("cusip").tolist() == ["001234AB"] * 2
    assert table.dates("date").tolist() == BONDS["date"].tolist()
    assert table.numbers("coupon").tolist() == [0.05, 0]
    assert table.text("rating").tolist() == ["BBB", "A"]


@pytest.mark.parametrize("version", [114, 118])
def test_stata_plain_zipped_and_cut_off(tmp_path, version):
    path = tmp_path / "a.dta"
    BONDS.to_stata(path, write_index=False, convert_dates={"date": "td"}, version=version)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, "a.dta")
    (tmp_path / "a.gz").write_bytes(gzip.compress(path.read_bytes()))
    for name in ("a.dta", "a.zip", "a.gz"):
        assert_bonds(tmp_path / name)
    path.write_bytes(path.read_bytes()[:400])
    with pytest.raises(InputError, match="a.dta is not a readable Stata file"):
        read_table(path, ["cusip"])


def ibm(value):
    """A number as a SAS transport file holds it: a power of 16, then 56 bits of fraction."""
    if not value:
        return bytes(8)
    power = math.floor(math.log(value, 16)) + 1
    return bytes([64 + power]) + int(value / 16**power * 2**56).to_bytes(7)


def transport_file(variables, rows):
    def cards(content):
        return content + b" " * (-len(content) % 80)

    def header(kind, tail="0" * 30):
        return f"HEADER RECORD*******{kind:<8}HEADER RECORD!!!!!!!{tail}  ".encode()

    def about(name, kind):
        when = "01JAN20:00:00:00"
        return f"SAS     {name:<8}{kind:<8}{'9.4':<40}{when}{when:<80}".encode()

    described = b"".join(
        struct.pack(">hhhh8s40s8s", kind, 0, 8, at + 1, name.ljust(8), b" " * 40, form.ljust(8))
        + struct.pack(">hhh2s8shhl52s", 0, 0, 0, b"", b" " * 8, 0, 0, 8 * at, b"")
        for at, (name, kind, form) in enumerate(variables)
    )
    cells = [c.ljust(8) if isinstance(c, bytes) else ibm(c) for row in rows for c in row]
    return b"".join(
        [
            header("LIBRARY") + about("SAS", "SASLIB"),
            header("MEMBER", "000000000000000001600000000140") + header("DSCRPTR"),
            about("BONDS", "SASDATA") + header("NAMESTR", f"{len(variables):010}" + "0" * 20),
            cards(described) + header("OBS") + cards(b"".join(cells)),
        ]
    )


def test_a_sas_transport_file(tmp_path):
    variables = [(b"CUSIP", 2, b""), (b"DATE", 1, b"YYMMDD"), (b"COUPON", 1, b"")]
    rows = [(b"001234AB", 17562, 0.05, b"BBB"), (b"001234AB", 17591, 0, b"A")]
    (tmp_path / "a.xpt").write_bytes(transport_file([*variables, (b"RATING", 2, b"")], rows))
    assert_bonds(tmp_path / "a.xpt")


def test_a_glance_and_a_reading_unzip_once_and_each_keeps_its_limit(tmp_path, monkeypatch):
    path, copies, copy = tmp_path / "prices.parquet.gz", [], containers._copy
    path.write_bytes(gzip.compress(pd.DataFrame({"price": [0.0] * 10}).to_parquet()))
    monkeypatch.setattr(containers, "_SETTLED_SECONDS", 0)
    monkeypatch.setattr(containers, "_copy", lambda *args: copies.append(args) or copy(*args))
    monkeypatch.setattr(containers, "MAX_FILE_BYTES", 10**6)
    assert "price" in glance.cells(path)
    assert (len(read_table(path, ["price"])), len(copies)) == (10, 1)
    monkeypatch.setattr(containers, "MAX_FILE_BYTES", path.stat().st_size)
    with pytest.raises(InputError, match="prices.parquet.gz unzips to"):
        read_table(path, ["price"])
