"""Return levels from the generalised extreme value (GEV) distribution, whose tail can have an end.

It is Gumbel's with a shape added. Hottest days have a shape near -0.2, so that Gumbel's line
overshoots them. The fit is by L-moments (Hosking, Wallis and Wood 1985, Technometrics 27).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from climate_memoranda.methods.extremes import MaximumFit, checked_and_fitted, reduced_variate
from climate_memoranda.methods.fits import (
    LEVEL,
    Floats,
    Limits,
    Parameters,
    Sample,
    holding,
    sample_of,
    tails,
    without_limits,
)
from climate_memoranda.methods.intervals import UNKNOWN, Interval
from climate_memoranda.methods.persistence import (
    effective_sample_size,
    is_sorted,
    typical_effective_size,
)
from climate_memoranda.records.reporting import inherited, noted

FEWEST_MAXIMA = 10
# An interval is read from simulated climates, with these ranges of shape and lag-1 correlation.
_SHAPES = (-0.6, 0.35)
_CORRELATIONS = (0, 0.4)
_GROUPS = 20
_RECORDS_EACH = 1000


class _Climates(NamedTuple):
    """Simulated records of GEVs with scale 1, in rows of records that are skewed alike."""

    shape: Floats
    # These are the record's own mean, from the true location, and its L-moments.
    mean: Floats
    l_scale: Floats
    l_skewness: Floats


@dataclass(frozen=True, repr=False)
class GevFit(MaximumFit):
    """The generalised extreme value distribution of a year's maximum, as `fit_gev` gives it.

    Attributes
    ----------
    n : int
        The number of years.
    location, scale : float
        Both are in the unit of the maxima.
    shape : float
        It is 0 for Gumbel's distribution, and negative if the tail has an end. scipy's `c` has
        the opposite sign.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.fit_gev([96, 99, 94, 101, 98, 97, 100, 95, 103, 98, 99, 97])
    GEV: location 97.04, scale 2.49, shape -0.19, from 12 years
    """

    n: int
    location: float
    scale: float
    shape: float

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of a year's maximum."""
        return stats.genextreme(-self.shape, self.location, self.scale)

    def interval(self, years: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `return_level(years)`.

        Parameters
        ----------
        years : float or array-like
            Return periods, in years above 1.
        level : float, default 0.9
            The chance that the limits hold the true level.

        Returns
        -------
        low, high : float or numpy.ndarray
            The limits, in the unit of the maxima.

        Notes
        -----
        The limits come from 20,000 seeded records of `n` years, from climates with shapes of -0.6
        to 0.35. They span where the true level lay, among the records that were as skewed as this
        one. They allow for runs of similar years, but not for a trend. In simulated climates a 90%
        interval holds 89-93% of the time.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gev([96, 99, 94, 101, 98, 97, 100, 95, 103, 98, 99, 97])
        >>> print("{:.0f} to {:.0f}".format(*fit.interval(50)))
        102 to 113
        """
        return self._limits_at(reduced_variate(years), level)

    def _level_at(self, y: Any) -> Any:
        return self.location + self.scale * special.boxcox(np.exp(y), self.shape)

    def _limits_at(self, y: Any, level: float) -> Limits:
        mean, l_scale, _ = _l_moments(self._required_sample().values)
        climates = simulated_climates(self.n)
        true_levels = special.boxcox(np.exp(y)[..., None, None], climates.shape)
        levels = mean + l_scale * (true_levels - climates.mean) / climates.l_scale
        return self._limits_among(levels, self._level_at(y), level)

    def _parameters(self, level: float) -> Parameters:
        if sample_of(self) is None:
            return without_limits(
                {name: vars(self)[name] for name in ("location", "scale", "shape")}
            )
        _, l_scale, _ = _l_moments(self._required_sample().values)
        climates = simulated_climates(self.n)
        log_scales = np.log(l_scale / climates.l_scale)
        scale_limits = np.exp(self._limits_among(log_scales, np.log(self.scale), level))
        return {
            "location": (self.location, *self._limits_at(np.float64(0), level)),
            "scale": (self.scale, *scale_limits),
            "shape": (self.shape, *self._limits_among(climates.shape, self.shape, level)),
        }

    def _limits_among(self, truths: Floats, estimate: Any, level: float) -> Limits:
        """Bound a quantity by its true values in the simulated records as skewed as the sample."""
        maxima = self._required_sample().values
        _, _, l_skewness = _l_moments(maxima)
        skewnesses = np.median(simulated_climates(self.n).l_skewness, axis=1)
        weights = [np.interp(l_skewness, skewnesses, row) for row in np.eye(_GROUPS)]
        low, high = np.quantile(truths, tails(level), axis=-1) @ weights

        # The simulated records have the typical correlation. This one's own may be higher or
        # lower, and the interval is stretched to match.
        stretch = np.sqrt(typical_effective_size(self.n) / effective_sample_size(maxima))
        low = estimate + stretch * (low - estimate)
        high = estimate + stretch * (high - estimate)
        return np.minimum(low, estimate), np.maximum(high, estimate)

    def __repr__(self) -> str:
        parameters = f"location {self.location:.4g}, scale {self.scale:.3g}, shape {self.shape:.2f}"
        return self._with_note_count(f"GEV: {parameters}, from {self.n} years")


def fit_gev(maxima: ArrayLike) -> GevFit:
    """Fit the generalised extreme value (GEV) distribution to one maximum a year, by L-moments.

    It is Gumbel's distribution with a shape added, so that the tail can have an end, as that of
    hottest days has. The briefing and `summarize_stations` take their 50-year levels from it.

    Parameters
    ----------
    maxima : array-like
        Each year's largest value, in any unit and in order of time, as `annual_maxima` gives them.
        NaN is left out; ten years must remain.

    Returns
    -------
    GevFit
        The three parameters, with methods that give return levels and their limits.

    Warns
    -----
    DataWarning
        In the same cases as `fit_gumbel`.

    Notes
    -----
    The distribution is F(x) = exp(-[1 + shape (x - location) / scale] ^ (-1 / shape)). The
    estimates are those of Hosking, Wallis and Wood (1985, Technometrics 27).

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_gev([96, 99, 94, 101, 98, 97, 100, 95, 103, 98, 99, 97])
    >>> print(fit.return_level(50).round())
    104.0
    """
    fit = checked_and_fitted(maxima, fit_checked_gev, FEWEST_MAXIMA)
    if not is_sorted(fit._required_sample().values):
        return fit
    text = (
        "The maxima are in order of size, which the limits take for a long run of similar years, "
        "and so are wider. If they were sorted, give them in order of time."
    )
    return noted(fit, [*inherited(fit), text])


def fit_checked_gev(maxima: np.ndarray) -> GevFit:
    """Do the arithmetic of `fit_gev`, for an array of the maxima of complete years."""
    n = len(maxima)
    if n < FEWEST_MAXIMA:
        raise ValueError(
            f"The record is too short (years with a maximum: {n}). A GEV needs {FEWEST_MAXIMA}, "
            "and fit_gumbel needs 5."
        )
    if np.ptp(maxima) == 0:
        raise ValueError(f"Every maximum is {maxima[0]:g}, so no GEV fits. Check the column.")
    mean, l_scale, l_skewness = _l_moments(maxima)
    shape = _shape(l_skewness)
    gamma = special.gamma(1 - shape)
    scale = l_scale * shape / (gamma * (2**shape - 1))
    location = mean - scale * (gamma - 1) / shape
    return holding(GevFit(n, float(location), float(scale), float(shape)), Sample(maxima))


def return_level(maxima: np.ndarray, years: float) -> Interval:
    """Give the level reached once in `years` years with its 90% limits, if a GEV can be fitted."""
    if len(maxima) < FEWEST_MAXIMA or np.ptp(maxima) == 0:
        return UNKNOWN
    fit = fit_checked_gev(maxima)
    return fit.return_level(years), *fit.interval(years)


def _shape(l_skewness: float) -> float:
    """Apply Hosking's approximation, with the sign that makes a bounded tail negative."""
    c = 2 / (3 + l_skewness) - np.log(2) / np.log(3)
    shape = -(7.8590 * c + 2.9554 * c**2)
    if shape == 0:
        # The parameters' formulas are 0 / 0 at exactly Gumbel's shape.
        return 1e-9
    return shape


@lru_cache(maxsize=32)
def simulated_climates(n: int) -> _Climates:
    """Draw the seeded records of `n` years from which the limits are read."""
    rng = np.random.default_rng(0)
    records = _GROUPS * _RECORDS_EACH
    shape = rng.uniform(*_SHAPES, records)
    r = rng.uniform(*_CORRELATIONS, records)
    normal = rng.standard_normal((n, records))
    for year in range(1, n):
        normal[year] = r * normal[year - 1] + np.sqrt(1 - r**2) * normal[year]

    simulated_rates = -np.log(special.ndtr(normal))
    maxima = (simulated_rates**-shape - 1) / shape
    mean, l_scale, l_skewness = _l_moments(maxima.T)
    groups = l_skewness.argsort().reshape(_GROUPS, _RECORDS_EACH)
    return _Climates(shape[groups], mean[groups], l_scale[groups], l_skewness[groups])


def _l_moments(x: np.ndarray) -> tuple[Any, Any, Any]:
    """Give the mean, L-scale and L-skewness along the last axis."""
    ranked = np.sort(x)
    n = x.shape[-1]
    values_below = np.arange(n)
    # These are the chances that a value exceeds one, and two, of the others drawn at random.
    above_one = values_below / (n - 1)
    above_two = above_one * (values_below - 1) / (n - 2)

    b0 = ranked.mean(axis=-1)
    b1 = ranked @ above_one / n
    b2 = ranked @ above_two / n
    l_scale = 2 * b1 - b0
    l_skewness = (6 * b2 - 6 * b1 + b0) / l_scale
    return b0, l_scale, l_skewness
