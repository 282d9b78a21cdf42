"""WR-80's probit curve, fitted by likelihood to single months in place of twelve normals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from helpers.methods import intervals

_FEWEST_MIXED_MONTHS = 10
_MOST_STEPS = 50


@dataclass(frozen=True)
class ThresholdCurve:
    """The share of days beyond a threshold is Φ(intercept + slope X), for a monthly mean X.

    `slope_limits` is its 90% interval, and `fitted_range` the lowest and highest X.
    """

    intercept: float
    slope: float
    slope_limits: tuple[float, float]
    fitted_range: tuple[float, float]

    def share(self, mean_temperature: Any) -> Any:
        """The share of a month's days, or NaN outside the fitted range."""
        x, (coldest, warmest) = np.asarray(mean_temperature, float), self.fitted_range
        share = special.ndtr(self.intercept + self.slope * x)
        return np.where((x >= coldest) & (x <= warmest), share, np.nan)[()]


def fit_threshold_curve(means: np.ndarray, beyond: np.ndarray, known: np.ndarray) -> ThresholdCurve:
    """Fit arrays of years by months: the mean (NaN if unusable), days beyond, and days known.

    Months with no such day, or nothing else, take part with their due weight. Days come in spells,
    so the slope's interval rests on how far each whole year moves it, not on binomial theory.
    """
    used = ~np.isnan(means)
    if (mixed := np.count_nonzero(used & (beyond > 0) & (beyond < known))) < _FEWEST_MIXED_MONTHS:
        raise ValueError(
            f"a curve needs {_FEWEST_MIXED_MONTHS} months with days on both sides of the "
            f"threshold, and the record has {mixed}"
        )
    centre, year = means[used].mean(), np.nonzero(used)[0]
    design = np.column_stack([np.ones(len(year)), means[used] - centre])
    k, n, line = beyond[used], known[used], np.zeros(2)
    for _ in range(_MOST_STEPS):
        z = design @ line
        # The density over each tail's area, in logarithms because far tails underflow.
        up, down = np.exp(-(z**2) / 2 - special.log_ndtr([z, -z])) / np.sqrt(2 * np.pi)
        scores = design * (k * up - (n - k) * down)[:, None]
        curvature = k * up * (up + z) + (n - k) * down * (down - z)
        covariance = np.linalg.pinv(design.T @ (design * curvature[:, None]))
        line += (step := covariance @ scores.sum(axis=0))
        if abs(step).max() < 1e-6:
            break
    else:
        raise ValueError("the months' means separate the days too sharply to fit a curve")
    pulls = np.bincount(year, scores @ covariance[1])[used.any(axis=1).nonzero()[0]]
    _, low, high = intervals.mean(line[1] + len(pulls) * pulls)
    fitted_range = (means[used].min(), means[used].max())
    return ThresholdCurve(line[0] - line[1] * centre, line[1], (low, high), fitted_range)
