"""Programs on soundings and storm days, which run on both releases."""

import warnings
from functools import cache

import numpy as np
import pandas as pd

import helpers
from helpers.paths import OBSERVED


@cache
def _may_1999():
    return helpers.read_soundings(OBSERVED / "may-1999-soundings.csv.gz")


def _simulated_water():
    times = pd.date_range("2001-01-01", "2006-12-31 12:00", freq="12h")
    return pd.Series(np.random.default_rng(0).gamma(6, 0.15, len(times)), times)


def _simulated_days():
    rng = np.random.default_rng(0)
    predictors = pd.DataFrame(rng.normal(25, 6, (400, 3)), columns=["k", "wind", "noise"])
    storms = predictors["k"] - predictors["wind"] / 2 + rng.normal(0, 5, 400) > 15
    return predictors, storms


def water_and_indices():
    from helpers.stability import sweat_index, total_totals

    levels = _may_1999()
    water = helpers.precipitable_water(levels, top_hpa=500)
    return water, helpers.k_index(levels), total_totals(levels), sweat_index(levels)


def the_printed_z_index():
    from helpers.discriminant import z_terms

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return helpers.z_index(_may_1999()), z_terms(_may_1999())


def predictors_and_profiles():
    from helpers.predictors import CANDIDATES, sounding_predictors
    from helpers.profiles import Profiles

    at_600 = Profiles(_may_1999()).at("temperature_c", 600)
    return CANDIDATES, sounding_predictors(_may_1999()).head(), at_600


def humidity():
    from helpers.moisture import dewpoint, specific_humidity, vapor_pressure

    return dewpoint(0.5 * vapor_pressure(30.0)), specific_humidity(20.0, 950.0)


def water_by_pentad():
    from helpers.pentads import by_pentad

    fit = helpers.fit_adjusted_normal(by_pentad(_simulated_water()).unstack())
    return fit, fit.sf([0.5, 1.5]), fit.pdf(1)


def the_wettest_air_of_each_year():
    from helpers.extremes import annual_maxima

    maxima = annual_maxima(_simulated_water(), months=[7, 8])
    return maxima, helpers.fit_gumbel(maxima).return_level([10, 50])


def one_sounding_a_day():
    from helpers.storm_days import one_a_day

    water = pd.concat({"A": _simulated_water()["2001"]}, names=["station", "time"])
    return one_a_day(water, utc_offset_hours=-8, months=[7])


def days_with_an_echo():
    from helpers.echoes import echo_days

    times = ["1971-07-02 03:00", "1971-07-02 21:00"]
    echoes = pd.DataFrame({"time": times, "east_km": [30, -4], "north_km": [5, 60]})
    return echo_days(echoes, pd.date_range("1971-07-01", periods=3), utc_offset_hours=-8)


def a_local_discriminant():
    from helpers.discriminant import balanced_cases, fit_discriminant
    from helpers.elimination import backward_elimination
    from helpers.frequencies import even_odds, ranked_groups

    predictors, storms = _simulated_days()
    cases = balanced_cases(storms, each=100)
    chosen = backward_elimination(predictors, cases)
    line = fit_discriminant(predictors[chosen.kept], cases)
    groups = ranked_groups(line.index(predictors), cases, size=40)
    return chosen, groups, line.centred_at(even_odds(groups))


def forecasts_from_k():
    from helpers.forecasts import brier_skill, fit_logistic
    from helpers.frequencies import by_class, reliability

    predictors, storms = _simulated_days()
    curve = fit_logistic(predictors["k"], storms).at_base_rate(0.3)
    chances = curve.chance(predictors["k"])
    skill = brier_skill(chances, storms, base_rate=0.3)
    return curve, skill, by_class(predictors["k"], storms), reliability(chances, storms, bins=4)
