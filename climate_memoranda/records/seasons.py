"""The snow season's calendar: 1 July is day 1, and every season has 365 days.

29 February shares day 243 with 28 February, so 1 March is day 244 in every year.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.validation import MONTHS

# This is the number of 1 January.
NEW_YEAR = 185
# These run from July to June.
_DAYS_BEFORE_MONTH = np.array([0, 31, 62, 92, 123, 153, 184, 215, 243, 274, 304, 335])
# July 2001 to June 2002 has no leap day.
_COMMON_SEASON = 2001
_YEAR_NOT_FIRST = r"\s*\d\d?[-/.]\d"


def season_day(dates: Any) -> Any:
    """Number dates from 1 July, which is day 1.

    Parameters
    ----------
    dates : date, str or array-like of them
        The dates. Text must be written year-month-day. 29 February counts as 28 February.

    Returns
    -------
    float, pandas.Series or numpy.ndarray
        Day numbers from 1 to 365, and NaN for a missing date. One date gives a float, a Series
        gives a Series, and anything else gives an array.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.season_day("1950-02-02")
    217.0
    >>> cm.season_day(["2000-02-29", "2000-03-01", "2001-03-01", None]).tolist()
    [243.0, 244.0, 244.0, nan]
    """
    is_single = np.ndim(dates) == 0
    given = pd.Index([dates] if is_single else dates)
    if pd.api.types.is_numeric_dtype(given) and given.notna().any():
        raise ValueError("season_day needs dates, not numbers; season_date turns days into dates.")
    if given.dtype.kind != "M" and given.astype(str).str.match(_YEAR_NOT_FIRST).any():
        raise ValueError("The day or the month could come first. Write dates as year-month-day.")

    when = pd.DatetimeIndex(given)
    # Any month will do for a missing date, because its day is NaN.
    month = when.month.fillna(1).to_numpy(int)
    day_of_month = when.day.to_numpy(float)
    day_of_month = np.where(month == 2, np.minimum(day_of_month, 28), day_of_month)
    months_since_july = (month - 7) % 12
    days = _DAYS_BEFORE_MONTH[months_since_july] + day_of_month
    if is_single:
        return days.item()
    return _labelled_like(dates, days)


def season_date(days: Any, season: int = _COMMON_SEASON) -> Any:
    """Give the date of each day number, which undoes `season_day`.

    Parameters
    ----------
    days : float or array-like
        Days counted from 1 July, which is day 1. Fractions go to the nearest day, and halves go
        upward. Numbers outside 1 to 365 run on into the neighbouring seasons.
    season : int, default 2001
        The year in which the season starts.

    Returns
    -------
    pandas.Timestamp, pandas.Series or pandas.DatetimeIndex
        The dates, and NaT for NaN. One number gives a Timestamp, and a Series gives a Series.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> f"{cm.season_date(171.6):%m-%d}"
    '12-19'
    >>> cm.season_date([243, 244], season=1999).strftime("%Y-%m-%d").tolist()
    ['2000-02-28', '2000-03-01']
    """
    numbers = np.atleast_1d(np.asarray(days, dtype=float))
    known = np.isfinite(numbers)
    whole_days = np.where(known, np.floor(numbers + 0.5), 1).astype(int)
    seasons_later, days_since_july = np.divmod(whole_days - 1, 365)
    months_since_july = np.searchsorted(_DAYS_BEFORE_MONTH, days_since_july, side="right") - 1
    days_into_month = days_since_july - _DAYS_BEFORE_MONTH[months_since_july]

    month = np.datetime64(f"{season:04d}-07") + 12 * seasons_later + months_since_july
    dates = pd.DatetimeIndex(month.astype("datetime64[D]") + days_into_month)
    dates = dates.as_unit("us").where(known)
    if np.ndim(days) == 0:
        return dates[0]
    return _labelled_like(days, dates)


def day_and_month(date: pd.Timestamp) -> str:
    """Write a date without its year, in English whatever the locale.

    >>> day_and_month(season_date(185))
    '1 Jan'
    """
    return f"{date.day} {MONTHS[date.month - 1]}"


def first_day_of(month: int) -> int:
    """Give the day number of the first of a month, where January is month 1.

    >>> first_day_of(8), first_day_of(1)
    (32, 185)
    """
    months_since_july = (month - 7) % 12
    return int(_DAYS_BEFORE_MONTH[months_since_july]) + 1


def _labelled_like(given: Any, result: Any) -> Any:
    if isinstance(given, pd.Series):
        return noted(pd.Series(result, index=given.index), inherited(given))
    return result
