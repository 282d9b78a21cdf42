"""Fetch one file from one of NOAA's servers, and say plainly why that failed."""

from __future__ import annotations

import gzip
import math
import os
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urljoin

from climate_memoranda.files import written_aside
from climate_memoranda.progress import progress_bar

# requests is imported where needed, because it loads slowly and most files are local.
if TYPE_CHECKING:
    import requests

ADDRESS_VARIABLE = "MEMORANDA_NOAA_URL"
# These are NOAA's National Centers for Environmental Information, and its open-data bucket.
NCEI = "https://www.ncei.noaa.gov"
BUCKET = "https://noaa-ghcn-pds.s3.amazonaws.com"
TIMEOUT_SECONDS = 30.0
# One of these pauses comes before each further try.
PAUSES_SECONDS = (1.0, 2.0, 4.0)
LONGEST_PAUSE_SECONDS = 60.0
_BUSY_STATUSES = (429, 500, 502, 503, 504)
_BLOCK_BYTES = 65_536
_NOT_WHOLE = "what arrived is not its whole file (does your network ask you to sign in?)"


class DownloadError(ValueError):
    """A file could not be had from NOAA."""


class NotFound(DownloadError):
    """NOAA has no file at the address."""


class Damaged(DownloadError):
    """The transfer ended as it should, but what arrived cannot be trusted."""


class _TemporaryFailure(Exception):
    """A failure that may not recur, with the seconds that the server asks us to wait."""

    def __init__(self, cause: str, wait_seconds: float = 0.0) -> None:
        super().__init__(cause)
        self.wait_seconds = wait_seconds


@dataclass(frozen=True)
class Location:
    """A file on one of NOAA's servers."""

    server: str
    address: str

    @property
    def url(self) -> str:
        """The file's whole address. The user's mirror stands in for every server."""
        server = _mirror() or self.server
        return f"{server.rstrip('/')}/{self.address}"

    @property
    def file_name(self) -> str:
        return self.address.rpartition("/")[2]


def save(location: Location, path: Path, well_formed: Callable[[Path], bool]) -> bool:
    """Save a file at `path`, and tell whether it is certainly whole.

    A text file that comes with no stated length may have been cut at the end of any line. It is
    fetched until two copies agree, and the result is then False. A failure leaves `path` as it
    was, and raises a `DownloadError` whose text is the cause alone.
    """
    with written_aside(path, overwrite=True) as draft:
        return _save_with_retries(location, draft, well_formed)


def explain(name: str, failures: dict[Location, DownloadError], instead: str) -> DownloadError:
    """Make one error of what went wrong at each location, with the advice to do `instead`."""
    lines = [f"{name} was not downloaded."]
    for location, failure in failures.items():
        lines.append(f"  {location.url}: {failure}.")
    if all_missing(failures):
        lines.append(f"NOAA's files may have moved. Please {instead}.")
        return NotFound("\n".join(lines))
    lines.append(f"Try again later, or {instead}.")
    if any(isinstance(failure, Damaged) for failure in failures.values()):
        return Damaged("\n".join(lines))
    return DownloadError("\n".join(lines))


def all_missing(failures: dict[Location, DownloadError]) -> bool:
    """Tell whether every server answered that it has no such file."""
    return all(isinstance(failure, NotFound) for failure in failures.values())


def _mirror() -> str:
    return os.environ.get(ADDRESS_VARIABLE, "")


def _save_with_retries(location: Location, path: Path, well_formed: Callable[[Path], bool]) -> bool:
    longest_copy = b""
    tries = 0
    while True:
        tries += 1
        try:
            end_is_marked = _ask_once(location, path)
            if not well_formed(path):
                raise Damaged(_NOT_WHOLE)
            # A zip file marks its own end, with a table of contents.
            if end_is_marked or location.address.endswith(".zip"):
                return True
            copy = path.read_bytes()
            if copy == longest_copy:
                return False
            longest_copy = max(longest_copy, copy, key=len)
            raise _TemporaryFailure("the transfer broke off at a different place each time")
        except _TemporaryFailure as failure:
            _pause_or_give_up(failure, tries)


def _pause_or_give_up(failure: _TemporaryFailure, tries: int) -> None:
    if failure.wait_seconds > LONGEST_PAUSE_SECONDS:
        minutes = math.ceil(failure.wait_seconds / 60)
        raise DownloadError(f"{failure}, and asks for a wait of {minutes} minutes") from None
    if tries > len(PAUSES_SECONDS):
        raise DownloadError(f"{failure}, in {tries} tries") from None
    time.sleep(max(PAUSES_SECONDS[tries - 1], failure.wait_seconds))


def _ask_once(location: Location, path: Path) -> bool:
    """Write the server's answer to `path`, and tell whether the server marked where it ends."""
    with _request(location.url) as response:
        _check_status(response)
        length = response.raw.length_remaining
        _write_body(response, path, location.file_name)
        if response.headers.get("Content-Encoding", "").lower().endswith("gzip"):
            _decompress(path)
        return length is not None or response.raw.chunked


def _decompress(path: Path) -> None:
    """requests would do this too, but it lets a gzip stream pass that has lost its end."""
    try:
        path.write_bytes(gzip.decompress(path.read_bytes()))
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise Damaged(_NOT_WHOLE) from None


def _request(url: str) -> requests.Response:
    import requests
    from urllib3.exceptions import ProtocolError

    hooks = {"response": _stay_on_mirror}
    headers = {"Accept-Encoding": "gzip"}
    try:
        return requests.get(url, headers=headers, stream=True, timeout=TIMEOUT_SECONDS, hooks=hooks)
    except requests.Timeout:
        cause = f"the server did not answer in {TIMEOUT_SECONDS:g} seconds"
    except requests.exceptions.SSLError:
        cause = (
            "a secure (TLS) connection could not be made. Check your computer's clock. If your "
            "network inspects traffic, set REQUESTS_CA_BUNDLE to the file of its certificate"
        )
    except requests.exceptions.ProxyError:
        cause = "your proxy server cannot be reached, or refuses the request"
    except requests.TooManyRedirects:
        cause = "the server redirects the request without end"
    except requests.ConnectionError as error:
        if any(isinstance(reason, ProtocolError) for reason in error.args):
            raise _TemporaryFailure("the server hung up before it answered") from None
        cause = "the server cannot be reached; you may be offline"
    except requests.RequestException:
        cause = f"this is no web address; check that {ADDRESS_VARIABLE} begins with https://"
    raise DownloadError(cause)


def _stay_on_mirror(response: requests.Response, **_: object) -> None:
    """Refuse a redirect to another server, since one who names a mirror wants no other used."""
    if not (_mirror() and response.is_redirect):
        return
    target = response.headers["Location"]
    if not _same_server(response.url, target):
        response.close()
        raise DownloadError(
            f"the server redirects to {target!r}, which is not followed while "
            f"{ADDRESS_VARIABLE} names another server"
        )


def _same_server(url: str, target: str) -> bool:
    from urllib3.util import parse_url

    try:
        here = parse_url(url)
        there = parse_url(urljoin(url, target))
    except ValueError:
        return False
    return (here.scheme, here.netloc) == (there.scheme, there.netloc)


def _check_status(response: requests.Response) -> None:
    status = response.status_code
    if status in _BUSY_STATUSES:
        cause = f"the server is busy: it answered with error {status}"
        raise _TemporaryFailure(cause, _wait_asked_for(response))
    if status == 404:
        raise NotFound("the server has no such file (error 404)")
    if status != 200:
        raise DownloadError(f"the server answered with error {status}")


def _wait_asked_for(response: requests.Response) -> float:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    try:
        return Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError):
        return 0.0


def _write_body(response: requests.Response, path: Path, label: str) -> None:
    from urllib3.exceptions import HTTPError

    length = response.raw.length_remaining
    progress = progress_bar(desc=label, total=length, unit="B", unit_scale=True)
    try:
        with progress, path.open("wb") as file:
            for block in response.raw.stream(_BLOCK_BYTES, decode_content=False):
                file.write(block)
                progress.update(len(block))
    except HTTPError:
        raise _TemporaryFailure("the transfer broke off") from None
    # Version 1 of urllib3 does not notice a short answer by itself.
    if response.raw.length_remaining:
        raise _TemporaryFailure("the transfer broke off")
