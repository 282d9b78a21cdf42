"""The `memoranda` command: the notebooks, the papers' tables, and stations."""

import argparse
import ast
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from helpers.paths import PAPERS

_THRESHOLD_UNITS = {
    "hot": ("F", "C"),
    "cold": ("F", "C"),
    "snow": ("in", "cm"),
    "water": ("in", "mm"),
}

# Each command imports what it needs when it runs, so that --help answers at once.


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Exit status 1 is a failed verification or search, and 2 a wrong request."""
    options = _parser().parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # A narrow locale must not hide a result.
    try:
        return options.run(options) or 0
    except BrokenPipeError:  # As in `memoranda table ... | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (OSError, ValueError) as error:
        print(f"memoranda: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(version("climate-memoranda"))
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="memoranda", description="Climate Memoranda's notebooks.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser("lab", help="copy the notebooks to a folder and open them")
    lab.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        help="default: memoranda, or memoranda-student; files already there are kept",
    )
    lab.add_argument(
        "--student", action="store_true", help="leave out solutions, audits and outputs"
    )
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.add_argument("--no-browser", action="store_true", help="print the address only")
    lab.add_argument("--port", type=int, default=8888, help="first port to try (default: 8888)")
    lab.set_defaults(run=_lab)

    verify = commands.add_parser("verify", help="recompute the papers and print their scorecards")
    verify.add_argument("papers", metavar="PAPER", nargs="*", help=f"any of {', '.join(PAPERS)}")
    verify.add_argument("--csv", metavar="FILE", type=Path, help="save the ledger to a new file")
    verify.set_defaults(run=lambda given: _verify(given.papers or list(PAPERS), given.csv))

    table = commands.add_parser("table", help="print a paper's table with the values to use")
    table.add_argument("paper", metavar="PAPER", help=f"one of {', '.join(PAPERS)}")
    table.add_argument("table", metavar="TABLE", help="the paper's label, such as 2A, or text")
    table.add_argument("--csv", metavar="FILE", type=Path, help="save it to a new file instead")
    table.set_defaults(run=lambda given: _table(given.paper, given.table, given.csv))

    find = commands.add_parser("find", help="find a station's ID by its name or position")
    find.add_argument("words", metavar="TEXT", nargs="*", help="such as: portland oregon")
    find.add_argument(
        "--near", nargs=2, type=float, metavar=("LAT", "LON"), help="south and west are negative"
    )
    find.add_argument(
        "--having",
        metavar="ELEMENT",
        action="append",
        default=[],
        help="tmax, tmin, precip, snow, thunder or hail; may be repeated",
    )
    find.add_argument("--min-years", metavar="N", type=int, default=0, help="shortest record")
    find.add_argument("--limit", metavar="N", type=int, default=20, help="default: 20 stations")
    find.add_argument("--refresh", action="store_true", help="download today's list from NOAA")
    find.set_defaults(run=_find)

    report = commands.add_parser("report", help="write one station's briefing as an HTML page")
    report.add_argument(
        "source", metavar="SOURCE", nargs="*", help="a daily file, or several; or a GHCN-Daily ID"
    )
    report.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="default: SOURCE-briefing.html, here"
    )
    report.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    report.add_argument("--soundings", metavar="FILE", nargs="+", help="files, or an IGRA ID")
    report.add_argument("--years", nargs=2, type=int, metavar=("FIRST", "LAST"))
    report.add_argument(
        "--compare", nargs=4, type=int, metavar="YEAR", help="two periods (default: halves)"
    )
    report.add_argument("--units", choices=["us", "metric"], default="us", help="of the page")
    for name, units in _THRESHOLD_UNITS.items():
        report.add_argument(
            f"--{name}", type=float, help="threshold, in the page's units: {} or {}".format(*units)
        )
    report.add_argument("--name", help="the page's title")
    report.add_argument(
        "--read",
        metavar="OPTION=VALUE",
        action="append",
        default=[],
        help="for reading SOURCE, if an error asks for one: units=metric",
    )
    report.set_defaults(run=_report)
    return parser


def _report(options: argparse.Namespace) -> None:
    from helpers.analysis.briefing import station_briefing

    if not (given := options.source or options.soundings):
        raise ValueError("give a daily file or a station's ID, or --soundings.")
    stem = re.sub(r"[^\w-]", "", Path(given[0]).name.partition(".")[0]) or "station"
    output = (options.output or Path(f"{stem}-briefing.html")).expanduser()
    if os.path.lexists(output) and not options.overwrite:
        raise ValueError(f"{output} exists. Give -o a new name, or add --overwrite.")
    settings: dict[str, Any] = {
        f"{name}_{units[options.units == 'metric'].lower()}": getattr(options, name)
        for name, units in _THRESHOLD_UNITS.items()
    }
    settings |= {name: getattr(options, name) for name in ("soundings", "years", "units", "name")}
    settings["compare"] = (
        [options.compare[:2], options.compare[2:]] if options.compare else "halves"
    )
    try:
        reading = dict(map(_option, options.read))
        briefing = station_briefing(options.source or None, read_options=reading, **settings)
    except ValueError as error:
        advice = r"In a briefing, that goes in read_options=\{'(\w+)'.*"
        raise ValueError(re.sub(advice, r'Here, write --read "\1=...".', str(error))) from None
    briefing.to_html(output, overwrite=options.overwrite)
    print(f"{briefing}\nWritten to {output}.")


def _option(text: str) -> tuple[str, Any]:
    """Read NAME=VALUE, where the value is a word, or a list or dict as Python writes it."""
    name, _, value = text.partition("=")
    if not value.startswith(("[", "{", "'", '"', "True")):
        return name, value
    try:
        return name, ast.literal_eval(value)
    except (SyntaxError, ValueError):
        raise ValueError(f"--read {text} is not understood. Put each name in quotes.") from None


def _find(options: argparse.Namespace) -> int:
    from helpers import find_stations, report

    if not (options.words or options.near or options.refresh):
        raise ValueError("give part of a station's name, or --near LAT LON.")
    chosen = {name: getattr(options, name) for name in ("having", "min_years", "limit", "refresh")}
    near = options.near and tuple(options.near)
    with warnings.catch_warnings(action="ignore"):  # The report, printed below, repeats them.
        found = find_stations(" ".join(options.words) or None, near=near, **chosen)
    if not found.empty:
        # Minima have the years of the maxima, or nearly, and hail would not fit the screen.
        shown = found.drop(columns=["elevation_m", "tmin_years", "hail_years"])
        shown = shown.round(2).rename(columns=lambda name: name.removesuffix("_years"))
        print(shown.rename(columns={"latitude": "lat", "longitude": "lon"}).to_string(index=False))
    print(*report(found), sep="\n", file=sys.stderr)
    return int(found.empty)


def _lab(options: argparse.Namespace) -> None:
    folder = options.folder or Path("memoranda-student" if options.student else "memoranda")
    _copy_notebooks(folder, options.student)
    if not options.copy_only:
        _open_lab(folder, options.port, options.no_browser)


def _copy_notebooks(folder: Path, student: bool) -> None:
    import nbformat

    from helpers.papers.execution import load, shipped
    from helpers.presentation.exercises import student_copy

    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    names, kept = shipped(), []
    for name in names:
        notebook = student_copy(load(name)) if student else load(name)
        try:
            with (folder / name).open("x", encoding="utf-8") as file:
                nbformat.write(notebook, file)
        except FileExistsError:
            kept.append(name)
    print(f"{len(names) - len(kept)} notebooks copied to {folder}; {len(kept)} already there kept.")
    if student and kept:
        print("Those kept may hold solutions. For copies to hand out, name an empty folder.")
    for own in (folder / "helpers.py", folder / "helpers" / "__init__.py"):
        if own.exists() and own.resolve().parent != Path(__file__).resolve().parent:
            print(
                f"Warning: the notebooks will import {own} in place of this project's helpers "
                "package, and stop with an ImportError. Rename it, to my_helpers for example.",
                file=sys.stderr,
            )


def _open_lab(folder: Path, port: int, no_browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    arguments = ["--ip=127.0.0.1", f"--port={port}", f"--ServerApp.root_dir={folder.resolve()}"]
    arguments += ["--LabApp.default_url=/lab/tree/0-start-here.ipynb"]
    # The book promises no network unless asked, and JupyterLab would look for news and updates.
    arguments += [
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if no_browser:
        arguments.append("--no-browser")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        arguments.append("--allow-root")  # As in a container, where there is no other user.
    sys.stdout.flush()
    LabApp.launch_instance(argv=arguments)


def _verify(papers: Sequence[str], csv: Path | None) -> int:
    import pandas as pd
    from tqdm import tqdm

    from helpers.papers.comparison import summing_up
    from helpers.papers.execution import execute, load

    if unknown := [paper for paper in papers if paper not in PAPERS]:
        raise ValueError(f"no paper is called {unknown[0]!r}. Choose from {', '.join(PAPERS)}.")
    _require_new(csv)

    ledgers, failed = [], []
    for paper in dict.fromkeys(papers):
        notebook = load(PAPERS[paper])
        cells = sum(cell.cell_type == "code" for cell in notebook.cells)
        with tqdm(total=cells, desc=paper, unit="cell", leave=False) as progress:
            run = execute(notebook, progress.update, figures=False)
        print(f"{paper}: {PAPERS[paper]}")
        if run.ledger is not None:
            ledgers.append(run.ledger)
            print(summing_up(run.ledger))
        if run.error or run.ledger is None:
            failed.append(paper)
            print(f"FAILED. {run.error or 'The notebook never settled its ledger.'}")
        print(flush=True)

    if csv and ledgers:
        pd.concat(ledgers).to_csv(csv, mode="x", index=False, lineterminator="\n")
    print(f"FAILED: {', '.join(failed)}." if failed else "Every disagreement is in the errata.")
    return 1 if failed else 0


def _table(paper: str, label: str, csv: Path | None) -> None:
    from helpers.papers.corrected import corrected_table

    _require_new(csv)
    table = corrected_table(paper, label)
    verdict, *changes = table.attrs["report"]
    if csv:
        table.to_csv(csv, mode="x", encoding="utf-8-sig", lineterminator="\n")
        print(f"Saved to {csv}.")
    else:
        grid = table.drop(columns="warning", errors="ignore")
        print(grid.rename_axis(None).to_string(), end="\n\n")
        for row, warning in table.get("warning", {}).items():
            print(f"Warning, {row}: {warning}\n" * bool(warning), end="")
    print(verdict)
    if table.map(lambda cell: cell.startswith("?")).any(axis=None):
        print("A cell that we cannot vouch for is ? and then what was printed.")
    if changes:
        print(f"For each reason: helpers.report(helpers.corrected_table({paper!r}, {label!r}))")


def _require_new(csv: Path | None) -> None:
    if csv and os.path.lexists(csv):
        raise ValueError(f"{csv} exists, and is never overwritten. Give --csv a new name.")
    if csv and not csv.parent.is_dir():
        raise ValueError(f"there is no folder {csv.parent}. Create it, or save elsewhere.")


if __name__ == "__main__":
    sys.exit(main())
