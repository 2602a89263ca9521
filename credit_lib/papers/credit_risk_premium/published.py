"""The credit excess returns that the authors publish, beside those that we rebuild."""

import pandas as pd

from credit_lib.papers.credit_risk_premium import hedge, market, tables
from credit_lib.papers.credit_risk_premium.hedge import PAPER
from credit_lib.papers.credit_risk_premium.market import Files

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
    return {part: tables.moments(theirs[_PANELS[part]]) for part in ("Panel B", "Panel C")}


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
        cells = tables.moments(part).stack()
        column = pd.Series(cells.to_numpy(), [f"{row}, {whose}" for row, whose in cells.index])
        column["Widest gap in a month (bp)"] = 10_000 * (part.ours - part.theirs).abs().max()
        columns[f"{months.start[:4]}-{months.stop[:4]}"] = column
    return {"moments": pd.DataFrame(columns)}
