"""The regressors of equations 5 and 6, and what specification IX predicts in section 6.3."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

BASE_RATING, BASE_SECTOR = "Baa2", "Consumer goods"
RECENT = {
    "Recent upgrade": "upgrade",
    "Recent downgrade": "downgrade",
    "Upgrade to IG": "upgrade_to_ig",
    "Downgrade to HY": "downgrade_to_hy",
}


def terms(x: Mapping[str, Any]) -> dict[str, Any]:
    """The regressors, in the paper's units."""
    loss, hy = np.log(x["loss_bp"]), x["high_yield"]
    iv = np.log(x["iv_atm"])
    smirk = np.log(x["iv_otm"] / x["iv_atm"])
    rate = 100 * x["rate_5y"]
    illiquidity = 1 / x["cds_notional"]
    return {
        "log(ExpL)": loss,
        "log(IV)": iv,
        "log(smirk)": smirk,
        **{k: x[v] for k, v in RECENT.items()},
        "log(ExpL)²": loss**2,
        "log(IV) × HY": iv * hy,
        "log(smirk) × HY": smirk * hy,
        "Trsy rate": rate,
        "log(CSENT)": np.log(x["sentiment"]),
        "1/notional": illiquidity,
        "Trsy rate × HY": rate * hy,
        "1/notional × HY": illiquidity * hy,
    }


def fitted_log_ratio(beta: Mapping[str, Any], x: Mapping[str, Any]) -> Any:
    """log(C/ExpL) by specification IX, for a Baa2 firm in consumer goods."""
    parts = (beta[k] * v for k, v in terms(x).items())
    return beta["Constant"] + sum(parts)


@dataclass(frozen=True)
class Specification:
    """Regressors by name, groups that enter as dummies against a base, and absorbed effects."""

    regressors: tuple[str, ...]
    dummies: tuple[str, ...] = ()
    effects: tuple[str, ...] = ()

    def adding(self, *regressors: str, dummies: tuple[str, ...] = ()) -> "Specification":
        """The next specification of a nested sequence."""
        return Specification(self.regressors + regressors, self.dummies + dummies)


def _all_specifications() -> dict[str, Specification]:
    spec = {"I": Specification(("log(ExpL)",))}
    spec["I(F)"] = Specification(("log(ExpL)",), effects=("firm",))
    spec["I(FM)"] = Specification(("log(ExpL)",), effects=("firm", "month"))
    spec["II"] = spec["I"].adding(dummies=("rating",))
    spec["III"] = spec["II"].adding("log(IV)", "log(smirk)")
    spec["IV"] = spec["III"].adding(dummies=("sector",))
    spec["V"] = spec["IV"].adding(*RECENT)
    spec["VI"] = spec["V"].adding("log(ExpL)²", "log(IV) × HY", "log(smirk) × HY")
    spec["VII"] = spec["VI"].adding("Trsy rate")
    spec["VIII"] = spec["VII"].adding("log(CSENT)", "1/notional")
    spec["IX"] = spec["VIII"].adding("Trsy rate × HY", "1/notional × HY")
    return spec


SPECIFICATIONS = _all_specifications()


QUOTED_LOSS_BP = 30.0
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


def effect(beta: float, change: float = 1.0) -> float:
    """Percent change in a variable whose log moves by `beta` per unit of `change`."""
    return 100 * np.expm1(beta * change)
