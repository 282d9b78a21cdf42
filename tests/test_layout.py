"""Imports run only downward, and nothing heavy loads before it is needed."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import helpers
from helpers.papers.execution import load, shipped

PACKAGE = Path(helpers.__file__).parent
MAY_IMPORT = {
    "records": set(),
    "readers": {"records", "paths"},
    "methods": {"records"},
    "presentation": {"records", "paths"},
    "papers": {"records", "readers", "methods", "presentation", "paths"},
    "analysis": {"records", "readers", "methods", "presentation", "papers", "paths"},
}


def imported(source):
    """The dotted names that `source` imports anywhere."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imported_in(folder):
    sources = (file.read_text(encoding="utf-8") for file in (PACKAGE / folder).rglob("*.py"))
    return {name for source in sources for name in imported(source)}


def parts_of_helpers(names):
    return {f"{name}.".split(".")[1] for name in names if name.partition(".")[0] == "helpers"}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_downward(folder):
    assert parts_of_helpers(imported_in(folder)) <= {folder, *MAY_IMPORT[folder]}


def test_every_module_is_in_a_folder():
    assert {file.stem for file in PACKAGE.glob("*.py")} == {"__init__", "cli", "paths"}
    assert {file.parent.name for file in PACKAGE.glob("*/*.py")} == {*MAY_IMPORT, "compat"}


def test_methods_neither_read_nor_draw():
    libraries = {name.partition(".")[0] for name in imported_in("methods")}
    assert not libraries & {"matplotlib", "IPython", "pathlib", "io", "os", "requests", "pooch"}


def test_neither_the_command_nor_a_notebook_uses_an_old_path():
    sources = [c.source for name in shipped() for c in load(name).cells if c.cell_type == "code"]
    sources.append((PACKAGE / "cli.py").read_text(encoding="utf-8"))
    used = parts_of_helpers(name for source in sources for name in imported(source))
    assert used <= {"", "paths", *MAY_IMPORT, *helpers.__all__}


def test_help_loads_no_heavy_library():
    program = (
        "import sys, contextlib, helpers.cli\n"
        "with contextlib.suppress(SystemExit): helpers.cli.main(['--help'])\n"
        "sys.exit(' '.join({'numpy', 'pandas', 'IPython', 'nbformat'} & set(sys.modules)) or 0)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8")
    assert (run.returncode, run.stderr) == (0, "") and "verify" in run.stdout


def test_editors_see_the_names_that_load_lazily():
    declared = imported((PACKAGE / "__init__.py").read_text(encoding="utf-8"))
    loaded = {f"{getattr(helpers, name).__module__}.{name}" for name in helpers.__all__}
    assert {name for name in declared if name.startswith("helpers.")} == loaded
    assert set(helpers.__all__) <= set(dir(helpers))
    with pytest.raises(AttributeError, match="fit_nothing"):
        helpers.fit_nothing  # noqa: B018
