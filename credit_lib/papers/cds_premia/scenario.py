"""Section 6.3: what the printed specification IX predicts for one firm on one date."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from credit_lib.papers.cds_premia.specifications import RECENT, fitted_log_ratio

QUOTED_LOSS_BP = 30.0
LOSS_AXIS, CDS_AXIS = "Expected loss (bp a year)", "CDS rate (bp a year)"
_FIRM = {"iv_atm": 0.25, "iv_otm": 0.30, "high_yield": 0, **dict.fromkeys(RECENT.values(), 0)}
_MORE_VOLATILE = {"high_yield": 1, "iv_atm": 1.5 * 0.25, "iv_otm": 1.5 * 0.30}


@dataclass(frozen=True)
class Scenario:
    """A firm and a date. `multiplier` is exp(rating dummy + sector dummy)."""

    beta: Mapping[str, float]
    state: Mapping[str, Any]
    multiplier: float = 1.0

    def ratio(self, loss_bp: Any) -> Any:
        """Fitted premium per unit of expected loss."""
        x = {**self.state, "loss_bp": loss_bp}
        log_ratio = fitted_log_ratio(self.beta, x)
        return self.multiplier * np.exp(log_ratio) - 1

    def changed(self, **state: Any) -> "Scenario":
        """The same firm with some variables replaced."""
        return Scenario(self.beta, {**self.state, **state}, self.multiplier)

    def through(self, ratio: float) -> "Scenario":
        """With the multiplier that gives `ratio` at 30 bp of expected loss."""
        now = self.ratio(QUOTED_LOSS_BP)
        scale = self.multiplier * (1 + ratio) / (1 + now)
        return Scenario(self.beta, self.state, scale)


def economy(printed: Mapping[str, float]) -> dict[str, float]:
    """One date's macro variables, from the labels and units under which they are printed."""
    return {
        "rate_5y": printed["Treasury rate, %"] / 100,
        "sentiment": printed["Sentiment"],
        "cds_notional": printed["CDS notional, $ trillion"],
    }


def firm_steps(
    beta: Mapping[str, float], date: Mapping[str, float], quoted: Mapping[str, float]
) -> dict[str, Scenario]:
    """The Baa2 firm, then Figure 12's four curves.

    The paper draws its multipliers without printing them, so three come from `quoted` results.
    """
    baa2 = Scenario(beta, {**_FIRM, **economy(date)})
    baa3 = baa2.through(quoted["Baa3 premium at 30 bp"] / QUOTED_LOSS_BP)
    ba1 = baa3.changed(high_yield=1).through(quoted["Ba1 ratio at 30 bp"])
    volatile = ba1.changed(**_MORE_VOLATILE)
    return {
        "Baa2": baa2,
        "Baa3": baa3,
        "Downgraded to Ba1": ba1,
        "and IV up by half": volatile,
        "and a financial firm": volatile.through(quoted["Financials ratio at 30 bp"]),
    }


def macro_steps(start: Scenario, date: Mapping[str, float], year: str) -> dict[str, Scenario]:
    """Figure 13: move the Treasury rate, then sentiment, then notional to their `date` values."""
    labels = (f"{year} Treasury rate", f"and {year} sentiment", f"and {year} notional")
    steps = {}
    for label, (name, value) in zip(labels, economy(date).items(), strict=True):
        steps[label] = start = start.changed(**{name: value})
    return steps


def slider_lines(firms: Mapping[str, Scenario]) -> pd.DataFrame:
    """Each firm's fitted CDS rate against its expected loss, over a grid of rates and sentiment."""
    loss = np.array([5, 10, 15, 20, 30, 45, 60, 80, 100, 120.0])
    rows = []
    for rate, sentiment in product(np.arange(0.75, 5.3, 0.5), range(55, 106, 5)):
        moved = {k: v.changed(rate_5y=rate / 100, sentiment=sentiment) for k, v in firms.items()}
        lines = {k: loss * (1 + v.ratio(loss)) for k, v in moved.items()} | {"Expected loss": loss}
        for name, line in lines.items():
            rows += [(rate, sentiment, name, x, y) for x, y in zip(loss, line, strict=True)]
    columns = ["Treasury rate (%)", "Sentiment", "Firm", LOSS_AXIS, CDS_AXIS]
    return pd.DataFrame(rows, columns=columns).round(2)
