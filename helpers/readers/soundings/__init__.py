"""Read radiosonde soundings, in any of the usual formats, into one table of levels."""

import io
import os
import warnings
from collections.abc import Iterable

import pandas as pd

from helpers.readers.soundings import igra, iowa, saved, spc, wyoming
from helpers.readers.soundings.batch import Batch
from helpers.readers.soundings.tidy import tidy
from helpers.readers.source import read_source

__all__ = ["read_soundings"]

PathOrId = str | os.PathLike[str]

_FORMATS = (
    (igra.HEADER, igra.parse),
    (spc.TITLE, spc.parse),
    (wyoming.LIST_MARK, wyoming.parse_list),
    (wyoming.CSV_MARK, wyoming.parse_csv),
    (iowa.JSON_MARK, iowa.parse_json),
    (iowa.CSV_MARK, iowa.parse_csv),
    (saved.MARK, saved.parse),
)
_CHARACTERS_TO_RECOGNISE = 100_000


def read_soundings(source: PathOrId | Iterable[PathOrId], *, refresh: bool = False) -> pd.DataFrame:
    """Read a file, an IGRA station ID, or a list of either, into one row per level.

    The columns are `station`, `time` (nominal, UTC), `pressure_hpa`, `height_m`, `temperature_c`,
    `dewpoint_c`, `u_kt` and `v_kt`; unknown is NaN. Each sounding runs from the ground up.
    `helpers.report` tells what was dropped or assumed.

    Recognised by content, plain, gzipped or zipped: IGRA 2 data and derived files, Wyoming's text
    list and CSV, SPC text, Iowa Mesonet CSV and JSON, and this table saved as CSV. A station ID
    is downloaded from NOAA once, and again if `refresh` is true.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "made-up.txt")
    ...     _ = path.write_text(
    ...         "%TITLE%\\nXYZ 990504/0000\\n%RAW%\\n850, 1500, 17, 12, 270, 10\\n%END%", "ascii")
    ...     read_soundings(path)[["station", "time", "pressure_hpa", "dewpoint_c", "u_kt"]]
      station       time  pressure_hpa  dewpoint_c  u_kt
    0     XYZ 1999-05-04         850.0        12.0  10.0
    """
    sources = [source] if isinstance(source, str | os.PathLike) else source
    if not isinstance(sources, Iterable) or isinstance(sources, io.IOBase | pd.DataFrame):
        raise ValueError(f"Give a path, a station ID or a list, not a {type(source).__name__}.")
    batches = [batch for one in sources for batch in _parse(one, refresh)]
    if not batches:
        raise ValueError("The list of sounding files is empty. Check the folder and the pattern.")
    losses = dict.fromkeys(batch.loss for batch in batches if batch.loss)
    soundings = tidy(batches)
    for loss in losses:
        warnings.warn(loss, stacklevel=2)
    return soundings


def _parse(source: PathOrId, refresh: bool) -> list[Batch]:
    file = read_source(source, network="igra", refresh=refresh)
    name, text, encoding = file.name, file.text(), file.encoding
    del file  # A full IGRA station would otherwise be held twice.
    # Pasting from a web page brings these along.
    text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{MINUS SIGN}", "-")
    start = text[:_CHARACTERS_TO_RECOGNISE]
    for mark, parse in _FORMATS:
        if mark.search(start):
            batches = list(parse(text, name))
            if encoding == "cp1252":
                batches[0].notes.append(f"{name} is not Unicode; names are read as Windows-1252.")
            return batches
    if wyoming.NO_DATA.search(start):
        loss = f'{name} is a "no data" page, not a sounding. Ask for another station or time.'
        return [Batch.lost(name, loss)]
    raise ValueError(
        f"{name} is in no sounding format known here; it begins {start.strip()[:40]!r}. Give an "
        "IGRA 2 file, Wyoming's text list or CSV, SPC text, or Iowa Mesonet CSV or JSON, with "
        "its heading lines."
    )
