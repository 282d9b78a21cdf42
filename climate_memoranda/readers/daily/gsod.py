"""What sets NOAA's Global Summary of the Day apart from any other wide table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from climate_memoranda.readers.daily.record import TEMPERATURES, Record
from climate_memoranda.records.reporting import Kind

# FRSHTT has a digit each for fog, rain, snow, hail, thunder and tornado.
_PLACE_VALUES = {"hail": 100, "thunder": 10}
# In older exports this follows an extreme that was taken from the hourly reports.
HOURLY = "*"


def unpack(record: Record) -> None:
    """Take thunder and hail from the weather digits, and give the values their units."""
    weather = record.readings.pop("weather")
    for event, place in _PLACE_VALUES.items():
        digits = np.floor(weather.values / place) % 10
        record.readings[event] = replace(weather, values=digits)
    for readings in record.readings_of(*TEMPERATURES):
        if readings.unit is None:
            readings.unit = "F"
            readings.unit_is_customary = True
    for readings in record.extras.values():
        if readings.unit is None:
            readings.unit = "inches"
            readings.unit_is_customary = True
    # Many early years have every whole degree raised by 0.3 or 0.4 F.
    record.hides_whole_degrees = True
    record.note("GSOD days run from midnight UTC, not local midnight.", Kind.ROUTINE, "publisher")
