"""How any table is spelled: its separator, its numbers and missing marks, and its dates."""

from __future__ import annotations

import csv
import re
import unicodedata

import numpy as np
import pandas as pd

from climate_memoranda.readers.limits import LONGEST_VALUE

SEPARATORS = "\t;|,"
MONTH_NAMES = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
TIME_OF_DAY = r"(?:[t\s,]+|(?<=\d{4}):)(\d{1,2}:\d\d.*)"
_MONTHS = {name: str(number) for number, name in enumerate(MONTH_NAMES.split("|"), start=1)}
# These are the words of "Monday, the 3rd of May" that add nothing to the date.
_ORNAMENTS = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b"
_EIGHT_DIGITS = r"^(\d{4})(\d\d)(\d\d)(?:[.,]0+)?$"
_DATE_PART = rf"(\d+(?!\d)|(?:{MONTH_NAMES})[a-z]*)[^a-z0-9]*"
_MISSING = re.compile(r"m*|na|n/a|n\.a\.|#n/a|<na>|nan|null|none|missing|unknown|[-–—*?.]+")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d\d?)?")


class UnclearDates(ValueError):
    """The dates can be read only with a pattern that says how they are written."""


def split(line: str, separator: str) -> list[str]:
    """The trimmed cells of one line, so that a stray quote cannot swallow the lines below."""
    readable = line[: csv.field_size_limit()]
    cells = next(csv.reader([readable], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def number(cell: str) -> float:
    """NaN for a blank or a word for "missing", and infinity for anything else but a number.

    >>> number(" -1.5"), number("N/A"), number("warm")
    (-1.5, nan, inf)
    """
    cell = cell.strip().lower()
    if len(cell) <= LONGEST_VALUE and _NUMBER.fullmatch(cell):
        return float(cell)
    if _MISSING.fullmatch(cell):
        return np.nan
    return np.inf


def whole_numbers(text: pd.Series) -> pd.Series:
    """NaN for any cell that is not a whole number, such as "2004" or "2004,0"."""
    codes, spellings = pd.factorize(text, use_na_sentinel=False)
    values = np.array([_whole_number(str(cell)) for cell in spellings])
    return pd.Series(values[codes], text.index, dtype=float)


def _whole_number(cell: str) -> float:
    value = number(unicodedata.normalize("NFKC", cell).replace(",", "."))
    return value if value.is_integer() else np.nan


def days_from_parts(year: pd.Series, month: pd.Series, day: pd.Series) -> pd.Series:
    """Put together dates from the text of their parts; NaT where they make none."""
    codes, spellings = pd.factorize(month, use_na_sentinel=False)
    numbered = pd.Series([_MONTHS.get(str(cell).lower()[:3], cell) for cell in spellings])
    month = whole_numbers(numbered).take(codes).set_axis(month.index)
    year = whole_numbers(year)
    day = whole_numbers(day)
    valid = year.between(1000, 9999) & month.between(1, 12) & day.between(1, 31)

    months_since_1970 = (year - 1970) * 12 + month - 1
    months = months_since_1970.where(valid, 0).to_numpy(np.int64).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1).where(valid, 0).to_numpy(np.int64)
    # A date such as 31 April has run on into the next month.
    valid &= days.astype("M8[M]") == months
    return pd.Series(days.astype("M8[s]"), year.index).where(valid)


def spelled_days(written: pd.Series, remedy: str) -> pd.Series:
    """Read dates, without their time, in the one order of day and month that fits them all.

    A cell that holds no date is NaT. Dates that could be read in two ways are refused.
    """
    first, second, third = _date_parts(written)
    year_first = first.str.fullmatch(r"\d{4}")
    year_last = third.str.fullmatch(r"\d{4}")
    yearless = written[(third != "") & ~year_first & ~year_last]
    if len(yearless):
        cause = f"the date {yearless.iloc[0]!r} has no four-digit year."
        raise UnclearDates(f"{cause} {remedy}".rstrip())

    day_first = days_from_parts(third, second, first)
    month_first = days_from_parts(third, first, second)
    numeric = year_last & first.str.isdigit() & second.str.isdigit()
    only_day_first = written[numeric & day_first.notna() & month_first.isna()]
    only_month_first = written[numeric & month_first.notna() & day_first.isna()]
    if len(only_day_first) and len(only_month_first):
        raise ValueError(
            f"the dates mix day-first ({only_day_first.iloc[0]}) and month-first "
            f"({only_month_first.iloc[0]}) order. Write them all as year-month-day."
        )
    either = written[day_first.notna() & month_first.notna() & (day_first != month_first)]
    if len(either) and only_day_first.empty and only_month_first.empty:
        cause = (
            f"the date {either.iloc[0]!r} is ambiguous: it may have the day or the month first, "
            "and no day above 12 shows which."
        )
        raise UnclearDates(f"{cause} {remedy}".rstrip())

    dates = day_first if len(only_day_first) else month_first
    # A date with its month in words can be read in either order, whatever the others have.
    dates = dates.fillna(day_first).fillna(month_first)
    return dates.fillna(days_from_parts(first, second, third))


def _date_parts(written: pd.Series) -> tuple[pd.Series, pd.Series, pd.Series]:
    """Split each date into its three parts, which are blank if it has not just three."""
    text = written.str[:LONGEST_VALUE].str.lower()
    if len(text) and text.str.fullmatch(r"[0-9]+[-/.][0-9]+[-/.][0-9]+").all():
        # Most files have plain numbers, which are far quicker to split all at once.
        pieces = re.split("[-/.]", "/".join(text.to_numpy()))
        first, second, third = (pd.Series(pieces[start::3], text.index) for start in range(3))
        return first, second, third
    text = text.str.replace(f"{TIME_OF_DAY}|{_ORNAMENTS}", "", regex=True)
    text = text.str.replace(_EIGHT_DIGITS, r"\1-\2-\3", regex=True)
    parts = text.str.extract(f"^{_DATE_PART}{_DATE_PART}{_DATE_PART}$").fillna("").astype(str)
    return parts[0], parts[1], parts[2]
