"""The thunderstorm lesson's hints and stated rates, and its audit's hold on the constants."""

import re

import numpy as np
import pandas as pd
import pytest
from lessons import audit_after, on_own_station
from replies import assert_replies
from scipy import optimize, stats

import climate_memoranda as cm
import helpers
from climate_memoranda.methods import counts

PAPER = "wr74"


def test_the_quiet_week_is_marked(lesson):
    quiet, stays_quiet = 1 - 0.329, 1 - 0.261
    chance = quiet * stays_quiet**6
    exact = lesson.chain_cdf(lesson.greer_july.mean(), lesson.greer_persistence, 7)[0]
    wrong = {"independent": quiet**7, "arrive": stays_quiet**7, "eight": quiet * stays_quiet**7}
    assert_replies("1.1", [chance, round(chance, 2), 100 * chance, exact], wrong)


@pytest.mark.parametrize("seed", range(3))
def test_the_simulated_test_is_marked_with_any_seed(lesson, seed):
    def rejected(persistence, ddof=1):
        rng = np.random.default_rng(seed)
        thunder = lesson.simulate_chain(0.1, persistence, 300_000, 30, rng)
        records = thunder.sum(axis=1).reshape(-1, 30)
        statistic = 29 * records.var(axis=1, ddof=ddof) / records.mean(axis=1)
        return np.mean(statistic > stats.chi2.ppf(0.95, 29))

    share = rejected(0.3)
    wrong = {"divisor": rejected(0.3, ddof=0), "pass": 1 - share, "independent": rejected(0)}
    assert_replies("1.2", [share, 100 * share], wrong)


def test_the_derivation_is_marked():
    k, p = 5, 1.5
    chances = stats.nbinom.pmf([0, 1, 2], k, 1 / (1 + p))
    a, b = np.linalg.solve([[1, 1], [1, 1 / 2]], chances[1:] / chances[:-1])
    wrong = {"split": [a, k * a], "power": [p, (k - 1) * p], "order": [b, a]}
    assert_replies("1.3", [[a, b]], wrong)


def test_the_spare_days_are_marked(lesson):
    august = lesson.ely_august
    days = np.array([cm.fit_counts(august).ppf(0.9), stats.poisson.ppf(0.9, august.mean())])
    counted = np.quantile(august, 0.9, method="inverted_cdf")
    wrong = {"order": days[::-1], "short": days - 1, "count the years": [counted, days[1]]}
    assert_replies("1.4", [days], wrong)


def test_the_fit_to_hot_days_is_marked(lesson):
    hot = lesson.hot_julys
    fit = cm.fit_counts(hot)
    wrong = {
        "moments": fit.mean**2 / (fit.variance - fit.mean),
        "last term": cm.fit_counts(hot, as_printed=True).k,
        "That is p": fit.p,
    }
    assert_replies("1.5", [fit.k, round(fit.k, 3), round(fit.k, 2)], wrong)


def test_the_likelihood_interval_of_k_is_marked(lesson):
    august = lesson.ely_august
    top = cm.fit_counts(august).k

    def height(k):
        return stats.nbinom.logpmf(august, k, k / (k + august.mean())).sum()

    def crossing(drop, end):
        return optimize.brentq(lambda k: height(k) - height(top) + drop, top, end)

    lower = crossing(1.353, 1)
    wrong = {"twice": crossing(2.706, 1), "95%": crossing(1.921, 1), "upper": crossing(1.353, 50)}

    def first_above_the_line(ks, mean):
        heights = np.array([lesson.ln_L(k, mean / k, august) for k in ks])
        return ks[heights >= heights.max() - 1.353][0]

    fine = np.geomspace(1, 50, 500)
    wrong["too far apart"] = first_above_the_line(np.linspace(1, 50, 100), august.mean())
    wrong["Exercise 1.5"] = first_above_the_line(fine, lesson.hot_julys.mean())
    wrong["September's"] = first_above_the_line(fine, lesson.ely_september.mean())
    assert_replies(
        "1.6", [lower, round(lower, 1), first_above_the_line(fine, august.mean())], wrong
    )


def test_the_grid_of_candidates_refuses_a_stormier_month(lesson):
    with pytest.raises(ValueError, match="grid suits"):
        lesson.likelihood_interval(lesson.ely_august)


def test_the_held_out_scores_are_marked(lesson):
    hot = lesson.hot_julys
    early, late = hot[:30], hot[30:]

    def brier(fitted, scored):
        chances = [np.exp(-fitted.mean()), cm.fit_counts(fitted).pmf(0)]
        return [np.mean(((scored == 0) - chance) ** 2) for chance in chances]

    scores = brier(early, late)
    k = early.mean() ** 2 / (early.var(ddof=1) - early.mean())
    by_moments = stats.nbinom.pmf(0, k, k / (k + early.mean()))
    wrong = {
        "moments": [scores[0], np.mean(((late == 0) - by_moments) ** 2)],
        "not counted": [scores[0], np.mean(((late == 0) - np.mean(early == 0)) ** 2)],
        "sums": len(late) * np.array(scores),
        "order": scores[::-1],
        "that you fitted": brier(early, early),
        "all 91": brier(early, hot),
        "have seen": brier(hot, late),
    }
    assert_replies("1.7", [scores, np.round(scores, 3), np.round(scores, 2)], wrong)


def test_the_simulated_chain_has_the_exact_chains_counts_and_memory(lesson):
    thunder = lesson.simulate_chain(0.2, 0.4, 50_000, 31, np.random.default_rng(0))
    shares = stats.ecdf(thunder.sum(axis=1)).cdf.evaluate(np.arange(32))
    assert lesson.chain_cdf(0.2, 0.4, 31) == pytest.approx(shares, abs=0.01)
    measured = [lesson.autocorrelation(thunder, lag) for lag in (1, 2, 3)]
    assert measured == pytest.approx([0.4, 0.4**2, 0.4**3], abs=0.01)


def test_a_chain_without_persistence_is_binomial(lesson):
    binomial = stats.binom.cdf(np.arange(32), 31, 0.3)
    assert lesson.chain_cdf(0.3, 0, 31) == pytest.approx(binomial)


def test_shuffling_keeps_the_autocorrelation_that_comes_from_years(lesson):
    rng = np.random.default_rng(0)
    thunder = rng.random((2000, 31)) < rng.beta(1, 3, size=(2000, 1))
    before = lesson.autocorrelation(thunder, 1)
    after = lesson.autocorrelation(rng.permuted(thunder, axis=1), 1)
    assert before > 0.15
    assert after == pytest.approx(before, abs=0.02)


@pytest.mark.parametrize(
    ("persistence", "stated"), [(0.15, [0.9, 0.9]), (0.25, [0.9, 0.9]), (0.4, [0.87, 0.9])]
)
def test_the_likelihood_interval_covers_as_the_lesson_says(lesson, persistence, stated):
    chance, rng = lesson.ely_fit.mean / 30, np.random.default_rng(0)
    years = lesson.simulate_chain(chance, persistence, 90_000, 30, rng).sum(axis=1)
    intervals = np.array([lesson.likelihood_interval(each) for each in years.reshape(-1, 30)])
    cdf = lesson.chain_cdf(chance, persistence, 30)
    covered = lesson.coverage(intervals, np.array([cdf[0], 1 - cdf[5]]))
    assert covered.tolist() == pytest.approx(stated, abs=0.03)


def test_the_bootstrap_misses_mostly_by_lying_too_low(lesson):
    intervals, truth = lesson.by_bootstrap, lesson.spell_truth
    too_low = (intervals[:, 1] < truth).sum(axis=0)
    too_high = (intervals[:, 0] > truth).sum(axis=0)
    assert (too_low > 2 * too_high).all()


@pytest.mark.parametrize(
    ("key", "least", "most"), [(("Ely", "Sep"), 0.06, 0.14), (("Elko", "Jan"), 0, 0.05)]
)
def test_the_fair_ks_test_rejects_as_often_as_the_lesson_says(
    lesson, monkeypatch, key, least, most
):
    rng, rejected = np.random.default_rng(0), []
    monkeypatch.setattr(lesson, "rng", rng)
    for record in lesson.fits[key].distribution.rvs((300, 30), random_state=rng):
        monkeypatch.setitem(lesson.counts, key, record)
        monkeypatch.setitem(lesson.fits, key, cm.fit_counts(record))
        rejected.append(lesson.fails_fair_test(key))
    assert least <= np.mean(rejected) < most


def test_two_printed_k_are_too_large_and_both_come_from_other_counts(lesson):
    too_large = [
        (station, period)
        for (station, period), fit in lesson.fits.items()
        if lesson.table_12[f"{station} MXL"].get(period, np.nan) > fit.k
    ]
    assert len(too_large) == 2
    assert all(lesson.worst_miss(key, lesson.short[key]) > 0.002 for key in too_large)


def test_the_package_uses_equation_12_and_its_range_as_printed():
    text = helpers.Ledger("wr74").numbers("text")["IV"]
    years = np.arange(5, 61)
    advised = (years >= text["fewest years for the program"]) & (
        years <= text["most years for the program"]
    )
    parabola = np.polynomial.Polynomial(text.filter(like="Eq. 12"))(years - 1)
    expected = np.where(advised, parabola, stats.chi2.ppf(0.95, years - 1))
    assert counts._limit_of_equation_1(years, None, as_printed=True) == pytest.approx(
        expected, rel=1e-12
    )


@pytest.mark.slow
def test_changing_a_printed_constant_fails_the_run():
    edits = {
        ("text", "Fisher's limit on C", "II"): "21",
        ("text", "Eq. 12 constant", "IV"): "4.54922",
        ("text", "Eq. 12 coefficient of D", "IV"): "1.41673",
        ("text", "Eq. 12 coefficient of D squared", "IV"): "-0.0036745",
        ("text", "fewest years for the program", "IV"): "11",
        ("text", "most years for the program", "IV"): "41",
        ("text", "level of the chi-square test", "IV"): "0.01",
        ("text", "level of the K-S tests", "V"): ".05",
        ("text", "limit of a small difference", "V"): ".024",
        ("10", "years", "heading"): "80",
        ("11", "years", "heading"): "31",
    }
    cells, complaint = audit_after(PAPER, edits)
    assert "not listed in data/errata.csv" in complaint
    assert set(cells.loc[list(edits), "verdict"]) == {"differs"}


@pytest.mark.parametrize(
    ("cell", "verdict", "use"),
    [
        (("9", "0", "Ely C"), "explained", ".039"),  # The observed column slipped, not the result.
        (("9", "3", "Ely O"), "explained", ".367"),
        (("7", "Ely", "hail variance"), "reproduced", "7.24"),
        (("4A", "0", "Feb C"), "explained", ""),  # Two samples, and no telling which is true.
        (("7", "Elko", "hail mean"), "explained", ""),  # Table 7 is from column C's cards.
        (("6A", "13", "Jun C"), "explained", ".994"),  # Two samples that give the same digits.
        (("4B", "1", "Nov C"), "explained", ".988"),  # Table 1's P rules out one wrong card.
        (("4B", "1", "Nov O"), "differs", ".967"),
        (("12", "Sep", "Ely EYE"), "explained", "3.968"),  # The missing term is nearly all of it.
        (("12", "Aug", "Reno EYE"), "differs", "1.047"),  # The slip is as small as the eye's error.
    ],
)
def test_the_value_to_use_follows_the_side_at_fault(cell, verdict, use):
    rows = helpers.read_ledger().set_index(["paper", "table", "row", "column"])
    assert rows.loc[("wr74", *cell), ["verdict", "use"]].tolist() == [verdict, use]


@pytest.mark.parametrize(
    ("cell", "candidates"),
    [
        (("12", "Jul", "Reno MXL"), "3.526 or 3.318"),
        (
            ("4A", "0", "Feb C"),
            f"{np.exp(-6 / 30):.3f} or {np.exp(-7 / 30):.3f}".replace("0.", "."),
        ),
        (("7", "Elko", "hail mean"), "2.77 or 2.67"),
        (("1", "Nov", "Winnemucca"), "P or N"),
        (("text", "minority cases", "V"), "10 or 11"),
    ],
)
def test_a_cell_that_hangs_on_two_samples_has_both_candidates(cell, candidates):
    rows = helpers.read_ledger().set_index(["paper", "table", "row", "column"])
    assert rows.loc[("wr74", *cell), ["use", "candidates"]].tolist() == ["", candidates]


@pytest.mark.slow
def test_absurd_and_garbled_numbers_are_caught_and_stop_nothing():
    edits = {
        ("7", "Ely", "thunder mean"): "91.97",  # Table 8's observed column rules this out.
        ("7", "Elko", "thunder variance"): "3g.47",
        ("3A", "0", "Feb O"): "9.900",
        ("2B", "1", "Jul O"): ".967",  # It is a whole number of thirtieths, but out of order.
        ("5A", "0", "Jan O"): "l.000",
        ("9", "5", "Ely C"): ".7l7",
        ("3B", "0", "Sep C"): ".792",
        ("text", "efficiency at that limit", "II"): "190%",
    }
    cells, complaint = audit_after(PAPER, edits)
    assert "not listed in data/errata.csv" in complaint
    assert set(cells.loc[list(edits), "verdict"]) <= {"differs", "illegible"}
    assert cells.loc[("3B", "1", "Sep C"), "verdict"] == "explained"


def test_a_readers_own_thunder_record_is_fitted(samples):
    shown = on_own_station(PAPER, source=str(samples / "daily" / "USW00014920.csv.gz"), month="Jun")
    mean, years = re.search(r"mean ([\d.]+),.* from (\d+) years", shown).groups()
    assert int(years) > 50 and 5 < float(mean) < 10


@pytest.mark.parametrize(
    ("file", "stated"),
    [
        ("daily/USW00014920.csv.gz", 1),
        ("daily/USW00024119.dly.gz", 1),
        ("network/USW00024160.dly.gz", 1),
        ("daily/jfk_weather.csv.gz", 1),
        ("coop/USW00023009.dly.gz", -0.25),
        ("coop/USW00093986.dly.gz", -0.25),
    ],
)
def test_the_contest_ends_as_the_lesson_says_at_six_other_stations(lesson, samples, file, stated):
    daily = cm.read_daily(samples / file)
    years = cm.event_days(daily, "thunder").dropna().index[:49]
    calendar = pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    thunder = daily["thunder"].reindex(calendar[calendar.year.isin(years)]).fillna(False)
    months = [lesson.days_of_month(thunder, month) for month in range(1, 13)]
    monthly = np.array([days.sum(axis=1) for days in months])
    skills = []
    for start in range(49):
        scores = lesson.contest(monthly, np.roll(np.arange(49), -start)).loc["ranked"]
        skills.append(100 * (1 - scores["paper"] / scores["counting"]))
    assert np.mean(skills) == pytest.approx(stated, abs=0.25)
