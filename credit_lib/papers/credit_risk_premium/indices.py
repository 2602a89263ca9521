"""A user's index series, made ready for the exhibits that the paper builds on licensed data."""

from dataclasses import dataclass, field

import pandas as pd

from credit_lib.errors import InputError
from credit_lib.finance import isda_index
from credit_lib.papers.credit_risk_premium import hedge, market
from credit_lib.papers.credit_risk_premium.market import Files

_ICE = {"BAMLCC0A0CMTRIV": "us_ig_total", "BAMLHYH0A0HYM2TRIV": "us_hy_total"}
_CDS = ("cdx_ig", "cdx_hy", "itraxx_main", "itraxx_crossover")
_RECOVERY = 0.4


@dataclass
class Indices:
    """Monthly series by column name. `genuine` names those that are the paper's own.

    `estimated` names the excess returns that come from our own hedge of a total return, and
    `cds_parts` holds the parts of each CDS index return that was computed from quotes.
    """

    series: dict[str, pd.Series] = field(default_factory=dict)
    genuine: set[str] = field(default_factory=set)
    estimated: list[str] = field(default_factory=list)
    cds_parts: dict[str, pd.DataFrame] = field(default_factory=dict)

    def get(self, name: str) -> pd.Series:
        """A series, which is empty if the user has none."""
        empty = pd.Series(index=pd.PeriodIndex([], freq="M"), dtype=float)
        return self.series.get(name, empty).dropna()

    def flags(self, name: str) -> pd.Series:
        """For each month of a series, whether it is the paper's."""
        return pd.Series(name in self.genuine, self.get(name).index, dtype=bool)


def collect(files: Files, window: int) -> Indices:
    """Each series from the paper's table, else from the look-alikes, else from ICE's levels."""
    found = Indices()
    for key in _ICE.keys() & files.keys():
        levels = market.month_ends(files[key][key])
        found.series[_ICE[key]] = levels / levels.shift() - 1
    for key in ("index_proxies", "index_returns"):
        found.series |= dict(files.get(key, pd.DataFrame()).items())
    found.genuine = set(files.get("index_returns", ()))
    for grade in ("us_ig", "us_hy"):
        if f"{grade}_total" in found.series and f"{grade}_excess" not in found.series:
            _estimate_excess(found, grade, files, window)
    for name in _CDS:
        if name not in found.series and (quotes := _quotes(found, name)) is not None:
            _price_quotes(found, name, quotes, files)
    return found


def _estimate_excess(found: Indices, grade: str, files: Files, window: int) -> None:
    """An index provider's hedge costs as much as the index, so ours is self-financed too."""
    bonds = market.against_treasury(files, found.get(f"{grade}_total"))
    excess = hedge.self_financed(bonds, hedge.hedge_ratio(bonds, window, from_first=True))
    if not excess.count():
        raise InputError(
            f"{grade}_total has {len(bonds)} months beside Treasury yields, too few to estimate a "
            f"hedge over window_months = {window}: shorten the window, or supply {grade}_excess"
        )
    found.series[f"{grade}_excess"] = excess
    found.estimated.append(f"{grade}_excess")


def _quotes(found: Indices, name: str) -> pd.DataFrame | None:
    """One index's quotes in decimals, under the names that `isda_index` uses."""
    if f"{name}_spread_bp" in found.series:
        quote, unit, scale = "spread", "_bp", 10_000
    elif f"{name}_price" in found.series:
        quote, unit, scale = "price", "", 100
    else:
        return None
    if f"{name}_coupon_bp" not in found.series:
        raise InputError(f"the index table has {name}_{quote}{unit}, so it needs {name}_coupon_bp")
    quotes = (found.get(f"{name}_{quote}{unit}") / scale).to_frame(quote)
    quotes[f"old_{quote}"] = found.get(f"{name}_old_{quote}{unit}") / scale
    quotes["coupon"] = found.get(f"{name}_coupon_bp") / 10_000
    loss = found.get(f"{name}_default_loss").reindex(quotes.index)
    defaulted = found.get(f"{name}_defaulted").reindex(quotes.index)
    if (impossible := loss > defaulted).any():
        raise InputError(f"{name}_default_loss exceeds {name}_defaulted in {impossible.idxmax()}")
    quotes["defaulted"] = defaulted.fillna(loss / (1 - _RECOVERY)).fillna(0)
    quotes["recovery"] = (1 - loss / defaulted).fillna(_RECOVERY)
    return quotes


def _price_quotes(found: Indices, name: str, quotes: pd.DataFrame, files: Files) -> None:
    """The paper's swap curves are not at hand, so these returns never count as its own."""
    yields = market.month_end_yield(files, 5).combine_first(files["GS5"].GS5)
    try:
        parts = isda_index.index_returns(isda_index.index_prices(quotes, yields))
    except InputError as error:
        raise InputError(f"the index table, {name}: {error}") from error
    found.series[name], found.cds_parts[name] = parts.sum(axis=1), parts
