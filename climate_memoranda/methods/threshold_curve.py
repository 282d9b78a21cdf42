"""WR-80's probit curve, fitted by likelihood to single months in place of twelve normals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special

from climate_memoranda.methods.fits import scalar_if_single

# Each curve needs this many months with days on both sides of the threshold.
_MONTHS_FOR_A_LINE = 10
_MONTHS_FOR_A_PARABOLA = 40
_MONTHS_FOR_A_CUBIC = 150
_MOST_STEPS = 100


@dataclass(frozen=True)
class ThresholdCurve:
    """The share of days beyond a threshold is Φ(`deviate`(X)), for a monthly mean X.

    X was seen in `fitted_range`. Outside `monotone_range` the polynomial would turn back, and is
    held level.
    """

    deviate: Polynomial
    fitted_range: tuple[float, float]
    monotone_range: tuple[float, float]

    def share(self, mean_temperature: Any) -> Any:
        """Give the share of a month's days, or NaN outside the fitted range."""
        x = np.asarray(mean_temperature, float)
        share = special.ndtr(self.deviate(x.clip(*self.monotone_range)))
        coldest, warmest = self.fitted_range
        was_seen = (x >= coldest) & (x <= warmest)
        return scalar_if_single(np.where(was_seen, share, np.nan))

    @property
    def central_slope(self) -> float:
        """The deviate's rise for each degree, amid the months that had days on both sides."""
        return float(self.deviate.deriv()(self.deviate.domain.mean()))

    def extended_share(self, mean_temperature: np.ndarray) -> np.ndarray:
        """Do as `share` does, but run on in a straight line where the curve ends or would turn."""
        on_curve = mean_temperature.clip(*self.fitted_range).clip(*self.monotone_range)
        beyond = self.central_slope * (mean_temperature - on_curve)
        return special.ndtr(self.deviate(on_curve) + beyond)


def fit_threshold_curve(means: np.ndarray, beyond: np.ndarray, known: np.ndarray) -> ThresholdCurve:
    """Fit months, given each one's mean temperature, its days beyond and its days known.

    Months with no such day, or with no other, take part with their due weight. The paper's line
    assumes that days scatter alike in every season. They scatter less in summer, so with months
    enough the line may bend, as a parabola or a cubic.

    >>> means = np.arange(75, 96)
    >>> days = np.round(30 * special.ndtr((means - 90) / 6))
    >>> fit_threshold_curve(means, days, np.full(21, 30)).share([90, 96]).round(2).tolist()
    [0.5, nan]
    """
    mixed = means[(beyond > 0) & (beyond < known)]
    if len(np.unique(mixed)) < _MONTHS_FOR_A_LINE:
        raise ValueError(
            f"it needs {_MONTHS_FOR_A_LINE} months with days on both sides of the threshold"
        )
    centre = mixed.mean()
    scale = means.std()
    design = np.vander((means - centre) / scale, _degree(len(mixed)) + 1, increasing=True)
    coefficients = _probit_regression(design, beyond, known - beyond)
    deviate = Polynomial(coefficients, domain=[centre - scale, centre + scale])
    return ThresholdCurve(deviate, (means.min(), means.max()), _monotone_range(deviate, centre))


def _degree(mixed_months: int) -> int:
    if mixed_months >= _MONTHS_FOR_A_CUBIC:
        return 3
    if mixed_months >= _MONTHS_FOR_A_PARABOLA:
        return 2
    return 1


def _probit_regression(design: np.ndarray, beyond: np.ndarray, within: np.ndarray) -> np.ndarray:
    """Maximise the binomial likelihood by Newton's method. It has only one summit."""
    coefficients = np.zeros(design.shape[1])
    for _ in range(_MOST_STEPS):
        z = design @ coefficients
        pull_up = _density_over_area(z)
        pull_down = _density_over_area(-z)
        score = beyond * pull_up - within * pull_down
        curvature = beyond * pull_up * (pull_up + z) + within * pull_down * (pull_down - z)
        information = (design.T * curvature) @ design
        step = np.linalg.solve(information, score @ design)
        coefficients += step
        if abs(step).max() < 1e-8:
            return coefficients
    raise ValueError("the months do not settle on one")


def _density_over_area(z: np.ndarray) -> np.ndarray:
    # The division is done in logarithms, because far tails underflow.
    return np.exp(-(z**2) / 2 - special.log_ndtr(z)) / np.sqrt(2 * np.pi)


def _monotone_range(deviate: Polynomial, centre: float) -> tuple[float, float]:
    """Give the polynomial's nearest turning point on each side of `centre`."""
    roots = deviate.deriv().roots()
    turns = roots[np.isreal(roots)].real
    below = turns[turns < centre].max(initial=-np.inf)
    above = turns[turns > centre].min(initial=np.inf)
    return below, above
