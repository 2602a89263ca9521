import numpy as np
import pandas as pd
import pytest

from credit_lib import data
from credit_lib.spec import load_paper

EMBEDDED = ["AAA", "BAA", "GS10", "GS5", "french_factors", "treasury_curve"]


@pytest.fixture(scope="session")
def embedded_files():
    return {key: data.embedded(key).frame for key in EMBEDDED}


def _with_folder(folder, files):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CREDIT_BOOK_DATA", str(folder))
        found = {key: data.load(key) for key in load_paper("credit_risk_premium").inputs}
    return files | {key: dataset.frame for key, dataset in found.items() if dataset}


@pytest.fixture(scope="session")
def public_files(public_data, embedded_files):
    return _with_folder(public_data, embedded_files)


@pytest.fixture(scope="session")
def ice_files(own_data, embedded_files):
    return _with_folder(own_data, embedded_files)


@pytest.fixture(scope="session")
def real_files(real_data, embedded_files):
    return _with_folder(real_data, embedded_files)


@pytest.fixture
def index_table():
    """Invented numbers under every name that the chapter uses, CDX as quotes."""
    rng = np.random.default_rng(0)
    months = pd.period_range("1936-01", "2016-12", freq="M", name="month")
    returns = """us_ig_total us_ig_excess us_hy_total us_hy_excess us_treasury_total sp500_total
        eu_ig_excess eu_hy_excess eu_govt_total eurostoxx_total itraxx_main itraxx_crossover"""
    table = pd.DataFrame({n: rng.normal(0.005, 0.02, len(months)) for n in returns.split()}, months)
    wander = pd.Series(np.exp(rng.normal(0, 0.05, len(months))), months)
    recent = wander["2004-03":]
    return table.assign(
        eu_bill=0.001,
        us_ig_duration=6 * wander,
        us_treasury_duration=5.0,
        us_ig_spread=0.01 * wander.sample(frac=1, random_state=0).to_numpy(),
        us_treasury_yield=0.04 * wander,
        cdx_ig_spread_bp=80 * recent,
        cdx_ig_old_spread_bp=75 * recent[recent.index.month.isin([3, 9])],
        cdx_ig_coupon_bp=100.0,
        cdx_hy_price=100 * recent,
        cdx_hy_old_price=101 * recent[recent.index.month.isin([3, 9])],
        cdx_hy_coupon_bp=500.0,
    )
