"""Whose rows a table holds: the station's ID, name and position."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.readers.daily import formats
from climate_memoranda.readers.daily.cells import each_spelling, text_of
from climate_memoranda.readers.daily.record import GHCN_ID, Record, choose_station
from climate_memoranda.readers.spelling import number

# GSOD gives this number to every station that has only a WBAN number.
_NO_NUMBER = "999999"


def one_station(
    cells: pd.DataFrame,
    at: dict[str, int],
    wanted: str | None,
    record: Record,
    above: str,
    form: formats.Format,
) -> pd.DataFrame:
    """Keep one station's rows, and tell `record` its ID, name and position."""
    ids = _ids(cells, at)
    names = _names(cells, at)
    if ids is not None:
        record.station, name, is_chosen = _choose(ids, names, wanted)
        record.name = name or record.name
        cells = cells[is_chosen]
    elif names is not None:
        record.name, _, is_chosen = _choose(names, None, wanted)
        cells = cells[is_chosen]

    stated = formats.stated_above(above, form, record.station)
    record.station = record.station or stated.get("station")
    record.name = record.name or stated.get("name")
    if wanted is not None and ids is None and names is None:
        _check_only_station(record, wanted)
    _locate(record, cells, at, stated)
    return cells


def _ids(cells: pd.DataFrame, at: dict[str, int]) -> pd.Series | None:
    """Give each row's station ID, or None if no row has one."""
    ids = None
    if "station" in at:
        ids = each_spelling(cells[at["station"]], _as_id)
    elif "id" in at:
        bare = each_spelling(cells[at["id"]], _as_id)
        # A bare "id" may be a mere row number, which changes from each row to the next.
        mostly_repeats = (bare == bare.shift()).mean() >= 0.5
        if mostly_repeats or GHCN_ID.fullmatch(bare.iloc[0]):
            ids = bare
    if "wban" in at:
        wban = each_spelling(cells[at["wban"]], _as_id)
        ids = wban if ids is None else ids.mask(ids.isin(["", _NO_NUMBER]), wban)
    return _unless_blank(ids)


def _as_id(text: pd.Series) -> pd.Series:
    bare = text.str.replace("^GHCND:", "", regex=True, case=False)
    # A few IDs have small letters, but never in the country's code.
    ghcn_ids = bare.where(bare.str.fullmatch(GHCN_ID.pattern), bare.str.upper())
    # A column of floats adds ".0" to a station's number.
    others = text.str.replace(r"^(\d+)\.0$", r"\1", regex=True)
    return ghcn_ids.where(ghcn_ids.str.fullmatch(GHCN_ID.pattern), others)


def _names(cells: pd.DataFrame, at: dict[str, int]) -> pd.Series | None:
    """Give each row's station name, or None if no row has one."""
    if "name" in at:
        return _unless_blank(text_of(cells[at["name"]]))
    if "place" in at:
        return _unless_blank(each_spelling(cells[at["place"]], _as_id))
    return None


def _unless_blank(labels: pd.Series | None) -> pd.Series | None:
    if labels is None or (labels == "").all():
        return None
    return labels


def _choose(
    keys: pd.Series, names: pd.Series | None, wanted: str | None
) -> tuple[str, str, pd.Series]:
    """Give the key and the name of the station that is wanted, and which rows are its own."""
    # A spreadsheet may name the station on its first row only.
    keys = keys.mask(keys == "").ffill().bfill()
    is_first = ~keys.duplicated()
    if names is None:
        stations = dict.fromkeys(keys[is_first], "")
    else:
        stations = dict(zip(keys[is_first], names[is_first], strict=True))
    key = choose_station(stations, wanted)
    return key, stations[key], keys == key


def _check_only_station(record: Record, wanted: str) -> None:
    """A file with no station column may still say above its header whose it is."""
    label = record.station or record.name
    if not label:
        raise ValueError(
            f"station={wanted!r} was given, but the file has no station column that is recognised. "
            "Leave out station=, or name that column 'station' in columns=."
        )
    choose_station({label: record.name or ""}, wanted)


def _locate(
    record: Record, cells: pd.DataFrame, at: dict[str, int], stated: dict[str, str]
) -> None:
    position = []
    for axis in ("latitude", "longitude"):
        written = [stated.get(axis, "")]
        if axis in at:
            written += list(cells[at[axis]].unique())
        position.append(_last_degrees(written))
    north, east = position
    is_possible = abs(north) <= 90 and -180 <= east <= 360
    # Two zeros stand for an unknown position.
    if is_possible and (north, east) != (0, 0):
        record.latitude = north
        record.longitude = east - 360 if east > 180 else east


def _last_degrees(written: list[str]) -> float:
    """A station that moved is where it stood last."""
    for text in reversed(written):
        degrees = _degrees(text)
        if np.isfinite(degrees):
            return degrees
    return np.nan


def _degrees(text: str) -> float:
    text = text.strip().upper().replace(",", ".").replace("−", "-")
    value = number(text.rstrip("NSEW° "))
    return -abs(value) if text.endswith(("S", "W")) else value
