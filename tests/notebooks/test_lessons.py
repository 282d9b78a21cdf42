"""The outline that each paper's notebook keeps, and what its exercises owe a student."""

import ast
import re
import string
import tomllib
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from lessons import code, first_tagged, lesson_of, on_own_station, prose, tags
from running import outputs, text_of

from climate_memoranda.papers.registry import PAPERS
from helpers.exercises import marking
from helpers.notebooks import load, student_copy

pytestmark = pytest.mark.parametrize("paper", PAPERS)

CLASSES = ["class-1", "class-2", "class-3"]
AFTER_THE_CLASSES = [
    "Exercises",
    "Summary",
    "Further reading",
    "The rest of the paper",
    "On your own station",
    "Appendix: the audit",
]
ANSWER_CELL = re.compile(r'answer = \.\.\.\n+exercises\.check\(answer, "(\d\.\d+[a-z]?)"\)')
NATURAL_NAMES = {
    *string.ascii_letters,
    *["mean", "variance", "var", "std", "sd", "skew", "median", "slope", "intercept", "rate"],
    *["data", "df", "values", "counts", "days", "years", "months", "dates", "sample", "total"],
    *["fit", "model", "result", "chance", "prob", "score", "scores", "forecast", "observed"],
    *["train", "test", "rng", "row", "low", "high", "day", "year", "month", "mu", "sigma"],
}


def lesson(paper):
    return load(PAPERS[paper].notebook)


def solutions(notebook):
    return [cell for cell in code(notebook.cells) if "solution" in tags(cell)]


def schemes(paper):
    number = PAPERS[paper].notebook.partition("-")[0]
    file = Path(marking.__file__).with_name("answers") / f"{number}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


def assigned(cells):
    trees = [ast.parse(cell.source) for cell in cells]
    names = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, ast.Store)}


def move_every_slider(boxes):
    for *controls, picture in (box.children for box in boxes):
        for control in controls:
            pictures = set()
            for value in (control.min, control.max, control.value):
                control.value = value
                pictures.add(bytes(picture.value))
            assert len(pictures) > 1, f"{control.description} changes nothing"


def test_the_sections_come_in_the_order_of_the_outline(paper):
    headings = re.findall(r"^## (.*)", prose(lesson(paper).cells), re.MULTILINE)
    classes = [heading for heading in headings if heading.startswith("Class ")]
    assert len(classes) in (2, 3)
    assert all(heading.endswith("?") for heading in classes)
    assert headings[headings.index(classes[0]) :] == [*classes, *AFTER_THE_CLASSES]


def test_each_class_fits_its_time_and_asks_for_predictions(paper):
    cells = lesson(paper).cells
    for name in CLASSES:
        places = [at for at, cell in enumerate(cells) if name in tags(cell)]
        if name == "class-3" and not places:
            continue
        taught = cells[places[0] : places[-1] + 1]
        assert len(taught) == len(places), f"{name} has an untagged cell inside it"
        assert len(taught) <= 55, name
        assert len(prose(taught).split()) <= 2400, name
        assert prose(taught).count("**Before you run the next cell.**") in (2, 3), name


def test_on_your_own_station_is_a_few_cells_that_run_by_themselves(paper):
    cells = lesson(paper).cells
    section = code(cells[first_tagged(cells, "parameters") : first_tagged(cells, "audit")])
    assert len(section) <= 5 and "read_options = " in section[0].source
    assert any(f"cm.redo_{paper}(" in cell.source for cell in section)
    assert on_own_station(paper).strip()


def test_drawing_code_is_folded(paper):
    for cell in code(lesson(paper).cells):
        if "plots.show(" in cell.source and "solution" not in tags(cell):
            assert "hide-input" in tags(cell), cell.source
        if "hide-input" in tags(cell):
            assert cell.metadata.jupyter.source_hidden


def test_the_audit_is_a_closing_appendix_that_settles_todays_edition(paper):
    cells = lesson(paper).cells
    in_audit = ["audit" in tags(cell) for cell in cells]
    assert in_audit == sorted(in_audit)
    assert cells[in_audit.index(True)].source.startswith("## Appendix: the audit")
    assert f"settle(edition={PAPERS[paper].edition})" in "".join(cell.source for cell in cells)
    taught = "\n".join(cell.source for cell in cells if "audit" not in tags(cell))
    assert not re.search(r"^\s*assert |ledger\.(check|explain|mark)\(", taught, re.MULTILINE)


def test_an_answer_cell_holds_only_the_answer_and_its_check(paper):
    cells = [cell for cell in code(lesson(paper).cells) if "exercises.check" in cell.source]
    matches = [ANSWER_CELL.fullmatch(cell.source) for cell in cells]
    assert all(matches)
    assert [match[1] for match in matches] == list(schemes(paper))


def test_each_answer_is_tested_by_a_folded_solution(paper):
    solved = solutions(lesson(paper))
    for cell in solved:
        assert cell.metadata.jupyter.source_hidden and "hide-cell" in tags(cell)
    source = "\n".join(cell.source for cell in solved)
    tested = re.findall(r'exercises\.reveal\(\w+, "([^"]+)"\)', source)
    assert set(tested) == set(schemes(paper))
    assert "not answered" not in text_of(lesson(paper))


def test_each_likely_mistake_gets_its_own_hint(paper):
    for exercise, scheme in schemes(paper).items():
        for wrong in scheme.get("wrong", []):
            assert marking.reply(wrong["value"], exercise) == f"Not quite. {wrong['hint']}"


def test_no_tolerance_is_so_wide_that_anything_passes(paper):
    for exercise, scheme in schemes(paper).items():
        value = np.ravel(np.array(scheme["right"][0]["value"], dtype=object))
        far_off = [f"not {part}" if isinstance(part, str) else 2 * part + 1 for part in value]
        assert marking.reply(far_off, exercise) != marking.CORRECT, exercise


def test_a_student_copy_has_no_answers(paper):
    student = student_copy(lesson(paper))
    assert not outputs(student)
    assert not [cell for cell in student.cells if {"audit", "solution"} & set(tags(cell))]
    text = "\n".join(cell.source for cell in student.cells)
    assert not re.search(r"exercises\.reveal|ledger\.settle|Marking points", text)


def test_no_natural_name_in_one_exercise_breaks_what_follows(paper):
    """Each exercise ends by spoiling every name that a student might have used in it.

    The student then goes back to the sliders, which must still move.
    """
    notebook = lesson(paper)
    names = sorted(NATURAL_NAMES | assigned(solutions(notebook)))
    spoil = " = ".join([*names, "object()"])
    cells = notebook.cells
    sources = [spoil]
    for cell in cells[first_tagged(cells, "solved-copy") : first_tagged(cells, "audit")]:
        if re.match(r"### Exercise \d|## Summary", cell.source):
            sources.append(spoil)
        elif cell.cell_type == "code":
            sources.append(cell.source)
    assert sources.count(spoil) > 5
    shared = lesson_of(paper)
    assert len(shared.sliders) == sum("plots.slider(" in cell.source for cell in code(cells)) > 0
    go_back = partial(move_every_slider, shared.sliders)
    shared.rerun([*sources, "go_back()"], before="solved-copy", go_back=go_back)


def test_a_student_copy_runs_with_every_exercise_unanswered(paper):
    solved = lesson(paper)
    student = student_copy(solved)
    # Up to here the two copies are the same, so the run of the solved one serves for both.
    start = first_tagged(solved.cells, "solved-copy")
    assert [cell.id for cell in student.cells[:start]] == [cell.id for cell in solved.cells[:start]]
    sources = [cell.source for cell in code(student.cells[start:])]
    shown = lesson_of(paper).rerun(sources, before="solved-copy").text
    assert shown.count("not answered yet") == len(schemes(paper))
    assert "Correct." not in shown
