"""Functions of the daily reader that an earlier release had in another form."""

import pandas as pd

from climate_memoranda.readers.daily import dating
from climate_memoranda.readers.daily.date_columns import date_columns, undated
from climate_memoranda.readers.daily.layout import Layout
from climate_memoranda.readers.wording import listed


def unnamed(header: list[str], what: str) -> ValueError:
    """Make the error for a table in which no column is known to hold `what`."""
    return ValueError(
        f"no column is recognised as {what} among: {listed(header, 20)}. Name it with columns=."
    )


def row_dates(
    cells: pd.DataFrame,
    header: list[str],
    at: dict[str, int],
    date_format: str | None,
    notes: list[str],
) -> pd.Series:
    """Give each row's date, or NaT. `at` learns of the columns that are found to hold the dates."""
    layout = Layout(header, cells, None, notes)
    found = date_columns(layout, at, (), date_format is not None)
    if not found:
        raise undated(layout, at, has_values=True)
    at.update(found)
    return dating.row_dates(cells, at, date_format, notes)
