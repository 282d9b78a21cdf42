"""Whether a mean has changed between two periods or along a line, and which tests to believe."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from climate_memoranda.methods.fits import LEVEL
from climate_memoranda.methods.limits import student
from climate_memoranda.methods.persistence import effective_sample_sizes
from climate_memoranda.methods.trends import FEWEST_FOR_A_LINE, fit_checked_trend
from climate_memoranda.records.validation import FEWEST_YEARS


class Change(NamedTuple):
    """A difference or a slope, its 90% limits, and the chance of one so large by luck alone."""

    estimate: float
    low: float
    high: float
    p_value: float


def change(early: np.ndarray, late: np.ndarray, *, least_squares: float = 0) -> Change:
    """Compare the known values of two periods, by Welch's t on the effective sample sizes.

    `least_squares` is added to each sum of squares: about 1 keeps counts from seeming certain.
    """
    early = early[~np.isnan(early)]
    late = late[~np.isnan(late)]
    n = np.array([len(early), len(late)])
    if n.min() < FEWEST_YEARS or least_squares + np.ptp(early) + np.ptp(late) == 0:
        return Change(np.nan, np.nan, np.nan, np.nan)

    variances = np.array([early.var(), late.var()]) + least_squares / n
    effective_n = np.array(effective_sample_sizes(early, late))
    variances_of_means = variances / (effective_n - 1)
    standard_error = np.sqrt(variances_of_means.sum())
    degrees_of_freedom = variances_of_means.sum() ** 2 / (variances_of_means**2 / (n - 1)).sum()

    difference = late.mean() - early.mean()
    low, high = student(difference, standard_error, degrees_of_freedom, LEVEL)
    p_value = 2 * special.stdtr(degrees_of_freedom, -abs(difference) / standard_error)
    return Change(difference, low, high, p_value)


def trend(years: np.ndarray, values: np.ndarray, *, least_squares: float = 0) -> Change:
    """Give the least-squares slope of the known values per decade, allowing for autocorrelation.

    `least_squares` is as in `change`.

    >>> years = np.arange(1991, 2021)
    >>> found = trend(years, 50 + 0.05 * (years - 1991) + 0.5 * np.cos(2 * years))
    >>> round(float(found.estimate), 1), bool(found.low > 0)
    (0.5, True)
    """
    known = values[~np.isnan(values)]
    if len(known) < FEWEST_FOR_A_LINE or least_squares + np.ptp(known) == 0:
        return Change(np.nan, np.nan, np.nan, np.nan)
    fit = fit_checked_trend(years, values, least_squares)
    low, high = student(fit.slope, fit.slope_error, fit.degrees_of_freedom, LEVEL)
    return Change(fit.slope, low, high, fit.p_value)


def holm(p_values: list[float], weights: list[int], risk: float) -> np.ndarray:
    """Say which tests to believe, with a chance under `risk` of any false one (Holm 1979).

    The risk is shared out by `weights`, which must be chosen before the data are seen.

    >>> holm([0.04, 0.015, 0.015, 0.3], [1, 3, 1, 1], 0.04).tolist()
    [False, True, False, False]
    """
    weighted_p = np.divide(p_values, weights)
    believed = np.zeros(len(weighted_p), bool)
    remaining_weight = sum(weights)
    for test in weighted_p.argsort():
        if not weighted_p[test] <= risk / remaining_weight:
            break
        believed[test] = True
        remaining_weight -= weights[test]
    return believed
