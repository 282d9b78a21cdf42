"""Functions whose meaning changed between releases. Their names in `helpers` keep the older one."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

import climate_memoranda as cm
from climate_memoranda.analysis.briefing import Briefing
from climate_memoranda.analysis.briefing.estimates import Span
from climate_memoranda.readers.station_list import search_list


def station_briefing(
    source: Any = None, *, compare: Sequence[Span] | str | None = "halves", **options: Any
) -> Briefing:
    """Do as `climate_memoranda.station_briefing` does, with the table of release 5f58ada.

    The record's halves are compared by default. The table has no rows for the period "normal", so
    with ``compare=None`` each key has one row. ``compare="trend"`` gives the newer table whole.
    """
    briefing = cm.station_briefing(source, compare=compare, **options)
    if compare != "trend":
        briefing.table = briefing.table.query("period != 'normal'").reset_index(drop=True)
    return briefing


def find_stations(
    text: str | None = None,
    *,
    near: tuple[float, float] | str | None = None,
    having: str | Iterable[str] = (),
    min_years: int = 0,
    limit: int | None = 20,
    refresh: bool = False,
) -> pd.DataFrame:
    """Do as `climate_memoranda.find_stations` does, but let `near` find stations of every kind."""
    # Release 5f58ada refused a position written as text, so that has only the newer meaning.
    is_pair = near is not None and not isinstance(near, str)
    any_kind = is_pair or limit is None
    return search_list(text, near, having, min_years, limit, refresh, any_kind=any_kind)


def by_class(
    index: ArrayLike, storms: ArrayLike, *, width: int = 3, start: int = -3
) -> pd.DataFrame:
    """Do as `climate_memoranda.by_class` does, but take the days as independent."""
    return _with_exact_limits(cm.by_class(index, storms, width=width, start=start))


def ranked_groups(index: ArrayLike, storms: ArrayLike, *, size: int = 100) -> pd.DataFrame:
    """Do as `climate_memoranda.ranked_groups` does, but take the days as independent."""
    return _with_exact_limits(cm.ranked_groups(index, storms, size=size))


def reliability(chance: ArrayLike, storms: ArrayLike, *, bins: int = 10) -> pd.DataFrame:
    """Do as `climate_memoranda.reliability` does, but take the days as independent."""
    return _with_exact_limits(cm.reliability(chance, storms, bins=bins))


def _with_exact_limits(table: pd.DataFrame) -> pd.DataFrame:
    """Give Clopper and Pearson's 95% limits, which the first release's notebook asserts."""
    storm_days = table["storms"]
    quiet_days = table["days"] - storm_days
    low = stats.beta.ppf(0.025, storm_days, quiet_days + 1)
    high = stats.beta.ppf(0.975, storm_days + 1, quiet_days)
    return table.assign(
        low=np.where(storm_days == 0, 0, low), high=np.where(quiet_days == 0, 1, high)
    )
