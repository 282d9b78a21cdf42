"""Run every program in some files on whichever version Python finds, and print the results as JSON.

A program is a function whose name has no leading underscore.
"""

import dataclasses
import inspect
import json
import runpy
import sys
from pathlib import Path

import numpy as np
import pandas as pd


def programs_in(files):
    found = {}
    for file in map(Path, files):
        for name, value in runpy.run_path(str(file), run_name=file.stem).items():
            is_its_own = inspect.isfunction(value) and value.__module__ == file.stem
            if is_its_own and not name.startswith("_"):
                found[f"{file.stem}.{name}"] = value
    return found


def flattened(result):
    """List every number and label in a result."""
    if isinstance(result, pd.DataFrame):
        return flattened([result.index, result.columns, result.to_numpy(object)])
    if isinstance(result, pd.Series):
        return flattened([result.index, result.to_numpy(object)])
    if dataclasses.is_dataclass(result):
        return flattened(list(vars(result).items()))
    if isinstance(result, set):
        return sorted(result)
    if np.iterable(result) and not isinstance(result, str):
        return [value for part in result for value in flattened(part)]
    if pd.isna(result):
        return [None]
    if isinstance(result, int | float | np.number | np.bool):
        return [float(result)]
    return [str(result)]


def outcome(program):
    try:
        result = program()
    except Exception as error:
        return {"error": repr(error)}
    return {"values": flattened(result)}


if __name__ == "__main__":
    programs = programs_in(sys.argv[1:])
    print(json.dumps({name: outcome(program) for name, program in programs.items()}))
