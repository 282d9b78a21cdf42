"""Saving a table without overwriting anything, and without handing a spreadsheet a formula."""

import os
from pathlib import Path
from typing import Any

import pandas as pd


def save_csv(
    table: pd.DataFrame | pd.Series, path: str | os.PathLike[str], *, overwrite: bool = False
) -> None:
    """Write `table` to a new CSV file, in UTF-8 with the mark that Excel looks for.

    Text that a spreadsheet would run, because it begins with =, +, - or @, gets an apostrophe in
    front. Numbers are untouched. An index is saved unless it is just 0, 1, 2 and so on. A
    file that is already there is an error, unless `overwrite` is true.
    """
    if not isinstance(table, pd.DataFrame | pd.Series):
        raise ValueError(f"Give a DataFrame or a Series to save, not a {type(table).__name__}.")
    path, table = Path(path).expanduser(), pd.DataFrame(table)
    numbered = table.index.names == [None] and table.index.equals(pd.RangeIndex(len(table)))
    flat = table if numbered else table.reset_index(allow_duplicates=True)
    text = flat.astype(object).map(_inert).rename(columns=_inert).to_csv(index=False)
    try:
        with path.open("w" if overwrite else "x", encoding="utf-8-sig", newline="") as file:
            file.write(text)
    except FileExistsError:
        raise ValueError(
            f"{path.name} exists. Choose another name, or set overwrite=True."
        ) from None
    except OSError as error:
        raise ValueError(
            f"{path.name} cannot be written ({error.strerror}). Check that its folder exists, and "
            "close any program that holds the file."
        ) from None


def _inert(value: Any) -> Any:
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
