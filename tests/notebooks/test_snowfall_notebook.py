"""The first-snowfall notebook: what it claims in words, its hints, and its audit."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from lessons import audit_after, on_own_station, prose
from other_stations.thom1957 import results_at
from replies import assert_replies
from scipy import signal, stats

import climate_memoranda as cm
import helpers
from helpers import paths
from helpers.notebooks import load
from helpers.paths import PAPERS

PAPER = "thom1957"
PROSE = prose(load(PAPERS[PAPER]).cells)


def persistent_records(truth, count, autocorrelation, seed):
    """Simulate records from a fit, in which a late or snowless winter tends to follow another."""
    warm_up = 20
    noise = np.random.default_rng(seed).normal(size=(warm_up + truth.n, count))
    lateness = signal.lfilter([np.sqrt(1 - autocorrelation**2)], [1, -autocorrelation], noise, 0)
    return pd.DataFrame(truth.quantile(stats.norm.cdf(lateness[warm_up:]))).round()


def test_the_seasons_worked_by_hand_are_greers(lesson):
    np.testing.assert_array_equal(lesson.ten["day"], lesson.ten_seasons)


@pytest.mark.parametrize("date", ["01/01", "2/30", "1 Jan"])
def test_a_date_that_cannot_be_read_is_refused(lesson, date):
    with pytest.raises(ValueError, match="month/day"):
        lesson.day_of(date)


def test_a_curve_that_never_reaches_the_risk_is_refused(lesson):
    for curve in (np.full(365, 0.04), np.full(365, np.nan)):
        with pytest.raises(ValueError, match="never reaches"):
            lesson.find_ready_day(curve)


def test_the_contest_uses_the_librarys_fit(lesson):
    curve = lesson.by_thom(lesson.greer_days)
    assert curve == pytest.approx(lesson.greer_fit.cdf(lesson.DAY_NUMBERS + 0.5))
    assert lesson.find_ready_day(curve) == round(lesson.greer_fit.quantile(0.05))


def test_each_hazard_of_the_contest_is_statsmodels_logistic_regression(lesson):
    for length, advice in ((10, lesson.from_ten), (30, lesson.from_thirty)):
        for season, ready in advice["hazard"].items():
            past = lesson.greer_days.loc[season - length : season - 1]
            waits = [np.arange(1, day + 1) for day in past.fillna(365).astype(int)]
            snowed = np.concatenate([wait == day for wait, day in zip(waits, past, strict=True)])
            waves = lesson.WAVES[np.concatenate(waits) - 1]
            oracle = sm.GLM(snowed, waves, sm.families.Binomial()).fit()
            expected = lesson.from_hazard(oracle.predict(lesson.WAVES))
            assert lesson.find_ready_day(expected) == ready
            # The search must come closer than the nearest tie, or the date would vary by machine.
            error = np.abs(lesson.by_hazard(past) - expected)[ready - 2 : ready].max()
            assert 10 * error < np.abs(expected - 0.05).min()


def test_a_forecast_sees_neither_its_own_season_nor_a_later_one(lesson):
    days = lesson.greer_days.loc[1963:1977]
    changed = days.copy()
    changed.iloc[-2:] = 100
    before, after = lesson.contest(days, 10), lesson.contest(changed, 10)
    assert before.iloc[:-1].equals(after.iloc[:-1])
    assert (before.iloc[-1] != after.iloc[-1]).all()


def test_the_ringed_seasons_are_those_that_the_lesson_names(lesson):
    caught = lesson.from_ten.gt(lesson.greer_days, axis="index")
    seasons = {name: list(caught.index[caught[name]]) for name in caught}
    assert seasons == {
        "counting": [1995, 1996, 2000],
        "Thom": [1996, 2000],
        "hazard": [1996, 2000],
        "printed": [2000],
    }
    assert lesson.from_ten.loc[1995, "counting"] - lesson.greer_days[1995] == 1


@pytest.mark.parametrize("length", [10, 30])
@pytest.mark.parametrize("autocorrelation", [0, 0.3])
def test_the_interval_for_being_caught_out_keeps_its_rate(lesson, length, autocorrelation):
    records = persistent_records(lesson.greer_fit, 2000, autocorrelation, seed=1)
    seasons = range(length, len(records))
    caught = sum(
        records.iloc[now] < lesson.refit_quantile(0.05, records.iloc[now - length : now]).round()
        for now in seasons
    )
    true_rate = caught.mean() / len(seasons)
    held = 0
    for count, share in caught.value_counts(normalize=True).items():
        low, high = stats.binomtest(count, len(seasons)).proportion_ci()
        held += share * (low <= true_rate <= high)
    assert held > 0.95


@pytest.mark.parametrize("climate", ["greer_fit", "greenville"])
@pytest.mark.parametrize(("autocorrelation", "least", "most"), [(0, 0.85, 0.90), (0.3, 0.77, 0.83)])
def test_the_range_of_refits_is_too_narrow(lesson, climate, autocorrelation, least, most):
    truth = getattr(lesson, climate)
    held = []
    for _, days in persistent_records(truth, 500, autocorrelation, seed=2).items():
        fit = cm.FirstDateFit(days.mean(), days.std(), len(days), days.notna().mean())
        low, high = lesson.range_of_refits(fit, 0.05)
        held.append(low <= truth.quantile(0.05) <= high)
    assert least < np.mean(held) < most


def test_the_dates_are_as_uncertain_as_the_lesson_says(lesson):
    either_way = {"Chicago, Ill.": 7, "Greenville, S. C.": 14}
    for town, days in either_way.items():
        low, high = lesson.range_of_refits(lesson.fit_for(town), 0.05)
        assert (high - low) / 2 == pytest.approx(days, abs=1)


def test_eries_dot_is_seven_weeks_late_and_one_repair_mends_its_row(lesson):
    dates = lesson.thom_dates[".10"]
    neighbours = dates[["Cleveland, Ohio", "Buffalo, N. Y."]].mean()
    assert round((dates["Erie, Pa."] - neighbours) / 7) == 7
    shift = lesson.day_of("1/11") - lesson.day_of("11/1")
    assert lesson.thom_misses.loc["Erie, Pa."].dropna().round().tolist() == [shift] * 3


def test_greenvilles_curve_is_inside_greers_band_in_december(lesson):
    days = np.arange(lesson.day_of("12/1"), lesson.day_of("1/1"))
    low, high = lesson.greer_fit.interval(lesson.greenville.cdf(days))
    assert ((low < days) & (days < high)).all()


def test_luck_would_seldom_part_greers_p_so_far_from_greenvilles(lesson):
    fits = (lesson.greer_fit, lesson.greenville)
    seasons = [[round(fit.n * fit.p), round(fit.n * (1 - fit.p))] for fit in fits]
    assert stats.fisher_exact(seasons).pvalue < 0.05


def exact_skewness(hazard):
    """The skewness of the first day, from its distribution and with no simulation."""
    waiting = np.cumprod(np.r_[1, 1 - hazard[:-1]])
    chances = hazard * waiting
    days = np.arange(1, len(hazard) + 1)
    return stats.rv_discrete(values=(days, chances / chances.sum())).stats(moments="s")


def test_the_seasons_still_waiting_when_the_hazard_levels_off_lengthen_the_tail(lesson):
    start, level = lesson.corners[:2]
    climb = np.maximum(lesson.DAY_NUMBERS - start, 0) / (level - start)
    never_level = lesson.northern_chance.max() * climb
    assert exact_skewness(never_level) < exact_skewness(lesson.northern_chance) - 0.3


def test_the_ragged_bars_rest_on_as_few_inches_as_the_lesson_says(lesson):
    inches = lesson.totals["first inches"]
    assert inches[inches > 0].iloc[:3].tolist() == [1, 1, 1]
    second_peak = lesson.counted_hazard.loc[lesson.day_of("2/15") :].idxmax()
    assert inches[second_peak] == 4


def test_the_lone_negative_skewness_comes_from_one_july_report(lesson, samples):
    listed = pd.read_csv(paths.RESULTS / PAPER / "stations.csv", index_col="id")
    daily = cm.read_daily(samples / listed.loc[lesson.skewness.idxmin(), "file"])
    with pytest.warns(cm.DataWarning, match="unmeasured"):
        days = cm.season_day(cm.first_snowfall(daily))
    assert (days < lesson.day_of("8/1")).sum() == 1
    assert abs(days.drop(days.idxmin()).skew()) < 0.1


def test_real_dates_are_mildly_lopsided_and_hardly_persistent(lesson):
    median = lesson.first_dates.median()
    assert 0 < median["skewness"] < lesson.northern.skew() / 2
    assert -0.3 < lesson.greer_days.skew() < 0
    assert abs(median["autocorrelation"]) < 0.1


def test_a_test_of_thoms_longest_record_would_usually_miss_that_skewness(lesson):
    lopsided = stats.pearson3(skew=lesson.first_dates["skewness"].median())
    samples = lopsided.rvs((1000, 51), random_state=np.random.default_rng(85))
    assert np.mean(stats.shapiro(samples, axis=1).pvalue < 0.05) < 0.3


def test_a_month_too_early_costs_less_than_a_month_too_late(lesson):
    assert lesson.mean_scores[lesson.best_day - 30] < lesson.mean_scores[lesson.best_day + 30]


def test_the_printed_date_has_the_lowest_score_at_greer(lesson):
    for advice in (lesson.from_ten, lesson.from_thirty):
        scores = advice.apply(lesson.quantile_score, first=lesson.greer_days[advice.index])
        assert (scores.mean().idxmin(), scores.mean().idxmax()) == ("printed", "counting")
    swings = lesson.from_ten[list(lesson.METHODS)].apply(np.ptp)
    assert (swings > 7 * 7).all()


def test_thom_wins_narrowly_from_ten_seasons_and_ties_from_thirty(lesson):
    ten, thirty = lesson.station_scores[10], lesson.station_scores[30]
    for rival in ("counting", "hazard"):
        assert (ten["Thom"] < ten[rival]).mean() > 0.7
        assert 0.4 < (thirty["Thom"] < thirty[rival]).mean() < 0.6
        assert thirty[rival].sum() == pytest.approx(thirty["Thom"].sum(), rel=0.01)
    assert lesson.pooled.loc[10, "caught"].idxmax() == "counting"


def test_the_results_are_those_of_the_listed_stations(lesson):
    listed = pd.read_csv(paths.RESULTS / PAPER / "stations.csv")["id"].tolist()
    assert listed == lesson.first_dates.index.tolist() == lesson.station_scores.index.tolist()


def test_another_station_gets_what_the_classes_did_at_greer(lesson):
    results = results_at(paths.OBSERVED / "greer.dly.gz")
    days = lesson.greer_days
    shape = [len(days), lesson.greer_fit.p, days.skew(), days.autocorr()]
    assert results["first_dates"].iloc[0].tolist() == pytest.approx(shape)
    for row in results["contest"].itertuples():
        advice = {10: lesson.from_ten, 30: lesson.from_thirty}[row.length]
        verdict = lesson.judge(advice, days).loc[row.method]
        assert verdict["caught out"] == f"{row.caught} of {row.seasons}"
        assert verdict["mean score"] == f"{row.total_score / row.seasons:.2f}"


def test_the_last_freeze_rule_keeps_its_risk_where_some_winters_have_none(lesson):
    spring = cm.FirstDateFit(230, 20, 50, 0.6)
    days = lesson.simulate_records(spring, 2000, np.random.default_rng(2)).to_numpy()
    assert "`spring.quantile(spring.p - 0.10)`" in PROSE
    assert np.mean(days > spring.quantile(spring.p - 0.10)) == pytest.approx(0.10, abs=0.01)


def test_the_replies_before_new_year():
    p, F = 0.6471, stats.norm.cdf(185, 199, 33.2)
    halves = p * stats.norm.cdf([184.5, 185.5], 199, 33.2)
    wrong = {"is F": F, "still waiting": 1 - p * F, "The q": p * F + 1 - p, "added": p + F}
    assert_replies("2.1", [p * F, 100 * p * F, 0.22, 0.21, 21, p * 0.34, *halves], wrong)


def test_the_replies_for_ten_years():
    wrong = {"added": 0.5, "never": 0.95**10, "once": 0.5 * 0.95**9, "all ten": 0.05**10}
    assert_replies("2.2", [1 - 0.95**10, 0.40, 40], wrong)


def test_the_replies_for_the_middle():
    s, p = 33.2, 0.6471
    days = s * stats.norm.ppf(0.5 / p)
    wrong = {
        "alone": 0,
        "multiplied": s * stats.norm.ppf(0.5 * p),
        "sign": -days,
        "counts standard": days / s,
        "day number": 199 + days,
        "not yet": s * 0.5 / p,
    }
    assert_replies("2.3", [days, days - 0.5, 24, 25, s * 0.74, s * 0.75], wrong)


def test_the_replies_for_still_waiting(lesson):
    raleigh = lesson.fit_for("Raleigh, N. C.")
    q, H = 1 - raleigh.p, raleigh.sf(216)
    right = [*(q / raleigh.sf([215.5, 216, 216.5])), 0.57, 0.58, 100 * q / H]
    wrong = {"is q": q, "is H": H, "still to come": 1 - q / H, "multiplied": q * H}
    assert_replies("2.4", right, wrong)


def test_the_replies_for_a_heavier_fall(lesson):
    day = lesson.heavy.quantile(0.1)
    wrong = {
        "left out": lesson.heavy.distribution.ppf(0.1),
        "one inch": lesson.greer_fit.quantile(0.1),
        "twenty": lesson.heavy.quantile(0.05),
        "mean day": lesson.heavy.mean_day,
    }
    whole = cm.fit_first_dates(cm.first_snowfall(lesson.greer_daily, 3, whole_seasons=True))
    assert_replies("2.5", [day, round(day), day - 0.5, whole.quantile(0.1)], wrong)


def test_the_replies_for_the_march_of_winter(lesson):
    east, everywhere = lesson.eastern, lesson.trusted_rows.join(lesson.thom_stations)
    slope = np.polyfit(east["latitude"], east["mean"], 1)[0]
    national = np.polyfit(everywhere["latitude"], everywhere["mean"], 1)[0]
    backwards = np.polyfit(east["mean"], east["latitude"], 1)[0]
    for sign in (1, -1):
        wrong = {"per day": sign * backwards, "whole country": round(sign * national, 1)}
        assert_replies("2.6", [sign * slope, round(sign * slope, 1)], wrong)


def test_the_replies_for_a_long_record(lesson):
    def years(x):
        return (25.7 / 3) ** 2 * (1 + x**2 / 2)

    exact = [years(x) for x in (1.64, 1.645, 1.65)]
    wrong = {"the mean": years(0), "squared": 25.7 / 3 * (1 + 1.645**2 / 2), "1.96": years(1.96)}
    wrong["square root"] = np.sqrt(years(1.645))
    wrong["divided by 2"] = (25.7 / 3) ** 2 * (1 + 1.645**2)
    wrong["x is not 0.05"] = years(0.05)
    wrong["more years"] = years(1.645) - 49
    assert_replies("2.7", [*exact, *np.ceil(exact)], wrong)
    truth = cm.FirstDateFit(157, 25.7, 173, 1)
    records = lesson.simulate_records(truth, 2000, np.random.default_rng(4))
    assert lesson.refit_quantile(0.05, records).std() == pytest.approx(3, abs=0.15)


@pytest.mark.parametrize("seed", range(5))
def test_the_replies_for_five_winters(seed):
    days = np.random.default_rng(seed).normal(159, 18.7, (6, 100_000))
    past, sixth, x = days[:5], days[5], stats.norm.ppf(0.05)
    ready = past.mean(axis=0) + x * past.std(axis=0, ddof=1)
    share = np.mean(sixth < ready)
    right = [share, 100 * share, np.mean(sixth.round() < ready.round())]
    right.append(np.mean(sixth.round() <= ready.round()))
    wrong = {
        "divides by 5": np.mean(sixth < past.mean(axis=0) + x * past.std(axis=0)),
        "true .05 date": np.mean(sixth < 159 + x * 18.7),
        "true s": np.mean(sixth < past.mean(axis=0) + x * 18.7),
    }
    assert_replies("2.8", right, wrong)


def test_the_replies_for_the_last_freeze(lesson):
    day = lesson.spring.quantile(0.9)
    autumn = cm.fit_first_dates(cm.freeze_dates(lesson.greer_daily, "first"))
    wrong = {
        "Nine springs": lesson.spring.quantile(0.1),
        "mean day": lesson.spring.mean_day,
        "counted the": cm.season_day(cm.freeze_dates(lesson.greer_daily, "last")).quantile(0.9),
        "twenty": lesson.spring.quantile(0.95),
        "1 January": day - lesson.day_of("12/31"),
        "autumn": autumn.quantile(0.9),
    }
    assert_replies("2.9", [day, int(day), round(day), round(day) + 1], wrong)


def test_the_replies_for_scoring_thoms_date(lesson):
    def answer(days, g):
        wait = days - lesson.day_of("1/18")
        return [(wait < 0).sum(), np.maximum(g * wait, (g - 1) * wait).mean()]

    days = lesson.greer_days.fillna(366)
    right = [answer(days, 0.3), np.round(answer(days, 0.3), 1), answer(days.clip(upper=365), 0.3)]
    wrong = {
        "0.05": answer(days, 0.05),
        "total": np.multiply(answer(days, 0.3), [1, len(days)]),
        "count first": answer(days, 0.3)[::-1],
        "swapped": answer(days, 0.7),
        "snowless": answer(lesson.greer_days.dropna(), 0.3),
    }
    assert_replies("2.10", right, wrong)


def test_the_replies_for_three_numbers(lesson):
    days = lesson.ten["day"]
    mean, s = days.mean(), days.std()
    wrong = {
        "one less": [0.8, mean, days.std(ddof=0)],
        "What share": [days.count(), mean, s],
        "all ten": [days.count() / days.count(), mean, s],
        "zeros": [0.8, days.fillna(0).mean(), days.fillna(0).std()],
    }
    assert_replies("2.12", [[0.8, mean, s], [0.8, round(mean), round(s)]], wrong)


def test_the_replies_for_mending_a_date(lesson):
    pocatello = lesson.fit_for("Pocatello, Idaho")
    day = pocatello.quantile(0.3)
    wrong = {
        "printed date": lesson.thom_dates.loc["Pocatello, Idaho", ".30"],
        "the .05 date": pocatello.quantile(0.05),
        "mean day": pocatello.mean_day,
    }
    assert_replies("2.13", [day, round(day), day - 0.5], wrong)


def test_the_replies_for_a_short_winter(lesson):
    p = lesson.from_hazard(np.full(60, 0.02))[-1]
    wrong = {"added": 60 * 0.02, "is q": 1 - p, "last day": 0.98**59 * 0.02}
    assert_replies("2.14", [p, 1 - 0.98**60, 0.70, 70, 1 - np.exp(-1.2)], wrong)


def test_the_replies_for_a_level_hazard(lesson):
    hazard = np.where(lesson.day_of("10/15") < lesson.DAY_NUMBERS, 0.07, 0)
    days = lesson.first_days(lesson.draws < hazard)
    right = [days.skew(), stats.skew(days), round(days.skew(), 1), exact_skewness(hazard)]
    wrong = {"hazard itself": stats.skew(hazard), "northern town": lesson.northern.skew()}
    assert_replies("2.15", right, wrong)


def test_the_replies_for_januarys_hazard(lesson):
    january = lesson.greer_counts.loc["1/1":"1/31"]
    at_risk, firsts = january["at risk"], january["first inches"]
    hazard = firsts.sum() / at_risk.sum()
    wrong = {
        "every season": firsts.sum() / (len(january) * len(lesson.greer_days)),
        "whole month": firsts.sum() / at_risk.iloc[0],
        "other way": 1 / hazard,
    }
    assert_replies("2.16", [hazard, round(hazard, 3), 100 * hazard], wrong)


def test_the_replies_for_three_winters(lesson):
    first = np.array([200, 150, np.nan])
    scores = lesson.quantile_score(160, first)
    wrong = {
        "total": scores.sum(),
        "left out": scores[:2].mean(),
        "not free": scores[:2].sum() / 3,
        "swapped": lesson.quantile_score(160, first, 0.95).mean(),
    }
    assert_replies("2.17", [scores.mean(), round(scores.mean(), 1)], wrong)


def test_the_replies_for_two_winters_fewer(lesson):
    advice = lesson.from_ten[["hazard", "printed"]]
    first = lesson.greer_days[advice.index]
    scores = advice.apply(lesson.quantile_score, first=first)
    kept = scores.drop([1996, 2000])
    snowy = kept[first[kept.index].notna()]
    wrong = {"all the seasons": scores.mean(), "total": kept.sum(), "snowless": snowy.mean()}
    wrong["score first"] = kept.mean().to_numpy()[::-1]
    assert_replies("2.18", [kept.mean(), kept.mean().round(2)], wrong)
    assert kept["hazard"].mean() < kept["printed"].mean()


def test_the_replies_for_counting_the_wins(lesson):
    ten, thirty = lesson.station_scores[10], lesson.station_scores[30]
    wrong = {
        "hazard's wins": (ten["Thom"] > ten["hazard"]).sum(),
        "against counting": (ten["Thom"] < ten["counting"]).sum(),
        "thirty": (thirty["Thom"] < thirty["hazard"]).sum(),
    }
    assert_replies("2.19", [(ten["Thom"] < ten["hazard"]).sum()], wrong)


def test_the_replies_for_where_snow_is_rare(lesson):
    low, high = lesson.range_of_refits(lesson.fit_for("Anniston, Ala."), 0.05)
    half = (high - low) / 2
    at_greenville = np.ptp(lesson.range_of_refits(lesson.greenville, 0.05)) / 2
    wrong = {
        "whole width": high - low,
        "middle": (high + low) / 2,
        "earlier day": -half,
        "Greenville": at_greenville,
    }
    assert_replies("2.20", [half, round(half), (round(high) - round(low)) / 2], wrong)
    assert half > at_greenville


@pytest.mark.slow
def test_wrong_absurd_and_garbled_cells_each_differ():
    changes = {
        ("text", "Anniston exact mean day", "3"): "261.6",
        ("text", "Anniston s", "3"): "23.1",
        ("text", "Anniston p", "3"): "0.2898",
        ("text", "Anniston probability", "3"): ".06",
        ("text", "days in a season", "2"): "356",
        ("text", "stations", "1"): "146",
        ("text", "least p included", "3"): "0.20",
        ("1", "Denver, Colo.", "mean"): "10/37",
        ("1", "Pueblo, Colo.", "s"): "242",
        ("1", "Boise, Idaho", "n"): "510",
        ("1", "Toledo, Ohio", "p"): "2.0000",
        ("1", "Tulsa, Okla.", ".10"): "12/x",
        ("1", "Tacoma, Wash.", ".90"): "3/1",
        ("1", "Fargo, N. Dak.", ".30"): "",
    }
    cells, _ = audit_after(PAPER, changes)
    assert set(cells.loc[list(changes), "verdict"]) == {"differs"}


@pytest.mark.slow
def test_cells_that_have_become_right_lose_their_errata():
    changes = {("1", "Dallas, Tex.", "p"): ".5000", ("1", "Syracuse, N. Y.", "mean"): "11/16"}
    cells, _ = audit_after(PAPER, changes)
    verdicts = cells["verdict"].sort_index()
    for table, row, _ in changes:
        assert set(verdicts[table, row]) == {"input", "consistent", "reproduced"}


def test_the_lesson_sets_aside_the_rows_that_the_audit_doubts():
    cells = helpers.read_ledger().query("paper == 'thom1957' and table == '1'")
    repaired = cells.query("column in ['mean', 's', 'p'] and use != printed and use != ''")
    doubted = cells[cells["note"].str.contains("Caution:") | (cells["verdict"] == "illegible")]
    warnings = cm.thom_stations()["caution"]
    assert set(warnings.index[warnings != ""]) == {*repaired["row"], *doubted["row"]}
    for row, column, use in repaired[["row", "column", "use"]].to_numpy():
        assert f"{column} of {use}" in warnings[row]


def test_every_pennsylvanian_cell_carries_a_caution():
    cells = helpers.read_ledger().query("paper == 'thom1957' and table == '1'")
    notes = cells.loc[cells["row"].str.endswith("Pa."), "note"]
    assert len(notes) == 6 * 8 and notes.str.contains("Caution: The names from Erie").all()


def test_the_figure_holds_at_the_ends_of_its_slider(lesson):
    def labels(p):
        lesson.draw_mixture(p)
        return [text.get_text() for text in plt.gcf().axes[1].texts[:4]]

    assert labels(0.01) == ["5%: never", "10%: never", "30%: never", "90%: never"]
    assert labels(1) == ["5%: 11 Dec", "10%: 22 Dec", "30%: 16 Jan", "90%: 15 Mar"]
    plt.close("all")


def test_central_park_is_set_beside_thoms_new_york(samples):
    source = str(samples / "daily" / "USW00094728.dly.gz")
    text = on_own_station(PAPER, source=source, years=(1912, 1950))
    assert re.search(r"USW00094728 .* 39 +1\.00", text)
    assert re.search(r"New York, N. Y. +12/19", text)


def test_another_depth_at_a_station_that_is_not_in_the_table(samples):
    text = on_own_station(PAPER, source=str(samples / "daily" / "jfk_weather.csv.gz"), inches=6)
    assert "first 6-inch snowfall" in text and "No row of Table 1 is matched" in text


def test_rounding_x_gives_the_papers_own_step_and_decides_one_date(lesson):
    assert lesson.x_to_two_decimals.loc["Anniston, Ala.", ".05"] == -0.94

    def agreeing(shift):
        dates = lesson.thom_dates - shift
        return (dates >= lesson.earliest - 0.5) & (dates <= lesson.latest + 0.5)

    gained = (agreeing(lesson.shift).astype(int) - agreeing(0)).stack(future_stack=True)
    assert gained[gained != 0].to_dict() == {("Columbia, Mo.", ".05"): 1}


def test_the_lesson_names_each_row_in_which_every_date_misses(lesson):
    misses = lesson.thom_misses.abs().min(axis="columns")
    towns = {name.partition(",")[0] for name in misses.index[misses > 1]}
    assert towns == {"Cincinnati", "Syracuse", "Erie", "Pittsburgh", "Dallas", "Oswego"}
    assert towns - {name.partition(",")[0] for name in lesson.best} == {"Oswego"}
    assert "also misses at Syracuse, Erie, Pittsburgh, Dallas and Oswego" in PROSE
