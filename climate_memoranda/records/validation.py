"""Turning what a method is given into numbers, times and periods."""

from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from climate_memoranda.records.missing_codes import code_doubts, refuse_codes
from climate_memoranda.records.reporting import noted

FEWEST_YEARS = 5
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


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

    The result's report holds any doubts about the values.

    >>> index = pd.MultiIndex.from_tuples([("A", pd.Timestamp(0))], names=["station", "time"])
    >>> by_time(pd.Series([1], index)).index.year.tolist()
    [1970]
    """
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
    return with_notes(series, code_doubts(numbers, "values"))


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
    earlier = result.attrs.get("report", ())
    return noted(result, [*earlier, *notes])


def as_period(years: Any) -> tuple[int, int]:
    """Give a first and a last year, having checked that they are that."""
    if isinstance(years, tuple | list) and len(years) == 2:
        first, last = years
        if isinstance(first, Integral) and isinstance(last, Integral) and first <= last:
            return years[0], years[1]
    raise ValueError(f"{years!r} is no period. Give the first and the last year: (1991, 2020).")
