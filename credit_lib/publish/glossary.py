"""Links the first use of each glossary term in every section of a page."""

import html
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from credit_lib.publish.anchors import text_of
from credit_lib.publish.links import UNLINKABLE, address

_ENTRY = re.compile(r'<dt id="(term-[^"]*)">(.*?)</dt>\s*<dd>(.*?)</dd>', re.S)
_EVERYDAY = {"name", "bp"}  # Too common, or too often meant in the ordinary sense.
_UNLINKABLE = (
    rf'<(?P<box>figure|table)\b.*?</(?P=box)>|<dl class="[^"]*glossary.*?</dl>|{UNLINKABLE}'
)


@dataclass(frozen=True)
class Term:
    """An entry of the glossary, and the page that holds it."""

    page: str
    anchor: str
    heading: str
    meaning: str

    def spellings(self) -> Iterator[str]:
        """Each name in a heading such as "Investment grade (IG), high yield (HY)".

        A method that bears two people's names is also known by those alone.
        """
        for name in filter(None, map(str.strip, re.split(r"[,()]", self.heading))):
            yield name
            yield from re.findall(r"^[A-Z]\w+-[A-Z]\w+(?= )", name)


def terms_in(bodies: Mapping[str, str]) -> list[Term]:
    """The glossary entries on these pages."""
    return [
        Term(page, anchor, text_of(heading), " ".join(text_of(meaning).split()))
        for page, body in bodies.items()
        for anchor, heading, meaning in _ENTRY.findall(body)
    ]


def terms_linked(body: str, page: str, terms: list[Term]) -> str:
    """The body with its terms linked. Pointing at one shows its meaning."""
    known = {_key(n): (n, t) for t in terms for n in t.spellings() if n.lower() not in _EVERYDAY}
    if not known:
        return body
    names = "|".join(_pattern(known[key][0]) for key in sorted(known, key=len, reverse=True))
    uses = re.compile(rf"{_UNLINKABLE}|(?<![\w&#-])(?P<name>{names})(?:e?s)?(?![\w-])", re.S)
    seen: set[Term] = set()

    def link(found: re.Match[str]) -> str:
        if found["whole"] == "h2":
            seen.clear()
        if not found["name"] or (term := known[_key(found["name"])][1]) in seen:
            return found[0]
        seen.add(term)
        href, meaning = address(term.page, term.anchor, page), _without_maths(term.meaning)
        return f'<a class="cb-term" href="{href}" title="{html.escape(meaning)}">{found[0]}</a>'

    return uses.sub(link, body)


def _key(name: str) -> str:
    return re.sub(r"[\s–-]", " ", name.lower())


def _pattern(name: str) -> str:
    """Only the first letter may change its case, and not in an abbreviation: VaR is no VAR."""
    rest = r"[\s–-]".join(map(re.escape, re.split(r"[\s–-]", name[1:])))
    first = re.escape(name[0])
    return first + rest if name.isupper() else f"[{first.upper()}{first.lower()}]{rest}"


def _without_maths(text: str) -> str:
    return re.sub(r"\\[()]", "", text)
