"""Rows whose dates break the order of the rows around them, as a mistyped date does."""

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
_LONGEST_LOOSE_RUN = 31
# At either end of a file a real gap looks much like a slip, so only a short run is doubted.
_LONGEST_RUN_AT_END = 7
# A snug fit leaves no more than a weekend beside a run, among rows that are mostly a day apart.
_WIDEST_SNUG_STEP = 3
_ROWS_NEARBY = 7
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


def swapped(days: np.ndarray) -> np.ndarray:
    """Exchange day and month, where that gives a date."""
    months = days.astype("M8[M]")
    januaries = days.astype("M8[Y]").astype("M8[M]")
    day = (days - months).astype(int)
    month = (months - januaries).astype(int)
    return np.where(day < 12, (januaries + day).astype("M8[D]") + month, days)


def doubt_strays(
    days: pd.Series, cells: pd.Series | None, elements: pd.Series | None, notes: list[str]
) -> None:
    """Warn of rows that a likely slip has put out of order. `days` is indexed by line.

    `cells` is any column of dates. Each of the `elements` of a long table has an order of its own.
    """
    groups = [days]
    if elements is not None:
        groups = [group for _, group in days.groupby(elements, observed=True)]
    strays = sorted(stray for group in groups for stray in _strays(group, cells))
    if not strays:
        return
    first, *others = strays
    is_swap = swapped(np.array(first.written)) == first.likely
    slip = "its day and month may be swapped" if is_swap else "its date may be mistyped"
    sentence = (
        f"Line {first.line} is dated {in_words(first.written)}, but its place among the rows "
        f"suggests {in_words(first.likely)}, so {slip}."
    )
    if others:
        lines = [f"line {each.line} ({in_words(each.written)})" for each in others]
        sentence += f" The same doubt holds for {listed(lines)}."
    advice = (
        "Correct any date that is wrong. If the dates are right, you need do nothing, because "
        "they are used as written."
    )
    notes.append(Note(sentence, Kind.DOUBT, "row_order", advice=advice))


def _strays(days: pd.Series, cells: pd.Series | None) -> Iterator[_Stray]:
    written = days.to_numpy().astype("M8[D]")
    lines = days.index
    steps = np.diff(written.view(np.int64))
    if np.sign(steps).sum() < 0:
        written, lines, steps = written[::-1], lines[::-1], -steps[::-1]
    breaks = np.flatnonzero((steps < 0) | (steps >= JUMP_DAYS)) + 1
    if not len(breaks):
        return

    edges = np.concatenate([[0], breaks, [len(written)]])
    runs = np.column_stack([edges[:-1], edges[1:]])
    # Swapped or dragged dates each stand alone, so a stretch of lone rows is also tried as one.
    is_lone = np.diff(edges) == 1
    stretches = edges[np.diff(is_lone, prepend=False, append=False)].reshape(-1, 2)
    is_ordered = bool(2 * len(breaks) <= np.count_nonzero(steps))
    ends = [run for run in runs[[0, -1]] if np.ptp(run) <= _LONGEST_RUN_AT_END]
    suspects = np.vstack([stretches, runs[1:-1], *ends]) if is_ordered else stretches
    if steps.min() >= 0:
        suspects = suspects[(suspects[:, 0] == 0) | (suspects[:, 1] == len(written))]
    elif cells is not None:
        # Sorting dates as text puts sound rows out of order.
        text = cells[lines].astype(str)
        is_ordered &= not (text.is_monotonic_increasing or text.is_monotonic_decreasing)

    # Each slip is mended in a copy, so that it throws no doubt on the good rows beside it.
    mended = written.copy()
    for start, stop in suspects:
        mended[start:stop] = _likely_dates(mended, start, stop, is_ordered)
    wrong = mended != written
    yield from map(_Stray, lines[wrong], written[wrong], mended[wrong])


def _likely_dates(days: np.ndarray, start: int, stop: int, is_ordered: bool) -> np.ndarray:
    """Fit a run of rows between its neighbours, or give it back as it is."""
    own = days[start:stop]
    above = days[max(start - _ROWS_NEARBY, 0) : start]
    below = days[stop : stop + _ROWS_NEARBY]
    before, after = above[-1:], below[:1]
    is_inner = len(before) and len(after)
    if is_inner and _steps(before, own, after).min() >= 0:
        return own
    may_be_loose = is_ordered and is_inner and len(own) <= _LONGEST_LOOSE_RUN

    for likely in _slips(days, own, before, after, is_ordered):
        within = _steps(likely)
        beside = np.concatenate([_steps(before, likely[:1]), _steps(likely[-1:], after)])
        if (beside <= 0).any() or (within < 0).any() or (within >= JUMP_DAYS).any():
            continue
        is_snug = (beside <= _WIDEST_SNUG_STEP).all() and _is_daily(_steps(above, likely, below))
        if is_snug or (may_be_loose and beside.min() < JUMP_DAYS):
            return likely
    return own


def _steps(*days: np.ndarray) -> np.ndarray:
    return np.diff(np.concatenate(days).view(np.int64))


def _is_daily(steps: np.ndarray) -> bool:
    return len(steps) > 1 and bool(np.mean(np.abs(steps) <= 1) >= _LEAST_SHARE_OF_DAILY_STEPS)


def _slips(
    days: np.ndarray, run: np.ndarray, before: np.ndarray, after: np.ndarray, is_ordered: bool
) -> Iterator[np.ndarray]:
    """Undo a swap of day and month, a year dragged down the rows, and a wrong year or month."""
    is_at_end = not (len(before) and len(after))
    yield swapped(run)
    steps = _steps(before, run, after)
    years_dragged = round(steps[np.abs(np.abs(steps) - 365) <= 2].sum() / 365)
    if abs(years_dragged) == len(run) > 1:
        first = before + 1 if len(before) else after - len(run)
        yield first + np.arange(len(run))

    if is_at_end and 2 * len(run) >= len(days):
        return
    for day, expected in ((run[0], before + 1), (run[-1], after - 1)):
        for target in expected:
            years = int((target.astype("M8[Y]") - day.astype("M8[Y]")).astype(int))
            months = int((target.astype("M8[M]") - day.astype("M8[M]")).astype(int))
            likely = _moved(run, 12 * years or months)
            # Records often lack whole months, so at an end only a slip within one is plain.
            in_one_month = np.ptp(np.concatenate([before, likely, after]).astype("M8[M]")) == 0
            is_plain_month = is_ordered and (not is_at_end or (in_one_month and target in likely))
            is_plain = years or is_plain_month
            if is_plain and not np.isin(days.view(np.int64), likely.view(np.int64)).any():
                yield likely


def _moved(days: np.ndarray, months: int) -> np.ndarray:
    starts = days.astype("M8[M]")
    return (starts + months).astype("M8[D]") + (days - starts)
