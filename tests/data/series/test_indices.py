import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from credit_lib.data.series.indices import index_table
from credit_lib.errors import InputError


@pytest.fixture
def read(tmp_path):
    def run(*lines):
        path = tmp_path / "index_returns.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return index_table(path)

    return run


def test_levels_become_returns_beside_returns(read):
    frame = read(
        "date,US HY total level,cdx_ig,cdx_ig_default_loss,comment",
        "2004-01-30,200,,,start",
        "2004-02-27,210,0.01,0.002,",
        "2004-03-31,189,1.5%,,",
    )
    assert frame.index.equals(pd.period_range("2004-02", "2004-03", freq="M"))
    assert list(frame) == ["us_hy_total", "cdx_ig", "cdx_ig_default_loss"]
    np.testing.assert_allclose(frame, [[0.05, 0.01, 0.002], [-0.1, 0.015, np.nan]])


def test_export_details_are_not_taken_for_the_header(read):
    details = ["Date:,2024-01-01", *(f"Detail {n},text" for n in range(9))]
    assert read(*details, "date,cdx_ig", "2004-01,0", "2004-02,0.1")["cdx_ig"].tolist() == [0, 0.1]


def test_daily_levels_use_month_ends_and_drop_an_unfinished_month(read):
    rows = ["2004-01-15,1", "2004-01-30,100", "2004-02-27,101", "2004-02-28,.", "2004-03-02,90"]
    frame = read("date,us_ig_total_level", *rows)
    assert frame["us_ig_total"].to_dict() == {pd.Period("2004-02"): pytest.approx(0.01)}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["month,cdx_ig", "2004-01,0.01", "2004-03,0.01"], "no value for the end of 2004-02"),
        (["month,cdx_ig", "2004-01,1.2", "2004-02,0.1"], "'1.2' is outside -0.5 to 0.5"),
        (["month,cdx_ig", "2004-01-05,0.01", "2004-01-06,0.02"], "same period"),
        (["month,cdx_ig_spread_bp", "2004-01,0.0067", "2004-02,0.007"], "outside 5 to 10000"),
        (["month,cdx_ig_level", "2004-01,100", "2004-02,1000"], "moves by 900.0% in 2004-02"),
        (["month,cdx_ig,cdx_ig_level", "2004-01,0,1", "2004-02,0,1"], "both cdx_ig and"),
        (["month,cdx_ig,us_hy_exess", "2004-01,0,0"], "Did you mean us_hy_excess"),
        (["month,gold", "2004-01,0"], "values in none of us_ig_total"),
    ],
)
def test_refusals(read, lines, message):
    with pytest.raises(InputError, match=f"index_returns.csv.*{message}"):
        read(*lines)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=15)
@given(st.lists(st.floats(-0.3, 0.3), min_size=1, max_size=20), st.floats(1, 1e4))
def test_returns_survive_compounding_from_any_base(read, returns, base):
    levels = base * np.cumprod([1, *(1 + r for r in returns)])
    months = pd.period_range("1999-01", periods=len(levels), freq="M")
    frame = read("month,eurostoxx_total_level", *map("{},{}".format, months, levels))
    np.testing.assert_allclose(frame["eurostoxx_total"], returns, atol=1e-12)


def test_real_daily_histories(read, own_data):
    files = {"us_ig_total": "BAMLCC0A0CMTRIV.csv", "us_hy_total": "BAMLHYH0A0HYM2TRIV.csv"}
    options = {"index_col": 0, "parse_dates": True, "na_values": "."}
    levels = {n: pd.read_csv(own_data / f, **options).iloc[:, 0] for n, f in files.items()}
    frame = read(pd.DataFrame(levels).add_suffix("_level").to_csv())
    for name, daily in levels.items():
        expected = daily.resample("ME").last().pct_change().iloc[1:-1]
        np.testing.assert_allclose(frame[name].dropna(), expected)
