"""Find a table's header among its first rows, and give each name any unit that stands near it."""

from __future__ import annotations

import re
from itertools import pairwise, zip_longest

from climate_memoranda.readers.daily.conversion import DEPTH_UNITS, TEMPERATURE_UNITS
from climate_memoranda.readers.daily.names import Meaning, closing_unit, meaning, unit_named
from climate_memoranda.readers.daily.rows import has_numbers, is_data, is_dated, names_known

_TEMPERATURE = re.compile(r"(air )?temp(erature)?\b.{0,12}", re.IGNORECASE)
_OF_TEMPERATURE = re.compile("temp|deg|[°º℃℉]", re.IGNORECASE)
# A remark such as "Hot above 30 °C" is no heading, though "Temperature (0.1 °C)" is one.
_FIGURE_OUTSIDE_BRACKETS = re.compile(r"[^(\[]*\d")
_MOST_UPPER_ROWS = 4
_WITHOUT_UNIT = (Meaning("tmax"), Meaning("tmin"), Meaning("snow"))


def find_header(rows: list[list[str]]) -> tuple[list[str], int]:
    """Give the header, which may be empty, and the number of lines above the data."""
    return _on_two_rows(rows) or _by_its_names(rows) or _above_the_data(rows)


def _on_two_rows(rows: list[list[str]]) -> tuple[list[str], int] | None:
    """Join "Temperature" to the "Maximum" and "Minimum" that it spans, as in NOWData."""
    for line, (top, under) in enumerate(pairwise(rows), start=1):
        spans = [position for position, cell in enumerate(top) if _TEMPERATURE.fullmatch(cell)]
        if not spans or has_numbers(under) or names_known(under):
            continue
        if not {meaning(cell).role for cell in under} & {"tmax", "tmin"}:
            continue
        names = _joined(top, under, spans[0])
        data = next(filter(has_numbers, rows[line + 1 :]), names)
        if len(data) < len(names) or any(data[len(names) :]):
            raise ValueError(
                f"the names in lines {line} and {line + 1} do not line up with the values. Write "
                "them on one line, a name for each column."
            )
        return names, line + 1
    return None


def _joined(top: list[str], under: list[str], span: int) -> list[str]:
    if under[0]:
        # It was pasted from a page, where a cell that spans others counts as one.
        top = [cell for cell in top if cell]
        under = [cell for cell in under if cell]
        covered = [""] * (len(under) - 1)
        top = top[: span + 1] + covered + top[span + 1 :]
        under = [""] * span + under
    names = []
    spanning = ""
    for upper, lower in zip_longest(top, under, fillvalue=""):
        spanning = upper or spanning
        names.append(f"{lower} {spanning}" if lower else upper)
    return names


def _by_its_names(rows: list[list[str]]) -> tuple[list[str], int] | None:
    counts = [names_known(row) for row in rows]
    if not any(counts):
        return None
    best = counts.index(max(counts))
    return rows[best], best + 1


def _above_the_data(rows: list[list[str]]) -> tuple[list[str], int]:
    """Take the last row above the data for the header, if it is as wide as they are."""
    data_rows = [position for position, row in enumerate(rows) if is_data(row)]
    if not data_rows:
        raise ValueError(
            "no table of daily values was found. Give a GHCN-Daily file, or a CSV or .xlsx table "
            "with a row for each day, and a header that names its date, or its year, month and day."
        )
    # Without a header, a first row with an odd value in it is still data.
    first = data_rows[0]
    while first > 0 and _dated_cells(rows[first - 1]) == _dated_cells(rows[first]):
        first -= 1

    rows_above = [row for row in rows[:first] if any(row)]
    if not rows_above:
        return [], first
    above = rows_above[-1]
    has_several_names = len([cell for cell in above if cell]) > 1
    if has_several_names and not any(rows[first][len(above) :]):
        return above, first
    return [], first


def _dated_cells(row: list[str]) -> list[bool]:
    return [is_dated(cell) for cell in row]


def upper_rows(rows: list[list[str]], start: int, header: list[str]) -> list[list[str]]:
    """Give the rows of a stacked header that stand over its last, each as wide as the table."""
    width = len(header or rows[start])
    filled = [row for row in rows[:start] if any(row)]
    if header:
        filled = filled[:-1]
    upper: list[list[str]] = []
    for row in reversed(filled[-_MOST_UPPER_ROWS:]):
        # A row that spans columns may stop at its last heading.
        lines_up = len(row) == width or (len(row) < width and not row[0])
        if not lines_up or is_data(row):
            break
        upper.insert(0, row + [""] * (width - len(row)))
    return upper


def heading_over(row: list[str], position: int) -> str:
    """Give a column's heading in an upper row, where each spans the blank cells to its right."""
    return next(filter(None, reversed(row[: position + 1])), "")


def unit_above(upper: list[list[str]], position: int, element: str) -> str | None:
    """Find a column's unit in the upper rows of a stacked header."""
    for row in reversed(upper):
        heading = row[position]
        if element != "snow":
            # One heading often spans both temperatures. That of rain may not be meant for snow.
            heading = heading_over(row, position)
            if not _OF_TEMPERATURE.search(heading):
                continue
        unit = closing_unit(heading)
        fitting = DEPTH_UNITS if element == "snow" else TEMPERATURE_UNITS
        if unit in fitting and not _FIGURE_OUTSIDE_BRACKETS.match(heading):
            return unit
    return None


def with_row_of_units(header: list[str], units: list[str]) -> list[str]:
    """Add to each name the unit that stands above or below it."""
    pairs = zip_longest(header, units[: len(header)], fillvalue="")
    return [_with_unit(name, unit) for name, unit in pairs]


def _with_unit(name: str, unit: str) -> str:
    joined = f"{name} ({unit})"
    if unit and meaning(name) in _WITHOUT_UNIT:
        # A unit that is not understood must not be dropped. The column then goes unrecognised.
        return joined
    would_lose_role = meaning(name).role and not meaning(joined).role
    has_it_already = name.endswith(f"({unit})")
    if unit_named(unit) and not would_lose_role and not has_it_already:
        return joined
    return name


def with_unit_from_legend(name: str, above: str) -> str:
    """A legend may give the unit, as in "T2M_MAX   Temperature at 2 Meters Maximum (C)"."""
    if meaning(name) not in _WITHOUT_UNIT:
        return name
    legend = re.search(rf"^\W*{re.escape(name)}\s.*\((.*)\)[^(\n]*\n", above, re.MULTILINE)
    if legend and unit_named(legend[1]):
        return f"{name} ({legend[1]})"
    return name
