"""How the tests run a lesson: once, in this process, so that all its tests can use its names.

A test that needs other code resumes from a copy of that run's state. Only a
test that changes the printed numbers has to start again from the top, with `audit_after`.
"""

import ast
import copy
import gc
import io
import re
import shutil
import tempfile
import warnings
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from numbers import Real
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import NamedTuple

import ipywidgets
import matplotlib as mpl
import pytest

from climate_memoranda.papers.printed import read_cells
from helpers import exercises, paths, plots
from helpers.notebooks import execute, load
from helpers.notebooks import tags_of as tags

TEACHERS_PAGE = Path(__file__).parents[1] / "docs" / "teaching.md"
# A kernel does not show these to its reader.
_UNSEEN = (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)


class Rerun(NamedTuple):
    """The names that some cells left behind, and the text that they showed."""

    names: SimpleNamespace
    text: str


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def prose(cells):
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def anchor_of(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def on_teachers_page(heading):
    """The part of the teachers' page from the heading that begins so, up to the next heading."""
    page = TEACHERS_PAGE.read_text(encoding="utf-8")
    (part,) = re.findall(rf"^{re.escape(heading)}.*?(?=^#|\Z)", page, re.MULTILINE | re.DOTALL)
    return part


def first_tagged(cells, tag):
    """The position of the first cell that has this tag."""
    return next(at for at, cell in enumerate(cells) if tag in tags(cell))


def names_assigned(cell):
    names = (node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, ast.Store)}


class Lesson:
    """A paper's notebook after Run All.

    `names` has its variables, and `assigned` the numbers that each cell gave to any, by cell ID.
    """

    # A run can be resumed just before the first cell with one of these tags.
    CHECKPOINTS = ("exercises", "parameters")

    def __init__(self, paper):
        self.cells = load(paths.PAPERS[paper]).cells
        self.names = ModuleType("__main__")
        self.assigned = {}
        self._states = {}
        tag_at = {first_tagged(self.cells, tag): tag for tag in self.CHECKPOINTS}
        with _as_in_a_kernel(figures=False):
            for at, cell in enumerate(self.cells):
                if at in tag_at:
                    self._states[tag_at[at]] = _copy_of(vars(self.names))
                if cell.cell_type == "code":
                    _run(cell.source, vars(self.names))
                    self.assigned[cell.id] = _numbers_assigned(cell, vars(self.names))

    def rerun(self, sources, *, before=None, figures=False, **changed):
        """Run code after the last cell, or from a checkpoint, and leave the lesson as it was."""
        live = vars(self.names)
        finished = dict(live)
        state = _copy_of(self._states[before] if before else finished)
        # The lesson's functions read their globals from this very dictionary, so it is refilled.
        live.clear()
        live.update(state, **changed)
        try:
            with _as_in_a_kernel(figures) as shown:
                for source in sources:
                    _run(source, live)
            return Rerun(SimpleNamespace(**live), shown.getvalue())
        finally:
            live.clear()
            live.update(finished)


lesson_of = cache(Lesson)


def run_afresh(sources, afterwards):
    """Run cells with no names defined, and then call `afterwards` with their sliders.

    The result is the text that the cells showed, and the number of sliders.
    """
    names = {}
    other_sliders = _live_sliders()
    with _as_in_a_kernel(figures=False) as shown:
        for source in sources:
            _run(source, names)
        sliders = [box for box in _live_sliders() if box not in other_sliders]
        afterwards(sliders)
    return shown.getvalue(), len(sliders)


def on_own_station(paper, **parameters):
    """All that "On your own station" shows by itself, with other values as its parameters."""
    cells = load(paths.PAPERS[paper]).cells
    section = cells[first_tagged(cells, "parameters") : first_tagged(cells, "audit")]
    defaults, *steps = (cell.source for cell in code(section))
    settings = [f"{name} = {value!r}" for name, value in parameters.items()]
    fresh_names = {}
    with _as_in_a_kernel(figures=True) as shown:
        for source in [defaults, *settings, *steps]:
            _run(source, fresh_names)
    return shown.getvalue()


def audit_after(paper, edits):
    """Run a lesson on a copy of the paper in which some cells have other text.

    `edits` gives that text by table, row and column. The last cell, which holds the audit to the
    errata, must be the first to fail. The result is the ledger's rows, and its complaint.
    """
    with tempfile.TemporaryDirectory() as scratch, pytest.MonkeyPatch.context() as patch:
        data = shutil.copytree(paths.DATA, Path(scratch, "data"))
        for (table, row, column), text in edits.items():
            file = data / "printed" / paper / f"{table}.csv"
            cells = read_cells(file)
            (at,) = cells.index[(cells["row"] == row) & (cells["column"] == column)]
            cells.loc[at, "printed"] = text
            cells.to_csv(file, index=False, encoding="utf-8")
        patch.setenv("MEMORANDA_DATA", str(data))
        run = execute(load(paths.PAPERS[paper]), figures=False)
    assert [stop.settles for stop in run.stops] == [True], run.error
    assert (run.ledger["verdict"] != "").all()
    return run.ledger.set_index(["table", "row", "column"]), run.error


def _run(source, names):
    """Run one cell, and print the value of its last line as a kernel would show it."""
    tree = ast.parse(source)
    ends_in_a_value = tree.body and isinstance(tree.body[-1], ast.Expr)
    last = tree.body.pop() if ends_in_a_value else None
    exec(compile(tree, "<cell>", "exec"), names)
    if last is not None:
        value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
        if value is not None:
            print(repr(value))


def _numbers_assigned(cell, names):
    values = (names.get(name) for name in names_assigned(cell))
    return [float(value) for value in values if isinstance(value, Real)]


@contextmanager
def _as_in_a_kernel(figures):
    """Gather what the cells show, and fail if any of it would be a warning."""
    mpl.use("agg")
    with (
        pytest.MonkeyPatch.context() as patch,
        mpl.rc_context(),
        warnings.catch_warnings(record=True) as caught,
        redirect_stdout(io.StringIO()) as shown,
        redirect_stderr(io.StringIO()) as complaints,
    ):
        warnings.simplefilter("always")
        patch.setenv("MEMORANDA_NO_FIGURES", "" if figures else "1")
        patch.setattr(exercises, "_remind_of_blanks", True)
        for module in (exercises, plots):
            patch.setattr(module, "display", lambda bundle, **_: print(bundle["text/plain"]))
        plots.use_style()
        yield shown
    seen = [each for each in caught if each.filename == "<cell>" or not _is_unseen(each)]
    assert [str(each.message) for each in seen] == []
    assert complaints.getvalue() == ""


def _is_unseen(warning):
    return issubclass(warning.category, _UNSEEN)


def _copy_of(names):
    shared = [value for value in names.values() if isinstance(value, ModuleType)]
    shared.append(names.get("__builtins__"))
    return copy.deepcopy(names, {id(value): value for value in shared})


def _live_sliders():
    return [each for each in gc.get_objects() if type(each) is ipywidgets.VBox]
