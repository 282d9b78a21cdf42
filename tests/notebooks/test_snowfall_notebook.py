"""The first-snowfall notebook: its claims about other stations, its hints, and its constants."""

import json
import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from lessons import audit_after, on_own_station, prose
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


def test_the_replay_of_greer_is_its_contest(lesson):
    replayed = lesson.replay(lesson.greer_days.to_frame()).iloc[0]
    assert replayed.tolist() == pytest.approx([lesson.gaps.mean(), 3 / 39, 2 / 39])
    assert f"Greer's {lesson.gaps.mean():.2f} favours Thom" in PROSE


def test_the_ringed_seasons_are_those_that_the_lesson_names(lesson):
    caught = lesson.from_ten.gt(lesson.greer_days, axis="index")
    seasons = {name: list(caught.index[caught[name]]) for name in caught}
    assert seasons == {"counting": [1995, 1996, 2000], "Thom": [1996, 2000], "hazard": [1996, 2000]}
    assert lesson.from_ten.loc[1995, "counting"] - lesson.greer_days[1995] == 1


def test_the_summary_quotes_the_later_weather(lesson):
    later = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))["thom1957"]
    assert f"At {later['towns']} of his towns, in {later['seasons']} winters" in PROSE
    five, ten = (later["beaten"]["all"][label] for label in (".05", ".10"))
    assert (
        "in {estimate:.1%} of winters (90% interval {low:.1%} to {high:.1%})".format(**five)
        in PROSE
    )
    assert ".10 date in {estimate:.1%} ({low:.1%} to {high:.1%})".format(**ten) in PROSE
    (greer,) = (town for town in later["by_town"] if town["id"] == "USW00003870")
    assert f"uses {greer['seasons']} of Greer's {lesson.greer_fit.n} seasons" in PROSE


def test_persistent_winters_hardly_change_the_range_of_thoms_lead(lesson):
    replays = lesson.replay(persistent_records(lesson.greer_fit, 2000, 0.3, seed=0))
    assert replays["gap"].quantile([0.025, 0.975]).tolist() == pytest.approx([-0.4, 0.8], abs=0.1)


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


def test_persistent_winters_would_weaken_fishers_test_as_the_lesson_says(lesson):
    snowy = {}
    for seasons in (49, 34):
        shared_climate = cm.FirstDateFit(200, 27, seasons, (40 + 19) / (49 + 34))
        snowy[seasons] = persistent_records(shared_climate, 4000, 0.3, seed=seasons).count()
    observed = stats.fisher_exact([[40, 9], [19, 15]]).pvalue
    rate = 0
    for (greer, thom), share in pd.DataFrame(snowy).value_counts(normalize=True).items():
        pvalue = stats.fisher_exact([[greer, 49 - greer], [thom, 34 - thom]]).pvalue
        rate += share * (pvalue <= observed)
    assert rate == pytest.approx(0.03, abs=0.01)


@pytest.fixture
def long_records(samples):
    files = [*(samples / "network").glob("*.dly.gz"), *(samples / "coop").glob("*.dly.gz")]
    by_station = {file.name[:11]: file for file in files}
    assert f"We began with {len(by_station)} records" in PROSE
    records = {}
    for station, file in sorted(by_station.items()):
        days = cm.season_day(cm.first_snowfall(cm.read_daily(file)))
        if len(days) >= 40 and days.notna().mean() >= 0.3:
            records[station] = days
    return records


def test_the_listed_stations_have_the_shape_that_the_lesson_says(long_records):
    assert ", ".join(long_records) + "." in PROSE
    records = pd.DataFrame(long_records).sort_index()
    skewness = records.skew()
    assert f"{(skewness > 0).sum()} have a positive skewness" in PROSE
    assert f"and the median is {skewness.median():.1f}." in PROSE
    persistence = records.apply(pd.Series.autocorr).median()
    assert f"over the {len(long_records)} longer records, {persistence:.2f}." in PROSE


@pytest.mark.slow
def test_the_contest_at_the_listed_stations_is_as_the_lesson_says(lesson, long_records):
    lines = []
    for length in (10, 30):
        advice = pd.concat({k: lesson.contest(days, length) for k, days in long_records.items()})
        first = pd.concat(long_records).loc[advice.index]
        scores = advice.apply(lesson.quantile_score, first=first)
        by_station = scores.groupby(level=0).mean()
        for name, ready in advice.items():
            wins = (by_station["Thom"] < by_station[name] - 1e-9).sum()
            last = "" if name == "Thom" else f" {wins} of {len(long_records)}"
            figures = f"{(first < ready).mean():.1%} | {scores[name].mean():.2f}"
            lines.append(f"| {length} seasons | {name} | {figures} |{last} |")
    assert "\n".join(lines) in PROSE


def test_four_days_of_margin_bring_counting_close_to_thom(lesson, long_records):
    scores = []
    for days in long_records.values():
        past = days.rolling(10, min_periods=2)
        thom = lesson.thom_quantile(0.05, past.mean(), past.std(), past.count() / 10).round()
        advice = pd.DataFrame({"Thom": thom, "counting": past.min() - 4}).shift().iloc[10:].dropna()
        scores.append(advice.apply(lesson.quantile_score, first=days[advice.index]))
    means = pd.concat(scores).mean()
    assert 1 < means["counting"] / means["Thom"] < 1.01


def test_thoms_date_is_still_cautious_when_the_seasons_are_shuffled(lesson, long_records):
    rng = np.random.default_rng(3)
    caught = []
    for days in long_records.values():
        shuffles = pd.DataFrame({copy: rng.permutation(days) for copy in range(10)})
        past = shuffles.rolling(30, min_periods=2)
        ready = lesson.thom_quantile(0.05, past.mean(), past.std(), past.count() / 30)
        caught.append((shuffles < ready.round().shift()).iloc[30:])
    assert pd.concat(caught).mean(axis=None) == pytest.approx(0.04, abs=0.005)


def test_the_last_freeze_rule_keeps_its_risk_where_some_winters_have_none(lesson):
    spring = cm.FirstDateFit(230, 20, 50, 0.6)
    days = lesson.simulate_records(spring, 2000, np.random.default_rng(2)).to_numpy()
    assert "`spring.quantile(spring.p - 0.10)`" in PROSE
    assert np.mean(days > spring.quantile(spring.p - 0.10)) == pytest.approx(0.10, abs=0.01)


def test_the_replies_before_new_year():
    p, F = 0.6471, stats.norm.cdf(185, 199, 33.2)
    halves = p * stats.norm.cdf([184.5, 185.5], 199, 33.2)
    wrong = {"is F": F, "is H": 1 - p * F, "The q": p * F + 1 - p, "added": p + F}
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


def test_the_open_questions_answer_counts_greers_early_seasons(lesson):
    days = lesson.greer_days
    assert f"beaten in {(days < lesson.day_of('12/12')).sum()} of Greer's {len(days)}" in PROSE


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


def test_the_figures_hold_at_the_ends_of_their_sliders(lesson):
    def labels(p):
        lesson.draw_mixture(p)
        return [text.get_text() for text in plt.gcf().axes[1].texts[:4]]

    def crosses(probability):
        lesson.draw_quantiles(probability)
        return sum(len(line.get_xdata()) for line in plt.gcf().axes[0].lines)

    assert labels(0.01) == ["5%: never", "10%: never", "30%: never", "90%: never"]
    assert labels(1) == ["5%: 11 Dec", "10%: 22 Dec", "30%: 16 Jan", "90%: 15 Mar"]
    assert (crosses(0.01), crosses(0.99)) == (0, (lesson.trusted_rows["p"] < 1).sum())
    plt.close("all")


def test_central_park_is_set_beside_thoms_new_york(samples):
    source = str(samples / "daily" / "USW00094728.dly.gz")
    text = on_own_station(PAPER, source=source, years=(1912, 1950))
    assert re.search(r"USW00094728 .* 39 +1\.00", text)
    assert re.search(r"New York, N. Y. +12/19", text)


def test_another_depth_at_a_station_that_is_not_in_the_table(samples):
    text = on_own_station(PAPER, source=str(samples / "daily" / "jfk_weather.csv.gz"), inches=6)
    assert "first 6-inch snowfall" in text and "No row of Table 1 is matched" in text
