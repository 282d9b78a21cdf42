"""The sentences that open a briefing: what is normal, what is extreme, and what has changed."""

from __future__ import annotations

from itertools import groupby
from operator import attrgetter
from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing import change_summary
from climate_memoranda.analysis.briefing.aloft import STORMY_K
from climate_memoranda.analysis.briefing.daily_records import ISOLATED
from climate_memoranda.analysis.briefing.estimates import FEWEST_FOR_INTERVALS, Span
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import SERIES
from climate_memoranda.analysis.briefing.rows import (
    Rows,
    cautions_about,
    ends,
    fills,
    has_too_few_events,
    in_period,
    leading,
    lies_within,
    of_months,
    shows_the_reporting,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import capital, listing, rounded, span
from climate_memoranda.analysis.observing import MIDSUMMER
from climate_memoranda.analysis.yearly import SNOW_UNMEASURED
from climate_memoranda.records.reporting import Note, as_note

# The sentence on the warmest and the coldest month is added only to fewer paragraphs than this.
_MOST_PARAGRAPHS = 6
# If a smaller share of seasons than this has a freeze, the opening says how many do.
_NEARLY_ALL = 0.9
# The WMO asks this share of a normal's years to be present, and we say so if fewer are.
_LEAST_COMPLETE = 0.8
_MONTH_NAMES = pd.date_range("2001", periods=12, freq="MS").month_name()
_RECORDS = {"highest": "high", "lowest": "low"}
_ESTIMATE = attrgetter("estimate")


def opening(findings: Findings, table: pd.DataFrame) -> list[str]:
    """Say what is normal, what is extreme, what has changed and what has not."""
    normal = leading(table)
    whole = in_period(table, "all")
    topics = {
        "year": _normal_year(normal, findings),
        "months": [],
        "freezes": _freezes(normal, findings),
        "snow": _snow(normal, whole, findings) + _unmeasured_snow(findings),
        "extremes": _extremes(whole, findings.units),
        "aloft": _aloft(normal, whole, findings),
        **change_summary.sentences(table, findings),
    }
    if sum(map(bool, topics.values())) < _MOST_PARAGRAPHS:
        topics["months"] = _months(normal, findings.units)
    return [Note(sentence, topic=topic) for topic, said in topics.items() for sentence in said]


def paragraphs(sentences: list[str]) -> list[str]:
    """Join the sentences that are on one topic."""
    by_topic = groupby(sentences, lambda sentence: as_note(sentence).topic or sentence)
    return [" ".join(together) for _, together in by_topic]


def _years_of(row: Any, findings: Findings) -> Span:
    """Give the years of the station's normal, or the row's own if they are much unlike."""
    if findings.normal is not None and fills(row, findings.normal):
        return findings.normal
    return row.first_year, row.last_year


def _own_years(row: Any, shared: Span) -> str:
    """Name a row's years, if they are not those of its sentence."""
    if row.years < FEWEST_FOR_INTERVALS:
        return f" (in only {rounded(row.years, 'year')})"
    if not fills(row, shared):
        return f" (in {row.years} years of {span(ends(row))})"
    return ""


def _normal_year(normal: Rows, findings: Findings) -> list[str]:
    units = findings.units
    said = []
    for series in SERIES.values():
        row = normal.get(series.mean_key)
        if not series.in_normal_year or row is None or shows_the_reporting(row):
            continue
        phrase = units.named(
            series.in_normal_year,
            value=units.written(row.estimate, row.kind),
            days=rounded(row.estimate, "day"),
            nights=rounded(row.estimate, "night"),
        )
        said.append((row, phrase))
    if not said:
        return []

    long_enough = [row for row, _ in said if row.years >= FEWEST_FOR_INTERVALS]
    if long_enough:
        years = _years_of(long_enough[0], findings)
        phrases = [
            phrase + _own_years(row, years) for row, phrase in said if lies_within(row, years)
        ]
        basis = span(years)
        first, last = years
        if long_enough[0].years < _LEAST_COMPLETE * (last - first + 1):
            basis += f", from its {long_enough[0].years} complete years"
        return listing(f"A normal year ({basis}) has", "It has", phrases)

    count = max(row.years for row, _ in said)
    had = "Its one complete year had" if count == 1 else f"Its {count} complete years averaged"
    too_short = "The record is too short for normals."
    if findings.stated_normal is not None:
        too_short = f"The period {span(findings.stated_normal)} has too few years for normals."
    return [too_short, *listing(had, "It also had", [phrase for _, phrase in said])]


def _in_month(row: Any, units: Units) -> str:
    return f"{_MONTH_NAMES[row.month - 1]} ({units.written(row.estimate, row.kind)})"


def _months(normal: Rows, units: Units) -> list[str]:
    highs = of_months(normal, "mean_maximum")
    lows = of_months(normal, "mean_minimum")
    if not (highs and lows):
        return []
    warmest = _in_month(max(highs, key=_ESTIMATE), units)
    coldest = _in_month(min(lows, key=_ESTIMATE), units)
    return [f"The mean maximum is highest in {warmest}, and the mean minimum lowest in {coldest}."]


def _how_often(share: Any, findings: Findings) -> str:
    seasons_with = round(share.estimate * share.years)
    years = span(_years_of(share, findings))
    if seasons_with < share.years:
        return f"{seasons_with} of {share.years} usable seasons in {years}"
    if seasons_with == 1:
        return f"the one usable season, that of {years}"
    if seasons_with == 2:
        return f"both usable seasons in {years}"
    return f"all {seasons_with} usable seasons in {years}"


def _freezes(normal: Rows, findings: Findings) -> list[str]:
    share = normal.get("first_freeze_share")
    if share is None:
        return []
    freeze = f"freeze ({findings.units.threshold('freeze')})"
    years = span(_years_of(share, findings))
    if share.estimate == 0:
        return [f"No usable season in {years} had a {freeze}."]

    first = normal["first_freeze_mean"]
    last = normal.get("last_freeze_mean")
    growing = normal.get("growing_season_mean")
    how_often = f"A {freeze} came in {_how_often(share, findings)}"
    if has_too_few_events(first):
        return [f"{how_often}."]
    if share.estimate < _NEARLY_ALL or last is None:
        sentence = f"{how_often}, the first on {first.date} on average"
    else:
        if share.years < FEWEST_FOR_INTERVALS:
            years = f"the {share.years} usable seasons of {years}"
        sentence = (
            f"In {years}, the last {freeze} came on {last.date} on average, and the first on "
            f"{first.date}"
        )
    said = [f"{sentence}."]
    if growing is not None and share.estimate >= 0.5:
        said.append(f"The growing season averaged {growing.estimate:.0f} days.")
    if MIDSUMMER in first.cautions:
        said.append("It can freeze even at midsummer.")
    return said


def _snow(normal: Rows, whole: Rows, findings: Findings) -> list[str]:
    share = normal.get("first_snow_share")
    ever = whole.get("first_snow_share")
    if share is None or ever is None or ever.estimate == 0:
        return []
    snowy_day = findings.units.named("day with {snow} of snow")
    if share.estimate == 0:
        return [f"No usable season in {span(_years_of(share, findings))} had a {snowy_day}."]

    how_often = f"A {snowy_day} came in {_how_often(share, findings)}"
    median = normal.get("first_snow_median")
    mean = normal["first_snow_mean"]
    if median is not None:
        return [f"{how_often}.", f"It came by {median.date} in half of all seasons."]
    if has_too_few_events(mean):
        return [f"{how_often}."]
    return [f"{how_often}.", f"The mean date of the first was {mean.date}."]


def _unmeasured_snow(findings: Findings) -> list[str]:
    """Warn that winters of the normal's years were not believed to be snowless."""
    seasons = findings.periods.get("first_snow", {}).get("all")
    if seasons is None or findings.normal is None:
        return []
    unmeasured = seasons.between(findings.normal).remarks.get(SNOW_UNMEASURED, ())
    if len(unmeasured) == 0:
        return []
    return [
        f"Snow seems to have gone unmeasured in {rounded(len(unmeasured), 'season')} of "
        f"{span(findings.normal)}.",
        "We leave those out, so compare with a nearby station.",
    ]


def _extremes(whole: Rows, units: Units) -> list[str]:
    records = {name: whole.get(f"record_{key}") for name, key in _RECORDS.items()}
    known = {name: row for name, row in records.items() if row is not None}
    if not known:
        return []

    said = []
    subject = f" temperature of {span(ends(*known.values()))}"
    for name, row in known.items():
        said.append(
            f"The {name}{subject} was {units.reading(row.estimate, row.kind)} ({row.date})."
        )
        subject = ""
        for caution in cautions_about(row, ISOLATED):
            said += [f"{capital(clause)}." for clause in f"that is {caution}".split("; ")]

    level = whole.get("hottest_50_years")
    if level is not None and not level.cautions:
        said.append(
            f"A high of {level.estimate:.0f} {level.unit} is reached about once in 50 years "
            f"(90% interval {level.low:.0f} to {level.high:.0f})."
        )
    return said


def _aloft(normal: Rows, whole: Rows, findings: Findings) -> list[str]:
    """Give one sentence on water beside a daily record, and more if there are only soundings."""
    most = whole.get("record_water")
    if most is None:
        return []
    units = findings.units
    record = f"{units.written(most.estimate, 'water')} ({most.date})"
    months = of_months(normal, "water")
    if not months:
        return [f"In the soundings, the most precipitable water was {record}."]

    driest = _in_month(min(months, key=_ESTIMATE), units)
    wettest = _in_month(max(months, key=_ESTIMATE), units)
    usual = f"Precipitable water is lowest on average in {driest} and highest in {wettest}."
    if findings.daily is not None:
        return [usual]
    return [
        usual,
        f"The most precipitable water was {record}.",
        *_rare_water(whole, units),
        *_stormy_month(normal, units),
    ]


def _rare_water(whole: Rows, units: Units) -> list[str]:
    if "wettest_50_years" in whole:
        level = whole["wettest_50_years"]
        basis = f"{level.years} years"
    elif "wettest_50_years_gumbel" in whole:
        level = whole["wettest_50_years_gumbel"]
        basis = f"only {level.years} years by Gumbel's method, which can run high"
    else:
        return []
    depth = units.written(level.estimate, "water")
    return [f"About once in 50 years it reaches {depth}, judged from {basis}."]


def _stormy_month(normal: Rows, units: Units) -> list[str]:
    stormiest = max(of_months(normal, "k_index_stormy"), key=_ESTIMATE, default=None)
    if stormiest is None or stormiest.estimate == 0:
        return []
    month = _MONTH_NAMES[stormiest.month - 1]
    share = units.written(stormiest.estimate, "share")
    return [
        f"A K index of {STORMY_K} or more, which favours thunder, is commonest in {month} "
        f"({share} of the soundings)."
    ]
