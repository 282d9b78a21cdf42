"""The book's corrected edition: a page for each paper, and one for each printed table."""

from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import pandas as pd
import paper_index
from cell_meanings import pentad_days
from finder import caption_of, lesson_page, search_box, title_of
from pages import as_text, folded_counts, paper_verdict

from climate_memoranda.papers.printed import read_ledger
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.records.seasons import day_and_month
from helpers.audit.corrected import (
    LAST_DIGIT,
    judged,
    row_order,
    table_as_shown,
    table_name,
    warnings_of,
    with_candidates,
)
from helpers.audit.effects import ranked
from helpers.audit.written import table_verdict

_TO_REFERENCE = "{{py:obj}}`{0} <climate_memoranda.{0}>`"
_BY_PENTAD = ("baker1969", "B")
_NO_SIDEBAR = "---\nhtml_theme.sidebar_secondary.remove: true\n---\n"
_FIND_PAGE = """\
Type a value as it is printed, such as 3.368; a table or a place, such as "Table 3B August" or
"San Antonio July"; or a part of a paper, such as "WR-74 Equation 11". Errors are listed first, and
the finder names any words that it ignored. This page's address keeps what you typed, so it can be
shared.
"""
_TABLE_PAGE = """\
<div id="edition" data-page="{page}" data-computation="{notebook}#at-table-{table}"
 data-audit="{notebook}#at-audit-{table}">
<p class="paper-caption">{caption}.</p>
<p class="verdict">{verdict}</p>
<div class="controls"><fieldset aria-label="Which values to show">
<label><input type="radio" name="view" value="corrected" checked> Corrected</label>
<label><input type="radio" name="view" value="printed"> As printed</label></fieldset>
<a href="{page}.csv" download>Download the corrected table (CSV)</a>
<a href="{notebook}#at-table-{table}">See it recomputed in the lesson</a></div>
<div class="sheet">{grid}</div>
<ul class="legend">{legend}</ul>
<p>Choose any cell for its reason; the arrow keys move between cells. {guide}</p>
{warnings}
<div id="reason" role="dialog" aria-label="The reason for this cell" hidden></div></div>"""


def pages() -> dict[str, str]:
    """The source of each page, by its path."""
    written = {"find.md": f"{_NO_SIDEBAR}# Find a number\n\n{search_box('')}\n\n{_FIND_PAGE}"}
    for paper, cells in judged(read_ledger()).groupby("paper", sort=False):
        written[f"ledger/{paper}.md"] = _paper_page(paper, cells)
        for table, part in cells.groupby("table", sort=False):
            written[f"ledger/{paper}-{table}.md"] = _table_page(paper, table, part)
    return written


def write_tables(folder: Path) -> None:
    """Write each table as a CSV file, which holds what its page shows."""
    for (paper, table), cells in judged(read_ledger()).groupby(["paper", "table"]):
        shown = table_as_shown(cells)
        if (paper, table) == _BY_PENTAD:
            shown.insert(0, "dates", shown.index.map(_dates_of))
        shown.to_csv(folder / f"{paper}-{table}.csv", encoding="utf-8-sig", lineterminator="\n")


def link_from_docs(cell: Any, name: str) -> str:
    """A link to a cell, from a page in the folder `docs`."""
    return f'<a href="../ledger/{cell.paper}-{cell.table}.html#{_address(cell)}">{name}</a>'


def index_of(paper: str) -> str:
    """A paper's index, for a page that lies one folder down."""

    def link(entry: paper_index.Entry) -> str:
        if entry.verdict == paper_index.NOTHING:
            return entry.name
        return f'<a href="../{lesson_page(paper)}#at-{entry.mark}">{entry.name}</a>'

    return paper_index.index_table(paper, link, _TO_REFERENCE.format)


def _paper_page(paper: str, cells: pd.DataFrame) -> str:
    sentences = ""
    contents = ""
    for table, part in cells.groupby("table", sort=False):
        name = table_name(table)
        sentences += f"- **[{name}]({paper}-{table}.md).** {as_text(table_verdict(part))}\n"
        contents += f"{name} <{paper}-{table}>\n"
    parts = [
        f"{_NO_SIDEBAR}# {PAPERS[paper].title}\n",
        paper_verdict(paper),
        search_box("../") + "\n",
        "## The corrected tables\n",
        sentences,
        "[The ledger](../docs/ledger.md) says how each number is judged.\n",
        folded_counts(cells, "table"),
        f"## {paper_index.SUMMARY}\n",
        f"Each link leads to the place where [the lesson](../notebooks/{PAPERS[paper].notebook}) "
        "recreates that part of the paper.\n",
        index_of(paper),
        f"```{{toctree}}\n:hidden:\n{contents}```\n",
    ]
    return "\n".join(parts)


def _table_page(paper: str, table: str, cells: pd.DataFrame) -> str:
    cells = ranked(cells).sort_index()
    cells["shown"] = with_candidates(cells)
    cells["shades"] = [_shades(cell) for cell in cells.itertuples()]
    caption, guide = caption_of(paper, table)
    body = _TABLE_PAGE.format(
        page=f"{paper}-{table}",
        notebook=f"../{lesson_page(paper)}",
        table=table,
        caption=escape(caption),
        verdict=escape(table_verdict(cells)),
        grid=_grid(cells),
        legend=_legend(cells),
        guide=escape(guide),
        warnings=_warnings(cells),
    )
    return (
        f"{_NO_SIDEBAR}# {title_of(paper, table)}\n\n```{{raw}} html\n{body}\n```\n\n"
        f"From {PAPERS[paper].citation} See [our verdict on the whole paper]({paper}.md).\n"
    )


def _shades(cell: Any) -> list[str]:
    """The classes that colour a cell."""
    shades = []
    if cell.candidates:
        shades.append("either")
    elif cell.doubtful:
        shades.append("doubt")
    elif cell.changed:
        shades.append(_size_of_error(cell))
    if cell.warning:
        shades.append("warned")
    return shades


def _size_of_error(cell: Any) -> str:
    if cell.size <= LAST_DIGIT:
        return "last"
    if cell.effect <= cell.quantity.large:
        return "middling"
    return "large"


def _legend(cells: pd.DataFrame) -> str:
    middling = cells[["middling" in shades for shades in cells["shades"]]]
    limits = [quantity.amount(quantity.large) for quantity in middling["quantity"].unique()]
    meanings = {
        "last": "corrected in the last digit",
        "middling": f"corrected by {' or '.join(limits)} or less",
        "large": "corrected by more" if limits else "corrected",
        "either": "two candidates: we cannot tell which is right",
        "doubt": "? we cannot vouch for it: this is what was printed",
        "warned": "has a warning, given below",
    }
    used = set(cells["shades"].explode())
    return "".join(
        f'<li><span class="swatch {shade}"></span>{meaning}</li>'
        for shade, meaning in meanings.items()
        if shade in used
    )


def _warnings(cells: pd.DataFrame) -> str:
    items = [
        f"<li><b>⚠ {escape(place)}:</b> {escape(warning)}</li>"
        for warning, place in warnings_of(cells).items()
    ]
    if not items:
        return ""
    return f'<ul class="warnings">{"".join(items)}</ul>'


def _grid(cells: pd.DataFrame) -> str:
    if cells["table"].iloc[0] == "text":
        heads = ["value", "section"]
        rows = [
            (cell.row, f"{_entry(cell)}<td>{escape(cell.column)}</td>")
            for cell in cells.itertuples()
        ]
    else:
        heads = list(cells["column"].unique())
        at = {(cell.row, cell.column): cell for cell in cells.itertuples()}
        rows = []
        for row in row_order(cells):
            rows.append((row, "".join(_entry(at.get((row, column))) for column in heads)))

    row_heads = _row_heads(cells)
    top = "".join(f'<th scope="col">{escape(head)}</th>' for head in heads)
    body = "\n".join(
        f'<tr><th scope="row">{row_heads[row]}</th>{entries}</tr>' for row, entries in rows
    )
    return f"<table><thead><tr><td></td>{top}</tr></thead><tbody>\n{body}\n</tbody></table>"


def _row_heads(cells: pd.DataFrame) -> dict[str, str]:
    """Each row's label, with the dates of a pentad, and a sign if it has a warning."""
    heads = {}
    warned = set(cells.loc[cells["warning"] != "", "row"])
    for cell in cells.drop_duplicates("row").itertuples():
        head = escape(cell.row)
        if (cell.paper, cell.table) == _BY_PENTAD:
            head += f" <small>{_dates_of(cell.row)}</small>"
        # A row that is only a number of days is not what its warning is about.
        if cell.row in warned and not cell.row.isdecimal():
            head += "&nbsp;⚠"
        heads[cell.row] = head
    return heads


def _dates_of(row: str) -> str:
    days = pentad_days(row)
    return f"{day_and_month(days[0])} to {day_and_month(days[-1])}"


def _entry(cell: Any) -> str:
    if cell is None:
        return "<td></td>"
    text = escape(cell.printed)
    if cell.changed or cell.doubtful:
        text = f'<b class="corrected">{escape(cell.shown)}</b><b class="printed">{text}</b>'
    elif cell.shown != cell.printed:
        # Our copies leave a space after some minus signs.
        shown = escape(cell.shown)
        text = f'<span class="corrected">{shown}</span><span class="printed">{text}</span>'
    # The page's script makes one cell a tab stop, and the arrow keys reach the others.
    link = f'<a href="#{_address(cell)}" tabindex="-1">{text}</a>'
    return f'<td class="{" ".join(cell.shades)}">{link}</td>'


def _address(cell: Any) -> str:
    return escape(urlencode({"row": cell.row, "column": cell.column}))
