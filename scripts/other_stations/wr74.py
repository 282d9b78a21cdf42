"""Lesson 1's contest of fitted distributions against counting, for thunder days in each month.

The years are those that `redo_wr74` would use: complete, observed and not under-reported. Each run
of thirty of them is fitted in turn, going round from the last to the first, and the rest held out.
"""

from pathlib import Path

import numpy as np
import pandas as pd

import climate_memoranda as cm
from climate_memoranda.analysis.yearly import Station
from other_stations.lessons import borrowed


def results_at(source: Path | str) -> dict[str, pd.DataFrame]:
    """One table for one station.

    skill
        A row for each `method`, with the number of `years`. The columns `no thunder`, `more than
        five days` and `ranked` have the percentage by which its Brier scores and its ranked
        probability score are below those of counting, on average over the splits.
    """
    lesson = borrowed("wr74", "YEARS", "METHODS", "cross_validate")
    thunder = Station(cm.read_daily(source)).event_days("thunder", None)
    years = len(thunder)
    if years <= lesson.YEARS:
        raise ValueError(
            f"{source} has {years} years of thunder reports, which leaves none to hold out. "
            f"Choose a station with more than {lesson.YEARS}."
        )

    # A month that lacks a few days has been scaled up, so its count need not be whole.
    counts = np.round(thunder.by_month).astype(int).T
    rows = [
        {"method": name, "years": years, **lesson.cross_validate(method, counts).mean()}
        for name, method in lesson.METHODS.items()
    ]
    return {"skill": pd.DataFrame(rows)}
