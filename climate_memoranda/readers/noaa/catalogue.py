"""The list of GHCN-Daily's stations: the one that we ship, or a newer one in the cache."""

from __future__ import annotations

import gzip
import re
import zlib
from functools import lru_cache
from pathlib import Path

import pandas as pd

from climate_memoranda.files import write_file
from climate_memoranda.paths import OBSERVED
from climate_memoranda.readers.noaa import transfer
from climate_memoranda.readers.noaa.cache import (
    cache_folder,
    keep,
    note_on_kept_copy,
    scratch_in_cache,
)
from climate_memoranda.readers.noaa.transfer import Damaged, DownloadError, Location
from climate_memoranda.records.reporting import Note

EXTRACT = "ghcn-stations.csv.gz"
ELEMENTS = {
    "tmax": "TMAX",
    "tmin": "TMIN",
    "precip": "PRCP",
    "snow": "SNOW",
    "thunder": "WT03",
    "hail": "WT05",
}
# These are the columns of ghcnd-stations.txt, as NOAA's readme gives them.
_FIELDS = {
    "id": slice(0, 11),
    "name": slice(41, 71),
    "state": slice(38, 40),
    "latitude": slice(12, 20),
    "longitude": slice(21, 30),
    "elevation_m": slice(31, 37),
}
_INSTEAD = "search the list at hand, without refreshing it"
# Each line of both files begins with an ID and a latitude.
_LINE = re.compile(rb"^([\w-]{11}) +-?\d+\.\d[^<\n]*\n", re.MULTILINE)
# The two files may be a day apart, and so differ by a few stations.
_MOST_UNMATCHED = 3


def read_list() -> pd.DataFrame:
    """Give every station by ID, with its place and the first and last year of each element."""
    refreshed = cache_folder() / EXTRACT
    try:
        if refreshed.is_file():
            return _read(refreshed)
    except PermissionError:
        # A cache that belongs to someone else should not stop a search.
        pass
    return _read(OBSERVED / EXTRACT)


def spans(stations: pd.DataFrame) -> pd.DataFrame:
    """Count the years from the first to the last of each element. An absent one has 0."""
    years = {name: stations[f"{name}_last"] - stations[f"{name}_first"] + 1 for name in ELEMENTS}
    return pd.DataFrame(years).fillna(0)


def last_years(stations: pd.DataFrame) -> pd.Series:
    """Give the last year in which each station reported any element."""
    return stations[[f"{name}_last" for name in ELEMENTS]].max(axis=1)


def refresh_list() -> list[Note]:
    """Download today's list into the cache. A failure leaves the earlier list in use.

    If the download is damaged or shorter, and the cache has a list, a note says that it is kept.
    """
    copy = cache_folder() / EXTRACT
    with scratch_in_cache("The station list") as scratch:
        count_before = _count_stations(copy)
        try:
            fresh = _download_extract(scratch)
        except Damaged:
            if not count_before:
                raise
            return [note_on_kept_copy("the station list", [copy], is_shorter=False)]
        if _count_stations(fresh) < count_before:
            return [note_on_kept_copy("the station list", [copy], is_shorter=True)]
        keep(fresh, cache_folder())
    _read.cache_clear()
    return []


def _count_stations(file: Path) -> int:
    """A list that is absent or damaged has none."""
    try:
        return len(_read.__wrapped__(file))
    except (OSError, ValueError):
        return 0


def _download_extract(scratch: Path) -> Path:
    stations = _download("ghcnd-stations.txt", scratch)
    inventory = _download("ghcnd-inventory.txt", scratch)
    if _ends_before(stations, inventory) or _ends_before(inventory, stations):
        raise Damaged(f"NOAA's station list arrived cut off. Try again later, or {_INSTEAD}.")
    try:
        extract(stations, inventory, scratch / EXTRACT)
    except (ValueError, TypeError) as error:
        raise Damaged(
            f"NOAA's station list is not in the known form ({error}). Please {_INSTEAD}."
        ) from error
    return scratch / EXTRACT


def _ends_before(file: Path, other: Path) -> bool:
    """Both of NOAA's files run through the same IDs in order, so each shows a cut in the other."""
    last = max(_LINE.findall(file.read_bytes()))
    beyond = {station for station in _LINE.findall(other.read_bytes()) if station > last}
    return len(beyond) > _MOST_UNMATCHED


def extract(stations: Path, inventory: Path, to: Path) -> None:
    """Reduce NOAA's ghcnd-stations.txt and ghcnd-inventory.txt to the list that is searched."""
    table = _read_places(stations)

    names = ["id", "latitude", "longitude", "element", "first", "last"]
    years = pd.read_csv(inventory, sep=r"\s+", names=names, index_col="id", encoding="ascii")
    for element, code in ELEMENTS.items():
        rows = years[years["element"] == code]
        ends = rows.groupby("id").agg({"first": "min", "last": "max"})
        table = table.join(ends.astype("Int64").add_prefix(f"{element}_"))

    content = table.to_csv(lineterminator="\n").encode("utf-8")
    write_file(Path(to), gzip.compress(content, mtime=0), overwrite=True)


def _read_places(stations: Path) -> pd.DataFrame:
    text = stations.read_text(encoding="utf-8", errors="replace")
    lines = pd.Series(text.rstrip().split("\n"))
    table = pd.DataFrame({name: lines.str[field].str.strip() for name, field in _FIELDS.items()})
    table = table.drop_duplicates("id").set_index("id")
    table = table.astype({"latitude": float, "longitude": float, "elevation_m": float})
    # NOAA writes -999.9 for an unknown elevation.
    table["elevation_m"] = table["elevation_m"].where(table["elevation_m"] > -999)
    return table


def _download(name: str, folder: Path) -> Path:
    locations = [
        Location(transfer.NCEI, f"pub/data/ghcn/daily/{name}"),
        Location(transfer.BUCKET, name),
    ]
    failures: dict[Location, DownloadError] = {}
    for location in locations:
        try:
            if transfer.save(location, folder / name, _lists_stations):
                return folder / name
            failures[location] = DownloadError("it came with no stated length, and may be cut off")
        except DownloadError as failure:
            failures[location] = failure
    raise transfer.explain(name, failures, _INSTEAD)


def _lists_stations(file: Path) -> bool:
    content = file.read_bytes()
    return content.endswith(b"\n") and len(_LINE.findall(content)) == content.count(b"\n")


@lru_cache(maxsize=1)
def _read(file: Path) -> pd.DataFrame:
    try:
        # Only a blank is missing, because "NA" and "NAN" are names.
        table = pd.read_csv(
            file, index_col="id", keep_default_na=False, na_values="", low_memory=False
        )
    except (EOFError, ValueError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"{file} is damaged. Delete it, or refresh the list.") from error
    return table.fillna({"name": "", "state": ""})
