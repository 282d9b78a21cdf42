"""What was dropped or assumed on the way to a result, carried along with that result."""

from collections.abc import Iterable
from typing import TypeVar

import pandas as pd

Table = TypeVar("Table", pd.DataFrame, pd.Series)


class Report(tuple[str, ...]):
    """Sentences that display as a plain-text list, so a user's text is never read as markup."""

    def __repr__(self) -> str:
        return "\n".join(f"- {line}" for line in self) or "Nothing was dropped or assumed."


def noted(result: Table, lines: Iterable[str]) -> Table:
    """Make `lines` the report of `result`, and return `result`."""
    result.attrs["report"] = tuple(lines)
    return result


def report(*results: pd.DataFrame | pd.Series) -> Report:
    """List what the readers and methods dropped or assumed while making `results`.

    >>> report(noted(pd.Series([3.0]), ["1 incomplete month is left out."]))
    - 1 incomplete month is left out.
    """
    lines = (line for result in results for line in result.attrs.get("report", ()))
    return Report(dict.fromkeys(lines))
