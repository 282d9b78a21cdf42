"""Find GHCN-Daily's stations by name or position, and look up their names by ID."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral

import pandas as pd

from climate_memoranda.readers.noaa import catalogue, names, positions, search
from climate_memoranda.readers.noaa.catalogue import ELEMENTS
from climate_memoranda.readers.noaa.ids import current_id, known_ids, plain_id
from climate_memoranda.readers.noaa.positions import Position
from climate_memoranda.records.reporting import Kind, Note, doubt, noted

_PLACE_COLUMNS = ["name", "state", "latitude", "longitude", "elevation_m"]
# Most of the methods need both temperatures, over enough years to describe a climate.
_USEFUL_ELEMENTS = ["tmax", "tmin"]
_USEFUL_YEARS = 20
# A position that is farther than this from every station is probably mistyped.
_REMOTE_KM = 300


def find_stations(
    text: str | None = None,
    *,
    near: tuple[float, float] | str | None = None,
    having: str | Iterable[str] = (),
    min_years: int = 0,
    limit: int | None = 20,
    refresh: bool = False,
) -> pd.DataFrame:
    """Find stations of NOAA's GHCN-Daily by name, airport code or position.

    The station that you probably mean comes first. That is a guess, so read its row before you
    give its `id` to `read_daily`. No network is needed.

    Parameters
    ----------
    text : str, optional
        A city ("Portland, Maine"), an airport code ("LAX" or "KLAX"), words that begin those of
        a station's name ("central park"), an ID or the number at its end, or a position
        ("39.74, -104.99"). ZIP codes are not known.
    near : (float, float) or str, optional
        A latitude and longitude, in degrees north and east. The nearest stations come first. A
        search by position alone keeps to stations with 20 years of maximum and minimum
        temperatures, unless you give `having` or ``limit=None``.
    having : str or list of str, optional
        The elements that a station must have, from "tmax", "tmin", "precip", "snow", "thunder"
        and "hail". With ``having="precip"``, a search by position includes rain gauges.
    min_years : int, optional
        The fewest years from the first to the last of a record, gaps included. It applies to
        each element that is required, or else to the station's longest.
    limit : int or None, default 20
        The most stations to give. None gives all of them.
    refresh : bool, default False
        Whether to download today's list from NOAA first. It then serves every later search, in
        place of the list of 2012 that comes with the package.

    Returns
    -------
    pandas.DataFrame
        A row for each station, with its `id`, `name`, `state`, `latitude` and `longitude` (in
        degrees) and `elevation_m`. A search by position adds `distance_km`, along a great
        circle. Each element's years follow, such as "1937-2012" in `tmax_years`. `report` says
        how the search was understood.

    Warns
    -----
    DataWarning
        If the spelling or the position looks mistaken, if the text looks like a ZIP code, if the
        place has no station, or if the name is better known in another country than that of the
        first station. Also if a refreshed list is damaged, so that the earlier one is kept.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.find_stations("reno", limit=1)[["id", "name", "tmax_years"]]
                id                name tmax_years
    0  USW00023185  RENO TAHOE INTL AP  1937-2012
    >>> cm.find_stations("39.74, -104.99", limit=1)[["id", "name", "distance_km"]]
                id             name  distance_km
    0  USW00093002  DENVER WSO CITY          1.3
    """
    return search_list(text, near, having, min_years, limit, refresh, any_kind=limit is None)


def search_list(
    text: str | None,
    near: tuple[float, float] | str | None,
    having: str | Iterable[str],
    min_years: int,
    limit: int | None,
    refresh: bool,
    *,
    any_kind: bool,
) -> pd.DataFrame:
    """Do as `find_stations` does. With `any_kind`, a search by position needs no temperatures."""
    elements = _checked_elements(having)
    _check_limit(limit)
    text, position = _text_and_position(text, near)
    if text is None and position is None and not refresh:
        raise ValueError("Give part of a name, as in 'reno', or near=(latitude, longitude).")
    notes = catalogue.refresh_list() if refresh else []

    listed = search.with_merit(catalogue.read_list())
    notes.append(_note_on_age(listed))

    by_position_alone = text is None and position is not None
    if by_position_alone and not elements and not any_kind:
        elements = _USEFUL_ELEMENTS
        min_years = min_years or _USEFUL_YEARS
        notes.append(_note_on_rain_gauges(min_years))
    fits = _has_years(listed, elements, min_years)

    if text is None:
        found = listed[fits]
    else:
        found, readings = search.by_text(text, listed, fits)
        # A position decides the order, so what these notes say of the first station would be false.
        if position is None or found.empty:
            notes += readings
    if position is not None:
        found = _nearest_first(found, position)
        notes += _doubts_on_position(listed, position)

    best = found.iloc[:limit]
    if found.empty:
        advice = "No station matches. Try fewer words or conditions, or search by position."
        notes.append(Note(advice, Kind.CHANGE))
    elif len(best) < len(found) and position is None:
        notes.append(Note(f"These are the first {len(best):,} of {len(found):,} stations."))
    notes += _notes_on_old_ids(best)

    for note in notes:
        if note.kind is Kind.DOUBT:
            doubt(note)
    return noted(_as_table(best), notes)


def look_up(ids: Iterable[str | None]) -> pd.DataFrame:
    """Give the name, state, latitude, longitude and elevation of each ID, or NaN if not listed.

    A Canadian station is found by its old ID and by its new one, whichever the list has.

    >>> look_up(["USW00023185"]).loc["USW00023185", "latitude"].item()
    39.4839
    """
    listed = catalogue.read_list()
    asked = [plain_id(str(station)) for station in ids]
    as_listed = [_id_in_list(station, listed) for station in asked]
    entries = listed[_PLACE_COLUMNS].reindex(as_listed)
    return entries.set_axis(pd.Index(asked, name="id"))


def titles(ids: Iterable[str | None]) -> pd.Series:
    """Give each ID's name with its state and country, or NaN if it is not listed.

    >>> titles(["USW00023185", "CAN06158733"]).tolist()
    ['RENO TAHOE INTL AP, NV US', 'TORONTO PEARSON INT, ON Canada']
    """
    entries = look_up(ids)
    return pd.Series(map(_title, entries.index, entries["name"], entries["state"]), entries.index)


def _title(station: str, name: str, state: str) -> str:
    if pd.isna(name) or not state:
        return name
    country = station[:2]
    # The FIPS codes of US territories, such as RQ for Puerto Rico, end in Q.
    if country == "US" or country.endswith("Q"):
        return f"{name}, {state} US"
    if country == "CA":
        return f"{name}, {state} Canada"
    return f"{name}, {names.country_names().get(country, country)}"


def _id_in_list(station: str, listed: pd.DataFrame) -> str:
    for each_id in (station, *known_ids(station)):
        if each_id in listed.index:
            return each_id
    return station


def _checked_elements(having: str | Iterable[str]) -> list[str]:
    elements = [having] if isinstance(having, str) else list(having)
    for element in elements:
        if element not in ELEMENTS:
            choices = ", ".join(ELEMENTS)
            raise ValueError(f"No element is called {element!r}. Choose from {choices}.")
    return elements


def _check_limit(limit: int | None) -> None:
    if limit is None:
        return
    if not isinstance(limit, Integral) or limit < 1:
        raise ValueError(f"The limit is {limit!r}; give a number of stations, 1 or more.")


def _text_and_position(text: object, near: object) -> tuple[str | None, Position | None]:
    if text is not None and not isinstance(text, str):
        raise ValueError("Give part of a name, as in 'reno', or near=(latitude, longitude).")
    if text is not None and positions.is_position(text):
        if near is not None:
            raise ValueError(f"{text!r} is a position, and so is near={near!r}. Give only one.")
        return None, positions.as_position(text)
    if near is None:
        return text, None
    return text, positions.as_position(near)


def _has_years(stations: pd.DataFrame, elements: list[str], min_years: int) -> pd.Series:
    spans = catalogue.spans(stations)
    if elements:
        return spans[elements].min(axis=1) >= max(min_years, 1)
    return spans.max(axis=1) >= min_years


def _nearest_first(stations: pd.DataFrame, position: Position) -> pd.DataFrame:
    measured = stations.assign(distance_km=positions.distance_km(stations, *position))
    return measured.sort_values("distance_km", kind="stable").round({"distance_km": 1})


def _as_table(stations: pd.DataFrame) -> pd.DataFrame:
    table = stations.filter([*_PLACE_COLUMNS, "distance_km"]).copy()
    for element in ELEMENTS:
        first = stations[f"{element}_first"]
        last = stations[f"{element}_last"]
        table[f"{element}_years"] = list(map(_years_in_words, first, last))
    return table.reset_index()


def _years_in_words(first: float, last: float) -> str:
    return "" if pd.isna(first) else f"{first:.0f}-{last:.0f}"


def _note_on_age(listed: pd.DataFrame) -> Note:
    year = catalogue.last_years(listed).max()
    return Note(f"The list ends in {year:.0f}: stations may have gone on, or opened, since.")


def _note_on_rain_gauges(min_years: int) -> Note:
    return Note(
        f"Only stations with {min_years} years of temperatures are shown. To include rain "
        'gauges, give having="precip" (in the command, --having precip).'
    )


def _doubts_on_position(listed: pd.DataFrame, position: Position) -> list[Note]:
    nearest_km = positions.distance_km(listed, *position).min()
    if nearest_km <= _REMOTE_KM:
        return []
    text = (
        f"No station lies within {nearest_km:,.0f} km of {position}. Is the latitude first, "
        "with south and west negative?"
    )
    return [Note(text, Kind.DOUBT)]


def _notes_on_old_ids(stations: pd.DataFrame) -> list[Note]:
    for station in stations.index.tolist():
        if station != current_id(station):
            text = (
                f"NOAA has renamed Canada's stations, so that {station} is now "
                f"{current_id(station)}. Either ID downloads the current file."
            )
            return [Note(text, Kind.ROUTINE)]
    return []
