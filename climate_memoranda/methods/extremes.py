"""Gumbel's finite-sample method for annual maxima (Baker 1969, Chapter VI)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climate_memoranda.methods.fits import LEVEL, Fit, Parameters, Sample, holding, name_of, tails
from climate_memoranda.records import labels
from climate_memoranda.records.maxima import far_behind, high_maximum, mostly_zero
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import FEWEST_YEARS, as_labelled, as_numbers

_SIMULATED_RECORDS = 20_000


class MaximumFit(Fit):
    """A distribution of a year's maximum. Gumbel's and the GEV share these methods."""

    __slots__ = ()

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of a year's maximum."""
        raise NotImplementedError

    def _level_at(self, y: Any) -> Any:
        """Give the value at each of Gumbel's reduced variates."""
        raise NotImplementedError

    def cdf(self, x: ArrayLike) -> Any:
        """Give the chance that a year's maximum is `x` or less.

        Parameters
        ----------
        x : float or array-like
            Values in the unit of the data.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print(fit.cdf(60).round(2))
        0.91
        """
        return self.distribution.cdf(x)

    def sf(self, x: ArrayLike) -> Any:
        """Give the chance that a year's maximum exceeds `x`.

        Parameters
        ----------
        x : float or array-like
            Values in the unit of the data.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print(fit.sf(60).round(2))
        0.09
        """
        return self.distribution.sf(x)

    def ppf(self, q: ArrayLike) -> Any:
        """Give the value that a year's maximum stays below with chance `q`.

        Parameters
        ----------
        q : float or array-like
            Probabilities, from 0 to 1.

        Returns
        -------
        float or numpy.ndarray
            Values in the unit of the data.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print(fit.ppf(0.99).round(2))
        81.96
        """
        return self.distribution.ppf(q)

    def return_level(self, years: ArrayLike) -> Any:
        """Give the value that is reached or exceeded once in `years` years, on average.

        Parameters
        ----------
        years : float or array-like
            Return periods, in years above 1.

        Returns
        -------
        float or numpy.ndarray
            The levels, in the unit of the maxima.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print(fit.return_level(100).round(2))
        81.96
        """
        return self._level_at(reduced_variate(years))

    def return_period(self, x: ArrayLike) -> Any:
        """Give the average wait from one year that reaches `x` to the next (Baker's Eq. 28).

        Parameters
        ----------
        x : float or array-like
            Levels, in the unit of the maxima.

        Returns
        -------
        float or numpy.ndarray
            The return periods, in years.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print(fit.return_period(60).round())
        11.0
        """
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.sf(x)


@dataclass(frozen=True, repr=False)
class GumbelFit(MaximumFit):
    """Gumbel's distribution of a year's maximum, as `fit_gumbel` gives it.

    Attributes
    ----------
    n : int
        The number of years.
    location, scale : float
        Baker's X_f and his 1 / a, both in the unit of the maxima.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60]).n
    10
    """

    n: int
    location: float
    scale: float

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of a year's maximum."""
        return stats.gumbel_r(self.location, self.scale)

    def interval(
        self, years: ArrayLike, confidence: float | None = None, *, level: float = LEVEL
    ) -> tuple[Any, Any]:
        """Give the confidence limits of `return_level(years)`.

        Parameters
        ----------
        years : float or array-like
            Return periods, in years above 1.
        confidence : float, optional
            Another name for `level`.
        level : float, default 0.9
            The chance that the limits hold the true level.

        Returns
        -------
        low, high : float or numpy.ndarray
            The limits, in the unit of the maxima.

        Notes
        -----
        The level's error, divided by the fitted scale, has one distribution for every Gumbel
        population, and 20,000 seeded records of `n` years supply it. The limits assume independent
        years from one Gumbel distribution, and make no allowance for a trend or another tail.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print("{:.0f} to {:.0f}".format(*fit.interval(100)))
        59 to 102
        """
        if confidence is not None:
            level = confidence
        return self._limits_at(reduced_variate(years), level)

    _without_a_sample = "Its limits do not need one."

    def _level_at(self, y: Any) -> Any:
        return self.location + self.scale * y

    def _limits_at(self, y: Any, level: float) -> tuple[Any, Any]:
        locations, scales = _simulated_fits(self.n)
        # The simulated population has location 0 and scale 1, so y is its true level.
        scales_above_location = (np.expand_dims(y, -1) - locations) / scales
        low, high = np.quantile(scales_above_location, tails(level), axis=-1)
        return self._level_at(low), self._level_at(high)

    def _parameters(self, level: float) -> Parameters:
        _, scales = _simulated_fits(self.n)
        return {
            "location": (self.location, *self._limits_at(0.0, level)),
            "scale": (self.scale, *np.quantile(self.scale / scales, tails(level))),
        }

    def __repr__(self) -> str:
        parameters = f"location {self.location:.4g}, scale {self.scale:.3g}"
        return self._with_note_count(f"Gumbel: {parameters}, from {self.n} years")


def fit_gumbel(maxima: ArrayLike) -> GumbelFit:
    """Fit Gumbel's distribution to one maximum a year, by his finite-sample method.

    Parameters
    ----------
    maxima : array-like
        Each year's largest value, in any unit, as `annual_maxima` gives them. NaN is left out;
        five years must remain.

    Returns
    -------
    GumbelFit
        The location and the scale, with methods that give return levels and their limits.

    Warns
    -----
    DataWarning
        If the labels repeat a year or suggest days or months, if most maxima are 0, if a few lie
        wildly above or far below all the others, or if one may be a code for a missing value.

    Notes
    -----
    The equations are Baker's (1969): scale = s / sigma_n and location = mean - scale * y_n
    (Eqs. 31-32), where s divides by n - 1. y_n and sigma_n are the mean and standard deviation of
    -ln(-ln(m / (n + 1))) for m = 1 to n. Baker uses 0.52 and 1.06 for every station.

    Examples
    --------
    >>> import numpy as np
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60, np.nan])
    >>> print(f"{fit.return_level(100):.2f}, and 60 every {fit.return_period(60):.0f} years")
    81.96, and 60 every 11 years
    """
    return checked_and_fitted(maxima, fit_checked_maxima)


def checked_and_fitted(
    maxima: ArrayLike, fit_known: Callable[[np.ndarray], Any], fewest: int = FEWEST_YEARS
) -> Any:
    """Check a user's maxima, fit those that are known, and give the fit its sample and notes."""
    labelled = as_labelled(maxima)
    x = as_numbers(labelled, "maxima")
    if x.ndim != 1:
        raise ValueError(f"The maxima have {x.ndim} dimensions. Pass one series, a value a year.")
    notes = [*inherited(maxima), *code_doubts(x, "maxima")]
    years = None
    if isinstance(labelled, pd.Series):
        years = labelled.index
        notes += _layout_doubts(maxima, years)

    known = x[~np.isnan(x)]
    fit = holding(fit_known(known), Sample(known, name_of(labelled)))
    by_year = pd.Series(x, years)
    notes += [*mostly_zero(known, fewest), *high_maximum(by_year, notes), *far_behind(by_year)]
    if len(known) < len(x):
        notes.append(f"Years left out of the fit for want of a value: {len(x) - len(known):,}.")
    return noted(fit, notes)


def fit_checked_maxima(maxima: np.ndarray) -> GumbelFit:
    """Do the arithmetic of `fit_gumbel`, for an array of the maxima of complete years."""
    n = len(maxima)
    if n < FEWEST_YEARS:
        raise ValueError(
            f"The record is too short (years with a maximum: {n}). It needs {FEWEST_YEARS}."
        )
    if maxima.min() == maxima.max():
        raise ValueError(
            f"Every maximum is {maxima[0]:g}, so no line can be fitted. Check the column."
        )
    location, scale = _location_and_scale(maxima)
    return GumbelFit(n, float(location), float(scale))


def _layout_doubts(maxima: ArrayLike, index: pd.Index) -> list[str]:
    pooled = labels.several_a_year(maxima, "max")
    if pooled is None:
        return labels.repeated_years(maxima, "max")
    # Values on many dates of a year are the record itself, from which maxima are yet to be taken.
    times = index.get_level_values(-1)
    if isinstance(times, pd.DatetimeIndex) and labels.has_several_dates_a_year(times):
        raise ValueError(pooled)
    return [doubt(pooled, topic="layout")]


@lru_cache(maxsize=32)
def _simulated_fits(n: int) -> tuple[Any, Any]:
    """Fit seeded records of `n` years, from a population with location 0 and scale 1."""
    return _location_and_scale(np.random.default_rng(0).gumbel(size=(_SIMULATED_RECORDS, n)))


def _location_and_scale(maxima: np.ndarray) -> tuple[Any, Any]:
    """Apply Eqs. 31-32 along the last axis."""
    n = maxima.shape[-1]
    ranks = np.arange(1, n + 1)
    y = reduced_variate((n + 1) / ranks)
    scale = maxima.std(axis=-1, ddof=1) / y.std()
    location = maxima.mean(axis=-1) - scale * y.mean()
    return location, scale


def reduced_variate(years: ArrayLike) -> Any:
    """Give y = -ln(-ln(1 - 1 / T)) for each return period T."""
    periods = as_numbers(years, "return periods")
    if not (periods > 1).all():
        raise ValueError(f"A return period is {periods.min():g}. Give years above 1, such as 100.")
    return -np.log(-np.log1p(-1 / periods))
