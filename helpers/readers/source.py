"""From a path or a station ID to the bytes or the text of one file."""

import codecs
import gzip
import io
import os
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from helpers.readers.download import Network, download, is_station_id

# A full IGRA station, the largest file anyone needs, unpacks to about 400 MB.
MAX_UNPACKED_BYTES = 1_500_000_000
_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
_MOST_DEFLATE_EXPANDS = 1032
_MOST_WRAPPINGS = 3
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)


class NoSuchFile(FileNotFoundError, ValueError):
    """Bad input like any other, that `except FileNotFoundError` catches too."""


@dataclass(frozen=True)
class Source:
    """A file's name, without its folder, and its unpacked content."""

    name: str
    data: bytes = field(repr=False)

    @cached_property
    def encoding(self) -> str:
        """The Unicode encoding that fits the content, or else "cp1252", which is a guess."""
        encoding = _unicode_encoding(self.data)
        try:
            # A UTF-16 file may be cut within a character, and is UTF-16 all the same.
            if encoding == "utf-8" and not self.data.isascii():
                self.data.decode(encoding)
        except UnicodeDecodeError:
            # Headers and numbers read alike in every Windows code page, the degree sign included.
            return "cp1252"
        return encoding

    def text(self) -> str:
        """Decode UTF-8, UTF-16 or Windows text; every line ends in a plain newline.

        >>> Source("notepad.txt", "20 °C\\r\\n".encode("utf-16")).text()
        '20 °C\\n'
        """
        text = self.data.removeprefix(codecs.BOM_UTF8).decode(self.encoding, errors="replace")
        if "\0" in text:
            raise ValueError(
                f"{self.name} is not a text file, or is damaged. Save it as CSV or plain text; "
                "it may be packed with gzip or zip."
            )
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_source(
    source: str | os.PathLike[str], *, network: Network, refresh: bool = False
) -> Source:
    """Read the file at `source`, or else the station of `network` that has this ID.

    gzip and zip are recognised by content and unpacked; an .xlsx workbook is left packed.
    `refresh` downloads a station again although it is in the cache.
    """
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"Give a file's path or a station ID, not a {type(source).__name__}.")
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path's own raises on "~$book.xlsx")
    if isinstance(source, str) and is_station_id(source) and not path.is_file():
        path = download(source, network, refresh=refresh)
    data = _read_file(path)
    for _ in range(_MOST_WRAPPINGS):
        try:
            data = _unwrap(data, path.name)
        except _DAMAGE as error:
            raise ValueError(
                f"{path.name} is cut off or damaged ({error}). Download or copy it again."
            ) from error
    if not data or data.isspace():
        raise ValueError(f"{path.name} is empty. Download or export it again.")
    return Source(path.name, data)


def _read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise ValueError(f"{path.name or path} is a folder. Name a file in it.")
        _check_size(path.stat().st_size, path.name)
        with path.open("rb") as stream:
            return _read_to_limit(stream, path.name)
    except FileNotFoundError:
        raise NoSuchFile(
            f"There is no file {path.name} at the path given. Give the path of a file on this "
            "computer, or a NOAA station ID of 11 characters such as USW00094728."
        ) from None
    except UnicodeEncodeError:
        raise ValueError(
            f"{path.name} cannot be opened: this locale cannot spell its path. Rename the file, "
            "or set the environment variable PYTHONUTF8 to 1."
        ) from None
    except OSError as error:
        raise ValueError(
            f"{path.name} cannot be opened ({error.strerror}). Check the path and its "
            "permissions, and close any program that holds the file."
        ) from None


def _unwrap(data: bytes, name: str) -> bytes:
    if data.startswith(_GZIP):
        # gzip ends with its unpacked size; a cut-off file ends with any number at all.
        declared = int.from_bytes(data[-4:], "little")
        if declared <= _MOST_DEFLATE_EXPANDS * len(data):
            _check_size(declared, name, " (or is cut off)")
        with gzip.open(io.BytesIO(data)) as stream:
            return _read_to_limit(stream, name)
    return _unzip(data, name) if data.startswith(_ZIP) else data


def _unzip(data: bytes, name: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), name)
        if "xl/workbook.xml" in archive.namelist():
            return data
        # macOS adds hidden files to every archive that it makes.
        files = [n for n in archive.namelist() if n.rpartition("/")[2][:1] not in ("", ".")]
        if len(files) != 1:
            listed = f" ({', '.join(files[:5])})" if files else ""
            raise ValueError(
                f"{name} holds {len(files)} files{listed}, not one. Unzip it and name the file."
            )
        try:
            with archive.open(files[0]) as stream:
                return _read_to_limit(stream, name)
        except RuntimeError as error:
            raise ValueError(
                f"{name} has a password or an unusual compression. Unzip it and name the file."
            ) from error


def _read_to_limit(stream: IO[bytes] | gzip.GzipFile, name: str) -> bytes:
    content = io.BytesIO()
    while block := stream.read(1 << 20):
        content.write(block)
        _check_size(content.tell(), name)
    return content.getvalue()


def _check_size(size: int, name: str, doubt: str = "") -> None:
    if size > MAX_UNPACKED_BYTES:
        raise ValueError(
            f"{name} holds more than the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB unpacked{doubt}. "
            "Split it by station or by year."
        )


def _unicode_encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows by the zero byte beside every ASCII character.
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"
