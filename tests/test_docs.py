import re

import pytest
from pages import ROOT, generated

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_scorecard_and_errata_page_are_current():
    for file, content in generated().items():
        assert file.read_bytes() == content, f"{file.name}: run `make notebooks`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_observed_file_has_its_provenance():
    provenance = (ROOT / "data" / "README.md").read_text(encoding="utf-8")
    assert [
        f.name for f in (ROOT / "data" / "observed").iterdir() if f.name not in provenance
    ] == []
