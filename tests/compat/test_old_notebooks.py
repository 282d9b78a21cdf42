"""Readers keep their copies of the notebooks, so the released ones must run to the end."""

import re
import shutil

import nbformat
import pytest
from running import text_of

from climate_memoranda.papers.printed import read_cells
from climate_memoranda.papers.registry import PAPERS
from helpers import paths
from helpers.notebooks import execute, load

RAISE_EVERY_EDITION = """
from dataclasses import replace as _replace
from climate_memoranda.papers.registry import PAPERS as _PAPERS
_PAPERS |= {key: _replace(paper, edition=paper.edition + 1) for key, paper in _PAPERS.items()}
"""


@pytest.fixture
def other_errata(tmp_path, monkeypatch):
    """Errata from which every other row is withdrawn."""
    shutil.copytree(paths.DATA, tmp_path / "data")
    file = tmp_path / "data" / "errata.csv"
    file.write_bytes(b"".join(file.read_bytes().splitlines(keepends=True)[::2]))
    monkeypatch.setenv("MEMORANDA_DATA", str(tmp_path / "data"))


def run_to_the_end(release, first_cell):
    """Run each of a release's notebooks after one more cell, and give the runs by name."""
    runs = {}
    for file in sorted((release.folder / "notebooks").glob("*.ipynb")):
        notebook = nbformat.read(file, as_version=4)
        notebook.cells.insert(0, nbformat.v4.new_code_cell(first_cell))
        run = execute(notebook)
        assert run.error is None, f"{file.name}: {run.error}"
        assert "Not quite" not in text_of(notebook), file.name
        runs[file.name] = run
    assert runs
    return runs


@pytest.mark.old_notebooks
def test_the_released_notebooks_run_under_a_later_edition(release, other_errata):
    for name, run in run_to_the_end(release, RAISE_EVERY_EDITION).items():
        shown = text_of(run.notebook)
        is_told_its_age = "is older than" in shown and "memoranda lab" in shown
        assert is_told_its_age == (run.ledger is not None), name


@pytest.mark.old_notebooks
def test_the_latest_releases_notebooks_run_under_todays_edition(latest_release):
    """Its lessons may have today's edition, and are then held to today's errata."""
    runs = run_to_the_end(latest_release, "")
    assert any(run.ledger is not None for run in runs.values())


def test_errata_that_have_changed_since_a_release_have_a_later_edition(release):
    """Otherwise a released notebook would be held to them, and would fail in its last cell."""
    identity = ["table", "row", "column", "printed", "verdict"]

    def errata(data, key):
        rows = read_cells(data / "errata.csv")
        return set(rows.loc[rows["paper"] == key, identity].itertuples(index=False))

    for key in read_cells(release.folder / "data" / "ledger.csv")["paper"].unique():
        text = (release.folder / "notebooks" / PAPERS[key].notebook).read_text(encoding="utf-8")
        stated = re.search(r"settle\(edition=(\d+)\)", text)
        edition = int(stated[1]) if stated else 1
        is_unchanged = errata(release.folder / "data", key) == errata(paths.DATA, key)
        assert is_unchanged or PAPERS[key].edition > edition, key


@pytest.mark.slow
def test_todays_notebook_stays_strict(other_errata):
    run = execute(load(PAPERS["thom1957"].notebook), figures=False)
    assert "not listed in data/errata.csv" in run.error
