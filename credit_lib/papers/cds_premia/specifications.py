"""The regressors of equations 5 and 6, and which specification uses which."""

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
