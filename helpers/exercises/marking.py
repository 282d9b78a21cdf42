"""Marking an answer against its lesson's file in `answers`, as docs/development.md describes."""

import inspect
import math
import re
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

CORRECT = "Correct."
_ANSWERS = Path(__file__).with_name("answers")
# An answer that lies exactly on the edge of its tolerance must not fail by floating point.
_SLACK = 1e-9

Part = float | str


def is_exercise_number(key: object) -> bool:
    """Whether `key` has the form of "2.4", which is the fourth exercise of lesson 2."""
    return re.fullmatch(r"\d+\.\d+[a-z]?", str(key)) is not None


def scheme_of(exercise: str) -> dict[str, Any]:
    """Read an exercise's `right` answers, its likely `wrong` ones, and its general `hint`."""
    lesson = str(exercise).partition(".")[0]
    file = _ANSWERS / f"{lesson}.toml"
    schemes = tomllib.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    if exercise not in schemes:
        raise ValueError(f'There is no exercise {exercise!r}. Give its number as text, like "2.4".')
    return schemes[exercise]


def reply(answer: Any, exercise: str) -> str:
    """Say that `answer` is right, or else what may have gone wrong."""
    scheme = scheme_of(exercise)
    form = scheme.get("form", "one number")
    try:
        parts = _parts(answer)
    except (TypeError, ValueError):
        return _wrong_kind(answer, form)

    if any(_matches(parts, right) for right in scheme["right"]):
        return CORRECT
    if any(isinstance(part, float) and math.isnan(part) for part in parts):
        return "Not quite. The answer holds NaN, so a step before it gave no number."
    for wrong in scheme.get("wrong", []):
        if _matches(parts, wrong):
            return f"Not quite. {wrong['hint']}"
    if all(_form_of(parts) != _form_of(_parts(right["value"])) for right in scheme["right"]):
        return f"The answer should be {form}."
    return f"Not quite. {scheme['hint']}"


def written(answer: Any) -> str:
    """Write an answer to four significant digits, which every machine agrees on."""
    parts = [part if isinstance(part, str) else f"{part:z.4g}" for part in _parts(answer)]
    return ", ".join(parts)


def _wrong_kind(answer: Any, form: str) -> str:
    pieces = answer if isinstance(answer, list | tuple) else [answer]
    if any(map(inspect.ismethod, pieces)):
        return (
            f"The answer should be {form}, but it holds a method. To call it, add (). "
            'For a column of the same name, use brackets, as in row["mean"].'
        )
    if isinstance(answer, list | tuple):
        return f"The answer should be {form}, but a part of it is neither a number nor a word."
    return f"The answer should be {form}, not a {type(answer).__name__}."


def _parts(answer: Any) -> list[Part]:
    """Flatten an answer into numbers and words. A number in quotation marks is a number."""
    parts: list[Part] = []
    for part in np.ravel(np.asarray(answer, dtype=object)):
        try:
            parts.append(float(part))
        except ValueError:
            if not isinstance(part, str):
                raise
            parts.append(" ".join(part.split()))
    return parts


def _form_of(parts: list[Part]) -> list[type]:
    return [type(part) for part in parts]


def _matches(parts: list[Part], entry: dict[str, Any]) -> bool:
    """Whether each part equals that of the entry's `value`, to `within` if it is a number."""
    expected = _parts(entry["value"])
    if _form_of(parts) != _form_of(expected):
        return False
    tolerances = np.broadcast_to(entry.get("within", 0), len(expected))
    return all(map(_is_close, parts, expected, tolerances))


def _is_close(given: Part, expected: Part, tolerance: float) -> bool:
    if isinstance(given, str) or isinstance(expected, str):
        return str(given).casefold() == str(expected).casefold()
    return abs(given - expected) <= tolerance + _SLACK
