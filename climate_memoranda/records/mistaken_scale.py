"""Whether a threshold that is taken as °F was more likely meant in °C."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from climate_memoranda.records.completeness import SLACK
from climate_memoranda.records.reporting import Kind, Note
from climate_memoranda.records.units import fahrenheit

# Nobody asks for days of at least more °C than the first, or of at most as many as the second.
_HOTTEST_ASKED_C = 45
_MILD_C = 20
# A hot day is a question about a few of the days, and a cold one about more than one in ten years.
_MOST_DAYS = 0.75
_FEWEST_DAYS = 1 / 3653


def days_either_way(values_f: ArrayLike, limit: float, at_least: bool) -> np.ndarray:
    """Count the known days, those beyond `limit` in °F, and those beyond it in °C.

    The counts of several stations can be added up, to judge them together.
    """
    values = np.asarray(values_f, float)
    sign = 1 if at_least else -1
    beyond = [sign * (values - each) >= -SLACK for each in (limit, fahrenheit(limit))]
    return np.count_nonzero([~np.isnan(values), *beyond], axis=1)


def could_be_celsius(limit: float, at_least: bool) -> bool:
    """Say whether anybody would ask for the days beyond so many °C."""
    return limit <= _HOTTEST_ASKED_C if at_least else limit < _MILD_C


def celsius_hints(
    limit: float,
    at_least: bool,
    days: np.ndarray,
    remedy: str | None = None,
    fewest_days: float = _FEWEST_DAYS,
) -> list[Note]:
    """Doubt a limit that the `days_either_way` make senseless in °F, and sensible in °C.

    The caller warns of it. `remedy` is for a caller that takes no `unit`. A cold limit is
    senseless if a smaller share of the days than `fewest_days` reach it.

    >>> days = days_either_way([20, 31, 50], 0, at_least=False)
    >>> celsius_hints(0, False, days)[0].sentence
    'The threshold is taken as °F, and no day is 0 °F or less.'
    """
    known, in_f, in_c = days
    if not could_be_celsius(limit, at_least) or in_c in (0, in_f):
        return []
    share = in_f / known
    is_senseless = share > _MOST_DAYS if at_least else share < fewest_days
    if not is_senseless:
        return []
    how_many = f"{in_f:,} of the {known:,} days {'is' if in_f == 1 else 'are'}"
    how_many = {0: "no day is", known: "every day is"}.get(in_f, how_many)
    side = "more" if at_least else "less"
    text = f"The threshold is taken as °F, and {how_many} {limit:zg} °F or {side}."
    remedy = remedy or "give unit='C'. If you do mean °F, give unit='F'"
    return [Note(text, Kind.DOUBT, "threshold", advice=f"For {limit:zg} °C, {remedy}.")]
