"""The shape and persistence of a station's first inches, and the snowfall lesson's contest."""

import warnings
from pathlib import Path

import pandas as pd

import climate_memoranda as cm
from other_stations.lessons import borrowed

SEASONS_TO_LEARN_FROM = (10, 30)
_UNMEASURED_WINTERS = "Seasons left out because their snow seems to have gone unmeasured"


def results_at(source: Path | str) -> dict[str, pd.DataFrame]:
    """One station's rows of two tables, from the first inches that `cm.first_snowfall` finds.

    `first_dates` has one row.

    - `seasons`: the number of seasons, with an inch or without.
    - `p`: the share of them that had an inch.
    - `skewness`: that of the day numbers of the first inches.
    - `autocorrelation`: the correlation of those days in consecutive seasons that both had one.

    `contest` has a row for each method and length. Each method names a .05 date for every season
    from the seasons just before it, passing over any that were not observed.

    - `length`: the number of earlier seasons that the method learns from.
    - `method`: "counting", "Thom" or "hazard".
    - `seasons`: the number of seasons that were forecast.
    - `caught`: the number of them whose first inch came before the date.
    - `total_score`: the sum of their quantile scores. Lower is better.

    Winters whose snow seems to have gone unmeasured are left out. Many long records have some, so
    the library's warning of that is silenced. Any other warning is still shown.
    """
    daily = cm.read_daily(source)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", _UNMEASURED_WINTERS, cm.DataWarning)
        days = cm.season_day(cm.first_snowfall(daily))
    return {"first_dates": _first_dates(days), "contest": _contest(days)}


def _first_dates(days: pd.Series) -> pd.DataFrame:
    # The seasons on either side of a gap in the record are not consecutive.
    every_season = days.reindex(range(days.index.min(), days.index.max() + 1))
    row = {
        "seasons": len(days),
        "p": days.notna().mean(),
        "skewness": days.skew(),
        "autocorrelation": every_season.autocorr(),
    }
    return pd.DataFrame([row])


def _contest(days: pd.Series) -> pd.DataFrame:
    lesson = borrowed("thom1957", "contest", "quantile_score")
    rows = []
    for length in SEASONS_TO_LEARN_FROM:
        advice = lesson.contest(days, length)
        first = days.loc[advice.index]
        for method, ready in advice.items():
            row = {
                "length": length,
                "method": method,
                "seasons": len(first),
                "caught": (first < ready).sum(),
                "total_score": lesson.quantile_score(ready, first).sum(),
            }
            rows.append(row)
    return pd.DataFrame(rows)
