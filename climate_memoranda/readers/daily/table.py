"""Tables with a date in each row: wide (a column an element) or long (a row an element)."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.readers.advice import Choice, OptionsNeeded, needing
from climate_memoranda.readers.daily import formats, gsod
from climate_memoranda.readers.daily.cells import (
    each_spelling,
    flags,
    matches,
    mentions,
    numbers,
    text_of,
)
from climate_memoranda.readers.daily.date_columns import (
    check_day_of_year,
    date_columns,
    offer_other_columns,
    undated,
)
from climate_memoranda.readers.daily.dating import checked_days, dated_rows, row_dates
from climate_memoranda.readers.daily.evidence import fitting_temperature_units
from climate_memoranda.readers.daily.header import unit_above
from climate_memoranda.readers.daily.identity import one_station
from climate_memoranda.readers.daily.layout import (
    BY_STATION,
    Layout,
    find_table,
    refuse_second_table,
)
from climate_memoranda.readers.daily.listing import ask_for_columns, first_values
from climate_memoranda.readers.daily.names import (
    Columns,
    Meaning,
    UnknownPair,
    chosen_meanings,
    find_flags,
    find_roles,
    key_of,
    meaning,
    position_of,
    squashed,
    unit_named,
)
from climate_memoranda.readers.daily.overlooked import (
    TableRecord,
    doubt_unused_temperatures,
    doubt_upper_headings,
)
from climate_memoranda.readers.daily.record import (
    DEPTH,
    EVENTS,
    GHCN_ELEMENTS,
    GHCN_UNITS,
    PRECIPITATION,
    TEMPERATURES,
    Readings,
    Record,
)
from climate_memoranda.readers.daily.shapes import refuse_months_with_many_rows
from climate_memoranda.readers.spelling import number
from climate_memoranda.readers.wording import listed, quoted
from climate_memoranda.records.reporting import Kind, as_note

_ELEMENTS = [*GHCN_ELEMENTS.values(), "weather"]
_MOST_ROWS_BEFORE_VALUES = 5
_MOST_UNUSED_LISTED = 12


def read(
    text: str,
    station: str | None,
    columns: Columns | None,
    date_format: str | None,
    alone: bool = True,
    units: str | None = None,
    also: Collection[str] = (),
) -> Record:
    """Unless it stands `alone`, a file may lack some of `columns`, or hold only precipitation."""
    try:
        table = _Table(find_table(text), columns, alone, units)
        table.find_dates_and_values(date_format)
        table.drop_repeated_headers()
        table.read_dates(date_format)
    except ValueError:
        refuse_second_table(text)
        raise
    table.keep_one_station(station)
    table.check_dates(date_format)
    table.read_elements()
    if table.form.only_metric and units is None and _can_only_be_fahrenheit(table.record):
        # The header only resembles that of a publisher who never uses Fahrenheit.
        return read(text, station, columns, date_format, alone, "us", also)
    table.read_extras(also)
    table.note_publisher()
    table.note_unused_columns()
    table.doubt_unused_temperatures()
    doubt_upper_headings(table.record, table.layout, table.at, table.chosen)
    return table.record


def _can_only_be_fahrenheit(record: Record) -> bool:
    has_temperatures = any(record.has(element) for element in TEMPERATURES)
    return has_temperatures and fitting_temperature_units(record) == ["F"]


def _first_row_of_values(cells: pd.DataFrame) -> str:
    """Give the first row that has a digit, since one of dashes may stand under the header."""
    for position in range(min(len(cells), _MOST_ROWS_BEFORE_VALUES)):
        row = ",".join(cells.iloc[position])
        if any(map(str.isdecimal, row)):
            return row
    return ""


class _Column(NamedTuple):
    """Where one element's values are: in these rows, in the column at this position."""

    rows: pd.DataFrame
    position: int
    unit: str | None
    heading: str | int
    unit_is_customary: bool


class _Table:
    """A table on its way to a record. `at` gives the position of the column in each role."""

    days: pd.Series
    # These columns could have given the dates.
    passed_over: set[int]

    def __init__(
        self, layout: Layout, columns: Columns | None, alone: bool, units: str | None
    ) -> None:
        self.layout = layout
        self.header = layout.header
        self.names = [squashed(name) for name in layout.header]
        self.cells = layout.cells
        self.alone = alone
        self.form = formats.recognise(self.header, _first_row_of_values(self.cells), units)
        self.record = TableRecord(name=layout.title, notes=layout.notes)
        self.record.snow_units_beside_f = self.form.snow_units_beside_f

        self.columns, self.renamed_elements = self._split(columns)
        try:
            self.chosen = chosen_meanings(self.header, self.columns)
        except UnknownPair as error:
            raise OptionsNeeded([ask_for_columns(str(error), layout, {})]) from None
        self.customary = self.form.meanings(self.header)
        self.roles = find_roles(self.header, self.columns, self.customary)
        self._find_events_in_words()
        self._find_units_above()
        self.at = {role: position for role, (position, _) in self.roles.items()}
        self.is_long = "element" in self.at and "value" in self.at
        if self.is_long:
            self.measured = [self.at["value"]]
        else:
            self.measured = [self.at[element] for element in _ELEMENTS if element in self.at]

    def _split(self, columns: Columns | None) -> tuple[Columns | None, dict[str, Meaning]]:
        """Set apart the pairs that name a long table's elements, or the columns of another file."""
        if not isinstance(columns, Mapping):
            return columns, {}
        roles = [meaning(name).role for name in self.header]
        elements = set()
        if "element" in roles:
            elements = {
                name.casefold() for name in text_of(self.cells[roles.index("element")]).unique()
            }

        here = {}
        renamed_elements = {}
        for theirs, ours in columns.items():
            if str(theirs).casefold() in elements:
                renamed_elements[str(theirs).casefold()] = meaning(ours)
            elif self._has_column(theirs) or self._has_column(ours):
                here[theirs] = ours
            elif (position := self._position_above(theirs)) is not None:
                here[position] = ours
            elif self.alone:
                here[theirs] = ours
            else:
                self.record.idle.add(str(theirs))
        return here, renamed_elements

    def _has_column(self, key: object) -> bool:
        return position_of(key, self.header) is not None

    def _position_above(self, key: object) -> int | None:
        """Find a column by its name in an upper row of a stacked header."""
        positions = (position_of(key, row) for row in reversed(self.layout.upper_rows))
        return next((position for position in positions if position is not None), None)

    def _find_units_above(self) -> None:
        for element in self.roles.keys() & {*TEMPERATURES, "snow"}:
            position, unit = self.roles[element]
            unit = unit or unit_above(self.layout.upper_rows, position, element)
            self.roles[element] = position, unit

    def _find_events_in_words(self) -> None:
        """A column that describes the weather stands for each event that it ever names."""
        if "events" not in self.roles:
            return
        position, _ = self.roles["events"]
        for event in EVENTS:
            if event not in self.roles and mentions(self.cells[position], event).any():
                self.roles[event] = self.roles["events"]

    def find_dates_and_values(self, date_format: str | None) -> None:
        """Settle which columns give the dates, or show them all if dates or values are lacking."""
        if self.cells.empty:
            raise ValueError("the table has a header but no rows. Export it again with some dates.")
        only_precipitation = self.measured == [self.at.get("precipitation")]
        has_values = bool(self.measured) and not (self.alone and only_precipitation)
        named = {each.role for each in self.chosen.values()}
        dating = date_columns(self.layout, self.at, named, date_format is not None)
        if not dating:
            raise undated(self.layout, self.at, has_values)
        if not has_values:
            cause = "no column is recognised as temperature, snowfall, thunder or hail."
            raise OptionsNeeded([ask_for_columns(cause, self.layout, self.at | dating)])

        if "doy" in dating and "doy" in named:
            check_day_of_year(self.layout, self.at, self.record.notes)
        # Each of these would outrank the columns that were found.
        self.passed_over = {self.at.pop(role) for role in ("date", "day") if role in self.at}
        self.at |= dating

    def drop_repeated_headers(self) -> None:
        """Files joined end to end repeat their header."""
        if not any(self.names):
            return
        position = self.measured[0]
        repeats_name = each_spelling(
            self.cells[position], lambda text: text.str.lower() == self.header[position].lower()
        )
        suspects = self.cells[repeats_name.astype(bool)]
        if suspects.empty:
            return
        is_header = np.ones(len(suspects), bool)
        for column, name in enumerate(self.names):
            is_header &= each_spelling(suspects[column], lambda text: text.map(squashed)) == name
        self.cells = self.cells.drop(suspects.index[is_header])

    def read_dates(self, date_format: str | None) -> None:
        notes = self.record.notes
        try:
            self.days = row_dates(self.cells, self.at, date_format, notes)
        except ValueError:
            refuse_months_with_many_rows(self.layout, self.at)
            raise
        try:
            self.cells = dated_rows(self.cells, self.days, self.at, self.measured, notes)
        except ValueError as error:
            if self.days.notna().mean() < 0.5:
                offer_other_columns(error, self.layout, self.at)
            raise

    def keep_one_station(self, station: str | None) -> None:
        above = self.layout.above
        self.cells = one_station(self.cells, self.at, station, self.record, above, self.form)

    def check_dates(self, date_format: str | None) -> None:
        elements = None
        if self.is_long:
            # NOAA's table has dozens of elements, and the order of those not read is no matter.
            names = self.cells[self.at["element"]]
            known = [name for name, each in self._element_meanings.items() if each.role]
            elements = names.cat.set_categories(known)
        notes = self.record.notes
        self.days = checked_days(self.cells, self.days, self.at, elements, date_format, notes)

    @cached_property
    def _element_meanings(self) -> dict[str, Meaning]:
        """What each name in a long table's column of elements stands for."""
        return {
            name: self.renamed_elements.get(name.strip().casefold(), meaning(name.strip()))
            for name in self.cells[self.at["element"]].unique()
        }

    def read_elements(self) -> None:
        find = self._long_column if self.is_long else self._wide_column
        for element in _ELEMENTS:
            column = find(element)
            if column is not None:
                self.record.readings[element] = self._readings(element, column)
        if self.is_long and self.alone and not self.record.in_ghcn:
            self._refuse_unknown_elements()

    def _refuse_unknown_elements(self) -> None:
        if self.record.readings.keys() - {"precipitation"}:
            return
        names = text_of(self.cells[self.at["element"]]).unique()
        unknown = [quoted(name) for name in names if not meaning(name).role]
        if unknown:
            raise needing(
                "no element is recognised as temperature, snowfall, thunder or hail among "
                f"{listed(unknown, 50)}.",
                Choice("columns", {"HOT": "tmax", "COLD": "tmin"}, "to name the elements", True),
            )

    def read_extras(self, also: Collection[str]) -> None:
        wanted = self.record.extras_wanted(also)
        rain = self.record.readings.get("precipitation")
        if rain and PRECIPITATION in wanted:
            unit = "tenths of mm" if self.header is BY_STATION and not rain.unit else rain.unit
            self.record.extras[PRECIPITATION] = replace(rain, unit=unit)
        if DEPTH in wanted:
            column = self._long_column("depth") if self.is_long else self._wide_column("depth")
            if column is not None:
                unit = "mm" if self.header is BY_STATION and not column.unit else column.unit
                self.record.extras[DEPTH] = self._readings("depth", column._replace(unit=unit))

    def _wide_column(self, element: str) -> _Column | None:
        if element not in self.roles:
            return None
        position, unit = self.roles[element]
        heading = key_of(position, self.header)
        unit_is_named = bool(self.chosen.get(position, Meaning()).unit)
        unit_is_usual = unit == self.customary.get(position, Meaning()).unit
        is_customary = bool(unit) and unit_is_usual and not unit_is_named
        return _Column(self.cells, position, unit, heading, is_customary)

    def _long_column(self, element: str) -> _Column | None:
        names = self.cells[self.at["element"]]
        units_by_name = {}
        for name, (role, unit) in self._element_meanings.items():
            if role == element:
                units_by_name[name] = unit
        if not units_by_name:
            return None
        is_wanted = names.cat.categories.isin(list(units_by_name))
        rows = self.cells[is_wanted[names.cat.codes.to_numpy()]]
        heading = next(iter(units_by_name)).strip()
        position, unit_in_header = self.roles["value"]
        if element in ("precipitation", "depth"):
            # No file is refused on their account.
            with suppress(ValueError):
                unit = self._unit_of_rows(rows, element, set(units_by_name.values()))
                return _Column(rows, position, unit, heading, False)
            if element == "depth":
                return None
        if element not in GHCN_UNITS:
            return _Column(rows, position, None, heading, False)

        unit = self._unit_of_rows(rows, element, set(units_by_name.values())) or unit_in_header
        if unit is None and self.header is BY_STATION:
            # Like a .dly, this layout is NOAA's alone, so its units are certain.
            return _Column(rows, position, GHCN_UNITS[element], heading, False)
        if unit is None and self.form is formats.FORMATS["GHCN-Daily on AWS"]:
            return _Column(rows, position, GHCN_UNITS[element], heading, True)
        return _Column(rows, position, unit, heading, False)

    def _unit_of_rows(
        self, rows: pd.DataFrame, element: str, in_names: set[str | None]
    ) -> str | None:
        """A long table may give a unit in the element's name, or in a column of its own."""
        for role, unit in self.renamed_elements.values():
            if role == element and unit and in_names == {unit}:
                return unit
        written = set()
        if "unit" in self.at:
            written = set(text_of(rows[self.at["unit"]]).unique()) - {""}
        units = (in_names - {None}) | {unit_named(text) for text in written}
        if len(units) > 1 or None in units:
            raise ValueError(
                f"{element} is given in {listed(sorted(written or map(str, units)))}. Give it in "
                "one unit: F, C, K or tenths of C; inches, cm or mm."
            )
        return next(iter(units), None)

    def _readings(self, element: str, column: _Column) -> Readings:
        rows = column.rows
        written = rows[column.position]
        flag_columns = {
            kind: rows[position]
            for kind, position in find_flags(self.header, column.position).items()
            if not self._is_ignored(position)
        }
        flagged, is_trace, presumed_zero = flags(flag_columns, len(rows))
        if self.form.suspect_mark and element not in EVENTS:
            flagged = flagged | matches(written, f".+{self.form.suspect_mark}")

        mark = gsod.HOURLY if "weather" in self.at else self.form.suspect_mark
        values = numbers(written, element, self.record.notes, mark)
        if element == "snow":
            values = np.where(is_trace & np.isnan(values), 0, values)
        # The lines are in order, and a search among them is far quicker than a look-up by label.
        dates = self.days.to_numpy()[self.days.index.searchsorted(rows.index)].astype("M8[D]")
        readings = Readings(dates, values, column.unit, flagged, presumed_zero, column.heading)
        readings.unit_is_customary = column.unit_is_customary
        self._apply_grades(readings, element, column)
        return readings

    def _is_ignored(self, position: int) -> bool:
        """A None in a list only fills a place, but in a dictionary it is the caller's word."""
        return isinstance(self.columns, Mapping) and position in self.chosen

    def _grade_position(self, element: str) -> int | None:
        name, _ = self.form.grades.get(element) or self.form.rejects.get(element) or (None, None)
        return self.names.index(name) if name in self.names else None

    def _apply_grades(self, readings: Readings, element: str, column: _Column) -> None:
        """Flag the values that the publisher's own column rejects, unless the caller objects."""
        position = self._grade_position(element)
        if position is None or self._is_ignored(position):
            return
        custom = self.customary.get(column.position)
        if custom and custom != (element, column.unit) and element in self.form.grades:
            # The caller says that the column is not what this publisher would put there, and the
            # same numbers may mean quite other grades to another.
            return
        grades = column.rows[position]
        if element in self.form.grades:
            _, highest = self.form.grades[element]
            rejected = each_spelling(grades, lambda text: text.map(number) > highest).to_numpy()
        else:
            _, pattern = self.form.rejects[element]
            rejected = matches(grades, pattern)
        readings.flagged = readings.flagged | rejected
        readings.why_flagged = self.form.why_rejected
        readings.grade_heading = self.header[position]

    def note_publisher(self) -> None:
        if "weather" in self.record.readings:
            gsod.unpack(self.record)
        note = as_note(self.form.note)
        is_overruled = note.topic == "snow_depth" and "snow" in self.record.readings
        if note and not is_overruled:
            self.record.notes.append(note)

    def note_unused_columns(self) -> None:
        """Name the columns that might hold an element that was not found."""
        is_complete = {"tmax", "tmin", "snow"} <= self.record.readings.keys()
        if is_complete or self.record.in_ghcn or "weather" in self.at:
            return
        names: list[str | None] = list(self.header)
        if isinstance(self.columns, list | tuple) and not any(self.header):
            names = list(self.columns)
        positions = [position for position in self._unused() if position < len(names)]
        if len(positions) > _MOST_UNUSED_LISTED:
            # Empty columns must not crowd out those that hold values.
            positions.sort(key=lambda position: not first_values(self.layout, position, 1))
        unused = [names[position] for position in positions if names[position]]
        if unused:
            self.record.note(
                f"These columns are not used: {listed(unused, _MOST_UNUSED_LISTED)}.",
                Kind.ROUTINE,
                "unused_columns",
                advice="To use one, name it with columns=.",
            )

    def _unused(self) -> list[int]:
        used = {*self.at.values(), *self.passed_over, *map(self._grade_position, _ELEMENTS)}
        if DEPTH not in self.record.extras:
            used.discard(self.at.get("depth"))
        return [position for position in range(len(self.header)) if position not in used]

    def doubt_unused_temperatures(self) -> None:
        if self.is_long or isinstance(self.columns, list | tuple):
            return
        unused = [position for position in self._unused() if position not in self.chosen]
        doubt_unused_temperatures(self.record, self.layout, self.at, unused, bool(self.columns))
