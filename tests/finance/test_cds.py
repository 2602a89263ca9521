import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.errors import InputError
from credit_lib.finance.cds import discount_factors, expected_loss_rate, payment_times


def test_two_quarters_by_hand():
    protection = 0.5 * (0.99 * 0.10 + 0.98 * 0.20)
    annuity = 0.25 * (0.99 * 1.0 + 0.98 * 0.9)
    rate = expected_loss_rate(np.array([0.1, 0.3]), 0.5, np.array([0.99, 0.98]))
    assert rate == pytest.approx(protection / annuity)


@given(st.floats(0, 0.5), st.floats(0, 1), st.floats(-0.01, 0.15), st.sampled_from([1, 5, 10]))
def test_a_constant_hazard_costs_the_same_at_any_interest_rate(quarterly, lgd, rate, years):
    times = payment_times(years)
    cumulative = 1 - (1 - quarterly) ** (4 * times)
    loss = expected_loss_rate(cumulative, lgd, np.exp(-rate * times))
    assert loss == pytest.approx(4 * quarterly * lgd, abs=1e-12)


def test_close_to_quantlibs_fair_spread_on_a_rising_hazard():
    today, days = ql.Date(15, 1, 2010), ql.Thirty360(ql.Thirty360.BondBasis)
    dates = [today + ql.Period(3 * k, ql.Months) for k in range(21)]
    survival = np.exp(-np.cumsum(np.append(0, np.linspace(0.001, 0.01, 20))))
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        curve = ql.SurvivalProbabilityCurve(dates, list(survival), days)
        swap = ql.CreditDefaultSwap(
            ql.Protection.Buyer, 1, 0.01, ql.Schedule(dates), ql.Unadjusted, days, True, False
        )
        engine = ql.MidPointCdsEngine(
            ql.DefaultProbabilityTermStructureHandle(curve),
            0.4,
            ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, days)),
        )
        swap.setPricingEngine(engine)
        fair = swap.fairSpread()
    ours = expected_loss_rate(1 - survival[1:], 0.6, np.exp(-0.04 * payment_times(5)))
    assert ours == pytest.approx(fair, rel=1e-6)


def test_discount_factors_hit_both_zero_rates():
    prices = discount_factors([0.01, 0.05], [0.03, 0.04], np.array([1.0, 5.0]))
    assert prices == pytest.approx(np.exp(-np.array([[0.01, 0.15], [0.05, 0.20]])))


@pytest.mark.parametrize("years", [0, -1, 0.3, float("nan")])
def test_a_maturity_off_the_quarterly_grid_is_refused(years):
    with pytest.raises(InputError, match="maturity_years"):
        payment_times(years)
