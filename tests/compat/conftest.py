import io
import os
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from helpers import paths

RELEASES = ["4906214", "5f58ada", "9e53d1b"]


@dataclass(frozen=True)
class Release:
    """A released version, and the folder that holds its files."""

    commit: str
    folder: Path

    @property
    def has_library(self):
        """Whether it came after the division into two packages."""
        return (self.folder / "climate_memoranda").is_dir()

    def run(self, program, *arguments):
        """Run a program with the released packages imported, and give what it prints."""
        packages = ["helpers", "climate_memoranda"] if self.has_library else ["helpers"]
        guard = "".join(
            f"import {name}; assert {name}.__file__.startswith({str(self.folder)!r})\n"
            for name in packages
        )
        done = subprocess.run(
            [sys.executable, "-c", guard + program, *arguments],
            cwd=self.folder,
            env={**os.environ, "PYTHONPATH": str(self.folder)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        return done.stdout


@pytest.fixture(scope="session")
def unpack(tmp_path_factory):
    """A function that takes a release out of the repository's history."""

    @cache
    def unpacked(commit):
        command = ["git", "-C", paths.NOTEBOOKS.parent, "archive", "--format=zip", commit]
        try:
            archive = subprocess.run(command, capture_output=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            assert not os.environ.get("CI"), f"CI needs commit {commit}: clone the whole history."
            pytest.skip(f"commit {commit} is not here")
        folder = tmp_path_factory.mktemp(commit)
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        return Release(commit, folder)

    return unpacked


@pytest.fixture(scope="session", params=RELEASES)
def release(request, unpack):
    return unpack(request.param)


@pytest.fixture(scope="session")
def latest_release(unpack):
    return unpack(RELEASES[-1])
