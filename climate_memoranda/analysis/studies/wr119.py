"""Randerson (1977, NWS WR-119) redone: how often storms follow each K, and each local Z."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.analysis.networks import doubts_unspoken
from climate_memoranda.analysis.reading import read_for_study
from climate_memoranda.analysis.studies.local_index import (
    K,
    fit_local_index,
    group_size,
    held_out_forecasts,
)
from climate_memoranda.analysis.studies.study import Study, pass_on, place_of_soundings, spoken
from climate_memoranda.analysis.yearly import UNDER_REPORTED, Station
from climate_memoranda.methods.fits import LEVEL
from climate_memoranda.methods.forecasts import fit_logistic
from climate_memoranda.methods.storm_frequency import by_class, ranked_groups
from climate_memoranda.readers.soundings import read_soundings
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.pairing import paired_index
from climate_memoranda.records.predictors import sounding_predictors
from climate_memoranda.records.reporting import Kind, Note, doubts_of, inherited, noted, notes_of
from climate_memoranda.records.storm_days import WARM_SEASON, one_a_day, thunder_days
from climate_memoranda.records.validation import as_labelled, as_period

_FEWEST_DAYS = 100
_FEWEST_OF_EACH_KIND = 20
_COLUMNS = ["min", "max", "days", "storms", "frequency", "low", "high"]


def redo_wr119(
    soundings: Any,
    storms: Any,
    *,
    hour: int = 12,
    utc_offset_hours: float | None = None,
    months: Iterable[int] = WARM_SEASON,
    predictors: Iterable[str] | None = None,
    years: tuple[int, int] | None = None,
    read_options: Mapping[str, Any] | None = None,
    as_printed: bool = False,
) -> Study:
    """Redo WR-119 at one station: how often storms follow each value of K, and of a local Z.

    Z is built as Randerson built his, by backward elimination and a linear discriminant. Low Z
    means storms, and 0 is an even chance. The years are then cut into five runs, or fewer if
    the years are fewer. Each run gets the Z that was built without it, so that the frequencies are
    not flattered by the fit.

    Parameters
    ----------
    soundings : path, str, list or DataFrame
        One station's soundings, as `read_soundings` takes or returns them.
    storms : path, str, DataFrame or Series
        A daily record with thunder, as `read_daily` takes or returns it. It may also be a Series
        by local date, of true or false or of amounts such as hours of storm, where 0 means none.
    hour : int, default 12
        The hour of the sounding to use, in UTC.
    utc_offset_hours : float, optional
        Local time less UTC: -8 in Nevada. It is needed only for another `hour` than 12.
    months : iterable of int, default June to September
        The months to use.
    predictors : iterable of str, optional
        The candidates for Z, named as in `sounding_predictors`. The default is all 57.
    years : (int, int), optional
        The first and the last year to use. There must be two, with 100 days in all, and 20 each
        with a storm and without.
    read_options : dict, optional
        Arguments for `read_daily`, for the file of storms.
    as_printed : bool, default False
        Whether to repeat the paper's shortcuts. Z is then built on the first 300 stormy days and
        the first 300 quiet ones, with predictors chosen for the amount of storm. The table then
        includes the days on which Z was built.

    Returns
    -------
    Study
        Its `table` has three parts. ``table.loc["K"]`` and ``table.loc["Z"]`` are Figure 3, with a
        row for each class. ``table.loc["ranked Z"]`` is Figure 4, with a row for each group of
        ranked days. A row is labelled with its centre or median, and has the `min` and `max` of
        its class and then the columns of `by_class`, with 90% limits. `plot()` draws those with
        five days or more.

        `skill` has the Brier skill of K and of Z in the held-out years. Use Z only if it beats K
        there. `fits` has the `Logistic` curves "K" and "Z", and the "elimination" and the
        "discriminant" behind Z, all from every year.

    Warns
    -----
    DataWarning
        If K is unknown, as it is where the ground is above 850 hPa, or if no predictor is kept.

    Examples
    --------
    These soundings and storms are simulated.

    >>> import numpy as np
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> rng = np.random.default_rng(0)
    >>> days = pd.date_range("2001-01-01", "2003-12-31")
    >>> dryness = rng.uniform(0, 20, len(days))
    >>> soundings = pd.concat(
    ...     pd.DataFrame({"station": "A", "time": days + pd.Timedelta(hours=12),
    ...                   "pressure_hpa": hpa, "temperature_c": c, "dewpoint_c": c - dryness})
    ...     for hpa, c in [(900, 22), (850, 20), (700, 8), (500, -9)])
    >>> storms = pd.Series(dryness < rng.normal(6, 4, len(days)), days)
    >>> cm.redo_wr119(soundings, storms).skill.round(1).to_dict()
    {'K': 0.4, 'Z': 0.4}
    """
    if utc_offset_hours is None and hour != 12:
        raise ValueError(
            f"The local date of {hour} UTC depends on the place. Give utc_offset_hours=, which is "
            "local time less UTC: -8 in Nevada."
        )
    with doubts_unspoken():
        levels = read_soundings(soundings)
        candidates = sounding_predictors(levels, predictors)
        table = candidates.assign(**{K: sounding_predictors(levels, [K])[K]})
        days = one_a_day(table, utc_offset_hours=utc_offset_hours or 0, hour=hour, months=months)
        outcomes = _storms_on(days.index, _storm_days(storms, read_options), years)
        days = days.loc[outcomes.index]
        parts, fits, skill, notes = _study(days[candidates.columns], days[K], outcomes, as_printed)

    title = f"Storm days by index{place_of_soundings(levels)}"
    frequencies = pd.concat(parts, names=["index", "centre"])[_COLUMNS]
    of_the_data = inherited(outcomes, days, levels)
    notes += [*doubts_of(fits), *of_the_data]
    pass_on(of_the_data, fits)
    study = Study("wr119", title, frequencies, fits, notes, skill=skill)
    return spoken(study, notes_of(soundings, storms))


def _storm_days(storms: Any, read_options: Mapping[str, Any] | None) -> pd.Series:
    """Give each local date's storms. Thunder loses the years that a briefing would not believe."""
    if getattr(storms, "ndim", None) == 1:
        storms = as_labelled(storms)
    if not isinstance(storms, pd.Series):
        daily = read_for_study(storms, read_options)
        if daily["thunder"].isna().all():
            raise ValueError(
                "The record has no reports of thunder. Give one that has, or a Series by date such "
                "as the rain: read_daily(file, also='precip_in')['precip_in']."
            )
        thunder = thunder_days(daily)
        sparse = Station(daily).event_days("thunder").remarks[UNDER_REPORTED]
        notes = [f"Years {UNDER_REPORTED}: {year_spans(sparse)}."] if len(sparse) else []
        return noted(thunder[~thunder.index.year.isin(sparse)], [*notes, *inherited(thunder)])

    dates = storms.index
    if not isinstance(dates, pd.DatetimeIndex) or not dates.normalize().is_unique:
        raise ValueError(
            "Give the storms as a Series with one value for each date. If its labels are text, "
            "set storms.index = pd.to_datetime(storms.index)."
        )
    if storms.isna().all():
        raise ValueError(" ".join(["No storm value is known.", *notes_of(storms)]))
    return noted(storms.set_axis(dates.tz_localize(None).normalize()), inherited(storms))


def _storms_on(dates: pd.Index, storms: pd.Series, years: tuple[int, int] | None) -> pd.Series:
    """Give the storms of those `dates` that are known and chosen, if they are enough."""
    known = storms.astype(float).reindex(dates).dropna().sort_index()
    if years is not None:
        first, last = as_period(years)
        known = known[(known.index.year >= first) & (known.index.year <= last)]
    stormy = int((known > 0).sum())
    in_years = known.index.year.unique()
    is_enough = (
        len(known) >= _FEWEST_DAYS and min(stormy, len(known) - stormy) >= _FEWEST_OF_EACH_KIND
    )
    if not is_enough or len(in_years) < 2:
        raise ValueError(
            f"The soundings and the storms share {len(known):,} days, of which {stormy:,} are "
            f"stormy, in {len(in_years)} year(s). It takes two years, {_FEWEST_DAYS} days, and "
            f"{_FEWEST_OF_EACH_KIND} each with a storm and without. The soundings are from "
            f"{year_spans(dates.year.unique().sort_values())}, and the storms from "
            f"{year_spans(storms.index.year.unique().sort_values())}."
        )
    used = f"Days used: {len(known):,} in {year_spans(in_years)}, of which {stormy:,} are stormy."
    return noted(known, [used, *inherited(storms)])


def _study(
    x: pd.DataFrame, k: pd.Series, storms: pd.Series, as_printed: bool
) -> tuple[dict[str, pd.DataFrame], dict[str, Any], pd.Series, list[str]]:
    """Give the parts of the table, the fits, the skill and the notes."""
    parts = {}
    fits: dict[str, Any] = {}
    notes: list[str] = []
    has_k = k.notna().mean() > 0.5
    if has_k:
        parts["K"] = _classes(k, storms, width=3, start=-3)
        fits["K"] = fit_logistic(k, storms)
    else:
        text = "K is left out, as most soundings lack 850, 700 or 500 hPa, or their humidity."
        notes.append(Note(text, Kind.DOUBT))

    local = fit_local_index(x, storms, as_printed)
    held_out, skill = held_out_forecasts(x, k if has_k else None, storms, as_printed)
    fits["elimination"] = local.elimination
    notes += notes_of(local.elimination)
    if local.discriminant is None and not has_k:
        raise ValueError("K is unknown, and no predictor tells stormy days from quiet ones.")
    if local.discriminant is None:
        notes.append(Note("Z is left out, as no predictor passed the F test.", Kind.DOUBT))
        return parts, fits, skill.drop("Z"), notes

    fits |= {"discriminant": local.discriminant, "Z": local.curve}
    z = local.discriminant.index(x) if as_printed else held_out
    parts["Z"] = _classes(z, storms, width=1, start=0)
    ranked, stormy = paired_index(z, local.cases)
    groups = ranked_groups(ranked, stormy, size=group_size(len(ranked)), level=LEVEL)
    parts["ranked Z"] = groups.set_index(groups["median"].round(3)).sort_index()
    return parts, fits, skill, notes


def _classes(index: pd.Series, storms: pd.Series, width: int, start: int) -> pd.DataFrame:
    table = by_class(index, storms, width=width, start=start, level=LEVEL)
    centres = np.asarray(table.index)
    return table.assign(min=centres - width / 2, max=centres + width / 2)
