"""The notebooks in JupyterLab, started as `memoranda lab` starts it."""

import shutil
import sysconfig

import pytest
from paper_index import SUMMARY
from playwright.sync_api import expect
from serving import lab

from helpers.cli import main
from helpers.handouts.outline import classes_of
from helpers.notebooks import load, shipped
from helpers.paths import PAPERS

NOTEBOOKS = shipped()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("lab")
    # Otherwise only the cells in view would be on the page.
    settings = scratch / "CONFIG" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}', "utf-8")
    command = shutil.which("memoranda", path=sysconfig.get_path("scripts"))
    main(["lab", "--classes", "--copy-only", str(scratch / "book")])
    with lab(command, "book", scratch) as record:
        yield record


def choose(page, menu, *items):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    for item in items:
        page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def open_notebook(page, server, name):
    page.goto(
        f"{server['url']}lab/workspaces/{name[0]}{len(name)}/tree/{name}?reset&token={server['token']}"
    )
    expect(page.locator(".jp-Notebook h1").first).to_be_visible()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")


def test_the_lab_opens_on_the_first_notebook(page, server):
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")


def test_a_class_resumes_as_the_line_under_its_heading_says(page, server):
    open_notebook(page, server, PAPERS["thom1957"])
    cells = load(PAPERS["thom1957"]).cells
    before = cells[: cells.index(classes_of(PAPERS["thom1957"])[1].cells[0])]
    code = [cell for cell in before if cell.cell_type == "code"]
    # A folded cell shows no number.
    ran = max(at for at, cell in enumerate(code, start=1) if "jupyter" not in cell.metadata)
    choose(page, "Edit", "Clear Outputs of All Cells")
    page.locator(".jp-RenderedMarkdown em", has_text="To begin here").nth(1).click()
    choose(page, "Run", "Run All Above Selected Cell")
    prompts = page.locator(".jp-CodeCell .jp-InputArea-prompt")
    expect(prompts.filter(has_text=f"[{ran}]:")).to_have_count(1, timeout=120_000)
    assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
    choose(page, "Kernel", "Shut Down Kernel")


def test_the_index_leads_to_an_equation_and_to_a_table(page, server):
    open_notebook(page, server, PAPERS["thom1957"])
    page.locator("summary", has_text=SUMMARY).click()
    places = {
        "Equation 1": page.locator("h3", has_text="A mixed distribution"),
        "Table 1": page.locator("h3", has_text="Table 1, recomputed"),
    }
    for name, place in places.items():
        page.get_by_role("link", name=name, exact=True).click()
        expect(place).to_be_in_viewport()


def test_a_class_notebook_folds_its_setup_and_its_solutions(page, server, screenshots):
    open_notebook(page, server, f"{classes_of(PAPERS['thom1957'])[1].name}.ipynb")
    setup, *folded = page.locator(".jp-CodeCell .jp-InputPlaceholder").all_inner_texts()
    assert setup.startswith("# Run this cell first.")
    assert folded.count("# Click here to see the solution.") > 3
    expect(page.locator("details img:visible, details pre:visible")).to_have_count(0)
    page.get_by_text("Show the figure").click()
    figure = page.locator("details img:visible")
    expect(figure).not_to_have_js_property("naturalWidth", 0)
    figure.scroll_into_view_if_needed()
    page.screenshot(path=screenshots / "lab-class.png")


@pytest.mark.run_all
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_run_all_and_move_a_slider(page, server, screenshots, name):
    open_notebook(page, server, name)
    code = [cell for cell in load(name).cells if cell.cell_type == "code"]
    last_prompt = page.locator(".jp-CodeCell .jp-InputArea-prompt").last
    choose(page, "Edit", "Clear Outputs of All Cells")
    expect(last_prompt).to_have_text("[ ]:")
    choose(page, "Run", "Run All Cells")
    expect(last_prompt).to_have_text(f"[{len(code)}]:", timeout=300_000)
    assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
    assert page.locator("mjx-merror").count() == 0

    if name in PAPERS.values():
        answers = sum(str(cell.outputs).count("Show the answer") for cell in code)
        folded = [cell for cell in code if cell.metadata.get("jupyter", {}).get("source_hidden")]
        expect(page.get_by_text("Show the answer")).to_have_count(answers)
        expect(page.locator("details pre:visible")).to_have_count(0)
        expect(page.locator(".jp-CodeCell .jp-InputPlaceholder")).to_have_count(len(folded))
        box = page.locator(".widget-vbox").first
        box.scroll_into_view_if_needed()
        before = box.locator("img").get_attribute("src")
        box.get_by_role("slider").first.press("ArrowRight")
        expect(box.locator("img")).not_to_have_attribute("src", before)
    page.screenshot(path=screenshots / f"lab-{name}.png")
    choose(page, "Kernel", "Shut Down Kernel")


def test_a_saved_table_keeps_its_highlights_in_the_dark_theme(page, server, screenshots):
    open_notebook(page, server, PAPERS["wr80"])
    choose(page, "Settings", "Theme", "JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    cell = page.locator("td:visible", has_text="✗").last
    cell.scroll_into_view_if_needed()
    expect(cell).to_have_css("background-color", "rgba(213, 60, 0, 0.45)")
    page.screenshot(path=screenshots / "lab-dark.png")
