"""The few numbers that the chapter quotes at the paper's settings, whatever the reader's are.

They need the public files. Without those the chapter quotes `RECORDED`, says so, and counts none
of it as a result. A test keeps the record equal to what `compute` gives.
"""

import pandas as pd

from credit_lib.papers.credit_risk_premium import hedge, market, tables
from credit_lib.papers.credit_risk_premium.hedge import BILL_TERM, PAPER, SELF_FINANCED, SIMPLE
from credit_lib.papers.credit_risk_premium.tables import MEAN

NEEDS = market.SPLICE_KEYS | {"goyal_welch"}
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


def compute(files: market.Files) -> dict[str, str]:
    """The split of 1936-88's premium, Exhibit 4 both ways, and par bonds against Ibbotson's."""
    bonds, par = market.ibbotson_bonds(files), market.par_bonds(files)
    ours, proxy, accrued = (
        hedge.measures(b, hedge.hedge_ratio(b, _WINDOW))
        for b in (bonds, par, _with_simple_interest(files, par))
    )
    early, alphas = tables.means(ours[_EARLY]), hedge.intercepts(bonds[_EARLY])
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


def _with_simple_interest(files: market.Files, par: pd.DataFrame) -> pd.DataFrame:
    """The par bonds, earning y / 12 a month in place of (1 + y / 2)^(1/6) - 1."""
    y = pd.DataFrame({"corp": files["AAA"].AAA, "govt": files["GS10"].GS10}).shift(freq="M")
    extra = y / 12 - ((1 + y / 2) ** (1 / 6) - 1)
    return par.assign(corp=par.corp + extra.corp, govt=par.govt + extra.govt)
