"""The committed ledger and errata: reading them, counting verdicts, holding a run to them."""

from pathlib import Path

import pandas as pd

from helpers import paths

VERDICTS = ("reproduced", "explained", "differs", "consistent", "input", "illegible")
DISAGREEMENTS = ("explained", "differs")
CAUTION = "Caution: "
# Raised, here and in its notebook, when a paper's errata change after a release.
EDITIONS = dict.fromkeys(paths.PAPERS, 2)


def read_cells(file: Path) -> pd.DataFrame:
    """Read a CSV file of printed cells, keeping `.500`, `None` and blanks exactly as text."""
    return pd.read_csv(file, dtype=str, keep_default_na=False, encoding="utf-8")


def read_ledger() -> pd.DataFrame:
    """The committed verdict on every printed number, all as text.

    >>> ledger = read_ledger().set_index(["paper", "table", "row", "column"])
    >>> ledger.loc[("wr74", "12", "Sep", "Ely MXL"), ["printed", "verdict"]].tolist()
    ['3.368', 'explained']
    """
    return read_cells(paths.DATA / "ledger.csv")


def scorecard(cells: pd.DataFrame, by: str = "paper") -> pd.DataFrame:
    """Count the verdicts among ledger rows, by `paper` or by `table`, with totals."""
    counts = pd.crosstab(cells[by], cells["verdict"])
    counts = counts.reindex(index=cells[by].unique(), columns=VERDICTS, fill_value=0)
    counts["cells"] = counts.sum(axis="columns")
    counts.loc["all"] = counts.sum()
    return counts.rename_axis(columns=None)


def require_listed(cells: pd.DataFrame) -> None:
    """Fail on a disagreement that the errata lack, and on an erratum that no longer holds."""
    errata = read_cells(paths.DATA / "errata.csv")
    listed = errata[errata["paper"].isin(cells["paper"])]
    found = cells[cells["verdict"].isin(DISAGREEMENTS)]
    complaints = [
        f"{len(rows)} {complaint}:\n{rows.head(20).to_csv(index=False, header=False)}"
        for rows, complaint in (
            (_without(found, listed), "disagreement(s) not listed in data/errata.csv"),
            (_without(listed, found), "row(s) of data/errata.csv that no longer hold"),
        )
        if len(rows)
    ]
    if complaints:
        raise AssertionError("\n".join(complaints))


def _without(rows: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    identity = ["paper", "table", "row", "column", "printed", "verdict"]
    return rows[~rows.set_index(identity).index.isin(others.set_index(identity).index)]
