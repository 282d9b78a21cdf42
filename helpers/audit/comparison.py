"""Printed tables beside their recomputation, and our verdicts, as a notebook shows them."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import pandas as pd

from climate_memoranda.papers.printed import read_ledger
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.presentation.markup import Html, escape
from helpers.audit.corrected import LAST_DIGIT, paper_key, row_order, table_name
from helpers.audit.verdicts import VERDICTS, scorecard
from helpers.audit.written import WRITTEN, table_verdict
from helpers.tables import Text, table

# The colours are translucent, to suit light and dark themes.
_STRONG = "rgba(213,60,0,.45)"
_PALE = "rgba(230,159,0,.25)"
_GREY = "rgba(128,128,128,.3)"
# GitHub drops styles, so a sign says the same as the colour.
_SIGNS = {"explained": "†", "differs": "✗", "illegible": "?"}


def paper_verdicts(paper: str | None = None) -> Html:
    """Display what is wrong with each paper, how much it matters, and what to do about it.

    Parameters
    ----------
    paper : str, optional
        One paper, such as "wr74", for which each table then gets a sentence too. The default is
        all the papers, without their tables.

    Returns
    -------
    Html
        An object that a notebook displays, and that prints as plain text. The counts of the
        ledger's verdicts come last, behind a fold.

    Examples
    --------
    >>> print(paper_verdicts("wr119"))  # doctest: +ELLIPSIS
    Randerson, D., 1977: ...
    Reuse the method, but do not forecast with the printed equations ...
    """
    ledger = read_ledger()
    if paper is None:
        return summing_up(ledger, by="paper")
    return summing_up(ledger[ledger["paper"] == paper_key(paper, ledger)])


def summing_up(cells: pd.DataFrame, by: str = "table") -> Html:
    """Display our verdict on each `paper`, or on each `table` too, and then the counts."""
    parts = []
    for paper, rows in cells.groupby("paper", sort=False):
        if paper in WRITTEN:
            parts.append(_paper_verdict(str(paper)))
        if by == "table":
            parts.append(_table_verdicts(rows))

    counts = scores(scorecard(cells, by))
    fold = f"<details><summary>The count of each verdict</summary>\n{counts.markup}</details>"
    parts.append(Html(fold, counts.text))
    return Html("\n".join(part.markup for part in parts), "\n\n".join(part.text for part in parts))


def _paper_verdict(paper: str) -> Html:
    verdict = WRITTEN[paper]
    citation = PAPERS[paper].citation
    in_italics = re.sub(r"\*(.+?)\*", r"<i>\1</i>", escape(citation))
    markup = (
        f"<p><b>{escape(PAPERS[paper].title)}.</b> {in_italics}</p>\n"
        f"<blockquote><p><b>{escape(verdict.advice)}</b> {escape(verdict.reasons)}</p></blockquote>"
    )
    return Html(markup, f"{citation.replace('*', '')}\n{verdict.advice} {verdict.reasons}")


def _table_verdicts(cells: pd.DataFrame) -> Html:
    items = []
    lines = []
    for label, rows in cells.groupby("table", sort=False):
        name = table_name(str(label))
        sentence = table_verdict(rows)
        items.append(f"<li><b>{escape(name)}.</b> {escape(sentence)}</li>")
        lines.append(f"{name}: {sentence}")
    return Html("\n".join(["<ul>", *items, "</ul>"]), "\n".join(lines))


def scores(scorecard: pd.DataFrame) -> Html:
    """Display a scorecard, and the share of the recomputed cells that are left unexplained."""
    counts = table(scorecard.reset_index(), index=False)
    line = unexplained(scorecard)
    return Html(f"{counts.markup}\n<p>{line}</p>", f"{counts.text}\n{line}")


def unexplained(scorecard: pd.DataFrame) -> str:
    """Say what share still differs, both with and without the cells that passed a weaker check."""
    totals = scorecard.loc["all"]
    differs = totals["differs"]
    strict = totals["reproduced"] + totals["explained"] + differs
    checked = strict + totals["consistent"]
    return (
        f"Unexplained: {differs} of {checked:,} cells checked ({differs / max(checked, 1):.1%}); "
        f"without the merely consistent, {differs} of {strict:,} ({differs / max(strict, 1):.1%})."
    )


def tally(table_label: str, verdicts: Iterable[str]) -> Text:
    """Sum up one step of a check in a line."""
    counts = Counter(verdicts)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    return Text(f"{table_name(table_label)}: {summary or 'no cells'}")


def side_by_side(cells: pd.DataFrame, folded: bool = False) -> Html:
    """Lay out ledger rows of one table as the paper does, each recomputed value beside its cell."""
    if cells.empty:
        raise ValueError("No printed cell has those labels. Ledger.printed(table) lists them.")
    summary = tally(cells["table"].iloc[0], cells["verdict"])
    key = {sign: verdict for verdict, sign in _SIGNS.items()}
    return _titled_grid(cells.assign(sign=cells["verdict"].map(_SIGNS)), summary, key, folded)


def marked(cells: pd.DataFrame, folded: bool = False) -> Html:
    """Like `side_by_side` for a lesson: only agreement is marked, and no verdict is named."""
    checked = cells[cells["verdict"] != ""]
    name = table_name(cells["table"].iloc[0])
    if checked.empty:
        line = f"{name}: nothing could be recomputed."
        return Html(f"<p>{escape(line)}</p>", line)
    cells = cells[cells["row"].isin(checked["row"])]
    # A column of data is kept beside the results that it heads, as "Jul O" is beside "Jul C".
    group = cells["column"].str.replace(r" \S+$", "", regex=True)
    cells = cells[group.isin(group[checked.index])]

    differs = cells["verdict"] == "differs"
    slight = pd.to_numeric(cells["off_by"]) <= LAST_DIGIT
    summary = f"{name}: {len(checked) - differs.sum()} of {len(checked)} recomputed numbers agree"
    if slight.sum() == 1:
        summary += ", and 1 more misses only in the last digit"
    elif slight.any():
        summary += f", and {slight.sum()} more miss only in the last digit"

    sign = slight.map({True: "≈", False: "✗"}).where(differs)
    key = {"≈": "off by one in the last digit", "✗": "disagrees"}
    return _titled_grid(cells.assign(sign=sign, note=""), summary, key, folded)


def _titled_grid(cells: pd.DataFrame, summary: str, key: dict[str, str], folded: bool) -> Html:
    computed = (cells["recomputed"] != "") & (cells["verdict"] != "input")
    paired = set(cells.loc[computed, "column"])
    grid = _grid(cells, paired)

    opening = "Printed, then <i>recomputed</i>" if paired else "As printed"
    used = set(cells["sign"])
    signs = [f"{sign} {meaning}" for sign, meaning in key.items() if sign in used]
    legend = "; ".join([opening, *signs])

    title = f"<b>{escape(summary)}.</b>"
    if folded:
        markup = f"<details><summary>{title}</summary>\n<p>{legend}.</p>{grid}\n</details>"
    else:
        markup = f"<p>{title} {legend}.</p>\n{grid}"
    return Html(markup, summary)


def _grid(cells: pd.DataFrame, paired: set[str]) -> str:
    """The table itself, in which each of the `paired` columns is two columns wide."""
    columns = cells["column"].unique()
    heads = ""
    for column in columns:
        width = 2 if column in paired else 1
        heads += f'<th colspan="{width}" style="text-align:center">{escape(column)}</th>'

    at = {(cell.row, cell.column): cell for cell in cells.itertuples()}
    lines = []
    for row in row_order(cells):
        entries = "".join(_entry(at.get((row, column)), column in paired) for column in columns)
        lines.append(f"<tr><th>{escape(row)}</th>{entries}</tr>")
    body = "\n".join(lines)
    return (
        '<table style="white-space:nowrap;table-layout:auto">\n'
        f"<thead><tr><th></th>{heads}</tr></thead>\n<tbody>\n{body}\n</tbody>\n</table>"
    )


def _entry(cell: Any, paired: bool) -> str:
    if cell is None:
        return "<td></td><td></td>" if paired else "<td></td>"

    printed = escape(cell.printed)
    if pd.isna(cell.sign):
        entry = f"<td>{printed}</td>"
    else:
        attributes = f'style="background:{_colour(cell)}" title="{html.escape(cell.note)}"'
        entry = f"<td {attributes}><b>{printed}{cell.sign}</b></td>"
    if not paired:
        return entry
    recomputed = "" if cell.verdict == "input" else escape(cell.recomputed)
    return f"{entry}<td><i>{recomputed}</i></td>"


def _colour(cell: Any) -> str:
    if cell.sign == "?":
        return _GREY
    # The ledger of commit 4906214 has no `off_by`.
    off_by = getattr(cell, "off_by", "")
    if off_by and float(off_by) <= LAST_DIGIT:
        return _PALE
    return _STRONG
