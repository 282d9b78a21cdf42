"""Say how a number in a search was read, since a ZIP code looks just like a station's number."""

from __future__ import annotations

import re

import pandas as pd

from climate_memoranda.records.reporting import Kind, Note

# The third character of an ID is its network, and the rest is its number in that network.
_NUMBER_IN_NETWORK = {
    "W": "WBAN number",
    "C": "cooperative number",
    "M": "WMO number",
    "0": "WMO or national number",
}
# These are the forms of a ZIP code and of a Canadian postal code.
_POSTAL_CODE = re.compile(r"\b(\d{5}|[A-Z]\d[A-Z] ?\d[A-Z]\d)\b")
_NO_POSTAL_CODES = (
    "ZIP codes and other postal codes are not known. Give a town and its state, as in "
    '"Portland, Maine", an airport code, or a position, as in "39.74, -104.99".'
)


def with_number_read(words: list[str], found: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """Put first the stations whose whole number is among `words`, and note how it was read."""
    may_be_postal = bool(_POSTAL_CODE.search(" ".join(words)))
    advice = _NO_POSTAL_CODES if may_be_postal else ""
    numbers = [word for word in words if re.fullmatch(r"\d{5,}", word)]
    if found.empty and may_be_postal:
        return found, [Note(_NO_POSTAL_CODES, Kind.DOUBT)]
    if found.empty or not numbers:
        return found, []

    number = numbers[0]
    is_own = pd.Series([_is_number_of(station, number) for station in found.index], found.index)
    found = pd.concat([found[is_own], found[~is_own]])
    station = found.index[0]
    name = found["name"].iloc[0]
    if is_own.any():
        text = f"{number} is read as the {_NUMBER_IN_NETWORK[station[2]]} of {name}."
        return found, [Note(text, Kind.CHANGE, advice=advice)]
    text = f"{number} is read as part of the ID or name of {name}, {station}."
    if may_be_postal:
        advice += " If you do mean that station, give its whole ID."
    return found, [Note(text, Kind.DOUBT if may_be_postal else Kind.CHANGE, advice=advice)]


def _is_number_of(station: str, number: str) -> bool:
    return station[2] in _NUMBER_IN_NETWORK and station[3:].lstrip("0") == number.lstrip("0")
