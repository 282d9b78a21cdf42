"""The phrases of the thunderstorm lesson whose numbers no cell close by shows."""

import re

import numpy as np
import pandas as pd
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
    "less than .023",
    "under .023",
    "no count could exceed 55",
    "being 90% efficient",
]


def computed(lesson):
    parts = [counts, spells, fit, intervals, contests, homework, other_tables, audit]
    parts += [exceptions, reproductions, estimates_of_k]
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


def exceptions(lesson):
    small_by_moments, small_by_short = (lesson.model_gaps < 0.023).sum()
    by_moments, by_short = lesson.model_gaps.max()
    return [
        f"counts {len(lesson.minority)} months",
        f"does have {len(lesson.minority)} such months",
        f"{small_by_moments} gaps are under .023, and the largest is {by_moments:.3f}",
        f"{small_by_short} are, and the largest is {by_short:.3f}",
    ]


def matches(lesson, label, values):
    """How many cells of a table agree with some values, and how many are compared."""
    summary = repr(lesson.ledger.compare(label, values))
    return np.array(re.search(r"(\d+) of (\d+)", summary).groups(), dtype=int)


def reproductions(lesson):
    def reproduced(label):
        return lesson.probabilities(lesson.faulty, label).round(lesson.PROGRAM_DECIMALS)

    def tally(*labels):
        return sum(matches(lesson, label, reproduced(label)) for label in labels)

    sound = ["2A", "2B", "3A", "5A"]
    worst = max(abs(reproduced(label) - lesson.printed[label]).max(axis=None) for label in sound)
    corrected, _ = matches(lesson, "3B", lesson.probabilities(lesson.fits, "3B"))
    page, _ = matches(lesson, "10", lesson.printout(lesson.ely_short))
    september, hail = (lesson.ledger.numbers(label)["heading"] for label in ("10", "11"))
    no_hail = lesson.fits["Las Vegas", "Annual Hail"].pmf(0)
    return [
        f"all {page} printed numbers",
        "we get {} of the {} printed chances".format(*tally("3B")),
        f"Without them we get {corrected}",
        f"such as {as_printed(lesson.observed['Ely', 'Jul'][15])} for {as_printed(29 / 30)}",
        "give {} of {} chances".format(*tally(*sound)),
        f"the rest to within {np.ceil(1000 * worst) / 1000}",
        "give only {} of {}".format(*tally("4A", "4B", "5B", "6A", "6B")),
        "give {} of the {} chances in Table 8".format(*tally("8")),
        "In Table 9 the slips give {} of {}".format(*tally("9")),
        f"no hail at Las Vegas is {as_printed(no_hail)}",
        f"the number of years, {september['years']:.0f}",
        f"{september['period']:.0f} for September and {hail['period']:.0f} for hail",
    ]


def estimates_of_k(lesson):
    estimates = lesson.estimates_of_k(lesson.faulty)
    agreeing, cells = matches(lesson, "12", estimates)
    dashes = np.sum(lesson.ledger.printed("12").to_numpy() == "---")

    def by_method(table):
        headings = table.columns.str.rsplit(" ", n=1, expand=True)
        return table.set_axis(headings, axis="columns").stack(0, future_stack=True)

    printed = by_method(lesson.table_12)
    ours = by_method(pd.to_numeric(pd.Series(estimates), errors="coerce").unstack())
    gaps = abs(ours - printed)
    has_other_counts = gaps["MOM"] > 0.0005
    other_counts = np.sum(gaps[has_other_counts].to_numpy() > 0.0005)
    misses = (gaps[~has_other_counts] > 0.0005).sum()
    largest = np.ceil(1000 * gaps[~has_other_counts].max()) / 1000
    return [
        f"match {agreeing} of the {cells} cells, of which {dashes} are dashes",
        f"do {cells - agreeing} cells still disagree",
        f"account for {other_counts}",
        f"accounts for {misses['EYE']}",
        f"within {largest['EYE']} of the short",
        f"The last {misses['MXL']} are",
        f"miss by under {largest['MXL']}",
        f"the other {(gaps['MXL'] <= 0.0005).sum()} maximum-likelihood",
        f"never differ by more than {abs(printed['MXL'] - printed['EYE']).max():.3f}",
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
