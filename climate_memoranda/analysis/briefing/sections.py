"""The titled tables and figures of a briefing, in the order of its page.

A section with nothing to say is left out.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing import figures, quantities, tables
from climate_memoranda.analysis.briefing.aloft import ALOFT
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import QUANTITIES, SERIES
from climate_memoranda.analysis.briefing.rows import (
    Rows,
    compared,
    has_too_few_events,
    in_period,
    leading,
    recent_trends,
    trends,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import span
from climate_memoranda.analysis.observing import VOLUNTEER
from climate_memoranda.analysis.yearly import LONGEST_GROWING_SEASON
from climate_memoranda.presentation import page
from climate_memoranda.presentation.page import Block

_PAPERS = {quantities.SNOW: "Thom, 1957", quantities.STORMS: "WR-74, 1972"}
_NOTES = {
    quantities.TEMPERATURE: (
        "A 90% interval holds the true long-run value nine times in ten, allowing for runs of "
        "similar years. It is not the range of single years."
    ),
    quantities.FREEZES: (
        "A mean date is over the seasons that had a freeze. The other dates are by Thom's mixed "
        "distribution, and count the seasons without one too. Seasons divide at midsummer, on "
        "1 August in the north. The growing season runs from the last freeze to the next first, "
        'and is at most 365 days. A limit of "none" means that too few seasons may have a freeze.'
    ),
    quantities.SNOW: (
        "The mean is over the seasons that had such a snowfall. The median is counted over all "
        "seasons, and the other dates are Thom's. A date is not given if too few seasons reach it, "
        'and a limit of "none" means that they may not.'
    ),
}
_ABOVE_NOAA = (
    "These counts of days tend to run a few days a year above NOAA's published normals. The "
    "thermometer is read to whole degrees, so a day at exactly the threshold may have fallen up to "
    "half a degree short of it. We count all such days, while the normals in effect count half."
)
_RARE_LEVELS = (
    "Levels reached once in 10 or 50 years come from the largest value of each year, and take the "
    "climate as steady."
)
_VERDICTS = (
    'Among so many tests, an interval often misses zero by luck. So "yes" takes a stricter test of '
    'all the rows together, and "unclear" means that only the interval misses zero. A "no" leaves '
    'room for any change within its interval. A "yes" gives no cause: a moved station, a new '
    "instrument or a growing town can look like a new climate."
)


def blocks(findings: Findings, table: pd.DataFrame) -> Iterator[Block]:
    """Give everything between the opening sentences and the list of what was left out."""
    normal = leading(table)
    whole = in_period(table, "all")
    yield from _month_by_month(findings, table, normal, whole)
    for title in dict.fromkeys(series.section for series in SERIES.values()):
        if title == quantities.WATER:
            yield from _soundings(findings, normal, whole)
        else:
            yield from _normals(findings, title, normal, whole)
    yield from _extremes(findings.units, whole)
    yield from _changes(findings, table)
    yield from _year_by_year(findings, table)
    yield from _threshold_curves(findings)


def _monthly(rows: Rows, *, aloft: bool) -> list[Any]:
    """Give the rows of single months, without any quantity that is zero in every month."""
    monthly = [row for row in rows.values() if pd.notna(row.month)]
    monthly = [row for row in monthly if bool(re.match(ALOFT, row.key)) == aloft]
    ever_above_zero = {row.quantity for row in monthly if row.estimate != 0}
    return [row for row in monthly if row.quantity in ever_above_zero]


def _month_by_month(
    findings: Findings, table: pd.DataFrame, normal: Rows, whole: Rows
) -> Iterator[Block]:
    rows = [row for row in _monthly(normal, aloft=False) if VOLUNTEER not in row.cautions]
    if not rows:
        return
    title = "Month by month"
    if findings.normal is not None:
        title += f", {span(findings.normal)}"
    grid = tables.months(rows, whole, findings.units, findings.normal)
    yield page.together(page.heading(title), *grid)
    yield from figures.days_by_month(table)


def _worth_showing(title: str, normal: Rows, whole: Rows, units: Units) -> list[Any]:
    """Give a section's normals, without those that say nothing or say it twice."""
    shown: Rows = {}
    for key, quantity in QUANTITIES.items():
        row = normal.get(key)
        if SERIES[quantity.series].section != title or quantity.extreme or row is None:
            continue
        ever = whole.get(key) or row
        if row.kind == "share" and ever.estimate == 0:
            # The event never happened, so the section's other rows are empty or trivial.
            return []
        always_happens = row.kind == "share" and ever.estimate == 1 and not ever.printed
        never_happens = row.kind == "days" and ever.estimate == 0
        lasts_all_year = (
            quantity.series == "growing_season" and row.estimate == LONGEST_GROWING_SEASON
        )
        if lasts_all_year and not quantity.compared:
            continue
        if always_happens or never_happens or has_too_few_events(row):
            continue
        other = shown.get(quantity.repeats)
        if other is None or _written(other, units) != _written(row, units):
            shown[key] = row
    return list(shown.values())


def _written(row: Any, units: Units) -> str:
    return units.written(row.estimate, row.kind)


def _normals(findings: Findings, title: str, normal: Rows, whole: Rows) -> Iterator[Block]:
    rows = _worth_showing(title, normal, whole, findings.units)
    if not rows:
        return
    grid = tables.normals(rows, whole, findings.units, _PAPERS.get(title, ""))
    notes = []
    if title in _NOTES and any(pd.notna(row.low) and row.kind != "share" for row in rows):
        notes.append(page.note(_NOTES[title]))
    if title == quantities.TEMPERATURE and _runs_above_noaa(findings):
        notes.append(page.note(_ABOVE_NOAA))
    yield page.together(page.heading(title), *grid, *notes)
    yield from figures.chances_by_date(findings, title)


def _runs_above_noaa(findings: Findings) -> bool:
    """Say whether the station is in the US, and is read and counted in whole degrees F."""
    if findings.daily is None or not (findings.station or "").startswith("US"):
        return False
    limits = findings.units.limits
    values = pd.concat([findings.daily["tmax_f"], pd.Series([limits["hot"], limits["cold"]])])
    return bool(((values - values.round()).dropna().abs() < 0.01).all())


def _soundings(findings: Findings, normal: Rows, whole: Rows) -> Iterator[Block]:
    # The wettest sounding of each month is a record, and so has no normal.
    monthly = _monthly(whole | normal, aloft=True)
    if not monthly:
        return
    units = findings.units
    title = page.heading(f"Water and stability in the soundings of {findings.sounding_name}")
    note = "Water is from the ground to 400 hPa. Thunder is likely once K passes 30 or so."
    yield page.together(title, *tables.months(monthly, whole, units, None), page.note(note))
    rows = _worth_showing(quantities.WATER, normal, whole, units)
    if rows:
        yield page.together(*tables.normals(rows, whole, units, ""))
    yield from figures.water_by_date(findings)


def _extremes(units: Units, whole: Rows) -> Iterator[Block]:
    records = [row for key, row in whole.items() if key.startswith("record_")]
    levels = [
        whole[key]
        for key, quantity in QUANTITIES.items()
        if quantity.extreme and key in whole and quantity.stand_in_for not in whole
    ]
    if not records:
        return
    notes = [page.note(_RARE_LEVELS)] if levels else []
    title = page.heading("Records and extremes")
    yield page.together(title, *tables.extremes(records, levels, units), *notes)


def _changes(findings: Findings, table: pd.DataFrame) -> Iterator[Block]:
    if trends(table):
        grid = tables.trends(trends(table) + recent_trends(table), findings.units)
    elif findings.compare != "trend" and compared(table):
        grid = tables.comparisons(compared(table), findings.units)
    else:
        return
    yield page.together(page.heading("What has changed"), *grid, page.note(_VERDICTS))


def _year_by_year(findings: Findings, table: pd.DataFrame) -> Iterator[Block]:
    pictures = figures.year_by_year(findings, table)
    if pictures:
        yield page.heading("Year by year")
        yield from pictures


def _threshold_curves(findings: Findings) -> Iterator[Block]:
    pictures = figures.threshold_curves(findings)
    if pictures:
        yield page.heading("Days beyond a threshold, from a month's mean")
        yield from pictures
        yield page.note("Read up from a month's mean temperature to the days to expect in 30.")
