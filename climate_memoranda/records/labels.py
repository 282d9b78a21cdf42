"""Reading a table's labels for signs that it is not what a fit expects.

Labels are only hints. Months or stations may be pooled on purpose, and a fit for each year may be
just what is wanted. So these functions describe what they see, and the fit then warns.
"""

from __future__ import annotations

import re
from collections.abc import Hashable

import pandas as pd

from climate_memoranda.records.validation import MONTHS

# The first pattern is for 1990-07 and 19900704, and the second for 04/07/1990.
_YEAR_OF_DATE = r"^(\d{4})(?:-\d\d|[01]\d[0-3]\d$)|^\d\d?[-/.]\d\d?[-/.](\d{4})"
_NAME_OF_DAILY_VALUES = "daily|month|date|^t(max|min)"
_LONGEST_RECORD_YEARS = 300
_EARLIEST_YEAR = 1650
_LATEST_YEAR = 2300
_MONTH_NUMBERS = range(1, 13)
_WAYS_TO_ONE_A_YEAR = {
    "max": "climate_memoranda.annual_maxima(values) for daily values",
    "sum": "one calendar month's, or climate_memoranda.annual_total(values) for days_beyond's",
}


def several_a_year(values: object, yearly: str) -> str | None:
    """Describe a Series whose labels suggest days or months in place of years, or give None.

    `yearly` is the pandas method that would make a year's value of them: "max" or "sum".
    """
    if not isinstance(values, pd.Series):
        return None
    levels = [values.index.get_level_values(level) for level in range(values.index.nlevels)]
    labelled_so = any(_divides_years(levels, level) for level in range(len(levels)))
    if not labelled_so and not _named_like_days(values):
        return None
    return (
        "These look like several values a year, and the fit expects one. For one a year, pass "
        f"{_WAYS_TO_ONE_A_YEAR[yearly]}, or else values.groupby({_year_key(levels)}).{yearly}(). "
        "If you mean to pool them as they are, pass values.to_numpy()."
    )


def has_several_dates_a_year(labels: pd.Index) -> bool:
    """Say whether any year has three different dates or periods among `labels`."""
    # Two water years can peak in one calendar year, and pooled stations repeat their dates.
    return bool(labels.unique().year.value_counts().max() > 2)


def _named_like_days(values: pd.Series) -> bool:
    """Say whether a Series is too long for a record of years, and has a daily column's name."""
    if len(values) <= _LONGEST_RECORD_YEARS or values.index.nlevels > 1:
        return False
    index = values.index
    if hasattr(index, "year") or "year" in str(index.name).lower() or are_years(index):
        return False
    names = f"{values.name} {index.name}".lower()
    return re.search(_NAME_OF_DAILY_VALUES, names) is not None


def _divides_years(levels: list[pd.Index], level: int) -> bool:
    """Say whether one level of an index tells apart the days or the months of a year."""
    labels = levels[level]
    if hasattr(labels, "year"):
        return has_several_dates_a_year(labels)
    if are_years(labels):
        # A year that comes only a few times is more likely to be pooled stations than months.
        return len(levels) == 1 and labels.value_counts().max() >= 12
    if str(labels.name).lower() == "month" or len(set(labels) & set(MONTHS)) > 2:
        return labels.nunique() > 2
    if level > 0:
        return set(labels) == set(_MONTH_NUMBERS) and are_years(levels[0])
    if isinstance(labels, pd.RangeIndex):
        return False
    written_dates = labels.unique().astype(str)
    years = written_dates.str.extract(_YEAR_OF_DATE).stack(future_stack=True)
    return years.value_counts().max() > 2


def _year_key(levels: list[pd.Index]) -> str:
    """Write the argument with which `groupby` would gather the values by year."""
    for level, labels in reversed(list(enumerate(levels))):
        if hasattr(labels, "year"):
            if len(levels) == 1:
                return "values.index.year"
            return f"values.index.get_level_values({level}).year"
        if are_years(labels):
            return f"level={level}"
    return "year_of_each_value"


def series_in_columns(table: object, fit: str) -> str | None:
    """Describe a table whose labels suggest that each series runs down a column, or give None."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        return None
    names = table.columns.tolist()
    if are_years(table.columns[1:]):
        if are_years(table.columns):
            return None
        return (
            f"The column {names[0]!r} is no year, as the others are. If it labels the rows, pass "
            f"table.set_index({names[0]!r})."
        )

    year_columns = _year_columns(table)
    if not (year_columns or _has_month_columns(table) or _has_rows_of_time(table)):
        return None
    turned = "table.T"
    if year_columns:
        turned = f"table.set_index({year_columns[0]!r}).T"
    example = names[len(names) // 2]
    return (
        f"This table seems to have one series per column (such as years by months), but {fit} "
        f"takes one per row. Pass {turned} for all of them, or table[{example!r}] for one. If its "
        "rows are the series, pass table.to_numpy()."
    )


def has_column_of_years(table: object) -> bool:
    """Say whether a column is headed "year" and holds years, so that no row is a sample."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        return False
    return any(str(name).strip().lower() == "year" for name in _year_columns(table))


def _year_columns(table: pd.DataFrame) -> list[Hashable]:
    """Name the first column or the last, if it seems to give each row's year."""
    found = []
    for name, column in table.iloc[:, [0, -1]].items():
        if not are_years(column):
            continue
        is_consecutive = pd.to_numeric(column).diff().abs().median() == 1
        if is_consecutive or "y" in str(name).lower():
            found.append(name)
    return found


def _has_month_columns(table: pd.DataFrame) -> bool:
    headings = [str(name).strip()[:3].title().lstrip("0") for name in table.columns]
    if table.columns.name == "month" or len(set(MONTHS) & set(headings)) > 2:
        return True
    # Rows with names are stations, and then columns 1 to 12 are their years.
    if not (are_years(table.index) or table.index.dtype.kind == "i"):
        return False
    numbers = [int(heading) for heading in headings if heading.isdecimal()]
    return numbers == list(_MONTH_NUMBERS)


def _has_rows_of_time(table: pd.DataFrame) -> bool:
    if hasattr(table.index, "year"):
        return True
    # A pentad's table has a row a year and ten unnamed columns, and its rows are samples.
    if isinstance(table.columns, pd.RangeIndex) and len(table.columns) != 12:
        return False
    return are_years(table.index)


def are_years(labels: pd.Series | pd.Index) -> bool:
    """Say whether these are two or more whole numbers that can all be years."""
    if labels.dtype.kind not in "iufO" or isinstance(labels, pd.MultiIndex | pd.PeriodIndex):
        return False
    known = pd.to_numeric(labels.dropna(), errors="coerce")
    is_year = (known >= _EARLIEST_YEAR) & (known <= _LATEST_YEAR) & (known % 1 == 0)
    return len(known) > 1 and bool(is_year.all())
