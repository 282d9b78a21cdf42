"""The words by which stations and their regions are known, and the matching of a user's words."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from difflib import get_close_matches
from functools import cache

import numpy as np
import pandas as pd

from climate_memoranda.paths import OBSERVED

# NOAA shortens names to 30 characters, and not always in the same way.
_SPELLINGS = """
    AIRPORT AP AIRP ARPT, INTERNATIONAL INTL INT, MUNICIPAL MUNI, REGIONAL RGNL, FIELD FLD,
    CENTRAL CNTRL, CENTER CTR, PARK PK, CITY CY, COUNTY CO, FORT FT, MOUNT MT, MOUNTAIN MTN,
    SAINT ST, SPRINGS SPGS, LAKE LK, POINT PT, ISLAND IS, RANCH RCH, STATION STN, RIVER RVR,
    UNIVERSITY UNIV, OBSERVATORY OBSY, NATIONAL NATL, RESERVOIR RSVR, JUNCTION JCT, VALLEY VLY"""
_STATES = """
    AL ALABAMA, AK ALASKA, AZ ARIZONA, AR ARKANSAS, CA CALIFORNIA, CO COLORADO, CT CONNECTICUT,
    DE DELAWARE, DC DISTRICT OF COLUMBIA, FL FLORIDA, GA GEORGIA, HI HAWAII, ID IDAHO, IL ILLINOIS,
    IN INDIANA, IA IOWA, KS KANSAS, KY KENTUCKY, LA LOUISIANA, ME MAINE, MD MARYLAND,
    MA MASSACHUSETTS, MI MICHIGAN, MN MINNESOTA, MS MISSISSIPPI, MO MISSOURI, MT MONTANA,
    NE NEBRASKA, NV NEVADA, NH NEW HAMPSHIRE, NJ NEW JERSEY, NM NEW MEXICO, NY NEW YORK,
    NC NORTH CAROLINA, ND NORTH DAKOTA, OH OHIO, OK OKLAHOMA, OR OREGON, PA PENNSYLVANIA,
    PR PUERTO RICO, RI RHODE ISLAND, SC SOUTH CAROLINA, SD SOUTH DAKOTA, TN TENNESSEE, TX TEXAS,
    UT UTAH, VT VERMONT, VA VIRGINIA, WA WASHINGTON, WV WEST VIRGINIA, WI WISCONSIN, WY WYOMING"""
_PROVINCES = """
    AB ALBERTA, BC BRITISH COLUMBIA, MB MANITOBA, NB NEW BRUNSWICK, NL NEWFOUNDLAND,
    NS NOVA SCOTIA, NT NORTHWEST TERRITORIES, NU NUNAVUT, ON ONTARIO, PE PRINCE EDWARD ISLAND,
    QC QUEBEC, SK SASKATCHEWAN, YT YUKON"""
# People call these countries by other names besides their own. The keys are FIPS codes.
_OTHER_COUNTRY_NAMES = {"US": "US USA", "UK": "UK BRITAIN ENGLAND SCOTLAND WALES"}
# Each pattern is another name for a city, which is given as our tables have it.
_OTHER_CITY_NAMES = {
    r"\b(NYC|NEW YORK CITY)\b": "NEW YORK",
    r"^(WASHINGTON )?(DC|DISTRICT OF COLUMBIA)$": "WASHINGTON DC",
    r"^QUEBEC CITY\b": "QUEBEC",
}
LEAST_LIKENESS = 0.8


def _by_first_word(entries: str) -> dict[str, str]:
    pairs = (entry.split(maxsplit=1) for entry in entries.split(","))
    return dict(pairs)


STATE_NAMES = _by_first_word(_STATES) | _by_first_word(_PROVINCES)
_SPELLING_GROUPS = [group.split() for group in _SPELLINGS.split(",")]
_SPELLINGS_OF = {word: group for group in _SPELLING_GROUPS for word in group}


@cache
def country_names() -> dict[str, str]:
    """Give each country's name by its FIPS code, which is the first two letters of an ID."""
    table = pd.read_csv(OBSERVED / "countries.csv.gz", keep_default_na=False)
    return dict(zip(table["fips"], table["name"], strict=True))


def plain(text: str) -> str:
    """Put text in capitals without accents, and with single spaces for its punctuation.

    >>> plain("O'Hare"), plain("Montréal-Est")
    ('OHARE', 'MONTREAL EST')
    """
    decomposed = unicodedata.normalize("NFKD", text.upper())
    unaccented = decomposed.encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Z0-9]+", " ", unaccented.replace("'", "")).strip()


def words_of(text: str) -> list[str]:
    """Split what a user typed into plain words.

    >>> words_of("Washington, D.C."), words_of("NYC")
    (['WASHINGTON', 'DC'], ['NEW', 'YORK'])
    """
    initials_joined = re.sub(r"\b([A-Z]) ([A-Z])$", r"\1\2", plain(text))
    return _with_usual_city_names(initials_joined).split()


def in_full(words: list[str]) -> list[str]:
    """Write out NOAA's abbreviations, so that ST LOUIS and SAINT LOUIS compare as equal."""
    return [_SPELLINGS_OF.get(word, [word])[0] for word in words]


@cache
def region_words(state: str, country: str) -> str:
    """Give the words for a state and a country, such as "NV NEVADA UNITED STATES US USA"."""
    parts = [
        state,
        STATE_NAMES.get(state, ""),
        country_names().get(country, ""),
        _OTHER_COUNTRY_NAMES.get(country, ""),
    ]
    return plain(" ".join(parts))


def matching(stations: pd.DataFrame, words: list[str]) -> pd.DataFrame:
    """Keep the stations that have every word, with the closest names and greatest `merit` first."""
    names = stations["name"].map(_plain_name)
    regions = _regions(stations)
    descriptions = names + " " + regions + " " + stations.index.str.upper()
    for word in words:
        descriptions = descriptions[descriptions.str.contains(_word_or_beginning(word))]
    names = names[descriptions.index]
    regions = regions[descriptions.index]

    whole_words = sum(descriptions.str.contains(_whole_word(word)) for word in words)
    words_in_name = sum(names.str.contains(_word_or_beginning(word)) for word in words)
    begins_name = names.str.match(_word_or_beginning(words[0]))
    # A town gives its name to many stations, and a village to one.
    namesakes = begins_name.groupby(regions).transform("sum").clip(lower=1)
    weight = stations["merit"][names.index] * np.sqrt(namesakes)

    criteria = [whole_words, words_in_name, begins_name, weight]
    ranks = pd.DataFrame(dict(enumerate(criteria)))
    ranks = ranks.sort_values(list(ranks), ascending=False, kind="stable")
    ranked = stations.loc[ranks.index]

    # One who types only a state's name wants its best records, whatever they are called.
    in_the_state = ranked["state"].map(STATE_NAMES) == " ".join(words)
    best_in_state = ranked[in_the_state].sort_values("merit", ascending=False, kind="stable")
    return pd.concat([best_in_state, ranked[~in_the_state]])


def country_named(words: list[str]) -> str | None:
    """Give the FIPS code of the country that `words` name, unless a state has that name too."""
    text = " ".join(words)
    if text in STATE_NAMES.values():
        return None
    codes = {plain(name): code for code, name in country_names().items()}
    return codes.get(text)


def respelled(stations: pd.DataFrame, words: list[str]) -> list[str]:
    """Replace each word that the list lacks with the commonest of those that are like it."""
    texts = [*stations["name"].tolist(), *STATE_NAMES.values(), *country_names().values()]
    counts = Counter(plain(" ".join(texts)).split())
    meant = []
    for word in words:
        if word in counts or word in STATE_NAMES:
            meant.append(word)
        else:
            alike = get_close_matches(word, counts, cutoff=LEAST_LIKENESS)
            meant.append(max(alike, key=counts.__getitem__, default=word))
    return meant


@cache
def _plain_name(name: str) -> str:
    # Every search goes through the same names, so it pays to remember them.
    return plain(name)


def _with_usual_city_names(text: str) -> str:
    for other_name, usual_name in _OTHER_CITY_NAMES.items():
        text = re.sub(other_name, usual_name, text)
    return text


def _regions(stations: pd.DataFrame) -> pd.Series:
    states = stations["state"].tolist()
    countries = stations.index.str[:2].tolist()
    return pd.Series(map(region_words, states, countries), index=stations.index, dtype=str)


def _whole_word(word: str) -> str:
    # A station's WBAN, WMO or cooperative number is the end of its ID.
    if re.fullmatch(r"\d{5,}", word):
        return f"{word}$"
    spellings = "|".join(_SPELLINGS_OF.get(word, [word]))
    return rf"\b(?:{spellings})\b"


def _word_or_beginning(word: str) -> str:
    return rf"\b{word}|{_whole_word(word)}"
