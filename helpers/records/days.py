"""From a daily record to what the methods need: counts by month and first dates by season."""

from collections.abc import Iterable
from numbers import Real

import numpy as np
import pandas as pd

from helpers.records.completeness import (
    EVENTS_DUE,
    MAX_MISSING,
    Months,
    calendar_days,
    year_spans,
    years_observed,
)
from helpers.records.reporting import noted, report
from helpers.records.seasons import season_day
from helpers.records.validation import as_measurements

# Far below any instrument's step, and above the error of a unit conversion or of float32.
_SLACK = 1e-4
_SNOW_MONTHS = season_day(["2001-10-01", "2002-04-30"])
_SNOW_GAP_DAYS = 3
_STRAY_SNOW_DAYS = 2  # Hail is sometimes entered as snow.


def days_beyond(
    series: pd.Series,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
    max_missing: int = MAX_MISSING,
) -> pd.Series:
    """Count the days in each month at or beyond a threshold, in the units of `series`.

    These are the counts that Sakamoto (1972, NWS WR-80) models. The index is a monthly
    PeriodIndex. A month that lacks over `max_missing` days, or 5 in a row, is NaN.

    >>> tmax_f = pd.Series(range(70, 110), pd.date_range("2001-07-01", periods=40))
    >>> days_beyond(tmax_f, at_least=90).tolist()
    [11.0, nan]
    """
    given = [limit for limit in (at_least, at_most) if limit is not None]
    if len(given) != 1 or not isinstance(given[0], Real) or pd.isna(given[0]):
        raise ValueError("Give one threshold: either at_least= or at_most=, as a number.")
    months = Months.of(series)
    if at_most is None:
        beyond = months.values >= given[0] - _SLACK
    else:
        beyond = months.values <= given[0] + _SLACK
    return _by_month(series, months, months.count(beyond), max_missing).rename("days")


def monthly_mean(series: pd.Series, *, max_missing: int = MAX_MISSING) -> pd.Series:
    """Average the known days of each month; indexed, and NaN, just where `days_beyond` is.

    >>> tmax_f = pd.Series(range(70, 110), pd.date_range("2001-07-01", periods=40))
    >>> monthly_mean(tmax_f).tolist()
    [85.0, nan]
    """
    months = Months.of(series)
    known = ~np.isnan(months.values)
    totals = np.add.reduceat(np.where(known, months.values, 0), months.starts)
    return _by_month(series, months, totals / np.maximum(months.count(known), 1), max_missing)


def annual_total(monthly: pd.Series | pd.DataFrame) -> pd.Series:
    """Add up the result of `days_beyond` or `event_days` by year; NaN if a month is unknown.

    >>> tmin_f = pd.Series(20, pd.date_range("2001-01-01", "2002-03-31"))
    >>> annual_total(days_beyond(tmin_f, at_most=32)).to_dict()
    {2001: 365.0, 2002: nan}
    """
    table = _years_by_months(monthly) if isinstance(monthly, pd.Series) else monthly
    if list(table) != list(range(1, 13)):
        raise ValueError("Give one value a month, as days_beyond and event_days return.")
    return _by_year(monthly, table.sum(axis=1, skipna=False))


def event_days(
    daily: pd.DataFrame,
    event: str = "thunder",
    *,
    observed_years: Iterable[int] | None = None,
    max_missing: int = MAX_MISSING,
) -> pd.DataFrame:
    """Count days with `"thunder"` or `"hail"`: years by months 1-12, NaN where not observed.

    These are the counts that Sakamoto (1972, NWS WR-74) models. Archives list only the days with
    an event, so a quiet year looks like one when nobody kept the record. A run of years with no
    report is taken as not observed if 3 thunder days or 10 hail days were due in it, at the rate
    of the years with reports (their mean less one, and at least 0.25 a year). Nor was hail
    observed in a year without it if thunder was not. A year with over 40 hail days is not
    believed. `observed_years` replaces these rules: those years count, and no others do. Months
    are complete as in `days_beyond`.

    >>> days = pd.date_range("2001-01-01", "2002-12-31")
    >>> daily = pd.DataFrame({"thunder": (days.year == 2001) & (days.day == 15)}, days)
    >>> event_days(daily, "thunder")[7].to_dict()
    {2001: 1.0, 2002: nan}
    >>> event_days(daily, "thunder", observed_years=[2001, 2002])[7].to_dict()
    {2001: 1.0, 2002: 0.0}
    """
    if event not in EVENTS_DUE:
        raise ValueError(f"The event is {event!r}; give 'thunder' or 'hail'.")
    series = _column(daily, event)
    months = Months.of(series)
    reports = months.count(months.values > 0)
    monthly = _by_month(series, months, reports, max_missing)
    table = _years_by_months(monthly)
    if series.isna().all():
        return noted(table, [*report(daily), f"The record has no {event} observations."])

    counts = _years_by_months(pd.Series(reports, months.index)).fillna(0)
    unwatched = pd.Series(False, table.index)
    if event == "hail" and "thunder" in daily and daily["thunder"].any():
        # Hail is too rare to show that nobody was watching, but missing thunder shows it.
        unwatched = event_days(daily, "thunder", max_missing=max_missing).isna().all(axis=1)
    observed, remarks = years_observed(counts, table.notna(), event, observed_years, unwatched)
    table.loc[~observed] = np.nan
    return noted(table, [*report(monthly), *remarks])


def first_snowfall(daily: pd.DataFrame, inches: float = 1.0, *, max_missing: int = 5) -> pd.Series:
    """Find each season's first day with `inches` of snowfall or more (Thom 1957).

    A season runs from 1 July to 30 June and is indexed by its starting year. A snowless one is
    NaT. A season is left out if the unknown days before its first snowfall number over
    `max_missing`, or 3 in a row; one kept with fewer is reported. Unknown days outside both
    October-April and the dates on which this record ever has such a snowfall do no harm.
    A record with a southern winter is refused.

    >>> daily = pd.DataFrame({"snow_in": 0.0}, pd.date_range("2001-07-01", "2003-06-30"))
    >>> daily.loc[["2001-12-20", "2002-01-05"], "snow_in"] = 1.0
    >>> first_snowfall(daily).to_dict()
    {2001: Timestamp('2001-12-20 00:00:00'), 2002: NaT}
    """
    if not (isinstance(inches, Real) and inches > 0):
        raise ValueError(f"inches is {inches!r}; give a snowfall above zero.")
    if not max_missing >= 0:
        raise ValueError(f"max_missing is {max_missing}; give a number of days, 0 or more.")
    series = _column(daily, "snow_in")
    dated = pd.DatetimeIndex(calendar_days(series))
    first, last = (day.year - (day.month < 7) for day in (dated.min(), dated.max()))
    days = pd.date_range(f"{first}-07-01", f"{last + 1}-06-30")
    snow = pd.Series(as_measurements(series, "snowfalls"), dated).reindex(days)
    season = pd.Index(days.year - (days.month < 7), name="season").astype(np.int64)

    fell = days.month[snow > 0]
    if fell.isin([6, 7, 8]).sum() > max(fell.isin([12, 1, 2]).sum(), _STRAY_SNOW_DAYS):
        raise ValueError(
            "Snow falls more often in June-August than in December-February, so a season that "
            "starts on 1 July would cut the winter in two. The method suits northern winters."
        )

    snowy = (snow >= inches - _SLACK) & (snow > 0)
    day = season_day(days)
    possible = np.concatenate([_SNOW_MONTHS, day[snowy]])
    could_hide = snow.isna() & (day >= possible.min()) & (day <= possible.max())
    could_hide &= ~snowy.groupby(season).cummax()
    missing = could_hide.groupby(season).sum()
    has_gap = (could_hide.rolling(_SNOW_GAP_DAYS).sum() == _SNOW_GAP_DAYS).groupby(season).any()
    clear = (missing <= max_missing) & ~has_gap

    dates = days.to_series().where(snowy).groupby(season).min()[clear].rename("first_snowfall")
    notes = list(report(daily))
    if snow.isna().all():
        return noted(dates, [*notes, "The record has no snowfall observations."])
    for seasons, sentence in [
        (~clear, "Seasons left out because a gap could hide the first snowfall"),
        (clear & (missing > 0), "Seasons kept although a few unknown days could hide a snowfall"),
    ]:
        if seasons.any():
            notes.append(f"{sentence} (see max_missing=): {year_spans(clear.index[seasons])}.")
    if len(summer := dates.index[dates.dt.month.isin([7, 8])]):
        notes.append(
            "Seasons whose first snowfall is in July or August, which may be hail and will widen "
            f"a fit: {year_spans(summer)}."
        )
    return noted(dates, notes)


def _column(daily: pd.DataFrame, name: str) -> pd.Series:
    if not isinstance(daily, pd.DataFrame) or name not in daily:
        raise ValueError(f"Give a daily table with a {name!r} column, as read_daily returns.")
    return daily[name]


def _by_month(series: pd.Series, months: Months, values: np.ndarray, max_missing: int) -> pd.Series:
    complete, notes = months.completeness(max_missing)
    monthly = pd.Series(np.where(complete, values, np.nan), months.index, name=series.name)
    label = "" if series.name is None else f"{series.name}: "
    return noted(monthly, [*report(series), *(label + note for note in notes)])


def _years_by_months(monthly: pd.Series) -> pd.DataFrame:
    index = monthly.index
    if index.dtype != "period[M]" or index.empty or not index.is_unique:
        raise ValueError("Give one value a month, as days_beyond returns.")
    years = pd.Index(np.arange(index.year.min(), index.year.max() + 1), name="year")
    cells = np.full((len(years), 12), np.nan)
    cells[index.year - years[0], index.month - 1] = as_measurements(monthly, "monthly values")
    return pd.DataFrame(cells, years, pd.Index(range(1, 13), name="month"))


def _by_year(monthly: pd.Series | pd.DataFrame, yearly: pd.Series) -> pd.Series:
    lacking = yearly.index[yearly.isna()]
    notes = [f"Years left out for want of a month: {year_spans(lacking)}."] if len(lacking) else []
    return noted(yearly, [*report(monthly), *notes])
