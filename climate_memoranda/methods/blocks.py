"""Standard errors for daily values, which persist, from blocks of consecutive days.

Days within a block may be alike in any way, and the blocks are taken as independent. Both the
blocks and their number grow with the record: one summer makes 7 blocks, and ten summers make 17.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.methods import limits
from climate_memoranda.methods.fits import Limits

# With the usual square root, one summer's blocks are hardly longer than a spell of monsoon.
_GROWTH_OF_BLOCKS = 0.4


def blocks_of(labels: pd.Index) -> np.ndarray:
    """Number the block of each value, from 0. Stations that share a date share its block.

    The labels' dates decide, or else their years, as in a table of pentads. Without either, the
    values are taken to be in order of time.

    >>> blocks_of(pd.RangeIndex(12)).tolist()
    [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2]
    """
    levels = [labels.get_level_values(level) for level in range(labels.nlevels)]
    dated = [level for level in levels if isinstance(level, pd.DatetimeIndex | pd.PeriodIndex)]
    if not dated and labels.nlevels > 1 and "year" in labels.names:
        years, distinct = pd.factorize(labels.get_level_values("year"))
        if len(distinct) > 2:
            return years

    times = dated[0].asi8 if dated else np.arange(len(labels))
    distinct, ranks = np.unique(times, return_inverse=True)
    blocks = max(2, round(len(distinct) ** _GROWTH_OF_BLOCKS))
    return ranks * blocks // len(distinct)


def jackknife_error(without_each: np.ndarray) -> Any:
    """Give a standard error from the estimates without each block, along the first axis.

    NaN stands for a block that gave no estimate.
    """
    blocks = np.count_nonzero(~np.isnan(without_each), axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.nansum(without_each, axis=0) / blocks
        return np.sqrt((blocks - 1) * np.nansum((without_each - mean) ** 2, axis=0) / blocks)


def frequency_limits(events: np.ndarray, days: np.ndarray, level: float) -> Limits:
    """Give the limits of each class's frequency, from counts by class (rows) and block (columns).

    They are Wilson's, on the class's days over its design effect: the factor by which persistence
    raises the variance. A small class can hide its persistence by luck. So it takes the larger of
    its own design effect and that which the correlation in all the classes would give it.
    """
    n = days.sum(axis=1)
    p = events.sum(axis=1) / n
    independent = n * p * (1 - p)
    residuals = events - days * p[:, None]
    # A block pulls the class's frequency toward its own, which shrinks its residual by this much.
    share_elsewhere = 1 - days / n[:, None]
    observed = _ratio(residuals**2, share_elsewhere).sum(axis=1)

    pairs = (days * (days - 1)).sum(axis=1)
    correlation = _ratio((observed - independent).sum(), (pairs * p * (1 - p)).sum()).clip(0, 1)
    design_effect = np.maximum(_ratio(observed, independent), 1 + correlation * pairs / n)
    return limits.wilson(p, n / design_effect, level, max(days.shape[1] - 1, 1))


def _ratio(numerator: Any, denominator: Any) -> np.ndarray:
    """Divide, with zero where there is nothing to divide by."""
    return np.divide(numerator, denominator, np.zeros(np.shape(numerator)), where=denominator > 0)
