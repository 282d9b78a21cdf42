"""Columns that may not hold what their names were taken to mean."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from climate_memoranda.readers.advice import Need
from climate_memoranda.readers.daily.header import heading_over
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
# Under a heading with one of these words, "Max" is not the air's and "Snow" is not a day's fall.
_NOT_OF_AIR = re.compile(r"\b(humid|dew|soil|water|sea\b|wet|wind|pressure)", re.IGNORECASE)
_NOT_OF_FALL = re.compile(r"\b(depth|ground|water)", re.IGNORECASE)
_OTHER_SUBJECTS = {"tmax": _NOT_OF_AIR, "tmin": _NOT_OF_AIR, "snow": _NOT_OF_FALL}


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


def doubt_upper_headings(
    record: Record, layout: Layout, at: Mapping[str, int], named: Collection[int]
) -> None:
    """Warn if a stacked header gives another subject to a column that is not among the `named`."""
    if not layout.upper_rows:
        return
    for element, other_subject in _OTHER_SUBJECTS.items():
        if element not in at or at[element] in named:
            continue
        position = at[element]
        heading = heading_over(layout.upper_rows[-1], position)
        if other_subject.search(heading):
            record.note(
                f"Column {position} is read as {element}, but stands under {quoted(heading, 40)}.",
                Kind.DOUBT,
                "upper_heading",
                advice=f"Give columns={ {position: None} } to leave it out, or "
                f"columns={ {position: element} } if it is right.",
            )


def _needs(layout: Layout, at: Mapping[str, int], unused: list[int]) -> list[Need]:
    if not any(holds_numbers(layout, position) for position in unused):
        return []
    cause = "any temperatures in the other columns are lost unless you name them."
    return [ask_for_columns(cause, layout, at)]
