"""What the model knows about a simulated sample, in the shape of the tables that estimate it.

Expected losses come from the model's default probabilities. Expected returns are the rest of the
spread, by identity (7), so they take in its error and any noise in the price. No VAR
coefficient enters.
"""

import numpy as np
import pandas as pd

from credit_lib.finance.treasury import Floats
from credit_lib.papers.spread_variance import decomposition, economy
from credit_lib.papers.spread_variance.long_run import ratios
from credit_lib.papers.spread_variance.measures import BOOK_TO_MARKET, LOSS, SPREAD
from credit_lib.papers.spread_variance.simulate import STOCK_PREMIUM_SLOPE, History
from credit_lib.papers.spread_variance.var import Var


class Truth:
    """The true expectations at each of a VAR's states. `raw` holds s^l, s^r and s."""

    def __init__(self, history: History, var: Var, rho: float) -> None:
        self._var, self._rho = var, rho
        month, place = (index[var.rows] for index in history.locate(var.frame))
        self._state = history.state(month, place)
        loss = economy.expected_losses(rho)[var.maturity, *self._state]
        spread = var.frame[SPREAD].to_numpy()[var.rows]
        self.raw = np.column_stack([loss, spread - loss, spread])

    def demeaned(self) -> Floats:
        """s^l, s^r and s, less their monthly means."""
        return self._demean(self.raw)

    def ratios(self, *, demean: bool = True) -> pd.Series:
        """Panel B of Tables II and III, or of Table IV if not demeaned."""
        values = self.demeaned() if demean else self.raw
        return pd.Series(ratios(np.cov(values.T)), decomposition.RATIOS)

    def steps(self) -> pd.DataFrame:
        """The true ratios, and two steps from them towards what the VAR can estimate.

        Equations 13 and 14 sum demeaned flows, so they leave out what the average bond loses and
        earns over this bond's life. The second column takes that off, at its sample mean. The third
        keeps only what a line in the VAR's state, fitted at each maturity, can tell of the second.
        """
        var, rho = self._var, self._rho
        annuity = (1 - rho**var.maturity) / (1 - rho)
        market = np.outer(annuity, self._mean_flows())
        net = self._demean(self.raw - market)
        seen = net.copy()
        for rows in var.by_maturity.values():
            x = var.x.take(rows, axis=0)
            seen[rows, :2] = x @ np.linalg.lstsq(x, net[rows, :2])[0]
        columns = {"Truth": self.demeaned(), "Net of the market": net, "Seen in the state": seen}
        table = {name: ratios(np.cov(values.T)) for name, values in columns.items()}
        return pd.DataFrame(table, decomposition.RATIOS)

    def loss_regression(self) -> pd.DataFrame:
        """Table II, panel C: the true one-month expected loss projected on the state, times 100."""
        expected = economy.MEAN_LOSS * economy.HAZARD[self._state]
        fit = self._var.regress(self._demean(expected[:, None]))
        return pd.DataFrame(100 * fit.coefficients, [LOSS], self._var.names)

    def stock_ratios(self, rho_eq: float) -> pd.Series:
        """Table III, panel C. The stock's premium is an autoregression, so its sum is geometric."""
        premium = STOCK_PREMIUM_SLOPE * economy.EXPOSURE[self._state[2]]
        returns = premium / (1 - rho_eq * economy.EXPOSURE_PERSISTENCE)
        value = self._var.frame[BOOK_TO_MARKET].to_numpy()[self._var.rows]
        series = self._demean(np.column_stack([self.raw[:, :2], returns - value, returns, value]))
        return pd.Series(decomposition.stock_ratios(np.cov(series.T)), decomposition.STOCK_RATIOS)

    def market_ratios(self) -> pd.Series:
        """Table IV, panel C."""
        var = self._var
        cov = np.cov(decomposition.monthly_means(self.raw, var.months).T)
        bonds = var.frame["bond"].cat.codes.to_numpy()[var.rows]
        own = (decomposition.within_bonds(self.raw, bonds) * self.raw).sum(axis=0)
        values = np.append(ratios(cov), (np.diag(cov) / own)[:2])
        return pd.Series(values, decomposition.RATIOS + decomposition.DIVERSIFICATION)

    def _mean_flows(self) -> list[float]:
        """The average bond's monthly loss and return, by identity (3); and zero for the spread."""
        var = self._var
        loss, later = (var.frame[name].to_numpy()[var.rows + 1].mean() for name in (LOSS, SPREAD))
        return [loss, self.raw[:, 2].mean() - self._rho * later - loss, 0]

    def _demean(self, values: Floats) -> Floats:
        months = self._var.months
        return values - decomposition.monthly_means(values, months).take(months, axis=0)
