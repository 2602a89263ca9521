"""Sentences of the chapter whose sense, and not only whose numbers, a rerun can change."""

import numpy as np
import pandas as pd

from credit_lib.finance.correlation import disaster_chance
from credit_lib.papers.diversification.theory import confidence_level, effective_names


def number(value: float, form: str = ",.1f") -> str:
    """A positive number, with two digits if it is below one; "undefined" if there is none."""
    if not np.isfinite(value):
        return "undefined"
    return format(value, ".2g" if value < 1 else form)


def spread_of(values: pd.Series, form: str = "z.2f") -> str:
    """The lowest to the highest."""
    return f"{values.min():{form}} to {values.max():{form}}" if values.count() else "undefined"


def exponents(variants: pd.DataFrame) -> str:
    """A reading of `released.exponent_variants`, whose first two rows are on his own spreads."""
    ours = variants.iloc[2:]
    by_sp = ours["default table"].str.startswith("S&P")
    return (
        f"A square root is a power of 0.5. His spreads of 2005 give "
        f"{number(variants.estimate.iloc[0])}; ICE's US spreads give "
        f"{spread_of(ours.estimate[~by_sp])} with Moody's default rates, and "
        f"{spread_of(ours.estimate[by_sp])} with S&P's."
    )


def same_year(by_year: pd.DataFrame, his: float) -> str:
    """ICE's exponent in the paper's own year, if the data reach it."""
    found = by_year.Exponent.set_axis(by_year.index.astype(int)).get(2005)
    if found is None:
        return ""
    return f"In 2005 itself they give {number(found)}, where his global indices give {number(his)}."


def how_many(agree: pd.Series) -> str:
    """The number that are true, out of all."""
    return f"{agree.sum()} of {len(agree)}"


def names(count: float) -> str:
    """An effective number of names, set against a real portfolio."""
    if count < 1:
        return "That is less than one bond, so at this price of risk the model cannot fit."
    return "A real portfolio holds 50 to 100."


def junk(g_junk: float, g_safe: float, price: float) -> str:
    """What the speculative-grade g says about diversification."""
    if g_junk <= 0:
        return (
            "That is not positive: with this loss given default, those spreads do not cover "
            "expected loss, and no number of names explains them."
        )
    count = number(float(effective_names(g_junk, price)), ",.0f")
    better = "the better" if g_junk < g_safe else "no better"
    return f"That is {count} names: on this reading, junk portfolios are {better} diversified."


def downside(best: float) -> str:
    """The result of `fit_downside_names`."""
    if not np.isfinite(best):
        return "At these parameters the best fit needs 400 names or more."
    return f"The best whole number is {best}{', the fewest possible' if best == 1 else ''}."


def dropped_factor(lgd: float) -> str:
    """What equation 19's missing root of L does."""
    if lgd == 1:
        return "With L = 1, as in this run, the two agree for small p."
    more = lgd**-0.5 - 1
    return f"With L = {lgd:g}, that makes its premium {more:,.0%} larger at the same g."


def second_root(p: float, root: float) -> str:
    """Where equation 17 crosses the Baa spread again."""
    if not np.isfinite(root):
        return "With these parameters the Baa curve has no such pair of roots above 50%."
    level = confidence_level(p, root)
    return f"For Baa it does so at N = {root:.0f}, a confidence level of {level:.0%}."


def correlation_needed(count: float, needed: float, assets: float) -> str:
    """What makes 100 Baa names act like `count`."""
    if not np.isfinite(assets):
        return f"No correlation between 0 and 1 makes 100 names act like {number(count)}."
    return (
        f"For 100 names to act like {count:.1f}, the default correlation must be {needed:.2g}, "
        f"and for Baa the asset correlation {assets:.2f}."
    )


def disaster(p: float, needed: float) -> str:
    """How rare a disaster that ruins every name would give the default correlation `needed`."""
    if not 0 < needed < 1:
        return "At this run's parameters, though, no correlation gives the number of names needed."
    chance = disaster_chance(p, needed)
    return (
        f"A disaster that ruins every Baa firm once in {1 / chance:,.0f} years would give the "
        f"clustering he needs, and {(1 - chance) ** 100:.0%} of centuries would not see one."
    )
