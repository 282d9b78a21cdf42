"""The daily methods run on many stations, one row each, on any executor."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from inspect import signature
from numbers import Integral
from typing import Any

import pandas as pd

from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.analysis.networks import listed, run_on_each
from climate_memoranda.analysis.station_row import station_row
from climate_memoranda.analysis.thresholds import hints_on_names, named_in_fahrenheit
from climate_memoranda.readers.daily import read_daily
from climate_memoranda.records.reporting import Note, if_untraced, inherited, noted, warn_of_doubts
from climate_memoranda.records.validation import FEWEST_YEARS, as_period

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
    sources: Any,
    *,
    executor: Executor | None = None,
    years: tuple[int, int] | None = None,
    units: str | None = None,
    min_years: int = FEWEST_YEARS,
    progress: bool = True,
    hot_f: float | None = None,
    hot_c: float | None = None,
    cold_f: float | None = None,
    cold_c: float | None = None,
    snow_in: float | None = None,
    snow_cm: float | None = None,
    **read_options: Any,
) -> pd.DataFrame:
    """Summarise each of many stations in one row.

    Each row has the hot days and the cold nights a year, the hottest day of 50 years by `fit_gev`,
    Thom's fit to the first snowfall, and WR-74's fit to annual thunder days. The numbers are those
    that a briefing gives for the whole record.

    Parameters
    ----------
    sources : path, list or dict
        A folder of daily files, a pattern such as ``"data/*.csv"``, a list, or a dictionary by
        name. Each entry is one station, as `read_daily` takes or returns it.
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
        Means are NaN with fewer usable years than this. The 50-year level needs ten, and the
        other fits five.
    progress : bool, default True
        Whether to show a progress bar on a terminal or in a notebook.
    hot_f, hot_c : float, optional
        The least maximum of a hot day, in °F or in °C. The default is 90 °F. The column is named
        for it: `days_90f_per_year`, or `days_30c_per_year`.
    cold_f, cold_c : float, optional
        The greatest minimum of a cold night, which names its column too. The default is 32 °F.
    snow_in, snow_cm : float, optional
        The least snowfall that counts as the first. The default is 1 inch.
    **read_options
        Other arguments of `read_daily`, such as `columns`, for every file.

    Returns
    -------
    pandas.DataFrame
        A row for each source, in the order given. Each group of columns begins with its number of
        usable years, which its `_used` column lists. `warnings` has what was doubted or left out,
        and `notes` has the rest of the reader's report and then the same. A file that cannot be
        read has its message in `error`, and the run goes on. `climate_memoranda.report` counts
        the rows that have each.

    Warns
    -----
    DataWarning
        If `hot_f` or `cold_f` makes sense only in °C. Doubts about one station are in its row.

    Examples
    --------
    >>> from climate_memoranda.paths import OBSERVED
    >>> rows = summarize_stations([OBSERVED / "clemson.csv.gz", "absent.csv"], progress=False)
    >>> rows["tmax_years"].tolist(), rows["error"].notna().tolist()
    ([89, <NA>], [False, True])
    """
    years = None if years is None else as_period(years)
    if not (isinstance(min_years, Integral) and min_years >= 1):
        raise ValueError(f"min_years is {min_years!r}. Give a whole number of years, 1 or more.")
    # A misspelt option should fail once, and not in every row.
    signature(read_daily).bind("", **read_options)
    thresholds = {"hot_f": hot_f, "hot_c": hot_c, "cold_f": cold_f, "cold_c": cold_c}
    limits = Units("us", thresholds | {"snow_in": snow_in, "snow_cm": snow_cm}).limits
    names = _names_for(thresholds)
    stated = named_in_fahrenheit(thresholds)

    job = partial(
        station_row, years=years, min_years=min_years, limits=limits, stated=list(stated.values())
    )
    reading = {"units": units, **read_options}
    listing = listed(sources)
    table = run_on_each(job, listing, reading, executor=executor, progress=progress)
    hints: list[Note] = []
    if "days_either_way" in table:
        hints = hints_on_names(stated, sum(table["days_either_way"].dropna()))
    warn_of_doubts(hints)

    table = table.reindex(columns=list(COLUMNS))
    # Before pandas 3, conversion to text spells a gap as "None" or "nan".
    table = table.astype(COLUMNS).where(table.notna()).rename(columns=names)
    return noted(table, [*hints, *_where_notes_are(table), *if_untraced(inherited(listing))])


def _where_notes_are(table: pd.DataFrame) -> list[str]:
    """Count the rows that have something to say, since a report of them all would be too long."""
    headings = {
        "error": "Stations that could not be used",
        "warnings": "Stations at which something was doubted or left out",
        "notes": "Stations with notes of any kind",
    }
    lines = []
    for column, heading in headings.items():
        rows = table[column].fillna("").ne("").sum()
        if rows:
            lines.append(f"{heading}: {rows:,} of {len(table):,}. See the column {column!r}.")
    return lines


def _names_for(thresholds: dict[str, float | None]) -> dict[str, str]:
    """Name the columns of hot days and cold nights for the caller's own thresholds."""
    usual = {"hot": "days_90f_per_year", "cold": "days_32f_per_year"}
    names = {name: name for name in usual.values()}
    for argument, limit in thresholds.items():
        kind, unit = argument.split("_")
        if limit is not None:
            names[usual[kind]] = f"days_{limit:zg}{unit}_per_year"
    if len(set(names.values())) < len(names):
        raise ValueError("Hot days and cold nights have one threshold. Give them different ones.")
    return names
