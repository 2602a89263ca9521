"""Credit ratings as agencies and vendors write them, for the bond and the CDS readers."""

import re

import numpy as np
import pandas as pd

DEFAULT = 22  # The notch below C.
SPELLINGS = "Aaa to C, AAA to D, 1 to 22, or NR"
_SCALES = (
    "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C",
    "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C",
    "AAA AA1 AA2 AA3 A1 A2 A3 BBB1 BBB2 BBB3 BB1 BB2 BB3 B1 B2 B3 CCC1 CCC2 CCC3",  # ICE's.
    " ".join(map(str, range(1, DEFAULT + 1))),
)
_UNRATED = ("", "na", "n/a", "#n/a", "#n/an/a", "nan", "null", "none", ".", "-", "--")
_WITHDRAWN = ("nr", "n.r.", "wr", "wd", "withdrawn", "notrated", "unrated", "susp", "pif")
_NOTCHES = (
    {word: n for scale in _SCALES for n, word in enumerate(scale.lower().split(), start=1)}
    | {"baa": 9, "ba": 12, "caa": 18}  # Moody's letters before it gave them numbers.
    | dict.fromkeys(("d", "dd", "ddd", "sd", "rd", "r"), DEFAULT)
    | dict.fromkeys(_UNRATED + _WITHDRAWN, np.nan)
)
# Provisional, expected, unsolicited, from public information, structured, terminating.
_QUALIFIERS = re.compile(r"^\(p\)|(\((p|exp|sf|hyb)\)|prelim|sf|pi|[uet])+$")
_WATCH = re.compile(r"/?(?:\*([+-]?)|\(?(?:credit)?watch(neg|pos|dev)[a-z]*\)?)$")
_DIRECTIONS = {
    **dict.fromkeys(("-", "neg"), "downgrade watch"),
    **dict.fromkeys(("+", "pos"), "upgrade watch"),
}


def parse(text: pd.Series) -> pd.DataFrame:
    """Each cell's `notch`, its `watch`, and whether it is `known` as a rating or the lack of one.

    Notches run from 1 for Aaa or AAA to `DEFAULT`, and are NaN where unrated or withdrawn.
    "BBB- *-" is notch 10 on "downgrade watch". A watch with no direction is no watch.
    """
    cells = text.astype("category").cat
    spellings = [*map(str, cells.categories), ""]  # The last is for an empty cell.
    notch, watch, known = zip(*map(_meaning, spellings), strict=True)
    columns = {
        "notch": np.array(notch, dtype=float),
        "watch": pd.Categorical(watch, sorted({*_DIRECTIONS.values()})),
        "known": np.array(known),
    }
    codes = cells.codes.to_numpy()
    return pd.DataFrame({k: values[codes] for k, values in columns.items()}, text.index, copy=False)


def _meaning(spelling: str) -> tuple[float, str | None, bool]:
    word = re.sub(r"[\s_]|(?<=\d)[.,]0+$", "", re.sub("[−–]", "-", spelling.lower()))
    watch = None
    if mark := _WATCH.search(word):
        word, watch = word[: mark.start()], _DIRECTIONS.get(mark[1] or mark[2])
    for plain in (word, _QUALIFIERS.sub("", word) or word):
        if plain in _NOTCHES:
            return _NOTCHES[plain], watch, True
    return np.nan, None, False
