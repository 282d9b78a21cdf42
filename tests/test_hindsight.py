"""The page "Did the papers hold up?" says what its script computes."""

import json

import hindsight
import numpy as np
import pandas as pd
import pytest
from later_weather import coverage, jackknife, wr80
from later_weather.page import page
from scipy import stats

FIGURES = json.loads(hindsight.FIGURES.read_text(encoding="utf-8"))


def flat(figures):
    """Key every figure by its path, as `pytest.approx` takes no nested tables."""
    if not isinstance(figures, dict | list):
        return {(): figures}
    items = figures.items() if isinstance(figures, dict) else enumerate(figures)
    return {(key, *path): value for key, each in items for path, value in flat(each).items()}


def test_the_page_is_made_from_the_committed_figures():
    assert hindsight.PAGE.read_text(encoding="utf-8") == page(FIGURES)


def test_the_committed_figures_are_those_of_the_observations(samples):
    observed = hindsight.observed_figures(samples)
    committed = {paper: FIGURES[paper] for paper in observed}
    assert flat(observed) == pytest.approx(flat(committed), abs=2e-5)


def test_the_intervals_cover_as_the_page_says():
    again = coverage.figures(trials=150)
    for name, share in FIGURES["coverage"].items():
        if name != "trials":
            assert again[name] == pytest.approx(share, abs=3 * np.sqrt(share * (1 - share) / 150))
    too_narrow = {name for name, share in FIGURES["coverage"].items() if share < 0.88}
    assert too_narrow == {"winters", "sites_alike"}


def test_the_jackknife_of_a_mean_is_students_interval():
    values = pd.Series(np.random.default_rng(0).gamma(2, size=21))
    found = jackknife.mean(values)
    expected = stats.ttest_1samp(values, 0).confidence_interval(0.9)
    assert [found["low"], found["high"]] == pytest.approx(list(expected))


def test_a_month_with_gaps_is_scaled_up_from_its_known_days():
    hot = pd.Series(95.0, pd.date_range("2001-07-01", "2001-07-31"), name="tmax_f")
    hot.iloc[::5] = np.nan
    assert wr80._months(hot, {"at_least": 90})["observed"].tolist() == [31]


def test_the_words_on_thom_follow_from_the_figures():
    thom = FIGURES["thom1957"]
    beaten = thom["beaten"]
    assert all(found["estimate"] < float(risk) for risk, found in beaten["all"].items())
    below = [risk for risk, found in beaten["all"].items() if found["high"] < float(risk)]
    assert below == [".10", ".90"]
    assert min(thom["days_early"].values()) > 0
    for risk, recent in beaten["since_1991"].items():
        assert recent["low"] < beaten["before_1991"][risk]["estimate"] < recent["high"]
    assert [row["town"][:7] for row in thom["his_rows"]] == ["Minneap", "New Yor", "Seattle"]
    for row in thom["his_rows"][1:]:
        assert row["p"] > float(row["printed"]["p"]) and row["s"] > float(row["printed"]["s"])


def test_the_words_on_wr80_follow_from_the_figures():
    thresholds = FIGURES["wr80"]["thresholds"]
    assert len(thresholds) == 13
    for found in thresholds.values():
        assert found["r"] >= found["printed_r"]
        assert abs(found["now"]["miss"]["estimate"] - found["then"]["miss"]["estimate"]) < 1.5
        assert found["now"]["sites"] == found["then"]["sites"] == len(FIGURES["wr80"]["sites"])
    assert all(thresholds["min 32"][period]["bias"]["high"] < 0 for period in ("then", "now"))


def test_the_words_on_wr119_follow_from_the_figures():
    gains = FIGURES["wr119"]["gain"]
    ties = {name for name, gain in gains.items() if gain["low"] < 0 < gain["high"]}
    assert ties == {"k_over_z", "refitted_over_k", "refitted_over_water"}
    assert all(gain["low"] > 0 for name, gain in gains.items() if name not in ties)
    assert FIGURES["wr119"]["summers"] == 12
