"""Names of earlier releases whose work another now does."""

import os

import numpy as np
import pandas as pd

from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.records.completeness import MAX_MISSING, calendar_days
from climate_memoranda.records.maxima import annual_maxima
from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.reporting import report as report
from climate_memoranda.records.validation import as_numbers

PathOrId = str | os.PathLike[str]
EDITIONS = {key: paper.edition for key, paper in PAPERS.items()}


def numbers_of(series: pd.Series) -> np.ndarray:
    """The values as floats, with NaN for unknown."""
    return as_numbers(series, "values", finite=False)


def annual_max(series: pd.Series, *, max_missing: int = MAX_MISSING) -> pd.Series:
    """`annual_maxima` of one value a local day, even if none is known.

    >>> annual_max(pd.Series(range(455), pd.date_range("2001-01-01", "2002-03-31"))).to_dict()
    {2001: 364.0, 2002: nan}
    """
    days = pd.DatetimeIndex(calendar_days(series))
    if series.isna().all():
        years = pd.Index(np.arange(days.year.min(), days.year.max() + 1), name="year")
        return noted(pd.Series(np.nan, years), [*inherited(series), "No value is known."])
    by_day = noted(series.set_axis(days), inherited(series))
    return annual_maxima(by_day, max_missing=max_missing).rename(None)
