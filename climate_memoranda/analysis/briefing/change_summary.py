"""The opening sentences on what has changed, by trends or between two periods."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing.estimates import (
    FEWEST_FOR_INTERVALS,
    FEWEST_FOR_TRENDS,
    RECENT_FROM,
    TRENDS,
)
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import (
    FREEZES,
    QUANTITIES,
    ROSE,
    SERIES,
    SNOW,
    STORMS,
    TEMPERATURE,
    WATER,
)
from climate_memoranda.analysis.briefing.rows import (
    LEAST_SPANNED,
    cautions_about,
    compared,
    ends,
    recent_trends,
    shows_the_reporting,
    trends,
    verdict,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import joined, listing, rounded, span
from climate_memoranda.analysis.observing import EQUIPMENT

_MOST_TOPICS_NAMED = 3
_SUBJECTS = {
    TEMPERATURE: "temperature",
    FREEZES: "freezes",
    SNOW: "snow",
    WATER: "precipitable water",
}

# The sentences of each paragraph are listed under its topic.
Paragraphs = dict[str, list[str]]


def sentences(table: pd.DataFrame, findings: Findings) -> Paragraphs:
    """Say which changes are more than chance, and which are not."""
    if findings.compare is None:
        return {}
    if findings.compare == "trend":
        return _of_trends(table, findings) | {"recent": _of_recent_years(table, findings.units)}
    return _of_comparisons(table, findings)


def _is_for_the_opening(row: Any) -> bool:
    """Reports of thunder and hail change with who is watching, so only the table has those."""
    return _section(row) != STORMS and not shows_the_reporting(row)


def _of_trends(table: pd.DataFrame, findings: Findings) -> Paragraphs:
    longest = max((len(periods["all"]) for periods in findings.periods.values()), default=0)
    if longest < FEWEST_FOR_TRENDS:
        return _nothing_without(f"{FEWEST_FOR_TRENDS} usable years")
    rows = list(filter(_is_for_the_opening, trends(table)))
    if not rows:
        return {}

    # The first row is the mean temperature, if the record has one.
    years = ends(rows[0])
    claims = []
    for row in filter(_is_claimed, rows):
        claim = movement(row, findings.units)
        if _falls_short(ends(row), years) or _falls_short(years, ends(row)):
            claim += f" (in {span(ends(row))})"
        claims.append(claim)
    when = f"Over {span(years)}, per decade" if claims else f"Over {span(years)}"
    return _worded(when, "Also per decade,", "trend", "The record", claims, rows)


def _of_recent_years(table: pd.DataFrame, units: Units) -> list[str]:
    said = []
    for row in recent_trends(table):
        topic = QUANTITIES[row.key].topic
        wording = {
            "yes": f"{movement(row, units)} per decade",
            "unclear": f"the trend is unclear for {topic}",
            "no": f"the trend is well within chance for {topic}",
        }
        said.append(f"Since {RECENT_FROM} (to {row.last_year}), {wording[verdict(row)]}.")
        if row.changed:
            said += _cautions("That period", [row], unless=filter(_is_claimed, trends(table)))
    return said


def _nothing_without(need: str) -> Paragraphs:
    return {"changes": [f"Nothing can be said about change, which takes {need}."]}


def _of_comparisons(table: pd.DataFrame, findings: Findings) -> Paragraphs:
    if not (table["period"] == "late").any():
        return _nothing_without(f"two periods of {FEWEST_FOR_INTERVALS} usable years")
    comparisons = [each for each in compared(table) if _is_for_the_opening(each[-1])]
    if not comparisons:
        return {}

    earlier, later, changes = zip(*comparisons, strict=True)
    years = ends(*earlier, *later)
    claims = []
    for early, late, change in comparisons:
        if not change.changed:
            continue
        claim = movement(change, findings.units)
        if change.kind == "days" and QUANTITIES[change.key].wording == ROSE:
            claim += " a year"
        if _falls_short(ends(early, late), years):
            claim += f" ({span(ends(early))} to {span(ends(late))})"
        claims.append(claim)

    when = f"From the earlier half of {span(years)} to the later"
    if isinstance(findings.compare, list):
        when = f"From {span(ends(*earlier))} to {span(ends(*later))}"
    return _worded(when, "Also,", "change", "The comparison", claims, list(changes))


def movement(row: Any, units: Units) -> str:
    """Say which way a quantity moved, and how far."""
    quantity = QUANTITIES[row.key]
    size = abs(row.estimate)
    if row.kind in ("date", "days", "whole days"):
        amount = rounded(size, "day")
    else:
        finer = row.period in TRENDS
        amount = units.number(size, row.kind, finer=finer) + units.suffix(row.kind, signed=True)
    template = quantity.wording.up if row.estimate > 0 else quantity.wording.down
    return template.format(topic=quantity.topic, amount=amount)


def _worded(
    when: str, going_on: str, noun: str, basis: str, claims: list[str], rows: list[Any]
) -> Paragraphs:
    if not claims:
        tested = joined(dict.fromkeys(_SUBJECTS[_section(row)] for row in rows), "or")
        return {"changes": [f"{when}, no {noun} stands out from chance in {tested}."]}

    changes = listing(f"{when},", going_on, claims) + _cautions(basis, filter(_is_claimed, rows))
    answers = {"unclear": "unclear", "no": "well within chance"}
    others = [
        f"The {noun} is {wording} for {topics}."
        for answer, wording in answers.items()
        if (topics := _topics(rows, answer))
    ]
    return {"changes": changes, "no changes": others}


def _cautions(basis: str, rows: Iterable[Any], unless: Iterable[Any] = ()) -> list[str]:
    """Name the changes of equipment behind some rows, but not those already named for others."""
    named = {caution for row in filter(_is_for_the_opening, unless) for caution in row.cautions}
    cautions = [caution for row in rows for caution in cautions_about(row, EQUIPMENT)]
    return [f"{basis} {caution}." for caution in dict.fromkeys(cautions) if caution not in named]


def _topics(rows: list[Any], answer: str) -> str:
    topics = [QUANTITIES[row.key].topic for row in rows if verdict(row) == answer]
    if len(topics) > _MOST_TOPICS_NAMED + 1:
        topics[_MOST_TOPICS_NAMED:] = [f"{len(topics) - _MOST_TOPICS_NAMED} other quantities"]
    return joined(topics) if topics else ""


def _section(row: Any) -> str:
    return SERIES[QUANTITIES[row.key].series].section


def _is_claimed(row: Any) -> bool:
    return row.changed


def _falls_short(own: list[int], shared: list[int]) -> bool:
    return max(own) - min(own) < LEAST_SPANNED * (max(shared) - min(shared))
