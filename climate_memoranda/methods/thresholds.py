"""Days beyond a temperature, from the month's mean temperature (Sakamoto 1972, NWS WR-80)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climate_memoranda.methods import limits
from climate_memoranda.methods.blocks import jackknife_error
from climate_memoranda.methods.fits import (
    LEVEL,
    Fit,
    Floats,
    Parameters,
    Reported,
    Sample,
    holding,
    sample_of,
    scalar_if_single,
    tails,
)
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.pairing import unshared_labels
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import as_labelled, as_numbers, as_written, has_labels

FEWEST_MONTHS = 3
# Bliss added 5 to the normal deviate to avoid negative numbers.
_PROBIT_OF_HALF = 5
_EQUATION_8 = (1074.32, -51.8832, 0.940684, -0.00755276, 0.0000226766)
_LONGEST_MONTH = 31


@dataclass(frozen=True, repr=False)
class ProbitFit(Fit):
    """The line probit = intercept + slope * X, where X is a month's mean temperature.

    `fit_probit` and `printed_model` give one.

    Attributes
    ----------
    intercept, slope : float
        The line, in probits and in probits per degree.
    s : float
        The standard deviation about the line, in probits.
    n : int
        The number of months that were fitted.
    mean, sxx : float
        The mean of their X in degrees, and the sum of squares about it.
    fitted_range : tuple of float
        The lowest X and the highest, in degrees.
    notes : tuple of str
        What was left out or assumed, as `report` lists it.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 66, 90])
    >>> round(fit.slope, 3), fit.fitted_range
    (0.189, (80.0, 96.0))
    """

    intercept: float
    slope: float
    s: float
    n: int
    mean: float
    sxx: float
    fitted_range: tuple[float, float]
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        sign = "-" if self.slope < 0 else "+"
        line = f"{self.intercept:.4g} {sign} {abs(self.slope):.4g} X"
        return f"Probit = {line}, s {self.s:.3g}, from {self.n} months"

    @property
    def attrs(self) -> dict[str, Any]:
        """The dictionary in which `climate_memoranda.report` finds the notes."""
        return {"report": self.notes}

    @property
    def r2(self) -> float:
        """The share of the probits' variance that the line explains."""
        explained = self.slope**2 * self.sxx
        unexplained = (self.n - 2) * self.s**2
        return explained / (explained + unexplained)

    def percent(self, mean_temperature: ArrayLike) -> Any:
        """Give the percentage of a month's days that are beyond the threshold.

        Parameters
        ----------
        mean_temperature : float or array-like
            Monthly means, in the unit of the fit.

        Returns
        -------
        float or numpy.ndarray
            Percentages from 0 to 100, in the shape of `mean_temperature`.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 66, 90])
        >>> print(fit.percent(90).round())
        54.0
        """
        x = _monthly(mean_temperature, "mean_temperature")
        return percent_of(self.intercept + self.slope * x)

    def interval(
        self, mean_temperature: ArrayLike, level: float = LEVEL, *, days_in_month: ArrayLike = 30
    ) -> tuple[Any, Any]:
        """Give the limits of the days in one new month, of the kind that was fitted (Eq. 2).

        Parameters
        ----------
        mean_temperature : float or array-like
            Monthly means, in the unit of the fit.
        level : float, default 0.9
            The chance that the limits hold the month's count.
        days_in_month : int or array-like, default 30
            The length of every month, or of each, from 28 to 31 days.

        Returns
        -------
        low, high : float or numpy.ndarray
            The limits in days, in the shape of `mean_temperature`.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 66, 90])
        >>> print("{:.1f} to {:.1f}".format(*fit.interval(90, level=0.95)))
        13.7 to 18.7
        """
        days = self.predict(mean_temperature, days_in_month=days_in_month, level=level)
        shape = np.shape(mean_temperature)
        low = days["low_days"].to_numpy().reshape(shape)
        high = days["high_days"].to_numpy().reshape(shape)
        return scalar_if_single(low), scalar_if_single(high)

    def predict(
        self, mean_temperature: ArrayLike, *, days_in_month: ArrayLike = 30, level: float = 0.95
    ) -> pd.DataFrame:
        """Estimate the days in each month, with both of the paper's intervals.

        Parameters
        ----------
        mean_temperature : float or array-like
            Monthly means, in the unit of the fit. A Series keeps its index, and NaN gives NaN.
        days_in_month : int or array-like, default 30
            The length of every month, or of each, from 28 to 31 days.
        level : float, default 0.95
            The confidence of the intervals. The default is the paper's.

        Returns
        -------
        pandas.DataFrame
            A row for each month, with its `probit` and its `days`. `low_days` and `high_days`
            bound one new month of the kind that was fitted, and `line_low_days` and
            `line_high_days` bound the line itself. `extrapolated` is true outside `fitted_range`.

        Notes
        -----
        In probits the limits are the line ± t s sqrt(c + 1/n + (X - mean)^2 / sxx), with c = 0 for
        the line (Eq. 1) and c = 1 for a new month (Eq. 2).

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 66, 90])
        >>> fit.predict(90)[["days", "low_days", "high_days"]].round(1)
           days  low_days  high_days
        0  16.2      13.7       18.7
        """
        notes = inherited(self, mean_temperature)
        notes += _matched_months(mean_temperature, days_in_month)
        mean_temperature = as_labelled(mean_temperature)
        x = np.atleast_1d(_monthly(mean_temperature, "mean_temperature"))
        length = _monthly(days_in_month, "days_in_month")
        if length.shape not in ((), x.shape) or not ((length >= 28) & (length <= 31)).all():
            raise ValueError("days_in_month must be 28 to 31: one number, or one for each month.")

        line = self.intercept + self.slope * x
        _, upper_tail = tails(level)
        t = stats.t.ppf(upper_tail, self.n - 2)
        leverage = 1 / self.n + (x - self.mean) ** 2 / self.sxx
        line_margin = t * self.s * np.sqrt(leverage)
        month_margin = t * self.s * np.sqrt(1 + leverage)
        coldest, warmest = self.fitted_range
        extrapolated = (x < coldest) | (x > warmest)
        columns = {
            "probit": line,
            "days": length * _share_at(line),
            "low_days": length * _share_at(line - month_margin),
            "high_days": length * _share_at(line + month_margin),
            "line_low_days": length * _share_at(line - line_margin),
            "line_high_days": length * _share_at(line + line_margin),
            "extrapolated": extrapolated,
        }

        if extrapolated.any():
            notes.append(
                f"Extrapolated, because the mean temperature is outside the fitted range of "
                f"{coldest:.0f} to {warmest:.0f}: {extrapolated.sum():,} of {len(x):,} months."
            )
        index = mean_temperature.index if isinstance(mean_temperature, pd.Series) else None
        return noted(pd.DataFrame(columns, index), notes)

    _without_a_sample = "So its limits assume that months scatter alike all along the line."

    def _parameters(self, level: float) -> Parameters:
        degrees_of_freedom = self.n - 2
        errors = self.s * np.sqrt([1 / self.n + self.mean**2 / self.sxx, 1 / self.sxx])
        sample = sample_of(self)
        if sample is not None:
            # Probits scatter more near 0% and 100%, which the textbook errors would overlook.
            errors = np.fmax(errors, self._jackknife_errors(sample))
        parameters = {}
        for name, error in zip(("intercept", "slope"), errors, strict=True):
            value = getattr(self, name)
            parameters[name] = (value, *limits.student(value, error, degrees_of_freedom, level))
        variances = limits.chi_square(self.s**2, degrees_of_freedom, level)
        return parameters | {"s": (self.s, *np.sqrt(variances))}

    def _jackknife_errors(self, sample: Sample) -> Floats:
        """Give the errors of the intercept and the slope, by dropping each month in turn."""
        distances = sample.x - self.mean
        leverage = 1 / self.n + distances**2 / self.sxx
        residuals = sample.values - self.intercept - self.slope * sample.x
        residuals_if_dropped = residuals / np.where(leverage < 1 - 1e-9, 1 - leverage, np.nan)
        on_slope = residuals_if_dropped * distances / self.sxx
        on_intercept = residuals_if_dropped / self.n - self.mean * on_slope
        return jackknife_error(np.column_stack([on_intercept, on_slope]))


def probit(percent: ArrayLike, *, as_printed: bool = False) -> Any:
    """Give Bliss's probit: 5 plus the normal deviate that has `percent` of the area below it.

    Parameters
    ----------
    percent : float or array-like
        Percentages, from 0 to 100.
    as_printed : bool, default False
        Whether to use the three fitted curves of Sakamoto (1972, NWS WR-80, Eqs. 6-8). Between 1%
        and 99.9% they are up to 0.39 off.

    Returns
    -------
    float or numpy.ndarray
        The probits. Those of 0% and 100% are infinite.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.probit([2.5, 50, 75]).round(2).tolist()
    [3.04, 5.0, 5.67]
    """
    x = _monthly(percent, "percent")
    impossible = (x < 0) | (x > 100)
    if impossible.any():
        raise ValueError(
            f"{x[impossible][0]:g} is not a percentage of days. Give 0 to 100, or NaN for a gap."
        )
    exact = _PROBIT_OF_HALF + stats.norm.ppf(x / 100)
    if not as_printed:
        return exact

    with np.errstate(divide="ignore"):
        equation_6 = 2.51573 + 0.547465 * np.log(x)
    equation_7 = 3.71121 + 0.0257758 * x
    equation_8 = np.polynomial.polynomial.polyval(x, _EQUATION_8)
    ranges = [np.isinf(exact), x <= 29, x <= 70]
    return scalar_if_single(np.select(ranges, [exact, equation_6, equation_7], equation_8))


def fit_probit(
    mean_temperature: ArrayLike, percent_of_days: ArrayLike, *, as_printed: bool = False
) -> ProbitFit:
    """Regress the probit of the percentage of days beyond a threshold on the mean temperature.

    Each pair of values is one month, or one calendar month averaged over years, as in Sakamoto
    (1972, NWS WR-80).

    Parameters
    ----------
    mean_temperature : array-like
        Each month's mean, in any one unit. Use the mean maximum for a threshold of the maximum,
        and likewise the minimum.
    percent_of_days : array-like
        The percentage of each month's days that were beyond the threshold, from 0 to 100. A month
        that lacks days counts too few, and ``days_beyond(..., max_missing=0)`` leaves it out.
    as_printed : bool, default False
        Whether to take the probits from the paper's fitted curves (Eqs. 6-8).

    Returns
    -------
    ProbitFit
        The line, with methods that estimate days and their limits.

    Warns
    -----
    DataWarning
        If the percentages look like counts of days, or if a temperature may be a code for a
        missing value.

    Notes
    -----
    The fit is unweighted least squares. Months with NaN, 0% or 100% are left out and reported.
    For single months that flattens the line, as only the unusual ones remain near either end.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_probit([70, 80, 84, 88, 92, 96], [0, 4, 14, 40, 66, 90])
    >>> print(f"{fit.intercept:.2f} + {fit.slope:.3f} X from {fit.n} months, R2 {fit.r2:.3f}")
    -11.90 + 0.189 X from 5 months, R2 0.998
    """
    notes = inherited(mean_temperature, percent_of_days)
    notes += _matched_months(mean_temperature, percent_of_days)
    temperature = _monthly(mean_temperature, "mean_temperature")
    notes += code_doubts(temperature, "mean temperatures")
    percent = _monthly(percent_of_days, "percent_of_days")
    if temperature.shape != percent.shape:
        raise ValueError(
            f"There are {temperature.size} temperatures and {percent.size} percentages. Give one "
            "of each for every month."
        )

    probits = probit(percent, as_printed=as_printed)
    known = ~np.isnan(temperature) & ~np.isnan(probits)
    used = known & np.isfinite(probits)
    n = int(used.sum())
    if n < FEWEST_MONTHS:
        raise ValueError(
            f"Only {n} of {used.size} months have some days beyond the threshold and some not, and "
            f"a line needs {FEWEST_MONTHS}. Give more months, or a threshold that is crossed "
            "oftener."
        )
    if percent[known].max() <= 1:
        raise ValueError("No percentage is above 1. If these are fractions, multiply them by 100.")
    x = temperature[used]
    y = probits[used]
    _require_spread(x, "mean temperature")
    _require_spread(y, "percentage")

    notes += _may_be_counts(percent[known], getattr(percent_of_days, "name", ""))
    reasons = {"as unknown": ~known, "at 0% or 100% of days": known & ~used}
    for why, left_out in reasons.items():
        if left_out.any():
            notes.append(f"Months left out of the fit {why}: {left_out.sum():,} of {used.size:,}.")

    return fit_checked_probits(x, y, notes)


def fit_checked_probits(
    x: Floats, y: Floats, notes: Iterable[str] = (), name: str = ""
) -> ProbitFit:
    """Do the arithmetic of `fit_probit`, for temperatures and probits that are known to vary."""
    n = len(x)
    slope, intercept = np.polyfit(x, y, deg=1)
    residuals = y - intercept - slope * x
    fit = ProbitFit(
        intercept=float(intercept),
        slope=float(slope),
        s=float(np.sqrt((residuals**2).sum() / (n - 2))),
        n=n,
        mean=float(x.mean()),
        sxx=float(n * x.var()),
        fitted_range=(float(x.min()), float(x.max())),
        notes=noted(Reported(), notes).attrs["report"],
    )
    return holding(fit, Sample(y, name, x))


def percent_of(probits: Floats) -> Any:
    """Undo `probit`."""
    return 100 * _share_at(probits)


def _share_at(probits: Floats) -> Any:
    return stats.norm.cdf(probits - _PROBIT_OF_HALF)


def _may_be_counts(percent: Floats, name: object) -> list[str]:
    """Give the report's line on percentages that are all small enough to be counts of days."""
    says_percent = any(word in str(name).lower() for word in ("perc", "pct", "%"))
    if percent.max() > _LONGEST_MONTH or says_percent:
        return []
    # A rare threshold gives small percentages too, but seldom whole ones.
    if (percent % 1 != 0).any():
        return ["No value is above 31. They are taken as percentages, and not as mean days."]
    text = (
        "The percentages are whole numbers of 31 or less, so these may be counts of days. If so, "
        "divide by each month's length: 100 * days / days.index.days_in_month gives percentages "
        "for dated months. If not, pass pandas.Series(values, name='percent')."
    )
    return [doubt(text)]


def _monthly(values: ArrayLike, name: str) -> Floats:
    if np.asarray(values, dtype=object).ndim > 1:
        raise ValueError(
            f"{name} is a table. Give one value a month, as from .stack() or .ravel()."
        )
    x = as_numbers(as_written(values), f"values of {name}")
    # No scale of temperature reaches these, whichever code for "missing" they are.
    absurd = np.abs(x) >= 999
    if absurd.any():
        raise ValueError(f"{name} holds {x[absurd][0]:g}. Write NaN for a missing value.")
    return x


def _require_spread(values: Floats, what: str) -> None:
    if np.ptp(values) == 0:
        raise ValueError(f"Every usable month has the same {what}. Give months that differ.")


def _matched_months(first: Any, second: Any) -> list[str]:
    """Refuse two series whose labels differ, and give any doubt about pairing them by position."""
    if not all(has_labels(each) and np.ndim(each) == 1 for each in (first, second)):
        return []
    unshared = unshared_labels(first, second)
    if not unshared and not as_labelled(first).index.equals(as_labelled(second).index):
        raise ValueError(
            "The two Series are for different months. Match them first with .align(), or with "
            "xarray.align for DataArrays."
        )
    return unshared
