"""What a column's name says: its role and, sometimes, its unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from climate_memoranda.readers.advice import Choice, OptionsNeeded, needing
from climate_memoranda.readers.limits import LONGEST_VALUE

Columns = Mapping[Any, Any] | Sequence[str | None]

# The patterns apply to a name in lower case with only its letters and digits left.
_TEMPERATURE = "(air)?(t|tas|tmp|temp|temperature)(2m)?"
_ROLES = {
    "date": "(obs|observation|local)?date(time)?(utc|local)?[ymd]*|yyyymmdd|yearmoda|datum|fecha",
    "time": "time(stamp)?",
    "year": "year|yr|yyyy",
    "month": "month|mon?|mm",
    "day": "day(ofmonth)?|dy|dd",
    "doy": "doy|[yj]day|dayof(the)?(year|yr)|yearday|julian(day)?",
    "latitude": "(station)?lat(itude)?(y|deg|degrees)?",
    "longitude": "(station)?(lon|lng|long|longitude)(x|deg|degrees)?",
    "station": "(station|stn|site|climate|ghcn)(id|number|code)?",
    "id": "id",
    "name": "(station|site)?name",
    "place": "(location|city|town|place)(name)?",
    "wban": "wban",
    "element": "element|datatype|variable",
    "value": "(data)?value",
    "unit": "units?",
    "tmax": f"(daily)?((max|maximum|high|hi)({_TEMPERATURE})?|{_TEMPERATURE}(max|maximum|high))"
    "|tmmx|tx(?!$)",
    "tmin": f"(daily)?((min|minimum|low|lo)({_TEMPERATURE})?|{_TEMPERATURE}(min|minimum|low))"
    "|tmmn|tn(?!$)",
    "snow": "(daily|total|new)?snow(fall)?(sum|total|amount)?",
    "thunder": "wt03|thunder(storms?)?(day)?",
    "hail": "wt05|hail(day)?",
    "precipitation": "(total)?(prcp|pcpn|precip|precipitation)(sum)?",
    "depth": "(daily)?(snwd|sndp|snowdepth|snowon(the)?(ground|grnd))|depth(?=in$)",
    "events": "(weather)?events?",
    "snow_total": "mdsf",
    "snow_total_days": "dasf",
    "weather": "frshtt",
}
_DEGREES = "(in)?(deg|degrees?|o)?"
_UNITS = {
    "F": f"{_DEGREES}(f|fahrenheit)",
    "C": f"{_DEGREES}(c|celsius|centigrade)",
    "K": f"{_DEGREES}(k|kelvins?)",
    "tenths of C": f"(tenths(of)?|01){_DEGREES}(c|celsius)",
    "inches": "in|(in)?inch(es)?",
    "cm": "(in)?(cm|centimet(er|re)s)",
    "mm": "(in)?(mm|millimet(er|re)s)",
    "tenths of an inch": "(in)?(tenths(of)?(an)?|01)(in|inch(es)?)",
    "hundredths of an inch": "(in)?(hundredths(of)?(an)?|001)(in|inch(es)?)",
    "tenths of mm": "(in)?(tenths(of)?|01)(mm|millimet(er|re)s)",
}
_FLAGS = {
    "attributes": "attributes",
    "quality": "q(c|uality)?flag|^flq$",
    "measurement": "m(easurement)?flag|^flm$",
    "unused": "s(ource)?flag|timeofobservation|obstime",
    "flag": "flag",
}
_MEASURED = ("tmax", "tmin", "snow", "precipitation", "depth", "value")
# Two columns in one of these roles are a question. In any other role the first column is used.
_UNIQUE = ("date", "tmax", "tmin", "snow", "thunder", "hail", "value")
# `squashed` would erase these units: per cent, an inch mark, or another alphabet's letters.
_FOREIGN_UNIT = re.compile(r"%|[(\[][^)\]]*([\"″]|[^\W\x00-\x7fº])")
_CLOSING_UNIT = re.compile(r"[(\[]([^(\[]*)[)\]]$|[_ °](\w+)$")


def _name_pattern(role: str) -> re.Pattern[str]:
    any_unit = "|".join(_UNITS.values()) if role in _MEASURED else ""
    return re.compile(f"({_ROLES[role]})(?P<unit>{any_unit})?")


_NAMES = {role: _name_pattern(role) for role in _ROLES}


class UnknownPair(ValueError):
    """A pair in `columns` names no column of the file, or nothing that a column can hold."""


class Meaning(NamedTuple):
    """What a column holds and in which unit, each None if its name does not say."""

    role: str | None = None
    unit: str | None = None


def squashed(name: object) -> str:
    """Only the letters and digits of a name, in lower case."""
    plain = unicodedata.normalize("NFKC", str(name).replace("º", ""))
    return re.sub("[^a-z0-9]", "", plain.lower())


def unit_named(text: str) -> str | None:
    """The unit that a text such as "°C" or "inches" names, if it names one."""
    key = squashed(text)
    for unit, pattern in _UNITS.items():
        if re.fullmatch(pattern, key):
            return unit
    return None


@lru_cache(maxsize=1024)
def meaning(name: object) -> Meaning:
    """Recognise a column's name.

    >>> meaning("Max Temp (°C)"), meaning("Snow water").role
    (Meaning(role='tmax', unit='C'), None)
    """
    if len(str(name)) > LONGEST_VALUE:
        return Meaning()
    key = squashed(name)
    for role, pattern in _NAMES.items():
        match = pattern.fullmatch(key)
        if match is None:
            continue
        unit = unit_named(match["unit"] or "")
        is_element = role in (*_MEASURED, "thunder", "hail")
        if is_element and unit is None and _FOREIGN_UNIT.search(str(name)):
            # A unit that is not understood must not be replaced by another.
            return Meaning()
        return Meaning(role, unit)
    return Meaning()


def find_roles(
    header: list[str], columns: Columns | None, usual: Mapping[int, Meaning] | None = None
) -> dict[str, tuple[int, str | None]]:
    """Give the position and unit of the column in each role.

    `columns` outranks what is `usual` in the publisher's format, and that outranks the header.
    """
    chosen = chosen_meanings(header, columns)
    chosen_roles = {each.role for each in chosen.values()}
    usual = usual or {}
    roles: dict[str, tuple[int, str | None]] = {}
    for position, name in enumerate(header):
        role, unit = usual.get(position, meaning(name))
        if position in chosen:
            role = chosen[position].role
            unit = chosen[position].unit or unit or closing_unit(name)
        elif role in chosen_roles:
            continue
        if role in roles and role in _UNIQUE:
            raise _two_alike(header, roles[role][0], position, role)
        if role:
            roles.setdefault(role, (position, unit))
    return roles


def _two_alike(header: list[str], first: int, second: int, role: str) -> OptionsNeeded:
    return needing(
        f"the columns {header[first]!r} and {header[second]!r}, which are {first} and {second} "
        f"if counted from 0, both look like {role}.",
        Choice("columns", {second: role, first: None}, f"to use {header[second]!r}"),
        Choice("columns", {first: role, second: None}, f"to use {header[first]!r}"),
    )


def find_flags(header: list[str], position: int) -> dict[str, int]:
    """Give the position of each kind of flag on the column at `position`.

    A flag's name either includes its column's, or it follows that column. In a long table every
    flag is the value's.
    """
    own_name = squashed(header[position])
    role = meaning(header[position]).role
    flags = {}
    last_of_values = None
    for at, name in enumerate(map(squashed, header)):
        kind = _kind_of_flag(name)
        if kind is None or at == position:
            last_of_values = at
            continue
        owner = re.sub(_FLAGS[kind], "", name)
        if owner:
            is_ours = owner == own_name or (role is not None and meaning(owner).role == role)
        else:
            is_ours = last_of_values == position or role == "value"
        if is_ours:
            flags[kind] = at
    return flags


def _kind_of_flag(name: str) -> str | None:
    for kind, pattern in _FLAGS.items():
        if re.search(pattern, name):
            return kind
    return None


def position_of(key: object, header: list[str]) -> int | None:
    """Find a column by its position, or by its name with or without the unit in brackets."""
    if not isinstance(key, str):
        positions: list[object] = list(range(len(header)))
        return positions.index(key) if key in positions else None
    wanted = key.strip().casefold()
    names = [name.casefold() for name in header]
    without_units = [name.partition(" (")[0] for name in names]
    for spellings in (names, without_units):
        if wanted in spellings:
            return spellings.index(wanted)
    return None


def key_of(position: int, header: list[str]) -> str | int:
    """What `columns` can call a column: its name, unless that is blank or is an earlier one's."""
    name = header[position]
    return name if name and position_of(name, header) == position else position


def closing_unit(name: str) -> str | None:
    """The unit at the end of a name, as in "Hottest (°C)"."""
    match = _CLOSING_UNIT.search(name[-LONGEST_VALUE:])
    if match is None:
        return None
    return unit_named(match[1] or match[2] or "")


def chosen_meanings(header: list[str], columns: Columns | None) -> dict[int, Meaning]:
    """Give what the caller says of each column, by position."""
    if columns is None:
        return {}
    if isinstance(columns, Mapping):
        chosen: dict[int, Meaning] = {}
        for key, value in columns.items():
            position, said = _paired(header, key, value)
            # Two rounds of advice may name one column by position and by name, once with a unit.
            if position not in chosen or said.unit or said.role != chosen[position].role:
                chosen[position] = said
        return chosen
    if isinstance(columns, str) or len(columns) > len(header):
        raise ValueError(
            f"columns= must be a dictionary, or a list of at most the file's {len(header)} columns."
        )
    unlisted = [None] * (len(header) - len(columns))
    return {position: meaning(name) for position, name in enumerate([*columns, *unlisted])}


def _paired(header: list[str], key: object, value: object) -> tuple[int, Meaning]:
    # Either way round will do, since {"Hottest": "tmax"} and {"tmax": "Hottest"} mean one thing.
    for theirs, ours in ((key, value), (value, key)):
        position = position_of(theirs, header)
        if position is not None and (ours is None or meaning(ours).role):
            return position, meaning(ours)
    cause = f"the pair of {key!r} and {value!r} cannot be used"
    if position_of(key, header) is not None:
        raise UnknownPair(f"{cause}, since {value!r} is not among the names below.")
    cause += f", since no column is {key!r}."
    if not str(key).isascii():
        cause += " Names are garbled unless the file is in Unicode or Western Windows text."
    raise UnknownPair(cause)
