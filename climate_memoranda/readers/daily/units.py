"""Which unit each element is in.

A unit named in `columns=` or written in the file comes first. Next comes the publisher's custom,
unless the values belie it, then the caller's `units=`, and last what the values show. What is still
open becomes a question.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from climate_memoranda.readers.advice import Choice, Need, OptionsNeeded, needing
from climate_memoranda.readers.daily import evidence
from climate_memoranda.readers.daily.conversion import (
    AMOUNT_UNITS,
    DEPTH_UNITS,
    TEMPERATURE_UNITS,
    TENTHS_OF_AN_INCH,
    convert,
    on_steps,
)
from climate_memoranda.readers.daily.record import TEMPERATURES, VALUE_OF, Readings, Record
from climate_memoranda.records.reporting import Kind, Note

SYSTEMS = {"us": ("F", "inches"), "metric": ("C", "mm"), "ghcn": ("tenths of C", "mm")}
_SYSTEM_OF = {degrees: system for system, (degrees, _) in SYSTEMS.items()}
# A name in columns= ends in these letters to state a unit.
_ENDINGS = {
    "F": "f",
    "C": "c",
    "tenths of C": "tenths_c",
    "K": "k",
    "inches": "in",
    "cm": "cm",
    "mm": "mm",
    "tenths of an inch": "tenths_in",
    "hundredths of an inch": "hundredths_in",
    "tenths of mm": "tenths_mm",
}
# Precipitation with no unit of its own is in the one that NOAA pairs with the temperatures'.
RAIN_BESIDE = {"F": "inches", "C": "mm", "tenths of C": "tenths of mm"}
_LOOKS_LIKE_DEPTH = "changes so little from day to day that it looks like depth on the ground."


def settle_units(record: Record, system: str | None) -> None:
    """Give a unit to each element that needs one, or ask for all that are open."""
    _refuse_units_of_another_element(record)
    _weigh_custom(record, system)
    _note_units_that_outrank(record, system)
    try:
        degrees = _settle_temperatures(record, system)
    except OptionsNeeded as error:
        raise OptionsNeeded([*error.needs, *_snow_needs_beside(record, error)]) from None

    rain = record.readings.get("precipitation")
    if rain and rain.unit is None and degrees:
        rain.unit = RAIN_BESIDE.get(degrees)
    if _has_snow_without_unit(record):
        record.readings["snow"].unit = _snow_unit(record, system, degrees)


def naming(record: Record, unit: str, *elements: str) -> Choice:
    """The choice that gives these elements a unit, under the names that the file has for them."""
    names = {
        record.readings[element].heading: f"{element}_{_ENDINGS[unit]}"
        for element in elements
        if element in record.readings
    }
    return Choice("columns", names, unit)


def how_to_name(readings: Readings, name: str, units: Iterable[str]) -> str:
    """Advise the caller to call a column by `name` and one of these units."""
    choices = [{readings.heading: f"{name}_{_ENDINGS[unit]}"} for unit in units]
    options = " or ".join(f"columns={choice}" for choice in choices)
    return f"State its unit with {options}."


def snow_units(record: Record) -> list[str]:
    """The units to offer for snowfall. Tenths of an inch are always whole numbers."""
    if evidence.has_decimals(record, "snow"):
        return list(DEPTH_UNITS)
    return [*DEPTH_UNITS, "tenths of an inch"]


def _measured(record: Record) -> dict[str, Readings]:
    """The elements whose unit matters. That of snow does not if there never was any."""
    elements = [element for element in TEMPERATURES if record.has(element)]
    if record.known("snow").any():
        elements.append("snow")
    return {element: record.readings[element] for element in elements}


def _refuse_units_of_another_element(record: Record) -> None:
    for element, readings in _measured(record).items():
        fitting = AMOUNT_UNITS if element == "snow" else TEMPERATURE_UNITS
        if readings.unit is None or readings.unit in fitting:
            continue
        if element in TEMPERATURES:
            offered = evidence.fitting_temperature_units(record) or list(fitting)
        else:
            offered = snow_units(record)
        raise needing(
            f"the column {readings.heading!r} is said to be in {readings.unit}, which is no "
            f"unit for a {VALUE_OF[element]}.",
            *(naming(record, unit, element) for unit in offered),
        )


# The publisher's custom


def _weigh_custom(record: Record, system: str | None) -> None:
    """Forget the publisher's usual units where the values belie them."""
    customary = {name: each for name, each in record.readings.items() if each.unit_is_customary}
    # A column whose unit is named says nothing about the units of the others.
    as_published = replace(record, readings=customary)
    note = _against_usual_degrees(as_published, system)
    if note:
        record.notes.append(note)
        # Whoever converted the temperatures is taken to have converted the rest.
        _give_unit(customary.values(), None)
    elif _has_noaas_snow_heading(as_published) and evidence.has_decimals(as_published, "snow"):
        # NOAA's millimetres are whole numbers.
        customary["snow"].unit = None


def _against_usual_degrees(as_published: Record, system: str | None) -> Note | None:
    """Say how the temperatures belie their publisher's usual unit, if they do."""
    units = [as_published.readings[name].unit for name in TEMPERATURES if as_published.has(name)]
    given = SYSTEMS[system][0] if system else None
    if not units or units[0] == given:
        return None
    usual = str(units[0])

    if evidence.rules_out(as_published, usual):
        text = f"These temperatures cannot be in {usual}, so the publisher's units are not assumed."
        return Note(text, Kind.CHANGE, "publisher_overruled")
    if given and evidence.favours(as_published, given, over=usual):
        # A polar climate can give the same impression, so the caller has to be warned.
        return Note(
            f"The publisher's usual unit is {usual}, but these temperatures look like {given}, "
            "so the file is read in the units that you gave.",
            Kind.DOUBT,
            "publisher_overruled",
            advice=f"If they are in {usual}, leave out units=.",
        )
    return None


def _has_noaas_snow_heading(record: Record) -> bool:
    return "snow" in record.readings and str(record.readings["snow"].heading).upper() == "SNOW"


def _note_units_that_outrank(record: Record, system: str | None) -> None:
    if system is None:
        return
    stated = {readings.unit for readings in _measured(record).values() if readings.unit}
    others = sorted(stated - set(SYSTEMS[system]))
    if others:
        record.note(
            f"The units of the file or its publisher ({' and '.join(others)}) outrank those that "
            f"you gave ({', '.join(SYSTEMS[system])}).",
            Kind.CHANGE,
            "units",
            advice="A unit named in columns=, as in 'tmax_c' or 'snow_mm', outranks both.",
        )


# Temperatures


def _settle_temperatures(record: Record, system: str | None) -> str | None:
    """Give every temperature a unit, and return that of the first."""
    temperatures = [record.readings[element] for element in TEMPERATURES if record.has(element)]
    if not temperatures:
        return None
    bare = [readings for readings in temperatures if readings.unit is None]
    stated = [readings.unit for readings in temperatures if readings.unit]

    if bare and system:
        _give_unit(bare, SYSTEMS[system][0])
    elif bare and stated:
        _give_unit(bare, stated[0])
        note = f"The column {bare[0].heading} has no unit, and is taken as {stated[0]} too."
        record.note(note, Kind.CHANGE, "units")
    elif bare:
        inferred = temperature_unit(record)
        _refuse_change_of_unit(record, bare[0], inferred)
        _give_unit(bare, inferred)
        note = f"Temperatures are taken as {inferred}, the only unit that fits them."
        record.note(note, Kind.CHANGE, "units")

    unit = temperatures[0].unit
    if unit == "tenths of C" and evidence.has_decimals(record, *TEMPERATURES):
        raise needing(
            "temperatures with decimals are not tenths of C.",
            naming(record, "C", *TEMPERATURES),
            naming(record, "F", *TEMPERATURES),
        )
    return unit


def _give_unit(columns: Iterable[Readings], unit: str | None) -> None:
    for readings in columns:
        readings.unit = unit


def temperature_unit(record: Record) -> str:
    """The one unit that fits the temperatures, or else an error with a choice for each."""
    fitting = evidence.fitting_temperature_units(record)
    # Kelvins are never assumed, because warm tenths of C have the same size.
    if len(fitting) == 1 and fitting != ["K"]:
        return fitting[0]
    verdict = f"could be {' or '.join(fitting)}" if fitting else "fit no one unit"
    raise needing(
        f"no unit is recognised in the header, and the temperatures {verdict}.",
        *(_temperature_choice(record, unit) for unit in fitting or TEMPERATURE_UNITS),
    )


def _temperature_choice(record: Record, unit: str) -> Choice:
    """Offer `units` only where the unit that comes with it is likely to suit the snow."""
    # Outside NOAA's files, snow beside Celsius is more often in centimetres than millimetres.
    system_suits_snow = record.in_ghcn or (unit == "F" and not _snow_unit_is_free(record))
    if unit in _SYSTEM_OF and (system_suits_snow or not _has_snow_without_unit(record)):
        system = _SYSTEM_OF[unit]
        return Choice("units", system, ", ".join(SYSTEMS[system]))
    return naming(record, unit, *TEMPERATURES)


def _refuse_change_of_unit(record: Record, readings: Readings, unit: str) -> None:
    periods = evidence.periods_in_different_units(readings, unit)
    if periods:
        raise needing(
            f"the temperatures of {periods} seem to be in different units. If they are, export "
            "the record again in one.",
            _temperature_choice(record, unit)._replace(meaning=f"if they are all in {unit}"),
        )


# Snow


def _has_snow_without_unit(record: Record) -> bool:
    snow = record.readings.get("snow")
    return snow is not None and snow.unit is None and bool(record.known("snow").any())


def _snow_unit_is_free(record: Record) -> bool:
    """Whether the publisher lets its users choose the units of snow and temperature apart."""
    return len(record.snow_units_beside_f) > 1


def _snow_unit(record: Record, system: str | None, degrees: str | None) -> str:
    """Choose the unit of snowfall, beside temperatures in `degrees`, and report it."""
    if system:
        unit = SYSTEMS[system][1]
        if system == "metric" and "cm" in record.snow_units_beside_f:
            # This publisher's only metric unit of snow is the centimetre.
            unit = "cm"
        _doubt_the_callers_snow(record, unit)
        record.note(f"Snowfall is taken to be in {unit}.", Kind.ROUTINE, "units")
        return unit
    if _looks_like_depth(record):
        raise OptionsNeeded([_snow_need(record)])

    shown = _snow_unit_shown(record, degrees)
    if shown:
        record.note(f"Snowfall is taken to be in {shown}.", Kind.CHANGE, "units")
        _doubt_size_of_snow(record, shown)
        return shown
    if degrees == "F":
        record.note(
            "Snowfall has no unit, and is taken to be in inches only because the temperatures "
            "are in F.",
            Kind.DOUBT,
            "units",
            advice=how_to_name(record.readings["snow"], "snow", snow_units(record)),
        )
        return "inches"
    raise OptionsNeeded([_snow_need(record)])


def _snow_unit_shown(record: Record, degrees: str | None) -> str | None:
    """The unit that the values or the publisher leave in no doubt, if there is one."""
    is_whole = not evidence.has_decimals(record, "snow")
    if is_whole and on_steps(convert(record.known("snow"), "mm"), *TENTHS_OF_AN_INCH):
        return "mm"

    # NOAA gives snow in tenths of an inch beside Fahrenheit, and else in whole millimetres.
    if degrees == "F":
        return "inches" if _is_in_us_customs(record) else None
    if degrees is None:
        return "inches" if record.in_ghcn and not is_whole else None
    if record.in_ghcn and is_whole:
        return "mm"
    has_noaa_heading = _has_noaas_snow_heading(record)
    if degrees == "tenths of C" and has_noaa_heading and not _looks_like_centimetres(record):
        return "mm"
    return None


def _is_in_us_customs(record: Record) -> bool:
    """Whether a record in Fahrenheit comes from those who also measure snow in inches."""
    if record.snow_units_beside_f:
        return record.snow_units_beside_f == ("inches",)
    # A US observer reads whole degrees, and a conversion or a model leaves decimals.
    return record.in_ghcn or record.in_us or not evidence.has_decimals(record, *TEMPERATURES)


def _looks_like_depth(record: Record) -> bool:
    return not record.in_ghcn and evidence.snow_lingers(record.readings["snow"])


def _looks_like_centimetres(record: Record) -> bool:
    if evidence.has_decimals(record, "snow"):
        return True
    return not record.in_ghcn and evidence.snow_is_slight(record)


def _doubt_the_callers_snow(record: Record, unit: str) -> None:
    """The caller's word stands, with a warning where the values speak against it."""
    if _looks_like_depth(record):
        left_out = {record.readings["snow"].heading: None}
        advice = f"If it is, leave it out with columns={left_out}."
        record.note(f"The snow {_LOOKS_LIKE_DEPTH}", Kind.DOUBT, "snow_depth", advice)
    elif unit == "mm" and _looks_like_centimetres(record):
        record.note(
            "Snowfall is read in millimetres, as you said, but it looks more like centimetres.",
            Kind.DOUBT,
            "units",
            advice=how_to_name(record.readings["snow"], "snow", ["mm", "cm", "inches"]),
        )
    else:
        _doubt_size_of_snow(record, unit)


def _doubt_size_of_snow(record: Record, unit: str) -> None:
    """Warn if the falls do not suit a unit that was not named for their own column."""
    sign = evidence.sign_against_snow_unit(record, unit)
    if sign is None:
        return
    others = [each for each in reversed(snow_units(record)) if each != unit]
    if unit == "mm":
        others = ["tenths of mm"]
    how = how_to_name(record.readings["snow"], "snow", [*others, unit])
    text = f"Snowfall is read in {unit}, but may be in another unit, because {sign}."
    record.note(text, Kind.DOUBT, "units", f"{how} The last of these keeps it as it is.")


def _snow_need(record: Record) -> Need:
    named = [naming(record, unit, "snow") for unit in snow_units(record)]
    left_out = Choice("columns", {record.readings["snow"].heading: None}, "to leave it out")
    if _looks_like_depth(record):
        return Need(f"the snow {_LOOKS_LIKE_DEPTH}", (left_out, *named))
    if record.in_ghcn:
        named = [Choice("units", "us", "inches"), Choice("units", "metric", "mm"), *named]
    cause = "no unit is recognised for snowfall, which could be inches, cm or mm."
    return Need(cause, (*named, left_out))


def _snow_needs_beside(record: Record, error: OptionsNeeded) -> list[Need]:
    """Ask about the snow as well, unless every answer about the temperatures would settle it."""
    if _has_snow_without_unit(record) and "columns" in error.options:
        return [_snow_need(record)]
    return []
