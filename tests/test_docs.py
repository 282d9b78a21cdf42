import re
from functools import cache

import picture
import pytest
from lessons import anchor_of, prose
from pages import ROOT, errata_page, generated

from helpers import cli
from helpers.notebooks import load

MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "data" / "README.md", *MANUAL]


def test_the_verdicts_and_errata_page_are_current():
    for file, content in generated().items():
        assert file.read_bytes() == content, f"{file.name}: run `make notebooks`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_headings(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    dead = []
    for file, anchor in links:
        target = page.parent / file if file else page
        if anchor not in anchors(target):
            dead.append(f"{file}#{anchor}")
    assert dead == []


def test_every_option_of_the_command_is_in_the_manual(capsys):
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for subcommand in ([], ["lab"], ["verify"], ["table"], ["find"], ["report"]):
        with pytest.raises(SystemExit):
            cli.main([*subcommand, "--help"])
    option = r"--[a-z][a-z-]+"
    offered = set(re.findall(option, capsys.readouterr().out))
    assert "--student" in offered
    assert offered - set(re.findall(option, manual)) == set()


def test_every_observed_file_has_its_provenance():
    provenance = (ROOT / "data" / "README.md").read_text(encoding="utf-8")
    assert [
        f.name for f in (ROOT / "data" / "observed").iterdir() if f.name not in provenance
    ] == []


def test_the_errata_state_errors_in_the_tables_own_units():
    page = errata_page()
    probabilities, _, k = page.partition("**Values of k**")
    assert re.search(r"without its last term: \d+ cells, off by up to 0\.031<", probabilities)
    assert re.search(r"without its last term: \d+ cells, off by up to 1\.12\d<", k)


def test_the_readme_describes_its_picture_rightly():
    days = picture.first_snows()
    early = (days < picture.thoms_day()).sum()
    assert f"in {early} of these {len(days)}.](docs/{picture.FILE.name})" in readme()


def test_the_readmes_example_runs(capsys):
    assert picture.draw_example().startswith(b"\x89PNG")
    assert re.search(r"USW00003870 +19 Jan .* 48 +0\.81", capsys.readouterr().out)
    assert f"(docs/{picture.EXAMPLE_FILE.name})" in readme()


def test_the_readme_lists_every_page():
    assert [page.name for page in MANUAL if f"(docs/{page.name})" not in readme()] == []


@cache
def anchors(page):
    """The anchors that GitHub and the book make from a page's headings."""
    if page.suffix == ".ipynb":
        text = prose(load(page.name).cells)
    else:
        text = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    # The book gives no anchor to a heading below the third level.
    return set(map(anchor_of, re.findall(r"^#{1,3} (.+)", text, re.MULTILINE)))


def readme():
    return (ROOT / "README.md").read_text(encoding="utf-8")
