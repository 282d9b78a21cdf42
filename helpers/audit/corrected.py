"""The papers' tables with the values to use."""

from __future__ import annotations

import re
from typing import Any

import pandas as pd

from climate_memoranda.papers.printed import closed_up, read_ledger
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.records.reporting import noted
from helpers.audit.cells import Cell
from helpers.audit.effects import OTHER, ranked, value_of
from helpers.audit.numeric import typed, values_to_use
from helpers.audit.verdicts import CAUTION, DISAGREEMENTS
from helpers.audit.written import table_verdict

# Up to this many units, a disagreement is in the last digit only: cut off, or rounded twice.
LAST_DIGIT = 1.5


def corrected_table(paper: str, table: str | int, *, numeric: bool = False) -> pd.DataFrame:
    """Give one of the papers' tables in its own layout and notation, with the values to use.

    Parameters
    ----------
    paper : str
        One of "wr74", "thom1957", "wr80", "baker1969" and "wr119". An author's name will do if
        it names only one paper.
    table : str or int
        The paper's own label, such as "2A". Baker's Appendix B is "B", and "text" stands for the
        numbers in a paper's prose.
    numeric : bool, default False
        Whether to give numbers and dates in place of text.

    Returns
    -------
    pandas.DataFrame
        The table, as text. A cell that we cannot vouch for is a question mark and then what was
        printed. If a row has a warning, or a cell with two candidate values, a last column named
        `warning` says so. `climate_memoranda.report` gives our verdict on the table, its
        warnings, and the reason for each change.

        With `numeric`, there is no column of warnings. A cell is NaN (NaT for a date) if it is
        blank, in doubt, has two candidates, or stands in a row that seems to bear the wrong name.
        Thom's dates fall between July 2001 and June 2002, and Baker's in 2001. A latitude or a
        longitude is in decimal degrees north or west, and 54.2% is 54.2. Letters and words, such
        as the models of WR-74's Table 1, stay text.

    Examples
    --------
    >>> corrected_table("wr74", 12).loc["Sep", "Ely MXL"]
    '3.968'
    >>> print(corrected_table("wr74", 12, numeric=True).loc["Sep", "Ely MXL"])
    3.968
    """
    cells = cells_of(paper, table)
    if numeric:
        values = typed(grid_of(cells, values_to_use(cells)))
    else:
        values = _with_warnings(grid_of(cells, cells["shown"]), _warnings(cells), _offers(cells))

    faulty = ranked(cells[cells["changed"] | cells["doubtful"]])
    changes = [_change(cell) for cell in faulty.itertuples()]
    cautions = [f"Warning for {place}: {warning}" for warning, place in warnings_of(cells).items()]
    return noted(values, [table_verdict(cells), *cautions, *changes])


def table_as_shown(cells: pd.DataFrame) -> pd.DataFrame:
    """One table's `judged` cells as its page in the book shows them, with their warnings."""
    return _with_warnings(grid_of(cells, with_candidates(cells)), _warnings(cells))


def cells_of(paper: str, table: str | int) -> pd.DataFrame:
    """The `judged` ledger rows of one table."""
    ledger = read_ledger()
    cells = ledger[ledger["paper"] == paper_key(paper, ledger)]
    label = re.sub(r"table|appendix", "", _plain(table))
    chosen = cells["table"].str.lower() == label
    if not chosen.any():
        known = ", ".join(cells["table"].unique())
        raise ValueError(f"No table is called {table!r}. Choose from {known}.")
    return judged(cells[chosen])


def paper_key(name: str, ledger: pd.DataFrame) -> str:
    """The key of the paper that a reader means by a name such as "WR-74" or "Thom"."""
    keys = list(ledger["paper"].unique())
    for key in keys:
        if _plain(key) == _plain(name):
            return key

    authors = {key: PAPERS[key].author for key in keys if key in PAPERS}
    by_author = [key for key, author in authors.items() if _plain(author) == _plain(name)]
    if len(by_author) == 1:
        return by_author[0]
    if by_author:
        raise ValueError(f"{name} wrote more than one paper. Choose from {', '.join(by_author)}.")
    raise ValueError(f"No paper is called {name!r}. Choose from {', '.join(keys)}.")


def judged(cells: pd.DataFrame) -> pd.DataFrame:
    """Add to ledger rows what a reader needs to know of each.

    A cell is `doubtful` if it has no value to use, and `changed` if that value is not the printed
    one. `size` is the error in units of the last printed digit, `shown` is the text of the
    corrected table, and `warning` is the end of the note.
    """
    if "use" not in cells:
        raise ValueError(
            "This ledger is from the first release, and gives no values to use. Unset "
            "MEMORANDA_DATA, or write a new one with `memoranda verify --csv FILE`."
        )
    printed = cells["printed"].map(closed_up)
    rightly_blank = (printed == "") & ~cells["verdict"].isin([*DISAGREEMENTS, "illegible"])
    should_be_blank = (cells["verdict"] == "explained") & (cells["recomputed"] == "")
    doubtful = (cells["use"] == "") & ~rightly_blank & ~should_be_blank
    changed = ~doubtful & (cells["use"] != printed)

    steps = {cell.Index: _last_digits(cell) for cell in cells[changed].itertuples()}
    size = pd.Series(steps, index=cells.index, dtype=float).fillna(pd.to_numeric(cells["off_by"]))
    return cells.assign(
        # The ledger of release 5f58ada has no such column.
        candidates=cells.get("candidates", ""),
        doubtful=doubtful,
        changed=changed,
        size=size.where(changed | doubtful),
        shown=cells["use"].mask(doubtful, "?" + printed),
        warning=cells["note"].str.partition(CAUTION)[2].str.replace(CAUTION, ""),
    )


def with_candidates(cells: pd.DataFrame) -> pd.Series:
    """The text to show for each `judged` cell, with both candidates where there are two."""
    return cells["candidates"].where(cells["candidates"] != "", cells["shown"])


def grid_of(cells: pd.DataFrame, text: pd.Series) -> pd.DataFrame:
    """Arrange the text of one table's cells in the paper's rows and columns."""
    cells = cells.assign(value=text)
    if cells["table"].iloc[0] == "text":
        return cells.set_index("row")[["column", "value"]].rename(columns={"column": "section"})
    grid = cells.pivot(index="row", columns="column", values="value")
    grid = grid.loc[row_order(cells), cells["column"].unique()]
    return grid.where(grid.notna(), "").rename_axis(columns=None)


def row_order(cells: pd.DataFrame) -> list[str]:
    """The labels of a table's rows, from top to bottom."""
    rows = list(cells["row"].unique())
    if all(row.isdecimal() for row in rows):
        return sorted(rows, key=int)
    return rows


def warnings_of(cells: pd.DataFrame) -> dict[str, str]:
    """Each distinct warning in one table, with the rows or the columns that it concerns."""
    places = {}
    for warning, warned in cells[cells["warning"] != ""].groupby("warning", sort=False):
        rows = warned["row"].unique()
        columns = warned["column"].unique()
        # Where the rows are only numbers of days, the column says which sample is meant.
        if all(row.isdecimal() for row in rows):
            places[str(warning)] = "; ".join(columns)
        else:
            places[str(warning)] = "; ".join(rows)
    return places


def table_name(table: str) -> str:
    """What the paper calls a table."""
    if table == "text":
        return "Text"
    if table.isalpha():
        return f"Appendix {table}"
    return f"Table {table}"


def _with_warnings(grid: pd.DataFrame, *sentences: pd.Series) -> pd.DataFrame:
    """Join each row's sentences in a last column, so that a saved table keeps them."""
    by_row = pd.concat(sentences).groupby(level=0).agg(" ".join)
    if by_row.empty:
        return grid
    return grid.assign(warning=by_row.reindex(grid.index, fill_value="").to_numpy())


def _warnings(cells: pd.DataFrame) -> pd.Series:
    warned = cells[cells["warning"] != ""].drop_duplicates(["row", "warning"])
    return warned["warning"].set_axis(warned["row"])


def _offers(cells: pd.DataFrame) -> pd.Series:
    offered = cells[cells["candidates"] != ""]
    return (offered["column"] + " is " + offered["candidates"] + ".").set_axis(offered["row"])


def _change(cell: Any) -> str:
    """One line of the report, for a `ranked` cell that is changed or in doubt."""
    if cell.candidates:
        advice = f"use {cell.candidates}"
    elif cell.doubtful:
        advice = "in doubt"
    else:
        advice = f"use {cell.use or 'a blank'}"
    if cell.changed and cell.quantity != OTHER and pd.notna(cell.effect):
        advice += f", a change of {cell.quantity.amount(cell.effect)}"
    return f"{cell.row}, {cell.column}: printed {cell.printed or 'blank'}, {advice}. {cell.note}"


def _last_digits(cell: Any) -> float:
    distance = abs(value_of(cell.use) - value_of(cell.printed))
    return round(distance / Cell(cell.printed).unit, 1)


def _plain(name: str | int) -> str:
    return re.sub(r"[\s-]", "", str(name).lower())
