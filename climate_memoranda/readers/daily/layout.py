"""Find the table in a text: its separator, its header and its rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from climate_memoranda.readers.daily.header import (
    find_header,
    upper_rows,
    with_row_of_units,
    with_unit_from_legend,
)
from climate_memoranda.readers.daily.names import meaning, squashed, unit_named
from climate_memoranda.readers.daily.rows import (
    has_numbers,
    is_by_station,
    is_data,
    is_units,
    names_known,
)
from climate_memoranda.readers.limits import check_table
from climate_memoranda.readers.spelling import SEPARATORS, number, split
from climate_memoranda.readers.wording import quoted
from climate_memoranda.records.reporting import Kind, Note

# KNMI lists its stations and its columns above the header.
_LINES_SEARCHED = 150
_LONGEST_TITLE = 500
_SPACES = " "
_TWO_WORDS = re.compile(r"(?<=New) (?=Snow)|(?<=Snow) (?=Depth)")
_FORM_F6 = "WS FORM: F-6"
# A row may run this many cells beyond the header, and still be read so that we can judge it.
_SPARE_COLUMNS = 12
_MOST_REMARKS = 1000
_DATING_WORD = re.compile("date|time|year|day", re.IGNORECASE)
_MOST_LINES_IN_A_CELL = 1000
# pandas needs about 30 bytes for each cell that it is parsing, so a large table goes in pieces.
_CELLS_IN_ONE_PIECE = 20_000_000
# NOAA's by-station CSV has these columns and no header.
BY_STATION = ["station", "date", "element", "value", "mflag", "qflag", "sflag", "obstime"]


@dataclass
class Layout:
    """`header` is blank where the file has none; `cells` is text, indexed by line number.

    `above` is all the text over the cells, and `upper_rows` are the rest of a stacked header.
    """

    header: list[str]
    cells: pd.DataFrame
    title: str | None
    notes: list[str]
    above: str = ""
    upper_rows: list[list[str]] = field(default_factory=list)


def holds_table(text: str) -> bool:
    """Whether a CSV text has a dated row near its top."""
    return any(map(is_data, _first_rows(text, ",")))


def names_an_element(text: str) -> bool:
    """Whether any row near the top of a text names a daily temperature or snowfall."""
    _, rows = _separate(text)
    roles = {meaning(cell).role for row in rows for cell in row}
    return bool(roles & {"tmax", "tmin", "snow"})


def find_table(text: str) -> Layout:
    """Split a text into its header, its cells and whatever stands above them."""
    _refuse_form_f6(text)
    separator, rows = _separate(text)
    header, start = find_header(rows)
    above = "\n".join(line[:_LONGEST_TITLE] for line in _first_lines(text)[:start])
    upper = [] if separator == _SPACES else upper_rows(rows, start, header)

    title = None
    if header:
        header, start = _with_units(header, rows, start, above)
    else:
        header = BY_STATION if is_by_station(rows[start]) else [""] * len(rows[start])
        if start == 1:
            # ACIS puts the station's name on a line of its own.
            title = ", ".join(cell for cell in rows[0] if cell) or None

    notes: list[str] = []
    body = _without_broken_last_line(_below(text, start), separator, notes)
    cells = _read_cells(body, separator, start, len(header))
    return Layout(header, cells, title, notes, above, upper)


def refuse_second_table(text: str) -> None:
    """Name the cause if a text could not be read because another table follows its first."""
    separator, _ = _separate(text)
    lines = text.split("\n")
    headers: dict[tuple[str, ...], int] = {}
    candidates = (at for at, line in enumerate(lines[:-1]) if _DATING_WORD.search(line))
    for at in islice(candidates, _MOST_REMARKS):
        row = _row(lines[at], separator)
        names_dates = any(meaning(cell).role in ("date", "time", "year", "day") for cell in row)
        has_number = any(np.isfinite(number(cell)) for cell in row)
        if names_dates and not has_number and is_data(_row(lines[at + 1], separator)):
            headers.setdefault(tuple(map(squashed, row)), at)
        if len(headers) > 1:
            first, second = (f"line {at + 1} ({quoted(lines[at])})" for at in headers.values())
            raise ValueError(
                f"the file holds more than one table, with headers in {first} and {second}, and "
                "only one is read from a file. Save each table of daily values, with its header, "
                "as a file of its own, and leave out any table of hourly values."
            ) from None


def _refuse_form_f6(text: str) -> None:
    if _FORM_F6 in text[:_LONGEST_TITLE]:
        raise ValueError(
            "this is the Weather Service's monthly form F-6 (CF6), which is laid out for print and "
            "is not read. The same days are in NOWData and in GHCN-Daily: paste NOWData's table "
            "into a file, or give the station's ID, which climate_memoranda.find_stations finds."
        )


def _separate(text: str) -> tuple[str, list[list[str]]]:
    """Take the separator that shows a header, or else the most rows of data."""
    rows_by_separator = {separator: _first_rows(text, separator) for separator in SEPARATORS}
    merits = {}
    for separator, rows in rows_by_separator.items():
        shows_header = any(map(names_known, rows))
        merits[separator] = (shows_header, sum(map(is_data, rows)))
    best = max(merits, key=merits.__getitem__)
    if any(merits[best]):
        return best, rows_by_separator[best]
    return _SPACES, _first_rows(text, _SPACES)


def _first_lines(text: str) -> list[str]:
    return text[: csv.field_size_limit()].split("\n")[:_LINES_SEARCHED]


def _first_rows(text: str, separator: str) -> list[list[str]]:
    return [_row(line, separator) for line in _first_lines(text)]


def _row(line: str, separator: str) -> list[str]:
    if separator == _SPACES:
        line = _TWO_WORDS.sub("_", line.strip())
    return split(line, separator)


def _with_units(
    header: list[str], rows: list[list[str]], start: int, above: str
) -> tuple[list[str], int]:
    """Add the units of a legend or of a row beside the header, and give where the data start."""
    header = [with_unit_from_legend(name, above) for name in header]
    if start > 1:
        row_above = rows[start - 2]
        if all(unit_named(cell) for cell in row_above if cell):
            header = with_row_of_units(header, row_above)
    if start < len(rows) and is_units(rows[start]):
        return with_row_of_units(header, rows[start]), start + 1
    return header, start


def _below(text: str, line_count: int) -> str:
    pieces = text.split("\n", line_count)
    return pieces[line_count] if len(pieces) > line_count else ""


def _without_broken_last_line(body: str, separator: str, notes: list[str]) -> str:
    """Without its line end, a last row that lacks cells may also lack half of a number."""
    last_break = body.rfind("\n")
    last = body[last_break + 1 :]
    if not last.strip():
        return body.rstrip("\n")
    end = max(last_break, 0)
    previous = body[body.rfind("\n", 0, end) + 1 : end]
    has_open_quote = last.count('"') % 2 == 1
    if has_open_quote or len(_row(last, separator)) < len(_row(previous, separator)):
        sentence = "The last line is cut off or is not data, and is left out."
        notes.append(Note(sentence, Kind.CHANGE, "cut_off"))
        return body[:end]
    return body


def _read_cells(body: str, separator: str, start: int, width: int) -> pd.DataFrame:
    check_table(body, width)
    try:
        cells = _parse(body, separator, width + _SPARE_COLUMNS)
    except pd.errors.ParserError:
        raise ValueError(
            "a quotation mark is never closed, or a row is far longer than the header. Mend it, "
            "or export the table again."
        ) from None
    cells.index += start

    filled = (cells != "").to_numpy()
    uneven = filled[:, width:].any(axis=1)
    if separator == _SPACES:
        # Between spaces a blank cell cannot be seen, so a short row may have shifted.
        uneven |= filled[:, 0] & ~filled[:, width - 1]
    _refuse_uneven_data(cells[uneven], width)
    return cells.iloc[:, :width][filled.any(axis=1)]


def _parse(body: str, separator: str, width: int) -> pd.DataFrame:
    """Read the text of every cell, with the lines numbered from 1."""
    lines_in_a_piece = _CELLS_IN_ONE_PIECE // width
    if body.count("\n") < lines_in_a_piece:
        return _parse_piece(body.encode(), separator, width)
    pieces = [_parse_piece(piece, separator, width) for piece in _pieces(body, lines_in_a_piece)]
    columns = {at: union_categoricals([piece[at] for piece in pieces]) for at in range(width)}
    cells = pd.DataFrame(columns)
    cells.index += 1
    return cells


def _pieces(body: str, line_count: int) -> Iterator[bytes]:
    lines = io.BytesIO(body.encode())
    while piece := b"".join(islice(lines, line_count)):
        # A quoted cell may hold line ends, and must not be parted.
        quotes = piece.count(b'"')
        rest: list[bytes] = []
        while quotes % 2 and len(rest) < _MOST_LINES_IN_A_CELL:
            rest.append(lines.readline())
            quotes += rest[-1].count(b'"')
        yield b"".join([piece, *rest])


def _parse_piece(piece: bytes, separator: str, width: int) -> pd.DataFrame:
    # A first row of dashes, wider than any other, stops pandas from shifting or clipping a long
    # row, and from turning a column's text into numbers.
    dashes = separator.join(["-"] * width) + "\n"
    cells = pd.read_csv(
        io.BytesIO(dashes.encode() + piece),
        sep=r"\s+" if separator == _SPACES else separator,
        header=None,
        dtype="category",
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
    )
    return cells.iloc[1:]


def _refuse_uneven_data(uneven: pd.DataFrame, width: int) -> None:
    """Words under the table, such as its source, may hold any number of commas, but data not."""
    if uneven.empty:
        return
    distinct = uneven.drop_duplicates()
    for count, (line, *row) in enumerate(distinct.itertuples(name=None)):
        if is_data(row) or has_numbers(row) or count == _MOST_REMARKS:
            cell_count = np.flatnonzero([bool(cell) for cell in row])[-1] + 1
            raise ValueError(
                f"line {line} has {cell_count} cells where the table has {width} columns. Mend "
                "it, and put quotes round any cell that holds the separator."
            )
