"""The homework of one class as an nbgrader source notebook, for `memoranda lab --nbgrader`."""

import copy
import re
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from helpers.handouts.outline import Cells, Class, setup_cell
from helpers.notebooks import tags_of

_POINTS_FOR_AN_ANSWER = 1
_POINTS_FOR_WRITING = 2
_WORK_CELL = "# Your work here."
_WRITING_CELL = re.compile(r"\*Write .*\*", re.DOTALL)
_CHECK = re.compile(r'exercises\.check\(answer, "([^"]+)"\)')
# These hide a solution in a lesson, and nbgrader has its own way to do that.
_FOLD_OF_CODE = re.compile(r"^# Click here.*\n|^exercises\.reveal\(.*|, folded=True", re.MULTILINE)
_FOLD_OF_PROSE = re.compile(r"</?details>|<summary>.*?</summary>")
_INSTRUCTIONS = """Run the folded cell first. In each cell that says "YOUR CODE HERE", replace the \
line `raise NotImplementedError()` with your own work, and give your result the name `answer`. You \
need not round. The cell after it tests your answer, and gives a hint if it is wrong."""


def homework_notebook(taught: Class) -> NotebookNode:
    """The exercises of a class, with their solutions and tests marked as nbgrader wants them."""
    lesson = taught.lesson
    earlier = lesson.cells[: lesson.cells.index(taught.cells[-1]) + 1]
    homework = [cell for exercise in taught.homework for cell in exercise]
    title = f"# Homework for Class {taught.number}: {taught.question}"

    cells = [
        _locked(new_markdown_cell(f"{title}\n\n{_INSTRUCTIONS}", id="opening")),
        _locked(setup_cell(lesson, earlier, homework)),
    ]
    for exercise in copy.deepcopy(taught.homework):
        cells += _marked_up(exercise)
    return new_notebook(cells=cells, metadata=lesson.metadata)


def _marked_up(exercise: Cells) -> list[NotebookNode]:
    solutions = [cell for cell in exercise if "solution" in tags_of(cell)]
    worked = "\n".join(cell.source for cell in solutions if cell.cell_type == "code")
    explained = "\n\n".join(cell.source for cell in solutions if cell.cell_type == "markdown")
    steps = _FOLD_OF_CODE.sub("", worked).strip()
    is_checked = any(_CHECK.search(cell.source) for cell in exercise)

    cells = []
    for cell in exercise:
        if cell in solutions or (cell.source == _WORK_CELL and is_checked):
            continue
        if check := _CHECK.search(cell.source):
            cells += _answer_and_test(check[1], steps, worked)
            # The later parts of an exercise take their results from the first part's solution.
            steps = ""
        elif cell.source == _WORK_CELL:
            cells.append(_marked(new_code_cell(_hidden(steps), id=cell.id), solution=True))
        elif _WRITING_CELL.fullmatch(cell.source):
            cells += _prompt_and_writing(cell, _FOLD_OF_PROSE.sub("", explained).strip())
        else:
            cells.append(_locked(cell))
    return cells


def _answer_and_test(exercise: str, steps: str, worked: str) -> list[NotebookNode]:
    (result,) = re.findall(rf'exercises\.reveal\((\w+), "{exercise}"\)', worked)
    name = exercise.replace(".", "-")
    answer = new_code_cell(_hidden(f"{steps}\nanswer = {result}".strip()), id=f"answer-{name}")
    test = new_code_cell(f'exercises.require(answer, "{exercise}")', id=f"test-{name}")
    return [
        _marked(answer, solution=True),
        _marked(test, grade=True, locked=True, points=_POINTS_FOR_AN_ANSWER),
    ]


def _prompt_and_writing(prompt: NotebookNode, model_answer: str) -> list[NotebookNode]:
    """nbgrader replaces the model answer with "YOUR ANSWER HERE", and a teacher marks the cell."""
    prompt.source = prompt.source.replace(" here", " below", 1)
    writing = new_markdown_cell(model_answer, id=f"writing-{prompt.id}")
    return [
        _locked(prompt),
        _marked(writing, solution=True, grade=True, points=_POINTS_FOR_WRITING),
    ]


def _hidden(code: str) -> str:
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"


def _locked(cell: NotebookNode) -> NotebookNode:
    if cell.cell_type == "code":
        cell.outputs = []
        cell.execution_count = None
    return _marked(cell, locked=True)


def _marked(cell: NotebookNode, **marks: Any) -> NotebookNode:
    unmarked = {"grade": False, "solution": False, "locked": False, "task": False}
    cell.metadata["nbgrader"] = {"schema_version": 3, "grade_id": cell.id, **unmarked, **marks}
    return cell
