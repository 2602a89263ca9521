import errno
from pathlib import Path

import pytest

from credit_lib.errors import InputError
from credit_lib.run.files import files_under, write
from credit_lib.run.outdir import open_outdir


def publish(path, files, command="build"):
    with open_outdir(path, command) as out:
        for name, text in files.items():
            write(out.staging / name, text)
        out.commit("key")


def contents(path):
    return {
        n: (path / n).read_text() for n in files_under(path) if not n.startswith(".credit-book")
    }


def test_only_our_own_stale_files_are_removed(tmp_path):
    publish(tmp_path, {"html/old.html": "1", "gone.csv": "1"})
    publish(tmp_path, {"html/other.html": "run"}, command="run")
    write(tmp_path / "html" / "deep" / "CNAME", "mine")
    write(tmp_path / "thesis.tex", "mine")
    publish(tmp_path, {"html/new.html": "2"})
    assert contents(tmp_path) == {
        "html/new.html": "2",
        "html/other.html": "run",
        "html/deep/CNAME": "mine",
        "thesis.tex": "mine",
    }


@pytest.mark.parametrize("theirs", ["html/index.html", "html"])
def test_a_users_file_is_never_overwritten(tmp_path, theirs):
    write(tmp_path / theirs, "mine")
    with pytest.raises(InputError, match="not written by credit-book"):
        publish(tmp_path, {"html/index.html": "ours"})
    assert contents(tmp_path) == {theirs: "mine"}


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing_move", range(7))
def test_a_fault_at_any_step_leaves_the_old_output_whole(
    tmp_path, monkeypatch, fault, failing_move
):
    old = {"html/a.html": "1", "results.csv": "1"}
    publish(tmp_path, old)
    replace, moves = Path.replace, iter(range(100))

    def unreliable(source, target):
        if next(moves) == failing_move:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(type(fault)):
        publish(tmp_path, {"html/b.html": "2", "results.csv": "2"})
    assert contents(tmp_path) == old


def test_a_swap_that_was_killed_is_undone_by_the_next_command(tmp_path):
    publish(tmp_path, {"html/a.html": "1"})
    (tmp_path / ".credit-book" / "old").mkdir()
    (tmp_path / "html").replace(tmp_path / ".credit-book" / "old" / "html")
    with open_outdir(tmp_path, "build") as out:
        assert out.holds("key")


def test_damaged_output_is_not_taken_for_current(tmp_path):
    publish(tmp_path, {"html/a.html": "1"})
    write(tmp_path / "html" / "a.html", "damaged")
    with open_outdir(tmp_path, "build") as out:
        assert not out.holds("key")
