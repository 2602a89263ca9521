from pathlib import Path

import pytest

from credit_lib.cli import main
from credit_lib.run.project import Project
from credit_lib.spec import all_papers

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
ROOT = Path(__file__).parents[2]
PAPERS = [paper.name for paper in all_papers()]
CHAPTERS = Project(ROOT).chapters()
WRITTEN = [
    p.relative_to(ROOT / "book").with_suffix("").as_posix() for p in ROOT.glob("book/**/*.md")
]
PAGES = [*CHAPTERS, "scorecard", "differences", "data", *sorted(WRITTEN)]
A4_LANDSCAPE = 1030  # CSS pixels between the margins

CLIPPED = """() => [...document.querySelectorAll(
    'article :is(.cb-scroll, div.math, pre, .pst-scrollable-table-container)')]
  .filter(e => e.scrollWidth > e.clientWidth + 1)
  .map(e => e.closest('figure')?.id || e.textContent.slice(0, 60))"""
OVERFLOWING = """() => [...document.querySelectorAll(
    'article :is(p, li, img, figure, h1, h2, svg.marks, mjx-container, code, a)')]
  .filter(e => !e.closest('.cb-scroll, div.math, pre, .pst-scrollable-table-container'))
  .filter(e => e.getBoundingClientRect().right > innerWidth + 1)
  .map(e => e.outerHTML.slice(0, 80))"""
COLUMNS = """() => [...document.querySelectorAll('.cb-row')].filter(row => row.children.length == 3)
  .map(row => [...row.children].map(part => part.getBoundingClientRect().toJSON()))"""


@pytest.mark.parametrize("name", PAGES)
def test_a_page_reads_well_on_a_desktop_on_paper_and_on_a_phone(visit, name):
    page = visit(name)
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert page.evaluate("[...document.images].filter(i => !i.naturalWidth || !i.alt).length") == 0
    if name in PAPERS:
        assert page.locator("mjx-container").count() > 20
        rows = page.evaluate(COLUMNS)
        assert len(rows) >= 4
        for prose, code, exhibit in rows:
            assert prose["top"] == code["top"] == exhibit["top"]
            assert prose["right"] < code["left"] < code["right"] < exhibit["left"]
        move_every_slider(page)
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    assert page.evaluate(CLIPPED) == []

    if name in CHAPTERS:
        page.emulate_media(media="print")
        page.set_viewport_size({"width": A4_LANDSCAPE, "height": 700})
        assert page.evaluate(CLIPPED) == []
        page.emulate_media(media="screen")

    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function(
        "[...document.querySelectorAll('svg.marks')].every(s => s.clientWidth < 390)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(OVERFLOWING) == []


def move_every_slider(page):
    boxes = page.locator(".cb-slider").all()
    assert boxes
    for box in boxes:
        box.locator("input").first.wait_for()
        for control in box.locator("input").all():
            before = box.locator("svg.marks").inner_html()
            control.press("ArrowRight" if control.input_value() == "0" else "ArrowLeft")
            changed = "([box, before]) => box.querySelector('svg.marks').innerHTML != before"
            page.wait_for_function(changed, arg=[box.element_handle(), before], timeout=20_000)
            assert box.locator(".mark-line path[d]").count() > 0


def test_search_finds_a_chapter(visit):
    page = visit("search", "?q=downside")
    page.locator("#search-results a[href^='diversification.html']").first.wait_for()
    assert "Too few names" in page.locator("#search-results").inner_text()


def test_the_button_brings_the_sidebar_back(visit):
    page = visit("diversification")
    sidebar = page.locator(".bd-sidebar-primary")
    assert not sidebar.is_visible()
    page.locator("button.primary-toggle:visible").click()
    assert sidebar.is_visible()


def test_a_handout_has_its_exhibits_and_no_solutions(site, chromium, tmp_path, monkeypatch):
    from pypdf import PdfReader

    (tmp_path / "html").symlink_to(site / "html")
    monkeypatch.setattr(Project, "chapters", lambda self: ["diversification"])
    assert main(["pdf", "--out", str(tmp_path)]) == 0
    pages = PdfReader(tmp_path / "pdf" / "diversification.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for present in ("Table III", "10.59", "def annualise", "Expected loss", "By hand"):
        assert present in text
    for absent in ("\\sqrt", "half of it is expected loss"):
        assert absent not in text
