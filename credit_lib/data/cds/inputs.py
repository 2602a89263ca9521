"""Gathers the CDS chapter's inputs from the data folder."""

from dataclasses import dataclass, replace

import pandas as pd

from credit_lib import data
from credit_lib.data import catalogue, dataset, locate, notes
from credit_lib.data.cds import history
from credit_lib.data.cds import layout as cds_layout
from credit_lib.data.cds import market as cds_market
from credit_lib.data.cds import vendors as cds_vendors
from credit_lib.data.cds.cells import RATINGS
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
# In the order in which `join_exports` takes them.
_EXPORTS: tuple[str, ...] = ("markit", "edfx", "cds_links", "vsurfd", "cds_ratings")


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
    if data.files("cds_panel"):
        panel, sources = _from_panel()
    elif any(data.files(key) for key in _EXPORTS[:3]):
        panel, sources = _from_exports()
    else:
        return None
    if not _has(panel, "edf_1y", "edf_5y", *RATINGS):
        raise InputError(
            f"{sources[0].file} gives no expected loss: add a column rating, or edf_1y and edf_5y, "
            f"or a file cds_ratings.csv. {' '.join(sources[0].notes)}"
        )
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


def _from_panel() -> tuple[pd.DataFrame, list[Source]]:
    """The panel file. If it has no ratings, it takes those of `cds_ratings`."""
    paths = data.files("cds_panel")
    found = dataset.read(catalogue.entry("cds_panel"), paths)
    panel, sources, unread = found.frame, [found.source], _EXPORTS
    if not _has(panel, *RATINGS) and (actions := data.load("cds_ratings")):
        with notes.collected():
            quotes = cds_layout.read_quotes(paths[0])  # Again, for the firms' names.
        with notes.collected() as joining:
            rated = history.rated(quotes, actions.frame, paths[0].name)
        panel, unread = cds_layout.check_panel(rated, paths[0].name), _EXPORTS[:-1]
        sources.append(_with_notes(actions.source, joining))
    if idle := [path for key in unread for path in data.files(key)]:
        said = f"Not used, since there is a panel file: {locate.names(idle)}."
        sources[0] = _with_notes(sources[0], [said])
    return panel, sources


def _from_exports() -> tuple[pd.DataFrame, list[Source]]:
    absent = [f"{key}.csv" for key in ("markit", "cds_links") if not data.files(key)]
    if not data.files("edfx") and not data.files("cds_ratings"):
        absent.append("edfx.csv or cds_ratings.csv")
    if absent:
        raise InputError(
            "the CDS exports need Markit's quotes, cds_links, and EDFs or ratings; "
            f"the data folder has no {' and no '.join(absent)}"
        )
    found, name = [data.load(key) for key in _EXPORTS], "the join of the CDS exports"
    with notes.collected() as said:
        joined = cds_vendors.join_exports(*(export.frame if export else None for export in found))
        panel = cds_layout.noted(cds_layout.check_panel(joined, name), "Joined exports")
    first, *others = (export.source for export in found if export)
    return panel, [_with_notes(first, said), *(_with_notes(source, []) for source in others)]


def _has(panel: pd.DataFrame, *names: str) -> bool:
    return any(panel[name].notna().any() for name in names)


def _with_notes(source: Source, more: list[str]) -> Source:
    return replace(source, notes=tuple(dict.fromkeys((*source.notes, *more))))
