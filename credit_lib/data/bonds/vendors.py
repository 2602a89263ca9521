"""WRDS Bond Returns and the Open Source Bond Asset Pricing panel, mapped onto the book's layout.

Both readers follow public descriptions of the layouts, and are tested on look-alike files only.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from credit_lib.data.bonds import layout as bond_layout
from credit_lib.data.bonds.layout import ISSUER, BondFile
from credit_lib.data.formats import tables

WRDS = ("cusip", "date", "price_l5m", "coupon", "maturity")
OSBAP = ("cusip", "date", "ret_vw", "cs", "ytm", "tmat", "bbtm")

_WRDS_RATINGS = ("r_sp", "r_mr", "rating_num")  # S&P's first, as in the paper
_WRDS_OPTIONAL = ("ncoups", "price_eom", "default_date", "conv", "security_level", "duration")
_OSBAP_OPTIONAL = ("ret_type", "tret_cls", "tret", "md_dur", "spc_rat")


def read_wrds(path: Path) -> BondFile:
    """Senior, non-convertible bonds at their last-five-days price.

    A default month without one takes the month's last price. `defaulted` is not read, because it
    may describe a bond's eventual fate rather than its state in that month.
    """
    table = tables.read_table(path, WRDS, (*_WRDS_RATINGS, *_WRDS_OPTIONAL, *ISSUER))
    frame = bond_layout.parsed(table, ("date", "maturity", "default_date", "duration", *ISSUER))
    frame["bond"] = table.text("cusip")
    frame["coupon"] = table.numbers("coupon", 0, 50, unit="percent")
    table.refuse(
        (frame["coupon"] > 0) & (frame["coupon"].max() < 0.002), "coupon", "should be in percent"
    )
    frame["price"] = table.numbers("price_l5m")
    if "default_date" in table and "price_eom" in table:
        last = table.numbers("price_eom").where(frame["default_date"] == frame["date"])
        frame["price"] = frame["price"].fillna(last)
    for name in (name for name in _WRDS_RATINGS if name in table):
        grades = bond_layout.grades(path.name, table.text(name))
        frame["rating"] = frame.get("rating", grades).fillna(grades)
    unwanted = {}
    if "conv" in table:
        unwanted["Convertible"] = bond_layout.flags(table, "conv")
    if "security_level" in table:
        unwanted["Not senior unsecured"] = (
            table.text("security_level").fillna("SEN").str.upper() != "SEN"
        )
    if "ncoups" in table:
        frame["frequency"] = per_year = table.numbers("ncoups").fillna(2)
        regular = per_year.isin(bond_layout.FREQUENCIES) & ~(
            (per_year == 0) & (frame["coupon"] > 0)
        )
        unwanted["Irregular coupons"] = ~regular
    return _without(path.name, frame, unwanted)


def read_osbap(path: Path) -> BondFile:
    """The panel has no coupons, so each is implied from a row's price, yield and maturity.

    The matching Treasury is those cash flows at the yield less the credit spread. The excess
    return is the publisher's, over the cash-flow-matched Treasury where the vintage has it.
    """
    table = tables.read_table(path, OSBAP, (*_OSBAP_OPTIONAL, *ISSUER))
    frame = bond_layout.parsed(table, ("date", *ISSUER)).assign(bond=table.text("cusip"))
    kind = table.text("ret_type").str.lower() if "ret_type" in table else frame["bond"].str[:0]
    frame["default"] = kind == "default_evnt"
    years, total = table.numbers("tmat", 0), table.numbers("ret_vw", -1, unit="decimal")
    month_end = frame["date"] + pd.offsets.MonthEnd(0)
    frame["maturity"] = month_end + pd.to_timedelta(
        (365.25 * years.clip(upper=150)).round(), unit="D"
    )
    frame = frame.join(_implied_prices(table, frame, years, total))
    for name in (name for name in ("tret_cls", "tret") if name in table):
        excess = np.log(
            (1 + total).clip(lower=0.01) / (1 + table.numbers(name, -0.9, 9, unit="decimal"))
        )
        frame["excess_return"] = frame.get("excess_return", excess).fillna(excess)
    if "md_dur" in table:
        frame["duration"] = table.numbers("md_dur").clip(0, 100)
    if "spc_rat" in table:
        rating = table.numbers("spc_rat")
        coarse = rating.dropna().isin((1, 11)).all()  # the public file tells only these apart
        frame["rating"] = rating.map({1: "IG", 11: "HY"}) if coarse else rating
    unwanted = {
        "After the month of default": kind == "trad_in_def",
        "No yield or credit spread": frame["treasury_price"].isna() & ~frame["default"],
    }
    return _without(path.name, frame, unwanted)


def _implied_prices(
    table: tables.Table, frame: pd.DataFrame, years: pd.Series, total: pd.Series
) -> pd.DataFrame:
    """A default month keeps last month's coupon, and its return gives a price that is missing."""
    default = frame["default"]

    def last_known(values: pd.Series) -> pd.Series:
        return (
            values.loc[frame["date"].sort_values().index]
            .groupby(frame["bond"])
            .ffill()
            .reindex(values.index)
        )

    rate, ratio = _decimals(table, "ytm"), table.numbers("bbtm")
    riskless = rate - _decimals(table, "cs")
    price = 1 / ratio.where(ratio > 0)
    annuity, principal = _clean_values(rate, years)
    coupon = last_known(((price - principal) / annuity).clip(0, 0.5).mask(default))
    safe_annuity, safe_principal = _clean_values(
        riskless.fillna(last_known(riskless).where(default)), years
    )
    risky = (coupon * annuity + principal).where(~default, price)
    safe = coupon * safe_annuity + safe_principal
    return pd.DataFrame(
        {
            "coupon": coupon,
            "price": price.fillna((last_known(price) * (1 + total)).where(default)),
            "treasury_price": safe.where(default, price * safe / risky).where(safe > 0),
        }
    )


def _decimals(table: tables.Table, name: str) -> pd.Series:
    """A yield or spread. One bond's can be huge, so it is the median that betrays percent."""
    values = table.numbers(name, unit="decimal")
    percent = (values > 0.3) & (values.median() > 0.3)
    table.refuse(percent, name, "should be a decimal: write 5% as 0.05")
    return values


def _clean_values(rate: pd.Series, years: pd.Series) -> tuple[pd.Series, pd.Series]:
    """A unit annual coupon net of accrued interest, and the principal, at a half-yearly yield."""
    v = 1 / (1 + rate.where(rate > -1).replace(0, 1e-9) / 2)
    payments = np.ceil(2 * years)
    wait = 2 * years - payments + 1  # half-years to the next coupon
    return (v**wait * (1 - v**payments) / (1 - v) - (1 - wait)) / 2, v ** (2 * years)


def _without(name: str, frame: pd.DataFrame, unwanted: dict[str, pd.Series]) -> BondFile:
    kept, removed = pd.Series(True, index=frame.index), {}
    for reason, rows in unwanted.items():
        removed[reason] = int(frame["price"][kept & rows].count())
        kept &= ~rows
    return bond_layout.checked(name, frame[kept], removed)
