"""Which months of a daily record are complete.

The rule is the WMO's: a month is incomplete if it lacks 11 days or more, or 5 in a row. A day with
no row is a missing day.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt
from climate_memoranda.records.validation import as_numbers

MAX_MISSING = 10
GAP_DAYS = 5
# This is far below any instrument's step, and above the error of a unit conversion or of float32.
SLACK = 1e-4


@dataclass(frozen=True)
class Months:
    """A daily series laid out in whole calendar months, with NaN for each unknown day.

    `index` has the months, and `starts` the position in `values` of each one's first day.
    `doubts` has the report's lines on any value that looked wrong.
    """

    index: pd.PeriodIndex
    starts: np.ndarray
    values: np.ndarray
    doubts: tuple[str, ...] = ()

    @classmethod
    def of(cls, series: pd.Series) -> Months:
        """Lay out a Series that is indexed by date."""
        months, positions = cls._around(calendar_days(series), 1)
        values = as_numbers(series, "daily values", finite=False)
        doubts = code_doubts(values, "daily values")
        if np.isinf(values).any():
            # A ratio, such as snow to water, is rightly infinite on some days.
            doubts.append(doubt("The daily values include infinity. If it is unknown, write NaN."))
        months.values[positions] = values
        return replace(months, doubts=tuple(doubts))

    @classmethod
    def whole_months(cls, dates: pd.Index) -> tuple[Months, np.ndarray | slice]:
        """Give the months that hold `dates`, with every day unknown, and their places."""
        return cls._around(_days_of(dates), 1)

    @classmethod
    def whole_years(cls, dates: pd.Index) -> tuple[Months, np.ndarray | slice]:
        """Give the calendar years that hold `dates`, with every day unknown, and their places."""
        return cls._around(_days_of(dates), 12)

    @classmethod
    def _around(cls, days: np.ndarray, step: int) -> tuple[Months, np.ndarray | slice]:
        """Cover `days` with empty blocks of `step` months, and give the position of each day."""
        # Days and months are both numbered from the start of 1970.
        day_numbers = days.view(np.int64)
        ends = np.array([day_numbers.min(), day_numbers.max()], "datetime64[D]")
        end_months = ends.astype("datetime64[M]").astype(np.int64)
        first_block, last_block = end_months // step * step
        month_numbers = np.arange(first_block, last_block + step + 1)
        first_days = month_numbers.astype("datetime64[M]").astype("datetime64[D]").view(np.int64)

        origin = first_days[0]
        months = cls(
            index=pd.PeriodIndex.from_ordinals(month_numbers[:-1], freq="M", name="month"),
            starts=first_days[:-1] - origin,
            values=np.full(first_days[-1] - origin, np.nan),
        )
        # An unbroken record is copied much faster through a slice.
        if (np.diff(day_numbers) == 1).all():
            return months, slice(day_numbers[0] - origin, day_numbers[-1] - origin + 1)
        return months, day_numbers - origin

    def count(self, days: np.ndarray) -> np.ndarray:
        """Count how many of the marked `days` fall in each month."""
        # Adding bytes as they are is several times faster, and no month overflows one.
        marks = days.view(np.uint8) if days.dtype == bool else days
        return np.add.reduceat(marks, self.starts, dtype=marks.dtype).astype(np.int32)

    def known_totals(self) -> tuple[np.ndarray, np.ndarray]:
        """Give the sum of each month's known values, and their number."""
        known = ~np.isnan(self.values)
        totals = np.add.reduceat(np.where(known, self.values, 0), self.starts)
        return totals, self.count(known)

    def known_means(self) -> np.ndarray:
        """Give the mean of each month's known values, or zero if it has none."""
        totals, known_days = self.known_totals()
        return totals / np.maximum(known_days, 1)

    def count_at_least(self, threshold: float) -> np.ndarray:
        """Count each month's known days at or above `threshold`."""
        return self.count(self.values >= threshold - SLACK)

    def count_at_most(self, threshold: float) -> np.ndarray:
        """Count each month's known days at or below `threshold`."""
        return self.count(self.values <= threshold + SLACK)

    def count_reports(self) -> np.ndarray:
        """Count each month's days on which an event, such as thunder, was reported."""
        return self.count(self.values > 0)

    def maxima(self) -> np.ndarray:
        """Give each month's largest known value, or NaN if it has none."""
        return np.fmax.reduceat(self.values, self.starts)

    def missing(self, max_missing: int = MAX_MISSING) -> tuple[np.ndarray, np.ndarray]:
        """Give how many days each month lacks, and whether it is complete even so."""
        if not 0 <= max_missing <= MAX_MISSING:
            raise ValueError(f"max_missing is {max_missing}; give 0 to {MAX_MISSING} days.")
        unknown = np.isnan(self.values)
        ends_a_gap = unknown.copy()
        for days_back in range(1, GAP_DAYS):
            ends_a_gap[days_back:] &= unknown[:-days_back]
        # A gap is judged within one month, so none can end in a month's first four days.
        first_four_days = np.arange(GAP_DAYS - 1)[:, None] + self.starts
        ends_a_gap[first_four_days] = False

        missing = self.count(unknown)
        has_gap = self.count(ends_a_gap) > 0
        return missing, (missing <= max_missing) & ~has_gap

    def completeness(self, max_missing: int = MAX_MISSING) -> tuple[np.ndarray, list[str]]:
        """Give which months are complete, and the sentences that report the rest."""
        missing, complete = self.missing(max_missing)
        notes = []
        if not complete.all():
            rule = f"over {max_missing} days missing, or {GAP_DAYS} in a row"
            if max_missing == 0:
                rule = "any day missing"
            left_out = np.count_nonzero(~complete)
            notes.append(f"Incomplete months left out ({rule}): {left_out:,} of {len(complete):,}.")

        lacking = missing[complete]
        if lacking.any():
            notes.append(
                f"Months kept although they lack a few days: {np.count_nonzero(lacking):,} "
                f"(days lacking: {lacking.sum():,}). Counts in them may be low."
            )
        return complete, notes


def column_of(daily: pd.DataFrame, name: str) -> pd.Series:
    """Give one column of a daily table, having checked that it is there."""
    if not isinstance(daily, pd.DataFrame) or name not in daily:
        raise ValueError(f"Give a daily table with a {name!r} column, as read_daily returns.")
    return daily[name]


def calendar_days(series: pd.Series) -> np.ndarray:
    """Give the day of each row of a daily series, having checked that it is one."""
    index = series.index if isinstance(series, pd.Series) else None
    return _days_of(index)


def _days_of(index: pd.Index | None) -> np.ndarray:
    if not isinstance(index, pd.DatetimeIndex):
        raise ValueError("Give one daily column indexed by date, such as daily['tmax_f'].")
    if index.empty:
        raise ValueError("The daily record has no days; check the years that were selected.")
    if index.tz is not None:
        index = index.tz_localize(None)
    if index.hasnans:
        raise ValueError("The daily record has rows without a date; drop them first.")

    ticks_a_day = np.timedelta64(1, "D") // np.timedelta64(1, index.unit)
    day_numbers = index.asi8 // ticks_a_day
    days = day_numbers.view("datetime64[D]")
    # Days that rise cannot repeat, which spares most records the slower search.
    if not (np.diff(day_numbers) > 0).all():
        repeated = days[pd.Index(days).duplicated()]
        if len(repeated):
            raise ValueError(f"{repeated[0]} has more than one row; give one value a day.")
    return days


def year_spans(years: np.ndarray | pd.Index) -> str:
    """Write ascending years briefly.

    >>> year_spans(np.array([1900, 1901, 1902, 1964]))
    '1900-1902, 1964'
    """
    runs: list[list[int]] = []
    for year in np.asarray(years).tolist():
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    spans = [f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs]
    return ", ".join(spans)
