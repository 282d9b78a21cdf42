"""Finding the winters in which snow fell and nobody measured it.

The archive often holds a zero or a blank where an observer kept no snow record. Such a winter
looks snowless, or its first snowfall looks late. A winter is set aside only on evidence, because
leaving out the real snowless winters of the South would make snow seem commoner than it is.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from climate_memoranda.records.completeness import SLACK, Months

# Most days with this much precipitation, and no warmer than this, have some snow.
_WET_INCHES = 0.1
_COLD_MAXIMUM_F = 40
_COLD_MINIMUM_F = 28
_FREEZING_F = 32
# Depth is read to the whole inch, so it may pass the snowfall by a little.
_UNEXPLAINED_INCHES = 0.95
# An observer who keeps no snow record may still enter a dusting of less than this now and then.
_LEAST_SNOW_INCHES = 0.5
# A run of winters without snow is disbelieved if its chance is below this.
_LEAST_CHANCE = 0.002
# These stand in for the other winters at a station that never measured any snow.
_ASSUMED_SNOWY_SPELLS = 2
# A winter with fewer known days than this says too little about how often it snows.
_FEWEST_KNOWN_DAYS = 300


@dataclass(frozen=True)
class Weather:
    """The daily values that bear on snow, each laid out as the snowfall is, in °F and inches."""

    tmax: np.ndarray
    tmin: np.ndarray
    precipitation: np.ndarray
    depth: np.ndarray


@dataclass(frozen=True)
class Unmeasured:
    """The seasons set aside, by the year in which they start, and the snowfall without them.

    `in_a_run` are those of a run with next to no snowfall that is too unlikely to believe.
    `first_missed` are the others, in which a snowfall went unmeasured before any was measured.
    """

    in_a_run: np.ndarray
    first_missed: np.ndarray
    snow: Months


class _Winters:
    """A record's snowfall, divided into seasons that start on 1 July."""

    def __init__(self, snow: Months) -> None:
        self.snow = snow.values
        # pandas numbers months from the start of 1970.
        season_of_month = (snow.index.asi8 - 6) // 12 + 1970
        self.years, first_months = np.unique(season_of_month, return_index=True)
        self.starts = snow.starts[first_months]
        self.ends = np.append(self.starts[1:], len(self.snow))
        self.known_days = np.add.reduceat(snow.count(~np.isnan(self.snow)), first_months)
        self.snowy_days = np.flatnonzero(self.snow > 0)
        self._totals = np.append(0, self.snow[self.snowy_days].cumsum())

    def of(self, days: np.ndarray) -> np.ndarray:
        """Give the number of the winter to which each of `days` belongs."""
        return self.starts.searchsorted(days, side="right") - 1

    def count(self, days: np.ndarray) -> np.ndarray:
        """Count how many of `days` fall in each winter."""
        return np.bincount(self.of(days), minlength=len(self.years))

    def measured(self, first: np.ndarray, last: np.ndarray) -> np.ndarray:
        """Add up the snowfall from each day in `first` to the one in `last`."""
        before = self._totals[self.snowy_days.searchsorted(first)]
        return self._totals[self.snowy_days.searchsorted(last + 1)] - before

    def first_days(self, inches: float) -> np.ndarray:
        """Give each winter's first day with so much snow, or the day after its end if none."""
        deep_enough = self.snowy_days[self.snow[self.snowy_days] >= inches - SLACK]
        following = np.append(deep_enough, len(self.snow))[deep_enough.searchsorted(self.starts)]
        return np.minimum(following, self.ends)


def find_unmeasured(snow: Months, weather: Weather, inches: float) -> Unmeasured:
    """Set aside the seasons whose first snowfall of `inches`, or lack of one, is not credible."""
    winters = _Winters(snow)
    cold_days = cold_wet_days(weather)
    in_a_run = _in_unlikely_runs(winters, cold_days)

    first_days = winters.first_days(inches)
    on_ground = _unexplained_depths(winters, weather.depth, inches, first_days)
    left_blank = _blank_storms(winters, weather, cold_days, inches, first_days)
    has_missed_day = winters.count(np.append(on_ground, left_blank)) > 0
    first_missed = has_missed_day & ~in_a_run & (winters.known_days > 0)

    is_set_aside = (in_a_run | first_missed).repeat(winters.ends - winters.starts)
    screened = replace(snow, values=np.where(is_set_aside, np.nan, snow.values))
    return Unmeasured(winters.years[in_a_run], winters.years[first_missed], screened)


def cold_wet_days(weather: Weather) -> np.ndarray:
    """Give the positions of the days that should have had some snow."""
    cold = np.flatnonzero(weather.tmax <= _COLD_MAXIMUM_F + SLACK)
    is_wet = weather.precipitation[cold] >= _WET_INCHES - SLACK
    return cold[is_wet & (weather.tmin[cold] <= _COLD_MINIMUM_F + SLACK)]


def _in_unlikely_runs(winters: _Winters, cold_days: np.ndarray) -> np.ndarray:
    """Mark each run of winters with next to no snowfall that the station's other winters belie.

    A run is judged twice: by how many winters it lasts, and by how many cold, wet spells it has.
    """
    has_snow = winters.first_days(_LEAST_SNOW_INCHES) < winters.ends
    is_blank = ~has_snow & (winters.known_days > 0)
    is_full = winters.known_days >= _FEWEST_KNOWN_DAYS
    # The winters between one snowy winter and the next share a number.
    run = has_snow.cumsum()

    blank_winters = np.bincount(run, weights=is_blank & is_full)
    by_length = _chance_of_no_snow(blank_winters, blank_winters.sum(), (has_snow & is_full).sum())

    observed = cold_days[~np.isnan(winters.snow[cold_days])]
    # The days of one storm are not separate pieces of evidence.
    spells = observed[np.diff(observed, prepend=-2) > 1]
    # An observer may enter the snow a day before its water, or a day after.
    brought_snow = winters.measured(spells - 1, spells + 1) >= _LEAST_SNOW_INCHES - SLACK
    snowy_spells = int(brought_snow.sum())
    blank_spells = np.bincount(run, weights=winters.count(spells[~brought_snow]) * is_blank)
    by_weather = _chance_of_no_snow(
        blank_spells, len(spells) - snowy_spells, snowy_spells + _ASSUMED_SNOWY_SPELLS
    )
    is_unlikely = np.minimum(by_length, by_weather) < _LEAST_CHANCE
    return is_blank & is_unlikely[run]


def _chance_of_no_snow(drawn: np.ndarray, snowless: float, snowy: float) -> np.ndarray:
    """Give the hypergeometric chance that so many cases, drawn from the record, all lack snow."""
    drawn = np.minimum(drawn, snowless)

    def log_ways(cases: float) -> np.ndarray:
        return gammaln(cases + 1) - gammaln(cases - drawn + 1)

    return np.exp(log_ways(snowless) - log_ways(snowless + snowy))


def _unexplained_depths(
    winters: _Winters, depth: np.ndarray, inches: float, first_days: np.ndarray
) -> np.ndarray:
    """Find the days before the first snowfall with more snow on the ground than had fallen."""
    days = np.flatnonzero(depth >= inches - SLACK)
    days = days[(days > 0) & (days < first_days[winters.of(days)])]
    # On a mountain, last winter's snow may still be melting in July.
    days = days[~(depth[days] <= depth[days - 1])]
    fallen = winters.measured(winters.starts[winters.of(days)], days + 1)
    return days[depth[days] - fallen >= _UNEXPLAINED_INCHES]


def _blank_storms(
    winters: _Winters,
    weather: Weather,
    cold_days: np.ndarray,
    inches: float,
    first_days: np.ndarray,
) -> np.ndarray:
    """Find the wet days below freezing, before the first snowfall, whose snow is left blank.

    A zero on such a day is believed, since the South has freezing rain.
    """
    days = cold_days[cold_days < first_days[winters.of(cold_days)] - 1]
    is_blank = np.isnan(winters.snow[days])
    is_freezing = weather.tmax[days] <= _FREEZING_F + SLACK
    # An inch of snow holds about a tenth of an inch of water.
    is_enough = weather.precipitation[days] >= inches * _WET_INCHES - SLACK
    is_bare = weather.depth[days] == 0
    return days[is_blank & is_freezing & is_enough & ~is_bare]
