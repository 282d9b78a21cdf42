"""The list that closes a briefing: what was doubted, left out or assumed."""

from __future__ import annotations

from collections import defaultdict

import pandas as pd

from climate_memoranda.analysis.briefing.estimates import FEWEST_FOR_INTERVALS, FEWEST_FOR_TRENDS
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import SERIES, Series
from climate_memoranda.analysis.briefing.wording import capital, joined
from climate_memoranda.analysis.yearly import Yearly
from climate_memoranda.methods.gev import FEWEST_MAXIMA
from climate_memoranda.readers.wording import counted
from climate_memoranda.records.reporting import Kind, Note, as_note, in_order, notes_of

_ELEMENTS = {
    "tmax_f": "maximum temperature",
    "tmin_f": "minimum temperature",
    "snow_in": "snowfall",
    "thunder": "thunder",
    "hail": "hail",
}
# The list names the absent elements itself, and the page explains the whole degrees.
_TOPICS_SAID_ELSEWHERE = ("absent", "us_rounding")


def left_out(findings: Findings) -> list[str]:
    """Say each thing once, with the doubts first."""
    daily = findings.daily
    absent = []
    lines = []
    if daily is not None:
        absent = [column for column in _ELEMENTS if daily[column].isna().all()]
        lines += _from_reader(daily, findings.years)
    if absent:
        elements = joined((_ELEMENTS[column] for column in absent), "or")
        lines.append(f"The record has no observations of {elements}.")

    topics_of = defaultdict(list)
    for name, periods in findings.periods.items():
        series = SERIES[name]
        if set(series.columns) & set(absent):
            continue
        for remark in _remarks_on(series, periods, findings):
            topics_of[remark].append(series.topic)
    lines += [f"{capital(joined(topics))}: {remark}." for remark, topics in topics_of.items()]
    return in_order(dict.fromkeys(lines + findings.remarks))


def _from_reader(daily: pd.DataFrame, years: tuple[int, int] | None) -> list[str]:
    lines: list[str] = []
    for note in map(as_note, notes_of(daily)):
        if note.topic in _TOPICS_SAID_ELSEWHERE:
            continue
        if years and note.tally:
            count = sum(years[0] <= year <= years[1] for year in note.tally.years)
            if count:
                sentence = note.tally.template.format(counted(count, note.tally.noun))
                lines.append(Note(sentence, note.kind, note.topic))
            continue
        # The reader's other notes are about all that it read.
        source = "In the whole file, not only the years chosen" if years else ""
        advice = note.advice if note.kind is Kind.DOUBT else ""
        lines.append(Note(note.sentence, note.kind, note.topic, source=source, advice=advice))
    return lines


def _remarks_on(series: Series, periods: dict[str, Yearly], findings: Findings) -> list[str]:
    used = periods["all"]
    if len(used) == 0:
        return ["no year is complete enough to use"]
    remarks = [f"years {note}" for note in used.notes()]
    if "normal" not in periods:
        remarks.append("no normal is given, as none of its years is usable")
    if pd.isna(used.values).all():
        remarks.append("no usable season had one")
    elif len(used) < FEWEST_FOR_INTERVALS:
        remarks.append(f"under {FEWEST_FOR_INTERVALS} usable years, so no interval is given")
    elif findings.compare == "trend":
        if pd.notna(used.values).sum() < FEWEST_FOR_TRENDS:
            remarks.append(f"no trend is given, as one needs {FEWEST_FOR_TRENDS} values")
    elif findings.compare and "late" not in periods:
        remarks.append(f"not compared, as each period needs {FEWEST_FOR_INTERVALS} usable years")

    has_rare_levels = any(row.extreme for row in series.rows.values())
    if has_rare_levels and len(used) < FEWEST_MAXIMA:
        remarks.append(f"no fit with a bounded tail, which needs {FEWEST_MAXIMA} years")
    return remarks
