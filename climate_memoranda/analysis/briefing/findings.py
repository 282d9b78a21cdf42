"""What a briefing knows about a station, as numbers: its yearly series and its tidy table."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.analysis import observing
from climate_memoranda.analysis.briefing.estimates import (
    RECENT_FROM,
    RECENT_TREND,
    TRENDS,
    Comparison,
    Row,
    Span,
    estimate_all,
    periods_of,
)
from climate_memoranda.analysis.briefing.quantities import QUANTITIES, SERIES
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.yearly import Yearly
from climate_memoranda.records.maxima import far_ahead
from climate_memoranda.records.reporting import Kind, Note, refusal_noted
from climate_memoranda.records.seasons import day_and_month
from climate_memoranda.records.validation import MONTHS

CHANGES = ("change", *TRENDS)
_YEARS = ["first_year", "last_year", "years"]
_NUMBERS = ["estimate", "low", "high"]
_DATES = ["date", "low_date", "high_date"]
_COLUMNS = ["key", "quantity", "unit", "period", *_YEARS, *_NUMBERS, "changed", *_DATES]
_COLUMNS += ["printed", "caution", "events"]
# These serve the page, and are left out of the table that a user gets.
PRIVATE_COLUMNS = ["kind", "month", "cautions"]
_MOST_DATES_NAMED = 3
_UNSTEADY = Note("not the level of today, because the yearly maximum has changed", Kind.DOUBT)


class Findings:
    """Gathers what `surface` and `aloft` find, in °F and inches, and keeps it in `units`."""

    # These are the years of the daily record's normal.
    normal: Span | None = None
    # These are the years that the caller chose for it, if any.
    stated_normal: Span | None = None

    def __init__(
        self, units: Units, years: Span | None, compare: Comparison, normal: Span | None = None
    ) -> None:
        self.stated_normal = normal
        self.units = units
        self.years = years
        self.compare = compare
        self.daily: pd.DataFrame | None = None
        self.water: pd.Series | None = None
        self.sounding_station = ""
        self.sounding_name = ""
        self.periods: dict[str, dict[str, Yearly]] = {}
        self.printed: dict[str, str] = {}
        # Each figure has its lines here, by label.
        self.curves: dict[str, dict[str, pd.Series]] = {}
        self.remarks: list[str] = []
        # These are the cautions on a series' rare levels, by the name of the series.
        self.doubtful_maxima: dict[str, Note] = {}
        self._rows: list[Row] = []

    @property
    def station(self) -> str | None:
        """The ID of the daily record's station."""
        return None if self.daily is None else self.daily.attrs.get("station")

    def among(self, years: Any) -> np.ndarray:
        """Say which of `years` were chosen."""
        first, last = self.years or (0, 9999)
        return (years >= first) & (years <= last)

    def stated_within(self, first: int, last: int) -> Span | None:
        """Give the part of the stated normal that a record covers, or None if there is none."""
        if self.stated_normal is None:
            return None
        start = max(self.stated_normal[0], first)
        end = min(self.stated_normal[1], last)
        return (int(start), int(end)) if start <= end else None

    def unless_refused(self, topic: str) -> AbstractContextManager[None]:
        """Note a method's refusal of the data, and go on."""
        return refusal_noted(lambda why: self.remarks.append(f"{topic}: {why.rstrip('.')}."))

    def add_series(self, name: str, series: Yearly, kind: str = "days") -> None:
        """Keep a series of the catalogue, divided into its periods."""
        shown = replace(series, values=self.units.shown(series.values, kind))
        # Soundings may cover quite other years than the daily record does.
        normal = self.normal if SERIES[name].from_daily else None
        is_stated = self.stated_normal is not None
        if is_stated:
            normal = self.stated_within(*(self.years or (0, 9999)))
        self.periods[name] = periods_of(
            shown, self.years, self.compare, normal, is_stated=is_stated
        )

    def add_rows(self, rows: list[Row], label: str, kind: str, month: int | None = None) -> None:
        """Keep rows that the catalogue does not make. A month's name is added to their keys."""
        for row in rows:
            key = row["key"] if month is None else month_key(row["key"], month)
            self._rows.append(row | {"key": key, "quantity": label, "kind": kind, "month": month})

    def add_months(
        self,
        key: str,
        label: str,
        kind: str,
        values: pd.Series,
        period: str = "all",
        years: Span | None = None,
        cautions: Iterable[Note] = (),
        low_if_certain: float = np.nan,
    ) -> None:
        """Keep a plain value for each month that has one. A chance of 1 gets a lower limit."""
        row: Row = {"key": key, "period": period, "cautions": tuple(cautions)}
        if years is not None:
            row["first_year"], row["last_year"] = years
        for month, value in self.units.shown(values, kind).dropna().items():
            limits = {"low": low_if_certain, "high": 1} if value == 1 and low_if_certain > 0 else {}
            self.add_rows([row | {"estimate": value} | limits], label, kind, month)

    def add_record(
        self,
        key: str,
        label: str,
        kind: str,
        values: pd.Series,
        *,
        lowest: bool = False,
        cautions: Iterable[Note] = (),
    ) -> None:
        """Keep the extreme of dated values. NaN is a known day that does not compete."""
        if values.isna().all():
            return
        extreme = values.min() if lowest else values.max()
        days = values.index[np.isclose(values, extreme)].normalize().unique()
        when = ", ".join(full_date(day) for day in days[-_MOST_DATES_NAMED:])
        if len(days) > _MOST_DATES_NAMED:
            when += f" and {len(days) - _MOST_DATES_NAMED:,} earlier"
        row = {
            "key": f"record_{key}",
            "period": "all",
            "estimate": self.units.shown(extreme, kind),
            "date": when,
            "first_year": values.index.year.min(),
            "last_year": values.index.year.max(),
            "cautions": tuple(cautions),
        }
        self.add_rows([row], label, kind)

    def check_maxima(self, name: str) -> None:
        """Remark on a year whose maximum is far ahead of the rest, unless it is doubted already."""
        if name in self.doubtful_maxima:
            return
        used = self.periods[name]["all"]
        maxima = pd.Series(used.values, pd.Index(used.years, name="year"))
        for doubt in far_ahead(maxima):
            self.remarks.append(Note(f"For {SERIES[name].topic}: {doubt}", Kind.DOUBT))

    def table(self) -> pd.DataFrame:
        """Give one row for each quantity and period."""
        rows = estimate_all(self.periods, trends=self.compare == "trend")
        keys = list(QUANTITIES)
        rows.sort(key=lambda row: keys.index(row["key"]))
        changed = {QUANTITIES[row["key"]].series for row in rows if row.get("changed")}
        for row in rows:
            quantity = QUANTITIES[row["key"]]
            row["quantity"] = quantity.label
            row["kind"] = quantity.unit
            row["cautions"] = tuple(self.cautions_on(row["key"], row["period"]))
            if quantity.extreme and quantity.series in changed:
                row["cautions"] += (_UNSTEADY,)

        finished = [self._finished(row) for row in rows + self._rows]
        table = pd.DataFrame(finished, columns=_COLUMNS + PRIVATE_COLUMNS)
        types = dict.fromkeys([*_YEARS, "events", "month"], "Int64")
        types |= dict.fromkeys(_NUMBERS, "float64")
        return table.astype(types)

    def cautions_on(self, key: str, period: str) -> list[Note]:
        """Say why a row of the catalogue may show the observing and not the weather."""
        quantity = QUANTITIES[key]
        name = quantity.series
        instrument = SERIES[name].instrument
        if quantity.extreme:
            return [self.doubtful_maxima[name]] if name in self.doubtful_maxima else []
        if period in CHANGES:
            years, values = self._tested(name, period)
            cautions = observing.doubts_of_change(instrument, years, values, self.station)
            if instrument is observing.Instrument.THERMOMETER:
                cautions += self._jump_in_temperature(period)
            return cautions
        if period not in ("all", "normal"):
            return []
        # A step anywhere in the reports leaves it open which side of it is right.
        doubts = observing.doubts_of(instrument, self.periods[name][period], self.station)
        if instrument is observing.Instrument.EYE:
            on_all = observing.doubts_of(instrument, self.periods[name]["all"], self.station)
            return max(on_all, doubts, key=len)
        return doubts

    def _tested(self, name: str, period: str) -> tuple[np.ndarray, np.ndarray]:
        """Give the years and the values behind a trend or a comparison."""
        periods = self.periods.get(name, {})
        wanted = ("all",) if period in TRENDS else ("early", "late")
        parts = [periods[each] for each in wanted if each in periods]
        if period == RECENT_TREND:
            parts = [part.between((RECENT_FROM, 9999)) for part in parts]
        years = np.array([year for part in parts for year in part.years])
        values = np.array([value for part in parts for value in part.values])
        return years, values

    def _jump_in_temperature(self, period: str) -> list[Note]:
        """A move shows most plainly in the mean, but touches all that the thermometers give."""
        return observing.jump_in_temperature(*self._tested("mean_temperature", period))

    def _finished(self, row: Row) -> Row:
        kind = row["kind"]
        period = row["period"]
        defaults: Row = dict.fromkeys(_DATES, "") | {"changed": False, "cautions": ()}
        if kind == "date" and period not in CHANGES:
            for date, number in zip(_DATES, _NUMBERS, strict=True):
                defaults[date] = self.units.number(row.get(number, np.nan), kind)

        finished = defaults | row
        finished["quantity"] = self.units.named(row["quantity"])
        finished["unit"] = self._unit(kind, period)
        finished["printed"] = self.printed.get(row["key"], "") if period == "all" else ""
        finished["caution"] = "; ".join(finished["cautions"])
        return finished

    def _unit(self, kind: str, period: str) -> str:
        if kind == "date" and period in CHANGES:
            kind = "days"
        unit = self.units.unit(kind)
        return f"{unit} per decade" if period in TRENDS else unit


def month_key(key: str, month: int) -> str:
    """Give the key of a quantity's row for one month, such as `hot_days_jul`."""
    return f"{key}_{MONTHS[month - 1].lower()}"


def full_date(day: pd.Timestamp) -> str:
    """Write a date with its year, in English whatever the locale."""
    return f"{day_and_month(day)} {day.year}"
