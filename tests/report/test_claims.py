"""The rule that gives a verdict, on cases worked by hand."""

import csv
import io
import json
import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit_lib import spec
from credit_lib.claims import Claim, Variant, claims_csv, verdict_on
from credit_lib.errors import InputError
from credit_lib.report import Chapter, output, recorded

POSITIVE = Claim("positive", "It pays.", "paper", "Mean", "Demeaned", above=0.0, expected=2.0)
YES, WIDE = Variant("yes", 2, 1, 3), Variant("wide", 1, -2, 4)
SMALL, NEGATIVE = Variant("small", 0.1, -0.3, 0.5), Variant("negative", -2, -3, -1)
MISSING = Variant("missing", math.nan)


@pytest.mark.parametrize(
    ("variants", "placebo_rate", "verdict"),
    [
        ([YES] * 9 + [WIDE], 0.1, "holds"),
        ([WIDE] + [YES] * 19, 0.0, "depends"),
        ([YES] * 8 + [WIDE], 0.0, "depends"),
        ([YES] * 8 + [MISSING], 0.0, "depends"),
        ([YES] * 10, 0.11, "untested"),
        ([NEGATIVE] * 9 + [YES], 0.0, "fails"),
        ([NEGATIVE] * 8 + [YES], 0.0, "depends"),
        ([SMALL] * 3, 0.0, "fails"),
        ([WIDE] * 3, 0.0, "untested"),
        ([WIDE, SMALL], 0.0, "untested"),
        ([MISSING], 0.0, "untested"),
    ],
)
def test_verdicts(variants, placebo_rate, verdict):
    assert verdict_on(POSITIVE, variants, placebo_rate)[0] == verdict


@given(st.lists(st.tuples(st.floats(-5, 5), st.floats(0, 3)), min_size=1, max_size=12))
def test_a_claim_and_its_mirror_image_get_one_verdict(points):
    mirror = Claim("negative", "", "paper", "", "", below=0.0, expected=-2.0)
    verdicts = {
        verdict_on(claim, [Variant("", s * x, s * x - h, s * x + h) for x, h in points], 0)[0]
        for claim, s in ((POSITIVE, 1), (mirror, -1))
    }
    assert len(verdicts) == 1


def test_the_note_names_the_choice_that_decides():
    variants = [
        Variant("", 2, 1 if start == "1926" else -1, 3, {"window": window, "start": start})
        for window in ("12", "60")
        for start in ("1936", "1926")
    ]
    note = "It turns on the start: met with “1926”; not met with “1936”."
    assert verdict_on(POSITIVE, variants, 0) == ("depends", note)


def test_a_criterion_that_cannot_fail_is_refused():
    with pytest.raises(ValueError, match="above or below"):
        Claim("always", "", "paper", "", "")


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    keep = lambda bundle, metadata, **_: outputs.append(bundle | metadata["credit_book"])  # noqa: E731
    monkeypatch.setattr(output, "display", keep)
    return outputs


@pytest.fixture
def paper(tmp_path, monkeypatch):
    """A paper with one claim, one printed number and one parameter."""
    folder = tmp_path / "invented"
    (folder / "recorded").mkdir(parents=True)
    (folder / "paper.toml").write_text(
        '[parameters.size]\npaper = 1\n[exhibits]\n"Table 1" = "Means"\n[claims.pays]\n'
        'statement = "=It pays."\nwhose = "paper"\nstatistic = "Mean"\nplacebo = "None"\nabove = 0'
    )
    (folder / "printed.csv").write_text(
        "exhibit,part,row,column,printed\nTable 1,,a,estimate,2.0\n"
    )
    monkeypatch.setattr(spec, "PAPERS", tmp_path)
    yield folder
    spec.load_paper.cache_clear()


TRIED = pd.DataFrame({"estimate": [2.0, 3.0], "low": [1.0, 2.0], "high": 4.0}, index=["a", "b"])
NOTHING = pd.DataFrame({"estimate": [0.0], "low": -1.0, "high": 1.0})


def last(shown, kind):
    return [record for record in shown if record["kind"] == kind][-1]


def test_the_opening_table_follows_the_verdict(paper, shown):
    chapter = Chapter("invented", {"size": 1})
    chapter.claims()
    assert "cb-untested" in last(shown, "claims")["text/html"]
    found = chapter.claim("pays", TRIED, NOTHING, "proxy", data="Bonds")
    assert "cb-holds" in last(shown, "claims")["text/html"]
    (row,) = csv.DictReader(io.StringIO(claims_csv([found])))
    assert (row["statement"], row["agreeing"], row["placebo_rate"]) == ("'=It pays.", "2", "0")


def test_neither_a_simulation_nor_a_test_that_its_placebo_passes_gives_a_verdict(paper, shown):
    chapter = Chapter("invented", {"size": 1})
    assert chapter.claim("pays", TRIED, NOTHING, "simulated").verdict == "untested"
    assert chapter.claim("pays", TRIED, TRIED, "proxy").verdict == "untested"


@pytest.mark.parametrize(("size", "badge"), [(1, "replicated"), (2, "recorded")])
def test_a_recorded_estimate_is_labelled_and_never_counted(paper, shown, size, badge):
    stored = recorded.stored(recorded.Estimates({"tried": TRIED}, "Quotes"))
    (paper / "recorded" / "quotes.json").write_text(json.dumps({"date": "2020-01-02", **stored}))
    chapter = Chapter("invented", {"size": size})
    quotes = chapter.estimates("quotes", None)
    pd.testing.assert_frame_equal(quotes["tried"], TRIED)
    chapter.table("Table 1", quotes["tried"], "replicated", "", source=quotes)
    table = last(shown, "exhibit")
    assert (table["results"], table["evidence"], chapter.tally()) == ([], badge, (0, 0, 0))
    assert "Recorded on 2020-01-02" in table["text/html"]
    assert chapter.claim("pays", TRIED, NOTHING, "proxy", source=quotes).source == "recorded"


def test_the_users_own_data_takes_the_records_place(paper, shown):
    chapter = Chapter("invented", {"size": 1})
    with pytest.raises(InputError, match="recorded/quotes.json is missing"):
        chapter.estimates("quotes", None)
    quotes = chapter.estimates("quotes", {"tried": TRIED}, data="Mine")
    chapter.table("Table 1", quotes["tried"], "replicated", "", source=quotes, basis="monte_carlo")
    assert chapter.tally_in_words().endswith("1 of 1 from its random design run again.")


def test_nothing_is_replicated_once_a_parameter_changes(paper, shown):
    chapter = Chapter("invented", {"size": 2})
    chapter.table("Table 1", TRIED, "replicated", "")
    chapter.claim("pays", TRIED, NOTHING, "replicated")
    assert "replicated" not in json.dumps(shown)


def test_printed_numbers_are_shown_as_printed_and_are_no_results(paper, shown):
    Chapter("invented", {"size": 1}).as_printed("Table 1", "The paper's.")
    assert (shown[-1]["results"], shown[-1]["evidence"]) == ([], "printed")
    assert ">2.0<" in shown[-1]["text/html"]
