"""One verdict for every number that a paper prints, reached by computing."""

from __future__ import annotations

import copy
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from climate_memoranda import paths
from climate_memoranda.files import write_file
from climate_memoranda.papers.printed import in_numbers, laid_out, read_number, read_printed
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.presentation.markup import Html
from helpers import tables
from helpers.audit import comparison, grids
from helpers.audit.cells import ANY, Cell, Limits, Writer
from helpers.audit.trials import Address, Reader, Values, by_address, trials
from helpers.audit.verdicts import CAUTION, chance_worth_showing, require_finished, require_listed

Addresses = Iterable[tuple[Any, Any]]

_OLDER_COPY = (
    "This copy of the notebook is older than the installed errata, so some of its verdicts are "
    "out of date. For a fresh copy, run `memoranda lab NEW_FOLDER`, or rename this one and run "
    "`memoranda lab` again."
)


class Ledger:
    """The printed cells of one paper, and what recomputing them found.

    A number agrees when it lies within half a unit of its last printed digit of the recomputed
    value. Text, such as a letter, a dash or a blank, must match exactly. There is no tolerance
    to set.

    In every method, `table` is the paper's own label, such as "2A", or "text" for the numbers of
    its prose. Values are a DataFrame with the table's rows and columns, or a Series or dict keyed
    by (row, column), in which NaN means "not computed here". `cells` are (row, column) pairs.

    Parameters
    ----------
    paper : str
        The paper's key, such as "wr74".

    Examples
    --------
    >>> ledger = Ledger("wr74")
    >>> ledger.check("11", {("mean", "heading"): 72 / 30, ("variance", "heading"): 3.2})
    Table 11: 1 reproduced, 1 differs
    """

    def __init__(self, paper: str) -> None:
        folder = paths.DATA / "printed"
        labels = [file.stem for file in (folder / paper).glob("*.csv")]
        if not labels:
            known = ", ".join(sorted(each.name for each in folder.iterdir()))
            raise ValueError(f"No printed tables for {paper!r}. Choose one of: {known}.")
        self.paper = paper
        labels.sort(key=_place_in_paper)
        self._tables = {label: _read_table(paper, label) for label in labels}

    def printed(self, table: str) -> pd.DataFrame:
        """Give a table as text, just as our copy has it, with NaN where it has no cell."""
        text = {address: cell.printed for address, cell in self._tables[table].items()}
        return laid_out(pd.Series(text))

    def numbers(self, table: str) -> pd.DataFrame:
        """Give a table as numbers, with NaN where it has none. Numbered rows become integers."""
        return in_numbers(self.printed(table))

    def compare(
        self,
        table: str,
        recomputed: Values,
        *,
        with_slip: Values | None = None,
        slip_range: tuple[Values, Values] | None = None,
        folded: bool = False,
        **options: Any,
    ) -> Html:
        """Display recomputed values beside their printed cells, and record nothing.

        Parameters
        ----------
        table : str
            The table's label.
        recomputed : values
            What the lesson computed.
        with_slip : values, optional
            The results with a slip of the authors' made again. They are set between the print
            and `recomputed`, and it is their disagreements that are marked. A cell that they
            leave out keeps its value in `recomputed`.
        slip_range : (values, values), optional
            The `low` and `high` of `with_slip`.
        folded : bool, default False
            Whether to hide the table behind its one-line summary.
        **options
            Any of the options of `check`.

        Returns
        -------
        Html
            The table, with its disagreements marked.
        """
        right = self._on_scratch(table, recomputed, options)
        if with_slip is None:
            return grids.marked(right, folded)

        low, high = slip_range or (None, None)
        slipped = self._on_scratch(table, with_slip, options | {"low": low, "high": high})
        untouched = slipped["verdict"] == ""
        slipped[untouched] = right[untouched]
        return grids.with_slip(slipped, right, folded)

    def _on_scratch(self, table: str, values: Values, options: dict[str, Any]) -> pd.DataFrame:
        """The rows that a check would give the ledger."""
        unjudged = {address: Cell(cell.printed) for address, cell in self._tables[table].items()}
        scratch = copy.copy(self)
        scratch._tables = {table: unjudged}
        scratch.check(table, values, **options)
        return scratch.cells(table)

    def check(
        self,
        table: str,
        recomputed: Values,
        *,
        low: Values | None = None,
        high: Values | None = None,
        verdict: str = "reproduced",
        note: str = "",
        read: Reader = read_number,
        write: Writer | None = None,
        within: Limits = ANY,
        chance: Values | float = 0.0,
    ) -> tables.Text:
        """Give a verdict to the cells that agree with their recomputation, and `differs` to others.

        Parameters
        ----------
        table : str
            The table's label.
        recomputed : values
            The results of the paper's method, done right.
        low, high : values, optional
            The least and greatest results that the rounding of printed inputs allows.
        verdict : {"reproduced", "consistent", "input"}
            The verdict on a cell that agrees. A check that would pass half of a cell's `decoys`
            gives "consistent" in place of "reproduced".
        note : str, optional
            What the ledger should say of the check.
        read, write : callable, optional
            They turn a notation other than decimals, such as dates, into numbers and back.
        within : (float, float), optional
            The range of possible values, such as (0, 1) for probabilities.
        chance : float or values, optional
            If `recomputed` was fitted to these same cells, repeat the fit on their `decoys`, and
            give the share that passed.

        Returns
        -------
        str
            A count of the verdicts given.
        """
        if verdict not in ("reproduced", "consistent", "input"):
            raise ValueError(f"A check gives reproduced, consistent or input, not {verdict!r}.")
        tried = trials(table, self._tables[table], recomputed, low, high, read, chance)
        for trial in tried:
            trial.record_check(verdict, note, write, within)
        return comparison.tally(table, [trial.cell.verdict for trial in tried])

    def explain(
        self,
        table: str,
        alternative: Values,
        cause: str,
        *,
        low: Values | None = None,
        high: Values | None = None,
        read: Reader = read_number,
        write: Writer | None = None,
        chance: Values | float = 0.0,
        nearly: bool = False,
    ) -> tables.Text:
        """Mark as `explained` each differing cell that a repeat of the paper's slip matches.

        If the explanation would also pass more than one of the cell's `decoys` in five, the cell
        still differs, and its note gives the explanation as a lead.

        Parameters
        ----------
        table : str
            The table's label.
        alternative : values
            The results with the slip made again.
        cause : str
            The slip, in words. The errata are grouped by what stands before its first colon.
        low, high, read, write : optional
            As in `check`.
        chance : float or values, optional
            If a search found `alternative`, run the same search on the `decoys`, and give the
            share for which it found something.
        nearly : bool, default False
            Whether to accept a cell that misses `alternative` by up to a tenth of the slip's
            effect, as a value read from a graph may. The decoys face the same wider range.

        Returns
        -------
        str
            A count of the verdicts on the cells that differed.
        """
        tried = trials(table, self._tables[table], alternative, low, high, read, chance)
        differing = [trial for trial in tried if trial.cell.verdict == "differs"]
        for trial in differing:
            trial.record_explanation(cause, write, nearly)
        return comparison.tally(table, [trial.cell.verdict for trial in differing])

    def decoys(self, table: str, row: Any, column: Any) -> np.ndarray:
        """Give wrong values that might have been printed in a cell that `check` has seen."""
        return self._tables[table][str(row), str(column)].decoys()

    def mark(
        self, table: str, verdict: str, note: str, cells: Addresses | None = None
    ) -> tables.Text:
        """Record the cells that cannot be recomputed.

        Parameters
        ----------
        table : str
            The table's label.
        verdict : {"input", "illegible"}
            The verdict.
        note : str
            The reason.
        cells : iterable of (row, column), optional
            The default is all. A cell that has a verdict keeps it.

        Returns
        -------
        str
            A count of the verdicts given.
        """
        if verdict not in ("input", "illegible"):
            raise ValueError(f"{verdict!r} has to be earned: use check() or explain().")
        unjudged = [cell for cell in self._select(table, cells) if not cell.verdict]
        for cell in unjudged:
            cell.verdict = verdict
            cell.note = note
        return comparison.tally(table, [verdict] * len(unjudged))

    def remark(self, table: str, note: str, cells: Addresses) -> None:
        """Replace the note of some cells, and leave their verdicts alone."""
        for cell in self._select(table, cells):
            cell.note = note

    def advise(self, table: str, use: Values | str, why: str, cells: Addresses = ()) -> None:
        """Say which value a reader should use, where the verdict's usual one would be wrong.

        The usual one is the recomputed value if the cell is `explained`, none if it `differs` or
        is `illegible`, and otherwise the printed value.

        Parameters
        ----------
        table : str
            The table's label.
        use : values, or {"printed", "recomputed", "neither"}
            The value for each cell, or one of these words for all of `cells`.
        why : str
            A sentence to add to their notes.
        cells : iterable of (row, column), optional
            The cells that a word applies to.
        """
        if isinstance(use, str):
            chosen = self._select(table, cells)
            values = [_value_named(use, cell) for cell in chosen]
        else:
            given = by_address(use)
            chosen = self._select(table, given)
            values = list(given.values())
        for cell, value in zip(chosen, values, strict=True):
            cell.advice = cell.in_notation(value)
            cell.add_remark(why)

    def offer(
        self, table: str, first: Values, second: Values, why: str, *, write: Writer | None = None
    ) -> None:
        """Give two candidate values for cells where we cannot tell which is right.

        If both come to the same in the paper's notation, that is the value to use.

        Parameters
        ----------
        table : str
            The table's label.
        first, second : values
            The two candidates, for the same cells.
        why : str
            A sentence to add to their notes, which says where each candidate comes from.
        write : callable, optional
            As in `check`.
        """
        others = by_address(second)
        for address, value in by_address(first).items():
            cell = self._tables[table][address]
            both = [cell.in_notation(each, write) for each in (value, others[address])]
            if both[0] == both[1]:
                cell.advice = both[0]
                cell.candidates = []
            else:
                cell.advice = ""
                cell.candidates = both
            cell.add_remark(why)

    def caution(self, table: str, doubt: str, cells: Addresses) -> None:
        """Attach a warning to some cells, which the corrected table then shows for their rows."""
        for cell in self._select(table, cells):
            cell.add_remark(CAUTION + doubt)

    def cells(self, table: str | None = None, verdict: str | None = None) -> pd.DataFrame:
        """Give the ledger's rows so far, as `read_ledger` would: all, or of a table or verdict."""
        labels = list(self._tables) if table is None else [table]
        rows = pd.DataFrame(
            {"paper": self.paper, "table": label, "row": row, "column": column, **cell.row()}
            for label in labels
            for (row, column), cell in self._tables[label].items()
        )
        if verdict is None:
            return rows
        return rows[rows["verdict"] == verdict]

    def show(
        self,
        table: str,
        rows: Iterable[Any] | None = None,
        columns: Iterable[Any] | None = None,
        *,
        folded: bool = False,
    ) -> Html:
        """Display a table with each recomputed value beside its printed cell.

        Parameters
        ----------
        table : str
            The table's label.
        rows, columns : iterable, optional
            The labels of the part to show. The default is the whole table.
        folded : bool, default False
            Whether to hide the table behind its one-line summary.

        Returns
        -------
        Html
            The table, with a sign on each cell that is explained, differs or is illegible.
        """
        cells = self.cells(table)
        if rows is not None:
            cells = cells[cells["row"].isin(map(str, rows))]
        if columns is not None:
            cells = cells[cells["column"].isin(map(str, columns))]
        return grids.side_by_side(cells, folded)

    def listing(self, table: str | None = None, verdict: str | None = None) -> Html:
        """Display cells one to a line with their notes: all, or those of a table or a verdict."""
        cells = self.cells(table, verdict)
        cells = cells.assign(chance=chance_worth_showing(cells))
        hidden = ["paper", "tested_by", "note"]
        if table is not None:
            hidden.append("table")
        if verdict is not None:
            hidden.append("verdict")
        hidden += [name for name in ("chance", "candidates") if (cells[name] == "").all()]
        return tables.table(cells[[*cells.columns.drop(hidden), "note"]], index=False)

    def settle(self, edition: int = 1) -> Html:
        """Close the audit, and hold it to the published errata.

        Parameters
        ----------
        edition : int, default 1
            The edition of the errata that the notebook was written for. A notebook of an earlier
            edition is told so, and does not fail.

        Returns
        -------
        Html
            Our verdict on each table, and the count of verdicts on its cells.

        Raises
        ------
        AssertionError
            If a cell has no verdict, or the disagreements are not exactly those of the errata.
        """
        cells = self.cells()
        folder = os.environ.get("MEMORANDA_LEDGER_DIR")
        if folder:
            # This is how `memoranda verify` collects the rows from a running notebook.
            content = cells.to_csv(index=False).encode("utf-8")
            write_file(Path(folder, f"{self.paper}.csv"), content, overwrite=True)

        if self.paper in PAPERS and edition < PAPERS[self.paper].edition:
            # A later edition may take more numbers from the prose than this notebook knows.
            require_finished(cells[cells["table"] != "text"])
            print(_OLDER_COPY)
        else:
            require_finished(cells)
            require_listed(cells)
        return comparison.summing_up(cells)

    def _select(self, table: str, cells: Addresses | None) -> list[Cell]:
        printed = self._tables[table]
        if cells is None:
            return list(printed.values())
        return [printed[str(row), str(column)] for row, column in cells]


def _value_named(word: str, cell: Cell) -> str:
    return {"printed": cell.printed, "recomputed": cell.correction, "neither": ""}[word]


def _read_table(paper: str, table: str) -> dict[Address, Cell]:
    text = read_printed(paper, table)
    bare_point = bool(text.str.startswith(".").any() and not text.str.startswith("0.").any())
    return {address: Cell(printed, bare_point=bare_point) for address, printed in text.items()}


def _place_in_paper(table: str) -> tuple[float, str]:
    """Numbered tables come first, then the appendices, and then the text."""
    number = re.match(r"\d+", table)
    if number is None:
        return np.inf, table
    return int(number[0]), table
