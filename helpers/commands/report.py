"""`memoranda report`: write one station's briefing as a page."""

import argparse
import ast
import os
import re
import shlex
import sys
from pathlib import Path
from typing import Any

SUMMARY = "write one station's briefing as an HTML page"

# Each threshold has a meaning, and a unit in US and in metric units.
_THRESHOLDS = {
    "hot": ("a hot day's maximum", "F", "C"),
    "cold": ("a cold night's minimum", "F", "C"),
    "freeze": ("a freeze's minimum", "F", "C"),
    "snow": ("a snowfall", "in", "cm"),
    "water": ("precipitable water", "in", "mm"),
}
_STARTS_OF_LITERALS = ("[", "(", "{", "'", '"')
_WORDS_OF_PYTHON = ("True", "False", "None")
# A shell may read these even within double quotes.
_SPECIAL_TO_SHELLS = set('"$`\\!')


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", nargs="*", help="a daily file, or several; or a GHCN-Daily ID"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="default: SOURCE-briefing.html, here"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    parser.add_argument("--soundings", metavar="FILE", nargs="+", help="files, or an IGRA ID")
    parser.add_argument(
        "--years", nargs=2, type=int, metavar=("FIRST", "LAST"), help="use only these years"
    )
    parser.add_argument(
        "--normal", nargs=2, type=int, metavar=("FIRST", "LAST"), help="default: 1991 2020"
    )
    parser.add_argument(
        "--compare", nargs=4, type=int, metavar="YEAR", help="two periods, in place of trends"
    )
    parser.add_argument("--units", choices=["us", "metric"], default="us", help="of the page")
    for name, (meaning, us, metric) in _THRESHOLDS.items():
        explanation = f"{meaning}, in the page's units: {us} or {metric}"
        parser.add_argument(f"--{name}", type=float, help=explanation)
    parser.add_argument("--name", help="the page's title")
    parser.add_argument(
        "--read",
        metavar="OPTION=VALUE",
        action="append",
        default=[],
        help="for reading SOURCE, if an error asks for one: units=metric",
    )


def run(options: argparse.Namespace) -> None:
    from climate_memoranda.analysis.briefing import Refusal, station_briefing

    inputs = [*options.source, *(options.soundings or [])]
    if not inputs:
        raise ValueError("give a daily file or a station's ID, or --soundings.")
    output = (options.output or _default_output(inputs[0])).expanduser()
    if os.path.lexists(output):
        _require_no_input(output, inputs)
        if not options.overwrite:
            raise ValueError(f"{output} exists. Give -o a new name, or add --overwrite.")

    try:
        briefing = station_briefing(options.source or None, **_settings(options))
    except Refusal as refusal:
        raise ValueError(_advice_on(refusal.reason or refusal, options.source)) from None
    briefing.to_html(output, overwrite=options.overwrite)
    print(f"{briefing}\nWritten to {output}.")
    _print_doubts(briefing)


def _print_doubts(briefing: object) -> None:
    """Repeat from the page the doubts that have a remedy, as the summary may be wrong with them."""
    from climate_memoranda.records.reporting import as_note, doubts_of

    doubts = [note for note in map(as_note, doubts_of(briefing)) if note.advice]
    for note in doubts:
        print(f"Warning: {note}", file=sys.stderr)
    if any("=" in note.advice for note in doubts):
        print('Give any such option as --read "OPTION=VALUE".', file=sys.stderr)


def _default_output(source: str) -> Path:
    stem, _, _ = Path(source).name.partition(".")
    safe_stem = re.sub(r"[^\w-]", "", stem) or "station"
    return Path(f"{safe_stem}-briefing.html")


def _require_no_input(output: Path, inputs: list[str]) -> None:
    """Refuse to write over a file that is to be read, by whatever name or link it is reached."""
    from climate_memoranda.readers.noaa.cache import cache_folder
    from climate_memoranda.readers.noaa.ids import is_station_id, known_ids, plain_id
    from climate_memoranda.readers.source import list_sources

    files = [Path(source).expanduser() for source in list_sources(inputs)]
    for station in filter(is_station_id, inputs):
        for each_id in known_ids(plain_id(station)):
            files += cache_folder().rglob(f"{each_id}*")
    for file in files:
        if output.exists() and file.exists() and output.samefile(file):
            raise ValueError(
                f"{output} is the input {file}, which the page would replace. Give -o another name."
            )


def _settings(options: argparse.Namespace) -> dict[str, Any]:
    """Give the arguments of `station_briefing`."""
    as_given = ("soundings", "years", "normal", "units", "name")
    settings = {name: getattr(options, name) for name in as_given}
    settings["read_options"] = dict(map(_read_option, options.read))
    if options.compare:
        settings["compare"] = [options.compare[:2], options.compare[2:]]
    for name, (_, us, metric) in _THRESHOLDS.items():
        unit = metric if options.units == "metric" else us
        settings[f"{name}_{unit.lower()}"] = getattr(options, name)
    return settings


def _advice_on(error: ValueError, sources: list[str]) -> str:
    from climate_memoranda.readers.advice import HoldsSoundings, OptionsNeeded

    if isinstance(error, OptionsNeeded):
        return error.worded(_as_flag)
    if not isinstance(error, HoldsSoundings):
        return str(error)
    if len(sources) > 1:
        return "a SOURCE holds soundings, not daily values. Put those files after --soundings."
    (source,) = sources
    return f"{source} holds soundings, not daily values. Give it as --soundings {_quoted(source)}"


def _as_flag(option: str, value: Any) -> str:
    """Write an option of the reader so that `_read_option` gives it back."""
    is_plain_word = isinstance(value, str) and not _is_literal(value)
    text = f"{option}={value}" if is_plain_word else f"{option}={value!r}"
    return f"--read {_quoted(text)}"


def _quoted(text: str) -> str:
    # Double quotes work on Windows too, and leave Python's single ones legible.
    if shlex.quote(text) == text or _SPECIAL_TO_SHELLS & set(text):
        return shlex.quote(text)
    return f'"{text}"'


def _is_literal(value: str) -> bool:
    return value.startswith(_STARTS_OF_LITERALS) or value in _WORDS_OF_PYTHON


def _read_option(text: str) -> tuple[str, Any]:
    """Read NAME=VALUE, where the value is a word, or a list or dict as Python writes it."""
    name, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"--read {text} has no value. Write OPTION=VALUE, as in units=metric.")
    if not _is_literal(value):
        return name, value
    try:
        return name, ast.literal_eval(value)
    except (SyntaxError, ValueError):
        raise ValueError(f"--read {text} is not understood. Put each name in quotes.") from None
