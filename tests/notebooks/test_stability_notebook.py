"""The stability notebook on a user's soundings and storm days."""

import re

import numpy as np
from running import run_with
from scipy import special

from helpers import read_soundings
from helpers.records.predictors import sounding_predictors
from helpers.records.storm_days import one_a_day

NOTEBOOK = "5-stability-indices.ipynb"


def test_the_whole_method_finds_a_truth_planted_in_real_soundings(samples, tmp_path):
    files = sorted(map(str, (samples / "soundings/tucson").glob("*0[6-9].dat.gz")))
    days = one_a_day(sounding_predictors(read_soundings(files)), utc_offset_hours=-7)
    # Simulated storms: no real ones come with these soundings.
    chance = special.expit(-0.3 * days["depression_800_c"] - 0.6 * days["temperature_500_c"] - 2)
    storms = (np.random.default_rng(0).random(len(days)) < chance).astype(int)[chance.notna()]
    storms.rename("thunder").to_csv(tmp_path / "storms.csv", encoding="utf-8")

    text = run_with(
        NOTEBOOK, source=files, storm_days=str(tmp_path / "storms.csv"), utc_offset_hours=-7
    )
    skill = dict(re.findall(r"held-out Brier skill, (.+): (\S+)", text))
    assert float(skill["corrected"]) > max(0.2, float(skill["balanced"]))
    assert float(skill["corrected"]) > float(skill["K alone"])
    assert "Your storm days against K" in text


def test_one_sounding_from_high_ground_needs_no_storm_days(samples):
    text = run_with(NOTEBOOK, source=str(samples / "soundings/06072300.ABQ"))
    assert "z_index is unknown for 1 of 1 soundings" in text
    assert "Name your storm days" in text
