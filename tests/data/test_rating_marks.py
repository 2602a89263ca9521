import numpy as np
import pandas as pd
import pytest

from credit_lib.data import ratings

DOWN, UP = "downgrade watch", "upgrade watch"


@pytest.mark.parametrize(
    ("text", "notch", "watch"),
    [
        ("BBB- *-", 10, DOWN),
        ("Baa3 /*+", 10, UP),
        ("B * ", 15, ""),
        ("(P)A2 *-", 6, DOWN),
        ("BB+/Watch Neg", 11, DOWN),
        ("A− (CreditWatch Positive)", 7, UP),
        ("BBBpi", 9, ""),
        ("CCC+u", 17, ""),
        ("AAA (sf)", 1, ""),
        ("BB-(EXP)", 13, ""),
        ("Caa", 18, ""),
        ("Ca", 20, ""),
        ("BBB2", 9, ""),
        ("10.0", 10, ""),
        ("10", 10, ""),
        *[(word, ratings.DEFAULT, "") for word in ("D", "SD", "RD", "Ru")],
        *[(word, np.nan, "") for word in ("WR", "NR", "WD", "", "#N/A N/A", None)],
    ],
)
def test_a_rating_with_its_marks(text, notch, watch):
    (found,) = ratings.parse(pd.Series([text], dtype=object)).itertuples()
    np.testing.assert_equal(found.notch, notch)
    assert found.known and (found.watch if pd.notna(found.watch) else "") == watch


def test_other_words_are_not_ratings():
    words = ["good", "P-1", "A-1+", "23", "0", "STABLE", "u", "Baa4", "1.5"]
    assert not ratings.parse(pd.Series(words))["known"].any()
