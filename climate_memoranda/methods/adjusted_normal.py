"""The normal distribution adjusted for skewness and kurtosis (Baker 1969, Chapters III-IV)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial import hermite_e
from numpy.typing import ArrayLike
from scipy import special

from climate_memoranda.methods import limits
from climate_memoranda.methods.blocks import blocks_of, jackknife_error
from climate_memoranda.methods.fits import (
    LEVEL,
    Fit,
    Floats,
    Limits,
    Parameters,
    Sample,
    holding,
    name_of,
    per_row,
    row_labels,
    sample_of,
    scalar_if_single,
    without_limits,
)
from climate_memoranda.records import table_labels
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import as_labelled, as_numbers

FEWEST_VALUES = 5
# The normal density is zero in floating point beyond this, and infinity times zero is NaN.
_FARTHEST_Z = 40
# A series whose negative density adds up to more than this no longer describes its sample.
_MOST_NEGATIVE_AREA = 0.05
# A sound table of real pentads has a few such rows, so a smaller share than this gets only a note.
_SHARE_OF_ROWS_TO_DOUBT = 0.1
_BISECTIONS = 49
_PARAMETERS = ("mean", "s", "skewness", "kurtosis")


@dataclass(frozen=True, repr=False)
class AdjustedNormal(Fit):
    """A normal distribution adjusted for skewness and kurtosis: the Gram-Charlier type A series.

    Each attribute is a scalar for one sample, and an array for several. For several samples the
    methods give one row for each.

    Parameters
    ----------
    mean, s : float
        The mean and the standard deviation, in the unit of the data.
    skewness : float
        The coefficient of skewness, which is 0 for a normal distribution.
    kurtosis : float
        The excess of the kurtosis over the normal's 3.
    n : int, optional
        The number of values in the sample.
    as_printed : bool, default False
        The series is not always a distribution. Its density can be negative, so that its area
        falls or leaves 0 to 1. There `cdf` and `sf` hold level, unless this is true.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> skewed = cm.AdjustedNormal(mean=0, s=1, skewness=1.5, kurtosis=0)
    >>> print(f"{skewed.pdf(-2.5):.3f} {skewed.cdf(-2):.3f}")
    -0.018 0.000
    """

    mean: Any
    s: Any
    skewness: Any
    kurtosis: Any
    n: Any = None
    as_printed: bool = False

    def pdf(self, x: ArrayLike) -> Any:
        """Give the series' density at `x`.

        Parameters
        ----------
        x : float or array-like
            Values in the unit of the data.

        Returns
        -------
        float or numpy.ndarray
            The density, per unit of the data. It can be negative.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.AdjustedNormal(mean=0, s=1, skewness=0.6, kurtosis=0).pdf(0).round(3))
        0.399
        """
        z, s, skewness, kurtosis = self._standardised(x)
        skewness_term = skewness / 6 * z * (z**2 - 3)
        kurtosis_term = kurtosis / 24 * (z**2 * (z**2 - 6) + 3)
        density = _normal_density(z) * (1 + skewness_term + kurtosis_term) / s
        return scalar_if_single(density)

    def cdf(self, x: ArrayLike) -> Any:
        """Give the chance of `x` or less.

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
        >>> print(cm.AdjustedNormal(mean=0, s=1, skewness=0.6, kurtosis=0).cdf(0).round(2))
        0.54
        """
        z, _, skewness, kurtosis = self._standardised(x)
        if self.as_printed:
            return scalar_if_single(_area(z, skewness, kurtosis))
        turns = _turning_points(skewness, kurtosis)
        return scalar_if_single(_rising_area(z, skewness, kurtosis, turns))

    def sf(self, x: ArrayLike) -> Any:
        """Give the chance that `x` is equalled or exceeded.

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
        >>> print(cm.AdjustedNormal(mean=0, s=1, skewness=0.6, kurtosis=0).sf(0).round(2))
        0.46
        """
        return 1 - self.cdf(x)

    def ppf(self, q: ArrayLike) -> Any:
        """Give the smallest value whose `cdf` reaches `q`, with the area held level where it falls.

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
        >>> print(cm.AdjustedNormal(mean=0, s=1, skewness=0.6, kurtosis=0).ppf(0.5).round(1))
        -0.1
        """
        mean, s, skewness, kurtosis = per_row(q, self.mean, self.s, self.skewness, self.kurtosis)
        chance = np.asarray(q, dtype=float)
        turns = _turning_points(skewness, kurtosis)

        # This is bisection, because a faster search would stop anywhere on a level stretch.
        z = np.zeros(np.broadcast(mean, chance).shape)
        step = float(_FARTHEST_Z)
        for _ in range(_BISECTIONS):
            step /= 2
            too_low = _rising_area(z, skewness, kurtosis, turns) < chance
            z += np.where(too_low, step, -step)

        # As for the normal, 0 and 1 give infinities and anything beyond them gives NaN.
        is_inside = (chance > 0) & (chance < 1)
        return scalar_if_single(np.where(is_inside, mean + s * z, special.ndtri(chance)))

    def interval(self, x: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `sf(x)`.

        Parameters
        ----------
        x : float or array-like
            Values in the unit of the data.
        level : float, default 0.9
            The chance that the limits hold the true probability.

        Returns
        -------
        low, high : float or numpy.ndarray
            Probabilities, from 0 to 1.

        Notes
        -----
        Soundings a day apart are alike, so the error is found by leaving out each year of a table
        from `by_pentad`, or else each run of consecutive values (a block jackknife). The limits
        assume that the series describes the climate. In simulated climates a 90% interval holds
        87-92% of the time. In `summary`, those of `s` and the kurtosis hold 82-89% for one
        five-day period.

        Examples
        --------
        >>> import numpy as np
        >>> import climate_memoranda as cm
        >>> simulated = np.random.default_rng(0).normal(1, 0.3, size=300)
        >>> print("{:.2f} to {:.2f}".format(*cm.fit_adjusted_normal(simulated).interval(1.25)))
        0.16 to 0.23
        """
        refits, degrees_of_freedom = self._jackknife()
        chance = np.clip(self.sf(x), 0, 1)
        (degrees_of_freedom,) = per_row(x, degrees_of_freedom)
        # Errors are most alike on the scale of the normal deviate.
        deviate = special.ndtri(chance)
        with np.errstate(invalid="ignore"):
            error = jackknife_error(special.ndtri(refits.sf(x)))
            low, high = special.ndtr(limits.student(deviate, error, degrees_of_freedom, level))
        # However alike its values are, each block is worth one observation.
        lowest, highest = limits.wilson(chance, degrees_of_freedom + 1, level)
        return np.fmax(low, lowest), np.fmin(high, highest)

    def _parameters(self, level: float) -> Parameters:
        if sample_of(self) is None:
            return without_limits({name: vars(self)[name] for name in _PARAMETERS})
        refits, degrees_of_freedom = self._jackknife()

        def limits_of(measure: Callable[[AdjustedNormal], Any]) -> Floats:
            error = jackknife_error(measure(refits))
            return np.array(limits.student(measure(self), error, degrees_of_freedom, level))

        # s and the kurtosis err more when they are large, so each is bounded on another scale.
        reciprocals = limits_of(lambda fit: 1 / (fit.kurtosis + 3)).clip(min=0)
        with np.errstate(divide="ignore"):
            most_kurtosis, least_kurtosis = 1 / reciprocals - 3
        return {
            "mean": (self.mean, *limits_of(lambda fit: fit.mean)),
            "s": (self.s, *np.exp(limits_of(lambda fit: np.log(fit.s)))),
            "skewness": (self.skewness, *limits_of(lambda fit: fit.skewness)),
            "kurtosis": (self.kurtosis, least_kurtosis, most_kurtosis),
        }

    def _jackknife(self) -> tuple[AdjustedNormal, Any]:
        """Refit without each block in turn, and give the degrees of freedom of the scatter."""
        sample = self._required_sample()
        refits = []
        for block in np.unique(sample.blocks):
            left_out = sample.blocks == block
            with np.errstate(divide="ignore", invalid="ignore"):
                moments = np.array(_moments(sample.values[..., ~left_out]))
            was_empty = np.isnan(sample.values[..., left_out]).all(axis=-1)
            refits.append(np.where(was_empty | np.isnan(moments[-1]), np.nan, moments))
        mean, s, skewness, kurtosis = np.stack(refits, axis=1)
        blocks = np.count_nonzero(~np.isnan(mean), axis=0)
        return AdjustedNormal(mean, s, skewness, kurtosis), blocks - 1

    def __repr__(self) -> str:
        if np.ndim(self.mean):
            return self._with_note_count(f"Adjusted normals of {np.size(self.mean):,} samples")
        summary = (
            f"Adjusted normal: mean {self.mean:.3g}, s {self.s:.3g}, "
            f"skewness {self.skewness:.2f}, kurtosis {self.kurtosis:.2f}"
        )
        if self.n is not None:
            summary += f", from {self.n} values"
        return self._with_note_count(summary)

    def _standardised(self, x: ArrayLike) -> tuple[Floats, ...]:
        mean, s, skewness, kurtosis = per_row(x, self.mean, self.s, self.skewness, self.kurtosis)
        z = (np.asarray(x, dtype=float) - mean) / s
        return np.clip(z, -_FARTHEST_Z, _FARTHEST_Z), s, skewness, kurtosis


def fit_adjusted_normal(values: ArrayLike, *, as_printed: bool = False) -> AdjustedNormal:
    """Fit a normal distribution, adjusted for skewness and kurtosis, by the first four moments.

    Parameters
    ----------
    values : array-like
        The sample, in any unit. NaN is left out. Five values must remain, and a hundred is more
        like what the kurtosis needs. A table or a 2-D array has one sample in each row.
    as_printed : bool, default False
        Whether to leave the area as the series gives it, even where it falls or leaves 0 to 1.

    Returns
    -------
    AdjustedNormal
        The moments, with methods that give probabilities.

    Warns
    -----
    DataWarning
        If the labels suggest one sample in each column or one for each pentad of each year, if a
        value may be a code for a missing one, or if the series cannot describe so skewed a sample.

    Notes
    -----
    The equations are Baker's (1969). With d = x - mean, s^2 = sum(d^2) / (n - 1), the skewness is
    g1 = sum(d^3) / (n s^3) and the kurtosis is g2 = sum(d^4) / (n s^4) - 3 (Eqs. 6, 12, 13). With
    z = d / s, and the normal's area Phi and density phi, the area below x is
    Phi + phi [g1 (1 - z^2) / 6 + g2 z (3 - z^2) / 24] (Eqs. 20-23).

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_adjusted_normal([0.2, 0.3, 0.3, 0.4, 0.4, 0.5, 0.6, 0.9])
    >>> print(f"mean {fit.mean:.2f}, skewness {fit.skewness:.2f}, over 0.5: {fit.sf(0.5):.2f}")
    mean 0.45, skewness 0.84, over 0.5: 0.36
    """
    notes = [*inherited(values), *_layout_doubts(values)]
    values = as_labelled(values)
    x = as_numbers(values, "values")
    notes += code_doubts(x, "values")
    if x.ndim not in (1, 2):
        raise ValueError(f"The values have {x.ndim} dimensions. Pass one sample, or one per row.")
    n = np.count_nonzero(~np.isnan(x), axis=-1)
    _refuse(n < FEWEST_VALUES, f"has under {FEWEST_VALUES} values. Give a longer record")
    is_constant = np.nanmin(x, axis=-1) == np.nanmax(x, axis=-1)
    _refuse(is_constant, "has one value throughout, so no spread to fit. Check the column")

    mean, s, skewness, kurtosis = _moments(x)
    notes += _beyond_range(x, skewness, kurtosis)
    if n.sum() < x.size:
        notes.append(f"Values left out of the fit as unknown: {x.size - n.sum():,} of {x.size:,}.")
    fields = {"mean": mean, "s": s, "skewness": skewness, "kurtosis": kurtosis, "n": n}
    if x.ndim == 1:
        fields = {name: field.item() for name, field in fields.items()}
    fit = AdjustedNormal(**fields, as_printed=as_printed)
    times = getattr(values, "axes", [pd.RangeIndex(x.shape[-1])])[-1]
    sample = Sample(x.copy(), name_of(values), blocks=blocks_of(times), labels=row_labels(values))
    return noted(holding(fit, sample), notes)


def _moments(x: Floats) -> tuple[Floats, ...]:
    """Give the mean, s, skewness and kurtosis of the known values along the last axis."""
    n = np.count_nonzero(~np.isnan(x), axis=-1)
    mean = np.nansum(x, axis=-1) / n
    deviations = np.nan_to_num(x - mean[..., None])
    squares = deviations * deviations
    sum_of_cubes = np.vecdot(squares, deviations)
    sum_of_fourth_powers = np.vecdot(squares, squares)
    s = np.sqrt(squares.sum(axis=-1) / (n - 1))
    skewness = sum_of_cubes / (n * s**3)
    kurtosis = sum_of_fourth_powers / (n * s**4) - 3
    return mean, s, skewness, kurtosis


def _layout_doubts(values: ArrayLike) -> list[str]:
    by_year = table_labels.pentads_by_year(values)
    if by_year:
        return [doubt(by_year, topic="layout")]
    turned = table_labels.series_in_columns(values, "fit_adjusted_normal")
    if turned is None:
        return []
    if table_labels.has_column_of_years(as_labelled(values)):
        raise ValueError(turned)
    return [doubt(turned, topic="layout")]


def _refuse(faulty: Any, fault: str) -> None:
    if not np.any(faulty):
        return
    if np.ndim(faulty) == 0:
        raise ValueError(f"The sample {fault}.")
    raise ValueError(f"Row {np.argmax(faulty)} (counting from 0) {fault}.")


def _normal_density(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)


def _area(z: Floats, skewness: Floats, kurtosis: Floats) -> Floats:
    """Give the area below `z` as Eqs. 20-23 have it."""
    skewness_term = skewness / 6 * (1 - z**2)
    kurtosis_term = kurtosis / 24 * z * (3 - z**2)
    return special.ndtr(z) + _normal_density(z) * (skewness_term + kurtosis_term)


def _rising_area(z: Floats, skewness: Floats, kurtosis: Floats, turns: Floats) -> Floats:
    """Give the greatest area up to `z`, which is either at `z` or at one of the `turns`."""
    area = _area(z, skewness, kurtosis)
    for turn in turns:
        area_at_turn = _area(np.minimum(z, turn), skewness, kurtosis)
        area = np.maximum(area, area_at_turn)
    return np.clip(area, 0, 1)


def _turning_points(skewness: Floats, kurtosis: Floats) -> Floats:
    """Give four values of z for each sample, among them every zero of its density."""
    points = np.full((4, *skewness.shape), -float(_FARTHEST_Z))
    for sample in np.ndindex(skewness.shape):
        if np.isnan(skewness[sample] + kurtosis[sample]):
            continue
        coefficients = np.array([1, 0, 0, skewness[sample] / 6, kurtosis[sample] / 24])
        # A leading coefficient that is only noise would ruin the other roots, so it is rounded.
        roots = hermite_e.hermeroots(np.round(coefficients, 12)).real
        points[: len(roots), *sample] = np.clip(roots, -_FARTHEST_Z, _FARTHEST_Z)
    return points


def _beyond_range(x: Floats, skewness: Floats, kurtosis: Floats) -> list[str]:
    """Warn of samples whose series has too much negative density."""
    z = np.linspace(-6, 6, 49)
    areas = _area(z, *per_row(z, skewness, kurtosis))
    negative_area = -np.diff(areas).clip(max=0).sum(axis=-1)
    rows = np.flatnonzero(negative_area > _MOST_NEGATIVE_AREA)
    if len(rows) == 0:
        return []

    sample = np.atleast_2d(x)[rows[0]]
    distances = np.abs(sample - np.nanmean(sample))
    farthest = sample[np.nanargmax(distances)]
    which = "The sample is" if x.ndim == 1 else f"{len(rows):,} rows (first, row {rows[0]}) are"
    if len(rows) < _SHARE_OF_ROWS_TO_DOUBT * negative_area.size:
        return [
            "Rows too skewed or peaked for the series to describe, so that their chances are "
            f"rough: {len(rows):,} of {len(x):,} (first, row {rows[0]})."
        ]
    text = (
        f"{which} beyond the range of skewness and kurtosis that the series can describe, so the "
        f"chances are unreliable. Check the value {farthest:g}. If it is right, count the "
        "sample's own shares, as numpy.mean(sample >= x) does for a sample without NaN."
    )
    return [doubt(text)]
