import os
import shutil
from urllib.parse import urlsplit

import pytest
from pages import ROOT
from playwright.sync_api import expect, sync_playwright

SCREENS = {
    "desktop-light": (1400, 1000, "light"),
    "desktop-dark": (1400, 1000, "dark"),
    "phone-light": (375, 700, "light"),
    "phone-dark": (375, 700, "dark"),
}

# A lesson is a long page, and takes many seconds to load on a busy machine.
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "Install Chromium, or put its path in the environment variable CHROMIUM."
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=offline)


@pytest.fixture
def page(browser):
    """A page that fails its test if it asks for anything that is not on this machine."""
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(120_000)
    addresses = []
    page.on("request", lambda request: addresses.append(request.url))
    yield page
    page.close()
    assert {urlsplit(address).hostname for address in addresses} <= {"127.0.0.1", None}


@pytest.fixture(scope="session")
def screenshots():
    (folder := ROOT / "build" / "screenshots").mkdir(parents=True, exist_ok=True)
    return folder


@pytest.fixture(params=SCREENS)
def reader(page, request):
    width, height, scheme = SCREENS[request.param]
    page.set_viewport_size({"width": width, "height": height})
    page.emulate_media(color_scheme=scheme)
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    yield page
    assert errors == []
