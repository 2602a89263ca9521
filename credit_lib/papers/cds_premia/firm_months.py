"""A panel as the claims use it: each firm's last quote of each month, in all of its years."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from credit_lib.errors import InputError
from credit_lib.papers.cds_premia import losses, macro, sample

_NO_END = 9999


def by_measure(
    panel: pd.DataFrame,
    series: Mapping[str, pd.Series],
    rates: pd.DataFrame,
    maturity_years: int,
    recovery: float,
) -> dict[str, pd.DataFrame]:
    """The firm-months under each measure of expected loss that the panel allows, the best first."""
    second = panel["rating_sp"].notna().any()
    rated = panel.assign(edf_1y=np.nan, edf_5y=np.nan)
    sources = {"EDFs": panel} if sample.has_edfs(panel) else {}
    sources["Moody's" if second else "Ratings"] = rated
    if second:
        sources["S&P"] = rated.assign(rating=panel["rating_sp"])
    found = {}
    for name, source in sources.items():
        try:
            rows = sample.build_sample(source, maturity_years, _NO_END, recovery=recovery).rows
        except InputError:  # No quote has this measure.
            continue
        found[name] = _priced(rows, series, rates, maturity_years)
    return found


def history(series: Mapping[str, pd.Series]) -> pd.DataFrame:
    """The claims' two indicators at the start of every month since 1978, by month number."""
    months = pd.date_range("1978-02-01", "2100-01-01", freq="MS")
    return _indicators(macro.known_on(series, months)).set_axis(months.to_period("M").asi8)


def _priced(
    rows: pd.DataFrame, series: Mapping[str, pd.Series], rates: pd.DataFrame, maturity_years: int
) -> pd.DataFrame:
    rows = rows.assign(month=rows["date"].dt.to_period("M").array.asi8)
    rows = rows.drop_duplicates(["firm", "month"], keep="last")
    daily = macro.known_on(series, pd.DatetimeIndex(rows["date"].unique()).sort_values())
    loss = losses.LossModel(rows, daily, rates, maturity_years).benchmark()
    columns = {
        "year": rows["date"].dt.year,
        "log_cds": np.log(losses.BP * rows["cds"]),
        "log_loss": np.log(loss),
        **_indicators(daily).reindex(rows["date"]).set_axis(rows.index),
    }
    return rows[["firm", "month", "rating", "recovery"]].assign(**columns)[loss > 0]


def _indicators(daily: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"rate": 100 * daily["rate_5y"], "log_sentiment": np.log(daily["sentiment"])}
    )
