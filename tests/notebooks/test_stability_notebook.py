"""The stability notebook: the claims that its prose makes, and a user's own soundings."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from lessons import code, lesson_of, on_own_station, tags
from metpy import calc
from metpy.units import units
from replies import assert_replies
from scipy import signal, special, stats

import climate_memoranda as cm
from climate_memoranda import k_index, read_soundings
from climate_memoranda.methods.discriminant import YUCCA_FLAT_HPA, YUCCA_FLAT_M
from climate_memoranda.papers.printed import read_printed
from climate_memoranda.records.predictors import sounding_predictors
from climate_memoranda.records.storm_days import one_a_day
from helpers import paths
from helpers.audit.verdicts import require_finished
from helpers.exercises import marking
from helpers.handouts.prerequisites import needed
from helpers.notebooks import load

PAPER = "wr119"
CELLS = load(paths.PAPERS[PAPER]).cells
CODE = code(CELLS)


def source_with(text):
    (source,) = (cell.source for cell in CODE if text in cell.source)
    return source


def test_the_parcel_of_fixed_rates_stays_near_metpys(lesson):
    start = lesson.T_air[888] * units.degC, lesson.Td_air[888] * units.degC
    exact = calc.parcel_profile(lesson.T_air.index.to_numpy() * units.hPa, *start).m_as("degC")
    assert abs(lesson.parcel_temperature(lesson.km, lesson.Td_air[888]) - exact).max() < 1.6


def test_no_predictor_knows_its_own_day_or_a_later_one(lesson):
    tonopah = lesson.read_airfield(lesson.airfields["Tonopah"])
    altered = tonopah.copy()
    altered.loc["1953-07-15":] += 1
    before, after = (
        lesson.forecast_table(weather).drop(columns="thunder") for weather in (tonopah, altered)
    )
    pd.testing.assert_frame_equal(before[:"1953-07-15"], after[:"1953-07-15"])
    assert (before.loc["1953-07-16"] != after.loc["1953-07-16"]).all()


def test_nothing_is_fitted_to_the_held_out_summer(lesson):
    read_airfield = lesson.read_airfield

    def altered(station_id):
        weather = read_airfield(station_id)
        late = weather.index >= "1953-08-01"
        weather.loc[late, "thunder"] = 1 - weather["thunder"]
        weather.loc[late, ["dew_point", "temperature", "pressure", "wind"]] += 5
        return weather

    sources = [cell.source for cell in CODE if "solution" not in tags(cell)]
    first, last = (sources.index(source_with(text)) for text in ("tables = {", "well_filled ="))
    steps = needed(sources[first : last + 1], [], ["forecasts"])
    again = lesson_of(PAPER).rerun(steps, read_airfield=altered).names
    early = lesson.forecasts.index.get_level_values("date") <= "1953-08-01"
    pd.testing.assert_frame_equal(again.forecasts[early], lesson.forecasts[early])
    assert not again.forecasts.equals(lesson.forecasts)


def test_class_3_uses_the_predictors_that_class_4_chooses(lesson):
    assert lesson.three == lesson.elimination.kept


def test_each_f_is_the_square_of_statsmodels_t(lesson):
    fit = sm.OLS(lesson.thunder_1952, sm.add_constant(lesson.predictors_1952)).fit()
    np.testing.assert_allclose(lesson.first_round["F"], fit.tvalues.drop("const") ** 2)


def test_what_the_lesson_says_of_the_two_clouds(lesson):
    best = max(lesson.separations)
    assert best / lesson.separation([0, 1]) == pytest.approx(2, abs=0.1)
    assert abs(lesson.separation([1, 0])) < best / 5
    clouds = pd.DataFrame(np.vstack([lesson.quiet_cloud, lesson.storm_cloud]))
    fit = cm.fit_discriminant(clouds, np.repeat([0, 1], 300))
    np.testing.assert_allclose(lesson.by_formula, fit.coefficients)
    assert lesson.separation(lesson.by_formula) == pytest.approx(best, abs=0.001)


def test_what_the_lesson_says_of_the_balanced_curve(lesson):
    assert 3 < lesson.as_read[lesson.in_1952].mean() / lesson.rate_1952 < 4
    as_read, corrected = lesson.binned.values()
    assert as_read["frequency"].iloc[-1] == pytest.approx(1 / 3, abs=0.03)
    assert len(corrected) == 3
    assert corrected["forecast"].between(corrected["low"], corrected["high"]).all()


def test_the_f_test_holds_for_independent_noise_alone(lesson):
    limit = stats.f.ppf(0.95, 1, lesson.freedom)
    independent, persistent = (
        np.mean(lesson.freedom * shares / (1 - shares) > limit)
        for shares in lesson.lucky_shares.values()
    )
    assert independent == pytest.approx(0.05, abs=0.02)
    assert persistent > 0.4


def test_noise_needs_both_habits_to_beat_the_real_candidates(lesson):
    rng = np.random.default_rng(0)

    def median_share(r, s):
        summers = [lesson.simulated_noise(57, r, s, rng) for _ in range(5)]
        offers = [pd.DataFrame(noise, lesson.thunder_1952.index) for noise in summers]
        fits = [cm.backward_elimination(offer, lesson.thunder_1952) for offer in offers]
        return np.median([fit.r_squared for fit in fits])

    r, s = lesson.habits["like the dew point"]
    neither, persistent, shared, both = map(median_share, [0, r, 0, r], [0, 0, s, s])
    assert 2 * neither < min(persistent, shared)
    assert max(persistent, shared) < lesson.elimination.r_squared < both


def test_the_dew_point_is_more_than_luck_and_the_others_add_little(lesson):
    assert max(map(max, lesson.lucky_shares.values())) < lesson.dew_point_share
    for _, (seven, alone, noise) in lesson.held_out_shares.items():
        assert 0 < alone == pytest.approx(seven, abs=0.015)
        assert noise < alone / 4


def test_chosen_noise_usually_does_worse_than_the_base_rate_when_held_out(lesson):
    shown = lesson.held_out_shares.iloc[-1]
    assert shown["1953 held out"] < -0.1 and 0 < shown["1952 held out"] < 0.03
    rng, (r, s) = np.random.default_rng(0), lesson.habits["like the dew point"]
    shares = []
    for to_fit in 5 * [lesson.in_1952, ~lesson.in_1952]:
        summers = [lesson.simulated_noise(57, r, s, rng) for _ in range(2)]
        noise = pd.DataFrame(np.vstack(summers), lesson.nevada.index)
        shares.append(lesson.explained_when_held_out(noise, to_fit))
    assert np.mean(np.array(shares) < 0) >= 0.8


def test_the_contest_rests_on_one_week_and_is_reversed_in_the_other_summer(lesson):
    weekly = lesson.running_total.diff(7)
    assert (weekly.max() > lesson.running_total.iloc[-1] / 2).all()
    assert (weekly.idxmax().dt.month == 7).all()
    late, early = lesson.skill_1953.drop("climatology"), pd.Series(lesson.skill_1952)
    assert list(late.sort_values().index) == list(early.sort_values(ascending=False).index)
    assert 0 < late.min() < late.max() < early.min()


def test_the_noise_has_the_persistence_and_the_sharing_that_were_asked_for(lesson):
    noise = lesson.simulated_noise(500, 0.8, 0.6, np.random.default_rng(0)).reshape(122, 8, -1)
    assert noise.var() == pytest.approx(1, abs=0.03)
    assert np.mean(noise[1:] * noise[:-1]) / noise.var() == pytest.approx(0.8, abs=0.01)
    assert np.mean(noise[:, 0] * noise[:, 1]) / noise.var() == pytest.approx(0.6, abs=0.02)


def test_the_logistic_regression_is_statsmodels(lesson):
    fit = sm.Logit(lesson.thunder_1952, sm.add_constant(lesson.predictors_1952)).fit(disp=False)
    chances = fit.predict(sm.add_constant(lesson.predictors_1953))
    np.testing.assert_allclose(lesson.forecasts["logistic regression"], chances, atol=1e-5)


def test_what_the_lesson_says_of_single_stations(lesson):
    reno, stead, fallon, twin = map(
        lesson.read_airfield, ["72488023185", "99999923118", "99999993102", "99999993123"]
    )
    july, august = (reno.loc[month, "pressure"].mean() for month in ("1952-07", "1952-08"))
    assert july - august == pytest.approx(20, abs=1)
    assert (reno["pressure"] - stead["pressure"]).abs().median() < 0.5
    assert lesson.forecast_table(fallon)["thunder"].equals(lesson.forecast_table(twin)["thunder"])


def test_the_quoted_readings_rise_from_west_to_east(lesson):
    for readings in (lesson.at_k, lesson.at_z):
        steps = pd.Series(readings).dropna().diff().dropna()
        assert len(steps) == 2 and (steps > 0).all()


def test_the_library_places_yucca_flat_where_the_lesson_does(lesson):
    assert lesson.yucca_flat_m == YUCCA_FLAT_M
    assert lesson.appendix["surface pressure, mb"] == YUCCA_FLAT_HPA


def audited(edit):
    """The ledger's rows, after every cell that uses the printed numbers has run on edited ones."""
    printed = read_printed("wr119", "text")
    edited = pd.Series([edit(row, text) for (row, _), text in printed.items()], printed.index)
    sources = [cell.source for cell in CODE]
    first, last = (sources.index(source_with(text)) for text in ("hour_cell = ", "arithmetic = {"))
    in_class = ["ledger = Ledger(", "def printed_z", "yucca_rate = ", "stated = appendix"]
    steps = [
        "warnings.simplefilter('ignore')",
        *map(source_with, in_class),
        *sources[first : last + 1],
        *[cell.source for cell in CODE[:-1] if "audit" in tags(cell)],
    ]
    unedited = lesson_of(PAPER)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("helpers.audit.ledger.read_printed", lambda paper, table: edited)
        cells = unedited.rerun(steps).names.ledger.cells("text")
    require_finished(cells)
    return cells.set_index("row")


def test_absurd_inputs_differ_and_no_other_cell_is_blamed():
    absurd = {
        "Cedar City at that K": "195%",
        "share of Cb days in June-September": "170%",
        "echoless days": "680",
        "days surveyed": "283",
        "Mojave at that Z": "80%",
        "highest K": "30",
        "that low P": "70%",
        "surface pressure, mb": "980",
        "date of the 300th non-Cb day": "24 June 1963",
    }
    cells = audited(absurd.get)
    assert set(cells.index[cells["verdict"] == "differs"]) == set(absurd)
    assert cells.loc[list(absurd), "use"].eq("").all()


def test_every_number_that_the_library_uses_is_held_to_its_printed_cell(lesson):
    settings = [row for row in lesson.in_package if "Equation" not in row and " V" not in row]
    edits = dict.fromkeys(settings, "7") | {"coefficient of V8": "12.68"}
    assert len(edits) == 12
    cells = audited(edits.get)
    assert cells.loc[list(edits), "verdict"].eq("differs").all()
    assert cells.loc["coefficient of V7", "verdict"] == "input"


def test_numbers_that_have_become_right_lose_their_warnings():
    mended = {"constant of Equation 2": "91200", "hour of the sounding, LST": "0400"}
    cells = audited(mended.get)
    assert not cells["note"].str.contains("too low|far lower").any()
    assert cells.loc["hour of the sounding, LST", "verdict"] == "reproduced"
    assert "library" in cells.loc["constant of Equation 2", "note"]


def test_a_badly_garbled_copy_still_gets_its_verdicts():
    cells = audited(lambda row, text: text if row == "lowest Z" else f"{text}x")
    assert set(cells["verdict"].drop("lowest Z")) == {"illegible", "differs"}


def test_a_copy_of_zeros_still_gets_its_verdicts():
    cells = audited(lambda row, text: "0")
    assert cells.loc[["possible days", "days surveyed"], "verdict"].eq("differs").all()


def test_the_verdict_at_tucson_follows_from_the_intervals(lesson):
    gains = lesson.gains.set_index(["forecast", "rival"])
    wins = {("k", "persistence"), ("z", "persistence"), ("water", "k"), ("refitted", "z")}
    ties = {("k", "z"), ("refitted", "k"), ("refitted", "water")}
    assert set(gains.index[gains["low"] > 0]) == wins
    assert set(gains.index[(gains["low"] < 0) & (gains["high"] > 0)]) == ties
    skill = lesson.tucson_skill
    for (forecast, rival), gain in gains["estimate"].items():
        assert gain == pytest.approx(skill[forecast] - skill[rival], abs=1e-4)


def test_wider_intervals_give_the_same_verdicts_at_tucson(lesson):
    gaps, freedom = lesson.gaps, lesson.tucson["summers"].max() - 1
    widening = stats.t.ppf(0.975, freedom) / stats.t.ppf(0.95, freedom)
    reach = widening * (gaps["high"] - gaps["estimate"])
    assert list(gaps.index[gaps["estimate"].abs() > reach]) == ["refitted minus z"]


def test_tucson_tried_the_very_guesses_that_the_audit_makes(lesson):
    guesses = lesson.at_tucson.drop("as printed")
    assert set(guesses.index) == set(lesson.slips)
    assert guesses["in_range"].min() > 0.5
    assert lesson.median_z == pytest.approx(lesson.z_cut.median(), abs=1)


def test_the_doubts_stand_on_the_constants_and_the_probabilities(lesson):
    cells = lesson.ledger.cells("text").set_index("row")
    assert set(cells.loc[cells["use"] == "", "printed"]) == {"165.19", "31.52", "85.89", "93200"}
    assert cells.loc[["lowest Z", "highest Z"], "verdict"].eq("input").all()
    assert "turns 50% into 29%" in cells.loc["P at the centre", "note"]


def as_a_student_might_write(share):
    return [share, round(share, 2), 100 * share, round(100 * share)]


def test_the_marking_of_k(lesson):
    k = k_index(lesson.desert_rock.reset_index()).item()
    wrong = {
        "not the dew point": (14.4 + 20.7) - 2.2 + 6.6,
        "that term is subtracted": (14.4 + 20.7) - 2.2 + 6.0,
        "subtracting it adds": (14.4 - 20.7) - 2.2 - 6.0,
        "Keep its sign": (14.4 + 20.7) + 2.2 - 6.0,
        "700-mb dew point is below zero": (14.4 + 20.7) - 2.2 - (-0.6 - 6.6),
    }
    assert_replies("5.1", [k, round(k)], wrong)


def test_the_marking_of_the_larger_area():
    wrong = {
        "do not add": 0.4 * 9 / 4,
        "no echo in any": 0.6 ** (9 / 4),
        "four boxes together": 1 - 0.6**9,
        "for one box": 1 - 0.6 ** (1 / 4),
        "not a quarter": 1 - 0.9**9,
    }
    assert_replies("5.2", as_a_student_might_write(1 - 0.6 ** (9 / 4)), wrong)


def test_the_marking_of_the_second_summers_curve(lesson):
    in_class = lesson.anomalies["dew_point"].round().between(9, 11)
    thunder = lesson.nevada["thunder"][in_class]
    wrong = {"That is 1952": thunder.loc["1952"].mean(), "pooled": thunder.mean()}
    in_own_class = lesson.to_fit["dew_point"].round().between(9, 11)
    wrong["the means of 1953"] = lesson.thunder_1953[in_own_class].mean()
    assert_replies("5.3", as_a_student_might_write(thunder.loc["1953"].mean()), wrong)


def test_the_marking_of_fisher_by_hand():
    days = pd.DataFrame({"V1": [12, 14, 16, 6, 8, 10], "V2": [-9, -7, -8, -12, -10, -11]})
    a = cm.fit_discriminant(days, pd.Series([0, 0, 0, 1, 1, 1])).coefficients
    sums, d = np.array([[16, 4], [4, 4]]), np.array([6, 3])
    wrong = {
        "quiet less stormy": -a,
        "the order": a.to_numpy()[::-1],
        "d itself": d,
        "all six days": np.linalg.solve(sums / 6, d),
        "must be divided": np.linalg.solve(sums, d),
        "your divisor": np.linalg.solve(sums / 5, d),
    }
    assert_replies("5.4", [a, np.linalg.solve(sums / 4, d)], wrong)
    assert "leave out the covariance" in marking.reply(d / np.diag(sums / 4), "5.4")


def test_the_marking_of_when_to_cancel(lesson):
    def chance(odds):
        return odds / (1 + odds)

    odds = 0.4 / 0.6
    right = [*as_a_student_might_write(chance(odds * 770 / 309)), chance(odds * 2.5), 0.63]
    wrong = {
        "the other way": lesson.corrected(0.4, 309 / 1079),
        "multiplies the odds": 0.4 * 770 / 309,
        "right odds": odds * 770 / 309,
        "not the base rate itself": chance(odds * 1079 / 309),
    }
    assert_replies("5.5", right, wrong)


@pytest.mark.parametrize("seed", range(5))
def test_the_marking_of_the_simulation(seed):
    shocks = np.random.default_rng(seed).normal(size=(2, 2000, 122))
    # These series start from zero and have a variance above 1, as a student's might.
    first, second = signal.lfilter([1], [1, -0.8], shocks)
    both = stats.pearsonr(first, second, axis=1).statistic
    only_one = stats.pearsonr(first, shocks[1], axis=1).statistic
    eight_stations = signal.lfilter([1], [1, -0.8], shocks.reshape(2, 250, 976))
    too_long = stats.pearsonr(*eight_stations, axis=1).statistic
    too_weak = stats.pearsonr(*signal.lfilter([1], [1, -0.64], shocks), axis=1).statistic
    assert "not r squared" in marking.reply(np.mean(abs(too_weak) > 0.178), "5.6")
    wrong = {
        "just 122 days": np.mean(abs(too_long) > 0.178),
        "no persistence": np.mean(abs(only_one) > 0.178),
        "negative correlations": np.mean(both > 0.178),
        "inside the limits": np.mean(abs(both) < 0.178),
    }
    assert_replies("5.6", as_a_student_might_write(np.mean(abs(both) > 0.178)), wrong)


def test_the_marking_of_pocatello(lesson):
    early, late = lesson.pocatello_1952, lesson.pocatello_1953
    rate = early["thunder"].mean()
    predictors = pd.concat([early, late])[["dew_point", "pressure_change"]]

    def fitted_to(storms):
        index = cm.fit_discriminant(predictors, storms).index(predictors)
        return cm.fit_logistic(index, storms), index

    def skill(curve, index, summer=late, base_rate=rate):
        return cm.brier_skill(curve.chance(index), summer["thunder"], base_rate)

    curve, index = fitted_to(early["thunder"])
    balanced_curve, balanced_index = fitted_to(cm.balanced_cases(early["thunder"]))
    right = skill(curve, index)
    corrected_anyway = lesson.corrected(curve.chance(index), rate)
    wrong = {
        "which is Nevada's": skill(curve, index, base_rate=lesson.rate_1952),
        "That is sound": skill(balanced_curve.at_base_rate(rate), balanced_index),
        "nothing to undo": cm.brier_skill(corrected_anyway, late["thunder"], rate),
        "skill in 1952": skill(curve, index, early),
        "fitted to 1953": skill(*fitted_to(late["thunder"])),
        "the Brier score": ((curve.chance(index) - late["thunder"]) ** 2).mean(),
        "only the base rate of 1952": skill(curve, index, base_rate=late["thunder"].mean()),
        "did not correct": skill(balanced_curve, balanced_index),
    }
    assert_replies("5.7", [right, round(right, 3)], wrong)


def test_the_marking_of_the_lapse_rate(lesson):
    cooling, depth = 12.8 + 10.3, 5.850 - 3.143
    wrong = {
        "is positive": -cooling / depth,
        "the whole cooling": cooling,
        "from 850 mb": lesson.cooling / lesson.depth,
        "each metre": cooling / (1000 * depth),
    }
    assert_replies("5.9", [cooling / depth, round(cooling / depth, 1)], wrong)


def test_the_marking_of_the_warning_rule(lesson):
    warned, thunder = lesson.dew_point_1952 > 5, lesson.thunder_1952 == 1
    wrong = {
        "had a warning": warned[thunder].mean(),
        "how often you would warn": warned.mean(),
        "all the days": (warned & thunder).mean(),
        "number of storm days": (warned & thunder).sum(),
    }
    assert_replies("5.10", as_a_student_might_write(thunder[warned].mean()), wrong)


def test_the_marking_of_the_separation(lesson):
    wrong = {
        "500-mb temperature alone": lesson.separation([0, 1]),
        "Keep the sign": lesson.separation([-1, 0]),
        "both temperatures": lesson.separation([1, 1]),
    }
    assert_replies("5.11", [lesson.separation([2, 0]), round(lesson.separation([1, 0]), 2)], wrong)


def test_the_marking_of_the_true_direction(lesson):
    d = np.array([-0.5, 2.5])
    a = np.linalg.solve(lesson.covariance, d)
    wrong = {
        "quiet less stormy": -a,
        "d itself": d,
        "signs at 500 mb": np.linalg.solve(lesson.covariance, [-0.5, -2.5]),
        "the sample's": lesson.by_formula,
    }
    assert_replies("5.12", [a, a.round(2), a.round(1)], wrong)


def test_the_marking_of_z(lesson):
    with pytest.warns(cm.DataWarning, match="away from Yucca Flat"):
        z = cm.z_index(lesson.amarillo).item()
    z_star = 100 * z + 93200
    wrong = {
        "from Equation 1": z_star,
        "also has a factor": z_star - 93200,
        "brackets": 0.01 * z_star - 93200,
        "El Paso's": cm.z_index(lesson.el_paso).item(),
    }
    assert_replies("5.13", [z, round(z, 1)], wrong)


def test_the_marking_of_reading_the_curve(lesson):
    def reading(z):
        return np.interp(z, lesson.our_curve["median"], lesson.our_curve["frequency"])

    right = [*as_a_student_might_write(reading(-2 - lesson.centre)), reading(-2 + 0.63)]
    wrong = {"at Z = -2": reading(-2), "You added": reading(-2 + lesson.centre)}
    assert_replies("5.14", right, wrong)


def test_the_marking_of_thinning():
    stormy, quiet = 0.1 * 300 / 309, 0.9 * 300 / 770
    wrong = {
        "not the chance": 0.1 * 770 / 309,
        "right odds": stormy / quiet,
        "not odds of 0.1": 77 / (77 + 309),
        "raises the odds": 0.1 * 309 / (0.1 * 309 + 0.9 * 770),
    }
    assert_replies("5.15", as_a_student_might_write(stormy / (stormy + quiet)), wrong)


def test_the_marking_of_the_boldest_forecast(lesson):
    top = lesson.our_curve["frequency"].max()
    right = as_a_student_might_write(lesson.corrected(top, lesson.rate_1952))
    wrong = {"Yucca Flat's": lesson.corrected(top, lesson.yucca_rate), "reading itself": top}
    assert_replies("5.16", [*right, lesson.corrected(0.88, 0.1)], wrong)


def test_the_marking_of_the_other_six(lesson):
    seven = sm.add_constant(lesson.predictors_1952)
    fit = sm.OLS(lesson.thunder_1952, seven.drop(columns="dew_point")).fit()
    wrong = {
        "That is E": fit.ssr,
        "unexplained": 1 - fit.rsquared,
        "all seven": sm.OLS(lesson.thunder_1952, seven).fit().rsquared,
    }
    assert_replies("5.17", as_a_student_might_write(fit.rsquared), wrong)
    assert fit.rsquared < lesson.dew_point_share / 2


def test_the_marking_of_spells_of_thunder(lesson):
    thunder = lesson.tonopah_1952["thunder"]
    wrong = {
        "the same day": thunder.corr(thunder),
        "the dew point's": lesson.tonopah_1952["dew_point"].autocorr(),
    }
    assert_replies("5.18", [thunder.autocorr(), sm.tsa.acf(thunder)[1]], wrong)


def test_the_marking_of_the_other_six_held_out(lesson):
    six, held_out = lesson.anomalies.drop(columns="dew_point"), lesson.explained_when_held_out
    share = held_out(six, lesson.in_1952)
    wrong = {
        "still among": held_out(lesson.anomalies, lesson.in_1952),
        "fitted on 1953": held_out(six, ~lesson.in_1952),
        "summer of the fit": 1 - lesson.error_sum(six[lesson.in_1952]) / lesson.E_0,
    }
    assert_replies("5.19", [*as_a_student_might_write(share), round(100 * share, 1)], wrong)


def test_the_marking_of_the_logistic_curve(lesson):
    chance, log_odds = float(lesson.s_curve.chance(8)), -2.99 + 0.259 * 8
    wrong = {"logarithm": log_odds, "are the odds": np.exp(log_odds), "no thunder": 1 - chance}
    assert_replies("5.20", [*as_a_student_might_write(chance), special.expit(log_odds)], wrong)


def test_the_marking_of_never_warning(lesson):
    brier = lesson.thunder_1953.mean()
    skill = cm.brier_skill(0 * lesson.thunder_1953, lesson.thunder_1953, lesson.rate_1952)
    wrong = {"is the Brier score": brier, "the ratio": 1 - skill, "is right": 1 - brier}
    assert_replies("5.21", [skill, round(skill, 3), 1 - 0.0748 / 0.0697], wrong)


def test_the_marking_of_the_harder_rival(lesson):
    ratio = lesson.tucson_brier["k"] / lesson.tucson_brier["persistence"]
    skill = lesson.tucson_skill
    wrong = {
        "gap between two skills": skill["k"] - skill["persistence"],
        "K against climatology": skill["k"],
        "below the line": 1 - 1 / ratio,
        "the ratio": ratio,
    }
    assert_replies("5.22", [1 - ratio, round(1 - ratio, 3)], wrong)


def test_the_whole_method_finds_a_truth_planted_in_real_soundings(samples, tmp_path):
    files = sorted(map(str, (samples / "soundings/tucson").glob("*0[6-9].dat.gz")))
    days = one_a_day(sounding_predictors(read_soundings(files)), utc_offset_hours=-7)
    # Simulated storms: no real ones come with these soundings.
    chance = special.expit(-0.3 * days["depression_800_c"] - 0.6 * days["temperature_500_c"] - 2)
    storms = (np.random.default_rng(0).random(len(days)) < chance).astype(int)[chance.notna()]
    storms.rename("thunder").to_csv(tmp_path / "storms.csv", encoding="utf-8")

    text = on_own_station(
        PAPER, source=files, storm_days=str(tmp_path / "storms.csv"), utc_offset_hours=-7
    )
    skill = dict(re.findall(r"^([KZ]) +(\S+)$", text, re.MULTILINE))
    assert float(skill["Z"]) > max(0.2, float(skill["K"]))
    assert "Your storm days against K" in text


def test_soundings_alone_are_not_enough(samples):
    text = on_own_station(PAPER, source=str(samples / "soundings/06072300.ABQ"))
    assert "Name your soundings and your storm days" in text
