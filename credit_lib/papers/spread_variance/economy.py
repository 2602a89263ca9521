"""A model of default and risk premia in which every expectation can be computed exactly.

A firm's state is its rating notch, the market's price of risk, and its own exposure to that
price. All three are Markov chains, so prices and expected losses follow by stepping back from
maturity. The constants are round numbers that give roughly the paper's mean spread and its
number of defaults. None comes from its VAR.
"""

from typing import Literal

import numpy as np

from credit_lib.finance.treasury import Floats

Pricing = Literal["priced risk", "all expected loss", "risk neutral"]

RATINGS = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC".split()  # noqa: SIM905
LONGEST = 360  # months
RECOVERIES = np.linspace(0.2, 0.6, 9)  # equally likely shares of the matching Treasury's value
MEAN_LOSS = float(-np.log(RECOVERIES).mean())
EXPOSURE_PERSISTENCE = 0.975


def _ladder(up: Floats, down: Floats) -> Floats:
    """The transition matrix of a chain that moves at most one step a month."""
    matrix = np.diag(up[:-1], 1) + np.diag(down[1:], -1)
    return matrix + np.diag(1 - matrix.sum(axis=1))


def _autoregression(size: int, persistence: float) -> tuple[Floats, Floats]:
    """Ehrenfest's chain: levels of unit variance, with E[next] = persistence * now exactly."""
    steps = np.arange(size, dtype=float)
    levels = (2 * steps - size + 1) / np.sqrt(size - 1)
    rate = (1 - persistence) / 2
    return levels, _ladder(rate * steps[::-1], rate * steps)


_NOTCH = np.arange(len(RATINGS)) - RATINGS.index("A-")
MIGRATION = _ladder(0.02 * np.exp(0.04 * _NOTCH), 0.02 * np.exp(0.13 * _NOTCH))
MARKET, MARKET_MOVES = _autoregression(21, 0.96)
EXPOSURE, EXPOSURE_MOVES = _autoregression(13, EXPOSURE_PERSISTENCE)

_notch, _market, _exposure = np.ix_(_NOTCH, MARKET, EXPOSURE)
# Monthly, by notch, market state and exposure.
HAZARD = 0.35 / 12 * np.exp(0.55 * (_notch - _NOTCH[-1]) + 0.2 * _market + 0 * _exposure)
PREMIUM = 0.0075 / 12 * np.exp(0.08 * _notch + 0.5 * _market + 1.2 * _exposure)


def stationary(moves: Floats) -> Floats:
    """The long-run distribution of a chain that moves one step at a time."""
    weights = np.cumprod(np.append(1, np.diag(moves, 1) / np.diag(moves, -1)))
    return weights / weights.sum()


def expect(values: Floats) -> Floats:
    """Next month's expected value of a function of the state, given that the firm survives."""
    return np.tensordot(MIGRATION, MARKET_MOVES @ values @ EXPOSURE_MOVES.T, 1)


def payment_values(premium: Floats) -> Floats:
    """A promised dollar over a riskless one."""
    recovery = RECOVERIES.mean()
    q = [np.ones_like(HAZARD)]
    for _ in range(LONGEST):
        alive = (1 - HAZARD) * expect(q[-1])
        payoff = alive + HAZARD * recovery
        q.append(np.exp(-premium) * payoff)
    return np.array(q)


def expected_losses(rho: float) -> Floats:
    """Equation 8 by months left and state."""
    s_l = [np.zeros_like(HAZARD)]
    for _ in range(LONGEST):
        later = (1 - HAZARD) * expect(s_l[-1])
        s_l.append(HAZARD * MEAN_LOSS + rho * later)
    return np.array(s_l)
