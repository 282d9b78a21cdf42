"""Turn what a user typed into stations, with the one that is probably meant first."""

from __future__ import annotations

import pandas as pd

from climate_memoranda.readers.noaa import catalogue, ids, names, numbers, places
from climate_memoranda.readers.noaa.places import Place
from climate_memoranda.records.reporting import Kind, Note

_AIRPORT = "{code} is read as the code of {airport}."
_CITY = "The first station stands for {city}. For another place, add its state or country."
_NO_STATION = (
    "No station that fits is listed within {radius} km of {place.title}. To see the nearest, "
    'search for its position, "{place.latitude:.2f}, {place.longitude:.2f}".'
)
_OTHER_COUNTRY = "The first station, {name}, is in {country}, and not in {place}."


def with_merit(stations: pd.DataFrame) -> pd.DataFrame:
    """Sort stations by a new column, `merit`, which is their years of record, weighted.

    The years of all elements are added. They count double if the record runs to the end of the
    list, and double again at a US Weather Service or military station.
    """
    merit = catalogue.spans(stations).sum(axis=1)
    # A station that gave up its thermometers has ended, for the purposes of most methods.
    last_year = stations["tmax_last"].fillna(catalogue.last_years(stations))
    merit[last_year == last_year.max()] *= 2
    merit[stations.index.str.startswith("USW")] *= 2
    return stations.assign(merit=merit).sort_values("merit", ascending=False, kind="stable")


def by_text(text: str, listed: pd.DataFrame, fits: pd.Series) -> tuple[pd.DataFrame, list[Note]]:
    """Give the stations that `text` may mean, best first, and notes on how it was understood.

    `listed` comes from `with_merit`, and `fits` marks those that meet the user's conditions.
    """
    eligible = listed[fits]
    if ids.is_station_id(text):
        return eligible[eligible.index.isin(ids.known_ids(ids.plain_id(text)))], []

    words = names.words_of(text)
    if not words:
        raise ValueError(f"{text!r} has no letters or digits. Give part of a station's name.")
    named = names.matching(listed, words)
    found = named[fits[named.index]]

    cities = places.cities_named(words)
    airport = places.airport_coded(words)
    if airport and _is_meant_as_code(text, airport, cities, named, listed):
        return _for_airport(words[0], airport, found, eligible)

    found, notes = numbers.with_number_read(words, found)
    if notes:
        return found, notes
    if cities:
        found, notes = _for_city(cities, found, eligible)
    elif named.empty:
        notes = _spelling_notes(text, words, listed)
    elif _is_chance_match(words, named):
        notes = _notes_on_like_city(text, words)
    return found, _other_country_notes(words, cities, found) + notes


def _is_meant_as_code(
    text: str, airport: Place, cities: list[Place], named: pd.DataFrame, listed: pd.DataFrame
) -> bool:
    """Tell the airport "ORD" from the town of "Ord", while letting "lax" be an airport."""
    if text.split()[0].isupper():
        return True
    if not named.empty and places.station_at(airport, listed) is None:
        return False
    word = names.plain(text)
    is_in_a_name = named["name"].map(lambda name: word in names.plain(name).split()).any()
    return not cities and not is_in_a_name


def _for_airport(
    code: str, airport: Place, found: pd.DataFrame, eligible: pd.DataFrame
) -> tuple[pd.DataFrame, list[Note]]:
    station = places.station_at(airport, eligible)
    reading = _AIRPORT.format(code=code, airport=airport.name)
    if station is None:
        absence = _NO_STATION.format(radius=places.AIRPORT_RADIUS_KM, place=airport)
        # A name that merely begins with the code would be taken for the airport's station.
        has_code_as_word = found["name"].str.contains(rf"\b{code}\b")
        return found[has_code_as_word], [Note(f"{reading} {absence}", Kind.DOUBT)]
    return _put_first(station, found, eligible), [Note(reading, Kind.ROUTINE)]


def _for_city(
    cities: list[Place], found: pd.DataFrame, eligible: pd.DataFrame
) -> tuple[pd.DataFrame, list[Note]]:
    notes = []
    for city in cities:
        station = places.station_for(city, eligible)
        if station is not None:
            found = _put_first(station, found, eligible)
            notes.append(Note(_CITY.format(city=city.title), Kind.ROUTINE))
            break

    if places.station_for(cities[0], eligible) is None:
        absence = _NO_STATION.format(radius=places.CITY_RADIUS_KM, place=cities[0])
        notes.append(Note(absence, Kind.DOUBT))
    return found, notes


def _other_country_notes(words: list[str], cities: list[Place], found: pd.DataFrame) -> list[Note]:
    """Say so if the first station is not in the country where the name is best known."""
    expected_country = names.country_named(words)
    if expected_country:
        place = names.country_names()[expected_country]
    elif cities:
        largest = max(cities, key=lambda city: city.population)
        expected_country = largest.country
        place = largest.title
    else:
        return []

    if found.empty or found.index[0].startswith(expected_country):
        return []
    country = found.index[0][:2]
    country_name = "the US" if country == "US" else names.country_names().get(country, country)
    text = _OTHER_COUNTRY.format(name=found["name"].iloc[0], country=country_name, place=place)
    return [Note(text, Kind.DOUBT)]


def _put_first(station: str, found: pd.DataFrame, eligible: pd.DataFrame) -> pd.DataFrame:
    others = found.index.drop(station, errors="ignore")
    return eligible.loc[others.insert(0, station)]


def _is_chance_match(words: list[str], named: pd.DataFrame) -> bool:
    """Whether the words are found only deep in the names of rain gauges, which have slips too."""
    if named["tmax_last"].notna().any():
        return False
    return not any(names.plain(name).startswith(words[0]) for name in named["name"])


def _notes_on_like_city(text: str, words: list[str]) -> list[Note]:
    city = places.city_spelled_like(words)
    if city is None:
        return []
    text = f"Only stations without temperatures match {text!r}. Did you mean {city.title!r}?"
    return [Note(text, Kind.DOUBT, advice="If you do mean one of them, give its ID.")]


def _spelling_notes(text: str, words: list[str], listed: pd.DataFrame) -> list[Note]:
    meant = names.respelled(listed, words)
    if meant == words or names.matching(listed, meant).empty:
        return []
    suggestion = " ".join(meant).lower()
    return [Note(f"No station is called {text!r}. Did you mean {suggestion!r}?", Kind.DOUBT)]
