"""Fetch one station's file from NOAA, and keep it in a cache."""

import os
import re
import tempfile
import zipfile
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
# Country, network, and eight characters, which in a few IDs (US10box_001) include small letters.
# Typed all in small letters, only the commonest form counts: other words are mistyped file names.
_STATION_ID = re.compile(r"[A-Z]{2}[A-Z0-9](?=.*\d)[\w-]{8}|[a-z]{2}[a-z0-9]\d{8}", re.ASCII)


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
    # Imported here because it is slow to load and most reading is of local files.
    import pooch

    if not is_station_id(station):
        raise DownloadError(f"{station!r} is not a station ID: 11 characters such as USW00094728.")
    station = station.strip().upper() if station.islower() else station.strip()
    cache = Path(os.environ.get(CACHE_VARIABLE) or pooch.os_cache("climate-memoranda")).expanduser()
    path = cache / _FILES[network].format(station).rpartition("/")[2]
    try:
        if refresh or not path.is_file():
            cache.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                fresh = Path(scratch, path.name)
                _fetch(station, network, fresh)
                fresh.replace(path)
    except OSError as error:
        raise DownloadError(
            f"{station} cannot be saved in the cache ({error.strerror}). Set the environment "
            f"variable {CACHE_VARIABLE} to a folder that has room and that you may write to."
        ) from None
    return path


def _fetch(station: str, network: Network, path: Path) -> None:
    import pooch
    import requests

    base = (os.environ.get(ADDRESS_VARIABLE) or _NOAA).rstrip("/")
    url = f"{base}/{_FILES[network].format(station)}"
    fetch = pooch.HTTPDownloader(progressbar=True, chunk_size=1 << 16, timeout=TIMEOUT_SECONDS)
    try:
        fetch(url, str(path), None)
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", None)
        if status == 404:
            raise DownloadError(
                f"NOAA has no {network.upper()} station {station}. "
                f"Look up the ID in {base}/{_STATION_LISTS[network]}"
            ) from None
        cause = f"NOAA answered with error {status}"
    except requests.Timeout:
        cause = f"NOAA did not answer in {TIMEOUT_SECONDS:g} seconds"
    except requests.RequestException:
        began = path.exists() and path.stat().st_size
        cause = "the transfer broke off" if began else "NOAA cannot be reached; you may be offline"
    else:
        if _is_whole(path, station, network):
            return
        cause = "what arrived is not its whole file (does your network ask you to sign in?)"
    raise DownloadError(
        f"{station} was not downloaded: {cause}. Try again later, or fetch {url} another way "
        "and give the file's path."
    )


def _is_whole(path: Path, station: str, network: Network) -> bool:
    """NOAA's files change daily and so have no known hash; their form is all there is to check."""
    if network == "igra":
        return zipfile.is_zipfile(path)
    content = path.read_bytes()
    return content.startswith(station.encode("ascii")) and content.endswith(b"\n")
