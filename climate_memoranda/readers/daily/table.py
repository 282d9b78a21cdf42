"""Tables with a date in each row: wide (a column an element) or long (a row an element)."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.readers.advice import Need, OptionsNeeded
from climate_memoranda.readers.daily import formats, gsod
from climate_memoranda.readers.daily.cells import (
    each_spelling,
    flags,
    matches,
    mentions,
    numbers,
    text_of,
)
from climate_memoranda.readers.daily.dating import date_needs, dated_rows, row_dates
from climate_memoranda.readers.daily.evidence import fitting_temperature_units
from climate_memoranda.readers.daily.extras import depth_unit, names_depth
from climate_memoranda.readers.daily.identity import one_station
from climate_memoranda.readers.daily.layout import BY_STATION, Layout, find_table
from climate_memoranda.readers.daily.names import (
    Columns,
    Meaning,
    chosen_meanings,
    find_flags,
    find_roles,
    meaning,
    position_of,
    squashed,
    unit_named,
    unnamed,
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
from climate_memoranda.readers.spelling import number
from climate_memoranda.readers.wording import listed
from climate_memoranda.records.reporting import Kind, as_note

_ELEMENTS = [*GHCN_ELEMENTS.values(), "weather"]
_MOST_ROWS_BEFORE_VALUES = 5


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
    table = _Table(find_table(text), columns, alone, units)
    table.refuse_no_elements()
    table.drop_repeated_headers()
    table.read_dates(date_format)
    table.keep_one_station(station)
    table.read_elements()
    if table.form.only_metric and units is None and _can_only_be_fahrenheit(table.record):
        # The header only resembles that of a publisher who never uses Fahrenheit.
        return read(text, station, columns, date_format, alone, "us", also)
    table.read_extras(also)
    table.note_publisher()
    table.note_unused_columns()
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

    def __init__(
        self, layout: Layout, columns: Columns | None, alone: bool, units: str | None
    ) -> None:
        self.layout = layout
        self.header = layout.header
        self.names = [squashed(name) for name in layout.header]
        self.cells = layout.cells
        self.alone = alone
        self.form = formats.recognise(self.header, _first_row_of_values(self.cells), units)
        self.record = Record(name=layout.title, notes=layout.notes)
        self.record.snow_units_beside_f = self.form.snow_units_beside_f

        self.columns, self.renamed_elements = self._split(columns)
        self.chosen = chosen_meanings(self.header, self.columns)
        self.customary = self.form.meanings(self.header)
        self.roles = find_roles(self.header, self.columns, self.customary)
        self._find_events_in_words()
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
            elif self.alone or self._has_column(theirs) or self._has_column(ours):
                here[theirs] = ours
            else:
                self.record.idle.add(str(theirs))
        return here, renamed_elements

    def _has_column(self, key: object) -> bool:
        return position_of(key, self.header) is not None

    def _find_events_in_words(self) -> None:
        """A column that describes the weather stands for each event that it ever names."""
        if "events" not in self.roles:
            return
        position, _ = self.roles["events"]
        for event in EVENTS:
            if event not in self.roles and mentions(self.cells[position], event).any():
                self.roles[event] = self.roles["events"]

    def refuse_no_elements(self) -> None:
        only_precipitation = self.measured == [self.at.get("precipitation")]
        if self.measured and not (self.alone and only_precipitation):
            return
        needs: list[Need] = []
        if any(self.header):
            needs += date_needs(self.cells, self.header, self.at)
        needs += unnamed(self.header, "temperature, snowfall, thunder or hail").needs
        raise OptionsNeeded(needs)

    def drop_repeated_headers(self) -> None:
        """Files joined end to end repeat their header."""
        if not any(self.names):
            return
        position = self.measured[0]
        repeats_name = each_spelling(
            self.cells[position], lambda text: text.str.lower() == self.header[position].lower()
        )
        suspects = self.cells[repeats_name.astype(bool)]
        is_header = np.ones(len(suspects), bool)
        for column, name in enumerate(self.names if len(suspects) else []):
            is_header &= each_spelling(suspects[column], lambda text: text.map(squashed)) == name
        self.cells = self.cells.drop(suspects.index[is_header])

    def read_dates(self, date_format: str | None) -> None:
        notes = self.record.notes
        self.days = row_dates(self.cells, self.header, self.at, date_format, notes)
        self.cells = dated_rows(self.cells, self.days, self.at, self.measured, notes)

    def keep_one_station(self, station: str | None) -> None:
        above = self.layout.above
        self.cells = one_station(self.cells, self.at, station, self.record, above, self.form)

    def read_elements(self) -> None:
        find = self._long_column if self.is_long else self._wide_column
        for element in _ELEMENTS:
            column = find(element)
            if column is not None:
                self.record.readings[element] = self._readings(element, column)

    def read_extras(self, also: Collection[str]) -> None:
        wanted = self.record.extras_wanted(also)
        rain = self.record.readings.get("precipitation")
        if rain and PRECIPITATION in wanted:
            unit = "tenths of mm" if self.header is BY_STATION and not rain.unit else rain.unit
            self.record.extras[PRECIPITATION] = replace(rain, unit=unit)
        if DEPTH in wanted:
            column = self._long_depth() if self.is_long else self._wide_depth()
            if column is not None:
                self.record.extras[DEPTH] = self._readings("depth", column)

    def _wide_depth(self) -> _Column | None:
        """Find the one column of snow depth that the caller has not put to another use."""
        names: list[str | None] = list(self.header)
        if isinstance(self.columns, list | tuple):
            names = list(self.columns)
        found = [
            position
            for position, name in enumerate(names)
            if names_depth(name) and position not in self.at.values()
        ]
        if len(found) != 1 or self._is_ignored(found[0]):
            return None
        name = str(names[found[0]])
        return _Column(self.cells, found[0], depth_unit(name), name, False)

    def _long_depth(self) -> _Column | None:
        """Find the rows of NOAA's element SNWD, unless a column gives each row its own unit."""
        if "snwd" in self.renamed_elements or "unit" in self.at:
            return None
        rows = self.cells[matches(self.cells[self.at["element"]], "SNWD")]
        if rows.empty:
            return None
        unit = "mm" if self.header is BY_STATION else None
        return _Column(rows, self.at["value"], unit, "SNWD", False)

    def _wide_column(self, element: str) -> _Column | None:
        if element not in self.roles:
            return None
        position, unit = self.roles[element]
        heading = self.header[position] or position
        unit_is_named = bool(self.chosen.get(position, Meaning()).unit)
        unit_is_usual = unit == self.customary.get(position, Meaning()).unit
        is_customary = bool(unit) and unit_is_usual and not unit_is_named
        return _Column(self.cells, position, unit, heading, is_customary)

    def _long_column(self, element: str) -> _Column | None:
        names = self.cells[self.at["element"]]
        units_by_name = {}
        for name in names.unique():
            own_meaning = meaning(name.strip())
            role, unit = self.renamed_elements.get(name.strip().casefold(), own_meaning)
            if role == element:
                units_by_name[name] = unit
        if not units_by_name:
            return None
        rows = self.cells[names.isin(list(units_by_name))]
        heading = next(iter(units_by_name)).strip()
        position, unit_in_header = self.roles["value"]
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
        dates = self.days[rows.index].to_numpy().astype("M8[D]")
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
        used = {*self.at.values(), *map(self._grade_position, _ELEMENTS)}
        unused = [name for position, name in enumerate(names) if name and position not in used]
        if DEPTH in self.record.extras:
            unused = [name for name in unused if not names_depth(name)]
        if unused:
            self.record.note(
                f"These columns are not used: {listed(unused, 12)}.",
                Kind.ROUTINE,
                "unused_columns",
                advice="To use one, name it with columns=.",
            )
