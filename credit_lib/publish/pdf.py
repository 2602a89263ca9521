"""`credit-book pdf`: the built chapters as handouts, printed by the system's Chromium."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from credit_lib.errors import ChapterError, InputError
from credit_lib.run.outdir import open_outdir
from credit_lib.run.project import Project

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-pdf-header-footer",
    "--virtual-time-budget=60000",  # Lets the maths and the sliders finish drawing.
)
_SECONDS_A_CHAPTER = 600


def find_chromium() -> str | None:
    """`CREDIT_BOOK_CHROMIUM`, else the first Chromium-like browser on the path."""
    named = os.environ.get("CREDIT_BOOK_CHROMIUM")
    return next(filter(None, map(shutil.which, [named] if named else _BROWSERS)), None)


def print_handouts(project: Project, out_path: Path) -> None:
    """Write `pdf/CHAPTER.pdf` for each chapter of the site under `out_path`."""
    pages = [out_path / "html" / f"{chapter}.html" for chapter in project.chapters()]
    if missing := [page for page in pages if not page.is_file()]:
        raise InputError(f"there is no {missing[0]}: run `credit-book build` first, or give --out")
    if not (browser := find_chromium()):
        raise InputError("found no Chromium: install it, or set CREDIT_BOOK_CHROMIUM to its path")
    with open_outdir(out_path, "pdf") as out:
        (out.staging / "pdf").mkdir()
        for page in pages:
            _print(browser, page, out.staging / "pdf" / f"{page.stem}.pdf")
            print(f"  {page.stem}: printed", flush=True)
        out.commit()
    print(f"The handouts are in {out_path / 'pdf'}")


def _print(browser: str, page: Path, target: Path) -> None:
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium's sandbox refuses root.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        printed = Path(profile) / "handout.pdf"
        command = [browser, *_FLAGS, *["--no-sandbox"] * as_root, f"--user-data-dir={profile}"]
        command += [f"--print-to-pdf={printed}", page.resolve().as_uri()]
        try:
            done = subprocess.run(command, capture_output=True, timeout=_SECONDS_A_CHAPTER)
        except subprocess.TimeoutExpired as error:
            raise ChapterError(f"Chromium did not finish printing {page.name}") from error
        if not printed.is_file():
            complaint = done.stderr.decode(errors="replace")[-500:]
            raise ChapterError(f"Chromium did not print {page.name}: {complaint}")
        shutil.copyfile(printed, target)
