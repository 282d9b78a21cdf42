"""A reader who types a value, a place or a part of a paper into the finder."""

import re
from functools import cache
from itertools import pairwise

import pytest
from browsing import SITE, find, go, picture
from playwright.sync_api import expect

import climate_memoranda as cm

BOX_COLOURS = """(box) => [
    getComputedStyle(box, "::placeholder").color, getComputedStyle(box).backgroundColor
]"""
# Each search gives its text, the name that it should find, and the links of what it found.
EVERY_SEARCH = """async () => {
    const ledger = await Cells.load();
    const linksOf = (hits) => hits.flatMap((hit) => [...hit.querySelectorAll("a")])
        .map((link) => [link.textContent, link.href]);
    const parts = ledger.papers.flatMap((paper) => paper.parts
        .filter((part) => /^(Section|Chapter|Equation|Table|Figure|Appendix) /.test(part.name))
        .map((part) => `${paper.name}, ${part.name}`)
        .map((text) => [text, text, linksOf(Question.answer(ledger, text).parts.map(Hits.part))]));
    const functions = ledger.functions.map(({ name, anchor }) => {
        const text = name.replaceAll("_", " ");
        const hits = Question.answer(ledger, text).functions.map(Hits.libraryFunction);
        const label = `${anchor.replace("climate_memoranda", "cm")}, in the reference`;
        return [text, label, linksOf(hits)];
    });
    return [...parts, ...functions];
}"""


@pytest.fixture(scope="module")
def front(browser):
    """One page for the tests that only type and read, since loading it takes most of their time."""
    page = browser.new_page()
    yield page
    page.close()


def luminance(colour):
    """The relative luminance of a CSS colour, as WCAG 2 defines it."""
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@cache
def anchors_of(file):
    return set(re.findall(r'id="([^"]+)"', (SITE / file).read_text(encoding="utf-8")))


def sentence(page):
    return page.locator("#finder-results p")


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
        ("Fargo, N.D.", "row Fargo"),
        ("Albuquerque, N. Mex. August", r"row \d+ ABQ"),
        ("Denver 90%", r"row Denver, Colo\., column \.90"),
        ("Buffalo 1 inch snow", "row Buffalo"),
        ("Table 1 Baker, Oregon", "row Baker"),
        ("0.2613", r"WR-74, Table 11.*Printed \.2613"),
        ("wr-80 -6.749", "WR-80, Table 2, row max 90, column intercept"),
        ("93,200", "WR-119, Text"),
        ("Appendix B pentad 41 El Paso", "Baker 1969, Appendix B, row (41 ELP|.*Printed 41)"),
    ],
)
def test_a_cell_is_found_by_value_table_or_place(front, text, each):
    found = find(front, text).all_inner_texts()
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
        ("Omaha, Neb.", "Omaha, Nebraska"),
        ("Omaha dates", "Omaha, Nebraska"),
        ("Reno snow", "Reno, Nevada"),
        ("Charleston, W. Va.", "Charleston, West Virginia"),
        ("Wisconsin", "a station in Wisconsin"),
    ],
)
def test_a_place_in_a_gap_of_our_copy_is_said_to_be_so(front, text, place):
    assert find(front, text).count() == 0
    expect(sentence(front)).to_contain_text(re.compile(f"lacks.*{place}"))


def test_a_corrected_cell_keeps_its_warning(reader, screenshots):
    found = find(reader, "Philadelphia mean").first
    expect(found).to_contain_text(re.compile("For Philadelphia, use 12/23.*Warning"))
    found.scroll_into_view_if_needed()
    picture(reader, screenshots, "warned")
    found.locator("a").click()
    expect(reader.locator("#reason")).to_contain_text(re.compile("use 12/23.*Warning"))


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


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("WR-74 Equation 11", ["WR-74, Equation 11"]),
        ("Baker eq. 27", ["Baker 1969, Equation 27"]),
        ("thom eqn (5)", ["Thom 1957, Equation 5"]),
        ("Fig. 3 Randerson", ["WR-119, Figure 3"]),
        ("Sakamoto equation 2", ["WR-74, Equation 2", "WR-80, Equation 2"]),
        ("equation 12", ["WR-74, Equation 12", "Baker 1969, Equation 12"]),
        ("equation 2 Poisson", ["WR-74, Equation 2"]),
        ("WR-80 section IV", ["WR-80, Section IV"]),
        ("Baker section 4", ["Baker 1969, Chapter IV"]),
        ("Thom section III", ["Thom 1957, Section 3"]),
        ("Appendix C", ["Baker 1969, Appendix C"]),
        ("Haldane", ["WR-74, Equation 11"]),
    ],
)
def test_a_part_of_a_paper_is_found_with_no_stray_cells(front, text, parts):
    assert find(front, text).locator("> a").all_inner_texts() == parts


def test_an_equation_leads_to_its_place_in_the_lesson(reader, screenshots):
    found = find(reader, "WR-74 Equation 11")
    expect(found).to_contain_text(
        re.compile("Haldane.*Our verdict: .+In the library: cm.fit_counts")
    )
    found.scroll_into_view_if_needed()
    picture(reader, screenshots, "equation")
    found.get_by_role("link", name="See it in the lesson").click()
    expect(reader.locator("#at-equation-11")).to_be_attached()
    assert reader.url.endswith("1-thunderstorm-days.html#at-equation-11")


def test_every_part_and_function_is_found_and_its_links_lead_somewhere(page):
    find(page, "3.368")
    searches = page.evaluate(EVERY_SEARCH)
    assert len(searches) > 200
    addresses = set()
    for text, name, links in searches:
        assert name in [label for label, _ in links], text
        addresses |= {address for _, address in links}
    for address in addresses:
        file, _, anchor = address.removeprefix(f"{SITE.as_uri()}/").partition("#")
        assert not anchor or anchor in anchors_of(file), address


def test_a_tables_hit_links_to_its_page_and_its_lesson(page):
    links = find(page, "WR-74 Table 12").first.get_by_role("link")
    expect(links.first).to_have_attribute("href", re.compile("ledger/wr74-12.html$"))
    expect(links.last).to_have_attribute("href", re.compile("days.html#at-table-12$"))


def test_a_number_in_an_equation_follows_its_equation(page):
    found = find(page, "Eq. 12 constant")
    expect(found).to_contain_text(["WR-74, Equation 12", "Printed 4.54921"])
    expect(found).to_have_count(2)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Thom equation 6", "Thom 1957 has no Equation 6."),
        ("Thom figure 1", "Thom 1957 has no Figure 1"),
        ("Randerson Table 1", "WR-119 has no Table 1."),
        ("Sakamoto eq 13", "There is no Equation 13 in WR-74 or WR-80."),
        ("San Diego", "names San Diego."),
        ("West Hartford", "names West Hartford."),
        ("Miami 12/13", "names Miami."),
        ("Fort Collins, Colo.", "names Fort Collins, Colorado."),
        ("Portland OR", "names Portland, Oregon."),
        ("Kansas City, Kansas", "names Kansas City, Kansas."),
        ("Scranton", "Scranton's numbers are missing from our copy"),
        ("Denver 99.99", "No printed cell matches"),
        ("Fort Nowhere", "No printed cell matches"),
        ("bananas", "No printed cell matches"),
    ],
)
def test_what_the_papers_lack_is_not_answered_with_something_else(front, text, said):
    assert find(front, text).count() == 0
    expect(sentence(front)).to_contain_text(said)


@pytest.mark.parametrize(
    ("text", "without", "ignored"),
    [
        ("Denver dates", "Denver", "“dates”"),
        ("San Antonio mid July", "San Antonio July", "“mid”"),
        ("Denver thunderstorms", "Denver", "“thunderstorms”"),
        ("Denver normal", "Denver", "“normal”"),
        ("is 3.368 right?", "3.368", "“is” and “right”"),
    ],
)
def test_words_that_match_nothing_are_ignored_and_named(front, text, without, ignored):
    expected = find(front, without).all_inner_texts()
    assert expected and find(front, text).all_inner_texts() == expected
    expect(sentence(front)).to_contain_text(f"We ignored {ignored},")


def test_each_town_in_pennsylvania_gets_the_row_below_its_name(page):
    rows = cm.thom_stations().query("state == 'PA'").index
    assert len(rows) == 6
    for named, own in pairwise(rows):
        found = find(page, f"{named} mean")
        expect(found).to_have_count(1)
        expect(found).to_contain_text(f"row {own}, column mean")
        expect(found).to_contain_text(f"Printed {cm.thom_row(own)['mean']}.")
        expect(sentence(page)).to_contain_text(re.compile(f"We infer.*row named “{own}”"))


def test_harrisburg_is_answered_with_its_own_date(reader, screenshots):
    found = find(reader, "Harrisburg").first
    expect(found).to_contain_text(re.compile("Probably Harrisburg.*13 December.*12/13"))
    found.scroll_into_view_if_needed()
    picture(reader, screenshots, "misplaced")
    sentence(reader).get_by_role("link").click()
    expect(reader.locator("#reason")).to_contain_text("row Harrisburg, Pa., column mean")


@pytest.mark.parametrize("text", ["Erie 11/1", "row Erie mean"])
def test_a_misplaced_row_is_still_found_as_printed(front, text):
    expect(find(front, text).first).to_contain_text("Printed 11/1. For a station in Oregon, use")


def test_a_garbled_name_is_explained(page):
    for row, reading in cm.thom_stations().query("reading != ''")["reading"].items():
        found = find(page, f"row {reading} mean")
        expect(found).to_contain_text(f"“{row}”, which we read as {reading}")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Anniston Alabama .05", "5% chance of an earlier inch of snow: 2 January."),
        ("Anniston s", "32.1 days."),
        ("New York 11/30", "20 November, as corrected."),
        ("Amarillo 3 January 0.25", "Amarillo, 1 January to 5 January. Chance of 0.25 inches"),
        ("Amarillo 3 January 0.25", "or more: 22%."),
        ("-6.749", "Nevada, days with a maximum of 90 °F or above."),
        ("Table 5 min 0 n", "Combined states, days with a minimum of 0 °F or below."),
        ("Ashton elevation", "5220 feet."),
        ("Table 2B Jul 3 computed", "3 days with thunderstorms at Elko. Computed chance"),
    ],
)
def test_a_hit_gives_its_dates_and_units_in_words(front, text, meaning):
    expect(find(front, text).first.locator(".meaning")).to_contain_text(meaning)


def test_a_failure_to_load_is_reported_and_the_next_search_tries_again(page):
    page.route("**/ledger.js", lambda route: route.abort())
    find(page, "3.368")
    expect(sentence(page)).to_contain_text("could not load")
    page.unroute("**/ledger.js")
    page.get_by_label("Find a printed number").fill("3.368 Ely")
    expect(page.locator("#finder-results")).to_contain_text("Use 3.968")


@pytest.mark.parametrize("name", ["freeze_dates", "fit_counts", "k_index", "days_if_warmer"])
def test_the_books_own_search_leads_to_a_functions_entry(page, name):
    go(page, "search.html", f"?q={name.replace('_', '+')}")
    entry = re.compile(f"reference.html#climate_memoranda.{name}$")
    for results in ("#finder-results", "#search-results"):
        expect(page.locator(f"{results} li a").first).to_have_attribute("href", entry)
