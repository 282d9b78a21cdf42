"""The book's finder: its search box, and the cells, parts of papers and words that it searches."""

import json
import re
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from cell_meanings import (
    BAKER_TOWNS,
    column_meaning,
    misplaced_rows,
    pentad_days,
    row_meaning,
    states_of_sites,
)
from finder_places import places
from paper_index import entries_of
from reference import public_names

import climate_memoranda as cm
from climate_memoranda.papers.printed import read_cells, read_ledger
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.readers.noaa.names import STATE_NAMES
from helpers import paths
from helpers.audit.corrected import judged, table_name
from helpers.audit.effects import OTHER, ranked
from helpers.audit.verdicts import CAUTION, chance_worth_showing
from helpers.audit.written import table_verdict

# These are the papers' own words for what the ledger's columns abbreviate.
_COLUMN_WORDS = {
    "C": "computed calculated",
    "O": "observed",
    "MXL": "maximum likelihood",
    "MOM": "moments",
    "EYE": "by eye",
    "slope": "regression coefficient",
    "n": "sample size",
    "s": "standard deviation",
    "Sxx": "sum of squares",
}


def search_box(root: str) -> str:
    """The search box, on a page from which `root` leads to the book's top folder."""
    return (
        "```{raw} html\n"
        f'<form id="finder" role="search" action="{root}find.html">'
        '<label for="finder-text">Find a printed number</label>'
        '<input id="finder-text" name="find" type="search" autocomplete="off" '
        'placeholder="Try 3.368, New York or Baker eq. 27"></form>'
        '<div id="finder-results" aria-live="polite"></div>\n'
        "```"
    )


def write_index(file: Path) -> None:
    """Write the ledger as a script, which unlike JSON can be loaded from a file:// address."""
    ledger = judged(read_ledger())
    ledger["chance"] = chance_worth_showing(ledger)
    tables = ledger.groupby(["paper", "table"], sort=False)
    index = {
        "tables": [_table(paper, table, cells) for (paper, table), cells in tables],
        "papers": [_paper(paper) for paper in PAPERS],
        "functions": public_names(),
        **places(),
    }
    text = json.dumps(index, separators=(",", ":"))
    file.write_text(f"window.LEDGER = {text};\n", encoding="utf-8")


def title_of(paper: str, table: str) -> str:
    """The name of a table, with its paper's."""
    return f"{PAPERS[paper].short_name}, {table_name(table)}"


def lesson_page(paper: str) -> str:
    """The address of a paper's lesson, from the book's top folder."""
    return f"notebooks/{Path(PAPERS[paper].notebook).stem}.html"


def caption_of(paper: str, table: str) -> tuple[str, str]:
    """A table's caption in the paper, and our guide to reading it."""
    if table == "text":
        return "The numbers in the paper's prose and equations", ""
    captions = read_cells(paths.DATA / "captions.csv").set_index(["paper", "table"])
    return captions.at[(paper, table), "caption"], captions.at[(paper, table), "guide"]


def _paper(paper: str) -> dict[str, Any]:
    about = PAPERS[paper]
    return {
        "key": paper,
        "name": about.short_name,
        "words": _words_for_paper(paper),
        "lesson": lesson_page(paper),
        "parts": [asdict(entry) for entry in entries_of(paper)],
    }


def _table(paper: str, table: str, cells: pd.DataFrame) -> dict[str, Any]:
    caption, _ = caption_of(paper, table)
    return {
        "page": f"{paper}-{table}",
        "paper": paper,
        "label": table,
        "name": title_of(paper, table),
        "words": _words_for_table(paper, table),
        "verdict": table_verdict(cells),
        "rows": {row: row_meaning(paper, table, row, caption) for row in cells["row"].unique()},
        "columns": {name: column_meaning(paper, table, name) for name in cells["column"].unique()},
        "misplaced": misplaced_rows() if (paper, table) == ("thom1957", "1") else [],
        "cells": [_fields(cell) for cell in ranked(cells).itertuples()],
    }


def _fields(cell: Any) -> list[str | bool]:
    """One cell, in the order of FIELDS in docs/_static/cells.js."""
    error = ""
    if cell.changed and cell.quantity != OTHER and pd.notna(cell.effect):
        error = cell.quantity.amount(cell.effect)
    return [
        cell.row,
        cell.column,
        cell.printed,
        cell.recomputed,
        cell.verdict,
        cell.note.partition(CAUTION)[0].strip(),
        cell.warning,
        cell.use,
        cell.candidates,
        error,
        cell.chance,
        cell.doubtful,
        cell.changed,
        _words_for_cell(cell),
    ]


def _words_for_paper(paper: str) -> str:
    about = PAPERS[paper]
    return f"{paper} {about.short_name} {about.author} {about.year}"


def _words_for_table(paper: str, table: str) -> str:
    caption, _ = caption_of(paper, table)
    # A caption's months, years and asides are true of the whole table, and name none of its cells.
    caption = re.sub(r"from \w+ through \w+|\(.*?\)|\d+", "", caption)
    states = [code for code, name in STATE_NAMES.items() if name.title() in caption]
    return " ".join([_words_for_paper(paper), caption, *states])


def _words_for_cell(cell: Any) -> str:
    """What else a reader may call a cell's row and column."""
    if cell.table == "text":
        return ""
    words = [_COLUMN_WORDS.get(cell.column.split()[-1], "")]
    if cell.paper == "thom1957":
        words += ["first", _words_for_state(_thom_states()[cell.row])]
    elif (cell.paper, cell.table) == ("wr80", "6"):
        words.append(_words_for_state(states_of_sites()[cell.row]))
    elif cell.paper == "baker1969":
        if cell.row[-3:] in BAKER_TOWNS:
            town, state = BAKER_TOWNS[cell.row[-3:]]
            words += [town, _words_for_state(state)]
        if cell.table in ("A", "B"):
            words.append(_words_for_pentad(cell.row))
    return " ".join(words).strip()


def _words_for_state(code: str) -> str:
    return f"{code} {STATE_NAMES[code]}"


@cache
def _words_for_pentad(row: str) -> str:
    days = pentad_days(row)
    dates = [f"{day.month}/{day.day}" for day in days]
    return " ".join([*days.month_name().unique(), *dates])


@cache
def _thom_states() -> dict[str, str]:
    return cm.thom_stations()["state"].to_dict()
