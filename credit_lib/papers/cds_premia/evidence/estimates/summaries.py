"""Counts and medians of the panel: Tables I to III and Figures 1 to 5."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from credit_lib.finance.cds import Array, payment_times
from credit_lib.finance.default_curves import annualized_probability, svensson_curve
from credit_lib.papers.cds_premia.theory import ratings

FEWEST_FIRMS = 5
DENSITIES = {"Figure 6": False, "Figure 7, density": True}  # Whether its scales are in logs.
_CURVES_PER_GROUP = 20_000


def decompose(cds_bp: pd.Series, loss_bp: pd.Series) -> pd.DataFrame:
    """Equation 4, with the premium's two ratios."""
    premium = cds_bp - loss_bp
    return pd.DataFrame(
        {
            "CDS": cds_bp,
            "ExpL": loss_bp,
            "Prem": premium,
            "Prem/CDS": premium / cds_bp,
            "Prem/ExpL": premium / loss_bp,
        },
        copy=False,
    )


def firms_needed(rows: pd.DataFrame) -> int:
    """Firms that a day needs to be shown: the paper's 50, or a tenth of a smaller panel."""
    return int(np.clip(rows["firm"].nunique() // 10, FEWEST_FIRMS, 50))


def daily_medians(values: pd.DataFrame, date: pd.Series, fewest: int) -> pd.DataFrame:
    """Each day's median across firms; missing on a day with fewer than `fewest` of them."""
    by_day = values.groupby(date)
    return by_day.median().where(by_day.count() >= fewest)


def medians_by_grade(split: pd.DataFrame, rows: pd.DataFrame, fewest: int) -> pd.DataFrame:
    """Daily medians of Prem and Prem/ExpL for all, investment-grade and high-yield firms."""
    edge = ratings.LAST_INVESTMENT_GRADE
    grades = {
        "All": rows["date"].notna(),
        "IG": rows["rating"] <= edge,
        "HY": rows["rating"] > edge,
    }
    premia = split[["Prem", "Prem/ExpL"]]
    medians = {k: daily_medians(premia[v], rows["date"][v], fewest) for k, v in grades.items()}
    return pd.concat(medians, axis=1, sort=True).swaplevel(axis=1)[list(premia)]


def group_medians(values: pd.DataFrame, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Medians over firm-days by year, sector and letter rating, with one column per group."""
    groups = {
        "By year": rows["date"].dt.year,
        "By sector": rows["sector"],
        "By rating": ratings.letter(rows["rating"]),
    }
    tables = {
        k: values.groupby(v, observed=True).median().T.rename(columns=str)
        for k, v in groups.items()
    }
    tables["By year"].insert(0, "All", values.median())
    return {k: table.rename_axis(columns=None) for k, table in tables.items() if not table.empty}


def median_letter(notch: pd.Series, firm: pd.Series) -> pd.Series:
    """Each firm's median rating as a letter, a tie going to the lower notch."""
    return ratings.letter(np.ceil(notch.groupby(firm).median()))


def multipliers(
    effects: Mapping[str, pd.Series], rows: pd.DataFrame
) -> tuple[pd.Series, pd.Series]:
    """Each rating's median firm, and each month."""
    firms = np.exp(effects["firm"])
    letter = median_letter(rows["refined"], rows["firm"])
    by_rating = firms.groupby(letter, observed=True)
    return by_rating.median(), np.exp(effects["month"])


def firm_counts(rows: pd.DataFrame) -> pd.DataFrame:
    """Table I: firms by their last sector and median rating, with totals."""
    letter = median_letter(rows["rating"], rows["firm"]).cat.add_categories("NR").fillna("NR")
    sector = rows["sector"].groupby(rows["firm"]).last().astype(object).fillna("Not given")
    table = pd.crosstab(sector, letter).reindex(columns=[*ratings.LETTERS, "NR"], fill_value=0)
    table = table.assign(All=table.sum(axis=1)).rename_axis(index=None, columns=None)
    table.loc["All"] = table.sum()
    return table


def rating_changes(rows: pd.DataFrame) -> pd.DataFrame:
    """Figure 3: rating changes per rated firm in each year, before and after refinement."""
    year = rows["date"].dt.year
    firms = rows["firm"][rows["rating"].notna()].groupby(year).nunique()
    changes = {}
    for label, name in (("Alphanumeric", "rating"), ("Refined", "refined")):
        moved = (rows[name] - ratings.previous_notch(rows[name], rows["firm"])).abs() > 0
        changes[label] = moved.groupby(year).sum() / firms
    return pd.DataFrame(changes).dropna()


def median_curves(
    knots: Array, rows: pd.DataFrame, curve: Callable[..., Array] = svensson_curve
) -> pd.DataFrame:
    """Figure 4: the median annualized default probability at each horizon, overall and by letter.

    A large group is thinned to about 20,000 evenly spaced firm-days.
    """
    letter, times = ratings.letter(rows["rating"]), payment_times(10)
    groups = {"All": knots} | {name: knots[letter == name] for name in ratings.LETTERS}
    curves = {
        name: np.median(curve(group[:: 1 + len(group) // _CURVES_PER_GROUP], maturity_years=10), 0)
        for name, group in groups.items()
        if len(group)
    }
    return pd.DataFrame({k: annualized_probability(v, times) for k, v in curves.items()}, times)


def years_of(years: pd.Series) -> str:
    """The first and last of some years, as in 2006-15."""
    return f"{years.min()}" + f"-{years.max() % 100:02}" * bool(years.max() > years.min())


def notch_medians(split: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Median CDS rate and expected loss of each notch that enough firms have held."""
    crowded = rows.groupby("rating")["firm"].nunique() >= FEWEST_FIRMS
    medians = split[["CDS", "ExpL"]].groupby(rows["rating"]).median()[crowded]
    return medians.rename(index=lambda notch: ratings.NOTCHES[int(notch) - 1]).rename_axis(None)


def density(split: pd.DataFrame, firm: pd.Series | None = None, *, log: bool) -> pd.DataFrame:
    """Quotes in each cell of expected loss and CDS rate or, given `firm`, distinct firms.

    A cell is labelled by its lower edges, rates down and losses across. The grid leaves out
    extremes. Its last row and column are empty, and so is any cell with fewer than five.
    """
    up, across = (_edges(split[name], log) for name in ("CDS", "ExpL"))
    cell = pd.DataFrame(
        {"y": np.digitize(split["CDS"], up), "x": np.digitize(split["ExpL"], across)}
    )
    if firm is not None:
        cell = cell.assign(firm=firm.to_numpy()).drop_duplicates()
    bins = [np.arange(1, len(edges) + 1) - 0.5 for edges in (up, across)]
    counts, *_ = np.histogram2d(cell["y"], cell["x"], bins)
    cells = pd.DataFrame(np.pad(counts, (0, 1)), up, across)
    return cells.where(cells >= 5)


def _edges(values: pd.Series, log: bool) -> np.ndarray:
    """Round numbers, so that no edge gives away a quote."""
    steps = int(np.clip(np.sqrt(len(values)) / 20, 3, 20))
    if log:
        low, high = steps * np.log10(np.quantile(values, [0.0005, 0.9995]))
        return (10 ** (np.arange(np.floor(low), high + 2) / steps)).round(2)
    return np.linspace(0, float(f"{values.quantile(0.99):.1g}"), 4 * steps + 1).round(2)
