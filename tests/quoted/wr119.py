"""The numbers in the prose of lesson 5 that no cell close by shows."""

import numpy as np

GIVEN = [
    # These name the levels of a sounding.
    "850 and 500 mb",
    "500 mb",
    "500-mb",
    "850-mb level",
    "850 mb is underground",
    "700 mb",
    "800 mb",
    "T_{500}",
    # These are settings, definitions and examples of ours.
    "about 50 minutes",
    "20 °C or more",
    "about 10 °C above",
    "true chance 95% of the time",
    "95% intervals",
    "90% interval",
    "Intervals of 95%",
    "forecast of 30%",
    "about 30% of the forecasts of 30%",
    "at the 5% level",
    "chance of 20% is odds of 0.25",
    "0.7^2 = 0.49",
    "0.3^2 = 0.09",
    "dated 2 July",
    "hailstorms, 2 June 1999",
    "from 1 June 1962",
    '+6 means "6 °C above',
    # These are a parcel's rates of cooling.
    "9.8 °C per km",
    "5 °C per km",
    "rates of 9.8 and 5",
    # These are the inputs of exercises.
    "| 12 | 14 | 16 | 6 | 8 | 10 |",
    "| −9 | −7 | −8 | −12 | −10 | −11 |",
    "q^4 = 0.6",
    "b = 0.5",
    "1,600 m above the sea",
]


def computed(lesson):
    return [
        *_from_the_papers_survey(lesson),
        *_from_the_papers_counts(lesson),
        *_from_the_papers_appendix(lesson),
        *_of_the_soundings(lesson),
        *_of_the_six_days(lesson),
        *_of_the_nevada_days(lesson),
        *_of_the_exercises(lesson),
    ]


def _signed(value):
    return f"{value:.0f}".replace("-", "−")


def _from_the_papers_survey(lesson):
    said = lesson.said
    least, most = (said[f"echoes before the sounding, {end}"] for end in ("from", "to"))
    quiet_until = said["end of the quiet hours, LST"]
    return [
        f"{said['side of a box, km']:.0f} km on a side",
        f"months have {lesson.two_seasons:.0f} days",
        f"He surveyed {said['days surveyed']:.0f}",
        f"{said['echoless days']:.0f} had no echo",
        f"{said['days without a sounding']:.0f} had no sounding",
        f"only {least:.0f} to {most:.0f}% of the echoes",
        f"midnight to {quiet_until / 100:.0f} am",
        f"midnight and {quiet_until:04.0f}",
        f"{said['hour of the sounding, Z']:.0f} UTC",
        f"with {said['hour of the sounding, LST']:04.0f} local",
        f"the hour is {lesson.standard_time[lesson.hour_cell] / 100:.0f} am",
        f"the paper's {said['hour of the sounding, LST'] / 100:.0f} am",
    ]


def _from_the_papers_counts(lesson):
    said = lesson.said
    mojave, mead, cedar = (said[f"{at} at that K"] for at in ("Mojave", "Lake Mead", "Cedar City"))
    top_k = said["highest K used"]
    return [
        f"from {_signed(said['lowest K'])} to {said['highest K']:.0f}",
        f"{_signed(said['lowest Z'])} to {said['highest Z']:.0f}",
        f"the target is {said['highest Z'] - said['lowest Z']:.0f} wide",
        f"K of {top_k - 2:.0f}, {top_k - 1:.0f} and {top_k:.0f}",
        f"K from {_signed(said['lowest K used'])} to {top_k:.0f}",
        f"{_signed(said['lowest Z'])} to {said['highest Z used']:.0f}",
        f"make {said['K classes']:.0f} and {said['Z classes']:.0f} classes",
        f"K of {said['K at the quoted points']:.0f}",
        f"{mojave:.0f}% of days over the Mojave",
        f"{mojave:.0f}% chance over the Mojave",
        f"{mead:.0f}% of days at Lake Mead",
        f"{mead:.0f}% at Lake Mead",
        f"{cedar:.0f}% around Cedar City",
        f"{mojave:.0f}% and {said['Mojave at that Z']:.0f}% in the Mojave",
        f"{cedar:.0f}% and {said['Cedar City at that Z']:.0f}% at Cedar City",
        f"detects rain {said['detectability in the Mojave area']:.0f}% of the time",
    ]


def _from_the_papers_appendix(lesson):
    said, kept = lesson.said, lesson.kept_of_each
    high, even, low = lesson.stated
    by_nine, by_k = said["variance explained by the regression"], said["variance explained by K"]
    inflation = lesson.other_days / lesson.cb_days
    return [
        f"{said['available days']:,.0f} mornings",
        f"only {kept:.0f} days of each kind",
        f"the first {kept:.0f} of each",
        f"{lesson.cb_days:.0f} days with a thundercloud (Cb) and {lesson.other_days:.0f} without",
        f"his {said['cases ranked']:.0f} days",
        f"groups of {said['cases in a group']:.0f}",
        f"in {said['constant of Equation 2']:.0f} for instance",
        f"where the {said['constant of Equation 2']:.0f} in his",
        f"survivors explained {by_nine:.0f}%",
        f"near {said['surface pressure, mb']:.0f} mb",
        f"about {said['share of Cb days in June-September']:.0f}% of Yucca Flat's",
        f"tested at the {said['level of the F test']:.0f}% level",
        f"group, near {said['frequency in the overlapping group']:.0f}%",
        f"end on {lesson.as_printed['date of the 300th non-Cb day', 'V']}",
        f"{by_nine:.0f}% of the variance, against {by_k:.0f}%",
        f"{by_nine:.0f}% of the variance and K only {by_k:.0f}%",
        f"over {high:.0f}% when $Z$ is below −4, {even:.0f}% at zero, and under {low:.0f}%",
        f"it gives {even:.0f}% where",
        f'"{even:.0f}%" is really {lesson.real.iloc[1]:.0f}%',
        f"about {inflation:.1f}, everywhere",
        f"{inflation:.1f} times too high",
    ]


def _of_the_soundings(lesson):
    candidates = len(lesson.candidate_names)
    return [
        f"rose from {lesson.ground['ELP'].item():,.0f} m",
        f"{lesson.yucca_flat_m:,} m",
        f"El Paso's was {lesson.at_el_paso['pressure_surface_hpa']:.0f} mb",
        f"about {round(lesson.yucca_flat_m - 1000 * lesson.km[888], -2):.0f} m lower",
        f"about {lesson.km[850]:.1f} and {lesson.km[500]:.0f} km above the sea",
        f"raised its skill from {lesson.tucson_skill['z_from_the_ground']:.2f}",
        f"offered {candidates} candidates",
        f"all {candidates} candidates",
        f"picked from {candidates}",
        f"made {candidates} columns",
    ]


def _of_the_six_days(lesson):
    means = lesson.six.groupby(lesson.kind).mean().map(_signed)
    quiet, stormy = (" and ".join(means.loc[kind]) for kind in ("quiet", "stormy"))
    xx, xy, yy = lesson.products[["x²", "xy", "y²"]].sum()
    return [
        f"means are {quiet}, and the stormy days' are {stormy}",
        f"add up to {xx:.0f}, {xy:.0f} and {yy:.0f}",
    ]


def _of_the_nevada_days(lesson):
    skills = lesson.skill_1953.drop("climatology")
    return [
        f"skills of {skills.min():.2f} to {skills.max():.2f}",
        f"our {len(lesson.balanced)} days",
        f"the real {lesson.rate_1952:.0%}",
        f"about {lesson.elimination.steps['limit'].iloc[0]:.2f} in 95% of samples",
        f"real candidates explained {lesson.elimination.r_squared:.0%}",
        f"the dew point's {lesson.dew_point_share:.0%}",
        f"{len(lesson.forecasts)} forecasts",
    ]


def _of_the_exercises(lesson):
    early, late = lesson.classes_1952.loc[10], lesson.classes_1953.loc[10]
    quiet = np.mean([[12, 14, 16], [-9, -7, -8]], axis=1)
    stormy = np.mean([[6, 8, 10], [-12, -10, -11]], axis=1)
    return [
        f"0.6^{{9/4}} = {1 - lesson.nine_boxes:.2f}",
        f"{late['storms']:.0f} of the {late['days']:.0f} days",
        f"against {early['frequency']:.2f} in 1952",
        f"quiet means are {' and '.join(map(_signed, quiet))}",
        f"stormy means {' and '.join(map(_signed, stormy))}",
        f"true chance of only {lesson.corrected(0.4, lesson.yucca_rate):.2f}",
        f"This run gives {lesson.false_alarms:.2f}",
        f"is {122 * (1 - 0.8**2) / (1 + 0.8**2):.0f} days",
    ]
