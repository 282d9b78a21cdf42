"""Which months of a daily record are complete, and in which years its events were observed.

The rule for months is the WMO's: a month is incomplete if it lacks 11 days or more, or 5 in a
row. A day with no row is a missing day.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from helpers.records.validation import as_measurements

MAX_MISSING = 10
GAP_DAYS = 5
# Far below any instrument's step, and above the error of a unit conversion or of float32.
SLACK = 1e-4
# Silence means "not observed" once this many events were due. A year without hail is common.
EVENTS_DUE = {"thunder": 3, "hail": 10}
# Some US stations show hail on about 100 days a year in 2008-2010, and on one or two otherwise.
MOST_HAIL_DAYS = 40
_LEAST_RATE = 0.25


@dataclass(frozen=True)
class Months:
    """A daily series laid out in whole calendar months, with NaN for each unknown day."""

    index: pd.PeriodIndex
    starts: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, series: pd.Series) -> "Months":
        days = calendar_days(series)
        edges = np.arange(days.min().astype("M8[M]"), days.max().astype("M8[M]") + 2)
        origin = edges[0].astype("M8[D]")
        starts = (edges.astype("M8[D]") - origin).astype(int)
        values = np.full(starts[-1], np.nan)
        values[(days - origin).astype(int)] = as_measurements(series, "daily values")
        index = pd.PeriodIndex.from_ordinals(edges[:-1].astype(np.int64), freq="M", name="month")
        return cls(index, starts[:-1], values)

    def count(self, days: np.ndarray) -> np.ndarray:
        """How many of the marked `days` fall in each month."""
        return np.add.reduceat(days, self.starts, dtype=np.int32)

    def completeness(self, max_missing: int = MAX_MISSING) -> tuple[np.ndarray, list[str]]:
        """Which months are complete, and the sentences that report the rest."""
        if not 0 <= max_missing <= MAX_MISSING:
            raise ValueError(f"max_missing is {max_missing}; give 0 to {MAX_MISSING} days.")
        unknown = np.isnan(self.values)
        gap_ends = unknown.copy()
        for back in range(1, GAP_DAYS):
            gap_ends[back:] &= unknown[:-back]
        # A gap is judged within one month, so none can end in a month's first four days.
        gap_ends[self.starts[:, None] + np.arange(GAP_DAYS - 1)] = False
        missing = self.count(unknown)
        complete = (missing <= max_missing) & (self.count(gap_ends) == 0)

        notes = []
        if not complete.all():
            rule = f"over {max_missing} days missing, or {GAP_DAYS} in a row"
            notes.append(
                f"Incomplete months left out ({rule if max_missing else 'any day missing'}): "
                f"{(~complete).sum():,} of {len(complete):,}."
            )
        if short := np.count_nonzero(missing[complete]):
            notes.append(
                f"Months kept although they lack a few days: {short:,} (days lacking: "
                f"{missing[complete].sum():,}). Counts in them may be low."
            )
        return complete, notes


def years_observed(
    counts: pd.DataFrame,
    complete: pd.DataFrame,
    event: str,
    chosen: Iterable[int] | None,
    unwatched: pd.Series,
) -> tuple[pd.Series, list[str]]:
    """Apply the rule that `event_days` states to tables of years by months, and report on it."""
    yearly, attended = counts.sum(axis=1), complete.any(axis=1)
    silent = (yearly == 0) & attended
    miscoded = (yearly > MOST_HAIL_DAYS) & (event == "hail")
    usual = yearly[(yearly > 0) & ~miscoded].mean()
    # Every year with a report has one at least, which overstates the rate of a rare event.
    rate = np.maximum(usual - 1, _LEAST_RATE)
    # A silent January says little, so each month weighs by its share of the events.
    share = complete.astype(float) @ (counts[~miscoded].sum() / yearly[~miscoded].sum())
    due = (share * silent).groupby((yearly > 0).cumsum()).transform("sum") * rate

    if chosen is None:
        unobserved = silent & ((due.round(6) >= EVENTS_DUE[event]) | unwatched)
        kept = ~unobserved & ~miscoded
        cases = [
            (unobserved, f"with no {event} report, taken as not observed"),
            (miscoded, f"with over {MOST_HAIL_DAYS} hail days, left out as miscoded"),
        ]
    else:
        kept = pd.Series(yearly.index.isin(_listed_years(chosen)), yearly.index)
        cases = [(attended & ~kept, f"of {event} left out as not observed")]
    sparse = (yearly > 0) & (yearly < share * usual / 4)
    cases += [
        (kept & silent, f"with no {event} report, counted as zero"),
        (kept & sparse, f"kept with under a quarter of the usual {event}, perhaps underreported"),
    ]
    return kept, [
        f"Years {what} (see observed_years=): {year_spans(yearly.index[years])}."
        for years, what in cases
        if years.any()
    ]


def _listed_years(chosen: Iterable[int]) -> list[int]:
    years = list(chosen) if isinstance(chosen, Iterable) else [chosen]
    # Everywhere else a pair of years is the first and the last of a period.
    is_pair = isinstance(chosen, tuple) and len(years) == 2
    if is_pair or not all(isinstance(year, Real) for year in years):
        raise ValueError(
            f"observed_years is {chosen!r}. List every year, as [1991, 1995] or range(1991, 2021)."
        )
    return years


def column_of(daily: pd.DataFrame, name: str) -> pd.Series:
    """One column of a daily table, having checked that it is there."""
    if not isinstance(daily, pd.DataFrame) or name not in daily:
        raise ValueError(f"Give a daily table with a {name!r} column, as read_daily returns.")
    return daily[name]


def calendar_days(series: pd.Series) -> np.ndarray:
    """The day of each row of a daily series, having checked that it is one."""
    if not isinstance(series, pd.Series) or not isinstance(series.index, pd.DatetimeIndex):
        raise ValueError("Give one daily column indexed by date, such as daily['tmax_f'].")
    if series.empty:
        raise ValueError("The daily record has no days; check the years that were selected.")
    index = series.index if series.index.tz is None else series.index.tz_localize(None)
    if index.hasnans:
        raise ValueError("The daily record has rows without a date; drop them first.")
    days = index.to_numpy().astype("M8[D]")
    if not (np.diff(days.view(np.int64)) > 0).all():
        repeated = days[pd.Index(days).duplicated()]
        if len(repeated):
            raise ValueError(f"{repeated[0]} has more than one row; give one value a day.")
    return days


def year_spans(years: np.ndarray | pd.Index) -> str:
    """Write ascending years briefly.

    >>> year_spans(np.array([1900, 1901, 1902, 1964]))
    '1900-1902, 1964'
    """
    runs = np.split(np.asarray(years), np.flatnonzero(np.diff(years) != 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
