"""Baker's (1969) calendar: 73 pentads of five days, the first starting on 1 January.

29 February belongs to no pentad, so every other date has the same pentad in every year.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.seasons import NEW_YEAR, season_day
from climate_memoranda.records.validation import as_labelled, by_time

_PENTADS = 73
_PLACES = 10
# Soundings were due at 03 and 15 UTC until 1957.
_LATEST_HOURS = 4


def by_pentad(values: pd.Series) -> pd.DataFrame:
    """Lay out one station's twice-daily values in Baker's (1969) five-day periods, or pentads.

    Each day has two places, for the first value in the four hours from 00 UTC and from 12 UTC,
    or failing that in the hour before. Other values, and 29 February, are left out and reported.

    Parameters
    ----------
    values : pandas.Series
        Values in any unit, indexed by time in UTC or as `precipitable_water` gives them.

    Returns
    -------
    pandas.DataFrame
        A row for each pentad (1 to 73) and year, and ten columns in order of time. An empty place
        is NaN. ``.unstack()`` gives one row for each pentad, as `fit_adjusted_normal` takes them.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> times = pd.to_datetime(["2000-02-28 12:00", "2000-02-29 00:00", "2000-03-01 03:00"])
    >>> cm.by_pentad(pd.Series([0.4, 0.5, 0.6], times)).loc[12, 2000].dropna().to_dict()
    {7: 0.4, 8: 0.6}
    """
    values = as_labelled(values)
    series = by_time(values)
    known = series.dropna().sort_index(kind="stable")
    # Some archives give the hour of launch. Those go last, to take only the places left empty.
    known = known.sort_index(key=_is_an_hour_early, kind="stable")
    early = _is_an_hour_early(known.index)
    times = pd.DatetimeIndex(known.index + pd.to_timedelta(early.astype(int), unit="h"))

    on_leap_day = (times.month == 2) & (times.day == 29)
    on_time = times.hour % 12 < _LATEST_HOURS
    first_in_its_place = ~times.floor("12h").duplicated()
    kept = ~on_leap_day & on_time & first_in_its_place
    if not kept.any():
        raise ValueError("No value falls in the four hours from 00 or 12 UTC. Give times in UTC.")

    notes = inherited(series)
    cases = {
        "Values on 29 February, left out": on_leap_day,
        "Values besides two a day, left out": ~kept & ~on_leap_day,
        "Values from 11 or 23 UTC, taken for those of 12 and 00 UTC": kept & early,
    }
    for heading, applies in cases.items():
        if applies.any():
            notes.append(f"{heading}: {applies.sum():,}.")
    return noted(_laid_out(known[kept].to_numpy(), times[kept]), notes)


def _is_an_hour_early(times: pd.DatetimeIndex) -> np.ndarray:
    return times.hour % 12 == 11


def _laid_out(values: np.ndarray, times: pd.DatetimeIndex) -> pd.DataFrame:
    days_since_new_year = (season_day(times).astype(int) - NEW_YEAR) % 365
    pentad, day_in_pentad = np.divmod(days_since_new_year, 5)
    place = 2 * day_in_pentad + times.hour // 12
    years = np.unique(times.year)

    grid = np.full((_PENTADS, len(years), _PLACES), np.nan)
    grid[pentad, years.searchsorted(times.year), place] = values
    labels = [range(1, _PENTADS + 1), years.tolist()]
    rows = pd.MultiIndex.from_product(labels, names=["pentad", "year"])
    return pd.DataFrame(grid.reshape(-1, _PLACES), rows)
