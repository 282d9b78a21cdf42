"""Reading a table's labels for signs that its rows are not the samples that a fit expects.

A fit for each year may be just what is wanted, so these functions only describe what they see.
"""

from __future__ import annotations

from collections.abc import Hashable

import pandas as pd

from climate_memoranda.records.labels import MONTH_NUMBERS, are_years, for_xarray
from climate_memoranda.records.validation import MONTHS, as_labelled

_PENTAD_LABELS = ("pentad", "year")


def pentads_by_year(given: object) -> str | None:
    """Describe a table from `by_pentad` whose rows are not one sample a pentad, or give None."""
    table = as_labelled(given)
    if not isinstance(table, pd.DataFrame):
        return None
    in_index = [name for name in _PENTAD_LABELS if name in table.index.names]
    in_columns = [name for name in _PENTAD_LABELS if name in table.columns]
    if "pentad" not in in_index + in_columns:
        return None

    text = ""
    samples = "table"
    if in_columns:
        text = f"The labels in the columns {in_columns} are fitted as if they were values. "
        samples = f"table.set_index({in_columns})"
    pentads = table.index.get_level_values("pentad") if "pentad" in in_index else table["pentad"]
    if pentads.is_unique:
        return f"{text}Pass {samples}.{for_xarray(given)}" if in_columns else None
    return (
        f"{text}Each of the {len(table):,} rows is one pentad of one year, and is fitted alone, "
        f"from at most {table.shape[1]} values. For one fit a pentad, from all its years, pass "
        f"{_one_row_a_pentad(in_index, in_columns)}. If you mean each row to be a sample, pass "
        f"{samples}.to_numpy().{for_xarray(given)}"
    )


def _one_row_a_pentad(in_index: list[str], in_columns: list[str]) -> str:
    """Write the call that sets each pentad's years side by side."""
    if len(in_index) == len(_PENTAD_LABELS):
        return "table.unstack('year')"
    call = "table"
    if "year" not in in_index + in_columns:
        call += ".assign(year=table.groupby('pentad').cumcount())"
    if in_index:
        call += ".reset_index()"
    return f"{call}.pivot(index='pentad', columns='year')"


def series_in_columns(given: object, fit: str) -> str | None:
    """Describe a table whose labels suggest that each series runs down a column, or give None."""
    table = as_labelled(given)
    if not isinstance(table, pd.DataFrame) or table.empty:
        return None
    names = table.columns.tolist()
    if are_years(table.columns[1:]):
        if are_years(table.columns):
            return None
        return (
            f"The column {names[0]!r} is no year, as the others are. If it labels the rows, pass "
            f"table.set_index({names[0]!r}).{for_xarray(given)}"
        )

    year_columns = _year_columns(table)
    if not (year_columns or _has_month_columns(table) or _has_rows_of_time(table)):
        return None
    turned = "table.T"
    if year_columns:
        turned = f"table.set_index({year_columns[0]!r}).T"
    series = [name for name in names if name not in year_columns] or names
    example = series[len(series) // 2]
    # A bare array of 12 columns would be doubted again.
    unlabelled = "table.to_numpy().tolist()" if len(names) == 12 else "table.to_numpy()"
    return (
        f"This table seems to have one series per column (such as years by months), but {fit} "
        f"takes one per row. Pass {turned} for all of them, or table[{example!r}] for one. If its "
        f"rows are the series, pass {unlabelled}.{for_xarray(given)}"
    )


def has_column_of_years(table: object) -> bool:
    """Say whether a column is headed "year" and holds years, so that no row is a sample."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        return False
    return any(str(name).strip().lower() == "year" for name in _year_columns(table))


def _year_columns(table: pd.DataFrame) -> list[Hashable]:
    """Name the first column or the last, if it seems to give each row's year."""
    found = []
    for name, column in table.iloc[:, [0, -1]].items():
        if not are_years(column):
            continue
        is_consecutive = pd.to_numeric(column).diff().abs().median() == 1
        if is_consecutive or "y" in str(name).lower():
            found.append(name)
    return found


def _has_month_columns(table: pd.DataFrame) -> bool:
    headings = [str(name).strip()[:3].title().lstrip("0") for name in table.columns]
    if table.columns.name == "month" or len(set(MONTHS) & set(headings)) > 2:
        return True
    # Rows with names are stations, and then columns 1 to 12 are their years.
    if not (are_years(table.index) or table.index.dtype.kind == "i"):
        return False
    numbers = [int(heading) for heading in headings if heading.isdecimal()]
    return numbers == list(MONTH_NUMBERS)


def _has_rows_of_time(table: pd.DataFrame) -> bool:
    if hasattr(table.index, "year"):
        return True
    # A pentad's table has a row a year and ten unnamed columns, and its rows are samples.
    if isinstance(table.columns, pd.RangeIndex) and len(table.columns) != 12:
        return False
    return are_years(table.index)
