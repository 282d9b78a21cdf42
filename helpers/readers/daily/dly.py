"""GHCN-Daily's .dly: a fixed-width line for each station, month and element."""

import re

import numpy as np

from helpers.readers.daily.record import GHCN_ELEMENTS, GHCN_UNITS, Readings, Record, choose_station

_START = re.compile(r"\s*[A-Z]{2}[\w-]{9}\d{6}[A-Z][A-Z\d*]{3}[ \d-]{4}\d")
_WIDTH = 269
_TRIMMED_WIDTH = _WIDTH - 3  # editors strip the last day's flags when they are blank
_BLANK, _MINUS, _ZERO, _PRESUMED = b" -0P"


def recognises(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, station: str | None) -> Record:
    record = Record()
    lines = text.rstrip().encode("ascii", errors="replace").split(b"\n")
    if len(lines[-1]) < _TRIMMED_WIDTH and any(map(bytes.strip, lines[:-1])):
        record.notes.append(f"The file is cut off in line {len(lines):,}, which is left out.")
        lines.pop()
    # One byte to spare shows a line that is too long.
    padded = np.array(lines, dtype=f"S{_WIDTH + 1}")
    widths = np.strings.str_len(np.strings.rstrip(padded))
    numbers = np.flatnonzero(widths) + 1
    _refuse(((widths < _TRIMMED_WIDTH) | (widths > _WIDTH))[numbers - 1], numbers)
    chars = padded.view(np.uint8).reshape(len(lines), -1)[numbers - 1]

    ids, elements = (chars[:, a:b].copy().view(f"S{b - a}")[:, 0] for a, b in [(0, 11), (17, 21)])
    firsts = ids[np.append(True, ids[1:] != ids[:-1])]
    record.station = choose_station({id_.decode(): "" for id_ in firsts}, station)
    ours = ids == record.station.encode()
    for code, element in GHCN_ELEMENTS.items():
        if (rows := ours & (elements == code.encode())).any():
            unit = GHCN_UNITS.get(element)
            record.readings[element] = _readings(chars[rows], numbers[rows], unit)
            record.readings[element].heading = code
    return record


def _readings(chars: np.ndarray, numbers: np.ndarray, unit: str | None) -> Readings:
    year, month = _integers(chars[:, 11:15], numbers), _integers(chars[:, 15:17], numbers)
    _refuse((month < 1) | (month > 12), numbers)
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")[:, None]
    dates = months.astype("M8[D]") + np.arange(31)
    days = chars[:, 21:_WIDTH].reshape(-1, 31, 8)
    values = _integers(days[..., :5], numbers)
    given = (values != -9999) & (dates < (months + 1).astype("M8[D]"))
    flagged, presumed = days[..., 6] > _BLANK, days[..., 5] == _PRESUMED
    return Readings(
        dates[given], values[given].astype(float), unit, flagged[given], presumed[given]
    )


def _integers(fields: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Read right-aligned integers whose characters lie along the last axis."""
    value = np.zeros(fields.shape[:-1], np.int32)
    begun, negative, bad = np.zeros((3, *value.shape), bool)
    for char in np.ascontiguousarray(np.moveaxis(fields, -1, 0)):
        digit = char - _ZERO  # unsigned, so anything else wraps round to more than 9
        is_digit, is_minus, is_blank = digit <= 9, char == _MINUS, char == _BLANK
        bad |= ~is_digit & (begun | ~(is_minus | is_blank))
        begun |= ~is_blank
        negative |= is_minus
        value = value * 10 + digit * is_digit
    _refuse((bad | ~is_digit).reshape(len(numbers), -1).any(axis=1), numbers)
    return np.where(negative, -value, value)


def _refuse(bad: np.ndarray, numbers: np.ndarray) -> None:
    if bad.any():
        raise ValueError(
            f"line {numbers[bad][0]} does not follow GHCN-Daily's fixed columns. "
            "Download the file again, and do not edit its spacing."
        )
