"""Gathers the CDS chapter's inputs from the data folder."""

from dataclasses import dataclass

import pandas as pd

from credit_lib import data
from credit_lib.data.cds import layout as cds_layout
from credit_lib.data.cds import market as cds_market
from credit_lib.data.cds import vendors as cds_vendors
from credit_lib.errors import InputError
from credit_lib.provenance import Source

# Each variable's catalogue key, and the key of an embedded series that can stand in for it.
_MACRO = {
    "rate_1y": ("DGS1", "GS1"),
    "rate_5y": ("DGS5", "GS5"),
    "vix": ("VIXCLS", ""),
    "sentiment": ("UMCSENT", ""),
    "unemployment": ("UNRATE", "UNRATE"),
    "consumption_growth": ("PCE", "DPCERA3M086SBEA"),
    "leading_index": ("USSLIND", ""),
    "recession": ("USREC", ""),
}
_NEEDED_EXPORTS = ("markit", "edfx", "cds_links")
_OTHER_EXPORTS = ("vsurfd", "cds_ratings")


@dataclass(frozen=True)
class OwnPanel:
    """A user's checked panel and its two companions, each empty if it was not supplied."""

    panel: pd.DataFrame
    market: pd.DataFrame
    recoveries: pd.DataFrame
    sources: list[Source]

    @property
    def frequency(self) -> str:
        """How often a firm is quoted: daily, weekly, fortnightly or monthly."""
        return cds_layout.frequency(self.panel, "the CDS panel")


def own_panel() -> OwnPanel | None:
    """The panel file, else the join of the vendors' exports; None if there is neither."""
    if found := data.load("cds_panel"):
        panel, sources = found.frame, [found.source]
    elif any(data.files(key) for key in _NEEDED_EXPORTS):
        panel, sources = _from_exports()
    else:
        return None
    market, recoveries = data.load("cds_market"), data.load("cds_recoveries")
    return OwnPanel(
        panel,
        market.frame if market else cds_market.no_market(),
        recoveries.frame if recoveries else pd.DataFrame(),
        sources + [found.source for found in (market, recoveries) if found],
    )


def macro_series() -> tuple[dict[str, pd.Series], list[Source]]:
    """The real macro series at hand. Consumption is turned into its growth over 12 months."""
    series, sources = {}, []
    for name, (key, stand_in) in _MACRO.items():
        if found := data.load(key) or (data.best(stand_in) if stand_in else None):
            values = found.series.rename(found.source.file or found.source.title)
            series[name] = values.pct_change(12) if name == "consumption_growth" else values
            sources.append(found.source)
    return series, sources


def _from_exports() -> tuple[pd.DataFrame, list[Source]]:
    if absent := [key for key in _NEEDED_EXPORTS if not data.files(key)]:
        raise InputError(
            f"the CDS exports need files named {', '.join(_NEEDED_EXPORTS)}; "
            f"the data folder has no {' and no '.join(f'{key}.csv' for key in absent)}"
        )
    found = [data.load(key) for key in (*_NEEDED_EXPORTS, *_OTHER_EXPORTS)]
    joined = cds_vendors.join_exports(*(dataset.frame if dataset else None for dataset in found))
    panel = cds_layout.check_panel(joined, "the join of the CDS exports")
    return panel, [dataset.source for dataset in found if dataset]
