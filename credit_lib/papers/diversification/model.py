"""The paper's pricing equations. Probabilities and spreads are annual decimals.

A "scaled" spread is the spread per unit of loss given default, s / L.
"""

from typing import Any

import numpy as np
from scipy import special, stats


def annualise(cumulative: Any, years: float) -> Any:
    """Equation 1: the constant annual rate behind a cumulative one."""
    return 1 - (1 - cumulative) ** (1 / years)


def explained_fraction(p: Any, spread: Any, lgd: float) -> Any:
    """Equation 2: expected loss over the spread."""
    return p * lgd / spread


def loss_deviation(p: Any, names: Any) -> Any:
    """Equation 4: standard deviation of the share of names that default."""
    return np.sqrt(p * (1 - p) / names)


def scaled_spread(p: Any, g: float) -> Any:
    """Equation 9: expected loss plus a premium."""
    return p + g * loss_deviation(p, names=1)


def effective_names(g: Any, price: float) -> Any:
    """Equation 10. No N explains a premium that is not positive."""
    return (price / np.where(g > 0, g, np.nan)) ** 2


def downside_deviation(p: Any, names: int) -> Any:
    """Equations 11 and 12, in numbers of defaults."""
    p = np.asarray(p)[..., None]
    k = np.arange(names + 1)
    excess = np.maximum(k - names * p, 0)
    chance = stats.binom.pmf(k, names, p)
    return np.sqrt((chance * excess**2).sum(axis=-1))


def downside_spread(p: Any, names: int, price: float) -> Any:
    """Equation 13: the scaled spread when only bad surprises count."""
    risk = downside_deviation(p, names) / names
    return p + np.sqrt(2) * price * risk


def confidence_level(p: Any, names: Any) -> Any:
    """Equation 14: the chance of no default."""
    return (1 - p) ** names


def var_spread(p: Any, names: Any, price: float) -> Any:
    """Equations 15 to 17: the scaled spread under value at risk."""
    z = special.ndtri(confidence_level(p, names))
    return p + price / np.abs(z) * (1 / names - p)


def spread_from_loss(loss: Any, g: float, lgd: float) -> Any:
    """Equation 18, where p = loss / lgd. It has no value if that exceeds one."""
    p = np.where(loss <= lgd, loss / lgd, np.nan)
    return loss + g * np.sqrt(loss * (1 - p) * lgd)


def approximate_spread(loss: Any, g: float) -> Any:
    """Equation 19, as printed."""
    return loss + g * np.sqrt(loss)
