"""Poisson or negative binomial for counts of rare days (Sakamoto 1972, NWS WR-74)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from climate_memoranda.methods import count_limits
from climate_memoranda.methods.count_likelihood import maximum_likelihood_k
from climate_memoranda.methods.fits import (
    LEVEL,
    Fit,
    Floats,
    Limits,
    Parameters,
    Sample,
    holding,
    per_row,
    row_labels,
    sample_of,
    scalar_if_single,
)
from climate_memoranda.methods.persistence import TYPICAL_PERSISTENCE_ASSUMED
from climate_memoranda.records import labels, table_labels
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import FEWEST_YEARS, as_labelled, as_numbers

# The method of moments is efficient enough where Fisher's C reaches this.
_FISHER_LIMIT = 20
_MODELS = ("poisson", "negative binomial")


@dataclass(frozen=True, repr=False)
class CountFit(Fit):
    """A distribution of the number of event days in a year, as `fit_counts` gives it.

    Each attribute is a scalar for one series, and an array for several. For several series the
    methods give one row for each.

    Attributes
    ----------
    model : {"poisson", "negative binomial", "none"}
        The distribution. It is "none" if no year had an event.
    method : {"moments", "maximum likelihood", ""}
        How `k` was found. It is empty if the model has no k.
    n : int
        The number of years.
    mean, variance : float
        The mean in days, and the variance in days squared, with the divisor n - 1.
    k : float
        The negative binomial's shape, which is small where years differ much. Otherwise NaN.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_counts([2, 3, 2, 3, 2, 3])
    >>> fit.model, fit.mean
    ('poisson', 2.5)
    """

    model: Any
    method: Any
    n: Any
    mean: Any
    variance: Any
    k: Any

    @property
    def p(self) -> Any:
        """The paper's second parameter, mean / k. It is not scipy's p."""
        return self.mean / self.k

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of a single series."""
        if np.ndim(self.mean):
            raise ValueError("Several series have no one distribution: use .cdf, or fit one row.")
        if np.isnan(self.k):
            return stats.poisson(self.mean)
        return stats.nbinom(self.k, 1 / (1 + self.p))

    def pmf(self, x: ArrayLike) -> Any:
        """Give the chance of exactly `x` days.

        Parameters
        ----------
        x : int or array-like
            Numbers of days.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.fit_counts([2, 3, 2, 3, 2, 3]).pmf(2).round(3))
        0.257
        """
        return self._from_scipy("pmf", x)

    def cdf(self, x: ArrayLike) -> Any:
        """Give the chance of `x` days or fewer.

        Parameters
        ----------
        x : int or array-like
            Numbers of days.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.fit_counts([2, 3, 2, 3, 2, 3]).cdf(2).round(3))
        0.544
        """
        return self._from_scipy("cdf", x)

    def sf(self, x: ArrayLike) -> Any:
        """Give the chance of more than `x` days.

        Parameters
        ----------
        x : int or array-like
            Numbers of days.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.fit_counts([2, 3, 2, 3, 2, 3]).sf(2).round(3))
        0.456
        """
        return self._from_scipy("sf", x)

    def ppf(self, q: ArrayLike) -> Any:
        """Give the smallest number of days whose `cdf` reaches `q`.

        Parameters
        ----------
        q : float or array-like
            Probabilities, from 0 to 1.

        Returns
        -------
        float or numpy.ndarray
            Whole numbers of days.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.fit_counts([2, 3, 2, 3, 2, 3]).ppf(0.9))
        5.0
        """
        return self._from_scipy("ppf", q)

    def interval(self, x: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `cdf(x)`.

        Parameters
        ----------
        x : int or array-like
            Numbers of days.
        level : float, default 0.9
            The chance that the limits hold the true probability.

        Returns
        -------
        low, high : float or numpy.ndarray
            Probabilities, from 0 to 1.

        Notes
        -----
        The limits allow for runs of similar years, and for more spread than the Poisson's even
        where that is the model. In simulated climates a 90% interval holds 89-93% of the time. It
        holds 97% for an event that comes in one year of four, and those of `k` in `summary` hold
        up to 99% in a short or sparse record.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_counts([1, 4, 2, 0, 3, 5, 2, 1, 3, 2, 6, 1])
        >>> print("{:.2f} to {:.2f}".format(*fit.interval(2)))
        0.33 to 0.78
        """
        if np.ndim(x) == 0 and 0 < np.asarray(x) < 1:
            doubt("interval takes a number of days first. For the confidence, give level= as well.")
        moments = count_limits.Moments(*per_row(x, *self._moments()))
        low, high = count_limits.of_cdf(x, moments, level)
        chance = self.cdf(x)
        return np.minimum(low, chance), np.maximum(high, chance)

    _without_a_sample = TYPICAL_PERSISTENCE_ASSUMED

    def _parameters(self, level: float) -> Parameters:
        moments = self._moments()
        parameters = {"mean": (self.mean, *count_limits.of_mean(moments, level))}
        if not np.isnan(self.k).all():
            low, high = count_limits.of_k(moments, level)
            parameters["k"] = (self.k, np.minimum(low, self.k), np.maximum(high, self.k))
        return parameters

    def _moments(self) -> count_limits.Moments:
        effective_n = count_limits.effective_years(sample_of(self), self.n)
        return count_limits.Moments(self.mean, self.variance, self.n, effective_n)

    def _from_scipy(self, function: str, x: ArrayLike) -> Any:
        mean, k = per_row(x, self.mean, self.k)
        return scalar_if_single(count_limits.from_scipy(function, x, mean, k))

    def __repr__(self) -> str:
        if np.ndim(self.mean):
            return self._with_note_count(f"Fits to {len(self.mean):,} series of counts")
        name = "No events" if self.model == "none" else self.model.capitalize()
        summary = f"{name}: mean {self.mean:.3g}"
        if not np.isnan(self.k):
            summary += f", k {self.k:.3g} by {self.method}"
        return self._with_note_count(f"{summary}, from {self.n} years")


def fit_counts(
    counts: ArrayLike, *, model: str | None = None, as_printed: bool = False
) -> CountFit:
    """Choose and fit a distribution for the number of event days in each of several years.

    Parameters
    ----------
    counts : array-like
        A whole number of days for each year. NaN is a year that was not observed, and is left
        out; five years must remain. A table or a 2-D array has one series in each row.
    model : {"poisson", "negative binomial"}, optional
        The model to fit, in place of the one that the paper's test chooses. Counts that vary no
        more than a Poisson's have no negative binomial, and get the Poisson with a warning.
    as_printed : bool, default False
        Whether to repeat the paper's shortcuts. Its tables drop the last term of Eq. 11, and for
        10 to 40 years it takes the 5% limit from a polynomial (Eq. 12).

    Returns
    -------
    CountFit
        The model and its parameters, with methods that give probabilities.

    Warns
    -----
    DataWarning
        If the labels suggest several values a year or one series in each column, if a bare array
        has 12 columns, or if a count may be a code for a missing value.

    Notes
    -----
    The equations are those of Sakamoto (1972, NWS WR-74). The model is Poisson unless
    chi2 = n sum(x^2) / sum(x) - sum(x) exceeds its 5% limit (Eq. 1). Otherwise it is negative
    binomial, with k = mean^2 / (variance - mean) (Eq. 5). Where Fisher's C is under 20 (Eq. 8),
    the maximum-likelihood k takes its place (Eq. 11).

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_counts([0, 0, 0, 1, 2, 9])
    >>> print(f"{fit.model}, k = {fit.k:.3f}, chance of none = {fit.cdf(0):.2f}")
    negative binomial, k = 0.367, chance of none = 0.50
    """
    if model is not None and model not in _MODELS:
        raise ValueError(f"model is {model!r}; give 'poisson' or 'negative binomial', or None.")
    notes = [*inherited(counts), *_layout_doubts(counts)]
    counts = as_labelled(counts)
    x = _as_counts(counts)
    notes += code_doubts(x, "counts")
    fit = fit_checked_counts(x, model=model, as_printed=as_printed)
    holding(fit, Sample(x.copy(), labels=row_labels(counts)))

    fell_back = np.count_nonzero(np.equal(fit.model, "poisson"))
    if model == "negative binomial" and fell_back:
        which = "The counts vary" if x.ndim == 1 else f"{fell_back:,} of {len(x):,} series vary"
        notes.append(doubt(f"{which} too little for a negative binomial, so the Poisson is used."))

    unobserved = x.size - np.sum(fit.n)
    if unobserved:
        notes.append(f"Years left out of the fit as not observed: {unobserved:,} of {x.size:,}.")
    if isinstance(counts, np.ndarray) and x.ndim == 2 and len(x) > 1 and x.shape[1] == 12:
        text = (
            "Each row is taken as a series of 12 years. If the columns are months, pass counts.T. "
            "If they are years, pass counts.tolist()."
        )
        notes.append(doubt(text, topic="layout"))
    return noted(fit, [*notes, *count_limits.order_notes(x)])


def fit_checked_counts(
    counts: np.ndarray, *, model: str | None = None, as_printed: bool = False
) -> CountFit:
    """Do the arithmetic of `fit_counts`, for an array that is known to hold enough counts."""
    x = np.atleast_2d(counts)
    n = np.count_nonzero(~np.isnan(x), axis=1)
    mean = np.nanmean(x, axis=1)
    variance = np.nanvar(x, axis=1, ddof=1)

    # Eq. 1 equals (n - 1) variance / mean. It is multiplied out here, as the mean may be zero.
    overdispersed = (n - 1) * variance > _limit_of_equation_1(n, model, as_printed) * mean

    # Eq. 5 estimates k by the method of moments.
    excess_variance = variance - mean
    k = np.full(len(x), np.nan)
    k[overdispersed] = mean[overdispersed] ** 2 / excess_variance[overdispersed]

    # Eq. 8 says where that estimate wastes too much of the data, and Eq. 11 then replaces it.
    fishers_c = (1 + k / mean) * (k + 2)
    inefficient = fishers_c < _FISHER_LIMIT
    if inefficient.any():
        k[inefficient] = maximum_likelihood_k(x[inefficient], k[inefficient], as_printed)

    chosen = np.select([mean == 0, overdispersed], ["none", "negative binomial"], "poisson")
    method = np.select([inefficient, overdispersed], ["maximum likelihood", "moments"], "")
    fields = [chosen, method, n, mean, variance, k]
    if counts.ndim == 1:
        fields = [field.item() for field in fields]
    return CountFit(*fields)


def _limit_of_equation_1(n: NDArray[np.intp], model: str | None, as_printed: bool) -> Any:
    """Give the chi-square above which the negative binomial is used."""
    if model == "poisson":
        return np.nan
    if model == "negative binomial":
        # Up to n, the likelihood is greatest for the Poisson. The excess covers rounding error.
        return n + 1e-6
    # Many series share a length, and the quantile is slow to compute.
    lengths, which_length = np.unique(n, return_inverse=True)
    exact = stats.chi2.ppf(0.95, lengths - 1)[which_length]
    if not as_printed:
        return exact
    equation_12 = 4.54921 + 1.41672 * (n - 1) - 0.0036744 * (n - 1) ** 2
    return np.where((n >= 10) & (n <= 40), equation_12, exact)


def _layout_doubts(counts: ArrayLike) -> list[str]:
    pooled = labels.several_a_year(counts, "sum")
    if pooled:
        return [doubt(pooled, topic="layout")]

    turned = table_labels.series_in_columns(counts, "fit_counts")
    if turned is None:
        return labels.repeated_years(counts, "sum")
    table = as_labelled(counts)
    is_from_event_days = table.columns.name == "month"
    if is_from_event_days or table_labels.has_column_of_years(table):
        raise ValueError(turned)
    return [doubt(turned, topic="layout")]


def _as_counts(counts: ArrayLike) -> Floats:
    x = as_numbers(counts, "counts")
    if x.ndim not in (1, 2):
        raise ValueError(f"Counts have {x.ndim} dimensions. Pass one series, or one per row.")

    impossible = (x < 0) | (x > np.floor(x))
    if impossible.any():
        position = np.argwhere(impossible)[0].tolist()
        raise ValueError(
            f"The value {x[impossible][0]:g} at position {position} is not a count. Counts are "
            "whole numbers from 0 up; write NaN for a year that was not observed."
        )

    years = np.count_nonzero(~np.isnan(np.atleast_2d(x)), axis=1)
    if (years < FEWEST_YEARS).any():
        which = "The series" if x.ndim == 1 else f"Row {years.argmin()}"
        raise ValueError(
            f"{which} is too short: {years.min()} observed years. Give at least {FEWEST_YEARS} "
            "(the paper advises 10 or more)."
        )
    return x
