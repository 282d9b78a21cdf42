"""Precipitation and snow depth, which `read_daily` adds to its table on request.

They are read beside the record and never change it. Whatever is unclear about them becomes NaN,
so that no file is refused on their account. A caller who asked for them is warned of that.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.readers.daily import evidence
from climate_memoranda.readers.daily.conversion import AMOUNT_UNITS, DEPTH_UNITS, convert
from climate_memoranda.readers.daily.record import (
    DEPTH,
    PRECIPITATION,
    TEMPERATURES,
    IfPresent,
    Readings,
    Record,
)
from climate_memoranda.readers.daily.units import RAIN_BESIDE, SYSTEMS, how_to_name
from climate_memoranda.readers.wording import counted
from climate_memoranda.records.missing_codes import PERHAPS_MISSING
from climate_memoranda.records.reporting import Kind, doubt, in_order, inherited, noted


class _Extra(NamedTuple):
    """What a note calls an extra column, what `columns=` calls it, and how large it can be."""

    noun: str
    name: str
    # Hardly anywhere do a quarter of the amounts reach this.
    heavy_inches: float
    most_inches: float


# The world's records are 71.8 inches of rain in a day, and 465 inches of snow on the ground.
_EXTRAS = {
    PRECIPITATION: _Extra("precipitation", "precip", heavy_inches=2, most_inches=75),
    DEPTH: _Extra("snow depth", "snow_depth", heavy_inches=240, most_inches=480),
}
# A trip through metric units moves a value by less than this many inches.
_SAME_INCHES = 0.025
_NOAA_HEADINGS = ("PRCP", "SNWD")
_TOPIC = "extras"


def extra_columns(
    records: list[Record],
    wanted: Collection[str],
    also: Collection[str],
    system: str | None,
    days: np.ndarray,
) -> dict[str, np.ndarray]:
    """Give the `wanted` columns for `days`, once the units of `records` have been settled.

    Only those that the caller asked for in `also` are noted.
    """
    columns = {}
    for column in map(str, wanted):
        units = [(each, _unit(each, column, system)) for each in records if column in each.extras]
        parts = [_good_values(each, column, unit) for each, unit in units if unit]
        columns[column] = _by_day(parts, days)
        if column not in _asked(also):
            continue
        for record, unit in units:
            _note_unit(record, column, unit)
            if unit:
                _note_left_out(record, column, unit)
        is_explained = len(parts) < len(units)
        if np.isnan(columns[column]).all() and not is_explained:
            for record in records:
                _note_absence(record, column)
    return columns


def copy_with(tidy: pd.DataFrame, also: Collection[str]) -> pd.DataFrame:
    """Copy a result of `read_daily`, with NaN for each column of `also` that it lacks."""
    copy = tidy.copy().assign(**{str(column): np.nan for column in also if column not in tidy})
    doubts = [
        doubt(
            f"The table has no {_EXTRAS[column].noun}, so {column} is NaN on every day. Read the "
            f"station's own file with also={column!r}, or leave it out of also=.",
            _TOPIC,
        )
        for column in _asked(also)
        if copy[column].isna().all()
    ]
    return noted(copy, in_order([*inherited(tidy), *doubts]))


def _asked(also: Collection[str]) -> list[str]:
    return [column for column in also if not isinstance(column, IfPresent)]


# The unit


def _unit(record: Record, column: str, system: str | None) -> str | None:
    """The unit of an extra column, unless it is unclear."""
    readings = record.extras[column]
    if readings.unit_is_customary:
        return _customary_unit(record, column)
    if readings.unit:
        return readings.unit if readings.unit in AMOUNT_UNITS else None

    own_system = _system_of(record)
    if own_system is None:
        return None
    degrees, depth = SYSTEMS[own_system]
    unit = RAIN_BESIDE[degrees] if column == PRECIPITATION else depth
    is_stated = system == own_system
    has_noaa_heading = readings.heading in _NOAA_HEADINGS
    # Only NOAA's metric files are sure to be in millimetres, and not in centimetres.
    if record.in_ghcn or (is_stated and (has_noaa_heading or system == "us")):
        return unit

    # Decimals would show that someone has converted the temperatures, and perhaps nothing else.
    is_noaas = has_noaa_heading and not evidence.has_decimals(record, *TEMPERATURES)
    is_from_the_us = is_noaas or record.snow_units_beside_f == ("inches",)
    if own_system == "us" and is_from_the_us and not _sign_against(readings, column, unit):
        return unit
    return None


def _customary_unit(record: Record, column: str) -> str | None:
    """The publisher's unit, unless the values or the caller have since overruled its custom."""
    rain = record.readings.get("precipitation")
    if column == PRECIPITATION and rain:
        return rain.unit
    unit = record.extras[column].unit
    degrees = {each.unit for each in record.readings_of(*TEMPERATURES)} - {None}
    return unit if degrees <= {"F" if unit == "inches" else "C"} else None


def _system_of(record: Record) -> str | None:
    """The system to which the units of the temperatures and the snowfall all belong."""
    units = {each.unit for each in record.readings_of(*TEMPERATURES, "snow")} - {None}
    fitting = [system for system, own in SYSTEMS.items() if units <= set(own)]
    return fitting[0] if len(fitting) == 1 else None


def _sign_against(readings: Readings, column: str, unit: str) -> str | None:
    """Say what makes it unlikely that the column is in this unit, if anything does."""
    amounts = evidence.amounts(readings)
    heavy = _EXTRAS[column].heavy_inches
    if evidence.often_reach(convert(amounts, unit), heavy):
        return f"a quarter or more of its amounts would reach {heavy} inches"
    is_whole = len(amounts) > 1 and not (amounts % 1).any()
    if column == PRECIPITATION and unit == "inches" and is_whole:
        return "all its amounts are whole numbers"
    return None


# The notes


def _note_unit(record: Record, column: str, unit: str | None) -> None:
    """Report a unit that is unclear, or that was assumed."""
    readings = record.extras[column]
    extra = _EXTRAS[column]
    subject = f"The {extra.noun} in the column {readings.heading!r}"
    has_decimals = (evidence.amounts(readings) % 1).any()
    offered = list(DEPTH_UNITS if has_decimals else AMOUNT_UNITS)
    if unit is None:
        text = f"{subject} is left out of {column}, as its unit is unclear."
        record.note(text, Kind.DOUBT, _TOPIC, how_to_name(readings, extra.name, offered))
        return
    if readings.unit:
        return

    sign = _sign_against(readings, column, unit)
    if sign is None:
        record.note(f"{subject} is taken to be in {unit}.", Kind.ROUTINE, _TOPIC)
        return
    others = [each for each in offered if each != unit]
    how = how_to_name(readings, extra.name, [*others, unit])
    text = f"{subject} is read in {unit}, but may be in another unit, because {sign}."
    record.note(text, Kind.DOUBT, _TOPIC, f"{how} The last of these keeps it as it is.")


def _note_left_out(record: Record, column: str, unit: str) -> None:
    readings = record.extras[column]
    is_given = ~np.isnan(readings.values) & ~np.isin(readings.values, PERHAPS_MISSING)
    count = np.count_nonzero(is_given & ~_is_good(readings, column, convert(readings.values, unit)))
    if count:
        values = counted(count, "flagged or impossible value")
        record.note(f"We left out {values} of {_EXTRAS[column].noun}.", Kind.CHANGE, _TOPIC)


def _note_absence(record: Record, column: str) -> None:
    extra = _EXTRAS[column]
    text = f"No usable {extra.noun} was found, so {column} is NaN on every day."
    example = {"Amount": f"{extra.name}_mm"}
    advice = (
        f"If a column holds it, give its name and its unit, as in columns={example}. Otherwise "
        f"leave {column} out of also=."
    )
    record.note(text, Kind.DOUBT, _TOPIC, advice)


# The values


def _good_values(record: Record, column: str, unit: str) -> tuple[np.ndarray, np.ndarray]:
    """Give the dates and the inches of the values that are possible and not flagged."""
    readings = record.extras[column]
    inches = convert(readings.values, unit)
    is_good = _is_good(readings, column, inches)
    return readings.dates[is_good], inches[is_good]


def _is_good(readings: Readings, column: str, inches: np.ndarray) -> np.ndarray:
    return (inches >= 0) & (inches <= _EXTRAS[column].most_inches) & ~readings.flagged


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
