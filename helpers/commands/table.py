"""`memoranda table`: print one of the papers' tables with the values to use."""

from __future__ import annotations

import argparse
from pathlib import Path

from helpers.commands.output import print_paragraph, require_new, save_output
from helpers.paths import PAPERS

SUMMARY = "print a paper's table with the values to use"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's arguments."""
    parser.add_argument("paper", metavar="PAPER", help=f"one of {', '.join(PAPERS)}")
    parser.add_argument("table", metavar="TABLE", help="the paper's label, such as 2A, or text")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="save it to a new file instead")


def run(options: argparse.Namespace) -> None:
    """Print or save the table, and then print our verdict on it and its warnings."""
    from helpers.audit import corrected
    from helpers.audit.written import table_verdict

    require_new(options.csv)
    cells = corrected.cells_of(options.paper, options.table)
    paper, label = cells[["paper", "table"]].iloc[0]
    has_candidates = cells["candidates"] != ""

    if options.csv:
        text = corrected.corrected_table(paper, label).to_csv(lineterminator="\n")
        save_output(options.csv, text.encode("utf-8-sig"))
        print(f"Saved to {options.csv}.")
        marked = cells["doubtful"]
        candidates = "Where a cell has two candidate values, the file's last column gives both."
    else:
        grid = corrected.grid_of(cells, corrected.with_candidates(cells))
        print(grid.rename_axis(None).to_string())
        marked = cells["doubtful"] & ~has_candidates
        candidates = "Where a cell gives two values, we cannot tell which is right."

    print_paragraph(table_verdict(cells))
    for warning, place in corrected.warnings_of(cells).items():
        print_paragraph(f"Warning for {place}: {warning}")
    if marked.any():
        print_paragraph("A cell that we cannot vouch for is ? and then what was printed.")
    if has_candidates.any():
        print_paragraph(candidates)
    if (cells["changed"] | cells["doubtful"]).any():
        print("\nFor the reason behind each change, run this in Python:")
        print("  import climate_memoranda as cm, helpers")
        print(f"  print(cm.report(helpers.corrected_table({paper!r}, {label!r})))")
