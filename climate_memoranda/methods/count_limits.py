"""Confidence limits for a distribution of counts, from its mean and its dispersion.

The dispersion is the variance over the mean. It is 1 for the Poisson, and 1 + mean / k for the
negative binomial. The limits are the same whichever model the test chose, because a short record
often passes for Poisson when it is not.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from climate_memoranda.methods import limits
from climate_memoranda.methods.fits import Limits, Sample
from climate_memoranda.methods.persistence import (
    effective_sample_size,
    is_sorted,
    typical_effective_size,
)


class Moments(NamedTuple):
    """What the limits need to know of one series, or of each of several."""

    mean: Any
    variance: Any
    n: Any
    effective_n: Any


def from_scipy(function: str, x: ArrayLike, mean: Any, k: Any) -> np.ndarray:
    """Call a function of the negative binomial, or of the Poisson where `k` is not finite."""
    poisson = getattr(stats.poisson, function)(x, mean)
    finite_k = np.where(np.isinf(k), np.nan, k)
    negative_binomial = getattr(stats.nbinom, function)(x, finite_k, finite_k / (finite_k + mean))
    return np.where(np.isnan(finite_k), poisson, negative_binomial)


def effective_years(sample: Sample | None, n: Any) -> Any:
    """Give the effective size of each series, which is the typical one if its order is lost."""
    if sample is None:
        return typical_effective_size(n)
    return np.apply_along_axis(_effective_years_of_one, -1, sample.values)


def order_notes(counts: np.ndarray) -> list[str]:
    """Give the report's line on the series whose order is not used, because they are sorted."""
    varying = np.nanmax(counts, axis=-1) > np.nanmin(counts, axis=-1)
    series = np.count_nonzero(is_sorted(counts) & varying)
    if series == 0:
        return []
    which = "The counts are" if counts.ndim == 1 else f"{series:,} of {len(counts):,} series are"
    return [
        f"{which} in order of size, which may not be that of time. So the limits assume a typical "
        "correlation between years."
    ]


def _effective_years_of_one(counts: np.ndarray) -> float:
    known = counts[~np.isnan(counts)]
    if is_sorted(known):
        return typical_effective_size(len(known))
    return effective_sample_size(known)


def of_mean(moments: Moments, level: float) -> Limits:
    """Give the limits of the mean."""
    return limits.of_mean_count(*moments, level)


def of_k(moments: Moments, level: float) -> Limits:
    """Give the limits of k. The upper one is infinite if the Poisson cannot be ruled out."""
    k = _k_at(_dispersion(moments), moments.mean)
    # The variance of a dispersion is 1 + 1 / k times what it is for the Poisson.
    degrees_of_freedom = (moments.n - 1) / (1 + 1 / k)
    least, most = limits.chi_square(_dispersion(moments), degrees_of_freedom, level)
    return _k_at(most, moments.mean), _k_at(least, moments.mean)


def of_cdf(x: ArrayLike, moments: Moments, level: float) -> Limits:
    """Give the limits of the chance of `x` days or fewer."""
    k = _k_at(_dispersion(moments), moments.mean)
    chance = from_scipy("cdf", x, moments.mean, k)
    by_mean = [from_scipy("cdf", x, mean, k) - chance for mean in of_mean(moments, level)]
    by_k = [from_scipy("cdf", x, moments.mean, each) - chance for each in of_k(moments, level)]
    # The errors of the mean and of k are uncorrelated, so their squares add.
    down = np.hypot(np.minimum(*by_mean).clip(max=0), np.minimum(*by_k).clip(max=0))
    up = np.hypot(np.maximum(*by_mean).clip(min=0), np.maximum(*by_k).clip(min=0))
    return (chance - down).clip(0, 1), (chance + up).clip(0, 1)


def _dispersion(moments: Moments) -> Any:
    with np.errstate(invalid="ignore"):
        return np.divide(moments.variance, moments.mean)


def _k_at(dispersion: Any, mean: Any) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(dispersion > 1 + 1e-9, mean / (dispersion - 1), np.inf)
