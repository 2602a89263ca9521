import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import make_interp_spline

from credit_lib.errors import InputError
from credit_lib.finance import treasury

MONTH = pd.PeriodIndex(["1994-10"], freq="M")
TODAY = ql.Date(31, 10, 1994)
CLOCK = ql.Thirty360(ql.Thirty360.German)
YEARS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30]
YIELDS = np.array([5.2, 5.7, 6.2, 6.8, 7.1, 7.5, 7.65, 7.8, 8.1, 7.95]) / 100


def curves(yields=YIELDS):
    return treasury.zero_curves(pd.DataFrame([yields], MONTH, YEARS))


def schedule(start, end, frequency):
    rule = (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, True)
    return ql.Schedule(start, end, ql.Period(12 // frequency, ql.Months), ql.NullCalendar(), *rule)


@pytest.fixture(scope="module")
def quantlib_curve():
    """QuantLib's own bootstrap of par bonds, on a spline from another routine."""
    before, ql.Settings.instance().evaluationDate = ql.Settings.instance().evaluationDate, TODAY
    par = make_interp_spline(YEARS, YIELDS, bc_type="natural")
    helpers = [
        ql.FixedRateBondHelper(
            ql.QuoteHandle(ql.SimpleQuote(100)),
            0,
            100,
            schedule(TODAY, ql.Date.endOfMonth(TODAY + ql.Period(6 * n, ql.Months)), 2),
            [float(par(n / 2))],
            CLOCK,
            ql.Unadjusted,
        )
        for n in range(1, 61)
    ]
    curve = ql.PiecewiseLogLinearDiscount(TODAY, helpers, CLOCK)
    curve.enableExtrapolation()
    yield curve
    ql.Settings.instance().evaluationDate = before


def test_discount_factors_equal_quantlibs(quantlib_curve):
    years = [0.1, 0.5, 3.3, 10, 29.9, 45]
    ours = treasury.discount_factors(curves().to_numpy()[0], years)
    assert ours == pytest.approx([quantlib_curve.discount(t) for t in years], abs=1e-9)


@pytest.mark.parametrize("frequency", [1, 2, 4, 12])
@pytest.mark.parametrize(
    "maturity", ["1994-11-01", "1995-04-30", "2001-08-15", "2004-02-29", "2023-12-31", "2093-07-07"]
)
def test_price_accrued_and_duration_equal_quantlibs(quantlib_curve, maturity, frequency):
    dates = schedule(ql.Date(1, 1, 1990), ql.DateParser.parseISO(maturity), frequency)
    bond = ql.FixedRateBond(0, 1.0, dates, [0.085], CLOCK, ql.Unadjusted)
    flows = [(f.amount(), f.date()) for f in bond.cashflows() if f.date() > TODAY]
    values = [amount * quantlib_curve.discount(day) for amount, day in flows]
    times = [CLOCK.yearFraction(TODAY, day) for _, day in flows]
    paid = sum(f.amount() for f in bond.cashflows() if TODAY - 31 < f.date() <= TODAY)

    days = treasury.days_to_maturity(MONTH, pd.DatetimeIndex([maturity]))
    terms = (np.array([0.085]), days, np.array([frequency]))
    match = treasury.matching_treasury(curves(), MONTH, *terms)

    assert match.price == pytest.approx(sum(values), abs=1e-9)
    assert match.duration == pytest.approx(np.average(times, weights=values), abs=1e-7)
    assert treasury.accrued_interest(*terms) == pytest.approx(bond.accruedAmount(TODAY) / 100)
    assert treasury.coupon_paid(*terms) == pytest.approx(paid)


@given(st.floats(-0.005, 0.15), st.floats(-0.01, 0.01), st.sampled_from(YEARS[1:]))
def test_a_bond_at_its_quoted_par_yield_is_worth_par(level, slope, years):
    yields = level + slope * np.tanh(np.array(YEARS) / 3)
    terms = (yields[[YEARS.index(years)]], np.array([int(360 * years)]), np.array([2]))
    assert treasury.matching_treasury(curves(yields), MONTH, *terms).price == pytest.approx(1)


def test_a_missing_long_yield_is_held_flat():
    discount = curves([0.06] * 9 + [np.nan]).to_numpy()[0]
    assert discount == pytest.approx(1.03 ** -np.arange(1, 61))


def test_refuses_percent_and_a_month_with_no_curve():
    with pytest.raises(InputError, match="1994-10 are not a par curve in decimals"):
        curves(100 * YIELDS)
    with pytest.raises(InputError, match="no Treasury curve for months from 1994-11"):
        treasury.matching_treasury(curves(), MONTH + 1, np.ones(1), np.array([9]), np.array([2]))
