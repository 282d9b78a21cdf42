"""Dates whose day and month a spreadsheet has swapped, wherever the day is 12 or less."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.readers.daily import dates
from climate_memoranda.readers.daily.cells import each_spelling
from climate_memoranda.readers.daily.order import JUMP_DAYS, in_words, swapped
from climate_memoranda.readers.wording import counted
from climate_memoranda.records.reporting import Kind, Note

# One reading of the dates wins if the other jumps this many times as often from row to row.
_CLEAR_RATIO = 4
# Chance can give a sparse record a few jumps, so more are needed where the spelling is no clue.
_FEWEST_JUMPS = 10
_FEWEST_JUMPS_WITH_CLUE = 2
# Three days in five are above 12. With far fewer, the rows may be monthly.
_LEAST_SHARE_ABOVE_12 = 0.25
_ROWS_GLANCED_AT = 40


def unswapped(
    days: pd.Series, written: pd.Series | None, date_format: str | None, notes: list[str]
) -> pd.Series:
    """Swap day and month back where the order of the rows demands it, and warn of any doubt.

    `written` holds the cells of the date column, if there is one.
    """
    as_read = days.to_numpy().astype("M8[D]")
    jumps = _jumps(as_read)
    has_clue = written is not None and _spelling_changes_at_13(written, days)
    if not has_clue and jumps.sum() < _FEWEST_JUMPS:
        return days
    # A long table repeats each date many times, so each is worked out once.
    codes, distinct = pd.factorize(days)
    other = swapped(distinct.to_numpy().astype("M8[D]"))[codes]
    differs = other != as_read
    other_jumps = _jumps(other)
    is_early = np.asarray(distinct.day <= 12)[codes]
    if has_clue:
        is_swapped = _wins(other_jumps.sum(), jumps.sum(), _FEWEST_JUMPS_WITH_CLUE)
    else:
        years = np.asarray(distinct.year)[codes]
        is_swapped = _in_swapped_years(years, jumps, other_jumps, is_early)

    wrong = differs & is_swapped
    if wrong.any():
        # A month that is plainly right stays so, even in a year that is swapped.
        runs = np.cumsum(np.diff(is_early, prepend=False))
        is_right = _wins(np.bincount(runs, jumps), np.bincount(runs, other_jumps), _FEWEST_JUMPS)
        wrong &= ~is_right[runs]
    if wrong.any():
        first = wrong.argmax()
        example = (days.index[first], as_read[first], other[first])
        notes.append(_note_of_mending(wrong.sum(), *example))
        return days.mask(wrong, pd.Series(other.astype("M8[s]"), days.index))

    is_stated = (date_format or "").startswith("%Y-")
    if written is None or not has_clue or is_stated or not differs.any():
        return days
    if not _order_confirms(as_read, other, is_early):
        first = differs.argmax()
        example = (days.index[first], as_read[first], other[first])
        notes.append(_note_of_doubt(written.iloc[first], *example))
    return days


def _jumps(days: np.ndarray) -> np.ndarray:
    """Which rows lie a month or more from the row above."""
    numbers = days.view(np.int64)
    return np.abs(np.diff(numbers, prepend=numbers[0])) >= JUMP_DAYS


def _wins(jumps: np.ndarray, rival_jumps: np.ndarray, fewest: int) -> np.ndarray:
    return rival_jumps >= np.maximum(fewest, _CLEAR_RATIO * jumps)


def _spelling_changes_at_13(written: pd.Series, days: pd.Series) -> bool:
    """A spreadsheet makes dates of the cells that fit its own order, and leaves others as text."""
    # A glance at a few rows from all through the file spares nearly every file the full test.
    for stride in (len(days) // _ROWS_GLANCED_AT + 1, 1):
        cells = pd.Series(written.iloc[::stride].to_numpy())
        shapes = each_spelling(cells, dates.shapes)
        is_early = days.iloc[::stride].dt.day.to_numpy() <= 12
        if set(shapes[is_early]) & set(shapes[~is_early]):
            return False
    return bool(is_early.any() and not is_early.all())


def _in_swapped_years(
    years: np.ndarray, jumps: np.ndarray, other_jumps: np.ndarray, is_early: np.ndarray
) -> np.ndarray:
    """Judge each year apart, since a sheet may have been pasted together from several."""
    jumps = np.bincount(years, jumps)
    other_jumps = np.bincount(years, other_jumps)
    is_daily = np.bincount(years, ~is_early) >= _LEAST_SHARE_ABOVE_12 * np.bincount(years)
    is_swapped = _wins(other_jumps, jumps, _FEWEST_JUMPS) & is_daily
    is_right = _wins(jumps, other_jumps, _FEWEST_JUMPS)
    if is_swapped.any() and not is_right.any():
        # A year with too few rows to tell goes with the others.
        is_swapped |= other_jumps <= jumps
    return is_swapped[years]


def _order_confirms(as_read: np.ndarray, other: np.ndarray, is_early: np.ndarray) -> bool:
    """Sorting puts the swapped dates in an order of their own, so the two kinds must join up."""
    jumps = _jumps(as_read)
    at_joins = jumps[1:][is_early[1:] != is_early[:-1]]
    return bool(at_joins.mean() < 0.5 and _wins(jumps.sum(), _jumps(other).sum(), 1))


def _note_of_mending(count: int, line: int, as_read: np.datetime64, other: np.datetime64) -> Note:
    sentence = (
        f"The order of the rows shows that day and month are swapped in {counted(count, 'date')}, "
        "as happens when a spreadsheet expects the other order. We swapped them back, so line "
        f"{line} is taken as {in_words(other)} and not {in_words(as_read)}."
    )
    advice = "If the dates were right as written, sort the rows by date and read them again."
    return Note(sentence, Kind.DOUBT, "swapped_dates", advice=advice)


def _note_of_doubt(cell: str, line: int, as_read: np.datetime64, other: np.datetime64) -> Note:
    sentence = (
        "Days up to 12 are written in one way and later days in another, as happens when a "
        "spreadsheet swaps day and month, and the order of the rows does not show whether it did. "
        f"Line {line} is taken as {in_words(as_read)}, but may mean {in_words(other)}."
    )
    if dates.is_iso(cell):
        advice = (
            "If they are swapped, give date_format='%Y-%d-%m'. If they are right, give "
            "date_format='%Y-%m-%d'."
        )
    else:
        advice = "Check them against their source, and write them all as year-month-day."
    return Note(sentence, Kind.DOUBT, "swapped_dates", advice=advice)
