"""Dates as people spell them. What could be read in two ways is refused."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from itertools import product

import numpy as np
import pandas as pd

from climate_memoranda.readers.advice import Choice, needing
from climate_memoranda.readers.limits import LONGEST_VALUE
from climate_memoranda.readers.spelling import (
    MONTH_NAMES,
    TIME_OF_DAY,
    UnclearDates,
    days_from_parts,
    spelled_days,
    whole_numbers,
)
from climate_memoranda.records.reporting import Kind, Note

MONTHLY = (
    "this is a monthly summary, with one row a month, and daily values are needed. At NOAA, "
    "choose Daily Summaries (GHCN-Daily)."
)
ANY_FORMAT = Choice("date_format", "%b %d, %y", "a strptime pattern", is_example=True)
_SPREADSHEET_DAY_ZERO = np.datetime64("1899-12-30")
_YEAR_FIRST = re.compile(r"\d{8}$|\d{3,4}-\d\d-\d\d(?=$|[T ]\d\d:)")
_ALL_PLAIN = re.compile(r"(?:\d{4}-\d\d-\d\d,|\d{8},)++", re.ASCII)
# A spreadsheet that took only the days up to 12 for dates has made numbers of two cells in five.
_LEAST_SHARE_OF_DAY_NUMBERS = 0.25
_MONTH_NUMBER = r"(?:0?[1-9]|1[0-2])"
_MONTH_NAME = rf"(?:{MONTH_NAMES})[a-z]*"
_MONTH_ALONE = rf"\d{{4}}[-/]?{_MONTH_NUMBER}|(?:{_MONTH_NUMBER}|{_MONTH_NAME})\W+\d{{4}}"
_SIX_DIGIT_FORMATS = ("%y%m%d", "%d%m%y", "%m%d%y")
_YEARLESS_FORMATS = ("%b %d", "%d %b", "%B %d", "%d %B", "%m %d", "%d %m")
_UNIX_TIME = r"-?(?:\d{7}|\d{10}|\d{11})00(?:\.0)?|-?\d{8}00(?:\.0)?"
_THREE_PARTS = r"^\w+(\W+)\w+(\W+)\d+$"
# Patterns are tried on about this many dates, from all through the file.
_DATES_TRIED = 200
_IN_UTC = r" ?(?:Z|UTC|GMT|\+00(?::?00)?)$"
# East of Greenwich, midnight falls from 10:00 to 23:45 UTC the day before.
_EASTERN_MIDNIGHT = rf"[T ](?:1\d|2[0-3]):(?:00|15|30|45)(?::00(?:\.0+)?)?{_IN_UTC}"
_HOW_TO_LOCALISE = (
    "give read_daily a DataFrame with local times, made as in "
    "pd.to_datetime({}, utc=True).dt.tz_convert('Europe/Paris')."
)


def from_text(text: pd.Series, date_format: str | None, notes: list[str]) -> pd.Series:
    """Read each cell's date, without its time of day; NaT where it has none."""
    if text.str.len().max() > LONGEST_VALUE:
        text = text.str[:LONGEST_VALUE]
    _doubt_utc_midnights(text, notes)
    if date_format is not None:
        return _by_format(text, date_format, notes)
    dates = _without_format(text, notes)
    if dates.isna().all():
        _refuse_what_is_no_day(text)
    return dates


def is_iso(cell: str) -> bool:
    """Whether a date is written as a workbook's and a DataFrame's own dates are."""
    return "-" in cell and bool(_YEAR_FIRST.match(cell.strip()))


def shapes(text: pd.Series) -> pd.Series:
    """Reduce each date to its manner of spelling, such as "9/9/Y"."""
    return text.map(_shape)


def _shape(cell: str) -> str:
    date = re.sub(TIME_OF_DAY, "", cell[:LONGEST_VALUE].lower())
    date = re.sub(r"[a-z]+", "a", date)
    return re.sub(r"\d+", "9", re.sub(r"\d{4}", "Y", date))


def _without_format(text: pd.Series, notes: list[str]) -> pd.Series:
    dates = _year_first(text)
    rest = text[dates.isna()]
    rest = rest[rest.str.contains(r"\d")]
    if len(rest):
        dates = dates.fillna(_spelled(rest, notes))
    return dates


def _year_first(text: pd.Series) -> pd.Series:
    """Nearly all files put the year first, and such dates are by far the quickest to read."""
    numbers = _as_numbers(text.to_numpy())
    year, month, day = numbers // 10_000, numbers // 100 % 100, numbers % 100
    # pandas 2 parses only the years 1677 to 2262, and numpy has no such limit.
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1)
    is_date = (year > 0) & (month >= 1) & (month <= 12) & (days.astype("M8[M]") == months)
    return pd.Series(days.astype("M8[s]"), text.index).where(is_date)


def _as_numbers(cells: np.ndarray) -> np.ndarray:
    """Write 31 January 1990 as 19900131, and any cell that has not the year first as 0."""
    joined = ",".join(cells)
    if joined.count(",") == len(cells) - 1 and _ALL_PLAIN.fullmatch(f"{joined},"):
        return np.fromstring(joined.replace("-", ""), np.int64, sep=",")
    found = map(_YEAR_FIRST.match, cells)
    return np.array([int(each[0].replace("-", "")) if each else 0 for each in found], np.int64)


def from_day_of_year(year: pd.Series, day: pd.Series) -> pd.Series:
    """Day 1 is 1 January, and day 60 of a leap year is 29 February; NaT beyond the year's end."""
    ones = pd.Series("1", year.index)
    new_year = days_from_parts(year, ones, ones)
    number = whole_numbers(day)
    elapsed = number.where(number.between(1, 366)) - 1
    days = new_year + pd.to_timedelta(elapsed, unit="D").astype("m8[s]")
    return _days(days.where(days.dt.year == new_year.dt.year))


def _doubt_utc_midnights(text: pd.Series, notes: list[str]) -> None:
    # Summer time can move midnight across the date, so each cell of a file in UTC is searched.
    if text.head(9).str.contains(_IN_UTC).any() and text.str.contains(_EASTERN_MIDNIGHT).any():
        sentence = (
            "The dates are taken as written, in UTC. If their times are local midnights east of "
            "Greenwich, each is a day early."
        )
        advice = "In that case, " + _HOW_TO_LOCALISE.format("times")
        notes.append(Note(sentence, Kind.DOUBT, "utc_midnights", advice=advice))


def _refuse_what_is_no_day(text: pd.Series) -> None:
    text = text[text.str.contains(r"\d")]
    if text.empty:
        return
    example = text.iloc[0]
    six_digits = _formats_that_fit(text[text.str.fullmatch(r"\d{6}")], _SIX_DIGIT_FORMATS)
    if _are_months(text):
        if not six_digits:
            raise ValueError(MONTHLY)
        cause = f"{MONTHLY} If {example!r} is a day after all, say how it is written."
        raise needing(cause, *six_digits)
    if six_digits:
        raise needing(f"the date {example!r} has no four-digit year.", *six_digits)
    mark = re.sub(r"\w", "", example).replace("%", "")
    patterns = [f"%Y {pattern.replace(' ', mark)}" for pattern in _YEARLESS_FORMATS]
    if mark and (yearless := _formats_that_fit("2000 " + text, patterns)):
        raise needing(
            f"the dates, such as {example!r}, have no year, so they need a pattern.",
            *(each._replace(value=each.value.removeprefix("%Y ")) for each in yearless),
        )
    if re.fullmatch(_UNIX_TIME, example):
        unit = "ms" if len(example.removesuffix(".0")) > 11 else "s"
        raise ValueError(
            f"the dates, such as {example}, seem to be Unix times, whose day depends on the time "
            "zone. Export the file with ISO 8601 dates, or "
            + _HOW_TO_LOCALISE.format(f"times, unit={unit!r}")
        )


def _are_months(text: pd.Series) -> bool:
    """In a run such as "Jan 12", "Feb 12", it is the name that changes from row to row."""
    names = text.str.extract(rf"^({_MONTH_NAME})\W+\d\d$", flags=re.IGNORECASE)[0].dropna()
    if len(names) > 1:
        return bool((names != names.shift()).iloc[1:].mean() > 0.5)
    return bool(text.str.fullmatch(_MONTH_ALONE, case=False).mean() > 0.5)


def _formats_that_fit(text: pd.Series, patterns: Iterable[str]) -> list[Choice]:
    """Offer the patterns that read the most cells, unless they miss half."""
    text = text.iloc[:: len(text) // _DATES_TRIED + 1]
    shares = {pattern: _parsed(text, pattern).notna().mean() for pattern in patterns}
    best = [pattern for pattern, share in shares.items() if share == max(shares.values()) > 0.5]
    return [Choice("date_format", pattern) for pattern in best]


def _spelled(written: pd.Series, notes: list[str]) -> pd.Series:
    is_serial = written.str.fullmatch(r"\d{5}(?:[.,]\d+)?")
    if is_serial.mean() > _LEAST_SHARE_OF_DAY_NUMBERS:
        serial = written.where(is_serial).str[:5].astype(float)
        text = "Dates are taken as spreadsheet day numbers, with 1 January 2000 as 36526."
        notes.append(Note(text, Kind.CHANGE, "dates"))
        dates = _days(_SPREADSHEET_DAY_ZERO + pd.to_timedelta(serial, unit="D"))
        with suppress(ValueError):
            dates = dates.fillna(spelled_days(written[~is_serial], remedy=""))
        return dates
    try:
        return spelled_days(written, remedy="")
    except UnclearDates as error:
        # Where only some dates lack a century, it is they that need the pattern.
        short = written[written.str.match(r"(?:\d\d?|[A-Za-z]+)\W+\w+\W+\d\d\b")]
        offers = formats_for(short if len(short) else written)
        raise needing(str(error), *offers or [ANY_FORMAT]) from None


def formats_for(written: pd.Series) -> list[Choice]:
    """Offer the patterns that fit dates as this file spells them."""
    text = written.str.replace(TIME_OF_DAY, "", regex=True, case=False)
    marks = text.str.extract(_THREE_PARTS).dropna()
    if marks.empty:
        return _formats_that_fit(text, ["%d%m%Y", "%m%d%Y"])
    first_mark, second_mark = marks.mode().iloc[0].str.replace("%", "%%")
    meanings = {}
    for month, year in product(("%m", "%b", "%B"), ("%Y", "%y")):
        orders = {
            "day first": ("%d", month, year),
            "month first": (month, "%d", year),
            "year first": (year, month, "%d"),
        }
        for order, (first, second, third) in orders.items():
            meanings[f"{first}{first_mark}{second}{second_mark}{third}"] = order
    offers = _formats_that_fit(text, meanings)
    return [offer._replace(meaning=meanings[offer.value]) for offer in offers]


def _by_format(text: pd.Series, date_format: str, notes: list[str]) -> pd.Series:
    if "%d" not in date_format and "%j" not in date_format:
        raise ValueError(f"date_format={date_format!r} has no day; give one such as '%d/%m/%Y'.")
    if "%y" not in date_format.lower():
        raise needing(
            f"the pattern {date_format!r} has no year, and none is assumed. Add the year to the "
            "dates, or name the column that holds it.",
            Choice("columns", {"Yr": "year"}, is_example=True),
        )
    has_time = "%H" in date_format or "%I" in date_format
    bare = text if has_time else text.str.replace(TIME_OF_DAY, "", regex=True, case=False)
    dates = _parsed(bare, date_format)
    if "%y" in date_format:
        sentence = "Two-digit years are taken to lie within the last hundred years."
        notes.append(Note(sentence, Kind.CHANGE, "dates"))
        dates = dates.mask(dates > pd.Timestamp.now(), dates - pd.DateOffset(years=100))
    if dates.isna().any():
        dates = dates.fillna(_spelled_otherwise(text, dates.notna(), notes))
    return dates


def _parsed(text: pd.Series, date_format: str) -> pd.Series:
    times = pd.to_datetime(text, format=date_format, errors="coerce")
    dates = _days(times.dt.tz_localize(None))
    # pandas 2 parses only the years 1677 to 2262, and Python has no such limit.
    rest = text[dates.isna()]
    days = np.array([_parsed_alone(cell, date_format) for cell in rest], "M8[s]")
    return dates.fillna(pd.Series(days, rest.index))


def _parsed_alone(cell: str, date_format: str) -> np.datetime64:
    try:
        return np.datetime64(datetime.strptime(cell, date_format).date())
    except ValueError:
        return np.datetime64("NaT", "D")


def _spelled_otherwise(text: pd.Series, fits: pd.Series, notes: list[str]) -> pd.Series:
    """A sheet may hold both dates and text, and a pattern can describe only one of them."""
    if fits.any():
        shape = shapes(text)
        text = text[~shape.isin(shape[fits])]
        with suppress(ValueError):
            return _without_format(text, notes)
    return _year_first(text.where(text.map(is_iso).astype(bool), ""))


def _days(dates: pd.Series) -> pd.Series:
    return dates.astype("M8[s]").dt.normalize()
