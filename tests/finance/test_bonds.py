import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.errors import InputError
from credit_lib.finance.bonds import par_bond_return, par_duration


def monthly(*values):
    return pd.Series(values, pd.period_range("2000-01", periods=len(values), freq="M"))


def quantlib_bond(coupon, years):
    issue = ql.Date(15, 1, 2000)
    schedule = ql.MakeSchedule(issue, issue + ql.Period(years, ql.Years), ql.Period("6M"))
    basis = ql.Thirty360(ql.Thirty360.BondBasis)
    return ql.FixedRateBond(0, 1, schedule, [coupon], basis), basis, issue


@given(st.floats(0.001, 0.18), st.floats(0.001, 0.18), st.integers(1, 30))
def test_return_equals_quantlib(before, after, years):
    bond, basis, issue = quantlib_bond(before, years)
    sold = issue + ql.Period("1M")
    price = bond.dirtyPrice(after, basis, ql.Compounded, ql.Semiannual, sold) / 100
    assert par_bond_return(monthly(before, after), years).iloc[1] == pytest.approx(price - 1)


@given(st.floats(0.001, 0.18), st.integers(1, 30))
def test_duration_equals_quantlib(rate, years):
    bond, basis, issue = quantlib_bond(rate, years)
    terms = (rate, basis, ql.Compounded, ql.Semiannual, ql.Duration.Modified, issue)
    expected = ql.BondFunctions.duration(bond, *terms)
    assert par_duration(monthly(rate), years).iloc[0] == pytest.approx(expected)


def test_an_unchanged_yield_earns_a_month_of_interest():
    assert par_bond_return(monthly(0.06, 0.06), 20).iloc[1] == pytest.approx(1.03 ** (1 / 6) - 1)


def test_at_a_zero_yield_duration_is_maturity():
    assert par_duration(monthly(0.0), 7).iloc[0] == 7


def test_no_return_spans_a_missing_month():
    yields = monthly(0.05, 0.06, 0.07, 0.08)
    returns = par_bond_return(yields.drop(yields.index[1]), 10)
    assert list(np.isnan(returns)) == [True, True, False]


def test_percent_is_refused():
    with pytest.raises(InputError, match="decimals.*5.5"):
        par_bond_return(monthly(5.0, 5.5), 10)
