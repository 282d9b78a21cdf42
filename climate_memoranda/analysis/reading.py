"""Reading one station for a briefing or a study, which take `read_daily`'s options in a dict."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from climate_memoranda.readers.advice import OptionsNeeded
from climate_memoranda.readers.daily import READ_OPTIONS, read_daily
from climate_memoranda.readers.daily.record import ABOUT, EXTRAS
from climate_memoranda.readers.station_list import look_up, titles
from climate_memoranda.records.validation import as_measurements


def checked_options(options: Mapping[str, Any] | None) -> dict[str, Any]:
    """Give `read_options`, having checked that `read_daily` knows each."""
    for option in options or {}:
        if option not in READ_OPTIONS:
            known = ", ".join(READ_OPTIONS)
            raise ValueError(f"{option!r} is no option for reading. They are {known}.")
    return dict(options or {})


def read_station(source: Any, options: Mapping[str, Any] | None) -> pd.DataFrame:
    """Read a daily record, and look up its name and position if its file lacks them."""
    daily = read_daily(source, **checked_options(options), also=EXTRAS)
    # The table may have been edited since it was read.
    for column in ("tmax_f", "tmin_f", "snow_in"):
        as_measurements(daily[column], f"values of {column}")
    about = {key: daily.attrs.get(key) for key in ABOUT}
    with_place = with_listed_places(pd.DataFrame([about])).iloc[0]
    daily.attrs.update(with_place.dropna().to_dict())
    return daily


def read_for_study(source: Any, options: Mapping[str, Any] | None) -> pd.DataFrame:
    """Do as `read_station` does, and word any advice for a caller who has `read_options`."""
    try:
        return read_station(source, options)
    except OptionsNeeded as error:
        raise ValueError(as_read_options(error)) from None


def as_read_options(error: Exception) -> str:
    """Give an error's message, with any advice on reading written as `read_options`."""
    if not isinstance(error, OptionsNeeded):
        return str(error)
    advice = error.worded(lambda option, value: f"read_options={{{option!r}: {value!r}}}")
    if len(error.options) > 1:
        advice += " All the options that you choose go in one read_options dictionary."
    return advice


def with_listed_places(stations: pd.DataFrame) -> pd.DataFrame:
    """Fill a table's blank `name`, `latitude` and `longitude` from the list, by its `station`."""
    listed = look_up(stations["station"]).set_axis(stations.index)
    listed["name"] = titles(stations["station"]).to_numpy()
    filled = stations.copy()
    for column in ("name", "latitude", "longitude"):
        filled[column] = stations[column].where(stations[column].notna(), listed[column])
    return filled
