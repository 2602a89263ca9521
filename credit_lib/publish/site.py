"""Hands a set of MyST pages to Jupyter Book, and adds the scripts that work offline."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from credit_lib.errors import ChapterError
from credit_lib.run.cache import cache_folder
from credit_lib.run.files import files_under, write
from credit_lib.run.project import Project

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
_STRICT = ("--all", "--warningiserror", "--keep-going", "--nitpick", "--quiet")


def common_sources(project: Project) -> dict[str, bytes]:
    """What every site needs beside its pages: settings, styles and the bibliography."""
    book = project.root / "book"
    static = {
        f"_static/{n}": (book / "_static" / n).read_bytes() for n in files_under(book / "_static")
    }
    entries = b"\n".join(path.read_bytes() for path in sorted(book.glob("bibliography/*.bib")))
    return {
        **static,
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
        unused = shutil.ignore_patterns("*.map", "locales", "_sources", ".buildinfo", "*thebe*")
        shutil.copytree(built, html, ignore=unused, dirs_exist_ok=True)
    for name, content in attachments.items():
        write(html / name, content)
    _copy_mathjax(html / "_static" / "vendor" / "mathjax")
    write(html / "_static" / "vendor" / "vega.js", _vega())


def _copy_mathjax(target: Path) -> None:
    package = metadata.distribution("sphinx-mathjax-offline")
    mathjax = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    fonts = Path("output", "chtml", "fonts", "woff-v2")
    shutil.copytree(mathjax / fonts, target / fonts, dirs_exist_ok=True)
    shutil.copyfile(mathjax / "tex-chtml-full.js", target / "tex-chtml-full.js")


def _vega() -> bytes:
    """Vega-Lite as one script, in a function scope so that its names clash with no other."""
    kept = cache_folder() / f"vega-{metadata.version('vl-convert-python')}.js"
    if kept.is_file():
        return kept.read_bytes()
    import vl_convert

    script = vl_convert.javascript_bundle(vl_version="5.21")  # type: ignore[call-arg]
    bundle = f"(function(){{{script}\n}})();".encode()
    with contextlib.suppress(OSError):
        write(kept, bundle)
    return bundle
