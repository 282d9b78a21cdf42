"""Precipitation and snow depth, which `read_daily` adds to its table on request.

They are read beside the record and never change it. Whatever is unclear about them becomes NaN,
so that no file is refused, and no question asked, on their account.
"""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np

from climate_memoranda.readers.daily.conversion import DEPTH_UNITS, convert
from climate_memoranda.readers.daily.names import squashed, unit_named
from climate_memoranda.readers.daily.record import (
    DEPTH,
    PRECIPITATION,
    TEMPERATURES,
    Readings,
    Record,
)
from climate_memoranda.readers.daily.units import RAIN_BESIDE, SYSTEMS
from climate_memoranda.records.reporting import Kind

# These lie just beyond the world's records: 71.8 inches of rain in a day, and 465 inches of snow.
_MOST_INCHES = {PRECIPITATION: 75, DEPTH: 480}
# A trip through metric units moves a value by less than this many inches.
_SAME_INCHES = 0.025
_NOAA_HEADINGS = ("PRCP", "SNWD")
_DEPTH_NAME = re.compile(r"(snwd|snowdepth|snowon(the)?(ground|grnd)|depth(?=in$))(?P<unit>.*)")


def names_depth(name: object) -> bool:
    """Whether a column's name means the depth of snow on the ground, in a unit known or not.

    >>> names_depth("Snow on Grnd (cm)"), names_depth("SNWD"), names_depth("SNWD_ATTRIBUTES")
    (True, True, False)
    """
    match = _DEPTH_NAME.fullmatch(squashed(name))
    if match is None:
        return False
    return not match["unit"] or depth_unit(name) is not None


def depth_unit(name: object) -> str | None:
    """The unit at the end of a name for snow depth, if there is one."""
    match = _DEPTH_NAME.fullmatch(squashed(name))
    return unit_named(match["unit"]) if match else None


def extra_columns(
    records: list[Record],
    wanted: Collection[str],
    also: Collection[str],
    system: str | None,
    days: np.ndarray,
) -> dict[str, np.ndarray]:
    """Give the `wanted` columns for `days`, once the units of `records` have been settled.

    Only those in `also` were asked for, and so only they are noted if they cannot be used.
    """
    columns = {}
    for column in wanted:
        parts = []
        for record in records:
            if column not in record.extras:
                continue
            readings = record.extras[column]
            unit = _certain_unit(record, column, system)
            if unit:
                parts.append(_good_values(readings, unit, _MOST_INCHES[column]))
            elif column in also:
                text = f"The column {readings.heading} is not used, as its unit is unclear."
                advice = "Put the unit in the header, as in precip_mm or snow_depth_cm."
                if column == PRECIPITATION:
                    advice = f"Name its unit, as in columns={{{readings.heading!r}: 'precip_in'}}."
                record.note(text, Kind.ROUTINE, "unused_columns", advice)
        columns[column] = _by_day(parts, days)
    return columns


def _certain_unit(record: Record, column: str, system: str | None) -> str | None:
    readings = record.extras[column]
    if readings.unit_is_customary:
        # The caller may since have overruled the publisher's custom.
        return record.readings["precipitation"].unit
    if readings.unit:
        return readings.unit if readings.unit in (*DEPTH_UNITS, "tenths of mm") else None

    own_system = _system_of(record)
    if own_system is None:
        return None
    is_stated = system == own_system
    has_noaa_heading = readings.heading in _NOAA_HEADINGS
    # Only NOAA's metric files are sure to be in millimetres, and not in centimetres.
    if record.in_ghcn or (is_stated and (has_noaa_heading or system == "us")):
        degrees, depth = SYSTEMS[own_system]
        return RAIN_BESIDE[degrees] if column == PRECIPITATION else depth
    return None


def _system_of(record: Record) -> str | None:
    """The system to which the units of the temperatures and the snowfall all belong."""
    units = {each.unit for each in record.readings_of(*TEMPERATURES, "snow")} - {None}
    fitting = [system for system, own in SYSTEMS.items() if units <= set(own)]
    return fitting[0] if len(fitting) == 1 else None


def _good_values(readings: Readings, unit: str, most: float) -> tuple[np.ndarray, np.ndarray]:
    """Give the dates and the inches of the values that are possible and not flagged."""
    inches = convert(readings.values, unit)
    is_good = (inches >= 0) & (inches <= most) & ~readings.flagged
    return readings.dates[is_good], inches[is_good]


def _by_day(parts: list[tuple[np.ndarray, np.ndarray]], days: np.ndarray) -> np.ndarray:
    """Lay values on the table's calendar. A day with two values that disagree is unknown."""
    by_day = np.full(len(days), np.nan)
    if not parts:
        return by_day
    dates, inches = map(np.concatenate, zip(*parts, strict=True))
    positions = dates.view(np.int64) - days[0].astype(np.int64)
    within = (positions >= 0) & (positions < len(days))
    positions = positions[within]
    inches = inches[within]
    by_day[positions] = inches

    may_repeat = not (positions[1:] > positions[:-1]).all()
    if may_repeat:
        disagrees = np.abs(by_day[positions] - inches) > _SAME_INCHES
        by_day[positions[disagrees]] = np.nan
    return by_day
