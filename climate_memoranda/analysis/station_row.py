"""One station's row in the table of `summarize_stations`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd

from climate_memoranda.analysis import observing
from climate_memoranda.analysis.networks import Row
from climate_memoranda.analysis.thresholds import Threshold, days_for
from climate_memoranda.analysis.yearly import INCOMPLETE, Station, Yearly
from climate_memoranda.methods.counts import fit_checked_counts
from climate_memoranda.methods.gev import FEWEST_MAXIMA, fit_checked_gev
from climate_memoranda.methods.snowfall import fit_season_days
from climate_memoranda.records import outliers
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.maxima import far_ahead
from climate_memoranda.records.reporting import Kind, as_note, notes_of, refusal_noted
from climate_memoranda.records.validation import FEWEST_YEARS


def station_row(
    daily: pd.DataFrame,
    years: tuple[int, int] | None,
    min_years: int,
    limits: dict[str, float],
    stated: Iterable[Threshold] = (),
) -> Row:
    """Run the daily methods on one table from `read_daily`, with `limits` in °F and inches.

    The row's "days_either_way" lets the `stated` thresholds be judged on all the stations at once.
    """
    builder = _RowBuilder(daily, years, min_years)
    builder.add_readers_report(daily)
    builder.add_hot_days(limits["hot"])
    builder.add_hottest_day()
    builder.add_cold_nights(limits["cold"])
    builder.add_first_snowfall(limits["snow"])
    builder.add_thunder()
    return builder.finished() | {"days_either_way": days_for(stated, daily)}


class _RowBuilder:
    """Gathers a row's cells, and the warnings that go with them."""

    def __init__(self, daily: pd.DataFrame, years: tuple[int, int] | None, min_years: int) -> None:
        self._station = Station(daily)
        self._years = years
        self._min_years = min_years
        self._notes: list[str] = []
        self._warnings: list[str] = []
        self._id = daily.attrs["station"]
        self._row: Row = {
            "first_year": self._station.years[0],
            "last_year": self._station.years[-1],
        }

    def finished(self) -> Row:
        notes = " ".join(self._notes + self._warnings)
        return self._row | {"notes": notes, "warnings": " ".join(self._warnings)}

    def add_readers_report(self, daily: pd.DataFrame) -> None:
        for note in map(as_note, notes_of(daily)):
            text = f"{note.sentence} {note.advice}".rstrip()
            if note.kind is Kind.DOUBT:
                self._warn("The file, in doubt", text)
            else:
                self._notes.append(text)

    def add_hot_days(self, limit_f: float) -> None:
        days = self._chosen(self._station.days_beyond("tmax_f", limit_f), "Hot days", "tmax_years")
        if len(days) >= self._min_years:
            self._row["days_90f_per_year"] = days.values.mean()

    def add_cold_nights(self, limit_f: float) -> None:
        nights = self._chosen(
            self._station.days_beyond("tmin_f", limit_f), "Cold nights", "tmin_years"
        )
        if len(nights) >= self._min_years:
            self._row["days_32f_per_year"] = nights.values.mean()

    def add_hottest_day(self) -> None:
        hottest = self._station.hottest_days()
        # The years that lack a month are listed already, under the hot days.
        hottest.remarks.pop(INCOMPLETE)
        hottest = self._chosen(hottest, "Hottest day")
        if len(hottest) < max(self._min_years, FEWEST_YEARS):
            return
        if len(hottest) < FEWEST_MAXIMA:
            self._warn("Hottest day, no fit", f"it needs {FEWEST_MAXIMA} usable years.")
            return
        with refusal_noted(partial(self._warn, "Hottest day, no fit")):
            self._row["tmax_50_year_f"] = fit_checked_gev(hottest.values).return_level(50)
            for doubt in self._isolated_high() or far_ahead(pd.Series(hottest.values)):
                self._warn("Hottest day, in doubt", doubt)

    def add_first_snowfall(self, inches: float) -> None:
        self._row["snow_seasons"] = 0
        with refusal_noted(partial(self._warn, "First snowfall, no fit")):
            days = self._chosen(
                self._station.first_snowfall(inches), "First snowfall", "snow_seasons"
            )
            if len(days) < self._min_years:
                return
            fit = fit_season_days(days.values)
            self._row["first_snow_p"] = fit.p
            self._row["first_snow_mean_day"] = fit.mean_day
            if len(days) >= FEWEST_YEARS:
                self._row["first_snow_s_days"] = fit.s

    def add_thunder(self) -> None:
        days = self._chosen(self._station.event_days("thunder"), "Thunder", "thunder_years")
        if len(days) < self._min_years:
            return
        self._row["thunder_days_per_year"] = days.values.mean()
        for doubt in observing.doubts_of(observing.Instrument.EYE, days, self._id):
            self._warn("Thunder, in doubt", f"{doubt}.")
        if len(days) >= FEWEST_YEARS:
            fit = fit_checked_counts(days.values.round())
            self._row["thunder_model"] = fit.model
            self._row["thunder_k"] = fit.k

    def _chosen(self, series: Yearly, label: str, column: str | None = None) -> Yearly:
        """Cut a series to the years chosen, and put their number in `column`."""
        chosen = series.between(self._years)
        self._warnings += [f"{label}, years {note}." for note in chosen.notes()]
        if column:
            self._row[column] = len(chosen)
            self._row[f"{column}_used"] = year_spans(chosen.years)
        return chosen

    def _isolated_high(self) -> list[str]:
        """Doubt the highest temperature of the years chosen, as a briefing would."""
        station = self._station
        highs = station.days("tmax_f").values
        if self._years is not None:
            first, last = self._years
            is_chosen = (station.years >= first) & (station.years <= last)
            year_lengths = np.diff(station.year_starts, append=len(highs))
            highs = np.where(is_chosen.repeat(year_lengths), highs, np.nan)
        runner_up = outliers.runner_up_if_isolated(highs, station.year_starts, outliers.TEMPERATURE)
        if runner_up is None:
            return []

        def reading(position: int) -> str:
            return f"{highs[position]:.4g} °F on {station.date_at(position):%Y-%m-%d}"

        return [
            f"{reading(int(np.nanargmax(highs)))} is far from every other year and from the days "
            f"beside it; the runner-up is {reading(runner_up)}."
        ]

    def _warn(self, label: str, text: str) -> None:
        # A warning is one sentence, so that a remedy stays with its cause when they are counted.
        clauses = re.sub(r"\. ([A-Z])", lambda stop: f"; {stop[1].lower()}", text)
        self._warnings.append(f"{label}: {clauses}")
