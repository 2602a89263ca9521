"""The few numbers that the chapter quotes at the paper's settings, whatever the reader's are.

They need the public files. Without those the chapter quotes `RECORDED`, says so, and counts none
of it as a result. A test keeps the record equal to what `compute` gives.
"""

import pandas as pd

from credit_lib.papers.credit_risk_premium import hedge, market, tables
from credit_lib.papers.credit_risk_premium.hedge import BILL_TERM, PAPER, SELF_FINANCED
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
}
_WINDOW, _EARLY, _OVERLAP = 120, slice("1936-01", "1988-07"), slice("1963-05", "2014-12")


def compute(files: market.Files) -> dict[str, str]:
    """The split of 1936-88's premium, Exhibit 4 both ways, and par bonds against Ibbotson's."""
    bonds, par = market.ibbotson_bonds(files), market.par_bonds(files)
    ours, proxy = (hedge.measures(b, hedge.hedge_ratio(b, _WINDOW)) for b in (bonds, par))
    early, alphas = tables.means(ours[_EARLY]), exhibit_4(bonds[_EARLY])
    both = pd.DataFrame({"ibbotson": ours[PAPER], "par": proxy[PAPER]})[_OVERLAP]
    return {
        "paper_mean": f"{early.loc[PAPER, MEAN]:.2f}",
        "paper_bill_term": f"{early.loc[BILL_TERM, MEAN]:.2f}",
        "paper_rest": f"{early.loc[SELF_FINANCED, MEAN]:.2f}",
        "paper_rest_t": f"{early.loc[SELF_FINANCED, 't']:.2f}",
        "alpha_total": f"{alphas.loc['Intercept', 'Total returns']:.4f}",
        "alpha_total_t": f"{alphas.loc['Intercept, t', 'Total returns']:.2f}",
        "alpha_excess": f"{alphas.loc['Intercept', 'Excess returns']:.4f}",
        "alpha_excess_t": f"{alphas.loc['Intercept, t', 'Excess returns']:.2f}",
        "overlap_ibbotson": f"{1200 * both.ibbotson.mean():.2f}",
        "overlap_par": f"{1200 * both.par.mean():.2f}",
        "overlap_correlation": f"{both.ibbotson.corr(both.par):.2f}",
    }


def exhibit_4(bonds: pd.DataFrame) -> pd.DataFrame:
    """Equation 4, without and with the bill."""
    fits = {}
    for name, rf in (("Total", 0), ("Excess", bonds.bill)):
        x = (bonds.govt - rf).to_frame("Beta")
        fits[f"{name} returns"] = tables.regression(bonds.corp - rf, x)
    return pd.DataFrame(fits)
