import numpy as np
import pandas as pd
import pytest

from credit_lib.errors import InputError
from credit_lib.finance.bonds import par_duration
from credit_lib.papers.credit_risk_premium.display import sentences
from credit_lib.papers.credit_risk_premium.evidence.samples import market, periods

MONTHS = pd.period_range("1980-01", "1999-12", freq="M")


def test_the_spread_is_spliced_as_endnote_5_says():
    dates = {
        "": pd.period_range("1960-01", "1990-12", freq="M"),
        "W": pd.date_range("1960-01-01", "1990-12-31", freq="W-FRI"),
        "D": pd.bdate_range("1983-01-01", "1990-12-31"),
    }
    files = {}
    for level, (prefix, index) in enumerate(dates.items(), start=1):
        day = index.day if prefix else 0
        files[f"{prefix}BAA"] = pd.DataFrame({f"{prefix}BAA": 100 * level + day}, index)
        files[f"{prefix}AAA"] = pd.DataFrame({f"{prefix}AAA": 0}, index)
    spread = market.spliced_spread(files)
    assert [spread[m] for m in ("1961-12", "1962-01", "1985-12", "1986-01")] == [100, 226, 227, 331]


def test_an_unfinished_month_has_no_month_end():
    levels = pd.Series(1.0, pd.bdate_range("2017-11-01", "2018-01-11"))
    assert list(map(str, market.month_ends(levels).index)) == ["2017-11", "2017-12"]


def test_a_bond_on_a_steady_sloping_curve_earns_its_yield_and_its_roll():
    curve = pd.DataFrame({7.0: 0.037, 10.0: 0.04}, MONTHS)
    earned = market.treasury_return({"treasury_curve": curve}, 10).iloc[-1]
    roll = 0.001 / 12 * par_duration(curve[10], 10).iloc[-1]
    assert earned == pytest.approx(1.02 ** (1 / 6) - 1 + roll, abs=1e-5)


def test_no_change_in_yield_spans_a_missing_month(embedded_files):
    series = pd.Series(np.arange(len(MONTHS)) / 1e4, MONTHS).drop(MONTHS[10])
    bonds = market.bond_frame(embedded_files, series, series, series, series)
    assert np.isnan(bonds.dy[MONTHS[11]])
    assert bonds.dy[MONTHS[12]] == pytest.approx(1e-4)


def test_panels_split_at_august_1988_and_short_ones_are_dropped():
    sample = periods.split(MONTHS, "1936-01", "2014-12")
    assert [len(months) for months in sample.panels.values()] == [103, 137, 240]
    late = periods.split(MONTHS, "1988-01", "2014-12")
    assert list(late.panels) == ["Panel B", "Panel C"]
    assert late.first.equals(late.whole)


def test_too_few_months_are_refused_with_the_months_that_exist():
    with pytest.raises(InputError, match="holds 12.*1980-01 to 1999-12"):
        periods.split(MONTHS, "1936-01", "1980-12")


def test_one_month_that_is_not_the_papers_makes_a_proxy():
    flags = pd.Series(True, MONTHS)
    assert periods.evidence(flags, MONTHS) == "replicated"
    assert periods.evidence(flags.iloc[1:], MONTHS) == "proxy"
    assert periods.evidence(flags.mask(MONTHS == "1990-01", False), MONTHS) == "proxy"
    assert periods.evidence(flags, MONTHS[:0]) == "proxy"


def test_the_workbook_is_not_read_once_it_stops_being_ibbotsons(embedded_files):
    months = pd.period_range("2010-01", "2024-12", freq="M")
    files = embedded_files | {
        "goyal_welch": pd.DataFrame(0.01, months, ["corpr", "ltr", "lty"]),
        "AAA": pd.DataFrame({"AAA": 0.04}, months),
        "BAA": pd.DataFrame({"BAA": 0.05}, months),
    }
    assert str(market.ibbotson_bonds(files).index[-1]) == "2018-12"
    assert str(market.month_end_government(files).index[-1]) == "2018-12"
    assert "left out" in sentences.bond_data(files, "2024-12")
    assert "left out" not in sentences.bond_data(files, "2014-12")
