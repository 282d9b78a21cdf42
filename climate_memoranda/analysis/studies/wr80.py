"""Sakamoto (1972, NWS WR-80) redone: days beyond a temperature, from the month's mean."""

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
from climate_memoranda.analysis.thresholds import (
    Threshold,
    column_named,
    days_for,
    hints_on_unit,
    thresholds_of,
)
from climate_memoranda.analysis.yearly import Station
from climate_memoranda.methods.thresholds import (
    FEWEST_MONTHS,
    ProbitFit,
    fit_checked_probits,
    probit,
)
from climate_memoranda.papers.threshold_models import PRINTED_THRESHOLDS
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.reporting import Kind, Note, inherited
from climate_memoranda.records.units import celsius
from climate_memoranda.records.validation import FEWEST_YEARS, as_period

# Nearer to none or to all, one day in decades would move a probit more than the climate does.
_LEAST_PERCENT = 1
_PAPERS_FEWEST_YEARS = 20


def redo_wr80(
    stations: Any,
    *,
    of: str | None = None,
    at_least: Any = None,
    at_most: Any = None,
    unit: str | None = None,
    years: tuple[int, int] | None = None,
    read_options: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    as_printed: bool = False,
) -> Study:
    """Redo WR-80's lines, which give the days beyond a temperature from a month's mean.

    Each point is one calendar month at one station, averaged over the years, and the stations are
    pooled. One station has only a few points for each line, so give several of one region.

    Parameters
    ----------
    stations : path, str, DataFrame, list or dict
        One station or many, as `redo_thom1957` takes them.
    of : {"tmax", "tmin"}, optional
        Whether your own thresholds are for the day's maximum or its minimum. The default is the
        maximum for `at_least`, and the minimum for `at_most`.
    at_least, at_most : float or list of float, optional
        Your own thresholds, of either kind or both. The default is the paper's thirteen: maxima of
        at least 65, 70, ... 100 °F or at most 32, and minima of at most 32, 20, 10 or 0.
    unit : {"F", "C"}, default "F"
        The unit of your own thresholds. The lines are always for means in °F.
    years : (int, int), optional
        The first and the last year to use. A calendar month must be complete in five.
    read_options : dict, optional
        Arguments for `read_daily`, such as ``{"units": "metric"}``, for every file.
    executor : concurrent.futures.Executor, optional
        Workers among which to share the stations, as in `summarize_stations`.
    progress : bool, default True
        Whether to show a progress bar for several stations, on a terminal or in a notebook.
    as_printed : bool, default False
        Whether to take the probits from the paper's fitted curves, as in `fit_probit`.

    Returns
    -------
    Study
        Its `table` is laid out like Tables 1-5, with a row for each threshold, such as "max 90" or,
        in °C, "max 25 C". The line is probit = `intercept` + `slope` × mean, from `n` points, and
        explains the share `R2`. The columns `s`, `mean` and `Sxx` are those of Tables 8-12. `fits`
        has each row's `ProbitFit`, whose `predict` gives days. `plot()` draws the lines on
        probability paper.

    Warns
    -----
    DataWarning
        If a station cannot be used, or if thresholds without a `unit` make sense only in °C.

    Notes
    -----
    Points under 1% or over 99% of days are left out, and so is a threshold that is left with
    fewer than three. The months of one station are not independent, so the intervals of a pooled
    line are somewhat too narrow.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> study = cm.redo_wr80(OBSERVED / "clemson.csv.gz")
    >>> print(study.fits["min 32"].predict(35)["days"][0].round())
    13.0
    """
    thresholds = _thresholds(of, at_least, at_most, unit)
    span = None if years is None else as_period(years)
    job = partial(_at_one_station, thresholds=thresholds, span=span)
    network = study_each(job, stations, read_options, executor, progress)

    points, days = zip(*network.results, strict=True)
    hints = hints_on_unit(thresholds.values(), np.sum(days, axis=0)) if unit is None else []
    notes = [*hints, *network.notes]

    fits: dict[str, ProbitFit] = {}
    pooled = np.concatenate(points, axis=-1)
    for name, (means, percent) in zip(thresholds, pooled, strict=True):
        kept = (percent >= _LEAST_PERCENT) & (percent <= 100 - _LEAST_PERCENT)
        if kept.sum() >= FEWEST_MONTHS and np.ptp(percent[kept]) and np.ptp(means[kept]):
            probits = probit(percent[kept], as_printed=as_printed)
            fits[name] = fit_checked_probits(
                means[kept], probits, name=f"mean {thresholds[name].column}", notes=notes
            )

    why = f"a line needs {FEWEST_MONTHS} calendar months with 1% to 99% of their days beyond it"
    if not fits:
        cause = f"No threshold has a line, because {why}. Give other thresholds, or more stations."
        raise ValueError(" ".join([cause, *hints]))
    lacking = [name for name in thresholds if name not in fits]
    if lacking:
        notes.append(f"Thresholds left out, because {why}: {', '.join(lacking)}.")
    table = pd.DataFrame(map(_row, fits.values()), pd.Index(list(fits), name="threshold"))
    title = f"Days beyond a temperature{network.place}, from the month's mean in °F"
    study = Study("wr80", title, table, fits, notes, stations=network.stations)
    return spoken(study, network.heard)


def _thresholds(
    of: str | None, at_least: Any, at_most: Any, unit: str | None
) -> dict[str, Threshold]:
    """Give the thresholds by the names of their rows."""
    if at_least is None and at_most is None:
        columns = ["tmax_f", "tmin_f"] if of is None else [column_named(of)]
        return {
            name: Threshold(column, limit, side == "at_least")
            for (column, side, limit), name in PRINTED_THRESHOLDS.items()
            if column in columns
        }
    own = []
    if at_least is not None:
        own += thresholds_of(column_named(of or "tmax"), at_least, unit, at_least=True)
    if at_most is not None:
        own += thresholds_of(column_named(of or "tmin"), at_most, unit, at_least=False)
    named = {_name(threshold, unit): threshold for threshold in own}
    if len(named) < len(own):
        raise ValueError("Two thresholds are at one temperature. Give each temperature once.")
    return named


def _name(threshold: Threshold, unit: str | None) -> str:
    element = threshold.column[1:4]
    if _is_celsius(unit):
        return f"{element} {round(celsius(threshold.limit_f), 6):zg} C"
    return f"{element} {threshold.limit_f:zg}"


def _is_celsius(unit: str | None) -> bool:
    return "C" in (unit or "").upper()


def _at_one_station(
    daily: pd.DataFrame, thresholds: dict[str, Threshold], span: tuple[int, int] | None
) -> Row:
    """Give, for each threshold, the twelve long-term means and the twelve percentages of days.

    With them go the counts by which the thresholds' unit is judged.
    """
    station = Station(daily)
    first, last = span or station.years[[0, -1]]
    chosen = (station.years >= first) & (station.years <= last)
    points = np.full((len(thresholds), 2, 12), np.nan)
    fewest_years = np.inf
    columns = {threshold.column for threshold in thresholds.values()}
    for row, threshold in enumerate(thresholds.values()):
        known = station.known_days(threshold.column)[chosen]
        years = np.count_nonzero(~np.isnan(known), axis=0)
        enough = years >= FEWEST_YEARS
        means = station.monthly_means(threshold.column)[chosen]
        percent = 100 * station.months_beyond(*threshold)[chosen] / known
        if enough.any():
            points[row][:, enough] = np.nanmean(np.array([means, percent])[..., enough], axis=1)
            fewest_years = min(fewest_years, years[enough].min())
    if np.isnan(points).all():
        raise ValueError(
            f"No calendar month of temperatures is complete in {FEWEST_YEARS} years. Choose more "
            "years, or another station. For the single months of a short record, use fit_probit."
        )

    has_a_month = chosen & np.any(
        [~np.isnan(station.known_days(each)) for each in columns], axis=(0, 2)
    )
    notes = [
        f"Years with complete months: {year_spans(station.years[has_a_month])}.",
        *inherited(daily),
    ]
    if fewest_years < _PAPERS_FEWEST_YEARS:
        text = f"Some means rest on fewer years than the paper's 20: as few as {fewest_years}."
        notes.append(Note(text, Kind.CHANGE))
    return outcome((points, days_for(thresholds.values(), daily)), notes)


def _row(fit: ProbitFit) -> Row:
    line = {"intercept": fit.intercept, "slope": fit.slope, "n": fit.n, "R2": fit.r2}
    return line | {"s": fit.s, "mean": fit.mean, "Sxx": fit.sxx}
