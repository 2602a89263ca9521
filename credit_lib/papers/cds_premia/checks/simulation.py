"""A seeded economy of the paper's size in which specification IX is true by construction.

It prices its CDS with its own default curves, its own record of rating news and its own copy of
equation 6, then spoils some rows, so that the filters, the curve fit and the regressions each have
something to recover that they did not help to make.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import exprel

from credit_lib.finance.cds import PERIOD_YEARS, Array
from credit_lib.papers.cds_premia.checks import economy
from credit_lib.papers.cds_premia.checks.economy import Noise
from credit_lib.papers.cds_premia.evidence.samples.macro import daily_macro
from credit_lib.papers.cds_premia.theory import ratings
from credit_lib.papers.cds_premia.theory.losses import BP, RMI_YEARS

NOISE = Noise()
MATURITY_SHIFT = {1: -0.7, 5: 0.0, 10: 0.15}
RATING_EFFECTS = pd.Series(
    np.interp(range(1, 22), [1, 6, 9, 10, 11, 15, 21], [-0.9, -0.5, 0, 0.34, 0.63, 1.1, 1.5]),
    index=ratings.NOTCHES,
)
SECTOR_EFFECTS = {"Consumer goods": 0.0, "Financials": 0.14, "Telecoms": 0.12, "Healthcare": -0.15}
_FAULT_RATES = {
    "CDS matched with EDFs": 0.01,
    "Quote of good quality": 0.02,
    "Recovery estimate": 0.003,
}
_NEEDLE_EVERY, _NEEDLE_SIZE = 997, 12.0


@dataclass(frozen=True)
class Calibration:
    """What the economy takes from the paper, as printed, and from real data."""

    firm_counts: pd.DataFrame
    edf_by_rating_bp: pd.Series
    edf_by_sector_bp: pd.Series
    beta: Mapping[str, float]
    notional: Mapping[str, float]
    credit_spread: pd.Series
    default_rates: pd.DataFrame


@dataclass(frozen=True)
class Economy:
    """The files that a researcher would hold, and the truth behind each row of the panel.

    `truth` has `loss_bp`, `cds_bp` (the unspoilt quote), `log_cds` (in bp, before noise) and
    `fault`, the filter that should drop the row. `firm_counts` has the NR and All columns of
    Table I; ratings drift, so its other columns are not set in advance.
    """

    panel: pd.DataFrame
    market: pd.DataFrame
    recoveries: pd.DataFrame
    series: dict[str, pd.Series]
    truth: pd.DataFrame
    firm_counts: pd.DataFrame


def simulate(
    given: Calibration,
    series: Mapping[str, pd.Series],
    *,
    firms: int,
    maturity_years: int,
    seed: int,
) -> Economy:
    """Simulate 2002-15 around the real macro `series`, which must hold both Treasury rates."""
    rng = np.random.default_rng(seed)
    stress = economy.stress_index(given.credit_spread)
    series = {**economy.stand_in_series(stress, rng), **series}
    market = economy.market_file(stress, given.notional, rng)
    macro = daily_macro(series, market, economy.DAYS, needed=[*_PRICED, "vix"])
    roster = economy.draw_firms(given.firm_counts, firms, rng)
    rows = economy.firm_days(roster, stress, rng)
    rows = rows.assign(
        **economy.default_risk(rows, given.edf_by_rating_bp, given.edf_by_sector_bp, rng),
        **economy.option_prices(rows, macro["vix"].to_numpy(), rng),
        **{k: v.to_numpy()[rows["day"]] for k, v in macro[_PRICED].items()},
        **{k: v.to_numpy()[rows["firm"]] for k, v in roster[_TRAITS].items()},
    )
    loss = _true_losses(rows, given.default_rates[10])
    log_cds = {years: _log_cds(rows, loss[years], given.beta, years) for years in loss}
    noise = NOISE.draw(rows["day"].to_numpy(), rng)
    fault = _faults(rows, rng)
    quotes = {years: np.exp(v + noise) / BP for years, v in log_cds.items()}
    truth = {
        "loss_bp": loss[maturity_years],
        "cds_bp": BP * quotes[maturity_years],
        "log_cds": log_cds[maturity_years],
        "fault": fault,
    }
    return Economy(
        _observed(rows, quotes, fault),
        market,
        economy.recovery_file(),
        series,
        pd.DataFrame(truth, copy=False),
        _lasting_firms(roster),
    )


def _lasting_firms(roster: pd.DataFrame) -> pd.DataFrame:
    lasting = roster[roster["lasting"]]
    counts = pd.DataFrame({"NR": ~lasting["rated"], "All": 1})
    table = counts.groupby(lasting["sector"].astype("str")).sum()
    table.loc["All"] = table.sum()
    return table


def _true_losses(rows: pd.DataFrame, ten_year_rates: pd.Series) -> dict[int, pd.Series]:
    """Expected loss in bp at each maturity, when the hazard is constant between the three knots.

    Within a segment both legs are geometric series, so no quarterly curve is needed.
    """
    one, five = -np.log1p(-rows["edf_1y"]), -5 * np.log1p(-rows["edf_5y"])
    rated = -np.log1p(-ratings.look_up(ten_year_rates, rows["refined"]))
    ten = np.where(rows["rated"], np.maximum(five, rated), 2 * five)
    forward = (5 * rows["rate_5y"] - rows["rate_1y"]) / 4
    segments = {1: (1, one, rows["rate_1y"]), 5: (4, five - one, forward)}
    segments[10] = (5, ten - five, forward)
    losses, protection, annuity, weight = {}, 0.0, 0.0, 1.0
    for maturity, (years, hazard, rate) in segments.items():
        quarters, decay = years / PERIOD_YEARS, hazard + years * rate
        total = quarters * exprel(-decay) / exprel(-decay / quarters)
        total *= weight * np.exp(-PERIOD_YEARS * rate)
        protection += total * -np.expm1(-hazard / quarters)
        annuity += total * PERIOD_YEARS
        weight *= np.exp(-decay)
        losses[maturity] = BP * (1 - rows["recovery"]) * protection / annuity
    return losses


def _log_cds(
    rows: pd.DataFrame, loss_bp: pd.Series, beta: Mapping[str, float], maturity_years: int
) -> pd.Series:
    """Specification IX, written out apart from the regressors that estimate it."""
    junk, loss = rows["refined"] >= economy.BA1, np.log(loss_bp)
    level = np.log(rows["iv_atm"])
    by_grade = {
        "log(IV)": level,
        "log(smirk)": np.log(rows["iv_otm"]) - level,
        "Trsy rate": rows["rate_5y"] / 0.01,
        "1/notional": rows["cds_notional"] ** -1.0,
    }
    sectors = np.array([SECTOR_EFFECTS.get(k, 0.0) for k in rows["sector"].cat.categories])
    return (
        beta["Constant"]
        + (1 + beta["log(ExpL)"] + beta["log(ExpL)²"] * loss) * loss
        + sum((beta[k] + beta[f"{k} × HY"] * junk) * x for k, x in by_grade.items())
        + beta["log(CSENT)"] * np.log(rows["sentiment"])
        + beta["Recent upgrade"] * rows["upgrade"]
        + beta["Recent downgrade"] * rows["downgrade"]
        + beta["Upgrade to IG"] * rows["upgrade_to_ig"]
        + beta["Downgrade to HY"] * rows["downgrade_to_hy"]
        + RATING_EFFECTS.to_numpy()[rows["refined"].to_numpy(dtype=int) - 1]
        + sectors[rows["sector"].cat.codes]
        + MATURITY_SHIFT[maturity_years]
    )


def _faults(rows: pd.DataFrame, rng: np.random.Generator) -> pd.Categorical:
    """For each row, the first filter that it should fail, if any."""
    code = np.digitize(rng.random(len(rows)), np.cumsum(list(_FAULT_RATES.values())))
    inside = (rows["age"] >= 10) & (rows["age"] < rows["days"] - 10)
    needle = inside & (rows.index % _NEEDLE_EVERY == 0)
    codes = np.select([code < 3, needle, ~rows["lasting"]], [code, 3, 4], -1)
    return pd.Categorical.from_codes(codes, [*_FAULT_RATES, "No needle", "A year of data"])


def _observed(rows: pd.DataFrame, cds: Mapping[int, Array], fault: pd.Categorical) -> pd.DataFrame:
    """The panel in the documented layout, with the faults and without the latent columns."""
    unmatched, poor, no_recovery, needle = (fault.codes == code for code in range(4))
    unrated_quote = rows["day"] % 20 == 0
    quality = np.where(unrated_quote, -1, poor)
    return rows[["firm", "date", "sector", "edf_1y", *RMI_YEARS]].assign(
        **{
            f"cds_{years}y": rate / np.where(needle, _NEEDLE_SIZE, 1) for years, rate in cds.items()
        },
        **{name: rows[name].where(rows["has_options"]) for name in ("iv_atm", "iv_otm")},
        **{name: rows[name].where(rows["rated"]) for name in ("rating", "outlook")},
        edf_5y=rows["edf_5y"].mask(unmatched),
        recovery=rows["recovery"].mask(no_recovery),
        quote_quality=pd.Categorical.from_codes(quality, ["A", "CCC"]),
        composite_level=pd.Categorical.from_codes(poor.astype(int), ["CCYGRP", "THIN"]),
    )


_PRICED = ["rate_1y", "rate_5y", "sentiment", "cds_notional"]
_TRAITS = ["rated", "has_options", "lasting", "days"]
