"""Checking the answers to the lessons' exercises, without giving them away."""

from __future__ import annotations

import html
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from IPython.display import display

from helpers.exercises import hashed, marking
from helpers.exercises.hashed import fingerprint as fingerprint

if TYPE_CHECKING:
    from nbformat import NotebookNode

__all__ = ["check", "fingerprint", "require", "reveal", "solved_copy", "student_copy"]

_remind_of_blanks = True


def check(answer: Any, key: str, decimals: int = 0, hints: Mapping[str, str] | None = None) -> None:
    """Say whether an answer is right, and give a hint if it is not.

    Parameters
    ----------
    answer : float, str, or a list of these
        Your answer. There is no need to round it.
    key : str
        The number of the exercise, such as "2.4".
    decimals, hints : optional
        Only notebooks of earlier releases give these, with a `fingerprint` as the key.

    Examples
    --------
    >>> check(..., "1.1")
    This exercise is not answered yet.
    """
    if answer is ... or answer is None:
        if _remind_of_blanks:
            print("This exercise is not answered yet.")
    elif marking.is_exercise_number(key):
        print(marking.reply(answer, key))
    else:
        print(hashed.reply(answer, key, decimals, hints or {}))


def require(answer: Any, exercise: str) -> None:
    """Test an answer as `check` does, but fail if it is wrong, so that nbgrader can mark it.

    Parameters
    ----------
    answer : float, str, or a list of these
        Your answer. There is no need to round it.
    exercise : str
        The number of the exercise, such as "2.4".

    Raises
    ------
    AssertionError
        With a hint, if the answer is not right.
    """
    verdict = marking.reply(answer, exercise)
    if verdict != marking.CORRECT:
        raise AssertionError(verdict)
    print(verdict)


def reveal(answer: Any, exercise: str | None = None) -> None:
    """Show a solution's result behind a fold, having tested it as `check` would.

    Parameters
    ----------
    answer : float, str, or a list of these
        The result of the solution.
    exercise : str, optional
        The number of the exercise, such as "2.4". Without it, the result is only shown.

    Raises
    ------
    AssertionError
        If `check` would not accept the result for that exercise.
    """
    text = str(answer)
    if exercise is not None:
        verdict = marking.reply(answer, exercise)
        if verdict != marking.CORRECT:
            raise AssertionError(f"The solution of exercise {exercise} gives {text}. {verdict}")
        text = marking.written(answer)
    # JupyterLab unfolds a cell's output when it runs, so the result needs a fold of its own.
    markup = f"<details><summary>Show the answer</summary><pre>{html.escape(text)}</pre></details>"
    display({"text/html": markup, "text/plain": text}, raw=True)


def solved_copy() -> None:
    """Let `check` pass over a blank answer in silence, in a notebook that has the solutions."""
    global _remind_of_blanks
    _remind_of_blanks = False


def student_copy(notebook: NotebookNode) -> NotebookNode:
    """Make the copy of a notebook that `memoranda lab --student` hands out.

    Parameters
    ----------
    notebook : nbformat.NotebookNode
        A notebook with solutions.

    Returns
    -------
    nbformat.NotebookNode
        The same notebook without its outputs, its solutions and its audit.
    """
    from helpers import notebooks  # It is slow to import, and no lesson needs it.

    return notebooks.student_copy(notebook)
