"""The phrases of the threshold-days lesson whose numbers no cell close by shows."""

import re

import numpy as np
import pandas as pd
from scipy import stats

import climate_memoranda as cm
from helpers import paths

GIVEN = [
    # These are thresholds, the grower's month, and the length of a class.
    "65 °F",
    "75 °F",
    "85 °F",
    "90 °F",
    "95 °F",
    "100 °F",
    "32 °F",
    '"min 10"',
    "not days of 85",
    "month of 30",
    "about 50 minutes",
    "at least 720 of the 731 days",
    # These define probits and intervals.
    "0% or 100%",
    "0% and 100%",
    "from 1% to 99%",
    "under 1% or over 99%",
    "3, 4, 5, 6 and 7",
    "probit is 5",
    "probit of 5",
    "95% **confidence",
    "t_{.05}",
    "in size 5% of the time",
    # These are the inputs of predictions, exercises and examples.
    "a mean of 70 °F",
    "30 nights, with 15 frosts",
    "at least 5,000 months",
    "mean minimum of 35 °F",
    # The paper gives the ranges of its three curves.
    "starts at 1%",
    "from 1% to 29%",
    "from there to 70%",
    "above 70%",
    "from there to 99.9%",
    # The paper reports these of its lost data.
    "at least 29 years of record in the Columbia Basin states, or 20 in Nevada",
    "about 3.5 to 7.5",
    # These show how rounding and printed tables work.
    "printed as .109 may have been anything from .1085 to .1095",
    "printed to .001",
    "jumps from 30 degrees",
]


def computed(lesson):
    return [
        *class_1(lesson),
        *class_2(lesson),
        *classes_3_and_4(lesson),
        *homework(lesson),
        *rest_of_the_paper(lesson),
        *slips(lesson),
        *audit(lesson),
    ]


def bare(number, decimals=3):
    """A number as the paper prints it, with no zero before the point."""
    return f"{number:.{decimals}f}".removeprefix("0")


def class_1(lesson):
    line = lesson.idaho_85
    nevada = lesson.lines_1972.loc["Nevada", "max 90"]
    Y = nevada["intercept"] + nevada["slope"] * 92
    share = lesson.to_share(Y)
    return [
        f"{len(lesson.lines_1972)} straight lines",
        f"all {len(lesson.lines_1972)} lines",
        f"{30 * lesson.to_share(lesson.Y_90):.1f} days of 85",
        f"guess was {5 + 5 * line['slope']:.1f}",
        f"between {lesson.to_share(5):.0%} and {lesson.to_share(6):.0%} of the days",
        f"at a mean of {(5 - line['intercept']) / line['slope']:.1f} °F",
        f"{-nevada['intercept']} + {nevada['slope']} × 92 = {Y:.3f}. That is {Y - 5:.3f} standard",
        f"{share:.1%} of the area to its left, and {share:.1%} of 31 days is {31 * share:.1f}",
    ]


def class_2(lesson):
    slope = lesson.idaho_85["slope"]
    july = lesson.boise_daily.query("month == 7")["tmax_f"]
    expected, _ = stats.probplot(july, fit=False)
    her_days = 30 * stats.norm.sf(84.5, 90, lesson.july_sigma)
    return [
        f"all {lesson.west_daily['station'].nunique()} of our stations",
        f"slope of {bare(slope)} thus",
        f"{1 / slope:.1f} °F",
        f"hottest of {len(july)} at about {expected.max():.1f}",
        f"the line gives about {30 * lesson.idaho_model.percent(78) / 100:.0f}",
        f"expect about {her_days:.0f} days",
        f"that range, at about {her_days:.0f}",
    ]


def classes_3_and_4(lesson):
    idaho = lesson.coverages["Idaho's line"]
    combined = lesson.coverages["the combined line"]
    single = lesson.single_months["inside"] / lesson.single_months["months"]
    mild = lesson.months_of(lesson.clemson_daily, "tmax_f", at_least=65)
    months = len(mild.query("0 < percent < 100"))
    scores = lesson.contest_misses.mean()
    return [
        f"{len(lesson.site_list)} of the",
        f"{len(lesson.site_list)} of these sites",
        f"only {idaho['Eq. 1']:.0%} of Idaho's {idaho['n']} averages",
        f"and {combined['Eq. 1']:.0%} of all {combined['n']}",
        f"held only {combined['Eq. 1']:.0%} of",
        f"with {idaho['Eq. 2']:.0%} and {combined['Eq. 2']:.0%}, and keeps",
        f"held {combined['Eq. 2']:.0%} of those averages",
        f"but only {single['combined']:.0%} of single",
        f"of the {months} months, where one in twenty would be {months / 20:.0f}",
        f"saves {scores['all or nothing'] - scores['least squares']:.1f} days a month",
        f"saves only {scores['least squares'] - scores['probit regression']:.2f} more",
        f"miss by about {scores['the 1972 lines']:.1f} days a month",
        f"both miss by about {scores['probit regression']:.1f} days a month",
    ]


def homework(lesson):
    greer_slope = cm.redo_wr80(paths.OBSERVED / "greer.dly.gz").fits["min 32"].slope
    highs = lesson.clemson_daily["tmax_f"]
    rho = highs[highs.index.month == 7].corr(highs.shift(1, freq="D"))
    P = stats.norm.sf(85, 90, 6)
    return [
        f"× {stats.norm.pdf(0):.3f} is",
        f"the slope is \N{MINUS SIGN}{-greer_slope:.3f}, almost",
        f"{rho:.1f}$, which is about its value in Clemson's Julys",
        f"(5/6) = {P:.2f}",
        f"is therefore {30 * P:.1f} days",
        f"Here that is {stats.binom.std(30, P):.1f} days",
    ]


def rest_of_the_paper(lesson):
    combined = lesson.lines_1972.loc["combined"]
    oregon = lesson.lines_1972.loc["Oregon", "n"]
    pooled = lesson.pooled
    jump = lesson.three_pieces(np.array(70.1)) - lesson.to_probit(70.1)
    least_R2 = lesson.program[[f"Eq. {number} R2" for number in (6, 7, 8)]].min()
    t_error = abs(lesson.lines_1972["t"] / lesson.derived["t"] - 1).max()
    minutes_west = -60 * lesson.found["longitude"]
    union, kosmos = (divmod(round(minutes_west[site]), 60) for site in ("Union", "Kosmos"))
    # Table 6 ends with Washington's sites.
    washington = lesson.sites.loc["Concrete":]
    totals = lesson.totals["combined months"]
    retest = pd.DataFrame(lesson.retest).T
    return [
        "probits of {:.1f} to {:.1f}".format(*lesson.of_point),
        f"down to a probit of {lesson.Y_90:.1f}",
        f"nearly {jump:.1f} probit",
        f"above {bare(np.floor(100 * least_R2) / 100, 2)}, so",
        f"none by as much as {np.ceil(100 * t_error):.0f}%",
        f"({lesson.ledger.numbers('5')['n']['min 10']:.0f} for {pooled['n']['min 10']:.0f})",
        f"({combined['mean']['max 85']:.1f} for {pooled['mean']['max 85']:.1f})",
        f"only {oregon['max 95']:.0f} months instead of {oregon['max 90']:.0f}",
        "Union at {}° {}′ west, and Kosmos at {}° {}′".format(*union, *kosmos),
        f"over {len(washington) * 35 * 12 // 1000},000 single months",
        f"more than {lesson.state_months['Washington months'].max():.0f}. That fits",
        f"{len(washington)} × 12 = {12 * len(washington)}",
        f"should be {totals['max 80']:.0f}, and 46 should be {totals['max 32']:.0f}",
        f"Equation 1 holds {retest['Eq. 1'].min():.0%} to {retest['Eq. 1'].max():.0%}",
        f"Equation 2 holds {retest['Eq. 2'].min():.0%} to {retest['Eq. 2'].max():.0%}",
    ]


def agreeing(lesson, region, label):
    """How many cells of a table agree with the slip, of how many, and how many without it."""
    if region == "combined":
        values, limits = lesson.rebuilt, lesson.rebuilt_range
    else:
        values, limits = lesson.derived.loc[region], lesson.limits_of(region)
    shown = lesson.ledger.compare(label, values, **limits, **lesson.slips_of(region))
    (slipped, cells), (right, _) = re.findall(r"(\d+) of (\d+)", repr(shown))
    return slipped, cells, right


def slips(lesson):
    squares = [bare(r**2) for r in (0.975, 0.976)]
    never = [each for each in (0.952, 0.963) if each not in set(lesson.lines_1972["R2"])]
    commonest = sorted(lesson.lines_1972["R2"].value_counts().nlargest(2).index)
    constants = pd.DataFrame(lesson.grids).iloc[0]
    best_grid = abs(constants - lesson.program["Eq. 8 coefficient 0"]).idxmin()
    exact_t = lesson.derived.loc[("Idaho-Montana", "max 85"), "t"]
    phrases = [
        "never {} or {}".format(*map(bare, never)),
        "squares of .975 and .976 are {} and {}".format(*squares),
        "{} and {} keep turning up".format(*map(bare, commonest)),
        f"start them at {best_grid.removeprefix('from ')}",
        f"which should be {exact_t:.3f}",
        f"the {lesson.pooled['n']['max 65']:.0f} points",
    ]
    of_r2 = "**Table {}**, {} of {} values of $R^2$ agree with the slip, and {} without"
    of_t = "**Table {}**, {} of {} values of $t$ agree with the slip, and {} without"
    sentences = {
        **dict.fromkeys(["1", "2", "3", "4"], of_r2),
        **dict.fromkeys(["8", "10", "11"], of_t),
        "5": "With the rounded $r$, {1} of {2} agree, and {3} without",
        "9": "**Table {}**, where {} of {} values of $t$ agrees with the slip, and {} without",
        "12": "**Table {}**, {} of {} agree with the short table of $t$, and {} without",
    }
    for region, labels in lesson.TABLES.items():
        for label in labels:
            counts = agreeing(lesson, region, label)
            phrases.append(sentences[label].format(label, *counts))
    return phrases


def audit(lesson):
    oregon_sum = lesson.lines_1972.loc[lesson.OREGON, "Sxx"]
    mended_sum = lesson.solved_for("Sxx", lesson.at_95)[lesson.OREGON]
    typed_mean = lesson.ledger.numbers("text").loc["example: mean maximum in Eq. 3", "IV"]
    return [
        f"happens to {len(lesson.weak)} cells",
        f"at least .9495, and so $R^2$ was at least {bare(0.9495**2, 4)}",
        f"far from {oregon_sum}",
        f"turns {mended_sum:.0f} into {oregon_sum}",
        f"the printed {lesson.program['Eq. 8 coefficient 0']}",
        f"one of the {len(lesson.grid)} probits",
        f"tried {len(lesson.nudges)} changes",
        f"has {typed_mean:.0f} for 90",
    ]
