"""Running a notebook in a fresh kernel of this Python, and collecting its ledger."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from helpers import paths
from helpers.papers.verdicts import read_cells
from helpers.paths import PAPERS as PAPERS


@dataclass(frozen=True)
class Run:
    """An executed notebook, the ledger rows that it wrote, and the error that stopped it."""

    notebook: NotebookNode
    ledger: pd.DataFrame | None
    error: str | None


def shipped() -> list[str]:
    """The names of the shipped notebooks, in the book's order."""
    return sorted(file.name for file in paths.NOTEBOOKS.glob("*.ipynb"))


def load(name: str) -> NotebookNode:
    """Read one of the shipped notebooks."""
    return nbformat.read(paths.NOTEBOOKS / name, as_version=4)


def execute(
    notebook: NotebookNode, after_cell: Callable[[], Any] = lambda: None, *, figures: bool = True
) -> Run:
    """Run `notebook` from top to bottom in a scratch folder, replacing its outputs.

    Without `figures` their code still runs, but they are not rendered, which takes far longer.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ledgers = Path(scratch, "ledger")
        ledgers.mkdir()
        started: list[str] = []
        client = NotebookClient(
            notebook,
            timeout=900,
            extra_arguments=["--log-level=ERROR"],
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            on_cell_execute=lambda cell, **_: started.append(cell.source),
            on_cell_executed=lambda **_: after_cell(),
        )
        client.km = client.create_kernel_manager()
        # With no folders to search, "python3" is this interpreter and not one the user registered.
        client.km.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
        environment = {**os.environ, "MEMORANDA_LEDGER_DIR": str(ledgers)}
        environment["MEMORANDA_NO_FIGURES"] = "" if figures else "1"
        error = None
        try:
            client.execute(cwd=scratch, env=environment)
        except CellExecutionError as failure:
            error = f"{failure.ename}: {failure.evalue}\nIn this cell:\n{started[-1]}"
        except (CellTimeoutError, DeadKernelError) as failure:
            error = str(failure)
        written = [read_cells(file) for file in ledgers.iterdir()]
    return Run(notebook, written[0] if written else None, error)
