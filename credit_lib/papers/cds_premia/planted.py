"""What the simulation planted behind each table of a `Study`, and how near the study must come.

For a table named NAME, "NAME truth" and "NAME slack" judge it, and "NAME dots" is drawn beside it.
"""

import numpy as np
import pandas as pd

from credit_lib.papers.cds_premia import sample, simulate, summaries, true_summaries, truth
from credit_lib.papers.cds_premia.losses import BP
from credit_lib.papers.cds_premia.study import REGRESSION_TABLES, Study, Tables

_DEVIATIONS = 4


def truths(study: Study, tables: Tables, economy: simulate.Economy, beta: pd.Series) -> Tables:
    """The planted counterpart of each of `tables` that has one. `beta` is the planted IX."""
    whole = study.settings.last_year >= sample.LAST_YEAR
    found = _counts(economy) if whole else {}
    found["unlike"] = pd.Series(contradictions(tables)).to_frame("how")
    return found | _losses(study, tables, economy) | _regressions(study, tables, economy, beta)


def ratio_range(premia: pd.DataFrame) -> pd.Series:
    """The two numbers that the paper quotes from Figure 5."""
    ratio = premia["Prem/ExpL"]
    return pd.Series(
        {"Lowest daily Prem/ExpL": ratio.min(), "Highest daily Prem/ExpL": ratio.max()}
    )


def contradictions(tables: Tables) -> dict[str, str]:
    """By exhibit, where the simulated panel is unlike the paper's."""
    found = {}
    deviation = tables["Table IV"].loc["Standard deviation", "Prem/ExpL"]
    if {"IG", "HY"} <= set(deviation.index):
        found["Table IV"] = (
            "In the paper's Table IV the ratio is twice as volatile for IG firms as for HY firms, "
            f"2.04 against 1.01; here it is {deviation['IG']:.2f} against {deviation['HY']:.2f}."
        )
    curves = tables["Figure 4"].drop(columns="All")
    falling = [k for k in ("Aaa", "Aa", "A", "Baa") if k in curves and curves[k][10] < curves[k][5]]
    faults = [f"the curve falls after five years for {', '.join(falling)}"] if falling else []
    if not curves.loc[5.0].is_monotonic_increasing:
        faults.append("the ratings are out of order")
    if faults:
        found["Figure 4"] = (
            "In the paper's Figure 4 default probability generally rises with the horizon for IG "
            f"firms; here {', and '.join(faults)}."
        )
    ratio = tables["Figure 5"]["Prem/ExpL"]
    found["Figure 5"] = (
        "In the paper's Figure 5 the ratio runs from 0.75 in March 2005 to 9.7 in January 2009, "
        f"with lesser peaks in 2002 and late 2011; here from {ratio.min():.2f} in "
        f"{ratio.idxmin():%B %Y} to {ratio.max():.1f} in {ratio.idxmax():%B %Y}, and its other "
        "peaks follow the bond spread that drives the simulation."
    )
    return found


def _judged(name: str, true: pd.DataFrame, slack: pd.DataFrame | None = None) -> Tables:
    return {f"{name} truth": true, f"{name} slack": 0 * true if slack is None else slack}


def _narrow(true: pd.DataFrame) -> pd.DataFrame:
    """Of the years, only All: fifteen columns with planted values do not fit a page."""
    return true[["All"]] if "All" in true else true


def _counts(economy: simulate.Economy) -> Tables:
    found = _judged("filters", economy.truth["fault"].value_counts().to_frame("Dropped"))
    found |= _judged("Table I", economy.firm_counts)
    for part, true in true_summaries.quote_medians(economy).items():
        found |= _judged(f"Table II, {part}", _narrow(true))
    return found


def _losses(study: Study, tables: Tables, economy: simulate.Economy) -> Tables:
    split = true_summaries.split(economy, study.rows)
    miss = (study.loss / split["ExpL"] - 1).abs()
    found = {"miss": miss.quantile([0.99, 1.0]).to_frame("Share")}
    medians = summaries.group_medians(split[["ExpL", "Prem/ExpL"]], study.rows)
    for part, every in medians.items():
        true = _narrow(every)
        true = true.loc[:, true.loc["ExpL"] <= true_summaries.DISTRESSED_BP]
        found |= _judged(f"Table III, {part}", true, true_summaries.loss_tolerance(true))
    aimed = ["Benchmark", "EDFs"] if study.settings.maturity_years <= 5 else ["Benchmark"]
    true = pd.DataFrame(dict.fromkeys(aimed, medians["By year"]["All"]))
    found |= _judged("Table VIII", true.T, true_summaries.loss_tolerance(true).T)
    if "Figure 1" not in tables:
        return found
    premia, loss = study.premia(split), study.over_time(split[["ExpL"]])
    found |= {"Figure 1 dots": loss, "Figure 5 dots": premia.xs("All", axis=1, level=1)}
    peak = loss.max().add_prefix("Highest ").to_frame("")
    ends = ratio_range(found["Figure 5 dots"]).to_frame("")
    true = study.comovement(premia)
    return (
        found
        | _judged("Figure 1", peak, true_summaries.TOLERANCE * peak)
        | _judged("Figure 5", ends, true_summaries.TOLERANCE * (1 + ends))
        | _judged("Table IV", true, true_summaries.comovement_tolerance(true))
    )


def _regressions(
    study: Study, tables: Tables, economy: simulate.Economy, beta: pd.Series
) -> Tables:
    log_cds = economy.truth["log_cds"]
    population = truth.Population(study.model, log_cds, study.other_losses, simulate.NOISE)
    found: Tables = {}
    for label in REGRESSION_TABLES.keys() & tables.keys():
        names = tables[label].columns.unique(0).drop("I" if label == "Table VI" else [])
        both = pd.concat({(name, "coef."): population.project(name) for name in names}, axis=1)
        true, deviation = (both.xs(k, axis=1, level=2) for k in ("truth", "sd"))
        if "IX" in names:
            true["IX", "coef."] = beta
            shift = simulate.MATURITY_SHIFT[study.settings.maturity_years]
            true.loc["Constant", ("IX", "coef.")] += shift
        found |= _judged(label, true, _DEVIATIONS * deviation)
    by_row = {
        (m, name): population.project(name, m).unstack() for m, name in tables["Table IX"].index
    }
    both = pd.DataFrame.from_dict(by_row, orient="index")
    found |= _judged("Table IX", both["truth"], _DEVIATIONS * both["sd"])
    clean = study.model.refit("I(FM)", "VI", loss_bp=study.loss, cds=np.exp(log_cds) / BP)
    found |= {f"{k} dots": v for k, v in study.intercepts(clean["I(FM)"]).items()}
    sectors = pd.Series(simulate.SECTOR_EFFECTS).reindex(study.rows["sector"].cat.categories)
    return found | {
        "Figure 9 dots": study.wave(clean["VI"]),
        "Figure 10 dots": np.exp(simulate.RATING_EFFECTS).to_frame("Multiplier"),
        "Figure 10, sectors dots": np.exp(sectors.fillna(0)).to_frame("Multiplier"),
    }
