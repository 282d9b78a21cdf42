"""Checking the measurements that a method is given."""

import re
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

FEWEST_YEARS = 5
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# What archives write for "missing". Each is a real value in some unit, so the others decide.
_CODES = [
    -99,
    -7777,
    -8888,
    *np.outer([-1, 1], [99.9, 99.99, 999, 999.9, 9999, 9999.9, 99999]).flat,
]


def as_numbers(values: ArrayLike, name: str, *, finite: bool = True) -> NDArray[np.float64]:
    """Give `values` as floats, with NaN for unknown; refuse dates, text and infinity.

    >>> as_numbers(pd.Series([1, None], dtype="Int64"), "maxima").tolist()
    [1.0, nan]
    """
    try:
        if (kind := np.asarray(values).dtype.kind) in "mM" or isinstance(values, str):
            raise TypeError("these are dates" if kind in "mM" else f"{values!r} is text")
        if isinstance(values, pd.Series | pd.DataFrame):
            values = values.to_numpy(dtype=float, na_value=np.nan)
        x: NDArray[np.float64] = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"The {name} are not numeric ({error}). They must be numbers, in rows of equal "
            "length; write NaN for a gap."
        ) from error
    if finite and np.isinf(x).any():
        raise ValueError(f"The {name} include infinity. Write NaN for a value that is unknown.")
    return x


def as_measurements(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """Like `as_numbers`, but refuse a missing-value code half as far again from 0 as the rest.

    >>> as_measurements([-99, -104, -87], "minima").tolist()
    [-99.0, -104.0, -87.0]
    """
    x = as_numbers(values, name)
    large = x[np.abs(x) >= 99]
    coded = np.isin(large.round(2), _CODES)
    if coded.any():
        rest = np.concatenate([x[np.abs(x) < 99], large[~coded], [0]])
        if len(far := large[coded & ((large < 1.5 * rest.min()) | (large > 1.5 * rest.max()))]):
            raise ValueError(
                f"The {name} include {far[0]:g}, which is a code for a missing value. Put NaN in "
                f"its place: values.replace({far[0]:g}, numpy.nan) in pandas."
            )
    return x


def require_yearly(values: object, remedy: str) -> None:
    """Refuse a Series whose index or name shows that it holds days or months, not years."""
    if not isinstance(values, pd.Series):
        return
    levels = [values.index.get_level_values(at) for at in range(values.index.nlevels)]
    # No record has 300 years, so with such a name these are days or months.
    finer = (
        len(values) > 300
        and len(levels) == 1
        and bool(re.search("daily|month|^t(max|min)_", str(values.name).lower()))
    )
    for labels in levels:
        if labels.dtype.kind == "O" and not isinstance(labels, pd.PeriodIndex):
            labels = pd.to_numeric(labels.astype(str).str.extract(r"^(\d{4})-\d\d", expand=False))
        years = pd.Series(getattr(labels, "year", labels))
        if hasattr(labels, "year"):  # Two water years can peak in one calendar year, never three.
            finer |= years.value_counts().max() > 2
        elif _are_years(years):  # A few stations may be pooled, each with a value a year.
            finer |= len(levels) == 1 and years.value_counts().max() >= 12
        elif str(labels.name).lower() == "month":
            finer |= labels.nunique() > 2
        elif len(levels) > 1:
            finer |= set(years) == set(range(1, 13)) and _are_years(levels[0])
    if finer:
        raise ValueError(
            f"These are several values a year. {remedy} To pool them, pass .to_numpy()."
        )


def require_series_in_rows(table: object, fit: str) -> None:
    """Refuse a table whose labels show that each series runs down a column."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        return
    heads = [str(name).strip()[:3].title().lstrip("0") for name in table.columns]
    numbered = [head for head in heads if head.isdecimal()] == [*map(str, range(1, 13))]
    months = numbered or set(MONTHS) <= set(heads)
    first = table.iloc[:, 0]
    year_column = _are_years(first) and first.is_unique and first.is_monotonic_increasing
    year_rows = _are_years(table.index) and not isinstance(table.columns, pd.RangeIndex)
    dated_rows = isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex)
    if months or year_column or year_rows or dated_rows or table.columns.name == "month":
        names = table.columns.tolist()
        turned = f"table.set_index({names[0]!r}).T" if year_column else "table.T"
        raise ValueError(
            f"This table has one series per column (such as years by months), but {fit} takes one "
            f"per row. Pass {turned} for all of them, or table[{names[len(names) // 2]!r}] for one."
        )


def _are_years(labels: pd.Series | pd.Index) -> bool:
    known = labels.dropna()
    numeric = known.dtype.kind in "iuf" and len(known) > 1
    return numeric and bool(((known >= 1650) & (known <= 2300) & (known % 1 == 0)).all())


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
    index = index.tz_convert(None) if index.tz else index
    series = pd.Series(as_measurements(values, "values"), index)
    if series.isna().all():
        raise ValueError("No value is known. helpers.report(values) may tell why.")
    return series


def as_period(years: Any) -> tuple[int, int]:
    """Give a first and a last year, having checked that they are that."""
    pair = isinstance(years, tuple | list) and len(years) == 2
    if not (pair and all(isinstance(year, Integral) for year in years) and years[0] <= years[1]):
        raise ValueError(f"{years!r} is no period. Give the first and the last year: (1991, 2020).")
    return years[0], years[1]
