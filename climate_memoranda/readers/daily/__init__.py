"""Daily station files, recognised by content and brought to one tidy table."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import pandas as pd

from climate_memoranda.readers.advice import HoldsSoundings, OptionsNeeded
from climate_memoranda.readers.daily import dly, frames, table
from climate_memoranda.readers.daily.extras import copy_with, extra_columns
from climate_memoranda.readers.daily.joining import join
from climate_memoranda.readers.daily.layout import names_an_element
from climate_memoranda.readers.daily.names import Columns
from climate_memoranda.readers.daily.options import Options, with_all_needs
from climate_memoranda.readers.daily.overlooked import TableRecord
from climate_memoranda.readers.daily.record import ABOUT, OtherStation, Record
from climate_memoranda.readers.daily.tidy import tidy
from climate_memoranda.readers.daily.workbook import is_workbook, sheet_as_csv
from climate_memoranda.readers.limits import check_lines, within_memory
from climate_memoranda.readers.soundings import holds_soundings
from climate_memoranda.readers.source import list_sources, read_source
from climate_memoranda.readers.wording import listed
from climate_memoranda.records import snow_evidence
from climate_memoranda.records.reporting import (
    Kind,
    Note,
    as_note,
    in_order,
    inherited,
    noted,
    warn_of_doubts,
)

__all__ = ["read_daily"]

# These are the keyword arguments of `read_daily`, for code that passes them on.
READ_OPTIONS = ("units", "station", "columns", "date_format", "keep", "prefer", "refresh")
_ONE_OF_MANY = "To read the rest without this file, give a list or a narrower pattern."

# A file is its name with its text, or with its bytes if it is a .dly just as NOAA publishes it.
_File = tuple[str, str | bytes]


def read_daily(
    source: Any,
    *,
    units: str | None = None,
    station: str | None = None,
    columns: Columns | None = None,
    date_format: str | None = None,
    keep: str | Collection[str] | None = None,
    prefer: str | None = None,
    refresh: bool = False,
    also: str | Collection[str] | None = None,
) -> pd.DataFrame:
    """Read one station's daily record.

    The format is recognised by content. A known publisher's units stand unless the values belie
    them or `columns` names another. What you state beats anything that we would infer.

    Parameters
    ----------
    source : path, open file, str, DataFrame, xarray.Dataset, or a list of these
        A file, a table, or a GHCN-Daily ID to download from NOAA. A list, a folder or a pattern
        such as ``"data/*.csv"`` gives one station's files, split by year or by element.
    units : {"us", "metric", "ghcn"}, optional
        The units of columns to which neither the header nor the publisher gives any: F and
        inches, C and mm, or tenths of C and mm. The report says where they were not used. For
        snow in centimetres, use `columns`.
    station : str, optional
        The ID or name to take from a file of several stations.
    columns : dict or list, optional
        ``{"Hottest": "tmax_c", "Depth": None}`` renames and ignores columns. A list such as
        ``["date", "tmax_f", "tmin_f"]`` names them in order. A position, counted from 0, may
        stand for a name, as in ``{0: "year", 1: "month", 2: "day"}``.
    date_format : str, optional
        A `strptime` pattern, such as ``"%d/%m/%Y"``.
    keep : {"crossed", "outliers", "zeros"} or a list of these, optional
        Keep temperatures that are otherwise left out: a minimum above the maximum, a value far
        beyond all others of its calendar month, or days on which both are exactly 0.
    prefer : {"first", "last"}, optional
        Which file to trust where several overlap and disagree.
    refresh : bool, default False
        Download a station again although it is in the cache.
    also : {"precip_in", "depth_in"} or a list of these, optional
        More columns: the day's precipitation, and the depth of snow on the ground, in inches.
        They are NaN, with a warning, if the file lacks them or leaves their unit unclear.

    Returns
    -------
    pandas.DataFrame
        A row for every calendar day, with `tmax_f` and `tmin_f` (°F), `snow_in` (inches),
        `thunder` and `hail`. Unknown is NaN or NA. `attrs` holds "station", "name", "latitude"
        and "longitude", each None unless the file states it. `climate_memoranda.report` lists
        what was left out or assumed. Given its own result, `read_daily` returns a copy.

    Raises
    ------
    ValueError
        If the file cannot be read, or could be read in two ways. The message lists the
        arguments that would settle it.

    Examples
    --------
    >>> import io
    >>> file = io.StringIO("Date;Max Temp (C)\\n30.07.2001;30,0\\n01.08.2001;32,5\\n")
    >>> read_daily(file)["tmax_f"].tolist()
    [86.0, nan, 90.5]
    """
    options = Options(units, station, columns, date_format, _words(keep), prefer, _words(also))
    sources = list_sources(source)
    is_whole_source = len(sources) == 1 and station is None and not columns
    if is_whole_source and frames.is_tidy(sources[0], options.also):
        return copy_with(sources[0], options.also)

    download_notes: list[Note] = []
    files = [_load(each, refresh, download_notes) for each in sources]
    try:
        daily, notes = _read(files, options)
    except OptionsNeeded as error:
        raise with_all_needs(error, options, lambda trial: _read(files, trial)) from None
    warn_of_doubts(notes)
    # A table that was edited is read afresh, and would otherwise forget this.
    if isinstance(source, pd.DataFrame) and snow_evidence.KEY in source.attrs:
        daily.attrs.setdefault(snow_evidence.KEY, source.attrs[snow_evidence.KEY])
    return noted(daily, in_order([*inherited(*sources), *download_notes, *notes]))


def _words(given: str | Collection[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given or ())


def _load(source: Any, refresh: bool, download_notes: list[Note]) -> _File:
    if frames.is_in_memory(source):
        name = f"the {type(source).__name__}"
        with _blaming(name):
            return name, frames.as_csv(source)
    file = read_source(source, network="ghcn", refresh=refresh)
    download_notes += file.notes
    if dly.is_as_published(file.data):
        return file.name, file.data
    if is_workbook(file.data):
        with _blaming(file.name):
            return file.name, sheet_as_csv(file.data)
    text = file.text()
    check_lines(text, file.name)
    return file.name, text


def _read(files: list[_File], options: Options) -> tuple[pd.DataFrame, list[Note]]:
    """Make the table, and the notes for its report."""
    parts = _read_each(files, options)
    records = [record for _, record in parts]
    all_names = listed(dict(parts), most=2)
    with _blaming(all_names), _asking_further(records):
        record = records[0] if len(files) == 1 else join(records, options.units, options.prefer)
        wanted = record.extras_wanted(options.also)
        extras = partial(extra_columns, records, wanted, options.also, options.units)
        daily = tidy(record, options.units, options.keep, extras)
    daily.attrs.update({key: getattr(record, key) for key in ABOUT})
    if "snow" in record.readings:
        evidence = snow_evidence.evidence_in(daily)
        if any(evidence):
            daily.attrs[snow_evidence.KEY] = evidence
        for column in set(wanted) - set(options.also):
            del daily[column]

    idle = set.intersection(*(each.idle for each in records))
    if idle:
        text = f"These columns that you named had no effect: {listed(sorted(idle))}."
        record.note(text, Kind.CHANGE, "idle_columns")
    return daily, _notes_with_names([*parts, (all_names, record)])


@contextmanager
def _asking_further(records: list[Record]) -> Iterator[None]:
    """A caller who must answer a question anyway also sees the columns that would be lost."""
    try:
        yield
    except OptionsNeeded as error:
        # Several files may be split by element, and need not share their positions.
        if len(records) > 1 or not isinstance(records[0], TableRecord):
            raise
        raise OptionsNeeded([*error.needs, *records[0].further_needs()]) from None


def _read_each(files: list[_File], options: Options) -> list[tuple[str, Record]]:
    """Read the files that hold the station, and pass over those that hold only others."""
    alone = len(files) == 1
    parts = []
    refusals = []
    for name, content in files:
        with _blaming(name, "" if alone else _ONE_OF_MANY):
            try:
                parts.append((name, _read_one(content, options, alone)))
            except OtherStation as error:
                refusals.append(f"{name}: {error}")
    if not parts:
        distinct = list(dict.fromkeys(refusals))
        raise ValueError(" ".join(distinct[:5]))
    return parts


def _read_one(content: str | bytes, options: Options, alone: bool) -> Record:
    if isinstance(content, bytes) or dly.recognises(content):
        return dly.read(content, options.station, options.columns, options.also)
    try:
        return table.read(
            content,
            options.station,
            options.columns,
            options.date_format,
            alone,
            options.units,
            options.also,
        )
    except ValueError:
        if holds_soundings(content) and not names_an_element(content):
            raise HoldsSoundings(
                "this file holds soundings, not daily values. Read it with "
                "climate_memoranda.read_soundings, or give it to a briefing as its soundings "
                "(soundings= in Python, --soundings for the command)."
            ) from None
        raise


def _notes_with_names(parts: list[tuple[str, Record]]) -> list[Note]:
    """Say each note once, with the names of the files of which it is true."""
    names_of: dict[str, list[str]] = {}
    for name, record in parts:
        for note in record.notes:
            names = names_of.setdefault(note, [])
            if name not in names:
                names.append(name)
    return [as_note(note).about(listed(names, most=2)) for note, names in names_of.items()]


@contextmanager
def _blaming(name: str, remark: str = "") -> Iterator[None]:
    """Put the file's name before the message of an error, and a remark after it."""
    with within_memory(name):
        try:
            yield
        except OptionsNeeded as error:
            raise OptionsNeeded(error.needs, name, remark) from None
        except HoldsSoundings as error:
            raise HoldsSoundings(f"{name}: {error} {remark}".rstrip()) from None
        except ValueError as error:
            raise ValueError(f"{name}: {error} {remark}".rstrip()) from None
