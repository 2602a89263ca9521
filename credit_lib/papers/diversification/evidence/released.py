"""The earlier tests, on means of yearly fits, which the records `bonds` and `swaps` hold.

The chapter still remakes those records, and shows their `descriptions` and "false wins".

`defaults` holds annual default probabilities, a row for each rating and a column for each table
that they come from, the paper's main one first.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng

from credit_lib.econometrics.bootstrap import circular_blocks
from credit_lib.econometrics.variants import placebo_table, variant_table
from credit_lib.papers.diversification import theory
from credit_lib.papers.diversification.evidence import samples
from credit_lib.papers.diversification.evidence.estimates import (
    Tables,
    descriptions,
    exponents,
    yearly_g,
)
from credit_lib.papers.diversification.evidence.samples import (
    INVESTMENT,
    JUNK,
    RATINGS,
    mean_interval,
)

_DRAWS = 200
# A figure has room for short labels; a verdict's note is read far from the chapter.
_IN_FULL = {
    "Table I": "Moody's default rates",
    "Table III": "Moody's loss rates",
    "S&P": "S&P's default rates",
}
_RIVALS = {
    "a proportional premium": "Proportional",
    "a constant premium": "Constant",
    "Merton's model": "Merton",
}
Statistic = Callable[[pd.Series, pd.DataFrame], pd.Series]
DEFAULTS_A_RATING = 10
STEEPEST = 1.5


def mean_exponent(p: pd.Series, scaled: pd.DataFrame) -> np.ndarray:
    """The mean exponent, with an interval for both the years drawn and the defaults counted."""
    usual = scaled.loc[:, scaled.notna().mean() >= 0.5]
    return widened(mean_interval(exponents(p, scaled)), p[usual.columns], usual.mean())


def exponent_variants(periods: Tables, his: pd.DataFrame, defaults: pd.DataFrame) -> pd.DataFrame:
    """The exponent on the paper's two sets of scaled spreads, then on those of each period."""
    rows = []
    for table, period in {"Table I": "his 2005", "Table III": "his decade"}.items():
        p = defaults[table][INVESTMENT]
        scaled = his[table][INVESTMENT]
        found = theory.exponent_interval(p, scaled - p)
        rows.append(("Aaa-Baa", table, period, *widened(found, p, scaled)))
    for ratings, table, period in product((INVESTMENT, INVESTMENT[1:]), defaults.columns, periods):
        found = mean_exponent(defaults[table], periods[period][ratings])
        rows.append((f"{ratings[0]}-Baa", table, period, *found))
    return _labelled(rows, "set of ratings", "default table", "period")


def g_ratio(p: pd.Series, scaled: pd.DataFrame, junk: list[str]) -> pd.Series:
    """Each year's speculative g over its investment g."""
    return yearly_g(p, scaled[junk]) / yearly_g(p, scaled[INVESTMENT])


def bond_study(
    spreads: pd.DataFrame, his: pd.DataFrame, defaults: pd.DataFrame, lgd: float
) -> Tables | None:
    """Four claims on `samples.index_spreads`; None if there are too few years.

    `his` holds the paper's own spreads, a column for each of its two tables.
    """
    scaled, p = spreads / lgd, defaults.iloc[:, 0]
    periods = samples.split_at(scaled, samples.LAST_YEAR_OF_PAPER)
    if not periods:
        return None
    first = next(iter(periods.values()))
    shares = {rating: _share(rating) for rating in ("Baa", "A")}
    contests = {words: _contest(law) for words, law in _RIVALS.items()}
    ratios = {f"{r[0]}-Caa": partial(g_ratio, junk=r) for r in (JUNK, RATINGS[4:])}
    share, ratio = _share("Baa")(p, first), g_ratio(p, first, JUNK)
    world = _merton_world(p, first[INVESTMENT])
    return {
        "loss_is_small": _variants(shares, "rating", periods, defaults),
        "loss_is_small placebo": _redrawn(share * 50 / share.mean()),
        "square_root": exponent_variants(periods, his / lgd, defaults),
        "square_root placebo": _miscounted_exponents(p, world),
        "beats_rivals": _variants(contests, "rival", periods, defaults.rename(columns=_IN_FULL)),
        "beats_rivals placebo": _redrawn(_contest("Merton")(p, world)),
        "false wins": _false_wins(p, world),
        "junk_earns_less": _variants(ratios, "set of ratings", periods, defaults),
        "junk_earns_less placebo": _redrawn(ratio + 1 - ratio.mean()),
        **descriptions(p, scaled, periods),
    }


def swap_study(
    rates: Mapping[str, pd.DataFrame], defaults: pd.DataFrame, lgd: float
) -> Tables | None:
    """The exponent on each agency's `samples.swap_rates`, Moody's first, with its own defaults."""
    scaled = {"Table I": rates["rating"] / lgd, "Table III": rates["rating"] / lgd}
    scaled["S&P"] = rates["rating_sp"] / lgd
    main, p = scaled["Table I"], defaults.iloc[:, 0]
    if len(main) < samples.FEWEST_YEARS:
        return None
    middle = main.index[(len(main) - 1) // 2]
    rows = [
        (table, period, *mean_exponent(defaults[table], part[INVESTMENT]))
        for table, frame in scaled.items()
        if len(frame) >= samples.FEWEST_YEARS
        for period, part in {samples.span(frame): frame, **samples.split_at(frame, middle)}.items()
    ]
    world = _merton_world(p, main[INVESTMENT])
    return {
        "square_root_cds": _labelled(rows, "default table", "period"),
        "square_root_cds placebo": _miscounted_exponents(p, world),
        **descriptions(p, main, {samples.span(main): main}),
    }


def _share(rating: str) -> Statistic:
    return lambda p, scaled: 100 * p[rating] / scaled[rating]


def _contest(rival: str) -> Statistic:
    def lead(p: pd.Series, scaled: pd.DataFrame) -> pd.Series:
        safe = scaled[INVESTMENT]
        return theory.miss("Square root", p, safe) - theory.miss(rival, p, safe)

    return lead


def _merton_world(p: pd.Series, scaled: pd.DataFrame) -> pd.DataFrame:
    """Each year's fitted Merton spreads, off by what that year's misses exceed their mean."""
    law = theory.fitted("Merton", p, scaled)
    off = (scaled / law).apply(np.log)
    return law * np.exp(off - off.mean())


def _miscounted_exponents(p: pd.Series, world: pd.DataFrame) -> pd.DataFrame:
    """The test of the exponent on resampled years of `world`, with miscounted default rates."""
    rng = default_rng(0)
    histories = circular_blocks(len(world), 3, _DRAWS, rng)
    counted = miscounted(p[INVESTMENT], _DRAWS, rng)
    rows = [mean_exponent(counted.loc[i], world.iloc[years]) for i, years in enumerate(histories)]
    return placebo_table(np.array(rows))


def _false_wins(p: pd.Series, world: pd.DataFrame) -> pd.DataFrame:
    """How often miscounted rates let the square root beat Merton's law on its own mean spreads."""
    counted, typical = miscounted(p[INVESTMENT], _DRAWS, default_rng(0)), world.mean().to_frame().T
    leads = [_contest("Merton")(rates, typical).item() for _, rates in counted.iterrows()]
    return pd.DataFrame({"share": [np.mean(np.array(leads) < 0)]}, ["Merton"])


def _redrawn(values: pd.Series) -> pd.DataFrame:
    histories = values.to_numpy()[circular_blocks(len(values), 3, _DRAWS, default_rng(0))]
    return placebo_table(np.array([mean_interval(history) for history in histories]))


def _variants(
    statistics: Mapping[str, Statistic], choice: str, periods: Tables, defaults: pd.DataFrame
) -> pd.DataFrame:
    rows = [
        (name, table, period, *mean_interval(statistics[name](defaults[table], periods[period])))
        for name, table, period in product(statistics, defaults.columns, periods)
    ]
    return _labelled(rows, choice, "default table", "period")


def _labelled(rows: list[tuple], *choices: str) -> pd.DataFrame:
    return variant_table(rows, *choices).replace(dict.fromkeys(choices, _IN_FULL))


def miscounted(p: pd.Series, draws: int, rng: Generator) -> pd.DataFrame:
    """Rates that `p` allows, if each rests on ten defaults."""
    factors = rng.gamma(DEFAULTS_A_RATING, 1 / DEFAULTS_A_RATING, (draws, len(p)))
    return pd.DataFrame(p.to_numpy() * factors, columns=p.index)


def widened(ends: np.ndarray, p: pd.Series, scaled: pd.Series) -> np.ndarray:
    """An exponent's (estimate, low, high), with the error of the rates `p` added to its interval.

    Error in a regressor flattens a slope, so the regression is turned round: log rates on log
    premiums give one over the exponent. That is repeated over rates that the counts allow, and
    scaled by draws from the given interval. The ends are cut off at STEEPEST.
    """
    estimate, low, high = ends
    rng = default_rng(0)
    rates = miscounted(p, 4000, rng).to_numpy()
    rates = rates[(rates < scaled.to_numpy()).all(axis=1)]
    if not (np.isfinite(ends).all() and len(rates)):
        return np.array([estimate, np.nan, np.nan])
    y = np.log(scaled.to_numpy() - rates)
    y -= y.mean(axis=1, keepdims=True)
    flattening = estimate * (np.log(rates) * y).sum(axis=1) / (y * y).sum(axis=1)
    drawn = estimate + (high - low) / 3.92 * rng.standard_normal(len(rates))
    exponents = (drawn / flattening.clip(1e-9)).clip(-STEEPEST, STEEPEST)
    return np.array([estimate, *np.quantile(exponents, [0.025, 0.975])])
