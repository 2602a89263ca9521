"""The layout, the vendors' look-alikes and the merge, on small files that each test writes."""

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from bond_files import merged, prices, rows, wrds
from hypothesis import given, settings
from hypothesis import strategies as st

from credit_lib import data
from credit_lib.data.bonds import layout as bond_layout
from credit_lib.data.bonds import merge as bond_merge
from credit_lib.data.bonds import panel as bond_panel
from credit_lib.errors import InputError


def test_an_empty_folder_has_no_panel(folder):
    assert bond_panel.load() is None


@pytest.mark.parametrize(
    "save",
    [
        lambda f, p: f.to_parquet(p / "bond_panel.parquet"),
        lambda f, p: f.to_excel(p / "Bond Panel.xlsx", index=False, startrow=2),
        lambda f, p: f.to_csv(p / "bond_panel.csv", index=False, sep=";", decimal=","),
        lambda f, p: f[::-1].to_csv(p / "bond_panel (1).csv", index=False, encoding="utf-16"),
        lambda f, p: f.rename(columns=str.upper).to_csv(p / "bond_panel.csv.zip", index=False),
        lambda f, p: f.assign(date=[200807, 200808, 200809]).to_csv(p / "bond_panel.csv"),
        lambda f, p: f.assign(price=10 * f["price"]).to_csv(p / "bond_panel.csv"),
        lambda f, p: f.assign(price=f["price"] / 100).to_csv(p / "bond_panel.csv"),
        lambda f, p: f.assign(price=f["price"] * [1, 10, 0.25], face=[100, 1000, 25]).to_csv(
            p / "bond_panel.csv"
        ),
    ],
)
def test_any_way_of_saving_and_any_face_value_give_one_panel(folder, save):
    save(rows(rating=["BBB-", "Ba2", "NR"], default=[0, 0, 1]), folder)
    frame = merged(folder).frame
    assert frame["price"].tolist() == pytest.approx([0.9125, 0.84, 0.825])
    assert frame["month"].astype(str).tolist() == ["2008-07", "2008-08", "2008-09"]
    assert frame["rating"].cat.add_categories("").fillna("").tolist() == ["Baa", "Ba", ""]
    assert frame["default"].tolist() == [False, False, True]
    assert frame[["coupon", "frequency"]].drop_duplicates().to_numpy().tolist() == [[0.065, 2]]


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (rows(coupon=6.5), r"line 2: coupon '6.5' is outside 0 to 0.5"),
        (rows(default_probability=40), "default_probability '40' is outside 0 to 1"),
        (rows(equity_volatility=35), "equity_volatility '35' is outside"),
        (rows(stock_return=[2.5, -4.1, 1.0]), "stock_return '2.5' should be a decimal"),
        (rows(face=1000), "median price is 0.084 of face"),
        (rows(rating="good"), "'good' is not a rating"),
        (rows(default="maybe"), "neither 1 nor 0"),
        (rows(frequency=5), "frequency '5' must be"),
        (rows().drop(columns="coupon"), "no coupon column"),
        (rows().drop(columns="bond"), "bond"),
        (rows(maturity="2001-01-15"), "no usable price is left"),
        (rows(date=["2008-07-14", "2008-07-15", "2008-07-16"]), "starts with bond_trades"),
    ],
)
def test_an_unusable_file_is_refused_by_name(folder, frame, message):
    with pytest.raises(InputError, match=f"bond_panel.csv.*{message}"):
        merged(folder, bond_panel=frame)


def test_a_web_page_is_not_a_panel(folder):
    (folder / "bond_panel.csv").write_text("<html><body>Log in</body></html>", encoding="utf-8")
    with pytest.raises(InputError, match="bond_panel.csv"):
        bond_panel.load()


def test_defaults_alone_are_not_a_panel(folder):
    with pytest.raises(InputError, match="bond_defaults.csv: there is no panel"):
        merged(folder, bond_defaults=rows())


def test_a_repeated_bond_month_is_counted(folder):
    copy, rival = rows()[:1], rows(price=70.0)[1:2]
    panel = merged(folder, bond_panel=pd.concat([rows(), copy, rival]))
    assert prices(panel) == [91.25, 82.5]
    assert panel.counts["Repeated bond-months"] == -3


def test_priority_follows_the_digit_and_gaps_are_filled_from_below(folder):
    first, second = rows(price=[90, None, 80]), rows(rating="A", bond=["a1", "A1", "a1"])
    panel = merged(folder, bond_panel_b_1=first, bond_panel_a_2=second)
    assert prices(panel) == [90, 84, 80]
    assert set(panel.frame["rating"]) == {"A"}
    assert panel.counts["Priced by a source of higher priority"] == -2
    assert prices(bond_merge.merge(bond_panel.load().files[::-1])) == [91.25, 84, 82.5]


def test_only_the_latest_trade_of_the_last_five_weekdays_counts(folder):
    # The last five weekdays start on 25 July, 25 August and 24 September 2008.
    days = ["2008-07-30", "2008-07-25", "2008-08-22", "2008-09-24"]
    trades = pd.DataFrame({"bond": "A1", "date": days, "price": [91, 92, 93, 94]})
    panel = merged(
        folder, bond_trades=trades, bond_terms=rows()[["bond", "coupon", "maturity"]][:1]
    )
    assert prices(panel) == [91, 94]
    assert panel.frame["maturity"].tolist() == [pd.Timestamp("2017-07-15")] * 2


def test_a_default_month_is_priced_and_ends_the_bond(folder):
    quotes = pd.concat(
        [
            rows(bond="from file", price=[90, None, 55]),
            rows(bond="next month", price=[90, None, 35]),
            rows(bond="own quote", price=[90, 45, 44]),
            rows(bond="unpriced", price=[90, None, None]),
        ]
    )
    defaults = pd.DataFrame(
        {"bond": quotes["bond"].unique(), "date": "2008-08-12", "price": [25, None, 20, None]}
    )
    panel = merged(folder, bond_panel=quotes, bond_defaults=defaults)
    assert prices(panel) == [90, 25, 90, 35, 90, 45, 90]
    assert panel.frame["default"].tolist() == [False, True] * 3 + [False]
    assert (panel.counts["Default prices filled in"], panel.unpriced_defaults) == (2, 1)


def test_a_failure_to_repay_at_maturity_is_kept(folder):
    quotes = pd.concat([rows(default=[0, 0, 1]), rows(bond="repaid")]).assign(maturity="2008-09-15")
    frame = merged(folder, bond_panel=quotes).frame
    assert frame["default"].tolist() == [False, False, True, False, False]


@settings(max_examples=10)
@given(st.permutations(range(6)))
def test_row_order_is_irrelevant(order):
    frame = pd.concat([rows(), rows(bond="B", default=[0, 1, 0])])
    frame = frame.astype({"date": "datetime64[us]", "maturity": "datetime64[us]"})
    ours, plain = (bond_layout.checked("bond_panel", f) for f in (frame.iloc[list(order)], frame))
    pd.testing.assert_frame_equal(bond_merge.merge([ours]).frame, bond_merge.merge([plain]).frame)


def test_ratings_in_each_spelling():
    words = ["AAA", "Aa3", "a-", "Baa1", "BBB+", "Ba3", "BB", "B2", "Caa1", "D", "4", "10.0", "11"]
    grades = bond_layout.grades("f", pd.Series(words))
    assert " ".join(grades) == "Aa Aa A Baa Baa Ba Ba B B B Aa Baa Ba"


@pytest.mark.parametrize("name", ["wrds_bondret", "bond_panel"])
def test_wrds_keeps_a_defaulting_bond_until_its_default(folder, name):
    others = [
        wrds(CUSIP="C", CONV=1),
        wrds(CUSIP="S", SECURITY_LEVEL="SUB"),
        wrds(CUSIP="N", NCOUPS=-1),
    ]
    panel = merged(folder, **{name: pd.concat([wrds(), *others])})
    assert prices(panel) == [91.25, 84, 22.5]
    assert panel.frame["default"].tolist() == [False, False, True]
    assert panel.frame["rating"].tolist() == ["Baa", "Ba", "B"]
    assert set(panel.frame["coupon"]) == {0.065}
    assert panel.counts["Convertible"] == panel.counts["Not senior unsecured"] == -2


def test_wrds_coupons_in_decimals_are_refused(folder):
    with pytest.raises(InputError, match="coupon '0.065' should be in percent"):
        merged(folder, wrds_bondret=wrds(COUPON=0.065))


def clean_price(date, rate):
    clock, rule = ql.Thirty360(ql.Thirty360.German), ql.DateGeneration.Backward
    dates = (ql.Date(15, 7, 2001), ql.Date(15, 7, 2031), ql.Period(ql.Semiannual))
    schedule = ql.Schedule(*dates, ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, rule, False)
    bond, day = ql.FixedRateBond(0, 100, schedule, [0.065], clock), ql.DateParser.parseISO(date)
    price = bond.cleanPrice(rate, clock, ql.Compounded, ql.Semiannual, day) / 100
    return price, clock.yearFraction(day, dates[1])


def osbap():
    dates, yields = ["2022-08-31", "2022-09-30", "2022-10-31", "2022-11-30"], [0.07, 0.09]
    price, years = np.array([clean_price(*x) for x in zip(dates, yields * 2, strict=True)]).T
    return pd.DataFrame(
        {
            "cusip": "X",
            "date": pd.to_datetime(dates),
            "ret_vw": [0.01, -0.1, -0.6, 0.02],
            "tret": 0.004,
            "tret_cls": [0.002, None, 0.003, 0.0],
            "ret_type": ["standard", "standard", "default_evnt", "trad_in_def"],
            "ytm": [*yields, None, 0.5],
            "cs": [0.03, 0.05, None, 0.46],
            "tmat": years,
            "bbtm": [*(1 / price[:2]), None, 3],
            "spc_rat": [1, 11, 11, 11],
        }
    )


def test_osbap_implies_the_coupon_and_the_matching_treasury(folder):
    source = osbap()
    source.to_parquet(folder / "osbap_2025.parquet")
    frame = merged(folder).frame
    safe = [clean_price(str(day.date()), 0.04)[0] for day in source["date"][:3]]
    assert frame["coupon"].tolist() == pytest.approx([0.065] * 3)
    assert frame["treasury_price"].tolist() == pytest.approx(safe)
    assert frame["price"][2] == pytest.approx(0.4 * frame["price"][1])
    assert np.exp(frame["excess_return"]).tolist() == pytest.approx(
        [1.01 / 1.002, 0.9 / 1.004, 0.4 / 1.003]
    )
    assert frame["default"].tolist() == [False, False, True]
    assert frame["rating"].tolist() == ["IG", "HY", "HY"]


@pytest.mark.parametrize("column", ["ytm", "cs", "ret_vw"])
def test_osbap_in_percent_is_refused(folder, column):
    with pytest.raises(InputError, match=f"osbap.csv.*{column}"):
        merged(folder, osbap=osbap().assign(**{column: 100 * osbap()[column]}))


def test_cleaned_trace_prices_join_the_merge(folder):
    pytest.importorskip("duckdb")
    reports = pd.DataFrame(
        {
            "cusip_id": "A1",
            "trd_exctn_dt": ["2008-07-30", "2008-08-28", "2008-08-28"],
            "trd_exctn_tm": "15:00:00",
            "trd_rpt_dt": ["2008-07-30", "2008-08-28", "2008-08-28"],
            "msg_seq_nb": [1, 2, 3],
            "orig_msg_seq_nb": ["", "", "2"],
            "trc_st": ["T", "T", "C"],
            "asof_cd": "",
            "rptd_pr": [92.0, 60.0, 60.0],
            "entrd_vol_qt": 25_000,
            "rpt_side_cd": "S",
            "cntra_mp_id": "C",
            "cmsn_trd": "N",
        }
    )
    panel = merged(folder, trace_1=reports, bond_panel=rows())
    assert prices(panel) == [92, 84, 82.5]
    assert panel.counts["Prices read"] == 6


def test_the_catalogue_reports_a_panels_months(folder):
    merged(folder, bond_panel=rows(), bond_terms=rows()[["bond", "coupon", "maturity"]])
    assert data.load("bond_panel").source.coverage == "2008-07 to 2008-09"
    assert data.load("bond_terms").source.file == "bond_terms.csv"


def test_the_treasurys_file_extends_the_curve_with_month_ends(public_data, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(public_data))
    yields, _ = bond_panel.par_yields()
    assert yields.index.equals(pd.period_range("1953-04", "2024-12", freq="M"))
    assert yields.loc["2024-12", 10.0] == pytest.approx(0.0458)
