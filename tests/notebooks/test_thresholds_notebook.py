"""The threshold-days notebook: other stations, its exercises, and the figures that it quotes."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from lessons import audit_after, on_own_station, prose
from replies import assert_replies
from running import text_of
from scipy import stats

import climate_memoranda as cm
import helpers
from climate_memoranda.papers.printed import read_ledger
from helpers import paths
from helpers.notebooks import load
from helpers.paths import PAPERS

PAPER = "wr80"
NOTEBOOK = load(PAPERS[PAPER])
PROSE = prose(NOTEBOOK.cells)


@pytest.fixture(scope="module")
def clemson():
    return cm.read_daily(paths.OBSERVED / "clemson.csv.gz")


@pytest.fixture(scope="module")
def greer():
    return cm.read_daily(paths.OBSERVED / "greer.dly.gz")


def probit_glm(months):
    outcomes = np.column_stack([months["days"], months["length"] - months["days"]])
    family = sm.families.Binomial(sm.families.links.Probit())
    return sm.GLM(outcomes, sm.add_constant(months["X"].to_numpy()), family).fit()


def glm_share(fit, means):
    return fit.predict(sm.add_constant(means.to_numpy()))


def autoregressive(rng, months, rho, noise):
    """Simulate 30 days in each column, of which the first is standard normal."""
    z = rng.normal(size=(30, months))
    for day in range(1, 30):
        z[day] = rho * z[day - 1] + noise * z[day]
    return z


def test_the_binomial_standard_error_is_statsmodels(lesson, clemson):
    months = lesson.months_of(clemson, "tmax_f", at_least=95)
    assert lesson.binomial_standard_error(months) == pytest.approx(probit_glm(months).bse[1], 1e-3)


def test_spells_alone_leave_both_standard_errors_about_right(lesson):
    rng = np.random.default_rng(80)
    runs, decades, size = 60, 9, 40
    records = []
    for _ in range(runs * decades):
        days = rng.uniform(82, 95, size) + 5 * autoregressive(rng, size, 0.7, np.sqrt(0.51))
        months = pd.DataFrame({"X": days.mean(axis=0), "days": (days >= 95).sum(axis=0)})
        records.append(months.assign(length=30))
    slopes = [lesson.fit_by_likelihood(months).coef[1] for months in records]
    binomial = np.mean([lesson.binomial_standard_error(months) for months in records[:runs]])
    assert binomial == pytest.approx(np.std(slopes), rel=0.2)

    by_run = np.reshape(slopes, (runs, decades))
    half_widths = stats.t.ppf(0.975, decades - 1) * stats.sem(by_run, axis=1)
    covered = (abs(by_run.mean(axis=1) - by_run.mean()) < half_widths).sum()
    assert stats.binomtest(covered, runs, 0.95, alternative="less").pvalue > 0.01


def test_single_years_show_nearly_as_large_a_standard_error_as_decades(lesson, clemson):
    months = lesson.months_of(clemson, "tmax_f", at_least=95)
    years = months.index.year
    slopes = [probit_glm(months[years != year]).params[1] for year in years.unique()]
    jackknife = np.sqrt((len(slopes) - 1) * np.var(slopes))
    assert f"nearly the same standard error, {jackknife:.3f}" in PROSE


@pytest.mark.parametrize(
    ("column", "side"), [("tmax_f", {"at_least": 90}), ("tmin_f", {"at_most": 32})]
)
def test_the_likelihood_fit_is_that_of_statsmodels(lesson, clemson, column, side):
    months = lesson.months_of(clemson, column, **side)
    intercept, slope = probit_glm(months).params
    assert lesson.fit_by_likelihood(months).coef == pytest.approx([5 + intercept, slope], rel=1e-3)


def test_own_stations_may_be_one_or_a_region(samples):
    mina = on_own_station(PAPER, source=str(samples / "network" / "USC00265168.dly.gz"))
    assert "at MINA" in mina and re.search(r"frosts +\d+", mina)
    region = on_own_station(PAPER, source=[str(file) for file in samples.glob("network/USC0026*")])
    assert "at 4 stations" in region and "frosts" not in region


@pytest.mark.slow
def test_a_changed_constant_stops_the_notebook():
    edits = {
        ("text", "example: mean maximum", "IV"): "80",
        ("text", "example: threshold", "IV"): "80",
        ("text", "example: days in the month", "IV"): "31",
        ("text", "confidence of the intervals", "IV"): "90",
        ("text", "level of the slope test", "IV"): ".01",
    }
    _, complaint = audit_after(PAPER, edits)
    for address, text in edits.items():
        assert ",".join([*address, text]) in complaint


def test_the_lesson_and_the_library_have_the_printed_equations_6_to_8():
    assert text_of(NOTEBOOK).count("printed equations at 990 of 990 percentages") == 2


def test_the_library_serves_the_values_that_the_audit_advises(lesson):
    ledger = read_ledger().query("paper == 'wr80'")
    advised = ledger.set_index(["table", "row", "column"])["use"]
    regions = ["Idaho", "Nevada", "Oregon", "Washington", "combined"]
    for number, region in enumerate(regions, start=1):
        tables = dict.fromkeys(["intercept", "slope", "n"], str(number))
        tables |= dict.fromkeys(["s", "mean", "Sxx"], str(number + 7))
        for name in helpers.Ledger("wr80").numbers(str(number)).index:
            served = cm.printed_model(**lesson.meaning(name), region=region, follow_advice=False)
            for column, label in tables.items():
                use = advised[label, name, column]
                decimals = len(use.partition(".")[2])
                assert round(getattr(served, column.lower()), decimals) == float(use)


@pytest.mark.slow
def test_the_audit_outlasts_absurd_garbled_and_mended_cells():
    edits = [
        ("1", "max 85", "R2", ".967", "consistent"),
        ("2", "max 90", "R2", "9x9", "differs"),
        ("6", "Grace", "latitude", "47° 35'", "differs"),
        ("6", "Mina", "longitude", "lost", "input"),
        ("6", "Oakley", "elevation", "41910", "differs"),
        ("7", "max 65", "Oregon R", "1.992", "differs"),
        ("7", "max 90", "Nevada months", "500", "differs"),
        ("8", "min 0", "t", "1.894", "differs"),
        ("9", "max 32", "s", "?", "illegible"),
        ("10", "max 95", "Sxx", "735.0", "input"),
        ("11", "max 65", "t", "1.583", "differs"),
        ("12", "max 85", "mean", "76.4", "reproduced"),
        ("text", "Eq. 8 coefficient 2", "V", ".940984", "differs"),
        ("text", "Eq. 8 ends at", "V", "19.9", "differs"),
    ]
    cells, complaint = audit_after(PAPER, {edit[:3]: edit[3] for edit in edits})
    assert "not listed in data/errata.csv" in complaint
    verdicts = cells["verdict"]
    assert [verdicts[edit[:3]] for edit in edits] == [edit[-1] for edit in edits]
    assert verdicts["12", "max 95", "Sxx"] == "consistent"


def test_exercise_1():
    Y = -6.749 + 0.133 * 92
    share = stats.norm.cdf(Y - 5)
    right = [31 * share, 21.3, 31 * stats.norm.cdf(0.5), 31 * 0.69, 21.4, 31 * stats.norm.cdf(0.49)]
    wrong = [
        ("one decimal", round(31 * share)),
        ("31 days", 30 * share),
        ("percentage", 100 * share),
        ("share of the month", share),
        ("the probit", Y),
        ("Take 5", 31 * stats.norm.cdf(Y)),
        ("combined", 0.31 * cm.printed_model("tmax_f", at_least=90).percent(92)),
        ("stay below", 31 * (1 - share)),
    ]
    assert_replies("3.1", right, wrong)


def test_exercise_2():
    peak = stats.norm.pdf(0)
    difference = 30 * (stats.norm.cdf(0.06) - stats.norm.cdf(-0.06))
    wrong = [
        ("two decimals", round(30 * 0.12 * peak, 1)),
        ("Take 5", 30 * 0.12 * stats.norm.pdf(5)),
        ("derivative of Φ.", 30 * 0.12),
        ("Φ(0)", 30 * 0.12 * 0.5),
        ("a + bX", 30 * peak),
        ("positive", -30 * 0.12 * peak),
        ("share", 0.12 * peak),
        ("30 days", 31 * 0.12 * peak),
    ]
    assert_replies("3.2", [30 * 0.12 * peak, 30 * 0.12 * 0.4, difference], wrong)


def test_exercise_3(lesson, greer):
    def slope(months, **options):
        return cm.fit_probit(months["X"], months["percent"], **options).slope

    months = lesson.months_of(greer, "tmin_f", at_most=32)
    kept = months.query("0 < percent < 100")
    long_term = slope(months.groupby(months.index.month).mean())
    wrong = [
        ("three decimals", round(slope(months), 2)),
        ("sign", -slope(months)),
        ("least squares", probit_glm(months).params[1]),
        ("long-term", long_term),
        ("not the percentages", stats.linregress(months["X"], months["percent"]).slope),
        ("not the percentages", stats.linregress(kept["X"], kept["percent"]).slope),
        ("tmin_f", slope(lesson.months_of(greer, "tmax_f", at_most=32))),
    ]
    assert_replies("3.3", [slope(months), slope(months, as_printed=True), -0.113, -0.111], wrong)
    assert f"least squares gives \N{MINUS SIGN}{-long_term:.3f}" in PROSE


def test_exercise_4(lesson, clemson):
    every_month = lesson.months_of(clemson, "tmax_f", at_least=65)
    months = every_month.query("0 < percent < 100")
    model = cm.printed_model("tmax_f", at_least=65)
    band = model.predict(months["X"])
    days = 0.3 * months["percent"]

    def outside(values, low, high):
        return (~values.between(low, high)).sum()

    count = outside(days, band["low_days"], band["high_days"])
    idaho = cm.printed_model("tmax_f", at_least=65, region="Idaho")
    own = cm.fit_probit(months["X"], months["percent"])
    wrong = [
        ("Leave out", count + len(every_month) - len(months)),
        ("Idaho", outside(days, *idaho.interval(months["X"], level=0.95))),
        ("fitted to Clemson", outside(days, *own.interval(months["X"], level=0.95))),
        ("inside", len(months) - count),
        ("percentage", 100 * count / len(months)),
        ("promises", 0.05 * len(months)),
        ("Equation 1", outside(days, band["line_low_days"], band["line_high_days"])),
        ("above", (days > band["high_days"]).sum()),
        ("90%", outside(days, *model.interval(months["X"], level=0.9))),
        ("out of 30", outside(months["days"], band["low_days"], band["high_days"])),
    ]
    assert_replies("3.4", [count], wrong)


@pytest.mark.parametrize("seed", range(10))
def test_exercise_5(seed):
    rng = np.random.default_rng(seed)

    def counts(rho, noise, threshold=85):
        return (90 + 6 * autoregressive(rng, 5000, rho, noise) >= threshold).sum(axis=0)

    hot = counts(0.7, np.sqrt(0.51))
    wrong = [
        ("independent", counts(0, 1).std()),
        ("too much", counts(0.7, 1).std()),
        ("too little", counts(0.7, 0.51).std()),
        ("mean count", hot.mean()),
        ("variance", hot.var()),
    ]
    assert_replies("3.5", [hot.std(), counts(0.7, np.sqrt(0.51), threshold=84.5).std()], wrong)


def test_exercise_6(lesson, greer):
    months = lesson.months_of(greer, "tmax_f", at_least=90)
    train, test = months.loc[:"1987"], months.loc["1988":]
    new = glm_share(probit_glm(train), test["X"])
    old = cm.printed_model("tmax_f", at_least=90).percent(test["X"]) / 100
    squares = cm.fit_probit(train["X"], train["percent"]).percent(test["X"]) / 100

    def misses(*shares, length=test["length"], observed=test["days"]):
        return np.array([length * share - observed for share in shares])

    def errors(*shares, **scale):
        return abs(misses(*shares, **scale)).mean(axis=1)

    without_ends = glm_share(probit_glm(train.query("0 < percent < 100")), test["X"])
    has_probit = test["percent"].between(0, 100, inclusive="neither")
    wrong = [
        ("two decimals", errors(new, old).round(1)),
        ("Keep the months", errors(without_ends, old)),
        ("Score every month", abs(misses(new, old))[:, has_probit].mean(axis=1)),
        ("first", errors(old, new)),
        ("has seen", errors(glm_share(probit_glm(months), test["X"]), old)),
        ("has seen", errors(glm_share(probit_glm(test), test["X"]), old)),
        ("least squares", errors(squares, old)),
        ("own length", errors(new, old, length=30)),
        ("own length", errors(new, old, length=30, observed=0.3 * test["percent"])),
        ("percentages", errors(new, old, length=100, observed=test["percent"])),
        ("biases", misses(new, old).mean(axis=1)),
        ("root mean square", np.sqrt((misses(new, old) ** 2).mean(axis=1))),
    ]
    assert_replies("3.6", [errors(new, old), errors(new, old).round(2)], wrong)
    assert "by {:.2f} days a month, and the 1972 line by {:.2f}".format(*errors(new, old)) in PROSE


def test_exercise_7(lesson, clemson):
    months = lesson.months_of(clemson, "tmax_f", at_least=95)
    X, length = months["X"], months["length"]
    curve = probit_glm(months)
    now, warmer = (length @ glm_share(curve, X + rise) for rise in (0, 3))
    squares = cm.fit_probit(X, months["percent"])
    at_average = curve.predict([[1, X.mean()], [1, X.mean() + 3]])
    shifted = (clemson["tmax_f"] >= 92).sum() / (clemson["tmax_f"] >= 95).sum()
    refitted = probit_glm(months.assign(X=X + 3))
    wrong = [
        ("one decimal", round(warmer / now)),
        ("the increase.", warmer / now - 1),
        ("in percent", 100 * (warmer / now - 1)),
        ("Keep the curve", length @ glm_share(refitted, X + 3) / now),
        ("Divide", now / warmer),
        ("too flat", (length @ squares.percent(X + 3)) / (length @ squares.percent(X))),
        ("every day", shifted),
        ("each month", at_average[1] / at_average[0]),
    ]
    assert_replies("3.7", [warmer / now, warmer / months["days"].sum(), 2.2], wrong)
    assert f"finds a factor of {shifted:.1f}" in PROSE


@pytest.mark.parametrize(("box", "month"), [(0, 0), (1, 0), (0, 1), (1, 1)])
def test_the_contests_interval_keeps_its_rate_when_boxes_and_months_are_dependent(
    lesson, box, month
):
    rng = np.random.default_rng(80)
    runs, rate = 600, 0.95
    # Skewed, as the misses are; each effect has a mean of zero.
    effects = (((15, 1), box), ((1, 12), month), ((15, 12), 1))
    tables = sum(size * (rng.gamma(4, 0.5, (runs, *shape)) - 2) for shape, size in effects)
    found = pd.DataFrame(lesson.mean_gain(pd.DataFrame(gains)) for gains in tables)
    covered = ((found["95% low"] < 0) & (found["95% high"] > 0)).sum()
    assert stats.binomtest(covered, runs, rate, alternative="less").pvalue > 0.01
    # Counting the noise twice may widen it by the root of 2, and t on 11 degrees by 1.12 more.
    needed = 2 * 1.96 * tables.mean(axis=(1, 2)).std()
    assert (found["95% high"] - found["95% low"]).mean() < 1.7 * needed


# The lesson's list of the test sites behind the results that it quotes.
STATES = {"Idaho": "ID", "Nevada": "NV", "Oregon": "OR", "Washington": "WA"}
SITES = {
    station: (STATES[state], name)
    for state, row in re.findall(rf"^\| ({'|'.join(STATES)}) \| (.*) \|$", PROSE, re.MULTILINE)
    for name, station in re.findall(r"(\w[\w ]+) \((\w+)\)", row)
}
HINDSIGHT = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))["wr80"]


def test_the_sites_and_the_later_weather_are_those_of_the_hindsight_page():
    assert set(SITES) == set(HINDSIGHT["sites"].values())
    found = HINDSIGHT["thresholds"]
    others = [each["now"]["miss"]["estimate"] for name, each in found.items() if name != "min 32"]
    assert f"At {len(SITES)} of the paper's own test sites in 1991–2020" in PROSE
    assert f"by {min(others):.0f} to {max(others):.0f} at every threshold but one" in PROSE
    assert f"give {-found['min 32']['now']['bias']['estimate']:.0f} days a year too few" in PROSE

    assert all(each["r"] >= each["printed_r"] for each in found.values())
    for name in ("max 65", "max 90", "max 95", "min 0"):
        assert f"{found[name]['r']:.3f} at {name[4:]} °F"[1:] in PROSE


def test_the_listed_stations_are_sites_of_table_6(lesson, samples):
    listed = pd.read_fwf(
        samples / "normals" / "allstations.txt.gz",
        colspecs=[(0, 11), (12, 20), (21, 30), (41, 71)],
        names=["id", "latitude", "longitude", "name"],
        index_col="id",
        encoding="ascii",
        compression="gzip",
    )
    printed = helpers.corrected_table("wr80", "6")[["latitude", "longitude"]]
    degrees = printed.apply(lesson.in_degrees)
    assert len(SITES) == 21
    for station, (_, name) in SITES.items():
        assert listed.loc[station, "name"].startswith(name.upper())
        (site,) = degrees[degrees.index.str.startswith(name)].to_numpy(float)
        apart = abs(site - listed.loc[station, ["latitude", "longitude"]].abs()).max()
        # NOAA's list has Ashton 14 km from the paper's site, as the audit shows.
        assert apart < 0.07 or name == "Ashton"


def months_from_known_days(daily, element, **threshold):
    """Like the lesson's `months_of`, but a month with a few gaps is scaled up, not dropped."""
    temperature = daily[element]
    known = temperature.groupby(temperature.index.to_period("M")).count()
    percent = 100 * cm.days_beyond(temperature, **threshold) / known
    months = pd.DataFrame({"X": cm.monthly_mean(temperature), "percent": percent}).dropna()
    months["length"] = months.index.days_in_month
    months["days"] = months["length"] * months["percent"] / 100
    return months


@pytest.fixture(scope="module")
def site_months(lesson, samples):
    """The months at the listed sites, for each of the paper's thresholds."""
    folders = ["daily", "network", "hindsight/wr80"]
    file_of = {file.name: file for folder in folders for file in (samples / folder).iterdir()}
    records = {
        (state, station): cm.read_daily(file_of[f"{station}.dly.gz"])
        for station, (state, _) in SITES.items()
    }
    found = {}
    for name in HINDSIGHT["thresholds"]:
        threshold = lesson.meaning(name)
        months = {key: months_from_known_days(each, **threshold) for key, each in records.items()}
        found[name] = pd.concat(months, names=["state", "station", "period"])
    return found


def in_period(months, period):
    years = months.index.get_level_values("period").year
    if period == "the paper's years":
        in_nevada = months.index.get_level_values("state") == "NV"
        first, last = np.where(in_nevada, 1941, 1931), np.where(in_nevada, 1970, 1965)
    else:
        first, last = {"1952–53": (1952, 1953), "1991–2020": (1991, 2020)}[period]
    return months[(years >= first) & (years <= last)]


def by_calendar_month(months):
    month = months.index.get_level_values("period").month.rename("month")
    return months.groupby(["state", "station", month]).mean()


def averages(site_months, period="the paper's years"):
    return {name: by_calendar_month(in_period(each, period)) for name, each in site_months.items()}


def errors_of_the_lines(lesson, points, name):
    """Give each line's percentage of days, less the observed one."""
    entries = pd.concat(lesson.three_lines(points, name, state) for state in STATES.values())
    return entries.sub(points["percent"], axis=0)


def test_the_coverage_of_equation_2_at_every_threshold(lesson, site_months):
    found = []
    for name, means in averages(site_months).items():
        line = cm.printed_model(**lesson.meaning(name))
        single = in_period(site_months[name], "the paper's years")
        kinds = [single, means, means.query("1 <= percent <= 99")]
        found.append([lesson.coverage_of(line, points) for points in kinds])
    for covered in np.transpose(found):
        assert f"{covered.min():.0%} to {covered.max():.0%}" in PROSE


@pytest.mark.parametrize(
    ("region", "states", "row"),
    [("Idaho", ["ID"], "4 sites in Idaho"), ("combined", list(STATES.values()), "all 21 sites")],
)
def test_the_coverage_for_the_growers_threshold(lesson, site_months, region, states, row):
    line = cm.printed_model("tmax_f", at_least=85, region=region)
    single = in_period(site_months["max 85"], "the paper's years").loc[states]
    covered = [lesson.coverage_of(line, points) for points in (single, by_calendar_month(single))]
    assert "{} | {:.0%} | {:.0%} |".format(row, *covered) in PROSE


@pytest.mark.parametrize(
    ("period", "winners"),
    [("1952–53", ["probit regression"]), ("the paper's years", []), ("1991–2020", [])],
)
def test_the_contest_on_long_records(lesson, site_months, period, winners):
    points = averages(site_months, period)
    misses = pd.concat(lesson.misses(points, name) for name in points).dropna()
    overall = misses.groupby(["station", "month"]).mean()
    assert len(overall) == 12 * len(SITES)

    rivals = ["least squares", "probit regression", "expected_days"]
    scores = " | ".join(f"{overall[name].mean():.2f}" for name in ["the 1972 lines", *rivals])
    assert f"| {period} | {scores} |" in PROSE
    gains = overall[rivals].rsub(overall["the 1972 lines"], axis=0)
    ahead = [name for name in rivals if lesson.mean_gain(gains[name].unstack())["95% low"] > 0]
    assert ahead == winners


def test_least_squares_repeats_the_shortfall_of_frosts_and_likelihood_does_not(lesson, site_months):
    points = averages(site_months)["min 32"]

    def too_few(errors):
        return -errors.mul(points["length"] / 100, axis=0).sum() / len(SITES)

    short = too_few(errors_of_the_lines(lesson, points, "min 32"))
    on_the_page = HINDSIGHT["thresholds"]["min 32"]["then"]["bias"]["estimate"]
    assert short["the 1972 lines"] == pytest.approx(-on_the_page, abs=0.05)
    assert f"about {short['the 1972 lines']:.0f} frosts a year too few" in PROSE
    assert f"gives {short['least squares']:.0f} too few" in PROSE
    assert f"probit regression only {short['probit regression']:.0f}." in PROSE

    middle = points.query("5 < percent < 95")
    without_ends = cm.fit_probit(middle["X"], middle["percent"])
    assert abs(too_few(without_ends.percent(points["X"]) - points["percent"])) < 1


def test_the_months_that_are_like_the_growers(lesson, site_months):
    points = averages(site_months)
    hers = points["max 85"].query("87 <= X <= 93").index
    assert (hers.get_level_values("station").nunique(), len(hers)) == (6, 9)
    assert (
        errors_of_the_lines(lesson, points["max 85"], "max 85").loc[hers, "the 1972 lines"] < 0
    ).all()

    misses = lesson.misses(points, "max 85").loc[hers].mean()
    rivals = misses[["least squares", "probit regression", "expected_days"]]
    assert f"nine, by {misses['the 1972 lines']:.1f} days on average" in PROSE
    assert f"rivals miss by {rivals.min():.1f} to {rivals.max():.1f}" in PROSE


def test_the_errors_quoted_for_expected_days_are_the_manuals():
    manual = (paths.NOTEBOOKS.parent / "docs" / "expected-days.md").read_text(encoding="utf-8")
    now, then = re.search(
        r"by (\S+) a year, and the paper's combined line by (\S+)\.", PROSE
    ).groups()
    assert f"| Maximum at least 90 °F | {now} | {then} |" in manual


def test_malad_citys_julys(lesson, samples):
    daily = cm.read_daily(samples / "network" / "USW00024151.dly.gz")
    months = lesson.months_of(daily, "tmax_f", at_least=85)
    july = months[months.index.month == 7].mean()
    assert f"{july['X']:.1f} °F, and {0.3 * july['percent']:.1f} days in 30" in PROSE
    line = cm.printed_model("tmax_f", at_least=85, region="Idaho")
    assert 0 < 0.3 * july["percent"] - line.interval(july["X"], level=0.95)[1] < 1


@pytest.mark.parametrize(("gsod", "ghcn"), [("99999924151", "24151"), ("72784624160", "24160")])
def test_extremes_from_hourly_readings_against_the_true_ones(samples, gsod, ghcn):
    hourly = cm.read_daily(paths.OBSERVED / "gsod-west" / f"{gsod}.csv.gz")
    true = cm.read_daily(samples / "network" / f"USW000{ghcn}.dly.gz")
    error = (hourly[["tmax_f", "tmin_f"]] - true[["tmax_f", "tmin_f"]]).mean()
    assert abs(error["tmax_f"]) < 0.5
    assert 1.65 <= error["tmin_f"] < 1.85
    assert "minima are 1.7 to 1.8 °F too warm" in PROSE
