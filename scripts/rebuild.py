"""`make notebooks`: execute the notebooks in place then rewrite the ledger and its pages."""

import sys

import nbformat
import pandas as pd
from nbformat import NotebookNode
from pages import generated

from helpers import paths
from helpers.execution import PAPERS, execute, load, shipped
from helpers.verdicts import read_ledger


def save(notebook: NotebookNode, name: str) -> None:
    """Write a notebook without what only a live kernel can use or what varies by machine."""
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    nbformat.write(notebook, paths.NOTEBOOKS / name)


def rebuild(name: str) -> None:
    """Execute one notebook and, if it is a paper's, replace that paper's rows in the ledger."""
    run = execute(load(name))
    if run.error:
        sys.exit(f"{name} is left as it was. {run.error}")
    save(run.notebook, name)
    if run.ledger is not None:
        rows = dict(list(read_ledger().groupby("paper")))
        rows[run.ledger["paper"].iloc[0]] = run.ledger
        ledger = pd.concat(rows[paper] for paper in PAPERS if paper in rows)
        ledger.to_csv(paths.DATA / "ledger.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    # The papers come first, because the other notebooks read the ledger.
    for notebook_name in sys.argv[1:] or sorted(shipped(), key=lambda n: n not in PAPERS.values()):
        print(notebook_name, flush=True)
        rebuild(notebook_name)
    for file, content in generated().items():
        file.write_bytes(content)
