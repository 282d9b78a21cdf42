"""`memoranda verify`: recompute the papers, and compare the verdicts with the published ones."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from helpers.commands.output import print_paragraph, require_new, save_output
from helpers.paths import PAPERS

if TYPE_CHECKING:
    import pandas as pd

    from helpers.notebooks import Run

SUMMARY = "recompute the papers, and list any verdict that has changed"

_OPENING = (
    "This runs each paper's notebook, which recomputes the numbers that the paper prints. It then "
    "compares what it finds with our published list of their errors, the errata."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's arguments."""
    parser.add_argument("papers", metavar="PAPER", nargs="*", help=f"any of {', '.join(PAPERS)}")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="save the ledger to a new file")
    parser.add_argument("--details", action="store_true", help="give our verdict on each table too")


def run(options: argparse.Namespace) -> int:
    """Give the exit status: 1 if a verdict changed or a notebook did not run cleanly, else 0."""
    import pandas as pd

    papers = list(dict.fromkeys(options.papers or PAPERS))
    for paper in papers:
        if paper not in PAPERS:
            raise ValueError(f"no paper is called {paper!r}. Choose from {', '.join(PAPERS)}.")
    require_new(options.csv)

    print_paragraph(_OPENING)
    outcomes = {}
    for paper in papers:
        outcome = outcomes[paper] = _recompute(paper)
        print(f"\n{paper}: {PAPERS[paper]}")
        if outcome.ledger is not None and not outcome.error:
            _print_findings(paper, outcome.ledger, options.details)
    print(flush=True)

    ledgers = [outcome.ledger for outcome in outcomes.values() if outcome.ledger is not None]
    if options.csv and ledgers:
        text = pd.concat(ledgers).to_csv(index=False, lineterminator="\n")
        save_output(options.csv, text.encode("utf-8"))

    failed = []
    for paper, outcome in outcomes.items():
        if not _list_changes(paper, outcome):
            failed.append(paper)
    if failed:
        print(f"FAILED: {', '.join(failed)}.")
        return 1
    print("The check passed: the notebooks found what we published.")
    print("To see a table with its corrections, run, for example, `memoranda table wr74 12`.")
    print("Every disagreement is in the errata.")
    return 0


def _recompute(paper: str) -> Run:
    from climate_memoranda.progress import progress_bar
    from helpers.notebooks import execute, load

    notebook = load(PAPERS[paper])
    cells = sum(cell.cell_type == "code" for cell in notebook.cells)
    with progress_bar(total=cells, desc=paper, unit="cell", leave=False) as progress:
        # An edited number may stop one step, and the reader still needs the verdicts of the rest.
        return execute(notebook, progress.update, figures=False, keep_going=True)


def _print_findings(paper: str, ledger: pd.DataFrame, details: bool) -> None:
    from helpers.audit.comparison import counts_in_words, summing_up
    from helpers.audit.written import WRITTEN

    if details:
        print(summing_up(ledger))
    else:
        print_paragraph(f"{WRITTEN[paper].advice} {WRITTEN[paper].reasons}")
    print(f"\n{counts_in_words(ledger)}", flush=True)


def _list_changes(paper: str, outcome: Run) -> bool:
    """Print what differs from the published ledger, and say whether the paper still passes."""
    from climate_memoranda.papers.printed import read_ledger
    from helpers.audit.changes import changed_cells, describe

    if outcome.ledger is None:
        print(f"The notebook of {paper} gave no verdicts.")
        _print_stops(outcome)
        return False

    published = read_ledger()
    changed = changed_cells(published[published["paper"] == paper], outcome.ledger)
    if changed.empty:
        _print_stops(outcome)
        return not outcome.error

    # The notebook's last cell stops on a changed verdict, which the list says more plainly.
    _print_stops(outcome, but_the_last_cell=True)
    print(f"What has changed in {paper}:")
    for line in describe(changed):
        print(f"- {line}")
    return not outcome.error and not changed["new_verdict"].any()


def _print_stops(outcome: Run, but_the_last_cell: bool = False) -> None:
    stops = outcome.stops
    if but_the_last_cell:
        stops = [stop for stop in stops if not stop.settles]
    if stops:
        first = stops[0]
        print(f'A step under "{first.section}" could not be done: {first.message}')
    if len(stops) > 1:
        print(f"Later steps that could not be done either: {len(stops) - 1}.")
    if outcome.error and not outcome.stops:
        print(outcome.error)
