"""From a class list to a sheet of marks."""

import csv
import json
import shutil

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit_lib.errors import InputError
from credit_lib.publish.givens import drawn
from credit_lib.publish.submissions import file_stem, read_submission

QUIZ = """\
# %% [markdown]
# # Quiz

# %% tags=["hide"]
from credit_lib.report import Chapter

chapter = Chapter("quiz", globals())
side = 3

# %% [markdown] tags=["exercise"]
# **The area** of a strip of this `length`.

# %% tags=["given"]
length = 2  # 1 to 900 by 0.5

# %% tags=["answer"]
chapter.answer("area", None)

# %% [markdown] tags=["solution"]
# Xylophone.

# %% tags=["solution"]
chapter.solution("area", side * length, tolerance=0.1)
"""
CLASS = ["Zoë O'Neil", "=cmd|' /C calc'!A0", "../../up", "007", "NA", "<b>{{ x }}</b>"]


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


@pytest.fixture
def set_work(toy, cli):
    (toy / "notebooks" / "quiz.py").write_text(QUIZ)

    def run(names, out, *more):
        with (toy / "class.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["Name"], *([name] for name in names)])
        return cli("assign", "quiz", "--roster", "class.csv", "--out", out, *more)

    return run


def test_each_student_gets_their_own_work_whoever_else_is_in_the_class(toy, set_work, cli):
    assert set_work(CLASS, "one")[0] == set_work(["New", *reversed(CLASS)], "two")[0] == 0
    key = table(toy / "one" / "key.csv")
    assert list(key) == [CLASS[0], "'" + CLASS[1], *CLASS[2:]]
    assert len({row["answer"] for row in key.values()}) == len(CLASS)
    assert key.items() <= table(toy / "two" / "key.csv").items()
    for name, row in zip(CLASS, key.values(), strict=True):
        path = toy / "one" / "students" / f"{file_stem(name)}.ipynb"
        assert path.read_bytes() == (toy / "two" / "students" / path.name).read_bytes()
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        (length,) = (c.source for c in notebook.cells if "given" in c.metadata.get("tags", []))
        assert float(row["answer"]) == 3 * float(length.removeprefix("length = "))
        shown = json.dumps(notebook.cells)
        assert [w for w in ("Xylophone", "side *", "Answer:", "<b>{{") if w in shown] == []
    assert "6 unanswered" in cli("mark", "one")[1]

    worked = toy / "one" / "students" / "NA.ipynb"
    worked.write_text(worked.read_text().replace('\\"area\\", None', '\\"area\\", 5'))
    code, text = set_work(CLASS, "one")
    assert (code, "NA.ipynb has been worked on" in text) == (2, True)
    assert read_submission(worked).answers == {"area": 5}


def hand_in(path, source, shown="", student=""):
    cell = nbformat.v4.new_code_cell(source)
    if shown:
        cell.outputs = [nbformat.v4.new_output("display_data", {"text/plain": shown})]
    metadata = {"credit_book": {"student": student}}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=metadata), path)


def test_marking_reads_what_is_saved_and_runs_nothing(tmp_path, cli):
    names = ["typed", "computed", "wrong", "stale", "unrun", "cut", "absent", "renamed"]
    names += ["foldered", "copier", "=sum", "nan"]
    lines = "".join(f"{name};area;6,0;0,1\r\n" for name in names).replace("=", "'=")
    (tmp_path / "key.csv").write_text("student;exercise;answer;tolerance\r\n" + lines)
    back, trap = tmp_path / "returned", tmp_path / "ran"
    call = 'chapter.answer("area", {})'.format
    hand_in(back / "typed.ipynb", call(6.1))
    hand_in(back / "computed.ipynb", call("3 * length"), "Your answer to area: 6.0")
    hand_in(back / "wrong.ipynb", call(-6))
    hand_in(back / "stale.ipynb", call(7), "Your answer to area: 6.0")
    hand_in(back / "unrun.ipynb", call(f"open({str(trap)!r}, 'w')"))
    (back / "cut.ipynb").write_text((back / "typed.ipynb").read_text()[:90])
    hand_in(back / "final (2).ipynb", call(6), student="renamed")
    hand_in(back / "foldered" / "week2" / "work.ipynb", call(6))
    hand_in(back / "copier.ipynb", call(6), student="typed")
    hand_in(back / "=sum.ipynb", call(6))
    hand_in(back / "nan.ipynb", call("x"), "Your answer to area: nan")
    hand_in(back / "stranger.ipynb", call(6))
    hand_in(back / ".ipynb_checkpoints" / "absent.ipynb", call(6))
    assert cli("mark", back)[0] == 0
    marks = table(back / "marks.csv")
    right = {"typed", "computed", "renamed", "foldered", "copier", "'=sum"}
    assert {name for name, row in marks.items() if row["score"] == "1"} == right
    states = {name: marks[name]["status"] for name in ("cut", "absent", "", "wrong")}
    assert states == {"cut": "broken", "absent": "missing", "": "unknown", "wrong": "marked"}
    assert "issued to typed" in marks["copier"]["note"]
    assert "no number" in marks["unrun"]["note"]
    assert not trap.exists()

    (back / "marks.csv").write_text("my comments")
    shutil.copy(back / "typed.ipynb", back / "absent.ipynb")
    assert cli("mark", back)[0] == 0
    assert (back / "marks-1.csv").read_text() == "my comments"
    assert table(back / "marks.csv")["absent"]["score"] == "1"


@pytest.mark.parametrize("content", ["", "[]", "{}", '{"cells": [1]}', '{"cells": null}', "\xff"])
def test_what_is_no_notebook_is_a_fault_and_no_crash(tmp_path, content):
    (tmp_path / "a.ipynb").write_bytes(content.encode("latin-1"))
    assert read_submission(tmp_path / "a.ipynb").fault


@given(st.text(min_size=1), st.text(min_size=1))
def test_any_two_names_are_two_safe_file_names(one, other):
    stem = file_stem(one)
    assert (stem == file_stem(other)) == (one == other)
    assert not set(stem) & set('/\\:*?"<>|\0') and stem[0] not in ".-" and len(stem.encode()) < 120


@given(st.text(), st.integers())
def test_a_drawn_value_lies_on_its_grid(student, seed):
    value = drawn("p = 0.01  # -0.01 to 0.02 by 0.01", seed, student)
    assert value in ("p = -0.01", "p = 0.00", "p = 0.01", "p = 0.02")


def test_a_given_with_no_range_is_refused():
    with pytest.raises(InputError, match="p = 3"):
        drawn("p = 3")
