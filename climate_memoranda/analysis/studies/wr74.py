"""Sakamoto (1972, NWS WR-74) redone: the chances of so many days with thunder or hail."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from climate_memoranda.analysis import observing
from climate_memoranda.analysis.networks import doubts_unspoken
from climate_memoranda.analysis.reading import read_for_study
from climate_memoranda.analysis.studies.study import Study, pass_on, place_of, spoken
from climate_memoranda.analysis.yearly import Station
from climate_memoranda.methods.counts import CountFit, fit_counts
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.labels import are_years
from climate_memoranda.records.observed_years import EVENTS_DUE
from climate_memoranda.records.reporting import Kind, Note, inherited, noted, notes_of
from climate_memoranda.records.validation import FEWEST_YEARS, MONTHS, as_period

ANNUAL = "Ann"
# The paper's columns stop at this chance.
_LAST_CHANCE = 0.995
_HEADINGS: dict[Any, str] = {name: name for name in (*MONTHS, ANNUAL)}
_HEADINGS |= enumerate(MONTHS, 1)


def redo_wr74(
    station: Any,
    event: str = "thunder",
    *,
    years: tuple[int, int] | None = None,
    observed_years: Iterable[int] | None = None,
    read_options: Mapping[str, Any] | None = None,
    as_printed: bool = False,
) -> Study:
    """Redo WR-74 at one station: the chance of so many thunder days, in each month and the year.

    Parameters
    ----------
    station : path, str or DataFrame
        Anything that `read_daily` takes or returns. It may also be a table of counts, with a row
        for each year and a column for each month, as `event_days` and `printed_counts` give.
    event : {"thunder", "hail"}, default "thunder"
        The event to count in a daily record.
    years : (int, int), optional
        The first and the last year to use. Five must be complete and observed.
    observed_years : iterable of int, optional
        The years in which the event was watched for, as in `event_days`.
    read_options : dict, optional
        Arguments for `read_daily`, such as ``{"units": "metric"}``.
    as_printed : bool, default False
        Whether to repeat the paper's shortcuts, as in `fit_counts`.

    Returns
    -------
    Study
        Its `table` is laid out like Tables 2-6 and 8, with a row for each number of days. The
        column "Jul C" has the computed chance of so many days or fewer in July, and "Jul O" has
        the share of years observed. "Ann" is the whole year. `fits` has a `CountFit` under "Jan"
        to "Dec" and "Ann". `plot()` draws each month's counts and curve.

    Warns
    -----
    DataWarning
        If the reports are a volunteer's, or step up or down as no weather does.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> study = cm.redo_wr74(cm.printed_counts("Ely"), as_printed=True)
    >>> study.table.loc[0, ["May C", "May O"]].round(3).tolist()
    [0.061, 0.033]
    """
    if event not in EVENTS_DUE:
        raise ValueError(f"The event is {event!r}; give 'thunder' or 'hail'.")
    span = None if years is None else as_period(years)
    with doubts_unspoken():
        if _is_a_table_of_counts(station):
            counts = _given_counts(station, span)
            title = f"Days with {station.attrs.get('event', event)}{place_of(station)}"
        else:
            daily = read_for_study(station, read_options)
            counts = _counted(daily, event, span, observed_years)
            title = f"Days with {event}{place_of(daily)}"
        fits = {str(period): _fit(days, as_printed) for period, days in counts.items()}

    most = max(counts.max(axis=None), *(fit.ppf(_LAST_CHANCE) for fit in fits.values()))
    days = pd.RangeIndex(int(most) + 1, name="days")
    columns = {}
    for period, fit in fits.items():
        columns[f"{period} C"] = fit.cdf(days)
        columns[f"{period} O"] = stats.ecdf(counts[period].dropna()).cdf.evaluate(days)
    notes = [*inherited(counts), *notes_of(fits)]
    pass_on(inherited(counts), fits)
    return spoken(Study("wr74", title, pd.DataFrame(columns, days), fits, notes), notes_of(station))


def _fit(days: pd.Series, as_printed: bool) -> CountFit:
    try:
        return fit_counts(days.to_numpy(float, na_value=np.nan), as_printed=as_printed)
    except ValueError as error:
        raise ValueError(f"{days.name}: {error}") from None


def _is_a_table_of_counts(station: Any) -> bool:
    if not isinstance(station, pd.DataFrame) or station.columns.empty:
        return False
    return station.index.dtype.kind != "M" and all(name in _HEADINGS for name in station)


def _given_counts(table: pd.DataFrame, span: tuple[int, int] | None) -> pd.DataFrame:
    counts = table.rename(columns=_HEADINGS)
    notes = inherited(table)
    has_years = are_years(counts.index)
    if span is not None and not has_years:
        raise ValueError("The rows of these counts are not labelled by year. Leave out years=.")
    if span is not None:
        counts = counts[(counts.index >= span[0]) & (counts.index <= span[1])]
    # The months of one row add up to a year only if the row is a year.
    if has_years and set(counts) == set(MONTHS):
        counts = counts.assign(**{ANNUAL: counts.sum(axis=1, skipna=False)})
    return noted(counts, notes)


def _counted(
    daily: pd.DataFrame, event: str, span: tuple[int, int] | None, observed: Iterable[int] | None
) -> pd.DataFrame:
    """Count the days in each month of the years that a briefing would use."""
    station = Station(daily)
    if not station.has(event):
        raise ValueError(
            f"The record has no reports of {event}. Choose a station that has: in the US, most "
            f"airports do, and find_stations lists each station's {event}_years."
        )
    yearly = station.event_days(event, observed).between(span)
    notes = [f"Years {note}." for note in yearly.notes()]
    if len(yearly) < FEWEST_YEARS or yearly.by_month is None:
        cause = (
            f"The record has too few complete years in which {event} was observed: {len(yearly)}. "
            f"It needs {FEWEST_YEARS}; choose more years, or another station."
        )
        raise ValueError(" ".join([cause, *notes]))

    for doubt in observing.doubts_of(observing.Instrument.EYE, yearly, daily.attrs["station"]):
        text = observing.EXPLAINED.get(doubt, f"The {doubt}. Choose years= on one side of that.")
        notes.append(Note(text, Kind.DOUBT, doubt.topic))
    counts = pd.DataFrame(yearly.by_month, yearly.years, MONTHS).assign(**{ANNUAL: yearly.values})
    used = f"Years used: {year_spans(yearly.years)}."
    return noted(counts.round(), [used, *notes, *inherited(daily)])
