"""The thunderstorm lesson's hints and stated rates, and its audit's hold on the constants."""

import re

import numpy as np
import pytest
from lessons import audit_after, on_own_station
from replies import assert_replies
from scipy import optimize, stats

import climate_memoranda as cm
import helpers
from climate_memoranda.methods import counts

PAPER = "wr74"


def chain_cdf(chance, persistence, length):
    """The exact chances of 0 to 31 days or fewer, worked out a day at a time."""
    after_quiet = (1 - persistence) * chance
    after_stormy = persistence + after_quiet
    quiet = (1 - chance) * (np.arange(32) == 0)
    stormy = chance * (np.arange(32) == 1)
    for _ in range(1, length):
        thunder_next = quiet * after_quiet + stormy * after_stormy
        quiet = quiet + stormy - thunder_next
        stormy = np.append(0, thunder_next[:-1])
    return np.cumsum(quiet + stormy)


def persistence_of(lesson, thunder):
    after_stormy, after_quiet = lesson.transitions(thunder)
    return after_stormy - after_quiet


def log_likelihood(k, mean, days):
    return stats.nbinom.logpmf(days, k, k / (k + mean)).sum()


def librarys_coverage(records, truth):
    low, high = cm.fit_counts(records).interval([0, 5])
    return np.mean((low <= truth) & (truth <= high), axis=0)


def test_the_reading_of_the_table_is_marked(lesson):
    computed, observed = lesson.printed_september.T.to_numpy()
    chance = 1 - computed[2]
    wrong = {
        "more than three": 1 - computed[3],
        "three days or fewer": computed[3],
        "two days or fewer": computed[2],
        "exactly three": computed[3] - computed[2],
        "observed": 1 - observed[2],
    }
    assert_replies("1.10", [chance, round(chance, 2), 100 * chance], wrong)


def test_the_stormy_september_is_marked(lesson):
    poisson = stats.poisson(lesson.ely_mean)
    right = [poisson.sf(5), lesson.poisson[6:].sum(), 100 * poisson.sf(5)]
    wrong = {"includes": poisson.sf(4), "or fewer": poisson.cdf(5), "exactly": poisson.pmf(5)}
    assert_replies("1.11", right, wrong)


def test_augusts_dispersion_is_marked(lesson):
    august = lesson.ely_august
    statistic = stats.chisquare(august).statistic
    wrong = {
        "ddof": 29 * august.var() / august.mean(),
        "not by n": statistic * 30 / 29,
        "ratio": statistic / 29,
        "September": stats.chisquare(lesson.ely_september).statistic,
    }
    assert_replies("1.12", [statistic, round(statistic, 1)], wrong)


def test_the_julys_without_a_hot_day_are_marked(lesson):
    hot = lesson.hot_julys
    chance = stats.poisson.pmf(0, hot.mean())
    expected, observed = len(hot) * chance, np.sum(hot == 0)
    wrong = {
        "one July": [chance, observed],
        "order": [observed, expected],
        "share": [expected, observed / len(hot)],
    }
    assert_replies("1.9", [[expected, observed], [round(expected, 1), observed]], wrong)


def test_augusts_moments_are_marked(lesson):
    august = lesson.ely_august
    mean = august.mean()
    k = mean**2 / (august.var(ddof=1) - mean)
    wrong = {
        "ddof": mean**2 / (august.var() - mean),
        "That is p": mean / k,
        "September": lesson.k_moments,
    }
    assert_replies("1.13", [k, round(k, 1), lesson.table_12.loc["Aug", "Ely MOM"]], wrong)


def test_elys_transition_probabilities_are_marked(lesson):
    chance = lesson.ely_mean / 30
    thunder = lesson.simulate_chain(chance, 0.25, 100_000, 30, np.random.default_rng(0))
    after_stormy, after_quiet = lesson.transitions(thunder)
    right = np.array([after_quiet, after_stormy])
    wrong = {
        "order": right[::-1],
        "can have thunder too": [after_quiet, 0.25],
        "Only a share": [chance, 0.25 + chance],
    }
    assert_replies("1.14", [right, right.round(2)], wrong)


def test_the_stormy_august_is_marked(lesson):
    august = cm.fit_counts(lesson.ely_august).distribution
    chance = 1 - august.pmf(range(10)).sum()
    wrong = {
        "more than ten": august.sf(10),
        "ten days or fewer": august.cdf(10),
        "opposite": august.cdf(9),
        "exactly": august.pmf(10),
    }
    assert_replies("1.23", [chance, round(chance, 2), 100 * chance], wrong)


def test_augusts_likelihood_is_marked(lesson):
    august, mean = lesson.ely_august, lesson.ely_august.mean()
    right = log_likelihood(4, mean, august)
    wrong = {
        "September's mean": log_likelihood(4, lesson.ely_mean, august),
        "September's record": log_likelihood(4, lesson.ely_mean, lesson.ely_september),
        "mean as p": lesson.ln_L(4, mean, august),
        "k first": lesson.ln_L(mean / 4, 4, august),
        "sign": -right,
    }
    assert_replies("1.15", [right, round(right, 1)], wrong)


def test_the_second_witness_is_the_printed_k(lesson):
    august = lesson.ely_august
    right = [cm.fit_counts(august, as_printed=True).k, lesson.table_12.loc["Aug", "Ely MXL"]]
    wrong = {"right k": cm.fit_counts(august).k, "September": lesson.k_printed}
    assert_replies("1.16", right, wrong)


def test_the_other_bootstrap_interval_is_marked(lesson):
    stormy = lesson.resampled.sf(5)
    ends = np.quantile(stormy, [0.05, 0.95])
    wrong = {
        "80%": np.quantile(stormy, [0.1, 0.9]),
        "95%": np.quantile(stormy, [0.025, 0.975]),
        "no thunder": np.quantile(lesson.resampled.pmf(0), [0.05, 0.95]),
    }
    assert_replies("1.17", [ends, ends.round(3), ends.round(2)], wrong)


def test_the_share_of_low_intervals_is_marked(lesson):
    truth = lesson.true_chances["no thunder"]
    lower, upper = lesson.lower_ends["no thunder"], lesson.upper_ends["no thunder"]
    share = np.mean(upper < truth)
    wrong = {
        "wholly above": np.mean(lower > truth),
        "direction": np.mean(upper > truth),
        "lower ends": np.mean(lower < truth),
        "count": np.sum(upper < truth),
    }
    assert_replies("1.18", [share, round(share, 2), 100 * share], wrong)


def test_the_range_of_k_is_marked(lesson):
    plausible = lesson.plausible(lesson.ely_september).agg(["min", "max"])
    wrong = {
        "all the candidates": lesson.candidates["k"].agg(["min", "max"]),
        "the mean": plausible["mean"],
        "order": plausible["k"][::-1],
    }
    assert_replies("1.19", [plausible["k"], plausible["k"].round(1)], wrong)


def test_the_score_of_one_forecast_is_marked(lesson):
    januaries = lesson.greer_counts[0, 30:]
    none = januaries == 0
    score = none.mean() * 0.3**2 + (1 - none.mean()) * 0.7**2
    wrong = {
        "wrong way round": np.mean((~none - 0.7) ** 2),
        "counts themselves": np.mean((januaries - 0.7) ** 2),
        "a sum": len(none) * score,
        "before you average": (none.mean() - 0.7) ** 2,
        "Square the errors": np.mean(abs(none - 0.7)),
    }
    assert_replies("1.20", [score, round(score, 2)], wrong)


def test_the_reversed_contest_is_marked(lesson):
    past, future = lesson.greer_counts[:, 19:], lesson.greer_counts[:, :19]
    fitted = lesson.scores_of(lesson.the_papers_method(past), future)
    counted = lesson.scores_of(lesson.counting(past), future)
    skills = 100 * (1 - fitted / counted)
    skill = skills["no thunder"]
    wrong = {
        "sign": -skill,
        "percent": skill / 100,
        "first split": lesson.skill.loc[0, "no thunder"],
        "ranked": skills["ranked"],
    }
    assert_replies("1.21", [skill, round(skill, 1)], wrong)


def test_the_skill_of_perfect_knowledge_is_marked():
    chance, years = 0.3, 10
    perfect = chance * (1 - chance)
    counting = perfect + stats.binom.var(years, chance) / years**2
    skill = 100 * (1 - perfect / counting)
    wrong = {"whole score": 100 * (counting / perfect - 1), "percent": skill / 100}
    assert_replies("1.22", [skill, round(skill, 1)], wrong)


def test_the_quiet_week_is_marked(lesson):
    quiet, stays_quiet = 1 - 0.329, 1 - 0.261
    chance = quiet * stays_quiet**6
    exact = chain_cdf(lesson.greer_july.mean(), persistence_of(lesson, lesson.greer_july), 7)[0]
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
    # This chain has thunder on a tenth of its days, and the chance 0.3 after a stormy one.
    misread = (0.3 - 0.1) / (1 - 0.1)
    wrong = {
        "divisor": rejected(0.3, ddof=0),
        "pass": 1 - share,
        "after a stormy day": rejected(misread),
        "independent": rejected(0),
    }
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
        return log_likelihood(k, august.mean(), august)

    def crossing(drop, end):
        return optimize.brentq(lambda k: height(k) - height(top) + drop, top, end)

    lower = crossing(1.353, 1)
    wrong = {"half": crossing(2.706, 1), "95%": crossing(1.921, 1), "upper": crossing(1.353, 50)}

    def first_above_the_line(ks, mean):
        heights = np.array([lesson.ln_L(k, mean / k, august) for k in ks])
        return ks[heights >= heights.max() - 1.353][0]

    fine = np.geomspace(1, 50, 500)
    wrong["too far apart"] = first_above_the_line(np.linspace(1, 50, 100), august.mean())
    wrong["Clemson"] = first_above_the_line(fine, lesson.hot_julys.mean())
    wrong["September's"] = first_above_the_line(fine, lesson.ely_september.mean())
    assert_replies(
        "1.6", [lower, round(lower, 1), first_above_the_line(fine, august.mean())], wrong
    )


def test_the_grid_of_candidates_refuses_a_stormier_month(lesson):
    with pytest.raises(ValueError, match="grid suits"):
        lesson.plausible(lesson.ely_august)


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
    assert chain_cdf(0.2, 0.4, 31) == pytest.approx(shares, abs=0.01)
    assert persistence_of(lesson, thunder) == pytest.approx(0.4, abs=0.01)


def test_shuffling_keeps_the_persistence_that_comes_from_years(lesson):
    rng = np.random.default_rng(0)
    thunder = rng.random((2000, 31)) < rng.beta(1, 3, size=(2000, 1))
    before = persistence_of(lesson, thunder)
    after = persistence_of(lesson, rng.permuted(thunder, axis=1))
    assert before > 0.15
    assert after == pytest.approx(before, abs=0.02)


def test_spells_and_years_that_differ_give_nearly_the_same_chances(lesson):
    by_spells = chain_cdf(lesson.ely_mean / 30, 0.25, 30)
    assert lesson.ely_fit.cdf(np.arange(32)) == pytest.approx(by_spells, abs=0.02)


def test_no_shuffle_comes_near_greers_persistence(lesson):
    assert max(lesson.shuffled_r) < persistence_of(lesson, lesson.greer_july) / 2


def test_about_two_resamples_in_five_pass_for_poisson(lesson):
    assert np.mean(lesson.resampled.model == "poisson") == pytest.approx(0.4, abs=0.05)


def test_the_lessons_coverages_are_as_its_words_say(lesson):
    bootstrap, likelihood = lesson.coverages["bootstrap"], lesson.coverages["likelihood"]
    assert bootstrap.mean() == pytest.approx(5 / 6, abs=0.015)
    assert bootstrap["no thunder"] < likelihood["no thunder"] < 0.89
    assert likelihood["more than five days"] == pytest.approx(0.9, abs=0.025)
    assert lesson.coverages["library"].between(0.92, 0.97).all()


@pytest.mark.parametrize("persistence", [0, 0.25, 0.4])
def test_the_librarys_interval_keeps_its_promise_in_more_records(lesson, persistence):
    chance, rng = lesson.ely_mean / 30, np.random.default_rng(0)
    years = lesson.simulate_chain(chance, persistence, 150_000, 30, rng).sum(axis=1)
    truth = chain_cdf(chance, persistence, 30)[[0, 5]]
    records = years.reshape(-1, 30)
    assert librarys_coverage(records, truth) == pytest.approx([0.915, 0.915], abs=0.035)
    assert librarys_coverage(np.sort(records), truth) == pytest.approx([0.94, 0.94], abs=0.03)


@pytest.mark.parametrize(("correlation", "coverage"), [(0.24, 0.9), (0.45, 0.83)])
def test_a_sorted_record_is_covered_unless_its_runs_are_strong(lesson, correlation, coverage):
    years_apart = abs(np.subtract.outer(np.arange(30), np.arange(30)))
    rng = np.random.default_rng(0)
    normal = rng.multivariate_normal(np.zeros(30), correlation**years_apart, size=4000)
    records = lesson.ely_fit.ppf(stats.norm.cdf(normal))
    found = librarys_coverage(np.sort(records), lesson.ely_fit.cdf([0, 5]))
    assert found == pytest.approx([coverage, coverage], abs=0.025)


def test_elys_interval_assumes_typical_runs_as_a_fit_without_its_years_does(lesson):
    fit = lesson.ely_fit
    without_years = cm.CountFit(fit.model, fit.method, fit.n, fit.mean, fit.variance, fit.k)
    from_the_library = cm.fit_counts(cm.printed_counts("Ely")["Sep"])
    assert fit.interval(0) == pytest.approx(without_years.interval(0))
    assert fit.interval(0) == pytest.approx(from_the_library.interval(0))


def test_no_dot_of_the_qq_plot_is_more_than_a_day_from_the_line(lesson):
    expected = lesson.ely_fit.ppf((np.arange(30) + 0.5) / 30)
    assert abs(np.sort(lesson.ely_september) - expected).max() == 1


def test_the_likelihood_interval_covers_as_the_lesson_says_in_more_records(lesson):
    chance, rng = lesson.ely_mean / 30, np.random.default_rng(0)
    years = lesson.simulate_chain(chance, 0.25, 150_000, 30, rng).sum(axis=1)
    cdf = chain_cdf(chance, 0.25, 30)
    truth = np.array([cdf[0], 1 - cdf[5]])
    answers = lesson.candidates[lesson.QUESTIONS].to_numpy()
    holds = []
    for record in years.reshape(-1, 30):
        kept = answers[lesson.drop_from_top(record) <= 1.353]
        holds.append((kept.min(axis=0) <= truth) & (truth <= kept.max(axis=0)))
    assert np.mean(holds, axis=0) == pytest.approx([0.88, 0.9], abs=0.015)


def test_the_librarys_interval_is_wider(lesson):
    low, high = lesson.ely_fit.interval(0)
    assert lesson.plausible(lesson.ely_september)["no thunder"].between(low, high).all()


def test_counting_wins_the_first_split_only_on_the_two_questions(lesson):
    assert (lesson.by_counting < lesson.by_the_paper).tolist() == [True, True, False]


def test_the_papers_method_loses_many_splits_on_the_two_questions(lesson):
    assert ((lesson.skill[lesson.QUESTIONS] < 0).sum() >= 10).all()


def test_the_contest_ends_as_the_lesson_says_at_six_other_stations(lesson):
    skill = lesson.ranked_skill
    assert len(skill) == 6
    assert (skill["the paper's method"] > 0).all()
    assert (skill["always Poisson"] < 0).sum() == 2
    assert (skill["always negative binomial"] >= skill["the paper's method"]).all()


def test_the_rival_is_the_negative_binomial_by_moments_or_else_poisson(lesson):
    even = np.tile([1, 2, 3], 10)
    past = np.array([lesson.ely_september, even, np.zeros(30)])
    days, k = lesson.POSSIBLE, lesson.k_moments
    expected = [
        lesson.negative_binomial(days, k, lesson.ely_mean / k).cumsum(),
        stats.poisson.cdf(days, even.mean()),
        np.ones(len(days)),
    ]
    assert lesson.always_negative_binomial(past) == pytest.approx(np.array(expected), abs=1e-5)


def test_the_missing_term_always_makes_k_too_small(lesson):
    assert len(lesson.by_likelihood) > 30
    assert all(lesson.short[key].k < lesson.fits[key].k for key in lesson.by_likelihood)


def test_the_moments_that_miss_in_table_12_are_those_of_other_counts(lesson):
    estimates = lesson.estimates_of_k(lesson.faulty)
    missing = {
        (station, period)
        for station in lesson.STATIONS
        for period, k in lesson.table_12[f"{station} MOM"].dropna().items()
        if abs(estimates[period, f"{station} MOM"] - k) > 0.0005
    }
    assert len(missing) == 7
    assert missing <= set(lesson.recounted)


def test_no_count_that_the_audit_searched_for_enters_a_reproduction(lesson):
    for key in lesson.other_sample:
        assert lesson.faulty[key].mean == pytest.approx(lesson.counts[key].mean())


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
