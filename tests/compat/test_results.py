"""A program written for a released version still gives that version's results."""

import json
import re
import runpy
import warnings
from functools import cache
from pathlib import Path

import pytest

import climate_memoranda as cm

# The released versions need pandas 3.
pytest.importorskip("pandas", minversion="3")

RUNNER = Path(__file__).with_name("results.py")
FOLDER = Path(__file__).with_name("programs")
_runner = runpy.run_path(str(RUNNER))
FILES = sorted(FOLDER.glob("*.py"))
PROGRAMS = _runner["programs_in"](FILES)
# Each file's programs are compared with the releases that gave their right results.
RIGHT_IN = {
    "daily_records": ["4906214", "5f58ada", "9e53d1b"],
    "soundings": ["4906214", "5f58ada", "9e53d1b"],
    "new_in_5f58ada": ["5f58ada", "9e53d1b"],
    "refused_by_5f58ada": ["4906214", "9e53d1b"],
    "new_in_9e53d1b": ["9e53d1b"],
    "broken_by_9e53d1b": ["5f58ada"],
}
WRONG_IN = {"refused_by_5f58ada": "5f58ada", "broken_by_9e53d1b": "9e53d1b"}


def file_of(name):
    return name.partition(".")[0]


@pytest.fixture(scope="session")
def outcomes_of(unpack):
    @cache
    def outcomes(commit):
        right = [file for file in FILES if commit in RIGHT_IN[file.stem]]
        wrong = [file for file in FILES if commit == WRONG_IN.get(file.stem)]
        return json.loads(unpack(commit).run(RUNNER.read_text(encoding="utf-8"), *right, *wrong))

    return outcomes


@cache
def run_today(name):
    """Give a program's values, and the warnings that it gave about its data."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = PROGRAMS[name]()
    doubts = [str(each.message) for each in caught if each.category is cm.DataWarning]
    return _runner["flattened"](result), doubts


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_gives_the_released_result(name, outcomes_of):
    values, _ = run_today(name)
    assert any(value is not None for value in values)
    for commit in RIGHT_IN[file_of(name)]:
        released = outcomes_of(commit)[name]
        assert "error" not in released, f"{commit}: {released['error']}"
        assert values == pytest.approx(released["values"], rel=1e-9), commit


@pytest.mark.parametrize("name", [name for name in PROGRAMS if file_of(name) in WRONG_IN])
def test_a_program_that_a_release_broke_does_show_its_fault(name, outcomes_of):
    values, _ = run_today(name)
    released = outcomes_of(WRONG_IN[file_of(name)])[name]
    assert released.get("values") != pytest.approx(values, rel=1e-9)


@pytest.mark.parametrize("name", [name for name in PROGRAMS if file_of(name) not in WRONG_IN])
def test_ordinary_data_give_no_warning(name):
    _, doubts = run_today(name)
    if name.endswith("precipitation_and_depth"):
        # It asks for the depth of snow, which Greer's file lacks.
        assert "depth_in is NaN on every day" in doubts.pop()
    assert doubts == []


def test_the_programs_use_every_name_that_a_release_exported(release):
    files = [file for file in FILES if release.commit in RIGHT_IN[file.stem]]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    exported = [f"helpers.{name}" for name in release.run("print(*helpers.__all__)").split()]
    if release.has_library:
        names = release.run("print(*climate_memoranda.__all__)")
        exported += [f"cm.{name}" for name in names.split()]
    assert len(exported) >= 19
    called = re.findall(r"\b((?:cm|helpers)\.\w+)[(.]", source)
    caught = re.findall(r"(?:except |category=)(cm\.\w+)", source)
    assert set(exported) - {*called, *caught} == set()
