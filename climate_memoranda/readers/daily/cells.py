"""From the text of a column to numbers and flags. Each distinct spelling is read only once."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pandas as pd

from climate_memoranda.readers.spelling import number
from climate_memoranda.readers.wording import counted
from climate_memoranda.records.missing_codes import DAILY_CODES
from climate_memoranda.records.reporting import Kind, Note

_GROUPED_NINES = re.compile(r"-?9[,. ']999")
# In ACIS, S is a day whose amount is in a later total, and A marks that total.
_MULTI_DAY = re.compile(r"[\d.t]*\s*[as]")
# No cell can spell infinity, so it can mark the two kinds of cell that need a word said.
_NOT_A_NUMBER = np.inf
_IN_A_TOTAL = -np.inf

_YES_OR_NO = {"true": "1", "yes": "1", "y": "1", "x": "1", "false": "0", "no": "0", "n": "0"}
_TRACE = {"t": "0", "tr": "0", "trace": "0"}
_WORDS = {
    "snow": _TRACE,
    "precipitation": _TRACE,
    "depth": _TRACE,
    "thunder": _YES_OR_NO,
    "hail": _YES_OR_NO,
}
# TS and GR are the codes of airport reports.
_IN_WORDS = {
    "thunder": r"(?<!no )\b(?:thunder|t-?storm|ts(?:ra|sn|gr)?\b)",
    "hail": r"(?<!no )\b(?:hail|(?:ts)?gr\b)",
}

# Each kind of flag column has its own patterns. GHCN's attributes are "measurement,quality,source".
# Canada's flags E (estimated), S (more than once) and † (not reviewed) leave a value good.
_FAILED = {"attributes": r"[^,]*,\s*[A-Z].*", "quality": "[A-Z]", "flag": "[ACFLMNY^]"}
_IS_TRACE = {"attributes": "T,.*", "measurement": "T", "flag": "T"}
_PRESUMED_ZERO = {"attributes": "P,.*", "measurement": "P"}


def each_spelling(column: pd.Series, read: Callable[[pd.Series], pd.Series]) -> pd.Series:
    """Apply `read` to the trimmed, distinct cells of a categorical column, and spread it back."""
    codes, spellings = column.array.factorize()
    result = read(pd.Series(spellings).astype(str).str.strip())
    return pd.Series(result.array.take(codes), column.index, result.dtype, copy=False)


def text_of(column: pd.Series) -> pd.Series:
    """Give the trimmed text of each cell."""
    return each_spelling(column, lambda text: text)


def matches(column: pd.Series, pattern: str) -> np.ndarray:
    """Which cells fit a pattern as a whole, in either letter case."""
    fits = each_spelling(column, lambda text: text.str.fullmatch(pattern, case=False))
    return fits.to_numpy(bool)


def mentions(column: pd.Series, event: str) -> np.ndarray:
    """Which rows name thunder or hail in words, as in "Rain, Thunderstorm"."""
    return matches(column, rf"[\s\S]*{_IN_WORDS[event]}[\s\S]*")


def numbers(column: pd.Series, element: str, notes: list[str], mark: str = "") -> np.ndarray:
    """Read an element's values: a trace is 0, and missing values and multi-day totals are NaN.

    `mark` may follow a number, and is passed over.
    """

    def read(text: pd.Series) -> pd.Series:
        return pd.Series([_value(cell, element, mark) for cell in text], dtype=float)

    values = each_spelling(column, read).to_numpy()
    if element in _IN_WORDS:
        named = mentions(column, element)
        if named.any():
            # In a column of words, any other word is like a blank.
            values = np.where(values == _NOT_A_NUMBER, np.nan, values)
            values[named] = 1

    unread = column[values == _NOT_A_NUMBER]
    if len(unread) and element not in ("precipitation", "depth"):
        raise ValueError(
            f"line {unread.index[0]} has {unread.iloc[0][:40]!r} for {element}, which is not a "
            "number. Correct it or leave it blank; a unit belongs in the header."
        )
    in_totals = np.count_nonzero(values == _IN_A_TOTAL)
    if in_totals:
        text = f"We left out {counted(in_totals, 'day')} whose snow is in a multi-day total."
        notes.append(Note(text, Kind.CHANGE, "multi_day_snow"))
    return np.where(np.isinf(values), np.nan, values)


def _value(cell: str, element: str, mark: str) -> float:
    cell = unicodedata.normalize("NFKC", cell).lower()
    cell = cell.rstrip("° ").removesuffix(mark)
    cell = _WORDS.get(element, {}).get(cell, cell)
    cell = cell.replace("−", "-").replace("–", "-")
    if element == "snow" and _MULTI_DAY.fullmatch(cell):
        return _IN_A_TOTAL
    value = number(cell.replace(",", "."))
    if value in DAILY_CODES or _GROUPED_NINES.fullmatch(cell):
        return np.nan
    return value


def flags(columns: dict[str, pd.Series], rows: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which rows failed a quality check, are a trace, and are only presumed to be zero."""

    def marked(patterns: dict[str, str]) -> np.ndarray:
        marks = np.zeros(rows, bool)
        for kind, column in columns.items():
            if kind in patterns:
                marks |= matches(column, patterns[kind])
        return marks

    return marked(_FAILED), marked(_IS_TRACE), marked(_PRESUMED_ZERO)
