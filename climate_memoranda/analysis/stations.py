"""The daily methods run on many stations, one row each, on any executor."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from inspect import signature
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from climate_memoranda.analysis.batches import run_in_batches
from climate_memoranda.analysis.station_row import Row, station_row
from climate_memoranda.analysis.yearly import with_listed_places
from climate_memoranda.readers.daily import read_daily
from climate_memoranda.readers.daily.record import EXTRAS
from climate_memoranda.readers.download import is_station_id
from climate_memoranda.records.reporting import DataWarning
from climate_memoranda.records.validation import FEWEST_YEARS, as_period

PathOrId = str | os.PathLike[str]

COLUMNS = {
    "source": "str",
    "station": "str",
    "name": "str",
    "first_year": "Int64",
    "last_year": "Int64",
    "tmax_years": "Int64",
    "days_90f_per_year": "float64",
    "tmax_50_year_f": "float64",
    "tmin_years": "Int64",
    "days_32f_per_year": "float64",
    "snow_seasons": "Int64",
    "first_snow_p": "float64",
    "first_snow_mean_day": "float64",
    "first_snow_s_days": "float64",
    "thunder_years": "Int64",
    "thunder_days_per_year": "float64",
    "thunder_model": "str",
    "thunder_k": "float64",
    "notes": "str",
    "error": "str",
    "latitude": "float64",
    "longitude": "float64",
    "tmax_years_used": "str",
    "tmin_years_used": "str",
    "snow_seasons_used": "str",
    "thunder_years_used": "str",
    "warnings": "str",
}


def summarize_stations(
    sources: PathOrId | Iterable[PathOrId],
    *,
    executor: Executor | None = None,
    years: tuple[int, int] | None = None,
    units: str | None = None,
    min_years: int = FEWEST_YEARS,
    progress: bool = True,
    **read_options: Any,
) -> pd.DataFrame:
    """Summarise each daily file in a folder, or each path or GHCN-Daily ID in a list.

    Each row has the days a year of 90 °F or more and of 32 °F or less, Gumbel's 50-year maximum,
    Thom's fit to the first one-inch snowfall, and WR-74's fit to annual thunder days. Years are
    screened as in a briefing.

    Parameters
    ----------
    sources : path, or iterable of paths and IDs
        A folder of daily files, or a list with one entry for each station.
    executor : concurrent.futures.Executor, optional
        Any executor, such as Dask's ``client.get_executor()``. Its workers must see the same
        files, which are sent to them in batches. Only the rows are kept, so memory does not grow
        with the records read.
    years : (int, int), optional
        The first and the last year to use. `first_year` and `last_year` remain the file's.
    units : {"us", "metric", "ghcn"}, optional
        The units, as in `read_daily`, of those files whose header or publisher does not show
        their own.
    min_years : int, default 5
        Means are NaN with fewer usable years than this. The other fits need five.
    progress : bool, default True
        Whether to show a progress bar.
    **read_options
        Other arguments of `read_daily`, such as `columns`, for every file.

    Returns
    -------
    pandas.DataFrame
        A row for each source, in the order given. Each group of columns begins with its number of
        usable years, which its `_used` column lists. `warnings` has what was doubted or left out,
        and `notes` has the rest of the reader's report and then the same. A file that cannot be
        read has its message in `error`, and the run goes on.

    Examples
    --------
    >>> from climate_memoranda.paths import OBSERVED
    >>> rows = summarize_stations([OBSERVED / "clemson.csv.gz", "absent.csv"], progress=False)
    >>> rows["tmax_years"].tolist(), rows["error"].notna().tolist()
    ([89, <NA>], [False, True])
    """
    # In a notebook this imports ipywidgets, which is slow.
    from tqdm.auto import tqdm

    years = None if years is None else as_period(years)
    if not (isinstance(min_years, Integral) and min_years >= 1):
        raise ValueError(f"min_years is {min_years!r}. Give a whole number of years, 1 or more.")
    # A misspelt option should fail once, and not in every row.
    signature(read_daily).bind("", **read_options)
    labels, places = _listed(sources)
    reading = {"units": units, **read_options, "also": EXTRAS}
    summarize = partial(_summarize, years=years, min_years=min_years, reading=reading)
    rows: Iterable[Row]
    if executor is None:
        rows = map(summarize, places)
    else:
        rows = run_in_batches(executor, summarize, places, _failed)
    with _doubts_unspoken():
        done = list(tqdm(rows, total=len(places), unit="station", disable=not progress))
    table = pd.DataFrame(done, columns=list(COLUMNS))
    table = with_listed_places(table).assign(source=list(map(_legible, labels)))
    # Before pandas 3, conversion to text spells a gap as "None" or "nan".
    return table.astype(COLUMNS).where(table.notna())


def _legible(text: str) -> str:
    """A file's name may hold bytes that are no Unicode, and that pandas cannot store."""
    return text.encode("utf-8", "replace").decode("utf-8")


def _listed(sources: PathOrId | Iterable[PathOrId]) -> tuple[list[str], list[str]]:
    """What to call each source, and where a worker with another working folder will find it."""
    if isinstance(sources, str | os.PathLike):
        folder = Path(sources).expanduser()
        if folder.is_dir():
            names = sorted(file.name for file in folder.iterdir() if file.name[0] != ".")
            if not names:
                raise ValueError(f"The folder {folder.name} is empty. Put the station files in it.")
            return names, [str(folder.absolute() / name) for name in names]
        if not folder.exists() and not is_station_id(str(sources)):
            raise ValueError(f"There is no folder or file {sources}. Check the path.")
        sources = [sources]
    listed = list(sources)
    if isinstance(sources, pd.DataFrame) or not all(
        isinstance(s, str | os.PathLike) for s in listed
    ):
        raise ValueError(
            "Give a folder, or a list of paths and station IDs with no blank among them."
        )
    labels = [os.fspath(source) for source in listed]
    if not labels:
        raise ValueError("The list of stations is empty. Check the folder and the pattern.")
    return labels, [str(Path(s).absolute()) if os.path.lexists(s) else s for s in labels]


def _failed(error: Exception) -> Row:
    message = str(error) if isinstance(error, ValueError) else repr(error)
    return {"error": _legible(message)}


def _summarize(
    place: str, years: tuple[int, int] | None, min_years: int, reading: dict[str, Any]
) -> Row:
    try:
        with _doubts_unspoken():
            return station_row(read_daily(place, **reading), years, min_years)
    except Exception as error:
        # One strange file must not cost the other 100,000.
        return _failed(error)


def _doubts_unspoken() -> AbstractContextManager[object]:
    """Keep the reader from warning of the doubts that go into each row."""
    # Warning filters are shared between threads, so only the main thread may change them.
    if threading.current_thread() is not threading.main_thread():
        return nullcontext()
    return warnings.catch_warnings(action="ignore", category=DataWarning)
