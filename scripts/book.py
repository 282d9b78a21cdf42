"""`make site`: gather the README, docs, executed notebooks and ledger into build/site."""

import re
import shutil
import sys
from pathlib import Path

import edition
import finder
import nbformat
import paper_index
import redirects
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pages import ROOT, errata_page
from reference import reference_page
from sphinx.cmd.build import main as sphinx

from climate_memoranda.papers.registry import PAPERS
from helpers.notebooks import tags_of

CONTENTS = {
    "Notebooks": ["notebooks/*"],
    "Is this number right?": [
        "find",
        *(f"ledger/{key}" for key in PAPERS),
        "docs/errata",
        "docs/hindsight",
        "docs/ledger",
    ],
    "How to": [
        "docs/command",
        "docs/teaching",
        "docs/stations",
        "docs/input-files",
        "docs/studies",
        "docs/briefing",
        "docs/expected-days",
        "docs/upgrading",
    ],
    "Look up": [
        "reference",
        "docs/input-rules",
        "docs/briefing-rules",
        "docs/performance",
        "data/README",
        "docs/development",
        "CONTRIBUTING",
    ],
}
_PAPER_OF = {paper.notebook: key for key, paper in PAPERS.items()}


def build(folder: Path) -> int:
    """Build the book in `folder`, and give Sphinx's exit status."""
    source = folder / "site-source"
    site = folder / "site"
    for stale in (source, site):
        shutil.rmtree(stale, ignore_errors=True)
    gather(source)

    (site / "ledger").mkdir(parents=True)
    edition.write_tables(site / "ledger")
    finder.write_index(site / "ledger" / "ledger.js")

    settings = ["--conf-dir", str(ROOT / "docs"), "--doctree-dir", str(source / ".doctrees")]
    status = sphinx(["--fail-on-warning", "--quiet", *settings, str(source), str(site)])
    if not status:
        redirects.write(site)
    return status


def gather(source: Path) -> None:
    """Copy or write the source of every page."""
    for part in ("docs", "notebooks", "data"):
        shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
    shutil.copy(ROOT / "CONTRIBUTING.md", source)
    for file in (source / "notebooks").glob("*.ipynb"):
        prepare(file)

    pages = {
        "index.md": index_page(),
        "reference.rst": reference_page(),
        "docs/errata.md": errata_page(edition.link_from_docs),
        **edition.pages(),
    }
    for name, text in pages.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")


def index_page() -> str:
    """The README, with the finder and the book's table of contents."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    parts = [readme.replace("<!-- finder -->", finder.search_box(""))]
    for caption, pages in CONTENTS.items():
        options = [":hidden:", ":glob:", f":caption: {caption}"]
        parts.append("\n".join(["```{toctree}", *options, *pages, "```"]))
    return "\n\n".join(parts)


def prepare(file: Path) -> None:
    """In the book's copy of a notebook, label the folds and anchor what other pages link to."""
    notebook = nbformat.read(file, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if "solved-copy" not in tags_of(cell)]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            _label_fold(cell)
        elif "index" in tags_of(cell):
            cell.source = paper_index.folded(edition.index_of(_PAPER_OF[file.name]))
        else:
            # JupyterLab keeps a heading's capitals in its anchor, and the book does not.
            cell.source = re.sub(r"\]\(#[^)]*\)", lambda link: link[0].lower(), cell.source)
    for mark, cell in paper_index.places_in(notebook.cells).items():
        _add_anchor(notebook.cells, cell, mark)
    nbformat.write(notebook, file)


def _label_fold(cell: NotebookNode) -> None:
    if "solution" in tags_of(cell):
        folded = "the solution"
    elif "plt." in cell.source or "plots." in cell.source:
        folded = "the drawing code"
    else:
        folded = "the code"
    cell.metadata["mystnb"] = {
        "code_prompt_show": f"Show {folded}",
        "code_prompt_hide": f"Hide {folded}",
    }


def _add_anchor(cells: list[NotebookNode], cell: NotebookNode, mark: str) -> None:
    anchor = f'<div><span id="at-{mark}"></span></div>'
    if cell.cell_type == "code":
        cells.insert(cells.index(cell), new_markdown_cell(anchor))
        return

    paragraphs = cell.source.split("\n\n")
    at = 0
    if mark.startswith("equation-"):
        # A cell may hold several equations, and each is entered at the paragraph before it.
        number = f"\\tag{{{mark.partition('-')[2]}}}"
        at = next(at for at, text in enumerate(paragraphs) if number in text)
        at = max(at - paragraphs[at].startswith("$$"), 0)
    # Above a heading, the anchor would belong to the section before.
    at += paragraphs[at].startswith("#")
    paragraphs.insert(at, anchor)
    cell.source = "\n\n".join(paragraphs)


if __name__ == "__main__":
    status = build(ROOT / "build")
    print("The book did not build." if status else "Open build/site/index.html.")
    sys.exit(status)
