"""One sounding a day, and whether thunder followed it, both indexed by the local date."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.days import event_days
from climate_memoranda.records.reporting import Table, doubts_of, inherited, noted
from climate_memoranda.records.validation import as_labelled

WARM_SEASON = (6, 7, 8, 9)
# Soundings were due at 03 and 15 UTC until 1957.
_NEAR_HOURS = 3


def local_day(utc: pd.DatetimeIndex, utc_offset_hours: float) -> pd.DatetimeIndex:
    """Give the local date of each time. Times with no zone are UTC.

    >>> local_day(pd.DatetimeIndex(["2000-07-02 03:00"]), utc_offset_hours=-8)[0]
    Timestamp('2000-07-01 00:00:00')
    """
    if not -12 <= utc_offset_hours <= 14:
        raise ValueError(
            f"utc_offset_hours is {utc_offset_hours}. Give local time less UTC: -8 in Nevada."
        )
    if utc.tz is not None:
        utc = utc.tz_convert(None)
    local = utc + pd.Timedelta(hours=utc_offset_hours)
    return local.normalize().rename("date")


def one_a_day(
    values: Table, *, utc_offset_hours: float, hour: int = 12, months: Iterable[int] = WARM_SEASON
) -> Table:
    """Keep one sounding a day from one station, and index it by its local date.

    Parameters
    ----------
    values : pandas.Series or pandas.DataFrame
        Values indexed by station and time, as `k_index` and `sounding_predictors` give them.
    utc_offset_hours : float
        Local time less UTC, in hours: -8 in Nevada.
    hour : int, default 12
        The hour to keep, in UTC. A day with nothing at that hour takes the hour before or after,
        because archives file some 12 UTC soundings under 11.
    months : iterable of int, default June to September
        The months to keep.

    Returns
    -------
    pandas.Series or pandas.DataFrame
        The rows that were kept, indexed by date, as `thunder_days` is.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> times = pd.date_range("2000-07-01", periods=4, freq="12h")
    >>> index = pd.MultiIndex.from_product([["A"], times], names=["station", "time"])
    >>> cm.one_a_day(pd.Series([30, 31, 32, 33], index), utc_offset_hours=-8).tolist()
    [31, 33]
    """
    values = as_labelled(values)
    times = _times_of_one_station(values.index)
    months = list(months)
    hours_late = ((times.hour - hour + 12) % 24 - 12).to_numpy()
    hours_off = np.abs(hours_late)
    times_due = times - pd.to_timedelta(hours_late, unit="h")
    days = local_day(times_due, utc_offset_hours)

    near = np.flatnonzero((hours_off <= _NEAR_HOURS) & days.month.isin(months))
    nearest_first = near[np.argsort(hours_off[near], kind="stable")]
    best_of_each_day = np.sort(nearest_first[~days[nearest_first].duplicated()])
    kept = best_of_each_day[hours_off[best_of_each_day] <= 1]
    if len(kept) == 0 or not 0 <= hour < 24:
        raise ValueError(
            f"No sounding is from hour {hour} UTC in months {months}. Choose among hours "
            f"{sorted(set(times.hour))} and months {sorted(set(days.month))}."
        )

    notes = inherited(values)
    notes.append(f"Soundings kept, one a day at {hour} UTC in months {months}: {len(kept):,}.")
    moved = np.count_nonzero(hours_off[kept])
    if moved:
        notes.append(f"Of those, from the hour before or after: {moved:,}.")
    missed = len(best_of_each_day) - len(kept)
    if missed:
        notes.append(
            f"Days left out, with a sounding 2 to {_NEAR_HOURS} hours off (see hour=): {missed:,}."
        )
    return noted(values.iloc[kept].set_axis(days[kept]), notes)


def _times_of_one_station(index: pd.Index) -> pd.DatetimeIndex:
    if list(index.names) != ["station", "time"]:
        raise ValueError("Give values indexed by station and time, as k_index returns them.")
    stations = index.unique("station")
    if len(stations) > 1:
        raise ValueError(
            f"The soundings come from {len(stations)} stations ({', '.join(stations[:5])}). "
            "Storm days belong to one place: keep the soundings of one station."
        )
    times = pd.DatetimeIndex(index.get_level_values("time"))
    if times.tz is not None:
        times = times.tz_convert(None)
    return times


def thunder_days(daily: pd.DataFrame, *, observed_years: Iterable[int] | None = None) -> pd.Series:
    """Say of each observed day whether it had thunder.

    Unknown days are left out. So are the years in which `event_days` finds no observed and
    complete month, which could otherwise pass for years without a storm.

    Parameters
    ----------
    daily : pandas.DataFrame
        A table from `read_daily`, with the column `thunder`.
    observed_years : iterable of int, optional
        Every year in which thunder was observed, in place of the rules of `event_days`.

    Returns
    -------
    pandas.Series
        1 for a day with thunder and 0 for a day without, indexed by date.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.date_range("2001-01-01", "2002-12-31")
    >>> daily = pd.DataFrame({"thunder": (days.year == 2001) & (days.day == 15)}, days)
    >>> cm.thunder_days(daily).value_counts().to_dict()
    {0: 353, 1: 12}
    """
    daily = as_labelled(daily)
    # Only the years are judged here, so a known day counts however gappy its month.
    counts = event_days(daily, "thunder", observed_years=observed_years)
    usable_years = counts.index[counts.notna().any(axis=1)]
    known = daily["thunder"].dropna().astype(int)
    years = pd.DatetimeIndex(known.index).year
    kept = years.isin(usable_years)
    if not known[kept].any():
        raise ValueError(
            "The record has no observed thunder. Give a daily file that has a thunder column "
            "(WT03 in GHCN-Daily), or a CSV file headed date,thunder with 1 or 0 for each day."
        )

    notes = [*inherited(daily), *doubts_of(counts)]
    if not kept.all():
        spans = year_spans(years[~kept].unique())
        notes.append(f"Years of thunder left out as unobserved or too gappy: {spans}.")
    return noted(known[kept], notes)
