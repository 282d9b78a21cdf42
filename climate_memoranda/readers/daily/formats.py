"""What a publisher's table leaves unsaid in its header: one row of `FORMATS` for each."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from climate_memoranda.readers.daily.names import Meaning, meaning, squashed
from climate_memoranda.readers.daily.record import GHCN_ID
from climate_memoranda.records.reporting import Kind, Note


class Format(NamedTuple):
    """One publisher's customs. Its column names are written as `squashed` leaves them.

    Attributes
    ----------
    signs
        Patterns that must all be found in the header, whose names are joined by commas.
    columns
        Our name, with its unit, for each pattern of theirs; None for a column that would mislead.
    grades
        For an element, the column that grades it and the highest grade of a good value.
    above
        Where the lines above the header describe the station. STATION stands for its ID.
    note
        What every report on such a file should say.
    first_row
        A pattern that must be found in the first row, where the header alone is not enough.
    rejects
        For an element, the column that judges it and a pattern for the marks that reject a value.
    why_rejected
        The words that finish the sentence "We left out 3 values ...".
    suspect_mark
        A letter after a number that makes it suspect.
    snow_units_beside_f
        The units in which the publisher may give snow beside temperatures in Fahrenheit.
    only_metric
        True if the signs are weak, and the caller's choice of other units rules the row out.
    """

    signs: tuple[str, ...] = ()
    columns: Mapping[str, str | None] = {}
    grades: Mapping[str, tuple[str, int]] = {}
    above: str = ""
    note: str = ""
    first_row: str = ""
    rejects: Mapping[str, tuple[str, str]] = {}
    why_rejected: str = "with a quality flag"
    suspect_mark: str = ""
    snow_units_beside_f: tuple[str, ...] = ()
    only_metric: bool = False

    def meanings(self, header: list[str]) -> dict[int, Meaning]:
        """Give the meaning of each column that the publisher names in its own way, by position."""
        found = {}
        for position, name in enumerate(map(squashed, header)):
            for theirs, ours in self.columns.items():
                if re.fullmatch(theirs, name):
                    found[position] = meaning(ours)
        return found


def _lcd(first_row: str, degrees: str, depth: str) -> Format:
    """The versions of NOAA's Local Climatological Data differ in their IDs and their units."""
    return Format(
        signs=("dailym(ax|in)imumdrybulbtemperature",),
        first_row=first_row,
        columns={
            "dailymaximumdrybulbtemperature": f"tmax{degrees}",
            "dailyminimumdrybulbtemperature": f"tmin{degrees}",
            "dailysnowfall": f"snow{depth}",
            "dailyprecipitation": f"precipitation{depth}",
            "dailysnowdepth": f"snow_depth{depth}",
            "dailyweather": "events",
        },
        suspect_mark="s",
        snow_units_beside_f=("inches",),
    )


_SNOW_IS_DEPTH = Note(
    "These look like Meteostat's columns, in which snow is the depth on the ground, so it is "
    "left out.",
    Kind.CHANGE,
    "snow_depth",
    advice="If it is snowfall, name its unit, as in columns={'snow': 'snow_mm'}.",
)
_FORECAST = ".*(forecast|mosmix|model).*"
# Météo-France marks a doubtful value 2. Its 0, 1 and 9 mean protected, validated and filtered.
_DOUBTFUL = r"2([.,]0)?"

# The first row that fits is used, so a narrow row stands before a wider one.
FORMATS = {
    "ECCC GeoMet": Format(
        signs=("localdate", "climateidentifier|provincecode|totalsnow(,|$)"),
        columns={
            "climateidentifier": "station",
            "x": "longitude",
            "y": "latitude",
            "maxtemperature": "tmax_c",
            "mintemperature": "tmin_c",
            "totalsnow": "snow_cm",
            "snowonground": "snow_depth_cm",
            "totalprecipitation": "precipitation_mm",
        },
    ),
    "DWD": Format(
        signs=("messdatum",),
        columns={
            "stationsid": "station",
            "messdatum": "date",
            "txk": "tmax_c",
            "tnk": "tmin_c",
            "nshtag": "snow_cm",
            "shk?tag": "snow_depth_cm",
            "rsk?": "precipitation_mm",
            "(rr)?gewitter": "thunder",
            "(rr)?hagel": "hail",
        },
    ),
    "KNMI": Format(
        signs=("(^|,)stn(,|$)", "yyyymmdd"),
        columns={"tx": "tmax (0.1 C)", "tn": "tmin (0.1 C)"},
        above=r"^# *STATION:? +(?P<longitude>\S+) +(?P<latitude>\S+) +\S+ +(?P<name>.+)",
        note=Note("KNMI days run from midnight UTC.", Kind.ROUTINE, "publisher"),
    ),
    "Météo-France": Format(
        signs=("(^|,)((num)?poste|aaaammjj)(,|$)",),
        columns={
            "(num)?poste": "station",
            "nomusuel": "name",
            "aaaammjj": "date",
            "tx": "tmax_c",
            "tn": "tmin_c",
            "hneigef": "snow_cm",
            "neigetot06": "snow_depth_cm",
            "rr": "precipitation_mm",
            "orag": "thunder",
            "grele": "hail",
        },
        rejects={
            "tmax": ("qtx", _DOUBTFUL),
            "tmin": ("qtn", _DOUBTFUL),
            "snow": ("qhneigef", _DOUBTFUL),
            "precipitation": ("qrr", _DOUBTFUL),
            "depth": ("qneigetot06", _DOUBTFUL),
            "thunder": ("qorag", _DOUBTFUL),
            "hail": ("qgrele", _DOUBTFUL),
        },
    ),
    "ECA&D": Format(
        signs=("qt[xn](,|$)",),
        columns={"staid": "station", "tx": "tmax (0.1 C)", "tn": "tmin (0.1 C)"},
        # A grade of 1 is suspect, and 9 is missing.
        grades={"tmax": ("qtx", 0), "tmin": ("qtn", 0)},
        above=r"series .*?of (?:station )?(?P<name>.+) \(STAID: *0*(?P<station>\d+)",
    ),
    "BoM": Format(
        signs=("bureauofmeteorology|daysofaccumulation",),
        columns={"bureauofmeteorologystationnumber": "station"},
        grades={
            "tmax": ("daysofaccumulationofmaximumtemperature", 1),
            "tmin": ("daysofaccumulationofminimumtemperature", 1),
        },
        note=Note(
            "Any values that the Bureau has not yet checked (Quality N) are kept.",
            Kind.ROUTINE,
            "publisher",
        ),
    ),
    "LCD version 2": _lcd(first_row=rf"\b{GHCN_ID.pattern}\b", degrees="_c", depth="_mm"),
    "LCD version 1": _lcd(first_row=r"\b[\dA]\d{10}\b", degrees="_f", depth="_in"),
    "LCD without its station": _lcd(first_row="", degrees="", depth=""),
    "GHCN-Daily on AWS": Format(
        signs=("(^|,)id(,|$)", "(^|,)element(,|$)", "(^|,)datavalue(,|$)"),
        first_row=rf"\b{GHCN_ID.pattern}\b",
        columns={"id": "station"},
    ),
    "NOWData": Format(
        signs=("departuretemperature(,|$)",),
        columns={
            "maximumtemperature": "tmax_f",
            "minimumtemperature": "tmin_f",
            "newsnow": "snow_in",
        },
    ),
    "Meteostat with sources": Format(
        signs=("(^|,)tm(in|ax)source(,|$)",),
        columns={"tmax": "tmax_c", "tmin": "tmin_c", "prcp": "precipitation_mm", "snow": None},
        rejects={
            "tmax": ("tmaxsource", _FORECAST),
            "tmin": ("tminsource", _FORECAST),
            "precipitation": ("prcpsource", _FORECAST),
        },
        why_rejected="that came from a forecast",
    ),
    "Meteostat": Format(
        signs=("wpgt", "(^|,)snow(,|$)"),
        columns={"snow": None},
        note=_SNOW_IS_DEPTH,
    ),
    # A pivot of NOAA's elements can have the same five names, but its snow is snowfall.
    "Meteostat without wind": Format(
        signs=("tavg,tmin,tmax,prcp,snow(,|$)(?!.*snwd)",),
        first_row=rf"^(?!.*\b{GHCN_ID.pattern}\b)",
        columns={"snow": None},
        note=_SNOW_IS_DEPTH,
        only_metric=True,
    ),
    "Open-Meteo": Format(
        signs=("(^|,)snowfallsum(,|$)",),
        snow_units_beside_f=("inches", "cm"),
    ),
    "Weather Underground": Format(
        signs=("^[a-z]{1,3}[sd]t,maxtemp",),
        columns={"[a-z]{1,3}[sd]t": "time"},
    ),
    "ACIS": Format(
        signs=("^date,", ",m(ax|in)temperature(,|$)", ",snowfall(,|$)"),
        snow_units_beside_f=("inches",),
    ),
}
# Any file may say these things above its header, as Daymet, NASA POWER and older Canadian ones do.
_DEGREES = r"[\s\"',;:=]+(?P<{}>[-+]?\d+\.\d+(?: ?°? ?[NSEW]\b)?)"
_ABOVE = (
    r"\blat(?:itude)?" + _DEGREES.format("latitude"),
    r"\blon(?:gitude)?" + _DEGREES.format("longitude"),
    r'^"Station Name","(?P<name>.+)"',
    r'^"Climate Identifier","(?P<station>.+)"',
)


def recognise(header: list[str], first_row: str = "", units: str | None = None) -> Format:
    """Find the publisher's row, or else give one that says nothing."""
    names = ",".join(map(squashed, header))
    for form in FORMATS.values():
        if form.only_metric and units not in (None, "metric"):
            continue
        header_fits = all(re.search(sign, names) for sign in form.signs)
        if header_fits and re.search(form.first_row, first_row):
            return form
    return Format()


def stated_above(above: str, form: Format, station: str | None) -> dict[str, str]:
    """The station, name, latitude and longitude that the lines above a header give, if any."""
    publishers_own = form.above.replace("STATION", re.escape(station or ""))
    stated: dict[str, str] = {}
    for pattern in (*_ABOVE, publishers_own):
        match = re.search(pattern, above, re.IGNORECASE | re.MULTILINE)
        if match:
            stated |= {key: text.strip() for key, text in match.groupdict().items()}
    return stated
