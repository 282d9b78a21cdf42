"""A reader who types a value, a place or a part of a paper into the finder."""

import re

import pytest
from browsing import find, go, picture
from playwright.sync_api import expect

BOX_COLOURS = """(box) => [
    getComputedStyle(box, "::placeholder").color, getComputedStyle(box).backgroundColor
]"""


def luminance(colour):
    """The relative luminance of a CSS colour, as WCAG 2 defines it."""
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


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
        ("New York", r"Thom 1957, Table 1, row .*, N\. Y\."),
        ("Pennsylvania", r"Thom 1957, Table 1, row .*, Pa\..*Warning"),
        ("Washington DC", r"row Washington, D\. C\."),
        ("Washington, D.C.", r"row Washington, D\. C\."),
        ("Oregon 95°F", r"WR-80, Table (3|7|10), row max 95"),
        ("Oregon maximum 95 degrees R²", "WR-80, Table 3, row max 95"),
        ("San Antonio July", "Appendix B, row (37|38|39|4[0-3]) SAT"),
        ("San Antonio 4 July", "Appendix B, row 37 SAT"),
        ("Table II", "Table (11|2[AB]?)\\b"),
        ("Reno July by eye", "Table 12, row Jul, column Reno"),
        ("Saint Louis", r"row St\. Louis"),
        ("Canero", "row Cañero"),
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


def test_errors_are_listed_first(page):
    found = find(page, "New York")
    expect(found.first).to_contain_text(re.compile(r"row New York.*Printed 11/30\. Use 11/20"))
    wrong = found.evaluate_all("items => items.map((item) => item.className === 'wrong')")
    assert wrong == sorted(wrong, reverse=True)


def test_a_table_is_found_by_the_papers_own_heading(page):
    expect(find(page, "Table II").filter(has_text="use the table as printed")).to_contain_text(
        "WR-74, Table 11"
    )


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Omaha", "Omaha, Nebraska"),
        ("Thom Albany NY mean", "Albany, New York"),
        ("Wisconsin", "a station in Wisconsin"),
    ],
)
def test_a_place_in_a_gap_of_our_copy_is_said_to_be_so(page, text, place):
    assert find(page, text).count() == 0
    expect(page.locator("#finder-results p")).to_contain_text(re.compile(f"lacks.*{place}"))


def test_a_corrected_cell_keeps_its_warning(reader, screenshots):
    found = find(reader, "Pittsburgh mean").first
    expect(found).to_contain_text(re.compile("Use 12/23.*Warning.*Philadelphia"))
    found.scroll_into_view_if_needed()
    picture(reader, screenshots, "warned")
    found.locator("a").click()
    expect(reader.locator("#reason")).to_contain_text(re.compile("Use 12/23.*Philadelphia"))


def test_both_candidates_are_given_and_the_printed_value_is_not(reader, screenshots):
    found = find(reader, "3.060").first
    both = re.compile("3.318 or 3.526|3.526 or 3.318")
    expect(found).to_contain_text(both)
    found.locator("a").click()
    expect(reader.locator("#reason")).to_contain_text(both)
    assert both.fullmatch(reader.locator(".chosen").inner_text())
    picture(reader, screenshots, "candidates")


def test_the_finders_hint_can_be_read(reader):
    go(reader, "index.html")
    colours = reader.locator("#finder-text").evaluate(BOX_COLOURS)
    darker, lighter = sorted(map(luminance, colours))
    assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def test_a_search_has_an_address_and_its_text_stays_text(reader):
    find(reader, "Anniston Alabama")
    reader.goto(reader.url)
    expect(reader.locator("#finder-results li")).to_have_count(8)
    assert find(reader, "<img src=x>").count() == 0
    expect(reader.locator("#finder-results")).to_contain_text("No printed cell matches")


def test_the_books_own_search_finds_cells_too(page):
    go(page, "search.html", "?q=3.368")
    expect(page.locator("#finder-results")).to_contain_text("Use 3.968")
