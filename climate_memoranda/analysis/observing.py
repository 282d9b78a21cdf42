"""Where a number may show how the weather was observed, and not the weather."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from climate_memoranda.analysis.yearly import Yearly
from climate_memoranda.records.reporting import Kind, Note
from climate_memoranda.records.validation import FEWEST_YEARS


class Instrument(Enum):
    """What a series was observed with, which decides the changes of practice that touch it."""

    THERMOMETER = auto()
    SNOW_RULER = auto()
    EYE = auto()
    RADIOSONDE = auto()


# A caution on this topic keeps its number out of a briefing's opening sentences.
REPORTING = "reporting"
# A caution on this topic is repeated beside a change that the opening sentences name.
EQUIPMENT = "equipment"

ASOS = Note("spans the change to ASOS (mid-1990s)", topic=EQUIPMENT)
AUTOMATION = Note("may span automation (1990s)", topic=EQUIPMENT)
MMTS = Note("may span new thermometers (1980s)", topic=EQUIPMENT)
SONDES = Note("may span new humidity sensors", topic=EQUIPMENT)
VOLUNTEER = Note("by a volunteer's reports, which often miss days", Kind.DOUBT, REPORTING)
MIDSUMMER = Note("counting freezes at midsummer")
EXPLAINED: dict[str, str] = {
    ASOS: "Most US airport and city stations were automated (ASOS) in the mid-1990s, with new "
    "thermometers, often a new site, and less watch by eye for thunder, hail and snow.",
    AUTOMATION: "Many stations were automated in the 1990s (ASOS, in the US), after which thunder, "
    "hail and snow were watched for differently.",
    MMTS: "Many US cooperative stations were given electronic thermometers (MMTS) in the 1980s.",
    SONDES: "The humidity sensors of radiosondes have been replaced several times.",
    VOLUNTEER: "These are a volunteer's reports, which often miss most days of thunder and hail. "
    "Use a nearby airport's instead.",
    MIDSUMMER: "Some seasons had a first freeze within two weeks of midsummer, where the seasons "
    "divide. A freeze can come at any time of year here.",
}

# A GHCN-Daily ID begins with its network. The other volunteers are those of CoCoRaHS.
_COOPERATIVE = "USC"
_FIRST_ORDER = "USW"
_VOLUNTEERS = (_COOPERATIVE, "US1")
_MMTS_YEAR = 1985
_ASOS_YEAR = 1995
_YEARS_OF_AUTOMATION = range(1992, 2005)

# A step this large, and this many standard errors, is hardly ever weather.
_STEP_RATIO = 1.5
_STEP_ERRORS = 4
# A step needs less proof in the years when one is expected.
_FEWER_STEP_ERRORS = 3
# With Anscombe's offset, the square root of a Poisson count has a variance near 0.25.
_ANSCOMBE = 3 / 8
_LEAST_VARIANCE_OF_ROOTS = 0.2
_LEAST_VARIANCE_OF_SHARES = 0.1


class _Split(NamedTuple):
    """The position that best divides a series, and the sums of squares between and within."""

    at: int
    between: float
    within: float


def doubts_of(instrument: Instrument, series: Yearly, station: str | None) -> list[Note]:
    """Say why the average of a series may not be the weather's."""
    doubts = []
    if series.has_midsummer_freezes:
        doubts.append(MIDSUMMER)
    if instrument is Instrument.EYE:
        doubts += _reporting_doubts(series.years, series.values, station)
    return doubts


def doubts_of_change(
    instrument: Instrument, years: np.ndarray, values: np.ndarray, station: str | None
) -> list[Note]:
    """List the likely changes of observing within the years of a trend or a comparison."""
    if instrument is Instrument.RADIOSONDE:
        return [SONDES]
    doubts = []
    if instrument is Instrument.EYE:
        doubts += _reporting_doubts(years, values, station)
    if instrument is Instrument.SNOW_RULER:
        doubts += _step_in_snowy_seasons(years, values)

    network = (station or "")[:3]
    by_thermometer = instrument is Instrument.THERMOMETER
    if network == _COOPERATIVE:
        if by_thermometer and years[0] < _MMTS_YEAR < years[-1]:
            doubts.append(MMTS)
    elif years[0] <= _ASOS_YEAR < years[-1]:
        if network == _FIRST_ORDER:
            doubts.append(ASOS)
        elif not by_thermometer:
            doubts.append(AUTOMATION)
    return doubts


def jump_in_temperature(years: np.ndarray, means: np.ndarray) -> list[Note]:
    """Name the year of a step in mean temperature, if a step fits far better than a line."""
    split = _best_split(means)
    if split is None:
        return []
    line = np.polynomial.Polynomial.fit(years, means, deg=1)
    about_line = np.sum((means - line(years)) ** 2)
    variance = split.within / (len(means) - 2)
    if about_line - split.within <= _STEP_ERRORS**2 * variance:
        return []
    text = f"spans a jump in temperature around {years[split.at]}, as when a station is moved"
    return [Note(text, topic=EQUIPMENT)]


def _reporting_doubts(years: np.ndarray, counts: np.ndarray, station: str | None) -> list[Note]:
    doubts = []
    if (station or "").startswith(_VOLUNTEERS):
        doubts.append(VOLUNTEER)
    return doubts + _step_in_reports(years, counts)


def _step_in_reports(years: np.ndarray, counts: np.ndarray) -> list[Note]:
    """Describe the sharpest step in a count, if it is too sharp to be weather."""
    split = _best_split(np.sqrt(counts + _ANSCOMBE))
    if split is None:
        return []
    errors = _standard_errors(split, len(counts), _LEAST_VARIANCE_OF_ROOTS)
    before = counts[: split.at].mean()
    after = counts[split.at :].mean()
    year = years[split.at]

    is_large = max(before, after) > _STEP_RATIO * min(before, after) and errors > _STEP_ERRORS
    is_at_automation = year in _YEARS_OF_AUTOMATION and errors > _FEWER_STEP_ERRORS
    if not (is_large or is_at_automation):
        return []
    text = f"reports step from {before:.1f} to {after:.1f} a year in {year}"
    return [Note(text, Kind.DOUBT, REPORTING)]


def _step_in_snowy_seasons(years: np.ndarray, days: np.ndarray) -> list[Note]:
    """Describe a sharp step in the share of seasons with snow, as when nobody measures it."""
    snowy = (~np.isnan(days)).astype(float)
    split = _best_split(snowy)
    if split is None:
        return []
    if _standard_errors(split, len(snowy), _LEAST_VARIANCE_OF_SHARES) <= _STEP_ERRORS:
        return []
    before, after = (f"{part.sum():.0f} of {len(part)}" for part in np.split(snowy, [split.at]))
    text = f"reports of snow step from {before} seasons to {after} in {years[split.at]}"
    return [Note(text, Kind.DOUBT, REPORTING)]


def _best_split(x: np.ndarray) -> _Split | None:
    n = len(x)
    sizes_before = np.arange(FEWEST_YEARS, n - FEWEST_YEARS + 1)
    if len(sizes_before) == 0:
        return None
    anomalies = x - x.mean()
    totals_before = anomalies.cumsum()[sizes_before - 1]
    between = totals_before**2 * n / (sizes_before * (n - sizes_before))
    best = between.argmax()
    return _Split(sizes_before[best], between[best], anomalies @ anomalies - between[best])


def _standard_errors(split: _Split, n: int, least_variance: float) -> float:
    """Give the size of a step, in standard errors of the difference between its two means."""
    variance = max(split.within / (n - 2), least_variance)
    return np.sqrt(split.between / variance)
