import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.econometrics.rolling import past_slopes
from credit_lib.errors import InputError

MONTHS = pd.period_range("2000-01", periods=80, freq="M")


def draw(seed):
    rng = np.random.default_rng(seed)
    x = pd.DataFrame(rng.normal(size=(80, 2)), MONTHS, ["a", "b"])
    return 1 + 2 * x.a - x.b + rng.normal(size=80), x


def separate_fit(y, x, month, window):
    rows = x.assign(one=1.0, y=y).loc[month - window : month - 1].dropna()
    return np.linalg.lstsq(rows[["a", "b", "one"]], rows.y)[0][:2]


@pytest.mark.parametrize("fault", ["none", "empty y", "empty x", "absent row"])
def test_equal_to_separate_fits_with_one_month_missing(fault):
    y, x = draw(0)
    if fault == "empty y":
        y.iloc[30] = np.nan
    elif fault == "empty x":
        x.iloc[30, 1] = np.nan
    elif fault == "absent row":
        y, x = y.drop(MONTHS[30]), x.drop(MONTHS[30])
    slopes = past_slopes(y, x, 24)
    assert slopes.iloc[:24].isna().all(axis=None)
    expected = [separate_fit(y, x, month, 24) for month in y.index[24:]]
    np.testing.assert_allclose(slopes.iloc[24:], expected, rtol=1e-9)


def test_no_estimate_when_over_a_tenth_of_the_window_is_missing():
    y, x = draw(0)
    y.iloc[30:33] = np.nan
    absent = past_slopes(y, x, 24).a.iloc[24:].isna()
    assert list(absent[absent].index) == list(MONTHS[33:55])


@given(st.integers(0, 1000), st.integers(24, 78))
def test_later_data_moves_no_slope(seed, t):
    (y, x), (other_y, other_x) = draw(seed), draw(seed + 1)
    other_y.iloc[:t], other_x.iloc[:t] = y.iloc[:t], x.iloc[:t]
    before, after = past_slopes(y, x, 24), past_slopes(other_y, other_x, 24)
    pd.testing.assert_frame_equal(before.iloc[: t + 1], after.iloc[: t + 1], check_exact=True)
    assert before.a.iloc[t + 1] != after.a.iloc[t + 1]


def test_a_history_shorter_than_the_window_gives_no_estimate():
    y, x = draw(0)
    assert past_slopes(y, x, 80).isna().all(axis=None)
    assert past_slopes(y * np.nan, x, 24).isna().all(axis=None)


def test_a_window_too_short_to_fit_is_refused():
    with pytest.raises(InputError, match="at least 4 months; got 3"):
        past_slopes(*draw(0), 3)


def test_no_estimate_while_a_regressor_stands_still():
    y, x = draw(0)
    x.iloc[:40, 1] = 0.0
    slopes = past_slopes(y, x, 24)
    assert slopes.iloc[:41].isna().all(axis=None)
    np.testing.assert_allclose(slopes.iloc[41], separate_fit(y, x, MONTHS[41], 24))
