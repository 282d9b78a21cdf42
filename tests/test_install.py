"""The project works when installed outside the checkout, and its descriptions of itself agree."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import requests
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from serving import lab

from helpers import paths
from helpers.notebooks import load, shipped

ROOT = paths.NOTEBOOKS.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NOTEBOOKS = shipped()
PACKAGES = {"climate_memoranda", "helpers"}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    """The scripts folder of a new environment, whose source has since been deleted."""
    scratch = tmp_path_factory.mktemp(request.param)
    source = scratch / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    pip = [sys.executable, "-m", "pip"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if request.param == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", scratch, source, cwd=scratch)
        (target,) = scratch.glob("*.whl")
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
            run("git", *author, *step, cwd=source)
        target = f"git+{source.as_uri()}"

    # A copy of conda's Python would not find the shared libraries that lie beside the original.
    venv.create(scratch / "env", symlinks=sys.platform != "win32")
    places = sysconfig.get_paths("venv", vars={"base": scratch / "env"})
    # Borrow the dependencies, so that no network is needed. The checkout is not among them.
    Path(places["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    scripts = Path(places["scripts"])
    run(scripts / "python", "-m", "pip", "install", *offline, "-I", target, cwd=scratch)
    source.rename(scratch / "gone")
    return scripts


@pytest.mark.slow
def test_verify_runs_from_the_installed_copy(installed, tmp_path):
    data = run(installed / "python", "-c", "import helpers.paths as p; print(p.DATA)", cwd=tmp_path)
    assert Path(data.strip()).is_relative_to(installed.parent.resolve())
    shown = run(installed / "memoranda", "verify", "wr74", cwd=tmp_path)
    assert shown.endswith("Every disagreement is in the errata.\n")


def test_the_library_works_beside_a_users_own_helpers_file(installed, tmp_path):
    (tmp_path / "helpers.py").write_text("mine = 1", encoding="utf-8")
    program = (
        "import climate_memoranda as cm, helpers\n"
        "model = cm.printed_model('tmax_f', at_least=85, region='Idaho')\n"
        "print(helpers.mine, model.n, cm.find_stations('central park').iloc[0].tolist())"
    )
    shown = run(installed / "python", "-c", program, cwd=tmp_path)
    assert shown.startswith("1 ") and "USW00094728" in shown


def test_old_paths_and_answers_come_with_the_installed_copy(installed, tmp_path):
    program = "import helpers.counts, helpers.methods.counts; helpers.exercises.check(-1e9, '1.1')"
    assert run(installed / "python", "-c", program, cwd=tmp_path).strip()
    assert "verify" in run(installed / "python", "-m", "helpers.cli", "--help", cwd=tmp_path)


def test_lab_copies_and_serves_on_loopback_behind_a_token(installed, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTERLAB_DIR", str(Path(sys.prefix, "share", "jupyter", "lab")))
    mine = tmp_path / "class" / NOTEBOOKS[-1]
    mine.parent.mkdir()
    mine.write_bytes(b"my work")
    with lab(installed / "memoranda", "class", tmp_path) as server, requests.Session() as client:
        client.trust_env = False
        assert server["hostname"] == "127.0.0.1"
        contents = f"{server['url']}api/contents"
        assert client.get(contents, timeout=30).status_code == 403
        listing = client.get(contents, params={"token": server["token"]}, timeout=30).json()
    assert sorted(entry["name"] for entry in listing["content"]) == NOTEBOOKS
    assert mine.read_bytes() == b"my work"


def test_the_conda_environment_lists_what_the_project_and_its_tests_need():
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    listed = re.findall(r"^  - (\S+)$", text.partition("dependencies:")[2], flags=re.MULTILINE)
    needed = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["test"]]
    only_for_conda = ["sqlite>=3.40", "pip", "pip:"]
    assert listed == [f"python{PROJECT['requires-python']}", *needed, *only_for_conda]


def test_every_dependency_has_a_pin_that_satisfies_it():
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    assert not [line for line in lines if "://" in line]
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    for group in [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]:
        for wanted in map(Requirement, group):
            name = canonicalize_name(wanted.name)
            versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == name]
            assert versions and all(version in wanted.specifier for version in versions), name


def test_all_that_is_imported_is_a_runtime_dependency():
    files = [file for package in PACKAGES for file in (ROOT / package).rglob("*.py")]
    sources = [file.read_text(encoding="utf-8") for file in files]
    sources += [c.source for name in NOTEBOOKS for c in load(name).cells if c.cell_type == "code"]
    imported = set()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    third_party = imported - sys.stdlib_module_names - PACKAGES
    declared = {canonicalize_name(Requirement(line).name) for line in PROJECT["dependencies"]}
    assert {canonicalize_name(providers[module][0]) for module in third_party} <= declared
