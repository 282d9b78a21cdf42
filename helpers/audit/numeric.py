"""The values of a corrected table as numbers and dates."""

import re
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda.papers.printed import read_number
from climate_memoranda.papers.printed_stations import misnamed_rows
from climate_memoranda.records.seasons import season_date
from helpers.audit.effects import value_of

# Baker's pentads divide a year of 365 days.
_COMMON_YEAR = 2001


def values_to_use(cells: pd.DataFrame) -> pd.Series:
    """The value of each `judged` cell, and NaN where we cannot vouch for one."""
    # Such a row's numbers may all be right, but they are not those of the town that it names.
    is_misnamed = (cells["paper"] == "thom1957") & cells["row"].isin(misnamed_rows())
    vouched = cells["use"].mask(is_misnamed | (cells["candidates"] != ""), "")
    return pd.Series([_value(text) for text in vouched], cells.index, dtype=object)


def typed(grid: pd.DataFrame) -> pd.DataFrame:
    """Give each column the type of its values, and numbered rows their numbers."""
    grid = grid.apply(_typed_column)
    if grid.index.str.isdecimal().all():
        return grid.set_axis(grid.index.astype(int))
    return grid


def _typed_column(column: pd.Series) -> pd.Series:
    return pd.Series([np.nan if value == "" else value for value in column], column.index)


def _value(text: str) -> Any:
    if re.fullmatch(r"\d+/\d+", text):
        return season_date(value_of(text))
    if re.fullmatch(r"\d+ [A-Z][a-z]+", text):
        return pd.Timestamp(f"{text} {_COMMON_YEAR}")
    if re.fullmatch(r"\d+° \d+'", text):
        return value_of(text) / 60
    if not text.strip("-"):
        return np.nan
    number = read_number(text)
    return text if np.isnan(number) else number
