"""What was dropped or assumed on the way to a result, carried along with that result."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import pandas as pd

Table = TypeVar("Table", pd.DataFrame, pd.Series)
Result = TypeVar("Result", bound=Any)


class Report(tuple[str, ...]):
    """Sentences that display as a plain-text list, so a user's text is never read as markup."""

    def __repr__(self) -> str:
        return "\n".join(f"- {line}" for line in self) or "Nothing was dropped or assumed."


def noted(result: Result, lines: Iterable[str]) -> Result:
    """Make `lines` the report of `result`, and return `result`."""
    result.attrs["report"] = tuple(lines)
    return result


def report(*results: Any) -> Report:
    """List what the readers and methods dropped or assumed while making tables and fits.

    >>> report(noted(pd.Series([3.0]), ["1 incomplete month is left out."]))
    - 1 incomplete month is left out.
    """
    return Report(dict.fromkeys(line for each in results for line in each.attrs.get("report", ())))


def inherited(*inputs: object) -> Report:
    """The reports of those `inputs` that have one, which a plain list or array has not."""
    return report(*(each for each in inputs if isinstance(each, pd.Series | pd.DataFrame)))


@contextmanager
def refusal_noted(note: Callable[[str], object]) -> Iterator[None]:
    """Pass a method's refusal of the data to `note`, so that the next method still runs."""
    try:
        yield
    except ValueError as refusal:
        note(str(refusal))
