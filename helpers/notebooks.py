"""Loading the shipped notebooks, copying them for students, and running them."""

import copy
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from climate_memoranda.papers.printed import read_cells
from helpers import paths

_MOST_SECONDS_FOR_A_CELL = 900
_NOT_FOR_STUDENTS = {"solution", "solved-copy", "audit"}
# This matches a Markdown link to a file of the project, which a handout does not have beside it.
_LINK_TO_PROJECT = re.compile(r"\[([^\]]+)\]\(\.\./([^)#]+)[^)]*\)")


@dataclass(frozen=True)
class Stop:
    """A cell that raised an exception, and the heading under which it stands."""

    section: str
    source: str
    exception: str
    message: str

    @property
    def settles(self) -> bool:
        """Whether this is the cell that holds the audit to the errata."""
        return ".settle(" in self.source


@dataclass(frozen=True)
class Run:
    """An executed notebook, the ledger rows that it wrote, and its first error."""

    notebook: NotebookNode
    ledger: pd.DataFrame | None
    error: str | None
    stops: Sequence[Stop] = ()


def shipped() -> list[str]:
    """The names of the shipped notebooks, in the book's order."""
    return sorted(file.name for file in paths.NOTEBOOKS.glob("*.ipynb"))


def load(name: str) -> NotebookNode:
    """Read one of the shipped notebooks."""
    return nbformat.read(paths.NOTEBOOKS / name, as_version=4)


def tags_of(cell: NotebookNode) -> list[str]:
    """The tags of a cell, if it has any."""
    return cell.metadata.get("tags", [])


def standalone_copy(notebook: NotebookNode) -> NotebookNode:
    """The same notebook for a folder of its own, where a link to the manual would be dead."""
    moved = copy.deepcopy(notebook)
    for cell in moved.cells:
        if cell.cell_type == "markdown":
            cell.source = _LINK_TO_PROJECT.sub(r"\1 (`\2` in the project)", cell.source)
    return moved


def student_copy(notebook: NotebookNode) -> NotebookNode:
    """The same notebook without its outputs, its solutions and its audit."""
    blank = standalone_copy(notebook)
    blank.cells = [cell for cell in blank.cells if _NOT_FOR_STUDENTS.isdisjoint(tags_of(cell))]
    for cell in blank.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
    return blank


def execute(
    notebook: NotebookNode,
    after_cell: Callable[[], Any] = lambda: None,
    *,
    figures: bool = True,
    keep_going: bool = False,
) -> Run:
    """Run `notebook` from top to bottom in a scratch folder, replacing its outputs.

    Without `figures` their code still runs, but they are not rendered, which takes far longer.
    With `keep_going`, a cell that raises an exception does not keep the later ones from running.
    """
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    client = NotebookClient(
        notebook,
        timeout=_MOST_SECONDS_FOR_A_CELL,
        extra_arguments=["--log-level=ERROR"],
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        allow_errors=keep_going,
        on_cell_executed=lambda **_: after_cell(),
    )
    client.km = client.create_kernel_manager()
    # With no folders to search, "python3" is this interpreter and not one the user registered.
    client.km.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])

    error = None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ledgers = Path(scratch, "ledger")
        ledgers.mkdir()
        environment = {**os.environ, "MEMORANDA_LEDGER_DIR": str(ledgers)}
        if os.environ.get("MEMORANDA_DATA"):
            # A relative path would mean nothing in the scratch folder.
            environment["MEMORANDA_DATA"] = str(Path(os.environ["MEMORANDA_DATA"]).resolve())
        environment["MEMORANDA_NO_FIGURES"] = "" if figures else "1"
        try:
            # A cell's exception is also among its outputs, where `_stops` finds it.
            with suppress(CellExecutionError):
                client.execute(cwd=scratch, env=environment)
        except (CellTimeoutError, DeadKernelError) as failure:
            error = str(failure)
        written = [read_cells(file) for file in ledgers.iterdir()]

    stops = _stops(notebook)
    if stops:
        first = stops[0]
        error = f"{first.exception}: {first.message}\nIn this cell:\n{first.source}"
    ledger = written[0] if written else None
    return Run(notebook, ledger, error, stops)


def _stops(notebook: NotebookNode) -> list[Stop]:
    stops = []
    section = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            headings = re.findall(r"^#+ (.*)", cell.source, flags=re.MULTILINE)
            section = headings[-1] if headings else section
        for output in cell.get("outputs", []):
            if output.output_type == "error":
                stops.append(Stop(section, cell.source, output.ename, output.evalue))
    return stops
