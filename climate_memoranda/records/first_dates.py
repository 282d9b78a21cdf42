"""A season's first snowfall, and its first and last freeze, from a daily record."""

from __future__ import annotations

from numbers import Real

import numpy as np
import pandas as pd

from climate_memoranda.records.completeness import SLACK, Months, column_of, year_spans
from climate_memoranda.records.mistaken_scale import celsius_hints, days_either_way
from climate_memoranda.records.reporting import doubt, inherited, noted, warn_of_doubts
from climate_memoranda.records.season_search import (
    AUGUST,
    JULY,
    SeasonDates,
    search_seasons,
    starting_month,
)
from climate_memoranda.records.snow_evidence import weather_of
from climate_memoranda.records.units import CM_PER_INCH, threshold_for
from climate_memoranda.records.unmeasured_snow import find_unmeasured
from climate_memoranda.records.validation import as_labelled

MOST_UNKNOWN_DAYS = 5
# Hail is sometimes entered as snow.
_STRAY_SNOW_DAYS = 2
# On these days of the season, snow and freezes are always thought possible.
_OCTOBER_TO_APRIL = (93, 304)
_MIDWINTER = (154, 243)
_END_OF_AUGUST = 62
# A short record has not yet shown how early or late a freeze can be.
_FREEZE_MARGIN_DAYS = 14


def first_snowfall(
    daily: pd.DataFrame,
    inches: float = 1.0,
    *,
    cm: float | None = None,
    max_missing: int = MOST_UNKNOWN_DAYS,
    whole_seasons: bool = False,
    keep_unmeasured: bool = False,
) -> pd.Series:
    """Find each season's first day with a given snowfall or more, as Thom (1957) does.

    A season runs from 1 July to 30 June, so a record with a southern winter is refused.

    Parameters
    ----------
    daily : pandas.DataFrame
        A table from `read_daily`, with the column `snow_in`.
    inches : float, default 1.0
        The least snowfall that counts, in inches.
    cm : float, optional
        The same in centimetres, in place of `inches`.
    max_missing : int, default 5
        A season is left out if more days than this, or 3 in a row, are unknown before its first
        snowfall. Unknown days do no harm if they are outside both October-April and the dates on
        which this record ever has such a snowfall.
    whole_seasons : bool, default False
        Whether to ask the same of every season: no such gap up to the latest first snowfall on
        record, or to the end of the snow if any season had none. Use it for a fit. An early date
        needs fewer known days than a late one, so without it a gappy record seems to snow early
        and often. The briefing and `redo_thom1957` use it.
    keep_unmeasured : bool, default False
        Whether to keep the seasons in which snow seems to have fallen unmeasured. The archive
        holds zeros for many of those, so that they look snowless, or their first snow looks late.

    Returns
    -------
    pandas.Series
        The dates, indexed by the year in which each season starts. A snowless season is NaT.

    Warns
    -----
    DataWarning
        If seasons are left out as unmeasured. The evidence is snow on the ground that never fell,
        a cold storm left blank, or a run of snowless winters that the others make too unlikely.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> daily = pd.DataFrame({"snow_in": 0.0}, pd.date_range("2001-07-01", "2003-06-30"))
    >>> daily.loc[["2001-12-20", "2002-01-05"], "snow_in"] = 1.0
    >>> cm.first_snowfall(daily).to_dict()
    {2001: Timestamp('2001-12-20 00:00:00'), 2002: NaT}
    """
    least_inches = depth_in_inches(inches, cm)
    daily = as_labelled(daily)
    snow = Months.of(column_of(daily, "snow_in"))
    unmeasured = np.empty(0, int)
    if not keep_unmeasured:
        screened = find_unmeasured(
            snow, weather_of(daily, *Months.whole_months(daily.index)), least_inches
        )
        unmeasured = np.union1d(screened.in_a_run, screened.first_missed)
        snow = screened.snow
    found = snowfall_dates(snow, least_inches, max_missing)
    kept = found.whole if whole_seasons else found.clear
    dates = _dates_by_season(found, kept, "first_snowfall")
    if np.isnan(snow.values).all() and len(unmeasured) == 0:
        return noted(dates, [*inherited(daily), "The record has no snowfall observations."])

    notes = [*inherited(daily), *snow.doubts]
    if len(unmeasured):
        notes.append(
            doubt(
                "Seasons left out because their snow seems to have gone unmeasured: "
                f"{year_spans(unmeasured)}. To keep them, give keep_unmeasured=True.",
                "unmeasured_snow",
            )
        )
    notes += _listing(
        np.setdiff1d(found.season[~kept], unmeasured),
        "Seasons left out because a gap could hide the first snowfall (see max_missing=)",
    )
    notes += _listing(
        found.season[kept & (found.unknown_days > 0)],
        "Seasons kept although a few unknown days could hide a snowfall (see max_missing=)",
    )
    notes += _listing(
        found.season[kept & ~found.whole],
        "Seasons kept only because their snow came before a gap, which favours early dates "
        "(see whole_seasons=)",
    )
    notes += _listing(
        found.season[kept & (found.day <= _END_OF_AUGUST)],
        "Seasons whose first snowfall is in July or August, which may be hail and will widen a fit",
    )
    return noted(dates, notes)


def freeze_dates(
    daily: pd.DataFrame,
    which: str = "first",
    *,
    at_most: float | None = None,
    unit: str | None = None,
    max_missing: int = MOST_UNKNOWN_DAYS,
    first_month: int | None = None,
) -> pd.Series:
    """Find each cold season's first or last freezing night.

    By default a season runs from 1 July to 30 June. Where June-August is colder than
    December-February, it is the calendar year. `fit_first_dates` takes the result.

    Parameters
    ----------
    daily : pandas.DataFrame
        A table from `read_daily`, with the column `tmin_f`.
    which : {"first", "last"}, default "first"
        Which freeze of each season to find.
    at_most : float, optional
        The highest minimum temperature that counts. It is 32 °F or 0 °C unless given.
    unit : {"F", "C"}, default "F"
        The unit of `at_most`.
    max_missing : int, default 5
        Whatever its own date, a season is left out if more days than this, or 3 in a row, are
        unknown in the weeks in which this record's first (or last) freezes can fall.
    first_month : {7, 8}, optional
        The month in which a season starts, which is July unless given. NOAA's normals and our
        briefing use 8, so that a mountain frost in July is the last of spring. A southern season
        starts six months earlier.

    Returns
    -------
    pandas.Series
        The dates, indexed by the year in which each season starts. So the last freeze of the
        northern season 2001 is in the spring of 2002. A season without a freeze is NaT.

    Warns
    -----
    DataWarning
        If `first_month` is not given, and the record has a freeze that it would move to another
        season. Also if `at_most` is given without a `unit`, and makes sense only in °C.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> daily = pd.DataFrame({"tmin_f": 50.0}, pd.date_range("2001-07-01", "2003-06-30"))
    >>> daily.loc[["2001-11-02", "2002-04-05"], "tmin_f"] = 31.0
    >>> cm.freeze_dates(daily, "last", at_most=0, unit="C").to_dict()
    {2001: Timestamp('2002-04-05 00:00:00'), 2002: NaT}
    """
    if which not in ("first", "last"):
        raise ValueError(f"which is {which!r}; give 'first' or 'last'.")
    if first_month not in (None, JULY, AUGUST):
        raise ValueError(f"first_month is {first_month!r}; give 7 for July or 8 for August.")
    is_stated = first_month is not None
    first_month = int(first_month or JULY)
    if at_most is None:
        at_most = 0 if "C" in str(unit).upper() else 32
    daily = as_labelled(daily)
    series = column_of(daily, "tmin_f")
    at_most_f = threshold_for(series, at_most, unit)
    tmin = Months.of(series)
    southern = has_southern_winter(tmin, daily.attrs.get("latitude"))

    found = freezing_dates(tmin, at_most_f, which == "last", southern, max_missing, first_month)
    dates = _dates_by_season(found, found.whole, f"{which}_freeze")
    dates.attrs["southern"] = southern
    if first_month == AUGUST:
        dates.attrs["starting_month"] = starting_month(first_month, southern)
    if np.isnan(tmin.values).all():
        return noted(dates, [*inherited(daily), "The record has no minimum temperatures."])

    notes = [*inherited(daily), *tmin.doubts]
    if unit is None:
        days = days_either_way(tmin.values, at_most_f, False)
        # Nobody dates a freeze that comes less than once a year, though its days may be counted.
        hints = celsius_hints(at_most_f, False, days, fewest_days=1 / 365)
        warn_of_doubts(hints)
        notes += hints
    if not is_stated:
        notes += _depends_on_the_start(tmin, at_most_f, southern)
    if southern and first_month == JULY:
        notes.append("Winter is in June-August, so a season is a calendar year.")
    elif southern:
        notes.append("Winter is in June-August, so a season starts on 1 February.")
    notes += _listing(
        found.season[~found.whole],
        f"Seasons left out because a gap could hide a {which} freeze (see max_missing=)",
    )
    notes += _listing(
        found.season[found.whole & (found.unknown_days > 0)],
        "Seasons kept although a few unknown days could hide a freeze (see max_missing=)",
    )
    notes += _listing(
        found.season[found.whole & found.in_midsummer],
        f"Seasons whose {which} freeze is within two weeks of midsummer, where seasons divide",
    )
    return noted(dates, notes)


def _depends_on_the_start(tmin: Months, at_most_f: float, southern: bool) -> list[str]:
    """Warn of freezes in the month that may either open a season or close one."""
    disputed = starting_month(JULY, southern)
    froze = (tmin.count_at_most(at_most_f) > 0) & (tmin.index.month == disputed)
    if not froze.any():
        return []
    text = (
        f"It froze in {'January' if southern else 'July'} of {year_spans(tmin.index.year[froze])}, "
        "so the dates depend on when a season starts. Here such a freeze is the first of autumn. "
        "Give first_month=8 to make it the last of spring, as NOAA and the briefing do, or "
        "first_month=7 to keep this choice."
    )
    return [doubt(text, "season_start")]


def has_southern_winter(tmin: Months, latitude: float | None) -> bool:
    """Say whether June-August is the colder season. The latitude decides if the nights do not."""
    totals, known_days = tmin.known_totals()
    midyear, year_end = _solstice_quarters(tmin)
    if known_days[midyear].any() and known_days[year_end].any():
        midyear_mean = totals[midyear].sum() / known_days[midyear].sum()
        year_end_mean = totals[year_end].sum() / known_days[year_end].sum()
        if abs(midyear_mean - year_end_mean) > 0.01:
            return bool(midyear_mean < year_end_mean)
    return latitude is not None and latitude < 0


def snowfall_dates(
    snow: Months, inches: float, max_missing: int = MOST_UNKNOWN_DAYS
) -> SeasonDates:
    """Give the arrays behind `first_snowfall`."""
    fell = snow.values > 0
    snow_days = snow.count(fell)
    midyear, year_end = _solstice_quarters(snow)
    if snow_days[midyear].sum() > max(snow_days[year_end].sum(), _STRAY_SNOW_DAYS):
        raise ValueError(
            "Snow falls more often in June-August than in December-February, so a season that "
            "starts on 1 July would cut the winter in two. The method suits northern winters."
        )
    deep_enough = fell & (snow.values >= inches - SLACK)
    return search_seasons(snow, deep_enough, _OCTOBER_TO_APRIL, max_missing)


def freezing_dates(
    tmin: Months,
    at_most_f: float,
    last: bool,
    southern: bool,
    max_missing: int = MOST_UNKNOWN_DAYS,
    first_month: int = JULY,
) -> SeasonDates:
    """Give the arrays behind `freeze_dates`."""
    froze = tmin.values <= at_most_f + SLACK
    return search_seasons(
        tmin,
        froze,
        _MIDWINTER,
        max_missing,
        margin=_FREEZE_MARGIN_DAYS,
        last=last,
        southern=southern,
        first_month=first_month,
    )


def depth_in_inches(inches: float, cm: float | None) -> float:
    """Give the snowfall that counts, from whichever unit the caller used."""
    if cm is None:
        _require_depth("inches", inches)
        return inches
    _require_depth("cm", cm)
    if inches != 1:
        raise ValueError("Give one depth: either inches= or cm=.")
    return cm / CM_PER_INCH


def _require_depth(name: str, depth: float) -> None:
    if not (isinstance(depth, Real) and depth > 0):
        raise ValueError(f"{name} is {depth!r}; give a snowfall above zero.")


def _solstice_quarters(months: Months) -> tuple[np.ndarray, np.ndarray]:
    """Say which of the months are June-August, and which are December-February."""
    months_since_december = (months.index.asi8 + 1) % 12
    quarter = months_since_december // 3
    return quarter == 2, quarter == 0


def _dates_by_season(found: SeasonDates, kept: np.ndarray, name: str) -> pd.Series:
    seasons = pd.Index(found.season[kept], name="season")
    return pd.Series(found.date[kept].astype("datetime64[us]"), seasons, name=name)


def _listing(seasons: np.ndarray, heading: str) -> list[str]:
    """Give the report's line that lists `seasons`, or no line if there are none."""
    if len(seasons) == 0:
        return []
    return [f"{heading}: {year_spans(seasons)}."]
