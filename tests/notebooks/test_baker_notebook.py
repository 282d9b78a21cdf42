import re

import pandas as pd
import pytest
from lessons import audit_after, lesson_of, on_own_station

import climate_memoranda as cm
from climate_memoranda import precipitable_water, read_soundings
from climate_memoranda.papers.printed import read_ledger
from helpers import paths
from helpers.exercises import marking

PAPER = "baker1969"

SLIDER_ENDS = """
for ends in [(-2, -1.5), (-2, 5), (2, -1.5), (2, 5)]:
    draw_series(*ends)
    plots.show("end")
draw_rates(0.95)
plots.show("end")
"""

# Ten simulated years with a monsoon and Tucson's persistence, 100 times for each kind of tail.
CONTEST_COVERAGE = """
from scipy import signal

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
    leads = np.array([run["less Baker's"] for run in runs])
    margins = np.array([run["± (95%)"] for run in runs])
    print((abs(leads - leads.mean()) <= margins).mean())
"""

# The whole bootstrap test, run on persistent samples for which the null hypothesis is true.
BOOTSTRAP_FALSE_ALARMS = """
for pentad in (10, 23, 40):
    truly_fitting = simulate_like(tucson_samples[pentad], TUCSON_RHO, count=150)
    with_gaps = truly_fitting.set_axis(tucson_samples[pentad].dropna().index).reindex(range(100))
    print(*with_gaps.apply(simulated_p, rho=TUCSON_RHO, count=200).dropna())
"""

# The rates that the lesson and its audit quote without showing their simulations.
QUOTED_RATES = """
draws = np.random.default_rng(1)

small = basic(pd.DataFrame(draws.standard_normal((90, 4000))))
print(1 - small["Cornu"].between(*CORNU_AT_5).mean())

found_in, due_in = (np.diff(below, prepend=0) for below in cumulative_counts(normal_climate(0)))
merged = []
for O, E in zip(found_in, due_in):
    starts = [0, *np.flatnonzero(E >= 5)[1:]]
    O, E = np.add.reduceat(O, starts), np.add.reduceat(E, starts)
    merged.append(stats.chi2.sf(((O - E) ** 2 / E).sum(), len(E) - 4))
print(np.mean(np.array(merged) < 0.05))

with_gaps = persistent_normal(TUCSON_RHO, seed=1)[tucson_samples[10].notna()]
print((four_moments(with_gaps)["skewness"].abs() > SKEWNESS_LIMIT).mean())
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
            covered(own_loop(noise=1)), covered(own_loop(start=0))]""",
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
    assert probe(SLIDER_ENDS, figures=True).text.count("Figure: end") == 5


def numbers(text):
    return [float(word) for word in text.split()]


def test_the_contests_interval_covers_as_the_lesson_says():
    shares = numbers(probe(CONTEST_COVERAGE).text)
    assert min(shares) >= 0.94, shares


def test_the_bootstrap_raises_false_alarms_as_the_lesson_says():
    p = pd.Series(numbers(probe(BOOTSTRAP_FALSE_ALARMS).text))
    assert (p < 0.05).mean() == pytest.approx(0.06, abs=0.012)
    assert (p == 0).mean() < 0.01


def test_simulations_give_the_rates_that_the_lesson_quotes():
    cornu_rejects, merged_rejects, skewness_rejects = numbers(probe(QUOTED_RATES).text)
    assert cornu_rejects == pytest.approx(1 / 6, abs=0.025)
    assert merged_rejects == pytest.approx(0.06, abs=0.01)
    assert skewness_rejects == pytest.approx(0.05, abs=0.015)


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


def test_the_balloons_gain_from_pooling_as_the_lesson_says(lesson, tucson_files):
    record = cm.by_pentad(precipitable_water(read_soundings(tucson_files)))
    pooled = lesson.standings(lesson.run_contest(record)).loc["Baker, pooled"]
    assert pooled.iloc[1:3].round(4).tolist() == [-0.002, 0.0037]


def test_one_month_of_soundings_is_refused_as_too_short(tucson_files):
    with pytest.raises(ValueError, match="record is too short"):
        on_own_station(PAPER, source=tucson_files[0])


def test_shipped_gps_series_follows_the_balloons(tucson_files):
    balloons = precipitable_water(read_soundings(tucson_files)).droplevel("station")
    gps = pd.read_csv(paths.OBSERVED / "tucson-gps-water.csv.gz", index_col=0, parse_dates=True)
    gps = (gps["water_mm"] / 25.4).set_axis(gps.index.floor("h"))
    assert gps.corr(balloons) > 0.97
    assert abs((gps - balloons).mean()) < 0.05
