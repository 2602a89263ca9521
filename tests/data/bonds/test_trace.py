import sys

import numpy as np
import pandas as pd
import pytest

from credit_lib.data import notes
from credit_lib.data.bonds import trace
from credit_lib.data.formats import delimited
from credit_lib.errors import InputError

pytest.importorskip("duckdb")

FLAGS = ("wis_fl", "spcl_trd_fl", "days_to_sttl_ct", "stlmnt_dt")
OLD, NEW = "2011-03-31", "2012-03-30"


def report(bond, day, number, status="T", price=101.5, time="15:00:00", **more):
    return {
        "cusip_id": bond,
        "trd_exctn_dt": more.get("executed", day),
        "trd_exctn_tm": time,
        "trd_rpt_dt": more.get("reported", day),
        "msg_seq_nb": f"{number:07}",
        "orig_msg_seq_nb": more.get("orig", ""),
        "trc_st": status,
        "asof_cd": more.get("asof", ""),
        "rptd_pr": price,
        "entrd_vol_qt": more.get("volume", 25_000),
        "rpt_side_cd": "S",
        "cntra_mp_id": "C",
        "cmsn_trd": more.get("commission", "N"),
        **{name: more.get(name, "") for name in FLAGS},
    }


# Each bond also has a morning trade at 99, which is its price if the reports below leave no trade.
# name: (day, the price, reports as (number, status, other fields))
CASES = {
    "plain": (OLD, 101.5, [(2, "T", {})]),
    "old cancel": (OLD, 99, [(2, "T", {}), (3, "C", {"orig": 2})]),
    "old cancel of another": (OLD, 101.5, [(2, "T", {}), (3, "C", {"orig": 9})]),
    "old cancel on other terms": (OLD, 101.5, [(2, "T", {}), (3, "C", {"orig": 2, "volume": 1})]),
    "old correction": (
        OLD,
        102,
        [(2, "T", {}), (3, "W", {"orig": 2, "price": 102, "time": "14:00"})],
    ),
    "old chain": (
        OLD,
        103,
        [
            (2, "T", {}),
            (3, "W", {"orig": 2, "price": 102}),
            (4, "W", {"orig": 3, "price": 103, "time": "14:00"}),
        ],
    ),
    "old correction to an early day": (
        OLD,
        99,
        [(2, "T", {}), (3, "W", {"orig": 2, "executed": "2011-03-03"})],
    ),
    "old correction of another day's number": (
        OLD,
        101.5,
        [
            (2, "T", {}),
            (2, "T", {"executed": "2011-03-03", "reported": "2011-04-01"}),
            (3, "W", {"orig": 2, "price": 102, "time": "14:00", "reported": "2011-04-01"}),
        ],
    ),
    "old correction cancelled": (
        OLD,
        99,
        [(2, "T", {}), (3, "W", {"orig": 2, "price": 102}), (4, "C", {"orig": 3, "price": 102})],
    ),
    "old reversal": (OLD, 99, [(2, "T", {}), (3, "T", {"asof": "R", "time": "16:00"})]),
    "old reversal of one twin": (OLD, 101.5, [(2, "T", {}), (3, "T", {}), (4, "T", {"asof": "R"})]),
    "old reversal cancelled": (
        OLD,
        101.5,
        [(2, "T", {}), (3, "T", {"asof": "R"}), (4, "C", {"orig": 3, "asof": "R"})],
    ),
    "old reversal of nothing": (OLD, 99, [(2, "T", {"asof": "R"})]),
    "commission": (OLD, 99, [(2, "T", {"commission": "Y"})]),
    "delayed": (OLD, 99, [(2, "T", {"asof": "D"})]),
    "delayed reversal": (OLD, 99, [(2, "T", {"asof": "X"})]),
    "reported late": (OLD, 101.5, [(2, "T", {"asof": "A"})]),
    "when issued": (NEW, 99, [(2, "T", {"wis_fl": "Y"})]),
    "special price": (NEW, 99, [(2, "T", {"spcl_trd_fl": "Y"})]),
    "settles in 8 days": (OLD, 99, [(2, "T", {"days_to_sttl_ct": "008"})]),
    "settles in 7 days": (OLD, 101.5, [(2, "T", {"days_to_sttl_ct": "007"})]),
    "settles on day 8": (NEW, 99, [(2, "T", {"stlmnt_dt": "2012-04-07"})]),
    "settles on day 7": (NEW, 101.5, [(2, "T", {"stlmnt_dt": "2012-04-06"})]),
    "cancelled on 1 April 2012": (
        NEW,
        99,
        [(2, "T", {"reported": "2012-04-01"}), (2, "X", {"reported": "2012-04-01"})],
    ),
    "new cancel of one twin": (NEW, 101.5, [(2, "T", {}), (3, "T", {}), (3, "X", {})]),
    "new correction": (
        NEW,
        102,
        [(2, "T", {}), (2, "C", {}), (3, "R", {"orig": 2, "price": 102, "time": "14:00"})],
    ),
    "new reversal": (NEW, 99, [(2, "T", {}), (7, "Y", {"orig": 2, "reported": "2012-05-15"})]),
    "new reversal of an old trade": (
        OLD,
        99,
        [(2, "T", {}), (7, "Y", {"orig": 2, "reported": NEW})],
    ),
    "first day of the new rules": (
        "2012-01-31",
        99,
        [(2, "T", {}), (2, "X", {"reported": "2012-02-06"})],
    ),
    "last day of the old rules": (
        "2012-01-31",
        99,
        [(2, "T", {}), (5, "C", {"orig": 2, "reported": "2012-02-05"})],
    ),
    "o'brien\"); --": (NEW, 101.5, [(2, "T", {})]),
}


@pytest.fixture(scope="module")
def reports():
    rows = []
    for name, (day, _, notices) in CASES.items():
        rows.append(report(name, day, 1, price=99, time="9:30:00"))
        rows += [report(name, day, number, status, **more) for number, status, more in notices]
    return pd.DataFrame(rows)


@pytest.fixture(scope="module")
def cleaned(reports, tmp_path_factory):
    path = tmp_path_factory.mktemp("it's [a] folder") / "trace's.csv"
    reports.to_csv(path, index=False)
    return trace.month_end_prices([path])


@pytest.mark.parametrize("name", CASES)
def test_rule(cleaned, name):
    day, price, _ = CASES[name]
    found = cleaned.prices[cleaned.prices["cusip"] == name.upper()]
    assert found[["date", "price"]].to_numpy().tolist() == [[pd.Timestamp(day), price]]


def test_every_report_is_accounted_for(cleaned, reports):
    read, *removed, left = cleaned.counts.values()
    assert (read, left) == (len(reports), len(CASES))
    assert read - sum(removed) == left


def test_each_flag_has_its_own_count(cleaned):
    rules = ["delayed, or a delayed reversal", "when issued", "special price"]
    assert [cleaned.counts[rule] for rule in rules] == [2, 1, 1]
    assert cleaned.counts["settled after more than a week"] == 2


@pytest.mark.parametrize(
    "change", [{"trc_st": "G"}, {"trd_exctn_tm": "25:00"}, {"rptd_pr": "x"}, {"trd_rpt_dt": ""}]
)
def test_a_dirty_report_is_dropped_and_counted(cleaned, reports, tmp_path, change):
    stray = pd.DataFrame([report("plain", OLD, 77, price=5, time="17:00:00") | change])
    pd.concat([reports, stray]).drop(columns="wis_fl").to_csv(tmp_path / "t.csv", index=False)
    with notes.collected() as said:
        result = trace.month_end_prices([tmp_path / "t.csv"])
    assert result.counts["dirty"] == 1 and 5 not in result.prices["price"].tolist()
    assert any("1 dirty report" in note and next(iter(change)) in note for note in said)
    assert any("has no wis_fl" in note for note in said)


def test_order_overlap_format_and_batch_size_do_not_matter(cleaned, reports, tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 1500)
    monkeypatch.setattr(trace, "_GROUP_ROWS", 40)
    shuffled = reports.sample(frac=1, random_state=0)
    first, second = shuffled[:45].copy(), shuffled[30:].copy()
    first["trd_exctn_tm"] = pd.to_datetime(first["trd_exctn_tm"], format="mixed").dt.strftime(
        "%I:%M:%S %p"
    )
    first["trd_rpt_dt"] = first["trd_rpt_dt"].str.replace("-", "")
    text = "An export\n\n" + first.rename(columns=str.upper).to_csv(sep=";", decimal=",")
    (tmp_path / "a.csv").write_text(text, encoding="utf-16")
    second["trd_exctn_tm"] = pd.to_datetime(second["trd_exctn_tm"], format="mixed").dt.time
    second["trd_exctn_dt"] = pd.to_datetime(second["trd_exctn_dt"]).dt.date
    second["orig_msg_seq_nb"] = pd.to_numeric(second["orig_msg_seq_nb"])
    second.to_parquet(tmp_path / "b.parquet")
    result = trace.month_end_prices([tmp_path / "a.csv", tmp_path / "b.parquet"])
    pd.testing.assert_frame_equal(result.prices, cleaned.prices)
    assert result.counts["repeated"] == 15


def test_a_notice_finds_its_trade_though_a_spreadsheet_took_the_cusips_zeros(tmp_path):
    first = [report("001234567", OLD, 1, price=99, time="9:30"), report("001234567", OLD, 2)]
    pd.DataFrame(first).to_csv(tmp_path / "a.csv")
    pd.DataFrame([report(1234567, OLD, 3, "C", orig=2, time=0.625)]).to_csv(tmp_path / "b.csv")
    found = trace.month_end_prices([tmp_path / "a.csv", tmp_path / "b.csv"]).prices
    assert found[["cusip", "price"]].to_numpy().tolist() == [["001234567", 99]]


def test_the_last_five_weekdays(tmp_path):
    days = ["2011-03-24", "2011-04-25", "2011-05-25", "2011-05-27", "2011-07-22"]
    rows = [report("A", day, 1, price=100 + n) for n, day in enumerate(days)]
    pd.DataFrame(rows).to_csv(tmp_path / "t.csv")
    assert trace.month_end_prices([tmp_path / "t.csv"]).prices["price"].tolist() == [101, 103]


def test_random_mistakes_and_their_notices_leave_the_true_trades(tmp_path):
    random = np.random.default_rng(7)
    days = [*pd.bdate_range("2011-12-19", "2012-03-30").strftime("%Y-%m-%d")]
    rows, true = [], []
    for n in range(10, 20_000, 10):
        bond, day, time = f"B{random.integers(12)}", random.choice(days), 30_000 + n
        old, fate = day < "2012-02-06", random.choice(["good", "cancel", "correct", "reverse"])
        trade = {"bond": bond, "day": day, "time": time, "price": 90 + n / 1000}
        fixed = trade | {"price": trade["price"] + 0.0005}
        rows.append(report(number=n, **trade))
        if fate == "cancel" or (fate == "correct" and not old):
            status = "X" if fate == "cancel" and not old else "C"
            rows.append(report(number=n + old, status=status, orig=n if old else "", **trade))
        if fate == "correct":
            rows.append(report(number=n + 2, status="W" if old else "R", orig=n, **fixed))
        if fate == "reverse":
            notice = {"status": "T"} if old else {"status": "Y", "orig": n}
            rows.append(report(number=n + 3, asof="R", **notice, **trade))
        true += {"good": [trade], "correct": [fixed]}.get(fate, [])
    pd.DataFrame(rows).sample(frac=1, random_state=1).to_csv(tmp_path / "t.csv.gz")
    late = {
        f"{day:%Y-%m-%d}"
        for end in pd.date_range("2011-12", periods=4, freq="ME")
        for day in pd.bdate_range(end=end, periods=5)
    }
    kept = pd.DataFrame(true).query("day in @late").sort_values(["bond", "day", "time"])
    expected = kept.groupby(["bond", kept["day"].str[:7]])["price"].last()
    assert len(late) == 20 and len(expected) > 40
    found = trace.month_end_prices([tmp_path / "t.csv.gz"]).prices
    assert found["price"].tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"trc_st": "G"}, "line 2: trc_st 'G' is not one of"),
        ({"trd_exctn_tm": "noon:ish"}, "not a time of day"),
        ({"rptd_pr": 1015}, "'1015' is not 5 to 300, per 100 of face"),
        ({"trd_rpt_dt": "1999-01-01"}, "before TRACE began"),
    ],
)
def test_refusals(reports, tmp_path, change, message):
    reports.assign(**change).to_csv(tmp_path / "t.csv")
    with pytest.raises(InputError, match=message):
        trace.month_end_prices([tmp_path / "t.csv"])


def test_a_web_page_or_a_cut_off_file(reports, tmp_path):
    for content, cause in [("<html>", "web page"), (reports.to_csv()[:-20], "cut off")]:
        (tmp_path / "t.csv").write_text(content, encoding="utf-8")
        with pytest.raises(InputError, match=f"t.csv.*{cause}"):
            trace.month_end_prices([tmp_path / "t.csv"])


def test_without_duckdb_the_message_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "duckdb", None)
    with pytest.raises(InputError, match="pip install duckdb"):
        trace.month_end_prices([tmp_path / "t.csv"])
