"""Rebuild data/results: what the lessons' methods give at stations that the book does not ship.

A paper's stations are listed in data/results/PAPER/stations.csv. Their records are read from a
folder, or downloaded from NOAA. Only scores, fitted parameters and long-term means are written.
"""

import argparse
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from climate_memoranda.files import write_file
from climate_memoranda.papers.printed import read_cells
from helpers import paths

# Six digits are more than any lesson shows, and few enough for machines to agree on.
_NUMBER_FORMAT = "%.6g"


def papers() -> list[str]:
    """The papers whose lessons use results from other stations."""
    return [paper for paper in paths.PAPERS if (paths.RESULTS / paper).is_dir()]


def stations_of(paper: str) -> pd.DataFrame:
    """The list of a paper's stations, by their IDs."""
    return read_cells(paths.RESULTS / paper / "stations.csv").set_index("id", drop=False)


def results(paper: str, stations: pd.DataFrame, folder: Path | None) -> dict[str, pd.DataFrame]:
    """Each table of results by its name, with the station's ID in the first column.

    Without a `folder`, the records are downloaded.
    """
    results_at = import_module(f"other_stations.{paper}").results_at
    tables = defaultdict(list)
    for _, station in tqdm(stations.iterrows(), paper, len(stations), disable=None):
        sources = {"source": _source(station["id"], station["file"], folder)}
        if "soundings_id" in station:
            sources["soundings"] = _source(
                station["soundings_id"], station["soundings_file"], folder
            )
        for name, rows in results_at(**sources).items():
            tables[name].append(rows.assign(id=station["id"])[["id", *rows.columns]])
    return {name: pd.concat(parts, ignore_index=True) for name, parts in tables.items()}


def _source(station_id: str, file: str, folder: Path | None) -> Path | str:
    """The listed file, or else one that is named for the station. An ID alone is downloaded."""
    if folder is None:
        return station_id
    for found in (folder / file, *sorted(folder.rglob(f"{station_id}*"))):
        if found.is_file():
            return found
    raise ValueError(
        f"{folder} has no record of {station_id}. Save it there under a name that begins with "
        "that ID, or give --download in place of the folder."
    )


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("folder", nargs="?", type=Path, help="a folder of saved records")
    source.add_argument("--download", action="store_true", help="fetch the records from NOAA")
    parser.add_argument("--paper", choices=papers(), help="default: every paper")
    parser.add_argument("--to", type=Path, default=paths.RESULTS, help="default: data/results")
    parser.add_argument("--overwrite", action="store_true", help="replace results already there")
    options = parser.parse_args(arguments)

    chosen = [options.paper] if options.paper else papers()
    for paper in chosen:
        earlier = {file.name for file in (options.to / paper).glob("*.csv")} - {"stations.csv"}
        if earlier and not options.overwrite:
            sys.exit(
                f"{options.to / paper} holds results. Give --overwrite, or another folder --to."
            )

    try:
        tables = {paper: results(paper, stations_of(paper), options.folder) for paper in chosen}
    except (OSError, ValueError) as error:
        sys.exit(f"Nothing was written. {error}")

    for paper in chosen:
        (options.to / paper).mkdir(parents=True, exist_ok=True)
        for name, table in tables[paper].items():
            text = table.to_csv(index=False, float_format=_NUMBER_FORMAT, lineterminator="\n")
            write_file(options.to / paper / f"{name}.csv", text.encode("utf-8"), overwrite=True)


if __name__ == "__main__":
    main()
