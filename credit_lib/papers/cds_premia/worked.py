"""The numbers that sections 5 and 6 work out from their regression tables.

Each is a function of a few coefficients, named here as (table, row, specification).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


def effect(beta: float, change: float = 1.0) -> float:
    """Percent change in a variable whose log moves by `beta` per unit of `change`."""
    return 100 * np.expm1(beta * change)


@dataclass(frozen=True)
class Worked:
    """A formula, and the printed cells that are its arguments."""

    formula: Callable[..., float]
    cells: tuple[tuple[str, str, str], ...]


def _worked(formula: Callable[..., float], specification: str, *rows: str) -> Worked:
    table = {"I": "V", "VII": "VII", "VIII": "VII", "IX": "VII"}.get(specification, "VI")
    return Worked(formula, tuple((f"Table {table}", row, specification) for row in rows))


def _fall_with_curvature(low: float, high: float) -> Worked:
    low, high = np.log(low), np.log(high)
    return _worked(
        lambda b, c: -effect(b * (high - low) + c * (high**2 - low**2)),
        "VI",
        "log(ExpL)",
        "log(ExpL)²",
    )


def _band(specification: str, sign: int) -> Worked:
    return _worked(lambda rmse: 100 + effect(rmse, sign), specification, "RMSE")


def _shift(change: float, specification: str, *rows: str) -> Worked:
    return _worked(lambda *betas: effect(sum(betas), change), specification, *rows)


_TENTH = np.log(1.1)
WORKED = {
    "Section 5": {
        "Slope of log CDS on log ExpL": _worked(lambda b: 1 + b, "I", "log(ExpL)"),
        "ExpL up 10%: CDS rate, %": _worked(lambda b: effect(1 + b, _TENTH), "I", "log(ExpL)"),
        "ExpL up 10%: fall in CDS/ExpL, %": _worked(lambda b: -effect(b, _TENTH), "I", "log(ExpL)"),
        "Band, low end, % of fit": _band("I", -1),
        "Band, high end, % of fit": _band("I", 1),
    },
    "Section 6.1": {
        "III: IV from 30% to 45%": _shift(np.log(45 / 30), "III", "log(IV)"),
        "III: smirk up 10%": _shift(_TENTH, "III", "log(smirk)"),
        "V: recent downgrade": _shift(1, "V", "Recent downgrade"),
        "V: downgrade to HY": _shift(1, "V", "Recent downgrade", "Downgrade to HY"),
        "V: recent upgrade": _shift(1, "V", "Recent upgrade"),
        "V: upgrade to IG": _shift(1, "V", "Recent upgrade", "Upgrade to IG"),
        "VI: ExpL from 10 to 11 bp, fall": _fall_with_curvature(10, 11),
        "VI: ExpL from 100 to 110 bp, fall": _fall_with_curvature(100, 110),
    },
    "Section 6.2": {
        "VII: Treasury rate down 1 point": _shift(-1, "VII", "Trsy rate"),
        "VIII: sentiment up 15%": _shift(np.log(1.15), "VIII", "log(CSENT)"),
        "VIII: notional from 25 to 40 trillion": _shift(1 / 40 - 1 / 25, "VIII", "1/notional"),
        "IX: band, low end, % of fit": _band("IX", -1),
        "IX: band, high end, % of fit": _band("IX", 1),
    },
}
