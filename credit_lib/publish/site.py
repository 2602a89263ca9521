"""Hands a set of MyST pages to Jupyter Book, and adds the scripts that work offline."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from credit_lib.errors import ChapterError
from credit_lib.publish import assets
from credit_lib.publish.finish import finished
from credit_lib.run.files import write
from credit_lib.run.project import Project

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
_STRICT = ("--all", "--warningiserror", "--keep-going", "--nitpick", "--quiet")
_ARTICLE = re.compile(r'(.*?<article class="bd-article"[^>]*>)(.*)(</article>.*)', re.S)


def common_sources(project: Project) -> dict[str, bytes]:
    """What every site needs beside its pages: settings, styles and the bibliography."""
    book = project.root / "book"
    entries = b"\n".join(path.read_bytes() for path in sorted(book.glob("bibliography/*.bib")))
    return {
        **assets.own_static(project),
        "_config.yml": (project.root / "_config.yml").read_bytes(),
        "references.bib": entries,
    }


def build_site(sources: Mapping[str, bytes], attachments: Mapping[str, bytes], html: Path) -> None:
    """Build `sources` into the folder `html`, and put `attachments` there. A warning fails it."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "book"
        for name, content in sources.items():
            write(source / name, content)
        command = [sys.executable, "-P", "-X", "utf8", "-c", _JUPYTER_BOOK, "build", str(source)]
        done = subprocess.run(
            [*command, *_STRICT], capture_output=True, encoding="utf-8", errors="replace"
        )
        built = source / "_build" / "html"
        if done.returncode or not (built / "index.html").is_file():
            complaints = re.sub(r"\x1b\[[0-9;]*m", "", done.stderr).replace(f"{source}{os.sep}", "")
            lines = complaints.strip().splitlines()
            warnings = [
                line
                for line in lines
                if re.search(r"WARNING|ERROR|CRITICAL|^[\w.]+Error: \S", line)
            ]
            raise ChapterError(
                "Jupyter Book failed:\n  " + "\n  ".join(warnings[:30] or lines[-30:])
            )
        _finish(built, re.findall(r"(?:root|file): *(\S+)", sources["_toc.yml"].decode()))
        unused = shutil.ignore_patterns("*.map", "locales", "_sources", ".buildinfo", "*thebe*")
        shutil.copytree(built, html, ignore=unused, dirs_exist_ok=True)
    files = {**attachments, **assets.library_static(), **assets.vendored(sliders=True)}
    for name, content in files.items():
        write(html / name, content)


def _finish(built: Path, order: list[str]) -> None:
    """Link the pages to one another, and put our search in place of Sphinx's."""
    from credit_lib.publish.search import search_index  # A page that is alone needs no search.

    names = {p.relative_to(built).with_suffix("").as_posix() for p in built.rglob("*.html")}
    names -= {"search", "genindex"}
    found = {
        name: _ARTICLE.match((built / f"{name}.html").read_text(encoding="utf-8"))
        for name in dict.fromkeys([*filter(names.__contains__, order), *sorted(names)])
    }
    pages = {name: parts for name, parts in found.items() if parts}
    bodies, book = finished({name: parts[2] for name, parts in pages.items()})
    for name, parts in pages.items():
        write(built / f"{name}.html", parts[1] + bodies[name] + parts[3])
    write(built / "searchindex.js", search_index(bodies, book))
    shutil.copyfile(assets.STATIC / "search.js", built / "_static" / "searchtools.js")
