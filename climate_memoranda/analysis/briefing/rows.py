"""Picking out of a briefing's table the rows that its sentences and its page speak of."""

from __future__ import annotations

from typing import Any

import pandas as pd

from climate_memoranda.analysis import observing
from climate_memoranda.analysis.briefing.estimates import RECENT_TREND, Span
from climate_memoranda.analysis.briefing.findings import month_key
from climate_memoranda.analysis.briefing.quantities import QUANTITIES
from climate_memoranda.records.reporting import as_note
from climate_memoranda.records.validation import FEWEST_YEARS

# Each row is a named tuple of the table's columns, under its key.
Rows = dict[str, Any]
# A number names its own years if they span less than this share of its sentence's.
LEAST_SPANNED = 0.8


def in_period(table: pd.DataFrame, period: str) -> Rows:
    """Give the rows of one period."""
    return {row.key: row for row in table[table["period"] == period].itertuples()}


def leading(table: pd.DataFrame) -> Rows:
    """Give the rows of the normal, which lead the page, or else those of the whole record."""
    return in_period(table, "normal") or in_period(table, "all")


def of_months(rows: Rows, key: str) -> list[Any]:
    """Give a quantity's rows from January to December, or none if a month is lacking."""
    keys = [month_key(key, month) for month in range(1, 13)]
    if not all(each in rows for each in keys):
        return []
    return [rows[each] for each in keys]


def ends(*rows: Any) -> list[int]:
    """Give the first and the last year of each row."""
    return [year for row in rows for year in (row.first_year, row.last_year)]


def lies_within(row: Any, years: Span) -> bool:
    """Say whether a row has no year outside these."""
    return years[0] <= row.first_year and row.last_year <= years[1]


def fills(row: Any, years: Span) -> bool:
    """Say whether a row's years lie within these, and span most of them."""
    first, last = years
    return lies_within(row, years) and row.last_year - row.first_year >= LEAST_SPANNED * (
        last - first
    )


def compared(table: pd.DataFrame) -> list[tuple[Any, Any, Any]]:
    """Give the early, late and change rows of each comparison, unless its event never happened."""
    early = in_period(table, "early")
    late = in_period(table, "late")
    comparisons = []
    for key, change in in_period(table, "change").items():
        if early[key].estimate or late[key].estimate:
            comparisons.append((early[key], late[key], change))
    return comparisons


def trends(table: pd.DataFrame) -> list[Any]:
    """Give the row of each trend, unless its event never happened."""
    whole = in_period(table, "all")
    return [row for key, row in in_period(table, "trend").items() if whole[key].estimate]


def recent_trends(table: pd.DataFrame) -> list[Any]:
    """Give the trend since 1970, which only a long record has."""
    return list(in_period(table, RECENT_TREND).values())


def verdict(change: Any) -> str:
    """Say whether a change is more than chance. It is unclear if only its own interval says so."""
    if change.changed:
        return "yes"
    if change.low <= 0 <= change.high:
        return "no"
    return "unclear"


def cautions_about(row: Any, topic: str) -> list[str]:
    """Give those of a row's cautions that are on one topic."""
    return [caution for caution in row.cautions if as_note(caution).topic == topic]


def shows_the_reporting(row: Any) -> bool:
    """Say whether a row may tell more of who reported than of the weather."""
    return bool(cautions_about(row, observing.REPORTING))


def has_too_few_events(row: Any) -> bool:
    """Say whether a mean date rests on so few of its seasons that it is no average at all."""
    if row.key not in QUANTITIES or pd.isna(row.events):
        return False
    return row.events < 2 or row.events < min(FEWEST_YEARS, row.years)
