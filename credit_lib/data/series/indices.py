"""A user's own table of index series: monthly returns, levels, characteristics or CDS quotes."""

import difflib
from pathlib import Path

import pandas as pd

from credit_lib.data.formats.columns import Unit
from credit_lib.data.formats.header import simplified
from credit_lib.data.formats.tables import Table, read_table
from credit_lib.data.series.timeseries import DATE, daily, monthly
from credit_lib.errors import InputError

_CDS = ("cdx_ig", "cdx_hy", "itraxx_main", "itraxx_crossover")
# The largest monthly return that is believed. A column in percent exceeds it.
_RETURNS = {
    **dict.fromkeys(("us_ig_total", "us_ig_excess", "us_hy_total", "us_hy_excess"), 0.5),
    **dict.fromkeys(("us_treasury_total", "eu_ig_excess", "eu_hy_excess", "eu_govt_total"), 0.5),
    **dict.fromkeys(("sp500_total", "eurostoxx_total", *_CDS), 0.5),
    "eu_bill": 0.015,
}
_Range = tuple[float, float, Unit]
_STATES: dict[str, _Range] = {
    "us_ig_duration": (0.5, 30, ""),
    "us_treasury_duration": (0.5, 30, ""),
    "us_ig_spread": (0, 0.25, "decimal"),
    "us_treasury_yield": (-0.02, 0.25, "decimal"),
    **{f"{index}_spread_bp": (5, 10_000, "") for index in _CDS},
    **{f"{index}_price": (10, 200, "") for index in _CDS},
    **{f"{index}_coupon_bp": (10, 2_000, "") for index in _CDS},
}
# These have a value only in the month of a roll or a default.
_EVENTS: dict[str, _Range] = {
    **{f"{index}_old_spread_bp": (5, 10_000, "") for index in _CDS},
    **{f"{index}_old_price": (10, 200, "") for index in _CDS},
    **{f"{index}_default_loss": (0, 0.25, "decimal") for index in _CDS},
    **{f"{index}_defaulted": (0, 0.25, "decimal") for index in _CDS},
}
COLUMNS = (*_RETURNS, *(f"{name}_level" for name in _RETURNS), *_STATES, *_EVENTS)
_MONTH_END_DAYS = 7  # A month's last daily level counts only if it is this close to the end.


def index_table(path: Path) -> pd.DataFrame:
    """The columns that have values, by month. A column `X_level` becomes the return `X`."""
    table = read_table(path, ["date"], COLUMNS, DATE)
    _check_spelling(table)
    columns = {name: _numbers(table, name) for name in COLUMNS if name in table}
    columns = {name: values for name, values in columns.items() if values.notna().any()}
    if not columns:
        raise InputError(f"{table.where} has values in none of {', '.join(_RETURNS)}")
    levels_only = all(name.endswith("_level") or name in _STATES for name in columns)
    if levels_only and table.months("date", ordered=True).duplicated().any():
        frame = _month_ends(daily(table, columns))
    else:
        frame = monthly(table, columns)
    for name in frame.columns.difference(list(_EVENTS)):
        _check_no_gap(table, frame[name])
    for name in _RETURNS:
        if f"{name}_level" in frame:
            if name in frame:
                raise InputError(f"{table.where} has both {name} and {name}_level: keep one")
            frame[name] = _returns(table, frame.pop(f"{name}_level"), _RETURNS[name])
    return frame.loc[frame.first_valid_index() :, [name for name in COLUMNS if name in frame]]


def _numbers(table: Table, name: str) -> pd.Series:
    if name in _RETURNS:
        return table.numbers(name, -_RETURNS[name], _RETURNS[name], unit="decimal")
    low, high, unit = (_STATES | _EVENTS).get(name, (1e-6, 1e9, ""))
    return table.numbers(name, low, high, unit=unit)


def _check_spelling(table: Table) -> None:
    """Refuse a near miss of a known name, whose series would otherwise be silently left out."""
    known = {simplified(name): name for name in COLUMNS}
    for written in table.names:
        near = difflib.get_close_matches(simplified(written), known, n=1, cutoff=0.75)
        if near and simplified(written) not in known and known[near[0]] not in table:
            raise InputError(
                f"{table.where} has an unknown column {written!r}. Did you mean {known[near[0]]}? "
                "If not, remove or rename it."
            )


def _month_ends(days: pd.DataFrame) -> pd.DataFrame:
    late = days[days.index.days_in_month - days.index.day < _MONTH_END_DAYS]
    months = pd.period_range(days.index[0], days.index[-1], freq="M", name="month")
    ends = late.groupby(late.index.to_period("M")).last().reindex(months)
    return ends.loc[: ends.last_valid_index()]


def _check_no_gap(table: Table, values: pd.Series) -> None:
    if values.count() < 2:
        raise InputError(f"{table.where}: {values.name} has a value in fewer than two months")
    inside = values.loc[values.first_valid_index() : values.last_valid_index()]
    if inside.isna().any():
        raise InputError(
            f"{table.where}: {values.name} runs from {inside.index[0]} to {inside.index[-1]} "
            f"but has no value for the end of {inside.isna().idxmax()}"
        )


def _returns(table: Table, levels: pd.Series, limit: float) -> pd.Series:
    returns = levels / levels.shift() - 1
    if returns.abs().max() > limit:
        month = returns.abs().idxmax()
        raise InputError(
            f"{table.where}: {levels.name} moves by {returns[month]:.1%} in {month}, outside "
            f"{-limit:.1%} to {limit:.1%}. Is it an index level, on one base throughout?"
        )
    return returns
