"""Enhanced TRACE's reports as typed batches, ready for cleaning."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from credit_lib.data import notes
from credit_lib.data.formats.tables import Table, read_batches

NEW_RULES_FROM = pd.Timestamp("2012-02-06")  # By report date.
_REQUIRED = (
    *("cusip_id", "trd_exctn_dt", "trd_exctn_tm", "trd_rpt_dt", "msg_seq_nb", "orig_msg_seq_nb"),
    *("trc_st", "asof_cd", "rptd_pr", "entrd_vol_qt", "rpt_side_cd", "cntra_mp_id"),
)
_FLAGS = {"commission": "cmsn_trd", "when_issued": "wis_fl", "special": "spcl_trd_fl"}
_SETTLEMENT = ("days_to_sttl_ct", "stlmnt_dt")
_LONGEST_SETTLEMENT_DAYS = 7
_CLOCK = (
    r"(?i)^(?:.* )?(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?:(?P<half>[ap])m)?$"
)


def batches(path: Path) -> Iterator[tuple[pd.DataFrame, int]]:
    """Each batch of a file's clean reports, and the number of dirty ones dropped from it."""
    dirty, first = 0, ""
    for place, table in enumerate(read_batches(path, _REQUIRED, [*_FLAGS.values(), *_SETTLEMENT])):
        if not place:
            _note_columns(table)
        with notes.collected() as said:  # One note for the file, not one for each batch.
            batch = _typed(table)
        dirty, first = dirty + len(table) - len(batch), first or "".join(said[:1])
        yield batch, len(table) - len(batch)
    if dirty:
        notes.add(f"{notes.count(dirty, 'dirty report')} in all, such as these. {first}")


def _note_columns(table: Table) -> None:
    table.note_unused()
    absent = [name for name in _FLAGS.values() if name not in table]
    absent += [" or ".join(_SETTLEMENT)] * (not any(name in table for name in _SETTLEMENT))
    if absent:
        notes.add(f"{table.where} has no {', '.join(absent)}, so trades flagged there stay in.")


def _typed(table: Table) -> pd.DataFrame:
    """The rows that can be read. Each column is typed once, and its dirty rows go at the end."""
    for name in ("rptd_pr", "entrd_vol_qt", "msg_seq_nb", "orig_msg_seq_nb", "days_to_sttl_ct"):
        table = table.within(name)
    for name in ("trd_exctn_dt", "trd_rpt_dt", "stlmnt_dt"):
        table = table.dated(name)
    executed, reported = (table.dates(f"trd_{n}_dt", required=False) for n in ("exctn", "rpt"))
    price = table.numbers("rptd_pr")
    if len(table) >= 20 and not 5 <= price.fillna(100).median() <= 300:
        table.refuse((price < 5) | (price > 300), "rptd_pr", "is not 5 to 300, per 100 of face")
    as_of = _code(table, "asof_cd")
    second, no_time = _seconds(table, "trd_exctn_tm")
    columns = {
        "cusip": _cusips(table),
        "executed": executed,
        "second": second,
        "volume": table.numbers("entrd_vol_qt"),
        "price": price,
        "side": _code(table, "rpt_side_cd"),
        "party": _code(table, "cntra_mp_id"),
        "reported": reported,
        "old_rules": reported < NEW_RULES_FROM,
        "number": table.numbers("msg_seq_nb"),
        "refers_to": table.numbers("orig_msg_seq_nb"),
        "status": _code(table, "trc_st"),
        "reversal": as_of == "R",
        "delayed": as_of.isin(["D", "X"]),
        "slow": _slow(table, executed),
        **{flag: name in table and _code(table, name) == "Y" for flag, name in _FLAGS.items()},
    }
    frame = pd.DataFrame(columns)
    faults = {
        "trc_st": (~frame["status"].isin(list("TRCWXY")), "is not one of T, R, C, W, X and Y"),
        "trd_rpt_dt": (
            ~(reported >= "2002-07-01"),
            "is missing or before TRACE began, in July 2002",
        ),
        "trd_exctn_tm": (no_time, "is not a time of day like 15:30:00"),
        "msg_seq_nb": (frame["number"].isna(), "is missing"),
    }
    for name, (bad, why) in faults.items():
        table = table.drop(bad.reindex(table.cells.index), name, why)
    return frame if len(table) == len(frame) else frame.loc[table.cells.index]


def _code(table: Table, name: str) -> pd.Series:
    return table.text(name).str.upper()


def _cusips(table: Table) -> pd.Series:
    """With the zeros that a spreadsheet takes from those that are all digits."""
    cusips = _code(table, "cusip_id")
    numbers = cusips.str.fullmatch(r"\d{1,8}", na=False)
    return cusips.mask(numbers, cusips.str.zfill(9)) if numbers.any() else cusips


def _slow(table: Table, executed: pd.Series) -> pd.Series:
    """Which trades settle late, by their count of days or, in later years, their date."""
    slow = pd.Series(False, executed.index)
    if "days_to_sttl_ct" in table:
        slow |= table.numbers("days_to_sttl_ct") > _LONGEST_SETTLEMENT_DAYS
    if "stlmnt_dt" in table:
        wait = table.dates("stlmnt_dt", required=False) - executed
        slow |= wait.dt.days > _LONGEST_SETTLEMENT_DAYS
    return slow


def _seconds(table: Table, name: str) -> tuple[pd.Series, pd.Series]:
    """Seconds after midnight, from a time of day or a count of them; and the cells of neither."""
    text = table.text(name)
    if text.str.contains(":", regex=False).any():
        clock = pc.extract_regex(pa.array(text), _CLOCK)
        hour, minute, second = (
            pc.cast(pc.utf8_lpad(pc.struct_field(clock, field), 1, "0"), pa.float64()).to_pandas()
            for field in ("hour", "minute", "second")
        )
        half = pc.utf8_upper(pc.struct_field(clock, "half")).to_pandas()
        hour = hour.mask(half.isin(["A", "P"]), hour % 12 + 12 * (half == "P"))
        seconds = (3600 * hour + 60 * minute + second).set_axis(text.index)
    else:
        seconds = table.numbers(name)
        if seconds.max() < 1:  # A spreadsheet's times are fractions of a day.
            seconds = (86_400 * seconds).round()
    return seconds, text.notna() & ~seconds.between(0, 86_400)
