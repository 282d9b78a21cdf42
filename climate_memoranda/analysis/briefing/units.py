"""A briefing's thresholds, and how its numbers and dates are written."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from climate_memoranda.records.completeness import SLACK
from climate_memoranda.records.seasons import day_and_month, season_date
from climate_memoranda.records.units import CM_PER_INCH, celsius, fahrenheit

FREEZING_F = 32
# A finite record cannot show that anything is certain, so a share is never written as 100%.
_EVERY_CASE = "all"


class _Unit(NamedTuple):
    name: str
    decimals: int


class _Threshold(NamedTuple):
    """A threshold's kind of unit, and its argument and default in US and in metric units."""

    kind: str
    us_argument: str
    us_default: float
    metric_argument: str
    metric_default: float


_US_UNITS = {
    "temperature": _Unit("°F", 1),
    "snow": _Unit("in", 1),
    "water": _Unit("in", 2),
    "share": _Unit("share", 0),
    "date": _Unit("day from 1 July", 0),
    "days": _Unit("days", 1),
    "whole days": _Unit("days", 0),
    "index": _Unit("°C", 0),
}
_METRIC_UNITS = _US_UNITS | {
    "temperature": _Unit("°C", 1),
    "snow": _Unit("cm", 1),
    "water": _Unit("mm", 1),
}
_TO_METRIC = {"snow": CM_PER_INCH, "water": 10 * CM_PER_INCH}
_THRESHOLDS = {
    "hot": _Threshold("temperature", "hot_f", 90, "hot_c", 30),
    "cold": _Threshold("temperature", "cold_f", 32, "cold_c", 0),
    "freeze": _Threshold("temperature", "freeze_f", FREEZING_F, "freeze_c", 0),
    "snow": _Threshold("snow", "snow_in", 1, "snow_cm", 1),
    "water": _Threshold("water", "water_in", 1, "water_mm", 25),
}


class Units:
    """Turns °F and inches into the `system` asked for. `limits` holds the thresholds in the former.

    >>> units = Units("metric", {"snow_in": 2})
    >>> units.limits["hot"], units.named("{hot}, {snow}"), units.written(-3.04, "temperature")
    (86.0, '30 °C, 5.08 cm', '−3.0 °C')
    """

    def __init__(self, system: str, thresholds: Mapping[str, Any]) -> None:
        if system not in ("us", "metric"):
            raise ValueError(
                f"units is {system!r}. Give 'us' or 'metric', for the results. A file's own units "
                "go in read_options={'units': ...}."
            )
        self.metric = system == "metric"
        given = {name: value for name, value in thresholds.items() if value is not None}
        _require_known(given)
        self.limits = {what: self._limit(each, given) for what, each in _THRESHOLDS.items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A briefing may have been pickled before its freeze could be set.
        self.limits.setdefault("freeze", FREEZING_F)

    def _limit(self, threshold: _Threshold, given: dict[str, Any]) -> float:
        kind, us_argument, us_default, metric_argument, metric_default = threshold
        if us_argument in given and metric_argument in given:
            raise ValueError(f"Give {us_argument} or {metric_argument}, not both.")
        is_metric = metric_argument in given or (self.metric and us_argument not in given)
        if not is_metric:
            return _as_threshold(us_argument, given.get(us_argument, us_default), kind)
        limit = _as_threshold(metric_argument, given.get(metric_argument, metric_default), kind)
        return fahrenheit(limit) if kind == "temperature" else limit / _TO_METRIC[kind]

    def shown(self, values: Any, kind: str) -> Any:
        """Convert values from °F or inches, if the results are metric."""
        if not self.metric:
            return values
        if kind == "temperature":
            return celsius(values)
        return values * _TO_METRIC.get(kind, 1)

    def unit(self, kind: str) -> str:
        """Name the unit of a kind of value."""
        return self._unit(kind).name

    def _unit(self, kind: str) -> _Unit:
        return _METRIC_UNITS[kind] if self.metric else _US_UNITS[kind]

    def threshold(self, what: str) -> str:
        """Write one of the thresholds with its unit."""
        kind = _THRESHOLDS[what].kind
        limit = round(self.shown(self.limits[what], kind), 2)
        unit = self.unit(kind)
        if unit == "in":
            unit = "inch" if limit == 1 else "inches"
        return _with_minus(f"{limit:zg} {unit}")

    def named(self, text: str, **others: str) -> str:
        """Fill in `{hot}`, `{cold}`, `{snow}`, `{water}`, `{freeze}` and `{growing_season}`.

        The last two name their threshold only if it is not the freezing point.
        """
        words = {what: self.threshold(what) for what in _THRESHOLDS}
        if abs(self.limits["freeze"] - FREEZING_F) < SLACK:
            words |= {"freeze": "freeze", "growing_season": "Growing season"}
        else:
            limit = words["freeze"]
            words["freeze"] = f"freeze of {limit}"
            words["growing_season"] = f"Growing season above {limit}"
        return text.format(**words, **others)

    def number(self, value: float, kind: str, *, signed: bool = False, finer: bool = False) -> str:
        """Write a converted value without its unit.

        A `signed` value is a change, and so never a date. A `finer` one has one more decimal.
        """
        if np.isnan(value):
            return ""
        if np.isinf(value):
            return "none"
        if kind == "date" and not signed:
            return day_and_month(season_date(value))
        if kind == "share":
            value = 100 * value
            if not signed and 0 < value < 0.5:
                return "<1"
            if not signed and 99.5 < value < 100:
                return ">99"
            if not signed and value == 100:
                return _EVERY_CASE
        decimals = self._unit(kind).decimals
        if finer:
            decimals += 1
        sign = "+" if signed and round(value, decimals) != 0 else ""
        return _with_minus(f"{value:{sign}z.{decimals}f}")

    def suffix(self, kind: str, *, signed: bool = False) -> str:
        """Give what follows a `number`."""
        if kind == "share":
            return " points" if signed else "%"
        if kind == "date":
            return " days" if signed else ""
        if kind == "index":
            return ""
        return f" {self.unit(kind)}"

    def written(self, value: float, kind: str, *, signed: bool = False, finer: bool = False) -> str:
        """Write a converted value with its unit."""
        number = self.number(value, kind, signed=signed, finer=finer)
        if number == _EVERY_CASE:
            return number
        suffix = self.suffix(kind, signed=signed)
        if number.lstrip("+−") == "1":
            suffix = suffix.removesuffix("s")
        return number + suffix

    def reading(self, value: float, kind: str) -> str:
        """Write a single observation. Whole degrees F stay whole, as they were read."""
        number = self.number(value, kind)
        if kind == "temperature" and not self.metric:
            number = number.removesuffix(".0")
        return number + self.suffix(kind)


def _require_known(given: dict[str, Any]) -> None:
    names = []
    for threshold in _THRESHOLDS.values():
        names += [threshold.us_argument, threshold.metric_argument]
    for name in given:
        if name not in names:
            raise ValueError(
                f"There is no setting {name}. The thresholds are {', '.join(names)}; options "
                "for reading the file go in read_options={...}."
            )


def _as_threshold(name: str, value: Any, kind: str) -> float:
    is_number = isinstance(value, Real) and np.isfinite(float(value))
    if kind != "temperature" and not (is_number and value > 0):
        raise ValueError(f"{name} is {value!r}. Give a number above zero.")
    if not is_number:
        raise ValueError(f"{name} is {value!r}. Give a number.")
    return float(value)


def _with_minus(text: str) -> str:
    return text.replace("-", "−")
