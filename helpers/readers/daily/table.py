"""Tables with a date in each row: wide (a column an element) or long (a row an element)."""

import numpy as np
import pandas as pd

from helpers.readers.daily import dates, gsod
from helpers.readers.daily.cells import each_spelling, flags, numbers, text_of
from helpers.readers.daily.layout import BY_STATION, Layout, find_table
from helpers.readers.daily.names import (
    Columns,
    find_flags,
    find_roles,
    meaning,
    squashed,
    unit_named,
)
from helpers.readers.daily.record import (
    GHCN_ELEMENTS,
    GHCN_ID,
    GHCN_UNITS,
    Readings,
    Record,
    choose_station,
    listed,
)

_ELEMENTS = [*GHCN_ELEMENTS.values(), "weather"]
_PARTS = ("year", "month", "day")


def read(
    text: str, station: str | None, columns: Columns | None, date_format: str | None
) -> Record:
    layout = find_table(text)
    header, record = layout.header, Record(name=layout.title, notes=layout.notes)
    roles = find_roles(header, columns)
    at = {role: position for role, (position, _) in roles.items()}
    is_long = {"element", "value"} <= at.keys()
    measured = [at["value"]] if is_long else [at[role] for role in _ELEMENTS if role in at]
    if not measured or measured == [at.get("precipitation")]:
        raise _unnamed(header, "temperature, snowfall, thunder or hail")

    cells = _without_repeated_header(layout, measured)
    days = _dates(cells, header, at, date_format, record.notes)
    cells = _dated_rows(cells, days, at, measured, record.notes)
    cells = _one_station(cells, at, station, record)
    if is_long:
        elements = each_spelling(cells[at["element"]], _elements).astype("category")
        found = {role: (cells[elements == role], *roles["value"]) for role in _ELEMENTS}
    else:
        found = {role: (cells, *roles[role]) for role in _ELEMENTS if role in roles}
    for element, (rows, position, unit) in found.items():
        if len(rows):
            marks = {kind: rows[column] for kind, column in find_flags(header, position).items()}
            flagged, trace, presumed = flags(marks, len(rows))
            values = numbers(rows[position], element, record.notes, gsod.HOURLY * ("weather" in at))
            values = np.where(trace & np.isnan(values) & (element == "snow"), 0, values)
            if header is BY_STATION:
                unit = GHCN_UNITS.get(element)
            elif is_long and element in GHCN_UNITS:
                unit = _unit_of_rows(rows, at, element) or unit
            when = days[rows.index].to_numpy().astype("M8[D]")
            record.readings[element] = Readings(when, values, unit, flagged, presumed)
    if "weather" in record.readings:
        gsod.unpack(record)
    elif not record.in_ghcn and not {"tmax", "tmin", "snow"} <= record.readings.keys():
        named = columns if isinstance(columns, list | tuple) and not any(header) else header
        unused = [name for n, name in enumerate(named) if name and n not in at.values()]
        if unused:
            record.notes.append(f"Columns not used (see columns=): {listed(unused, 12)}.")
    return record


def _elements(names: pd.Series) -> pd.Series:
    return names.map(lambda name: meaning(name).role or "")


def _unit_of_rows(rows: pd.DataFrame, at: dict[str, int], element: str) -> str | None:
    """A long table may give a unit in the element's name, or in a column of its own."""
    units = {meaning(name).unit for name in rows[at["element"]].unique()} - {None}
    written = set(text_of(rows[at["unit"]])) - {""} if "unit" in at else set()
    units |= set(map(unit_named, written))
    if len(units) > 1 or None in units:
        raise ValueError(
            f"{element} is given in {listed(sorted(written or map(str, units)))}. Give it in one "
            "unit: F, C or tenths of C; inches, cm or mm."
        )
    return next(iter(units), None)


def _without_repeated_header(layout: Layout, measured: list[int]) -> pd.DataFrame:
    """Files joined end to end repeat their header."""
    cells = layout.cells
    names = [squashed(name) for name in layout.header]
    alike = cells[text_of(cells[measured[0]]).str.lower() == layout.header[measured[0]].lower()]
    if not any(names):
        return cells
    return cells.drop(alike.index[(alike.astype(str).map(squashed) == names).all(axis=1)])


def _dates(
    cells: pd.DataFrame,
    header: list[str],
    at: dict[str, int],
    date_format: str | None,
    notes: list[str],
) -> pd.Series:
    if cells.empty:
        raise ValueError("the table has a header but no rows. Export it again with some dates.")
    has_parts = all(part in at for part in _PARTS)
    if "date" not in at and not has_parts:
        if "year" in at and "month" in at:
            raise ValueError(dates.MONTHLY)
        # pandas leaves the header of an index blank.
        blank = 0 if any(header) and not header[0] else None
        if (position := at.get("day", at.get("time", blank))) is None:
            raise _unnamed(header, "the date")
        at["date"] = position
    if "date" in at:
        try:
            return each_spelling(
                cells[at["date"]], lambda t: dates.from_text(t, date_format, notes)
            )
        except ValueError:
            if not has_parts:
                raise
    return dates.from_parts(*(text_of(cells[at[part]]) for part in _PARTS))


def _dated_rows(
    cells: pd.DataFrame, days: pd.Series, at: dict[str, int], measured: list[int], notes: list[str]
) -> pd.DataFrame:
    """Leave out remarks and totals, but refuse a row of data whose date cannot be read."""
    if (undated := cells[days.isna()]).empty:
        return cells
    parts = [at["date"]] if "date" in at else [at[part] for part in _PARTS]
    written = undated[parts[0]].astype(str).str.cat(undated[parts[1:]].astype(str), sep=" ")
    values = undated[measured].astype(str).apply(lambda column: column.str.strip())
    has_value = ~values.apply(lambda c: c.str.fullmatch(r"-*|M|NA|-99+(?:\.9+)?")).all(axis=1)
    has_number = values.apply(lambda column: column.str.match(r"[-+.]*\d")).any(axis=1)
    dated = days.dropna().index
    among_data = (undated.index > dated.min()) & (undated.index < dated.max())
    is_total = (undated.index > dated.max()) & ~written.str.match(r"\s*\d")
    lost = written[has_value & (among_data | (has_number & ~is_total))]
    if len(lost) or len(undated) == len(cells):
        lost = lost if len(lost) else written
        raise ValueError(
            f"line {lost.index[0]} has {lost.iloc[0][:40]!r}, which is not a date. Correct or "
            "remove the line, or give date_format=, such as '%d/%m/%Y'."
        )
    notes.append(f"Lines without a date, left out: {listed(undated.index)}.")
    return cells[days.notna()]


def _one_station(
    cells: pd.DataFrame, at: dict[str, int], wanted: str | None, record: Record
) -> pd.DataFrame:
    def labels(role: str) -> pd.Series:
        if role not in at:
            return pd.Series("", cells.index)
        return each_spelling(cells[at[role]], _as_id if role != "name" else lambda text: text)

    ids, names = labels("station"), labels("name" if "name" in at else "place")
    # A bare "id" may be a mere row number, which changes from each row to the next.
    if "station" not in at and "id" in at:
        bare = labels("id")
        if GHCN_ID.fullmatch(bare.iloc[0]) or (bare == bare.shift()).mean() >= 0.5:
            ids = bare
    # GSOD gives the number 999999 to every station that has only a WBAN number.
    if "wban" in at:
        ids = ids.mask(ids.isin(["", "999999"]), labels("wban"))
    has_ids = bool((ids != "").any())
    keys = ids if has_ids else names
    # A spreadsheet may name the station on its first row only.
    keys = keys.mask(keys == "").ffill().bfill()
    if keys.isna().all():
        if wanted is not None and str(wanted).upper() != (record.name or "").upper():
            raise ValueError(f"station={wanted!r} was given, but the file has no station column.")
        return cells
    firsts = ~keys.duplicated()
    stations = dict(zip(keys[firsts], names[firsts], strict=True))
    key = choose_station(stations if has_ids else dict.fromkeys(stations, ""), wanted)
    record.station, record.name = key if has_ids else None, stations[key] or record.name
    return cells[keys == key]


def _as_id(text: pd.Series) -> pd.Series:
    upper = text.str.upper().str.removeprefix("GHCND:")
    return upper.where(upper.str.fullmatch(GHCN_ID.pattern), text)


def _unnamed(header: list[str], what: str) -> ValueError:
    if not any(header):
        return ValueError(
            f"the table has {len(header)} columns and no header. Name them in order with "
            "columns=, such as ['date', 'tmax_f', 'tmin_f', None], where None skips one."
        )
    return ValueError(
        f"no column is recognised as {what} among: {listed(header, 20)}. Say which is which with "
        "columns=, such as {'When': 'date', 'Hottest': 'tmax_f'}."
    )
