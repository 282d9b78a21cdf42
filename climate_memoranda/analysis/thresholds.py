"""A threshold of temperature, as the studies, the briefing and the summaries take it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.records.mistaken_scale import (
    celsius_hints,
    could_be_celsius,
    days_either_way,
)
from climate_memoranda.records.reporting import Note
from climate_memoranda.records.units import threshold_for

# Each argument has its column, and whether a day must be at least so warm.
_IN_FAHRENHEIT = {
    "hot_f": ("tmax_f", True),
    "cold_f": ("tmin_f", False),
    "freeze_f": ("tmin_f", False),
}


class Threshold(NamedTuple):
    """The days on which a column is at least a limit in °F, or else at most that limit."""

    column: str
    limit_f: float
    at_least: bool

    def __str__(self) -> str:
        element = "maximum" if self.column == "tmax_f" else "minimum"
        return f"a {element} of at {'least' if self.at_least else 'most'} {self.limit_f:zg} °F"


def column_named(of: str) -> str:
    """Give the daily table's column for "tmax" or "tmin"."""
    column = f"{str(of).removesuffix('_f')}_f"
    if column not in ("tmax_f", "tmin_f"):
        raise ValueError(f"of is {of!r}; give 'tmax' for the day's maximum, or 'tmin'.")
    return column


def thresholds_of(column: str, limits: Any, unit: str | None, *, at_least: bool) -> list[Threshold]:
    """Give a threshold for one number, or for each of several. They are °F unless `unit` is "C"."""
    limits = list(limits) if np.ndim(limits) else [limits]
    if not limits:
        raise ValueError("The list of thresholds is empty. Give one number or more.")
    in_fahrenheit = pd.Series(name=column, dtype=float)
    limits_f = [threshold_for(in_fahrenheit, limit, unit) for limit in limits]
    return [Threshold(column, limit_f, at_least) for limit_f in limits_f]


def named_in_fahrenheit(arguments: Mapping[str, Any]) -> dict[str, Threshold]:
    """Give the thresholds among a briefing's or a summary's arguments that are stated in °F."""
    return {
        name: Threshold(column, arguments[name], at_least)
        for name, (column, at_least) in _IN_FAHRENHEIT.items()
        if arguments.get(name) is not None
    }


def days_for(thresholds: Iterable[Threshold], daily: pd.DataFrame) -> np.ndarray:
    """Give a row of `days_either_way` for each threshold."""
    rows = [days_either_way(daily[each.column], each.limit_f, each.at_least) for each in thresholds]
    return np.reshape(rows, (-1, 3))


def hints_on_unit(thresholds: Collection[Threshold], days: np.ndarray) -> list[Note]:
    """Doubt thresholds that were given with no `unit`, unless one of them can only be in °F."""
    if not all(could_be_celsius(each.limit_f, each.at_least) for each in thresholds):
        return []
    pairs = zip(thresholds, days, strict=True)
    hints = [
        hint for each, row in pairs for hint in celsius_hints(each.limit_f, each.at_least, row)
    ]
    return hints[:1]


def hints_on_names(thresholds: Mapping[str, Threshold], days: np.ndarray) -> list[Note]:
    """Doubt the thresholds of `named_in_fahrenheit`."""
    hints = []
    for (name, threshold), row in zip(thresholds.items(), days, strict=True):
        in_celsius = name.removesuffix("f") + "c"
        remedy = (
            f"give {in_celsius} in place of {name}, or add --units metric to the report command. "
            "If you do mean °F, the results stand"
        )
        hints += celsius_hints(threshold.limit_f, threshold.at_least, row, remedy)
    return hints
