"""The index of a paper in its own order, which leads to the cells of its lesson.

`data/contents` lists what each paper numbers. A lesson marks an equation with its number,
`\\tag{5}`, and anything else with a cell tag, such as `section-IV`, `table-2A` or `figure-1`.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from climate_memoranda.papers.printed import read_cells
from helpers import paths
from helpers.notebooks import tags_of

KINDS = ("section", "equation", "table", "figure")
# Only a part with this verdict, such as the acknowledgments, has no place in the lesson.
NOTHING = "Nothing to recreate."
SUMMARY = "Index in the paper's order"

_OPENING = (
    "If you have the paper in hand, look up any part of it here. Each link leads to the place "
    "where this notebook recreates it. Run the cells above that place before you run it."
)


@dataclass(frozen=True)
class Entry:
    """One section, equation, table or figure of a paper."""

    mark: str
    name: str
    title: str
    function: str
    verdict: str


def entries_of(paper: str) -> list[Entry]:
    """What a paper holds, from its first page to its last."""
    rows = read_cells(paths.DATA / "contents" / f"{paper}.csv")
    return [Entry(**row) for row in rows.to_dict("records")]


def marks_of(cell: NotebookNode) -> list[str]:
    """The parts of the paper that a cell recreates."""
    marks = [tag for tag in tags_of(cell) if tag.partition("-")[0] in KINDS]
    if cell.cell_type == "markdown":
        marks += [f"equation-{number}" for number in re.findall(r"\\tag\{(\w+)\}", cell.source)]
    return marks


def places_in(cells: Sequence[NotebookNode]) -> dict[str, NotebookNode]:
    """The cell at which to start reading, for each mark and for each table's audit.

    Code is entered at the prose that introduces it, if that stands just above.
    """
    places: dict[str, NotebookNode] = {}
    for before, cell in zip([cells[0], *cells], cells, strict=False):
        is_introduced = cell.cell_type == "code" and before.cell_type == "markdown"
        audits = [tag for tag in tags_of(cell) if tag.startswith("audit-")]
        for mark in [*marks_of(cell), *audits]:
            places.setdefault(mark, before if is_introduced else cell)
    return places


def with_index(cells: Sequence[NotebookNode], paper: str) -> list[NotebookNode]:
    """A lesson's cells, with a fresh index after the opening."""
    opening, *rest = (cell for cell in cells if "index" not in tags_of(cell))
    places = places_in([opening, *rest])

    def link(entry: Entry) -> str:
        if entry.mark not in places:
            return entry.name
        return f"[{entry.name}](#cell-id={places[entry.mark].id})"

    source = folded(index_table(paper, link))
    index = new_markdown_cell(source, id="index", metadata={"tags": ["index"]})
    return [opening, index, *rest]


def folded(table: str) -> str:
    """The index as a lesson shows it, closed until it is asked for."""
    return f"<details><summary>{SUMMARY}</summary>\n\n{_OPENING}\n\n{table}\n</details>"


def index_table(
    paper: str,
    link: Callable[[Entry], str],
    function: Callable[[str], str] = "`cm.{}`".format,
) -> str:
    """The index in Markdown, with each entry's name and function written as a page needs them."""
    lines = ["| In the paper | What it is | Our verdict | In the library |", "| :-- " * 4 + "|"]
    for entry in entries_of(paper):
        name = link(entry)
        title = entry.title
        if entry.mark.startswith("section-"):
            name = f"**{name}**"
            title = f"**{title}**" if title else ""
        library = function(entry.function) if entry.function else ""
        lines.append(f"| {name} | {title} | {entry.verdict} | {library} |")
    return "\n".join(lines) + "\n"
