"""The book and a briefing on a narrow screen, by touch and by keyboard."""

from urllib.parse import urlencode

import pytest
from browsing import SITE, SPILLS_SIDEWAYS, go, picture
from playwright.sync_api import expect

import climate_memoranda as cm
from helpers import paths

PHONE = {"width": 390, "height": 750}
LAPTOP = {"width": 1280, "height": 800}
NOTEBOOKS = sorted(f"notebooks/{file.name}" for file in SITE.glob("notebooks/*.html"))

SETTLE = """async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
}"""
OPEN_FOLDS = "() => document.querySelectorAll('details').forEach((fold) => (fold.open = true))"
WIDE_EQUATIONS = """() => [...document.querySelectorAll("div.math")]
    .filter((box) => box.scrollWidth > box.clientWidth)
    .map((box) => box.textContent)"""
BROKEN_EQUATIONS = """() => [...document.querySelectorAll("div.math")].filter((box) => {
    const edges = (part) => part.getBoundingClientRect();
    const letters = [...box.querySelectorAll("mjx-c:not(mjx-labels *)")].map(edges);
    const left = Math.min(...letters.map((letter) => letter.left)) - edges(box).left;
    const right = Math.max(...letters.map((letter) => letter.right));
    const number = box.querySelector("mjx-labels mjx-c");
    const overlaps = number && edges(number).left < right;
    return left < -1 || overlaps || right > edges(box).left + box.scrollWidth + 1;
}).map((box) => box.textContent)"""
# Whatever hides a part of its width must say so, and must take the keyboard.
SILENT_BOXES = """() => [...document.querySelectorAll("article *, body > div, .table")]
    .filter((box) => box.scrollWidth > box.clientWidth + 3 && box.clientWidth > 1)
    .filter((box) => !box.closest("mjx-assistive-mml, mjx-math"))
    .filter((box) => getComputedStyle(box).overflowX !== "visible")
    .filter((box) => !getComputedStyle(box, "::before").content.includes("Scroll") ||
                     getComputedStyle(box).overflowX !== "auto" ||
                     !(box.tabIndex === 0 || box.querySelector("[tabindex='0'], input")))
    .map((box) => `${box.className}: ${box.textContent.slice(0, 60)}`)"""
# Each table is scrolled to its last cell, where its headings and the row's name must be in view.
LOST_NAMES = """() => [...document.querySelectorAll("table:has(thead):has(td)")].filter((table) => {
    const edges = (part) => part.getBoundingClientRect();
    const row = table.rows[table.rows.length - 1];
    row.lastElementChild.scrollIntoView({ block: "end", inline: "end", behavior: "instant" });
    const box = table.parentElement;
    const name = edges([...row.querySelectorAll("th")].at(-1) ?? row.cells[0]);
    const isCrowded = box.scrollWidth > box.clientWidth && name.right > 0.6 * window.innerWidth;
    const top = edges(table.rows[0].cells[0]).top;
    return name.left < edges(box).left - 1 || isCrowded || top < Math.max(0, edges(box).top) - 1;
}).map((table) => table.textContent.replace(/\\s+/g, " ").slice(0, 80))"""
# The cell, its row's name and its column's heading are each uppermost at their own centres.
UNCOVERED = """(cell) => {
    const heading = cell.closest("table").rows[0].cells[cell.cellIndex];
    return [cell, cell.parentElement.cells[0], heading].map((part) => {
        const { x, y, width, height } = part.getBoundingClientRect();
        return part.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });
}"""


@pytest.fixture
def phone(browser):
    page = browser.new_page(viewport=PHONE, has_touch=True)
    page.set_default_timeout(120_000)
    yield page
    page.close()


@pytest.fixture(scope="module")
def briefing(tmp_path_factory):
    file = tmp_path_factory.mktemp("briefing") / "greer.html"
    cm.station_briefing(cm.read_daily(paths.OBSERVED / "greer.dly.gz")).to_html(file)
    return file.as_uri()


def assert_all_can_be_read(page):
    page.evaluate(SETTLE)
    assert not page.evaluate(SPILLS_SIDEWAYS)
    assert page.evaluate(BROKEN_EQUATIONS) == []
    assert page.evaluate(SILENT_BOXES) == []
    assert page.evaluate(LOST_NAMES) == []


def assert_an_arrow_scrolls(page, box):
    page.keyboard.press("ArrowRight")
    page.wait_for_function("(box) => box.scrollLeft > 0", arg=box.element_handle(), timeout=30_000)


@pytest.mark.parametrize("name", [*NOTEBOOKS, "docs/errata.html", "ledger/wr74.html"])
def test_a_page_can_be_read_on_a_phone_and_its_equations_fit_a_laptop(phone, name):
    go(phone, name)
    phone.evaluate(SETTLE)
    phone.evaluate(OPEN_FOLDS)
    assert_all_can_be_read(phone)
    for kind in ("div.math", ".table-box"):
        for box in phone.locator(f"{kind}.scrolls").all()[:1]:
            box.evaluate("(box) => { box.scrollTo(0, 0); box.focus(); }")
            assert_an_arrow_scrolls(phone, box)
    phone.set_viewport_size(LAPTOP)
    assert_all_can_be_read(phone)
    assert phone.evaluate(WIDE_EQUATIONS) == []


def test_a_table_says_that_it_scrolls_only_while_it_does(reader):
    go(reader, "ledger/thom1957-1.html")
    sheet = reader.locator(".sheet")
    hint = "(box) => getComputedStyle(box, '::before').content"
    reader.set_viewport_size({"width": 1600, "height": 800})
    reader.evaluate(SETTLE)
    assert sheet.evaluate(hint) == "none"
    reader.set_viewport_size(PHONE)
    assert_all_can_be_read(reader)
    expect(sheet).to_have_css("box-shadow", "none")
    sheet.evaluate("(box) => box.scrollTo(0, 0)")
    expect(sheet).not_to_have_css("box-shadow", "none")


def test_arriving_at_a_cell_shows_its_names_and_gives_it_the_keyboard(reader, screenshots):
    address = urlencode({"row": "73 SAT", "column": "0.25"})
    go(reader, "ledger/baker1969-B.html", f"#{address}")
    cell = reader.locator("td.chosen")
    expect(cell.locator("a")).to_be_focused(timeout=30_000)
    assert cell.evaluate(UNCOVERED) == [True] * 3
    picture(reader, screenshots, "arrival")
    for key in ["ArrowRight"] * 8 + ["ArrowUp"] * 12 + ["ArrowLeft"] * 8:
        reader.keyboard.press(key)
        assert reader.locator("td:has(:focus)").evaluate(UNCOVERED) == [True] * 3


def test_a_cell_says_so_if_the_ledger_does_not_load(phone):
    phone.route("**/ledger.js", lambda route: route.abort())
    go(phone, "ledger/wr74-12.html")
    phone.locator(".sheet td a").first.tap()
    expect(phone.locator("#reason")).to_contain_text("could not be loaded", timeout=30_000)


def test_a_figure_in_the_book_is_enlarged_and_closed(phone):
    go(phone, "notebooks/0-start-here.html")
    figure = phone.get_by_role("button", name="Enlarge the figure").first
    enlarged = phone.get_by_role("dialog", name="Enlarged figure")
    figure.tap(timeout=30_000)
    assert enlarged.locator("img").bounding_box()["width"] >= 900
    enlarged.get_by_role("button", name="Close").tap()
    expect(enlarged).to_be_hidden()

    figure.press("Enter")
    assert_an_arrow_scrolls(phone, enlarged.locator("div"))
    phone.keyboard.press("Escape")
    expect(enlarged).to_be_hidden()
    expect(figure).to_be_focused()


def test_a_briefings_tables_can_be_read_on_a_phone(phone, briefing):
    phone.goto(briefing)
    phone.keyboard.press("Tab")
    assert_an_arrow_scrolls(phone, phone.locator(".table").first)
    assert_all_can_be_read(phone)


def test_a_briefings_figure_is_enlarged_on_the_screen_alone(phone, briefing):
    phone.goto(briefing)
    figure = phone.locator("img").first
    figure.tap()
    assert figure.bounding_box()["width"] >= 850
    assert_all_can_be_read(phone)
    phone.emulate_media(media="print")
    assert figure.bounding_box()["width"] < PHONE["width"]
    expect(phone.get_by_text("Enlarge the figure").first).to_be_hidden()
    phone.emulate_media(media="screen")
    phone.get_by_label("Enlarge the figure").first.press("Space")
    assert figure.bounding_box()["width"] < PHONE["width"]
