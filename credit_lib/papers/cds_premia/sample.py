"""The sample filters of section 2.4, with a count at each step."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from credit_lib.errors import InputError
from credit_lib.papers.cds_premia import quote_calendar, ratings

FIRST_YEAR, LAST_YEAR = 2002, 2015
GOOD_QUOTES = ("AAA", "AA", "A", "BBB", "BB")
GOOD_COMPOSITES = ("CCYGRP", "DOCADJ", "ENTITYTIER")
NEEDLE_FACTOR = 3.0
NEEDLE_DAYS = 10
DAYS_IN_A_YEAR = quote_calendar.DAYS_IN_A_YEAR
ASSUMED_RECOVERY = 0.4


@dataclass(frozen=True)
class Sample:
    """The firm-days that pass every filter, under their labels in the panel, and the counts."""

    rows: pd.DataFrame
    counts: pd.DataFrame


def has_edfs(panel: pd.DataFrame) -> bool:
    """Whether expected loss can come from EDFs. If not, it comes from ratings."""
    return bool((panel["edf_1y"].notna() & panel["edf_5y"].notna()).any())


def build_sample(
    panel: pd.DataFrame,
    maturity_years: int,
    last_year: int = LAST_YEAR,
    *,
    recovery: float = ASSUMED_RECOVERY,
) -> Sample:
    """Filter a checked panel and add `cds`, the refined rating and the recent-change dummies.

    Rating changes are read before filtering, so a dropped quote cannot hide one. `recovery`
    serves a panel that has no estimate at all.
    """
    if panel["recovery"].isna().all():
        panel = panel.assign(recovery=recovery)
    rows = panel.assign(
        cds=panel[f"cds_{maturity_years}y"],
        refined=ratings.refine(panel["rating"], panel["outlook"]),
        **ratings.recent_changes(panel),
    )
    tested = rows[["firm", "date", "cds", "edf_1y", "edf_5y", "rating", "recovery", *_QUALITY]]
    counts = {"All rows": (0, len(rows), rows["firm"].nunique())}
    dated = {"In the sample's years": lambda x: x["date"].dt.year.between(FIRST_YEAR, last_year)}
    for step, passes in (dated | (_WITH_EDFS if has_edfs(panel) else _RATED) | _FILTERS).items():
        before, tested = len(tested), tested[passes(tested)]
        if tested.empty:
            raise InputError(
                f"cds_panel: no firm-day with a {maturity_years}-year CDS rate "
                f"is left after the filter '{step}'"
                + (f", {FIRST_YEAR} to last_year ({last_year})" if step in dated else "")
            )
        counts[step] = (before - len(tested), len(tested), tested["firm"].nunique())
    table = pd.DataFrame.from_dict(counts, orient="index", columns=["Dropped", "Left", "Firms"])
    return Sample(rows.loc[tested.index].drop(columns=list(_QUALITY)), table)


def _good_quote(rows: pd.DataFrame) -> pd.Series:
    """Rated BB or better; else a listed composite level. With neither column, all rows pass."""
    quality, level = (rows[name] for name in _QUALITY)
    if quality.isna().all() and level.isna().all():
        return pd.Series(True, index=rows.index)
    return quality.isin(GOOD_QUOTES) | (quality.isna() & level.isin(GOOD_COMPOSITES))


def spikes(rows: pd.DataFrame, column: str) -> pd.Series:
    """Values three times above, or below, both neighbours, net of the day's median move.

    Both must lie within ten calendar days. A longer spike may be news, so monthly quotes have none.
    """
    move = np.log(rows[column]).diff().where(quote_calendar.gap_days(rows) <= NEEDLE_DAYS)
    by_day = move.groupby(rows["date"])
    move -= by_day.transform("median").where(by_day.transform("count") >= 3, 0)
    back = move.shift(-1)
    return (np.minimum(move.abs(), back.abs()) > np.log(NEEDLE_FACTOR)) & (move * back < 0)


def _no_needle(rows: pd.DataFrame) -> pd.Series:
    """A spike in both the CDS rate and an EDF is news about the firm; in one alone, a needle."""
    return spikes(rows, "cds") == (spikes(rows, "edf_1y") | spikes(rows, "edf_5y"))


_QUALITY = ("quote_quality", "composite_level")
_Filters = dict[str, Callable[[pd.DataFrame], pd.Series]]
_WITH_EDFS: _Filters = {
    "CDS matched with EDFs": lambda rows: rows[["cds", "edf_1y", "edf_5y"]].notna().all(axis=1)
}
_RATED: _Filters = {
    "CDS matched with a rating": lambda rows: rows[["cds", "rating"]].notna().all(axis=1)
}
_FILTERS: _Filters = {
    "Quote of good quality": _good_quote,
    "Recovery estimate": lambda rows: rows["recovery"].notna(),
    "No needle": _no_needle,
    "A year of data": lambda rows: quote_calendar.years_quoted(rows) >= 1,
}
