"""`make notebooks`: execute the notebooks in place, and then rewrite the ledger and its pages.

Name notebooks to run only those. With --accept, a paper's new disagreements become its errata.
"""

import sys
from pathlib import Path

import nbformat
import pandas as pd
from nbformat import NotebookNode
from pages import generated
from paper_index import with_index

from climate_memoranda.files import write_file
from climate_memoranda.papers.printed import read_cells
from helpers import paths
from helpers.audit.verdicts import DISAGREEMENTS
from helpers.notebooks import execute, load, shipped
from helpers.paths import PAPERS


def save(notebook: NotebookNode, name: str) -> None:
    """Write a notebook without what only a live kernel can use or what varies by machine."""
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    text = nbformat.writes(notebook) + "\n"
    write_file(paths.NOTEBOOKS / name, text.encode("utf-8"), overwrite=True)


def replace_rows(file: Path, paper: str, rows: pd.DataFrame) -> None:
    by_paper = dict(list(read_cells(file).groupby("paper"))) | {paper: rows}
    table = pd.concat(by_paper[key] for key in PAPERS if key in by_paper)
    text = table.to_csv(index=False, lineterminator="\n")
    write_file(file, text.encode("utf-8"), overwrite=True)


def rebuild(name: str, accept: bool) -> None:
    """Execute one notebook and, if it is a paper's, renew its index and its rows in the ledger."""
    notebook = load(name)
    for paper, lesson in PAPERS.items():
        if lesson == name:
            notebook.cells = with_index(notebook.cells, paper)
    run = execute(notebook)
    if run.ledger is not None and (accept or not run.error):
        paper = run.ledger["paper"].iloc[0]
        errata = run.ledger[run.ledger["verdict"].isin(DISAGREEMENTS)]
        replace_rows(paths.DATA / "errata.csv", paper, errata.rename(columns={"note": "evidence"}))
        if run.error:
            return rebuild(name, accept=False)
        replace_rows(paths.DATA / "ledger.csv", paper, run.ledger)
    if run.error:
        sys.exit(f"{name} is left as it was. {run.error}")
    save(run.notebook, name)


if __name__ == "__main__":
    names = [argument for argument in sys.argv[1:] if argument != "--accept"]
    # The papers come first, because the other notebooks read the ledger.
    for notebook_name in names or sorted(shipped(), key=lambda n: n not in PAPERS.values()):
        print(notebook_name, flush=True)
        rebuild(notebook_name, accept="--accept" in sys.argv)
    for file, content in generated().items():
        write_file(file, content, overwrite=True)
