"""The date of each row of a table, and which rows have none."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.readers.advice import needing
from climate_memoranda.readers.daily import calendars, dates
from climate_memoranda.readers.daily.cells import each_spelling, matches, text_of
from climate_memoranda.readers.daily.order import doubt_strays
from climate_memoranda.readers.daily.swaps import unswapped
from climate_memoranda.readers.spelling import days_from_parts
from climate_memoranda.readers.wording import counted, listed
from climate_memoranda.records.reporting import Kind, Note

_PARTS = ("year", "month", "day")
_NO_VALUE = r"-*|M|NA|-99+(?:\.9+)?"
_BEGINS_AS_NUMBER = r"[-+.]*\d[\s\S]*"


def row_dates(
    cells: pd.DataFrame,
    at: dict[str, int],
    date_format: str | None,
    notes: list[str],
) -> pd.Series:
    """Give each row's date, or NaT. `at` has the columns that `date_columns` found."""
    has_parts = all(part in at for part in _PARTS)
    if "date" not in at and not has_parts:
        return dates.from_day_of_year(text_of(cells[at["year"]]), text_of(cells[at["doy"]]))

    if "date" in at:
        try:
            return _from_date_column(cells, at, date_format, notes)
        except ValueError:
            if not has_parts:
                raise
    year, month, day = (text_of(cells[at[part]]) for part in _PARTS)
    return days_from_parts(year, month, day)


def _from_date_column(
    cells: pd.DataFrame, at: dict[str, int], date_format: str | None, notes: list[str]
) -> pd.Series:
    written = cells[at["date"]]
    if date_format and "%y" not in date_format.lower() and "year" in at:
        years = text_of(cells[at["year"]]).str.removesuffix(".0")
        written = years + " " + text_of(written)
        date_format = f"%Y {date_format}"
    return each_spelling(written, lambda text: dates.from_text(text, date_format, notes))


def dated_rows(
    cells: pd.DataFrame, days: pd.Series, at: dict[str, int], measured: list[int], notes: list[str]
) -> pd.DataFrame:
    """Leave out remarks and totals, but refuse a row of data whose date cannot be read."""
    undated = cells[days.isna()]
    if undated.empty:
        return cells
    if "date" in at:
        date_columns = [at["date"]]
    else:
        date_columns = [at[part] for part in (*_PARTS, "doy") if part in at]

    is_data = _is_data(undated, days.dropna().index, date_columns[0], measured)
    if is_data.any() or len(undated) == len(cells):
        refused = undated[is_data] if is_data.any() else undated
        _refuse_undated(refused[date_columns], days.dropna(), at)

    text = f"We left out {counted(len(undated), 'line')} without a date: {listed(undated.index)}."
    notes.append(Note(text, Kind.ROUTINE, "undated"))
    return cells[days.notna()]


def _refuse_undated(cells: pd.DataFrame, days: pd.Series, at: dict[str, int]) -> None:
    """`cells` holds the dates that could not be read, and `days` those that could."""
    spellings = [" ".join(row)[:40] for row in cells.itertuples(index=False)]
    written = pd.Series(spellings, cells.index)
    years = None if "date" in at else text_of(cells[at["year"]])
    calendars.refuse_unreal_dates(written, days, years)
    line, example = written.index[0], written.iloc[0]
    cause = f"line {line} has {example!r}, which is not a date. Correct or remove the line"
    is_lone_slip = len(written) == 1 and not days.empty
    offers = dates.formats_for(written) if "date" in at and not is_lone_slip else []
    if "date" in at and days.empty:
        offers = offers or [dates.ANY_FORMAT]
    if not offers:
        raise ValueError(f"{cause}.")
    raise needing(f"{cause}, or say how the dates are written.", *offers)


def checked_days(
    cells: pd.DataFrame,
    days: pd.Series,
    at: dict[str, int],
    elements: pd.Series | None,
    date_format: str | None,
    notes: list[str],
) -> pd.Series:
    """Give the dates of one station's rows, checked against the order of those rows.

    `elements` tells the rows of a long table apart.
    """
    if len(cells) < len(days):
        days = days[cells.index]
    calendars.refuse_other_years(days)
    if "doy" in at:
        calendars.doubt_years_of_360_days(days, notes)
    written = cells[at["date"]] if "date" in at else None
    days = unswapped(days, written, date_format, notes)
    doubt_strays(days, written, elements, notes)
    return days


def _is_data(
    undated: pd.DataFrame, dated_lines: pd.Index, date_column: int, measured: list[int]
) -> np.ndarray:
    """Which rows without a date hold values that would be lost with them."""
    has_value = np.zeros(len(undated), bool)
    has_number = np.zeros(len(undated), bool)
    for position in measured:
        has_value |= ~matches(undated[position], _NO_VALUE)
        has_number |= matches(undated[position], _BEGINS_AS_NUMBER)
    after_first = undated.index > dated_lines.min()
    before_last = undated.index < dated_lines.max()
    after_last = undated.index > dated_lines.max()
    is_total = after_last & ~matches(undated[date_column], r"\d[\s\S]*")
    return has_value & ((after_first & before_last) | (has_number & ~is_total))
