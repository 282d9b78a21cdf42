"""What every shipped notebook owes its readers, beyond the outputs that nbval compares."""

import json
import re

import nbformat
import pytest
from running import outputs, run_cleanly, text_of

from helpers.cli import main
from helpers.papers.execution import PAPERS, load, shipped
from helpers.papers.verdicts import EDITIONS, read_ledger
from helpers.presentation import exercises

NOTEBOOKS = shipped()

MOVE_EVERY_SLIDER = """
import gc, ipywidgets
boxes = [w for w in gc.get_objects() if type(w) is ipywidgets.VBox]
for *controls, picture in (box.children for box in boxes):
    for control in controls:
        pictures = set()
        for value in (control.min, control.max, control.value):
            control.value = value
            pictures.add(bytes(picture.value))
        assert len(pictures) > 1, f"{control.description} changes nothing"
print(f"{len(boxes)} sliders moved")
"""


def tags(cell):
    return cell.metadata.get("tags", [])


def solutions(notebook):
    return [c for c in notebook.cells if "solution" in tags(c) and c.cell_type == "code"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_cell_was_executed_in_order_and_is_compared(name):
    notebook = load(name)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    marks = json.dumps([(cell.source, cell.metadata) for cell in code])
    assert not re.search("nbval|raises.exception|pytest_validate", marks, flags=re.IGNORECASE)
    assert not [
        o for o in outputs(notebook) if o.output_type == "error" or o.get("name") == "stderr"
    ]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_figure_has_alt_text(name):
    figures = [output for output in outputs(load(name)) if "image/png" in output.get("data", {})]
    assert all(len(figure.metadata["image/png"]["alt"]) > 20 for figure in figures)


@pytest.mark.parametrize("name", PAPERS.values())
def test_solutions_are_folded_and_pass_their_own_checks(name):
    solved = solutions(load(name))
    assert len(solved) >= 5
    assert "not answered" not in text_of(load(name))
    for cell in solved:
        assert cell.metadata.jupyter.source_hidden and "hide-cell" in cell.metadata.tags
        assert "".join(output.get("text", "") for output in cell.outputs).endswith("Correct.\n")


@pytest.mark.parametrize("name", PAPERS.values())
def test_a_student_copy_has_no_answers_runs_and_its_sliders_move(name, tmp_path):
    assert main(["lab", "--student", "--copy-only", str(tmp_path)]) == 0
    student, solved = nbformat.read(tmp_path / name, as_version=4), solutions(load(name))
    assert not outputs(student)
    assert not {cell.source for cell in solved} & {cell.source for cell in student.cells}
    assert "# Solution" not in json.dumps(student)

    assert "ledger.settle" not in json.dumps(student)
    assert not [cell for cell in student.cells if {"audit", "solution"} & set(tags(cell))]

    student.cells.append(nbformat.v4.new_code_cell(MOVE_EVERY_SLIDER))
    shown = text_of(run_cleanly(student))
    assert shown.count("not answered yet") >= len(solved)
    assert "Correct." not in shown
    assert re.search("[12] sliders moved", shown)


@pytest.mark.parametrize(("paper", "name"), PAPERS.items())
def test_the_audit_is_a_closing_appendix_that_settles_todays_edition(paper, name):
    cells = load(name).cells
    in_audit = ["audit" in tags(cell) for cell in cells]
    assert in_audit == sorted(in_audit)
    assert cells[in_audit.index(True)].source.startswith("## Appendix: the audit")
    assert f"settle(edition={EDITIONS[paper]})" in "".join(cell.source for cell in cells)
    lesson = "\n".join(cell.source for cell in cells if "audit" not in tags(cell))
    assert "A 50-minute class can stop here" in lesson
    assert not re.search(r"^\s*assert |ledger\.(check|explain|mark)\(", lesson, re.MULTILINE)


@pytest.mark.parametrize(("paper", "name"), PAPERS.items())
def test_the_book_can_link_every_table_to_its_computation(paper, name):
    tables = read_ledger().query("paper == @paper")["table"].unique()
    wanted = {f"{kind}-{table}" for table in tables for kind in ("table", "audit")}
    assert wanted <= {tag for cell in load(name).cells for tag in tags(cell)}


def test_a_students_own_helpers_file_is_warned_of(tmp_path, capsys):
    main(["lab", "--copy-only", str(tmp_path)])
    assert capsys.readouterr().err == ""
    (tmp_path / "helpers.py").write_text("mine = 1", encoding="utf-8")
    assert main(["lab", "--copy-only", str(tmp_path)]) == 0
    assert "helpers.py in place of" in capsys.readouterr().err


def test_student_copies_warn_of_notebooks_that_were_already_there(tmp_path, capsys):
    main(["lab", "--copy-only", str(tmp_path)])
    main(["lab", "--student", "--copy-only", str(tmp_path)])
    assert "may hold solutions" in capsys.readouterr().out
    assert solutions(nbformat.read(tmp_path / PAPERS["wr74"], as_version=4))


@pytest.mark.parametrize(
    ("answer", "reply"),
    [(0.1249, "Correct"), (0.126, "Not quite"), (None, "not answered"), ({}, "not a dict")],
)
def test_an_answer_is_checked_to_its_decimals(answer, reply, capsys):
    exercises.check(answer, exercises.fingerprint(0.12, 2), decimals=2)
    assert reply in capsys.readouterr().out
