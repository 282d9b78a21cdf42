"""The stability notebook: the claims that its prose makes, and a user's own soundings."""

import json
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
from helpers.notebooks import load

PAPER = "wr119"
CELLS = load(paths.PAPERS[PAPER]).cells
CODE = code(CELLS)


def source_with(text):
    (source,) = (cell.source for cell in CODE if text in cell.source)
    return source


def test_the_parcel_of_fixed_rates_stays_near_metpys(lesson):
    start = lesson.T[888] * units.degC, lesson.Td[888] * units.degC
    exact = calc.parcel_profile(lesson.T.index.to_numpy() * units.hPa, *start).m_as("degC")
    assert abs(lesson.parcel_temperature(lesson.km, lesson.Td[888]) - exact).max() < 1.6


def test_no_predictor_knows_its_own_day_or_a_later_one(lesson):
    altered = lesson.tonopah.copy()
    altered.loc["1953-07-15":] += 1
    before, after = (
        lesson.forecast_table(weather).drop(columns="thunder")
        for weather in (lesson.tonopah, altered)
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

    sources = [cell.source for cell in CODE]
    first, last = (sources.index(source_with(text)) for text in ("tables = {", "past_weights ="))
    needed = [one for one in sources[first : last + 1] if "noise" not in one]
    needed = [one for one in needed if "plots.show" not in one]
    again = lesson_of(PAPER).rerun(needed, read_airfield=altered).names
    early = lesson.forecasts.index.get_level_values("date") <= "1953-08-01"
    pd.testing.assert_frame_equal(again.forecasts[early], lesson.forecasts[early])
    assert not again.forecasts.equals(lesson.forecasts)


def test_class_2_uses_the_predictors_that_class_3_chooses(lesson):
    assert lesson.three == lesson.elimination.kept


def test_the_quick_f_is_the_square_of_statsmodels_t(lesson):
    fit = sm.OLS(lesson.thunder_1952, sm.add_constant(lesson.predictors_1952[lesson.three])).fit()
    for name, row in lesson.fair_limits.items():
        assert row["F"] == pytest.approx(fit.tvalues[name] ** 2)


def test_the_noise_has_the_persistence_and_the_sharing_that_were_asked_for(lesson):
    noise = lesson.simulated_noise(500, 0.8, 0.6, np.random.default_rng(0)).reshape(122, 8, -1)
    assert noise.var() == pytest.approx(1, abs=0.03)
    assert np.mean(noise[1:] * noise[:-1]) / noise.var() == pytest.approx(0.8, abs=0.01)
    assert np.mean(noise[:, 0] * noise[:, 1]) / noise.var() == pytest.approx(0.6, abs=0.02)


def test_the_logistic_regression_is_statsmodels(lesson):
    fit = sm.Logit(lesson.thunder_1952, sm.add_constant(lesson.predictors_1952)).fit(disp=False)
    np.testing.assert_allclose(lesson.weights_1952, fit.params, atol=1e-4)


def test_what_the_lesson_says_of_single_stations(lesson):
    reno, stead, fallon, twin = map(
        lesson.read_airfield, ["72488023185", "99999923118", "99999993102", "99999993123"]
    )
    july, august = (reno.loc[month, "pressure"].mean() for month in ("1952-07", "1952-08"))
    assert july - august == pytest.approx(20, abs=1)
    assert (reno["pressure"] - stead["pressure"]).abs().median() < 0.5
    assert lesson.forecast_table(fallon)["thunder"].equals(lesson.forecast_table(twin)["thunder"])
    scores = lesson.charges.groupby("station").mean()
    assert (scores["discriminant, corrected"] / scores["climatology"]).idxmin() == "Tonopah"


def test_the_block_tests_limits_keep_their_rate_in_fresh_summers():
    """The lesson chose its lower limit by looking at one simulation, so this makes another."""
    fresh = source_with("unseen = ").replace("default_rng(12)", "default_rng(0)")
    steps = [fresh, *map(source_with, ["too_bold = ", "def false_alarms_between", "alarm_rates ="])]
    again = lesson_of(PAPER).rerun(step.replace("(1000,", "(3000,") for step in steps).names
    assert again.too_bold.min() >= 0 and again.too_bold.max() <= 1
    brier = np.mean((again.too_bold - again.storms) ** 2)
    assert brier == pytest.approx(again.storms.var())

    between, against = again.alarm_rates.values()
    above, below, far_below = "blocks, above 2.2", "blocks, below −2.2", "blocks, below −4"
    assert between[above] + between[below] == pytest.approx(0.05, abs=0.015)
    assert against[below] == pytest.approx(0.14, abs=0.025)
    assert against[above] + against[far_below] < 0.05


def test_the_textbooks_interval_is_scipys_and_the_librarys_does_better(lesson):
    summer = np.argmax(lesson.class_storms)
    exact = stats.binomtest(lesson.class_storms[summer], lesson.class_days[summer]).proportion_ci()
    assert (lesson.low[summer], lesson.high[summer]) == pytest.approx(exact)
    assert lesson.holds.mean() < 0.7 and np.mean(lesson.allowing_for_spells) > 0.9


def test_tucsons_dawns_point_to_the_same_two_digits(lesson, samples):
    soundings = read_soundings(sorted((samples / "soundings/tucson").glob("*0[6-9].dat.gz")))
    soundings = soundings[soundings["time"].dt.hour == 12]
    dawns = lesson.raised_to(1197, soundings)
    assert len(dawns) == 723
    assert round(lesson.judged(lesson.printed_z(dawns))["in range (%)"]) == 10
    k_near_30 = k_index(soundings)[dawns.index].between(28.5, 31.5)
    fitting = {
        slip: round(lesson.judged(z)["in range (%)"])
        for slip, z in lesson.mending_digits(lesson.numbers, dawns, share=0.5).items()
        if abs(z[k_near_30].median()) <= 3
    }
    assert fitting == {"167.19 for 165.19": 82, "91200 for 93200": 91}


def test_the_library_places_yucca_flat_where_the_lesson_does(lesson):
    assert lesson.yucca_flat_m == YUCCA_FLAT_M
    assert lesson.appendix["surface pressure, mb"] == YUCCA_FLAT_HPA


def audited(edit):
    """The ledger's rows, after every cell that uses the printed numbers has run on edited ones."""
    printed = read_printed("wr119", "text")
    edited = pd.Series([edit(row, text) for (row, _), text in printed.items()], printed.index)
    sources = [cell.source for cell in CODE]
    first, last = (sources.index(source_with(text)) for text in ("nine = [", "arithmetic = {"))
    steps = [
        "warnings.simplefilter('ignore')",
        *map(source_with, ["ledger = Ledger(", "chance_of_keeping =", "stated = appendix"]),
        *sources[first : last + 1],
        *map(source_with, ["def skill_when_inflated", "held_out = {"]),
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


def test_the_summary_quotes_the_test_at_tucson():
    figures = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))["wr119"]
    skill = {name: f"{one['estimate']:.2f}" for name, one in figures["skill"].items()}
    (summary,) = (cell.source for cell in CELLS if "## Summary" in cell.source)
    for words in [
        f"{figures['days']:,} days of {figures['summers']} summers",
        f"{skill['z']} for the printed $Z$",
        f"{skill['k']} for K",
        f"{skill['refitted']} for Randerson's nine",
        f"{skill['persistence']} for the month and yesterday's rain",
    ]:
        assert words in summary
    is_clear = {name: gain["low"] > 0 for name, gain in figures["gain"].items()}
    assert is_clear["k_over_persistence"] and is_clear["k_over_z"]
    assert not is_clear["refitted_over_k"]


def test_the_doubts_stand_on_the_constants_and_the_probabilities(lesson):
    cells = lesson.ledger.cells("text").set_index("row")
    assert set(cells.loc[cells["use"] == "", "printed"]) == {"165.19", "93200"}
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
