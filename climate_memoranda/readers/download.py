"""Get a station's file: from the cache, or else from the first of NOAA's servers that has it."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

from climate_memoranda.readers.noaa import catalogue, contents, transfer
from climate_memoranda.readers.noaa.cache import (
    cache_folder,
    keep,
    note_on_kept_copy,
    scratch_in_cache,
)
from climate_memoranda.readers.noaa.ids import current_id, is_station_id, known_ids, plain_id
from climate_memoranda.readers.noaa.transfer import Damaged, DownloadError, Location, NotFound
from climate_memoranda.records.reporting import Kind, Note, doubt

Network = Literal["ghcn", "igra"]

_GHCN_FOLDER = "pub/data/ghcn/daily"
_IGRA_FOLDER = "data/integrated-global-radiosonde-archive"
_OLD_CANADIAN_FILE = (
    "This is the file of {old}, an ID that NOAA replaced with {new} in October 2026. Most such "
    "files end in April 2024. To look for the newer file, download again with refresh=True."
)
_NEW_CANADIAN_FILE = "NOAA has renamed {old} as {new}, so the file of {new} is used."
_UNCONFIRMED = (
    "{name} {sign}, so its end may be missing. It is used this once, and will be downloaded again "
    "next time."
)
_UNCONFIRMED_FOLDER = "unconfirmed"


class _Shorter(Damaged):
    """What arrived is sound as far as it goes, but holds less than the copy in the cache."""


def download(station: str, network: Network, *, refresh: bool = False) -> Path:
    """Give the path of a station's file, downloading it unless it is in the cache.

    A download that fails leaves nothing behind, and leaves an earlier copy as it was. If what
    arrives is damaged, or holds less than that copy, the copy is given with a warning. The file
    is named for the ID that was used, which in Canada may not be the one that was asked for.
    """
    path, _ = download_with_notes(station, network, refresh=refresh)
    return path


def download_with_notes(
    station: str, network: Network, *, refresh: bool = False
) -> tuple[Path, list[Note]]:
    """Do as `download` does, and give the lines for a report as well."""
    if not is_station_id(station):
        raise DownloadError(f"{station!r} is not a station ID: 11 characters such as USW00094728.")
    station = plain_id(station)

    cached = None if refresh else _find_in_cache(station, network)
    path, notes = (cached, []) if cached else _download_to_cache(station, network)
    notes += notes_on(station, path)

    for note in notes:
        # A change of ID is worth a warning only when the file first arrives.
        if note.kind is Kind.DOUBT or not cached:
            doubt(note)
    return path, notes


def notes_on(station: str, path: Path) -> list[Note]:
    """Give the lines for a report on the ID of the file that `download` gave for `station`."""
    asked = plain_id(station)
    used = path.name[: len(asked)]
    notes = []
    if used != current_id(used):
        text = _OLD_CANADIAN_FILE.format(old=used, new=current_id(used))
        notes.append(Note(text, Kind.DOUBT, "download"))
    elif used != asked:
        text = _NEW_CANADIAN_FILE.format(old=asked, new=used)
        notes.append(Note(text, Kind.CHANGE, "download"))
    return notes


def fetch(address: str, path: Path, well_formed: Callable[[Path], bool], instead: str) -> bool:
    """Save the file at `address` on NCEI's server, and tell whether it is certainly whole.

    An error advises the user to do `instead`.
    """
    location = Location(transfer.NCEI, address)
    try:
        return transfer.save(location, path, well_formed)
    except DownloadError as failure:
        raise transfer.explain(path.name, {location: failure}, instead) from None


def _locations(station: str, network: Network) -> list[Location]:
    """List the places at which NOAA keeps a station's file, in the order of trying."""
    if network == "igra":
        return [Location(transfer.NCEI, f"{_IGRA_FOLDER}/access/data-por/{station}-data.txt.zip")]
    return [
        Location(transfer.NCEI, f"{_GHCN_FOLDER}/all/{station}.dly"),
        Location(transfer.BUCKET, f"csv/by_station/{station}.csv"),
    ]


def _find_in_cache(station: str, network: Network) -> Path | None:
    # The file of an old Canadian ID is stale, so it does not serve one who asks for the new ID.
    for each_id in (current_id(station), station):
        copies = _copies(each_id, network)
        if copies:
            return copies[0]
    return None


def _copies(station: str, network: Network) -> list[Path]:
    """List the cache's files of one ID, with the newest first."""
    paths = [cache_folder() / location.file_name for location in _locations(station, network)]
    # Unlike Path.is_file, this does not raise an error where access is denied.
    copies = [path for path in paths if os.path.isfile(path)]  # noqa: PTH113
    return sorted(copies, key=lambda path: path.stat().st_mtime_ns, reverse=True)


def _download_to_cache(station: str, network: Network) -> tuple[Path, list[Note]]:
    failures: dict[Location, DownloadError] = {}
    with scratch_in_cache(station) as scratch:
        for each_id in known_ids(station):
            copies = _copies(each_id, network)
            sound = [copy for copy in copies if contents.is_sound(each_id, copy.suffix, copy)]
            for location in _locations(each_id, network):
                try:
                    return _download_from(location, each_id, scratch, sound)
                except DownloadError as failure:
                    failures[location] = failure
            if sound and _any_is(Damaged, failures):
                is_shorter = _any_is(_Shorter, failures)
                return sound[0], [note_on_kept_copy(each_id, sound, is_shorter)]
            # Servers that are only down give no reason to settle for an old ID's stale file.
            if not _any_is(NotFound, failures):
                break

    if transfer.all_missing(failures):
        raise _no_such_station(station, network)
    instead = "fetch the file another way and give its path"
    if _find_in_cache(station, network):
        instead = "read the earlier copy, which is kept, without refreshing it"
    raise transfer.explain(station, failures, instead)


def _any_is(kind: type[DownloadError], failures: dict[Location, DownloadError]) -> bool:
    return any(isinstance(failure, kind) for failure in failures.values())


def _download_from(
    location: Location, station: str, scratch: Path, sound_copies: list[Path]
) -> tuple[Path, list[Note]]:
    fresh = scratch / location.file_name
    end_is_marked = transfer.save(
        location, fresh, partial(contents.is_sound, station, fresh.suffix)
    )
    if sound_copies and contents.amount_in(fresh) < contents.amount_in(sound_copies[0]):
        raise _Shorter("what arrived holds less than the copy in the cache")

    if not end_is_marked:
        return _use_once(fresh, "came with no stated length")
    if fresh.suffix != ".zip" and not sound_copies:
        last_year = contents.last_year_in(station, fresh)
        listed_year = _last_listed_year(station)
        # The list may be newer than a mirror's file by the turn of a year.
        if last_year < listed_year - 1:
            sign = f"ends in {last_year}, but the station list says that it runs to {listed_year}"
            return _use_once(fresh, sign)
    return keep(fresh, cache_folder()), []


def _use_once(fresh: Path, sign: str) -> tuple[Path, list[Note]]:
    """Put a file that may be cut off where it will not be taken for a whole copy."""
    path = keep(fresh, cache_folder() / _UNCONFIRMED_FOLDER)
    text = _UNCONFIRMED.format(name=path.name, sign=sign)
    advice = f"If it is whole, give its path, {path}, in place of the ID."
    return path, [Note(text, Kind.DOUBT, "download", advice=advice)]


def _last_listed_year(station: str) -> int:
    """Give 0 if the list does not know, since a download does not depend on it."""
    try:
        entries = catalogue.read_list().reindex(known_ids(station))
    except ValueError:
        return 0
    return int(catalogue.last_years(entries).fillna(0).max())


def _no_such_station(station: str, network: Network) -> NotFound:
    if network == "igra":
        station_list = Location(transfer.NCEI, f"{_IGRA_FOLDER}/doc/igra2-station-list.txt")
        return NotFound(
            f"NOAA has no IGRA station {station} at its usual address. Either the ID is wrong or "
            f"the files have moved. Look up the ID in {station_list.url}"
        )
    station_list = Location(transfer.NCEI, f"{_GHCN_FOLDER}/ghcnd-stations.txt")
    return NotFound(
        f"NOAA has no GHCN station {station}, on its own server or in its open-data bucket. "
        f"Look up the ID with climate_memoranda.find_stations or in {station_list.url}"
    )
