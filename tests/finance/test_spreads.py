from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.finance import spreads
from credit_lib.finance.spreads_check import by_quantlib

TIMES = np.linspace(0, 10, 241)
SLOPED = np.exp(-(0.02 + 0.002 * TIMES) * TIMES)


def test_a_bond_with_no_coupon_by_hand():
    value = partial(spreads.curve_price, curve=np.exp(-0.03 * TIMES), coupon=0.0, years=10)
    z = spreads.implied_spread(value, np.exp(-0.5))
    assert (z, spreads.spread_duration(value, z)) == pytest.approx((0.02, np.sinh(0.025) / 0.0025))


@given(st.floats(0, 0.05), st.floats(0, 0.03))
def test_a_call_never_adds_value_and_without_one_the_tree_is_the_curve(spread, volatility):
    plain = spreads.curve_price(spread, SLOPED, 0.05, 10)
    assert spreads.callable_price(spread, SLOPED, 0.05, 10, 10, volatility) == pytest.approx(plain)
    assert spreads.callable_price(spread, SLOPED, 0.05, 10, 3, volatility) <= plain + 1e-12


@pytest.mark.parametrize(("price", "volatility"), [(0.99, 0.008), (0.9, 0.015), (1.05, 0.005)])
def test_against_quantlib(price, volatility):
    terms = {"curve": SLOPED, "coupon": 0.05, "years": 10}
    call = {"first_call": 5, "volatility": volatility}
    theirs = by_quantlib(price, **terms, **call)
    plain = partial(spreads.curve_price, **terms)
    with_call = partial(spreads.callable_price, **terms, **call)
    z, oas = (spreads.implied_spread(value, price) for value in (plain, with_call))
    assert z == pytest.approx(theirs.z_spread, abs=1e-8)
    assert spreads.spread_duration(plain, z) == pytest.approx(theirs.z_duration, abs=1e-5)
    assert oas == pytest.approx(theirs.oas, abs=2e-5)
    assert z - oas > 2e-4, "ignoring the call must not pass"
    assert spreads.spread_duration(with_call, oas) == pytest.approx(theirs.oas_duration, abs=0.1)
