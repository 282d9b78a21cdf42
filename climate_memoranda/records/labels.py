"""Reading the labels of a Series for signs that it has more than one value a year.

Labels are only hints, since months or stations may be pooled on purpose. So most signs lead to a
warning, and the fit is made all the same.
"""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from climate_memoranda.records.reporting import doubt
from climate_memoranda.records.validation import FEWEST_YEARS, MONTHS, as_labelled, is_xarray

# The first pattern is for 1990-07 and 19900704, and the second for 04/07/1990.
_YEAR_OF_DATE = r"^(\d{4})(?:-\d\d|[01]\d[0-3]\d$)|^\d\d?[-/.]\d\d?[-/.](\d{4})"
_NAME_OF_DAILY_VALUES = "daily|month|date|^t(max|min)"
_NAME_OF_STATIONS = "station|site|gauge|member"
_NAME_OF_SEASONS = "season|quarter|month"
_SEASON = "|".join([*MONTHS, "djf|mam|jja|son|winter|spring|summer|autumn|fall|q[1-4]"])
_DAYS_A_YEAR = 366
_LONGEST_RECORD_YEARS = 300
_EARLIEST_YEAR = 1650
_LATEST_YEAR = 2300
MONTH_NUMBERS = range(1, 13)
# Peaks that are labelled by year alone pass for water years' if they fill this share of them.
_LEAST_SHARE_OF_YEARS = 0.8
_WATER_YEARS = (
    "A calendar year has two values, so the years are taken to start in another month, as water "
    "years do, and to have one value each."
)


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
        f"values.to_numpy().{for_xarray(given)}"
    )


def repeated_years(given: object, yearly: str) -> list[str]:
    """Warn of a Series that has a year twice, or note what was assumed to explain it.

    Stations may be pooled, and two years that start in another month may peak in one calendar year.
    """
    values = as_labelled(given)
    if not isinstance(values, pd.Series):
        return []
    values = values.dropna()
    levels = _levels(values.index)
    level = _level_of_years(levels)
    if level is None:
        return []
    rows = pd.DataFrame({"time": _months_since_year_zero(levels[level]), "value": values.array})
    times = rows["time"]
    if (times.dropna() // 12).is_unique:
        return []

    stations = [levels[each] for each in _levels_of_stations(levels, level)]
    keys = stations or [_runs(times) if len(levels) == 1 else np.zeros(len(rows))]
    records = [record.dropna() for _, record in rows.groupby(keys)]
    notes = []
    if len(records) > 1 and not any(_is_named(each, _NAME_OF_STATIONS) for each in stations):
        notes.append(f"Years repeat, so the values are taken as {len(records):,} pooled stations.")
    for record in records:
        years = record["time"].astype(int) // 12
        if years.is_unique:
            continue
        is_explained = _are_water_years(record["time"], are_years(levels[level]))
        if record.duplicated().any() or not is_explained:
            text = _advice_on_repeats(years[years.duplicated()].iloc[0], levels, yearly)
            return [doubt(text + for_xarray(given), topic="layout")]
        notes.append(_WATER_YEARS)
    return notes


def _advice_on_repeats(year: int, levels: list[pd.Index], yearly: str) -> str:
    text = (
        f"{year} has more than one value, and the fit takes each value for a whole year's. For one "
        f"a year, pass {_grouped(levels, yearly)}. "
    )
    if yearly == "max":
        text += (
            "Peaks over a threshold also lack the quiet years, so take those from the whole "
            "record. "
        )
    return text + "If you mean to pool the values, as of several stations, pass values.to_numpy()."


def _months_since_year_zero(labels: pd.Index) -> np.ndarray:
    """Number the month of each date. A year alone counts as its January."""
    if are_years(labels):
        return 12 * pd.to_numeric(labels).to_numpy(float, na_value=np.nan)
    if not hasattr(labels, "year"):
        labels = pd.to_datetime(labels.astype(str), format="mixed", errors="coerce", utc=True)
    return np.asarray(12 * labels.year + labels.month - 1, float)


def _levels_of_stations(levels: list[pd.Index], of_years: int) -> list[int]:
    return [at for at, labels in enumerate(levels) if at != of_years and _are_stations(labels)]


def _are_stations(labels: pd.Index) -> bool:
    """Say whether labels are named as stations, or can be neither times nor parts of a year."""
    if _is_named(labels, _NAME_OF_STATIONS):
        return True
    if _is_named(labels, _NAME_OF_SEASONS) or _are_times(labels):
        return False
    words = labels.unique().astype(str)
    is_part = words.str.match(_SEASON, case=False)
    is_part |= pd.to_numeric(words, errors="coerce") <= _DAYS_A_YEAR
    return not is_part.all()


def _is_named(labels: pd.Index, pattern: str) -> bool:
    return re.search(pattern, str(labels.name).lower()) is not None


def _runs(times: pd.Series) -> np.ndarray:
    """Number the records that were joined end to end, whether oldest first or newest first."""
    steps = np.sign(times.diff())
    runs = (steps * steps.sum() < 0).cumsum()
    return runs.to_numpy() if runs.value_counts().min() >= FEWEST_YEARS else np.zeros(len(runs))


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


def for_xarray(given: object) -> str:
    """Give the step that must come before any advice, if these are xarray data."""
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
        return set(labels) == set(MONTH_NUMBERS) and are_years(levels[0])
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


def _are_times(labels: pd.Index) -> bool:
    return hasattr(labels, "year") or are_years(labels) or len(_written_years(labels)) > 0


def _level_of_years(levels: list[pd.Index]) -> int | None:
    return max((level for level, labels in enumerate(levels) if _are_times(labels)), default=None)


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
    others = _levels_of_stations(levels, level)
    stations = [f"values.index.get_level_values({each})" for each in others]
    if stations:
        key = f"[{', '.join(stations)}, {key}]"
    return f"values.groupby({key}).{call}"


def are_years(labels: pd.Series | pd.Index) -> bool:
    """Say whether these are two or more whole numbers that can all be years."""
    if labels.dtype.kind not in "iufO" or isinstance(labels, pd.MultiIndex | pd.PeriodIndex):
        return False
    known = pd.to_numeric(labels.dropna(), errors="coerce")
    is_year = (known >= _EARLIEST_YEAR) & (known <= _LATEST_YEAR) & (known % 1 == 0)
    return len(known) > 1 and bool(is_year.all())
