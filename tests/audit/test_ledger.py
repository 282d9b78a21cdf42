import numpy as np
import pandas as pd
import pytest

from climate_memoranda.papers.printed import read_number
from helpers import Ledger, tables
from helpers.audit.verdicts import chance_worth_showing

ERRATA_HEADER = "paper,table,row,column,printed,recomputed,verdict,evidence\n"


@pytest.fixture
def make_ledger(tmp_path, monkeypatch):
    monkeypatch.setattr("climate_memoranda.paths.DATA", tmp_path)
    (tmp_path / "printed" / "toy").mkdir(parents=True)

    def make(*printed, errata=""):
        rows = pd.DataFrame({"row": range(len(printed)), "column": "x", "printed": printed})
        rows.to_csv(tmp_path / "printed" / "toy" / "1.csv", index=False)
        (tmp_path / "errata.csv").write_text(ERRATA_HEADER + errata, encoding="utf-8")
        return Ledger("toy")

    return make


def verdicts(ledger):
    return ledger.cells()["verdict"].tolist()


@pytest.mark.parametrize(
    ("text", "value"),
    [(".500", 0.5), ("-1.7", -1.7), ("−2", -2), ("1,079", 1079), ("54.2%", 54.2), ("32*", 32)],
)
def test_printed_numbers_are_read(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "---", ".", "None", "12/19", "1,5", "1.2.3", "nan"])
def test_other_text_is_no_number(text):
    assert np.isnan(read_number(text))


@pytest.mark.parametrize(
    ("printed", "value", "verdict"),
    [
        (".500", 0.50049, "reproduced"),
        (".500", 0.5005, "reproduced"),
        (".500", 0.50051, "differs"),
        (".500", 0.49949, "differs"),
        (".5", 0.549, "reproduced"),
        ("12", 12.6, "differs"),
        (".0000226766", 0.0000226767, "differs"),
        ("-.3", 0.3, "differs"),
        ("P*", "P", "reproduced"),
        ("N", "P", "differs"),
        ("", "", "reproduced"),
        ("", 0.0, "differs"),
        ("3.1", "", "differs"),
    ],
)
def test_agreement_follows_from_the_printed_digits(make_ledger, printed, value, verdict):
    ledger = make_ledger(printed)
    ledger.check("1", {(0, "x"): value})
    assert verdicts(ledger) == [verdict]


def test_any_rounded_value_agrees_and_its_neighbour_does_not(make_ledger):
    values = np.random.default_rng(0).uniform(-50, 50, 200)
    for slip, verdict in ((0, "reproduced"), (0.01, "differs")):
        ledger = make_ledger(*(f"{value + slip:.2f}" for value in values))
        ledger.check("1", pd.DataFrame({"x": values}))
        assert set(verdicts(ledger)) == {verdict}


def test_rounded_inputs_allow_their_range_and_no_more(make_ledger):
    ledger = make_ledger("1.2", "1.3")
    ones = pd.DataFrame({"x": [1.0, 1.0]})
    ledger.check("1", ones, low=ones - 0.2, high=ones + 0.2)
    assert verdicts(ledger) == ["reproduced", "differs"]
    assert ledger.cells()["note"].str.contains("its printed inputs").tolist() == [True, False]


def test_an_explanation_must_give_the_printed_value(make_ledger):
    ledger = make_ledger("1.0", "2.0", "3.0")
    ledger.check("1", pd.DataFrame({"x": [1.0, 9.0, 9.0]}))
    ledger.explain("1", pd.DataFrame({"x": [1.0, 2.0, 4.0]}), "A slip")
    assert verdicts(ledger) == ["reproduced", "explained", "differs"]
    assert ledger.cells().iloc[1][["recomputed", "note"]].tolist() == [
        "9.00",
        "A slip (gives 2.00)",
    ]


def test_a_verdict_cannot_be_claimed(make_ledger):
    ledger = make_ledger("1.0")
    with pytest.raises(ValueError, match="earned"):
        ledger.mark("1", "reproduced", "trust me")
    with pytest.raises(ValueError, match="not 'explained'"):
        ledger.check("1", {(0, "x"): 1.0}, verdict="explained")
    ledger.check("1", {(0, "x"): 2.0})
    ledger.mark("1", "input", "hiding it")
    assert verdicts(ledger) == ["differs"]


def test_wrong_labels_are_refused(make_ledger):
    with pytest.raises(ValueError, match="check the labels"):
        make_ledger("1.0").check("1", {(0, "y"): 1.0})
    with pytest.raises(ValueError, match="Choose one of: toy"):
        Ledger("wr75")


@pytest.mark.parametrize(
    ("value", "errata", "complaint"),
    [
        (np.nan, "", "lack a verdict"),
        (2.0, "", "not listed"),
        (2.0, "toy,1,0,x,1.1,2.00,differs,why\n", "not listed"),
        (2.0, "toy,1,0,x,1.0,2.00,explained,why\n", "not listed"),
        (1.0, "toy,1,0,x,1.0,2.00,differs,why\n", "no longer hold"),
    ],
)
def test_settling_fails(make_ledger, value, errata, complaint):
    ledger = make_ledger("1.0", errata=errata)
    ledger.check("1", {(0, "x"): value}, note="why")
    with pytest.raises(AssertionError, match=complaint):
        ledger.settle()


def test_settling_accepts_a_listed_disagreement(make_ledger):
    ledger = make_ledger(
        "1.0", "5", errata="toy,1,0,x,1.0,2.00,differs,why\nother,1,0,x,1,2,differs,\n"
    )
    ledger.check("1", pd.DataFrame({"x": [2.0, 5]}), note="why")
    assert "Unexplained: 1 of the 2 numbers that we could check (50.0%)" in repr(ledger.settle())


def test_a_disagreement_shows_without_colour(make_ledger):
    ledger = make_ledger("1.0", "2.0")
    ledger.check("1", pd.DataFrame({"x": [1.0, 3.0]}))
    page = ledger.show("1")._repr_html_()
    assert "<td>1.0</td><td><i>1.00</i></td>" in page
    assert "<b>2.0✗</b></td><td><i>3.00</i></td>" in page


def test_text_in_a_table_stays_text():
    nasty = "<img src=x> $a$ \\(b\\) " + "long " * 30 + "end"
    page = tables.table(pd.DataFrame({nasty: [nasty]}, index=[nasty]))._repr_html_()
    assert "<img" not in page and "$a$" not in page and "\\(" not in page
    assert page.count("&lt;img src=x&gt;") == page.count("end") == 3


def outcome(ledger, *columns):
    return ledger.cells()[list(columns)].to_numpy().tolist()


def test_a_space_after_a_sign_is_no_obstacle(make_ledger):
    ledger = make_ledger("- 6.749")
    ledger.check("1", {(0, "x"): -6.7492})
    assert outcome(ledger, "verdict", "use") == [["reproduced", "-6.749"]]


def test_use_is_in_the_papers_notation_and_blank_where_we_cannot_say(make_ledger):
    ledger = make_ledger(".024", "1,079", "54.2%", ".500", "7", "x#")
    ledger.check("1", pd.DataFrame({"x": [0.0229, 1097.2, 45.21, 0.5, 9]}))
    ledger.explain("1", pd.DataFrame({"x": [0.0241, 1079, 54.2]}), "A slip")
    ledger.mark("1", "illegible", "garbled")
    assert ledger.cells()["use"].tolist() == [".023", "1,097", "45.2%", ".500", "", ""]
    assert ledger.cells()["off_by"].tolist() == ["1.1", "18.2", "89.9", "", "2.0", ""]


def test_a_correction_to_one_drops_its_zero_as_the_table_does(make_ledger):
    ledger = make_ledger(".500", "1.000")
    ledger.advise("1", {(1, "x"): 0.999}, "Recounted")
    assert ledger.cells()["use"][1] == ".999"


def test_advice_can_put_the_fault_on_an_input(make_ledger):
    ledger = make_ledger(".044", ".233")
    ledger.check("1", {(0, "x"): 0.0097}, note="From a slipped input")
    ledger.mark("1", "input", "Observed")
    ledger.caution("1", "The column has slipped", [(1, "x")])
    ledger.advise("1", "printed", "The input is at fault", [(0, "x")])
    ledger.advise("1", {(1, "x"): 0.1}, "From the row above")
    assert outcome(ledger, "use", "note") == [
        [".044", "From a slipped input. The input is at fault."],
        [".100", "Observed. From the row above. Caution: The column has slipped."],
    ]


@pytest.mark.parametrize(("slack", "chance"), [(0, "0.000"), (0.002, "0.400"), (0.05, "1.000")])
def test_a_checks_chance_is_the_share_of_wrong_values_that_it_passes(make_ledger, slack, chance):
    wrong = [f"{0.5 + step / 1000:.3f}" for step in range(-5, 6) if step]
    ledger = make_ledger("0.500", *wrong)
    right = pd.DataFrame({"x": [0.5] * 11})
    ledger.check("1", right, low=right - slack, high=right + slack)
    assert ledger.cells()["chance"][0] == chance
    assert 1 - verdicts(ledger)[1:].count("differs") / 10 == pytest.approx(float(chance))


def test_no_decoy_is_impossible(make_ledger):
    ledger = make_ledger("100")
    ledger.check("1", {(0, "x"): 100}, high={(0, "x"): 110}, within=(0, 100))
    assert ledger.decoys("1", 0, "x").tolist() == [95, 96, 97, 98, 99]
    assert outcome(ledger, "chance") == [["0.000"]]


@pytest.mark.parametrize(
    ("printed", "slack", "searched", "verdict"),
    [
        (".503", 0, 0.0, "explained"),
        (".503", 0.002, 0.0, "differs"),
        (".903", 0.002, 0.0, "explained"),
        (".903", 0.4, 0.0, "differs"),
        (".503", 0, 0.2, "explained"),
        (".503", 0, 0.21, "differs"),
    ],
)
def test_an_explanation_that_fits_decoys_is_a_lead(make_ledger, printed, slack, searched, verdict):
    ledger = make_ledger(printed)
    ledger.check("1", {(0, "x"): 0.5})
    slip = pd.DataFrame({"x": [float(printed)]})
    ledger.explain("1", slip, "A graph", low=slip - slack, high=slip + slack, chance=searched)
    ((given, note, use),) = outcome(ledger, "verdict", "note", "use")
    assert given == verdict and "A graph" in note
    assert (note.startswith("A lead"), use) == (
        (True, "") if given == "differs" else (False, ".500")
    )


@pytest.mark.parametrize("chance", [np.nan, 40, {(0, "y"): 0.9}])
def test_a_share_of_decoys_that_went_astray_is_refused(make_ledger, chance):
    ledger = make_ledger("1.0")
    ledger.check("1", {(0, "x"): 1e30})
    with pytest.raises(ValueError, match="chance must be"):
        ledger.explain("1", {(0, "x"): 1.0}, "A slip", chance=chance)


def test_a_comparison_tells_a_last_digit_from_an_error_and_records_nothing(make_ledger):
    ledger = make_ledger("1.0", "2.0", "3.0")
    shown = ledger.compare("1", pd.DataFrame({"x": [1.0, 2.09, 4.0]}))
    assert "<b>2.0≈</b>" in shown.markup and "<b>3.0✗</b>" in shown.markup
    assert "1 of 3 recomputed numbers agree, and 1 more" in shown.text
    assert verdicts(ledger) == [""] * 3


def test_a_slip_is_shown_between_the_print_and_its_correction(make_ledger):
    ledger = make_ledger("1.0", "2.0", "3.0", "4.0")
    right = pd.DataFrame({"x": [1.5, 2.5, 3.0, 4.5]})
    shown = ledger.compare("1", right, with_slip={(0, "x"): 1.0, (1, "x"): 2.0, (3, "x"): 4.3})
    assert shown.text == (
        "Table 1: with the slip, 3 of 4 recomputed numbers agree. Without it, 1 of 4 agree"
    )
    assert "<td>1.0</td><td><i>1.00</i></td><td><b>1.50</b></td>" in shown.markup
    assert "<td>3.0</td><td><i>3.00</i></td><td>3.00</td>" in shown.markup
    assert shown.markup.count("✗</b>") == 1 and "<b>4.0✗</b>" in shown.markup
    assert verdicts(ledger) == [""] * 4


def test_a_slip_has_its_own_range_and_does_not_borrow_the_corrections(make_ledger):
    ledger = make_ledger("1.0")
    at = (0, "x")
    wide = {"low": {at: 0.9}, "high": {at: 1.6}}
    assert "slip, 0 of 1" in ledger.compare("1", {at: 1.5}, with_slip={at: 1.2}, **wide).text
    own = ledger.compare("1", {at: 1.5}, with_slip={at: 1.2}, slip_range=({at: 1.0}, {at: 1.3}))
    assert "slip, 1 of 1" in own.text and "Without it, 0 of 1" in own.text


def test_a_check_that_cannot_fail_reproduces_nothing(make_ledger):
    ledger = make_ledger(".50", ".50")
    values = {(0, "x"): 0.5, (1, "x"): 0.5}
    ledger.check("1", values, low={(0, "x"): 0.49, (1, "x"): 0.3}, high={(1, "x"): 0.7})
    assert verdicts(ledger) == ["reproduced", "consistent"]
    assert "only consistency" in ledger.cells()["note"][1]


def test_chance_is_shown_only_for_a_range_or_a_search(make_ledger):
    ledger = make_ledger(".50", ".50", ".50")
    values = {(row, "x"): 0.5 for row in range(3)}
    ledger.check("1", values, low={(1, "x"): 0.49}, chance={(2, "x"): 0.0})
    cells = ledger.cells()
    assert cells["tested_by"].tolist() == ["one value", "a range", "a search"]
    assert chance_worth_showing(cells).tolist() == ["", "0.100", "0.000"]


def test_a_cause_that_leaves_under_a_tenth_of_the_error_may_explain_it(make_ledger):
    ledger = make_ledger("3.373", "3.500")
    ledger.check("1", {(0, "x"): 3.968, (1, "x"): 3.968})
    slip = {(0, "x"): 3.368, (1, "x"): 3.368}
    ledger.explain("1", slip, "A missing term")
    assert verdicts(ledger) == ["differs", "differs"]
    ledger.explain("1", slip, "A missing term", nearly=True)
    assert verdicts(ledger) == ["explained", "differs"]
    # The decoys span 2.38 in all, and the range that passes is 0.12 wide.
    assert float(ledger.cells()["chance"][0]) == pytest.approx(0.05, abs=0.01)


def test_two_candidates_are_both_kept_unless_they_round_alike(make_ledger):
    ledger = make_ledger(".300", ".300")
    first = {(0, "x"): 0.3318, (1, "x"): 0.3318}
    ledger.check("1", first)
    ledger.offer("1", first, {(0, "x"): 0.3526, (1, "x"): 0.3321}, "Either sample may be true")
    assert ledger.cells()[["use", "candidates"]].to_numpy().tolist() == [
        ["", ".332 or .353"],
        [".332", ""],
    ]
