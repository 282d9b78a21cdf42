"""What a record's values show about their own unit."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.readers.daily.conversion import (
    ENOUGH_DISTINCT,
    TEMPERATURE_LIMITS_F,
    TEMPERATURE_UNITS,
    TENTHS_OF_AN_INCH,
    WHOLE_DEGREES,
    convert,
    on_steps,
)
from climate_memoranda.readers.daily.record import TEMPERATURES, Readings, Record
from climate_memoranda.records.missing_codes import PERHAPS_MISSING

_MOST_IMPOSSIBLE = 0.05
_WIDEST_RANGE_K = 30
_ENOUGH_SNOWY_DAYS = 20
_DAYS_FOR_A_YEAR = 330
_DAYS_FOR_A_MONTH = 20
# No climate has years whose medians differ by this much, or such a month among its own kind.
_YEARS_APART_F = 25
MONTH_ASTRAY_F = 45
# Even in the snowiest mountains, far fewer than a quarter of the falls reach this many inches.
_HEAVY_FALL_IN = 12
_FEWEST_HEAVY_DAYS = 3
# New snow is usually 10 times as deep as its water, and 25 times if centimetres pass for inches.
_MOST_SNOW_TO_WATER = 22
_WET_IN = 0.095


def has_decimals(record: Record, *elements: str) -> bool:
    """Whether any good value of these elements is not a whole number."""
    for readings in record.readings_of(*elements):
        is_fraction = readings.values > np.floor(readings.values)
        fractions = readings.values[is_fraction & ~readings.flagged]
        if len(fractions) and not np.isin(fractions, PERHAPS_MISSING).all():
            return True
    return False


def rules_out(record: Record, unit: str) -> bool:
    """Whether the temperatures cannot be in this unit in any climate, and can be in another."""
    is_ruled_out = (
        not _is_possible(_temperatures(record), unit)
        or (unit == "tenths of C" and has_decimals(record, *TEMPERATURES))
        or (unit == "C" and _is_whole_fahrenheit(record))
    )
    return is_ruled_out and bool(fitting_temperature_units(record))


def favours(record: Record, unit: str, over: str) -> bool:
    """Whether every temperature fits one unit, where the other would make a rare climate."""
    fitting = fitting_temperature_units(record)
    is_wholly_possible = _is_possible(_temperatures(record), unit, most_impossible=0)
    return unit in fitting and over not in fitting and is_wholly_possible


def _is_whole_fahrenheit(record: Record) -> bool:
    """Whether a US station has only whole numbers, which its Celsius would seldom be."""
    if not record.in_us or has_decimals(record, *TEMPERATURES):
        return False
    return len(_telling(_temperatures(record))) > 0


def fitting_temperature_units(record: Record) -> list[str]:
    """The units that the temperatures could be in."""
    values = _temperatures(record)
    decimals = has_decimals(record, *TEMPERATURES)
    fitting = [unit for unit in TEMPERATURE_UNITS if _is_possible(values, unit)]
    if "K" in fitting and _cannot_be_kelvins(record):
        fitting.remove("K")
    if "tenths of C" in fitting and decimals:
        fitting.remove("tenths of C")

    # Celsius that falls on whole Fahrenheit degrees was converted from them.
    for unit in ("C", "tenths of C"):
        if unit in fitting and on_steps(convert(_telling(values), unit), *WHOLE_DEGREES):
            return [unit]

    all_year = _covers_the_year(record)
    if {"F", "tenths of C"} <= set(fitting) and _cannot_be_tenths(record, values, all_year):
        fitting.remove("tenths of C")
    if fitting == ["F", "C"] and decimals and all_year and _is_temperate_in_celsius(values):
        return ["C"]
    return fitting


def _temperatures(record: Record) -> np.ndarray:
    values = record.known(*TEMPERATURES)
    return values[~np.isin(values, PERHAPS_MISSING)]


def _telling(values: np.ndarray) -> np.ndarray:
    """Multiples of 5 C are whole degrees in both scales, so they prove nothing."""
    return values[values % 5 != 0]


def _is_possible(values: np.ndarray, unit: str, most_impossible: float = _MOST_IMPOSSIBLE) -> bool:
    if not len(values):
        return False
    low, high = TEMPERATURE_LIMITS_F
    fahrenheit = convert(values, unit)
    impossible = (fahrenheit < low) | (fahrenheit > high)
    return bool(impossible.mean() <= most_impossible)


def _cannot_be_kelvins(record: Record) -> bool:
    """Tropical tenths of C have the size of kelvins, but ten times their daily range."""
    highs = record.known("tmax")
    lows = record.known("tmin")
    if not len(highs) or not len(lows):
        return record.in_ghcn
    return bool(np.median(highs) - np.median(lows) > _WIDEST_RANGE_K)


def _cannot_be_tenths(record: Record, values: np.ndarray, all_year: bool) -> bool:
    """Decide against tenths of C, for values that could also be Fahrenheit."""
    if has_decimals(record, "snow", "precipitation"):
        # A file in tenths has whole numbers throughout.
        return True
    if record.in_us and len(np.unique(_telling(values))) >= ENOUGH_DISTINCT:
        # In tenths, this many values would have been seen to fall on whole degrees F.
        return True
    # A year that never passes 13.5 C is polar, which only an ID from abroad makes thinkable.
    is_abroad = record.in_ghcn and not record.in_us
    return all_year and not is_abroad


def _is_temperate_in_celsius(values: np.ndarray) -> bool:
    """Such a year would be a polar one in Fahrenheit."""
    warmest = np.quantile(values, 0.999)
    return bool(np.median(values) > 3 and 14 < warmest < 50)


def _covers_the_year(record: Record) -> bool:
    """Whether each calendar month has ten maximum temperatures or more."""
    tmax = record.readings.get("tmax")
    if tmax is None:
        return False
    dates = tmax.dates[~np.isnan(tmax.values)]
    calendar_months = dates.astype("M8[M]").astype(int) % 12
    return bool(np.bincount(calendar_months, minlength=12).min() >= 10)


def periods_in_different_units(readings: Readings, unit: str) -> str | None:
    """Name the years or the month, unlike any climate's, in which joined exports show."""
    good = ~(np.isin(readings.values, PERHAPS_MISSING) | readings.flagged)
    months_since_1970 = readings.dates[good].astype("M8[M]").astype(int)
    fahrenheit = pd.Series(convert(readings.values[good], unit))

    yearly = _medians(fahrenheit, 1970 + months_since_1970 // 12, _DAYS_FOR_A_YEAR)
    if yearly.max() - yearly.min() > _YEARS_APART_F:
        return f"{yearly.idxmin()} and {yearly.idxmax()}"

    monthly = _medians(fahrenheit, months_since_1970, _DAYS_FOR_A_MONTH)
    usual = monthly.groupby(monthly.index % 12).transform("median")
    departure = (monthly - usual).abs()
    if departure.max() > MONTH_ASTRAY_F:
        month = np.datetime64(int(departure.idxmax()), "M")
        return f"{month} and of that month in other years"
    return None


def _medians(values: pd.Series, periods: np.ndarray, fewest_days: int) -> pd.Series:
    groups = values.groupby(periods)
    return groups.median()[groups.count() >= fewest_days]


def snow_is_slight(record: Record) -> bool:
    """Whether, in millimetres, half of many falls would be under 1 cm, and none would be 10."""
    snow = record.known("snow")
    falls = snow[(snow > 0) & ~np.isin(snow, PERHAPS_MISSING)]
    if len(falls) < _ENOUGH_SNOWY_DAYS:
        return False
    return bool(np.median(falls) < 10 and falls.max() < 100)


def amounts(readings: Readings) -> np.ndarray:
    """The values above zero that are neither flagged nor codes for missing."""
    values = readings.values[(readings.values > 0) & ~readings.flagged]
    return values[~np.isin(values, PERHAPS_MISSING)]


def often_reach(inches: np.ndarray, heavy: float) -> bool:
    """Whether a quarter of the amounts, and more than one storm's, are `heavy` or more."""
    return bool(np.count_nonzero(inches >= heavy) >= max(_FEWEST_HEAVY_DAYS, len(inches) / 4))


def sign_against_snow_unit(record: Record, unit: str) -> str | None:
    """Say what makes it unlikely that the snowfall is in this unit, if anything does."""
    falls = amounts(record.readings["snow"])
    inches = convert(falls, unit)
    if often_reach(inches, _HEAVY_FALL_IN):
        heavy = np.count_nonzero(inches >= _HEAVY_FALL_IN)
        return f"{heavy:,} of its {len(falls):,} falls would be a foot or more in a day"
    if unit == "inches" and on_steps(convert(falls, "cm"), *TENTHS_OF_AN_INCH):
        return "its values are those of tenths of an inch that were converted to centimetres"
    # NOAA does not mix its units, and some of its gauges catch little of the snow.
    ratio = 0 if record.in_ghcn else _snow_to_water(record, unit)
    if ratio > _MOST_SNOW_TO_WATER:
        return f"it would typically be {ratio:.0f} times the day's precipitation, and 10 is usual"
    return None


def _snow_to_water(record: Record, unit: str) -> float:
    """The median ratio of snowfall to precipitation on wet, snowy days, or 0 if they are few."""
    snow = record.readings["snow"]
    rain = record.readings.get("precipitation")
    if rain is None or rain.unit is None:
        return 0
    water = convert(rain.values, rain.unit)
    snowy = np.flatnonzero(snow.values > 0)
    wet = np.flatnonzero(water >= _WET_IN)
    days, of_snowy, of_wet = np.intersect1d(snow.dates[snowy], rain.dates[wet], return_indices=True)
    if len(days) < _ENOUGH_SNOWY_DAYS:
        return 0
    return float(np.median(convert(snow.values[snowy[of_snowy]], unit) / water[wet[of_wet]]))


def snow_lingers(snow: Readings) -> bool:
    """Whether the deeper half of the values are mostly within a quarter of the next day's."""
    order = np.argsort(snow.dates)
    today = snow.values[order[:-1]]
    tomorrow = snow.values[order[1:]]
    consecutive = np.diff(snow.dates[order]).astype(int) == 1
    snowy = consecutive & (today > 0) & (tomorrow >= 0)
    if snowy.sum() < _ENOUGH_SNOWY_DAYS:
        return False
    deep = snowy & (today >= np.median(today[snowy]))
    change = np.abs(tomorrow[deep] - today[deep])
    return bool(np.mean(change <= today[deep] / 4) > 0.5)
