"""What the studies of many stations share: their list of stations, and its notes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from pathlib import PurePath
from typing import Any, NamedTuple

import pandas as pd

from climate_memoranda.analysis.networks import Job, Row, listed, run_on_each
from climate_memoranda.analysis.reading import as_read_options, checked_options
from climate_memoranda.readers import wording
from climate_memoranda.records.reporting import Kind, Note, as_note, if_untraced, notes_of

_COLUMNS = ["source", "station", "name", "latitude", "longitude", "warnings", "error"]
_TEXT = dict.fromkeys(["source", "station", "name", "warnings", "error"], "str")


class Network(NamedTuple):
    """Every source's row, the result of each that could be used, and the notes on them all.

    `heard` has the notes that came with the caller's tables.
    """

    stations: pd.DataFrame
    results: pd.Series
    notes: list[str]
    heard: list[str]

    @property
    def place(self) -> str:
        """Where the study was made, as in " at 12 stations"."""
        if len(self.results) > 1:
            return f" at {len(self.results):,} stations"
        (label,) = self.results.index
        name = self.stations.loc[label, "name"]
        return f" at {name if isinstance(name, str) else label}"


def outcome(result: Any, notes: Iterable[str]) -> Row:
    """Give what a study's job returns for one station."""
    return {"result": result, "notes": tuple(dict.fromkeys(notes))}


def study_each(
    job: Job,
    sources: Any,
    read_options: Mapping[str, Any] | None,
    executor: Executor | None,
    progress: bool,
) -> Network:
    """Run a study's job on each station. It is an error only if no station can be used."""
    listing = listed(sources)
    rows = run_on_each(
        job,
        listing,
        checked_options(read_options),
        executor=executor,
        progress=progress and len(listing) > 1,
        worded=as_read_options,
    )
    rows.index = _labels(rows, is_named=isinstance(sources, Mapping))
    is_used = rows["error"].isna()
    if not is_used.any():
        first = rows["error"].iloc[0]
        several = f"None of the {len(rows):,} stations can be used. At {rows.index[0]}: {first}"
        raise ValueError(first if len(rows) == 1 else several)

    used = rows[is_used]
    rows["warnings"] = used["notes"].map(_warnings)
    stations = rows[_COLUMNS].astype(_TEXT).where(rows[_COLUMNS].notna())
    stations = stations.astype({"latitude": float, "longitude": float})
    notes = list(used["notes"].iloc[0])
    heard = notes_of(listing)
    if len(rows) > 1:
        notes = _notes_on_sources(rows) + _summed_up(used["notes"])
        given = set(heard)
        heard = _summed_up(used["notes"].map(lambda own: [each for each in own if each in given]))
    return Network(stations, used["result"], notes, heard)


def _labels(rows: pd.DataFrame, is_named: bool) -> pd.Index:
    """Call each station by the caller's name for it, or its ID, or its file, without repeats."""
    files = rows["source"].map(lambda source: PurePath(source).name)
    by_id = rows["station"].astype(object).where(rows["station"].notna(), files)
    numbered = rows["source"] + " (" + (rows.index + 1).astype(str) + ")"
    labels = rows["source"] if is_named else by_id
    for fallback in (files, rows["source"], numbered):
        labels = labels.where(~labels.duplicated(keep=False), fallback)
    return pd.Index(labels.tolist(), name="station")


def _warnings(notes: Iterable[str]) -> str:
    telling = [note for note in map(as_note, notes) if note.kind is not Kind.ROUTINE]
    return " ".join(note.sentence for note in telling)


def _notes_on_sources(rows: pd.DataFrame) -> list[str]:
    notes: list[str] = []
    failed = rows["error"].dropna()
    if len(failed):
        names = wording.listed(failed.index)
        text = (
            f"Stations left out: {len(failed):,} of {len(rows):,} ({names}). The study's "
            f"stations['error'] says why. At {failed.index[0]}: {failed.iloc[0]}"
        )
        notes.append(Note(text, Kind.DOUBT))
    ids = rows["station"].dropna()
    if ids.duplicated().any():
        names = wording.listed(ids[ids.duplicated()].unique())
        text = (
            f"Several sources are of one station: {names}. To join a station's files, give them "
            "as a list within the list."
        )
        notes.append(Note(text, Kind.DOUBT))
    return notes


def _summed_up(notes_by_station: pd.Series) -> list[str]:
    """Give one line for each subject of the stations' notes, so that a report stays short."""
    by_subject: dict[tuple[Kind, str], dict[str, Note]] = {}
    for label, notes in notes_by_station.items():
        for note in map(as_note, notes):
            if note.kind is not Kind.ROUTINE:
                by_subject.setdefault(_subject(note), {}).setdefault(str(label), note)

    lines: list[str] = []
    for cases in by_subject.values():
        label, example = next(iter(cases.items()))
        line = f"At {label}: {example.sentence}"
        if len(cases) > 1:
            line = f"{len(cases):,} stations have a note of this kind. {line}"
        lines.append(Note(line, example.kind, example.topic))
    pointer = Note("The study's stations['warnings'] has each station's own notes.", Kind.ROUTINE)
    every_note = (note for notes in notes_by_station for note in notes)
    return [*lines, pointer, *if_untraced(every_note)]


def _subject(note: Note) -> tuple[Kind, str]:
    """Notes are on one subject if they share a topic, or differ only in their numbers."""
    return note.kind, note.topic or re.sub(r"[\d,.-]+", "", note.sentence.partition(":")[0])
