"""Turning what a method is given into numbers, times and periods."""

from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from climate_memoranda.records.missing_codes import code_doubts, refuse_codes
from climate_memoranda.records.reporting import inherited, noted

FEWEST_YEARS = 5
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def as_labelled(values: Any) -> Any:
    """Give xarray data as the same pandas data, with their name and notes, and the rest as it is.

    A DataArray of one dimension becomes a Series. One of two becomes a DataFrame, whose rows are
    its first dimension. Any other has no pandas form, and stays as it is. A Dataset becomes a
    DataFrame with a column for each variable. A model's dates become real ones, if all exist. A
    dimension without labels takes those of a coordinate of dates along it, if it has just one.

    >>> as_labelled([1, 2])
    [1, 2]
    """
    if not is_xarray(values):
        return values
    values = _indexed_by_time(values)
    if hasattr(values, "data_vars"):
        labelled = _variables_as_columns(values)
    elif values.ndim in (1, 2):
        labelled = values.to_pandas()
    else:
        return values
    labelled.index = _with_real_dates(labelled.index)
    if labelled.ndim == 2:
        labelled.columns = _with_real_dates(labelled.columns)
    # pandas compares the attributes of tables that it joins, and cannot compare arrays.
    attrs = values.attrs.items()
    labelled.attrs = {key: value for key, value in attrs if not isinstance(value, np.ndarray)}
    return labelled


def is_xarray(values: object) -> bool:
    """Say whether this is a DataArray or a Dataset, without importing xarray."""
    return all(hasattr(type(values), name) for name in ("coords", "dims", "to_pandas"))


def has_labels(values: Any) -> bool:
    """Say whether the rows have labels. A dimension without coordinates goes by position."""
    if is_xarray(values):
        values = _indexed_by_time(values)
        rows = list(values.dims) if hasattr(values, "data_vars") else values.dims[:1]
        return any(name in values.indexes for name in rows)
    return isinstance(values, pd.Series | pd.DataFrame)


def _indexed_by_time(values: Any) -> Any:
    unlabelled = [dimension for dimension in values.dims if dimension not in values.indexes]
    for dimension in unlabelled:
        along = [each for each in values.coords.values() if each.dims == (dimension,)]
        times = [each.name for each in along if _holds_dates(each.to_numpy())]
        if len(times) == 1:
            values = values.swap_dims({dimension: times[0]})
    return values


def _holds_dates(values: np.ndarray) -> bool:
    return values.dtype.kind == "M" or (len(values) > 0 and hasattr(values[0], "calendar"))


def _variables_as_columns(dataset: Any) -> pd.DataFrame:
    names = [name for name in dataset.data_vars if not str(name).endswith(("_bnds", "_bounds"))]
    variables = dataset[names]
    if not variables.sizes:
        return pd.DataFrame({name: np.ravel(variables[name]) for name in names})
    # Coordinates that are no index, such as a station's latitude, would become columns too.
    return variables.to_dataframe()[names]


def _with_real_dates(labels: pd.Index) -> pd.Index:
    """Turn cftime's dates into those of pandas, unless one is a day such as 30 February."""
    if isinstance(labels, pd.MultiIndex):
        return labels.set_levels([_with_real_dates(level) for level in labels.levels])
    if labels.empty or not hasattr(labels[0], "calendar"):
        return labels
    try:
        dates = np.array([date.isoformat() for date in labels], "datetime64[us]")
    except ValueError:
        return labels
    return pd.DatetimeIndex(dates, name=labels.name)


def as_numbers(values: ArrayLike, name: str, *, finite: bool = True) -> NDArray[np.float64]:
    """Give `values` as floats, with NaN for unknown. Dates, words and infinity are refused.

    >>> as_numbers(pd.Series([1, None], dtype="Int64"), "maxima").tolist()
    [1.0, nan]
    """
    try:
        numbers = _as_floats(values)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"The {name} are not numeric ({error}). They must be numbers, in rows of equal "
            "length; write NaN for a gap."
        ) from error
    if finite and np.isinf(numbers).any():
        raise ValueError(f"The {name} include infinity. Write NaN for a value that is unknown.")
    return numbers


def _as_floats(values: ArrayLike) -> NDArray[np.float64]:
    if np.asarray(values).dtype.kind in "mM":
        raise TypeError("these are dates")
    if isinstance(values, pd.Series | pd.DataFrame):
        values = values.to_numpy(dtype=float, na_value=np.nan)
    masked: np.ma.MaskedArray = np.ma.asarray(values, dtype=float)
    return np.ma.filled(masked, np.nan)


def as_written(values: Any) -> Any:
    """Give single-precision numbers as the decimals that they stand for, and the rest as it is.

    >>> float(np.float32(0.7)) < 0.7, float(as_written(np.float32(0.7))) < 0.7
    (True, False)
    """
    if getattr(values, "dtype", None) != np.float32:
        return values
    return np.ma.filled(np.asanyarray(values), np.nan).astype(str).astype(float)


def as_measurements(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """Do as `as_numbers` does, and refuse what is certainly a code for a missing value.

    >>> as_measurements([-99, -104, -87], "minima").tolist()
    [-99.0, -104.0, -87.0]
    """
    numbers = as_numbers(values, name)
    refuse_codes(numbers, name)
    return numbers


def by_time(values: pd.Series) -> pd.Series:
    """Give one station's values as floats indexed by time alone. Zoned times become UTC.

    The result's report holds the notes of `values`, and any doubts about them.

    >>> index = pd.MultiIndex.from_tuples([("A", pd.Timestamp(0))], names=["station", "time"])
    >>> by_time(pd.Series([1], index)).index.year.tolist()
    [1970]
    """
    values = as_labelled(values)
    index = values.index if isinstance(values, pd.Series) else None
    if isinstance(index, pd.MultiIndex) and index.names == ["station", "time"]:
        _require_one_station(index)
        index = index.droplevel("station")
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans:
        raise ValueError(
            "Give a Series with a time for every value, as precipitable_water does, or one column "
            "of a daily table, such as daily['tmax_f']."
        )
    if index.tz is not None:
        index = index.tz_convert(None)

    numbers = as_numbers(values, "values")
    if np.isnan(numbers).all():
        raise ValueError("No value is known. climate_memoranda.report(values) may tell why.")
    series = pd.Series(numbers, index)
    return noted(series, [*inherited(values), *code_doubts(numbers, "values")])


def _require_one_station(index: pd.MultiIndex) -> None:
    stations = index.unique("station").astype(str)
    if len(stations) > 1:
        raise ValueError(
            f"The values come from {len(stations)} stations ({', '.join(stations[:10])}). "
            f"Choose one, as in values.loc[{stations[0]!r}]."
        )


def with_notes(result: Any, notes: list[str]) -> Any:
    """Add `notes`, if there are any, to the report that `result` already has."""
    if not notes:
        return result
    return noted(result, [*inherited(result), *notes])


def as_period(years: Any) -> tuple[int, int]:
    """Give a first and a last year, having checked that they are that."""
    if isinstance(years, tuple | list) and len(years) == 2:
        first, last = years
        if isinstance(first, Integral) and isinstance(last, Integral) and first <= last:
            return years[0], years[1]
    raise ValueError(f"{years!r} is no period. Give the first and the last year: (1991, 2020).")
