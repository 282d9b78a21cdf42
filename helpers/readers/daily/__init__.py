"""Daily station files, recognised by content and brought to one tidy table."""

import os

import pandas as pd

from helpers.readers.daily import dly, table
from helpers.readers.daily.names import Columns
from helpers.readers.daily.tidy import tidy
from helpers.readers.daily.units import SYSTEMS
from helpers.readers.daily.workbook import is_workbook, sheet_as_csv
from helpers.readers.source import read_source
from helpers.records.reporting import noted

__all__ = ["read_daily"]


def read_daily(
    source: str | os.PathLike[str],
    *,
    units: str | None = None,
    station: str | None = None,
    columns: Columns | None = None,
    date_format: str | None = None,
    refresh: bool = False,
) -> pd.DataFrame:
    """Read one station's daily record from a file, or from NOAA given a GHCN-Daily ID.

    The result has a row for every calendar day and the columns `tmax_f`, `tmin_f`, `snow_in`,
    `thunder` and `hail`; unknown is NaN or NA. `attrs` holds `"station"` and `"name"` (None if
    the file does not say), and `helpers.report` lists what was dropped or assumed.

    Nothing ambiguous is guessed. The error names the argument that settles it:

    - `units`, for columns whose header has none: `"us"` (F, inches), `"metric"` (C, mm) or
      `"ghcn"` (tenths of C, mm).
    - `station`: the ID or name to take from a file of several stations.
    - `columns`: `{"Hottest": "tmax_c", "Depth": None}` renames and ignores columns; a list such
      as `["date", "tmax_f", "tmin_f"]` names them in order.
    - `date_format`: a `strptime` pattern such as `"%d/%m/%Y"`.

    `refresh` downloads a station again although it is in the cache.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "garden.csv")
    ...     _ = path.write_bytes(b"Date;Max Temp (C)\\n30.07.2001;30,0\\n01.08.2001;32,5\\n")
    ...     read_daily(path)["tmax_f"].tolist()
    [86.0, nan, 90.5]
    """
    if units not in (None, *SYSTEMS):
        raise ValueError(f"units is {units!r}; give 'us', 'metric' or 'ghcn'.")
    file = read_source(source, network="ghcn", refresh=refresh)
    text = "" if is_workbook(file.data) else file.text()
    try:
        if dly.recognises(text):
            record = dly.read(text, station)
        else:
            record = table.read(text or sheet_as_csv(file.data), station, columns, date_format)
        daily = tidy(record, units)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    daily.attrs.update(station=record.station, name=record.name)
    return noted(daily, (f"{file.name}: {note}" for note in record.notes))
