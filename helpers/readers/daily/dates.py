"""Dates as people spell them. What could be read in two ways is refused."""

import numpy as np
import pandas as pd

from helpers.readers.spelling import MONTH_NAMES, TIME_OF_DAY, spelled_days
from helpers.readers.spelling import days_from_parts as from_parts

__all__ = ["MONTHLY", "from_parts", "from_text"]

MONTHLY = (
    "this is a monthly summary, with one row a month, and daily values are needed. At NOAA, "
    "choose Daily Summaries (GHCN-Daily)."
)
_SPREADSHEET_DAY_ZERO = np.datetime64("1899-12-30")


def from_text(text: pd.Series, date_format: str | None, notes: list[str]) -> pd.Series:
    """Read each cell's date, without its time of day; NaT where it has none."""
    if date_format is not None:
        return _by_format(text, date_format, notes)
    compact = text.str.fullmatch(r"\d{8}")
    plain = text.str.replace("-", "").where(text.str.fullmatch(r"\d{4}-\d\d-\d\d"))
    dates = _days(pd.to_datetime(plain.mask(compact, text), format="%Y%m%d", errors="coerce"))
    if (rest := dates.isna() & text.str.contains(r"\d")).any():
        dates[rest] = _spelled(text[rest], notes)
    month_only = rf"\d{{4}}[-/]?\d\d?|\d\d?[-/.]\d{{4}}|(?:{MONTH_NAMES})[a-z]*\W+\d+"
    if dates.isna().all() and text.str.fullmatch(month_only, case=False).any():
        raise ValueError(MONTHLY)
    return dates


def _spelled(written: pd.Series, notes: list[str]) -> pd.Series:
    serial = written.str.extract(r"^(\d{5})(?:[.,]\d+)?$")[0].astype(float)
    if serial.notna().mean() > 0.5:
        notes.append("Dates are taken as spreadsheet day numbers, with 1 January 2000 as 36526.")
        return _days(_SPREADSHEET_DAY_ZERO + pd.to_timedelta(serial, unit="D"))
    return spelled_days(written, "Give date_format=, such as '%m/%d/%Y' or '%d/%m/%y'.")


def _by_format(text: pd.Series, date_format: str, notes: list[str]) -> pd.Series:
    if "%d" not in date_format and "%j" not in date_format:
        raise ValueError(f"date_format={date_format!r} has no day; give one such as '%d/%m/%Y'.")
    if "%H" not in date_format and "%I" not in date_format:
        text = text.str.replace(TIME_OF_DAY, "", regex=True, case=False)
    dates = _days(pd.to_datetime(text, format=date_format, errors="coerce").dt.tz_localize(None))
    if "%y" in date_format:
        notes.append("Two-digit years are taken to lie within the last hundred years.")
        dates = dates.mask(dates > pd.Timestamp.now(), dates - pd.DateOffset(years=100))
    return dates


def _days(dates: pd.Series) -> pd.Series:
    return dates.astype("M8[s]").dt.normalize()
