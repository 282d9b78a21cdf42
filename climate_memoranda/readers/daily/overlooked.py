"""Temperatures that a table may hold under names that are not recognised."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from climate_memoranda.readers.advice import Need
from climate_memoranda.readers.daily.layout import Layout
from climate_memoranda.readers.daily.listing import ask_for_columns, holds_numbers
from climate_memoranda.readers.daily.record import TEMPERATURES, Record
from climate_memoranda.readers.wording import listed, quoted
from climate_memoranda.records.reporting import Kind

# Such a name is not enough to read a column by, but is enough to ask about it.
_LIKE = {
    "tmax": re.compile("(?=.*(max|high))(?=.*temp)", re.IGNORECASE),
    "tmin": re.compile("(?=.*(min|low))(?=.*temp)", re.IGNORECASE),
}


@dataclass
class TableRecord(Record):
    """A table's record, with what to ask about its other columns if anything must be asked."""

    further_needs: Callable[[], list[Need]] = list


def doubt_unused_temperatures(
    record: TableRecord, layout: Layout, at: Mapping[str, int], unused: list[int], has_named: bool
) -> None:
    """A table that is read for its snow alone must not lose its temperatures unnoticed.

    `unused` has the columns that are neither read nor left out by the caller, and `has_named` is
    true if the caller has named any.
    """
    lacking = [element for element in TEMPERATURES if element not in record.readings]
    likely = [
        position
        for position in unused
        if any(_LIKE[element].match(layout.header[position]) for element in lacking)
        and holds_numbers(layout, position)
    ]
    if likely:
        shown = [f"{position} ({quoted(layout.header[position], 40)})" for position in likely]
        record.note(
            "These columns may hold temperatures, but are not recognised and are not read: "
            f"{listed(shown)}.",
            Kind.DOUBT,
            "unused_temperatures",
            advice="In columns=, pair each position with 'tmax' or 'tmin' to read it, or with None "
            "to leave it out.",
        )
    if likely or (len(lacking) == len(TEMPERATURES) and not has_named):
        record.further_needs = lambda: _needs(layout, at, unused)


def _needs(layout: Layout, at: Mapping[str, int], unused: list[int]) -> list[Need]:
    if not any(holds_numbers(layout, position) for position in unused):
        return []
    cause = "any temperatures in the other columns are lost unless you name them."
    return [ask_for_columns(cause, layout, at)]
