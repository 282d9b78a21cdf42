"""The catalogue of what a briefing reports.

Each entry of `SERIES` says how one value a year is made. Its rows in the table, its place on the
page, its trend, its sentences and its figures all follow from that entry.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.analysis.briefing import water
from climate_memoranda.analysis.observing import Instrument
from climate_memoranda.analysis.yearly import LONGEST_GROWING_SEASON, Station, Yearly
from climate_memoranda.methods import intervals
from climate_memoranda.methods.extremes import fit_checked_maxima
from climate_memoranda.methods.gev import FEWEST_MAXIMA, return_level
from climate_memoranda.methods.intervals import UNKNOWN, Interval
from climate_memoranda.records.validation import FEWEST_YEARS

# These are the titles of the page's sections.
TEMPERATURE = "Heat and cold"
FREEZES = "Freezes and the growing season"
SNOW = "First snowfall"
STORMS = "Thunder and hail"
WATER = "Precipitable water"


class Wording(NamedTuple):
    """How a sentence says that a quantity went up, and that it went down."""

    up: str
    down: str


ROSE = Wording(up="{topic} rose by {amount}", down="{topic} fell by {amount}")
LATER = Wording(up="{topic} came {amount} later", down="{topic} came {amount} earlier")
GREW = Wording(up="{topic} grew by {amount}", down="{topic} shrank by {amount}")


class Quantity(NamedTuple):
    """A row of the briefing.

    `unit` is a kind of unit from `units.py`, and `label` may name a threshold in braces. A
    `compared` row is tested for change, under its series' topic unless it has its own. An
    `extreme` is estimated from the whole record only. A row `of_events` rests only on the seasons
    that had the event. The page omits a row that reads the same as the one that it `repeats`, and
    shows one that is a `stand_in_for` another only if that is lacking.
    """

    series: str
    label: str
    unit: str
    estimator: Callable[[np.ndarray], Interval]
    compared: bool = False
    wording: Wording = ROSE
    topic: str = ""
    extreme: bool = False
    of_events: bool = False
    repeats: str = ""
    stand_in_for: str = ""


class Sources(NamedTuple):
    """What a daily series is made from. `limits` holds the thresholds, in °F and inches."""

    station: Station
    limits: dict[str, float]
    observed_years: Iterable[int] | None


@dataclass(frozen=True)
class Series:
    """One value a year, and all that the briefing does with it.

    It is made `from_daily` values in `columns`, or `from_water` in soundings. It is passed over if
    that gives None. The first of its `rows` that is compared and is no share gives its unit.
    `in_normal_year` puts that row in the opening sentence, and a `colour` gives a count its monthly
    rows and bars. `weight` is its share of the risk of a false claim of change. A long record of
    a series that `has_recent_trend` gets a second trend, since 1970.
    """

    topic: str
    section: str
    rows: dict[str, Quantity]
    instrument: Instrument = Instrument.THERMOMETER
    columns: tuple[str, ...] = ()
    from_daily: Callable[[Sources], Yearly | None] | None = None
    from_water: Callable[[pd.Series], Yearly] | None = None
    in_normal_year: str = ""
    colour: str = ""
    weight: int = 1
    has_recent_trend: bool = False

    def __post_init__(self) -> None:
        if (self.from_daily is None) == (self.from_water is None):
            raise TypeError(f"The series of {self.topic} needs one of from_daily and from_water.")

    @property
    def mean_key(self) -> str:
        """The key of the row that holds the series' mean."""
        for key, row in self.rows.items():
            if row.compared and row.unit != "share":
                return key
        raise TypeError(f"The series of {self.topic} needs a row that is its mean.")

    @property
    def unit(self) -> str:
        """The kind of unit of the series' values."""
        return self.rows[self.mean_key].unit


def _row(label: str, unit: str, estimator: Callable[[np.ndarray], Interval]) -> Quantity:
    # The name of the series is filled in once the catalogue is complete.
    return Quantity("", label, unit, estimator)


def _mean(label: str, unit: str) -> Quantity:
    return _row(label, unit, intervals.mean)._replace(compared=True)


def _count(label: str) -> Quantity:
    return _row(label, "days", intervals.mean_count)._replace(compared=True)


def _share(label: str, topic: str) -> Quantity:
    return _row(label, "share", intervals.share)._replace(compared=True, topic=topic)


def _gumbel(maxima: np.ndarray, fewest: int) -> Interval:
    """Give Baker's value, without its interval, which holds only where the tail is Gumbel's."""
    if len(maxima) < fewest or np.ptp(maxima) == 0:
        return UNKNOWN
    return fit_checked_maxima(maxima).return_level(50), np.nan, np.nan


def _extremes(name: str, what: str, unit: str, fewest: int) -> dict[str, Quantity]:
    """Give the rows of a yearly maximum. Gumbel's method needs the `fewest` years."""
    rows = {f"{name}_mean": _mean(f"{what} of the year, mean", unit)}
    for years in (10, 50):
        label = f"{what} reached once in {years} years"
        level = _row(label, unit, partial(return_level, years=years))
        rows[f"{name}_{years}_years"] = level._replace(extreme=True)
    label = f"{what} reached once in 50 years, by Gumbel's method"
    gumbel = _row(label, unit, partial(_gumbel, fewest=fewest))
    rows[f"{name}_50_years_gumbel"] = gumbel._replace(extreme=True, stand_in_for=f"{name}_50_years")
    return rows


def _dates(name: str, what: str, *, last: bool = False) -> dict[str, Quantity]:
    """Give the rows of a first or a `last` date: its mean, and three of Thom's quantiles."""
    side = "after" if last else "by"

    def quantile(label: str, chance: float) -> Quantity:
        estimator = partial(intervals.mixed_quantile, g=chance, from_end=last)
        return _row(f"{what}, {label}", "date", estimator)

    mean = _mean(f"{what}, mean date", "date")
    return {
        f"{name}_mean": mean._replace(wording=LATER, of_events=True),
        f"{name}_1_in_10": quantile(f"1 season in 10 {side}", 0.1),
        f"{name}_median": quantile("median date", 0.5)._replace(repeats=f"{name}_mean"),
        f"{name}_9_in_10": quantile(f"9 seasons in 10 {side}", 0.9),
    }


def _growing_season_rows() -> dict[str, Quantity]:
    def quantile(label: str, chance: float) -> Quantity:
        estimator = partial(intervals.capped_quantile, g=chance, cap=LONGEST_GROWING_SEASON)
        return _row(f"{{growing_season}}, {label}", "whole days", estimator)

    capped_mean = partial(intervals.capped_mean, cap=LONGEST_GROWING_SEASON)
    mean = _row("{growing_season}, mean", "whole days", capped_mean)
    return {
        "growing_season_mean": mean._replace(compared=True, wording=GREW),
        "growing_season_1_in_10": quantile("1 year in 10 shorter than", 0.1),
        "growing_season_median": quantile("median", 0.5)._replace(repeats="growing_season_mean"),
        "growing_season_9_in_10": quantile("9 years in 10 shorter than", 0.9),
    }


def _snow_rows() -> dict[str, Quantity]:
    what = "First snowfall of {snow}"
    share = _share("Seasons with a snowfall of {snow}", "the share of seasons with snow")
    # First snowfalls trail late, so their median is counted and not taken from the normal curve.
    median = _row(f"{what}, median date", "date", intervals.counted_median)
    spread = _row(f"{what}, standard deviation", "days", intervals.spread)
    rows = {"first_snow_share": share, **_dates("first_snow", what)}
    rows["first_snow_median"] = median._replace(repeats="first_snow_mean")
    rows["first_snow_spread"] = spread._replace(of_events=True)
    return rows


def _lone_mean(sources: Sources, column: str, lacking: str) -> Yearly | None:
    """Give one column's yearly means, if the other is lacking and so gives no mean temperature."""
    if sources.station.has(lacking) or not sources.station.has(column):
        return None
    return sources.station.mean_temperatures(column)


# The weights were fixed before any record was tested. They favour what draws on every day.
SERIES = {
    "mean_temperature": Series(
        topic="the mean temperature",
        section=TEMPERATURE,
        rows={"mean_temperature": _mean("Mean temperature", "temperature")},
        columns=("tmax_f", "tmin_f"),
        from_daily=lambda given: given.station.mean_temperatures("tmax_f", "tmin_f"),
        in_normal_year="a mean temperature of {value}",
        weight=8,
        has_recent_trend=True,
    ),
    "mean_maximum": Series(
        topic="the mean maximum",
        section=TEMPERATURE,
        rows={"mean_maximum": _mean("Mean daily maximum", "temperature")},
        columns=("tmax_f",),
        from_daily=partial(_lone_mean, column="tmax_f", lacking="tmin_f"),
        in_normal_year="a mean daily maximum of {value}",
        weight=8,
        has_recent_trend=True,
    ),
    "mean_minimum": Series(
        topic="the mean minimum",
        section=TEMPERATURE,
        rows={"mean_minimum": _mean("Mean daily minimum", "temperature")},
        columns=("tmin_f",),
        from_daily=partial(_lone_mean, column="tmin_f", lacking="tmax_f"),
        in_normal_year="a mean daily minimum of {value}",
        weight=8,
        has_recent_trend=True,
    ),
    "hot_days": Series(
        topic="hot days",
        section=TEMPERATURE,
        rows={"hot_days": _count("Days of {hot} or more")},
        columns=("tmax_f",),
        from_daily=lambda given: given.station.days_beyond("tmax_f", given.limits["hot"]),
        in_normal_year="{days} of {hot} or more",
        colour="red",
        weight=3,
    ),
    "cold_nights": Series(
        topic="cold nights",
        section=TEMPERATURE,
        rows={"cold_nights": _count("Nights of {cold} or less")},
        columns=("tmin_f",),
        from_daily=lambda given: given.station.days_beyond("tmin_f", given.limits["cold"]),
        in_normal_year="{nights} of {cold} or less",
        colour="blue",
        weight=3,
    ),
    "hottest": Series(
        topic="the hottest day",
        section=TEMPERATURE,
        rows=_extremes("hottest", "Hottest day", "temperature", FEWEST_MAXIMA),
        columns=("tmax_f",),
        from_daily=lambda given: given.station.hottest_days(),
    ),
    "first_freeze": Series(
        topic="the first freeze",
        section=FREEZES,
        rows={
            "first_freeze_share": _share(
                "Seasons with a {freeze}", "the share of seasons with a freeze"
            ),
            **_dates("first_freeze", "First {freeze}"),
        },
        columns=("tmin_f",),
        from_daily=lambda given: given.station.freezes(given.limits["freeze"], last=False),
    ),
    "last_freeze": Series(
        topic="the last freeze",
        section=FREEZES,
        rows=_dates("last_freeze", "Last {freeze}", last=True),
        columns=("tmin_f",),
        from_daily=lambda given: given.station.freezes(given.limits["freeze"], last=True),
    ),
    "growing_season": Series(
        topic="the growing season",
        section=FREEZES,
        rows=_growing_season_rows(),
        columns=("tmin_f",),
        from_daily=lambda given: given.station.growing_seasons(given.limits["freeze"]),
    ),
    "first_snow": Series(
        topic="the first snowfall",
        section=SNOW,
        rows=_snow_rows(),
        instrument=Instrument.SNOW_RULER,
        columns=("snow_in",),
        from_daily=lambda given: given.station.first_snowfall(given.limits["snow"]),
    ),
    "thunder": Series(
        topic="thunder days",
        section=STORMS,
        rows={
            "thunder_days": _count("Thunder days"),
            "thunder_days_9_in_10": _row(
                "Thunder days not exceeded in 9 years of 10",
                "whole days",
                partial(intervals.count_quantile, q=0.9),
            ),
        },
        instrument=Instrument.EYE,
        columns=("thunder",),
        from_daily=lambda given: given.station.event_days("thunder", given.observed_years),
        in_normal_year="{days} with thunder",
        colour="purple",
    ),
    "hail": Series(
        topic="hail days",
        section=STORMS,
        rows={"hail_days": _count("Hail days")},
        instrument=Instrument.EYE,
        columns=("hail",),
        from_daily=lambda given: given.station.event_days("hail", given.observed_years),
    ),
    "water": Series(
        topic="precipitable water",
        section=WATER,
        rows={"water_mean": _mean("Precipitable water, mean", "water")},
        instrument=Instrument.RADIOSONDE,
        from_water=water.yearly_means,
    ),
    "wettest": Series(
        topic="the wettest sounding",
        section=WATER,
        rows=_extremes("wettest", "Wettest sounding", "water", FEWEST_YEARS),
        instrument=Instrument.RADIOSONDE,
        from_water=water.yearly_maxima,
    ),
}

QUANTITIES = {
    key: row._replace(series=name, topic=row.topic or series.topic)
    for name, series in SERIES.items()
    for key, row in series.rows.items()
}
