"""The mechanical summary of release 5f58ada, which the written verdicts have replaced."""

from typing import Any

import numpy as np
import pandas as pd

from helpers.audit.corrected import LAST_DIGIT, judged, table_name
from helpers.audit.decoys import MOST_CHANCE
from helpers.audit.verdicts import DISAGREEMENTS

_CERTAIN = ["0", "100", ".000", "1.000"]


def trust(cells: pd.DataFrame, by: str = "table") -> pd.DataFrame:
    """For each `table` or `paper`: can it be trusted, its worst error, and its check's strength."""
    if by == "paper":
        cells = cells[~_is_calendar(cells)]
    rows = {}
    for key, part in judged(cells).groupby(by, sort=False):
        rows[key] = [_advice(part), _worst(part, by), _strength(part)]
    columns = ["can it be trusted?", "worst error", "the check"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis(by)


def verdict_line(advice: str, worst: str, strength: str) -> str:
    """Join one row of `trust`."""
    if worst:
        return f"{advice}. Worst: {worst}. {strength}."
    return f"{advice}. {strength}."


def _advice(cells: pd.DataFrame) -> str:
    slight = cells["size"] <= LAST_DIGIT
    illegible = cells["verdict"] == "illegible"
    counts = {
        "to correct": (cells["changed"] & ~slight).sum(),
        "in doubt": (cells["doubtful"] & ~slight & ~illegible).sum(),
        "illegible": (cells["doubtful"] & illegible).sum(),
        "off in the last digit": slight.sum(),
        "with a warning": ((cells["warning"] != "") & ~cells["changed"] & ~cells["doubtful"]).sum(),
    }
    faults = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    checked = _checked(cells)
    if checked.empty:
        return f"Cannot be checked; {faults}" if faults else "Cannot be checked"
    if counts["to correct"] or counts["in doubt"]:
        return f"Not all of it: {faults}"

    mostly_recomputed = (checked["verdict"] != "consistent").mean() > 0.5
    widely_checked = len(checked) >= len(cells) / 3
    firm = mostly_recomputed and widely_checked and _passed(checked) <= MOST_CHANCE
    answer = "Yes" if firm else "As far as it can be checked"
    return f"{answer}, but {faults}" if faults else answer


def _worst(cells: pd.DataFrame, by: str) -> str:
    """The largest error, and the first doubt of unknown size, which may matter more."""
    largest = cells.dropna(subset="size").nlargest(1, "size")
    unsized = cells[cells["doubtful"] & cells["size"].isna() & (cells["verdict"] != "illegible")]
    chosen = pd.concat([largest, unsized.head(1)])
    return "; ".join(_error(cell, by) for cell in chosen.itertuples())


def _error(cell: Any, by: str) -> str:
    place = [cell.row]
    if by == "paper":
        place.insert(0, table_name(cell.table))
    if cell.table != "text":
        place.append(cell.column)

    if not cell.doubtful:
        remedy = f"use {cell.use or 'a blank'}"
    elif np.isnan(cell.size):
        remedy = "in doubt"
    else:
        remedy = f"recomputed {cell.recomputed}"
    return f"printed {cell.printed or 'blank'}, {remedy} ({', '.join(place)})"


def _strength(cells: pd.DataFrame) -> str:
    checked = _checked(cells)
    if checked.empty:
        return "Data, or results whose data are not at hand"
    if _is_calendar(cells).all():
        return "Calendar dates, not results"

    line = f"{len(checked):,} of {len(cells):,} cells checked"
    weak = (checked["verdict"] == "consistent").sum()
    if weak == len(checked):
        line += ", all for consistency only"
    elif weak:
        line += f", {weak:,} for consistency only"
    # The share is rounded down, so that 100% means all.
    caught = np.floor(100 - 100 * _passed(checked) + 1e-9)
    if np.isnan(caught):
        return line
    return f"{line}; in those, {caught:.0f}% of small errors show"


def _is_calendar(cells: pd.DataFrame) -> pd.Series:
    return (cells["paper"] == "baker1969") & (cells["table"] == "A")


def _checked(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[cells["verdict"].isin(["reproduced", "consistent", *DISAGREEMENTS])]


def _passed(checked: pd.DataFrame) -> float:
    """The mean `chance` of the cells that agree, without those that are certain or impossible."""
    telling = ~checked["verdict"].isin(DISAGREEMENTS) & ~checked["printed"].isin(_CERTAIN)
    return pd.to_numeric(checked.loc[telling, "chance"]).mean()
