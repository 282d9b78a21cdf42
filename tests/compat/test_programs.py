"""A program written against the released version still runs."""

import ast
import inspect
import json
import runpy
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import helpers
from helpers.cli import _parser
from helpers.exercises import marking

SURFACE = Path(__file__).with_name("surface.py")


def public(body):
    """Each public name that these statements define, with the statement."""
    for node in body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        names = [n.id for t in targets if t for n in ast.walk(t) if isinstance(n, ast.Name)]
        if isinstance(node, ast.ImportFrom) and node.module.startswith("helpers"):
            # A program could take a name from any module that imported it.
            names = [alias.asname or alias.name for alias in node.names]
        for name in [node.name] if hasattr(node, "name") else names:
            if not name.startswith("_") or name == "__init__":
                yield name, node


def broken_calls(old, now):
    """The ways in which a call that fitted the definition `old` would not fit `now`."""
    signature, arguments = inspect.signature(now), old.args
    positional = [each.arg for each in arguments.args if each.arg != "cls"]
    keywords = dict.fromkeys(each.arg for each in arguments.kwonlyargs)
    defaults = zip(keywords, arguments.kw_defaults, strict=True)
    needed = dict.fromkeys(name for name, default in defaults if default is None)
    if list(signature.parameters)[: len(positional)] != positional:
        yield f"no longer begins with {positional}"
    try:
        signature.bind(*positional, **keywords)
        signature.bind(*positional[: len(positional) - len(arguments.defaults)], **needed)
    except TypeError as error:
        yield str(error)


def breaks(body, owner, where):
    fields = []
    for name, node in public(body):
        if inspect.isclass(owner) and isinstance(node, ast.AnnAssign):
            fields.append(name)
        elif not hasattr(owner, name):
            yield f"{where}.{name} is gone"
        elif isinstance(node, ast.ClassDef):
            yield from breaks(node.body, getattr(owner, name), f"{where}.{name}")
        elif isinstance(node, ast.FunctionDef) and callable(now := getattr(owner, name)):
            yield from (f"{where}.{name}: {how}" for how in broken_calls(node, now))
    if fields and list(inspect.signature(owner).parameters)[: len(fields)] != fields:
        yield f"{where} no longer begins with the fields {fields}"


def breaks_in_any_module(release):
    """The releases with one package promised every name that has no leading underscore."""
    modules = sorted((release.folder / "helpers").rglob("*.py"))
    assert len(modules) > 60
    for file in modules:
        parts = file.relative_to(release.folder).with_suffix("").parts
        name = ".".join(parts).removesuffix(".__init__")
        yield from breaks(ast.parse(file.read_bytes()).body, import_module(name), name)


def breaks_in_what_is_exported(release):
    """The later ones promised what they export, and the attributes of what that returns."""
    sources = json.loads(release.run(SURFACE.read_text(encoding="utf-8")))
    assert "what climate_memoranda.fit_gumbel returns" in sources
    today = runpy.run_path(str(SURFACE))["public_objects"]()
    for way, source in sources.items():
        if way not in today:
            yield f"{way} is gone"
            continue
        for node in ast.parse(source).body:
            if isinstance(node, ast.ClassDef):
                yield from breaks(node.body, today[way], way)
            else:
                yield from (f"{way}: {how}" for how in broken_calls(node, today[way]))


def test_every_public_name_and_argument_is_still_there(release):
    search = breaks_in_what_is_exported if release.has_library else breaks_in_any_module
    assert list(search(release)) == []


def test_a_released_exercise_still_has_its_number_and_its_answers(release):
    if not release.has_library:
        pytest.skip("this release kept its answers in its notebooks")
    schemes = {}
    for file in (release.folder / "helpers" / "exercises" / "answers").glob("*.toml"):
        schemes |= tomllib.loads(file.read_text(encoding="utf-8"))
    assert len(schemes) >= 39
    for exercise, scheme in schemes.items():
        for right in scheme["right"]:
            assert marking.reply(right["value"], exercise) == marking.CORRECT, exercise


def test_the_comparison_notices_a_break():
    old = ast.parse("def fit_counts(values, *, fast=True): ...\ndef absent(): ...").body
    assert len(list(breaks(old, helpers, "helpers"))) == 3


def test_the_top_level_names_are_all_still_exported(release):
    assert set(release.run("print(*helpers.__all__)").split()) <= set(helpers.__all__)


@pytest.mark.parametrize(
    "program",
    [
        "import helpers; helpers.counts.CountFit; helpers.readers.soundings.igra.parse",
        "import helpers.display; helpers.display.scores; helpers.display.table",
        "from helpers import days, originals; days.annual_max; originals.thom_row",
        "import helpers.readers.daily.tidy; helpers.readers.daily.tidy.__code__",
        "from helpers.methods import intervals; from helpers.papers.cells import Cell; Cell.finely",
        "from helpers.extremes import *; annual_maxima; fit_gumbel",
        "from helpers import *; fit_counts([0, 1, 2, 3, 9]).distribution",
    ],
)
def test_each_way_of_importing_works_in_a_fresh_python(program):
    subprocess.run([sys.executable, "-W", "error::ImportWarning", "-c", program], check=True)


def test_a_fit_is_still_made_of_its_fields():
    fit = helpers.fit_counts([0, 0, 0, 1, 2, 9, float("nan")])
    assert list(vars(fit)) == ["model", "method", "n", "mean", "variance", "k"]
    assert import_module("helpers.counts").CountFit(**vars(fit)) == fit


@pytest.mark.parametrize(
    "line",
    [
        "lab",
        "lab here --student --copy-only --no-browser --port 1",
        "verify wr74 wr80 --csv x.csv",
        "table wr74 12 --csv x.csv",
        "report a.csv b.csv -o x.html --overwrite --soundings s.txt --name X --read units=us",
        "report a.csv --output x.html --years 1961 2020 --compare 1961 1990 1991 2020",
        "report a.csv --units metric --hot 30 --cold 0 --freeze -2 --snow 1 --water 25",
        "find reno --near 39.5 -119.8 --having snow --min-years 30 --limit 5 --refresh",
    ],
)
def test_the_commands_take_their_flags(line):
    assert _parser().parse_args(line.split()).command == line.split()[0]
