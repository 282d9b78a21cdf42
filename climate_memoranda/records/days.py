"""From a daily record to counts of days by month and by year."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from climate_memoranda.records.completeness import MAX_MISSING, Months, column_of, year_spans
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.mistaken_scale import (
    celsius_hints,
    could_be_celsius,
    days_either_way,
)
from climate_memoranda.records.observed_years import EVENTS_DUE, years_observed
from climate_memoranda.records.reporting import doubts_of, inherited, noted, warn_of_doubts
from climate_memoranda.records.units import scale_named, threshold_for
from climate_memoranda.records.validation import as_labelled, as_numbers


def days_beyond(
    series: pd.Series,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
    unit: str | None = None,
    max_missing: int = MAX_MISSING,
) -> pd.Series:
    """Count the days in each month at or beyond a threshold.

    These are the counts that Sakamoto (1972, NWS WR-80) models.

    Parameters
    ----------
    series : pandas.Series
        One value a day, indexed by date, such as ``daily["tmax_f"]``.
    at_least, at_most : float
        The threshold. Give one of the two. A day at exactly the threshold counts.
    unit : {"F", "C"}, optional
        The unit of the threshold, if it is not that of `series`. The series' own unit is then
        read from the end of its name, as in `tmax_f` or `tmin_c`.
    max_missing : int, default 10
        The most days that a month may lack, from 0 to 10. It may never lack 5 in a row.

    Returns
    -------
    pandas.Series
        The number of days, with a monthly PeriodIndex. An incomplete month is NaN.

    Warns
    -----
    DataWarning
        If `series` is named as °F, and a threshold without a `unit` makes sense only in °C.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> tmax_f = pd.Series(range(70, 110), pd.date_range("2001-07-01", periods=40), name="tmax_f")
    >>> cm.days_beyond(tmax_f, at_least=90).tolist()
    [11.0, nan]
    >>> cm.days_beyond(tmax_f, at_least=30, unit="C").tolist()
    [15.0, nan]
    """
    if (at_least is None) == (at_most is None):
        raise ValueError("Give one threshold: either at_least= or at_most=, as a number.")
    series = as_labelled(series)
    months = Months.of(series)
    is_least = at_most is None
    limit = threshold_for(series, at_least if is_least else at_most, unit)
    beyond = months.count_at_least(limit) if is_least else months.count_at_most(limit)
    days = _by_month(series, months, beyond, max_missing).rename("days")

    if unit is None and scale_named(series) == "F" and could_be_celsius(limit, is_least):
        hints = celsius_hints(limit, is_least, days_either_way(months.values, limit, is_least))
        warn_of_doubts(hints)
        return noted(days, [*inherited(days), *hints])
    return days


def monthly_mean(series: pd.Series, *, max_missing: int = MAX_MISSING) -> pd.Series:
    """Average the known days of each month.

    Parameters
    ----------
    series : pandas.Series
        One value a day, indexed by date, in any unit.
    max_missing : int, default 10
        The most days that a month may lack, from 0 to 10. It may never lack 5 in a row.

    Returns
    -------
    pandas.Series
        The means, in the unit of `series`. They have the same index as the counts of
        `days_beyond`, and are NaN in the same months.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> tmax_f = pd.Series(range(70, 110), pd.date_range("2001-07-01", periods=40))
    >>> cm.monthly_mean(tmax_f).tolist()
    [85.0, nan]
    """
    series = as_labelled(series)
    months = Months.of(series)
    return _by_month(series, months, months.known_means(), max_missing)


def annual_total(monthly: pd.Series | pd.DataFrame) -> pd.Series:
    """Add up monthly values by calendar year.

    Parameters
    ----------
    monthly : pandas.Series or pandas.DataFrame
        The result of `days_beyond` or of `event_days`.

    Returns
    -------
    pandas.Series
        The totals, indexed by year. A year is NaN if any of its months is unknown.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> tmin_f = pd.Series(20, pd.date_range("2001-01-01", "2002-03-31"))
    >>> cm.annual_total(cm.days_beyond(tmin_f, at_most=32)).to_dict()
    {2001: 365.0, 2002: nan}
    """
    monthly = as_labelled(monthly)
    notes = inherited(monthly)
    table = monthly
    if isinstance(monthly, pd.Series):
        table = _years_by_months(monthly)
        notes += code_doubts(table.to_numpy(), "monthly values")
    if list(table) != list(range(1, 13)):
        raise ValueError("Give one value a month, as days_beyond and event_days return.")

    totals = table.sum(axis=1, skipna=False)
    incomplete = totals.index[totals.isna()]
    if len(incomplete):
        notes.append(f"Years left out for want of a month: {year_spans(incomplete)}.")
    return noted(totals, notes)


def event_days(
    daily: pd.DataFrame,
    event: str = "thunder",
    *,
    observed_years: Iterable[int] | None = None,
    max_missing: int = MAX_MISSING,
) -> pd.DataFrame:
    """Count the days with thunder or hail in each month of each year.

    These are the counts that Sakamoto (1972, NWS WR-74) models.

    Parameters
    ----------
    daily : pandas.DataFrame
        A table from `read_daily`.
    event : {"thunder", "hail"}, default "thunder"
        The event to count.
    observed_years : iterable of int, optional
        Every year in which the event was observed. Those years count and no others do, in
        place of the rules under Notes.
    max_missing : int, default 10
        The most days that a month may lack, from 0 to 10. It may never lack 5 in a row.

    Returns
    -------
    pandas.DataFrame
        Numbers of days, with a row for each year and columns 1 to 12 for the months. A month
        that is incomplete or was not observed is NaN.

    Notes
    -----
    Archives list only the days with an event, so a quiet year looks like one when nobody kept the
    record. A run of years with no report is taken as not observed if 3 thunder days or 10 hail
    days were due in it, at the rate of the years with reports (their mean less one, and at least
    0.25 a year). Nor was hail observed in a year without it if thunder was not. A year with over
    40 hail days is not believed.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.date_range("2001-01-01", "2002-12-31")
    >>> daily = pd.DataFrame({"thunder": (days.year == 2001) & (days.day == 15)}, days)
    >>> cm.event_days(daily, "thunder")[7].to_dict()
    {2001: 1.0, 2002: nan}
    >>> cm.event_days(daily, "thunder", observed_years=[2001, 2002])[7].to_dict()
    {2001: 1.0, 2002: 0.0}
    """
    if event not in EVENTS_DUE:
        raise ValueError(f"The event is {event!r}; give 'thunder' or 'hail'.")
    daily = as_labelled(daily)
    series = column_of(daily, event)
    months = Months.of(series)
    reports = months.count_reports()
    monthly = _by_month(series, months, reports, max_missing)
    table = _years_by_months(monthly)
    if series.isna().all():
        return noted(table, [*inherited(daily), f"The record has no {event} observations."])

    earlier = inherited(monthly)
    unwatched = pd.Series(False, table.index)
    if event == "hail" and "thunder" in daily and daily["thunder"].any():
        # Hail is too rare to show that nobody was watching, but missing thunder shows it.
        thunder = event_days(daily, "thunder", max_missing=max_missing)
        unwatched = thunder.isna().all(axis=1)
        earlier += doubts_of(thunder)

    # A report shows that somebody was watching, even in an incomplete month.
    all_reports = _years_by_months(pd.Series(reports, months.index))
    observed, notes = years_observed(all_reports, table.notna(), event, observed_years, unwatched)
    table.loc[~observed] = np.nan
    return noted(table, [*earlier, *notes])


def _by_month(series: pd.Series, months: Months, values: np.ndarray, max_missing: int) -> pd.Series:
    """Label one value a month, with NaN for the incomplete months and a report on them."""
    complete, notes = months.completeness(max_missing)
    if series.name is not None:
        notes = [f"{series.name}: {note}" for note in notes]
    monthly = pd.Series(np.where(complete, values, np.nan), months.index, name=series.name)
    return noted(monthly, [*inherited(series), *months.doubts, *notes])


def _years_by_months(monthly: pd.Series) -> pd.DataFrame:
    index = monthly.index
    if index.dtype != "period[M]" or index.empty or not index.is_unique:
        raise ValueError("Give one value a month, as days_beyond returns.")
    years = pd.Index(np.arange(index.year.min(), index.year.max() + 1), name="year")
    cells = np.full((len(years), 12), np.nan)
    rows = index.year - years[0]
    columns = index.month - 1
    cells[rows, columns] = as_numbers(monthly, "monthly values", finite=False)
    return pd.DataFrame(cells, years, pd.Index(range(1, 13), name="month"))
