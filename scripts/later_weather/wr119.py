"""WR-119: do its indices forecast summer rain at Tucson, in summers that were held out?"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from other_stations.lessons import borrowed

import climate_memoranda as cm
from climate_memoranda.methods.discriminant import RANDERSON, YUCCA_FLAT_M
from later_weather import jackknife
from later_weather.sources import stations_of

SUMMERS = (2008, 2019)
_NINE = list(RANDERSON.coefficients.index)
COMPARISONS = [
    ("k", "persistence"),
    ("z", "persistence"),
    ("k", "z"),
    ("water", "k"),
    ("refitted", "z"),
    ("refitted", "k"),
    ("refitted", "water"),
]
_INDICES = ["z_from_the_ground", "z", "k", "water"]
_UTC_OFFSET_HOURS = -7
_MEASURABLE_INCHES = 0.005


def figures(folder: Path | None) -> dict[str, Any]:
    """Every figure that the page gives for this paper."""
    sources = stations_of("wr119", folder)["source"]
    days = summer_days(sources["Tucson rain"], sources["Tucson soundings"])
    errors = held_out_errors(days)
    forecasts = errors.columns.drop("constant")
    return {
        "days": len(days),
        "summers": days["summer"].nunique(),
        "rainy_share": days["rain"].mean(),
        "skill": {name: gain(errors, name, "constant") for name in forecasts},
        "gain": {f"{one}_over_{other}": gain(errors, one, other) for one, other in COMPARISONS},
    }


def summer_days(rain_source: Path | str, soundings_source: Path | str) -> pd.DataFrame:
    """One row for each summer day on which the rain and every predictor are known.

    The columns that begin with "raised_" are the predictors on ground as high as Yucca Flat's.
    """
    soundings = cm.read_soundings(soundings_source)
    soundings = soundings[soundings["time"].dt.year.between(*SUMMERS)]
    raised_to = borrowed("wr119", "raised_to", from_audit=True).raised_to
    raised = raised_to(YUCCA_FLAT_M, soundings)

    aloft = cm.sounding_predictors(soundings, _NINE).join(raised.add_prefix("raised_"))
    aloft["k"] = cm.k_index(soundings)
    aloft["water"] = cm.precipitable_water(soundings)
    aloft["z"] = RANDERSON.index(raised)
    aloft["z_from_the_ground"] = RANDERSON.index(aloft)
    days = cm.one_a_day(aloft, utc_offset_hours=_UTC_OFFSET_HOURS)

    inches = _precipitation(rain_source)
    rain = (inches >= _MEASURABLE_INCHES).astype(float).where(inches.notna())
    days["rain"] = rain
    days["rain_yesterday"] = rain.shift(freq="D")
    days["month"] = days.index.month
    days["summer"] = days.index.year
    return days.dropna()


def held_out_errors(days: pd.DataFrame) -> pd.DataFrame:
    """Each forecast's squared error on each day, when it has learnt from the other summers."""
    forecasts = pd.concat(
        _forecasts(days[days["summer"] != summer], testing)
        for summer, testing in days.groupby("summer")
    )
    return forecasts.sub(days["rain"], axis="index") ** 2


def gain(errors: pd.DataFrame, forecast: str, rival: str) -> jackknife.Estimate:
    """The Brier skill of one forecast less that of another, with its interval."""
    summer = errors.index.year.to_series(errors.index)
    return jackknife.gain_in_skill(errors, forecast, rival, summer)


def _precipitation(source: Path | str) -> pd.Series:
    """The inches of each day, from the saved table or from NOAA's file for a station ID."""
    if isinstance(source, Path):
        daily = cm.read_daily(source, columns={"date_only": "date"}, units="us", also="precip_in")
    else:
        daily = cm.read_daily(source, also="precip_in")
    return daily["precip_in"]


def _forecasts(training: pd.DataFrame, testing: pd.DataFrame) -> pd.DataFrame:
    """Each method's chance of rain on the testing days, learnt from the training days alone."""
    rain = training["rain"]

    def counted(by: list[str]) -> np.ndarray:
        shares = training.groupby(by)["rain"].mean().rename("share")
        return testing.join(shares, on=by)["share"].to_numpy()

    def from_index(known: pd.Series, new: pd.Series) -> np.ndarray:
        return np.asarray(cm.fit_logistic(known, rain).chance(new))

    line = cm.fit_discriminant(training[_NINE], rain)
    chances = {
        "constant": rain.mean(),
        "month": counted(["month"]),
        "persistence": counted(["month", "rain_yesterday"]),
        **{name: from_index(training[name], testing[name]) for name in _INDICES},
        "refitted": from_index(line.index(training), line.index(testing)),
    }
    return pd.DataFrame(chances, testing.index)
