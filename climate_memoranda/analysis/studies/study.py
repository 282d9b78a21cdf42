"""What a study returns."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import pandas as pd

from climate_memoranda.methods.fits import Reported
from climate_memoranda.presentation.markup import titled_table
from climate_memoranda.readers.wording import counted
from climate_memoranda.records.reporting import (
    Kind,
    Note,
    as_note,
    in_order,
    noted,
    notes_of,
    warn_of_doubts,
)
from climate_memoranda.records.seasons import day_and_month

_DECIMALS = {"baker1969": 0, "thom1957": 2}
_MOST_ROWS_AS_TEXT = 80
_WHERE_OPTIONS_GO = "In a study, options for reading go in a dictionary, as read_options={...}."


class Study(Reported):
    """One paper, redone at other places. It shows its table in a notebook.

    `climate_memoranda.report` lists what it doubted, left out or assumed.

    Attributes
    ----------
    paper : str
        The paper's key, such as "thom1957".
    title : str
        What was studied, and where.
    table : pandas.DataFrame
        The paper's main table. Its cells are numbers or dates.
    fits : dict
        The fits behind the table. Each study's page says what their keys are.
    stations : pandas.DataFrame or None
        For `redo_thom1957` and `redo_wr80`, a row for each source, with its `station`, `name`,
        `latitude` and `longitude`, its `warnings`, and the `error` that kept it out, if any.
    skill : pandas.Series or None
        For `redo_wr119`, the Brier skill of each index in years that were held out.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> study = cm.redo_wr74(cm.printed_counts("Reno"))
    >>> june = study.fits["Jun"]
    >>> print(f"{june.model}, k {june.k:.2f}")
    negative binomial, k 1.84
    """

    def __init__(
        self,
        paper: str,
        title: str,
        table: pd.DataFrame,
        fits: dict[Any, Any],
        notes: Iterable[str],
        *,
        stations: pd.DataFrame | None = None,
        skill: pd.Series | None = None,
    ) -> None:
        self.paper = paper
        self.title = title
        self.table = table
        self.fits = fits
        self.stations = stations
        self.skill = skill
        lines = in_order(dict.fromkeys(notes))
        if any(note.source and note.advice for note in map(as_note, lines)):
            lines.append(Note(_WHERE_OPTIONS_GO, Kind.ROUTINE))
        for result in (self, table, stations, skill):
            if result is not None:
                noted(result, lines)

    def plot(self, column: str | None = None) -> Any:
        """Draw the paper's main figure.

        Parameters
        ----------
        column : str, optional
            For a map of Thom's table, the column to show. The default is ".10".

        Returns
        -------
        matplotlib.axes.Axes, or an array of them
            The axes of a new figure. To save it, call ``matplotlib.pyplot.savefig``.
        """
        # Importing matplotlib is slow, and a table alone does not need it.
        from climate_memoranda.presentation.study_plots import draw

        return draw(self, column)

    def _as_shown(self) -> pd.DataFrame:
        """Round the table as the paper does, and write its dates without their nominal year."""
        table = self.table.dropna(how="all")
        if self.paper == "wr74":
            # The paper ends each column where it reaches 1.
            table = table.mask(table.shift().round(3) == 1).dropna(how="all")
        shown = table.copy()
        for name, column in table.items():
            if column.dtype.kind == "M":
                shown[name] = ["" if pd.isna(day) else day_and_month(day) for day in column]
            elif column.dtype.kind == "f":
                number = f"{{:z.{_DECIMALS.get(self.paper, 3)}f}}".format
                shown[name] = ["" if pd.isna(value) else number(value) for value in column]
        return shown

    def _footnote(self) -> str:
        notes = counted(len(notes_of(self)), "note")
        footnote = f"cm.report(study) lists {notes} on what was doubted, left out or assumed."
        if self.skill is None:
            return footnote
        skill = ", ".join(f"{index} {score:.2f}" for index, score in self.skill.items())
        return f"Brier skill in held-out years: {skill}. {footnote}"

    def __repr__(self) -> str:
        rows = self._as_shown().to_string(max_rows=_MOST_ROWS_AS_TEXT)
        rows = "\n".join(map(str.rstrip, rows.splitlines()))
        return f"{self.title}\n{rows}\n{self._footnote()}"

    def _repr_html_(self) -> str:
        return titled_table(self.title, self._as_shown(), self._footnote())


def spoken(study: Study, heard: Collection[str]) -> Study:
    """Warn of each doubt in a study's report, which was kept quiet while the study was made.

    The notes in `heard` came with the caller's tables, and have given their warnings already.
    """
    warn_of_doubts(as_note(line) for line in notes_of(study) if line not in heard)
    return study


def pass_on(notes: Collection[str], fits: Mapping[Any, Any]) -> None:
    """Give each fit the notes of the study's data, which it saw only in pieces or as arrays."""
    for fit in fits.values():
        noted(fit, in_order([*notes, *notes_of(fit)]))


def place_of(daily: pd.DataFrame) -> str:
    """Name a record's station for a title, as in " at Greer", if the record says which it is."""
    if daily.attrs.get("name"):
        return f" at {daily.attrs['name']}"
    return f" at station {daily.attrs['station']}" if daily.attrs.get("station") else ""


def place_of_soundings(soundings: pd.DataFrame) -> str:
    """Do as `place_of` does for a table from `read_soundings`."""
    name = soundings.attrs.get("name") or f"station {soundings['station'].iloc[0]}"
    return f" at {name}"
