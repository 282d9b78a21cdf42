"""A threshold that was meant in °C gets one hint, from every function that takes a threshold."""

import warnings

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.paths import OBSERVED
from helpers.cli import main

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")


def simulated(mean_f, swing_f):
    days = pd.date_range("2001-01-01", "2012-12-31", name="date")
    noise = np.random.default_rng(0).normal(0, swing_f / 3, len(days))
    mean = (mean_f - swing_f * np.cos(2 * np.pi * (days.day_of_year - 15) / 365) + noise).round()
    table = pd.DataFrame({"tmax_f": mean + 10, "tmin_f": mean - 10}, days)
    return cm.read_daily(table)


@pytest.fixture(scope="module")
def mild():
    return simulated(62, 18)


@pytest.fixture(scope="module")
def cold():
    return simulated(28, 33)


QUESTIONS = {
    "hot days": lambda daily, **unit: cm.days_beyond(daily["tmax_f"], at_least=30, **unit),
    "frosts": lambda daily, **unit: cm.days_beyond(daily["tmin_f"], at_most=0, **unit),
    "hard frosts": lambda daily, **unit: cm.days_beyond(daily["tmin_f"], at_most=-2, **unit),
    "freezes": lambda daily, **unit: cm.freeze_dates(daily, at_most=0, first_month=8, **unit),
    "warmer days": lambda daily, **unit: cm.days_if_warmer(daily, 0, at_least=30, **unit),
    "warmer nights": lambda daily, **unit: cm.days_if_warmer(
        daily, 0, of="tmin", at_most=0, **unit
    ),
}


def hints_of(result):
    return [note for note in cm.report(result) if "taken as °F" in note]


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_hint_is_one_warning_and_one_note_and_either_unit_ends_it(question, mild):
    ask = QUESTIONS[question]
    with pytest.warns(cm.DataWarning, match="give unit='C'") as caught:
        doubted = ask(mild)
    assert hints_of(doubted) == [str(warning.message) for warning in caught]
    assert len(caught) == 1
    assert ask(mild, unit="F").equals(doubted)
    assert not ask(mild, unit="C").equals(doubted)
    assert not hints_of(ask(mild, unit="F")) and not hints_of(ask(mild, unit="C"))


def test_following_the_hint_gives_the_days_in_celsius(mild):
    hot = (mild["tmax_f"] >= 86).sum()
    assert QUESTIONS["hot days"](mild, unit="C").sum() == hot
    assert QUESTIONS["warmer days"](mild, unit="C").sum() == pytest.approx(hot / 12)
    season = mild.loc["2005-08":"2006-07", "tmin_f"]
    assert QUESTIONS["freezes"](mild, unit="C")[2005] == (season <= 32).idxmax()


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_real_question_in_fahrenheit_is_left_alone(question, cold):
    assert not hints_of(QUESTIONS[question](cold))


def test_the_usual_thresholds_are_left_alone_where_they_are_never_reached():
    tropical = simulated(78, 6)
    assert cm.days_beyond(tropical["tmin_f"], at_most=32).sum() == 0
    assert cm.days_beyond(tropical["tmax_f"], at_least=110).sum() == 0
    assert cm.freeze_dates(tropical, at_most=28).isna().all()


def test_the_study_judges_its_stations_and_its_thresholds_together(mild, cold):
    with pytest.raises(ValueError, match="For 0 °C, give unit='C'"):
        cm.redo_wr80(mild, at_most=0)
    with pytest.warns(cm.DataWarning, match="For 30 °C") as caught:
        study = cm.redo_wr80(simulated(50, 22), at_least=30, at_most=10)
    assert hints_of(study) == [str(caught[0].message)]
    assert list(cm.redo_wr80(mild, at_most=0, unit="C").table.index) == ["min 0 C"]
    assert not hints_of(cm.redo_wr80([mild, cold], at_most=0, progress=False))
    assert not hints_of(cm.redo_wr80(mild, at_most=[32, 0]))


def test_a_summary_judges_its_stations_together(mild, cold):
    with pytest.warns(cm.DataWarning, match="give hot_c in place of hot_f") as caught:
        rows = cm.summarize_stations([mild, mild, "absent.csv"], hot_f=30, progress=False)
    assert hints_of(rows) == [str(warning.message) for warning in caught]
    rows = cm.summarize_stations([mild], hot_c=30, progress=False)
    assert rows["days_30c_per_year"][0] == pytest.approx((mild["tmax_f"] >= 86).sum() / 12)
    assert not hints_of(cm.summarize_stations([mild, cold], cold_f=0, progress=False))


def test_a_briefing_has_the_hint_to_check_first(mild, cold):
    briefing = cm.station_briefing(mild, freeze_f=0, compare=None)
    assert "give freeze_c in place of freeze_f" in cm.report(briefing)[0]
    followed = cm.station_briefing(mild, freeze_c=0, compare=None)
    assert followed.table.equals(cm.station_briefing(mild, compare=None).table)
    assert not hints_of(followed)
    assert not hints_of(cm.station_briefing(cold, cold_f=0, hot_f=30, compare=None))


def test_the_command_can_follow_the_hint(tmp_path):
    page = tmp_path / "page.html"
    command = ["report", str(OBSERVED / "greer.dly.gz"), "--years", "1981", "1986", "--hot", "30"]
    main([*command, "-o", str(page)])
    assert "add --units metric" in page.read_text(encoding="utf-8")
    main([*command, "-o", str(page), "--overwrite", "--units", "metric"])
    text = page.read_text(encoding="utf-8")
    assert "30 °C" in text and "taken as °F" not in text


def test_the_doubt_about_which_element_is_a_note_too(mild):
    with pytest.warns(cm.DataWarning, match="of='tmin'") as caught:
        days = cm.days_if_warmer(mild, 0, at_most=32)
    assert str(caught[0].message) in cm.report(days)
    frosts = cm.days_if_warmer(mild, 0, of="tmin", at_most=32)
    assert frosts.sum() == pytest.approx((mild["tmin_f"] <= 32).sum() / 12)


def test_a_freeze_that_comes_in_few_winters_is_doubted_though_its_days_may_be_counted():
    days = pd.date_range("1990-07-01", "2000-06-30")
    tmin = pd.Series(45 - 20 * np.cos(2 * np.pi * days.day_of_year / 365), days).round()
    tmin[["1991-01-10", "1994-01-20", "1996-02-01"]] = -2
    daily = tmin.to_frame("tmin_f")
    with pytest.warns(cm.DataWarning, match="For 0 °C, give unit='C'"):
        assert cm.freeze_dates(daily, at_most=0).count() == 3
    with warnings.catch_warnings(action="error"):
        assert cm.freeze_dates(daily, at_most=0, unit="C").count() == 10
        assert cm.days_beyond(tmin, at_most=0).sum() == 3
