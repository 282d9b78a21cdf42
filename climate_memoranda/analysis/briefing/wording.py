"""The small steps by which a briefing's sentences are put together."""

from __future__ import annotations

from collections.abc import Iterable

MOST_WORDS = 26


def joined(items: Iterable[str], joint: str = "and") -> str:
    """Join words as a sentence does.

    >>> joined(["snow", "thunder", "hail"], "or")
    'snow, thunder or hail'
    """
    *others, last = items
    if not others:
        return last
    return f"{', '.join(others)} {joint} {last}"


def capital(text: str) -> str:
    """Raise the first letter, and leave the rest."""
    return text[:1].upper() + text[1:]


def span(years: Iterable[int]) -> str:
    """Write the first and the last of some years, or the only one."""
    years = list(years)
    first = min(years)
    last = max(years)
    return f"{first}" if first == last else f"{first}–{last}"


def rounded(amount: float, noun: str) -> str:
    """Write an amount of something with as many digits as a sentence needs.

    >>> [rounded(days, "day") for days in (0, 0.26, 1.02, 2.44, 7.6, 17.3, 124.6)]
    ['no days', '0.3 days', '1 day', '2.4 days', '8 days', '17 days', '125 days']
    """
    if amount == 0:
        return f"no {noun}s"
    if amount < 0.1:
        number = f"{amount:.1g}"
    elif amount < 3:
        number = f"{round(amount, 1):g}"
    else:
        number = f"{amount:.0f}"
    return f"1 {noun}" if number == "1" else f"{number} {noun}s"


def listing(opening: str, going_on: str, phrases: list[str]) -> list[str]:
    """List phrases after an opening, in as many short sentences as it takes.

    >>> listing("A year has", "It also has", ["heat", "cold " * 22 + "nights"])[0]
    'A year has heat.'
    """
    sentences: list[list[str]] = [[opening]]
    for phrase in phrases:
        words = " ".join([*sentences[-1], "and", phrase]).split()
        if len(words) > MOST_WORDS and len(sentences[-1]) > 1:
            sentences.append([going_on])
        sentences[-1].append(phrase)
    return [f"{start} {joined(rest)}." for start, *rest in sentences]
