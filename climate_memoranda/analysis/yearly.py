"""One station's days as one value a year: the pipeline behind briefings and network rows.

Gaps must not bias a series. So a month's count is scaled up for the days that it lacks, a season
counts or not whatever its outcome, and under-reported thunder is left out. It is all numpy,
because a network runs it once a station.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from climate_memoranda.records import first_dates
from climate_memoranda.records.completeness import Months, year_spans
from climate_memoranda.records.observed_years import judge_years, under_reported
from climate_memoranda.records.season_search import AUGUST, SeasonDates
from climate_memoranda.records.seasons import first_day_of
from climate_memoranda.records.snow_evidence import weather_of
from climate_memoranda.records.unmeasured_snow import find_unmeasured

INCOMPLETE = "left out for want of a complete month"
MIDSUMMER_FREEZE = "in which a freeze just after midsummer counts as the first"
SNOW_UNMEASURED = "left out because their snow seems to have gone unmeasured"
FIRST_SNOW_MISSED = "left out because their first snowfall seems to have been missed"
UNDER_REPORTED = "left out as under-reported"
LONGEST_GROWING_SEASON = 365
# A year's hottest day is in doubt if more than this share of its warmest quarter is unknown.
_MOST_SUMMER_UNKNOWN = 0.1
_DAYS_IN_A_QUARTER = 92

# Each phrase, with the years of which it is true or with a mark for each year.
Remarks = dict[str, np.ndarray]


@dataclass(frozen=True)
class Yearly:
    """A value for each usable year or season; for dates, NaN is a season without the event.

    `by_month` has a row for each of those years. `remarks` holds the years of which each phrase
    is true, whether they were used or not. `dated` is every season whose own date is known.
    """

    years: np.ndarray
    values: np.ndarray
    by_month: np.ndarray | None = None
    remarks: Remarks = field(default_factory=dict)
    dated: Yearly | None = None

    def __len__(self) -> int:
        return len(self.years)

    @property
    def has_midsummer_freezes(self) -> bool:
        """Whether any season's first freeze came just after the seasons divide."""
        return len(self.remarks.get(MIDSUMMER_FREEZE, ())) > 0

    def between(self, span: tuple[int, int] | None) -> Yearly:
        """Give the part from the first year of `span` to its last, or all if it is None."""
        if span is None:
            return self
        first, last = span
        if self.dated is not None:
            dated = self.dated.between(span)
            # If no season's date is lacking, then none was chosen for being early.
            if len(dated) == last - first + 1:
                return dated

        def within(years: np.ndarray) -> np.ndarray:
            return (years >= first) & (years <= last)

        kept = within(self.years)
        by_month = None if self.by_month is None else self.by_month[kept]
        remarks = {phrase: years[within(years)] for phrase, years in self.remarks.items()}
        return Yearly(self.years[kept], self.values[kept], by_month, remarks)

    def notes(self) -> list[str]:
        """Give each remark that is true of any year, with those years."""
        remarks = self.remarks.items()
        return [f"{phrase}: {year_spans(years)}" for phrase, years in remarks if len(years)]


class Station:
    """The yearly series of a table from `read_daily`, with thresholds in °F and inches.

    A year is judged by the whole record, so choose years afterwards, with `Yearly.between`.

    >>> from climate_memoranda import paths, read_daily
    >>> station = Station(read_daily(paths.OBSERVED / "greer.dly.gz"))
    >>> station.event_days("thunder").between((1963, 1965)).values.tolist()
    [35.0, 37.0, 54.0]
    """

    def __init__(self, daily: pd.DataFrame) -> None:
        self._daily = daily
        self._calendar, self._positions = Months.whole_years(daily.index)
        # pandas numbers months from the start of 1970.
        self.years = self._calendar.index.asi8[::12] // 12 + 1970
        self.year_starts = self._calendar.starts[::12]
        lengths = np.diff(self._calendar.starts, append=len(self._calendar.values))
        self.month_lengths = _years_by_months(lengths)
        self._laid_out: dict[str, Months] = {}
        self._known: dict[str, np.ndarray] = {}

    def days(self, column: str) -> Months:
        """Give one column, laid out in whole years."""
        if column not in self._laid_out:
            values = self._calendar.values.copy()
            values[self._positions] = self._daily[column].to_numpy(float, na_value=np.nan)
            self._laid_out[column] = replace(self._calendar, values=values)
        return self._laid_out[column]

    def date_at(self, position: int) -> pd.Timestamp:
        """Give the date of a position among the values of `days`."""
        first_day = np.datetime64(f"{self.years[0]:04d}-01-01")
        return pd.Timestamp(first_day + np.timedelta64(position, "D"))

    def has(self, column: str) -> bool:
        """Say whether a column has any complete month."""
        return not np.isnan(self.known_days(column)).all()

    def known_days(self, column: str) -> np.ndarray:
        """Count the known days in each complete month, as years by months with NaN for the rest."""
        if column not in self._known:
            missing, complete = map(_years_by_months, self.days(column).missing())
            self._known[column] = np.where(complete, self.month_lengths - missing, np.nan)
        return self._known[column]

    def months_beyond(
        self, column: str, limit_f: float, at_least: bool | None = None
    ) -> np.ndarray:
        """Count the days beyond a limit, as years by months.

        Unless `at_least` says otherwise, maxima count at or above it, and minima at or below.
        """
        if at_least is None:
            at_least = column == "tmax_f"
        if at_least:
            return _years_by_months(self.days(column).count_at_least(limit_f))
        return _years_by_months(self.days(column).count_at_most(limit_f))

    def monthly_means(self, column: str) -> np.ndarray:
        """Give the mean of each complete month, as years by months."""
        means = _years_by_months(self.days(column).known_means())
        return np.where(np.isnan(self.known_days(column)), np.nan, means)

    def mean_temperatures(self, *columns: str) -> Yearly:
        """Average the twelve monthly means of these columns in each complete year."""
        monthly = np.mean([self.monthly_means(column) for column in columns], axis=0)
        means = monthly.mean(axis=1)
        kept = ~np.isnan(means)
        gappy = ~kept & self._spanned(columns[0], self.years)
        return Yearly(self.years[kept], means[kept], remarks={INCOMPLETE: self.years[gappy]})

    def days_beyond(self, column: str, limit_f: float, at_least: bool | None = None) -> Yearly:
        """Count the hot days or the cold nights in each complete year."""
        every_year = np.ones(len(self.years), bool)
        return self._totals(column, self.months_beyond(column, limit_f, at_least), every_year, {})

    def event_days(self, event: str, observed_years: Iterable[int] | None = None) -> Yearly:
        """Count the days with "thunder" or "hail" in each year that was complete and observed.

        The rules are those of `climate_memoranda.event_days`, and years of thunder that is plainly
        under-reported go too. `observed_years` replaces all of them.
        """
        counts = self._reports(event)
        observed, remarks = self._observed(event, observed_years)
        if event == "thunder" and observed_years is None:
            totals = self._scaled(event, counts).sum(axis=1)
            sparse = under_reported(np.where(observed, totals, np.nan))
            remarks[UNDER_REPORTED] = sparse
            observed = observed & ~sparse
        return self._totals(event, counts, observed, remarks)

    def hottest_days(self) -> Yearly:
        """Give the highest maximum of each complete year whose warmest quarter is nearly whole."""
        known = self.known_days("tmax_f")
        complete = ~np.isnan(known.sum(axis=1))
        monthly = _years_by_months(self.days("tmax_f").maxima())
        summer_months = monthly[complete].sum(axis=0).argsort()[-3:]
        summer_days = known[:, summer_months].sum(axis=1)
        doubtful = summer_days < _DAYS_IN_A_QUARTER * (1 - _MOST_SUMMER_UNKNOWN)
        kept = complete & ~doubtful
        remarks = {
            INCOMPLETE: self.years[~complete & self._spanned("tmax_f", self.years)],
            "left out because summer lacks too many days": self.years[complete & doubtful],
        }
        return Yearly(self.years[kept], monthly[kept].max(axis=1), remarks=remarks)

    def first_snowfall(self, inches: float) -> Yearly:
        """Give the day of each whole season's first snowfall. A southern winter is refused.

        The seasons in which it went unmeasured are left out, as `first_snowfall` leaves them.
        """
        weather = weather_of(self._daily, self._calendar, self._positions)
        unmeasured = find_unmeasured(self.days("snow_in"), weather, inches)
        set_aside = {
            SNOW_UNMEASURED: unmeasured.in_a_run,
            FIRST_SNOW_MISSED: unmeasured.first_missed,
        }
        found = first_dates.snowfall_dates(unmeasured.snow, inches)
        in_summer = found.day < first_day_of(9)
        remarks = {"kept with a snowfall in July or August, which may be hail": in_summer}
        return self._seasons("snow_in", found.season, found, remarks, set_aside)

    def freezes(self, at_most_f: float, *, last: bool) -> Yearly:
        """Give the day of the first or last freeze, under the year of that autumn or that spring.

        Seasons divide on 1 August, as NOAA's do, or on 1 February in the south. A climate whose
        first freeze mostly comes just after that has none, and is refused.
        """
        found = first_dates.freezing_dates(
            self.days("tmin_f"), at_most_f, last, self.southern, first_month=AUGUST
        )
        if last:
            springs = found.season if self.southern else found.season + 1
            return self._seasons("tmin_f", springs, found, {})
        if found.in_midsummer[found.clear].sum() > found.clear.sum() / 2:
            raise ValueError("it freezes at midsummer in most years, so no freeze is the first")
        return self._seasons("tmin_f", found.season, found, {MIDSUMMER_FREEZE: found.in_midsummer})

    def growing_seasons(self, at_most_f: float) -> Yearly:
        """Count the days from each spring's last freeze to the next freeze, up to a year."""
        spring = self.freezes(at_most_f, last=True)
        autumn = self.freezes(at_most_f, last=False)
        # A southern summer ends in the year after it begins.
        summers = autumn.years - 1 if self.southern else autumn.years
        years, in_spring, in_autumn = np.intersect1d(spring.years, summers, return_indices=True)
        days = autumn.values[in_autumn] + 365 - spring.values[in_spring]
        # A winter with no freeze is NaN, and leaves at least a year between two freezes.
        return Yearly(years, np.fmin(days, LONGEST_GROWING_SEASON))

    @cached_property
    def southern(self) -> bool:
        """Whether winter is in June-August."""
        latitude = self._daily.attrs.get("latitude")
        return first_dates.has_southern_winter(self.days("tmin_f"), latitude)

    def _reports(self, event: str) -> np.ndarray:
        return _years_by_months(self.days(event).count_reports())

    def _observed(self, event: str, chosen: Iterable[int] | None) -> tuple[np.ndarray, Remarks]:
        unwatched = np.zeros(len(self.years), bool)
        if event == "hail" and self._reports("thunder").any():
            # Hail is too rare to show that nobody was watching, but missing thunder shows it.
            watched, _ = self._observed("thunder", None)
            unwatched = ~watched | np.isnan(self.known_days("thunder")).all(axis=1)
        complete = ~np.isnan(self.known_days(event))
        judged = judge_years(self.years, self._reports(event), complete, event, chosen, unwatched)
        remarks = {
            "left out as not observed": judged.unobserved,
            "left out as miscoded, with too many days to believe": judged.miscoded,
        }
        # A year without hail is too common to remark on.
        if event == "thunder":
            counted = judged.kept & complete.all(axis=1)
            remarks["counted as zero, having no report"] = judged.silent & counted
        return judged.kept, remarks

    def _scaled(self, column: str, counts: np.ndarray) -> np.ndarray:
        return counts * self.month_lengths / self.known_days(column)

    def _totals(
        self, column: str, counts: np.ndarray, observed: np.ndarray, remarks: Remarks
    ) -> Yearly:
        monthly = self._scaled(column, counts)
        totals = monthly.sum(axis=1)
        kept = ~np.isnan(totals) & observed
        gappy = np.isnan(totals) & observed
        days_added = totals - counts.sum(axis=1)
        marked = {
            INCOMPLETE: gappy & self._spanned(column, self.years),
            **remarks,
            "scaled up for a few missing days": kept & (days_added >= 0.5),
        }
        listed = {phrase: self.years[marks] for phrase, marks in marked.items()}
        return Yearly(self.years[kept], totals[kept], monthly[kept], listed)

    def _seasons(
        self,
        column: str,
        years: np.ndarray,
        found: SeasonDates,
        remarks: Remarks,
        set_aside: Remarks | None = None,
    ) -> Yearly:
        """`set_aside` has the years that were made unknown on purpose, under each reason."""
        set_aside = set_aside or {}
        could_be_gappy = self._spanned(column, years)
        for unknown_years in set_aside.values():
            could_be_gappy[unknown_years - years[0]] = False

        def keeping(kept: np.ndarray) -> Yearly:
            listed = {"left out because a gap could hide the date": years[~kept & could_be_gappy]}
            listed |= set_aside
            for phrase, marks in remarks.items():
                listed[phrase] = years[kept & marks]
            return Yearly(years[kept], found.day[kept], remarks=listed)

        has_date = found.clear & ~np.isnan(found.day)
        return replace(keeping(found.whole), dated=keeping(has_date))

    def _spanned(self, column: str, years: np.ndarray) -> np.ndarray:
        """Say which `years` lie between the column's first complete month and its last."""
        attended = self.years[~np.isnan(self.known_days(column)).all(axis=1)]
        if len(attended) == 0:
            return np.zeros(len(years), bool)
        return (years >= attended[0]) & (years <= attended[-1])


def _years_by_months(monthly: np.ndarray) -> np.ndarray:
    return monthly.reshape(-1, 12)
