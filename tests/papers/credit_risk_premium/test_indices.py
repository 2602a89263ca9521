from datetime import date

import pandas as pd
import pytest

from credit_lib.errors import InputError
from credit_lib.finance import isda
from credit_lib.papers.credit_risk_premium.evidence.estimates import other_markets
from credit_lib.papers.credit_risk_premium.evidence.samples import assets, indices, market
from credit_lib.papers.credit_risk_premium.evidence.samples.periods import evidence
from credit_lib.papers.credit_risk_premium.theory import statistics

MONTHS = pd.period_range("1936-01", "2014-12", freq="M")
LESS_INDEX = "Less the Treasury index"


def splice(files):
    credit, govt = pd.Series(0.111, MONTHS), pd.Series(0.222, MONTHS)
    genuine = pd.Series(MONTHS < "1988-08", MONTHS)
    return assets.spliced(files, indices.collect(files, 120), credit, govt, genuine)


def test_the_indices_take_over_in_the_papers_months(embedded_files, index_table):
    returns = splice(embedded_files | {"index_returns": index_table}).returns
    total = returns.Government + embedded_files["french_factors"].rf
    assert returns.Credit["1988-07"] == 0.111
    assert returns.Credit["1988-08"] == index_table.us_ig_excess["1988-08"]
    assert total["1972-12"] == pytest.approx(0.222)
    assert total["1973-01"] == pytest.approx(index_table.us_treasury_total["1973-01"])


@pytest.mark.parametrize(
    ("key", "change", "expected"),
    [
        ("index_returns", lambda table: table, "replicated"),
        ("index_proxies", lambda table: table, "proxy"),
        ("index_returns", lambda table: table.drop(columns="sp500_total"), "proxy"),
        ("index_returns", lambda table: table.drop(columns="us_ig_excess"), "proxy"),
        ("index_returns", lambda table: table[:"2014-11"], "proxy"),
    ],
)
def test_only_the_papers_series_in_full_replicate(
    embedded_files, index_table, key, change, expected
):
    returns_only = index_table.filter(regex="total|excess")
    assert (
        evidence(splice(embedded_files | {key: change(returns_only)}).genuine, MONTHS) == expected
    )


def test_every_market_runs_on_a_full_table_and_quotes_stay_proxies(embedded_files, index_table):
    files = embedded_files | {"index_returns": index_table}
    own = indices.collect(files, 120)
    for panel in assets.MARKETS:
        months = pd.period_range(panel.first, "2014-12", freq="M")
        found = assets.of_market(files, own, panel)
        assert months.isin(found.returns.index).all()
        expected = "proxy" if panel.credit.startswith("cdx") else "replicated"
        assert evidence(found.genuine, months) == expected


def test_a_european_market_is_in_excess_of_european_cash(embedded_files, index_table):
    files = embedded_files | {"index_proxies": index_table.filter(like="eu")}
    found = assets.of_market(files, indices.collect(files, 120), assets.MARKETS[3]).returns
    assert list(found.Equity) == pytest.approx(list(index_table.eurostoxx_total - 0.001))


@pytest.mark.parametrize(
    ("given", "loss"),
    [
        ({"defaulted": 0.01, "default_loss": 0.009}, 0.009),
        ({"defaulted": 0.01}, 0.007),
        ({"default_loss": 0.003}, 0.003),
    ],
)
def test_a_default_at_par_costs_the_loss_paid(embedded_files, given, loss):
    columns = {"price": 100.0, "coupon_bp": 500.0, **given}
    table = pd.DataFrame(columns, MONTHS[:2]).add_prefix("cdx_hy_")
    own = indices.collect(embedded_files | {"index_returns": table}, 120)
    assert own.cds_parts["cdx_hy"].Defaults.item() == pytest.approx(-loss)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.drop(columns="cdx_hy_coupon_bp"), "needs cdx_hy_coupon_bp"),
        (lambda t: t.drop(columns="cdx_hy_old_price"), "cdx_hy.*old_price.*2004-09"),
        (lambda t: t.assign(cdx_hy_defaulted=0.01, cdx_hy_default_loss=0.02), "exceeds"),
    ],
)
def test_an_incomplete_table_is_refused(embedded_files, index_table, change, message):
    table = change(index_table.filter(like="_hy_"))
    with pytest.raises(InputError, match=message):
        indices.collect(embedded_files | {"index_returns": table}, 120)


def test_an_index_of_treasuries_has_no_estimated_excess_return(embedded_files):
    table = market.treasury_return(embedded_files, 10).to_frame("us_ig_total")
    own = indices.collect(embedded_files | {"index_returns": table}, 120)
    assert own.estimated == ["us_ig_excess"]
    assert own.get("us_ig_excess").abs().max() < 0.002


def test_ice_indices_look_like_barclays_but_are_never_the_papers(ice_files):
    own = indices.collect(ice_files, 120)
    assert own.genuine == set()
    total = own.get("us_ig_total")["1988-08":"2014-12"]
    assert list(statistics.moments(total.to_frame()).iloc[:2, 0]) == pytest.approx(
        [7.39, 5.29], abs=0.2
    )
    assert str(own.get("us_hy_excess").index[0]) == "1994-02"


def test_a_history_too_short_to_hedge_is_refused(embedded_files, index_table):
    files = embedded_files | {"index_returns": index_table.loc["2010":, ["us_ig_total"]]}
    with pytest.raises(InputError, match="us_ig_total has 84 months"):
        indices.collect(files, 120)


def test_a_stand_in_fills_only_the_months_without_an_excess_return(embedded_files, index_table):
    table = index_table[["us_hy_total", "us_treasury_total"]].assign(
        us_hy_excess=index_table.us_hy_excess["2003":]
    )
    own = indices.collect(embedded_files | {"index_returns": table}, 120)
    excess, flags = own.get("us_hy_excess"), own.flags("us_hy_excess")
    assert excess["2002-12"] == (table.us_hy_total - table.us_treasury_total)["2002-12"]
    assert excess["2003-01"] == table.us_hy_excess["2003-01"]
    assert list(flags["2002-12":"2003-01"]) == [False, True]


def test_cdx_high_yield_is_priced_at_30_percent_recovery(embedded_files):
    table = pd.DataFrame({"spread_bp": [500.0, 900.0], "coupon_bp": 500.0}, MONTHS[-2:])
    own = indices.collect(embedded_files | {"index_returns": table.add_prefix("cdx_hy_")}, 120)
    today, rate = date(2014, 12, 31), embedded_files["treasury_curve"].loc["2014-12", 5]
    curve = isda.flat_curve(today, rate)
    price = {
        r: isda.clean_price(today, date(2019, 12, 20), 0.09, 0.05, curve, r) for r in (0.3, 0.4)
    }
    assert abs(price[0.3] - price[0.4]) > 0.004
    assert own.cds_parts["cdx_hy"].Spread.item() == pytest.approx(price[0.3] - 1, abs=1e-4)


@pytest.mark.parametrize(("name", "moves"), [("itraxx_main", True), ("cdx_ig", False)])
def test_european_rates_discount_itraxx_and_not_cdx(embedded_files, name, moves):
    table = pd.DataFrame({"spread_bp": [100.0, 300.0], "coupon_bp": 100.0}, MONTHS[-2:])

    def earned(bill):
        quotes = table.add_prefix(f"{name}_").assign(eu_bill=bill)
        return indices.collect(embedded_files | {"index_returns": quotes}, 120).get(name).item()

    assert (earned(0.005) > earned(0.0)) == moves


def test_the_hedge_of_high_yield_is_far_too_high_with_either_spread(real_files):
    averages = {key: file for key, file in real_files.items() if key not in market.SPLICE_KEYS}
    for files, known in ((real_files, [4.62, 0.52]), (averages, [4.75, 0.54])):
        table = other_markets.stand_in_tests(files, indices.collect(files, 120), 120)["us_hy"]
        assert list(table.loc[indices.HEDGED].iloc[:2]) == pytest.approx(known, abs=0.006)


def test_the_chosen_stand_ins_track_the_excess_indices_best(real_files):
    found = other_markets.stand_in_tests(real_files, indices.collect(real_files, 120), 120)
    for table in found.values():
        assert table["Tracking error (%)"].drop("Its excess index").idxmin() == LESS_INDEX
    high_yield = found["us_hy"]
    assert list(high_yield.loc[LESS_INDEX].iloc[:3]) == pytest.approx([2.07, 0.21, 5.45], abs=0.005)
    assert high_yield["Mean in overlap (%)"]["Its excess index"] == pytest.approx(5.36, abs=0.005)
