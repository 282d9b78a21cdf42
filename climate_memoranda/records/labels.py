"""Reading a table's labels for signs that it is not what a fit expects.

Labels are only hints. Months or stations may be pooled on purpose, and a fit for each year may be
just what is wanted. So these functions describe what they see, and the fit then warns.
"""

from __future__ import annotations

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from climate_memoranda.records.validation import FEWEST_YEARS, MONTHS, as_labelled, is_xarray

# The first pattern is for 1990-07 and 19900704, and the second for 04/07/1990.
_YEAR_OF_DATE = r"^(\d{4})(?:-\d\d|[01]\d[0-3]\d$)|^\d\d?[-/.]\d\d?[-/.](\d{4})"
_NAME_OF_DAILY_VALUES = "daily|month|date|^t(max|min)"
_LONGEST_RECORD_YEARS = 300
_EARLIEST_YEAR = 1650
_LATEST_YEAR = 2300
_MONTH_NUMBERS = range(1, 13)
# Peaks that are labelled by year alone pass for water years' if they fill this share of them.
_LEAST_SHARE_OF_YEARS = 0.8


def several_a_year(given: object, yearly: str) -> str | None:
    """Describe a Series whose labels suggest days or months in place of years, or give None.

    `yearly` is the pandas method that would make a year's value of them: "max" or "sum".
    """
    values = as_labelled(given)
    if not isinstance(values, pd.Series):
        return None
    levels = _levels(values.index)
    labelled_so = any(_divides_years(levels, level) for level in range(len(levels)))
    if not labelled_so and not _named_like_days(values):
        return None
    return (
        "These look like several values a year, and the fit expects one. For one a year, pass "
        f"{_ways_to_one_a_year(values, yearly)}. If you mean to pool them as they are, pass "
        f"values.to_numpy().{_for_xarray(given)}"
    )


def repeated_years(given: object) -> str | None:
    """Describe a Series of maxima that has a year twice, or give None.

    Stations may be pooled, and two years that start in another month may peak in one calendar year.
    """
    values = as_labelled(given).dropna()
    levels = _levels(values.index)
    level = _level_of_years(levels)
    if level is None:
        return None
    times = pd.Series(_months_since_year_zero(levels[level]))
    for _, record in times.groupby(_records(levels, level, times)):
        years = record.dropna().astype(int) // 12
        if years.is_unique:
            continue
        rows = record.to_frame("time").assign(value=values.to_numpy()[record.index])
        has_a_row_twice = rows.duplicated().any()
        if not has_a_row_twice and _are_water_years(record.dropna(), are_years(levels[level])):
            continue
        return (
            f"{years[years.duplicated()].iloc[0]} has more than one value, and the fit takes each "
            f"value for a year's maximum. For one a year, pass {_grouped(levels, 'max')}. Peaks "
            "over a threshold also lack the quiet years, so take those from the whole record. If "
            f"you mean to pool the values, pass values.to_numpy().{_for_xarray(given)}"
        )
    return None


def _months_since_year_zero(labels: pd.Index) -> np.ndarray:
    """Number the month of each date. A year alone counts as its January."""
    if are_years(labels):
        return 12 * pd.to_numeric(labels).to_numpy(float, na_value=np.nan)
    if not hasattr(labels, "year"):
        labels = pd.to_datetime(labels.astype(str), format="mixed", errors="coerce", utc=True)
    return np.asarray(12 * labels.year + labels.month - 1, float)


def _records(levels: list[pd.Index], level: int, times: pd.Series) -> list[pd.Index | pd.Series]:
    """Give the keys that tell pooled stations apart: their labels, or where time starts again."""
    others = [labels for each, labels in enumerate(levels) if each != level]
    if others:
        return others
    runs = (times.diff() < 0).cumsum()
    if runs.max() > 0 and runs.value_counts().min() >= FEWEST_YEARS:
        return [runs]
    # Stations that were sorted together give nearly every year the same number of values.
    years = times // 12
    counts = years.value_counts()
    if (counts == counts.max()).mean() >= _LEAST_SHARE_OF_YEARS:
        return [years.groupby(years).cumcount()]
    return [pd.Series(0, times.index)]


def _are_water_years(months: pd.Series, by_year_alone: bool) -> bool:
    """Say whether each value can be the only one of a year that starts in some other month."""
    if not by_year_alone:
        return any(((months - start) // 12).is_unique for start in range(12))
    years = np.sort(months // 12)
    # Each peak takes its own year, or the first that is still free.
    ranks = np.arange(len(years))
    taken = np.maximum.accumulate(years - ranks) + ranks
    is_filled = len(years) >= _LEAST_SHARE_OF_YEARS * (np.ptp(taken) + 1)
    # A year that truly comes twice would push every later year on, and beyond the last.
    return bool(is_filled and (taken - years).max() <= 1 and (taken == years)[-1:].all())


def has_several_dates_a_year(labels: pd.Index) -> bool:
    """Say whether any year has three different dates or periods among `labels`."""
    # Two water years can peak in one calendar year, and pooled stations repeat their dates.
    return bool(pd.Index(labels.unique().year).value_counts().max() > 2)


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _for_xarray(given: object) -> str:
    return " For xarray data, take .to_pandas() first." if is_xarray(given) else ""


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
        return has_several_dates_a_year(labels) and not _are_pooled_peaks(levels, level)
    if are_years(labels):
        # A year that comes only a few times is more likely to be pooled stations than months.
        return len(levels) == 1 and labels.value_counts().max() >= 12
    if str(labels.name).lower() == "month" or len(set(labels) & set(MONTHS)) > 2:
        return labels.nunique() > 2
    if level > 0:
        return set(labels) == set(_MONTH_NUMBERS) and are_years(levels[0])
    return _written_years(labels).value_counts().max() > 2


def _are_pooled_peaks(levels: list[pd.Index], level: int) -> bool:
    """Say whether the other levels name stations, each with the dates of its yearly peaks."""
    stations = [labels for each, labels in enumerate(levels) if each != level]
    if not stations:
        return False
    years = pd.Series(levels[level].year).groupby(stations)
    return bool(years.value_counts().max() <= 2 and years.size().median() >= FEWEST_YEARS)


def _written_years(labels: pd.Index) -> pd.Series:
    """Give the year of each different label that is a date in writing."""
    if isinstance(labels, pd.RangeIndex):
        return pd.Series(dtype=object)
    written_dates = labels.unique().astype(str)
    return written_dates.str.extract(_YEAR_OF_DATE).stack(future_stack=True).dropna()


def _level_of_years(levels: list[pd.Index]) -> int | None:
    for level, labels in reversed(list(enumerate(levels))):
        if hasattr(labels, "year") or are_years(labels) or len(_written_years(labels)):
            return level
    return None


def _ways_to_one_a_year(values: pd.Series, yearly: str) -> str:
    grouped = _grouped(_levels(values.index), yearly) + ", which takes every year as complete"
    index = values.index
    if yearly == "max" and isinstance(index, pd.DatetimeIndex):
        return f"climate_memoranda.annual_maxima(values) for daily values, or else {grouped}"
    if yearly == "sum" and isinstance(index, pd.PeriodIndex) and index.freqstr == "M":
        return f"one calendar month's, or climate_memoranda.annual_total(values), or else {grouped}"
    return grouped


def _grouped(levels: list[pd.Index], yearly: str) -> str:
    """Write the call that gathers the values by year, and keeps any stations apart."""
    # pandas would give 0 for the sum of a year with no value.
    call = "sum(min_count=1)" if yearly == "sum" else "max()"
    level = _level_of_years(levels)
    if level is None:
        return f"values.groupby(years).{call} with an array of each value's year"

    index = "values.index" if len(levels) == 1 else f"values.index.get_level_values({level})"
    if hasattr(levels[level], "year"):
        key = f"{index}.year"
    elif are_years(levels[level]):
        key = index
    else:
        key = f"pandas.to_datetime({index}.astype(str), format='mixed').year"
    stations = [
        f"values.index.get_level_values({each})"
        for each, labels in enumerate(levels)
        if each != level and labels.dtype.kind == "O" and not _divides_years(levels, each)
    ]
    if stations:
        key = f"[{', '.join(stations)}, {key}]"
    return f"values.groupby({key}).{call}"


def pentads_by_year(given: object) -> str | None:
    """Describe a table straight from `by_pentad`, which has several rows a pentad, or give None."""
    table = as_labelled(given)
    if not isinstance(table, pd.DataFrame) or table.index.names != ["pentad", "year"]:
        return None
    if table.index.get_level_values("pentad").is_unique:
        return None
    return (
        f"Each of the {len(table):,} rows is one pentad of one year, and is fitted alone, from at "
        f"most {table.shape[1]} values. For one fit a pentad, from all its years, pass "
        "table.unstack(). If you mean each row to be a sample, pass table.to_numpy()."
        f"{_for_xarray(given)}"
    )


def series_in_columns(given: object, fit: str) -> str | None:
    """Describe a table whose labels suggest that each series runs down a column, or give None."""
    table = as_labelled(given)
    if not isinstance(table, pd.DataFrame) or table.empty:
        return None
    names = table.columns.tolist()
    if are_years(table.columns[1:]):
        if are_years(table.columns):
            return None
        return (
            f"The column {names[0]!r} is no year, as the others are. If it labels the rows, pass "
            f"table.set_index({names[0]!r}).{_for_xarray(given)}"
        )

    year_columns = _year_columns(table)
    if not (year_columns or _has_month_columns(table) or _has_rows_of_time(table)):
        return None
    turned = "table.T"
    if year_columns:
        turned = f"table.set_index({year_columns[0]!r}).T"
    series = [name for name in names if name not in year_columns] or names
    example = series[len(series) // 2]
    # A bare array of 12 columns would be doubted again.
    unlabelled = "table.to_numpy().tolist()" if len(names) == 12 else "table.to_numpy()"
    return (
        f"This table seems to have one series per column (such as years by months), but {fit} "
        f"takes one per row. Pass {turned} for all of them, or table[{example!r}] for one. If its "
        f"rows are the series, pass {unlabelled}.{_for_xarray(given)}"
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
