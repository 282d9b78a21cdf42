"""Exercises that do not give their answers away."""

import copy
import hashlib
import html
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from IPython.display import display

if TYPE_CHECKING:
    from nbformat import NotebookNode

_NOT_FOR_STUDENTS = {"solution", "solved-copy", "audit"}
_unanswered = "This exercise is not answered yet.\n"


def fingerprint(answer: Any, decimals: int = 0) -> str:
    """The key under which `check` knows `answer`: a number, a word, or a list of either."""
    parts = [
        part.strip().casefold() if isinstance(part, str) else f"{float(part):z.{decimals}f}"
        for part in np.ravel(np.asarray(answer, dtype=object))
    ]
    return hashlib.sha256(",".join(parts).encode()).hexdigest()[:10]


def check(answer: Any, key: str, decimals: int = 0, hints: Mapping[str, str] | None = None) -> None:
    """Say whether `answer`, rounded to `decimals`, is the one that `key` was made from.

    `hints` has a reply for the key of each likely wrong answer, and under "other" for the rest.

    >>> key, hints = fingerprint(1 / 4, 2), {fingerprint(1, 2): "Multiply the two chances."}
    >>> check(0.5 * 0.5, key, 2, hints)
    Correct.
    >>> check(0.5 + 0.5, key, 2, hints)
    Not quite. Multiply the two chances.
    """
    if answer is ... or answer is None:
        print(_unanswered, end="")
        return
    try:
        given = fingerprint(answer, decimals)
    except (TypeError, ValueError):
        print(f"The answer should be a number or a word, not a {type(answer).__name__}.")
        return
    replies = {"other": "Check the units and the rounding, and try again.", **(hints or {})}
    print("Correct." if given == key else f"Not quite. {replies.get(given, replies['other'])}")


def solved_copy() -> None:
    """Let `check` pass over a blank answer in silence, since a solution follows it."""
    global _unanswered
    _unanswered = ""


def reveal(answer: Any) -> None:
    """Show a solution's result behind a fold. JupyterLab unfolds a cell's output when it runs."""
    text = html.escape(str(answer))
    markup = f"<details><summary>Show the answer</summary><pre>{text}</pre></details>"
    display({"text/html": markup, "text/plain": str(answer)}, raw=True)


def student_copy(notebook: "NotebookNode") -> "NotebookNode":
    """The same notebook without its outputs, its solutions and its audit."""
    blank = copy.deepcopy(notebook)
    blank.cells = [
        cell for cell in blank.cells if _NOT_FOR_STUDENTS.isdisjoint(cell.metadata.get("tags", []))
    ]
    for cell in blank.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return blank
