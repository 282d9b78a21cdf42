"""`make site`: gather the README, docs, executed notebooks and ledger into build/site."""

import html
import inspect
import shutil
import sys
from pathlib import Path

import pandas as pd
from pages import ROOT, TITLES
from sphinx.cmd.build import main as sphinx

import helpers
from helpers.papers.verdicts import VERDICTS, read_ledger

CONTENTS = {
    "Notebooks": ["notebooks/*"],
    "Is this number right?": ["docs/ledger", *(f"ledger/{key}" for key in TITLES), "docs/errata"],
    "Look up": [
        "docs/teaching",
        "docs/input-files",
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
    return "\n\n".join([readme, *trees])


def ledger_page(paper: str, cells: pd.DataFrame) -> str:
    cells = cells.drop(columns="paper")

    def field(name: str, choices: list[str] | None = None) -> str:
        column = f'name="{name}" data-column="{cells.columns.get_loc(name)}"'
        if choices is None:
            return f"<label>{name.title()} <input {column}></label>"
        options = "".join(f"<option>{html.escape(choice)}</option>" for choice in choices)
        menu = f'<select {column}><option value="">any</option>{options}</select>'
        return f"<label>{name.title()} {menu}</label>"

    fields = [field("table", list(cells["table"].unique())), field("row"), field("column")]
    fields += [field("verdict", list(VERDICTS)), '<output name="count"></output>']
    listing = cells.to_html(index=False, border=0, classes="ledger")
    return (
        f"---\nhtml_theme.sidebar_secondary.remove: true\nnosearch: true\n---\n"
        f"# {TITLES[paper]}\n\n"
        "Every printed number, with [its verdict](../docs/ledger.md).\n\n"
        f'```{{raw}} html\n<form id="ledger-filter">{"".join(fields)}</form>\n'
        f'<div style="overflow-x:auto">{listing}</div>\n```\n'
    )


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
        if name.startswith("fit_"):
            entries.append(f".. autoclass:: {result.__module__}.{result.__name__}()\n   :members:")
    return "\n\n".join(["Reference\n=========", inspect.getdoc(helpers), *entries])


def build(folder: Path) -> int:
    source, site = folder / "site-source", folder / "site"
    for stale in (source, site):
        shutil.rmtree(stale, ignore_errors=True)
    for part in ("docs", "notebooks", "data"):
        shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
    pages = {"index.md": index_page(), "reference.rst": reference_page()}
    for paper, cells in read_ledger().groupby("paper"):
        pages[f"ledger/{paper}.md"] = ledger_page(paper, cells)
    (source / "ledger").mkdir()
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")
    settings = ["--conf-dir", str(ROOT / "docs"), "--doctree-dir", str(source / ".doctrees")]
    return sphinx(["--fail-on-warning", "--quiet", *settings, str(source), str(site)])


if __name__ == "__main__":
    status = build(ROOT / "build")
    print("The book did not build." if status else "Open build/site/index.html.")
    sys.exit(status)
