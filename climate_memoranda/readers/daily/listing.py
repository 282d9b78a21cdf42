"""Show a table's columns to a caller who must say which is which."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from climate_memoranda.readers.advice import Choice, Need
from climate_memoranda.readers.daily.layout import Layout
from climate_memoranda.readers.spelling import number
from climate_memoranda.readers.wording import counted, listed, quoted

_MOST_COLUMNS = 50
_VALUES_SHOWN = 3
_LONGEST_VALUE = 24
# These words only decide which columns are shown when there is no room for all.
_OF_INTEREST = re.compile(
    "date|year|month|day|time|max|min|high|low|temp|snow|thunder|hail", re.IGNORECASE
)
# The forms state no unit, so that one that is copied cannot overrule the file's own.
_FORMS = (
    Choice("columns", {0: "date", 1: "tmax", 2: "tmin"}, "for a date in one column", True),
    Choice(
        "columns",
        {0: "year", 1: "month", 2: "day", 3: "tmax", 4: "tmin"},
        "for a date in three",
        True,
    ),
)
_SELDOM_READ = ("time", "depth", "precipitation")
_HOW_TO_NAME = (
    "Name the columns by these positions. Besides the date, they may be tmax, tmin, snow, thunder, "
    "hail, precip, snow_depth or station, and a unit may follow, as in tmax_f or snow_cm."
)


def ask_for_columns(cause: str, layout: Layout, at: Mapping[str, int], *more: Choice) -> Need:
    """Give the cause, the table's columns, and the forms in which to name them.

    `at` has the columns that are recognised already, and `more` has any further choices.
    """
    lines = [
        f"{cause} These are the columns, with their positions and first values:",
        *(f"  {line}" for line in _lines(layout, at)),
        _HOW_TO_NAME,
    ]
    certain = [choice for choice in more if not choice.is_example]
    examples = [choice for choice in more if choice.is_example]
    return Need("\n".join(lines), (*certain, *_FORMS, *examples))


def first_values(layout: Layout, position: int, count: int = _VALUES_SHOWN) -> list[str]:
    """Give the first cells of a column that are not blank."""
    column = layout.cells[position].array
    rows = np.flatnonzero(column != "")[:count]
    return [str(column[row]).strip() for row in rows]


def holds_numbers(layout: Layout, position: int) -> bool:
    """Whether there is a number among the first values of a column."""
    cells = first_values(layout, position, 20)
    return any(np.isfinite(number(cell.replace(",", "."))) for cell in cells)


def _lines(layout: Layout, at: Mapping[str, int]) -> list[str]:
    roles = {position: role for role, position in at.items() if role not in _SELDOM_READ}
    values = [first_values(layout, position) for position in range(len(layout.header))]
    filled = [position for position, cells in enumerate(values) if cells]
    empty = [position for position, cells in enumerate(values) if not cells]

    def dullness(position: int) -> tuple[bool, bool, bool]:
        has_telling_name = bool(_OF_INTEREST.search(_name(layout, position)))
        return position not in roles, not has_telling_name, len(set(values[position])) == 1

    ranked = sorted(filled, key=dullness)
    lines = []
    for position in sorted(ranked[:_MOST_COLUMNS]):
        name = _name(layout, position)
        heading = quoted(name) if name else "(no name)"
        if position in roles:
            heading += f", read as {roles[position]}"
        cells = ", ".join(quoted(cell, _LONGEST_VALUE) for cell in values[position])
        lines.append(f"{position}: {heading}: {cells}")
    if unshown := sorted(ranked[_MOST_COLUMNS:]):
        lines.append(f"Not shown: {counted(len(unshown), 'more column')} ({_runs(unshown)}).")
    if empty:
        lines.append(f"Empty: {counted(len(empty), 'column')} ({_runs(empty)}).")
    return lines


def _name(layout: Layout, position: int) -> str:
    """Join the parts of a name that is stacked over several rows."""
    name = layout.header[position]
    upper = [row[position] for row in layout.upper_rows if row[position] not in name]
    return " / ".join(part for part in (*upper, name) if part)


def _runs(positions: list[int]) -> str:
    """Write rising positions briefly, as in "2, 5 to 9"."""
    runs = np.split(np.array(positions), np.flatnonzero(np.diff(positions) > 1) + 1)
    return listed([f"{run[0]} to {run[-1]}" if len(run) > 1 else run[0] for run in runs], 10)
