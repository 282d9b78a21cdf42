"""Each lesson recreates all that its paper numbers, and its index leads there."""

import re
from collections import Counter
from functools import reduce

import pytest
from lessons import tags
from paper_index import KINDS, NOTHING, entries_of, marks_of, with_index

import climate_memoranda as cm
from climate_memoranda.papers.printed import read_ledger
from helpers.audit.corrected import judged
from helpers.notebooks import load, student_copy
from helpers.paths import PAPERS

pytestmark = pytest.mark.parametrize("paper", PAPERS)

# The last number of each kind that a paper prints, by its own lists and text. None has a gap.
LAST_NUMBERS = {
    "wr74": {"equation": 12, "table": 12, "figure": 0},
    "thom1957": {"equation": 5, "table": 1, "figure": 0},
    "wr80": {"equation": 8, "table": 12, "figure": 19},
    "baker1969": {"equation": 34, "table": 7, "figure": 4},
    "wr119": {"equation": 2, "table": 0, "figure": 4},
}
NOT_RECREATED = "Not recreated, because "
MOST_WORDS_IN_A_VERDICT = 20
LABELS = r"(?:Equation|Table|Figure|Section|Class|Appendix)s? \w+(?:(?:,| and| to) \d\w*)*|WR-\d+"


def labels(paper, kind):
    marks = [entry.mark.partition("-") for entry in entries_of(paper)]
    return [label for each, _, label in marks if each == kind]


def marked(cells):
    # The numbers of a paper's prose are scattered, and are indexed by their sections.
    return Counter(mark for cell in cells for mark in marks_of(cell) if mark != "table-text")


def test_the_saved_index_is_current(paper):
    cells = load(PAPERS[paper]).cells
    assert cells == with_index(cells, paper), "Run `make notebooks`."


def test_the_index_lists_all_that_the_paper_numbers(paper):
    for kind, last in LAST_NUMBERS[paper].items():
        numbers = {label.rstrip("ABC") for label in labels(paper, kind)} - {""}
        assert sorted(map(int, numbers)) == list(range(1, last + 1)), kind
    equations = list(map(int, labels(paper, "equation")))
    assert equations == sorted(equations)


def test_each_entry_is_marked_once_and_nothing_else_is(paper):
    entries = [entry for entry in entries_of(paper) if entry.verdict != NOTHING]
    assert marked(load(PAPERS[paper]).cells) == Counter(entry.mark for entry in entries)


def test_only_a_section_may_have_nothing_to_recreate(paper):
    for entry in entries_of(paper):
        kind = entry.mark.partition("-")[0]
        assert kind in KINDS
        assert entry.verdict != NOTHING or kind == "section", entry.name


def test_every_link_of_a_students_copy_has_its_cell(paper):
    cells = student_copy(load(PAPERS[paper])).cells
    (index,) = (cell for cell in cells if "index" in tags(cell))
    linked = re.findall(r"#cell-id=([\w-]+)", index.source)
    assert linked and set(linked) <= {cell.id for cell in cells}


def test_every_table_of_the_ledger_is_listed(paper):
    in_ledger = set(read_ledger().query("paper == @paper")["table"]) - {"text"}
    assert set(labels(paper, "table")) == in_ledger


def test_a_figure_is_drawn_or_says_why_not(paper):
    cells = load(PAPERS[paper]).cells
    drawn = marked(cell for cell in cells if "image/png" in str(cell.get("outputs")))
    for entry in entries_of(paper):
        if entry.mark.startswith("figure-"):
            assert (entry.mark in drawn) != entry.verdict.startswith(NOT_RECREATED), entry.name


def test_each_function_is_public(paper):
    for entry in entries_of(paper):
        if entry.function:
            names = entry.function.split(".")
            assert names[0] in cm.__all__ and callable(reduce(getattr, names, cm)), entry.name


def test_a_verdict_is_a_few_words_and_quotes_no_result(paper):
    """Nothing would keep a number here up to date."""
    for entry in entries_of(paper):
        assert entry.verdict.endswith(".") and entry.verdict[0].isupper(), entry.name
        assert len(entry.verdict.split()) <= MOST_WORDS_IN_A_VERDICT, entry.name
        assert not re.search(r"\d", re.sub(LABELS, "", entry.verdict)), entry.name


def test_a_table_is_called_right_only_if_the_ledger_finds_no_fault(paper):
    cells = judged(read_ledger().query("paper == @paper"))
    faulty = cells.loc[cells["changed"] | cells["doubtful"], "table"]
    called_right = [entry.mark for entry in entries_of(paper) if entry.verdict == "Right."]
    assert [table for table in faulty.unique() if f"table-{table}" in called_right] == []
