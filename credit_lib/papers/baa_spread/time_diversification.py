"""Risk of the average default loss over bonds and years, when defaults share a factor.

Not in the paper. A bond defaults in a year when a standard normal index falls below
Phi^-1(hazard). The indices of two bonds j years apart have the correlation
`correlation` * `persistence`^j. A defaulted bond is replaced, and recovery is constant.
"""

import numpy as np

from credit_lib.finance.correlation import default_correlation


def default_rate_sd(
    hazard: float,
    bonds: int,
    years: int,
    correlation: float = 0.0,
    persistence: float = 0.0,
) -> float:
    """Deviation of the average default rate."""
    j = np.arange(years)
    linked = correlation * persistence**j
    rho = default_correlation(hazard, linked)
    same_year = 1 / bonds + (1 - 1 / bonds) * rho[0]
    across = 2 * (1 - j[1:] / years) @ rho[1:]
    one_bond = hazard * (1 - hazard)
    return np.sqrt(one_bond * (same_year + across) / years)
