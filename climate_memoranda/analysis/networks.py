"""One job on each of many stations, with progress, on any executor, and past any bad file."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from climate_memoranda.analysis.batches import run_in_batches
from climate_memoranda.analysis.reading import with_listed_places
from climate_memoranda.progress import progress_bar
from climate_memoranda.readers.daily import read_daily
from climate_memoranda.readers.daily.frames import is_in_memory
from climate_memoranda.readers.daily.record import ABOUT, EXTRAS
from climate_memoranda.readers.download import is_station_id
from climate_memoranda.readers.source import list_sources
from climate_memoranda.records.reporting import DataWarning

Row = dict[str, Any]
Job = Callable[[pd.DataFrame], Row]
# Each source has a label, by which a table or a message calls it.
Listing = list[tuple[str, Any]]

_WHAT_TO_GIVE = "Give a folder, or a list of paths, station IDs and daily tables"


def listed(sources: Any) -> Listing:
    """Give each station's label, and its source as a worker in another folder can find it."""
    if isinstance(sources, str | os.PathLike):
        return _at_path(sources)
    if _is_a_list_of_stations(sources):
        raise ValueError(f"{_WHAT_TO_GIVE}. For a table of stations, give table['id'].")
    if _is_table_or_file(sources):
        sources = [sources]
    if not isinstance(sources, Iterable):
        raise ValueError(f"{_WHAT_TO_GIVE}, not a {type(sources).__name__}.")

    if isinstance(sources, Mapping):
        listing = [(str(label), source) for label, source in sources.items()]
    else:
        listing = [(_label(source, place), source) for place, source in enumerate(sources, 1)]
    if not listing:
        raise ValueError("The list of stations is empty. Check the folder and the pattern.")
    return [(_legible(label), _findable(source)) for label, source in listing]


def run_on_each(
    job: Job,
    listing: Listing,
    reading: Mapping[str, Any],
    *,
    executor: Executor | None,
    progress: bool,
    worded: Callable[[Exception], str] = str,
) -> pd.DataFrame:
    """Give a row for each station, with what `job` made of its daily table or else an `error`.

    `reading` has the options of `read_daily`, and `worded` writes the message of a `ValueError`.
    """
    labels, sources = zip(*listing, strict=True)
    failed = partial(_failed, worded=worded)
    run = partial(_run, job=job, reading={**reading, "also": EXTRAS}, failed=failed)
    rows: Iterable[Row]
    if executor is None:
        rows = map(run, sources)
    else:
        rows = run_in_batches(executor, run, list(sources), failed)
    with doubts_unspoken():
        done = list(progress_bar(rows, total=len(sources), unit="station", wanted=progress))
    table = pd.DataFrame(done)
    table = table.reindex(columns=table.columns.union([*ABOUT, "error"], sort=False))
    return with_listed_places(table).assign(source=labels)


def doubts_unspoken() -> AbstractContextManager[object]:
    """Keep readers and fits from warning of the doubts that go into a result's notes."""
    # Warning filters are shared between threads, so only the main thread may change them.
    if threading.current_thread() is not threading.main_thread():
        return nullcontext()
    return warnings.catch_warnings(action="ignore", category=DataWarning)


def _run(source: Any, job: Job, reading: Row, failed: Callable[[Exception], Row]) -> Row:
    about: Row = {}
    try:
        with doubts_unspoken():
            daily = read_daily(source, **reading)
            about = {key: daily.attrs.get(key) for key in ABOUT}
            return about | job(daily)
    except Exception as error:
        # One strange file must not cost the other 100,000.
        return about | failed(error)


def _failed(error: Exception, worded: Callable[[Exception], str]) -> Row:
    message = worded(error) if isinstance(error, ValueError) else repr(error)
    return {"error": _legible(message)}


def _at_path(source: str | os.PathLike[str]) -> Listing:
    path = Path(source).expanduser()
    if path.is_dir():
        files = sorted(file for file in path.iterdir() if file.name[0] != ".")
        if not files:
            raise ValueError(f"The folder {path.name} is empty. Put the station files in it.")
        return [(_legible(file.name), str(file.absolute())) for file in files]
    if path.exists() or is_station_id(str(source)):
        return listed([source])
    if not any(wildcard in str(source) for wildcard in "*?["):
        raise ValueError(f"There is no folder or file {source}. Check the path.")
    return listed(list_sources(source))


def _is_a_list_of_stations(table: object) -> bool:
    """Say whether this is a table such as `find_stations` gives, with no days in it."""
    if not isinstance(table, pd.DataFrame) or "id" not in table:
        return False
    return table["id"].is_unique and isinstance(table.index, pd.RangeIndex)


def _is_table_or_file(source: object) -> bool:
    if isinstance(source, pd.Series):
        # A Series may be a list of IDs, or one element by date.
        return source.index.dtype.kind == "M"
    return is_in_memory(source) or hasattr(source, "read")


def _label(source: Any, place: int) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if isinstance(source, list | tuple) and source:
        return _label(source[0], place)
    if not _is_table_or_file(source):
        raise ValueError(f"{_WHAT_TO_GIVE} with no blank among them.")
    return f"{'table' if is_in_memory(source) else 'file'} {place}"


def _findable(source: Any) -> Any:
    if isinstance(source, list | tuple):
        return [_findable(each) for each in source]
    if not isinstance(source, str | os.PathLike):
        return source
    return str(Path(source).absolute()) if os.path.lexists(source) else os.fspath(source)


def _legible(text: str) -> str:
    """A file's name may hold bytes that are no Unicode, and that pandas cannot store."""
    return text.encode("utf-8", "replace").decode("utf-8")
