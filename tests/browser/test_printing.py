"""A table's page on paper."""

import re

import pytest
from browsing import SITE, go

# The narrower paper, A4, is this many pixels wide inside margins of half an inch.
PRINTED_WIDTH = 698
OVERHANG = """() => {
    const sheet = document.querySelector(".sheet");
    return sheet.querySelector("table").offsetWidth - sheet.clientWidth;
}"""


def tagged(pdf, kind):
    """Count the elements of one kind in a PDF, which has tags only for what was drawn."""
    return len(re.findall(rb"/S /%b\b" % kind.encode(), pdf))


@pytest.mark.parametrize("paper_size", ["A4", "Letter"])
@pytest.mark.parametrize(
    ("name", "rows"), [("thom1957-1", 128), ("baker1969-B", 365), ("wr74-12", 7)]
)
def test_every_cell_is_printed(page, screenshots, name, rows, paper_size):
    go(page, f"ledger/{name}.html")
    pdf = page.pdf(path=screenshots / f"{name}-{paper_size}.pdf", format=paper_size, tagged=True)
    assert tagged(pdf, "TR") == 1 + rows
    assert tagged(pdf, "TD") >= page.locator(".sheet td a").count()


def test_every_table_fits_the_width_of_the_paper(page):
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 1000})
    page.emulate_media(media="print")
    overhangs = {}
    for file in SITE.glob("ledger/*-*.html"):
        go(page, f"ledger/{file.name}")
        overhangs[file.stem] = page.evaluate(OVERHANG)
    assert max(overhangs.values()) <= 0, overhangs


def test_a_dark_page_is_printed_light_with_its_shading_and_without_the_reason(page):
    page.emulate_media(color_scheme="dark")
    go(page, "ledger/wr74-3B.html")
    page.locator("td.large a").first.click()
    page.locator("#reason").wait_for()
    page.evaluate("""() => window.addEventListener("beforeprint", () => {
        window.printedTheme = document.documentElement.dataset.theme;
    })""")
    pdf = page.pdf(tagged=True, print_background=False)
    assert page.evaluate("printedTheme") == "light"
    assert page.locator("html").get_attribute("data-theme") == "dark"
    # This is the opacity of a large correction's shading.
    assert re.search(rb"/ca \.5(5|49)", pdf)
    page.emulate_media(media="print")
    assert page.locator("#reason").is_hidden()
