"""The studies, the briefing, a network's rows and the lessons' functions agree on every station."""

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.paths import OBSERVED

pytestmark = pytest.mark.filterwarnings("ignore::climate_memoranda.DataWarning")
FOLDERS = ["coop", "network", "stations", "openings", "daily", "hindsight/thom", "hindsight/wr80"]


def answers(file, years=None, **thresholds):
    """Give each question's answers, by who gave them. The briefing reads the file for itself."""
    daily = cm.read_daily(file)
    briefing = cm.station_briefing(file, years=years, compare=None, **thresholds)
    whole = briefing.table.query("period == 'all'").set_index("key")
    row = cm.summarize_stations([daily], years=years, progress=False, **thresholds).iloc[0]
    hot_f = thresholds.get("hot_f", 90)
    inches = thresholds.get("snow_in", 1)
    found = []

    def compare(key, *others):
        found.append((key, whole["estimate"].get(key, np.nan), *others))

    compare("hottest_50_years", row["tmax_50_year_f"])
    if row["tmax_years"] >= 10:
        what_if = cm.days_if_warmer(daily, 0, at_least=hot_f, years=years).sum()
        compare("hot_days", row[f"days_{hot_f}f_per_year"], what_if)
    if "hottest_50_years" in whole.index:
        fit = cm.fit_gev(briefing.yearly["hottest"])
        found.append(
            ("its upper limit", whole.loc["hottest_50_years", "high"], fit.interval(50)[1])
        )
    if row["thunder_years"] >= 5:
        fits = cm.redo_wr74(daily, years=years).fits
        compare("no_thunder_feb", fits["Feb"].cdf(0))
        compare("thunder_days_9_in_10", fits["Ann"].ppf(0.9))
        compare("thunder_days", row["thunder_days_per_year"])
        found.append(("k", row["thunder_k"], fits["Ann"].k))
    if row["snow_seasons"] >= 5:
        (fit,) = cm.redo_thom1957(daily, inches, years=years).fits.values()
        dates = cm.first_snowfall(daily, inches, whole_seasons=True)
        by_hand = fit if years else cm.fit_first_dates(dates)
        compare("first_snow_share", fit.p, by_hand.p, row["first_snow_p"])
        compare("first_snow_mean", fit.mean_day, by_hand.mean_day, row["first_snow_mean_day"])
        if whole["low"].notna().get("first_snow_1_in_10"):
            compare("first_snow_1_in_10", fit.ppf(0.1), by_hand.ppf(0.1))
            low = whole.loc["first_snow_1_in_10", "low"]
            found.append(("its lower limit", low, fit.interval(0.1)[0]))
    return found


def assert_agreed(found, name):
    for key, first, *others in found:
        np.testing.assert_allclose(others, first, rtol=1e-9, err_msg=f"{key} at {name}")


@pytest.mark.parametrize("options", [{}, {"years": (1975, 2005), "hot_f": 95, "snow_in": 2}])
def test_they_agree_at_greer(options):
    found = answers(OBSERVED / "greer.dly.gz", **options)
    assert len(found) == 11
    assert_agreed(found, "Greer")


@pytest.mark.slow
@pytest.mark.parametrize("folder", FOLDERS)
def test_they_agree_at_every_sample_station(samples, folder):
    files = [*(samples / folder).glob("US*.dly*"), *(samples / folder).glob("US?????????.csv.gz")]
    compared = 0
    for file in files:
        found = answers(file)
        assert_agreed(found, file.name)
        compared += len(found)
    assert compared >= 3 * len(files) > 0


def test_bakers_study_draws_the_briefings_curve(samples):
    soundings = cm.read_soundings(samples / "soundings" / "tucson")
    curve = cm.station_briefing(soundings=soundings)._findings.curves["water"]["Baker's fit"]
    pd.testing.assert_series_equal(
        cm.redo_baker1969(soundings).table[1.0], 100 * curve, check_names=False, check_index=False
    )
