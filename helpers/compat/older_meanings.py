"""Functions whose meaning changed between releases. Their names in `helpers` keep the older one."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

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
