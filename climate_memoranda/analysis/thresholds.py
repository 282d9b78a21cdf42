"""A threshold of temperature, as WR-80's study and `days_if_warmer` take it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.records.reporting import doubt
from climate_memoranda.records.units import threshold_for

# Days of so few °F or more are seldom asked for, and days of so many °C often are.
_MOST_CELSIUS = 40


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
    if unit is None and at_least and max(limits_f) <= _MOST_CELSIUS:
        doubt(f"at_least is taken as {max(limits_f):g} °F. If it is in °C, give unit='C'.")
    return [Threshold(column, limit_f, at_least) for limit_f in limits_f]
