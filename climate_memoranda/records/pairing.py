"""Matching each day's predictors with whether that day had a storm."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import as_labelled, has_labels, is_xarray


def paired(predictors: ArrayLike, storms: ArrayLike) -> tuple[pd.DataFrame, pd.Series]:
    """Give the days on which the predictors and the storms are all known, as floats.

    Labelled data are matched by their labels, and anything else by position. `storms` is true
    or false, or an amount such as hours of storm, where 0 means none. The notes of both go in the
    report of the predictors, with any doubts and the number of days left out.

    >>> x, y = paired(pd.Series({"a": 30, "b": 12, "c": None}), pd.Series({"c": 1, "a": 1}))
    >>> y.to_dict()
    {'a': 1.0}
    """
    if np.ndim(storms) > 1 or (is_xarray(predictors) and np.ndim(as_labelled(predictors)) > 2):
        raise ValueError(
            "Give one storm value, and one row of predictors, for each day. Choose one place, or "
            "pool the places in one dimension, as xarray's .stack(day=[...]) does."
        )
    x = pd.DataFrame(as_labelled(predictors)).astype(float)
    y = pd.Series(as_labelled(storms)).astype(float)
    is_all_unknown = y.isna().all()
    unshared = unshared_labels(predictors, storms)
    unmatched = 0
    if has_labels(predictors) and has_labels(storms) and not unshared:
        storms_given = y.count()
        y = _matched_by_label(y, x.index)
        unmatched = storms_given - y.count()
    elif len(x) == len(y):
        y = y.set_axis(x.index)
    else:
        raise ValueError(f"There are {len(x)} days of predictors but {len(y)} of storms.")

    if (y < 0).any() or np.isinf(y).any() or np.isinf(x).any(axis=None):
        raise ValueError("A storm value is negative, or a value is infinite. Unknown must be NaN.")
    notes = [*inherited(predictors, storms), *unshared]
    for name, column in [*x.items(), ("storms", y)]:
        description = f"values of {name}" if isinstance(name, str) else "values"
        notes += code_doubts(column.to_numpy(), description)

    known = x.notna().all(axis=1) & y.notna()
    if is_all_unknown:
        raise ValueError("No storm value is known. climate_memoranda.report(storms) may tell why.")
    if not known.any():
        raise ValueError(
            "No day has both its predictors and its storms known. Check that the two cover the "
            "same dates and are indexed alike; one_a_day() indexes soundings by date."
        )
    days = len(x) + unmatched
    if known.sum() < days:
        notes.append(
            f"Days left out for want of a predictor or a storm value: {days - known.sum():,} of "
            f"{days:,}."
        )
    return noted(x[known], notes), y[known]


def unshared_labels(first: Any, second: Any) -> list[str]:
    """Warn of xarray data that can only be paired by position, as they share no label.

    One model stamps a day at noon and another at midnight, and earlier versions paired them so.
    """
    pair = (first, second)
    if not (any(map(is_xarray, pair)) and all(map(has_labels, pair))):
        return []
    one, other = (as_labelled(each).index for each in pair)
    if len(one) != len(other) or one.empty or not set(one).isdisjoint(other):
        return []
    text = (
        f"The two series share no label (one starts at {one[0]} and the other at {other[0]}), so "
        "they are paired by position. If that is right, pass one with .to_numpy(). If not, give "
        "both the same coordinates."
    )
    return [doubt(text, topic="layout")]


def paired_index(index: ArrayLike, storms: ArrayLike) -> tuple[pd.Series, pd.Series]:
    """Do as `paired` does for one value a day. The storms come back as true or false.

    >>> paired_index([30, 12, np.nan], [4, 0, 1])[1].tolist()
    [True, False]
    """
    x, y = paired(index, storms)
    if x.shape[1] != 1:
        raise ValueError(f"Give one value a day, such as K or Z, not {x.shape[1]} columns.")
    return x.iloc[:, 0], y > 0


def require_independent(x: pd.DataFrame, deviations: pd.DataFrame) -> None:
    """Refuse predictors whose `deviations` from their means leave no single best fit."""
    spread = deviations.std()
    # A constant leaves a spread of rounding error rather than of zero.
    has_constant = (spread <= 1e-12 * x.abs().max()).any()
    if has_constant or np.linalg.matrix_rank(deviations / spread, rtol=1e-7) < x.shape[1]:
        raise ValueError(
            "A predictor is constant or a combination of the others, or the days are too few. "
            "Keep only those that backward_elimination keeps."
        )


def columns_for(predictors: ArrayLike, names: pd.Index) -> pd.DataFrame:
    """Give the predictors that a fit needs. A Series is one day, and an array goes by position."""
    # A DataArray goes by position, unless a coordinate or a variable names the predictors.
    labelled = as_labelled(predictors)
    if is_xarray(predictors) and _is_labelled(labelled):
        is_named = isinstance(predictors, Mapping) or names.isin(labelled.axes[-1]).any()
        predictors = labelled if is_named else labelled.to_numpy()
    if isinstance(predictors, Mapping):
        predictors = pd.DataFrame({name: np.ravel(values) for name, values in predictors.items()})
    if not _is_labelled(predictors):
        rows = np.atleast_2d(predictors)
        if rows.shape[1] != len(names):
            raise ValueError(f"Give a table with the {len(names)} predictors that were fitted.")
        return pd.DataFrame(rows, columns=names)
    table = (
        predictors.to_frame().T if isinstance(predictors, pd.Series) else pd.DataFrame(predictors)
    )
    lacking = [str(name) for name in names if name not in table]
    if lacking:
        raise ValueError(f"The predictors lack {', '.join(lacking)}. Add those columns.")
    return table[names]


def _is_labelled(values: object) -> bool:
    return isinstance(values, pd.Series | pd.DataFrame)


def _matched_by_label(storms: pd.Series, days: pd.Index) -> pd.Series:
    if storms.index.equals(days):
        return storms
    if not (days.is_unique and storms.index.is_unique):
        raise ValueError("A day is listed twice. Keep one row for each day.")
    if storms.index.nlevels != days.nlevels:
        return pd.Series(np.nan, days)
    return storms.reindex(days)
