"""Exercises that do not give their answers away."""

import copy
import hashlib
import html
from typing import TYPE_CHECKING, Any

import numpy as np
from IPython.display import display

if TYPE_CHECKING:
    from nbformat import NotebookNode


def fingerprint(answer: Any, decimals: int = 0) -> str:
    """The key under which `check` knows `answer`: a number, a word, or a list of either."""
    parts = [
        part.strip().casefold() if isinstance(part, str) else f"{float(part):z.{decimals}f}"
        for part in np.ravel(np.asarray(answer, dtype=object))
    ]
    return hashlib.sha256(",".join(parts).encode()).hexdigest()[:10]


def check(answer: Any, key: str, decimals: int = 0) -> None:
    """Say whether `answer`, rounded to `decimals`, is the one that `key` was made from.

    >>> key = fingerprint(2 / 3, decimals=2)
    >>> check(..., key, decimals=2)
    This exercise is not answered yet.
    >>> check(0.667, key, decimals=2)
    Correct.
    """
    if answer is ... or answer is None:
        print("This exercise is not answered yet.")
        return
    try:
        correct = fingerprint(answer, decimals) == key
    except (TypeError, ValueError):
        print(f"The answer should be a number or a word, not a {type(answer).__name__}.")
        return
    print("Correct." if correct else "Not quite. Check the units and the rounding, and try again.")


def reveal(answer: Any) -> None:
    """Show a solution's result behind a fold. JupyterLab unfolds a cell's output when it runs."""
    text = html.escape(str(answer))
    markup = f"<details><summary>Show the answer</summary><pre>{text}</pre></details>"
    display({"text/html": markup, "text/plain": str(answer)}, raw=True)


def student_copy(notebook: "NotebookNode") -> "NotebookNode":
    """The same notebook without its outputs and without the cells tagged `solution`."""
    blank = copy.deepcopy(notebook)
    blank.cells = [cell for cell in blank.cells if "solution" not in cell.metadata.get("tags", [])]
    for cell in blank.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return blank
