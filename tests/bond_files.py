"""Small bond files for tests to write, and the panel that they give."""

import pandas as pd

from credit_lib.data.bonds import merge as bond_merge
from credit_lib.data.bonds import panel as bond_panel

DATES = ["2008-07-31", "2008-08-31", "2008-09-30"]


def rows(**changes):
    plain = {"bond": "A1", "date": DATES, "price": [91.25, 84.0, 82.5], "coupon": 0.065}
    return pd.DataFrame({**plain, "maturity": "2017-07-15", **changes})


def wrds(**changes):
    return pd.DataFrame(
        {
            "DATE": ["31JUL2008", "31AUG2008", "30SEP2008"],
            "CUSIP": "001234AB5",
            "COUPON": 6.5,
            "NCOUPS": 2,
            "MATURITY": "15JUL2017",
            "PRICE_L5M": [91.25, 84.0, None],
            "PRICE_EOM": [91.0, 83.0, 22.5],
            "R_SP": ["BBB-", None, "D"],
            "R_MR": ["A3", "Ba1", "C"],
            "DEFAULTED": "Y",
            "DEFAULT_DATE": "15SEP2008",
            "SECURITY_LEVEL": "SEN",
            "CONV": 0,
            **changes,
        }
    )


def merged(folder, **files):
    """Write the files and merge all in the folder. The counts must add up to the rows."""
    for name, frame in files.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    panel = bond_merge.merge(bond_panel.load().files)
    assert sum(panel.counts.values()) == len(panel.frame)
    return panel


def prices(panel):
    return (100 * panel.frame["price"]).round(8).tolist()


def said():
    """Every note on the data folder's bond files, as one text."""
    return " ".join(note for source in bond_panel.load().sources for note in source.notes)
