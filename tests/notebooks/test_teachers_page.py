"""The plan of each class follows its lesson's headings, and fills the hour."""

import re
from pathlib import Path

import pytest
from lessons import anchor_of, prose

from helpers.handouts.outline import classes_of
from helpers.paths import PAPERS

pytestmark = pytest.mark.parametrize("paper", PAPERS)

PAGE = Path(__file__).parents[2] / "docs" / "teaching.md"
MINUTES_IN_A_CLASS = 50
STEP = re.compile(r"^\| (\d+) \| \[(.*?)\]\(\.\./notebooks/(.*?)#(.*?)\) \|", re.MULTILINE)


def plan_of(taught):
    heading = re.escape(f"### Class {taught.number}: {taught.question}\n")
    page = PAGE.read_text(encoding="utf-8")
    (plan,) = re.findall(rf"^{heading}.*?(?=^#|\Z)", page, re.MULTILINE | re.DOTALL)
    return plan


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
    page = PAGE.read_text(encoding="utf-8")
    assert f"a term of {page.count('### Class ')} classes" in page
    for taught in classes_of(PAPERS[paper]):
        anchor = anchor_of(f"Class {taught.number}: {taught.question}")
        assert f"[{taught.number} {taught.question}](#{anchor})" in page
