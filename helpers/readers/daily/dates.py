"""Dates as people spell them. What could be read in two ways is refused."""

import numpy as np
import pandas as pd

MONTHLY = (
    "this is a monthly summary, with one row a month, and daily values are needed. At NOAA, "
    "choose Daily Summaries (GHCN-Daily)."
)
_MONTH_NAMES = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_MONTHS = {name: str(number) for number, name in enumerate(_MONTH_NAMES.split("|"), start=1)}
_TIME_OF_DAY = r"(?:[t\s,]+|(?<=\d{4}):)\d{1,2}:\d\d.*"
_ORNAMENTS = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b"
_SPREADSHEET_DAY_ZERO = np.datetime64("1899-12-30")


def from_text(text: pd.Series, date_format: str | None, notes: list[str]) -> pd.Series:
    """Read each cell's date, without its time of day; NaT where it has none."""
    if date_format is not None:
        return _by_format(text, date_format, notes)
    compact = text.str.fullmatch(r"\d{8}")
    plain = text.str.replace("-", "").where(text.str.fullmatch(r"\d{4}-\d\d-\d\d"))
    dates = _days(pd.to_datetime(plain.mask(compact, text), format="%Y%m%d", errors="coerce"))
    if (rest := dates.isna() & text.str.contains(r"\d")).any():
        dates[rest] = _spelled(text[rest], notes)
    month_only = rf"\d{{4}}[-/]?\d\d?|\d\d?[-/.]\d{{4}}|(?:{_MONTH_NAMES})[a-z]*\W+\d+"
    if dates.isna().all() and text.str.fullmatch(month_only, case=False).any():
        raise ValueError(MONTHLY)
    return dates


def from_parts(year: pd.Series, month: pd.Series, day: pd.Series) -> pd.Series:
    """Put together dates from the text of their parts; NaT where they make none."""
    named = month.str.lower().str[:3].map(_MONTHS)
    year, month, day = (_whole(part) for part in (year, month.mask(named.notna(), named), day))
    valid = year.between(1000, 9999) & month.between(1, 12) & day.between(1, 31)
    months = ((year - 1970) * 12 + month - 1).where(valid, 0).to_numpy(np.int64).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1).where(valid, 0).to_numpy(np.int64)
    return _days(pd.Series(days, year.index).where(valid & (days.astype("M8[M]") == months)))


def _spelled(written: pd.Series, notes: list[str]) -> pd.Series:
    text = written.str.lower().str.replace(f"{_TIME_OF_DAY}|{_ORNAMENTS}", "", regex=True)
    if text.str.fullmatch(r"\d{5}(?:[.,]\d+)?").mean() > 0.5:
        notes.append("Dates are taken as spreadsheet day numbers, with 1 January 2000 as 36526.")
        number = _whole(text.str.extract(r"^(\d{5})(?:[.,]\d+)?$")[0])
        return _days(_SPREADSHEET_DAY_ZERO + pd.to_timedelta(number, unit="D"))
    text = text.str.replace(r"^(\d{4})(\d\d)(\d\d)(?:[.,]0+)?$", r"\1-\2-\3", regex=True)
    part = rf"(\d+(?!\d)|(?:{_MONTH_NAMES})[a-z]*)[^a-z0-9]*"
    first, second, third = (cells for _, cells in text.str.extract(f"^{part * 3}$").items())
    first, second, third = (cells.fillna("").astype(str) for cells in (first, second, third))

    year_first, year_last = first.str.fullmatch(r"\d{4}"), third.str.fullmatch(r"\d{4}")
    if (short := (third != "") & ~year_first & ~year_last).any():
        raise ValueError(
            f"the date {written[short].iloc[0]!r} has no four-digit year. Give date_format=, such "
            "as '%m/%d/%y', or save the years in full."
        )
    day_first, month_first = from_parts(third, second, first), from_parts(third, first, second)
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
        raise ValueError(
            f"the date {either.iloc[0]!r} is ambiguous: no day above 12 shows the order of day "
            "and month. Give date_format=, such as '%m/%d/%Y' or '%d/%m/%Y'."
        )
    dates = day_first.fillna(month_first) if len(only_day_first) else month_first.fillna(day_first)
    return dates.fillna(from_parts(first, second, third))


def _by_format(text: pd.Series, date_format: str, notes: list[str]) -> pd.Series:
    if "%d" not in date_format and "%j" not in date_format:
        raise ValueError(f"date_format={date_format!r} has no day; give one such as '%d/%m/%Y'.")
    if "%H" not in date_format and "%I" not in date_format:
        text = text.str.replace(_TIME_OF_DAY, "", regex=True, case=False)
    dates = _days(pd.to_datetime(text, format=date_format, errors="coerce").dt.tz_localize(None))
    if "%y" in date_format:
        notes.append("Two-digit years are taken to lie within the last hundred years.")
        dates = dates.mask(dates > pd.Timestamp.now(), dates - pd.DateOffset(years=100))
    return dates


def _whole(text: pd.Series) -> pd.Series:
    number = pd.to_numeric(text, errors="coerce").astype(float)
    return number.where(number % 1 == 0)


def _days(dates: pd.Series) -> pd.Series:
    return dates.astype("M8[s]").dt.normalize()
