"""How many independent years a record is worth, given that similar years come in runs."""

from __future__ import annotations

from typing import Any

import numpy as np

# A few decades give a noisy estimate of autocorrelation, so it is shrunk toward a typical value,
# which is given the weight of 20 years of data.
_TYPICAL_CORRELATION = 0.22
_TYPICAL_WEIGHT_YEARS = 20
_MOST_CORRELATION = 0.7
TYPICAL_PERSISTENCE_ASSUMED = "So its limits assume a typical correlation between years."


def effective_sample_size(sample: np.ndarray) -> float:
    """Give the number of independent years whose mean would be as precise as this sample's.

    >>> runs = np.repeat([0, 1, 0, 1], 10)
    >>> flips = np.tile([0, 1], 20)
    >>> round(effective_sample_size(runs)), round(effective_sample_size(flips))
    (8, 40)
    """
    return effective_sample_sizes(sample)[0]


def is_sorted(values: np.ndarray) -> Any:
    """Say whether the known values of each row only rise or only fall.

    Values that were ranked, or rebuilt from a table of frequencies, do so without being persistent.
    """
    ever_falls = (values < np.fmax.accumulate(values, axis=-1)).any(axis=-1)
    ever_rises = (values > np.fmin.accumulate(values, axis=-1)).any(axis=-1)
    return ~(ever_falls & ever_rises)


def typical_effective_size(n: Any) -> Any:
    """Give the effective size of `n` years whose order is not known."""
    return n / _variance_inflation(_TYPICAL_CORRELATION, n)


def effective_sample_sizes(*samples: np.ndarray) -> list[float]:
    """Give the effective size of each sample, at the lag-1 autocorrelation that they share."""
    r = _lag_1_autocorrelation(samples)
    return [len(sample) / _variance_inflation(r, len(sample)) for sample in samples]


def _lag_1_autocorrelation(samples: tuple[np.ndarray, ...]) -> float:
    anomalies = [sample - sample.mean() for sample in samples]
    sum_of_squares = sum(each @ each for each in anomalies)
    if not sum_of_squares > 0:
        return _TYPICAL_CORRELATION

    n = sum(len(sample) for sample in samples)
    r = sum(each[1:] @ each[:-1] for each in anomalies) / sum_of_squares
    # Taking out the means biases the estimate low by about this much.
    r += (len(samples) + 3 * r) / n
    return _shrunk(r, n)


def residual_autocorrelation(residuals: np.ndarray) -> float:
    """Give the lag-1 autocorrelation of a series, from its residuals about a straight line."""
    sum_of_squares = residuals @ residuals
    if not sum_of_squares > 0:
        return _TYPICAL_CORRELATION
    n = len(residuals)
    r = residuals[1:] @ residuals[:-1] / sum_of_squares
    # Taking out a line biases the estimate low by about this much.
    r += (2 + 5 * r) / n
    return _shrunk(r, n)


def _shrunk(r: float, n: int) -> float:
    weighted_sum = n * r + _TYPICAL_WEIGHT_YEARS * _TYPICAL_CORRELATION
    shrunk = weighted_sum / (n + _TYPICAL_WEIGHT_YEARS)
    return min(max(shrunk, 0), _MOST_CORRELATION)


def _variance_inflation(r: float, n: int) -> float:
    """Give the factor by which first-order autoregression raises the variance of a mean of `n`."""
    in_a_long_record = (1 + r) / (1 - r)
    lost_at_the_ends = 2 * r * (1 - r**n) / (n * (1 - r) ** 2)
    return in_a_long_record - lost_at_the_ends
