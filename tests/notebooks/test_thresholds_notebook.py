"""The threshold-days notebook on other stations and thresholds."""

import re

import numpy as np
import pytest
import statsmodels.api as sm
from running import run_with, text_of

import helpers
from helpers import paths
from helpers.papers.execution import PAPERS, load
from helpers.records.days import monthly_mean


def assert_likelihood_line_is_statsmodels(shown, series, **threshold):
    days = helpers.days_beyond(series, **threshold, max_missing=0).dropna()
    outcomes = np.column_stack([days, days.index.days_in_month - days])
    means = sm.add_constant(monthly_mean(series)[days.index].to_numpy())
    oracle = sm.GLM(outcomes, means, sm.families.Binomial(sm.families.links.Probit())).fit()
    intercept, slope = map(float, re.search(r"by likelihood: Y = (\S+) (\S+) X", shown).groups())
    assert intercept == pytest.approx(5 + oracle.params[0], abs=0.005)
    assert slope == pytest.approx(oracle.params[1], abs=0.0005)


def held_out_error(shown, method):
    return float(re.search(rf"^{method} +([\d.]+)", shown, flags=re.MULTILINE)[1])


def test_the_likelihood_fit_at_clemson():
    clemson = helpers.read_daily(paths.OBSERVED / "clemson.csv.gz")
    shown = text_of(load(PAPERS["wr80"]))
    assert_likelihood_line_is_statsmodels(shown, clemson["tmax_f"], at_least=90)


def test_frost_at_one_of_the_papers_own_test_stations(samples):
    mina, frost = samples / "network" / "USC00265168.dly.gz", {"at_most": 32}
    shown = run_with(
        PAPERS["wr80"], source=str(mina), element="tmin_f", threshold=frost, region="Nevada"
    )
    assert_likelihood_line_is_statsmodels(shown, helpers.read_daily(mina)["tmin_f"], **frost)
    assert held_out_error(shown, "the 1972 line") < held_out_error(shown, "calendar average")


def test_one_year_in_celsius_and_a_threshold_that_the_paper_lacks(samples):
    (montreal,) = (samples / "daily").glob("en_climate_daily_*")
    shown = run_with(PAPERS["wr80"], source=str(montreal), threshold={"at_least": 68})
    assert_likelihood_line_is_statsmodels(
        shown, helpers.read_daily(montreal)["tmax_f"], at_least=68
    )
    assert "needs a record of five years" in shown
