"""Estimates from one value a year, with 90% intervals that allow for runs of similar years.

Each function gives (estimate, low, high). `make calibration` measures how often they cover.
"""

from __future__ import annotations

import numpy as np
from scipy import special

from climate_memoranda.methods import limits
from climate_memoranda.methods.counts import fit_checked_counts
from climate_memoranda.methods.fits import LEVEL, tails
from climate_memoranda.methods.persistence import effective_sample_size
from climate_memoranda.records.validation import FEWEST_YEARS

Interval = tuple[float, float, float]

UNKNOWN = (np.nan, np.nan, np.nan)
# With Anscombe's offset, the square root of a Poisson count has a standard deviation of 0.5.
_ANSCOMBE = 3 / 8
_LEAST_SPREAD_OF_ROOTS = 0.4


def mean(x: np.ndarray) -> Interval:
    """Give the mean of the known values, by Student's t on the effective sample size."""
    known = x[~np.isnan(x)]
    if len(known) == 0:
        return UNKNOWN
    estimate = known.mean()
    if _shows_no_spread(known):
        return estimate, np.nan, np.nan
    effective_n = effective_sample_size(known)
    return estimate, *limits.of_mean(estimate, known.std(ddof=1), len(known), effective_n, LEVEL)


def mean_count(x: np.ndarray) -> Interval:
    """Give the mean of a count, with an interval that leans upward if the event is rare.

    >>> [round(float(value), 2) for value in mean_count(np.zeros(30))]
    [0.0, 0.0, 0.52]
    """
    n = len(x)
    if n < FEWEST_YEARS:
        return mean(x)
    effective_n = effective_sample_size(x)
    return x.mean(), *limits.of_mean_count(x.mean(), x.var(ddof=1), n, effective_n, LEVEL)


def share(x: np.ndarray) -> Interval:
    """Give the share of seasons that have a value, with Wilson's interval."""
    happened = (~np.isnan(x)).astype(float)
    p = happened.mean()
    return p, *limits.wilson(p, effective_sample_size(happened), LEVEL)


def spread(x: np.ndarray) -> Interval:
    """Give the standard deviation of the known values, with the chi-square interval."""
    known = x[~np.isnan(x)]
    if _shows_no_spread(known):
        return UNKNOWN
    s = known.std(ddof=1)
    return s, *limits.of_spread(s, len(known), effective_sample_size(known), LEVEL)


def mixed_quantile(x: np.ndarray, g: float, *, from_end: bool = False) -> Interval:
    """Give Thom's value with a chance `g` of a smaller, where NaN is a season that has none.

    With `from_end` it is the chance of a larger, as for a last freeze. One limit is infinite if
    the share of seasons with a value may be under `g`.
    """
    if from_end:
        estimate, low, high = mixed_quantile(-x, g)
        return -estimate, -high, -low
    known = x[~np.isnan(x)]
    if _shows_no_spread(known) or len(known) <= g * len(x):
        return UNKNOWN

    p, lowest_p, highest_p = share(x)
    effective_n = effective_sample_size(known)
    z_limits = limits.of_mixed_quantile(g, p, (lowest_p, highest_p), len(known), effective_n, LEVEL)
    z = np.array([special.ndtri(g / p), *z_limits])
    estimate, low, high = known.mean() + z * known.std(ddof=1)
    return estimate, low, high


def capped_quantile(x: np.ndarray, g: float, cap: float) -> Interval:
    """Give the value with a chance `g` of a smaller, where no value can exceed `cap`.

    The values are taken to be normal ones that were cut off at the cap.
    """
    at_cap = x >= cap
    if len(x) >= FEWEST_YEARS and np.mean(~at_cap) <= g:
        return cap, np.nan, np.nan
    if _shows_no_spread(x[~at_cap]):
        return UNKNOWN
    estimate, low, high = np.minimum(mixed_quantile(_uncapped(x, at_cap), g), cap)
    return estimate, low, high


def _uncapped(x: np.ndarray, at_cap: np.ndarray) -> np.ndarray:
    """Replace capped values with those that a normal probability plot of the others leads to."""
    ranks = x.argsort(kind="stable").argsort() + 1
    # These are Blom's plotting positions.
    z = special.ndtri((ranks - 3 / 8) / (len(x) + 1 / 4))
    slope, intercept = np.polyfit(z[~at_cap], x[~at_cap], deg=1)
    return np.where(at_cap, np.maximum(intercept + slope * z, x), x)


def capped_mean(x: np.ndarray, cap: float) -> Interval:
    """Give the mean of values that cannot exceed `cap`.

    Where some reach it, the shortfall is skewed as a rare count is, and takes that interval.
    """
    if not (x >= cap).any() or _shows_no_spread(x):
        estimate, low, high = np.minimum(mean(x), cap)
        return estimate, low, high
    shortfall, least, most = mean_count(cap - x)
    return cap - shortfall, cap - most, cap - least


def counted_median(x: np.ndarray) -> Interval:
    """Give the middle value, where NaN is a season that has none and so counts as the latest.

    It assumes no shape, as suits first snowfalls, which trail late. The limits are other ranks.
    """
    n = len(x)
    if n < FEWEST_YEARS or np.isnan(x).mean() >= 0.5:
        return UNKNOWN
    ranked = np.sort(x)
    in_lower_half = x <= ranked[(n - 1) // 2]
    effective_n = effective_sample_size(in_lower_half.astype(float))

    middle_rank = (n - 1) / 2
    low_rank, high_rank = middle_rank * (1 + special.ndtri(tails(LEVEL)) / np.sqrt(effective_n))
    values = np.interp([middle_rank, low_rank, high_rank], range(n), ranked)
    median, low, high = np.where(np.isnan(values), np.inf, values)
    return median, low, high


def count_quantile(x: np.ndarray, q: float) -> Interval:
    """Give the count that is not exceeded in a share `q` of years, by WR-74's fit.

    The limits are those of a normal quantile, taken on the square roots.
    """
    if len(x) < FEWEST_YEARS:
        return UNKNOWN
    estimate = float(fit_checked_counts(x.round()).ppf(q))
    roots = np.sqrt(x + _ANSCOMBE)
    s = max(roots.std(ddof=1), _LEAST_SPREAD_OF_ROOTS)
    effective_n = effective_sample_size(roots)
    z_limits = limits.of_normal_quantile(special.ndtri(q), len(x), effective_n, LEVEL)
    root_limits = roots.mean() + np.array(z_limits) * s
    low, high = (root_limits**2 - _ANSCOMBE).round()
    return estimate, min(low, estimate), max(high, estimate)


def _shows_no_spread(known: np.ndarray) -> bool:
    return len(known) < FEWEST_YEARS or np.ptp(known) == 0
