"""Functions whose meaning changed between releases. Their names in `helpers` keep the older one."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

import climate_memoranda as cm
from climate_memoranda.analysis.briefing import Briefing
from climate_memoranda.analysis.briefing.estimates import Span
from climate_memoranda.readers.station_list import check_limit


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
    text: str | None = None, *, limit: int | None = 20, **options: Any
) -> pd.DataFrame:
    """Do as `climate_memoranda.find_stations` does, but let `near` find stations of every kind."""
    if text is not None or options.get("near") is None:
        return cm.find_stations(text, limit=limit, **options)
    check_limit(limit)
    return cm.find_stations(limit=None, **options).iloc[:limit]
