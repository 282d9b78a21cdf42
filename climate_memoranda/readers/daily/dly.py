"""GHCN-Daily's .dly: a fixed-width line for each station, month and element."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from climate_memoranda.readers.daily.names import Columns, meaning
from climate_memoranda.readers.daily.record import (
    DEPTH,
    GHCN_ELEMENTS,
    GHCN_UNITS,
    PRECIPITATION,
    Readings,
    Record,
    choose_station,
)
from climate_memoranda.readers.fixed_width import integers
from climate_memoranda.records.reporting import Kind

_START = re.compile(r"\s*[A-Z]{2}[\w-]{9}\d{6}[A-Z][A-Z\d*]{3}[ \d-]{4}\d")
_WIDTH = 269
# Editors strip the last day's three flags when they are blank.
_TRIMMED_WIDTH = _WIDTH - 3
_ID = slice(0, 11)
_YEAR_AND_MONTH = slice(11, 17)
_ELEMENT = slice(17, 21)
_ALL_DAYS = slice(21, _WIDTH)
# Each day has eight characters: five for its value, and then three flags.
_VALUE = slice(0, 5)
_MEASUREMENT_FLAG = 5
_QUALITY_FLAG = 6
_DAYS = np.arange(31, dtype=np.int8)
_AGAIN = "Download it again, or give the station's ID with refresh=True."


def recognises(text: str) -> bool:
    """Whether a text begins as a .dly does."""
    return bool(_START.match(text))


def is_as_published(data: bytes) -> bool:
    """Whether every line has NOAA's own width and ending, so that no decoding is needed."""
    line_count, rest = divmod(len(data), _WIDTH + 1)
    if rest or not recognises(data[:_WIDTH].decode("ascii", "replace")):
        return False
    endings = data[_WIDTH :: _WIDTH + 1]
    return endings == b"\n" * line_count and data.isascii()


def read(
    text: str | bytes,
    station: str | None,
    columns: Columns | None = None,
    also: Collection[str] = (),
) -> Record:
    """Read text, or bytes that are `is_as_published`.

    `columns` can leave an element out, or give it another unit. `also` names the extra columns.
    """
    record = Record()
    if isinstance(text, bytes):
        characters = np.frombuffer(text, np.uint8).reshape(-1, _WIDTH + 1)
        line_numbers = np.arange(len(characters)) + 1
    else:
        characters, line_numbers = _aligned(text, record)

    ids = characters[:, _ID].copy().view("S11").ravel()
    begins_station = np.append(True, ids[1:] != ids[:-1])
    record.station = choose_station({id_.decode(): "" for id_ in ids[begins_station]}, station)
    is_station = ids == record.station.encode()

    # Four letters compare far faster as one integer.
    codes = characters[:, _ELEMENT].copy().view(np.uint32).ravel()

    def rows_of(code: str) -> np.ndarray:
        is_element = codes == np.frombuffer(code.encode(), np.uint32)
        return np.flatnonzero(is_element & is_station)

    for code, element in GHCN_ELEMENTS.items():
        rows = rows_of(code)
        if len(rows):
            unit = GHCN_UNITS.get(element)
            record.readings[element] = _readings(characters[rows], line_numbers[rows], code, unit)
    wanted = record.extras_wanted(also)
    if DEPTH in wanted:
        rows = rows_of("SNWD")
        # A damaged line of snow depth is no reason to refuse the file.
        with suppress(ValueError):
            record.extras[DEPTH] = _readings(characters[rows], line_numbers[rows], "SNWD", "mm")
    if isinstance(columns, Mapping):
        _apply_columns(record, columns)
    rain = record.readings.get("precipitation")
    if rain and PRECIPITATION in wanted:
        record.extras[PRECIPITATION] = replace(rain, unit=rain.unit or "tenths of mm")
    return record


def _apply_columns(record: Record, columns: Mapping[object, object]) -> None:
    for theirs, ours in columns.items():
        element = meaning(theirs).role
        role, unit = meaning(ours)
        is_depth = str(theirs).upper() == "SNWD" and DEPTH in record.extras
        if is_depth and ours is None:
            del record.extras[DEPTH]
        elif is_depth and role == "depth" and unit:
            record.extras[DEPTH].unit = unit
        elif element not in record.readings:
            record.idle.add(str(theirs))
        elif ours is None:
            del record.readings[element]
        elif role == element and unit:
            record.readings[element].unit = unit
        else:
            record.idle.add(str(theirs))


def _aligned(text: str, record: Record) -> tuple[np.ndarray, np.ndarray]:
    """Give a row of characters for each line that is not blank, and its number in the file."""
    all_lines = text.rstrip().encode("ascii", errors="replace").split(b"\n")
    line_numbers = np.flatnonzero([bool(line.strip()) for line in all_lines]) + 1
    lines = [all_lines[number - 1].rstrip() for number in line_numbers]
    if len(lines) > 1 and len(lines[-1]) < _TRIMMED_WIDTH:
        note = f"The file is cut off in line {line_numbers[-1]:,}, which is left out."
        record.note(note, Kind.DOUBT, "cut_off", advice=_AGAIN)
        lines = lines[:-1]
        line_numbers = line_numbers[:-1]
    widths = np.array([len(line) for line in lines])
    _refuse((widths < _TRIMMED_WIDTH) | (widths > _WIDTH), line_numbers)
    padded = np.array(lines, dtype=f"S{_WIDTH}")
    return padded.view(np.uint8).reshape(len(lines), _WIDTH), line_numbers


def _readings(
    characters: np.ndarray, line_numbers: np.ndarray, code: str, unit: str | None
) -> Readings:
    year, month = np.divmod(_integers(characters[:, _YEAR_AND_MONTH].T, line_numbers), 100)
    _refuse((month < 1) | (month > 12), line_numbers)
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    first_day = months.astype("M8[D]").view(np.int64)
    next_first_day = (months + np.timedelta64(1, "M")).astype("M8[D]").view(np.int64)
    month_length = (next_first_day - first_day).astype(np.int8)

    # The axes become character, line and day, since numpy is fast when like characters adjoin.
    by_day = characters[:, _ALL_DAYS].reshape(-1, 31, 8)
    by_character = by_day.transpose(2, 0, 1)[: _QUALITY_FLAG + 1].copy()
    values = _integers(by_character[_VALUE], line_numbers)
    given = (values != -9999) & (month_length[:, None] > _DAYS)
    return Readings(
        dates=(first_day[:, None] + _DAYS)[given].view("M8[D]"),
        values=values[given].astype(float),
        unit=unit,
        flagged=by_character[_QUALITY_FLAG][given] > ord(" "),
        presumed_zero=by_character[_MEASUREMENT_FLAG][given] == ord("P"),
        heading=code,
    )


def _integers(characters: np.ndarray, line_numbers: np.ndarray) -> np.ndarray:
    values, is_plain = integers(characters)
    _refuse(~is_plain, line_numbers)
    return values


def _refuse(bad: np.ndarray, line_numbers: np.ndarray) -> None:
    """Name the first bad line. The lines lie along the first axis of `bad`."""
    if bad.any():
        first = bad.nonzero()[0][0]
        raise ValueError(
            f"line {line_numbers[first]} does not follow GHCN-Daily's fixed columns, as happens if "
            f"a file is damaged or its spacing is edited. {_AGAIN}"
        )
