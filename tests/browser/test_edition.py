"""A reader with the paper in hand, in the book opened from disk, at a desk and on a phone."""

import re

import pandas as pd
import pytest
from pages import ROOT
from playwright.sync_api import expect

import helpers

SITE = ROOT / "build" / "site"
TABLES = helpers.read_ledger()[["paper", "table"]].drop_duplicates().to_numpy().tolist()
SPILLS_SIDEWAYS = "() => document.documentElement.scrollWidth > window.innerWidth"


@pytest.fixture(params=[(1400, 1000), (375, 700)], ids=["desktop", "phone"])
def reader(page, request):
    page.set_viewport_size(dict(zip(("width", "height"), request.param, strict=True)))
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    yield page
    assert errors == []


def go(page, name, rest=""):
    page.goto((SITE / name).as_uri() + rest)


def find(page, text):
    go(page, "index.html")
    page.get_by_label("Find a printed number").fill(text)
    expect(page.locator("#finder-results p")).to_be_visible()
    return page.locator("#finder-results li")


def picture(page, screenshots, name):
    page.screenshot(path=screenshots / f"{name}-{page.viewport_size['width']}.png")


def test_two_steps_lead_from_the_front_page_to_an_answer(reader, screenshots):
    found = find(reader, "3.368").filter(has_text="Table 12")
    expect(found).to_contain_text("Use 3.968")
    picture(reader, screenshots, "finder")
    found.locator("a").click()
    expect(reader.locator("#reason")).to_contain_text(re.compile("Use 3.968.*last term", re.I))
    expect(reader.locator(".chosen .corrected")).to_be_in_viewport()
    cell, reason = (reader.locator(each).bounding_box() for each in (".chosen", "#reason"))
    assert cell["y"] + cell["height"] <= reason["y"]
    picture(reader, screenshots, "reason")


@pytest.mark.parametrize(
    ("text", "each"),
    [
        ("Table 3B August", r"WR-74, Table 3B, row \d+, column Aug [CO]"),
        ("table 3 aug 5", r"WR-74, Table 3B, row 5, column Aug [CO]"),
        ("New York", r"Thom 1957, Table 1, row New York, N\. Y\."),
        ("Abilene", "row Arlene, Tex"),
        ("0.2613", r"WR-74, Table 11.*Printed \.2613"),
        ("wr-80 -6.749", "WR-80, Table 2, row max 90, column intercept"),
        ("93,200", "WR-119, Text"),
        ("Appendix B pentad 41 El Paso", "Baker 1969, Appendix B, row (41 ELP|.*Printed 41)"),
    ],
)
def test_a_cell_is_found_by_value_table_or_place(page, text, each):
    found = find(page, text).all_inner_texts()
    assert found and [one for one in found if not re.search(each, one, re.DOTALL)] == []


def test_a_search_has_an_address_and_its_text_stays_text(reader):
    find(reader, "New York")
    reader.goto(reader.url)
    expect(reader.locator("#finder-results li")).to_have_count(8)
    assert find(reader, "<img src=x>").count() == 0
    expect(reader.locator("#finder-results")).to_contain_text("No printed cell matches")


def test_the_books_own_search_finds_cells_too(page):
    go(page, "search.html", "?q=3.368")
    expect(page.locator("#finder-results")).to_contain_text("Use 3.968")


def test_the_corrected_table_comes_first_and_a_switch_shows_the_printed(reader, screenshots):
    go(reader, "ledger/wr74-12.html")
    expect(reader.locator(".paper-caption")).to_contain_text("Comparison of parameter k estimates")
    picture(reader, screenshots, "table")
    sheet = reader.locator(".sheet")
    assert "3.968" in sheet.inner_text() and "3.368" not in sheet.inner_text()
    reader.get_by_label("As printed").check()
    assert "3.368" in sheet.inner_text() and "3.968" not in sheet.inner_text()
    go(reader, "ledger/wr74-3B.html")
    colours = "cells => cells.map((cell) => getComputedStyle(cell).backgroundColor)"
    assert len(set(reader.locator("td.last, td.middling, td.large").evaluate_all(colours))) == 3


def test_a_cell_links_to_its_computation_and_into_the_folded_audit(reader):
    for link, anchor in (("See the computation", "table-12"), ("See the audit", "audit-12")):
        go(reader, "ledger/wr74-12.html")
        reader.get_by_text("3.968", exact=True).first.click()
        reader.get_by_role("link", name=link).click()
        expect(reader.locator(f"div:has(> #at-{anchor}) + *")).to_be_in_viewport()


def test_a_doubtful_row_shows_its_warning(reader, screenshots):
    find(reader, "Harrisburg mean").locator("a").first.click()
    expect(reader.locator("#reason")).to_contain_text("Erie")
    expect(reader.get_by_role("rowheader", name="Harrisburg")).to_contain_text("⚠")
    picture(reader, screenshots, "warning")
    reader.keyboard.press("Escape")
    expect(reader.locator("#reason")).to_be_hidden()


@pytest.mark.parametrize(("paper", "table"), TABLES)
def test_a_tables_page_fits_a_phone_and_offers_its_csv(page, paper, table):
    page.set_viewport_size({"width": 375, "height": 700})
    go(page, f"ledger/{paper}-{table}.html")
    assert not page.evaluate(SPILLS_SIDEWAYS)
    file = SITE / "ledger" / page.locator("#edition a[download]").get_attribute("href")
    saved = pd.read_csv(file, dtype=str, index_col=0, keep_default_na=False, encoding="utf-8-sig")
    assert saved.to_numpy().tolist() == helpers.corrected_table(paper, table).to_numpy().tolist()


def test_the_errata_fit_a_few_screens_and_lead_to_their_cells(reader, screenshots):
    go(reader, "docs/errata.html")
    assert reader.evaluate("() => document.documentElement.scrollHeight") < 8000
    assert not reader.evaluate(SPILLS_SIDEWAYS)
    reader.locator("article summary").first.click()
    picture(reader, screenshots, "errata")
    reader.locator("article details a").first.click()
    expect(reader.locator("#reason")).to_be_visible()
