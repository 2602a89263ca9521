import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.errors import InputError
from credit_lib.finance import merton


def test_recovers_the_assets_behind_a_quantlib_call():
    rng = np.random.default_rng(0)
    value, sigma = rng.uniform(70, 900, 300), rng.uniform(0.08, 0.9, 300)
    rate, years, debt = 0.04, 2.0, 100.0
    payoff, discount = ql.PlainVanillaPayoff(ql.Option.Call, debt), np.exp(-rate * years)
    calls = [
        ql.BlackCalculator(payoff, a / discount, s * np.sqrt(years), discount)
        for a, s in zip(value, sigma, strict=True)
    ]
    equity = np.array([call.value() for call in calls])
    delta = np.array([call.delta(a) for call, a in zip(calls, value, strict=True)])

    assets = merton.implied_assets(equity, debt, delta * sigma * value / equity, rate, years)

    assert assets.value == pytest.approx(value, rel=1e-7)
    assert assets.volatility == pytest.approx(sigma, rel=1e-7)
    assert merton.default_probability(assets, debt, rate, years) == pytest.approx(
        [1 - call.itmCashProbability() for call in calls], abs=1e-8
    )


@given(st.floats(-4, 4), st.floats(0.02, 4), st.floats(0.1, 10))
def test_solution_reprices_equity_from_distress_to_no_leverage(log_cushion, volatility, years):
    equity = 10.0**log_cushion
    assets = merton.implied_assets(equity, 1.0, volatility, 0.0, years)
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, 1.0)
    call = ql.BlackCalculator(payoff, float(assets.value), float(assets.volatility) * years**0.5)
    assert call.value() == pytest.approx(equity, rel=1e-6)
    exposure = call.delta(float(assets.value)) * assets.value * assets.volatility
    assert exposure == pytest.approx(volatility * equity, rel=1e-6)


def test_distance_to_default_by_hand():
    assets = merton.Assets(np.array(np.e**0.4), np.array(0.2))
    assert merton.distance_to_default(assets, 1.0, 0.02) == pytest.approx(2.0)


def test_missing_inputs_stay_missing():
    assets = merton.implied_assets([[3.0, np.nan], [3.0, 3.0]], 10, 0.8, [[0.05], [np.nan]])
    assert np.isnan(assets.value).tolist() == [[False, True], [True, True]]


def test_refuses_a_firm_without_equity():
    with pytest.raises(InputError, match="equity must be positive.*got 0"):
        merton.implied_assets([1.0, 0.0], 1.0, 0.3, 0.0)
