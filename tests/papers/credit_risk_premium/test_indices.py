import pandas as pd
import pytest

from credit_lib.errors import InputError
from credit_lib.papers.credit_risk_premium import assets, indices, market, tables
from credit_lib.papers.credit_risk_premium.samples import evidence

MONTHS = pd.period_range("1936-01", "2014-12", freq="M")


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
        ({"defaulted": 0.01}, 0.006),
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
        (lambda t: t["2010":].drop(columns="us_hy_excess"), "us_hy_total has 84 months"),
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
    assert list(tables.moments(total.to_frame()).iloc[:2, 0]) == pytest.approx(
        [7.39, 5.29], abs=0.2
    )
    assert str(own.get("us_hy_excess").index[0]) == "1994-02"
