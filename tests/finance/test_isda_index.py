from datetime import date

import numpy as np
import pandas as pd
import pytest

from credit_lib.errors import InputError
from credit_lib.finance.isda_index import index_prices, index_returns, series_maturity

MONTHS = pd.period_range("2010-01", "2010-05", freq="M")
RATE = pd.Series(0.0, MONTHS)


def returns_from(**columns):
    quotes = pd.DataFrame({"coupon": 0.01, "defaulted": 0.0, "recovery": 0.4, **columns}, MONTHS)
    return index_returns(index_prices(quotes, RATE))


@pytest.mark.parametrize(
    ("month", "maturity"),
    [
        ("2010-02", (2014, 12)),
        ("2010-03", (2015, 6)),
        ("2010-08", (2015, 6)),
        ("2010-09", (2015, 12)),
    ],
)
def test_a_new_series_starts_in_march_and_september(month, maturity):
    assert series_maturity(pd.Period(month, "M")) == date(*maturity, 20)


def test_an_index_at_par_earns_its_coupon():
    total = returns_from(spread=0.01, old_spread=0.01).sum(axis=1)
    assert list(total) == pytest.approx([0.01 * days / 360 for days in (28, 31, 30, 31)], abs=1e-9)


def test_a_default_costs_the_name_its_price_less_recovery():
    parts = returns_from(price=0.95, old_price=0.95, defaulted=[0, 0.01, 0, 0, 0])
    assert list(parts.Defaults) == pytest.approx([-0.0055, 0, 0, 0])
    assert parts.Carry.iloc[0] == pytest.approx(0.99 * 0.01 * 28 / 360)


def test_the_jump_to_a_new_series_is_not_a_loss():
    parts = returns_from(
        price=[1, 1, 0.97, 0.97, 0.98], old_price=[np.nan, np.nan, 1, np.nan, np.nan]
    )
    assert list(parts.Spread + parts.Roll) == pytest.approx([0, 0, 0, 0.01])


def test_the_roll_earns_the_gap_between_the_quotes_times_the_annuity():
    parts = returns_from(spread=0.01, old_spread=0.009)
    hazard, years = 0.009 / 0.6, (date(2014, 12, 20) - date(2010, 3, 31)).days / 360
    assert parts.Roll["2010-03"] == pytest.approx(-0.001 * np.expm1(-hazard * years) / hazard, 1e-3)
    assert parts.Spread.abs().max() < 1e-9


def test_no_return_spans_a_missing_quote():
    parts = returns_from(spread=[0.01, np.nan, 0.01, 0.01, 0.01], old_spread=0.01)
    assert list(parts.index.month) == [4, 5]


def test_a_roll_needs_the_old_series():
    with pytest.raises(InputError, match="old_spread.*2010-03"):
        returns_from(spread=0.01)
