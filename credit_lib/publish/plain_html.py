"""A chapter's MyST as HTML, without Sphinx, which takes ten times as long over one page.

It knows the markup that chapters use, and raises `Unsupported` at any other.
"""

import html
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import pygments
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.mdit import create_md_parser
from pybtex.database import Entry, parse_string
from pybtex.style.formatting.plain import Style
from pygments.formatters.html import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from credit_lib.markup import Html, tag
from credit_lib.publish.anchors import anchor_of

_NEEDS_SPHINX = {"colon_fence", "myst_target", "math_block_label"}
_PLAIN_EXTENSIONS = {"amsmath", "colon_fence", "deflist", "dollarmath"}
_GLOSSARY_ENTRY = re.compile(r"^(\S.*)\n((?:[ \t]+.*\n?)+)", re.M)


class Unsupported(Exception):
    """The page has markup that only Sphinx can render."""


def plain_html(text: str, bibliography: str, extensions: Sequence[str]) -> str:
    """The page's article, marked up as Sphinx would do it. `bibliography` is BibTeX."""
    if not set(extensions) <= _PLAIN_EXTENSIONS:
        raise Unsupported(", ".join(extensions))
    config = MdParserConfig(enable_extensions={*extensions, "smartquotes"})
    parser = create_md_parser(config, RendererHTML)
    parser.renderer = _Renderer(parser)  # Only now, or the plugins would put in their own rules.
    state: dict[str, Any] = {
        "parser": parser,
        "bibtex": bibliography,
        "cited": {},
        "open": [],
        "ids": set(),
    }
    return parser.render(text, state) + "</section>" * len(state["open"])


class _Renderer(RendererHTML):
    """markdown-it calls the method that is named after each token."""

    def renderToken(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        if tokens[idx].type in _NEEDS_SPHINX or tokens[idx].type.startswith("footnote"):
            raise Unsupported(tokens[idx].type)
        if tokens[idx].type in ("front_matter", "myst_line_comment", "myst_block_break"):
            return ""
        return super().renderToken(tokens, idx, options, env)

    def heading_open(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        name, closed = tokens[idx].tag, ""
        while env["open"] and env["open"][-1] >= name:
            closed += "</section>"
            env["open"].pop()
        env["open"].append(name)
        anchor = re.sub(r"[^\w -]", "", tokens[idx + 1].content.lower()).replace(" ", "-")
        while anchor in env["ids"]:
            anchor += "-1"
        env["ids"].add(anchor)
        return f'{closed}<section id="{anchor}"><{name}>'

    def math_inline(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        return tag("span", rf"\({tokens[idx].content}\)", class_="math")

    def math_block(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        return tag("div", rf"\[{tokens[idx].content}\]", class_="math")

    math_single, math_inline_double, amsmath = math_inline, math_block, math_block

    def fence(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        info, content = tokens[idx].info.strip(), tokens[idx].content
        if info == "{raw} html":
            return content
        if info == "{bibliography}":
            return "".join(_reference(entry) for entry in env["cited"].values())
        if info == "{glossary}":
            entries = _GLOSSARY_ENTRY.findall(content)
            return tag(
                "dl", *(_term(term, means, env) for term, means in entries), class_="glossary"
            )
        try:
            lexer = get_lexer_by_name(info or "text")
        except ClassNotFound as error:
            raise Unsupported(info) from error
        code = pygments.highlight(content, lexer, HtmlFormatter())
        return tag("div", Html(code), class_=f"highlight-{info}")

    def myst_role(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        role, content = tokens[idx].meta["name"], tokens[idx].content
        if "entries" not in env:
            env["entries"] = parse_string(env["bibtex"], "bibtex").entries
        keys = [key.strip() for key in content.split(",")]
        if role not in ("cite:t", "cite:p") or not all(key in env["entries"] for key in keys):
            raise Unsupported(role)
        env["cited"] |= {key: env["entries"][key] for key in keys}
        pairs = [_citation(env["entries"][key]) for key in keys]
        if role == "cite:t":
            return ", ".join(f"{names} [{year}]" for names, year in pairs)
        return "[" + ", ".join(f"{names}, {year}" for names, year in pairs) + "]"

    def image(self, tokens: Sequence[Token], idx: int, options: Any, env: Any) -> str:
        raise Unsupported("image")


def _citation(entry: Entry) -> tuple[str, Html]:
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    names = [" ".join(map(str, one.rich_prelast_names + one.rich_last_names)) for one in people]
    who = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
    year = entry.fields.get("year", "n.d.")
    return html.escape(who), tag("a", year, href=f"#cited-{anchor_of(entry.key)}")


def _reference(entry: Entry) -> Html:
    text = Style().format_entry("", entry).text.render_as("html")
    return tag("p", Html(text), id=f"cited-{anchor_of(entry.key)}")


def _term(heading: str, meaning: str, env: Any) -> Html:
    words = env["parser"].renderInline(textwrap.dedent(meaning).strip(), env)
    return Html(tag("dt", heading, id=f"term-{anchor_of(heading)}") + tag("dd", Html(words)))
