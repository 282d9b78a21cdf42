"""What each class owes a teacher: it fits 50 minutes, students type, and it starts by itself."""

import re

import pytest
from lessons import code, prose, tags

from helpers.handouts.classes import class_notebook
from helpers.handouts.outline import RESUME, classes_of
from helpers.handouts.prerequisites import needed
from helpers.notebooks import execute, load, student_copy
from helpers.paths import PAPERS

pytestmark = pytest.mark.parametrize("paper", PAPERS)

MOST_WORDS = 1900
MOST_WORDS_BEFORE_A_TASK = 600
MOST_WORDS_IN_THE_OPENING = 450
MOST_CODE_CELLS = 24
MOST_EQUATIONS = 8
FIGURES = (3, 4, 5)
TASKS = 3
PREDICTION = "**Before you run the next cell.**"


def classes(paper):
    return classes_of(PAPERS[paper])


def is_solution(cell):
    return "solution" in tags(cell)


def words(cells):
    return len(prose(cells).split())


def size_of(taught):
    """Count what a student meets in a class. A slider counts as a figure."""
    cells = [cell for cell in taught.cells if not is_solution(cell)]
    tasks = [at for at, cell in enumerate(cells) if cell.source.startswith("**Your turn: ")]
    source = "\n".join(cell.source for cell in code(cells))
    return {
        "words": words(cells),
        "words before a task": words(cells[: min(tasks, default=None)]),
        "code cells": len(code(cells)),
        "equations": prose(cells).count("$$") // 2,
        "figures": len(re.findall(r"plots\.(?:show|slider)\(", source)),
        "tasks": len(tasks),
    }


def shown_by(notebook):
    """The text that each code cell shows, by the cell's ID."""
    return {
        cell.id: "".join(each.get("text") or each["data"]["text/plain"] for each in cell.outputs)
        for cell in code(notebook.cells)
    }


def test_each_class_is_within_the_budget(paper):
    for taught in classes(paper):
        size = size_of(taught)
        assert size["words"] <= MOST_WORDS, taught.number
        assert size["words before a task"] <= MOST_WORDS_BEFORE_A_TASK, taught.number
        assert size["code cells"] <= MOST_CODE_CELLS, taught.number
        assert size["equations"] <= MOST_EQUATIONS, taught.number
        assert size["figures"] in FIGURES, taught.number
        assert size["tasks"] == TASKS, taught.number


def test_only_a_short_opening_the_index_and_the_imports_come_before_the_classes(paper):
    opening, index, imports, solved, *rest = load(PAPERS[paper]).cells
    assert words([opening]) <= MOST_WORDS_IN_THE_OPENING
    assert index.source.startswith("<details>") and "index" in tags(index)
    assert imports.source.startswith(("import ", "from ")) and "solved-copy" in tags(solved)
    taught = [cell for each in classes(paper) for cell in each.cells]
    assert rest[: len(taught)] == taught and "exercises" in tags(rest[len(taught)])


def test_each_class_says_how_to_resume_and_ends_on_its_key_points(paper):
    for place, taught in enumerate(classes(paper), start=1):
        heading = f"## Class {place}: {taught.question}"
        assert taught.cells[0].source.startswith(f"{heading}\n\n{RESUME}\n")
        assert taught.cells[-1].source.startswith(f"### Key points of Class {place}\n")
        assert taught.cells[-1].source.count("\n- ") in (3, 4, 5)


def test_each_task_checks_itself(paper):
    for taught in classes(paper):
        tasks = [cell for cell in taught.cells if "task" in tags(cell)]
        assert len(tasks) == 2 * TASKS, taught.number
        for prompt, answer in zip(tasks[::2], tasks[1::2], strict=True):
            assert prompt.source.startswith("**Your turn: ") and "exercises.check" in answer.source


def test_a_student_can_come_back_to_a_task_at_the_end_of_the_class(paper):
    cells = load(PAPERS[paper]).cells

    def taught_before(cell):
        return [each.source for each in code(cells[: cells.index(cell)]) if not is_solution(each)]

    for taught in classes(paper):
        at_the_end = taught_before(taught.cells[-1])
        for solution in filter(is_solution, code(taught.cells)):
            at_the_time = needed(taught_before(solution), [solution.source])
            assert needed(at_the_end, [solution.source]) == at_the_time, solution.source


def test_the_answer_to_each_prediction_is_folded(paper):
    for taught in classes(paper):
        texts = [cell.source for cell in taught.cells if cell.cell_type == "markdown"]
        answers = [texts[at + 1] for at, text in enumerate(texts) if PREDICTION in text]
        assert len(answers) in (1, 2, 3), taught.number
        for answer in answers:
            assert answer.startswith("<details><summary>Check your prediction</summary>"), answer


def test_each_class_has_homework_and_each_exercise_has_one_class(paper):
    assert all(taught.homework for taught in classes(paper))
    assigned = [each[0].source for taught in classes(paper) for each in taught.homework]
    cells = load(PAPERS[paper]).cells
    exercises = [cell.source for cell in cells if cell.source.startswith("### Exercise ")]
    assert assigned == exercises


@pytest.mark.slow
def test_each_class_runs_on_a_fresh_kernel_and_gives_the_lessons_numbers(paper):
    in_lesson = shown_by(load(PAPERS[paper]))
    for taught in classes(paper):
        run = execute(class_notebook(taught))
        assert run.error is None, taught.number
        shown = shown_by(run.notebook)
        assert shown.pop("setup") == "", taught.number
        assert shown == {cell: in_lesson[cell] for cell in shown}, taught.number


@pytest.mark.slow
def test_each_students_class_runs_on_a_fresh_kernel(paper):
    for taught in classes(paper):
        handout = student_copy(class_notebook(taught))
        assert "exercises.reveal" not in "".join(cell.source for cell in handout.cells)
        run = execute(handout, figures=False)
        assert run.error is None, taught.number
        assert "".join(shown_by(run.notebook).values()).count("not answered yet") >= TASKS
