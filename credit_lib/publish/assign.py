"""`credit-book assign`: a notebook for each student, with their own numbers, and the key."""

import copy
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from credit_lib.data.course import KEY_COLUMNS, read_roster
from credit_lib.errors import ChapterError, InputError
from credit_lib.markup import plain
from credit_lib.publish.givens import drawn
from credit_lib.publish.submissions import (
    exercises_in,
    file_stem,
    notebooks_under,
    read_submission,
)
from credit_lib.results import to_csv
from credit_lib.run.datafolder import DataFolder
from credit_lib.run.download import handed_out, repository
from credit_lib.run.files import write
from credit_lib.run.forms import tags
from credit_lib.run.harvest import harvest, record_of
from credit_lib.run.outdir import open_outdir
from credit_lib.run.pairing import load_rerunnable
from credit_lib.run.parameters import read_parameters
from credit_lib.run.project import Project
from credit_lib.run.runner import Job, run_cached, succeeded

_WELCOME = (
    "**Homework for {student}.** The numbers under each exercise are yours alone. Leave them and "
    "the parameters as they are. In each `chapter.answer` cell, replace `None` with your number, "
    "or with code that gives it. Then run that cell, save, and hand in this file."
)


def assign(
    project: Project,
    chapter: str,
    roster_file: Path,
    data: Path,
    out_path: Path,
    *,
    seed: int = 0,
    column: str = "",
) -> None:
    """Write `students/` and `key.csv`. A student's numbers depend on seed, chapter and name."""
    roster = read_roster(roster_file, column)
    notebook = load_rerunnable(project, chapter)
    asked = [n for c in notebook.cells if "answer" in tags(c) for n in exercises_in(c.source)]
    if not asked:
        raise InputError(f"{project.script(chapter)} has no exercise with an answer cell")
    print(roster.account, flush=True)
    with open_outdir(out_path, "assign") as out:
        out.refuse_foreign(["key.csv"])
        _refuse_answered(out_path / "students")
        count = len(roster.students)
        notebook.cells += [_solver(notebook, (seed, chapter, name)) for name in roster.students]
        defaults = read_parameters(project.script(chapter)).resolve({})
        (executed,) = succeeded(run_cached([Job(chapter, notebook, defaults, DataFolder(data))]))
        executed.cells, solved = executed.cells[:-count], executed.cells[-count:]
        unsolved = harvest(chapter, executed, solutions=False).notebook
        edition = handed_out(unsolved, repository(project))
        key: list[tuple[object, ...]] = [KEY_COLUMNS]
        for student, cell in zip(roster.students, solved, strict=True):
            key += _key_lines(student, cell, asked)
            own = _homework(edition, seed, chapter, student)
            write(out.staging / "students" / f"{file_stem(student)}.ipynb", nbformat.writes(own))
        write(out.staging / "key.csv", to_csv(key))
        out.commit()
    print(f"Hand out the notebooks in {out_path / 'students'}, and keep {out_path / 'key.csv'}")


def _refuse_answered(folder: Path) -> None:
    for found in map(read_submission, notebooks_under(folder)):
        if found.answers or found.unread or found.fault:
            raise InputError(
                f"{found.path} has been worked on, and would be replaced: move it out of "
                f"{folder.name}/, or choose another --out"
            )


def _solver(notebook: NotebookNode, key: tuple[int, str, str]) -> NotebookNode:
    """A cell that runs the solutions on one student's numbers, apart from every other's."""
    code = "\n".join(
        drawn(cell.source, *key) if "given" in tags(cell) else cell.source
        for cell in notebook.cells
        if cell.cell_type == "code" and {"given", "solution"} & set(tags(cell))
    )
    return new_code_cell(f"exec({code!r}, dict(globals()))")


def _key_lines(student: str, solved: NotebookNode, asked: list[str]) -> list[tuple[object, ...]]:
    records = {r["name"]: r for r in map(record_of, solved.outputs) if r.get("kind") == "solution"}
    if unsolved := [name for name in asked if records.get(name, {}).get("answer") is None]:
        raise ChapterError(f"the solution of {unsolved[0]} gives no number for {student!r}")
    return [(student, name, records[name]["answer"], records[name]["tolerance"]) for name in asked]


def _homework(edition: NotebookNode, seed: int, chapter: str, student: str) -> NotebookNode:
    """The student edition with one student's numbers. Cells are marked as nbgrader marks them."""
    own = copy.deepcopy(edition)
    own.metadata["credit_book"] = {"chapter": chapter, "student": student}
    for cell in own.cells:
        if "given" in tags(cell):
            cell.source = drawn(cell.source, seed, chapter, student)
            cell.metadata.update(editable=False, deletable=False)
        elif "answer" in tags(cell) and (names := exercises_in(cell.source)):
            marks = {"grade": False, "locked": False, "solution": True, "task": False}
            nbgrader = {**marks, "grade_id": names[0], "schema_version": 3}
            cell.metadata.update(nbgrader=nbgrader, deletable=False)
    own.cells.insert(0, new_markdown_cell(_WELCOME.format(student=plain(student)), id="student"))
    return own
