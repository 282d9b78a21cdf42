"""What every shipped notebook owes its readers, beyond the outputs that nbval compares."""

import json
import re

import nbformat
import pytest
from lessons import tags
from running import outputs

import climate_memoranda as cm
import helpers
from climate_memoranda.papers.printed import read_ledger
from helpers import exercises
from helpers.cli import main
from helpers.notebooks import load, shipped
from helpers.paths import PAPERS

NOTEBOOKS = shipped()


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


@pytest.mark.parametrize(("paper", "name"), PAPERS.items())
def test_the_book_can_link_every_table_to_its_computation(paper, name):
    tables = read_ledger().query("paper == @paper")["table"].unique()
    wanted = {f"{kind}-{table}" for table in tables for kind in ("table", "audit")}
    assert wanted <= {tag for cell in load(name).cells for tag in tags(cell)}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_needs_two_import_lines_from_the_project(name):
    code = "\n".join(cell.source for cell in load(name).cells if cell.cell_type == "code")
    ours = re.findall(r"^ *(?:from|import) (?:helpers|climate_memoranda)\b.*", code, re.MULTILINE)
    # "On your own station" runs by itself, and so has the two lines again.
    assert len(ours) == (4 if name in PAPERS.values() else 2)
    assert set(ours[::2]) == {"import climate_memoranda as cm"}
    for line in ours[1::2]:
        assert line.startswith("from helpers import ")
        assert set(re.findall(r"\w+", line)[3:]) <= set(helpers.__all__)
    assert set(re.findall(r"(?<![\w.])cm\.(\w+)", code)) <= set(cm.__all__)
    for module in ("exercises", "paths", "plots"):
        used = re.findall(rf"(?<![\w.]){module}\.(\w+)", code)
        assert set(used) <= set(getattr(helpers, module).__all__)


@pytest.mark.parametrize("option", [[], ["--student"]], ids=["solved", "student"])
def test_a_copied_notebook_has_no_dead_link(option, tmp_path):
    assert main(["lab", "--copy-only", "--classes", *option, str(tmp_path)]) == 0
    for name in [file.name for file in tmp_path.iterdir()]:
        cells = nbformat.read(tmp_path / name, as_version=4).cells
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
        anchors = {heading.replace(" ", "-").lower() for heading in headings}
        anchors |= {f"cell-id={cell.id}".lower() for cell in cells}
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            if file:
                assert (tmp_path / file).exists(), f"{name} links to {file}"
            else:
                assert anchor.lower() in anchors, f"{name} links to #{anchor}"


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
