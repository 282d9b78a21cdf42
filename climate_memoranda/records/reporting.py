"""What was dropped or assumed on the way to a result, carried along with that result."""

from __future__ import annotations

import datetime
import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import IntEnum
from numbers import Number
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
import pandas as pd

Table = TypeVar("Table", pd.DataFrame, pd.Series)
Result = TypeVar("Result", bound=Any)

# The old import paths may stand between the user and the library.
_OUR_MODULES = ("climate_memoranda.", "helpers.compat.")
# Nothing can have been dropped from these before they were given to us.
_SOURCES = (Number, np.generic, str, bytes, os.PathLike, datetime.date, range, type(None))


class DataWarning(UserWarning):
    """The warning for input that looks unusual, and was used all the same.

    `report` repeats it. Once you have checked the input, you can silence it with
    ``warnings.simplefilter("ignore", climate_memoranda.DataWarning)``.
    """


class Kind(IntEnum):
    """How much a note matters. A report lists its notes in this order."""

    # Something looks wrong, and the result may be wrong with it.
    DOUBT = 1
    # Something was left out, altered or assumed, which could change an answer.
    CHANGE = 2
    # It is only for the record.
    ROUTINE = 3


class Tally(NamedTuple):
    """The year of each thing that a note counts, and the note's sentence with {} for the count."""

    years: tuple[int, ...]
    noun: str
    template: str


class Note(str):
    """A line of a report that carries its parts, so that no code need read its wording.

    As text it reads ``source: sentence advice``, without the parts that are blank.

    Attributes
    ----------
    kind : Kind
        How much the note matters.
    topic : str
        A fixed word by which code can pick out the notes on one subject. Those of the readers
        are listed in docs/input-rules.md.
    sentence : str
        What happened, without the file's name or any advice.
    source : str
        The file that the note is about.
    advice : str
        How to have it otherwise, with options written as Python writes them.
    tally : Tally or None
        What is needed to say it again of fewer years, if the note is a count of days.
    """

    kind: Kind
    topic: str
    sentence: str
    source: str
    advice: str
    tally: Tally | None

    def __new__(
        cls,
        text: str,
        kind: Kind = Kind.CHANGE,
        topic: str = "",
        *,
        source: str = "",
        advice: str = "",
        tally: Tally | None = None,
    ) -> Note:
        line = str(text)
        if source:
            line = f"{source}: {line}"
        if advice:
            line = f"{line} {advice}"
        note = super().__new__(cls, line)
        note.kind = kind
        note.topic = topic
        note.sentence = str(text)
        note.source = source
        note.advice = advice
        note.tally = tally
        return note

    def about(self, source: str) -> Note:
        """Give the same note, said of the file `source`."""
        return Note(
            self.sentence,
            self.kind,
            self.topic,
            source=source,
            advice=self.advice,
            tally=self.tally,
        )

    def __deepcopy__(self, memo: object) -> Note:
        # pandas copies a table's report at every step, and a note never changes.
        return self


# `inherited` gives this for data whose notes are not known, and `noted` takes it out again.
_UNTRACED = Note(
    "Anything that was dropped or assumed at an earlier step is not listed, because the data were "
    "your own, or have been reworked since this library returned them. If they came from a table "
    "of ours, pass that table to report, as in report(daily).",
    Kind.ROUTINE,
)
_LOST = (
    "This {} carries no notes, so we cannot say what was dropped or assumed. pandas loses them in "
    "steps such as rolling, join and concat, and an array or a number never has any. Pass the "
    "table or the fit that this library returned, as in report(daily)."
)


class Report(tuple[str, ...]):
    """Sentences that display as a plain-text list, so a user's text is never read as markup."""

    # Whether the notes are known to reach back to the source of the data.
    is_whole = True
    # A table with no notes keeps a checksum of each column, to show later that it is unchanged.
    checksums: frozenset[int] = frozenset()

    def __repr__(self) -> str:
        lines = self if self.is_whole else [*self, _UNTRACED]
        return "\n".join(f"- {line}" for line in lines) or "Nothing was dropped or assumed."

    def __deepcopy__(self, memo: object) -> Report:
        return self


def as_note(line: str) -> Note:
    """Give any line of a report as a note. Plain text, as in a saved table, is a `CHANGE`."""
    return line if isinstance(line, Note) else Note(line)


def doubt(text: str, topic: str = "") -> Note:
    """Warn the caller of input that looks unusual, and give the same words for the report."""
    note = Note(text, Kind.DOUBT, topic)
    warn_of_doubts([note])
    return note


def warn_of_doubts(notes: Iterable[Note]) -> None:
    """Warn of each `DOUBT` among notes that were gathered before the work was known to succeed."""
    for note in notes:
        if note.kind is Kind.DOUBT:
            warnings.warn(str(note), DataWarning, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """Count the frames up to the user's own line, at which a warning should point."""
    frame = inspect.currentframe()
    depth = 0
    while frame and frame.f_globals.get("__name__", "").startswith(_OUR_MODULES):
        frame = frame.f_back
        depth += 1
    return depth


def noted(result: Result, lines: Iterable[str]) -> Result:
    """Make `lines` the report of `result`, and return `result`."""
    notes = _as_report(lines)
    if notes.is_whole and not notes:
        notes.checksums = _checksums(result)
    result.attrs["report"] = notes
    if hasattr(result, "_clear_item_cache"):
        # pandas 2 keeps each column that was looked at, with the report that it had then.
        result._clear_item_cache()
    return result


def report(*results: Any) -> Report:
    """List what was doubted, left out or assumed while making tables and fits.

    Parameters
    ----------
    *results : pandas.DataFrame, pandas.Series or a fit
        Anything that a reader or a method of this library returned, or a list of such things.

    Returns
    -------
    tuple of str
        One sentence for each note, which displays as a list. The notes that could change an
        answer come first, and the routine ones last. pandas drops the notes in steps such as
        `rolling`, `join` and `concat`. The report then says so, and you should pass the table that
        you started from. Arithmetic on two tables keeps the notes of only one, so pass both. The
        display says that nothing was dropped or assumed only where that is known.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.report(cm.fit_counts([2, 3, 2, 3, 2, 3]))
    Nothing was dropped or assumed.
    """
    parts = list(_parts(results))
    traced = [part for part in parts if _carries_notes(part)]
    lost = [_LOST.format(type(part).__name__) for part in parts if not _carries_notes(part)]
    return _as_report([*lost, *inherited(*traced)] if parts else [_UNTRACED])


def in_order(lines: Iterable[str]) -> list[str]:
    """Put the notes that could change an answer first, and the routine ones last."""
    return sorted(lines, key=lambda line: as_note(line).kind)


def inherited(*inputs: object) -> list[str]:
    """The notes to pass on to `noted`, for a result that is made from `inputs`.

    If those of any input are not known, the result's report will say so. A list of numbers is
    taken as the caller's own, and a file or its name as the source itself.
    """
    lines = notes_of(*inputs)
    if all(map(_is_traced, _parts(inputs))):
        return lines
    return [*lines, _UNTRACED]


def notes_of(*results: object) -> list[str]:
    """The notes that `results` carry, for code that reads them and makes no new report."""
    lines = [line for part in _parts(results) for line in _stored(part) or ()]
    return in_order(dict.fromkeys(lines))


def doubts_of(*results: object) -> list[str]:
    """Those notes of `results` that are doubts."""
    return [line for line in notes_of(*results) if as_note(line).kind is Kind.DOUBT]


def if_untraced(lines: Iterable[str]) -> list[str]:
    """Of what `inherited` gave, keep only its mark for unknown notes, if it has one.

    It is for a result that words the notes of its data afresh, or sums them up.
    """
    return [_UNTRACED] if _UNTRACED in lines else []


def _parts(results: Iterable[object]) -> Iterator[object]:
    """Take the tables and the fits out of any list, tuple or dictionary that holds them."""
    for result in results:
        is_plain = isinstance(result, list | tuple | dict) and not hasattr(result, "attrs")
        if not is_plain:
            yield result
            continue
        items = cast(Iterable[object], result.values() if isinstance(result, dict) else result)
        if all(issubclass(kind, _SOURCES) for kind in set(map(type, items))):
            yield result
        else:
            yield from _parts(items)


def _stored(result: object) -> Sequence[str] | None:
    attrs = getattr(result, "attrs", None)
    notes = attrs.get("report") if isinstance(attrs, Mapping) else None
    # Parquet gives a list back. A netCDF file may have an attribute of its own by this name.
    return notes if isinstance(notes, tuple | list) else None


def _is_a_fit(result: object) -> bool:
    """Say whether this is a fit, a study or a briefing, none of which pandas can rework."""
    is_ours = any(kind.__module__.startswith(_OUR_MODULES) for kind in type(result).__mro__)
    return is_ours and hasattr(result, "attrs")


def _carries_notes(result: object) -> bool:
    # A fit that was built from its parameters has had no occasion to make a note.
    return _is_a_fit(result) or _stored(result) is not None


def _is_traced(given: object) -> bool:
    """Say whether all that happened to `given` is in its notes, as far as we can tell."""
    notes = _stored(given)
    if notes is None:
        is_a_file = callable(getattr(given, "read", None))
        return isinstance(given, (*_SOURCES, list, tuple, dict)) or is_a_file or _is_a_fit(given)
    if not isinstance(notes, Report):
        # An earlier version or a Parquet file held it, with no record of whether notes were lost.
        return bool(notes)
    if notes or _is_a_fit(given):
        return notes.is_whole
    # Arithmetic on two tables keeps the report of one, so an empty report proves nothing alone.
    checksums = _checksums(given)
    return notes.is_whole and bool(checksums) and checksums <= notes.checksums


def _as_report(lines: Iterable[str]) -> Report:
    lines = list(dict.fromkeys(lines))
    notes = Report(line for line in lines if line != _UNTRACED)
    notes.is_whole = len(notes) == len(lines)
    return notes


def _checksums(result: object) -> frozenset[int]:
    """Give a number for each column, which changes with its values and with their labels."""
    if not isinstance(result, pd.Series | pd.DataFrame):
        return frozenset()
    columns = [column for _, column in pd.DataFrame(result).items()]
    try:
        labels = _hashes(result.index)
        return frozenset(int((_hashes(column) ^ labels).sum()) for column in columns)
    except (TypeError, ValueError):
        # Cells such as lists have no hash, so nothing shows that the table is unchanged.
        return frozenset()


def _hashes(values: pd.Series | pd.Index) -> np.ndarray:
    return pd.util.hash_pandas_object(values, index=False, categorize=False).to_numpy()


@contextmanager
def refusal_noted(note: Callable[[str], object]) -> Iterator[None]:
    """Pass a method's refusal of the data to `note`, so that the next method still runs."""
    try:
        yield
    except ValueError as refusal:
        note(str(refusal))
