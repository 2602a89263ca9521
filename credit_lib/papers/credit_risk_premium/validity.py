"""The paper's check of empirical durations, on bonds whose analytic durations are known.

The frame checked is a frame of bonds with three more columns: `reported`, an excess return
computed from cash flows, and the opening durations `corp_duration` and `govt_duration`.
"""

import pandas as pd

from credit_lib.finance.bonds import par_bond_return, par_duration, price_after_a_month
from credit_lib.papers.credit_risk_premium import hedge
from credit_lib.papers.credit_risk_premium.indices import Indices
from credit_lib.papers.credit_risk_premium.market import TREASURY_YEARS, Files, bond_frame

COLUMNS = (
    "us_ig_total",
    "us_treasury_total",
    "us_treasury_yield",
    "us_ig_spread",
    "us_ig_excess",
    "us_ig_duration",
    "us_treasury_duration",
)
FIRST = "1999-07"


def from_indices(files: Files, own: Indices) -> pd.DataFrame:
    """The user's investment-grade and Treasury indices."""
    corp, govt, yields, spread, excess, corp_duration, govt_duration = map(own.get, COLUMNS)
    return bond_frame(files, corp, govt, yields, spread).assign(
        reported=excess,
        corp_duration=corp_duration.shift(freq="M"),
        govt_duration=govt_duration.shift(freq="M"),
    )


def from_yields(files: Files) -> pd.DataFrame:
    """Ten-year par bonds at the Baa and Treasury yields, both monthly averages.

    `reported` is the Baa bond's return less that of its own cash flows priced at Treasury yields.
    """
    baa, treasury = files["BAA"].BAA.align(files["GS10"].GS10, join="inner")
    years, coupon = TREASURY_YEARS, baa.shift()
    corp, govt = par_bond_return(baa, years), par_bond_return(treasury, years)
    opening = 1 + (coupon - treasury.shift()) * par_duration(treasury.shift(), years)
    matched = price_after_a_month(coupon, treasury, years) / opening - 1
    return bond_frame(files, corp, govt, treasury, baa - treasury).assign(
        reported=corp - matched,
        corp_duration=par_duration(baa, years).shift(),
        govt_duration=par_duration(treasury, years).shift(),
    )


def three_ways(bonds: pd.DataFrame, window: int) -> pd.DataFrame:
    """Three excess returns, and two durations."""
    beta = hedge.rate_betas(bonds, window)
    h = bonds.corp_duration / bonds.govt_duration
    return bonds.assign(
        analytic=hedge.hedged(bonds, h),
        empirical=hedge.hedged(bonds, beta.corp / beta.govt),
        estimate=-beta.corp,
        h=h,
    ).dropna()
