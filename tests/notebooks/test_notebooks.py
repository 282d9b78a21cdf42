"""What every shipped notebook owes its readers, beyond the outputs that nbval compares."""

import json
import re

import nbformat
import pytest
from running import outputs, run_cleanly, run_with, text_of

from helpers.cli import main
from helpers.papers.execution import PAPERS, load, shipped
from helpers.presentation import exercises

NOTEBOOKS = shipped()

MOVE_EVERY_SLIDER = """
import ipywidgets
boxes = [w for w in ipywidgets.widgets.widget._instances.values() if isinstance(w, ipywidgets.VBox)]
for *controls, picture in (box.children for box in boxes):
    for control in controls:
        pictures = set()
        for value in (control.min, control.max, control.value):
            control.value = value
            pictures.add(bytes(picture.value))
        assert len(pictures) > 1, f"{control.description} changes nothing"
print(f"{len(boxes)} sliders moved")
"""


def solutions(notebook):
    return [cell for cell in notebook.cells if "solution" in cell.metadata.get("tags", [])]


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
    assert 4 <= len(solved) <= 6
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

    student.cells.append(nbformat.v4.new_code_cell(MOVE_EVERY_SLIDER))
    shown = text_of(run_cleanly(student))
    assert shown.count("not answered yet") == len(solved)
    assert "Correct." not in shown
    assert re.search("[12] sliders moved", shown)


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


def test_the_thunderstorm_notebook_fits_a_real_thunder_record(samples):
    shown = run_with(PAPERS["wr74"], source=str(samples / "daily" / "USW00014920.csv.gz"), month=6)
    years, mean = re.findall(r"(\d+) years, mean ([\d.]+),", shown)[-1]
    assert int(years) > 60 and 5 < float(mean) < 10
