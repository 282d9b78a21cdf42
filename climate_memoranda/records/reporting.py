"""What was dropped or assumed on the way to a result, carried along with that result."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

Table = TypeVar("Table", pd.DataFrame, pd.Series)
Result = TypeVar("Result", bound=Any)

# The old import paths may stand between the user and the library.
_OUR_MODULES = ("climate_memoranda.", "helpers.compat.")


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
    return result


def report(*results: Any) -> Report:
    """List what was doubted, left out or assumed while making tables and fits.

    Parameters
    ----------
    *results : pandas.DataFrame, pandas.Series or a fit
        Anything that a reader or a method of this library returned.

    Returns
    -------
    tuple of str
        One sentence for each note, which displays as a list. The notes that could change an
        answer come first, and the routine ones last. pandas drops the notes in steps such as
        `rolling`, `join` and `concat`, and keeps only one table's in others. So the display says
        when notes may be missing, and you should then pass the table that you started from.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.report(cm.fit_counts([2, 3, 2, 3, 2, 3]))
    Nothing was dropped or assumed.
    """
    traced = [result for result in results if _carries_notes(result)]
    lost = [_LOST.format(type(each).__name__) for each in results if not _carries_notes(each)]
    return _as_report([*dict.fromkeys(lost), *inherited(*traced)])


def in_order(lines: Iterable[str]) -> list[str]:
    """Put the notes that could change an answer first, and the routine ones last."""
    return sorted(lines, key=lambda line: as_note(line).kind)


def inherited(*inputs: object) -> list[str]:
    """The notes to pass on to `noted`, for a result that is made from `inputs`.

    If those of any input are not known, the result's report will say so. A list is taken as the
    caller's own numbers, and the name of a file as the source itself.
    """
    lines = list(notes_of(*inputs))
    if all(map(_is_traced, inputs)):
        return lines
    return [*lines, _UNTRACED]


def notes_of(*results: object) -> list[str]:
    """The notes that `results` carry, for code that reads them and makes no new report."""
    lines = [line for each in results for line in _stored(each) or ()]
    return in_order(dict.fromkeys(lines))


def _stored(result: object) -> tuple[str, ...] | None:
    attrs = getattr(result, "attrs", None)
    return attrs.get("report") if isinstance(attrs, Mapping) else None


def _carries_notes(result: object) -> bool:
    # A fit that was built from its parameters has had no occasion to make a note.
    is_fit = hasattr(result, "attrs") and not hasattr(result, "__array__")
    return is_fit or _stored(result) is not None


def _is_traced(given: object) -> bool:
    """Say whether all that happened to `given` is in its notes, as far as we can tell."""
    notes = _stored(given)
    if notes is None:
        return not hasattr(given, "__array__") or np.ndim(given) == 0
    if not isinstance(notes, Report):
        # An earlier version saved it, and did not record whether notes had been lost.
        return bool(notes)
    # Arithmetic on two tables keeps the report of one, so an empty report proves nothing alone.
    return notes.is_whole and (bool(notes) or _checksums(given) <= notes.checksums)


def _as_report(lines: Iterable[str]) -> Report:
    lines = list(lines)
    notes = Report(line for line in lines if line != _UNTRACED)
    notes.is_whole = len(notes) == len(lines)
    return notes


def _checksums(result: object) -> frozenset[int]:
    if not isinstance(result, pd.Series | pd.DataFrame):
        return frozenset()
    columns = (column for _, column in pd.DataFrame(result).items())
    hashes = (pd.util.hash_pandas_object(each, categorize=False) for each in columns)
    return frozenset(int(each.to_numpy().sum()) for each in hashes)


@contextmanager
def refusal_noted(note: Callable[[str], object]) -> Iterator[None]:
    """Pass a method's refusal of the data to `note`, so that the next method still runs."""
    try:
        yield
    except ValueError as refusal:
        note(str(refusal))
