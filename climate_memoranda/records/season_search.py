"""Finding each season's first or last event, and whether a gap in the record could hide it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from climate_memoranda.records.completeness import Months
from climate_memoranda.records.seasons import first_day_of

JULY = 7
AUGUST = 8
_END_OF_FEBRUARY = 243
_GAP_DAYS = 3
_MIDSUMMER_DAYS = 14


@dataclass(frozen=True)
class SeasonDates:
    """One event a season. `day` counts from 1 July, and runs past 365 if a season starts later.

    `clear` seasons have no gap that could hide their own date. `whole` ones have none that could
    hide any season's date, so that being one does not depend on the outcome.
    """

    season: np.ndarray
    date: np.ndarray
    day: np.ndarray
    unknown_days: np.ndarray
    clear: np.ndarray
    whole: np.ndarray
    in_midsummer: np.ndarray


class _Seasons:
    """The seasons that a record touches, laid end to end.

    A position counts days from the start of the first season. A day counts from 1 within its own
    season, and 29 February shares the number of 28 February.
    """

    def __init__(self, months: Months, first_month: int) -> None:
        months_into_year = first_month - 1
        self.days_after_july = first_day_of(first_month) - 1
        self._days_before_leap_day = _END_OF_FEBRUARY - self.days_after_july
        # numpy and pandas both number months and years from the start of 1970.
        month_numbers = months.index.asi8
        oldest, newest = (month_numbers[[0, -1]] - months_into_year) // 12
        years = np.arange(oldest, newest + 2)
        first_months = (12 * years + months_into_year).astype("datetime64[M]")
        first_dates = first_months.astype("datetime64[D]")

        self.years = years[:-1] + 1970
        self.origin = first_dates[0]
        edges = (first_dates - self.origin).astype(int)
        self.starts = edges[:-1]
        self.ends = edges[1:]
        self._is_leap = np.diff(edges) == 366
        self.record_start = (month_numbers[0].astype("datetime64[M]") - self.origin).astype(int)

    def day_at(self, positions: np.ndarray) -> np.ndarray:
        """Give the day of the season at one position in each season."""
        elapsed = positions - self.starts
        past_leap_day = self._is_leap & (elapsed >= self._days_before_leap_day)
        return elapsed + 1 - past_leap_day

    def positions_of(self, day: int) -> np.ndarray:
        """Give the position of `day` in each season."""
        past_leap_day = self._is_leap & (day > self._days_before_leap_day)
        return self.starts + day - 1 + past_leap_day


class _Gaps:
    """The positions of a record's unknown days."""

    def __init__(self, months: Months, seasons: _Seasons) -> None:
        unknown = np.ones(seasons.ends[-1], bool)
        start = seasons.record_start
        unknown[start : start + len(months.values)] = np.isnan(months.values)
        self._unknown = np.flatnonzero(unknown)
        self._gap_starts = np.flatnonzero(unknown[:-2] & unknown[1:-1] & unknown[2:])

    def between(self, first: np.ndarray, last: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Count the unknown days from `first` to `last`, and say whether three are in a row."""
        stop = last + 1
        count = self._unknown.searchsorted(stop) - self._unknown.searchsorted(first)
        gaps_by_the_end = self._gap_starts.searchsorted(stop - _GAP_DAYS + 1)
        gaps_before = self._gap_starts.searchsorted(first)
        return count, gaps_by_the_end > gaps_before


def starting_month(first_month: int, southern: bool) -> int:
    """Give the month in which a season starts, which is six months earlier in the south."""
    return first_month - 6 if southern else first_month


def search_seasons(
    months: Months,
    happened: np.ndarray,
    always_possible: tuple[int, int],
    max_missing: int,
    *,
    margin: int = 0,
    last: bool = False,
    southern: bool = False,
    first_month: int = JULY,
) -> SeasonDates:
    """Find the first day of each season, or the `last`, that is marked in `happened`.

    Unknown days matter only within a window. It spans the days `always_possible` and every day on
    which the record ever has the event, and `margin` days more at each end. A northern season
    starts in `first_month`, but `always_possible` counts from 1 July in any case.
    """
    if not max_missing >= 0:
        raise ValueError(f"max_missing is {max_missing}; give a number of days, 0 or more.")
    seasons = _Seasons(months, starting_month(first_month, southern))
    late_start = first_day_of(first_month) - 1
    first_possible, last_possible = np.subtract(always_possible, late_start)

    # A false event at each end gives every search something to find.
    events = np.flatnonzero(happened) + seasons.record_start
    events = np.concatenate([[-1], events, seasons.ends[-1:]])
    earliest = events[events.searchsorted(seasons.starts)]
    latest = events[events.searchsorted(seasons.ends) - 1]
    had_event = earliest < seasons.ends

    earliest_day = seasons.day_at(earliest)[had_event].min(initial=first_possible)
    latest_day = seasons.day_at(latest)[had_event].max(initial=last_possible)
    window_opens = seasons.positions_of(max(earliest_day - margin, 1))
    window_closes = seasons.positions_of(min(latest_day + margin, 365))
    gaps = _Gaps(months, seasons)

    def judge_as_far_as(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Count the unknown days that the search passes, and say if they are few and scattered."""
        if last:
            count, has_gap = gaps.between(positions, window_closes)
        else:
            count, has_gap = gaps.between(window_opens, positions)
        return count, (count <= max_missing) & ~has_gap

    # In a season without the event, the search crosses the whole window.
    if last:
        found = np.where(had_event, latest, window_opens)
    else:
        found = np.where(had_event, earliest, window_closes)
    day = seasons.day_at(found)
    unknown_days, clear = judge_as_far_as(found)

    farthest_day = day[clear].min(initial=365) if last else day[clear].max(initial=1)
    _, clear_all_the_way = judge_as_far_as(seasons.positions_of(farthest_day))

    day_from_july = day + seasons.days_after_july
    days_from_midsummer = np.minimum(day, 366 - day)
    return SeasonDates(
        season=seasons.years,
        date=np.where(had_event, seasons.origin + found, np.datetime64("NaT", "D")),
        day=np.where(had_event, day_from_july, np.nan),
        unknown_days=unknown_days,
        clear=clear,
        whole=clear & clear_all_the_way,
        in_midsummer=had_event & (days_from_midsummer <= _MIDSUMMER_DAYS),
    )
