"""A threshold of temperature, as WR-80's study and `days_if_warmer` take it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.records.units import threshold_for


class Threshold(NamedTuple):
    """The days on which a column is at least a limit in °F, or else at most that limit."""

    column: str
    limit_f: float
    at_least: bool


def column_named(of: str) -> str:
    """Give the daily table's column for "tmax" or "tmin"."""
    column = f"{str(of).removesuffix('_f')}_f"
    if column not in ("tmax_f", "tmin_f"):
        raise ValueError(f"of is {of!r}; give 'tmax' for the day's maximum, or 'tmin'.")
    return column


def thresholds_from(of: str, at_least: Any, at_most: Any, unit: str) -> list[Threshold]:
    """Give a threshold for each number. With none, it is that of a hot day or a cold night."""
    column = column_named(of)
    if at_least is None and at_most is None:
        return [Threshold(column, 90, True) if column == "tmax_f" else Threshold(column, 32, False)]
    if at_least is not None and at_most is not None:
        raise ValueError("Give either at_least= or at_most=, not both.")

    limits = at_most if at_least is None else at_least
    limits = list(limits) if np.ndim(limits) else [limits]
    if not limits:
        raise ValueError("The list of thresholds is empty. Give one number or more.")
    in_fahrenheit = pd.Series(name=column, dtype=float)
    limits_f = [threshold_for(in_fahrenheit, limit, unit) for limit in limits]
    return [Threshold(column, limit_f, at_most is None) for limit_f in limits_f]
