"""The paper's check of empirical durations, on bonds whose analytic durations are known.

The frame checked is a frame of bonds with three more columns: `reported`, an excess return
computed from cash flows, and the opening durations `corp_duration` and `govt_duration`.
"""

import pandas as pd

from credit_lib.finance.bonds import par_bond_return, par_duration, price_after_a_month
from credit_lib.papers.credit_risk_premium.evidence.samples.indices import Indices
from credit_lib.papers.credit_risk_premium.evidence.samples.market import (
    TREASURY_YEARS,
    Files,
    bond_frame,
)
from credit_lib.papers.credit_risk_premium.evidence.samples.periods import LEAST_MONTHS
from credit_lib.papers.credit_risk_premium.theory import hedge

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


def best_at_hand(files: Files, own: Indices, window: int) -> tuple[pd.DataFrame, bool]:
    """`three_ways` in the paper's months, and whether the user's indices were enough for it."""
    if set(COLUMNS) <= set(own.series):
        three = three_ways(from_indices(files, own), window)[FIRST:"2014-12"]
        if len(three) >= LEAST_MONTHS:
            return three, True
    return three_ways(from_yields(files), window)[FIRST:"2014-12"], False


def agreement(three: pd.DataFrame) -> dict[str, float]:
    """How far the durations and the three returns of `three_ways` agree."""
    returns = three[["reported", "analytic", "empirical"]]
    means = returns.mean()
    return {
        "Correlation of the two durations": three.estimate.corr(three.corp_duration),
        "Lowest correlation among the three returns": returns.corr().min(axis=None),
        "Widest gap between their means (bp a month)": 10_000 * (means.max() - means.min()),
        "Bill term (bp a month)": 10_000 * ((1 - three.h) * three.bill).mean(),
    }
