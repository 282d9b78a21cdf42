"""The threshold-days notebook: other stations, its tasks and exercises, and its claims."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from lessons import audit_after, on_own_station, prose
from numpy.polynomial import Polynomial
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
        ("Idaho", 30 * 0.118 * peak),
    ]
    assert_replies("3.2", [30 * 0.12 * peak, 30 * 0.12 * 0.4, difference], wrong)


def test_exercise_3(lesson, greer):
    def slope(months, **options):
        return cm.fit_probit(months["X"], months["percent"], **options).slope

    months = lesson.months_of(greer, "tmin_f", at_most=32)
    kept = months.query("0 < percent < 100")
    counted = months.query("days > 0")
    long_term = slope(months.groupby(months.index.month).mean())
    wrong = [
        ("three decimals", round(slope(months), 2)),
        ("sign", -slope(months)),
        ("least squares", probit_glm(months).params[1]),
        ("long-term", long_term),
        ("long-term", cm.redo_wr80(greer).fits["min 32"].slope),
        ("not the percentages", stats.linregress(months["X"], months["percent"]).slope),
        ("not the percentages", stats.linregress(kept["X"], kept["percent"]).slope),
        ("into a percentage", stats.linregress(counted["X"], cm.probit(counted["days"])).slope),
        ("tmin_f", slope(lesson.months_of(greer, "tmax_f", at_most=32))),
    ]
    assert_replies("3.3", [slope(months), slope(months, as_printed=True), -0.113, -0.111], wrong)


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
        ("share outside", count / len(months)),
        ("the coverage", 1 - count / len(months)),
        ("not by all", len(every_month) * count / len(months)),
        ("promises", 0.05 * len(months)),
        ("Equation 1", outside(days, band["line_low_days"], band["line_high_days"])),
        ("above", (days > band["high_days"]).sum()),
        ("90%", outside(days, *model.interval(months["X"], level=0.9))),
        ("out of 30", outside(months["days"], band["low_days"], band["high_days"])),
    ]
    coverage = lesson.coverage_of(model, every_month)
    assert_replies("3.4", [count, coverage["n"] * (1 - coverage["Eq. 2"])], wrong)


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
        ("give two", errors(new, old).round(1)),
        ("has seen", errors(glm_share(probit_glm(months), test["X"]), old).round(2)),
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


def test_task_9():
    share = stats.norm.cdf(80, 85, 8)
    wrong = [
        ("one decimal", round(100 * share)),
        ("the share", share),
        ("stay below", 100 * (1 - share)),
        ("Divide", 100 * stats.norm.cdf(-5)),
        ("height", 100 * stats.norm.pdf(5 / 8)),
    ]
    assert_replies("3.9", [100 * share, 26.6, 100 * stats.norm.cdf(-0.62)], wrong)


def test_task_10():
    wrong = [
        ("two decimals", round(cm.probit(30), 1)),
        ("not a share", cm.probit(0.3)),
        ("count of days", cm.probit(9)),
        ("Bliss", stats.norm.ppf(0.3)),
    ]
    assert_replies("3.10", [cm.probit(30), 4.48], wrong)


def test_task_11(lesson):
    fit = sm.OLS(lesson.sheet["Y"], sm.add_constant(lesson.sheet["X"])).fit()
    june = lesson.sheet.loc[6]
    wrong = [
        ("sign", -fit.resid[6]),
        ("line's probit", fit.fittedvalues[6]),
        ("departure", june["y"]),
        ("capital", june["Y"] - fit.params @ [1, june["x"]]),
    ]
    from_the_worksheet = 4.03 - (-6.728 + 0.1407 * 76.08)
    assert_replies("3.11", [fit.resid[6], from_the_worksheet, 0.05, 0.06], wrong)


def test_task_12(lesson):
    points = lesson.western_points("min 32")
    fit = cm.fit_probit(points["X"], points["percent"])
    wrong = [
        ("positive", 1 / fit.slope),
        ("That is the slope", fit.slope),
        ("scatter", fit.s),
        ("65 °F", 1 / lesson.mild_fit.slope),
    ]
    assert_replies("3.12", [-1 / fit.slope, 7.3, round(1 / 0.138, 1)], wrong)


def test_task_13(lesson):
    sigma = lesson.july_sigma
    share = stats.norm.sf(84.5, 78, sigma)
    wrong = [
        ("84.5", 30 * stats.norm.sf(85, 78, sigma)),
        ("line's slope", 30 * stats.norm.sf(84.5, 78, 1 / 0.109)),
        ("stay below", 30 * (1 - share)),
        ("share", share),
        ("out of 30", 31 * share),
    ]
    assert_replies("3.13", [30 * share, 4.0, round(30 * stats.norm.sf(84.5, 78, 5.8), 1)], wrong)


def test_task_14():
    limits = cm.printed_model("tmax_f", at_least=85, region="Idaho").predict(80).iloc[0]
    days = limits[["low_days", "high_days"]].to_numpy(float)
    wrong = [
        ("one decimal", days.round()),
        ("confidence interval", limits[["line_low_days", "line_high_days"]]),
        ("probits", cm.probit(100 * days / 30)),
        ("shares of the month", days / 30),
    ]
    assert_replies("3.14", [days, days.round(1)], wrong)


def test_task_15(lesson):
    points = lesson.site_points("min 32").query("1 <= percent <= 99")
    line = lesson.lines_1972.loc["combined", "min 32"]
    Y = cm.probit(points["percent"])
    bands = [lesson.probit_limits(line, points["X"], new_point) for new_point in (False, True)]
    shares = np.array([np.mean((low <= Y) & (high >= Y)) for low, high in bands])
    mixed = lesson.coverage_of(lesson.combined_model, points)
    wrong = [
        ("two decimals", shares.round(1)),
        ("Equation 1 first", shares[::-1]),
        ("percentages", 100 * shares),
        ("both be", [mixed["Eq. 1"], mixed["Eq. 2"]]),
    ]
    assert_replies("3.15", [shares, shares.round(2)], wrong)


def test_task_16():
    chances = stats.norm.cdf([-1, -0.5])

    def ln_L(k, m):
        return k * np.log(chances) + (m - k) * np.log(1 - chances)

    wrong = [
        ("4 first", ln_L(6, 30)[::-1]),
        ("sign", -ln_L(6, 30)),
        ("number of nights", ln_L(30, 6)),
        ("not those without", ln_L(24, 30)),
        ("all of the nights", ln_L(6, 24)),
    ]
    assert_replies("3.16", [ln_L(6, 30), ln_L(6, 30).round(1)], wrong)


def test_task_17(lesson):
    points = lesson.frost_points

    def too_few(share):
        return 12 * (points["days"] - points["length"] * share).mean()

    kept = too_few(glm_share(probit_glm(points.query("1 <= percent <= 99")), points["X"]))
    wrong = [
        ("sign", -kept),
        ("every month", too_few(glm_share(probit_glm(points), points["X"]))),
        ("least squares", too_few(lesson.frost_fit.percent(points["X"]) / 100)),
    ]
    assert_replies("3.17", [kept, round(kept, 1)], wrong)


def test_task_18(lesson):
    points = lesson.sites_85.reset_index().query("87 <= X <= 93")
    errors = []
    for point in points.itertuples():
        model = cm.printed_model("tmax_f", at_least=85, region=point.state)
        errors.append(point.length * model.percent(point.X) / 100 - point.days)
    right = np.mean(errors)
    every_month = lesson.contest_errors["max 85"]
    hers = every_month.query("87 <= X <= 93")
    wrong = [
        ("one decimal", round(right)),
        ("sign", -right),
        ("every month", every_month["the 1972 lines"].mean()),
        ("fresh fits", hers["least squares"].mean()),
        ("fresh fits", hers["probit regression"].mean()),
    ]
    assert_replies("3.18", [right, round(right, 1)], wrong)


def test_task_19(lesson):
    sites = pd.read_csv(lesson.RESULTS / "coverage.csv").query("region == 'combined'")
    shares = sites["inside"] / sites["months"]
    wrong = [
        ("two decimals", round(shares.max(), 1)),
        ("percentage", 100 * shares.max()),
        ("lowest", shares.min()),
        ("together", shares.mean()),
        ("together", sites["inside"].sum() / sites["months"].sum()),
        ("Divide first", sites["inside"].max() / sites["months"].max()),
    ]
    assert_replies("3.19", [shares.max(), round(shares.max(), 2)], wrong)


def test_most_values_of_t_that_the_slip_misses_match_at_a_larger_n(lesson):
    missed = lesson.lines_1972[abs(lesson.lines_1972["t"] - lesson.slipped["t"]) > 0.000501]
    missed = missed.drop("combined")
    gaps = [abs(lesson.looked_up(missed["n"] - less) - missed["t"]) for less in (0, 1)]
    assert (np.minimum(*gaps) < 0.000501).mean() > 0.5


def test_at_each_rare_threshold_the_combined_r2_is_neither_the_best_nor_the_worst(lesson):
    R2 = lesson.rarest["R2"]
    assert R2["combined"].between(R2.min(axis=1), R2.max(axis=1), inclusive="neither").all()


def test_idahos_hot_months_lie_above_its_line_and_the_cool_ones_below(lesson):
    X = lesson.idaho_points["X"]
    assert (lesson.idaho_residuals[X > 85] > 0).mean() > 0.9
    assert (lesson.idaho_residuals[X < 77] < 0).mean() > 0.7


def test_julys_spread_gives_the_growers_days_in_long_records_too(lesson, samples):
    """At sites like hers, the formula with each month's own spread halves the 1972 lines' miss."""
    files = lesson.site_list.set_index("name")["file"]
    points = lesson.sites_85.droplevel("state").query("87 <= X <= 93")
    errors = []
    for (site, month), point in points.iterrows():
        highs = cm.read_daily(samples / files[site])["tmax_f"].loc["1931":"1970"]
        sigma = highs[highs.index.month == month].std()
        errors.append(point["length"] * stats.norm.sf(84.5, point["X"], sigma) - point["days"])
    hers = lesson.contest_errors["max 85"].query("87 <= X <= 93")
    assert np.abs(errors).mean() < hers["the 1972 lines"].abs().mean() / 2


def test_months_near_the_growers_lie_above_the_combined_line_but_inside_its_band(lesson):
    points = lesson.sites_85.query("88 <= X <= 91.5")
    assert (points["percent"] > lesson.combined_model.percent(points["X"])).all()
    assert lesson.coverage_of(lesson.combined_model, points)["Eq. 2"] == 1


def test_coverage_is_counted_as_statsmodels_intervals_give_it(lesson):
    usable = lesson.sites_85.query("1 <= percent <= 99")
    Y = cm.probit(usable["percent"])
    limits = sm.OLS(Y, sm.add_constant(usable["X"].to_numpy())).fit().get_prediction()
    found = lesson.coverages["a line fitted to these points"]
    for column, new_point in {"Eq. 1": False, "Eq. 2": True}.items():
        low, high = limits.conf_int(obs=new_point).T
        assert found[column] == pytest.approx(np.mean((low <= Y) & (high >= Y)))
    assert found["Eq. 1"] < 0.3 and found["Eq. 2"] >= 0.95


def test_equation_2_does_less_well_on_the_averages_that_are_left_out(lesson):
    inside = []
    for name in lesson.NAMES:
        ends = lesson.site_points(name).query("0 < percent < 1 or 99 < percent < 100")
        low, high = lesson.probit_limits(lesson.mended_lines.loc["combined", name], ends["X"], True)
        Y = cm.probit(ends["percent"])
        inside.extend((low <= Y) & (high >= Y))
    assert np.mean(inside) < min(found["Eq. 2"] for found in lesson.retest.values())


def test_the_months_at_the_ends_cause_the_shortfall_of_frosts(lesson):
    middle = lesson.frost_points.query("5 < percent < 95")
    fit = cm.fit_probit(middle["X"], middle["percent"])
    assert abs(lesson.frosts_too_few(Polynomial([fit.intercept, fit.slope]))) < 1
    assert lesson.frosts_too_few(lesson.by_squares) > 3 * lesson.frosts_too_few(
        lesson.by_likelihood
    )


def test_probit_regression_beats_least_squares_a_little_and_most_for_frost(lesson):
    scores = lesson.contest_misses.groupby("threshold").mean()
    gains = scores["least squares"] - scores["probit regression"]
    assert 0 < gains.mean() < 0.05
    assert gains.idxmax() == "min 32"
    assert lesson.wins.mean() > 0.8


def test_the_1972_lines_are_level_overall_but_fall_short_in_the_growers_month(lesson):
    scores = lesson.contest_misses.groupby("threshold").mean()
    assert abs((scores["the 1972 lines"] - scores["probit regression"]).mean()) < 0.02
    heat = scores.loc[[f"max {degrees}" for degrees in range(65, 100, 5)]]
    assert (heat.idxmin(axis=1) == "the 1972 lines").all()

    hers = lesson.contest_errors["max 85"].query("87 <= X <= 93")["the 1972 lines"]
    assert len(hers) == 9
    assert (hers < 0).all() and round(hers.mean()) == -2


def test_both_fresh_fits_are_about_a_day_short_in_the_growers_month(lesson):
    errors = lesson.contest_errors["max 85"].query("87 <= X <= 93").mean()
    assert round(errors["least squares"]) == -1
    assert errors["probit regression"] == pytest.approx(errors["least squares"], abs=0.1)


def test_the_page_on_expected_days_quotes_both_misses_at_the_test_sites(lesson):
    highs, lows = (lesson.site_normals[column].unstack() for column in ("tmax_f", "tmin_f"))
    misses = []
    for name in lesson.NAMES:
        threshold = lesson.meaning(name)
        element = threshold.pop("element")
        days = cm.expected_days(highs, lows, of=element, **threshold, whole_degrees=True)
        misses.append(abs(days.stack() - lesson.site_points(name)["days"]).mean())
    ours = np.mean(misses)
    printed = lesson.contest_misses["the 1972 lines"].mean()
    assert ours > printed

    page = (Path(__file__).parents[2] / "docs" / "performance.md").read_text(encoding="utf-8")
    sentence = (
        f"At {len(lesson.site_list)} of the paper's test sites, `expected_days` misses by "
        f"{ours:.2f} days a month, averaged over the paper's thirteen thresholds, "
        f"and the 1972 lines by {printed:.2f}."
    )
    assert sentence in " ".join(page.split())


def test_the_sites_and_their_results_are_those_of_the_hindsight_page(lesson):
    page = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))[PAPER]
    assert set(lesson.site_list["id"]) == set(page["sites"].values())
    for name, found in page["thresholds"].items():
        yearly_bias = 12 * lesson.contest_errors[name]["the 1972 lines"].mean()
        assert yearly_bias == pytest.approx(found["then"]["bias"]["estimate"], abs=0.05)
        assert lesson.retest[name]["our R"] == pytest.approx(found["r"], abs=0.001)
        assert lesson.retest[name]["our R"] >= found["printed_r"]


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
    for station, name in lesson.site_list.set_index("id")["name"].items():
        assert listed.loc[station, "name"].startswith(name.upper())
        (site,) = degrees[degrees.index.str.startswith(name)].to_numpy(float)
        apart = abs(site - listed.loc[station, ["latitude", "longitude"]].abs()).max()
        # NOAA's list has Ashton 14 km from the paper's site, as the audit shows.
        assert apart < 0.07 or name == "Ashton"
