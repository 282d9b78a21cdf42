"""A printed table beside its recomputation, as a notebook shows it."""

from __future__ import annotations

import html
from typing import Any

import pandas as pd

from climate_memoranda.presentation.markup import Html, escape
from helpers.audit.comparison import tally
from helpers.audit.corrected import LAST_DIGIT, row_order, table_name

# The colours are translucent, to suit light and dark themes.
_STRONG = "rgba(213,60,0,.45)"
_PALE = "rgba(230,159,0,.25)"
_GREY = "rgba(128,128,128,.3)"
# GitHub drops styles, so a sign says the same as the colour.
_SIGNS = {"explained": "†", "differs": "✗", "illegible": "?"}
_MISSES = {"≈": "off by one in the last digit", "✗": "disagrees"}
_PARTS = ["printed", "with the slip", "slip corrected"]


def side_by_side(cells: pd.DataFrame, folded: bool = False) -> Html:
    """Lay out ledger rows of one table as the paper does, each recomputed value beside its cell."""
    if cells.empty:
        raise ValueError("No printed cell has those labels. Ledger.printed(table) lists them.")
    summary = tally(cells["table"].iloc[0], cells["verdict"])
    key = {sign: verdict for verdict, sign in _SIGNS.items()}
    return _titled_grid(cells.assign(sign=cells["verdict"].map(_SIGNS)), summary, key, folded)


def marked(cells: pd.DataFrame, folded: bool = False) -> Html:
    """Like `side_by_side` for a lesson: only agreement is marked, and no verdict is named."""
    name = _name_in_a_lesson(cells)
    if (cells["verdict"] == "").all():
        line = f"{name}: nothing could be recomputed."
        return Html(f"<p>{escape(line)}</p>", line)
    return _titled_grid(_with_misses(cells), f"{name}: {_agreement(cells)}", _MISSES, folded)


def with_slip(slipped: pd.DataFrame, right: pd.DataFrame, folded: bool = False) -> Html:
    """Show the print, its reproduction with the authors' slip, and the corrected values.

    The two arguments are the same ledger rows, checked with the slip and without it.
    """
    name = _name_in_a_lesson(right)
    checked = right["verdict"] != ""
    agreeing = checked & (right["verdict"] != "differs")
    summary = (
        f"{name}: with the slip, {_agreement(slipped)}. "
        f"Without it, {agreeing.sum()} of {checked.sum()} agree"
    )
    cells = slipped.assign(corrected=right["recomputed"], stands=agreeing)
    return _titled_grid(_with_misses(cells), summary, _MISSES, folded)


def _name_in_a_lesson(cells: pd.DataFrame) -> str:
    table = cells["table"].iloc[0]
    return "The paper's text, by section" if table == "text" else table_name(table)


def _agreement(cells: pd.DataFrame) -> str:
    checked = cells[cells["verdict"] != ""]
    agreeing = (checked["verdict"] != "differs").sum()
    slight = _is_slight(checked).sum()
    sentence = f"{agreeing} of {len(checked)} recomputed numbers agree"
    if slight == 1:
        return f"{sentence}, and 1 more misses only in the last digit"
    if slight:
        return f"{sentence}, and {slight} more miss only in the last digit"
    return sentence


def _is_slight(cells: pd.DataFrame) -> pd.Series:
    return pd.to_numeric(cells["off_by"]) <= LAST_DIGIT


def _with_misses(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows and columns that were recomputed, and give each disagreement its sign."""
    checked = cells[cells["verdict"] != ""]
    cells = cells[cells["row"].isin(checked["row"])]
    # A column of data is kept beside the results that it heads, as "Jul O" is beside "Jul C".
    group = cells["column"].str.replace(r" \S+$", "", regex=True)
    cells = cells[group.isin(group[checked.index])]
    sign = _is_slight(cells).map({True: "≈", False: "✗"})
    return cells.assign(sign=sign.where(cells["verdict"] == "differs"), note="")


def _titled_grid(cells: pd.DataFrame, summary: str, key: dict[str, str], folded: bool) -> Html:
    widths = _widths(cells)
    grid = _grid(cells, widths)

    openings = {
        1: "As printed",
        2: "Printed, then <i>recomputed</i>",
        3: "Printed, then <i>recomputed</i>; a corrected value that is not the printed one is bold",
    }
    used = set(cells["sign"])
    signs = [f"{sign} {meaning}" for sign, meaning in key.items() if sign in used]
    legend = "; ".join([openings[max(widths.values())], *signs])

    title = f"<b>{escape(summary)}.</b>"
    if folded:
        markup = f"<details><summary>{title}</summary>\n<p>{legend}.</p>{grid}\n</details>"
    else:
        markup = f"<p>{title} {legend}.</p>\n{grid}"
    return Html(markup, summary)


def _widths(cells: pd.DataFrame) -> dict[str, int]:
    """How many values each column shows: the print, its recomputation, and then any correction."""
    widths = dict.fromkeys(cells["column"], 1)
    is_computed = (cells["recomputed"] != "") & (cells["verdict"] != "input")
    widths |= dict.fromkeys(cells.loc[is_computed, "column"], 2)
    if "corrected" in cells:
        is_moved = cells["corrected"] != cells["recomputed"]
        widths |= dict.fromkeys(cells.loc[is_moved, "column"], 3)
    return widths


def _grid(cells: pd.DataFrame, widths: dict[str, int]) -> str:
    at = {(cell.row, cell.column): cell for cell in cells.itertuples()}
    lines = []
    for row in row_order(cells):
        entries = "".join(_entry(at.get((row, column)), width) for column, width in widths.items())
        lines.append(f"<tr><th>{escape(row)}</th>{entries}</tr>")
    body = "\n".join(lines)
    return (
        '<table style="white-space:nowrap;table-layout:auto">\n'
        f"<thead>{_headings(widths)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
    )


def _headings(widths: dict[str, int]) -> str:
    """The paper's headings. Where a slip is shown, a second row names the parts of each column."""
    heads = ""
    parts = ""
    for column, width in widths.items():
        heads += f'<th colspan="{width}" style="text-align:center">{escape(column)}</th>'
        names = _PARTS if width == len(_PARTS) else ["printed", "recomputed"][:width]
        parts += "".join(f"<th><small>{name}</small></th>" for name in names)
    if len(_PARTS) not in widths.values():
        return f"<tr><th></th>{heads}</tr>"
    return f"<tr><th></th>{heads}</tr><tr><th></th>{parts}</tr>"


def _entry(cell: Any, width: int) -> str:
    if cell is None:
        return "<td></td>" * width

    printed = escape(cell.printed)
    if pd.isna(cell.sign):
        entry = f"<td>{printed}</td>"
    else:
        attributes = f'style="background:{_colour(cell)}" title="{html.escape(cell.note)}"'
        entry = f"<td {attributes}><b>{printed}{cell.sign}</b></td>"
    if width > 1:
        recomputed = "" if cell.verdict == "input" else escape(cell.recomputed)
        entry += f"<td><i>{recomputed}</i></td>"
    if width > 2:
        corrected = escape(cell.corrected)
        entry += f"<td>{corrected}</td>" if cell.stands else f"<td><b>{corrected}</b></td>"
    return entry


def _colour(cell: Any) -> str:
    if cell.sign == "?":
        return _GREY
    # The ledger of commit 4906214 has no `off_by`.
    off_by = getattr(cell, "off_by", "")
    if off_by and float(off_by) <= LAST_DIGIT:
        return _PALE
    return _STRONG
