"""Choosing predictors by backward elimination."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from climate_memoranda.records.pairing import paired
from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.validation import as_labelled, has_labels, is_xarray

# A gappier predictor would cost every other one too many days.
_LEAST_SHARE_KNOWN = 0.9
# A residual this small, beside the spread of its column, is only rounding error.
_NOTHING_LEFT = 1e-7


@dataclass(frozen=True, eq=False, repr=False)
class Elimination:
    """What `backward_elimination` kept and deleted. `report` tells what it left out beforehand.

    Attributes
    ----------
    kept : list of str
        The names of the predictors that remain.
    r_squared : float
        The share of the outcome's variance that they explain.
    steps : pandas.DataFrame
        The deleted predictors in order, each with its `F` and the `limit` that it failed to reach.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.DataFrame({"moist": [1, 2, 3, 4, 5, 6], "wind": [5, 1, 4, 4, 1, 5]})
    >>> cm.backward_elimination(days, pd.Series([0, 0, 2, 2, 4, 5])).steps.index.tolist()
    ['wind']
    """

    kept: list[str]
    r_squared: float
    steps: pd.DataFrame

    @property
    def attrs(self) -> dict[str, Any]:
        """The dictionary in which `climate_memoranda.report` finds the notes."""
        return self.steps.attrs

    def __repr__(self) -> str:
        kept = ", ".join(map(str, self.kept)) or "no predictor"
        return f"Kept {kept}, with R² {self.r_squared:.3f}, after deleting {len(self.steps)}"


def backward_elimination(
    predictors: pd.DataFrame, storms: pd.Series, *, level: float = 0.95
) -> Elimination:
    """Delete the least useful predictor of a linear regression until each one left passes F.

    This is the WRAP program of Randerson (1977, NWS WR-119, Appendix A). Left out beforehand are
    the predictors known on under 90% of the days, and those that are constant or an exact
    combination of columns to their left.

    Parameters
    ----------
    predictors : pandas.DataFrame
        A row for each day, and a column for each predictor, in any units.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.
    level : float, default 0.95
        The probability at which the limit of F is taken.

    Returns
    -------
    Elimination
        The predictors that were kept, and the steps by which the others were deleted.

    Notes
    -----
    With n days and m predictors, F is the rise in the error sum of squares on deleting one, over
    (error sum of squares / (n - m - 1)). It has 1 and n - m - 1 degrees of freedom.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.DataFrame({"moist": [1, 2, 3, 4, 5, 6], "wind": [5, 1, 4, 4, 1, 5]})
    >>> cm.backward_elimination(days, pd.Series([0, 0, 2, 2, 4, 5])).kept
    ['moist']
    """
    if not 0 < level < 1:
        raise ValueError(f"level is {level}; give a probability such as 0.95.")
    if is_xarray(predictors) and not has_labels(predictors):
        storms = np.asarray(storms)
    predictors = as_labelled(predictors)
    if not isinstance(predictors, pd.DataFrame) or not predictors.columns.is_unique:
        raise ValueError("Give the predictors as a table, each column with a name of its own.")

    is_known, _ = paired(predictors.notna(), storms)
    gappy = is_known.columns[is_known.mean() < _LEAST_SHARE_KNOWN]
    if len(gappy) == predictors.shape[1]:
        raise ValueError("No predictor is known on 90% of the days. Drop the days that lack them.")
    x, y = paired(predictors.drop(columns=gappy), storms)
    if y.nunique() < 2:
        raise ValueError("All the days have the same outcome. Give quiet days as well as stormy.")

    standardised = _standardised(x)
    candidates = _independent(standardised)
    if len(y) < len(candidates) + 2:
        raise ValueError(
            f"{len(y)} complete days are too few for {x.shape[1]} predictors. Give more days, "
            "ten for each predictor if you can, or fewer predictors."
        )

    notes = inherited(x)
    notes.append(f"Days with everything known: {len(y):,} of {len(is_known):,}.")
    reasons = {
        "known on under 90% of the days": gappy,
        "constant, or an exact combination of others": x.columns.drop(candidates),
    }
    for why, names in reasons.items():
        if len(names):
            notes.append(f"Predictors left out as {why}: {', '.join(map(str, names))}.")

    anomalies = (y - y.mean()).to_numpy()
    return noted(_eliminate(standardised, candidates, anomalies, level), notes)


def _eliminate(x: pd.DataFrame, candidates: list[str], y: np.ndarray, level: float) -> Elimination:
    """Run the elimination on predictors and an outcome that all have a mean of zero."""
    kept = list(candidates)
    deleted = {}
    total_squares = y @ y
    r_squared = 0.0
    while kept:
        rises, error_squares = _cost_of_deleting(x[kept].to_numpy(), y)
        if error_squares < _NOTHING_LEFT**2 * total_squares:
            raise ValueError("The predictors give the outcome exactly. Is it one of the columns?")
        weakest = int(rises.argmin())
        degrees_of_freedom = len(y) - len(kept) - 1
        f = rises[weakest] / (error_squares / degrees_of_freedom)
        limit = stats.f.ppf(level, 1, degrees_of_freedom)
        if f >= limit:
            r_squared = float(1 - error_squares / total_squares)
            break
        name = kept.pop(weakest)
        deleted[name] = (f, limit)
    steps = pd.DataFrame(list(deleted.values()), list(deleted), ["F", "limit"], dtype=float)
    return Elimination(kept, r_squared, steps)


def _standardised(x: pd.DataFrame) -> pd.DataFrame:
    """Scale the columns alike, so that metres and knots lose no precision to each other."""
    standardised = (x - x.mean()) / x.std()
    is_constant = x.nunique() == 1
    standardised.loc[:, is_constant] = 0.0
    return standardised


def _independent(x: pd.DataFrame) -> list[str]:
    """Name the standardised columns that add something to those before them."""
    kept: list[str] = []
    for name, column in x.items():
        before = x[kept].to_numpy()
        slopes = np.linalg.lstsq(before, column)[0]
        residuals = column - before @ slopes
        if np.std(residuals) > _NOTHING_LEFT:
            kept.append(name)
    return kept


def _cost_of_deleting(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    """Give the rise in the error sum of squares without each column, and that sum with all."""
    pseudoinverse = np.linalg.pinv(x)
    slopes = pseudoinverse @ y
    residuals = y - x @ slopes
    # Each rise is the slope squared over its element on the diagonal of (X'X)⁻¹, so no regression
    # need be fitted again.
    diagonal = (pseudoinverse**2).sum(axis=1)
    return slopes**2 / diagonal, float((residuals**2).sum())
