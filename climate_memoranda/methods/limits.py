"""Confidence limits from a sample's moments and its effective size, as (low, high).

The fits and the briefing both take their limits from here. The arguments may be arrays.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from climate_memoranda.methods.fits import Limits, tails

# This is added to a count's sum of squares, so that one that never varied is still uncertain.
_LEAST_SQUARES = 3.0
# These are added to the events behind the lower and the upper limit, so that none has limits too.
_EXTRA_EVENTS = (0.3, 1)


def student(estimate: Any, standard_error: Any, degrees_of_freedom: Any, level: float) -> Limits:
    """Give the limits of an estimate by Student's t."""
    margin = standard_error * special.stdtrit(degrees_of_freedom, tails(level)[1])
    return estimate - margin, estimate + margin


def chi_square(variance: Any, degrees_of_freedom: Any, level: float) -> Limits:
    """Give the limits of a variance by the chi-square distribution."""
    low, high = (special.chdtri(degrees_of_freedom, tail) for tail in tails(level))
    return variance * degrees_of_freedom / low, variance * degrees_of_freedom / high


def wilson(p: Any, effective_n: Any, level: float, degrees_of_freedom: Any = np.inf) -> Limits:
    """Give Wilson's limits of a share, with the degrees of freedom of `effective_n` if few."""
    _, t = student(0, 1, degrees_of_freedom, level)
    weight = t**2 / effective_n
    centre = p + weight / 2
    half_width = np.sqrt(weight * p * (1 - p) + weight**2 / 4)
    low = (centre - half_width) / (1 + weight)
    high = (centre + half_width) / (1 + weight)
    # Rounding error can put a limit a hair on the wrong side of p, 0 or 1.
    return np.clip(low, 0, p), np.clip(high, p, 1)


def of_mean(mean: Any, s: Any, n: Any, effective_n: Any, level: float) -> Limits:
    """Give the limits of a mean, where `s` divides by n - 1."""
    standard_error = s * np.sqrt((n - 1) / n / (effective_n - 1))
    return student(mean, standard_error, n - 1, level)


def of_spread(s: Any, n: Any, effective_n: Any, level: float) -> Limits:
    """Give the limits of a standard deviation."""
    low, high = chi_square(s**2, _degrees_of_freedom_of_s(n, effective_n), level)
    return np.sqrt(low), np.sqrt(high)


def of_mean_count(mean: Any, variance: Any, n: Any, effective_n: Any, level: float) -> Limits:
    """Give the gamma interval of a Poisson total, scaled to the count's own spread.

    It is Student's for a common event, and leans upward for a rare one.
    """
    degrees_of_freedom = effective_n - 1
    total = n * mean
    sum_of_squares = (n - 1) * variance + _LEAST_SQUARES
    # Days come in clusters, and it is the clusters that are independent Poisson events.
    days_a_cluster = sum_of_squares / (total + 1) * n / degrees_of_freedom
    clusters = total / days_a_cluster

    # The size of a cluster is only estimated, so the tails move out as far as Student's t does.
    wider_tails = map(special.ndtr, student(0, 1, degrees_of_freedom, level))
    low, high = (
        special.gammaincinv(clusters + extra, tail) * days_a_cluster / n
        for extra, tail in zip(_EXTRA_EVENTS, wider_tails, strict=True)
    )
    return np.minimum(low, mean), high


def of_normal_quantile(z: Any, n: Any, effective_n: Any, level: float) -> Limits:
    """Give the limits of mean + z sigma, in sample standard deviations from the sample's mean."""
    degrees_of_freedom = _degrees_of_freedom_of_s(n, effective_n)
    root = np.sqrt(effective_n)
    low, high = (special.nctdtrit(degrees_of_freedom, z * root, tail) for tail in tails(level))
    return low / root, high / root


def of_mixed_quantile(
    g: Any, p: float, p_limits: Limits, n: float, effective_n: float, level: float
) -> Limits:
    """Do as `of_normal_quantile` does for Thom's value with a chance `g` of a smaller.

    Only a share `p` of seasons have a value, and `n` counts those. The limits join those of the
    normal quantile to those of p. A limit is infinite if the chance may never reach `g`.
    """
    z, z_at_lowest_p, z_at_highest_p = (
        special.ndtri(np.minimum(g / share, 1)) for share in (p, *p_limits)
    )
    with np.errstate(invalid="ignore"):
        low, high = of_normal_quantile(z, n, effective_n, level)
        if p < 1:
            # The error in p is independent of the error in the normal, so their squares add.
            low = z - np.hypot(z - low, z - z_at_highest_p)
            high = z + np.hypot(high - z, z_at_lowest_p - z)
    return np.where(g >= p, z_at_highest_p, low), np.where(g >= p, np.inf, high)


def _degrees_of_freedom_of_s(n: Any, effective_n: Any) -> Any:
    # Persistence costs a standard deviation less than it costs a mean.
    return (n + effective_n) / 2 - 1
