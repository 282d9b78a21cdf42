"""Fetch one station's file from NOAA, and keep it in a cache."""

import os
import re
from pathlib import Path
from typing import Literal

Network = Literal["ghcn", "igra"]

ADDRESS_VARIABLE, CACHE_VARIABLE = "MEMORANDA_NOAA_URL", "MEMORANDA_CACHE"
TIMEOUT_SECONDS = 30.0
_NOAA = "https://www.ncei.noaa.gov"
_IGRA = "data/integrated-global-radiosonde-archive"
_FILES = {
    "ghcn": "pub/data/ghcn/daily/all/{}.dly",
    "igra": _IGRA + "/access/data-por/{}-data.txt.zip",
}
_STATION_LISTS = {
    "ghcn": "pub/data/ghcn/daily/ghcnd-stations.txt",
    "igra": _IGRA + "/doc/igra2-station-list.txt",
}
# Country, network, and eight characters that hold a digit (so "temperature" is no station).
_STATION_ID = re.compile(r"[A-Z]{2}[A-Z0-9](?=.*[0-9])[A-Z0-9_-]{8}", re.ASCII | re.IGNORECASE)


class DownloadError(ValueError):
    """A station's file could not be had from NOAA."""


def is_station_id(text: str) -> bool:
    """Tell whether `text` has the form of a GHCN-Daily or IGRA station ID.

    >>> is_station_id("USW00094728"), is_station_id("station.csv")
    (True, False)
    """
    return _STATION_ID.fullmatch(text.strip()) is not None


def download(station: str, network: Network, *, refresh: bool = False) -> Path:
    """Give the path of a station's file, downloading it unless it is in the cache.

    A download that fails leaves nothing behind, and leaves an earlier copy as it was.
    """
    # Imported here because they are slow to load and most reading is of local files.
    import pooch
    import requests

    if not is_station_id(station):
        raise DownloadError(f"{station!r} is not a station ID: 11 characters such as USW00094728.")
    station = station.strip().upper()
    base = (os.environ.get(ADDRESS_VARIABLE) or _NOAA).rstrip("/")
    url = f"{base}/{_FILES[network].format(station)}"
    cache = Path(os.environ.get(CACHE_VARIABLE) or pooch.os_cache("climate-memoranda"))
    path = cache.expanduser() / url.rpartition("/")[2]
    if path.is_file() and not refresh:
        return path
    try:
        pooch.retrieve(url, None, path.name, path.parent, progressbar=True)
    except requests.RequestException as error:
        raise DownloadError(f"{station} could not be downloaded.") from error
    return path
