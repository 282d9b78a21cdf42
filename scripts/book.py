"""`make site`: gather the README, docs, executed notebooks and ledger into build/site."""

import inspect
import shutil
import sys
from pathlib import Path

import edition
import nbformat
from pages import ROOT, TITLES, errata_page
from sphinx.cmd.build import main as sphinx

import helpers

CONTENTS = {
    "Notebooks": ["notebooks/*"],
    "Is this number right?": [
        "find",
        *(f"ledger/{key}" for key in TITLES),
        "docs/errata",
        "docs/ledger",
    ],
    "Look up": [
        "docs/teaching",
        "docs/input-files",
        "docs/briefing",
        "docs/stations",
        "docs/expected-days",
        "docs/command",
        "reference",
        "docs/speed",
        "data/README",
        "docs/development",
    ],
}


def index_page() -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    trees = (
        "\n".join(["```{toctree}", ":hidden:", ":glob:", f":caption: {caption}", *pages, "```"])
        for caption, pages in CONTENTS.items()
    )
    return "\n\n".join([readme.replace("<!-- finder -->", edition.finder("")), *trees])


def prepare(file: Path) -> None:
    """Give the cells that a table's page links to their anchors, in the book's copy."""
    notebook, cells, anchored = nbformat.read(file, as_version=4), [], set()
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if fresh := {tag for tag in tags if tag.startswith(("table-", "audit-"))} - anchored:
            anchors = "".join(f'<span id="at-{tag}"></span>' for tag in sorted(fresh))
            cells.append(nbformat.v4.new_markdown_cell(f"<div>{anchors}</div>"))
            anchored |= fresh
        cells += [cell] * ("solved-copy" not in tags)
    notebook.cells = cells
    nbformat.write(notebook, file)


def reference_page() -> str:
    """The public names, each function followed by the class of fit that it returns."""
    entries = []
    for name in helpers.__all__:
        public = getattr(helpers, name)
        if inspect.isclass(public):
            entries.append(f".. autoclass:: helpers.{name}\n   :members:")
            continue
        entries.append(f".. autofunction:: helpers.{name}")
        result = inspect.signature(public, eval_str=True).return_annotation
        if name.startswith("fit_") or name == "station_briefing":
            entries.append(f".. autoclass:: {result.__module__}.{result.__name__}()\n   :members:")
    return "\n\n".join(["Reference\n=========", inspect.getdoc(helpers), *entries])


def build(folder: Path) -> int:
    source, site = folder / "site-source", folder / "site"
    for stale in (source, site):
        shutil.rmtree(stale, ignore_errors=True)
    for part in ("docs", "notebooks", "data"):
        shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
    pages = {"index.md": index_page(), "reference.rst": reference_page()}
    pages |= {"docs/errata.md": errata_page(edition.link_from_docs), **edition.pages()}
    for name, text in pages.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")
    for file in (source / "notebooks").glob("*.ipynb"):
        prepare(file)
    edition.write_downloads(site)
    settings = ["--conf-dir", str(ROOT / "docs"), "--doctree-dir", str(source / ".doctrees")]
    return sphinx(["--fail-on-warning", "--quiet", *settings, str(source), str(site)])


if __name__ == "__main__":
    status = build(ROOT / "build")
    print("The book did not build." if status else "Open build/site/index.html.")
    sys.exit(status)
