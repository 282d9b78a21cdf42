"""The tidy-up that every format shares: one row a day, in F and inches, doubtful values out."""

from __future__ import annotations

from collections.abc import Callable, Collection

import numpy as np
import pandas as pd

from climate_memoranda.readers.advice import Choice, needing
from climate_memoranda.readers.daily import checks
from climate_memoranda.readers.daily.calendars import FIRST_YEAR, LAST_YEAR
from climate_memoranda.readers.daily.conversion import convert
from climate_memoranda.readers.daily.dates import MONTHLY
from climate_memoranda.readers.daily.record import EVENTS, VALUE_OF, Record
from climate_memoranda.readers.daily.rounding import restore_us_steps
from climate_memoranda.readers.daily.units import settle_units
from climate_memoranda.readers.wording import counted, listed
from climate_memoranda.records.reporting import Kind, Note, Tally, as_note

# The caller may keep these kinds of value, which are otherwise left out.
KEEPABLE = ("crossed", "outliers", "zeros")
_MEASURES = {"tmax": "tmax_f", "tmin": "tmin_f", "snow": "snow_in"}
_EARLIEST = np.datetime64(f"{FIRST_YEAR}-01-01")
_LATEST = np.datetime64(f"{LAST_YEAR}-12-31")


def tidy(
    record: Record,
    system: str | None,
    keep: Collection[str] = (),
    extras: Callable[[np.ndarray], dict[str, np.ndarray]] | None = None,
) -> pd.DataFrame:
    """Make the daily table, adding to `record.notes` all that is dropped or assumed.

    `extras` gives any further columns for the table's days.
    """
    work = _Days(record)
    settle_units(record, system)
    work.convert_measures()
    restore_us_steps(record, work.measures, work.months)
    work.check_temperatures(keep)
    work.check_snow()
    work.read_events()
    work.note_absent_elements()
    return work.table(extras(work.days) if extras else {})


def note_unmarked_days(record: Record, event: str) -> None:
    """Report that a blank is taken for a day without the event."""
    text = f"Only days with {event} are marked, so other observed days are taken to have none."
    record.note(text, Kind.ROUTINE, "marked_events")


class _Days:
    """A record laid out on its calendar. `given` holds each element as the file has it."""

    def __init__(self, record: Record) -> None:
        _refuse_no_values(record)
        self.record = record
        self.days = _calendar(record)
        self.months = checks.month_numbers(self.days)
        self.given = {element: self._by_day(element) for element in record.readings}
        self.measures: dict[str, np.ndarray] = {}
        self.events: dict[str, pd.arrays.BooleanArray] = {}

    def convert_measures(self) -> None:
        for element, column in _MEASURES.items():
            if element not in self.given:
                self.measures[column] = np.full(len(self.days), np.nan)
                continue
            values = self._unflagged(element)
            unit = self.record.readings[element].unit
            try:
                converted = checks.possible(column, values, unit, self.days, self.record.notes)
            except checks.WrongUnit as error:
                raise needing(str(error), *checks.likelier_units(self.record, element)) from None
            self.measures[column] = converted

    def check_temperatures(self, keep: Collection[str]) -> None:
        measures, days, notes = self.measures, self.days, self.record.notes
        if "zeros" not in keep and "tmax" in self.given and "tmin" in self.given:
            both_zero = (self.given["tmax"] == 0) & (self.given["tmin"] == 0)
            for dates in self.record.zero_dates:
                both_zero[self._positions(dates)] = True
            checks.drop_keyed_zeros(measures, both_zero, days, notes)
        if "outliers" not in keep:
            checks.drop_stray_temperatures(measures, days, notes)
        checks.doubt_months_in_another_unit(measures, days, self.months, notes)
        if "crossed" not in keep:
            checks.refuse_swapped_temperatures(measures, self.record.readings)
            checks.drop_crossed_temperatures(measures, days, notes)

    def check_snow(self) -> None:
        if "snow" not in self.given:
            return
        self._drop_multi_day_totals()
        self._note_presumed_zeros()
        rain = self.record.readings.get("precipitation")
        if rain and rain.unit:
            rain_in = convert(self.given["precipitation"], rain.unit)
            rain_in[self._positions(rain.dates[rain.flagged])] = np.nan
            checks.drop_unobserved_snow(self.measures, rain_in, self.days, self.record.notes)

    def _drop_multi_day_totals(self) -> None:
        if "snow_total" not in self.given:
            return
        last_days = np.flatnonzero(self.given["snow_total"] > 0)
        if not len(last_days):
            return
        lengths = np.ones(len(last_days), int)
        if "snow_total_days" in self.given:
            stated = self.given["snow_total_days"][last_days]
            lengths = np.fmin(np.fmax(stated, 1), last_days + 1).astype(int)
        for last, length in zip(last_days, lengths, strict=True):
            self.measures["snow_in"][last + 1 - length : last + 1] = np.nan
        totals = counted(len(last_days), "multi-day snow total")
        self.record.note(f"We left out the days of {totals}.", Kind.CHANGE, "multi_day_snow")

    def _note_presumed_zeros(self) -> None:
        snow = self.record.readings["snow"]
        positions = self._positions(snow.dates[snow.presumed_zero & ~snow.flagged])
        template = (
            "Snowfall is kept as 0 on {} that NOAA marks as missing but presumed zero (flag P)."
        )
        self._note_count(np.flatnonzero(np.bincount(positions)), "day", template, "presumed_zero")

    def _note_count(
        self, positions: np.ndarray, noun: str, template: str, topic: str, advice: str = ""
    ) -> None:
        """Count the days at `positions` in a note, which also keeps their years."""
        if not len(positions):
            return
        years = self.days[positions].astype("M8[Y]").astype(int) + 1970
        tally = Tally(tuple(years.tolist()), noun, template)
        text = template.format(counted(len(positions), noun))
        self.record.notes.append(Note(text, Kind.CHANGE, topic, advice=advice, tally=tally))

    def read_events(self) -> None:
        attended = np.zeros(len(self.days), bool)
        for element in (*_MEASURES, "precipitation"):
            if element in self.given:
                attended |= ~np.isnan(self.given[element])
        if not attended.any():
            # A file of events alone cannot show when the observer was away.
            attended[:] = True
        for event in EVENTS:
            self.events[event] = self._event(event, attended)

    def _event(self, event: str, attended: np.ndarray) -> pd.arrays.BooleanArray:
        if event not in self.given:
            return pd.arrays.BooleanArray(np.zeros_like(attended), np.ones_like(attended))
        given = self.given[event]
        values = self._unflagged(event)
        happened = values == 1
        unknown = np.isnan(values)
        odd = np.flatnonzero(~(happened | unknown | (values == 0)))
        if len(odd):
            raise self._odd_event(event, values[odd[0]], self.days[odd[0]])
        if (given == 1).any() and not (given == 0).any():
            unknown &= ~(np.isnan(given) & attended)
            note_unmarked_days(self.record, event)
        return pd.arrays.BooleanArray(happened, unknown)

    def _odd_event(self, event: str, value: float, day: np.datetime64) -> ValueError:
        cause = (
            f"{event} is {value:g} on {day}, which may be the publisher's own code. To use the "
            "column, replace its codes by 1 for yes, 0 for no and a blank for unknown."
        )
        others = [element for element in (*_MEASURES, *EVENTS) if element != event]
        if not any(map(self.record.has, others)):
            return ValueError(cause)
        left_out = {self.record.readings[event].heading: None}
        return needing(cause, Choice("columns", left_out, "to leave it out"))

    def note_absent_elements(self) -> None:
        absent = [column for column, values in self.measures.items() if np.isnan(values).all()]
        absent += [event for event, marks in self.events.items() if marks.isna().all()]
        if absent:
            self.record.note(f"No values were found for {listed(absent)}.", Kind.ROUTINE, "absent")

    def table(self, extras: dict[str, np.ndarray]) -> pd.DataFrame:
        index = pd.date_range(self.days[0], periods=len(self.days), name="date", unit="us")
        return pd.DataFrame(self.measures | self.events | extras, index, copy=False)

    def _positions(self, dates: np.ndarray) -> np.ndarray:
        return dates.view(np.int64) - self.days[0].astype(np.int64)

    def _by_day(self, element: str) -> np.ndarray:
        readings = self.record.readings[element]
        positions = self._positions(readings.dates)
        values = readings.values
        unknown = np.isnan(values)
        if unknown.any():
            positions = positions[~unknown]
            values = values[~unknown]
        by_day = np.full(len(self.days), np.nan)
        by_day[positions] = values

        may_repeat = not (positions[1:] > positions[:-1]).all()
        # Precipitation is not in the result, so two versions of it are no reason to stop.
        if may_repeat and element != "precipitation":
            clashes = positions[np.abs(by_day[positions] - values) > readings.slack]
            if len(clashes):
                raise self._disagreement(element, self.days[np.unique(clashes)])
        return by_day

    def _disagreement(self, element: str, days: np.ndarray) -> ValueError:
        cause = f"repeated dates disagree on {element}: {listed(days)}."
        notes = {note.topic: note for note in map(as_note, self.record.notes)}
        if "row_order" in notes:
            return ValueError(f"{cause} {notes['row_order'].sentence} Correct each wrong date.")
        for topic in ("utc_midnights", "swapped_dates"):
            if topic in notes:
                return ValueError(f"{cause} {notes[topic]}")
        return ValueError(
            f"{cause} Correct any date that is mistyped or has its day and month swapped. Keep one "
            "row a day, not one an hour. If the rows are of several stations, head their column "
            "'station', and choose one with station=."
        )

    def _unflagged(self, element: str) -> np.ndarray:
        readings = self.record.readings[element]
        values = self.given[element]
        if not readings.flagged.any():
            return values
        positions = np.unique(self._positions(readings.dates[readings.flagged]))
        advice = ""
        if readings.grade_heading:
            ignored = {readings.grade_heading: None}
            advice = f"To keep them, give columns={ignored}."
        lost = positions[~np.isnan(values[positions])]
        template = f"We left out {{}} {readings.why_flagged}."
        self._note_count(lost, VALUE_OF[element], template, "flagged", advice)
        values = values.copy()
        values[positions] = np.nan
        return values


def _refuse_no_values(record: Record) -> None:
    elements = (*_MEASURES, *EVENTS)
    if any(map(record.has, elements)):
        return
    grades = [
        readings.grade_heading
        for readings in record.readings_of(*elements)
        if readings.grade_heading and not np.isnan(readings.values).all()
    ]
    if grades:
        raise needing(
            f"every value is rejected by its mark in {listed(grades)}.",
            Choice("columns", dict.fromkeys(grades), "to keep them all"),
        )
    raise ValueError(
        "there are no values of temperature, snowfall, thunder or hail. Choose another "
        "station, or export these elements."
    )


def _calendar(record: Record) -> np.ndarray:
    """List every day from the record's first to its last."""
    # Dates are far quicker to compare as the integers that they are.
    dates = [each.dates.view(np.int64) for each in record.readings.values() if len(each.dates)]
    first = min(each.min() for each in dates)
    last = max(each.max() for each in dates)
    start, end = np.array([first, last]).view("M8[D]")
    if start < _EARLIEST or end > _LATEST:
        raise ValueError(f"the dates run from {start} to {end}. Correct the mistyped year.")
    has_consecutive_days = (np.diff(dates[0]) == 1).any()
    if not has_consecutive_days and _is_monthly(np.unique(np.concatenate(dates))):
        raise ValueError(MONTHLY)
    return np.arange(first, last + 1).view("M8[D]")


def _is_monthly(day_numbers: np.ndarray) -> bool:
    steps = np.diff(day_numbers)
    if len(day_numbers) < 3 or steps.min() < 28:
        return False
    dates = pd.DatetimeIndex(day_numbers.view("M8[D]"))
    return bool(dates.day.nunique() == 1 or dates.is_month_end.all() or steps.max() <= 31)
