"""Small pieces of the readers' sentences."""

from __future__ import annotations

from collections.abc import Collection
from itertools import islice
from typing import SupportsInt

_LONGEST_ITEM = 60


def listed(items: Collection[object], most: int = 5) -> str:
    """Name the first few items, and count the rest."""
    shown = ", ".join(str(item)[:_LONGEST_ITEM] for item in islice(items, most))
    if len(items) <= most:
        return shown
    return f"{shown} and {len(items) - most:,} more"


def quoted(text: str, longest: int = _LONGEST_ITEM) -> str:
    r"""Show a piece of a file on one line, with anything unprintable spelled out.

    >>> print(quoted("two\nlines"), quoted("a long cell", 6))
    'two\nlines' 'a long...'
    """
    return repr(text if len(text) <= longest else f"{text[:longest]}...")


def counted(count: SupportsInt, noun: str) -> str:
    """Put a number before a noun.

    >>> counted(1, "day"), counted(1200, "day")
    ('1 day', '1,200 days')
    """
    if count == 1:
        return f"1 {noun}"
    return f"{int(count):,} {noun}s"
