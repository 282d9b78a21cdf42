"""The periods of each yearly series, the estimates for each period, and which changes to claim."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from climate_memoranda.analysis.briefing.quantities import QUANTITIES, SERIES, Quantity
from climate_memoranda.analysis.yearly import Yearly
from climate_memoranda.methods import intervals
from climate_memoranda.methods.changes import Change, change, holm, trend
from climate_memoranda.methods.intervals import Interval
from climate_memoranda.records.validation import as_period

Span = tuple[int, int]
Row = dict[str, Any]
Comparison = list[Span] | str | None
# Each series by name, and within it each period by name.
Periods = Mapping[str, dict[str, Yearly]]

# Fewer years get no interval, and a shorter period is compared with none.
FEWEST_FOR_INTERVALS = 10
FEWEST_FOR_TRENDS = 2 * FEWEST_FOR_INTERVALS
STANDARD_NORMAL = (1991, 2020)
YEARS_IN_A_NORMAL = 30
# The world's warming quickened about then, which one line through a long record can hide.
RECENT_FROM = 1970
RECENT_TREND = "recent_trend"
TRENDS = ("trend", RECENT_TREND)
_FEWEST_YEARS_BEFORE = 15
# The recent trend is half as weighty as that of the whole record, with which it shares its years.
_RECENT_WEIGHT = 4
# This is the risk of any false claim. It is half the promised 10%, because long runs of similar
# years raise it.
_RISK = 0.05
# These are added to sums of squares, so that a rare event never seems certain.
_LEAST_SQUARES_OF_COUNTS = 1.0
_LEAST_SQUARES_OF_SHARES = 0.25


def as_comparison(compare: Any) -> Comparison:
    """Give "trend", "halves", None, or two periods in order, having checked that it is one."""
    if compare is None or (isinstance(compare, str) and compare in ("trend", "halves")):
        return compare
    is_pair = isinstance(compare, list | tuple) and len(compare) == 2
    if not is_pair or np.isscalar(compare[0]):
        example = "[(1961, 1990), (1991, 2020)]"
        raise ValueError(f"To compare, give two periods, as {example}; 'halves'; 'trend'; or None.")
    early, late = sorted(as_period(period) for period in compare)
    if early[1] >= late[0]:
        raise ValueError("The two periods overlap. End the first before the second begins.")
    return [early, late]


def normal_span(first: int, last: int, last_complete: int) -> Span:
    """Give the years of the normal, for a record that runs from the year `first` to `last`.

    >>> normal_span(1900, 2024, 2023), normal_span(1962, 2012, 2011)
    ((1991, 2020), (1982, 2011))
    """
    if first <= STANDARD_NORMAL[0] and last >= STANDARD_NORMAL[1]:
        return STANDARD_NORMAL
    return max(first, last_complete - YEARS_IN_A_NORMAL + 1), last_complete


def periods_of(
    series: Yearly,
    years: Span | None,
    compare: Comparison,
    normal: Span | None = None,
    *,
    is_stated: bool = False,
) -> dict[str, Yearly]:
    """Divide a series into "all", "normal", and "early" and "late" if both are long enough.

    A normal that `is_stated` by the caller has no other years, however few of its own are usable.
    """
    whole = series.between(years)
    periods = {"all": whole}
    if len(whole):
        part = series.between(normal) if is_stated else _normal_part(series, whole, normal)
        if len(part):
            periods["normal"] = part

    if isinstance(compare, list):
        early, late = (series.between(span) for span in compare)
    elif compare and len(whole) >= FEWEST_FOR_TRENDS:
        early, late = _halves(whole)
    else:
        return periods
    if min(len(early), len(late)) >= FEWEST_FOR_INTERVALS:
        periods |= {"early": early, "late": late}
    return periods


def _normal_part(series: Yearly, whole: Yearly, normal: Span | None) -> Yearly:
    """Give the years of the station's normal, or the series' latest if too few fall in those."""
    if normal is None:
        first, last = whole.years[[0, -1]]
        normal = normal_span(first, last, last)
    part = series.between(normal)
    if len(part) >= min(FEWEST_FOR_INTERVALS, len(whole)):
        return part
    last = whole.years[-1]
    first = last - YEARS_IN_A_NORMAL + 1
    # A gappy series reaches back as far as it must to have an interval.
    first = min(first, whole.years[-FEWEST_FOR_INTERVALS:][0])
    return whole.between((first, last))


def _halves(whole: Yearly) -> tuple[Yearly, Yearly]:
    middle = len(whole) // 2
    early = Yearly(whole.years[:middle], whole.values[:middle])
    late = Yearly(whole.years[middle:], whole.values[middle:])
    return early, late


def estimate_all(periods: Periods, *, trends: bool = False) -> list[Row]:
    """Give a row for each quantity and period that the series allow, and one for each change."""
    return estimate_levels(periods) + estimate_changes(periods, trends=trends)


def estimate_levels(periods: Periods) -> list[Row]:
    """Give a row for each quantity in each period."""
    rows = []
    for key, quantity in QUANTITIES.items():
        for period, part in periods.get(quantity.series, {}).items():
            # Part of a record says too little about its tail.
            if len(part) == 0 or (quantity.extreme and period != "all"):
                continue
            for row in row_for(key, period, part.years, quantity.estimator(part.values)):
                if quantity.of_events:
                    row["events"] = np.count_nonzero(~np.isnan(part.values))
                rows.append(row)
    return rows


def estimate_changes(periods: Periods, *, trends: bool) -> list[Row]:
    """Give the rows of the period "change", and those of "trend" if they are asked for.

    Each kind is judged together, so that a steady climate seldom shows any change. Beside trends,
    a change is claimed only if its trend is too, which gives a false claim no second chance.
    """
    changes = _judged(_comparisons(periods))
    if not trends:
        return changes
    slopes = _judged(_slopes(periods) + _recent_slopes(periods))
    trending = {row["key"] for row in slopes if row["changed"] and row["period"] == "trend"}
    for row in changes:
        row["changed"] = row["changed"] and row["key"] in trending
    return changes + slopes


def row_for(key: str, period: str, years: np.ndarray, found: Interval) -> list[Row]:
    """Give one row, without limits if its years are few; or none, if there is no estimate."""
    estimate, low, high = found
    if np.isnan(estimate):
        return []
    if len(years) < FEWEST_FOR_INTERVALS:
        low = high = np.nan
    numbers = {"estimate": estimate, "low": low, "high": high}
    return [{"key": key, "period": period, **numbers, **_extent(years)}]


def _extent(years: np.ndarray) -> Row:
    return {"first_year": years[0], "last_year": years[-1], "years": len(years)}


def _comparisons(periods: Periods) -> list[Row]:
    rows = []
    for key, quantity in QUANTITIES.items():
        parts = periods.get(quantity.series, {})
        if not quantity.compared or "late" not in parts:
            continue
        early = _tested_values(quantity, parts["early"])
        late = _tested_values(quantity, parts["late"])
        floor = _least_squares(quantity, np.concatenate([early, late]))
        rows += _change_row(key, "change", change(early, late, least_squares=floor))
    return rows


def _slopes(periods: Periods) -> list[Row]:
    rows = []
    for key, quantity in QUANTITIES.items():
        whole = periods.get(quantity.series, {}).get("all")
        if not quantity.compared or whole is None:
            continue
        values = _tested_values(quantity, whole)
        years_with_values = whole.years[~np.isnan(values)]
        if len(years_with_values) < FEWEST_FOR_TRENDS:
            continue
        # A change of period adds the floor twice, once to each side.
        floor = 2 * _least_squares(quantity, values)
        found = trend(whole.years, values, least_squares=floor)
        rows += [row | _extent(years_with_values) for row in _change_row(key, "trend", found)]
    return rows


def _recent_slopes(periods: Periods) -> list[Row]:
    """Give the trend of the mean temperature since 1970, if the record is much longer than that."""
    rows = []
    for name, parts in periods.items():
        whole = parts["all"]
        is_recent = whole.years >= RECENT_FROM
        is_long = (
            is_recent.sum() >= FEWEST_FOR_TRENDS and (~is_recent).sum() >= _FEWEST_YEARS_BEFORE
        )
        if SERIES[name].has_recent_trend and is_long:
            years = whole.years[is_recent]
            found = _change_row(
                SERIES[name].mean_key, RECENT_TREND, trend(years, whole.values[is_recent])
            )
            rows += [row | _extent(years) for row in found]
    return rows


def _tested_values(quantity: Quantity, part: Yearly) -> np.ndarray:
    if quantity.estimator is intervals.share:
        return (~np.isnan(part.values)).astype(float)
    return part.values


def _least_squares(quantity: Quantity, values: np.ndarray) -> float:
    if quantity.estimator is intervals.mean_count:
        return _LEAST_SQUARES_OF_COUNTS
    # What happens in every season is left without a floor, and so is not tested.
    if quantity.estimator is intervals.share and not values.all():
        return _LEAST_SQUARES_OF_SHARES
    return 0


def _change_row(key: str, period: str, found: Change) -> list[Row]:
    if np.isnan(found.p_value):
        return []
    return [{"key": key, "period": period, **found._asdict()}]


def _judged(rows: list[Row]) -> list[Row]:
    p_values = [row["p_value"] for row in rows]
    believed = holm(p_values, [_weight(row) for row in rows], _RISK)
    return [row | {"changed": bool(claim)} for row, claim in zip(rows, believed, strict=True)]


def _weight(row: Row) -> int:
    if row["period"] == RECENT_TREND:
        return _RECENT_WEIGHT
    return SERIES[QUANTITIES[row["key"]].series].weight
