"""The numbers that the chapter quotes at the paper's settings, and the authors' own series.

They need the public files; without those the chapter reads them from its record. `RECORDED` holds
what `compute` gives, for notebooks that read no record, and a test keeps the two equal.
"""

import pandas as pd

from credit_lib.papers.credit_risk_premium.evidence.samples import market, regimes
from credit_lib.papers.credit_risk_premium.evidence.samples.market import Files
from credit_lib.papers.credit_risk_premium.theory import hedge, statistics
from credit_lib.papers.credit_risk_premium.theory.hedge import (
    BILL_TERM,
    PAPER,
    SELF_FINANCED,
    SIMPLE,
)
from credit_lib.papers.credit_risk_premium.theory.statistics import MEAN, SHARPE

NEEDS = market.SPLICE_KEYS | {"goyal_welch"}
_MACRO = {"CFNAI", "CPIAUCNS", "spf_level"}
RECORDED = {
    "paper_mean": "1.80",
    "paper_bill_term": "1.15",
    "paper_rest": "0.65",
    "paper_rest_t": "1.34",
    "alpha_total": "0.0011",
    "alpha_total_t": "2.65",
    "alpha_excess": "0.0004",
    "alpha_excess_t": "0.99",
    "overlap_ibbotson": "1.69",
    "overlap_par": "1.63",
    "overlap_correlation": "0.32",
    "overlap_simple_interest": "1.68",
    "overlap_ibbotson_financed": "0.46",
    "overlap_par_financed": "0.65",
    "overlap_ibbotson_simple": "0.08",
    "overlap_par_simple": "0.85",
}
_WINDOW, _EARLY, _OVERLAP = 120, slice("1936-01", "1988-07"), slice("1963-05", "2014-12")


def on_public_files(files: market.Files) -> dict[str, pd.DataFrame] | None:
    """The numbers to quote, and Exhibits 1 to 4 for 1936-88. None if a file is lacking."""
    if not files.keys() >= NEEDS | _MACRO:
        return None
    bonds = market.ibbotson_bonds(files)
    early, measures = bonds[_EARLY], hedge.measures(bonds, hedge.hedge_ratio(bonds, _WINDOW))
    quoted = compute(files) | _inflation(files, measures[PAPER]) | _lower_spreads(bonds)
    totals = statistics.moments(early[list(hedge.NAMES)].rename(columns=hedge.NAMES))
    durations = hedge.exhibit_2(bonds, early.index, _WINDOW)
    return {
        "quoted": pd.Series(quoted).to_frame("text"),
        "Exhibit 1, Panel A": totals.iloc[:2],
        **{f"Exhibit 2, {part}": table for part, table in durations.items()},
        "Exhibit 3, Panel A": statistics.moments(measures.loc[early.index, [PAPER, SIMPLE]]),
        "Exhibit 4": hedge.intercepts(early).iloc[:, ::-1],
    }


def compute(files: market.Files) -> dict[str, str]:
    """The split of 1936-88's premium, Exhibit 4 both ways, and par bonds against Ibbotson's."""
    bonds, par = market.ibbotson_bonds(files), market.par_bonds(files)
    ours, proxy, accrued = (
        hedge.measures(b, hedge.hedge_ratio(b, _WINDOW))
        for b in (bonds, par, _with_simple_interest(files, par))
    )
    early, alphas = statistics.means(ours[_EARLY]), hedge.intercepts(bonds[_EARLY])
    overlap = {
        f"overlap_{source}{ending}": frame[measure][_OVERLAP]
        for source, frame in (("ibbotson", ours), ("par", proxy))
        for ending, measure in (("", PAPER), ("_financed", SELF_FINANCED), ("_simple", SIMPLE))
    }
    overlap["overlap_simple_interest"] = accrued[PAPER][_OVERLAP]
    return {
        "paper_mean": f"{early.loc[PAPER, MEAN]:.2f}",
        "paper_bill_term": f"{early.loc[BILL_TERM, MEAN]:.2f}",
        "paper_rest": f"{early.loc[SELF_FINANCED, MEAN]:.2f}",
        "paper_rest_t": f"{early.loc[SELF_FINANCED, 't']:.2f}",
        "alpha_total": f"{alphas.loc['Intercept', 'Total returns']:.4f}",
        "alpha_total_t": f"{alphas.loc['Intercept, t', 'Total returns']:.2f}",
        "alpha_excess": f"{alphas.loc['Intercept', 'Excess returns']:.4f}",
        "alpha_excess_t": f"{alphas.loc['Intercept, t', 'Excess returns']:.2f}",
        "overlap_correlation": f"{ours[PAPER][_OVERLAP].corr(proxy[PAPER]):.2f}",
        **{name: f"{1200 * returns.mean():.2f}" for name, returns in overlap.items()},
    }


def _inflation(files: market.Files, credit: pd.Series) -> dict[str, str]:
    """Equation 3's Sharpe ratio with inflation up and down, on Ibbotson's returns throughout."""
    high = regimes.is_high(regimes.inflation_indicators(files)["1972-01":"2014-12"])
    ratios = regimes.by_regime(credit, {"inflation_up": high, "inflation_down": ~high}).loc[SHARPE]
    return {name: f"{ratio:.2f}" for name, ratio in ratios.items()}


def _lower_spreads(bonds: pd.DataFrame) -> dict[str, str]:
    """Exhibit 2's slope on the spread, as it is and with two months' spreads 1 bp lower."""
    fitted = bonds[: _EARLY.stop]
    lower = pd.Series(fitted.index.astype(str).isin(["1983-12", "1985-12"]) / 10_000, fitted.index)
    changes = {"spread_slope": fitted.ds, "spread_slope_lower": fitted.ds - lower.diff().fillna(0)}
    fits = {
        k: statistics.regression(fitted.corp, fitted[["dy"]].assign(ds=ds))
        for k, ds in changes.items()
    }
    return {name: f"{fit.ds:.5f}".replace("-", "−") for name, fit in fits.items()}


def _with_simple_interest(files: market.Files, par: pd.DataFrame) -> pd.DataFrame:
    """The par bonds, earning y / 12 a month in place of (1 + y / 2)^(1/6) - 1."""
    y = pd.DataFrame({"corp": files["AAA"].AAA, "govt": files["GS10"].GS10}).shift(freq="M")
    extra = y / 12 - ((1 + y / 2) ** (1 / 6) - 1)
    return par.assign(corp=par.corp + extra.corp, govt=par.govt + extra.govt)


_PANELS = {
    "Panel A": slice("1936-01", "1988-07"),
    "Panel B": slice("1988-08", "2014-12"),
    "Panel C": slice("1936-01", "2014-12"),
}


def panels(files: Files) -> dict[str, pd.DataFrame] | None:
    """Exhibit 3's Panels B and C from the authors' series, or None without it."""
    if "authors_returns" not in files:
        return None
    theirs = files["authors_returns"].CORP_XS.to_frame(PAPER)
    return {part: statistics.moments(theirs[_PANELS[part]]) for part in ("Panel B", "Panel C")}


def beside_ours(files: Files) -> dict[str, pd.DataFrame] | None:
    """Both series' moments at the paper's settings, and their widest gap in any month."""
    if not {"authors_returns", "goyal_welch"} <= files.keys():
        return None
    bonds = market.ibbotson_bonds(files)
    ours = hedge.hedged(bonds, hedge.hedge_ratio(bonds, 120))
    both = pd.DataFrame({"ours": ours, "theirs": files["authors_returns"].CORP_XS}).dropna()
    columns = {}
    for months in _PANELS.values():
        part = both[months]
        cells = statistics.moments(part).stack(future_stack=True)
        column = pd.Series(cells.to_numpy(), [f"{row}, {whose}" for row, whose in cells.index])
        column["Widest gap in a month (bp)"] = 10_000 * (part.ours - part.theirs).abs().max()
        columns[f"{months.start[:4]}-{months.stop[:4]}"] = column
    return {"moments": pd.DataFrame(columns)}
