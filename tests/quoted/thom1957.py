"""The phrases of the first-snowfall lesson whose numbers no cell close by shows."""

import json

import numpy as np
from scipy import stats

from helpers import paths

GIVEN = [
    # These define the event, the calendar and the length of a class.
    "about 50 minutes",
    "(2.5 cm)",
    "in 24 hours",
    "26 December is day 360 and 5 January is day 5",
    "1 July",
    "30 June",
    "(t > 365)",
    "on day 1, and on day 2",
    "all 365 days",
    "as day 366",
    "29 February as 28 February",
    "32 °F",
    # These are the risks, the prices and the levels of confidence that we choose.
    ".05 date",
    ".10 date",
    ".90 date",
    ".90 quantile",
    ".05, .10, .30 and .90",
    "and not 0.90",
    "ten chances of 0.05",
    "[0.05/p]",
    "late costs 0.95",
    "19 times as much",
    "a late one 0.70",
    "middle 90% of",
    "range of 90% of",
    "90% confidence interval",
    "90% interval",
    "95% confidence interval",
    "95% interval",
    # These are settings of simulations.
    "2,000 refits",
    "with an autocorrelation of 0.3",
    # These are the inputs of tasks and exercises.
    "2% a day",
    "ready on day 160",
    "on day 200, on day 150",
    "east of 95°W",
    "1 February",
    # These are the paper's own words.
    "once in 20 years, once in 10, about once in 3",
]


def computed(lesson):
    return [
        *_from_the_table(lesson),
        *_recomputed_table(lesson),
        *_first_class(lesson),
        *_shape(lesson),
        *_contest(lesson),
        *_homework(lesson),
        *_later_weather(lesson),
        *_audit(lesson),
    ]


def _in_full(lesson, day):
    date = lesson.CALENDAR[round(day) - 1]
    return f"{date.day} {date.month_name()}"


def _from_the_table(lesson):
    rows = lesson.thom_rows
    stations = lesson.ledger.numbers("text").loc["stations in Table 1", "caption"]
    lacking = stations - len(rows)
    anniston, chicago = rows.loc["Anniston, Ala."], rows.loc["Chicago, Ill."]
    little_rock, raleigh = rows.loc["Little Rock, Ark."], rows.loc["Raleigh, N. C."]
    greenville = _in_full(lesson, lesson.printed_day)
    new_york = "New York, N. Y."
    erie = rows.loc["Erie, Pa.", "mean"]
    erie_miss = lesson.thom_misses.loc["Erie, Pa."].mean()
    return [
        f"done for {stations:.0f} of",
        f"holds {len(rows)} of the {stations:.0f} stations",
        f"there were {stations:.0f} stations",
        f"the other {lacking:.0f}",
        f"the {lacking:.0f} stations that our copy lacks",
        f"only {anniston.n * anniston.p:.0f} of {anniston.n:.0f}",
        f"where $p$ is {anniston.p}",
        f"a $p$ of {lesson.greenville.p:.2f}",
        f"its printed {lesson.thom_printed.loc['Pocatello, Idaho', '.30']}",
        f"mean is printed as {lesson.date_of(erie)}",
        f"it becomes {lesson.date_of(erie + erie_miss)}",
        f"Chicago has {chicago.n:.0f} seasons",
        f"an $s$ of {chicago.s} days",
        f"Arkansas, has a mean date of {_in_full(lesson, little_rock['mean'])}",
        f"Carolina, where the mean date is {_in_full(lesson, raleigh['mean'])}",
        f"for Greenville, {greenville}",
        f"ready on {greenville}, his",
        f"longest records have {rows['n'].max():.0f} seasons",
        f"New York's .05 date, {lesson.thom_printed.loc[new_york, '.05']}",
        f"supports our {lesson.date_of(lesson.our_dates.loc[new_york, '.05'])}",
    ]


def _recomputed_table(lesson):
    least = lesson.ledger.printed("text").loc["least p included", "3"]
    columbia = "Columbia, Mo.", ".05"
    ours = lesson.date_of(lesson.our_dates.loc[columbia])
    assert ours == lesson.date_of(lesson.from_normal_table.loc[columbia])
    return [
        f"have a $p$ below {least}",
        f"We get {ours} there either way",
        f"the printed {lesson.thom_printed.loc[columbia]} fits",
        f"leaves {len(lesson.disagreeing) - _explained_by_rounding_x(lesson)} cells",
    ]


def _explained_by_rounding_x(lesson):
    return lesson.ledger.cells("1", "explained")["note"].str.startswith("A normal table").sum()


def _first_class(lesson):
    days = lesson.ten["day"].dropna()
    squares = ((days - days.mean()) ** 2).sum()
    mean = lesson.anniston["mean"]
    lead = mean - lesson.thom_quantile(0.05, **lesson.anniston)
    duluth, chicago, greenville = (
        _in_full(lesson, lesson.our_dates.loc[town, ".05"])
        for town in ("Duluth, Minn.", "Chicago, Ill.", "Greenville, S. C.")
    )
    return [
        f"add up to {days.sum():.0f}, and dividing by {len(days)}",
        f"which is {_in_full(lesson, days.mean())}",
        f"add up to {squares:.0f}. Divide by {len(days) - 1}",
        f"{lead:.0f} days before {_in_full(lesson, mean)}",
        f"{duluth} in Duluth, {chicago} in Chicago and {greenville} in Greenville",
    ]


def _shape(lesson):
    results = lesson.first_dates
    return [
        f"whose {len(lesson.southern):,} simulated",
        f"the {len(lesson.southern):,} **simulated**",
        f"each of {lesson.greer_fit.n} seasons",
        f"But {lesson.greer_days.count()} dates",
        f"a skewness of {results['skewness'].median():.1f}",
        f"{len(results)} long",
        f"each has {results['seasons'].min()} seasons or more",
        f"in more than {np.floor(10 * results['p'].min()) / 10:.0%} of them",
    ]


def _contest(lesson):
    from_ten = lesson.pooled.loc[10, "mean score"]
    excess = from_ten / from_ten["Thom"] - 1
    caught = lesson.pooled["caught out (%)"]
    return [
        f"about {excess['counting']:.0%} better than counting",
        f"under {np.ceil(100 * excess['hazard']):.0f}% better than the hazard",
        f"between about {caught.min():.0f}% and {caught.max():.0f}% of the time",
    ]


def _homework(lesson):
    days = lesson.greer_days
    caught = (days < lesson.day_of("1/18")).sum()
    low, high = stats.binomtest(caught, len(days)).proportion_ci()
    early = (days < lesson.printed_day).sum()
    eastern = lesson.eastern
    slope = np.polyfit(eastern["latitude"], eastern["mean"], 1)[0]
    kilometres_in_a_degree = 111
    last_often_snowless = eastern.query("p < 0.9")["latitude"].max()
    return [
        f"some {kilometres_in_a_degree / -slope:.0f} km a day",
        f"North of about {np.ceil(last_often_snowless):.0f}°N",
        f"to about {eastern.query('latitude < 34')['p'].median():.1f} within",
        f"or {_in_full(lesson, lesson.spring.quantile(0.9))}",
        f"every one of the {len(days)}",
        f"seasons, or {caught / len(days):.0%}",
        f"{caught / len(days):.0%} is set against",
        f"runs from {low:.0%} to {high:.0%}",
        f"beaten in {early} of Greer's {len(days)} later seasons, or {early / len(days):.0%}",
        f"treat {early} of {len(days)} as proof",
        f"those seasons gives {_in_full(lesson, lesson.greer_fit.quantile(0.05))}",
    ]


def _later_weather(lesson):
    later = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))["thom1957"]
    five, ten = (later["beaten"]["all"][label] for label in (".05", ".10"))
    (greer,) = (town for town in later["by_town"] if town["id"] == "USW00003870")
    return [
        f"At {later['towns']} of his towns, in {later['seasons']} winters",
        "in {estimate:.1%} of winters (90% interval {low:.1%} to {high:.1%})".format(**five),
        ".10 date in {estimate:.1%} ({low:.1%} to {high:.1%})".format(**ten),
        f"uses {greer['seasons']} of Greer's {lesson.greer_fit.n} seasons",
        f"our classes used {lesson.greer_fit.n}",
    ]


def _audit(lesson):
    printed = lesson.thom_printed
    mean = printed["mean"]
    return [
        f"Syracuse's {mean['Syracuse, N. Y.']} and Pittsburgh's {mean['Pittsburgh, Pa.']}",
        f"Cincinnati's {mean['Cincinnati, Ohio']} needs two, and Erie's {mean['Erie, Pa.']}",
        f"and not {printed.loc['Syracuse, N. Y.', 's']}",
        f"$p$ of {printed.loc['Dallas, Tex.', 'p']}",
        f"The printed {printed.loc['Dallas, Tex.', 'p']}",
        f"exact mean of {lesson.anniston['mean']}",
    ]
