"""Thom (1957): how often did the first inch of snow come before his dates, in later winters?"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import climate_memoranda as cm
from helpers import corrected_table
from later_weather import jackknife
from later_weather.sources import stations_of

RISKS = [".05", ".10", ".30", ".90"]
FIRST_LATER_WINTER = 1957
LAST_WINTER = 2024
FIRST_RECENT_WINTER = 1991
WINTERS_IN_A_BLOCK = 5
# Thom names no years. His longest records have 51 seasons, and we take them to be these.
HIS_WINTERS = (1900, 1950)
_FEWEST_OF_HIS_WINTERS = 45
_NEARLY_EVERY_WINTER = 0.95


def figures(folder: Path | None) -> dict[str, Any]:
    """Every figure that the page gives for this paper."""
    stations = stations_of("thom1957", folder)
    records = {town: cm.read_daily(source) for town, source in stations["source"].items()}
    # Only Oswego's row is in doubt, and it is tested as it was printed.
    table = corrected_table("thom1957", 1).map(lambda text: text.removeprefix("?"))

    winters = _later_winters(records, table, whole_seasons=True)
    # False zeros can only be counted in records from which none has been taken out.
    as_recorded = _later_winters(records, table, whole_seasons=True, keep_unmeasured=True)
    usually_snowy = as_recorded["p"] >= _NEARLY_EVERY_WINTER
    recent = winters["winter"] >= FIRST_RECENT_WINTER
    variants = {
        "all": winters,
        "before_1991": winters[~recent],
        "since_1991": winters[recent],
        "with_gaps": _later_winters(records, table, whole_seasons=False),
    }
    return {
        "towns": winters["town"].nunique(),
        "seasons": len(winters),
        "seasons_where_snow_is_usual": usually_snowy.sum(),
        "snowless_where_snow_is_usual": as_recorded.loc[usually_snowy, "day"].isna().sum(),
        "beaten": {name: _shares_beaten(part) for name, part in variants.items()},
        "days_early": {risk: _days_early(winters, risk) for risk in RISKS},
        "by_town": _by_town(winters, stations),
        "his_rows": _his_rows(records, table),
    }


def block_of(winter: pd.Series) -> pd.Series:
    """Number the runs of five winters. All the towns of one run are left out together."""
    return (winter - FIRST_LATER_WINTER) // WINTERS_IN_A_BLOCK


def _later_winters(
    records: dict[str, pd.DataFrame], table: pd.DataFrame, **rules: bool
) -> pd.DataFrame:
    """One row a town and winter: the day of its first inch, and the days that Thom printed."""
    towns = []
    for town, daily in records.items():
        dates = _first_snowfalls(daily, **rules)
        dates = dates.loc[FIRST_LATER_WINTER:LAST_WINTER]
        printed = {risk: _day_of(table.loc[town, risk]) for risk in RISKS}
        columns = {"town": town, "winter": dates.index, "day": cm.season_day(dates).to_numpy(float)}
        towns.append(pd.DataFrame({**columns, "p": float(table.loc[town, "p"]), **printed}))
    return pd.concat(towns, ignore_index=True)


def _first_snowfalls(daily: pd.DataFrame, **rules: bool) -> pd.Series:
    """The page itself says that unmeasured winters are left out, so no warning is needed."""
    with warnings.catch_warnings(action="ignore", category=cm.DataWarning):
        return cm.first_snowfall(daily, **rules)


def _day_of(month_and_day: str) -> float:
    """Thom leaves a date blank where an inch is too rare for that risk."""
    if not month_and_day:
        return np.nan
    return cm.season_day(pd.Timestamp(f"2001/{month_and_day}"))


def _shares_beaten(winters: pd.DataFrame) -> dict[str, jackknife.Estimate]:
    shares = {}
    for risk in RISKS:
        dated = winters.dropna(subset=risk)
        # A snowless winter has no day, and so it does not beat the date.
        beaten = dated["day"] < dated[risk]
        shares[risk] = jackknife.share(beaten, block_of(dated["winter"]))
    return shares


def _days_early(winters: pd.DataFrame, risk: str) -> float:
    """How much later Thom's dates would have had to be, to be beaten as often as he said."""
    dated = winters.dropna(subset=risk)
    delay = (dated["day"] - dated[risk]).fillna(np.inf)
    shifts = np.arange(-30, 31)
    shares = np.array([(delay < shift).mean() for shift in shifts])
    return shifts[np.argmin(abs(shares - float(risk)))]


def _by_town(winters: pd.DataFrame, stations: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {
            "town": town,
            "id": stations.loc[town, "id"],
            "first": own["winter"].min(),
            "last": own["winter"].max(),
            "seasons": len(own),
            "beaten": int((own["day"] < own[".05"]).sum()),
        }
        for town, own in winters.groupby("town")
    ]


def _his_rows(records: dict[str, pd.DataFrame], table: pd.DataFrame) -> list[dict[str, Any]]:
    """Recompute Thom's row, at each town whose record covers nearly all of his own winters."""
    rows = []
    for town, daily in records.items():
        dates = _first_snowfalls(daily, whole_seasons=True).loc[slice(*HIS_WINTERS)]
        if len(dates) < _FEWEST_OF_HIS_WINTERS:
            continue
        days = cm.season_day(dates).dropna()
        mean_date = cm.season_date(round(days.mean()))
        rows.append(
            {
                "town": town,
                "printed": table.loc[town, ["n", "p", "mean", "s"]].to_dict(),
                "n": len(dates),
                "p": len(days) / len(dates),
                "mean": f"{mean_date.month}/{mean_date.day}",
                "s": days.std(),
            }
        )
    return rows
