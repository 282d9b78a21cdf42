"""Tracing each number in a lesson's prose to its source, so that no quoted result goes stale.

A number or a date is traced if one of these holds.

- It stands in a phrase that the lesson's file in `tests/quoted` computes, or lists as given.
- A code cell close by shows it, assigns it or has it in its source, to the digits that are quoted.
- It repeats one from earlier in its class or section. The summary may repeat the key points.
"""

import calendar
import re
from importlib import import_module
from typing import NamedTuple

from lessons import lesson_of, tags

CELLS_BEFORE = 3
CELLS_AFTER = 2
# A large table holds nearly any number. A match counts only if few numbers near it would match too.
DECOYS = (-5, -4, -3, -2, -1, 1, 2, 3, 4, 5)
MOST_DECOYS_THAT_MATCH = 4

_MONTHS = list(calendar.month_abbr)
_MONTH = "|".join([*calendar.month_name[1:], *_MONTHS[1:]])
_NUMBER = re.compile(
    rf"(?<![\w./])(?:(?P<day>\d\d?) (?P<month>{_MONTH})\b"
    r"|(?P<month_number>1[012]|[1-9])/(?P<day_after>[123]?\d)(?![\d/]|\.\d)"
    r"|(?P<whole>\d{1,3}(?:,\d{3})+(?!\d)|\d+|(?=\.\d))(?P<part>\.\d+)?(?P<percent> ?\\?%)?(?!\w))"
)
_LABELS = "equation|table|figure|class|classe|exercise|section|appendix|lesson|notebook|chapter"
_LABEL = r"\d+(?:\.\d+)?[A-Za-z]?"
_NO_RESULT = re.compile(
    "|".join(
        [
            r"\A# .*\n\n.*",  # The paper's reference follows the title.
            r"(?s:\$\$.*?\$\$)",
            r"`[^`]*`",
            r"\]\([^)]*\)",
            r"^#+ .*",
            r"^ *\d+\. ",
            rf"(?i:\b(?:{_LABELS})s?) {_LABEL}(?:(?:, | and | to | or |–){_LABEL}\b(?!%))*",
            r"\b(?:WR|lag)-\d+",
            r"(?<![\d.,])(?:1[89]|20)\d\d(?:–\d\d\b)?(?![.,]?\d)",  # This is a year.
            r"(?<![\d.,/])[01](?![.,/]?\d| ?%| of | [A-Z])",  # A bare 0 or 1 is a bound or a code.
        ]
    ),
    re.MULTILINE,
)
_FORMULA = re.compile(r"\$[^$]+\$")


class Number(NamedTuple):
    """A number as it is written. Its kind is "plain", "percent" or "date"."""

    text: str
    value: float
    decimals: int
    kind: str
    start: int = 0


def numbers_in(text):
    return [_number_of(match) for match in _NUMBER.finditer(text)]


def quoted_in(markdown, phrases=()):
    """The numbers of some prose that could be results, less those in any of the `phrases`."""
    unquoted = [match.span() for match in _NO_RESULT.finditer(markdown)]
    for phrase in phrases:
        unquoted += [match.span() for match in re.finditer(_whole(phrase), markdown)]
    formulas = [match.span() for match in _FORMULA.finditer(markdown)]

    def is_within(number, spans):
        return any(start <= number.start < end for start, end in spans)

    quoted = []
    for number in numbers_in(markdown):
        # A whole number in a formula is a constant, an index or a power.
        is_whole = not number.decimals and number.kind != "percent"
        if not is_within(number, unquoted + formulas if is_whole else unquoted):
            quoted.append(number)
    return quoted


def has_phrase(text, phrase):
    return re.search(_whole(phrase), text) is not None


def phrases_of(paper):
    """The phrases that are computed from the lesson's variables, and those that are given."""
    quoted = import_module(f"quoted.{paper}")
    return [*quoted.computed(lesson_of(paper).names), *quoted.GIVEN]


def untraced(cells, assigned, phrases):
    """Each number in the prose that has no source, with the position of its cell.

    `assigned` has, for the ID of each code cell, the numbers that it gave to variables.
    """
    return [
        (at, number)
        for at, cell in enumerate(cells)
        if cell.cell_type == "markdown"
        for number in untraced_at(at, cell.source, cells, assigned, phrases)
    ]


def untraced_at(at, markdown, cells, assigned, phrases):
    """The numbers of `markdown` that would have no source, if it were the cell at this position."""
    section = _section_before(cells, at + 1)
    # The index has only the paper's own titles, and verdicts that may hold no number.
    if section[0].source.startswith("## Further reading") or "index" in tags(cells[at]):
        return []
    markdown = markdown.partition("## Further reading")[0]
    if markdown.startswith("## Summary"):
        repeatable = spellings(cell for cell in cells if _is_key_points(cell))
    elif _is_key_points(cells[at]):
        repeatable = spellings(section[:-1])
    else:
        # One digit is too easily repeated by chance.
        repeatable = {text for text in spellings(section[:-1]) if len(text.strip("0.%")) > 1}
    sums_up = markdown.startswith("## Summary") or _is_key_points(cells[at])
    sources = [] if sums_up else _sources_near(cells, at, assigned)

    found = []
    for number in quoted_in(markdown, phrases):
        is_shown = any(_stands_out_in(source, number) for source in sources)
        if number.text not in repeatable and not is_shown:
            found.append(number)
    return found


def spellings(cells):
    """Every number in the prose of some cells, as it is written."""
    texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    return {number.text for text in texts for number in quoted_in(text)}


def in_context(text, number):
    return " ".join(text[max(number.start - 40, 0) : number.start + 30].split())


def _number_of(match):
    parts = match.groupdict("")
    if parts["month"] or parts["month_number"]:
        month = int(parts["month_number"] or _MONTHS.index(parts["month"][:3]))
        day = int(parts["day"] or parts["day_after"])
        return Number(f"{day} {_MONTHS[month]}", 100 * month + day, 0, "date", match.start())
    digits = parts["whole"] + parts["part"]
    text, kind = (f"{digits}%", "percent") if parts["percent"] else (digits, "plain")
    return Number(text, float(digits.replace(",", "")), len(parts["part"][1:]), kind, match.start())


def _whole(phrase):
    """A pattern for a phrase that does not take "5%" out of "15%", or "0.5" out of "0.58"."""
    return rf"(?<![\d.]){re.escape(phrase)}(?![.,]?\d|%)"


def _is_key_points(cell):
    return cell.source.startswith("### Key points")


def _section_before(cells, end):
    start = max(at for at in range(end) if at == 0 or cells[at].source.startswith("## "))
    return cells[start:end]


def _sources_near(cells, at, assigned):
    """The lists of numbers that the code cells around this one hold, show and assign."""
    is_aside = {"task", "solution"} & set(tags(cells[at])) or cells[at].source.startswith("### Exe")

    def sources(others):
        # A task may stand between a result and the prose that goes on from it.
        code = [cell for cell in others if cell.cell_type == "code"]
        code = [cell for cell in code if is_aside or "solution" not in tags(cell)]
        return [found for cell in code if any(found := _numbers_of(cell, assigned))]

    near = sources(cells[max(at - 20, 0) : at])[-CELLS_BEFORE:]
    near += sources(cells[at : at + 12])[:CELLS_AFTER]
    return [numbers for cell in near for numbers in cell]


def _numbers_of(cell, assigned):
    """What is only typed into a comment, a sentence or a figure is no source."""
    if "hide-input" in tags(cell) or "exercises.check" in cell.source:
        source = ""
    else:
        source = re.sub(r'#.*|"(?!\d+/\d+")[^"\n]*"', "", cell.source)
        source = re.sub(r"(?<=\d)_(?=\d)", "", source).replace("/ ", " ")
    shown = [each.get("text") or each["data"].get("text/plain", "") for each in cell.outputs]
    shown = [text for text in shown if not text.startswith("Figure: ")]
    values = [Number("", abs(value), 9, "plain") for value in assigned.get(cell.id, [])]
    return [numbers_in(source), numbers_in("\n".join(shown)), values]


def _stands_out_in(source, number):
    if not _is_among(source, number):
        return False
    step = 10.0**-number.decimals
    decoys = [number._replace(value=number.value + size * step) for size in DECOYS]
    return sum(_is_among(source, decoy) for decoy in decoys) <= MOST_DECOYS_THAT_MATCH


def _is_among(source, quoted):
    """Whether a number of the source rounds to the quoted one. A share may become a percentage."""
    half_a_digit = 0.5 * 10.0**-quoted.decimals + 1e-9
    for number in source:
        if number.kind == quoted.kind:
            value = number.value
        elif (number.kind, quoted.kind) == ("plain", "percent") and number.decimals:
            value = number.value * 100
        elif (number.kind, quoted.kind) == ("percent", "plain") and quoted.decimals:
            value = number.value / 100
        else:
            continue
        if abs(value - quoted.value) <= half_a_digit:
            return True
    return False
