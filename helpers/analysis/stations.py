"""The daily methods run on many stations, one row each, on any executor."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from helpers.methods.counts import fit_counts
from helpers.methods.extremes import fit_gumbel
from helpers.methods.snowfall import fit_first_dates
from helpers.readers.daily import read_daily
from helpers.readers.download import is_station_id
from helpers.records.days import annual_total, days_beyond, event_days, first_snowfall
from helpers.records.maxima import annual_maxima
from helpers.records.reporting import refusal_noted
from helpers.records.validation import FEWEST_YEARS, as_period

PathOrId = str | os.PathLike[str]
Row = dict[str, Any]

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
}
# Enough to keep a large cluster busy, without a future for each of 100,000 stations at once.
_MOST_PENDING = 1000


def summarize_stations(
    sources: PathOrId | Iterable[PathOrId],
    *,
    executor: Executor | None = None,
    years: tuple[int, int] | None = None,
    units: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Summarise each daily file in a folder, or each path or GHCN-Daily ID in a list.

    One row a source, in the order given: days a year of 90 °F or more and of 32 °F or less,
    Gumbel's 50-year maximum, Thom's fit to the first one-inch snowfall, and WR-74's fit to annual
    thunder days. Each group begins with its number of complete years, and is NaN under five. A
    file that cannot be read has its message in `error`, and the run goes on.

    `years` is the first and last to use, and `units` is passed to `read_daily`. `executor` is any
    `concurrent.futures` executor, such as Dask's `client.get_executor()`; its workers must see the
    same files. Only the rows are kept, so memory does not grow with the records read.

    >>> from helpers.paths import OBSERVED
    >>> rows = summarize_stations([OBSERVED / "clemson.csv.gz", "absent.csv"], progress=False)
    >>> rows["tmax_years"].tolist(), rows["error"].notna().tolist()
    ([89, <NA>], [False, True])
    """
    from tqdm.auto import tqdm  # Imports ipywidgets in a notebook, which is slow.

    years = None if years is None else as_period(years)
    labels, places = _listed(sources)
    summarize = partial(_summarize, years=years, units=units)
    rows = map(summarize, places) if executor is None else _run_on(executor, summarize, places)
    done = list(tqdm(rows, total=len(places), unit="station", disable=not progress))
    table = pd.DataFrame(done, columns=list(COLUMNS))
    table = table.assign(source=list(map(_legible, labels)))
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


def _run_on(
    executor: Executor, summarize: Callable[[str], Row], places: list[str]
) -> Iterator[Row]:
    pending: deque[Future[Row]] = deque()
    try:
        for place in places:
            try:
                pending.append(executor.submit(summarize, place))
            except BrokenExecutor as error:  # Keep the rows that were finished before it broke.
                pending.append(Future())
                pending[-1].set_exception(error)
            if len(pending) >= _MOST_PENDING:
                yield _outcome(pending.popleft().result)
        while pending:
            yield _outcome(pending.popleft().result)
    finally:
        for future in pending:
            future.cancel()


def _outcome(attempt: Callable[[], Row]) -> Row:
    try:
        return attempt()
    except Exception as error:  # One strange file must not cost the other 100,000.
        return {"error": _legible(str(error) if isinstance(error, ValueError) else repr(error))}


def _summarize(place: str, years: tuple[int, int] | None, units: str | None) -> Row:
    return _outcome(lambda: _row(read_daily(place, units=units), years))


def _row(daily: pd.DataFrame, years: tuple[int, int] | None) -> Row:
    # Years are chosen last, so that a season is whole and a silent year is judged by all the rest.
    def chosen(yearly: pd.Series) -> pd.Series:
        return yearly if years is None else yearly.loc[years[0] : years[1]]

    row: Row = {"station": daily.attrs["station"], "name": daily.attrs["name"]}
    row |= {"first_year": daily.index[0].year, "last_year": daily.index[-1].year}
    notes = [line.partition(": ")[2] for line in daily.attrs["report"]]
    hot = chosen(annual_total(days_beyond(daily["tmax_f"], at_least=90))).dropna()
    frost = chosen(annual_total(days_beyond(daily["tmin_f"], at_most=32))).dropna()
    snow = pd.Series()
    with refusal_noted(notes.append):
        snow = chosen(first_snowfall(daily))
    thunder = chosen(annual_total(event_days(daily, "thunder"))).dropna()
    row |= {"tmax_years": len(hot), "tmin_years": len(frost)}
    row |= {"snow_seasons": len(snow), "thunder_years": len(thunder)}

    if len(hot) >= FEWEST_YEARS:
        row["days_90f_per_year"] = hot.mean()
        with refusal_noted(notes.append):
            row["tmax_50_year_f"] = fit_gumbel(chosen(annual_maxima(daily["tmax_f"]))).return_level(
                50
            )
    if len(frost) >= FEWEST_YEARS:
        row["days_32f_per_year"] = frost.mean()
    if len(snow) >= FEWEST_YEARS:
        with refusal_noted(notes.append):
            first = fit_first_dates(snow)
            row |= {"first_snow_p": first.p, "first_snow_mean_day": first.mean_day}
            row["first_snow_s_days"] = first.s
    if len(thunder) >= FEWEST_YEARS:
        fit = fit_counts(thunder)
        row |= {"thunder_days_per_year": fit.mean, "thunder_model": fit.model, "thunder_k": fit.k}
    return row | {"notes": " ".join(notes)}
