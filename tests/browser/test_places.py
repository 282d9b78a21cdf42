"""Each link of a paper's index, and each old address, leads to its place in the book."""

import re
from functools import cache

import pytest
from browsing import SITE, go, picture
from paper_index import NOTHING, SUMMARY, entries_of
from playwright.sync_api import expect
from redirects import MOVED

from climate_memoranda.papers.printed import read_cells
from helpers.paths import PAPERS

MOVES = read_cells(MOVED).to_numpy().tolist()


@cache
def text_of(name):
    return (SITE / name).read_text(encoding="utf-8")


def lesson_of(paper):
    return f"notebooks/{PAPERS[paper].removesuffix('.ipynb')}.html"


@pytest.mark.parametrize("paper", PAPERS)
def test_both_indexes_link_every_entry_to_an_anchor_and_every_function_to_the_reference(paper):
    entries = [entry for entry in entries_of(paper) if entry.verdict != NOTHING]
    for name in (f"ledger/{paper}.html", lesson_of(paper)):
        linked = re.findall(rf'href="\.\./{lesson_of(paper)}#at-([^"]+)"', text_of(name))
        assert linked == [entry.mark for entry in entries]
        for function in {entry.function for entry in entries} - {""}:
            assert f'reference.html#climate_memoranda.{function}"' in text_of(name)
    for entry in entries:
        assert text_of(lesson_of(paper)).count(f'id="at-{entry.mark}"') == 1, entry.name


def test_a_papers_page_leads_to_one_equation_among_several(reader, screenshots):
    go(reader, "ledger/baker1969.html")
    link = reader.get_by_role("link", name="Equation 5", exact=True)
    link.scroll_into_view_if_needed()
    picture(reader, screenshots, "index-of-paper")
    link.click()
    reader.wait_for_function("() => window.MathJax?.startup?.promise")
    reader.evaluate("() => window.MathJax.startup.promise")
    expect(reader.locator("mjx-container[display]", has_text="(5)").first).to_be_in_viewport()


def test_a_lessons_index_is_folded_and_leads_down_its_own_page(page, screenshots):
    go(page, lesson_of("thom1957"))
    link = page.get_by_role("link", name="Equation 3", exact=True)
    expect(link).to_be_hidden()
    page.get_by_text(SUMMARY).click()
    picture(page, screenshots, "index-of-lesson")
    link.click()
    expect(page.locator("mjx-container[display]", has_text="(3)").first).to_be_in_viewport()


def test_a_tables_page_has_a_link_to_its_lesson_in_view(page):
    go(page, "ledger/wr74-12.html")
    link = page.get_by_role("link", name="See it recomputed in the lesson")
    expect(link).to_be_in_viewport()
    assert link.get_attribute("href") == f"../{lesson_of('wr74')}#at-table-12"


def test_every_new_address_exists_and_no_old_one_is_still_in_use():
    for old, new in MOVES:
        name, _, heading = new.partition("#")
        assert not heading or f'id="{heading}"' in text_of(name), new
        name, _, heading = old.partition("#")
        assert f'id="{heading}"' not in text_of(name), old


def test_an_old_address_of_each_page_leads_to_the_new_one(page):
    one_of_each = {(old.partition("#")[0], "#" in old): (old, new) for old, new in MOVES}
    for old, new in one_of_each.values():
        page.goto("about:blank")
        page.goto(f"{SITE.as_uri()}/{old}")
        expect(page).to_have_url(f"{SITE.as_uri()}/{new}")
