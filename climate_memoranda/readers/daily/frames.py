"""Tables in memory, from pandas or xarray, brought to the CSV that they would be saved as."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import Any

import pandas as pd

from climate_memoranda.readers.daily.conversion import SNOW_LIMITS_IN, TEMPERATURE_LIMITS_F
from climate_memoranda.readers.daily.names import meaning
from climate_memoranda.readers.daily.record import ABOUT, EVENTS
from climate_memoranda.readers.wording import listed

_TIDY_COLUMNS = ["tmax_f", "tmin_f", "snow_in", "thunder", "hail"]
_TIDY_TYPES = [float, float, float, "boolean", "boolean"]
_LIMITS = {
    "tmax_f": TEMPERATURE_LIMITS_F,
    "tmin_f": TEMPERATURE_LIMITS_F,
    "snow_in": SNOW_LIMITS_IN,
}
_NOT_SNOWFALL = re.compile(r"lwe_|water|surface_snow|snow.?depth|on.(the.)?ground", re.IGNORECASE)
# A larger whole number in an index is a date, such as 19900131.
_LARGEST_ROW_NUMBER = 16_000_000


def is_in_memory(source: object) -> bool:
    """Whether a source is a table of pandas or of xarray."""
    return isinstance(source, pd.DataFrame | pd.Series) or hasattr(source, "to_dataframe")


def is_tidy(frame: object, also: Collection[str] = ()) -> bool:
    """Whether this is a result of `read_daily`, or a run of its days, with no code put in since.

    It may have any of the columns in `also`.
    """
    if not isinstance(frame, pd.DataFrame) or frame.empty or "station" not in frame.attrs:
        return False
    extras = [name for name in frame.columns if name in also]
    if list(frame.columns) != _TIDY_COLUMNS + extras:
        return False
    if list(frame.dtypes) != _TIDY_TYPES + [float] * len(extras):
        return False
    days = frame.index
    if not isinstance(days, pd.DatetimeIndex):
        return False
    for column, (low, high) in _LIMITS.items():
        values = frame[column].to_numpy()
        if ((values < low) | (values > high) | (values == -99)).any():
            return False
    every_day = pd.date_range(days[0].date(), periods=len(days), unit=days.unit)
    return days.equals(every_day)


def as_csv(source: Any) -> str:
    """Write a DataFrame, Series, Dataset or DataArray with its index, units and station."""
    is_pandas = isinstance(source, pd.DataFrame | pd.Series)
    frame = pd.DataFrame(source) if is_pandas else _from_xarray(source)
    _refuse_unnamed_parts(frame.index)
    has_header = not pd.api.types.is_integer_dtype(frame.columns)

    frame, names = _with_index_as_columns(frame)
    roles = _roles(names)
    is_dated = "date" in roles or {"year", "month", "day"} <= roles
    times = [position for position, dtype in enumerate(frame.dtypes) if dtype.kind == "M"]
    if len(times) == 1 and not is_dated:
        names[times[0]] = "date"
    frame.columns = names

    for key in ABOUT:
        if key not in roles and isinstance(source.attrs.get(key), str | int | float):
            frame[key] = source.attrs[key]
    return frame.to_csv(index=False, header=has_header, lineterminator="\n")


def _roles(names: Iterable[object]) -> set[str | None]:
    return {meaning(name).role for name in names} - {None}


def _with_index_as_columns(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[Any]]:
    """Give the table with the useful levels of its index in front, and each column's name."""
    names = [_one_name(name) for name in frame.columns]
    roles = _roles(names)
    levels = []
    for level, name in enumerate(frame.index.names):
        # Neither row numbers nor a second copy of a column say anything.
        is_copy = meaning(name).role in roles
        is_row_number = not name and _could_number_rows(frame.index.get_level_values(level))
        if not is_copy and not is_row_number:
            levels.append(level)
    level_names = [frame.index.names[level] or "" for level in levels]

    # Without their names, the columns and the levels cannot clash.
    nameless = frame.set_axis(range(frame.shape[1]), axis=1)
    nameless = nameless.rename_axis([None] * frame.index.nlevels)
    return nameless.reset_index(levels), level_names + names


def _one_name(name: object) -> object:
    """Join the parts of a name that has several levels."""
    return " ".join(map(str, name)) if isinstance(name, tuple) else name


def _could_number_rows(values: pd.Index) -> bool:
    return values.dtype.kind in "iu" and not (values > _LARGEST_ROW_NUMBER).any()


def _refuse_unnamed_parts(index: pd.Index) -> None:
    """The keys of `pd.concat({...})` may be stations, or one station's files."""
    if index.nlevels == 1 or index.names[0]:
        return
    keys = [key for key in index.unique(0) if isinstance(key, str)]
    words = [key for key in keys if re.search("[A-Za-z]{2}", key)]
    if len(words) > 1 and not _roles(words):
        raise ValueError(
            f"its index has unnamed parts ({listed(words)}). If they are stations, pass one, as in "
            f"table.loc[{words[0]!r}]. If they are one station's, pass table.droplevel(0)."
        )


def _from_xarray(array: Any) -> pd.DataFrame:
    """xarray keeps a variable's unit in its attributes, and a header keeps it in its name."""
    data = array if hasattr(array, "data_vars") else array.to_dataset(name=array.name or "unnamed")
    bounds = [name for name in data.variables if re.search("bo?u?nds$", str(name))]
    data = data.drop_vars(bounds)
    _refuse_unreal_calendar(data)
    _refuse_grid(data)
    headings = {name: _heading(name, variable.attrs) for name, variable in data.data_vars.items()}
    return data.to_dataframe().rename(columns=headings)


def _refuse_unreal_calendar(data: Any) -> None:
    for index in data.indexes.values():
        calendar = getattr(index, "calendar", "")
        if calendar in ("360_day", "all_leap"):
            raise ValueError(
                f"its calendar, {calendar}, has days that no year has. Convert it with "
                ".convert_calendar('standard', align_on='year')."
            )


def _refuse_grid(data: Any) -> None:
    varying = [name for name, size in data.sizes.items() if size > 1]
    varying = [name for name in varying if meaning(name).role != "station"]
    if len(varying) > 1:
        in_space = [name for name in varying if meaning(name).role not in ("time", "date")]
        first_point = ", ".join(f"{name}=0" for name in in_space)
        raise ValueError(
            f"it varies along {listed(varying)}, and one place is needed. Choose it with .sel, or "
            f"by position as in .isel({first_point})."
        )


def _heading(name: str, attrs: dict[str, Any]) -> str:
    role = meaning(name).role
    about = f"{attrs.get('standard_name', '')} {attrs.get('long_name', '')}".strip()
    if role == "snow" and _NOT_SNOWFALL.search(about):
        # Under this heading it goes unrecognised, and the report says what it is.
        return f"{name} ({about})"
    unit = str(attrs.get("units", ""))
    if unit and role not in EVENTS:
        return f"{name} ({unit})"
    return name
