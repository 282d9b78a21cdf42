"""A reader with the paper in hand, in the book opened from disk, at a desk and on a phone."""

from urllib.parse import urlencode

import pandas as pd
import pytest
from browsing import SITE, SPILLS_SIDEWAYS, find, go, picture
from playwright.sync_api import expect

import helpers

TABLES = helpers.read_ledger()[["paper", "table"]].drop_duplicates().to_numpy().tolist()
SHOWN = """() => [...document.querySelectorAll(".sheet tbody tr")]
    .map((row) => [...row.cells].map((cell) => cell.innerText.trim()))"""
WARNINGS = """() => [...document.querySelectorAll(".warnings li")]
    .map((item) => item.lastChild.textContent.trim())"""
CLIPPED = """() => [...document.querySelectorAll("article :is(pre, table, dt, img)")]
    .filter((each) => each.checkVisibility() && !each.closest(".scrolls"))
    .filter((each) => each.scrollWidth > each.clientWidth + 1 ||
                      each.getBoundingClientRect().right > window.innerWidth)
    .map((each) => each.textContent.slice(0, 60))"""


def test_a_chance_is_shown_only_where_decoys_could_have_passed(page):
    ledger = helpers.read_ledger().query("verdict in ['reproduced', 'consistent']")
    for tested_by, is_shown in (("one value", False), ("a range", True)):
        cell = ledger[ledger["tested_by"] == tested_by].iloc[0]
        address = urlencode({"row": cell["row"], "column": cell["column"]})
        go(page, f"ledger/{cell['paper']}-{cell['table']}.html", f"#{address}")
        expect(page.locator("#reason")).to_contain_text(
            f"row {cell['row']}, column {cell['column']}"
        )
        assert ("wrong values" in page.locator("#reason").inner_text()) == is_shown


def test_appendix_b_has_dates_and_is_one_tab_stop(reader, screenshots):
    go(reader, "ledger/baker1969-B.html")
    expect(reader.locator("tbody th", has_text="37 SAT")).to_contain_text("30 Jun to 4 Jul")
    stop = reader.locator(".sheet a:not([tabindex='-1'])")
    expect(stop).to_have_count(1)
    stop.focus()
    for key in ("ArrowDown", "ArrowRight", "Enter"):
        reader.keyboard.press(key)
    expect(reader.locator("#reason")).to_contain_text("row 1 BGS, column 0.25")
    expect(stop).to_have_count(1)
    picture(reader, screenshots, "appendix")


@pytest.mark.parametrize("name", ["index", "reference", "ledger/wr80"])
def test_nothing_is_cut_off(reader, screenshots, name):
    go(reader, f"{name}.html")
    picture(reader, screenshots, name.replace("/", "-"))
    assert not reader.evaluate(SPILLS_SIDEWAYS)
    assert reader.evaluate(CLIPPED) == []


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
def test_a_tables_page_fits_a_phone_and_its_download_holds_what_it_shows(page, paper, table):
    page.set_viewport_size({"width": 375, "height": 700})
    go(page, f"ledger/{paper}-{table}.html")
    assert not page.evaluate(SPILLS_SIDEWAYS)
    file = SITE / "ledger" / page.locator("#edition a[download]").get_attribute("href")
    saved = pd.read_csv(file, dtype=str, keep_default_na=False, encoding="utf-8-sig")
    names = saved.pop("row")
    if "dates" in saved:
        names += " " + saved.pop("dates")
    heads = page.locator(".sheet thead th").all_inner_texts()
    assert set(saved) - {"warning"} == set(heads)

    shown = pd.DataFrame(page.evaluate(SHOWN), columns=["name", *heads])
    assert [" ".join(name.strip("⚠").split()) for name in shown["name"]] == list(names)
    assert shown[heads].to_numpy().tolist() == saved[heads].to_numpy().tolist()
    for warning in page.evaluate(WARNINGS):
        assert saved["warning"].str.contains(warning, regex=False).any()


def test_the_errata_fit_a_few_screens_and_lead_to_their_cells(reader, screenshots):
    go(reader, "docs/errata.html")
    assert reader.evaluate("() => document.documentElement.scrollHeight") < 8000
    assert not reader.evaluate(SPILLS_SIDEWAYS)
    reader.locator("article summary", has_text="without its last term").first.click()
    picture(reader, screenshots, "errata")
    reader.locator("article details[open] a").first.click()
    expect(reader.locator("#reason")).to_be_visible()
