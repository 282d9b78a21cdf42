"""Matching each day's predictors with whether that day had a storm."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import Kind, as_note, report
from climate_memoranda.records.validation import with_notes


def paired(predictors: ArrayLike, storms: ArrayLike) -> tuple[pd.DataFrame, pd.Series]:
    """Give the days on which the predictors and the storms are all known, as floats.

    pandas objects are matched by their labels, and anything else by position. `storms` is true
    or false, or an amount such as hours of storm, where 0 means none. Doubts about either go in
    the report of the predictors, where `doubts_about` finds them.

    >>> x, y = paired(pd.Series({"a": 30, "b": 12, "c": None}), pd.Series({"c": 1, "a": 1}))
    >>> y.to_dict()
    {'a': 1.0}
    """
    x = pd.DataFrame(predictors).astype(float)
    y = pd.Series(storms).astype(float)
    if _is_labelled(predictors) and _is_labelled(storms):
        y = _matched_by_label(y, x.index)
    elif len(x) == len(y):
        y = y.set_axis(x.index)
    else:
        raise ValueError(f"There are {len(x)} days of predictors but {len(y)} of storms.")

    if (y < 0).any() or np.isinf(y).any() or np.isinf(x).any(axis=None):
        raise ValueError("A storm value is negative, or a value is infinite. Unknown must be NaN.")
    doubts = []
    for name, column in [*x.items(), ("storms", y)]:
        description = f"values of {name}" if isinstance(name, str) else "values"
        doubts += code_doubts(column.to_numpy(), description)

    known = x.notna().all(axis=1) & y.notna()
    if pd.Series(storms).isna().all():
        raise ValueError("No storm value is known. climate_memoranda.report(storms) may tell why.")
    if not known.any():
        raise ValueError(
            "No day has both its predictors and its storms known. Check that the two cover the "
            "same dates and are indexed alike; one_a_day() indexes soundings by date."
        )
    return with_notes(x[known], doubts), y[known]


def paired_index(index: ArrayLike, storms: ArrayLike) -> tuple[pd.Series, pd.Series]:
    """Do as `paired` does for one value a day. The storms come back as true or false.

    >>> paired_index([30, 12, np.nan], [4, 0, 1])[1].tolist()
    [True, False]
    """
    x, y = paired(index, storms)
    if x.shape[1] != 1:
        raise ValueError(f"Give one value a day, such as K or Z, not {x.shape[1]} columns.")
    return x.iloc[:, 0], y > 0


def doubts_about(predictors: pd.DataFrame | pd.Series) -> list[str]:
    """Give the doubts in the report of paired predictors, for a result to carry on."""
    return [line for line in report(predictors) if as_note(line).kind == Kind.DOUBT]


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
