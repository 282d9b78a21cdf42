"""What each format hands to the tidy-up: one station's readings, as its file has them."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from climate_memoranda.readers.advice import Choice, needing
from climate_memoranda.readers.wording import listed
from climate_memoranda.records.reporting import Kind, Note

# Precipitation serves only to judge the other elements. The last two mark multi-day snow totals.
GHCN_ELEMENTS = {
    "TMAX": "tmax",
    "TMIN": "tmin",
    "SNOW": "snow",
    "WT03": "thunder",
    "WT05": "hail",
    "PRCP": "precipitation",
    "MDSF": "snow_total",
    "DASF": "snow_total_days",
}
GHCN_UNITS = {"tmax": "tenths of C", "tmin": "tenths of C", "snow": "mm"}
GHCN_ID = re.compile(r"[A-Z]{2}(?:\d[\w-]{8}|[A-Z]\d[\w-]{7})", re.ASCII)
ABOUT = ("station", "name", "latitude", "longitude")
TEMPERATURES = ("tmax", "tmin")
EVENTS = ("thunder", "hail")
# The caller may ask for these columns too.
PRECIPITATION = "precip_in"
DEPTH = "depth_in"
# A note calls one value of each element, or of each column of the result, by these words.
VALUE_OF = {
    "tmax": "maximum temperature",
    "tmax_f": "maximum temperature",
    "tmin": "minimum temperature",
    "tmin_f": "minimum temperature",
    "snow": "snowfall value",
    "snow_in": "snowfall value",
    "thunder": "thunder report",
    "hail": "hail report",
}
_US_AND_TERRITORIES = ("US", "AQ", "CQ", "GQ", "RQ", "VQ")
_NAME_IN_THE_US = re.compile(r",\s[A-Z]{2}\sUS$")


class IfPresent(str):
    """The name of a column that the library wants for its own use, and can silently do without."""


EXTRAS = (IfPresent(PRECIPITATION), IfPresent(DEPTH))


class OtherStation(ValueError):
    """The file does not hold the station that was asked for."""


@dataclass
class Readings:
    """One element's values by date, in any order, with NaN for unknown."""

    dates: np.ndarray
    values: np.ndarray
    unit: str | None
    flagged: np.ndarray
    presumed_zero: np.ndarray
    # This is what columns= would call the element, for the advice in an error.
    heading: str | int = ""
    # Two values of one day may differ by this much.
    slack: float = 0
    # This is true if the unit is only the publisher's custom, and the file does not state it.
    unit_is_customary: bool = False
    # These words finish the sentence "We left out 3 values ...".
    why_flagged: str = "with a quality flag"
    # This is the publisher's column that flagged the values, which the caller may overrule.
    grade_heading: str = ""


@dataclass
class Record:
    """A station's readings by element, and the sentences for its report."""

    station: str | None = None
    name: str | None = None
    readings: dict[str, Readings] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    latitude: float | None = None
    longitude: float | None = None
    # These are named in columns=, but the file lacks them.
    idle: set[str] = field(default_factory=set)
    # The publisher gives snow in these units beside Fahrenheit. Empty means that we do not know.
    snow_units_beside_f: tuple[str, ...] = ()
    # This is true where the publisher has shifted whole degrees F, so that they no longer show.
    hides_whole_degrees: bool = False
    # On these dates a file had 0 for both temperatures, before it was converted to join others.
    zero_dates: list[np.ndarray] = field(default_factory=list)
    # These are the readings for the `EXTRAS`, in the units that the file itself gives them.
    extras: dict[str, Readings] = field(default_factory=dict)

    @property
    def in_ghcn(self) -> bool:
        """Whether the station has an ID of GHCN-Daily."""
        return bool(GHCN_ID.fullmatch(self.station or ""))

    @property
    def in_us(self) -> bool:
        """Whether the station's ID, or else NOAA's name for it, puts it in the US."""
        if self.in_ghcn:
            return str(self.station).startswith(_US_AND_TERRITORIES)
        return bool(_NAME_IN_THE_US.search(self.name or ""))

    def has(self, element: str) -> bool:
        """Whether any value is `known`, without gathering them."""
        readings = self.readings.get(element)
        if readings is None:
            return False
        unknown = readings.flagged | np.isnan(readings.values)
        return not unknown.all()

    def extras_wanted(self, also: Collection[str]) -> tuple[str, ...]:
        """The `EXTRAS` that were asked for, and then any others that can check the snowfall."""
        for_snow = EXTRAS if "snow" in self.readings else ()
        return tuple(dict.fromkeys([*also, *for_snow]))

    def readings_of(self, *elements: str) -> list[Readings]:
        """The readings of those of these elements that the file has."""
        return [self.readings[element] for element in elements if element in self.readings]

    def known(self, *elements: str) -> np.ndarray:
        """The values of these elements that are neither missing nor flagged."""
        unflagged = [each.values[~each.flagged] for each in self.readings_of(*elements)]
        values = np.concatenate([np.empty(0), *unflagged])
        return values[~np.isnan(values)]

    def note(self, text: str, kind: Kind, topic: str, advice: str = "") -> None:
        """Add to the report. `read_daily` warns of each doubt once the whole file is read."""
        self.notes.append(Note(text, kind, topic, advice=advice))


def choose_station(names: dict[str, str], wanted: str | None) -> str:
    """Pick the ID that `wanted` means from a file's stations, given as names by ID."""
    chosen = [id_ for id_, name in names.items() if wanted is None or _means(wanted, id_, name)]
    if len(chosen) == 1:
        return chosen[0]
    labels = [f"{id_} ({name})" if name else id_ for id_, name in names.items()]
    held = listed(labels, most=20)
    if not chosen:
        raise OtherStation(f"station={wanted!r} is not in the file, which holds: {held}.")
    raise needing(
        f"there are {len(names)} stations: {held}.",
        Choice("station", chosen[0], "or another of them"),
    )


def _means(wanted: str, id_: str, name: str) -> bool:
    key = str(wanted).strip().upper().removeprefix("GHCND:")
    # A spreadsheet, or the publisher itself, may drop the zeros before a station's number.
    return key == name.upper() or key.lstrip("0") == id_.upper().lstrip("0")
