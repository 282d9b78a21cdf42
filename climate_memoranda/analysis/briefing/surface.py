"""What a briefing takes from a daily record."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.analysis.briefing.daily_records import add_records
from climate_memoranda.analysis.briefing.estimates import Span, normal_span, row_for
from climate_memoranda.analysis.briefing.findings import Findings, month_key
from climate_memoranda.analysis.briefing.quantities import SERIES, Sources
from climate_memoranda.analysis.observing import Instrument
from climate_memoranda.analysis.yearly import Station
from climate_memoranda.methods.counts import fit_checked_counts
from climate_memoranda.methods.fits import LEVEL
from climate_memoranda.methods.intervals import mean_count
from climate_memoranda.methods.limits import wilson
from climate_memoranda.methods.persistence import typical_effective_size
from climate_memoranda.methods.threshold_curve import fit_threshold_curve
from climate_memoranda.papers import printed_stations
from climate_memoranda.papers.threshold_models import printed_model
from climate_memoranda.readers.daily.record import EXTRAS
from climate_memoranda.records.reporting import inherited, noted, notes_of
from climate_memoranda.records.validation import FEWEST_YEARS, MONTHS

# Each count of days beyond a threshold: its column and element, its threshold, and the side.
BEYOND = {
    "hot_days": ("tmax_f", "maximum", "hot", "at_least"),
    "cold_nights": ("tmin_f", "minimum", "cold", "at_most"),
}
_MONTH_NUMBERS = range(1, 13)
# A threshold of 2.5 cm is near enough to Thom's inch for his values to stand beside ours.
_NEAR_AN_INCH = 0.02
_THOM_DATES = {"first_snow_mean": "mean", "first_snow_1_in_10": ".10", "first_snow_9_in_10": ".90"}


def add_daily(found: Findings, daily: pd.DataFrame, observed_years: Iterable[int] | None) -> None:
    """Add a table from `read_daily` to the findings."""
    station = Station(daily)
    # Precipitation and snow depth serve only to screen the snowfall.
    chosen = daily[found.among(daily.index.year)].drop(columns=list(EXTRAS), errors="ignore")
    if not chosen.notna().any(axis=None):
        raise ValueError(
            f"The record runs from {station.years[0]} to {station.years[-1]}, and has nothing in "
            "the years chosen. Choose others."
        )
    found.daily = noted(chosen, inherited(daily))
    found.normal = _normal_years(found, station, chosen)

    if isinstance(observed_years, Iterator):
        # Both thunder and hail must read it.
        observed_years = list(observed_years)
    _add_series(found, Sources(station, found.units.limits, observed_years))
    for name in BEYOND:
        _add_months_of_temperature(found, station, name)
        _add_threshold_curve(found, station, name, daily.attrs)
    _add_months_of_days(found)
    add_records(found, chosen, station.southern)
    found.check_maxima("hottest")
    _add_wr74_values(found)
    _add_thom_values(found)


def _normal_years(found: Findings, station: Station, chosen: pd.DataFrame) -> Span:
    """Choose the years of the normal, by the temperatures if the record has any."""
    columns = [column for column in ("tmax_f", "tmin_f") if chosen[column].notna().any()]
    columns = columns or ["snow_in", "thunder", "hail"]
    years = chosen[columns].dropna(how="all").index.year
    if len(years) == 0:
        years = chosen.index.year
    if found.stated_normal is not None:
        stated = found.stated_within(years.min(), years.max())
        if stated is None:
            raise ValueError(
                f"The record runs from {years.min()} to {years.max()}, and has none of the years "
                "of the normal. Choose others."
            )
        return stated

    complete = np.zeros(len(station.years), bool)
    for column in columns:
        complete |= ~np.isnan(station.known_days(column)).any(axis=1)
    complete_years = station.years[complete & found.among(station.years)]
    last_complete = complete_years[-1] if len(complete_years) else years.max()
    return normal_span(int(years.min()), int(years.max()), int(last_complete))


def _add_series(found: Findings, sources: Sources) -> None:
    refused_sections = set()
    for name, series in SERIES.items():
        if series.from_daily is None or series.section in refused_sections:
            continue
        try:
            yearly = series.from_daily(sources)
        except ValueError as refusal:
            # Thunder and hail are refused only for the caller's own `observed_years`.
            if series.instrument is Instrument.EYE:
                raise
            refused_sections.add(series.section)
            found.remarks.append(f"{series.section}, not given: {str(refusal).rstrip('.')}.")
            continue
        if yearly is not None:
            found.add_series(name, yearly, series.unit)


def _add_months_of_temperature(found: Findings, station: Station, name: str) -> None:
    column, element, _, _ = BEYOND[name]
    means = pd.DataFrame(station.monthly_means(column), station.years, _MONTH_NUMBERS)
    means = means[found.among(station.years)].dropna(how="all")
    first, last = found.normal or (None, None)
    for period, part in {"all": means, "normal": means.loc[first:last]}.items():
        if len(part):
            years = (part.index[0], part.index[-1])
            label = f"Mean daily {element}"
            found.add_months(f"mean_{element}", label, "temperature", part.mean(), period, years)


def _add_threshold_curve(
    found: Findings, station: Station, name: str, about: dict[Any, Any]
) -> None:
    """Fit the curve that gives the share of days beyond a threshold from a month's mean."""
    column, _, threshold, side = BEYOND[name]
    limit_f = found.units.limits[threshold]
    all_means = station.monthly_means(column)
    used = ~np.isnan(all_means) & found.among(station.years)[:, None]
    if not used.any():
        return
    means = all_means[used]
    beyond = station.months_beyond(column, limit_f)[used]
    known = station.known_days(column)[used]

    with found.unless_refused(f"No curve of {SERIES[name].topic} against the month's mean"):
        curve = fit_threshold_curve(means, beyond, known)
        grid = np.linspace(means.min(), means.max(), 200)
        found.curves[name] = {
            "one month": pd.Series(beyond / known, means),
            "fitted here": pd.Series(curve.share(grid), grid),
            **_wr80_line(about, column, {side: round(limit_f, 4)}, grid),
        }


def _wr80_line(
    about: dict[Any, Any], column: str, threshold: dict[str, Any], grid: np.ndarray
) -> dict[str, pd.Series]:
    """Give the paper's line, if it has one for this state and this threshold."""
    region = printed_stations.wr80_region(about.get("station"), about.get("name"))
    if region == "combined":
        return {}
    try:
        line = printed_model(column, region=region, **threshold)
    except ValueError:
        return {}
    lowest, highest = line.fitted_range
    means = grid[(grid >= lowest) & (grid <= highest)]
    return {"WR-80's line, 1972": pd.Series(line.percent(means) / 100, means)}


def _add_months_of_days(found: Findings) -> None:
    for name, series in SERIES.items():
        if not series.colour or name not in found.periods:
            continue
        key = series.mean_key
        for period in ("all", "normal"):
            part = found.periods[name].get(period)
            if not part or part.by_month is None:
                continue
            cautions = tuple(found.cautions_on(key, period))
            for month, days in zip(_MONTH_NUMBERS, part.by_month.T, strict=True):
                rows = row_for(key, period, part.years, mean_count(days))
                rows = [row | {"cautions": cautions} for row in rows]
                found.add_rows(rows, series.rows[key].label, "days", month)
            if name == "thunder" and len(part) >= FEWEST_YEARS:
                fits = fit_checked_counts(part.by_month.T.round())
                chances = pd.Series(fits.cdf(0), _MONTH_NUMBERS)
                years = (part.years[0], part.years[-1])
                label = "Chance of no thunder"
                low, _ = wilson(1, typical_effective_size(len(part)), LEVEL)
                found.add_months(
                    "no_thunder", label, "share", chances, period, years, cautions, low
                )


def _add_wr74_values(found: Findings) -> None:
    for event in ("thunder", "hail"):
        printed = printed_stations.wr74_printed(found.station, event)
        keys = {"mean": f"{event}_days"}
        for month, name in zip(_MONTH_NUMBERS, MONTHS, strict=True):
            keys[f"chance of none in {name}"] = month_key(f"no_{event}", month)
        found.printed |= {key: printed[what] for what, key in keys.items() if what in printed}


def _add_thom_values(found: Findings) -> None:
    thom = printed_stations.thom_row(found.station)
    if thom is None or abs(found.units.limits["snow"] - 1) > _NEAR_AN_INCH:
        return
    found.remarks += [f"Thom's table: {note}" for note in notes_of(thom)]
    found.printed["first_snow_spread"] = f"{thom['s']} days"
    # A cell may be blank, or garbled in our copy.
    with suppress(ValueError):
        found.printed["first_snow_share"] = found.units.written(float(thom["p"]), "share")
    for key, column in _THOM_DATES.items():
        with suppress(KeyError, ValueError, IndexError):
            month, day = map(int, thom[column].split("/"))
            found.printed[key] = f"{day} {MONTHS[month - 1]}"
