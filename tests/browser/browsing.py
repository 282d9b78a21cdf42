"""What a reader does with the book that `make site` built, opened from disk."""

from pages import ROOT
from playwright.sync_api import expect

SITE = ROOT / "build" / "site"
SPILLS_SIDEWAYS = "() => document.documentElement.scrollWidth > window.innerWidth"


def go(page, name, rest=""):
    page.goto((SITE / name).as_uri() + rest)


def find(page, text):
    if not page.url.startswith((SITE / "index.html").as_uri()):
        go(page, "index.html")
    box = page.get_by_label("Find a printed number")
    # This clears any earlier results, which would otherwise pass for the new ones.
    box.fill("")
    box.fill(text)
    expect(page.locator("#finder-results p")).to_be_visible()
    return page.locator("#finder-results li")


def picture(page, screenshots, name):
    theme = page.locator("html").get_attribute("data-theme")
    page.screenshot(path=screenshots / f"{name}-{page.viewport_size['width']}-{theme}.png")
