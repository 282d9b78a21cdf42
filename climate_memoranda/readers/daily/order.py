"""Rows whose dates break the order of the rows around them, as a mistyped year or month does."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.readers.wording import listed
from climate_memoranda.records.reporting import Kind, Note

# From one row to the next, a wrong month or year moves the date by at least this many days.
JUMP_DAYS = 28
_LONGEST_RUN = 31
# At either end of a file a real gap looks much like a slip, so the limits there are tighter.
_LONGEST_RUN_AT_END = 7
_WIDEST_STEP_AT_END = 3
_LEAST_SHARE_OF_DAILY_STEPS = 0.7


class _Stray(NamedTuple):
    """A row that is out of place, and the date that would put it in place."""

    line: int
    written: np.datetime64
    likely: np.datetime64


def in_words(day: np.datetime64) -> str:
    """Write a date so that its day and month cannot be confused."""
    known: date = day.astype("M8[D]").item()
    return f"{known.day} {known:%B} {known.year}"


def doubt_strays(days: pd.Series, elements: pd.Series | None, notes: list[str]) -> None:
    """Warn of rows that another year or month would put in order. `days` is indexed by line.

    Each of the `elements` of a long table has an order of its own.
    """
    groups = [days]
    if elements is not None:
        groups = [group for _, group in days.groupby(elements, observed=True)]
    strays = sorted(stray for group in groups for stray in _strays(group))
    if not strays:
        return
    first, *others = strays
    sentence = (
        f"Line {first.line} is dated {in_words(first.written)}, but its place among the rows "
        f"suggests {in_words(first.likely)}, so its date may be mistyped."
    )
    if others:
        lines = [f"line {each.line} ({in_words(each.written)})" for each in others]
        sentence += f" The same doubt holds for {listed(lines)}."
    advice = (
        "Correct any date that is wrong. If the dates are right, you need do nothing, because "
        "they are used as written."
    )
    notes.append(Note(sentence, Kind.DOUBT, "row_order", advice=advice))


def _strays(days: pd.Series) -> Iterator[_Stray]:
    written = days.to_numpy().astype("M8[D]")
    lines = days.index
    steps = np.diff(written.view(np.int64))
    if np.sign(steps).sum() < 0:
        written, lines, steps = written[::-1], lines[::-1], -steps[::-1]
    breaks = np.flatnonzero((steps < 0) | (steps >= JUMP_DAYS)) + 1
    is_ordered = 2 * len(breaks) <= np.count_nonzero(steps)
    if not len(breaks) or not is_ordered:
        return

    edges = [0, *breaks, len(written)]
    first, *inner, last = map(slice, edges, edges[1:])
    beside_ends = [(first, steps[first.stop :]), (last, steps[: last.start - 1][::-1])]
    ends = [run for run, inward in beside_ends if _is_daily(inward[:_LONGEST_RUN_AT_END])]
    # Each slip is mended in a copy, so that it throws no doubt on the good rows beside it.
    mended = written.copy()
    for run in [*inner, *ends]:
        likely = _likely_dates(mended, run)
        if likely is not None:
            mended[run] = likely
            yield from map(_Stray, lines[run], written[run], likely)


def _is_daily(steps: np.ndarray) -> bool:
    return len(steps) > 0 and bool(np.mean(steps <= 1) >= _LEAST_SHARE_OF_DAILY_STEPS)


def _likely_dates(days: np.ndarray, run: slice) -> np.ndarray | None:
    """Find dates that the file lacks, and that fit a run of rows between its neighbours."""
    own = days[run]
    before = days[max(run.start - 1, 0) : run.start]
    after = days[run.stop : run.stop + 1]
    is_at_end = not (len(before) and len(after))
    if is_at_end:
        if len(own) > _LONGEST_RUN_AT_END or 2 * len(own) >= len(days):
            return None
    elif len(own) > _LONGEST_RUN or _steps_beside(own, before, after).min() >= 0:
        return None

    for months in _slips(own, before, after):
        likely = _moved(own, months)
        steps = _steps_beside(likely, before, after)
        if not is_at_end:
            fits = 0 < steps.min() < JUMP_DAYS
        elif months % 12 == 0:
            fits = 0 < steps.min() <= _WIDEST_STEP_AT_END
        else:
            # Records often lack whole months, so only a slip in the middle of one is plain.
            in_one_month = np.ptp(np.concatenate([before, likely, after]).astype("M8[M]")) == 0
            fits = steps.min() == 1 and in_one_month
        if fits and not np.isin(days.view(np.int64), likely.view(np.int64)).any():
            return likely
    return None


def _steps_beside(run: np.ndarray, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    return np.concatenate([run[0] - before, after - run[-1]]).astype(int)


def _slips(run: np.ndarray, before: np.ndarray, after: np.ndarray) -> Iterator[int]:
    """Count the months to a neighbour's year, or to its month within the same year."""
    for day, expected in ((run[0], before + 1), (run[-1], after - 1)):
        for target in expected:
            years = int((target.astype("M8[Y]") - day.astype("M8[Y]")).astype(int))
            months = int((target.astype("M8[M]") - day.astype("M8[M]")).astype(int))
            yield 12 * years or months


def _moved(days: np.ndarray, months: int) -> np.ndarray:
    starts = days.astype("M8[M]")
    return (starts + months).astype("M8[D]") + (days - starts)
