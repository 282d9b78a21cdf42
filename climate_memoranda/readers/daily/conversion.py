"""The way from each unit to Fahrenheit and inches, and the steps in which observers read."""

from __future__ import annotations

import numpy as np
import pandas as pd

# Each unit has a factor, and an offset that is added after it.
TEMPERATURE_UNITS = {"F": (1.0, 0), "C": (1.8, 32), "tenths of C": (0.18, 32), "K": (1.8, -459.67)}
DEPTH_UNITS = {"inches": (1.0, 0), "cm": (1 / 2.54, 0), "mm": (1 / 25.4, 0)}
# Archives use these units so that they can store whole numbers.
SCALED_UNITS = {
    "tenths of an inch": (0.1, 0),
    "hundredths of an inch": (0.01, 0),
    "tenths of mm": (1 / 254, 0),
}
AMOUNT_UNITS = DEPTH_UNITS | SCALED_UNITS
_SCALES = TEMPERATURE_UNITS | AMOUNT_UNITS

# These lie just beyond the world's records: -128.6 F, 134 F, and 75.8 inches in a day.
TEMPERATURE_LIMITS_F = (-130, 135)
SNOW_LIMITS_IN = (0, 80)

# US observers read to these steps. A trip through metric units moves a value by the slack at most.
WHOLE_DEGREES = (1.0, 0.101)
TENTHS_OF_AN_INCH = (0.1, 0.02)
ENOUGH_DISTINCT = 8
_SHARE_ON_STEPS = 0.95


def convert(values: np.ndarray, unit: str) -> np.ndarray:
    """Convert to F or inches, so that 30 C is 86 F exactly."""
    scale, offset = _SCALES[unit]
    converted = values * scale
    converted += offset
    return converted.round(9, out=converted)


def on_steps(values: np.ndarray, step: float, slack: float) -> bool:
    """Whether too many distinct values lie on multiples of `step` for it to be chance."""
    one_period = np.zeros(values.size, int)
    return bool(near_steps(values.ravel(), step, slack, one_period).any())


def near_steps(values: np.ndarray, step: float, slack: float, periods: np.ndarray) -> np.ndarray:
    """For each day, whether the values of its period, numbered from 0, are `on_steps`."""
    # A complex number holds a value with its period, so one fast pass finds the distinct pairs.
    pairs = values + 1j * periods
    distinct = pd.unique(pairs[~np.isnan(values)])
    value = distinct.real
    period = distinct.imag.astype(int)

    is_near = np.abs(value - np.round(value / step) * step) <= slack
    period_count = periods.max(initial=0) + 1
    near = np.bincount(period, weights=is_near, minlength=period_count)
    total = np.bincount(period, minlength=period_count)
    is_on_steps = (near >= ENOUGH_DISTINCT) & (near >= _SHARE_ON_STEPS * total)
    return is_on_steps[periods]
