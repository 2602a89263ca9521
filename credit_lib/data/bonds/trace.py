"""Month-end bond prices from Enhanced TRACE, cleaned on disk with DuckDB.

This follows Appendix B of Nozawa's paper: cancelled trades vanish, corrected trades take their
corrected price, prices that include a commission are dropped, and a month's price is its latest
trade in the last five days. Rows reach DuckDB as typed batches, so no path or cell enters the SQL.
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
import pyarrow.compute as pc

from credit_lib.data.formats.tables import Table, read_batches
from credit_lib.errors import InputError

_REQUIRED = (
    *("cusip_id", "trd_exctn_dt", "trd_exctn_tm", "trd_rpt_dt", "msg_seq_nb", "orig_msg_seq_nb"),
    *("trc_st", "asof_cd", "rptd_pr", "entrd_vol_qt", "rpt_side_cd", "cntra_mp_id"),
)
_NEW_RULES_FROM = pd.Timestamp("2012-02-06")  # By report date.
_CLOCK = (
    r"(?i)^(?:.* )?(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?:(?P<half>[ap])m)?$"
)

_SCHEMA = """
CREATE TABLE raw (
    cusip VARCHAR, executed DATE, second DOUBLE, volume DOUBLE, price DOUBLE, side VARCHAR,
    party VARCHAR, reported DATE, old_rules BOOLEAN, number DOUBLE, refers_to DOUBLE,
    status VARCHAR, reversal BOOLEAN, commission BOOLEAN, late BOOLEAN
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
        read = sum(_append(database, path, last_days) for path in paths)
        early = _changed(database, _EARLY)
        counts = {"reports read": read, _EARLY_STEP: early, "repeated": read - early}
        groups = (read - early) // _GROUP_ROWS + 1
        parts = []
        for group in range(groups):
            counts["repeated"] -= _changed(database, _GROUP, groups=groups, group=group)
            parts.append(_clean(database, counts))
    prices = pd.concat(parts).astype({"cusip": "str", "date": "datetime64[us]"})
    prices = prices.sort_values(["cusip", "date"], ignore_index=True)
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


def _append(database: Any, path: Path, last_days: int) -> int:
    rows = 0
    for table in read_batches(path, _REQUIRED, ["cmsn_trd"]):
        batch = _typed(table)
        batch["late"] = _weekdays_left(batch["executed"]) < last_days
        database.register("batch", pa.Table.from_pandas(batch, preserve_index=False))
        database.execute("INSERT INTO raw BY NAME FROM batch")
        rows += len(table)
    return rows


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


def _typed(table: Table) -> pd.DataFrame:
    status = _code(table, "trc_st")
    table.refuse(~status.isin(list("TRCWXY")), "trc_st", "is not one of T, R, C, W, X and Y")
    executed, reported = table.dates("trd_exctn_dt", required=False), table.dates("trd_rpt_dt")
    table.refuse(reported < "2002-07-01", "trd_rpt_dt", "is before TRACE began, in July 2002")
    price = table.numbers("rptd_pr")
    if len(table) >= 20 and not 5 <= price.fillna(100).median() <= 300:
        table.refuse((price < 5) | (price > 300), "rptd_pr", "is not 5 to 300, per 100 of face")
    columns = {
        "cusip": _code(table, "cusip_id"),
        "executed": executed,
        "second": _seconds(table, "trd_exctn_tm"),
        "volume": table.numbers("entrd_vol_qt"),
        "price": price,
        "side": _code(table, "rpt_side_cd"),
        "party": _code(table, "cntra_mp_id"),
        "reported": reported,
        "old_rules": reported < _NEW_RULES_FROM,
        "number": table.numbers("msg_seq_nb", required=True),
        "refers_to": table.numbers("orig_msg_seq_nb"),
        "status": status,
        "reversal": _code(table, "asof_cd") == "R",
        "commission": _code(table, "cmsn_trd") == "Y" if "cmsn_trd" in table else False,
    }
    return pd.DataFrame(columns)


def _code(table: Table, name: str) -> pd.Series:
    return table.text(name).str.upper()


def _seconds(table: Table, name: str) -> pd.Series:
    """Seconds after midnight, from a time of day or from a count of seconds."""
    text = table.text(name)
    if not text.str.contains(":", regex=False).any():
        return table.numbers(name, 0, 86_400)
    clock = pc.extract_regex(pa.array(text), _CLOCK)
    hour, minute, second = (
        pc.cast(pc.utf8_lpad(pc.struct_field(clock, field), 1, "0"), pa.float64()).to_pandas()
        for field in ("hour", "minute", "second")
    )
    half = pc.utf8_upper(pc.struct_field(clock, "half")).to_pandas()
    hour = hour.mask(half.isin(["A", "P"]), hour % 12 + 12 * (half == "P"))
    seconds = (3600 * hour + 60 * minute + second).set_axis(text.index)
    table.refuse(text.notna() & ~(seconds <= 86_400), name, "is not a time of day like 15:30:00")
    return seconds


def _weekdays_left(executed: pd.Series) -> np.ndarray:
    """The weekdays of the month that come after each day: 0 on its last."""
    days = executed.fillna(_NEW_RULES_FROM).to_numpy().astype("datetime64[D]")
    return np.busday_count(days + 1, (days.astype("datetime64[M]") + 1).astype("datetime64[D]"))
