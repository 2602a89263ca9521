"""A chapter's prose: its `{{ name }}` placeholders, and its MyST as Jupyter can show it."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from credit_lib.installed import LIBRARY
from credit_lib.markup import plain

PLACEHOLDER = re.compile(r"\{\{ ([A-Za-z_]\w*) \}\}")
PENDING = "…"
_ROLE = re.compile(r"\{(cite(?::\w+)?|doc|ref|term)\}`([^`]+)`")
_LINK = re.compile(r"(?<![\\!])\[([^\[\]]+)\]\((?=[\w#.])(?:([\w./-]+)\.md)?(?:#[\w-]+)?\)")
_DOLLAR = re.compile(r"(\\[^$])|(\$\$.+?\$\$|\$(?:\\.|[^$\\])+\$)|\\\$", re.S)


def fill(text: str, values: Mapping[str, str]) -> str:
    """The text with each placeholder's value, or with dots where it has none yet."""
    return PLACEHOLDER.sub(lambda found: plain(values.get(found[1], PENDING)), text)


def without_myst(text: str, has_notebook: Callable[[str], bool] = lambda _: False) -> str:
    """Roles in words. A link to a page leads to its notebook if there is one, else nowhere."""

    def link(found: re.Match[str]) -> str:
        words, page = found.groups()
        return f"[{words}]({page}.ipynb)" if page and has_notebook(page) else words

    return _LINK.sub(link, _ROLE.sub(_role, text))


def html_for_jupyter(html: str) -> str:
    """The library's HTML with its links into the site as plain words, and no dollar as math."""
    html = re.sub(r"(?<!<span>)\$(?![^<>]*>)", "<span>$</span>", html)
    return re.sub(r'<a href="(?!https?:)[^"]*">(.*?)</a>', r"\1", html, flags=re.S)


def for_jupyter(text: str, values: Mapping[str, str], fold: str = "") -> str:
    """Markdown that needs nothing of the site. With `fold`, it is folded under that title."""
    # An element of its own keeps Jupyter from pairing a dollar sign with the next as mathematics.
    text = _DOLLAR.sub(lambda found: found[1] or found[2] or r"<span>\$</span>", fill(text, values))
    return f"<details><summary>{plain(fold)}</summary>\n\n{text}\n\n</details>" if fold else text


def is_static(text: str) -> bool:
    """Whether Jupyter shows the text correctly as a plain Markdown cell."""
    return for_jupyter(without_myst(text), {}) == text


def _role(found: re.Match[str]) -> str:
    role, target = found.groups()
    if not role.startswith("cite"):
        return re.sub(r"\s*<.*>$", "", target)
    cited = [_cited(key.strip()) for key in target.split(",")]
    if role in ("cite:t", "cite:ts"):
        return ", ".join(f"{who} ({year})" if year else who for who, year in cited)
    return f"({'; '.join(f'{who} {year}'.strip() for who, year in cited)})"


def _cited(key: str) -> tuple[str, str]:
    """Authors and year, from the bibliography in or above this folder, else the installed one."""
    here = Path.cwd()
    for root in (here, *here.parents, LIBRARY / "_book", LIBRARY.parent):
        for path in sorted(root.glob("book/bibliography/*.bib")):
            if entry := _entry(path.read_text(encoding="utf-8", errors="replace"), key):
                return plain(_authors(entry) or key), plain(entry.fields.get("year", ""))
    return plain(key), ""


def _entry(bibliography: str, key: str) -> Any:
    if key not in bibliography:
        return None
    from pybtex.database import parse_string
    from pybtex.exceptions import PybtexError

    try:
        return parse_string(bibliography, "bibtex").entries.get(key)
    except PybtexError:
        return None  # A build reports it.


def _authors(entry: Any) -> str:
    names = [
        " ".join(part.render_as("text") for part in who.rich_prelast_names + who.rich_last_names)
        for who in entry.persons.get("author", [])
    ]
    return f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
