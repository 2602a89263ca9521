"""The book's own layout for bond files, and the checks that real and simulated rows both pass."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from credit_lib.data.formats.tables import Table
from credit_lib.errors import InputError

Kind = Literal["panel", "trades", "terms", "defaults"]

GRADES = ["Aa", "A", "Baa", "Ba", "B", "IG", "HY"]  # Aa includes Aaa, and B all that is below it
# Each number column, with the range of its values.
_BOND_NUMBERS = {
    "price": (-np.inf, np.inf),  # impossible prices are counted by the paper's filters
    "face": (1, np.inf),
    "coupon": (0, 0.5),
    "frequency": (0, 12),
    "treasury_price": (0, np.inf),
    "excess_return": (-10, 10),
    "duration": (0, 100),
}
ISSUER = {
    "default_probability": (0, 1),
    "market_equity": (0, np.inf),
    "debt": (0, np.inf),
    "equity_volatility": (0, 15),
    "stock_return": (-1, 100),
    "book_equity": (-np.inf, np.inf),
    "share_price": (0, np.inf),
}
_NUMBERS = _BOND_NUMBERS | ISSUER
COLUMNS = ("bond", "date", "maturity", "default_date", "default", "rating", *_NUMBERS)
FREQUENCIES = (0, 1, 2, 3, 4, 6, 12)

REQUIRED: dict[Kind, tuple[str, ...]] = {
    "panel": ("bond", "date"),
    "trades": ("bond", "date", "price"),
    "terms": ("bond", "coupon", "maturity"),
    "defaults": ("bond", "date"),
}
_DECIMALS = ("coupon", "default_probability", "equity_volatility", "stock_return", "excess_return")
_LETTERS = {
    "Aa": "AAA AA",
    "A": "A",
    "Baa": "BBB BAA",
    "Ba": "BB BA",
    "B": "B CCC CC C CAA CA D SD RD",
    "IG": "IG",
    "HY": "HY",
}
_SPELLINGS = {word: grade for grade, words in _LETTERS.items() for word in words.split()}
_BY_NUMBER = ["Aa"] * 4 + ["A"] * 3 + ["Baa"] * 3 + ["Ba"] * 3 + ["B"] * 9
_UNRATED = ("", "NR", "WR", "WD", "NA", "N/A", "NAN", "NULL", ".", "SUSP")


@dataclass(frozen=True)
class BondFile:
    """One checked source. Prices are per unit of face value, and a default is a `default_date`.

    `removed` counts the priced rows that its reader left out, by reason.
    """

    name: str
    kind: Kind
    frame: pd.DataFrame
    removed: dict[str, int] = field(default_factory=dict)

    def without(self, columns: Iterable[str]) -> "BondFile":
        """The same source, less whichever of these columns it has."""
        return replace(self, frame=self.frame.drop(columns=list(columns), errors="ignore"))


def kind_of(name: str) -> Kind:
    """What a file holds, from the start of its name."""
    name = re.sub("[ -]", "_", name.lower())
    if name.startswith(("bond_trades", "trace")):
        return "trades"
    if name.startswith("bond_terms"):
        return "terms"
    return "defaults" if name.startswith("bond_defaults") else "panel"


def parsed(table: Table, columns: Sequence[str], *, daily: bool = False) -> pd.DataFrame:
    """Those of the layout's `columns` that a table has, as numbers, dates, flags and text."""

    def column(name: str) -> pd.Series:
        if name in _NUMBERS:
            return table.numbers(name, *_NUMBERS[name], unit="decimal" if name in _DECIMALS else "")
        if name == "maturity" or (name == "date" and daily):
            return table.dates(name, required=False)
        if name in ("date", "default_date"):
            return table.months(name, required=False).dt.to_timestamp()
        return flags(table, name) if name == "default" else table.text(name)

    return pd.DataFrame({name: column(name) for name in columns if name in table})


def flags(table: Table, name: str) -> pd.Series:
    """A column of yes and no, where an empty cell is no."""
    words = table.text(name).fillna("0").str.lower().str.replace(r"[.,]0*$", "", regex=True)
    yes, no = (
        words.isin(("1", "true", "yes", "y")),
        words.isin(("0", "false", "no", "n", "na", "nan", "")),
    )
    table.refuse(~(yes | no), name, "is neither 1 nor 0")
    return yes


def checked(name: str, frame: pd.DataFrame, removed: dict[str, int] | None = None) -> BondFile:
    """Check a frame whose columns already hold numbers and dates, and put it in common units."""
    kind = kind_of(name)
    if missing := [column for column in REQUIRED[kind] if column not in frame]:
        needs = ", ".join(REQUIRED[kind])
        raise InputError(f"{name}: no column named {' or '.join(missing)}; it needs {needs}")
    frame = frame.filter(COLUMNS).reset_index(drop=True)
    for column in frame.columns.intersection(list(_NUMBERS)):
        _check_range(name, column, frame[column])
    named = frame.filter(["bond", "date"]).notna().all(axis="columns")
    nameless = int(frame.loc[~named, "price"].count()) if "price" in frame else 0
    frame = frame[named].astype({"bond": "category"})
    if frame.empty:
        raise InputError(f"{name}: no row has both a bond and a date")
    codes, bonds = pd.factorize(frame["bond"].cat.categories.astype(str).str.upper())
    frame["bond"] = pd.Categorical.from_codes(codes[frame["bond"].cat.codes], bonds)
    frame = _with_default_date(_per_unit_of_face(name, frame), kind)
    if "frequency" in frame:
        frame["frequency"] = _frequencies(name, frame)
    if "rating" in frame:
        frame["rating"] = grades(name, frame["rating"])
    return BondFile(name, kind, frame, {**(removed or {}), "No bond or no date": nameless})


def grades(name: str, ratings: pd.Series) -> pd.Series:
    """Broad grades from S&P's or Moody's letters, or from the scale 1 (AAA) to 22 (D)."""
    codes, spellings = pd.factorize(ratings)
    found = [_grade(name, str(spelling)) for spelling in spellings]
    values = pd.Categorical.from_codes(np.array([*found, -1])[codes], GRADES)
    return pd.Series(values, index=ratings.index)


def _grade(name: str, spelling: str) -> int:
    word = spelling.strip().upper()
    if word in _UNRATED:
        return -1
    if (number := re.fullmatch(r"(\d{1,2})([.,]0*)?", word)) and 1 <= int(number[1]) <= 22:
        return GRADES.index(_BY_NUMBER[int(number[1]) - 1])
    if grade := _SPELLINGS.get(re.sub(r"\s*[-+−–123]$", "", word)):
        return GRADES.index(grade)
    raise InputError(f"{name}: {spelling!r} is not a rating; write BBB-, Baa3 or a number, 1 to 22")


def _check_range(name: str, column: str, values: pd.Series) -> None:
    low, high = _NUMBERS[column]
    outside = values[(values < low) | (values > high) | np.isinf(values)]
    if len(outside):
        raise InputError(f"{name}: {column} {outside.iloc[0]:g} is outside {low:g} to {high:g}")


def _per_unit_of_face(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Without a `face` column, the typical price tells 1, 100 and 1,000 apart."""
    face = frame.pop("face") if "face" in frame else pd.Series(np.nan, index=frame.index)
    if "price" not in frame or not frame["price"].count():
        return frame
    # Defaulted bonds have no typical price, so a file of them is taken to be per 100.
    low, faces = (0.01, (100,)) if kind_of(name) == "defaults" else (0.2, (100, 1000, 1))
    high = 2.0
    if (unstated := frame["price"][face.isna()]).count():
        fits = [value for value in faces if low <= unstated.median() / value <= high]
        face = face.fillna(fits[0] if fits else 100)
    typical = (frame["price"] / face).median()
    if not low <= typical <= high:
        raise InputError(
            f"{name}: the median price is {typical:.3g} of face, outside {low:g} to {high:g}; "
            "give the face value to which prices refer in a column named face"
        )
    return frame.assign(**frame.filter(["price", "treasury_price"]).div(face, axis="index"))


def _with_default_date(frame: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """A flag marks its row's date as a default; so does every row of a file of defaults."""
    if kind == "defaults":
        return frame.assign(default_date=frame["date"])
    if "default" in frame and "date" in frame:
        flagged = frame["date"].where(frame.pop("default").fillna(0).astype(bool))
        frame["default_date"] = frame.get("default_date", flagged).fillna(flagged)
    return frame


def _frequencies(name: str, frame: pd.DataFrame) -> pd.Series:
    frequency = frame["frequency"]
    odd = frequency.notna() & ~frequency.isin(FREQUENCIES)
    if "coupon" in frame:
        odd |= (frequency == 0) & (frame["coupon"] > 0)
    if odd.any():
        raise InputError(
            f"{name}: frequency must be 1, 2, 3, 4, 6 or 12 coupons a year, or 0 with no coupon; "
            f"got {frequency[odd].iloc[0]:g}"
        )
    return frequency.replace(0, 2)
