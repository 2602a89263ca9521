import numpy as np
import pandas as pd
import pytest

from credit_lib.errors import InputError
from credit_lib.papers.cds_premia.evidence.estimates import summaries
from credit_lib.papers.cds_premia.evidence.samples.firm_days import build_sample
from credit_lib.papers.cds_premia.theory import ratings


def notch(*names):
    return [ratings.NOTCHES.index(name) + 1.0 if name else np.nan for name in names]


def test_outlooks_move_one_notch_and_watches_two_within_the_scale():
    before = pd.Series(notch("Ba2", "Ba2", "Baa3", "Baa3", "Aaa", "Ca", "A1", None))
    outlook = ["positive", "upgrade watch", "negative", "downgrade watch", "positive"]
    outlook = pd.Series([*outlook, "downgrade watch", None, "negative"], dtype="category")
    expected = notch("Ba1", "Baa3", "Ba1", "Ba2", "Aaa", "C", "A1", None)
    np.testing.assert_array_equal(ratings.refine(before, outlook), expected)


def test_every_notch_has_its_letter():
    letters = ratings.letter(pd.Series(notch(*ratings.NOTCHES, None)))
    assert list(letters[:19]) == [name.rstrip("123") for name in ratings.NOTCHES[:19]]
    assert list(letters[19:21]) == ["Ca-C", "Ca-C"] and pd.isna(letters[21])


def test_a_change_is_recent_for_six_calendar_months_and_only_for_its_own_firm():
    dates = ["2005-01-03", "2005-01-04", "2005-01-10", "2005-07-09", "2005-07-10", "2005-08-01"]
    panel = pd.DataFrame(
        {
            "firm": [0] * 6 + [1],
            "date": pd.to_datetime([*dates, "2005-08-02"]),
            "rating": notch("Baa3", None, "Ba1", "Ba1", "Ba1", "Baa2", "B1"),
        }
    )
    found = ratings.recent_changes(panel).astype(int).to_dict("list")
    assert found["downgrade"] == found["downgrade_to_hy"] == [0, 0, 1, 1, 0, 0, 0]
    assert found["upgrade"] == found["upgrade_to_ig"] == [0, 0, 0, 0, 0, 1, 0]


def test_notch_rates_keep_the_letters_and_never_fall(rates):
    assert rates.loc[notch("Baa2")[0], 5] == pytest.approx(0.0193)
    assert rates.loc[10, 5] == pytest.approx(
        rates.loc[9, 5] ** (2 / 3) * rates.loc[12, 5] ** (1 / 3)
    )
    assert (rates > 0).all(axis=None) and (rates.diff().iloc[1:] >= 0).all(axis=None)


def test_quote_quality_comes_first_and_the_composite_level_only_in_its_absence(make_panel):
    quality = ["BB", "B", None, None] + ["AA"] * 296
    level = ["THIN", "CCYGRP", "DOCADJ", "THIN"] + [None] * 296
    kept = build_sample(make_panel(quote_quality=quality, composite_level=level), 5)
    assert list(kept.rows.index[:3]) == [0, 2, 4]
    assert kept.counts.loc["Quote of good quality"].tolist() == [2, 298, 1]


def test_only_an_unexplained_spike_is_a_needle(make_panel):
    panel = make_panel(firms=5)
    panel.loc[10, "cds_5y"] *= 10
    panel.loc[20, "edf_1y"] /= 10
    panel.loc[30, ["cds_5y", "edf_5y"]] *= 10  # news about the firm
    panel.loc[40::300, "cds_5y"] *= 10  # news about the market
    panel.loc[50:299, "cds_5y"] *= 10  # a lasting jump
    assert list(panel.index.difference(build_sample(panel, 5).rows.index)) == [10, 20]


def test_a_firm_needs_a_year_of_usable_days(make_panel):
    panel = make_panel(firms=2, days=250)
    panel.loc[499, "recovery"] = np.nan
    counts = build_sample(panel, 5).counts
    assert counts.loc["A year of data"].tolist() == [249, 250, 1]


def test_later_years_are_kept_only_when_asked_for(make_panel):
    panel = make_panel(date=pd.bdate_range("2020-01-01", periods=300))
    assert len(build_sample(panel, 5, last_year=2021).rows) == 300
    with pytest.raises(InputError, match="In the sample's years"):
        build_sample(panel, 5)


def test_a_maturity_that_the_panel_lacks_is_named(make_panel):
    with pytest.raises(InputError, match="10-year CDS rate"):
        build_sample(make_panel(), 10)


def test_rating_changes_and_firm_counts_by_hand(make_panel):
    history = [9.0] * 100 + [10.0] * 160 + [6.0] * 260 + [np.nan] * 260
    outlook = ["stable"] * 50 + ["negative"] * 20 + ["stable"] * 710
    panel = make_panel(firms=3, days=260, rating=history, outlook=outlook, sector="Energy")
    rows = build_sample(panel, 5).rows
    assert summaries.rating_changes(rows).loc[2005].tolist() == [1 / 2, 3 / 2]
    counts = summaries.firm_counts(rows).loc["Energy"]
    assert counts[counts > 0].to_dict() == {"A": 1, "Baa": 1, "NR": 1, "All": 3}


def test_a_day_with_too_few_firms_has_no_median():
    values, date = pd.DataFrame({"x": [1.0, 2, 9, 5]}), pd.Series([1, 1, 1, 2])
    np.testing.assert_array_equal(summaries.daily_medians(values, date, 3)["x"], [2, np.nan])
