"""The table of `read_soundings` itself, saved as CSV or typed in with the same headings."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from climate_memoranda.readers.soundings.batch import Batch, direction_and_speed
from climate_memoranda.readers.soundings.table import Table
from climate_memoranda.records.missing_codes import TROPOSPHERE_CODES
from climate_memoranda.records.reporting import Kind, Note

MARK = re.compile(r"dewpoint[_ (]+c(?![a-z])", re.IGNORECASE)
_OPTIONAL = ("height_m", "u_kt", "v_kt")
_STRATOSPHERE_HPA = 300


def parse(text: str, file: str) -> Iterator[Batch]:
    """Read the table from a file."""
    yield read(Table(text, file, MARK))


def read(table: Table) -> Batch:
    """Take the levels; height and wind may be left out."""
    pressure = table.numbers("pressure_hpa")
    temperature = table.numbers("temperature_c")
    dewpoint = table.numbers("dewpoint_c")
    for values in (temperature, dewpoint):
        values[np.isin(values, TROPOSPHERE_CODES) & (pressure >= _STRATOSPHERE_HPA)] = np.nan
    height, u, v = (table.numbers_or_nan(name) for name in _OPTIONAL)
    levels = [pressure, height, temperature, dewpoint, *direction_and_speed(u, v)]

    batch = Batch.from_rows(table.file, table.stations("station"), table.times("time"), levels)
    absent = [name for name in _OPTIONAL if name not in table]
    if absent:
        sentence = f"There is no column {' or '.join(absent)}."
        batch.notes.append(Note(sentence, Kind.ROUTINE, "absent", source=table.file))
    return batch.without_last() if table.is_cut_off else batch
