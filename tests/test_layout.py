"""Imports run only downward, and nothing heavy loads before it is needed."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import climate_memoranda as cm
import helpers
from helpers import compat

LIBRARY = Path(cm.__file__).parent
HELPERS = Path(helpers.__file__).parent
SHARED = {"files", "paths", "progress"}
MAY_IMPORT = {
    "records": set(),
    "readers": {"records", *SHARED},
    "methods": {"records", "presentation"},
    "presentation": {"records", "methods", "files", "paths"},
    "papers": {"records", "methods", "paths"},
    "analysis": {"records", "readers", "methods", "presentation", "papers", *SHARED},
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
    sources = (file.read_text(encoding="utf-8") for file in folder.rglob("*.py"))
    return {name for source in sources for name in imported(source)}


def parts_of(package, names):
    return {f"{name}.".split(".")[1] for name in names if name.partition(".")[0] == package}


def run_python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_downward(folder):
    used = parts_of("climate_memoranda", imported_in(LIBRARY / folder))
    assert used <= {folder, *MAY_IMPORT[folder]}


def test_every_module_of_the_library_is_in_a_layer():
    assert {file.stem for file in LIBRARY.glob("*.py")} == {"__init__", *SHARED}
    assert {file.parent.name for file in LIBRARY.glob("*/*.py")} == set(MAY_IMPORT)


def test_the_library_never_imports_helpers():
    assert not parts_of("helpers", imported_in(LIBRARY))
    run = run_python("import sys; from climate_memoranda import *; print('helpers' in sys.modules)")
    assert run.stdout == "False\n", run.stderr


def test_only_the_base_of_the_fits_hands_work_up_to_presentation():
    sources = {file.name: file.read_text("utf-8") for file in (LIBRARY / "methods").glob("*.py")}
    used = {name: parts_of("climate_memoranda", imported(text)) for name, text in sources.items()}
    assert [name for name in used if "presentation" in used[name]] == ["fits.py"]


def test_the_library_loads_matplotlib_only_to_draw():
    run = run_python(
        "import sys; from climate_memoranda import *\n"
        "fit_counts([2, 3, 2, 3, 2, 3])._repr_html_()\n"
        "print('matplotlib' in sys.modules)"
    )
    assert run.stdout == "False\n", run.stderr


def test_methods_neither_read_nor_draw():
    libraries = {name.partition(".")[0] for name in imported_in(LIBRARY / "methods")}
    assert not libraries & {"matplotlib", "IPython", "pathlib", "io", "os", "requests"}


def test_the_project_uses_no_old_path_itself():
    names = imported_in(HELPERS) | imported_in(HELPERS.parent / "scripts")
    assert not parts_of("helpers", names) & set(compat.HOMES)


def test_help_loads_no_heavy_library():
    run = run_python(
        "import sys, contextlib, helpers.cli\n"
        "with contextlib.suppress(SystemExit): helpers.cli.main(['--help'])\n"
        "sys.exit(' '.join({'numpy', 'pandas', 'IPython', 'nbformat'} & set(sys.modules)) or 0)"
    )
    assert (run.returncode, run.stderr) == (0, "") and "verify" in run.stdout


@pytest.mark.parametrize("package", [cm, helpers])
def test_editors_see_the_names_that_load_lazily(package):
    source = Path(package.__file__).read_text(encoding="utf-8")
    aliases = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.alias))
    declared = {alias.asname for alias in aliases if alias.asname}
    assert declared == {name for names in package._BY_TASK.values() for name in names}
    assert all(hasattr(package, name) and name in dir(package) for name in package.__all__)
    with pytest.raises(AttributeError, match="fit_nothing"):
        package.fit_nothing  # noqa: B018
