"""The chapter's costly stages. Each returns only small tables, so that it can be kept on disk."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from credit_lib.papers.cds_premia import claims, firm_months, planted, simulate, truth
from credit_lib.papers.cds_premia.study import Settings, Study, Tables

UNREACHED = (
    "It needs ten firms and two years of quotes whose expected loss varies, "
    "and for sentiment UMCSENT.csv."
)
_Series = Mapping[str, pd.Series]
_ESTIMATES = (
    "facts",
    "filters",
    "Table III, By year",
    "Table III, By rating",
    "Table IV",
    "Table V",
    "Table IX",
    "Figure 7",
    "Figure 7, medians",
    "Figure 8",
    "Figure 8, firms",
)


def on_simulation(
    given: simulate.Calibration,
    series: _Series,
    settings: Settings,
    firms: int,
    check: Callable[[pd.DataFrame, str], pd.DataFrame],
) -> Tables:
    """The study of a simulated panel, which passes the same `check` as a real one."""
    economy = simulate.simulate(
        given, series, firms=firms, maturity_years=settings.maturity_years, seed=settings.seed
    )
    panel = check(economy.panel, "the simulated panel")
    study = Study(panel, economy.market, economy.recoveries, economy.series, settings)
    del panel
    tables = study.tables() | _coverage(study)
    return tables | planted.truths(study, tables, economy, pd.Series(given.beta))


def on_panel(
    panel: pd.DataFrame,
    market: pd.DataFrame,
    recoveries: pd.DataFrame,
    series: _Series,
    settings: Settings,
) -> Tables:
    """The study of a real panel."""
    study = Study(panel, market, recoveries, series, settings)
    return study.tables() | _coverage(study)


def claims_on_panel(
    panel: pd.DataFrame, series: _Series, settings: Settings, yearly_rates: pd.DataFrame | None
) -> Tables:
    """The variants and placebo of every claim that a real panel reaches."""
    quotes = firm_months.by_measure(
        panel, series, settings.rates, settings.maturity_years, settings.recovery
    )
    return claims.evidence(quotes, firm_months.history(series), settings.last_year, yearly_rates)


def estimates(tables: Tables) -> Tables:
    """The part of a real panel's study that may be published, under flat labels.

    It is coefficients, and medians by rating or year: no quote, firm or daily series.
    """
    chosen = {name: tables[name].copy() for name in _ESTIMATES if name in tables}
    for table in chosen.values():
        table.index, table.columns = (_flat(labels) for labels in table.axes)
    return chosen


def described(tables: Tables) -> str:
    """A real panel in a phrase."""
    facts = tables["facts"].iloc[0]
    later = f"{facts['last_quoted'] % 100:02}" != facts["years"][-2:]
    words = "{frequency} CDS quotes of {firms} firms, {years}"
    words += " (variants to {last_quoted})" * later + ", with expected loss from {loss}"
    return words.format(**facts)


def _flat(labels: pd.Index) -> list[str]:
    return [" / ".join(k) if isinstance(k, tuple) else str(k) for k in labels]


def _coverage(study: Study) -> Tables:
    """On eight firms' regressors. The simulation's noise is daily, so the panel must be too."""
    if study.model.frequency != "daily":
        return {}
    design = study.model.design
    numbers = design["firm"].unique()
    some = design[design["firm"].isin(numbers[:: 1 + len(numbers) // 8])]
    covered = truth.coverage(
        some,
        ["log(ExpL)", "Trsy rate"],
        simulate.NOISE,
        lags=sorted({8, study.settings.lags}),
        draws=100,
        rng=np.random.default_rng(study.settings.seed),
    )
    return {"coverage": covered}
