"""The sources of the numbers that the lesson on precipitable water quotes."""

from scipy import stats

GIVEN = [
    # These describe Baker's study, or are his own words.
    "up to 19 years of weather balloons",
    "his 34 equations",
    "*bins* 0.05 inch wide",
    "layers 50 mb thick",
    "every 50 mb",
    "in place of the 1000",
    "leaving out 29 February",
    "of up to 190 values",
    "*fails* it under 0.01",
    'a printed 42 means "between 42 and 43"',
    "42 may mean 42.0 to 42.9",
    "start the range at 41.95",
    "its Amarillo row repeats pentad 21",
    # These are conventions and definitions.
    "$(i - 0.5)/N$",
    "95 times in 100",
    "5 times in 100",
    "the usual 1.96",
    "each at the 5% level",
    "this 5% limit",
    "at the 1% level",
    "the middle 95% of",
    '"100-year depth" has a chance of 1 in 100',
    "more than 100%",
    # These are the lesson's own settings and examples.
    "A forecast of 0.8 scores",
    "or 0.3, or a cautious",
    "The true chance, 0.3,",
    "classes of 50 minutes",
    "25 days",
    "9,000 summers, each with 30",
    "30 spells",
    "on the 10-year depth",
    "For $T = 10$ years",
    "4,000 such",
    "a sample of 100 seldom",
    # These are the inputs of tasks and exercises.
    "over 15 days",
    "significance level of 1%",
    "70 years",
    "the latest 30 years",
    "19 annual maxima",
    "For 19 years",
    # These come from other works.
    "Association*, 69, 1974",
    "any $N$ over 30",
    "up to 300 mb",
    "add 10 to 20 per cent",
    "none above 5 km",
]


def computed(lesson):
    parts = [dates, shapes, chances, rejections, contest, extremes, exercises, bakers_tables, audit]
    return [phrase for part in parts for phrase in part(lesson)]


def dates(lesson):
    first, last = lesson.calendar["first"], lesson.calendar["last"]
    printed = lesson.ledger.printed("A")
    monsoon = lesson.calendar[lesson.in_monsoon].index

    def span(start, end):
        return f"{first[start].split()[0]}–{last[end]}"

    return [
        f"into {len(lesson.calendar)} *pentads*",
        f"Pentad 10, our worked example, is {span(10, 10)}",
        f"pentad 40, {span(40, 40)}",
        f"on {span(53, 53)}? That is pentad 53",
        f"San Antonio on {span(47, 47)}",
        f"the values of {span(38, 42)}",
        f"on {first[37]} to {last[37]} 2012",
        f"run from {first[monsoon[0]]} to {last[monsoon[-1]]}",
        f"pentad 28, which is printed as ending on {printed.loc['28', 'last']} "
        f"and should end on {last[28]}",
        f"These {printed.size} dates",
    ]


def shapes(lesson):
    means = lesson.tucson_moments["mean"]
    fit = lesson.february_fit
    return [
        f"about {round(lesson.feet, -3):,.0f} feet up",
        f"dry, near {lesson.february_counts.idxmax():.1f} inch",
        f"The mean is {lesson.powers['x'].mean():.0f}.",
        f"averages {means[10]:.2f} inch in mid-February and {means[40]:.2f} inches in mid-July",
        f"{1000 * fit.cdf(0.4):.0f} thousandths",
        f"February's skewness, {fit.skewness:.2f}",
        f"an autocorrelation of {lesson.TUCSON_RHO:.2f}",
        f"the curve expects about {lesson.large.loc[0.3, 'E']:.0f}",
        f"\\pi}}$, or {2 * stats.norm.pdf(0):.2f}",
    ]


def chances(lesson):
    tucson, printed = lesson.tucson_chances[1.0], lesson.appendix_b["1.00"]
    return [
        f"{tucson['15 February']:.0f}% in mid-February and {tucson['15 July']:.0f}% in mid-July",
        f"{printed['40 SAT']:.0f}% at San Antonio",
        f"{printed['40 ABQ']:.0f}% at Albuquerque",
    ]


def rejections(lesson):
    rejected = lesson.tucson_moments["skewness"].abs() > lesson.SKEWNESS_LIMIT
    dry, monsoon = rejected[~lesson.in_monsoon], rejected[lesson.in_monsoon]

    def skewness_without(pentad, year):
        other_years = lesson.tucson_record.loc[pentad].drop(year).stack().to_frame()
        return lesson.four_moments(other_years)["skewness"].item()

    return [
        f"{dry.sum()} of the {len(dry)} pentads are rejected",
        f"without 2018 its skewness rises to {skewness_without(10, 2018):.2f}",
        f"skewness shrinks to {skewness_without(40, 2011):.2f}".replace("-", "−"),
        f"The other {(~monsoon).sum()} pass",
    ]


def contest(lesson):
    scores = lesson.tucson_scores.mean()
    gains = [1 - scores[f"{name}, pooled"] / scores[name] for name in lesson.CONTESTANTS]
    pooled = lesson.by_baker(lesson.with_neighbours(lesson.before_2019), 1)
    return [
        f"left in, the share is {(lesson.february_water >= 1).mean():.3f}",
        f"begins to rise at pentad {lesson.calendar.index[pooled > 0.02][0]}",
        f"$(0.8 - 1)^2 = {(0.8 - 1) ** 2:.2f}$",
        f"$(0.8 - 0)^2 = {0.8**2:.2f}$",
        f"off by 0.1 adds only {0.1**2:.2f}",
        f"margin is about {stats.t.ppf(0.975, len(lesson.tucson_scores) - 1):.1f} standard errors",
        *(f"by about {gain:.0%}" for gain in gains),
    ]


def extremes(lesson):
    low, high = lesson.tucson_line.interval(100)
    return [
        f"$F$ is {1 - 1 / 10} and $y$ is {stats.gumbel_r.isf(1 / 10):.2f}",
        f"100-year depth of {lesson.tucson_line.return_level(100):.2f} inches",
        f"interval from {low:.2f} to {high:.2f}",
    ]


def exercises(lesson):
    _, mean, s, skewness, kurtosis = lesson.tucson_moments.loc[53]
    september = lesson.cm.AdjustedNormal(mean, s, skewness, kurtosis)
    persistent = lesson.persistent_normal(0.8, years=20)
    counted = (lesson.july_early >= 1.25).mean()
    happened = lesson.july_late >= 1.25
    return [
        f"skewness falls from {lesson.february_fit.skewness:.2f}",
        f"kurtosis from {lesson.february_fit.kurtosis:.2f}",
        f"what is left: {september.sf(0.9):.1%}",
        f"which gives {stats.norm.sf(0.9, mean, s):.0%}",
        f"about {persistent.mean().std() * len(persistent) ** 0.5:.1f} times that of Equation 10",
        f"Counting gives {counted:.3f}, and scores {((counted - happened) ** 2).mean():.3f}",
        f"in {happened.mean():.0%} of their values",
    ]


def bakers_tables(lesson):
    t2, t4, t5, t6, t7 = (lesson.ledger.numbers(label).loc[lesson.CODES].sum() for label in "24567")
    printed = lesson.prose
    every, warm = len(lesson.CODES) * len(lesson.calendar), len(lesson.CODES) * 38
    left_out = every - t2["Cornu"]
    no_test = printed["pentads that pass no test"]
    return [
        f"own {every} samples, {len(lesson.calendar)} at each",
        "between {} and {}".format(*lesson.CORNU_AT_5),
        f"only {lesson.t3['pentads'].sum()} of his {every}",
        f"Only {t2['all three']:.0f} of the {every}",
        f"only {t2['positive kurtosis']:.0f} clear",
        f"leaves out {no_test} samples",
        f"That leaves {every - t2['positive kurtosis']:.0f}, "
        f"which the text gives as {printed['pentads that are not normal']}",
        f"all {len(lesson.as_printed)} rows",
        f"from {lesson.calendar.loc[22, 'first']} to {lesson.calendar.loc[59, 'last']}",
        f"turn about {printed['rain from summer storms, share of the water']}",
        f"winter storms {printed['rain from winter storms, share of the water']}",
        f"{printed['share of the water below 10,000 ft']} of the water below 10,000 feet",
        f"leaves out {left_out:.0f}",
        f"Of the {t4['all year']:.0f} mild pentads, {t4['22 to 59']:.0f} are",
        f"failed {every - t6['all year']:.0f} of the {every}",
        f"K-S passed {t7['fail, pass']:.0f} samples",
        f"{t5['pass']:.0f} of {every} is {t5['pass'] / every:.1%}, "
        f"not {printed['chi-square pass, share']}",
        f"{t5['pass 22 to 59'] / warm:.0%} passed chi-square",
        f"about {round(t6['22 to 59'] / warm, 1):.0%} passed K-S",
    ]


def audit(lesson):
    informative = lesson.trials.query("cell == '1 to 99' and `error in points` == 5")
    return [
        f"gives back {(~lesson.bad).sum()} of the {len(lesson.bad)} rows",
        f"about {5000 * round(len(lesson.trials) / 5000):,} fits",
        f"{informative['fooled'].mean():.0%} of errors of five",
    ]
