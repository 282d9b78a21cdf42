"""From an index to the chance of a storm, and how good those chances are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special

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
    sample_of,
    without_limits,
)
from climate_memoranda.records.pairing import (
    columns_for,
    paired,
    paired_index,
    require_independent,
)
from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.validation import as_labelled


@dataclass(frozen=True, repr=False)
class Logistic(Fit):
    """The curve ln(P / (1 - P)) = intercept + slope × index, as `fit_logistic` gives it.

    Attributes
    ----------
    intercept : float
        The log-odds of a storm at an index of 0.
    slope : float or pandas.Series
        Their rise for each unit of the index, or of each of several predictors, by name.
    base_rate : float
        The share of storm days in the sample for which the curve holds.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.fit_logistic([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0]).base_rate
    0.5
    """

    intercept: float
    slope: Any
    base_rate: float

    def chance(self, index: ArrayLike) -> np.ndarray:
        """Give the chance of a storm at each value of the index.

        Parameters
        ----------
        index : float, array-like or pandas.DataFrame
            Values of the index that was fitted, or a table with the predictors that were.

        Returns
        -------
        float, numpy.ndarray or pandas.Series
            Probabilities, from 0 to 1. A Series or a table keeps its labels.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> curve = cm.fit_logistic([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0])
        >>> print(curve.chance(1).round(2))
        0.75
        """
        chance = special.expit(self._log_odds(index))
        if isinstance(chance, pd.Series):
            noted(chance, inherited(self, index))
        return chance

    def interval(self, index: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `chance(index)`.

        Parameters
        ----------
        index : float, array-like or pandas.DataFrame
            Values of the index that was fitted, or a table with the predictors that were.
        level : float, default 0.9
            The chance that the limits hold the true probability.

        Returns
        -------
        low, high : float, numpy.ndarray or pandas.Series
            Probabilities, from 0 to 1.

        Notes
        -----
        Storms come in spells, so the error is found by leaving out each block of consecutive dates
        (a block jackknife). It is never put below the usual error for independent days. Days
        without dates are taken to be in order of time. In simulated weather a 90% interval holds
        88-94% of the time. With a single summer at several neighbouring stations it holds 82-90%.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> curve = cm.fit_logistic([0, 0, 0, 0, 1, 1, 1, 1] * 10, [1, 0, 0, 0, 1, 1, 1, 0] * 10)
        >>> print("{:.2f} to {:.2f}".format(*curve.interval(1)))
        0.59 to 0.86
        """
        log_odds = self._log_odds(index)
        x = columns_for(index, self.slope.index) if np.ndim(self.slope) else index
        design = _with_ones(np.reshape(np.asarray(x, float), (-1, np.size(self.slope))))
        errors, degrees_of_freedom = self._standard_errors(design)
        errors = errors.reshape(np.shape(log_odds))
        low, high = limits.student(log_odds, errors, degrees_of_freedom, level)
        return special.expit(low), special.expit(high)

    def at_base_rate(self, base_rate: float) -> Logistic:
        """Give the curve for a climate in which storms are rarer or commoner than in the sample.

        By Bayes' rule, all odds are multiplied by the new base odds over the old.

        Parameters
        ----------
        base_rate : float
            The share of that climate's days that have storms, between 0 and 1.

        Returns
        -------
        Logistic
            A curve with the same slope and a new intercept.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> curve = cm.fit_logistic([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0])
        >>> print(curve.at_base_rate(0.25).chance(1).round(2))
        0.5
        """
        _check_rate(base_rate)
        shift = float(special.logit(base_rate) - special.logit(self.base_rate))
        return noted(Logistic(self.intercept + shift, self.slope, base_rate), inherited(self))

    def _log_odds(self, index: ArrayLike) -> Any:
        if not np.ndim(self.slope):
            return self.intercept + np.multiply(self.slope, index)
        return self.intercept + columns_for(index, self.slope.index) @ self.slope

    def _parameters(self, level: float) -> Parameters:
        slopes = self.slope.items() if np.ndim(self.slope) else [("slope", self.slope)]
        estimates = {"intercept": self.intercept, **dict(slopes)}
        if sample_of(self) is None:
            return without_limits(estimates)
        errors, degrees_of_freedom = self._standard_errors(np.eye(len(estimates)))
        return {
            name: (value, *limits.student(value, error, degrees_of_freedom, level))
            for (name, value), error in zip(estimates.items(), errors, strict=True)
        }

    def _standard_errors(self, weights: Floats) -> tuple[Floats, int]:
        """Give the error of each row's weighted sum of the coefficients, and its freedom."""
        sample = self._required_sample()
        design = _with_ones(sample.x)
        p = special.expit(design @ np.append(self.intercept, self.slope))
        # Orthonormal columns keep the algebra accurate in any units.
        design, triangle = np.linalg.qr(design)
        weights = weights @ np.linalg.inv(triangle)
        information = _information(design, p)

        # One step of Newton's method stands in for a refit without each block.
        steps = []
        for block in np.unique(sample.blocks):
            kept = sample.blocks != block
            score = design[kept].T @ (sample.values - p)[kept]
            steps.append(np.linalg.lstsq(_information(design[kept], p[kept]), score)[0])
        by_blocks = jackknife_error(steps @ np.nan_to_num(weights).T)
        if_independent = np.sqrt(np.vecdot(weights @ np.linalg.inv(information), weights))
        return np.maximum(by_blocks, if_independent), max(len(steps) - 1, 1)

    def __repr__(self) -> str:
        if np.ndim(self.slope):
            curve = f"on {', '.join(map(str, self.slope.index))}"
        else:
            sign = "-" if self.slope < 0 else "+"
            curve = f"with log-odds {self.intercept:.4g} {sign} {abs(self.slope):.4g} X"
        return self._with_note_count(f"Logistic curve {curve}, base rate {self.base_rate:.3g}")


def fit_logistic(index: ArrayLike, storms: ArrayLike) -> Logistic:
    """Fit a logistic curve of storm days on one index or several predictors, by likelihood.

    It takes the place of the freehand curves of Randerson (1977, NWS WR-119).

    Parameters
    ----------
    index : array-like or pandas.DataFrame
        One value a day, such as K or Z, or a table with a column for each predictor.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.

    Returns
    -------
    Logistic
        The curve, whose method `chance` turns an index into a forecast.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> curve = cm.fit_logistic([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0])
    >>> curve.chance([0, 1]).round(3).tolist()
    [0.25, 0.75]
    """
    x, amounts = paired(index, storms)
    if x.columns.empty or not x.columns.is_unique or "intercept" in x.columns:
        raise ValueError("Give one predictor or more, each with its own name and none 'intercept'.")
    y = (amounts > 0).to_numpy(float)
    if x.shape[1] > 1:
        require_independent(x, x - x.mean())
    # Standardised predictors keep the search accurate in any units.
    design = _with_ones(((x - x.mean()) / x.std()).to_numpy())
    if _are_separated(design, y):
        raise ValueError(
            "Stormy and quiet days do not overlap in this index, so no curve is the best one. "
            "Give more days, of both kinds."
        )

    def gradient_and_hessian(coefficients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give the derivatives of minus the log-likelihood, whose gradient is 0 at the best fit."""
        p = special.expit(design @ coefficients)
        return design.T @ (p - y), _information(design, p)

    base_rate = float(y.mean())
    flat_curve = np.append(special.logit(base_rate), np.zeros(x.shape[1]))
    solution = optimize.root(gradient_and_hessian, flat_curve, jac=True, method="lm")
    slopes = solution.x[1:] / x.std()
    intercept = float(solution.x[0] - slopes @ x.mean())
    slope = slopes.item() if len(slopes) == 1 else slopes
    sample = Sample(y, name_of(as_labelled(index)), x.to_numpy(copy=True), blocks_of(x.index))
    return noted(holding(Logistic(intercept, slope, base_rate), sample), inherited(x))


def _with_ones(x: Floats) -> Floats:
    return np.column_stack([np.ones(len(x)), x])


def _information(design: Floats, p: Floats) -> Floats:
    return (design.T * (p * (1 - p))) @ design


def _are_separated(design: Floats, y: Floats) -> bool:
    """Say whether some line has every stormy day on one side, and every quiet day on the other."""
    if np.ptp(y) == 0 or np.isnan(design).any():
        return True
    if design.shape[1] == 2:
        stormy = design[y == 1, 1]
        quiet = design[y == 0, 1]
        return not (stormy.min() < quiet.max() and quiet.min() < stormy.max())
    # This seeks the line that puts days farthest on their own side, and none on the other.
    signed = design * (2 * y - 1)[:, None]
    best = optimize.linprog(-signed.sum(axis=0), -signed, np.zeros(len(y)), bounds=(-1, 1))
    return bool(best.success and -best.fun > 1e-6)


def brier_skill(chance: ArrayLike, storms: ArrayLike, base_rate: float) -> float:
    """Give the Brier skill score of forecasts, against always forecasting the base rate.

    Parameters
    ----------
    chance : array-like
        Each day's forecast chance of a storm, from 0 to 1.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.
    base_rate : float
        The share of days with storms. Take it from the years of the fit, and take the forecasts
        and the storms from other years.

    Returns
    -------
    float
        The skill. 1 is perfect, and 0 is no better than the base rate.

    Notes
    -----
    The score is 1 - mean((P - o)²) / mean((base_rate - o)²), where P is the forecast and o is 1 on
    a storm day and 0 otherwise. Each mean is a Brier (1950) score.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.brier_skill([0.75, 0.25], [1, 0], base_rate=0.5)
    0.75
    """
    _check_rate(base_rate)
    forecast, stormy = paired_index(chance, storms)
    if not forecast.between(0, 1).all():
        raise ValueError("Give chances from 0 to 1, not percentages.")
    brier_score = ((forecast - stormy) ** 2).mean()
    reference_score = ((base_rate - stormy) ** 2).mean()
    return float(1 - brier_score / reference_score)


def _check_rate(base_rate: float) -> None:
    if not 0 < base_rate < 1:
        raise ValueError(f"base_rate is {base_rate}; give a share of days between 0 and 1.")
