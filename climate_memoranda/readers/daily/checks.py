"""Values that cannot be right, which become unknown, and values that are only suspect."""

from __future__ import annotations

import numpy as np

from climate_memoranda.readers.advice import Choice, needing
from climate_memoranda.readers.daily.conversion import (
    SNOW_LIMITS_IN,
    TEMPERATURE_LIMITS_F,
    TEMPERATURE_UNITS,
    convert,
)
from climate_memoranda.readers.daily.evidence import MONTH_ASTRAY_F
from climate_memoranda.readers.daily.record import VALUE_OF, Readings, Record
from climate_memoranda.readers.daily.units import naming, snow_units
from climate_memoranda.readers.wording import counted, listed
from climate_memoranda.records.missing_codes import PERHAPS_MISSING
from climate_memoranda.records.reporting import Kind, Note

_MONTH = np.timedelta64(1, "M")
_FEW = 5
# This is twice the gap at which GHCN-Daily's own gap check rejects a temperature, 10 C.
_STRAY_GAP_F = 36
_ENOUGH_VALUES = 100
_ENOUGH_STEPS = 20
# Fog can hold a day at zero, but not for this many days, nor between two that are so unlike it.
_RUN_OF_ZEROS = 3
_UNLIKE_ZERO_F = 18
# A day meets the days beside it, so its maximum is never far below both of their minima.
_MILD_NIGHT_F = 5
# These averages over a month lie beyond those of high deserts and of the northern plains.
_WIDEST_MEAN_RANGE_F = 65
_LARGEST_MEAN_CHANGE_F = 25
_DAYS_FOR_A_MEAN = 10
# An ice storm can bring a few wet, freezing days without snow, but seldom this many in a winter.
_WET_FREEZING_DAYS = 4
_WET_INCHES = 0.098


class WrongUnit(ValueError):
    """So many values are impossible that their unit must be wrong."""


def possible(
    column: str, given: np.ndarray, unit: str | None, days: np.ndarray, notes: list[str]
) -> np.ndarray:
    """Convert to F or inches, keeping what lies within the world's records."""
    is_snow = column == "snow_in"
    values = convert(given, unit) if unit else given.copy()
    low, high = SNOW_LIMITS_IN if is_snow else TEMPERATURE_LIMITS_F
    impossible = (values < low) | (values > high) | (values == -99)
    if not impossible.any():
        return values

    telling = impossible & ~np.isin(given, PERHAPS_MISSING)
    if is_snow:
        # Negative snow is a code for "missing", whatever the unit.
        telling &= given > 0
    nonzero_count = np.count_nonzero(given[~np.isnan(given)])
    if telling.sum() > max(_FEW, 0.1 * nonzero_count):
        raise WrongUnit(
            f"{counted(telling.sum(), VALUE_OF[column])} are impossible in {unit}, such as "
            f"{given[telling][0]:g} on {days[telling][0]}."
        )
    what = counted(impossible.sum(), f"impossible {VALUE_OF[column]}")
    cases = _cases(given, impossible, days)
    notes.append(Note(f"We left out {what}: {cases}.", Kind.CHANGE, "impossible"))
    return np.where(impossible, np.nan, values)


def likelier_units(record: Record, element: str) -> list[Choice]:
    """Offer the other units that would make most of an element's values possible."""
    is_snow = element == "snow"
    units = snow_units(record) if is_snow else list(TEMPERATURE_UNITS)
    low, high = SNOW_LIMITS_IN if is_snow else TEMPERATURE_LIMITS_F
    elements = ["snow"] if is_snow else ["tmax", "tmin"]
    others = [unit for unit in units if unit != record.readings[element].unit]
    values = record.known(element)
    # Most days have no snow, which is possible in any unit.
    ends = np.quantile(values[values > 0] if is_snow else values, [0.1, 0.9])
    fitting = []
    for unit in others:
        lowest, highest = convert(ends, unit)
        if low <= lowest and highest <= high:
            fitting.append(unit)
    if not fitting:
        return [Choice("columns", {record.readings[element].heading: None}, "to leave them out")]
    return [naming(record, unit, *elements) for unit in fitting]


def month_numbers(days: np.ndarray) -> np.ndarray:
    """Number the month of each of a run of days, from 0 for January of the first year."""
    january = days[0].astype("M8[Y]").astype("M8[M]")
    months = np.arange(january, days[-1].astype("M8[M]") + _MONTH, _MONTH)
    starts = (months.astype("M8[D]") - days[0]).astype(int)
    lengths = np.diff(np.maximum(starts, 0), append=len(days))
    return np.repeat(np.arange(len(months), dtype=np.int16), lengths)


def drop_keyed_zeros(
    measures: dict[str, np.ndarray], both_zero: np.ndarray, days: np.ndarray, notes: list[str]
) -> None:
    """Drop days on which the file has 0 for both temperatures, where that must mean "missing"."""
    tmax = measures["tmax_f"]
    zeros = np.flatnonzero(both_zero & ~np.isnan(tmax))
    if not len(zeros):
        return
    others = np.flatnonzero(~both_zero & ~np.isnan(tmax))

    # Zeros that come before the same ordinary day belong to one run.
    following = np.searchsorted(others, zeros)
    is_keyed = np.bincount(following)[following] >= _RUN_OF_ZEROS
    if len(others):
        before = others[np.maximum(following - 1, 0)]
        after = others[np.minimum(following, len(others) - 1)]
        zero = tmax[zeros]
        nearest = np.minimum(np.abs(tmax[before] - zero), np.abs(tmax[after] - zero))
        is_keyed |= nearest > _UNLIKE_ZERO_F
        colder_night = np.minimum(measures["tmin_f"][before], measures["tmin_f"][after])
        is_keyed |= colder_night - zero > _MILD_NIGHT_F
    keyed = zeros[is_keyed]
    if not len(keyed):
        return

    measures["tmax_f"][keyed] = np.nan
    measures["tmin_f"][keyed] = np.nan
    text = (
        f"We left out {counted(len(keyed), 'day')} with a maximum and a minimum of exactly 0, "
        f"which seems to stand for a missing value: {listed(days[keyed])}."
    )
    notes.append(Note(text, Kind.DOUBT, "zeros", advice="To keep them, give keep='zeros'."))


def drop_stray_temperatures(
    measures: dict[str, np.ndarray], days: np.ndarray, notes: list[str]
) -> None:
    """Drop the odd value that a wide gap parts from all others of its calendar month."""
    months = month_numbers(days)
    # This is several times as fast as the % operator.
    calendar_months = months - months // 12 * 12
    for column in ("tmax_f", "tmin_f"):
        values = measures[column]
        stray = np.zeros(len(days), bool)
        for month in _months_with_a_gap(values, calendar_months):
            rows = np.flatnonzero((calendar_months == month) & ~np.isnan(values))
            stray[rows] = _beyond_a_gap(values[rows])
        if stray.any():
            text = (
                f"We left out {counted(stray.sum(), VALUE_OF[column])} at least {_STRAY_GAP_F} F "
                f"beyond all others of the same calendar month: {_cases(values, stray, days)}."
            )
            advice = "To keep them, give keep='outliers'."
            notes.append(Note(text, Kind.CHANGE, "outliers", advice=advice))
            values[stray] = np.nan


def _beyond_a_gap(values: np.ndarray) -> np.ndarray:
    """Mark the values beyond a wide gap within the lowest or the highest hundredth."""
    ranked = np.sort(values)
    steps = np.diff(ranked)
    if len(ranked) < _ENOUGH_VALUES or np.count_nonzero(steps) < _ENOUGH_STEPS:
        # There are too few values to show what is usual.
        return np.zeros(len(values), bool)
    gaps = np.flatnonzero(steps >= _STRAY_GAP_F)
    tail = len(ranked) // 100
    below_low_gaps = ranked[gaps[gaps < tail]]
    above_high_gaps = ranked[gaps[gaps >= len(steps) - tail] + 1]
    too_low = values <= below_low_gaps.max(initial=-np.inf)
    too_high = values >= above_high_gaps.min(initial=np.inf)
    return too_low | too_high


def _months_with_a_gap(values: np.ndarray, calendar_months: np.ndarray) -> np.ndarray:
    """Sorting is slow, so first see which months leave nearly as many whole degrees unused."""
    # Each month has this many slots, one for each degree. Unknown values go in its slot 0.
    slots = 1000
    degrees = np.fmax(values, -slots / 2).astype(np.int16) + slots // 2
    used = np.flatnonzero(np.bincount(calendar_months * slots + degrees))
    used = used[used % slots > 0]
    gaps = np.diff(used)
    within_a_month = gaps < slots / 2
    is_wide = gaps >= _STRAY_GAP_F - 2
    return np.unique(used[1:][is_wide & within_a_month] // slots)


def refuse_swapped_temperatures(
    measures: dict[str, np.ndarray], readings: dict[str, Readings]
) -> None:
    """Ask whether the two columns have changed places, if the minimum is usually the higher."""
    crossed = np.count_nonzero(measures["tmin_f"] > measures["tmax_f"])
    if crossed > _FEW and crossed > np.count_nonzero(measures["tmin_f"] <= measures["tmax_f"]):
        swapped = {readings["tmax"].heading: "tmin", readings["tmin"].heading: "tmax"}
        raise needing(
            "the minimum temperature is above the maximum on most days.",
            Choice("columns", swapped, "if the columns have changed places"),
            Choice("keep", "crossed", "if they are right"),
        )


def drop_crossed_temperatures(
    measures: dict[str, np.ndarray], days: np.ndarray, notes: list[str]
) -> None:
    """Drop both temperatures of a day whose minimum is above its maximum."""
    crossed = measures["tmin_f"] > measures["tmax_f"]
    if not crossed.any():
        return
    measures["tmax_f"][crossed] = np.nan
    measures["tmin_f"][crossed] = np.nan
    text = (
        f"We left out both temperatures of {counted(crossed.sum(), 'day')} whose minimum is above "
        f"the maximum: {listed(days[crossed])}."
    )
    advice = "If the two cover different hours, keep them with keep='crossed'."
    notes.append(Note(text, Kind.CHANGE, "crossed", advice=advice))


def doubt_months_in_another_unit(
    measures: dict[str, np.ndarray], days: np.ndarray, months: np.ndarray, notes: list[str]
) -> None:
    """Report months that are unlike any climate's, as a month in another unit would be."""
    starts = np.flatnonzero(np.diff(months, prepend=-1))
    tmax = measures["tmax_f"]
    tmin = measures["tmin_f"]
    odd = _monthly_means(tmax - tmin, starts) > _WIDEST_MEAN_RANGE_F
    for values in (tmax, tmin):
        change = np.abs(np.diff(values, prepend=np.nan))
        odd |= _monthly_means(change, starts) > _LARGEST_MEAN_CHANGE_F
        odd |= np.abs(_departures(_monthly_means(values, starts))) > MONTH_ASTRAY_F
    if odd.any():
        text = (
            f"The temperatures of {listed(days[starts[odd]].astype('M8[M]'))} are unlike any "
            "climate's, and may be in another unit than the rest. They are used as they are."
        )
        advice = "Check them in the file, and correct or blank them."
        notes.append(Note(text, Kind.DOUBT, "odd_months", advice=advice))


def _monthly_means(values: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Average the known values from each start to the next, giving NaN where they are few."""
    known = ~np.isnan(values)
    counts = np.add.reduceat(known, starts, dtype=np.int8)
    sums = np.add.reduceat(np.where(known, values, 0), starts)
    return sums / np.where(counts >= _DAYS_FOR_A_MEAN, counts, np.nan)


def _departures(monthly: np.ndarray) -> np.ndarray:
    """Subtract from each of a run of months the median of the same month in all years."""
    by_year = np.append(monthly, np.full(-len(monthly) % 12, np.nan)).reshape(-1, 12)
    # Sorting puts NaN last. It is far quicker than np.nanmedian, which also warns of empty months.
    ranked = np.sort(by_year, axis=0)
    middle = np.count_nonzero(~np.isnan(ranked), axis=0) // 2
    usual = ranked[middle, np.arange(12)]
    return (by_year - usual).ravel()[: len(monthly)]


def drop_unobserved_snow(
    measures: dict[str, np.ndarray], rain_in: np.ndarray, days: np.ndarray, notes: list[str]
) -> None:
    """Some observers kept no snow record, and the archive holds their blanks as zeros."""
    snow = measures["snow_in"]
    is_wet_and_freezing = (rain_in >= _WET_INCHES) & (measures["tmax_f"] <= 32)
    missed_months = days[is_wet_and_freezing & (snow == 0)].astype("M8[M]")
    # A season begins in July, six months into the year for which it is named.
    seasons, counts = np.unique((missed_months - 6 * _MONTH).astype("M8[Y]"), return_counts=True)
    dropped = []
    for season in seasons[counts >= _WET_FREEZING_DAYS]:
        july = season.astype("M8[M]") + 6 * _MONTH
        first, last = np.searchsorted(days, np.array([july, july + 12 * _MONTH], "M8[D]"))
        if not (snow[first:last] >= 1).any():
            snow[first:last] = np.nan
            dropped.append(season)
    if dropped:
        text = (
            f"We left out {counted(len(dropped), 'season')} in which snow was not observed (no "
            f"inch of it, and none at all on {_WET_FREEZING_DAYS} or more wet days that stayed "
            f"below freezing): {listed(dropped, 20)}."
        )
        notes.append(Note(text, Kind.CHANGE, "unobserved_snow"))


def _cases(values: np.ndarray, chosen: np.ndarray, days: np.ndarray) -> str:
    """List the chosen values with their dates."""
    amounts = np.strings.mod("%g on ", values[chosen])
    return listed(np.strings.add(amounts, days[chosen].astype(str)))
