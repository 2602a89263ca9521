"""How the markets of Exhibits 14 to 16 are laid out."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from credit_lib.papers.credit_risk_premium.evidence.estimates.other_markets import Panel
from credit_lib.papers.credit_risk_premium.evidence.samples.assets import Market


def in_pairs(
    panels: Mapping[Market, Panel],
) -> Iterator[tuple[Market, pd.DataFrame, str, dict[str, Any]]]:
    """Tables of one or two markets with one badge: first market, table, badge and options."""
    groups: dict[tuple[str, str, str], dict[Market, Panel]] = {}
    for market, panel in panels.items():
        groups.setdefault((market.exhibit, market.first, panel.badge), {})[market] = panel
    for (*_, badge), group in groups.items():
        note = " ".join(f"{market.label}, {panel.months}." for market, panel in group.items())
        options: dict[str, Any] = {"note": note}
        if draws := {market.label: panel.draw for market, panel in group.items() if panel.draw}:
            options["truth"] = pd.concat({k: draw.truth for k, draw in draws.items()}, axis=1)
            options["slack"] = pd.concat({k: draw.slack for k, draw in draws.items()}, axis=1)
            options["rule"] = "four standard errors"
        table = pd.concat({market.label: panel.table for market, panel in group.items()}, axis=1)
        yield next(iter(group)), table, badge, options
