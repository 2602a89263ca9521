"""Belluzzo's workbook of 20 US financial firms, as one row per firm and day."""

from pathlib import Path

import pandas as pd

from credit_lib.data.formats.tables import Table, read_table
from credit_lib.data.series.timeseries import DATE, by_period, daily
from credit_lib.errors import InputError

_FIRMS = "AIG ALL BRK MET PRU BAC C GS JPM LEH MS AXP BK COF PNC STT USB WFC FMCC FNMA".split()  # noqa: SIM905


def us_financials(path: Path) -> pd.DataFrame:
    """Columns date, firm, cds_bp, price, market_cap, book_assets, book_equity and rf.

    Amounts are millions of dollars. Book values are those of the last quarter that ended before
    the date. The workbook writes zero for a firm that has failed; here that is NaN.
    """
    quotes = _sheet(path, "CDS", "rf")
    cds_bp = daily(quotes, _firms(quotes, 0, 1e5))
    if cds_bp.median().median() < 5:
        raise InputError(f"{quotes.where}: CDS rates must be in basis points; most are below 5")
    days = cds_bp.index
    wide = {"cds_bp": cds_bp}
    for name, sheet in {"price": "Shares", "market_cap": "Capitalizations"}.items():
        table = _sheet(path, sheet)
        wide[name] = daily(table, _firms(table, 0, 1e8)).reindex(days)
    for name, sheet in {"book_assets": "Assets", "book_equity": "Equity"}.items():
        table = _sheet(path, sheet)
        book = by_period(table, "date", _quarters(table), _firms(table, -1e8, 1e8))
        wide[name] = book.reindex(days.to_period("Q") - 1).set_axis(days)
    panel = pd.DataFrame(
        {name: frame.rename_axis(columns="firm").stack() for name, frame in wide.items()}
    )
    rates = daily(quotes, {"rf": quotes.numbers("rf", -0.02, 0.4, unit="decimal")})
    return (
        panel.reset_index().join(rates, on="date").sort_values(["firm", "date"], ignore_index=True)
    )


def _sheet(path: Path, sheet: str, *more: str) -> Table:
    table = read_table(path, ["date", *_FIRMS, *more], aliases=DATE, sheet=sheet)
    if not table.where.lower().removesuffix(".csv)").strip().endswith(sheet.lower()):
        raise InputError(f"{path.name} has no sheet called {sheet}")
    return table


def _firms(table: Table, low: float, high: float) -> dict[str, pd.Series]:
    return {firm: table.numbers(firm, low, high, missing=(0,)) for firm in _FIRMS}


def _quarters(table: Table) -> pd.Series:
    text = table.text("date", required=True).str.upper()
    text = text.str.replace(r"^(Q[1-4])\W*(\d{4})$", r"\2\1", regex=True)
    table.refuse(~text.str.fullmatch(r"[12]\d{3}Q[1-4]"), "date", "is not a quarter like Q4 2001")
    return text.astype("period[Q]")
