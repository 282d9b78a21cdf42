"""The values that Randerson (1977, NWS WR-119) reads from a sounding to predict storms."""

from __future__ import annotations

from collections.abc import Iterable

import pandas as pd

from climate_memoranda.records.profiles import Profiles
from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.stability import k_index, sweat_index, total_totals

_LEVELS_HPA = range(850, 499, -50)
_UNITS = {"temperature": "c", "depression": "c", "dewpoint": "c", "u": "kt", "v": "kt"}
_INDICES = {"k_index_c": k_index, "total_totals_c": total_totals, "sweat_index": sweat_index}


def _candidates() -> tuple[str, ...]:
    names = []
    for quantity, unit in _UNITS.items():
        names.append(f"{quantity}_surface_{unit}")
        names += [f"{quantity}_{level}_{unit}" for level in _LEVELS_HPA]
    names.append("pressure_surface_hpa")
    names += [f"height_{level}_m" for level in _LEVELS_HPA]
    return (*names, *_INDICES)


CANDIDATES = _candidates()


def sounding_predictors(
    soundings: pd.DataFrame, names: Iterable[str] | None = None
) -> pd.DataFrame:
    """Read from each sounding the candidate predictors of Randerson (1977, Appendix A).

    The 57 candidates are temperature, dew-point depression and dew point (°C), the wind's
    components u and v (knots) and height (m), at the surface and every 50 hPa from 850 to 500,
    and then K, Total Totals and SWEAT. At the surface, pressure (hPa) takes the place of height.

    Parameters
    ----------
    soundings : pandas.DataFrame
        A table from `read_soundings`.
    names : iterable of str, default all the candidates
        The predictors to give. A name is a quantity, a level and a unit, as in "depression_800_c",
        "u_500_kt" or "height_700_m". The indices are "k_index_c", "total_totals_c" and
        "sweat_index".

    Returns
    -------
    pandas.DataFrame
        A row for each sounding, indexed by station and time, and a column for each name. A value
        that is unknown or below the ground is NaN.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> sounding = pd.DataFrame({
    ...     "station": "A", "time": pd.Timestamp("2000-07-01"), "pressure_hpa": [880, 800],
    ...     "temperature_c": [20, 17], "dewpoint_c": [5, 1]})
    >>> names = ["pressure_surface_hpa", "depression_800_c"]
    >>> cm.sounding_predictors(sounding, names).values.tolist()
    [[880.0, 16.0]]
    """
    profiles = Profiles(soundings)
    columns = {}
    for name in CANDIDATES if names is None else names:
        if name not in CANDIDATES:
            raise ValueError(
                f"{name!r} is no predictor. Choose from the columns that "
                "sounding_predictors(soundings) gives, such as 'k_index_c' or 'depression_800_c'."
            )
        if name in _INDICES:
            columns[name] = _INDICES[name](soundings)
        else:
            columns[name] = _at_one_level(profiles, name)
    return noted(pd.DataFrame(columns), inherited(soundings))


def _at_one_level(profiles: Profiles, name: str) -> pd.Series:
    quantity, level, unit = name.split("_")
    if quantity == "depression":
        temperature = _at_one_level(profiles, f"temperature_{level}_c")
        dewpoint = _at_one_level(profiles, f"dewpoint_{level}_c")
        return temperature - dewpoint
    if level == "surface":
        return profiles.surface(f"{quantity}_{unit}")
    return profiles.at(f"{quantity}_{unit}", int(level))
