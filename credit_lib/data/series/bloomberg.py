"""Bloomberg's spreadsheet exports as saved: one security under a preamble, or one a column."""

from collections.abc import Mapping
from pathlib import Path

from credit_lib.data.formats import glance
from credit_lib.data.formats.header import simplified
from credit_lib.data.formats.numerals import TEXT
from credit_lib.data.formats.tables import Table, read_table
from credit_lib.data.series import tickers
from credit_lib.data.series.timeseries import DATE
from credit_lib.errors import InputError

_FIELDS = {simplified(name) for name in tickers.FIELDS}


def held(path: Path, wanted: Mapping[str, str]) -> dict[str, str]:
    """Those of the tickers in `wanted` that the file names, each with its value there."""
    cells = glance.cells(path)
    return {ticker: name for ticker, name in wanted.items() if _cell(ticker) in cells}


def read(path: Path, names: Mapping[str, str]) -> Table:
    """The dates and each ticker's last price, in a column with the name that `names` gives it."""
    cells = {_cell(ticker) for ticker in names}
    tops = [top for top in glance.tops(path) if any(cells.intersection(row) for row in top)]
    top = max(tops, key=lambda rows: max(map(len, rows)))
    if any(sum(cell in tickers.DATES for cell in row) > 1 for row in top):
        raise InputError(f"{path.name} has several columns of dates: export one for all its series")
    _check_currency(path, top, names)
    if _one_security(top) and len(names) == 1:
        (name,) = names.values()
        table = read_table(path, ["date", name], aliases=DATE | {name: tickers.FIELDS})
    else:
        aliases = {name: (f"{ticker} Index",) for ticker, name in names.items()}
        table = _below_fields(read_table(path, ["date", *aliases], aliases=DATE | aliases))
        _check_fields(path, top, names)
    table.note_unused()
    return table


def _cell(ticker: str) -> str:
    return simplified(f"{ticker} Index")


def _one_security(top: glance.Top) -> bool:
    """Whether the ticker stands in a preamble, as opposed to heading a column of its own."""
    securities = {cell for row in top for cell in row if cell.endswith("index")}
    fields = max(sum(cell in _FIELDS for cell in row) for row in top)
    return any("security" in row for row in top) or (len(securities) == 1 and fields == 1)


def _below_fields(table: Table) -> Table:
    """Without the rows that name each column's field, between the tickers and the first date."""
    return table.rows(table.cells["date"].astype(TEXT).str.contains(r"\d").cummax())


def _check_fields(path: Path, top: glance.Top, names: Mapping[str, str]) -> None:
    """Under a ticker may stand any field, such as a yield, and only the last price will do."""
    for ticker in names:
        at = next(number for number, row in enumerate(top) if _cell(ticker) in row)
        place = top[at].index(_cell(ticker))
        below = [row[place] for row in top[at + 1 : at + 3] if len(row) > place]
        fields = {cell for cell in below if cell[:1].isalpha() and not cell.startswith("na")}
        if fields and not fields & _FIELDS:
            raise InputError(f"{path.name}: the field under {ticker} Index must be PX_LAST")


def _check_currency(path: Path, top: glance.Top, names: Mapping[str, str]) -> None:
    stated = next((row[1] for row in top if row[:1] == ["currency"] and len(row) > 1), "")
    for ticker, name in names.items():
        own = "eur" if name.startswith("eu") else "usd"
        if stated not in ("", "lcl", "local", own):
            raise InputError(
                f"{path.name} is in {stated.upper()}: export {ticker} Index in {own.upper()}"
            )
