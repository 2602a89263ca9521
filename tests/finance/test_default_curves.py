import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, linalg

from credit_lib.errors import InputError
from credit_lib.finance.cds import payment_times
from credit_lib.finance.default_curves import (
    annualized_probability,
    cumulative_probability,
    interpolated_curve,
    svensson_curve,
)

three_probabilities = st.lists(st.floats(0, 0.99), min_size=3, max_size=3).map(np.array)


def test_annualizing_by_hand():
    assert cumulative_probability(0.1, 2) == pytest.approx(0.19)
    assert annualized_probability(0.19, 2) == pytest.approx(0.1)


@given(three_probabilities)
def test_svensson_hits_its_knots_and_survival_never_rises(observed):
    curve = svensson_curve(observed, 10)
    assert curve[[3, 19, 39]] == pytest.approx(np.maximum.accumulate(observed), abs=1e-10)
    assert (np.diff(curve, prepend=0) >= 0).all()


@given(three_probabilities)
def test_a_shorter_curve_is_the_start_of_a_longer_one(observed):
    for years in (1, 5):
        start = svensson_curve(observed, 10)[: 4 * years]
        assert svensson_curve(observed, years) == pytest.approx(start, abs=1e-12)


def test_flat_inputs_give_a_flat_curve():
    curve = svensson_curve(cumulative_probability(0.02, [1, 5, 10]), 10)
    assert annualized_probability(curve, payment_times(10)) == pytest.approx(0.02)


def test_svensson_is_the_smoothest_forward_hazard_through_the_knots():
    def forward(u):
        return np.array([1, np.exp(-u / 2), u / 2 * np.exp(-u / 2), u / 5 * np.exp(-u / 5)])

    basis = np.array([integrate.quad_vec(forward, 0, t)[0] for t in np.arange(41) / 4])
    observed = np.array([0.002, 0.02, 0.05])
    knots, bends = basis[[4, 20, 40]], np.diff(basis, 2, axis=0)
    one_fit, free = np.linalg.lstsq(knots, -np.log(1 - observed))[0], linalg.null_space(knots)
    betas = one_fit - free @ np.linalg.lstsq(bends @ free, bends @ one_fit)[0]
    assert svensson_curve(observed, 10) == pytest.approx(1 - np.exp(-basis[1:] @ betas), rel=1e-8)


def test_a_missing_input_spoils_only_its_own_row():
    observed = np.array([[0.01, np.nan, 0.2], [0.01, 0.05, 0.2]])
    for curves in (svensson_curve(observed, 5), interpolated_curve(observed, [1, 5, 10], 5)):
        assert np.isnan(curves[0]).all() and np.isfinite(curves[1]).all()


def test_spot_hazard_is_flat_then_linear_then_flat():
    curve = interpolated_curve(1 - np.exp(-np.array([0.01, 5 * 0.03])), [1, 5], 10)
    spot = -np.log(1 - curve) / payment_times(10)
    assert spot[[1, 3, 11, 19, 39]] == pytest.approx([0.01, 0.01, 0.02, 0.03, 0.03])


@given(three_probabilities)
def test_an_interpolated_curve_hits_its_knots_and_never_falls(observed):
    curve = interpolated_curve(observed, [0.5, 2, 5], 10)
    assert curve[[1, 7, 19]] == pytest.approx(np.maximum.accumulate(observed), abs=1e-10)
    assert (np.diff(curve) >= -1e-14).all()


def test_percentages_and_odd_maturities_are_refused():
    with pytest.raises(InputError, match=r"\[0, 1\); got 1.5"):
        svensson_curve(np.array([0.3, 1.5, 4.0]), 5)
    with pytest.raises(InputError, match="1, 5 or 10"):
        svensson_curve(np.array([0.01, 0.05, 0.1]), 3)
