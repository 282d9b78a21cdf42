"""One station through all the methods, as a page that a forecaster can read and print."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing import aloft, exclusions, heading, summary, surface
from climate_memoranda.analysis.briefing.estimates import Span, as_comparison
from climate_memoranda.analysis.briefing.findings import PRIVATE_COLUMNS, Findings
from climate_memoranda.analysis.briefing.quantities import QUANTITIES, SERIES
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.reading import as_read_options, read_station
from climate_memoranda.analysis.thresholds import days_for, hints_on_names, named_in_fahrenheit
from climate_memoranda.presentation import page
from climate_memoranda.readers.advice import HoldsSoundings
from climate_memoranda.readers.soundings import read_soundings
from climate_memoranda.records.reporting import (
    DataWarning,
    Kind,
    as_note,
    if_untraced,
    inherited,
    noted,
)
from climate_memoranda.records.validation import as_period


class Refusal(ValueError):
    """Bad input, which a notebook shows as its one line and not as a traceback.

    `reason` is the error behind it, by whose class a caller can word its own advice.
    """

    reason: ValueError | None = None

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


class Briefing:
    """What `station_briefing` returns. It shows itself in a notebook.

    `climate_memoranda.report` lists what it doubted, left out or assumed.

    Attributes
    ----------
    name, place : str
        The page's title, and the line under it.
    summary : list of str
        The opening sentences.
    table : pandas.DataFrame
        Every number, in a row for each `key` and `period`.
    yearly : dict of pandas.Series
        The series behind the rows.
    daily : pandas.DataFrame or None
        The days of the years chosen.
    """

    def __init__(
        self, findings: Findings, name: str, place: str, sources: Iterable[object] = ()
    ) -> None:
        self._findings = findings
        self._table = findings.table()
        self.name = name
        self.place = place
        self.daily = findings.daily
        self.summary = summary.opening(findings, self._table)
        self.table = self._table.drop(columns=PRIVATE_COLUMNS)
        is_aloft = self.table["key"].map(_is_from_soundings)
        stations = is_aloft.map({True: findings.sounding_station, False: name})
        self.table.insert(0, "station", stations)
        self.attrs: dict[str, Any] = {}
        notes = [*exclusions.left_out(findings), *if_untraced(inherited(*sources))]
        noted(self, notes)
        noted(self.table, notes)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A briefing may have been pickled before its table had these two columns.
        if "cautions" not in self._table:
            cautions = [tuple(text.split("; ")) if text else () for text in self._table["caution"]]
            self._table = self._table.assign(cautions=cautions, events=pd.NA)

    @property
    def yearly(self) -> dict[str, pd.Series]:
        """Each series by year, in the page's units. A date is a day from 1 July; NaN is none."""
        series = {}
        for name, periods in self._findings.periods.items():
            years = pd.Index(periods["all"].years, name="year")
            series[name] = noted(
                pd.Series(periods["all"].values, years, name=name), inherited(self)
            )
        return series

    def to_html(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write the briefing as one page, which needs no other file.

        Parameters
        ----------
        path : str or path
            The file to write.
        overwrite : bool, default False
            Whether to replace a file that exists. Otherwise that raises `ValueError`.
        """
        try:
            page.save(page.document(self.name, self._blocks), path, overwrite=overwrite)
        except ValueError as error:
            raise Refusal(error) from None

    @cached_property
    def _blocks(self) -> list[page.Block]:
        # This imports matplotlib, which is slow and which a table alone does not need.
        from climate_memoranda.analysis.briefing.sections import blocks

        doubts = [line for line in self.attrs["report"] if as_note(line).kind is Kind.DOUBT]
        others = [line for line in self.attrs["report"] if line not in doubts]
        lead = page.bullets(summary.paragraphs(self.summary), lead=True)
        opening = page.together(page.heading(self.name, 1), page.note(self.place), lead)
        body: list[page.Block] = [opening]
        if doubts:
            body.append(page.together(page.heading("Check first"), page.bullets(doubts)))
        body += blocks(self._findings, self._table)
        if others:
            body.append(page.folded("What was left out or assumed", page.bullets(others)))
        return body

    def __repr__(self) -> str:
        return "\n".join([self.name, self.place, *summary.paragraphs(self.summary)])

    def _repr_html_(self) -> str:
        return page.together(*self._blocks)._repr_html_()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        # Every viewer shows a figure that is an output of its own.
        display(*self._blocks)


def station_briefing(
    source: Any = None,
    *,
    soundings: Any = None,
    years: Span | None = None,
    normal: Span | None = None,
    compare: Sequence[Span] | str | None = "trend",
    units: str = "us",
    observed_years: Iterable[int] | None = None,
    name: str | None = None,
    read_options: Mapping[str, Any] | None = None,
    **thresholds: float | None,
) -> Briefing:
    """Brief on one station: what is normal, what is extreme, and what has changed.

    Unless you choose its years, the normal is that of 1991-2020, or of the latest 30 years if the
    record does not cover those. Records, extremes and change use all the years.

    Parameters
    ----------
    source : path, str, list or DataFrame, optional
        Anything that `read_daily` takes or returns.
    soundings : path, str, list or DataFrame, optional
        Anything that `read_soundings` takes or returns. Give this, or `source`, or both.
    years : (int, int), optional
        The first and the last year to use.
    normal : (int, int), optional
        The first and the last year of the normal, such as ``(2011, 2025)``. In a warming climate
        the last 15 years are a better guide to the next ten than the last 30 are.
    compare : "trend", "halves", two periods or None, default "trend"
        How to look for change: by a slope per decade, between the halves of each quantity's usable
        years, between two periods such as ``[(1961, 1990), (1991, 2020)]``, or not at all.
    units : {"us", "metric"}, default "us"
        The units of the results and of the default thresholds.
    observed_years : iterable of int, optional
        The years in which thunder and hail were watched for, as in `event_days`.
    name : str, optional
        The title of the page.
    read_options : dict, optional
        Arguments for `read_daily`, such as ``{"units": "metric"}``.
    **thresholds : float
        `hot_f` or `hot_c` for a hot day (90 °F, or 30 °C); `cold_f` or `cold_c` for a cold night,
        and `freeze_f` or `freeze_c` for a freeze (both 32 °F, or 0 °C); `snow_in` or `snow_cm` for
        a snowfall (1 inch, or 1 cm); `water_in` or `water_mm` for precipitable water (1 inch, or
        25 mm).

    Returns
    -------
    Briefing
        The page and its numbers. It holds its doubts as text, and issues no warning.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> briefing = cm.station_briefing(OBSERVED / "greer.dly.gz", years=(1971, 2000))
    >>> row = briefing.table.set_index(["key", "period"]).loc["first_freeze_mean", "normal"]
    >>> row["date"], row["low_date"], row["high_date"]
    ('4 Nov', '29 Oct', '10 Nov')
    """
    try:
        if source is None and soundings is None:
            raise ValueError("Give a daily record as the source, or soundings=, or both.")
        span = None if years is None else as_period(years)
        normal = None if normal is None else as_period(normal)
        findings = Findings(Units(units, thresholds), span, as_comparison(compare), normal)
        if span and normal and not findings.stated_within(*span):
            raise ValueError("The normal lies outside the years chosen. Widen them, or move it.")
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            if source is not None:
                daily = read_station(source, read_options)
                surface.add_daily(findings, daily, observed_years)
                stated = named_in_fahrenheit(thresholds)
                findings.remarks += hints_on_names(stated, days_for(stated.values(), daily))
            if soundings is not None:
                aloft.add_soundings(findings, read_soundings(soundings))
        title = name or heading.title(findings, source)
        return Briefing(findings, str(title), heading.place(findings), [source, soundings])
    except ValueError as error:
        refusal = Refusal(_advice_on(error))
        refusal.reason = error
        raise refusal from None


def _advice_on(error: ValueError) -> str:
    if isinstance(error, HoldsSoundings):
        return "The source holds soundings, not daily values. Give it as soundings=... instead."
    return as_read_options(error)


def _is_from_soundings(key: str) -> bool:
    if key in QUANTITIES:
        return SERIES[QUANTITIES[key].series].from_water is not None
    return bool(re.search(aloft.ALOFT, key))
