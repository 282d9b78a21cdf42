"""The outline that each paper's notebook keeps, and what its exercises owe a student."""

import re
import string
import tomllib
from pathlib import Path

import numpy as np
import pytest
from lessons import code, first_tagged, names_assigned, on_own_station, prose, run_afresh, tags
from running import outputs, text_of

from climate_memoranda.papers.registry import PAPERS
from helpers.exercises import marking
from helpers.handouts.prerequisites import needed
from helpers.notebooks import load, student_copy

pytestmark = pytest.mark.parametrize("paper", PAPERS)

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


def asked(paper):
    """The numbers of the tasks and exercises. A retired one is kept for students' older copies."""
    return {number for number, scheme in schemes(paper).items() if not scheme.get("retired")}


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
    assert len(classes) in (4, 5)
    assert all(heading.endswith("?") for heading in classes)
    assert headings[headings.index(classes[0]) :] == [*classes, *AFTER_THE_CLASSES]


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
    assert sorted(match[1] for match in matches) == sorted(asked(paper))


def test_each_answer_is_tested_by_a_folded_solution(paper):
    solved = solutions(lesson(paper))
    for cell in solved:
        assert cell.metadata.jupyter.source_hidden and "hide-cell" in tags(cell)
        # JupyterLab shows the first line of a folded cell, and all of its output.
        assert cell.source.startswith("# Click here to see the solution.\n"), cell.source
        for output in cell.outputs:
            assert output.get("data", {}).get("text/html", "").startswith("<details>"), cell.source
    for cell in lesson(paper).cells:
        if "solution" in tags(cell) and cell.cell_type == "markdown":
            assert re.fullmatch("<details>.*</details>", cell.source, re.DOTALL), cell.source
    source = "\n".join(cell.source for cell in solved)
    tested = re.findall(r'exercises\.reveal\(\w+, "([^"]+)"\)', source)
    assert set(tested) == asked(paper)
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


def test_a_student_copy_runs_whatever_names_the_student_uses(paper):
    """Each task and exercise is left blank, and spoils every name that a student might use in it.

    The student then goes back to the sliders, which must still move.
    """
    cells = student_copy(lesson(paper)).cells
    names = NATURAL_NAMES.union(*map(names_assigned, solutions(lesson(paper))))
    spoil = " = ".join([*sorted(names), "object()"])
    sources = []
    for cell in code(cells):
        sources.append(cell.source)
        if ANSWER_CELL.fullmatch(cell.source) or cell.source == "# Your work here.":
            sources.append(spoil)

    shown, sliders = run_afresh(sources, afterwards=move_every_slider)
    assert shown.count("not answered yet") == len(asked(paper))
    assert "Correct." not in shown
    assert sliders == sum("plots.slider(" in source for source in sources) > 0


def test_each_solution_needs_only_the_lesson_and_its_own_lines(paper):
    """A student who skips one task or exercise can still do the next."""
    cells = lesson(paper).cells
    taught = [cell for cell in code(cells) if "solution" not in tags(cell)]
    for cell in solutions(lesson(paper)):
        earlier = code(cells[: cells.index(cell)])
        with_solutions = needed([each.source for each in earlier], [cell.source])
        without = needed([each.source for each in earlier if each in taught], [cell.source])
        assert with_solutions == without, cell.source
