"""Thom (1957) redone: the dates by which the first snowfall has a given chance."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.analysis.networks import Row
from climate_memoranda.analysis.studies.many import outcome, study_each
from climate_memoranda.analysis.studies.study import Study, spoken
from climate_memoranda.analysis.yearly import FIRST_SNOW_MISSED, SNOW_UNMEASURED, Station
from climate_memoranda.methods.snowfall import FirstDateFit, fit_season_days
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.first_dates import depth_in_inches
from climate_memoranda.records.reporting import Kind, Note, inherited, noted, notes_of
from climate_memoranda.records.seasons import season_date
from climate_memoranda.records.validation import FEWEST_YEARS, as_period

CHANCES = {".05": 0.05, ".10": 0.1, ".30": 0.3, ".90": 0.9}


def redo_thom1957(
    stations: Any,
    inches: float = 1.0,
    *,
    cm: float | None = None,
    years: tuple[int, int] | None = None,
    read_options: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    as_printed: bool = False,
) -> Study:
    """Redo Thom's table of first snowfalls, at one station or many.

    Parameters
    ----------
    stations : path, str, DataFrame, list or dict
        Anything that `read_daily` takes or returns, for one station. For many, give a folder, a
        pattern such as ``"data/*.csv"``, a list, or a dictionary by name. Each entry is one
        station, and may itself be a list of that station's files.
    inches : float, default 1.0
        The least snowfall in a day that counts, in inches.
    cm : float, optional
        The same in centimetres, in place of `inches`.
    years : (int, int), optional
        The first and the last season to use, each known by the year of its 1 July. A station
        needs five usable seasons.
    read_options : dict, optional
        Arguments for `read_daily`, such as ``{"units": "metric"}``, for every file.
    executor : concurrent.futures.Executor, optional
        Workers among which to share the stations, as in `summarize_stations`.
    progress : bool, default True
        Whether to show a progress bar for several stations, on a terminal or in a notebook.
    as_printed : bool, default False
        It changes nothing, as Thom's method has no shortcut to repeat.

    Returns
    -------
    Study
        Its `table` is laid out like Table 1, with a row for each station. `n` is the number of
        seasons, and `p` the share with such a snowfall. `mean` is the mean date in those, and `s`
        its standard deviation in days. ".05", ".10", ".30" and ".90" are the dates with that chance
        of an earlier snowfall, or NaT if no date is so likely. Dates stand in the season of
        2001-02, whose years mean nothing. `fits` has each station's `FirstDateFit`. `plot()` draws
        the curve of one station, or the map of many.

    Warns
    -----
    DataWarning
        If a station cannot be used, or if seasons are left out as unmeasured.

    Notes
    -----
    The seasons are those of ``first_snowfall(daily, whole_seasons=True)``, as in the briefing. With
    fewer than five snowy seasons, `s` and the four dates are not given.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> row = cm.redo_thom1957(OBSERVED / "greer.dly.gz").table.iloc[0]
    >>> print(f"p is {row['p']:.2f}, and one season in ten has an inch by {row['.10']:%m-%d}")
    p is 0.81, and one season in ten has an inch by 12-18
    """
    depth = depth_in_inches(inches, cm)
    job = partial(_at_one_station, inches=depth, span=None if years is None else as_period(years))
    network = study_each(job, stations, read_options, executor, progress)
    fits = network.results.to_dict()

    days = pd.DataFrame([_row(fit) for fit in fits.values()], network.results.index)
    dates = {column: season_date(days[column]) for column in ("mean", *CHANCES)}
    amount = f"{inches:g}-inch" if cm is None else f"{cm:g} cm"
    title = f"The first {amount} snowfall{network.place}"
    table = days.assign(**dates)
    study = Study("thom1957", title, table, fits, network.notes, stations=network.stations)
    return spoken(study, network.heard)


def _at_one_station(daily: pd.DataFrame, inches: float, span: tuple[int, int] | None) -> Row:
    station = Station(daily)
    if not station.has("snow_in"):
        raise ValueError("The record has no complete month of snowfall. Choose another station.")
    seasons = station.first_snowfall(inches).between(span)
    notes: list[str] = []
    for phrase, years in seasons.remarks.items():
        if len(years):
            kind = Kind.DOUBT if phrase in (SNOW_UNMEASURED, FIRST_SNOW_MISSED) else Kind.CHANGE
            notes.append(Note(f"Seasons {phrase}: {year_spans(years)}.", kind))
    if len(seasons) < FEWEST_YEARS:
        cause = (
            f"The record has too few usable seasons: {len(seasons)}. It needs {FEWEST_YEARS}; "
            "choose more years, or a nearby station."
        )
        raise ValueError(" ".join([cause, *notes]))

    fit = fit_season_days(seasons.values)
    if 0 < _snowy_seasons(fit) < FEWEST_YEARS:
        notes.append(
            f"Too few seasons had such a snowfall to give its dates: {_snowy_seasons(fit)}."
        )
    notes.append(Note(f"Seasons used: {year_spans(seasons.years)}.", Kind.ROUTINE))
    notes += [*notes_of(fit), *inherited(daily)]
    return outcome(noted(fit, notes), notes)


def _snowy_seasons(fit: FirstDateFit) -> int:
    return round(fit.n * fit.p)


def _row(fit: FirstDateFit) -> Row:
    row = {"mean": fit.mean_day, "s": np.nan, "n": fit.n, "p": fit.p}
    if _snowy_seasons(fit) < FEWEST_YEARS:
        return row | dict.fromkeys(CHANCES, np.nan)
    days = fit.quantile(list(CHANCES.values()))
    return row | {"s": fit.s} | dict(zip(CHANCES, days, strict=True))
