"""The plan of each class follows its lesson's headings, and fills the hour."""

import re

import pytest
from lessons import TEACHERS_PAGE, anchor_of, on_teachers_page, prose

from helpers.handouts.outline import classes_of
from helpers.paths import PAPERS

pytestmark = pytest.mark.parametrize("paper", PAPERS)

MINUTES_IN_A_CLASS = 50
STEP = re.compile(r"^\| (\d+) \| \[(.*?)\]\(\.\./notebooks/(.*?)#(.*?)\) \|", re.MULTILINE)


def plan_of(taught):
    return on_teachers_page(f"### Class {taught.number}: {taught.question}\n")


def test_each_step_of_a_plan_links_to_its_heading(paper):
    for taught in classes_of(PAPERS[paper]):
        headings = re.findall(r"^### (.*)", prose(taught.cells), re.MULTILINE)
        steps = STEP.findall(plan_of(taught))
        wanted = [(heading, PAPERS[paper], anchor_of(heading)) for heading in headings]
        assert [step[1:] for step in steps] == wanted
        assert sum(int(step[0]) for step in steps) <= MINUTES_IN_A_CLASS, taught.number


def test_each_plan_names_its_homework(paper):
    for taught in classes_of(PAPERS[paper]):
        numbers = [re.search(r"\d\.\d+", each[0].source)[0] for each in taught.homework]
        (homework,) = re.findall(r"^\*\*Homework\.\*\*.*", plan_of(taught), re.MULTILINE)
        assert re.findall(r"Exercise (\d\.\d+)", homework) == numbers


def test_the_plan_of_the_term_links_to_every_class(paper):
    page = TEACHERS_PAGE.read_text(encoding="utf-8")
    assert f"a term of {page.count('### Class ')} classes" in page
    for taught in classes_of(PAPERS[paper]):
        anchor = anchor_of(f"Class {taught.number}: {taught.question}")
        assert f"[{taught.number} {taught.question}](#{anchor})" in page
