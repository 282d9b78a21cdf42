"""The opening sentences on what has changed, by trends or between two periods."""

from __future__ import annotations

from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing.estimates import FEWEST_FOR_INTERVALS, FEWEST_FOR_TRENDS
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import QUANTITIES, ROSE
from climate_memoranda.analysis.briefing.rows import (
    LEAST_SPANNED,
    cautions_about,
    compared,
    ends,
    shows_the_reporting,
    trends,
    verdict,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import joined, rounded, span
from climate_memoranda.analysis.observing import EQUIPMENT


def sentences(table: pd.DataFrame, findings: Findings) -> list[str]:
    """Say which changes are more than chance, and which are not."""
    if findings.compare is None:
        return []
    if findings.compare == "trend":
        return _of_trends(table, findings)
    return _of_comparisons(table, findings)


def _of_trends(table: pd.DataFrame, findings: Findings) -> list[str]:
    longest = max((len(periods["all"]) for periods in findings.periods.values()), default=0)
    if longest < FEWEST_FOR_TRENDS:
        return [f"Nothing can be said about change, which takes {FEWEST_FOR_TRENDS} usable years."]
    rows = [row for row in trends(table) if not shows_the_reporting(row)]
    if not rows:
        return []

    # The first row is the mean temperature, if the record has one.
    years = ends(rows[0])
    claims = []
    for row in filter(_is_claimed, rows):
        claim = movement(row, findings.units)
        if _falls_short(ends(row), years) or _falls_short(years, ends(row)):
            claim += f" (in {span(ends(row))})"
        claims.append(claim)
    when = f"Over {span(years)}, per decade" if claims else f"Over {span(years)}"
    return _worded(when, "trend", "the record", claims, rows)


def _of_comparisons(table: pd.DataFrame, findings: Findings) -> list[str]:
    if not (table["period"] == "late").any():
        need = f"two periods of {FEWEST_FOR_INTERVALS} usable years"
        return [f"Nothing can be said about change, which takes {need}."]
    comparisons = [each for each in compared(table) if not shows_the_reporting(each[-1])]
    if not comparisons:
        return []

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
    return _worded(when, "change", "the comparison", claims, list(changes))


def movement(row: Any, units: Units) -> str:
    """Say which way a quantity moved, and how far."""
    quantity = QUANTITIES[row.key]
    size = abs(row.estimate)
    if row.kind in ("date", "days", "whole days"):
        amount = rounded(size, "day")
    else:
        finer = row.period == "trend"
        amount = units.number(size, row.kind, finer=finer) + units.suffix(row.kind, signed=True)
    template = quantity.wording.up if row.estimate > 0 else quantity.wording.down
    return template.format(topic=quantity.topic, amount=amount)


def _worded(when: str, noun: str, basis: str, claims: list[str], rows: list[Any]) -> list[str]:
    unclear = _topics(rows, "unclear")
    if not claims:
        tested = joined((QUANTITIES[row.key].topic for row in rows), "or")
        return [f"{when}, no {noun} stands out from chance in {tested}."]

    sentence = f"{when}, {joined(claims)}"
    claimed = filter(_is_claimed, rows)
    cautions = [caution for row in claimed for caution in cautions_about(row, EQUIPMENT)]
    if cautions:
        sentence += f", though {basis} {joined(dict.fromkeys(cautions))}"

    steady = _topics(rows, "no")
    if steady and unclear:
        others = [f"The {noun} is unclear for {unclear}, and well within chance for {steady}."]
    elif unclear:
        others = [f"The {noun} is unclear for {unclear}."]
    elif steady:
        others = [f"The {noun} is well within chance for {steady}."]
    else:
        others = []
    return [f"{sentence}.", *others]


def _topics(rows: list[Any], answer: str) -> str:
    topics = [QUANTITIES[row.key].topic for row in rows if verdict(row) == answer]
    return joined(topics) if topics else ""


def _is_claimed(row: Any) -> bool:
    return row.changed


def _falls_short(own: list[int], shared: list[int]) -> bool:
    return max(own) - min(own) < LEAST_SPANNED * (max(shared) - min(shared))
