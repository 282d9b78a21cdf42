"""A briefing's tables as the page shows them, each with its cautions once as footnotes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd

from climate_memoranda.analysis import observing
from climate_memoranda.analysis.briefing.estimates import RECENT_FROM, RECENT_TREND, TRENDS, Span
from climate_memoranda.analysis.briefing.findings import CHANGES
from climate_memoranda.analysis.briefing.rows import (
    Rows,
    ends,
    fills,
    has_too_few_events,
    shows_the_reporting,
    verdict,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import capital, span
from climate_memoranda.presentation import page
from climate_memoranda.presentation.page import Block
from climate_memoranda.records.validation import MONTHS


class Footnotes:
    """Gives a letter to each distinct caution of some rows."""

    _LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ"

    def __init__(self, rows: Iterable[Any]) -> None:
        cautions = dict.fromkeys(caution for row in rows for caution in row.cautions)
        self._marks = {caution: self._LETTERS[i] for i, caution in enumerate(cautions)}

    def label(self, row: Any, text: str = "") -> str:
        """Give a row's label, or `text` in its place, with the letters of its cautions."""
        marks = sorted((self._marks[each] for each in row.cautions), key=self._LETTERS.index)
        return " ".join([text or row.quantity, *marks])

    def notes(self) -> list[Block]:
        """Give the footnotes themselves."""
        notes: list[Block] = []
        for caution, mark in self._marks.items():
            text = observing.EXPLAINED.get(caution, f"{capital(caution)}.")
            notes.append(page.note(f"{mark} {text}"))
        return notes


def normals(rows: list[Any], whole: Rows, units: Units, paper: str) -> list[Block]:
    """Set the normal of each quantity beside its value in the whole record."""
    footnotes = Footnotes(rows)
    is_all_there_is = all(_same_years(row, whole.get(row.key)) for row in rows)
    in_whole = [whole.get(row.key, row) for row in rows]
    whole_record = f"Whole record\n{span(ends(*in_whole))}"
    lines = []
    for row in rows:
        in_all = whole.get(row.key)
        line = {
            "": footnotes.label(row),
            "Estimate" if is_all_there_is else "Normal": units.written(row.estimate, row.kind),
            "90% interval": _interval(row, units),
            "Years used": _years_used(row),
            whole_record: "",
            f"Printed\n{paper}": "" if in_all is None else _printed(in_all),
        }
        if not is_all_there_is and in_all is not None and not has_too_few_events(in_all):
            line[whole_record] = units.written(in_all.estimate, row.kind)
        lines.append(line)
    return [page.grid(lines), *footnotes.notes()]


def extremes(records: list[Any], levels: list[Any], units: Units) -> list[Block]:
    """List the records, and then the levels that are reached once in so many years."""
    footnotes = Footnotes(records + levels)
    record_lines = [
        {
            "": footnotes.label(row),
            "Value": "" if row.kind == "date" else units.reading(row.estimate, row.kind),
            "Date": row.date,
            "In the years": span(ends(row)),
        }
        for row in records
    ]
    level_lines = [
        {
            "": footnotes.label(row),
            "Estimate": units.written(row.estimate, row.kind),
            "90% interval": _interval(row, units),
            "Years used": _years_used(row),
        }
        for row in levels
    ]
    grids = [page.grid(lines) for lines in (record_lines, level_lines) if lines]
    return [*grids, *footnotes.notes()]


def months(rows: list[Any], whole: Rows, units: Units, years: Span | None) -> list[Block]:
    """Give each quantity a line and each month a column, naming any years unlike `years`."""
    footnotes = Footnotes(rows)
    lines: dict[str, dict[str, str]] = {}

    def fill(label: str, month: int, cell: str) -> None:
        line = lines.setdefault(label, {"": label} | dict.fromkeys(MONTHS, ""))
        line[MONTHS[month - 1]] = cell

    for row in rows:
        label = row.quantity
        if row.kind not in ("days", "index"):
            label += f" ({units.suffix(row.kind).strip()})"
        label = footnotes.label(row, label)
        if pd.notna(row.first_year) and (years is None or not fills(row, years)):
            label += f"\n{span(ends(row))}"
        fill(label, row.month, _in_a_month(row, units))
        if row.key in whole and whole[row.key].printed:
            fill("As printed in WR-74, out of 1", row.month, _printed(whole[row.key]))
    return [page.grid(list(lines.values())), *footnotes.notes()]


def trends(rows: list[Any], units: Units) -> list[Block]:
    """Give each trend with its interval and its verdict."""
    footnotes = Footnotes(rows)
    lines = [
        {
            "": footnotes.label(row, _recent_label(row)),
            "Per decade": units.written(row.estimate, row.kind, signed=True, finer=_is_fine(row)),
            "90% interval": _interval(row, units),
            "Years used": _years_used(row),
            "More than chance?": _verdict(row),
        }
        for row in rows
    ]
    return [page.grid(lines), *footnotes.notes()]


def comparisons(trios: list[tuple[Any, Any, Any]], units: Units) -> list[Block]:
    """Give each quantity's two periods, their difference and its verdict."""
    footnotes = Footnotes(change for _, _, change in trios)
    lines = []
    for early, late, change in trios:
        difference = units.written(change.estimate, change.kind, signed=True)
        line = {
            "": footnotes.label(change),
            "Earlier": f"{units.written(early.estimate, early.kind)}\n{span(ends(early))}",
            "Later": f"{units.written(late.estimate, late.kind)}\n{span(ends(late))}",
            "Change\n90% interval": f"{difference}\n{_interval(change, units)}",
            "More than chance?": _verdict(change),
        }
        lines.append(line)
    return [page.grid(lines), *footnotes.notes()]


def _recent_label(row: Any) -> str:
    return f"{row.quantity}, since {RECENT_FROM}" if row.period == RECENT_TREND else ""


def _in_a_month(row: Any, units: Units) -> str:
    """A few years without a storm do not make that certain, so the lower limit stands for it."""
    if row.kind == "share" and row.estimate == 1 and pd.notna(row.low):
        return f">{int(100 * row.low)}"
    return units.number(row.estimate, row.kind)


def _verdict(row: Any) -> str:
    if row.changed and shows_the_reporting(row):
        return "only in the reports"
    return verdict(row)


def _is_fine(row: Any) -> bool:
    """A decade's change is small, and so takes one more decimal than a level does."""
    return row.period in TRENDS


def _interval(row: Any, units: Units) -> str:
    if pd.isna(row.low):
        return ""
    signed = row.period in CHANGES
    low = units.number(row.low, row.kind, signed=signed, finer=_is_fine(row))
    high = units.number(row.high, row.kind, signed=signed, finer=_is_fine(row))
    if row.kind == "share" and not signed:
        return f"{low}% or more" if row.high == 1 else f"{low} to {high}%"
    return f"{low} to {high}"


def _years_used(row: Any) -> str:
    if pd.notna(row.events) and row.events < row.years:
        return f"{row.events} of {row.years} ({span(ends(row))})"
    return f"{row.years} ({span(ends(row))})"


def _printed(row: Any) -> str:
    """Put our own value, where it follows the paper's in brackets, on a line of its own."""
    printed, _, ours = row.printed.partition(" (")
    return f"{printed}\n({ours}" if ours else printed


def _same_years(row: Any, other: Any) -> bool:
    return other is not None and ends(row) == ends(other)
