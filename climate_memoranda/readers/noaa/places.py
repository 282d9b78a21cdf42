"""The airport or city that a user's words name, and the station that stands for it."""

from __future__ import annotations

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import pandas as pd

from climate_memoranda.paths import OBSERVED
from climate_memoranda.readers.noaa import names
from climate_memoranda.readers.noaa.positions import distance_km

AIRPORT_RADIUS_KM = 5
# A station stands for a city from this far away, or from farther if it bears the city's name.
CITY_RADIUS_KM = 20
NAMESAKE_RADIUS_KM = 40
# A record counts this many times over at a station that bears the city's name.
_NAMESAKE_WEIGHT = 5
# A city's weather is usually quoted from its main airport, even where an older one goes on.
_INTERNATIONAL_WEIGHT = 1.75
# Most stations and most readers are in the US, so "Salem" means Oregon's and not India's.
_US_WEIGHT = 10
# One who types a state's name, such as Virginia, does not mean a smaller city than this.
_WELL_KNOWN_POPULATION = 500_000
# A misspelling is taken for the name of a city only if it has this many people.
_SUGGESTED_POPULATION = 200_000
# In these cities the rule picks another station than the one that is usually quoted.
# The list is model-labelled.
_USUAL_STATIONS = {
    ("Detroit", "MI"): "USW00094847",
    ("Dallas", "TX"): "USW00003927",
    ("Houston", "TX"): "USW00012960",
    ("Kansas City", "MO"): "USW00003947",
    ("New York City", "NY"): "USW00094728",
}


@dataclass(frozen=True)
class Place:
    """An airport or a city. Only a city has a state, a country (its FIPS code) and people."""

    name: str
    latitude: float
    longitude: float
    state: str = ""
    country: str = ""
    population: int = 0

    @property
    def title(self) -> str:
        """The name with its state or country, such as "Paris, TX" or "Paris, France"."""
        if self.country == "US":
            return f"{self.name}, {self.state}"
        if self.country in names.country_names():
            return f"{self.name}, {names.country_names()[self.country]}"
        return self.name


def airport_coded(words: list[str]) -> Place | None:
    """Give the airport whose IATA or ICAO code is `words`, as in "LAX" or "KLAX airport"."""
    if names.in_full(words[1:]) not in ([], ["AIRPORT"]):
        return None
    airports = _airports()
    coded = airports[(airports["iata"] == words[0]) | (airports["icao"] == words[0])]
    if coded.empty:
        return None
    airport = coded.iloc[0]
    return Place(airport["name"], airport["latitude"], airport["longitude"])


def cities_named(words: list[str]) -> list[Place]:
    """List the cities that `words` may name, with or without a region, the likeliest first."""
    cities = []
    for length in range(1, len(words) + 1):
        name = " ".join(names.in_full(words[:length]))
        region = set(words[length:])
        for city in _cities_by_name().get(name, []):
            if region <= set(names.region_words(city.state, city.country).split()):
                cities.append(city)
    if " ".join(words) in names.STATE_NAMES.values():
        cities = [city for city in cities if city.population >= _WELL_KNOWN_POPULATION]
    return sorted(cities, key=_likelihood, reverse=True)


def city_spelled_like(words: list[str]) -> Place | None:
    """Give a large city that `words` nearly name, with or without its region."""
    for length in range(len(words), 0, -1):
        name = " ".join(names.in_full(words[:length]))
        same_initial = [each for each in _cities_by_name() if each.startswith(name[0])]
        for alike in get_close_matches(name, same_initial, cutoff=names.LEAST_LIKENESS):
            for city in cities_named([*alike.split(), *words[length:]]):
                if city.population >= _SUGGESTED_POPULATION:
                    return city
    return None


def station_at(airport: Place, stations: pd.DataFrame) -> str | None:
    """Give the ID of the station of greatest `merit` at an airport, if it has any."""
    distance = distance_km(stations, airport.latitude, airport.longitude)
    return _greatest(stations["merit"][distance <= AIRPORT_RADIUS_KM])


def station_for(city: Place, stations: pd.DataFrame) -> str | None:
    """Give the ID of a city's usual station, if any of `stations` is near enough."""
    usual = _USUAL_STATIONS.get((city.name, city.state))
    if usual in stations.index:
        return usual

    distance = distance_km(stations, city.latitude, city.longitude)
    around = stations[distance <= NAMESAKE_RADIUS_KM]
    is_close = distance[around.index] <= CITY_RADIUS_KM
    is_namesake = _has_in_name(around, city.name)
    is_international = _has_in_name(around, "International")

    merit = around["merit"].copy()
    merit[is_namesake] *= _NAMESAKE_WEIGHT
    merit[is_international] *= _INTERNATIONAL_WEIGHT
    return _greatest(merit[is_namesake | is_close])


def _has_in_name(stations: pd.DataFrame, phrase: str) -> pd.Series:
    whole_words = f" {_comparable(phrase)} "
    answers = [whole_words in f" {_comparable(name)} " for name in stations["name"]]
    return pd.Series(answers, index=stations.index, dtype=bool)


def _greatest(merit: pd.Series) -> str | None:
    return None if merit.empty else merit.idxmax()


def _likelihood(city: Place) -> int:
    if city.country == "US":
        return city.population * _US_WEIGHT
    return city.population


def _comparable(name: str) -> str:
    return " ".join(names.in_full(names.words_of(name)))


@cache
def _airports() -> pd.DataFrame:
    # "NAN" is the code of Fiji's airport, and not a missing value.
    return pd.read_csv(OBSERVED / "airports.csv.gz", keep_default_na=False)


@cache
def _cities_by_name() -> dict[str, list[Place]]:
    table = pd.read_csv(OBSERVED / "cities.csv.gz", keep_default_na=False)
    cities: dict[str, list[Place]] = {}
    for row in table.to_dict("records"):
        cities.setdefault(_comparable(row["name"]), []).append(Place(**row))
    return cities
