from dataclasses import replace

import pandas as pd
import pytest

from credit_lib.report.compare import Allowance, against_print, against_truth, rounding_bounds
from credit_lib.results import Result
from credit_lib.spec import Printed


def judge(value, printed, evidence="replicated", changed=False, reason="", role="", **allowance):
    result = Result("c", "Table 1", "x", value, evidence=evidence)
    number = Printed("Table 1", "", "x", "", printed, role=role, reason=reason)
    return against_print(result, number, Allowance(**allowance), changed)


@pytest.mark.parametrize(
    ("value", "printed", "allowance", "status"),
    [
        (0.304, "0.30", {}, "match"),
        (0.305, "0.30", {}, "match"),
        (0.306, "0.30", {}, "differs"),
        (0.34, "0.3", {}, "match"),
        (-12.94, "−12.9%", {}, "match"),
        (12.9, "-12.9", {}, "differs"),
        (1228.4, "1,228", {}, "match"),
        (1.24e6, "1.2e6", {}, "match"),
        (None, "0.3", {}, "differs"),
        (0.32, "0.30", {"slack": 0.02}, "match"),
        (33.2, "32", {"low": 32.49, "high": 33.3}, "match"),
        (33.2, "32", {"low": 32.51, "high": 40.0}, "differs"),
        (0.4, "> 0.10", {}, "match"),
        (0.08, "> 0.10", {}, "differs"),
        (0.9, "0.06", {"cutoff": 0.05}, "match"),
        (0.049, "0.051", {"cutoff": 0.05}, "differs"),
        (0.01, "< 0.05", {"cutoff": 0.05}, "match"),
        (0.3, "NA", {}, "not_compared"),
    ],
)
def test_verdicts(value, printed, allowance, status):
    assert judge(value, printed, **allowance).status == status


@pytest.mark.parametrize(
    "why", [{"evidence": "proxy"}, {"evidence": "simulated"}, {"changed": True}, {"role": "shown"}]
)
def test_some_numbers_stand_beside_print_unjudged(why):
    result = judge(0.3, "0.3", **why)
    assert (result.status, result.published, result.problem) == ("not_compared", 0.3, "")


def test_a_miss_needs_a_reason_and_a_reason_needs_a_miss():
    assert "no reason" in judge(0.5, "0.3").problem
    assert judge(0.5, "0.3", reason="Another sample.").problem == ""
    assert "reason for a miss" in judge(0.3, "0.3", reason="Another sample.").problem
    assert "not within" in replace(judge(0.3, "0.3"), value=0.9).problem


def test_a_simulation_answers_to_its_truth():
    result = Result("c", "Table 1", "x", 1.0, evidence="simulated")
    assert against_truth(result, 1.1, 0.2, "").problem == ""
    assert "planted" in against_truth(result, 1.5, 0.2, "").problem
    explained = against_truth(result, 1.5, 0.2, "Small-sample bias.")
    assert (explained.problem, explained.recovered, explained.status) == ("", False, "not_compared")


def test_rounding_bounds_of_a_ratio():
    low, high = rounding_bounds(lambda a, b: a / b, (pd.Series([3.0, -3.0]), 1), (2.0, 1))
    assert list(low) == pytest.approx([2 / 3, -4])
    assert list(high) == pytest.approx([4, -2 / 3])


def test_a_reason_excuses_only_a_miss_of_its_size():
    number = Printed("Table 1", "", "x", "", "0.3", reason="Another sample.", excused="0.25")
    near, far = (Result("c", "Table 1", "x", value, evidence="replicated") for value in (0.5, 0.6))
    assert against_print(near, number, Allowance(), False).problem == ""
    assert "more than its reason" in against_print(far, number, Allowance(), False).problem
    assert against_truth(near, 1.0, 0.1, "Bias.", excused=0.5).problem == ""
    assert "more than its reason" in against_truth(near, 1.1, 0.1, "Bias.", excused=0.5).problem


def test_a_planted_value_within_its_own_tolerance_of_zero_earns_no_pass():
    result = Result("c", "Table 1", "x", 0.5, evidence="simulated")
    assert against_truth(result, 0.11, 0.57, "").recovered is None
    assert against_truth(result, -0.11, 0.57, "").problem


def test_only_a_judged_number_has_a_basis():
    assert [
        judge(0.3, "0.3", evidence).basis for evidence in ("replicated", "derived", "proxy")
    ] == [
        "data",
        "arithmetic",
        "",
    ]
