"""Days beyond any temperature from monthly normals alone: WR-80's job, for the whole US."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from climate_memoranda.methods.fits import Floats
from climate_memoranda.methods.normals import as_normals, celsius_doubts
from climate_memoranda.records.reporting import inherited, noted


class Coefficients(NamedTuple):
    """The weights of the terms in `spread_and_skew`, and the strength of the `stall`."""

    spread: Sequence[float]
    skew: Sequence[float]
    stall: float


# `python tests/methods/national_normals.py` fits them again.
COEFFICIENTS = {
    "tmax": Coefficients(
        spread=(2.213, -0.209, 0.331, -0.339, -0.192, -0.24, 0.572, -0.153),
        skew=(0.197, -0.016, 0.496, -0.316),
        stall=0.311,
    ),
    "tmin": Coefficients(
        spread=(2.253, -0.558, 0.203, -0.331, -0.266, 0.089, 0.54, -0.309),
        skew=(0.055, 0.257, -0.498, 0.472),
        stall=0.313,
    ),
}
MONTH_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# The fitted stations span these ranges, in °F. Beyond them the spread and skew are the edge's.
_ANNUAL_RANGE = (0, 77)
_DAILY_RANGE = (4, 52)
_MEAN = (-22, 103)


def expected_days(
    tmax_f: ArrayLike,
    tmin_f: ArrayLike,
    *,
    of: str = "tmax",
    at_least: float | None = None,
    at_most: float | None = None,
    whole_degrees: bool = False,
) -> Any:
    """Estimate how many days of each month reach a threshold, in an average year.

    Parameters
    ----------
    tmax_f, tmin_f : array-like
        The long-term mean daily maximum and minimum in °F, with January to December along the
        last axis. They may be for one place, a table of places or a grid.
    of : {"tmax", "tmin"}, default "tmax"
        Whether the threshold is for the day's maximum or its minimum.
    at_least, at_most : float
        The threshold, in °F. Give one of the two.
    whole_degrees : bool, default False
        By default the threshold is exact, as in NOAA's published normals. An observer also writes
        90 for 89.5, and so counts 3 or 4 more days a year. True estimates that count, which is
        the one that `days_beyond` finds in a US record.

    Returns
    -------
    numpy.ndarray, pandas.Series or pandas.DataFrame
        Numbers of days, with the shape and the labels of `tmax_f`. February has 28 days. A place
        with an unknown month is NaN throughout.

    Warns
    -----
    DataWarning
        If some places are so cold that their normals may be in °C.

    Notes
    -----
    As in Sakamoto (1972, NWS WR-80) the share of days is a normal probability, but here its spread
    and skew follow the climate. docs/performance.md has the errors, and says where it fails.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> tmax_f = [52, 56, 64, 72, 80, 87, 90, 89, 83, 73, 64, 54]
    >>> tmin_f = [30, 33, 39, 47, 56, 65, 68, 68, 61, 49, 40, 33]
    >>> cm.expected_days(tmax_f, tmin_f, at_least=90).round().tolist()
    [0.0, 0.0, 0.0, 0.0, 2.0, 9.0, 16.0, 13.0, 3.0, 0.0, 0.0, 0.0]
    >>> round(cm.expected_days(tmax_f, tmin_f, of="tmin", at_most=32).sum())
    61
    """
    limit = _threshold(at_least, at_most, whole_degrees)
    element = str(of).removesuffix("_f")
    if element not in COEFFICIENTS:
        raise ValueError(f"of is {of!r}; give 'tmax' for the day's maximum, or 'tmin'.")
    highs, lows = as_normals(tmax_f, tmin_f)
    notes = [*inherited(tmax_f, tmin_f), *celsius_doubts(highs)]

    coefficients = COEFFICIENTS[element]
    mean = highs if element == "tmax" else lows
    spread, skew = spread_and_skew(highs, lows, coefficients)
    share = share_below(limit, mean, spread, skew, coefficients.stall)
    if at_least is not None:
        share = 1 - share
    days = MONTH_LENGTHS * share

    if isinstance(tmax_f, pd.DataFrame):
        return noted(pd.DataFrame(days, tmax_f.index, tmax_f.columns), notes)
    if isinstance(tmax_f, pd.Series):
        return noted(pd.Series(days, tmax_f.index, name="days"), notes)
    return days


def share_below(
    limit: ArrayLike, mean: ArrayLike, spread: ArrayLike, skew: ArrayLike = 0, stall: float = 0
) -> Any:
    """Give the share of days below `limit` °F, in a month whose normal is `mean`.

    With no skew and no stall this is Φ((limit - mean) / spread), WR-80's straight line of
    probits. Skew bends the line, to a slope of 1 - skew on the cold side and 1 + skew on the
    warm. Temperatures also crowd near freezing, so degrees there count 1 + stall times as much.

    >>> print(share_below(90, mean=82, spread=8).round(3))
    0.841
    """

    def stretched(degrees: ArrayLike) -> Any:
        near_freezing = np.tanh(np.subtract(degrees, 30) / 10)
        return np.add(degrees, 10 * stall * near_freezing)

    deviate = (stretched(limit) - stretched(mean)) / spread
    # The root averages 1.35, so with that taken off the skew hardly moves the days' mean.
    bend = np.sqrt(1 + deviate**2) - 1.35
    return ndtr(deviate + np.multiply(skew, bend))


def spread_and_skew(
    tmax_f: Floats, tmin_f: Floats, coefficients: Coefficients
) -> tuple[Floats, Floats]:
    """Give how widely each month's days scatter about its normal, in °F, and how lopsidedly.

    Away from freezing the spread is about their standard deviation. The skew lies between -1
    and 1, and above 0 the cold tail is the longer.
    """
    mean = (tmax_f + tmin_f) / 2
    annual_range = np.ptp(mean, axis=-1, keepdims=True)
    annual_mean = mean.mean(axis=-1, keepdims=True)

    # Each term is near 0 in a typical climate. The 5 keeps the tropics, with no seasons, finite.
    continentality = np.log((annual_range.clip(*_ANNUAL_RANGE) + 5) / 45)
    # The season runs from about -1 in winter to about 1 in summer.
    season = 2 * (mean - annual_mean) / (annual_range + 5)
    daily_range = ((tmax_f - tmin_f).clip(*_DAILY_RANGE) - 23) / 10
    usual_daily_range = daily_range.mean(axis=-1, keepdims=True)
    warmth = (mean.clip(*_MEAN) - 55) / 20

    skew_terms = [1, season, daily_range, usual_daily_range]
    spread_terms = [*skew_terms, season**2, warmth, continentality, continentality * daily_range]
    spread = np.exp(_weighted_sum(coefficients.spread, spread_terms))
    skew = np.tanh(_weighted_sum(coefficients.skew, skew_terms))
    return spread, skew


def _weighted_sum(weights: Sequence[float], terms: Sequence[Any]) -> Any:
    return sum(weight * term for weight, term in zip(weights, terms, strict=True))


def _threshold(at_least: float | None, at_most: float | None, whole_degrees: bool) -> float:
    """Give the exact temperature, in °F, that divides the days that count from the rest."""
    given = [limit for limit in (at_least, at_most) if limit is not None]
    if len(given) != 1 or not isinstance(given[0], Real) or not np.isfinite(given[0]):
        raise ValueError("Give one threshold: either at_least= or at_most=, as a number of °F.")
    limit = float(given[0])
    if not whole_degrees:
        return limit
    # A threshold that was converted from °C may be a hair off its whole degree.
    limit = round(limit, 4)
    if at_least is not None:
        return np.ceil(limit) - 0.5
    return np.floor(limit) + 0.5
