"""Compare a briefing's freeze dates and day counts with NOAA's normals for 1981-2010.

Give it the folder of sample files. It prints the figures that docs/performance.md states.
"""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import climate_memoranda as cm
from climate_memoranda.analysis.briefing.quantities import QUANTITIES
from climate_memoranda.analysis.yearly import Station

RECORDS = (
    "stations/*.dly.gz",
    "coop/*",
    "network/*",
    "daily/*.dly.gz",
    "hindsight/wr80/*.dly.gz",
    "daily/USW00014920.csv.gz",
)
NORMAL_YEARS = (1981, 2010)
THRESHOLDS_F = (32, 28, 24)
FEWEST_SEASONS = 10
FEWEST_COMPLETE_YEARS = 20
LARGE_MISS_DAYS = 10

FIRST_FREEZE = "first_freeze_9_in_10"
LAST_FREEZE = "last_freeze_9_in_10"
GROWING_SEASON = "growing_season_1_in_10"
NOAA_NAMES = {FIRST_FREEZE: "prbfst", LAST_FREEZE: "prblst", GROWING_SEASON: "prbgsl"}
NAMED_STATIONS = {"USC00053662": "Gunnison", "USW00012835": "Fort Myers"}

# Each count has its column, its threshold, the next whole degree beyond that, and NOAA's file.
DAY_COUNTS = {
    "days of 90 F": ("tmax_f", 90, 91, "ann-tmax-avgnds-grth090.txt"),
    "nights of 32 F": ("tmin_f", 32, 31, "ann-tmin-avgnds-lsth032.txt"),
}
ROUNDS_TO_ZERO = -7777


def read_stations(samples: Path) -> dict[str, Station]:
    """Read each record, by its ID. Where a station has two files, the later in RECORDS is used."""
    stations = {}
    for pattern in RECORDS:
        for path in sorted(samples.glob(pattern)):
            with warnings.catch_warnings(action="ignore", category=cm.DataWarning):
                daily = cm.read_daily(path)
            stations[daily.attrs["station"]] = Station(daily)
    return stations


def noaa_freeze_value(normals: pd.Series, key: str, threshold_f: int) -> float:
    """Give a normal as a day from 1 July or as a length in days, or NaN if NOAA has none."""
    text = normals[f"ann-tmin-{NOAA_NAMES[key]}-t{threshold_f}fp90"]
    # Negative codes stand for too few freezes, or for a risk of them all year.
    if text.startswith("-"):
        return np.nan
    if key == GROWING_SEASON:
        return float(text)
    month, day_of_month = text.split("/")
    day = cm.season_day(f"2001-{month}-{day_of_month}")
    # Seasons divide on 1 August, so July comes at the end of one.
    if int(month) == 7:
        return day + 365
    return day


def freeze_rows(station: Station, normals: pd.Series) -> Iterator[dict]:
    """Give our value and NOAA's, for each quantity and threshold that has enough seasons."""
    for threshold_f in THRESHOLDS_F:
        try:
            series = {
                FIRST_FREEZE: station.freezes(threshold_f, last=False),
                LAST_FREEZE: station.freezes(threshold_f, last=True),
                GROWING_SEASON: station.growing_seasons(threshold_f),
            }
        except ValueError as error:
            print(f"{normals.name} is left out at {threshold_f} F: {error}")
            continue
        for key, yearly in series.items():
            seasons = yearly.between(NORMAL_YEARS)
            if len(seasons) < FEWEST_SEASONS:
                continue
            estimate, _, _ = QUANTITIES[key].estimator(seasons.values)
            yield {
                "station": normals.name,
                "key": key,
                "threshold_f": threshold_f,
                "seasons": len(seasons),
                "ours": estimate,
                "noaa": noaa_freeze_value(normals, key, threshold_f),
            }


def compare_freezes(stations: dict[str, Station], folder: Path) -> pd.DataFrame:
    """Give a row for each value that both we and NOAA have."""
    normals = pd.read_csv(folder / "freeze-90-percent.csv.gz", dtype=str, index_col="station")
    rows = []
    for station_id, station in stations.items():
        if station_id in normals.index:
            rows.extend(freeze_rows(station, normals.loc[station_id]))
    pairs = pd.DataFrame(rows).dropna()
    pairs["difference"] = pairs["ours"] - pairs["noaa"]
    pairs["miss"] = pairs["difference"].abs()
    pairs["is_large"] = pairs["miss"] > LARGE_MISS_DAYS
    return pairs


def print_freezes(pairs: pd.DataFrame) -> None:
    table = pairs.groupby(["key", "threshold_f"]).agg(
        stations=("miss", "size"),
        ours_less_noaa=("difference", "mean"),
        mean_miss=("miss", "mean"),
        median_miss=("miss", "median"),
        misses_over_10=("is_large", "sum"),
        worst=("miss", "max"),
    )
    in_page_order = pd.MultiIndex.from_product([NOAA_NAMES, THRESHOLDS_F], names=table.index.names)
    print(table.reindex(in_page_order).round(1).to_string())

    at_32 = pairs[pairs["threshold_f"] == 32]
    growing = at_32[at_32["key"] == GROWING_SEASON]
    named = growing[growing["station"].isin(NAMED_STATIONS)]
    shown = ["station", "key", "seasons", "ours", "noaa"]
    print("\nThe short growing season at 32 F:")
    print(named[shown].replace(NAMED_STATIONS).round(1).to_string(index=False))
    print("\nThe worst miss at 32 F:")
    print(at_32.nlargest(1, "miss")[shown].round(1).to_string(index=False))


def read_noaa_counts(path: Path) -> pd.Series:
    """Read days a year by station. NOAA writes tenths, followed by a letter for their quality."""
    table = pd.read_csv(path, sep=r"\s+", names=["station", "days"], index_col="station")
    tenths = table["days"].str[:-1].astype(float).replace(ROUNDS_TO_ZERO, 0)
    return tenths.where(tenths >= 0) / 10


def compare_counts(stations: dict[str, Station], folder: Path) -> pd.DataFrame:
    """Give our days a year less NOAA's, at the stations with enough years for both counts."""
    excesses = {}
    for label, (column, threshold_f, beyond_f, file_name) in DAY_COUNTS.items():
        noaa = read_noaa_counts(folder / file_name)
        reaching = mean_counts(stations, column, threshold_f)
        passing = mean_counts(stations, column, beyond_f)
        excesses[f"{label}, all at the threshold"] = reaching - noaa
        excesses[f"{label}, half at the threshold"] = (reaching + passing) / 2 - noaa
    return pd.DataFrame(excesses).dropna()


def mean_counts(stations: dict[str, Station], column: str, threshold_f: int) -> pd.Series:
    means = {}
    for station_id, station in stations.items():
        counts = station.days_beyond(column, threshold_f).between(NORMAL_YEARS)
        if len(counts) >= FEWEST_COMPLETE_YEARS:
            means[station_id] = counts.values.mean()
    return pd.Series(means, dtype=float)


def print_counts(excesses: pd.DataFrame) -> None:
    print(f"\nDays a year, at {len(excesses)} stations:")
    table = pd.DataFrame({"ours_less_noaa": excesses.mean(), "mean_miss": excesses.abs().mean()})
    print(table.round(1).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder that MEMORANDA_SAMPLES names")
    samples = parser.parse_args().samples
    normals = samples / "normals"
    if not normals.is_dir():
        parser.error(f"{normals} does not exist. Give the folder of sample files.")
    stations = read_stations(samples)
    if not stations:
        parser.error(f"{samples} holds no records. We looked for {', '.join(RECORDS)}.")
    print(f"Records read: {len(stations)}\n")
    print_freezes(compare_freezes(stations, normals))
    print_counts(compare_counts(stations, normals))


if __name__ == "__main__":
    main()
