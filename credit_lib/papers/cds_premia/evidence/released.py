"""The earlier tests, which the record `quotes` holds and released notebooks judge.

Their placebos are real firm-months, each time changed so that one claim is false by construction.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial

import numpy as np
import pandas as pd

from credit_lib.econometrics.variants import placebo_table
from credit_lib.errors import InputError
from credit_lib.papers.cds_premia.evidence import claims
from credit_lib.papers.cds_premia.evidence.estimates.method import Settings, Tables
from credit_lib.papers.cds_premia.evidence.samples import firm_days

_NEAREST_MONTHS = 24
DRAWS = 100
_ESTIMATES = (
    "facts",
    "filters",
    "Table III, By year",
    "Table III, By rating",
    "Table IV",
    "Table V",
    "Table IX",
    "Figure 7",
    "Figure 7, medians",
    "Figure 8",
    "Figure 8, firms",
)
_WITH_FIRMS = (*_ESTIMATES, *(f"{name} firms" for name in _ESTIMATES))


def no_premium(rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Rates equal to a true loss, which scatters around the measured one as real ratios do."""
    scatter = (rows["log_cds"] - rows["log_loss"]).std()
    error = (_by_group(rows["firm"], rng) + _by_group(rows["year"], rng)) * scatter / np.sqrt(2)
    return rows.assign(log_cds=rows["log_loss"] + error - scatter**2 / 2)


def shuffled_losses(rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each firm gets another firm's average loss."""
    typical = rows.groupby("firm")["log_loss"].mean()
    swapped = typical.set_axis(rng.permutation(typical.index))
    return rows.assign(log_loss=rows["firm"].map(swapped))


def proportional(rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """True loss is a third of the rate. Its measure errs by firm, enough to keep the real R²."""
    true = rows["log_cds"] - np.log(3)
    r2 = true.corr(rows["log_loss"]) ** 2
    size = true.std() * np.sqrt(1 / r2 - 1)
    error = size * _by_group(rows["firm"], rng)
    return rows.assign(log_loss=true + error)


def constant_premium(
    rows: pd.DataFrame, cycle: pd.Series, deviation: float, rng: np.random.Generator
) -> pd.DataFrame:
    """Rates are three times a true loss, which moves with a `cycle` that its measure misses."""
    rows = rows[rows["month"].isin(cycle.index)]
    true = rows["log_loss"] + rows["month"].map(cycle)
    noise = rng.normal(0, deviation, len(rows))
    return rows.assign(log_cds=np.log(3) + true + noise)


def other_years(rows: pd.DataFrame, history: pd.Series, rng: np.random.Generator) -> pd.DataFrame:
    """The indicator's own history, turned in a circle by two years or more."""
    known = history.dropna()
    nearest = min(_NEAREST_MONTHS, len(known) // 3)
    shift = rng.integers(nearest, len(known) - nearest)
    turned = pd.Series(np.roll(known, shift), known.index)
    return rows.assign(**{str(history.name): rows["month"].map(turned)})


def _by_group(groups: pd.Series, rng: np.random.Generator) -> np.ndarray:
    """One standard normal draw for each group, repeated over its rows."""
    codes, levels = pd.factorize(groups)
    return rng.standard_normal(len(levels))[codes]


def evidence(
    quotes: Mapping[str, pd.DataFrame],
    history: pd.DataFrame,
    last_year: int,
    yearly_rates: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """The record "quotes": each claim's variants under its name, and "NAME placebo".

    `claims.on_every_measure` explains the arguments.
    """
    samples = dict(claims.by_period(quotes, last_year))
    first = next(iter(quotes), "")
    if not first or not claims.enough(base := quotes[first].query("year <= @last_year")):
        return {}
    designs, found = claims.designs_on(base, yearly_rates), {}
    false = _false_worlds(base, history, sees_cycle=first == "EDFs")
    for number, (name, (test, others)) in enumerate(designs.items()):
        rng = np.random.default_rng(number)
        try:
            draws = placebo_table(test(false[name](rng)) for _ in range(DRAWS))
        except InputError:
            continue
        # The placebo that lets EDFs see the cycle does not vouch for ratings.
        alone = name == "premium_varies" and first == "EDFs"
        chosen = {key: rows for key, rows in samples.items() if key[0] == first or not alone}
        found[name], found[f"{name} placebo"] = claims.tried_on(chosen, test, others), draws
    if (noisy := found.get("less_than_in_proportion placebo")) is not None:
        # Its errors by firm widen its intervals, so only its slopes compare with the real one.
        noisy[["low", "high"]] = np.nan
    if (levels := found.get("rates_exceed_loss placebo")) is not None:
        planted = np.exp(-(base["log_cds"] - base["log_loss"]).var() / 2)
        held = (levels["low"] <= planted) & (planted <= levels["high"])
        found["median_coverage"] = pd.DataFrame({"Share": [held.mean()]}, ["Placebo"])
    bounds = claims.error_bounds(base, quotes.get("S&P") if first == "Moody's" else None)
    return found | {"error_bounds": bounds.to_frame("Slope")}


def _false_worlds(
    base: pd.DataFrame, history: pd.DataFrame, *, sees_cycle: bool
) -> dict[str, Callable[[np.random.Generator], pd.DataFrame]]:
    months = cache(partial(claims.month_effects, base))

    def cycle(rng: np.random.Generator) -> pd.DataFrame:
        effects, deviation = months()
        return constant_premium(base, effects * (not sees_cycle), deviation, rng)

    return {
        "rates_exceed_loss": partial(no_premium, base),
        "rates_rise_with_loss": partial(shuffled_losses, base),
        "less_than_in_proportion": partial(proportional, base),
        "premium_varies": cycle,
        **{k: partial(other_years, base, history[v]) for k, v in claims.MACRO.items()},
    }


def claims_on_panel(
    panel: pd.DataFrame,
    series: Mapping[str, pd.Series],
    settings: Settings,
    yearly_rates: pd.DataFrame | None,
) -> Tables:
    """The variants and placebo of every claim that a real panel reaches."""
    quotes = firm_days.by_measure(
        panel, series, settings.rates, settings.maturity_years, settings.recovery
    )
    return evidence(quotes, firm_days.history(series), settings.last_year, yearly_rates)


def estimates(tables: Tables) -> Tables:
    """The part of a real panel's study that the record "quotes" holds, under flat labels.

    It is coefficients, and medians by rating or year, which `records.publishable` then rounds.
    """
    chosen = {name: tables[name].copy() for name in tables if name in _WITH_FIRMS}
    for table in chosen.values():
        table.index, table.columns = (_flat(labels) for labels in table.axes)
    return chosen


def _flat(labels: pd.Index) -> list[str]:
    return [" / ".join(k) if isinstance(k, tuple) else str(k) for k in labels]
