"""Borrowing a lesson's own functions, so that other stations get exactly what the class did."""

from functools import cache
from types import SimpleNamespace

from helpers.handouts.outline import setup_code
from helpers.notebooks import load, tags_of
from helpers.paths import PAPERS


@cache
def borrowed(paper: str, *names: str, from_audit: bool = False) -> SimpleNamespace:
    """Run as much of a lesson as defines `names`, as they stand before its exercises begin.

    With `from_audit`, they are taken as they stand at the end of the notebook.
    """
    lesson = load(PAPERS[paper])
    exercises = next(at for at, cell in enumerate(lesson.cells) if "exercises" in tags_of(cell))
    end = None if from_audit else exercises
    defined: dict[str, object] = {}
    exec(setup_code(lesson, lesson.cells[:end], [], names), defined)
    return SimpleNamespace(**{name: defined[name] for name in names})
