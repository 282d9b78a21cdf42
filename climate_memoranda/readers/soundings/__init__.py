"""Read radiosonde soundings, in any of the usual formats, into one table of levels."""

from __future__ import annotations

import os
from collections.abc import Iterable
from itertools import islice
from typing import IO, Any, TypeAlias

import pandas as pd

from climate_memoranda.readers.limits import MAX_SOUNDINGS, check_lines, within_memory
from climate_memoranda.readers.soundings import igra, iowa, saved, siphon, spc, wyoming
from climate_memoranda.readers.soundings.batch import Batch
from climate_memoranda.readers.soundings.frame import Frame
from climate_memoranda.readers.soundings.tidy import losses_of, tidy
from climate_memoranda.readers.source import EmptyFile, list_sources, read_source
from climate_memoranda.records.reporting import Kind, Note, inherited, warn_of_doubts

__all__ = ["read_soundings"]

PathOrId = str | os.PathLike[str]
Source: TypeAlias = PathOrId | IO[Any] | pd.DataFrame

# Each format has a mark that is found near the start of its files, and a parser.
_FORMATS = (
    (igra.HEADER, igra.parse),
    (spc.TITLE, spc.parse),
    (wyoming.LIST_MARK, wyoming.parse_list),
    (wyoming.CSV_MARK, wyoming.parse_csv),
    (iowa.JSON_MARK, iowa.parse_json),
    (iowa.CSV_MARK, iowa.parse_csv),
    (saved.MARK, saved.parse),
    (siphon.MARK, siphon.parse),
)
# A DataFrame's format is known by its heading for the dew point.
_BY_DEW_POINT = {
    "dewpoint_c": saved.read,
    "dewpoint": siphon.read,
    "dew point temperature_C": wyoming.read,
    "dwpc": iowa.read,
}
_CHARACTERS_TO_RECOGNISE = 100_000
_LONGEST_EMPTY_PAGE = 3000


def read_soundings(source: Source | Iterable[Source], *, refresh: bool = False) -> pd.DataFrame:
    """Read soundings into one row per level.

    The format is recognised by content, whether plain, gzipped or zipped: IGRA 2 data and derived
    files, Wyoming's text list and CSV, SPC text, Iowa Mesonet CSV and JSON, and the result of this
    function saved as CSV.

    Parameters
    ----------
    source : path, open file, str, DataFrame, or a list of these
        A file, a folder, a pattern such as ``"tucson/*.txt"``, or an IGRA station ID to download
        from NOAA. A DataFrame may come from siphon or from one of the CSV files above.
    refresh : bool, default False
        Download a station again although it is in the cache.

    Returns
    -------
    pandas.DataFrame
        The columns `station`, `time` (nominal, UTC), `pressure_hpa`, `height_m`, `temperature_c`,
        `dewpoint_c`, and the eastward and northward wind in knots, `u_kt` and `v_kt`. Unknown is
        NaN. Each sounding runs from the ground up. `climate_memoranda.report` lists what was left
        out or assumed.

    Examples
    --------
    >>> import io
    >>> made_up = "%TITLE%\\nXYZ 990504/0000\\n%RAW%\\n850, 1500, 17, 12, 270, 10\\n%END%"
    >>> levels = read_soundings(io.StringIO(made_up))
    >>> levels[["station", "time", "pressure_hpa", "dewpoint_c", "u_kt"]]
      station       time  pressure_hpa  dewpoint_c  u_kt
    0     XYZ 1999-05-04         850.0        12.0  10.0
    """
    batches = [batch for one in _listed(source) for batch in _batches(one, refresh)]
    losses = losses_of(batches)
    places = [batch.place for batch in batches if batch.place]
    with within_memory(batches[0].file):
        soundings = tidy(batches)
    if places and len(soundings["station"].cat.categories) == 1:
        soundings.attrs["name"] = places[-1]
    warn_of_doubts(losses)
    return soundings


def holds_soundings(text: str) -> bool:
    """Whether a text is surely in one of the formats of soundings."""
    start = text[:_CHARACTERS_TO_RECOGNISE]
    # A daily table may have a dew point and a pressure too, but not beside a height.
    if saved.MARK.search(start) or siphon.MARK.search(start):
        return "height" in start.lower() and "pressure" in start.lower()
    return any(mark.search(start) for mark, _ in _FORMATS)


def _listed(source: Any) -> list[Any]:
    """List the sources, taking the pair of tables that siphon makes of IGRA for one."""
    if not isinstance(source, list | tuple):
        return list_sources(source)
    if not source:
        raise ValueError("The list of sounding files is empty. Check the folder and the pattern.")
    if _is_siphons_pair(source):
        levels, headers = source
        return [levels.assign(station=headers["site_id"].iloc[0])]
    return [one for each in source for one in _listed(each)]


def _is_siphons_pair(sources: list[Any] | tuple[Any, ...]) -> bool:
    if len(sources) != 2 or not all(isinstance(each, pd.DataFrame) for each in sources):
        return False
    levels, headers = sources
    return "site_id" in headers and len(headers) > 0 and "station" not in levels


def _batches(source: Source, refresh: bool) -> list[Batch]:
    if isinstance(source, pd.DataFrame):
        batches = [_from_frame(source)]
    else:
        batches = _from_file(source, refresh)
    if not any(len(batch.times) or batch.loss for batch in batches):
        name = batches[0].file
        return [Batch.lost(name, f"{name} has a heading but no levels. Check its source.")]
    return batches


def _from_frame(frame: pd.DataFrame) -> Batch:
    table = Frame(frame)
    for heading, read in _BY_DEW_POINT.items():
        if heading in table:
            batch = read(table)
            batch.notes = [*inherited(frame), *batch.notes]
            batch.place = frame.attrs.get("name") or ""
            return batch
    raise ValueError(
        "The DataFrame has no dew point under a known heading. Give it the columns station, "
        "time, pressure_hpa, temperature_c and dewpoint_c, or pass the file itself."
    )


def _from_file(source: PathOrId | IO[Any], refresh: bool) -> list[Batch]:
    try:
        file = read_source(source, network="igra", refresh=refresh)
    except EmptyFile as error:
        # One empty month must not cost the others.
        return [Batch.lost(error.name, str(error))]
    name = file.name
    download_notes = file.notes
    text = file.text()
    is_unicode = file.encoding != "cp1252"
    # A full IGRA station would otherwise be held twice.
    del file

    with within_memory(name):
        # Pasting from a web page brings these along.
        text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{MINUS SIGN}", "-")
        batches = _parse(text, name)
    batches[0].notes.extend(download_notes)
    if not is_unicode:
        sentence = "The file is not Unicode, so names are read as Windows-1252."
        batches[0].notes.append(Note(sentence, Kind.ROUTINE, "encoding", source=name))
    return batches


def _parse(text: str, name: str) -> list[Batch]:
    start = text[:_CHARACTERS_TO_RECOGNISE]
    if not iowa.JSON_MARK.search(start):
        # Only JSON is rightly written on one line.
        check_lines(text, name)
    for mark, parse in _FORMATS:
        if mark.search(start):
            batches = list(islice(parse(text, name), MAX_SOUNDINGS + 1))
            if len(batches) > MAX_SOUNDINGS:
                raise ValueError(
                    f"{name} has more than the limit of {MAX_SOUNDINGS:,} soundings for its "
                    "format. Split it by station or by year."
                )
            return batches

    is_empty_page = len(text) < _LONGEST_EMPTY_PAGE and wyoming.EMPTY_PAGE.search(text)
    if is_empty_page or wyoming.NO_DATA.search(start):
        loss = f'{name} is a "no data" page, not a sounding. Ask for another station or time.'
        return [Batch.lost(name, loss)]
    raise ValueError(
        f"{name} is in no sounding format known here; it begins {start.strip()[:40]!r}. Give an "
        "IGRA 2 file, Wyoming's text list or CSV, SPC text, or Iowa Mesonet CSV or JSON, with "
        "its heading lines."
    )
