"""What the tables of medians should show in the simulated economy, and how near ours must come.

A fitted curve knows three points and not the shape between them. Moving a default by a year
changes its present value by about the interest rate, at most 5% in the sample: that is the
tolerance. It leaves out the premiums that an earlier default cuts off, which matter as much for
a distressed firm, so a group that loses over 5% a year is not judged.
"""

import pandas as pd

from credit_lib.papers.cds_premia import summaries
from credit_lib.papers.cds_premia.losses import BP
from credit_lib.papers.cds_premia.simulate import Economy

TOLERANCE = 0.05
DISTRESSED_BP = BP * TOLERANCE


def quote_medians(economy: Economy) -> dict[str, pd.DataFrame]:
    """Table II's CDS rates, over the rows that the simulation did not spoil."""
    sound = economy.truth["fault"].isna()
    groups = economy.panel.loc[sound, ["date", "sector", "rating"]]
    return summaries.group_medians(economy.truth.loc[sound, "cds_bp"].to_frame("CDS"), groups)


def split(economy: Economy, rows: pd.DataFrame) -> pd.DataFrame:
    """Equation 4 for the sample's firm-days, with their true expected loss."""
    known = economy.truth.loc[rows.index]
    return summaries.decompose(known["cds_bp"], known["loss_bp"])


def loss_tolerance(true: pd.DataFrame) -> pd.DataFrame:
    """For rows ExpL and Prem/ExpL: `TOLERANCE` times the true ExpL and the true CDS/ExpL."""
    return TOLERANCE * true.add(pd.Series({"ExpL": 0, "Prem/ExpL": 1}), axis=0)


def comovement_tolerance(true: pd.DataFrame) -> pd.DataFrame:
    """For Table IV: what an error of `TOLERANCE` standard deviations in a daily median can do.

    It moves the standard deviation by at most that share, and a correlation by about that much.
    """
    scale = pd.DataFrame(1.0, true.index, true.columns)
    scale.loc["Standard deviation"] = true.loc["Standard deviation"]
    return TOLERANCE * scale
