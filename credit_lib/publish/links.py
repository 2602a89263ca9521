"""Links mentions of equations and exhibits. One that may be another paper's stays plain."""

import posixpath
import re
from collections.abc import Sequence

from credit_lib.publish.anchors import Targets, anchor_of, text_of

# Markup within which nothing is linked, then any other tag. A caption's own label is in <b>.
UNLINKABLE = (
    r"<(?P<whole>a|b|code|pre|script|style|summary|th|dt|h\d)\b.*?</(?P=whole)>"
    r'|<(?P<maths>span|div) class="[^"]*\bmath\b.*?</(?P=maths)>(?:\s*</span>)?|<[^>]*>'
)
_NUMBER = r"(?:[A-Z]?\d+[a-z]?|[IVX]+)\b(?![.,]\d|\s?%)"
_NOUN = r"(?:[Ee]quation|[Ee]xtra (?:table|figure)|Table|Figure|Exhibit)"
_ONE = rf"(?:\({_NUMBER}\)|{_NUMBER})"
_SEVERAL = rf"{_ONE}(?:(?:,? and |,? or |, | to |[-–]){_ONE})*"
_MENTION = re.compile(
    rf"{UNLINKABLE}|\b(?P<noun>{_NOUN})(?:s\s(?P<several>{_SEVERAL})|\s(?P<one>{_ONE}))", re.S
)
_BLOCK = re.compile(r"(?=<(?:p|li|td|dd|figcaption|h[1-3])\b)")
_CLAIM_CELL = re.compile(r'<td\b.*?href="([^"#]+)\.html#claim-')
_PANEL_BEFORE = re.compile(r"\b([Pp]anel \w) of $")
_PANEL_AFTER = re.compile(r",? ([Pp]anel \w)\b")

_NAME = r"[A-ZÀ-Þ][\w&-]+"
_YEAR = r"[(\[](?:(?:19|20)\d\d[a-z]?|n\.d\.)"
_CITED = rf"({_NAME})(?:[’']s)?(?: et al\b| and others\b| {_YEAR}|, (?:19|20)\d\d[a-z]?[)\]])"
_ADJECTIVE = r"(?: own| printed| original)?(?: [Pp]anel \w of)? $"
_POSSESSOR = re.compile(rf"({_NAME})(?: et al\.?| and others)?(?: {_YEAR}[)\]])?[’']s?{_ADJECTIVE}")
_PRONOUN = re.compile(rf"\b(?:their|its|his|her|whose){_ADJECTIVE}", re.I)
_WORK = r"(?:paper|article|study|report|version|edition|draft|book|chapter)"
_OTHER_BEFORE = re.compile(rf"\b(?!the |this )[\w-]+ {_WORK}[’']s{_ADJECTIVE}", re.I)
_WITHIN = r"(?:, [Pp]anel \w)?,? (?:of|in|from) "
_SOURCE = re.compile(rf"{_WITHIN}(?!{_NOUN}|Panel|Section)({_NAME})")
_OTHER_AFTER = re.compile(rf"{_WITHIN}(?!(?:the|this) {_WORK})(?:[\w’'-]+ ){{1,3}}{_WORK}\b")
_CITED_AFTER = re.compile(rf" [(\[]{_NAME}[^)\]]*(?:\d{{4}}|n\.d\.)[)\]]")


def linked(body: str, here: Targets, book: Sequence[Targets]) -> str:
    """The body with its mentions linked. `book` has the targets of every page.

    A section that is headed with a chapter's title speaks of that chapter, and so does a table's
    row that gives one of its claims.
    """
    chapters = {targets.title: targets for targets in book if targets.authors}
    by_page = {targets.page: targets for targets in book}
    subject, of_row, section, blocks = here, None, "", []
    for block in _BLOCK.split(body):
        if block.startswith(("<h2", "<h3")):
            section = ""
        if block.startswith("<h2"):
            subject = chapters.get(text_of(block.partition("</h2>")[0]), here)
        if claim := _CLAIM_CELL.match(block):
            of_row = by_page.get(claim[1])
        if re.search(_NOUN, block):
            blocks.append(_Linker(here, of_row or subject, book, section).link(block))
        else:
            blocks.append(block)
        if "</tr>" in block:
            of_row = None
        if block.startswith("<p"):
            section += f" {text_of(block.partition('</p>')[0])}"
    return "".join(blocks)


def address(page: str, anchor: str, start: str) -> str:
    """The address of an anchor on `page`, as seen from the page `start`."""
    path = posixpath.relpath(f"/{page}.html", f"/{posixpath.dirname(start)}")
    return f"{'' if page == start else path}#{anchor}"


class _Linker:
    """Links one paragraph of `here`, which speaks of `subject` and follows the text `section`."""

    def __init__(
        self, here: Targets, subject: Targets, book: Sequence[Targets], section: str
    ) -> None:
        self._here, self._subject, self._section = here, subject, section
        self._by_author = {name: targets for targets in book for name in targets.surnames}
        self._by_author |= dict.fromkeys(subject.surnames, subject)

    def link(self, block: str) -> str:
        return _MENTION.sub(self._mention, block)

    def _mention(self, found: re.Match[str]) -> str:
        if not (noun := found["noun"]):
            return found[0]
        before, after = (
            re.sub(r"\s", " ", text_of(part))
            for part in (found.string[: found.start()], found.string[found.end() :])
        )
        owner = self._owner(found[0], before, after)
        if owner is None:
            return found[0]
        if found["several"]:
            return re.sub(_ONE, lambda one: self._to(owner, one[0], f"{noun} {one[0]}"), found[0])
        panel = _PANEL_BEFORE.search(before) or _PANEL_AFTER.match(after)
        return self._to(owner, found[0], f"{found[0]} {panel[1] if panel else ''}", found[0])

    def _owner(self, mention: str, before: str, after: str) -> Targets | None:
        """The page whose equation or exhibit is meant, or None if that is in doubt."""
        if named := _POSSESSOR.search(before) or _SOURCE.match(after):
            return self._by_author.get(named[1])
        if _OTHER_BEFORE.search(before) or _OTHER_AFTER.match(after) or _CITED_AFTER.match(after):
            return None
        if _PRONOUN.search(before):
            if not self._subject.authors:
                return None
            before = f"{self._section} {before}"
        elif re.match(r"[Ee]xtra", mention) or re.search(r"\b[Oo]ur $", before):
            return self._subject
        names = "|".join([_CITED, *(rf"\b({re.escape(name)})\b" for name in self._by_author)])
        works = [work[work.lastindex or 0] for work in re.finditer(names, before)]
        return None if works and works[-1] not in self._subject.surnames else self._subject

    def _to(self, owner: Targets, text: str, *labels: str) -> str:
        for anchor in map(anchor_of, labels):
            if anchor in owner.anchors:
                href = address(owner.page, anchor, self._here.page)
                return f'<a class="cb-mention" href="{href}">{text}</a>'
        return text
