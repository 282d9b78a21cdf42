"""`memoranda lab`: copy the notebooks to a folder, and open JupyterLab there."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nbformat import NotebookNode

SUMMARY = "copy the notebooks to a folder and open them"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's arguments."""
    parser.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        help="default: memoranda, or memoranda-student; files already there are kept",
    )
    # nbgrader's source holds the solutions, so it must not go into a folder for students.
    readers = parser.add_mutually_exclusive_group()
    readers.add_argument(
        "--student", action="store_true", help="leave out solutions, audits and outputs"
    )
    readers.add_argument(
        "--nbgrader",
        action="store_true",
        help="also write the homework for nbgrader, in DIR/source",
    )
    parser.add_argument(
        "--classes", action="store_true", help="also write a short notebook for each class"
    )
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument("--no-browser", action="store_true", help="print the address only")
    parser.add_argument("--port", type=int, default=8888, help="first port to try (default: 8888)")


def run(options: argparse.Namespace) -> None:
    """Copy the notebooks that the folder lacks, and then serve it until JupyterLab is closed."""
    default = "memoranda-student" if options.student else "memoranda"
    folder = options.folder or Path(default)
    _copy_notebooks(folder, options)
    _warn_of_own_helpers(folder)
    if not options.copy_only:
        _open_lab(folder, options.port, options.no_browser)


def _copy_notebooks(folder: Path, options: argparse.Namespace) -> None:
    import nbformat

    from climate_memoranda import files
    from helpers.notebooks import standalone_copy, student_copy

    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")

    make_copy = student_copy if options.student else standalone_copy
    makers = _makers_of_notebooks(options)
    absent = [name for name in makers if not os.path.lexists(folder / name)]
    for name in absent:
        text = nbformat.writes(make_copy(makers[name]())) + "\n"
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        files.save(folder / name, text.encode("utf-8"))

    kept = len(makers) - len(absent)
    print(f"{len(absent)} notebooks copied to {folder}; {kept} already there kept.")
    if options.student and kept:
        print("Those kept may hold solutions. For copies to hand out, name an empty folder.")


def _makers_of_notebooks(options: argparse.Namespace) -> dict[str, Callable[[], NotebookNode]]:
    """A function for each notebook's path, so that one which is already there is not made."""
    from helpers.handouts.classes import class_notebook
    from helpers.handouts.homework import homework_notebook
    from helpers.handouts.outline import classes_of
    from helpers.notebooks import load, shipped
    from helpers.paths import PAPERS

    makers: dict[str, Callable[[], NotebookNode]] = {
        name: partial(load, name) for name in shipped()
    }
    if not (options.classes or options.nbgrader):
        return makers
    for lesson in PAPERS.values():
        for taught in classes_of(lesson):
            if options.classes:
                makers[f"{taught.name}.ipynb"] = partial(class_notebook, taught)
            if options.nbgrader and taught.homework:
                name = f"homework-{taught.number}"
                makers[f"source/{name}/{name}.ipynb"] = partial(homework_notebook, taught)
    return makers


def _warn_of_own_helpers(folder: Path) -> None:
    our_package = Path(__file__).resolve().parents[1]
    for own in (folder / "helpers.py", folder / "helpers" / "__init__.py"):
        if own.exists() and own.resolve().parent != our_package:
            print(
                f"Warning: the notebooks will import {own} in place of this project's helpers "
                "package, and stop with an ImportError. Rename it, to my_helpers for example.",
                file=sys.stderr,
            )


def _open_lab(folder: Path, port: int, no_browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    arguments = [
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--ServerApp.root_dir={folder.resolve()}",
        "--LabApp.default_url=/lab/tree/0-start-here.ipynb",
        # The book promises no network unless asked, and JupyterLab would look for news and updates.
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if no_browser:
        arguments.append("--no-browser")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # A container often has no other user.
        arguments.append("--allow-root")
    sys.stdout.flush()
    LabApp.launch_instance(argv=arguments)
