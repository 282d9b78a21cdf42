"""One record from several files of a station, whether they are split by year or by element."""

from dataclasses import replace

import numpy as np

from helpers.readers.daily.record import ABOUT, Readings, Record, choose_station
from helpers.readers.daily.units import convert, refuse_mixed_units, settle_units


def join(records: list[Record], system: str | None) -> Record:
    """Pool the readings before any is judged, so that the files give what one whole file would."""
    ids = {record.station: record.name or "" for record in records if record.station}
    if stations := ids or {record.name: "" for record in records if record.name}:
        choose_station(stations, None)
    # Files that state the same units are one export, and the units left unstated are one too.
    exports: dict[frozenset[tuple[str, str]], list[Record]] = {}
    for record in records:
        stated = frozenset((e, each.unit) for e, each in record.readings.items() if each.unit)
        exports.setdefault(stated, []).append(record)
    settled = []
    for export in exports.values():
        if system is None:
            refuse_mixed_units(export)
        settled.append(_pooled(export))
        settle_units(settled[-1], system)
    joined = _pooled(settled)
    joined.notes = [note for export in settled for note in export.notes]
    return joined


def _pooled(records: list[Record]) -> Record:
    pooled = Record()
    for key in ABOUT:
        given = [getattr(record, key) for record in records if getattr(record, key) is not None]
        setattr(pooled, key, given[-1] if given else None)
    for element in dict.fromkeys(element for record in records for element in record.readings):
        parts = [record.readings[element] for record in records if element in record.readings]
        if len({part.unit for part in parts}) > 1:
            unit = "F" if element in ("tmax", "tmin") else "inches"
            # What still has no unit holds no amount that is used.
            parts = [
                replace(p, values=convert(p.values, p.unit) if p.unit else 0 * p.values, unit=unit)
                for p in parts
            ]
        dates, values, flagged, presumed = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("dates", "values", "flagged", "presumed_zero")
        )
        pooled.readings[element] = Readings(
            dates, values, parts[0].unit, flagged, presumed, parts[0].heading
        )
    return pooled
