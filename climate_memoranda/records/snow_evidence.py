"""What a daily table remembers of its file's precipitation and snow depth.

Those two show when snow fell and went unmeasured, but a table has their columns only on request.
So it keeps the few days that bear on the question in its `attrs`, and one file gives one answer
however it was read.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.records.completeness import Months
from climate_memoranda.records.unmeasured_snow import Weather, cold_wet_days

KEY = "snow_evidence"
_COLUMNS = ("precip_in", "depth_in")


class Evidence(tuple[tuple[float, ...], ...]):
    """The days, counted from 1970, and the inches of precipitation; and then the same of depth.

    It holds plain numbers, because pandas compares `attrs` and saves them as JSON.
    """

    def __deepcopy__(self, memo: object) -> Evidence:
        # pandas copies a table's attrs at every step, and these never change.
        return self

    def __repr__(self) -> str:
        return f"<precipitation on {len(self[0]):,} days, and snow depth on {len(self[2]):,}>"


def evidence_in(daily: pd.DataFrame) -> Evidence:
    """Pick out the telling days of a table that has both columns, and a row for every day."""
    weather = Weather(*(daily[name].to_numpy() for name in ("tmax_f", "tmin_f", *_COLUMNS)))
    depth = weather.depth
    cold_days = cold_wet_days(weather)
    is_telling = (depth > 0) & ~(depth <= np.append(np.nan, depth[:-1]))
    is_telling[cold_days[depth[cold_days] == 0]] = True
    depth_days = np.flatnonzero(is_telling)

    first_day = daily.index[:1].to_numpy("M8[D]").astype(int)
    parts = (
        first_day + cold_days,
        weather.precipitation[cold_days],
        first_day + depth_days,
        depth[depth_days],
    )
    return Evidence(tuple(part.tolist()) for part in parts)


def weather_of(daily: pd.DataFrame, calendar: Months, positions: np.ndarray | slice) -> Weather:
    """Lay out what bears on snow, given the `positions` of the table's rows in a `calendar`."""

    def laid_out(column: str) -> np.ndarray:
        values = np.full(len(calendar.values), np.nan)
        if column in daily:
            values[positions] = daily[column].to_numpy(float, na_value=np.nan)
        return values

    def or_remembered(values: np.ndarray, days: tuple, inches: tuple) -> np.ndarray:
        if not np.isnan(values).all():
            return values
        first_day = calendar.index.asi8[:1].astype("M8[M]").astype("M8[D]").astype(int)
        places = np.array(days, int) - first_day
        within = (places >= 0) & (places < len(values))
        values[places[within]] = np.array(inches, float)[within]
        return values

    remembered = daily.attrs.get(KEY, ((), (), (), ()))
    precipitation = or_remembered(laid_out("precip_in"), *remembered[:2])
    depth = or_remembered(laid_out("depth_in"), *remembered[2:])
    return Weather(laid_out("tmax_f"), laid_out("tmin_f"), precipitation, depth)
