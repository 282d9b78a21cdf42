"""Checking the measurements that a method is given."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

FEWEST_YEARS = 5


def as_numbers(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """Give `values` as floats, with NaN for unknown; refuse dates, text and infinity.

    >>> as_numbers(pd.Series([1, None], dtype="Int64"), "maxima").tolist()
    [1.0, nan]
    """
    try:
        if np.asarray(values).dtype.kind in "mM":
            raise TypeError("these are dates")
        if isinstance(values, pd.Series | pd.DataFrame):
            values = values.to_numpy(dtype=float, na_value=np.nan)
        x: NDArray[np.float64] = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"The {name} must be numbers, in rows of equal length; write NaN for a gap ({error})."
        ) from error
    if np.isinf(x).any():
        raise ValueError(f"The {name} include infinity. Write NaN for a value that is unknown.")
    return x


def by_time(values: pd.Series) -> pd.Series:
    """Give one station's values as floats indexed by time alone; zoned times become UTC.

    >>> index = pd.MultiIndex.from_tuples([("A", pd.Timestamp(0))], names=["station", "time"])
    >>> by_time(pd.Series([1], index)).index.year.tolist()
    [1970]
    """
    index = values.index if isinstance(values, pd.Series) else None
    if isinstance(index, pd.MultiIndex) and index.names == ["station", "time"]:
        stations = index.unique("station").astype(str)
        if len(stations) > 1:
            raise ValueError(
                f"The values come from {len(stations)} stations ({', '.join(stations[:10])}). "
                f"Choose one, as in values.loc[{stations[0]!r}]."
            )
        index = index.droplevel("station")
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans:
        raise ValueError("Give a Series with a time for every value, as precipitable_water does.")
    series = pd.Series(as_numbers(values, "values"), index.tz_convert(None) if index.tz else index)
    if series.isna().all():
        raise ValueError("No value is known. helpers.report(values) may tell why.")
    return series


def as_period(years: Any) -> tuple[int, int]:
    """Give a first and a last year, having checked that they are that."""
    pair = isinstance(years, tuple | list) and len(years) == 2
    if not (pair and all(isinstance(year, Integral) for year in years) and years[0] <= years[1]):
        raise ValueError(f"{years!r} is no period. Give the first and the last year: (1991, 2020).")
    return years[0], years[1]
