"""The numbers in the lessons' prose, and on the teachers' page, are those of their sources."""

import re
from importlib import import_module

import pytest
import quoting
from lessons import lesson_of, on_teachers_page, prose, tags

from helpers.handouts.outline import classes_of
from helpers.paths import PAPERS

pytestmark = pytest.mark.parametrize("paper", PAPERS)

LEAST_SHARE_OF_CHANGES_CAUGHT = 0.85


def changed(text, number, digits):
    """The same text with one number moved by some units of its last digit."""
    written = number.text.removesuffix("%")
    moved = f"{number.value + digits * 10.0**-number.decimals:.{number.decimals}f}"
    return text[: number.start] + moved + text[number.start + len(written) :]


def share_of_changes_caught(paper, digits):
    """Change each decimal and each percentage in the prose in turn, and see if that shows."""
    lesson = lesson_of(paper)
    phrases = quoting.phrases_of(paper)
    caught = []
    for at, cell in enumerate(lesson.cells):
        if cell.cell_type != "markdown" or "index" in tags(cell):
            continue
        own_phrases = [phrase for phrase in phrases if quoting.has_phrase(cell.source, phrase)]
        for number in quoting.quoted_in(cell.source.partition("## Further reading")[0]):
            if number.decimals or number.kind == "percent":
                wrong = changed(cell.source, number, digits)
                found = quoting.untraced_at(at, wrong, lesson.cells, lesson.assigned, own_phrases)
                text = prose(lesson.cells).replace(cell.source, wrong)
                is_lost = not all(quoting.has_phrase(text, phrase) for phrase in own_phrases)
                caught.append(bool(found) or is_lost)
    return sum(caught) / len(caught)


def test_every_number_in_the_prose_has_a_source(paper):
    lesson = lesson_of(paper)
    found = quoting.untraced(lesson.cells, lesson.assigned, quoting.phrases_of(paper))
    assert [quoting.in_context(lesson.cells[at].source, number) for at, number in found] == []


def test_every_computed_or_given_phrase_is_in_the_prose(paper):
    text = prose(lesson_of(paper).cells)
    assert [each for each in quoting.phrases_of(paper) if not quoting.has_phrase(text, each)] == []


def test_no_given_percentage_could_pass_for_a_result(paper):
    given = import_module(f"quoted.{paper}").GIVEN
    assert [phrase for phrase in given if "%" in phrase and not re.search("[a-z]", phrase)] == []


def test_a_changed_number_is_caught(paper):
    assert share_of_changes_caught(paper, digits=2) >= LEAST_SHARE_OF_CHANGES_CAUGHT


def test_the_teachers_page_quotes_only_numbers_of_each_class(paper):
    classes = classes_of(PAPERS[paper])
    plans = {f"## Lesson {classes[0].number[0]}:": classes[0].lesson.cells[:1]}
    plans |= {f"### Class {taught.number}:": taught.cells for taught in classes}
    for heading, cells in plans.items():
        plan = on_teachers_page(heading)
        without_minutes = re.sub(r"^\| \d+ \|", "", plan, flags=re.MULTILINE)
        quoted = {number.text for number in quoting.quoted_in(without_minutes)}
        assert quoted - quoting.spellings(cells) == set(), heading
