"""The paper's arithmetic: numbers that follow from other numbers that it prints.

A coefficient is named as (table, row, specification).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from credit_lib.finance import cds, default_curves
from credit_lib.papers.cds_premia.evidence.estimates import financials, summaries
from credit_lib.papers.cds_premia.theory import losses, specifications
from credit_lib.papers.cds_premia.theory.losses import BP
from credit_lib.papers.cds_premia.theory.specifications import effect


class Exhibit(NamedTuple):
    """A table or a figure. With no content, the caption says what the data lack."""

    label: str | None
    content: Any
    caption: str
    options: dict[str, Any]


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


ROUNDING = "half the last printed digit, plus what rounding of the printed inputs can do"
_TIMES = cds.payment_times(5)
_DISCOUNT = cds.discount_factors(0.03, 0.03, _TIMES)
_QUOTED = ["All", "2004", "2008", "2012", "Financials", "Utilities", "Aaa", "Ba", "Ca-C"]
_PARTS = ("By year", "By sector", "By rating")
_WORKED = {
    "Section 5": "What the printed specification I implies.",
    "Section 6.1": "Percent change in the CDS rate per unit of expected loss, by Table VI.",
    "Section 6.2": "Percent change in the CDS rate, and the error band, by Table VII.",
}


@dataclass(frozen=True)
class Printed:
    """A chapter's `printed` and `rounding`, and the report's `rounding_bounds`."""

    values: Callable[..., Any]
    halves: Callable[..., Any]
    bounds: Callable[..., Any]

    def annuities(self) -> pd.DataFrame:
        """Equation 3 on Table II's medians by rating: with equation 1's annuity, and literally."""
        medians = self.values("Table II", "By rating").T
        curve = default_curves.cumulative_probability(medians[["EDF"]].to_numpy() / BP, _TIMES)
        lost = 1 - medians[["Recovery"]].to_numpy()
        ways = {"Ours": cds.expected_loss_rate, "Read literally": losses.as_printed}
        table = pd.DataFrame({k: BP * way(curve, lost, _DISCOUNT) for k, way in ways.items()})
        table["Gap, %"] = 100 * (table["Read literally"] / table["Ours"] - 1)
        return table.set_axis(medians.index)

    def with_history(self, cumulative: pd.DataFrame) -> pd.DataFrame:
        """Equation 4 on Table II's median rates, with default rates by letter and horizon."""
        medians, short = self.values("Table II", "By rating").T.iloc[:7], cumulative.loc[:, :5]
        curve = default_curves.interpolated_curve(short.to_numpy(), list(short), 5)
        loss = BP * cds.expected_loss_rate(curve, 1 - medians[["Recovery"]].to_numpy(), _DISCOUNT)
        return summaries.decompose(medians["CDS"], pd.Series(loss, medians.index))

    def with_yearly_rates(self, means: pd.DataFrame) -> pd.DataFrame:
        """Prem/ExpL from Table II's median rates and each row of `ratings.mean_yearly_rates`."""
        rates = self.values("Table II", "By rating").loc["CDS", "Aa":"B"]
        return rates / means[rates.index].apply(financials.flat_loss_bp) - 1

    def noise(self, baa2: specifications.Scenario) -> dict[str, float]:
        """The error in log expected loss that would alone explain specification I's slope."""
        first = self.values("Table V")["I / coef."]
        slope, r2 = first["log(ExpL)"], first["R²"]
        deviation = first["RMSE"] * np.sqrt(r2 / (1 - r2)) / abs(slope)
        noise = deviation * np.sqrt(-slope)
        # Specification IX is a parabola in log loss, so three points give its roots.
        logs = np.array([1.0, 3.0, 5.0])
        parabola = np.polyfit(logs, np.log1p(baa2.ratio(np.exp(logs))), 2)
        return {
            "Standard deviation of log ExpL": deviation,
            "Noise needed, in logs": noise,
            "Noise needed, as a factor": np.exp(noise),
            "Baa2 premium is zero at, bp": np.exp(np.roots(parabola).min()),
        }

    def quoted_points(self) -> tuple[pd.Series, pd.Series]:
        """The points of Figures 12 and 13 that the text quotes, and how far rounding moves them."""

        def gather(read: Callable[..., Any]) -> pd.Series:
            beta = read("Table VII")["IX / coef."].drop(["R²", "RMSE"])
            dates = read("Text", "Section 6.3").T
            return pd.concat({"beta": beta, "anchors": read("Text", "Calibration"), **dates})

        inputs, halves = gather(self.values), gather(self.halves)
        points = _points(inputs)
        nudged = (inputs + halves * unit for unit in np.eye(len(inputs)))
        return points, sum((_points(values) - points).abs() for values in nudged)

    def medians(self) -> Iterator[Exhibit]:
        """Table III from Table II, and the shares that the text quotes."""
        ratios = {part: self.values("Table III", part).loc["Prem/ExpL"] for part in _PARTS}
        for part, ratio in ratios.items():
            given = self.values("Table II", part)
            flat = financials.flat_loss_bp(given.loc["EDF"] / BP, 1 - given.loc["Recovery"])

            def rows(ratio: pd.Series, flat: pd.Series = flat) -> pd.DataFrame:
                return pd.DataFrame({"ExpL": flat, "Prem/CDS": ratio / (1 + ratio)}).T

            caption = "Expected loss from Table II on a flat curve, and the premium's share."
            options = {"part": part, "name": f"from_print.{part.split()[1]}"}
            options |= self._rounded(self.bounds(rows, (ratio, 0.005)), {"ExpL": 1, "Prem/CDS": 3})
            yield Exhibit("Table III", rows(ratio), caption, options)
        every = pd.concat(ratios.values())
        shares = (1 / (1 + every[_QUOTED])).add_prefix("ExpL/CDS, ")
        quoted = {"CDS/ExpL, All": 1 + every["All"], **shares}
        caption = "Ratios that the paper quotes, from the median Prem/ExpL of its Table III."
        yield Exhibit("Text", quoted, caption, {"part": "Sections 3 and 4", "digits": 3})

    def examples(self) -> Iterator[Exhibit]:
        """What the running text works out from the regression tables."""
        for section, caption in _WORKED.items():
            ours, low, high = {}, {}, {}
            for label, item in WORKED[section].items():
                inputs = [self._coefficient(*cell) for cell in item.cells]
                ours[label] = item.formula(*(value for value, _ in inputs))
                low[label], high[label] = self.bounds(item.formula, *inputs)
            yield Exhibit("Text", ours, caption, {"part": section} | self._rounded((low, high), 2))
        footnote = self.values("Text", "Footnote 10")
        shocks = {
            "Typical IV, %": 100 * np.exp(footnote["Mean of log(IV)"]),
            "One deviation of IV, %": effect(footnote["Deviation of log(IV)"]),
            "One deviation of the smirk, %": effect(footnote["Deviation of log(smirk)"]),
        }
        caption = "The shocks of section 6.1, which the paper gives as round figures."
        yield Exhibit("Text", shocks, caption, {"part": "Footnote 10", "digits": 1})
        rmse = self.values("Table IX")["RMSE"]
        falls = {
            f"Fall in RMSE, {name.lower()}, %": 100 * (1 - rmse[f"{name} / I"] / rmse["EDFs / I"])
            for name in ("Scaled refined ratings", "Combined")
        }
        caption = "What mixing in refined ratings gains over EDFs alone, by Table IX."
        yield Exhibit("Text", falls, caption, {"part": "Section 7.1", "digits": 1})
        explained = 100 * self._coefficient("Table VII", "R²", "IX")[0]
        yield Exhibit(
            "Text",
            {"Variation explained by the predictors, %": explained},
            "The introduction's summary, against specification IX.",
            {"part": "Section 1", "digits": 1, "slack": 0.05, "rule": ROUNDING},
        )

    def _coefficient(self, table: str, row: str, specification: str) -> tuple[float, float]:
        at = row, f"{specification} / coef."
        return self.values(table).loc[at], self.halves(table).loc[at]

    @staticmethod
    def _rounded(bounds: Any, digits: Any) -> dict[str, Any]:
        return {"bounds": bounds, "digits": digits, "rule": ROUNDING}


def _points(inputs: pd.Series) -> pd.Series:
    beta, before, anchors, after = (
        inputs[k].to_dict() for k in ("beta", "2003", "anchors", "2008")
    )
    found = specifications.firm_steps(beta, before, anchors)
    points = {
        "Baa3 at 30 bp": found["Baa3"].ratio(30),
        "Baa3 at 70 bp": found["Baa3"].ratio(70),
        "Baa3 premium at 70 bp, in bp": 70 * found["Baa3"].ratio(70),
        "Ba1 with higher IV at 30 bp": found["and IV up by half"].ratio(30),
    }
    crisis = specifications.macro_steps(found["Baa3"], after, "2008")
    return pd.Series(points | {label: step.ratio(30) for label, step in crisis.items()})
