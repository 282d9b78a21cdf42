import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from helpers import exercises, plots
from helpers.exercises import check, fingerprint, marking


def test_a_likely_wrong_answer_gets_its_own_hint(capsys):
    hints = {fingerprint(0.9, 2): "Multiply.", "other": "Start from one year."}
    for answer in (0.4 * 0.5, 0.4 + 0.5, 0.7):
        check(answer, fingerprint(0.2, 2), 2, hints)
    replies = ["Correct.", "Not quite. Multiply.", "Not quite. Start from one year."]
    assert capsys.readouterr().out.splitlines() == replies


def test_a_solved_copy_is_silent_on_a_blank_and_still_checks_an_answer(capsys, monkeypatch):
    monkeypatch.setattr(exercises, "_remind_of_blanks", True)  # To restore it.
    exercises.solved_copy()
    check(..., fingerprint(3))
    assert capsys.readouterr().out == ""
    check(4, fingerprint(3))
    assert capsys.readouterr().out.startswith("Not quite")


SCHEMES = """
["9.1"]
form = "one probability"
hint = "Start from one year."
right = [{ value = 0.571, within = 0.002 }, { value = 57.1, within = 0.2 }]
wrong = [{ value = 0.429, within = 0.002, hint = "That is the chance of a later date." }]

["9.2"]
form = "a model and its mean"
hint = "Compare the variance with the mean."
right = [{ value = ["Poisson", 2.5], within = [0, 0.05] }]
"""


@pytest.fixture
def toy_lesson(tmp_path, monkeypatch):
    (tmp_path / "9.toml").write_text(SCHEMES, encoding="utf-8")
    monkeypatch.setattr(marking, "_ANSWERS", tmp_path)


@pytest.mark.parametrize(
    ("answer", "exercise", "reply"),
    [
        (0.57, "9.1", "Correct."),
        (0.573, "9.1", "Correct."),
        (57, "9.1", "Correct."),
        (np.array([0.571]), "9.1", "Correct."),
        (pd.Series([0.571], ["Ely"]), "9.1", "Correct."),
        ("0.571", "9.1", "Correct."),
        (0.574, "9.1", "Not quite. Start from one year."),
        (0.43, "9.1", "Not quite. That is the chance of a later date."),
        (np.nan, "9.1", "Not quite. The answer holds NaN, so a step before it gave no number."),
        ([0.571, 0.571], "9.1", "The answer should be one probability."),
        ([], "9.1", "The answer should be one probability."),
        ("May", "9.1", "The answer should be one probability."),
        ({}, "9.1", "The answer should be one probability, not a dict."),
        ((" poisson", 2.53), "9.2", "Correct."),
        (("Poisson", 3), "9.2", "Not quite. Compare the variance with the mean."),
        ((2.5, "Poisson"), "9.2", "The answer should be a model and its mean."),
    ],
)
def test_an_answer_is_marked_against_its_lessons_file(toy_lesson, capsys, answer, exercise, reply):
    check(answer, exercise)
    assert capsys.readouterr().out == f"{reply}\n"


def test_a_solution_that_the_check_would_refuse_fails(toy_lesson):
    exercises.reveal(0.571, "9.1")
    with pytest.raises(AssertionError, match="later date"):
        exercises.reveal(0.429, "9.1")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [(["Poisson", pd.Series({"mean": 2.5}).mean], "holds a method"), (["Poisson", {}], "a part")],
)
def test_a_list_with_something_else_in_it_is_told_what(toy_lesson, answer, cause):
    assert cause in marking.reply(answer, "9.2")


def test_a_required_answer_fails_with_its_hint(toy_lesson, capsys):
    exercises.require(0.571, "9.1")
    assert capsys.readouterr().out == "Correct.\n"
    with pytest.raises(AssertionError, match="later date"):
        exercises.require(0.429, "9.1")


def test_a_folded_figure_keeps_its_description_as_text(monkeypatch):
    shown = []
    monkeypatch.setattr(plots, "display", lambda bundle, **_: shown.append(bundle))
    monkeypatch.delenv("MEMORANDA_NO_FIGURES", raising=False)
    plt.switch_backend("agg")
    plt.plot([1, 2])
    plots.show('A "line" <rises>.', folded=True)
    assert set(shown[0]) == {"text/html", "text/plain"}
    assert 'alt="A &quot;line&quot; &lt;rises&gt;."></details>' in shown[0]["text/html"]


@pytest.mark.parametrize("exercise", ["9.3", "8.1", 9.1])
def test_an_unknown_exercise_is_refused(toy_lesson, exercise):
    with pytest.raises(ValueError, match="no exercise"):
        check(1, exercise)
