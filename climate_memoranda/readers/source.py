"""From a path, an open file or a station ID to the bytes or the text of a file."""

from __future__ import annotations

import codecs
import glob
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, Any

import pandas as pd

from climate_memoranda.readers.download import Network, download_with_notes, is_station_id
from climate_memoranda.readers.limits import within_memory
from climate_memoranda.records.reporting import Note

# A full IGRA station, the largest file that anyone needs, unpacks to about 400 MB.
MAX_UNPACKED_BYTES = 1_500_000_000
# Real data shrink to about a tenth when packed. What shrinks fiftyfold is mostly padding, and
# has this lower limit, so that a small file cannot fill the memory.
MAX_PADDED_BYTES = 600_000_000
_MOST_DATA_EXPAND = 50
_MOST_DEFLATE_EXPANDS = 1032
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_MOST_WRAPPINGS = 3
_BLOCK_BYTES = 1 << 20
# Publishers pack these beside the data, and Office leaves a lock beside an open workbook.
_NOT_DATA = re.compile(
    r"(?i)(\.|~\$|metadaten_|readme|thumbs\.db|desktop\.ini).*|.*_note\.txt"
    r"|(elements|metadata|sources|stations)\.txt"
)
# Each binary format is known by its first bytes, and has a way to a table that the readers take.
_OTHER_FORMATS = {
    (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"): ("netCDF or HDF", "xarray.open_dataset"),
    (b"PAR1",): ("Parquet", "pandas.read_parquet"),
    (b"\xd0\xcf\x11\xe0",): ("old Excel (.xls)", "pandas.read_excel"),
}
# The tables of other packages are known by a method that leads to pandas.
_TO_PANDAS = {
    "to_pandas": "to_pandas()",
    "toPandas": "toPandas()",
    "to_df": "to_df()",
    "collect": "collect().to_pandas()",
    "compute": "compute()",
}
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)


class NoSuchFile(FileNotFoundError, ValueError):
    """Bad input like any other, that `except FileNotFoundError` catches too."""


class EmptyFile(ValueError):
    """The file holds nothing, or only white space."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name

    def __str__(self) -> str:
        return f"{self.name} is empty. Download or export it again."


@dataclass(frozen=True)
class Source:
    """A file's name, without its folder, and its unpacked content.

    `notes` are on its download. They belong in a report, and have been warned of already.
    """

    name: str
    data: bytes = field(repr=False)
    notes: tuple[Note, ...] = ()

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
        for starts, (kind, opener) in _OTHER_FORMATS.items():
            if self.data.startswith(starts):
                raise ValueError(
                    f"{self.name} is in {kind} format. Open it with {opener}, and pass what that "
                    "returns in place of the path, or save it as CSV."
                )
        with within_memory(self.name):
            text = self.data.removeprefix(codecs.BOM_UTF8).decode(self.encoding, errors="replace")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise ValueError(
                f"{self.name} is not a text file, or is damaged. Save it as CSV or plain text; "
                "it may be packed with gzip or zip."
            )
        return text


def list_sources(source: Any) -> list[Any]:
    """Expand a folder, a pattern such as "data/*.csv", or a list that may hold both, into files.

    A folder gives its data files in order of name. Anything else, such as a station ID, an
    open file or a DataFrame, is passed on as one source.
    """
    if isinstance(source, str | os.PathLike):
        return _files_at(source)
    if not _is_list_of_sources(source):
        return [source]
    sources = [one for each in source for one in list_sources(each)]
    if not sources:
        raise ValueError("The list of files is empty. Check the folder and the pattern.")
    return sources


def _files_at(source: str | os.PathLike[str]) -> list[Any]:
    path = _as_path(source)
    # Path's own test would raise an error where access is denied.
    if os.path.isdir(path):  # noqa: PTH112
        pattern = str(Path(glob.escape(str(path)), "*"))
    elif _has_wildcards(path) and not os.path.lexists(path):
        pattern = str(path)
    else:
        return [source]

    found = [Path(name) for name in sorted(glob.glob(pattern, recursive=True))]  # noqa: PTH207
    files = [file for file in found if not file.is_dir() and not _NOT_DATA.fullmatch(file.name)]
    if files:
        return files
    if not _has_wildcards(path.parent):
        _check_folders(path)
    raise NoSuchFile(f"{path.name or path} gives no files. Check the folder and the pattern.")


def _has_wildcards(path: Path) -> bool:
    return any(wildcard in str(path) for wildcard in "*?[")


def _is_list_of_sources(source: object) -> bool:
    if isinstance(source, pd.Series):
        # A Series may be a list of IDs, or one element by date.
        return source.dtype.kind not in "fiub" and source.index.dtype.kind != "M"
    signs = ("read", "columns", "column_names", "to_dataframe")
    is_file_or_table = any(hasattr(source, name) for name in signs)
    if is_file_or_table or getattr(source, "ndim", 1) > 1 or isinstance(source, bytes | Mapping):
        return False
    return isinstance(source, Iterable)


def read_source(
    source: str | os.PathLike[str] | IO[Any], *, network: Network, refresh: bool = False
) -> Source:
    """Read an open file, the file at a path, or else the station of `network` that has this ID.

    gzip and zip are recognised by content and unpacked; an .xlsx workbook is left packed.
    `refresh` downloads a station again although it is in the cache.
    """
    notes: list[Note] = []
    if isinstance(source, str | os.PathLike):
        path = _as_path(source)
        if isinstance(source, str) and is_station_id(source) and not path.is_file():
            path, notes = download_with_notes(source, network, refresh=refresh)
        name = path.name
        with within_memory(name):
            data = _unpacked(_read_file(path), name)
    elif hasattr(source, "read") and not hasattr(source, "columns"):
        name = _name_of_open_file(source)
        with within_memory(name):
            data = _unpacked(_read_open_file(source, name), name)
    else:
        raise ValueError(_not_a_source(source))
    if not data or data.isspace():
        raise EmptyFile(name)
    return Source(name, data, tuple(notes))


def _not_a_source(source: object) -> str:
    """Name the package too, since other packages also call their tables DataFrame."""
    kind = type(source)
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package == "builtins" else f"{package}.{kind.__name__}"
    for method, call in _TO_PANDAS.items():
        if hasattr(kind, method):
            return (
                f"A {name} is not read, because only the tables of pandas and xarray are. Give "
                f"table.{call} in its place, or save it as a CSV file and give the path."
            )
    return (
        f"Give a path, an open file, a pandas DataFrame or a station ID, not a {name}. Make any "
        "other table into a pandas.DataFrame with named columns, or save it as a CSV file."
    )


def _as_path(source: str | os.PathLike[str]) -> Path:
    # Path's own method would raise an error on a name such as "~$book.xlsx".
    return Path(os.path.expanduser(source))  # noqa: PTH111


def _name_of_open_file(stream: IO[Any]) -> str:
    name = getattr(stream, "name", None)
    if name and isinstance(name, str):
        return Path(name).name
    return "the open file"


def _read_open_file(stream: IO[Any], name: str) -> bytes:
    try:
        data = _SizeLimit(name).read(stream)
    except (UnicodeError, io.UnsupportedOperation) as error:
        raise ValueError(f"{name} cannot be read ({error}). Open it with mode 'rb'.") from None
    if not data:
        raise ValueError(f"{name} is empty, or was read to its end. Rewind it with .seek(0).")
    return data


def _read_file(path: Path) -> bytes:
    limit = _SizeLimit(path.name)
    try:
        if path.is_dir():
            raise ValueError(f"{path.name or path} is a folder. Name a file in it.")
        size = path.stat().st_size
        limit.check(size)
        with path.open("rb") as stream:
            # A pipe states no size.
            return stream.read() if size else limit.read(stream)
    except FileNotFoundError:
        _check_folders(path)
        what = "file" if path.suffix else "file or folder"
        raise NoSuchFile(
            f"There is no {what} {path.name} at the path given. Check the path, or give a NOAA "
            "station ID of 11 characters such as USW00094728."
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


def _check_folders(path: Path) -> None:
    absent = [folder for folder in path.parents if not folder.exists()]
    if absent:
        raise NoSuchFile(
            f"There is no file {path.name}, because there is no folder {absent[-1].name} on the "
            "way to it. Check the path."
        ) from None


class _SizeLimit:
    """The most that one file may hold once it is unpacked."""

    def __init__(self, name: str, packed_size: int | None = None) -> None:
        self.name = name
        self.most = MAX_UNPACKED_BYTES
        if packed_size is not None:
            believable = max(MAX_PADDED_BYTES, _MOST_DATA_EXPAND * packed_size)
            self.most = min(self.most, believable)

    def check(self, size: int, doubt: str = "") -> None:
        if size <= self.most:
            return
        limit = f"{self.most / 1e9:.3g} GB unpacked"
        if self.most < MAX_UNPACKED_BYTES:
            limit += " for so small an archive"
        raise ValueError(
            f"{self.name} holds more than the limit of {limit}{doubt}. Check that it is the file "
            "you meant, and split it by station or by year."
        )

    def read(self, stream: IO[Any] | gzip.GzipFile) -> bytes:
        content = io.BytesIO()
        while block := stream.read(_BLOCK_BYTES):
            if isinstance(block, str):
                block = block.encode("utf-8", "replace")
            content.write(block)
            self.check(content.tell())
        return content.getvalue()


def _unpacked(data: bytes, name: str) -> bytes:
    limit = _SizeLimit(name, packed_size=len(data))
    try:
        for _ in range(_MOST_WRAPPINGS):
            if data.startswith(_GZIP):
                data = _gunzip(data, limit)
            elif data.startswith(_ZIP):
                data = _unzip(data, limit)
    except _DAMAGE as error:
        raise ValueError(
            f"{name} is cut off or damaged ({error}). Download or copy it again."
        ) from error
    return data


def _gunzip(data: bytes, limit: _SizeLimit) -> bytes:
    # gzip ends with its unpacked size, but a cut-off file ends with any number at all.
    declared = int.from_bytes(data[-4:], "little")
    if declared > _MOST_DEFLATE_EXPANDS * len(data):
        declared = 0
    limit.check(declared, " (or is cut off)")
    with gzip.open(io.BytesIO(data)) as stream:
        content = stream.read(declared + 1)
        if len(content) <= declared:
            return content
        # Joined members state only the last one's size, so measure them before keeping them.
        del content
        limit.check(stream.seek(limit.most + 1))
        stream.rewind()
        return limit.read(stream)


def _unzip(data: bytes, limit: _SizeLimit) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limit.check(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.xml" in archive.namelist():
            return data
        try:
            with archive.open(_only_file(archive, limit.name)) as stream:
                return limit.read(stream)
        except RuntimeError as error:
            raise ValueError(
                f"{limit.name} has a password or an unusual compression. Unzip it and name the "
                "file."
            ) from error


def _only_file(archive: zipfile.ZipFile, name: str) -> str:
    files = [member for member in archive.namelist() if not member.endswith("/")]
    if len(files) > 1:
        files = [member for member in files if not _NOT_DATA.fullmatch(Path(member).name)]
    if len(files) == 1:
        return files[0]
    held = f"{len(files)} files"
    if files:
        held += f" ({', '.join(files[:5])})"
    raise ValueError(f"{name} holds {held}, not one. Unzip it and name the file.")


def _unicode_encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows by the zero byte beside every ASCII character.
    start = data[:4096]
    even = start[::2].count(0)
    odd = start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"
