"""From radar echoes, hour by hour, to echo-days."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping

import numpy as np
import pandas as pd

from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.storm_days import local_day

Box = tuple[int, int]

_COLUMNS = ["time", "east_km", "north_km"]


def echo_days(
    echoes: pd.DataFrame,
    surveyed: Iterable[object],
    *,
    utc_offset_hours: float,
    areas: Mapping[Hashable, Iterable[Box]] | None = None,
    box_km: float = 28,
) -> pd.DataFrame:
    """Say for each surveyed day whether each box of a grid, or each area, had a radar echo.

    This is section II of Randerson (1977, NWS WR-119). A day runs between local midnights.

    Parameters
    ----------
    echoes : pandas.DataFrame
        A row for each point of an echo at each hour, with `time` (UTC), `east_km` and `north_km`.
    surveyed : iterable of dates
        The local dates on which the radar was watched. A list of echoes alone cannot tell a quiet
        day from a lost one.
    utc_offset_hours : float
        Local time less UTC, in hours: -8 in Nevada.
    areas : mapping, optional
        The boxes (i, j) that make up each named area. An area has an echo if any of them has.
    box_km : float, default 28
        The side of a box, in km. Box (i, j) reaches east from i × `box_km` and north from
        j × `box_km`.

    Returns
    -------
    pandas.DataFrame
        True or false, with a row for each surveyed date. There is a column for each area, or
        without `areas` for each box that ever had an echo.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> echoes = pd.DataFrame({"time": ["1971-07-02 03:00"], "east_km": 30, "north_km": 5})
    >>> cm.echo_days(echoes, ["1971-07-01", "1971-07-02"], utc_offset_hours=-8)[1, 0].tolist()
    [True, False]
    """
    if not set(_COLUMNS) <= set(echoes) or echoes[_COLUMNS].isna().any(axis=None):
        raise ValueError("Every echo needs a time, east_km and north_km. Fill in or drop the rest.")
    if not box_km > 0:
        raise ValueError(f"box_km is {box_km}; give the side of a box, above zero.")

    dates = _times(list(surveyed)).tz_localize(None).normalize()
    dates = dates.unique().sort_values()
    echo_dates = local_day(_times(echoes["time"]), utc_offset_hours)
    # An echo on a date that was not surveyed gets row -1.
    echo_rows = dates.get_indexer(echo_dates)

    east = np.floor(echoes["east_km"].to_numpy(float) / box_km).astype(int)
    north = np.floor(echoes["north_km"].to_numpy(float) / box_km).astype(int)
    echo_boxes = pd.MultiIndex.from_arrays([east, north])
    if areas is None:
        areas = {box: [box] for box in sorted(echo_boxes.unique())}

    had_echo = {}
    for name, boxes in areas.items():
        in_area = echo_boxes.isin(list(boxes))
        had_echo[name] = np.isin(np.arange(len(dates)), echo_rows[in_area])

    notes = inherited(echoes)
    unsurveyed = np.count_nonzero(echo_rows < 0)
    if unsurveyed:
        notes.append(f"Echoes on days that were not surveyed, left out: {unsurveyed:,}.")
    return noted(pd.DataFrame(had_echo, dates.rename("date")), notes)


def _times(values: Iterable[object]) -> pd.DatetimeIndex:
    given = pd.Index(values)
    if isinstance(given, pd.DatetimeIndex):
        return given
    times = pd.to_datetime(given.astype(str), format="ISO8601", utc=True, errors="coerce")
    if times.hasnans:
        unreadable = given[times.isna()][0]
        raise ValueError(f"{unreadable!r} is not a time. Write it year first: 1971-07-02 03:00.")
    return times
