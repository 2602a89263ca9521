"""Month-end bond prices from Enhanced TRACE, cleaned on disk with DuckDB.

This follows Appendix B of Nozawa's paper: cancelled trades vanish, corrected trades take their
corrected price, prices that include a commission are dropped, and a month's price is its latest
trade in the last five days. Trades that are flagged as unusual go too, as is standard. Rows reach
DuckDB as typed batches, so no path or cell enters the SQL.
"""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from credit_lib.data import notes
from credit_lib.data.bonds import reports
from credit_lib.errors import InputError

_SCHEMA = """
CREATE TABLE raw (
    cusip VARCHAR, executed DATE, second DOUBLE, volume DOUBLE, price DOUBLE, side VARCHAR,
    party VARCHAR, reported DATE, old_rules BOOLEAN, number DOUBLE, refers_to DOUBLE,
    status VARCHAR, reversal BOOLEAN, late BOOLEAN, commission BOOLEAN, delayed BOOLEAN,
    when_issued BOOLEAN, special BOOLEAN, slow BOOLEAN
)"""
# A notice has its trade's execution date, unless it is a correction of the old kind. So a report
# from early in a month matters only if it is such a correction or may be the target of one.
_EARLY = """
DELETE FROM raw WHERE NOT late AND status <> 'W' AND NOT EXISTS (
    FROM raw n WHERE n.status = 'W' AND n.cusip = raw.cusip AND n.refers_to = raw.number
)"""
_EARLY_STEP = "before the last days of the month"
# Only the rows of one bond bear on each other, so the bonds are cleaned a group at a time.
_GROUP = """
CREATE OR REPLACE TEMPORARY TABLE reports AS
SELECT row_number() OVER (ORDER BY reported, number, status = 'R', second, price) AS id, *
FROM (SELECT DISTINCT * FROM raw WHERE hash(cusip) % $groups = $group)"""
_GROUP_ROWS = 2_000_000

_TERMS = "cusip, executed, volume, price, side, party"
_SAME_TRADE = " AND ".join(
    f"t.{name} IS NOT DISTINCT FROM n.{name}" for name in (*_TERMS.split(", "), "second")
)


def _one_target_each(notice: str, target: str, choice: str = "t.id") -> str:
    """For each notice n, the record t that it removes: of several that fit, the least `choice`."""
    return f"""SELECT arg_min(t.id, {choice}) FROM reports n JOIN reports t
        ON t.cusip = n.cusip AND {target} WHERE {notice} AND t.id <> n.id GROUP BY n.id"""


_LIVE = "status IN ('T', 'R', 'W', 'Y')"
# Message numbers start again each day, and a correction may change any term, even the date.
_CORRECTED = _one_target_each(
    "n.old_rules AND n.status = 'W'",
    f"t.number = n.refers_to AND t.{_LIVE} AND t.reported <= n.reported"
    " AND (t.reported = n.reported OR t.executed = n.executed)",
    "(n.reported - t.reported, t.executed <> n.executed, t.id)",
)
_CANCELLED_OLD = _one_target_each(
    "n.old_rules AND n.status = 'C'", f"t.number = n.refers_to AND t.{_LIVE} AND {_SAME_TRADE}"
)
_CANCELLED_NEW = _one_target_each(
    "NOT n.old_rules AND n.status IN ('X', 'C')",
    f"t.number = n.number AND t.{_LIVE} AND {_SAME_TRADE}",
)
_REVERSED_NEW = _one_target_each(
    "NOT n.old_rules AND n.status = 'Y'",
    f"t.number = n.refers_to AND t.status IN ('T', 'R', 'W') AND {_SAME_TRADE}",
)
# An old reversal names no message: k of them remove the first k trades on the same terms.
_REVERSED_OLD = f"""
SELECT id FROM reports WHERE old_rules AND status IN ('T', 'W')
    AND hash({_TERMS}) IN (SELECT hash({_TERMS}) FROM reports WHERE reversal)
QUALIFY NOT reversal AND row_number() OVER (PARTITION BY {_TERMS}, reversal ORDER BY id)
    <= count(*) FILTER (reversal) OVER (PARTITION BY {_TERMS})"""
_TRADE = """CASE WHEN old_rules THEN status IN ('T', 'W') AND NOT reversal
    ELSE status IN ('T', 'R') END"""

# In order. Each step deletes the rows that meet its condition.
_STEPS = {
    "no bond identifier": "cusip IS NULL",
    "cancelled or corrected": (
        f"id IN (({_CORRECTED}) UNION ({_CANCELLED_OLD}) UNION ({_CANCELLED_NEW}))"
    ),
    "reversed by number": f"id IN ({_REVERSED_NEW})",
    "reversed by terms": f"id IN ({_REVERSED_OLD})",
    "notices, not trades": f"NOT ({_TRADE})",
    "price includes commission": "commission",
    "delayed, or a delayed reversal": "delayed",
    "when issued": "when_issued",
    "special price": "special",
    "settled after more than a week": "slow",
    "no price or date": "price IS NULL OR price <= 0 OR executed IS NULL",
    _EARLY_STEP: "NOT late",
}
_LATEST = """
SELECT cusip, executed::TIMESTAMP AS date, price FROM reports
QUALIFY row_number() OVER (
    PARTITION BY cusip, last_day(executed) ORDER BY executed DESC, second DESC NULLS LAST, id DESC
) = 1"""


@dataclass(frozen=True)
class TracePrices:
    """`prices` has cusip, date (of execution) and price (clean, per 100), one row a bond-month.

    `counts` has the reports read, the rows that each step removed, and the prices left.
    """

    prices: pd.DataFrame
    counts: dict[str, int]


def month_end_prices(
    paths: Sequence[Path], last_days: int = 5, *, memory_mb: int = 1000
) -> TracePrices:
    """Each bond's latest good trade in the last `last_days` weekdays of each month.

    The files may overlap, and a notice may refer to a trade in another file. DuckDB keeps to about
    `memory_mb` and puts the rest in the system's temporary folder.
    """
    if not 1 <= last_days <= 23:
        raise InputError(f"last_days must be from 1 to 23; got {last_days}")
    with _database(memory_mb) as database:
        clean, dirty = map(sum, zip(*(_append(database, p, last_days) for p in paths), strict=True))
        early = _changed(database, _EARLY)
        counts = {"reports read": clean + dirty, "dirty": dirty}
        counts |= {_EARLY_STEP: early, "repeated": clean - early}
        groups = (clean - early) // _GROUP_ROWS + 1
        parts = []
        for group in range(groups):
            counts["repeated"] -= _changed(database, _GROUP, groups=groups, group=group)
            parts.append(_clean(database, counts))
    prices = pd.concat(parts).astype({"cusip": "str", "date": "datetime64[us]"})
    prices = prices.sort_values(["cusip", "date"], ignore_index=True)
    steps = (f"{step} {count:,}" for step, count in list(counts.items())[1:] if count)
    notes.add(
        f"Of {notes.count(clean + dirty, 'TRACE report')}, left out: {'; '.join(steps) or 'none'}."
    )
    return TracePrices(prices, counts | {"month-end prices": len(prices)})


@contextmanager
def _database(memory_mb: int) -> Iterator[Any]:
    try:
        import duckdb
    except ImportError as error:
        raise InputError("reading TRACE needs DuckDB: pip install duckdb") from error
    settings: dict[str, Any] = {
        "memory_limit": f"{int(memory_mb)}MB",
        "preserve_insertion_order": False,
        "autoinstall_known_extensions": False,
    }
    try:
        with (
            tempfile.TemporaryDirectory(prefix="credit-book-") as scratch,
            duckdb.connect(str(Path(scratch) / "trace.duckdb"), config=settings) as database,
        ):
            database.execute("SET enable_progress_bar = false")
            database.execute(_SCHEMA)
            yield database
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        raise InputError(f"cleaning TRACE ran out of memory or temporary space: {error}") from error


def _append(database: Any, path: Path, last_days: int) -> tuple[int, int]:
    """Add a file's clean reports. Gives their number, and that of the dirty ones."""
    clean = dirty = 0
    for batch, lost in reports.batches(path):
        batch["late"] = _weekdays_left(batch["executed"]) < last_days
        database.register("batch", pa.Table.from_pandas(batch, preserve_index=False))
        database.execute("INSERT INTO raw BY NAME FROM batch")
        clean, dirty = clean + len(batch), dirty + lost
    return clean, dirty


def _clean(database: Any, counts: dict[str, int]) -> pd.DataFrame:
    """The prices of the group of bonds in `reports`. Adds what it removes to `counts`."""
    removed = {
        step: _changed(database, f"DELETE FROM reports WHERE {condition}")
        for step, condition in _STEPS.items()
    }
    left = _changed(database, "SELECT count(*) FROM reports")
    prices = database.execute(_LATEST).df()
    removed["not the latest of the month"] = left - len(prices)
    for step, rows in removed.items():
        counts[step] = counts.get(step, 0) + rows
    return prices


def _changed(database: Any, statement: str, **values: int) -> int:
    return int(database.execute(statement, values).fetchone()[0])


def _weekdays_left(executed: pd.Series) -> np.ndarray:
    """The weekdays of the month that come after each day: 0 on its last."""
    days = executed.fillna(reports.NEW_RULES_FROM).to_numpy().astype("datetime64[D]")
    return np.busday_count(days + 1, (days.astype("datetime64[M]") + 1).astype("datetime64[D]"))
