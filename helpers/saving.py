"""Saving a table without overwriting anything, and without handing a spreadsheet a formula."""

import os
from pathlib import Path
from typing import Any

import pandas as pd


def save_csv(table: pd.DataFrame, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write `table` to a new CSV file, in UTF-8 with the mark that Excel looks for.

    Text that a spreadsheet would run, because it begins with =, +, - or @, gets an apostrophe in
    front. Numbers are untouched. An index is saved if it is more than the row numbers. A file
    that is already there is an error, unless `overwrite` is true.
    """
    path = Path(path).expanduser()
    numbered = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    flat = table if numbered else table.reset_index()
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
