"""One record from several files of a station, whether they are split by year or by element."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from climate_memoranda.readers.advice import Choice, OptionsNeeded, needing
from climate_memoranda.readers.daily.conversion import TENTHS_OF_AN_INCH, WHOLE_DEGREES, convert
from climate_memoranda.readers.daily.record import (
    ABOUT,
    EVENTS,
    TEMPERATURES,
    VALUE_OF,
    Readings,
    Record,
    choose_station,
)
from climate_memoranda.readers.daily.tidy import note_unmarked_days
from climate_memoranda.readers.daily.units import settle_units, temperature_unit
from climate_memoranda.readers.wording import counted, listed
from climate_memoranda.records.reporting import Kind, as_note

PREFERENCES = ("first", "last")
_SAME_PLACE_DEGREES = 0.5
_ARRAYS = ("dates", "values", "flagged", "presumed_zero")
_APART = "Read each kind with its own units= or columns=, and give read_daily the list of results."


def join(records: list[Record], system: str | None, prefer: str | None = None) -> Record:
    """Pool the readings before any is judged, so that the files give what one whole file would.

    Where files disagree, `prefer` chooses the "first" or the "last" of them.
    """
    _refuse_two_stations(records)
    for event in EVENTS:
        _write_out_noes(records, event)
    joined = _described(records)
    joined.notes = _settle_each_export(records, system)
    joined.zero_dates = [_dates_of_two_zeros(record) for record in records]
    slips = _mistyped_dates(records)
    for element in _elements(records):
        parts = _in_one_unit(_parts(records, element), element)
        if element != "precipitation":
            parts = _without_overruled(parts, element, prefer, joined, slips)
        joined.readings[element] = _concatenated(parts)
    return joined


def _mistyped_dates(records: list[Record]) -> str:
    """A mistyped date may be why two rows of one day disagree."""
    notes = [as_note(note) for record in records for note in record.notes]
    return " ".join(note.sentence for note in notes if note.topic == "row_order")


def _refuse_two_stations(records: list[Record]) -> None:
    # pandas and spreadsheets drop the zeros before a station's number.
    by_number = {record.station.lstrip("0"): record for record in records if record.station}
    stations = {str(record.station): record.name or "" for record in by_number.values()}
    if not stations:
        stations = {record.name: "" for record in records if record.name}
    if stations:
        choose_station(stations, None)
        return
    placed = [record for record in records if record.latitude is not None]
    places = sorted({(record.latitude, record.longitude) for record in placed})
    if places and np.ptp(np.array(places), axis=0).max() > _SAME_PLACE_DEGREES:
        raise ValueError(f"the files are of different places: {listed(places)}. Give those of one.")


def _write_out_noes(records: list[Record], event: str) -> None:
    """Pooled with a file that writes 0, one that marks only the events would lose its blanks."""
    without_zeros = [record for record in records if not (record.known(event) == 0).any()]
    if len(without_zeros) == len(records):
        return
    for record in without_zeros:
        if not record.has(event):
            continue
        marks = record.readings[event]
        observed = np.concatenate([_dates_with_values(each) for each in record.readings.values()])
        noes = np.setdiff1d(observed, _dates_with_values(marks))
        marks.dates = np.append(marks.dates, noes)
        marks.values = np.pad(marks.values, (0, len(noes)))
        marks.flagged = np.pad(marks.flagged, (0, len(noes)))
        marks.presumed_zero = np.pad(marks.presumed_zero, (0, len(noes)))
        note_unmarked_days(record, event)


def _dates_with_values(readings: Readings) -> np.ndarray:
    return readings.dates[~np.isnan(readings.values)]


def _dates_of_two_zeros(record: Record) -> np.ndarray:
    zeros = [each.dates[each.values == 0] for each in record.readings_of(*TEMPERATURES)]
    if len(zeros) < len(TEMPERATURES):
        return np.empty(0, "M8[D]")
    return np.intersect1d(zeros[0], zeros[1])


def _settle_each_export(records: list[Record], system: str | None) -> list[str]:
    """Give every file its units, and return the notes on them.

    Files that state the same units are one export, so the units that they leave unstated are
    alike too, and are judged from all their values together.
    """
    exports: dict[frozenset[tuple[str, str, bool]], list[Record]] = {}
    for record in records:
        stated = frozenset(
            (element, readings.unit, readings.unit_is_customary)
            for element, readings in record.readings.items()
            if readings.unit
        )
        exports.setdefault(stated, []).append(record)

    notes = []
    for export in exports.values():
        pooled = _pooled(export)
        if system is None and len(export) > 1:
            _refuse_mixed_units(export, pooled)
        try:
            settle_units(pooled, system)
        except OptionsNeeded as error:
            if len(exports) == 1:
                raise
            # An option given for these files would be applied to the others too.
            raise ValueError(f"{error} That holds for only some of the files. {_APART}") from None
        notes += pooled.notes
        for element, settled in pooled.readings.items():
            for part in _parts(export, element):
                if part.unit is None or part.unit_is_customary:
                    part.unit = settled.unit
                    part.unit_is_customary = False
    return notes


def _refuse_mixed_units(records: list[Record], pooled: Record) -> None:
    """Files that state no unit are pooled, unless some show a unit that the others do not fit."""
    if all(readings.unit for readings in pooled.readings_of(*TEMPERATURES)):
        return
    together = _unit_shown(pooled)
    shown = sorted({unit for unit in [*map(_unit_shown, records), together] if unit})
    if len(shown) > 1:
        raise ValueError(f"some files seem to be in {shown[0]} and some in {shown[1]}. {_APART}")
    if shown and not together:
        raise ValueError(f"some files seem to be in {shown[0]} and some in another unit. {_APART}")


def _unit_shown(record: Record) -> str | None:
    try:
        return temperature_unit(record)
    except OptionsNeeded:
        return None


def _without_overruled(
    parts: list[Readings], element: str, prefer: str | None, joined: Record, slips: str
) -> list[Readings]:
    """Blank the values of each file that disagree with those of a file that is preferred."""
    ranked = parts[::-1] if prefer == "last" else parts
    whole = _concatenated(ranked)
    file_of_row = np.repeat(np.arange(len(ranked)), [len(part.dates) for part in ranked])

    # On each date the best row is the first with a value, among the unflagged if there are any.
    rows = np.flatnonzero(~np.isnan(whole.values))
    rows = rows[np.argsort(whole.flagged[rows], kind="stable")]
    _, firsts, date_of_row = np.unique(whole.dates[rows], return_index=True, return_inverse=True)
    best = rows[firsts][date_of_row]
    differs = np.abs(whole.values[rows] - whole.values[best]) > whole.slack
    overruled = rows[differs & (file_of_row[rows] != file_of_row[best])]
    cause = f"repeated dates disagree on {element}"
    if slips:
        slips = f" One file has rows out of order. {slips} Correct any date that is wrong."
    if not len(overruled):
        if slips and (differs & ~whole.flagged[rows]).any():
            raise ValueError(f"{cause}: {listed(np.unique(whole.dates[rows[differs]]))}.{slips}")
        return parts

    days = np.unique(whole.dates[overruled])
    if prefer is None:
        raise needing(
            f"{cause} where two files overlap: {listed(days)}.{slips}",
            Choice("prefer", "first", "to trust the file that is listed first"),
            Choice("prefer", "last"),
        )
    values = counted(len(days), VALUE_OF.get(element, "snow total"))
    text = f"The files disagree on {values}, and the file listed {prefer} is used: {listed(days)}."
    joined.note(text, Kind.CHANGE, "preferred")
    whole.values[overruled] = np.nan
    whole.flagged[overruled] = False
    return [whole]


def _described(records: list[Record]) -> Record:
    """Make an empty record with what the files say of the station. The last has the last word."""
    described = Record()
    for record in records:
        for key in ABOUT:
            if getattr(record, key) is not None:
                setattr(described, key, getattr(record, key))
        described.hides_whole_degrees |= record.hides_whole_degrees
        if record.snow_units_beside_f:
            described.snow_units_beside_f = record.snow_units_beside_f
    return described


def _pooled(records: list[Record]) -> Record:
    """Put together files that state the same units."""
    pooled = _described(records)
    for element in _elements(records):
        pooled.readings[element] = _concatenated(_parts(records, element))
    return pooled


def _elements(records: list[Record]) -> list[str]:
    return list(dict.fromkeys(element for record in records for element in record.readings))


def _parts(records: list[Record], element: str) -> list[Readings]:
    return [record.readings[element] for record in records if element in record.readings]


def _in_one_unit(parts: list[Readings], element: str) -> list[Readings]:
    if len({part.unit for part in parts}) == 1:
        return parts
    if element in TEMPERATURES:
        unit, (_, slack) = "F", WHOLE_DEGREES
    else:
        unit, (_, slack) = "inches", TENTHS_OF_AN_INCH
    converted = []
    for part in parts:
        # What still has no unit holds no amount that is used.
        values = convert(part.values, part.unit) if part.unit else 0 * part.values
        converted.append(replace(part, values=values, unit=unit, slack=slack))
    return converted


def _concatenated(parts: list[Readings]) -> Readings:
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAYS
    }
    return replace(parts[0], **arrays)
