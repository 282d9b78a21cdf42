"""Tables with a date in each row: wide (a column an element) or long (a row an element)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from helpers.readers.daily import dates, formats, gsod
from helpers.readers.daily.cells import each_spelling, flags, mentions, numbers, text_of
from helpers.readers.daily.layout import BY_STATION, Layout, find_table
from helpers.readers.daily.names import (
    Columns,
    Meaning,
    find_flags,
    find_roles,
    meaning,
    position_of,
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
from helpers.readers.spelling import number

_ELEMENTS = [*GHCN_ELEMENTS.values(), "weather"]
_PARTS = ("year", "month", "day")


def read(
    text: str,
    station: str | None,
    columns: Columns | None,
    date_format: str | None,
    *,
    alone: bool = True,
) -> Record:
    """Unless it stands `alone`, a file may lack some of `columns`, or hold only precipitation."""
    layout = find_table(text)
    header, record = layout.header, Record(name=layout.title, notes=layout.notes)
    form = formats.recognise(header)
    columns, renamed = _split_columns(columns, layout, alone)
    roles = find_roles(header, columns, form.meanings(header))
    at = {role: position for role, (position, _) in roles.items()}
    for event in ("thunder", "hail"):
        if "events" in at and event not in at and mentions(layout.cells[at["events"]], event).any():
            at[event], roles[event] = at["events"], roles["events"]
    is_long = {"element", "value"} <= at.keys()
    measured = [at["value"]] if is_long else [at[role] for role in _ELEMENTS if role in at]
    if not measured or (alone and measured == [at.get("precipitation")]):
        raise _unnamed(header, "temperature, snowfall, thunder or hail")

    cells = _without_repeated_header(layout, measured)
    days = _dates(cells, header, at, date_format, record.notes)
    cells = _dated_rows(cells, days, at, measured, record.notes)
    cells = _one_station(cells, at, station, record, layout.above, form)
    if is_long:
        found = _long_rows(cells, at, roles["value"][1], renamed, header is BY_STATION)
    else:
        found = {e: (cells, *roles[e], header[at[e]] or at[e]) for e in _ELEMENTS if e in roles}
    names = [squashed(name) for name in header]
    for element, (rows, position, unit, heading) in found.items():
        marks = {kind: rows[column] for kind, column in find_flags(header, position).items()}
        flagged, trace, presumed = flags(marks, len(rows))
        grade, highest = form.grades.get(element, (None, 0))
        if grade in names:
            grades = each_spelling(rows[names.index(grade)], lambda text: text.map(number))
            flagged = flagged | (grades > highest).to_numpy()
        values = numbers(rows[position], element, record.notes, gsod.HOURLY * ("weather" in at))
        values = np.where(trace & np.isnan(values) & (element == "snow"), 0, values)
        when = days[rows.index].to_numpy().astype("M8[D]")
        record.readings[element] = Readings(when, values, unit, flagged, presumed, heading)
    record.notes += filter(None, [form.note])
    if "weather" in record.readings:
        gsod.unpack(record)
    elif not record.in_ghcn and not {"tmax", "tmin", "snow"} <= record.readings.keys():
        named = columns if isinstance(columns, list | tuple) and not any(header) else header
        used = [*at.values(), *(names.index(g) for g, _ in form.grades.values() if g in names)]
        if unused := [name for n, name in enumerate(named) if name and n not in used]:
            record.notes.append(f"Columns not used (see columns=): {listed(unused, 12)}.")
    return record


def _split_columns(
    columns: Columns | None, layout: Layout, alone: bool
) -> tuple[Columns | None, dict[str, Meaning]]:
    """Set apart the pairs that name a long table's elements, or the columns of another file."""
    if not isinstance(columns, Mapping):
        return columns, {}
    held = [at for at, name in enumerate(layout.header) if meaning(name).role == "element"]
    elements = set(text_of(layout.cells[held[0]]).str.casefold()) if held else set()
    here, renamed = {}, {}
    for theirs, ours in columns.items():
        if str(theirs).casefold() in elements:
            renamed[str(theirs).casefold()] = meaning(ours)
        elif alone or any(position_of(key, layout.header) is not None for key in (theirs, ours)):
            here[theirs] = ours
    return here, renamed


def _long_rows(
    cells: pd.DataFrame,
    at: dict[str, int],
    unit: str | None,
    renamed: dict[str, Meaning],
    in_ghcn_units: bool,
) -> dict[str, tuple[pd.DataFrame, int, str | None, str | int]]:
    """Give each element's rows, with the position, unit and name of its values."""
    names = text_of(cells[at["element"]]).astype("category")
    meanings = {name: renamed.get(name.casefold(), meaning(name)) for name in names.unique()}
    found = {}
    for element in _ELEMENTS:
        if spelled := [name for name, each in meanings.items() if each.role == element]:
            rows, own = cells[names.isin(spelled)], GHCN_UNITS.get(element)
            if own and not in_ghcn_units:
                own = _unit_of_rows(rows, at, element, {meanings[n].unit for n in spelled}) or unit
            found[element] = (rows, at["value"], own, spelled[0])
    return found


def _unit_of_rows(
    rows: pd.DataFrame, at: dict[str, int], element: str, in_names: set[str | None]
) -> str | None:
    """A long table may give a unit in the element's name, or in a column of its own."""
    written = set(text_of(rows[at["unit"]])) - {""} if "unit" in at else set()
    units = in_names - {None} | set(map(unit_named, written))
    if len(units) > 1 or None in units:
        raise ValueError(
            f"{element} is given in {listed(sorted(written or map(str, units)))}. Give it in one "
            "unit: F, C, K or tenths of C; inches, cm or mm."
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
        if {"year", "day"} <= at.keys() and "doy" not in at and date_format is None:
            largest = pd.to_numeric(text_of(cells[at["day"]]), errors="coerce").max()
            if largest <= 31:
                raise ValueError(
                    "there is a year and a day, but no month. If the days count from 1 January, "
                    f"give columns={{{header[at['day']] or at['day']!r}: 'doy'}}."
                )
            if largest <= 366:
                at["doy"] = at["day"]
        if {"year", "doy"} <= at.keys():
            return dates.from_day_of_year(text_of(cells[at["year"]]), text_of(cells[at["doy"]]))
        if {"year", "month"} <= at.keys() and "time" not in at:
            raise ValueError(dates.MONTHLY)
        # pandas leaves the header of an index blank.
        blank = 0 if any(header) and not header[0] else None
        if (position := at.get("day", at.get("time", blank))) is None:
            raise _unnamed(header, "the year" if "doy" in at else "the date")
        at["date"] = position
    if "date" in at:
        written = cells[at["date"]]
        if date_format and "%y" not in date_format.lower() and "year" in at:
            years = text_of(cells[at["year"]]).str.removesuffix(".0")
            written, date_format = years + " " + text_of(written), f"%Y {date_format}"
        try:
            return each_spelling(written, lambda text: dates.from_text(text, date_format, notes))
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
    parts = [at["date"]] if "date" in at else [at[p] for p in (*_PARTS, "doy") if p in at]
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
            "remove the line"
            + (
                ", or give its pattern as date_format=, such as '%d/%m/%Y'."
                if "date" in at
                else "."
            )
        )
    notes.append(f"Lines without a date, left out: {listed(undated.index)}.")
    return cells[days.notna()]


def _one_station(
    cells: pd.DataFrame,
    at: dict[str, int],
    wanted: str | None,
    record: Record,
    above: str,
    form: formats.Format,
) -> pd.DataFrame:
    """Keep one station's rows, and tell `record` its ID, name and position."""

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
    if keys.notna().any():
        firsts = ~keys.duplicated()
        stations = dict(zip(keys[firsts], names[firsts], strict=True))
        key = choose_station(stations if has_ids else dict.fromkeys(stations, ""), wanted)
        record.station, record.name = key if has_ids else None, stations[key] or record.name
        cells = cells[keys == key]
    stated = formats.stated_above(above, form, record.station)
    record.station = record.station or stated.get("station")
    record.name = record.name or stated.get("name")
    if wanted is not None and keys.isna().all():
        if not (label := record.station or record.name):
            raise ValueError(f"station={wanted!r} was given, but the file has no station column.")
        choose_station({label: record.name or ""}, wanted)
    written = [
        [stated.get(axis, ""), *(cells[at[axis]].unique() if axis in at else [])]
        for axis in ("latitude", "longitude")
    ]
    # A station that moved is where it stood last.
    north, east = (next(filter(np.isfinite, map(_degrees, w[::-1])), np.nan) for w in written)
    if abs(north) <= 90 and -180 <= east <= 360 and (north or east):
        record.latitude, record.longitude = north, east - 360 * (east > 180)
    return cells


def _degrees(text: str) -> float:
    text = text.strip().upper().replace(",", ".").replace("−", "-")
    value = number(text.rstrip("NSEW° "))
    return -abs(value) if text.endswith(("S", "W")) else value


def _as_id(text: pd.Series) -> pd.Series:
    bare = text.str.replace("^GHCND:", "", regex=True, case=False)
    # A few IDs have small letters, but never in the country's code.
    ids = bare.where(bare.str.fullmatch(GHCN_ID.pattern), bare.str.upper())
    return ids.where(ids.str.fullmatch(GHCN_ID.pattern), text)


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
