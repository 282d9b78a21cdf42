"""One verdict for every number that a paper prints, reached by computing."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from helpers import display, paths
from helpers.verdicts import DISAGREEMENTS, read_cells, require_listed, scorecard

Address = tuple[str, str]
# Rows by columns, or anything keyed by (row, column). NaN means "not computed here".
Values: TypeAlias = pd.DataFrame | pd.Series | Mapping[Any, Any]

_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?")
# Half a unit, and a hair more for the error of floating point.
_HALF = 0.5 + 1e-7


@dataclass
class _Cell:
    printed: str
    recomputed: str = ""
    verdict: str = ""
    note: str = ""

    @property
    def decimals(self) -> int:
        fraction = re.search(r"\.(\d+)", self.printed)
        return len(fraction[1]) if fraction else 0


def read_number(printed: str) -> float:
    """The value of a printed number, ignoring a footnote star or a % sign; NaN for other text."""
    text = printed.rstrip("*%").replace("−", "-")
    is_number = _NUMBER.fullmatch(text) and re.search(r"\d", text)
    return float(text.replace(",", "")) if is_number else np.nan


def _by_address(values: Values) -> dict[Address, Any]:
    items = (values.stack() if isinstance(values, pd.DataFrame) else values).items()
    return {(str(row), str(column)): value for (row, column), value in items if pd.notna(value)}


class Ledger:
    """The printed cells of one paper, and what recomputing them found.

    A number agrees when it lies within half a unit of its last printed digit of the recomputed
    value. Where the inputs were themselves rounded, `low` and `high` give the results that their
    rounding allows. Text (a letter, a dash, a blank) must match exactly. There is no tolerance
    to set.

    >>> ledger = Ledger("wr74")
    >>> ledger.check("11", {("mean", "heading"): 72 / 30, ("variance", "heading"): 3.2})
    Table 11: 1 reproduced, 1 differs
    """

    def __init__(self, paper: str) -> None:
        files = sorted((paths.DATA / "printed" / paper).glob("*.csv"), key=_in_paper_order)
        if not files:
            known = ", ".join(sorted(p.name for p in (paths.DATA / "printed").iterdir()))
            raise ValueError(f"No printed tables for {paper!r}. Choose one of: {known}.")
        self.paper = paper
        self._tables = {file.stem: _read_table(file) for file in files}

    def printed(self, table: str) -> pd.DataFrame:
        """A table as the copy has it, as text; NaN where it has no cell."""
        cells = pd.Series({at: cell.printed for at, cell in self._tables[table].items()})
        return cells.unstack().loc[cells.index.unique(0), cells.index.unique(1)]

    def numbers(self, table: str) -> pd.DataFrame:
        """A table as numbers, NaN where it has none. Whole-number row labels become integers."""
        numbers = self.printed(table).map(read_number, na_action="ignore").astype(float)
        if numbers.index.str.isdecimal().all():
            return numbers.set_axis(numbers.index.astype(int)).sort_index()
        return numbers

    def check(
        self,
        table: str,
        recomputed: Values,
        *,
        low: Values | None = None,
        high: Values | None = None,
        verdict: str = "reproduced",
        note: str = "",
        read: Callable[[str], float] = read_number,
        write: Callable[[float], str] | None = None,
    ) -> display.Text:
        """Give `verdict` to the cells that agree with `recomputed`, and `differs` to the rest.

        `read` and `write` translate a notation other than decimals, such as dates.
        """
        if verdict not in ("reproduced", "consistent", "input"):
            raise ValueError(f"A check gives reproduced, consistent or input, not {verdict!r}.")
        compared = list(self._compare(table, recomputed, low, high, read, write))
        for cell, text, agrees in compared:
            cell.recomputed, cell.note = text, note
            cell.verdict = verdict if agrees else "differs"
        if (low is not None or high is not None) and not note:
            # Otherwise a reader would find two unequal numbers said to agree, and no reason.
            for cell, _, agrees in self._compare(table, recomputed, None, None, read, write):
                if cell.verdict == verdict and not agrees:
                    cell.note = "within what the rounding of its printed inputs allows"
        return display.tally(table, [cell.verdict for cell, _, _ in compared])

    def explain(
        self,
        table: str,
        alternative: Values,
        cause: str,
        *,
        low: Values | None = None,
        high: Values | None = None,
        read: Callable[[str], float] = read_number,
        write: Callable[[float], str] | None = None,
    ) -> display.Text:
        """Mark as `explained` each differing cell that `alternative`, the slip redone, matches."""
        verdicts = []
        for cell, text, agrees in self._compare(table, alternative, low, high, read, write):
            if cell.verdict == "differs":
                if agrees:
                    cell.verdict, cell.note = "explained", f"{cause} (gives {text or 'a blank'})"
                verdicts.append(cell.verdict)
        return display.tally(table, verdicts)

    def mark(
        self, table: str, verdict: str, note: str, cells: Iterable[tuple[Any, Any]] | None = None
    ) -> display.Text:
        """Record `cells` (by default, all still without a verdict) as `input` or `illegible`."""
        if verdict not in ("input", "illegible"):
            raise ValueError(f"{verdict!r} has to be earned: use check() or explain().")
        chosen = [cell for cell in self._select(table, cells) if not cell.verdict]
        for cell in chosen:
            cell.verdict, cell.note = verdict, note
        return display.tally(table, [verdict] * len(chosen))

    def remark(self, table: str, note: str, cells: Iterable[tuple[Any, Any]]) -> None:
        """Say what is known about `cells`, leaving their verdicts alone."""
        for cell in self._select(table, cells):
            cell.note = note

    def cells(self, table: str | None = None, verdict: str | None = None) -> pd.DataFrame:
        """The ledger's rows so far, for one table or one verdict if given."""
        rows = pd.DataFrame(
            {"paper": self.paper, "table": name, "row": row, "column": column, **vars(cell)}
            for name in (self._tables if table is None else [table])
            for (row, column), cell in self._tables[name].items()
        )
        return rows if verdict is None else rows[rows["verdict"] == verdict]

    def show(
        self,
        table: str,
        rows: Iterable[Any] | None = None,
        columns: Iterable[Any] | None = None,
        *,
        folded: bool = False,
    ) -> display.Html:
        """Display a table, or part of one, as printed beside recomputed; `folded` hides it."""
        cells = self.cells(table)
        for field, wanted in (("row", rows), ("column", columns)):
            if wanted is not None:
                cells = cells[cells[field].isin([str(label) for label in wanted])]
        return display.side_by_side(cells, folded)

    def listing(self, table: str | None = None, verdict: str | None = None) -> display.Html:
        """Display cells one to a line with their notes: for the text's numbers, or a few others."""
        hidden = ["paper"] + ["table"] * (table is not None) + ["verdict"] * (verdict is not None)
        return display.table(self.cells(table, verdict).drop(columns=hidden), index=False)

    def settle(self) -> display.Html:
        """Fail unless every cell has a verdict and the disagreements are exactly the errata's.

        Returns the scorecard. The rows go to the folder `MEMORANDA_LEDGER_DIR`, if that is set.
        """
        cells = self.cells()
        if folder := os.environ.get("MEMORANDA_LEDGER_DIR"):
            cells.to_csv(Path(folder, f"{self.paper}.csv"), index=False, encoding="utf-8")
        needs_note = cells["verdict"].isin([*DISAGREEMENTS, "input", "illegible"])
        unfinished = cells[(cells["verdict"] == "") | (needs_note & (cells["note"] == ""))]
        if len(unfinished):
            raise AssertionError(
                f"{len(unfinished)} printed cells lack a verdict, or a note on it. Run the "
                f"notebook from the top.\n{unfinished.head(20).to_csv(index=False)}"
            )
        require_listed(cells)
        return display.scores(scorecard(cells, by="table"))

    def _select(self, table: str, cells: Iterable[tuple[Any, Any]] | None) -> list[_Cell]:
        printed = self._tables[table]
        if cells is None:
            return list(printed.values())
        return [printed[str(row), str(column)] for row, column in cells]

    def _compare(
        self,
        table: str,
        values: Values,
        low: Values | None,
        high: Values | None,
        read: Callable[[str], float],
        write: Callable[[float], str] | None,
    ) -> Iterator[tuple[_Cell, str, bool]]:
        printed, computed = self._tables[table], _by_address(values)
        if computed and not printed.keys() & computed.keys():
            raise ValueError(
                f"Table {table} prints none of {list(computed)[:3]}: check the labels."
            )
        limits = [_by_address(limit) for limit in (low, high) if limit is not None]
        for address, value in computed.items():
            if (cell := printed.get(address)) is None:
                continue
            if isinstance(value, str):
                yield cell, value, cell.printed.rstrip("*") == value
                continue
            allowed = [value, *(limit.get(address, value) for limit in limits)]
            rounding = _HALF * 10.0**-cell.decimals
            agrees = min(allowed) - rounding <= read(cell.printed) <= max(allowed) + rounding
            yield cell, write(value) if write else _written(value, cell.decimals), agrees


def _written(value: float, decimals: int) -> str:
    """One digit more than the paper prints, so that its rounding can be seen."""
    whole = decimals == 0 and float(value).is_integer()
    return f"{value:z.{0 if whole else decimals + 1}f}"


def _read_table(file: Path) -> dict[Address, _Cell]:
    rows = read_cells(file)
    repeated = rows[rows.duplicated(["row", "column"])]
    if len(repeated):
        raise ValueError(f"{file.name} lists a cell twice: {repeated.iloc[0].tolist()}. Keep one.")
    return {(line.row, line.column): _Cell(line.printed) for line in rows.itertuples()}


def _in_paper_order(file: Path) -> tuple[float, str]:
    number = re.match(r"\d+", file.stem)
    return int(number[0]) if number else np.inf, file.stem
