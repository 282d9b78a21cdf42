"""The book that `make site` built, served on loopback."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browsing import SITE
from playwright.sync_api import expect

PAGES = sorted(
    page.relative_to(SITE).as_posix()
    for page in SITE.rglob("*.html")
    if not page.relative_to(SITE).parts[0].startswith("_")
)
PROSE = """() => {
    const article = document.querySelector("article, main").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container, script").forEach((node) => node.remove());
    return article.textContent;
}"""
CLIPPED_EQUATIONS = """() => [...document.querySelectorAll("mjx-container[display]")].filter(
    (e) => e.getBoundingClientRect().width > e.closest("article").clientWidth
).length"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site():
    assert "index.html" in PAGES, "Run `make site` first."
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_loads_whole_with_no_raw_tex(page, site, screenshots, name):
    failures = []
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.on("response", lambda reply: reply.status >= 400 and failures.append(reply.url))
    page.on("pageerror", lambda error: failures.append(error.message))
    page.goto(f"{site}/{name}", wait_until="networkidle")
    page.evaluate("() => window.MathJax?.startup?.promise")
    assert failures == []
    assert page.locator("mjx-container").count() == page.locator("article .math").count()
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.evaluate(CLIPPED_EQUATIONS) == 0
    assert re.findall(r"\$|\\[a-zA-Z(\[]+", page.evaluate(PROSE)) == []
    for alt in page.locator("article img").evaluate_all("images => images.map((i) => i.alt)"):
        assert " " in alt and not alt.endswith(".png")
    is_notebook = name.startswith("notebooks/")
    page.screenshot(path=screenshots / f"site-{name.replace('/', '-')}.png", full_page=is_notebook)


def test_a_solution_unfolds(page, site):
    page.goto(f"{site}/notebooks/1-thunderstorm-days.html")
    solution = page.locator(".tag_solution", has_text="exercises.reveal").first
    answer = solution.locator(".cell_output pre")
    expect(solution.locator(".cell_input")).to_be_hidden()
    solution.get_by_text("Show the solution").click()
    expect(solution.locator(".cell_input")).to_be_visible()
    expect(answer).to_be_hidden()
    solution.get_by_text("Show the answer").click()
    expect(answer).to_be_visible()


def test_drawing_code_is_folded_and_its_figure_is_not(page, site):
    page.goto(f"{site}/notebooks/0-start-here.html")
    drawing = page.locator(".tag_hide-input").first
    expect(drawing.locator("img")).to_be_visible()
    expect(drawing.locator(".cell_input")).to_be_hidden()
    drawing.get_by_text("Show the drawing code").click()
    expect(drawing.locator(".cell_input")).to_be_visible()


def test_the_audit_is_folded_until_asked_for(page, site):
    page.goto(f"{site}/notebooks/1-thunderstorm-days.html")
    last = page.locator("details.audit .cell").last
    expect(last).to_be_hidden()
    page.get_by_text("Open the audit").click()
    expect(last).to_be_visible()
