"""The sentences that open a briefing: what is normal, what is extreme, and what has changed."""

from __future__ import annotations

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
    of_months,
    shows_the_reporting,
)
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.briefing.wording import capital, joined, rounded, span
from climate_memoranda.analysis.observing import MIDSUMMER
from climate_memoranda.analysis.yearly import SNOW_UNMEASURED

# The sentence on the warmest and the coldest month is added only to fewer sentences than this.
_MOST_SENTENCES = 6
# If a smaller share of seasons than this has a freeze, the opening says how many do.
_NEARLY_ALL = 0.9
# The WMO asks this share of a normal's years to be present, and we say so if fewer are.
_LEAST_COMPLETE = 0.8
_MONTH_NAMES = pd.date_range("2001", periods=12, freq="MS").month_name()
_ESTIMATE = attrgetter("estimate")


def opening(findings: Findings, table: pd.DataFrame) -> list[str]:
    """Say what is normal, what is extreme, what has changed and what has not."""
    normal = leading(table)
    whole = in_period(table, "all")
    year = _normal_year(normal, findings)
    rest = [
        *_freezes(normal, findings),
        *_snow(normal, whole, findings),
        *_unmeasured_snow(findings),
        *_extremes(whole, findings.units),
        *_aloft(normal, whole, findings),
        *change_summary.sentences(table, findings),
    ]
    if len(year + rest) < _MOST_SENTENCES:
        year += _months(normal, findings.units)
    return year + rest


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
        phrases = [phrase + _own_years(row, years) for row, phrase in said]
        basis = span(years)
        first, last = years
        if long_enough[0].years < _LEAST_COMPLETE * (last - first + 1):
            basis += f", from its {long_enough[0].years} complete years"
        return [f"A normal year ({basis}) has {joined(phrases)}."]

    count = max(row.years for row, _ in said)
    had = "its one complete year had" if count == 1 else f"its {count} complete years averaged"
    phrases = [phrase for _, phrase in said]
    return [f"The record is too short for normals, but {had} {joined(phrases)}."]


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
            years = f"only {share.years} seasons of {years}"
        sentence = (
            f"In {years}, the last {freeze} came on {last.date} on average, and the first on "
            f"{first.date}"
        )
    if growing is not None and share.estimate >= 0.5:
        sentence += f", for a growing season of {growing.estimate:.0f} days"
    if MIDSUMMER in first.cautions:
        sentence += "; but it can freeze even at midsummer"
    return [f"{sentence}."]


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
        return [f"{how_often}, and by {median.date} in half of all seasons."]
    if has_too_few_events(mean):
        return [f"{how_often}."]
    return [f"{how_often}, and the mean date of the first was {mean.date}."]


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
        f"{span(findings.normal)}, which we leave out, so compare with a nearby station."
    ]


def _record(row: Any, units: Units) -> str:
    remarks = [row.date, *cautions_about(row, ISOLATED)]
    return f"{units.reading(row.estimate, row.kind)} ({'; '.join(remarks)})"


def _extremes(whole: Rows, units: Units) -> list[str]:
    high = whole.get("record_high")
    low = whole.get("record_low")
    if high is not None and low is not None:
        sentence = (
            f"the highest temperature of {span(ends(high, low))} was {_record(high, units)} and "
            f"the lowest {_record(low, units)}"
        )
    elif high is not None:
        sentence = f"the highest temperature of {span(ends(high))} was {_record(high, units)}"
    elif low is not None:
        sentence = f"the lowest temperature of {span(ends(low))} was {_record(low, units)}"
    else:
        return []

    level = whole.get("hottest_50_years")
    if level is not None and not level.cautions:
        sentence += (
            f"; {level.estimate:.0f} {level.unit} is reached about once in 50 years "
            f"(90% interval {level.low:.0f} to {level.high:.0f})"
        )
    return [f"{capital(sentence)}."]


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
        f"({share} of soundings)."
    ]
