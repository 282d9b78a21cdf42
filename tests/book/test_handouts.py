"""What `memoranda lab` writes with --classes and --nbgrader. nbgrader itself marks the homework."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import closing

import nbformat
import pytest
from lessons import code, run_afresh
from running import outputs

from helpers.cli import main
from helpers.handouts.homework import homework_notebook
from helpers.handouts.outline import RESUME, classes_of
from helpers.notebooks import shipped
from helpers.paths import PAPERS

CLASSES = [taught for lesson in PAPERS.values() for taught in classes_of(lesson)]
MARKED = "homework-2.1"


def read(file):
    return nbformat.read(file, as_version=nbformat.NO_CONVERT)


def source_of(notebook):
    return "\n".join(cell.source for cell in notebook.cells)


@pytest.mark.parametrize("student", [False, True])
def test_each_class_gets_a_notebook_with_its_homework(student, tmp_path):
    options = ["--student"] if student else []
    assert main(["lab", str(tmp_path), "--classes", "--copy-only", *options]) == 0
    files = sorted(tmp_path.glob("?.?-*.ipynb"))
    assert [file.name[:3] for file in files] == [taught.number for taught in CLASSES]
    assert len(list(tmp_path.iterdir())) == len(files) + len(shipped())
    for file, taught in zip(files, CLASSES, strict=True):
        notebook = read(file)
        nbformat.validate(notebook)
        text = source_of(notebook)
        assert re.findall(r"^## Class (\d)", text, re.MULTILINE) == [taught.number[-1]]
        assert text.count("### Exercise ") == len(taught.homework)
        assert RESUME not in text
        assert notebook.cells[1].metadata.jupyter.source_hidden
        assert ("exercises.reveal" in text) != student
        assert bool(outputs(notebook)) != student


def test_work_in_a_class_notebook_is_not_replaced(tmp_path):
    mine = tmp_path / f"{CLASSES[0].name}.ipynb"
    mine.write_text("my work", encoding="utf-8")
    assert main(["lab", str(tmp_path), "--classes", "--copy-only"]) == 0
    assert mine.read_text(encoding="utf-8") == "my work"


def test_the_solutions_for_nbgrader_never_go_into_a_folder_for_students(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["lab", str(tmp_path), "--student", "--nbgrader", "--copy-only"])
    assert "not allowed with" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("taught", CLASSES, ids=lambda taught: taught.number)
def test_the_solved_homework_passes_its_own_tests(taught):
    notebook = homework_notebook(taught)
    shown, _ = run_afresh([cell.source for cell in code(notebook.cells)], lambda sliders: None)
    checks = sum("exercises.check" in cell.source for each in taught.homework for cell in each)
    assert shown.count("Correct.") == checks > 0


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A course folder, in which nbgrader has made the students' version of all the homework."""
    pytest.importorskip("nbgrader")
    folder = tmp_path_factory.mktemp("course")
    assert main(["lab", str(folder), "--nbgrader", "--copy-only"]) == 0
    nbgrader(folder, "generate_assignment", "homework-*")
    return folder


def nbgrader(course, *arguments):
    homes = {f"JUPYTER_{kind}_DIR": str(course / f".{kind}") for kind in ("CONFIG", "DATA")}
    # nbgrader calls its database's tool by name, as if the environment were activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *arguments],
        cwd=course,
        env=os.environ | homes | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert done.returncode == 0, done.stderr


def submit(course, student, work):
    """Hand in the students' version, with `work` giving the code of each cell that asks for it."""
    folder = shutil.copytree(course / "release" / MARKED, course / "submitted" / student / MARKED)
    notebook = read(folder / f"{MARKED}.ipynb")
    for cell in code(notebook.cells):
        if "YOUR CODE HERE" in cell.source:
            cell.source = work(cell.metadata.nbgrader.grade_id)
    nbformat.write(notebook, folder / f"{MARKED}.ipynb")


def test_nbgrader_releases_no_solution(course):
    for taught in CLASSES:
        name = f"homework-{taught.number}"
        released = source_of(read(course / "release" / name / f"{name}.ipynb"))
        assert not re.search("SOLUTION|Marking points|answer = |exercises.reveal", released), name
        assert released.count("### Exercise ") == len(taught.homework)
        asks = released.count("\n# YOUR CODE HERE") + released.count("\nYOUR ANSWER HERE")
        assert asks >= len(taught.homework), name


def test_nbgrader_marks_a_right_and_a_wrong_submission(course):
    from nbgrader.api import Gradebook

    source = read(course / "source" / MARKED / f"{MARKED}.ipynb")
    solutions = {cell.metadata.nbgrader.grade_id: cell.source for cell in source.cells}
    submit(course, "right", solutions.get)
    submit(course, "wrong", lambda cell: "answer = 12345")
    nbgrader(course, "autograde", MARKED)

    with closing(Gradebook(f"sqlite:///{course / 'gradebook.db'}")) as book:
        right, wrong = (book.find_submission(MARKED, student) for student in ("right", "wrong"))
        assert right.code_score == right.max_code_score > 0
        assert wrong.code_score == 0
    marked = read(course / "autograded" / "wrong" / MARKED / f"{MARKED}.ipynb")
    assert any(output.get("evalue", "").startswith("Not quite.") for output in outputs(marked))
