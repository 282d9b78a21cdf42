import re

import numpy as np
import pandas as pd
import pytest
from lessons import audit_after, lesson_of, on_own_station, tags
from scipy import stats

import climate_memoranda as cm
from climate_memoranda import precipitable_water, read_soundings
from climate_memoranda.papers.printed import read_ledger
from helpers import paths
from helpers.exercises import marking
from helpers.notebooks import load

PAPER = "baker1969"

SLIDER_ENDS = """
for ends in [(-2, -1.5), (-2, 5), (2, -1.5), (2, 5)]:
    draw_series(*ends)
    plots.show("end")
"""

# Ten simulated years with a monsoon and Tucson's persistence, 100 times for each kind of tail.
CONTEST_COVERAGE = """
import warnings

from scipy import signal

# These simulated depths are meant to be more skewed than Baker's curve can describe.
warnings.simplefilter("ignore", cm.DataWarning)
monsoon = np.exp(-(((np.arange(7300) % 730 / 2 - 220) / 50) ** 2))
index = pd.MultiIndex.from_product([range(10), range(1, 74)], names=["year", "pentad"])
weather = signal.lfilter([0.6], [1, -0.8], np.random.default_rng(0).standard_normal((100, 7300)))
spread = 0.45 - 0.25 * monsoon
nearly_gamma = (1 + spread * weather / 3 - spread**2 / 9) ** 3
log_normal = np.exp(spread * weather)
CONTESTANTS = {"Baker": by_baker}
for relative in (nearly_gamma, log_normal):
    records = (pd.DataFrame(x.reshape(-1, 10), index) for x in (0.33 + 1.1 * monsoon) * relative)
    runs = [standings(run_contest(simulated)).loc["Baker, pooled"] for simulated in records]
    leads = np.array([run["minus Baker's"] for run in runs])
    margins = np.array([run["± (95%)"] for run in runs])
    print((abs(leads - leads.mean()) <= margins).mean())
"""

# Each edit is garbled, impossible or newly right. The last item is the verdict that it must get.
EDITS = [
    ("1", "upper", "100", "+1.03", "reproduced"),
    ("1", "upper", "125", "x", "differs"),
    ("2", "ABQ", "positive kurtosis", "9", "differs"),
    ("3", "SAT", "pentad numbers", "87", "differs"),
    ("3", "AMA", "pentads", "?", "differs"),
    ("4", "BGS", "22 to 59", "54", "differs"),
    ("6", "AMA", "22 to 59", "3a", "differs"),
    ("7", "ELP", "fail, pass", "95", "differs"),
    ("A", "28", "last", "20 May", "reproduced"),
    ("B", "40 AMA", "1.00", "97", "differs"),
    ("B", "41 SAT", "0.50", "900", "differs"),
    ("B", "47 SAT", "1.25", "x", "illegible"),
    ("text", "pentads that pass no test", "IV", "x", "differs"),
    ("text", "limit on t", "IV", "thre", "differs"),
    ("text", "lower Cornu limit at 5%", "IV", "0.76", "differs"),
    ("text", "layer constant", "II", "0.0003", "differs"),
    ("text", "share of the water below 10,000 ft", "II", "178%", "differs"),
]

WORKING = """
september = tucson_samples[53].dropna()
fitted = cm.fit_adjusted_normal(september.to_numpy())
rounded = cm.AdjustedNormal(1.03, 0.38, 0.62, -0.67)
no_kurtosis = cm.AdjustedNormal(fitted.mean, fitted.s, fitted.skewness, 0)
yearly = tucson_record.loc[10].mean(axis=1).dropna()
early_logs, all_logs = np.log(july_early), np.log(july_water)
ranked_y = reduced_variate(20 / np.arange(1, 20))

def both_ways(*shares):
    return [scale * share for share in shares for scale in (100, 1)]

def chi(bins, freedom, tail=stats.chi2.sf):
    seen, due = {
        "dropped": ([5, 20, 18, 23, 13, 14, 6], [8, 14, 21, 21, 17, 10, 6]),
        "merged": ([6, 20, 18, 23, 13, 14, 6], [11, 14, 21, 21, 17, 10, 6]),
        "all": ([1, 5, 20, 18, 23, 13, 14, 6], [3, 8, 14, 21, 21, 17, 10, 6]),
    }[bins]
    total = (np.subtract(seen, due) ** 2 / due).sum()
    return [total, tail(total, freedom)]

def covered(z, scale=1, missed=False):
    inside = (z.mean().abs() <= 1.96 * z.sem()).mean()
    return [scale * (1 - inside if missed else inside), z.to_numpy().std()]

def own_loop(noise=0.6, start=1):
    z = np.random.default_rng(0).standard_normal((10, 20, 4000))
    z[0] *= start
    for i in range(1, 10):
        z[i] = 0.8 * z[i - 1] + noise * z[i]
    return pd.DataFrame(z.reshape(200, 4000))

seeded = [persistent_normal(0.8, years=20, seed=seed) for seed in range(3)]
unbroken = persistent_normal(0.8, steps=200, years=1)
slips = [(persistent_normal(0, years=20), False), (seeded[0], True), (unbroken, False)]

def scored(chance, on=july_late):
    return [chance, ((chance - (on >= 1.25)) ** 2).mean()]

def log_normal(logs, ddof=1):
    return stats.norm.sf(np.log(1.25), logs.mean(), logs.std(ddof=ddof))

def design(y, y_n=0.52, sigma_n=1.06):
    return 46 + 4 * (y - y_n) / sigma_n

def shape_of(sample):
    return four_moments(sample.to_frame())[["skewness", "kurtosis"]].iloc[0].tolist()

def share_below_mean(skewness):
    return cm.AdjustedNormal(0, 1, skewness, 2.41, as_printed=True).cdf(0)

def normal_february(share):
    return stats.norm.ppf(share, february_water.mean(), february_water.std())

def record_period(a, X_f):
    return 1 / stats.gumbel_r.sf(2.5, X_f, 1 / a)

mid_july = tucson_samples[40]
in_2016 = tucson_record.loc[10, 2016]
cubes_2016 = (in_2016 - in_2016.mean()) ** 3
in_2012 = tucson_record.loc[37, 2012]
without_2018 = tucson_record.loc[10].drop(2018).to_numpy()
curve_and_count = tucson_scores[["Baker, pooled", "counting, pooled"]]
gaps = curve_and_count["Baker, pooled"] - curve_and_count["counting, pooled"]
ten_summers = cm.fit_gumbel([*tucson_maxima, 2.3])
less_wettest = february_water.sort_values().iloc[:-1]
"""

# For each exercise: the legitimate routes, and the mistakes in the order of their hints.
ANSWERS = {
    "4.1": (
        "[0.0002 * 100 * 26, layer_constant * 100 * 26]",
        "[0.0002 * 100 * 13, 0.0002 * 200 * 14, 0.0002 * 100 * 16, 25.4 * 0.52, 0.5]",
    ),
    "4.2": (
        "[*both_ways(fitted.sf(0.9), rounded.sf(0.9)), 58, 59, 0.59]",
        """[*both_ways(fitted.cdf(0.9), stats.norm.sf(0.9, fitted.mean, fitted.s),
            (september >= 0.9).mean(), no_kurtosis.sf(0.9)),
            fitted.n * fitted.cdf(0.9), fitted.n * fitted.sf(0.9)]""",
    ),
    "4.3": (
        "[(tucson_chances[1] >= 50).sum(), (tucson_chances[1] > 50).sum()]",
        """[(tucson_chances[1] < 50).sum(), (tucson_chances[1] >= 0.5).sum(),
            (tucson_chances[0.75] >= 50).sum()]""",
    ),
    "4.4": (
        "[chi('dropped', 3), [6.9, 0.08], [6.857, 7.66]]",
        """[*(chi('dropped', freedom) for freedom in (6, 2, 4)), chi('dropped', 3, stats.chi2.cdf),
            chi('merged', 3), chi('dropped', 3)[::-1], chi('all', 4)]""",
    ),
    "4.5": (
        """[yearly.sem() / february_water.sem(), 2.2, 0.063 / 0.028,
            yearly.sem(ddof=0) / february_water.sem(ddof=0)]""",
        "[february_water.sem() / yearly.sem(), yearly.std() / february_water.std()]",
    ),
    "4.6": (
        "[covered(z, scale) for z in [*seeded, own_loop()] for scale in (1, 100)]",
        """[*(covered(z, scale, missed) for z, missed in slips for scale in (1, 100)),
            covered(own_loop(noise=1)), covered(own_loop(start=0)),
            covered(own_loop(noise=0.36))]""",
    ),
    "4.7": (
        """[scored(log_normal(early_logs)), scored(log_normal(early_logs, ddof=0)),
            scored(0.64), [0.64, 0.22], [64.3, 0.216]]""",
        """[scored(log_normal(early_logs), on=july_early), scored(log_normal(all_logs)),
            scored(stats.norm.sf(1.25, july_early.mean(), july_early.std())),
            scored((july_early >= 1.25).mean()),
            [log_normal(early_logs), (log_normal(early_logs) - (july_late >= 1.25).mean()) ** 2],
            scored(1 - log_normal(early_logs))]""",
    ),
    "4.8": (
        """[design(reduced_variate(10)), 52.5, 52.6,
            design(reduced_variate(10), ranked_y.mean(), ranked_y.std())]""",
        """[design(reduced_variate(10), y_n=0), design(np.log(10)), design(-np.log(-np.log(0.1))),
            design(reduced_variate(10), 0.49, 0.93),
            design(reduced_variate(10), ranked_y.mean(), ranked_y.std(ddof=1)), 53]""",
    ),
    "4.10": (
        "[*both_ways((mid_july >= 1.5).sum() / mid_july.count()), 0.45]",
        "[(mid_july >= 1.5).mean(), (mid_july >= 1.5).sum(), (mid_july.dropna() < 1.5).mean()]",
    ),
    "4.11": (
        "[shape_of(in_2016)[0], shape_of(in_2016.round(2))[0], 1.06]",
        """[in_2016.skew(), stats.skew(in_2016), cubes_2016.sum() / in_2016.std() ** 3,
            cubes_2016.mean() / in_2016.var()]""",
    ),
    "4.12": (
        "[*both_ways(share_below_mean(-1.31)), 0.41]",
        """[share_below_mean(1.31), 1000 * share_below_mean(-1.31), share_below_mean(1),
            share_below_mean(6 * -1.31)]""",
    ),
    "4.13": (
        "[normal_february(0.5 / 85), stats.norm.ppf(0.5 / 85, 0.42, 0.26), -0.23, -0.24]",
        """[normal_february(1 / 85), normal_february(84.5 / 85), stats.norm.ppf(0.5 / 85),
            february_water.min()]""",
    ),
    "4.14": (
        "[tucson_anomalies.corr(tucson_anomalies.shift(30)), 0.015]",
        "[tucson_anomalies.autocorr(15), TUCSON_RHO**30]",
    ),
    "4.15": (
        "[np.percentile(abs(if_persistent), 99), if_persistent.abs().nlargest(40).min(), 0.84]",
        """[if_persistent.quantile(0.99), if_persistent.abs().quantile(0.01),
            if_normal.abs().quantile(0.99)]""",
    ),
    "4.16": (
        "[np.where(in_2012 >= 1, 0.4**2, 0.6**2).mean()]",
        """[(0.6 - (in_2012 >= 1).mean()) ** 2, ((0.6 - (in_2012 >= 1)) ** 2).sum(),
            ((0.6 - (in_2012 < 1)) ** 2).mean(), ((0.6 - in_2012) ** 2).mean()]""",
    ),
    "4.17": (
        "[*both_ways(by_counting(without_2018.reshape(1, -1), 1)), 0.013]",
        "[(february_water >= 1).mean(), (without_2018 >= 1).mean(), (without_2018 >= 1).sum()]",
    ),
    "4.18": (
        "[2.3 * gaps.sem(), stats.t.ppf(0.975, 9) * gaps.sem(), 0.0003]",
        "[gaps.sem(), 2.3 * gaps.std(), gaps.mean(), 2.3 * np.hypot(*curve_and_count.sem())]",
    ),
    "4.19": (
        "[*both_ways(stats.binom.sf(0, 50, 0.01)), 0.39, 0.4]",
        "[50 / 100, 0.99**50]",
    ),
    "4.20": (
        "[tucson_line.return_period(2.5), record_period(a, X_f), record_period(9.58, 1.915), 270]",
        """[a * (2.5 - X_f), stats.gumbel_r.cdf(2.5, X_f, 1 / a),
            1 / stats.gumbel_r.cdf(2.5, X_f, 1 / a)]""",
    ),
    "4.21": (
        "[ten_summers.return_level(100), 2.6]",
        "[tucson_line.return_level(100), ten_summers.return_level(10)]",
    ),
    "4.22": (
        "[shape_of(less_wettest), [1.21, 0.85]]",
        """[shape_of(february_water), shape_of(tucson_record.loc[10].drop(2019).stack()),
            [less_wettest.skew(), less_wettest.kurt()],
            [stats.skew(less_wettest), stats.kurtosis(less_wettest)],
            shape_of(less_wettest)[::-1]]""",
    ),
}


def probe(*sources, figures=False):
    """Run more code on the lesson's names, as they stand before its last two sections."""
    return lesson_of(PAPER).rerun(sources, before="parameters", figures=figures)


@pytest.fixture(scope="module")
def answers():
    """For each exercise, the values of its legitimate routes and those of its mistakes."""
    steps = [f"found[{key!r}] = {right}, {wrong}" for key, (right, wrong) in ANSWERS.items()]
    return probe(WORKING, "found = {}", *steps).names.found


@pytest.fixture
def tucson_files(samples):
    return [str(path) for path in sorted((samples / "soundings" / "tucson").iterdir())]


def test_sliders_draw_at_their_ends():
    assert probe(SLIDER_ENDS, figures=True).text.count("Figure: end") == 4


def numbers(text):
    return [float(word) for word in text.split()]


def test_the_contests_interval_covers_as_the_lesson_says():
    shares = numbers(probe(CONTEST_COVERAGE).text)
    assert min(shares) >= 0.94, shares


def depths_like(curve, normal):
    """Give simulated normal values the shape of a curve, and keep their persistence."""
    depths = np.linspace(-1, 4, 501)
    return pd.DataFrame(np.interp(stats.norm.cdf(normal), curve.cdf(depths), depths))


def test_bakers_chi_square_raises_the_false_alarms_that_the_lesson_and_the_ledger_quote(lesson):
    def false_alarms(samples):
        left_out = lesson.chi_square_tests(samples)["Baker's p"].dropna()
        merged = np.array(list(map(lesson.merged_p, *lesson.cumulative_counts(samples))))
        return np.array([(left_out < 0.05).mean(), (merged < 0.05).mean()])

    if_normal = false_alarms(lesson.normal_climate)
    assert if_normal == pytest.approx([0.10, 0.06], abs=0.01)
    curve = cm.fit_adjusted_normal(lesson.february_water.to_numpy())
    if_skewed = false_alarms(depths_like(curve, lesson.independent_samples.iloc[:85, :1000]))
    assert (if_skewed > 1.5 * if_normal).all()


def test_persistence_and_skewness_raise_the_false_alarms_of_k_s(lesson):
    def false_alarms(rho, pentad):
        curve = cm.fit_adjusted_normal(lesson.tucson_samples[pentad].dropna().to_numpy())
        samples = depths_like(curve, lesson.persistent_normal(rho, years=19, count=1000))
        observed, expected = lesson.cumulative_counts(samples)
        largest_gaps = np.abs(observed - expected).max(axis=1) / len(samples)
        return (largest_gaps >= lesson.LILLIEFORS / np.sqrt(len(samples))).mean()

    february, april = 10, 23
    with_both = false_alarms(lesson.TUCSON_RHO, february)
    assert with_both > 2 * false_alarms(0, february)
    assert with_both > 2 * false_alarms(lesson.TUCSON_RHO, april)


def test_the_simulated_limit_keeps_its_level_in_a_sample_with_gaps(lesson):
    fresh = lesson.persistent_normal(lesson.TUCSON_RHO, seed=1)
    skewness = lesson.four_moments(fresh[lesson.tucson_samples[10].notna()])["skewness"]
    assert (skewness.abs() > lesson.SKEWNESS_LIMIT).mean() == pytest.approx(0.05, abs=0.015)


def test_the_wettest_value_of_2012_is_within_two_standard_deviations(lesson):
    assert lesson.powers["dx"].abs().max() < 2 * lesson.powers["x"].std()


def test_augusts_negative_chance_is_in_the_wet_tail_of_a_left_skewed_pentad(lesson):
    chances = lesson.tucson_chances.loc["14 August"]
    moments = lesson.tucson_moments.set_axis(lesson.calendar["first"]).loc["14 August"]
    assert round(chances.min()) == -1
    assert chances.idxmin() > moments["mean"]
    assert moments["skewness"] < 0


def test_persistence_does_what_class_3_says(lesson):
    assert lesson.persistent_samples.mean().std() > 2 * lesson.independent_samples.mean().std()
    assert (lesson.if_persistent.abs() > lesson.bakers_limit).mean() > 2 * 0.05
    assert (lesson.if_normal.abs() > lesson.bakers_limit).mean() == pytest.approx(0.05, abs=0.01)
    inches = (lesson.tucson_record.loc[10] >= 1).sum(axis=1)
    assert inches.drop(2018).sum() == 1 < inches[2018]


def test_the_dry_seasons_skewness_outlasts_its_rivals(lesson):
    dry = lesson.tucson_samples.loc[:, ~lesson.in_monsoon]
    skewness = lesson.four_moments(dry)["skewness"]
    assert (skewness > 0).all()

    longer_memory = lesson.four_moments(lesson.persistent_normal(0.9))["skewness"]
    assert (skewness > longer_memory.abs().quantile(0.95)).mean() > 1 / 3
    # An instrument's error could make each pentad's lowest and highest value.
    trimmed = dry.where((dry > dry.min()) & (dry < dry.max()))
    assert (lesson.four_moments(trimmed)["skewness"] > lesson.SKEWNESS_LIMIT).mean() > 1 / 3


def test_februarys_skewness_is_twice_the_limit_and_outlasts_2018(lesson):
    assert lesson.february_fit.skewness / lesson.SKEWNESS_LIMIT == pytest.approx(2, abs=0.15)
    other_years = lesson.tucson_record.loc[10].drop(2018).stack().to_frame()
    assert lesson.four_moments(other_years)["skewness"].item() > 2 * lesson.SKEWNESS_LIMIT


def test_the_monsoon_leans_left_but_is_seldom_rejected(lesson):
    monsoon = lesson.tucson_moments.loc[lesson.in_monsoon, "skewness"]
    assert (monsoon < 0).mean() > 0.75
    assert monsoon.idxmin() == 40
    assert (monsoon.abs() > lesson.SKEWNESS_LIMIT).sum() == 2
    other_years = lesson.tucson_record.loc[40].drop(2011).stack().to_frame()
    assert lesson.four_moments(other_years)["skewness"].item() > monsoon[40] / 2


def test_the_curves_tie_and_pooling_wins(lesson):
    result = lesson.standings(lesson.tucson_scores).drop("Baker")
    is_clear = result["minus Baker's"].abs() > result["± (95%)"]
    assert is_clear.tolist() == result.index.str.endswith("pooled").tolist()
    assert result.loc["Baker, pooled", "years better"] == 9
    gaps = lesson.tucson_scores["Baker, pooled"] - lesson.tucson_scores["counting, pooled"]
    assert stats.ttest_1samp(gaps, 0).pvalue > 0.05


def test_a_line_from_nine_maxima_is_more_often_too_high_than_too_low(lesson):
    records = np.random.default_rng(0).gumbel(size=(2000, 9))
    multiple = (lesson.reduced_variate(100) - lesson.y_n) / lesson.sigma_n
    estimates = records.mean(axis=1) + multiple * records.std(axis=1, ddof=1)
    assert (estimates > stats.gumbel_r.isf(0.01)).mean() > 2 / 3
    low, high = lesson.tucson_line.interval(100)
    assert lesson.tucson_line.return_level(100) > (low + high) / 2


def test_nine_maxima_cannot_choose_the_shape(lesson):
    shapes = (-0.2, 0, 0.2)
    fits = [stats.genextreme.fit(lesson.tucson_maxima, f0=-shape) for shape in shapes]
    misfits = [stats.genextreme.nnlf(fit, lesson.tucson_maxima) for fit in fits]
    assert 2 * np.ptp(misfits) < stats.chi2.isf(0.05, 1)

    decade, century = np.transpose([lesson.gev_depth(np.array([10, 100]), each) for each in shapes])
    assert np.ptp(decade) < 0.05
    assert np.ptp(century) == pytest.approx(1 / 3, abs=0.03)
    assert century[1] == pytest.approx(lesson.tucson_line.return_level(100))


def test_interpolation_gives_back_table_1_but_for_its_repeated_limit(lesson):
    printed = lesson.ledger.numbers("1").to_numpy()
    misses = (lesson.handbook - printed).abs().stack()
    assert misses.index[misses > 0.01].tolist() == [("upper", 200)]
    assert misses.between(0.005, 0.01).sum() == 3
    too_high = printed[1] - lesson.exact.loc[0.975]
    assert (too_high > 0.005).all()


def test_a_positive_kurtosis_does_not_make_the_cornu_test_independent(lesson):
    assert lesson.cleared["Cornu"].corr(lesson.cleared["kurtosis"]) < -0.4


def test_appendix_b_is_shown_whole_with_its_dates(lesson):
    (cell,) = (cell for cell in load(paths.PAPERS[PAPER]).cells if "table-B" in tags(cell))
    printed = lesson.ledger.printed("B").fillna("")
    for code, output in zip(lesson.CODES, cell.outputs, strict=True):
        page = output.data["text/html"]
        assert page.startswith("<details>") and f"({code})" in page
        shown = np.reshape(re.findall(r"<td>(.*?)</td>", page), (73, 12))
        assert shown[:, 2:].tolist() == [printed.loc[f"{n} {code}"].tolist() for n in shown[:, 0]]
        assert shown[39, :2].tolist() == ["40", "15 July to 19 July"]
        assert [number for number, dates in shown[:, :2] if "jumbled" in dates] == ["22"]


def test_bakers_depths_are_a_tenth_of_an_inch_below_the_normals(lesson):
    assert lesson.shortfall.mean().to_numpy() == pytest.approx(0.1, abs=0.025)


@pytest.mark.slow
def test_a_wrong_cell_changes_its_verdict_and_stops_no_step_of_the_audit():
    cells, _ = audit_after(PAPER, {edit[:3]: edit[3] for edit in EDITS})
    verdicts = cells["verdict"]
    assert [verdicts[edit[:3]] for edit in EDITS] == [edit[-1] for edit in EDITS]
    before = read_ledger().query("paper == 'baker1969' and table == 'B'")
    changed = before[before["verdict"].to_numpy() != verdicts["B"].to_numpy()]
    assert set(changed["row"]) == {"40 AMA", "41 SAT", "47 SAT"}


@pytest.mark.parametrize("exercise", ANSWERS)
def test_every_legitimate_route_is_accepted(answers, exercise):
    routes, _ = answers[exercise]
    assert {marking.reply(answer, exercise) for answer in routes} == {marking.CORRECT}, routes


@pytest.mark.parametrize("exercise", ANSWERS)
def test_each_likely_mistake_gets_its_own_hint(answers, exercise):
    _, mistakes = answers[exercise]
    hints = [f"Not quite. {wrong['hint']}" for wrong in marking.scheme_of(exercise)["wrong"]]
    assert [marking.reply(answer, exercise) for answer in mistakes] == hints, mistakes


def test_the_study_runs_on_real_soundings(tucson_files):
    own = on_own_station(PAPER, source=tucson_files)
    assert "Years used: 2008-2013" in own
    # The wettest of these soundings holds 1.97 inches.
    assert 1.97 < float(re.search(r"100-year depth (\S+)", own)[1]) < 2.6


def test_one_month_of_soundings_is_refused_as_too_short(tucson_files):
    with pytest.raises(ValueError, match="record is too short"):
        on_own_station(PAPER, source=tucson_files[0])


def test_shipped_gps_series_follows_the_balloons(tucson_files):
    balloons = precipitable_water(read_soundings(tucson_files)).droplevel("station")
    gps = pd.read_csv(paths.OBSERVED / "tucson-gps-water.csv.gz", index_col=0, parse_dates=True)
    gps = (gps["water_mm"] / 25.4).set_axis(gps.index.floor("h"))
    assert gps.corr(balloons) > 0.97
    assert abs((gps - balloons).mean()) < 0.05
