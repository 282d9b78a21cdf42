"""Finding a lesson's classes and exercises, and the code that sets each of them up."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from helpers.handouts import prerequisites
from helpers.notebooks import load, tags_of

# This line stands under the heading of every class in a lesson.
RESUME = "*To begin here, click this cell and choose Run ▸ Run All Above Selected Cell.*"
# JupyterLab shows the first line of a folded cell.
_SETUP_TITLE = (
    "# Run this cell first. It sets up what this notebook needs, and you need not read it."
)
_NOT_PART_OF_THE_ARGUMENT = {"task", "solution", "solved-copy"}
# This matches a name that is neither an attribute nor the keyword of an argument.
_VARIABLE = re.compile(r"(?<![\w.])[A-Za-z_]\w*\b(?!=)")
_LONGEST_SLUG = 60

Cells = Sequence[NotebookNode]


@dataclass(frozen=True)
class Class:
    """One class of a lesson. Its `number` is such as "2.3", for the third class of lesson 2."""

    lesson_name: str
    lesson: NotebookNode
    number: str
    cells: Cells
    homework: list[Cells]

    @property
    def question(self) -> str:
        """The question in the heading of the class."""
        return self.cells[0].source.partition("\n")[0].partition(": ")[2]

    @property
    def name(self) -> str:
        """The number and the question, as the name of a file without its suffix."""
        words = re.findall(r"[a-z0-9]+", re.sub(r"['’]", "", self.question.lower()))
        while len("-".join(words)) > _LONGEST_SLUG:
            words.pop()
        return "-".join([self.number, *words])


def classes_of(lesson_name: str) -> list[Class]:
    """The classes of a shipped lesson, each with the exercises that need it last."""
    lesson = load(lesson_name)
    lesson_number = lesson_name.partition("-")[0]
    exercises = _exercises(lesson.cells)
    tags = {tag for cell in lesson.cells for tag in tags_of(cell) if tag.startswith("class-")}
    classes = []
    for tag in sorted(tags):
        place = tag.removeprefix("class-")
        cells = [cell for cell in lesson.cells if tag in tags_of(cell)]
        homework = [each for each in exercises if f"*Needs Class {place}" in each[0].source]
        classes.append(Class(lesson_name, lesson, f"{lesson_number}.{place}", cells, homework))
    return classes


def setup_cell(lesson: NotebookNode, earlier: Cells, cells: Cells) -> NotebookNode:
    """A folded cell that holds what `cells` need of the `earlier` cells of a lesson.

    A student may use any name that their prose gives as code, so those are set up as well.
    """
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    as_code = " ".join(re.findall(r"`([^`]+)`", prose))
    mentioned = _VARIABLE.findall(re.sub(r'"[^"]*"', "", as_code))
    source = f"{_SETUP_TITLE}\n{setup_code(lesson, earlier, _sources(cells), mentioned)}"
    metadata = {"jupyter": {"source_hidden": True}, "tags": ["hide-input"]}
    return new_code_cell(source, id="setup", metadata=metadata)


def setup_code(
    lesson: NotebookNode, earlier: Cells, later: Sequence[str], names: Sequence[str]
) -> str:
    """The lesson's imports, and then the `earlier` statements that `later` and `names` need."""
    imports = _sources(lesson.cells)[0]
    taught = [cell for cell in earlier if _NOT_PART_OF_THE_ARGUMENT.isdisjoint(tags_of(cell))]
    steps = [source for source in _sources(taught) if source != imports]
    statements = prerequisites.needed([imports, *steps], later, names)
    rest = [each for each in statements if each not in imports.splitlines()]
    return prerequisites.as_one_cell([f"{imports}\n", *rest])


def _exercises(cells: Cells) -> list[Cells]:
    exercises: list[list[NotebookNode]] = []
    for cell in cells:
        if cell.source.startswith("### Exercise "):
            exercises.append([])
        elif exercises and cell.cell_type == "markdown" and cell.source.startswith("## "):
            break
        if exercises:
            exercises[-1].append(cell)
    return list(exercises)


def _sources(cells: Cells) -> list[str]:
    return [cell.source for cell in cells if cell.cell_type == "code"]
