"""Years and calendars that are not read, such as those of climate models."""

from __future__ import annotations

import re

import pandas as pd

from climate_memoranda.records.reporting import Kind, Note

FIRST_YEAR = 1650
LAST_YEAR = 2300
# Leap years repeat after this many years.
_CYCLE = 400
_MOST_MISTYPED_ROWS = 31
_YEARS_READ = f"only the years {FIRST_YEAR} to {LAST_YEAR} are read"
_FEBRUARY = r"(?:0?2(?:\.0)?|feb[a-z]*)"
_YEAR_BEFORE_1000 = r"(?<![\d:.])0\d{3}(?![\d:])"


def refuse_other_years(days: pd.Series) -> None:
    """`days` is indexed by line."""
    first, last = days.min().year, days.max().year
    if first >= FIRST_YEAR and last <= LAST_YEAR:
        return
    outside = days[~days.dt.year.between(FIRST_YEAR, LAST_YEAR)]
    if len(outside) <= min(_MOST_MISTYPED_ROWS, len(days) / 2):
        raise ValueError(
            f"line {outside.index[0]} is dated in the year {outside.iloc[0].year}, and "
            f"{_YEARS_READ}. Correct the mistyped year, or remove the line."
        )
    span = f"is of the year {first}" if first == last else f"runs from the year {first} to {last}"
    raise ValueError(f"the record {span}, and {_YEARS_READ}. {_how_to_shift(first, last)}")


def _how_to_shift(first: int, last: int) -> str:
    shift = (LAST_YEAR - last) // _CYCLE * _CYCLE
    if first + shift < FIRST_YEAR:
        return (
            "It cannot be read whole. Take up to 250 years at a time, and move them into that "
            f"range by a multiple of {_CYCLE} years, which keeps the leap days."
        )
    change = f"add {shift} to" if shift > 0 else f"subtract {-shift} from"
    return f"If the years are a model's, {change} each, which keeps the leap days."


def doubt_years_of_360_days(days: pd.Series, notes: list[str]) -> None:
    """Counted from 1 January, a model's 360 days are all real dates, though not the right ones."""
    numbers = days.dt.day_of_year
    if numbers.max() == 360 and days[numbers == 360].nunique() > 1:
        sentence = (
            "No year goes beyond day 360, as in a model's calendar of 360 days. The days are taken "
            "as those of the real calendar, so a model's would fall up to 6 days early."
        )
        advice = (
            "For a model, multiply each day's number by 365/360 and round it. Otherwise you need "
            "do nothing."
        )
        notes.append(Note(sentence, Kind.DOUBT, "calendar", advice=advice))


def refuse_unreal_dates(written: pd.Series, days: pd.Series, years: pd.Series | None) -> None:
    """Name the cause if the dates that could not be read are of another calendar or age.

    `written` has those dates by line, `years` any column of their years, and `days` all the rest.
    """
    line, example = written.index[0], written.iloc[0]
    has_early_year = re.search(_YEAR_BEFORE_1000, example)
    if has_early_year or (years is not None and re.fullmatch(r"\d{1,3}(\.0)?", years.iloc[0])):
        raise ValueError(
            f"line {line} has {example!r}, but a year needs four digits, and {_YEARS_READ}. Write "
            "the years in full. If they are a model's, move them into that range by adding a "
            f"multiple of {_CYCLE}, which keeps the leap days."
        )

    is_29th = _in_february(written, 29)
    is_30th = _in_february(written, 30)
    if days.empty or not (is_29th | is_30th).all():
        return
    if is_30th.any() and not (days.dt.day == 31).any():
        raise ValueError(
            f"line {is_30th.idxmax()} has 30 February and no month has a 31st, so this is a "
            "model's calendar of 360 days, which is not read. Remove the rows of 30 February, and "
            "of 29 February outside leap years. Each 31st will then be an unknown day."
        )
    if is_29th.all():
        raise ValueError(
            f"line {line} has {example!r}, but that year has no 29 February. Correct the date. "
            "If the calendar is a model's, with 366 days in every year, it is not read, so remove "
            "the rows of 29 February outside leap years."
        )


def _in_february(written: pd.Series, day: int) -> pd.Series:
    pattern = rf"\b{_FEBRUARY}\W+{day}(?!\d)|\b{day}\W*{_FEBRUARY}\b|^\d{{4}}02{day}"
    return written.str.contains(pattern, case=False)
