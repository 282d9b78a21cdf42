"""WR-80's test sites: their long-term means, and how often single months fall within its limits."""

from pathlib import Path

import pandas as pd
from later_weather.wr80 import ITS_YEARS

import climate_memoranda as cm
from helpers import paths
from other_stations.lessons import borrowed

PAPER = "wr80"
_REGIONS = ("Idaho", "combined")


def results_at(source: Path | str) -> dict[str, pd.DataFrame]:
    """Two tables for one station, from the years that we take to be the paper's.

    Those are 1941-70 at the listed sites in Nevada, and 1931-65 elsewhere. A month counts if
    `cm.monthly_mean` gives it a mean, and its share of days is taken from the days that are known.

    `normals` has a row for each calendar `month`, averaged over the years. It gives the month's
    `length` in days, its mean maximum `tmax_f` and mean minimum `tmin_f` in °F, and, under names
    such as `max 85`, the percentage of days beyond each of the paper's thresholds.

    `coverage` has a row for the line for 85 °F of each `region`. It gives the number of single
    `months` that have a probit, and the number of them `inside` the 95% limits of Equation 2.
    """
    lesson = borrowed(PAPER, "NAMES", "coverage_of")
    first, last = _years_of(source)
    daily = cm.read_daily(source)
    months = {name: _months(daily, name).loc[str(first) : str(last)] for name in lesson.NAMES}

    means = {name: each.groupby(each.index.month).mean() for name, each in months.items()}
    normals = pd.DataFrame(
        {
            "length": means["max 65"]["length"],
            "tmax_f": means["max 65"]["X"],
            "tmin_f": means["min 32"]["X"],
            **{name: each["percent"] for name, each in means.items()},
        }
    )

    usable = months["max 85"].query("0 < percent < 100")
    coverage = []
    for region in _REGIONS:
        model = cm.printed_model("tmax_f", at_least=85, region=region)
        share = lesson.coverage_of(model, usable)["Eq. 2"] if len(usable) else 0
        inside = round(share * len(usable))
        coverage.append({"region": region, "months": len(usable), "inside": inside})
    return {
        "normals": normals.rename_axis("month").reset_index(),
        "coverage": pd.DataFrame(coverage),
    }


def _years_of(source: Path | str) -> tuple[int, int]:
    states = pd.read_csv(paths.RESULTS / PAPER / "stations.csv", index_col="id")["state"]
    station_id = Path(source).name.partition(".")[0]
    return ITS_YEARS[states.get(station_id, "ID")]


def _months(daily: pd.DataFrame, name: str) -> pd.DataFrame:
    """Like the lesson's `months_of`, but a month with a few gaps is kept."""
    temperature = daily["tmax_f" if name.startswith("max") else "tmin_f"]
    known = temperature.dropna()
    beyond = borrowed(PAPER, "is_beyond").is_beyond(known, name)
    percent = 100 * beyond.groupby(known.index.to_period("M")).mean()
    months = pd.DataFrame({"X": cm.monthly_mean(temperature), "percent": percent}).dropna()
    return months.assign(length=months.index.days_in_month)
