"""The short notebook of one class, which `memoranda lab --classes` writes."""

import copy

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from helpers.handouts.outline import RESUME, Class, setup_cell
from helpers.notebooks import tags_of

_HOMEWORK = """## Homework

Do your work in the cell provided. Then replace the `...` with your answer, and run that cell to \
check it. You need not round. Take care not to give the names of the lesson's functions and data \
to variables of your own."""


def class_notebook(taught: Class) -> NotebookNode:
    """A class and its homework, with solutions and saved outputs, after a cell that sets it up."""
    lesson = taught.lesson
    earlier = lesson.cells[: lesson.cells.index(taught.cells[0])]
    homework = [cell for exercise in taught.homework for cell in exercise]
    if homework:
        homework.insert(0, new_markdown_cell(_HOMEWORK, id="homework"))
    body = [*taught.cells, *homework]
    solved = [cell for cell in earlier if "solved-copy" in tags_of(cell)]

    cells = copy.deepcopy([_opening(taught), setup_cell(lesson, earlier, body), *solved, *body])
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(f"\n\n{RESUME}", "")
            # A linked heading may be only in the whole lesson, which is copied to the same folder.
            cell.source = cell.source.replace("](#", f"]({taught.lesson_name}#")
    return new_notebook(cells=cells, metadata=lesson.metadata)


def _opening(taught: Class) -> NotebookNode:
    """The first class keeps the lesson's opening, and a later one only its title and its paper."""
    opening = taught.lesson.cells[0].source
    if not taught.number.endswith(".1"):
        opening = opening.partition("\n\n## ")[0]
    where = (
        f"This notebook holds Class {taught.number.partition('.')[2]} of "
        f"[the whole lesson]({taught.lesson_name}), where you will find the other classes and "
        "the rest of the paper. Press Shift+Enter to run each cell in turn. Run the folded cells "
        "too, although you need not open them."
    )
    return new_markdown_cell(f"{opening}\n\n{where}", id="opening")
