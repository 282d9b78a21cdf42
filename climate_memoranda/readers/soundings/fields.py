"""Turn the text of many cells into numbers at once, or name the line that holds no number."""

from __future__ import annotations

import numpy as np

from climate_memoranda.readers.fixed_width import integers
from climate_memoranda.readers.limits import MAX_SOUNDING_LINES
from climate_memoranda.readers.spelling import number
from climate_memoranda.records.missing_codes import SOUNDING_CODES

# An array of text gives every cell the room of the longest, so cells are cut to this many bytes.
CELL_BYTES = 40


def ascii_lines(text: str) -> list[bytes]:
    """Split text into lines of one byte a character, so that columns keep their places."""
    return text.encode("ascii", "replace").split(b"\n")


def check_length(sounding: str, place: str) -> None:
    """Refuse the text of one sounding if it has far more lines than any balloon reports."""
    if sounding.count("\n") > MAX_SOUNDING_LINES:
        raise ValueError(
            f"{place}: the sounding has more than the limit of {MAX_SOUNDING_LINES:,} lines. "
            "Remove any blank lines, and give each sounding its own title."
        )


def columns(lines: np.ndarray, first: int, last: int) -> np.ndarray:
    """Cut columns `first` to `last`, counted from 1 as format descriptions do, from every line."""
    characters = lines.view(np.uint8).reshape(len(lines), lines.itemsize)
    return characters[:, first - 1 : last].copy().view(f"S{last - first + 1}").ravel()


def whole_numbers(characters: np.ndarray, line_numbers: np.ndarray, file: str) -> np.ndarray:
    """Like `numbers`, and many times faster where cells are whole and set to the right.

    `characters` has a row of bytes for each place in the field, and a column for each line.

    >>> cells = np.array([list(b"  -27"), list(b"-9999"), list(b"3.5  ")], np.uint8)
    >>> whole_numbers(cells.T, np.arange(3), "made up").tolist()
    [-27.0, nan, 3.5]
    """
    whole, plain = integers(characters)
    values = np.where(np.isin(whole, SOUNDING_CODES, kind="sort"), np.nan, whole)
    odd = np.flatnonzero(~plain)
    if len(odd):
        cells = characters[:, odd].T.copy().view(f"S{len(characters)}").ravel()
        values[odd] = numbers(cells, line_numbers[odd], file)
    return values


def numbers(cells: np.ndarray, line_numbers: np.ndarray, file: str) -> np.ndarray:
    """Read an array of bytes as numbers; blanks and the usual marks for missing become NaN."""
    try:
        values = cells.astype(float)
    except ValueError:
        values = _numbers_one_by_one(cells, line_numbers, file)
    return np.where(np.isin(values, SOUNDING_CODES), np.nan, values)


def _numbers_one_by_one(cells: np.ndarray, line_numbers: np.ndarray, file: str) -> np.ndarray:
    spellings, spelling_of_cell = np.unique(cells, return_inverse=True)
    # Asterisks are how Fortran prints a number too wide for its column.
    texts = [spelling.decode("utf-8", "replace").strip(" \t*") for spelling in spellings]
    values = np.array([number(text) for text in texts])[spelling_of_cell]
    unread = np.flatnonzero(np.isinf(values))
    if len(unread):
        text = texts[spelling_of_cell[unread[0]]]
        raise ValueError(
            f"{file}, line {line_numbers[unread[0]]}: {text[:30]!r} is not a number. Correct the "
            "line, or download the file again."
        ) from None
    return values
