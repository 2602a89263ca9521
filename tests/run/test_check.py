from dataclasses import replace

import nbformat
import pytest

from credit_lib.results import COLUMNS, FAULTS, Result, parse_results, results_csv
from credit_lib.run.harvest import harvest


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("c,Table 1,x,1.04,1,0.05,replicated,match,", 0),
        ("c,Table 1,x,2,1,0.05,replicated,differs,Another sample.", 0),
        ("c,Table 1,x,2,1,,proxy,not_compared,", 0),
        ("c,Table 1,x,2,1,0.05,replicated,differs,", 1),
        ("c,Table 1,x,2,1,0.05,replicated,match,", 1),
        ("c,Table 1,x,1,1,0.05,simulated,match,", 1),
        ("c,Table 1,x,two,1,0.05,replicated,match,", 2),
        ("", 2),
    ],
)
def test_exit_codes(cli, tmp_path, row, code):
    (tmp_path / "results.csv").write_text(",".join(COLUMNS) + f"\n{row}\n")
    assert cli("check", "--out", tmp_path)[0] == code


def test_a_chapter_cannot_pass_by_leaving_a_printed_number_out(cli, tmp_path):
    run = harvest("diversification", nbformat.v4.new_notebook())
    (tmp_path / "results.csv").write_text(results_csv(run.results), encoding="utf-8")
    code, text = cli("check", "--out", tmp_path)
    assert (code, "var_names.Baa: Printed, but the chapter never computed it" in text) == (1, True)


def test_a_fault_survives_results_csv_and_a_notes_words_are_not_one():
    blank = Result("c", "Table 1", "x", 1.0, evidence="replicated")
    written = [blank.faulted(fault, ": why") for fault in FAULTS]
    assert [result.fault for result in parse_results(results_csv(written))] == list(FAULTS)
    assert not replace(blank, note=written[0].note).problem


def test_the_first_formats_words_for_a_missed_truth_still_fail(cli, tmp_path):
    note = "Misses the simulation's truth with no reason given"
    row = f"c,Table 1,x,2,,,simulated,not_compared,{note}"
    (tmp_path / "results.csv").write_text(",".join(COLUMNS[:-1]) + f"\n{row}\n")
    assert cli("check", "--out", tmp_path)[0] == 1
