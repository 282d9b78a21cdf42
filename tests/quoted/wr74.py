"""The phrases of the thunderstorm lesson whose numbers no cell close by shows."""

import numpy as np
from scipy import optimize, stats

import climate_memoranda as cm
from climate_memoranda.methods.persistence import typical_effective_size

GIVEN = [
    # These are the length of a class, the calendar, and how to read a table.
    "about 50 minutes",
    "29 February",
    "counts, 0 to 31",
    "the row for 2 days gives the share of years with 2 thunderstorm days",
    "first counted at 30 days, say, had from 26 to 30",
    # These are levels of confidence and of significance.
    "5% limit",
    "middle 90% of",
    "90% **confidence",
    "90% bootstrap",
    "90% likelihood",
    "90% **profile",
    "90% point",
    "90% intervals",
    'label "90%"',
    '"90%" intervals',
    # These are suggestions, the choices in a prediction, and the audit's settings and examples.
    "try 3, 6 and 20",
    "about 0.1, 0.01 or 0.001",
    "nearer 1%, 10% or 50%",
    "300,000 months",
    "$r$ as 0.25",
    "with 200 resamples",
    "means run from 0.5 to 5 days",
    "days of 95 °F or more",
    "400 false columns",
    "up to 20% away",
    "0.99946 became .9995",
    "ran to 30 degrees of freedom",
    "limits from 10 to 30",
    # These are the paper's own words and layout.
    "$C$ above 20",
    "advises 10 to 40 years",
    "card of 80 columns",
    "skips from 25 days to 30, 35",
    "by up to .108",
]


def computed(lesson):
    parts = [counts, spells, fit, intervals, contests, homework, other_tables, audit]
    return [phrase for part in parts for phrase in part(lesson)]


def as_printed(share):
    return f"{share:.3f}".removeprefix("0")


def counts(lesson):
    years = np.bincount(lesson.ely_september)
    none, one = years[:2]
    first_gap, second_gap = np.flatnonzero(years == 0)
    return [
        f"says that {none} of the 30 years",
        f"says that {none + one} years had one day or none, so {none + one} − {none} = {one} years",
        f"{none} years in 30 had no thunder, and {years[6:].sum()} in 30 had more",
        f"No September had {first_gap} or {second_gap} days",
        f"believes that {first_gap} is impossible",
        f"the one September with {lesson.ely_september.max()} days",
        f"a year with {lesson.ely_september.max()} days",
        f"gives a chance of only {lesson.poisson[lesson.ely_september.max()]:.3f}",
        f"limit of {stats.chi2.ppf(0.95, 29):.1f}",
    ]


def spells(lesson):
    after_stormy, after_quiet = lesson.transitions(lesson.greer_july)
    r = after_stormy - after_quiet
    return [f"differ by $r = {after_stormy:.3f} - {after_quiet:.3f}$, or about {r:.2f}"]


def fit(lesson):
    ours = lesson.ely_fit
    printed = lesson.printed_september["Sep C"]
    worst = lesson.worst_miss(("Ely", "Sep"), ours)
    return [
        f"moments gave $k = {lesson.k_moments:.2f}$",
        f"that reading as {lesson.table_12.loc['Sep', 'Ely EYE']:.3f}",
        f"is {1 - lesson.k_printed / ours.k:.0%} too small",
        f"the right one, {ours.pmf(0):.3f}",
        f"differs by only about {printed[0] - ours.pmf(0):.2f}",
        f"none by much more than {worst:.2f}",
        f"fits Ely's Septembers best has $k = {ours.k:.2f}$",
        f"is {ours.pmf(0):.3f} by our fit, and {printed[0]:.3f} as printed",
        f"is {ours.sf(5):.3f}, and {1 - printed[5]:.3f} as printed",
        f"an {ours.pmf(0):.0%} chance of no thunder",
        f"a {ours.sf(5):.0%} chance of more than five",
        f"The paper prints {printed[0]:.0%} and {1 - printed[5]:.0%}",
        f"moved the chance of no thunder by {printed[0] - ours.pmf(0):.2f}",
        f"$p = {ours.mean:.3f}/4 = {ours.mean / 4:.3f}$",
    ]


def intervals(lesson):
    point = stats.chi2.ppf(0.9, 1)
    standard_error = np.sqrt(0.9 * 0.1 / len(lesson.spell_records))
    low, high = lesson.ely_fit.interval(0)
    stormy_high, stormy_low = 1 - np.array(lesson.ely_fit.interval(5))
    return [
        f"within {point / 2:.3f} of the top",
        f"the {point / 2:.3f} on trust",
        f"worth about {typical_effective_size(len(lesson.ely_september)):.0f} independent",
        f"uncertain by about {standard_error:.2f}",
        f"between {low:.0%} and {high:.0%}",
        f"between {stormy_low:.0%} and {stormy_high:.0%}",
        f"run from {low:.0%} to {high:.0%}",
        f"and from {stormy_low:.0%} to {stormy_high:.0%}",
    ]


def contests(lesson):
    first_split = abs(1 - lesson.by_the_paper / lesson.by_counting).max()
    greer = lesson.skill.mean()
    elsewhere = lesson.ranked_skill["the paper's method"]
    return [
        f"the {lesson.greer_counts.shape[1]} years of daily reports",
        f"A forecast of 0.2 for a month with no thunder scores {0.2**2:.2f}",
        f"and {0.8**2:.2f} if there is none",
        f"scores 0.20 and the method 0.19, the skill is 100 × (1 − 0.19/0.20) = {0.01 / 0.2:.0%}",
        f"differ by only about {first_split:.0%}",
        f"gains about {greer[lesson.QUESTIONS].mean():.0f}% on average",
        f"in all {(lesson.skill['ranked'] > 0).sum()} splits, by about {greer['ranked']:.0f}%",
        f"by about {elsewhere.max():.0f}% or less",
        f"by about {elsewhere.mean():.0f}% over the whole distribution",
        f"beat counting by only about {elsewhere.mean():.0f}%",
        f"or about {1 / 31:.0%}",
    ]


def homework(lesson):
    return [*hot_days(lesson.hot_julys), *august(lesson), *greers_years(lesson.greer_counts)]


def hot_days(julys):
    mean, variance = julys.mean(), julys.var(ddof=1)
    k = mean**2 / (variance - mean)
    degrees = len(julys) - 1
    early, late = julys[:30], julys[30:]
    none = late == 0
    by_counting = np.mean((none - np.mean(early == 0)) ** 2)
    return [
        f"The mean is {mean:.1f} days and the variance {variance:.1f}",
        f"gives about {round(degrees * variance / mean, -1):.0f}",
        f"a limit of {stats.chi2.ppf(0.95, degrees):.0f} for",
        f"$k = {k:.2f}$, and Fisher's $C$ is about {(1 + k / mean) * (k + 2):.0f}",
        f"the {len(late)} held-out",
        f"average {early.mean():.0f} hot days",
        f"happened in {none.sum()} of",
        f"{none.sum()} in {len(late)} is {none.mean():.2f}",
        f"with {np.sum(early == 0)} in 30, would have scored {by_counting:.3f}",
    ]


def august(lesson):
    days = lesson.ely_august
    best = cm.fit_counts(days)

    def above_the_line(k):
        return lesson.ln_L(k, best.mean / k, days) - lesson.ln_L(best.k, best.p, days) + 1.353

    low, high = (optimize.brentq(above_the_line, best.k, end) for end in (1, 50))
    return [f"at $k = {best.k:.2f}$", f"at about {low:.1f} and {high:.0f}"]


def greers_years(monthly):
    annual = monthly.sum(axis=0)
    return [
        f"between {annual.min()} and {annual.max()}",
        f"about {annual[:30].mean():.0f} until 1992 and about {annual[30:].mean():.0f}",
    ]


def other_tables(lesson):
    hail = lesson.printed["9"]
    five_or_fewer = as_printed(hail.loc[5, "Ely C"])
    filled = np.sum(lesson.counts["Ely", "Annual Hail"] <= 3)
    hidden = lesson.counts["Winnemucca", "Ann"][-3:]
    (last_row,) = set(lesson.counts_from(lesson.observed["Winnemucca", "Ann"])[-3:])
    months = [key for key in lesson.fits if key[1] in lesson.MONTHS]
    misses = [lesson.worst_miss(key, lesson.fits[key]) for key in months]
    return [
        f"The paper fits {len(lesson.fits)} series",
        f"leaps to {as_printed(hail.loc[4, 'Ely O'])}",
        f"fill it with {filled} years in 30",
        f"all between {last_row - 4} and {last_row}",
        f"add up to {hidden.sum()}",
        f"out by as much as {np.ceil(100 * max(misses)) / 100}",
        f"adds up to {lesson.counts['Las Vegas', 'Feb'].sum()} thunder days",
        f"5 days or fewer is {five_or_fewer}",
        f"left after {five_or_fewer}",
        f"also calls {five_or_fewer}",
    ]


def audit(lesson):
    return [*odd_cells(lesson), *two_samples(lesson)]


def odd_cells(lesson):
    reno = lesson.observed["Reno", "Ann"]
    first, second = reno[reno.round(3).isin([0.799, 0.899])].unique()
    ely = lesson.computed["Ely", "Ann"]
    (repeated,) = {ely[50], ely[55]}
    reno_root = lesson.short["Reno", "Nov"].k
    from_short, from_right = lesson.readings.loc["September at Ely"]
    return [
        f"are {as_printed(first)} and {as_printed(second)} at Reno",
        f"only be {30 * first:.0f} and {30 * second:.0f} years of 30",
        f"root there is under {np.ceil(100 * reno_root) / 100}",
        f"is {from_right:.3f} from the right root and only {from_short:.3f}",
        f"Ely's {as_printed(repeated)}, printed for both 50 and 55 days",
    ]


def two_samples(lesson):
    hail = ("Ely", "Annual Hail")
    printed = as_printed(lesson.computed[hail][0])
    slipped = as_printed(cm.fit_counts(lesson.slipped).pmf(0))
    november = ", ".join(f"{share:.3f}" for share in lesson.observed["Las Vegas", "Nov"])
    elko, ely = (
        abs(lesson.days_in_all[town]["months, by O"] - lesson.days_in_all[town]["the year"])
        for town in ("Elko", "Ely")
    )
    tallied, punched, *_ = lesson.recounted["Las Vegas", "Oct"]
    gaps = [
        abs(lesson.fits[key].cdf(range(56)) - lesson.other_sample[key].cdf(range(56))).max()
        for key in lesson.undecided
    ]
    return [
        f"no hail, {printed}, to {slipped}",
        f"the right value is {as_printed(lesson.fits[hail].pmf(0))}",
        f"hail mean of {lesson.table_7.loc['Elko', 'hail mean']:.2f}",
        f"It reads {november.replace('0.', '.')}",
        f"we try {as_printed(lesson.mended_shares[1])}",
        f"miss the year by {elko:.0f} and by {ely:.0f} days",
        f"an October with {punched} days",
        f"{tallied:02} punched as {punched}",
        f"out by less than {np.ceil(100 * max(gaps)) / 100}",
    ]
