"""Which mentions become links, and to what."""

import re

import pytest

from credit_lib.publish.finish import finished

GLOSSARY = "".join(
    f'<dt id="term-{n}">{heading}</dt><dd><p>Means "{n}".</p></dd>'
    for n, heading in enumerate(
        ["Vector autoregression (VAR)", "Expected loss", "Name", "Newey-West errors"]
    )
)


def chapter(title, authors, text=""):
    equations = "".join(
        rf'<div class="math notranslate">\[x \tag{{{n}}}\]</div>' for n in (3, 4, "R1", 9, 9)
    )
    exhibits = (
        '<figure id="a" data-exhibit="Table II" data-part="Panel A"></figure>'
        '<figure id="b" data-exhibit="Table II" data-part="Panel B"></figure>'
        '<figure id="c" data-exhibit="Extra table 1"></figure>'
        '<figure id="exhibit-1" data-exhibit="Exhibit 1"></figure>'
    )
    return f'<h1>{title}</h1><p data-authors="{authors}"></p>{equations}{exhibits}<p>{text}</p>'


def links(text, page="own"):
    bodies = {
        "own": chapter("Own", "Asvanunt and Richardson"),
        "other": chapter("Other", "Nozawa"),
        "closing": chapter("Closing", ""),
        "guide/notes": "<h1>Notes</h1>",
        "notation": f'<dl class="glossary">{GLOSSARY}</dl>',
    }
    bodies[page] += f"<p>{text}</p>"
    done = finished(bodies)[0][page]
    assert re.sub("<[^>]*>", "", done) == re.sub("<[^>]*>", "", bodies[page])
    ids = re.findall(r' id="([^"]*)"', done)
    assert len(ids) == len(set(ids))
    return " ".join(re.findall(r'<a class="cb-\w+" href="([^"]*)"', done))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("By equation 3, and Equation (4).", "#equation-3 #equation-4"),
        ("Equations R1, 7 and 4 agree.", "#equation-r1 #equation-4"),
        ("By equation 3, 4 firms fail.", "#equation-3"),
        ("Equation 3’s mean is in Exhibit 1.", "#equation-3 #exhibit-1"),
        ("Table II, panel B, and Panel A of Table II.", "#table-ii-panel-b #table-ii-panel-a"),
        ("The paper’s own Table II, and Extra table 1.", "#table-ii #extra-table-1"),
        ("Richardson [2017] agrees. Their Table II says so.", "#table-ii"),
        ("Equation 3 in Exhibit 1 of the paper.", "#equation-3 #exhibit-1"),
        ("Nozawa’s equation 3.", "other.html#equation-3"),
        ("Table II of Nozawa.", "other.html#table-ii"),
        ("Huang (2012) differs, but our equation 3 stands.", "#equation-3"),
        ("Huang (2012) differs.</p><p>Table II is this paper’s.", "#table-ii"),
    ],
)
def test_a_mention_leads_to_its_target(text, expected):
    assert links(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Equation 7, Table III and Exhibit 12 are not on the page.",
        "Two share the number of equation 9.",
        "Equation 3.2, equation 30 and Table IIa.",
        "Moody’s Exhibit 1.",
        "Elton et al.’s Table II.",
        "Table II of Huang and Huang.",
        "Table II (Huang and Huang, 2012).",
        "Table II in the 2014 working paper.",
        "The Baa paper’s equation 3.",
        "Huang and Huang (2012) find less. See Table II.",
        "Nozawa finds less, in Table II.",
        "Huang et al. find less.</p><p>Their Table II shows it.",
        '<code>equation 3</code> <a href="x">Table II</a> <span title="Table II">x</span>',
        r'<span class="math">\(\text{equation 3}\)</span>',
    ],
)
def test_a_missing_or_foreign_target_is_not_linked(text):
    assert links(text) == ""


def test_a_page_with_no_paper_links_only_what_is_plainly_meant():
    assert links("The loss is their equation 3. Equation 4 is ours.", "closing") == "#equation-4"
    row = '</p><tr><td><a href="other.html#claim-a">A</a></td><td>Table II</td></tr><p>Table II'
    assert links(row, "closing") == "other.html#table-ii #table-ii"
    gathered = "Table II.</p><h2>Other</h2><p>Table II.</p><h2>Else</h2><p>Table II."
    assert links(gathered, "guide/notes") == "../other.html#table-ii"


def test_a_term_is_linked_once_a_section_and_only_in_its_own_sense():
    text = "Expected losses? A name’s VaR, its unexpected loss, the <code>VAR</code>."
    assert links(text) == "notation.html#term-1"
    text = "A VAR, a vector autoregression.</p><h2>The VAR</h2><p>VARs with Newey–West lags."
    assert links(text) == "notation.html#term-0 notation.html#term-0 notation.html#term-3"
