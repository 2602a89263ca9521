"""The site's search index: one entry for each page, section, exhibit and glossary term."""

import json
import re
from collections.abc import Mapping
from html.entities import html5

from bs4 import BeautifulSoup, Tag

from credit_lib.publish.anchors import Targets

_UNSEARCHED = "script, style, details.cb-solution, .headerlink, .cb-download, .cb-tools, .cb-badge"
_LONGEST_FORMULA, _OPENING = 24, 400  # In characters.

Entry = dict[str, object]


def search_index(bodies: Mapping[str, str], book: Mapping[str, Targets]) -> str:
    """The index as a script, which a browser will load from file:// too. Solutions are left out."""
    entries = [entry for page, body in bodies.items() for entry in _entries(body, book[page])]
    return f"window.CREDIT_BOOK_SEARCH = {json.dumps(entries, ensure_ascii=False)};\n"


def _entries(body: str, targets: Targets) -> list[Entry]:
    soup = BeautifulSoup(body, "html.parser")
    for element in soup.select(_UNSEARCHED):
        element.extract()
    for formula in soup.select(".math"):
        formula.replace_with(_readable(formula.get_text()))
    found = soup.select("section[id], figure[id], dt[id^=term-]")
    # From the last to the first, so that each takes its words out of the one that holds it.
    entries = [_entry(element, targets) for element in reversed(found)][::-1]
    if len(entries) > 1 and not entries[0]["text"]:  # The title is followed by a heading.
        entries[0]["text"] = str(entries[1]["text"])[:_OPENING].rpartition(" ")[0]
    return [entry for entry in entries if entry["title"]]


def _entry(element: Tag, targets: Targets) -> Entry:
    aside = bool(element.find_parent(class_="cb-appendix"))
    heading = element.select_one("h1, h2, h3, h4, h5, h6, figcaption b")
    holder: Tag | None = element
    kind = "exhibit" if element.name == "figure" else "section"
    if element.name == "dt":
        kind, heading, holder = "term", element, element.find_next_sibling("dd")
    elif heading and heading.name == "h1":
        kind = "page"
    title = _take(heading).rstrip(".")
    unshown = " ".join(map(_take, holder.select("pre, .cb-module, .cb-table") if holder else []))
    return {
        "kind": kind,
        "url": f"{targets.page}.html" + ("" if kind == "page" else f"#{element['id']}"),
        "page": targets.title,
        "authors": targets.authors,
        "title": title,
        "text": _take(holder),
        # Code and tables of numbers can be searched, but would make poor excerpts.
        "words": " ".join(dict.fromkeys(re.findall(r"[^\W\d]\w+", unshown))),
        "aside": aside,
    }


def _take(element: Tag | None) -> str:
    """An element's words, which leave the page."""
    if element is None:
        return ""
    for block in element.select("p, li, div, td, th, br, figcaption"):
        block.insert_after(" ")
    return " ".join(element.extract().get_text().split())


def _readable(tex: str) -> str:
    """A short formula in plain letters, and an ellipsis for any other."""
    text = re.sub(r"^\s*\\[(\[]|\\[)\]]\s*$|\\(?:text|mathrm)\b|\\[,;!]", "", tex)
    text = re.sub(r"\\([a-zA-Z]+) ?", lambda name: html5.get(f"{name[1]};", name[0]), text)
    text = re.sub(r"[{}]", "", text.replace(r"\%", "%"))
    return " … " if "\\" in text or len(text) > _LONGEST_FORMULA else text
