"""Which columns of a table give its dates. Where the header does not show it, the caller must."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

import pandas as pd

from climate_memoranda.readers.advice import Choice, OptionsNeeded
from climate_memoranda.readers.daily.cells import text_of
from climate_memoranda.readers.daily.layout import Layout
from climate_memoranda.readers.daily.listing import ask_for_columns, first_values
from climate_memoranda.readers.daily.names import key_of
from climate_memoranda.readers.daily.shapes import refuse_other_shapes
from climate_memoranda.readers.spelling import MONTH_NAMES, whole_numbers
from climate_memoranda.records.reporting import Kind, Note

_PARTS = ("year", "month", "day")
_WHOLE_DATE = re.compile(r"(\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|[12]\d{3}[01]\d[0-3]\d)([T ].*)?")
_NUMBER_OR_TIME = re.compile(r"\d{1,4}(\.0+)?|\d\d?(:\d\d)+( ?[AaPp][Mm])?")
_MONTH = rf"0?[1-9](\.0)?|1[0-2](\.0)?|({MONTH_NAMES})[a-z]*"
_JANUARY = r"0?1(\.0)?|jan[a-z]*"
_CELLS_JUDGED = 20


def date_columns(
    layout: Layout, at: Mapping[str, int], named: Collection[str | None], has_format: bool
) -> dict[str, int]:
    """Give the position of the date, of its three parts, or of the year and the day of the year.

    The result is empty if there are none. The roles that the caller `named` come first.
    """
    parts = _all_of(at, _PARTS)
    counted = _all_of(at, ("year", "doy"))
    if "date" not in named:
        if counted and "doy" in named:
            return counted
        if parts and any(part in named for part in _PARTS):
            return parts

    def may_be_dates(position: int) -> bool:
        return has_format or _may_be_dates(layout, position)

    if "date" in at and may_be_dates(at["date"]):
        return {"date": at["date"]} | parts
    if parts or counted:
        return parts or counted
    if "year" in at and "day" in at and not has_format and _counts_days(layout, at["day"]):
        return {"year": at["year"], "doy": at["day"]}

    stand_ins = [at[role] for role in ("day", "time") if role in at]
    if any(layout.header) and not layout.header[0]:
        # pandas leaves the header of an index blank.
        stand_ins.append(0)
    return next(({"date": position} for position in stand_ins if may_be_dates(position)), {})


def _all_of(at: Mapping[str, int], roles: tuple[str, ...]) -> dict[str, int]:
    return {role: at[role] for role in roles} if all(role in at for role in roles) else {}


def _may_be_dates(layout: Layout, position: int) -> bool:
    """A column of small numbers, or of times of day, holds no dates whatever it is called."""
    cells = layout.cells[position].iloc[:_CELLS_JUDGED]
    with_digits = [cell.strip() for cell in cells if any(map(str.isdecimal, cell))]
    return not with_digits or not all(map(_NUMBER_OR_TIME.fullmatch, with_digits))


def _counts_days(layout: Layout, position: int) -> bool:
    """Whether a column's numbers go beyond any day of a month, but not beyond a year's."""
    return bool(31 < whole_numbers(layout.cells[position]).max() <= 366)


def undated(layout: Layout, at: Mapping[str, int], has_values: bool) -> OptionsNeeded:
    """Make the error for a table whose dates were not found, unless its shape is the cause."""
    refuse_other_shapes(layout, at)
    cause = _what_is_lacking(layout.header, at, has_values)

    more = []
    positions = range(len(layout.header))
    whole = [position for position in positions if _has_whole_dates(layout, position)]
    if has_values and len(whole) == 1:
        more.append(Choice("columns", {key_of(whole[0], layout.header): "date"}))
    free = (position for position in positions if position not in at.values())
    if not whole and any(_steps_through_a_year(layout, position) for position in free):
        form = {0: "year", 1: "doy", 2: "tmax", 3: "tmin"}
        more.append(Choice("columns", form, "for days that count from 1 January to 366", True))
    if "date" in at and "year" in at:
        # It is called a date, and a pattern may yet make one of it.
        more.append(Choice("date_format", "%m%d", "for a month and day beside a year", True))
    not_dates = {role: position for role, position in at.items() if role != "date"}
    return OptionsNeeded([ask_for_columns(cause, layout, not_dates, *more)])


def _what_is_lacking(header: list[str], at: Mapping[str, int], has_values: bool) -> str:
    if "date" in at:
        return f"column {at['date']} should hold the date, but has only numbers or times of day."
    if not any(header):
        return "the table has no header, so its columns must be named."
    lacking = [f"the {part}" for part in (("year",) if "doy" in at else _PARTS) if part not in at]
    dating = "the date"
    remedy = ""
    if len(lacking) < len(_PARTS):
        dating = f"{' or '.join(lacking)}, or as the whole date"
        remedy = " If the table has no such column, add one."
    values = "" if has_values else ", or as temperature, snowfall, thunder or hail"
    return f"no column is recognised as {dating}{values}.{remedy}"


def offer_other_columns(error: ValueError, layout: Layout, at: Mapping[str, int]) -> None:
    """Where most rows have no date, add to the error that the wrong columns may have been taken."""
    if isinstance(error, OptionsNeeded):
        cause, choices = error.needs[0]
    elif "date" not in at and whole_numbers(layout.cells[at["year"]]).max() >= 1000:
        cause, choices = str(error), ()
    else:
        return
    cause += " If the dates are in other columns, name those."
    raise OptionsNeeded([ask_for_columns(cause, layout, at, *choices)]) from None


def _has_whole_dates(layout: Layout, position: int) -> bool:
    cells = first_values(layout, position)
    # A station's number may look like a date, but it never changes.
    is_constant = len(cells) > 1 and len(set(cells)) == 1 and cells[0].isdecimal()
    return bool(cells) and not is_constant and all(map(_WHOLE_DATE.fullmatch, cells))


def _steps_through_a_year(layout: Layout, position: int) -> bool:
    first = whole_numbers(layout.cells[position].iloc[:_CELLS_JUDGED])
    return bool((first.diff() == 1).mean() > 0.6) and _counts_days(layout, position)


def check_day_of_year(layout: Layout, at: Mapping[str, int], notes: list[str]) -> None:
    """Guard against a day of the month that the caller has named as the day of the year."""
    if not whole_numbers(layout.cells[at["doy"]]).max() <= 31:
        return
    if _has_other_months(layout, at):
        cause = (
            f"column {at['doy']} is named as doy, the day of the year, which would put every date "
            "in January. It never passes 31, and seems to be the day of the month."
        )
        others = {role: position for role, position in at.items() if role != "doy"}
        raise OptionsNeeded([ask_for_columns(cause, layout, others)])
    notes.append(
        Note(
            f"Column {at['doy']} is read as the day of the year, but it never passes 31, so every "
            "date falls in January.",
            Kind.DOUBT,
            "day_of_year",
            advice="If it is the day of the month, name it 'day' in columns=, and name the "
            "month's column 'month'. If the days are all January's, they are read rightly.",
        )
    )


def _has_other_months(layout: Layout, at: Mapping[str, int]) -> bool:
    """Whether a column that could be the month is all that tells two rows of one day apart."""
    cells = layout.cells[whole_numbers(layout.cells[at["doy"]]).notna()]
    keys = [position for role, position in at.items() if role in ("year", "doy", "station", "id")]
    day_count = len(cells[keys].drop_duplicates())
    taken = {position for role, position in at.items() if role != "month"}
    for position in set(range(len(layout.header))) - taken:
        spellings = pd.Series(text_of(cells[position]).unique())
        if not spellings.str.fullmatch(_MONTH, case=False).all():
            continue
        is_january = spellings.str.fullmatch(_JANUARY, case=False).all()
        if position == at.get("month") and not is_january:
            return True
        if len(cells[[*keys, position]].drop_duplicates()) > day_count:
            return True
    return False
