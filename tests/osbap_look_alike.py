"""A made-up panel of any size, laid out like Open Source Bond Asset Pricing's monthly file.

It says nothing about real bonds. Spreads revert to a mean by grade, a bond defaults more often the
wider its spread, and it leaves a year before it matures.
"""

import zipfile

import numpy as np
import pandas as pd

MONTHS = pd.date_range("2002-08-31", "2024-12-31", freq="ME")
FOREIGN_SHARE = 0.1


def look_alike(rows, seed=0, unused_columns=0):
    """About `rows` bond-months. The real file has some 130 columns that the book does not read."""
    rng = np.random.default_rng(seed)
    bonds = max(rows // 62, 2)
    first = rng.integers(-40, len(MONTHS) - 2, bonds)
    due = first + rng.integers(30, 150, bonds)
    coupon = rng.integers(16, 72, bonds) / 800
    usual = np.log(0.012) + rng.normal(0, 0.7, bonds)
    country = np.where(rng.random(bonds) < FOREIGN_SHARE, "CAN", "USA")
    cusip = np.array([f"{n // 100:06}A{n % 100:02}" for n in range(bonds)])
    level, market, rate = usual + rng.normal(0, 0.3, bonds), 0.0, 0.04
    alive, pieces = np.ones(bonds, bool), []
    for month, date in enumerate(MONTHS):
        at = np.flatnonzero(alive & (first <= month) & (month < due - 12))
        years, old_rate, old_spread = (due[at] - month) / 12, rate, np.exp(level[at] + market)
        rate, market = 0.98 * rate + 0.0007 + rng.normal(0, 0.002), 0.95 * market
        market += rng.normal(0, 0.08)
        level[at] += 0.04 * (usual[at] - level[at]) + rng.normal(0, 0.1, len(at))
        spread = np.exp(level[at] + market)
        default = rng.random(len(at)) < 2 * old_spread**1.5 / 12
        price = _price(coupon[at], rate + spread, years)
        price = np.where(default, rng.uniform(0.2, 0.6, len(at)), price)
        before = _price(coupon[at], old_rate + old_spread, years + 1 / 12)
        safe = _price(coupon[at], rate, years) + coupon[at] / 12
        piece = {
            "cusip": cusip[at],
            "date": date,
            "country": country[at],
            "ret_vw": (price + ~default * coupon[at] / 12) / before - 1,
            "tret": safe / _price(coupon[at], old_rate, years + 1 / 12) - 1,
            "ret_type": np.where(default, "default_evnt", "standard"),
            "cs": np.where(default, np.nan, spread),
            "ytm": np.where(default, np.nan, rate + spread),
            "md_dur": (price - _price(coupon[at], rate + spread + 1e-4, years)) / price / 1e-4,
            "tmat": years,
            "bbtm": 1 / price,
            "spc_rat": np.where(old_spread < 0.025, 1, 11),
            "permno": 10_000 + at // 8,
        }
        pieces.append(pd.DataFrame(piece))
        alive[at[default]] = False
    frame = pd.concat(pieces).sort_values(["cusip", "date"], ignore_index=True)
    frame["md_dur"] = frame["md_dur"].mask(frame["ret_type"] != "standard")
    signals = rng.random((len(frame), unused_columns), dtype=np.float32)
    return frame.join(pd.DataFrame(signals).add_prefix("signal_"))


def write(folder, rows, seed=0, unused_columns=0, *, zipped=False):
    """Save a look-alike as Parquet under the publisher's name, or inside a zip. Gives the path."""
    path = folder / "main_panel_2025.parquet"
    look_alike(rows, seed, unused_columns).to_parquet(path, index=False)
    if not zipped:
        return path
    packed = folder / "osbap_main_data_2025.zip"
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(path, path.name)
    path.unlink()
    return packed


def _price(coupon, rate, years):
    """The clean price of a bond with half-yearly coupons, as if a coupon had just been paid."""
    discount = (1 + rate / 2) ** (-2 * years)
    return coupon / rate * (1 - discount) + discount
