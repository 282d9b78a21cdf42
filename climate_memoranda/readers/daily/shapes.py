"""Tables that have no row for each day: grids, and summaries of months or of years."""

from __future__ import annotations

import re
from collections.abc import Mapping

from climate_memoranda.readers.daily.dates import MONTHLY
from climate_memoranda.readers.daily.layout import Layout
from climate_memoranda.readers.spelling import MONTH_NAMES, whole_numbers

_NUMBERED = re.compile(r"(\D*)(\d\d?)")
_YEAR_AND_MONTH = re.compile(r"\d{4}[-/]?(0?[1-9]|1[0-2])")
_MONTH = re.compile(rf"({MONTH_NAMES})[a-z]*", re.IGNORECASE)
_FEWEST_DAYS = 28
# Each of these columns gives a period several rows, even in a summary.
_KEYS = ("station", "id", "name", "element")


def refuse_other_shapes(layout: Layout, at: Mapping[str, int]) -> None:
    """Name the shape of a table in which no dates were found, if it shows why there are none."""
    days = _day_columns(layout.header)
    months = _month_columns(layout.header)
    if days and "day" not in at:
        raise _grid(layout.header, at, days, "day", "day of the month")
    if months and "day" in at:
        raise _grid(layout.header, at, months, "month", "month")
    if "year" not in at or "day" in at or "doy" in at:
        return
    if _has_one_row_each(layout, at, "year"):
        if months:
            raise ValueError(
                "this is a monthly summary, with a column for each month, and daily values are "
                "needed. At NOAA, choose Daily Summaries (GHCN-Daily)."
            )
        raise ValueError(
            "this table has one row a year, and daily values are needed. Yearly values need no "
            "reader: open them with pandas.read_csv, and give the column to a fit such as "
            "fit_gumbel or fit_counts."
        )
    if "month" in at and _has_one_row_each(layout, at, "year", "month"):
        raise ValueError(MONTHLY)


def refuse_months_with_many_rows(layout: Layout, at: Mapping[str, int]) -> None:
    """Dates that give only a month are no summary's if a month has several rows."""
    if "date" not in at:
        return
    first = layout.cells[at["date"]].iloc[0].strip()
    keys = layout.cells[[at[role] for role in ("date", *_KEYS) if role in at]]
    if _YEAR_AND_MONTH.fullmatch(first) and keys.duplicated().mean() >= 0.5:
        raise ValueError(
            f"the dates, such as {first!r}, give only a month, though a month has several rows. "
            "If another column holds the day, join the two into one date, such as 2001-01-31."
        ) from None


def _has_one_row_each(layout: Layout, at: Mapping[str, int], *period: str) -> bool:
    cells = layout.cells[whole_numbers(layout.cells[at["year"]]).notna()]
    keys = cells[[at[role] for role in (*period, *_KEYS) if role in at]]
    periods = cells[[at[role] for role in period]].drop_duplicates()
    return len(periods) > 1 and not keys.duplicated().any()


def _day_columns(header: list[str]) -> list[int]:
    """Find the columns that are numbered from 1 for the days of a month, as in "D1", "D2"."""
    numbered: dict[str, dict[int, int]] = {}
    for position, name in enumerate(header):
        if match := _NUMBERED.fullmatch(name):
            numbered.setdefault(match[1], {})[position] = int(match[2])
    for days in numbered.values():
        counts_from_one = list(days.values()) == list(range(1, len(days) + 1))
        if counts_from_one and _FEWEST_DAYS <= len(days) <= 31:
            return list(days)
    return []


def _month_columns(header: list[str]) -> list[int]:
    found = [position for position, name in enumerate(header) if _MONTH.fullmatch(name)]
    return found if len(found) == 12 else []


def _grid(
    header: list[str], at: Mapping[str, int], across: list[int], part: str, in_words: str
) -> ValueError:
    """Say how to give a grid one row for each day."""
    first, second, *_, last = across
    step = "" if second == first + 1 else f":{second - first}"
    name = "value" if "element" in at else "tmax_f"
    reshaped = (
        f"table.melt(table.columns[:{first}], table.columns[{first}:{last + 1}{step}], "
        f"{part!r}, {name!r})"
    )
    if part == "day" and not header[first].isdecimal():
        reshaped += r".replace({'day': r'\D'}, '', regex=True)"
    text = (
        f"this table is a grid with a column for each {in_words}, and only tables with a row for "
        "each day are read. In Python, open it as table with pandas.read_csv, and give "
        f"{reshaped} in place of the file, or save that as CSV."
    )
    if "element" not in at:
        text += " For tmax_f, write what the values are, such as tmin_c or snow_in."
    return ValueError(text)
