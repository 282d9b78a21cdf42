"""Whether a station's file is sound, and how much it holds.

Its content changes every day, and so has no known hash.
"""

from __future__ import annotations

import re
import zipfile
import zlib
from pathlib import Path

# Each pattern is of one line, after the station's ID. A .dly may lack its last three blanks.
_LINES = {
    ".dly": rb"(\d{4})\d\d[\w*]{4}(?:[ \d-]{5}[^\n]{3}){30}[ \d-]{5}[^\n]{0,3}\r?\n",
    ".csv": rb",(\d{4})\d{4},[\w*]{4},-?\d+,[^\n<]*\n",
}
_HEADINGS = re.compile(rb"\AID,DATE,.*\n")
_DAYS_IN_A_LINE = 31


def is_sound(station: str, suffix: str, file: Path) -> bool:
    """Whether the file has this station's data from end to end, in the layout of `suffix`."""
    if suffix == ".zip":
        return _is_sound_archive(station, file)
    content = _HEADINGS.sub(b"", file.read_bytes())
    line_count = content.count(b"\n")
    return content.endswith(b"\n") and len(_years(station, suffix, content)) == line_count


def amount_in(file: Path) -> int:
    """Count the daily values of a sound file in either layout, or the bytes of its soundings."""
    if file.suffix == ".zip":
        with zipfile.ZipFile(file) as archive:
            return sum(member.file_size for member in archive.infolist())
    content = _HEADINGS.sub(b"", file.read_bytes())
    if file.suffix == ".csv":
        return content.count(b"\n")
    return content.count(b"\n") * _DAYS_IN_A_LINE - content.count(b"-9999")


def last_year_in(station: str, file: Path) -> int:
    """Give the last year of a sound daily file."""
    return int(max(_years(station, file.suffix, file.read_bytes())))


def _years(station: str, suffix: str, content: bytes) -> list[bytes]:
    """List the year of each line that is the station's, and in the right form."""
    return re.findall(b"^" + station.encode("ascii") + _LINES[suffix], content, re.MULTILINE)


def _is_sound_archive(station: str, file: Path) -> bool:
    own_heading = f"#{station}".encode("ascii")
    try:
        with zipfile.ZipFile(file) as archive:
            if not archive.namelist() or archive.testzip() is not None:
                return False
            with archive.open(archive.namelist()[0]) as soundings:
                start = soundings.read(len(own_heading))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        # Which of these is raised depends on where the damage lies.
        return False
    # A mirror may have another layout, but a web page or another station's heading is a fault.
    return start == own_heading or start[:1] not in (b"", b"#", b"<")
