"""Programs that use the library's own package, and the names and arguments of 9e53d1b.

Everything but the shipped observations is made up or simulated.
"""

import io
import tempfile
import warnings
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import climate_memoranda as cm
import helpers
from helpers.paths import OBSERVED

GREER = OBSERVED / "greer.dly.gz"


@cache
def _greer():
    return cm.read_daily(GREER).loc["1963":"2010"]


def _simulated_water():
    times = pd.date_range("2001-01-01", "2006-12-31 12:00", freq="12h")
    return pd.Series(np.random.default_rng(0).gamma(6, 0.15, len(times)), times)


def _simulated_days():
    rng = np.random.default_rng(0)
    predictors = pd.DataFrame(rng.normal(25, 6, (400, 3)), columns=["k", "wind", "noise"])
    storms = predictors["k"] - predictors["wind"] / 2 + rng.normal(0, 5, 400) > 15
    return predictors, storms


def _read(text, **options):
    return cm.read_daily(io.StringIO(text), **options)


def precipitation_and_depth():
    daily = cm.read_daily(GREER, also=["precip_in", "depth_in"])
    return daily.loc["1988-01-05":"1988-01-12"], daily.attrs["station"]


def kept_values_and_overlapping_files():
    crossed = _read("date,tmax_f,tmin_f\n2001-01-01,30,40\n2001-01-02,50,40\n", keep="crossed")
    files = [io.StringIO(f"date,tmax_f\n2001-01-01,{high}\n") for high in (50, 60)]
    return crossed, cm.read_daily(files, prefer="last")


def the_options_that_a_file_needs():
    try:
        _read("date,tmax\n2001-01-01,20.5\n")
    except cm.OptionsNeeded as error:
        return error.options["units"]
    return "accepted"


def converted_files_of_known_publishers():
    german = _read("STATIONS_ID;MESS_DATUM;TXK;TNK\n7;20010701;86.5;61.2\n", units="us")
    # The release warned that it had overruled the publisher.
    with warnings.catch_warnings(action="ignore", category=cm.DataWarning):
        dutch = _read("STN,YYYYMMDD,TX,TN\n260,20010101,7.5,2.5\n", units="metric")
    return german, dutch


def the_kinds_and_topics_of_notes():
    daily = _read("date,tmax_f,tmin_f\n2001-01-01,30,40\n2001-01-02,50,40\n")
    return {f"{note.kind.name} {note.topic}" for note in cm.report(daily)}


def save_and_find():
    with tempfile.TemporaryDirectory() as folder:
        cm.save_csv(_greer().loc["1988-01"], Path(folder) / "greer.csv")
        saved = cm.read_daily(Path(folder) / "greer.csv")
    by_position = cm.find_stations(near=(39.70, -104.95), limit=3)
    return saved, by_position[["id", "distance_km"]], cm.find_stations("LAX")["id"].iloc[0]


def a_position_written_as_text():
    return helpers.find_stations(near="39.70, -104.95", limit=3)[["id", "distance_km"]]


def the_normals_and_trends_of_a_briefing():
    briefing = cm.station_briefing(GREER, years=(1971, 2000), freeze_f=28)
    rows = briefing.table.query("key in ['cold_nights', 'first_freeze_mean']")
    columns = ["key", "period", "unit", "years", "estimate", "date", "events"]
    about = briefing.name, briefing.place, bool(briefing.summary), len(briefing.daily)
    return rows[columns].to_numpy(), briefing.yearly["cold_nights"], about


def a_briefing_without_comparison_still_has_its_normal():
    return set(cm.station_briefing(GREER, compare=None).table["period"])


def a_trend_asked_of_the_old_name():
    return set(helpers.station_briefing(GREER, compare="trend").table["period"])


def a_network():
    rows = cm.summarize_stations([GREER], years=(1971, 2000), progress=False, keep="zeros")
    return rows[["days_90f_per_year", "first_snow_p", "thunder_k", "tmax_years_used", "latitude"]]


def counts_of_thunder():
    monthly = cm.event_days(_greer())
    fit = cm.fit_counts(cm.annual_total(monthly))
    rebuilt = cm.CountFit(fit.model, fit.method, fit.n, fit.mean, fit.variance, fit.k)
    return fit, rebuilt.sf(50), cm.thunder_days(_greer()).loc["1970-07"]


def first_dates():
    fit = cm.fit_first_dates(cm.first_snowfall(_greer()))
    freezes = cm.fit_first_dates(cm.freeze_dates(_greer(), first_month=8))
    anniston = cm.FirstDateFit(mean_day=216.6, s=32.1, n=45, p=0.2889)
    return fit, cm.season_date(freezes.ppf(0.1)), anniston.cdf(cm.season_day("2001-01-15"))


def thoms_table():
    return cm.thom_row("USW00094728"), cm.thom_stations().head()


def days_beyond_a_temperature():
    tmax = _greer()["tmax_f"]
    days = cm.days_beyond(tmax, at_least=90)
    fit = cm.fit_probit(cm.monthly_mean(tmax), 100 * days / days.index.days_in_month)
    printed = cm.printed_model("tmax_f", at_least=90, follow_advice=False)
    normals = _greer()[["tmax_f", "tmin_f"]].groupby(_greer().index.month).mean()
    expected = cm.expected_days(normals["tmax_f"], normals["tmin_f"], at_least=90)
    return fit, fit.interval(88), printed.predict(88), cm.probit([5, 95]), expected


def water_through_the_year():
    fit = cm.fit_adjusted_normal(cm.by_pentad(_simulated_water()).unstack())
    rounded = cm.AdjustedNormal(1.03, 0.38, 0.62, -0.67)
    gumbel = cm.fit_gumbel(cm.annual_maxima(_simulated_water(), months=[7, 8]))
    return fit.sf(1), rounded.ppf(0.9), gumbel, gumbel.interval(20)


def indices_of_soundings():
    levels = cm.read_soundings(OBSERVED / "may-1999-soundings.csv.gz")
    with warnings.catch_warnings(action="ignore", category=cm.DataWarning):
        z = cm.z_index(levels)
    return cm.precipitable_water(levels), cm.k_index(levels), z, cm.sounding_predictors(levels)[:3]


def days_with_storms():
    water = pd.concat({"A": _simulated_water()["2001"]}, names=["station", "time"])
    echoes = pd.DataFrame({"time": ["1971-07-02 03:00"], "east_km": [30], "north_km": [5]})
    surveyed = pd.date_range("1971-07-01", periods=3)
    daily_water = cm.one_a_day(water, utc_offset_hours=-8, months=[7])
    return daily_water, cm.echo_days(echoes, surveyed, utc_offset_hours=-8)


def a_local_forecast():
    predictors, storms = _simulated_days()
    cases = cm.balanced_cases(storms, each=100)
    chosen = cm.backward_elimination(predictors, cases)
    line = cm.fit_discriminant(predictors[chosen.kept], cases)
    index = line.index(predictors)
    curve = cm.fit_logistic(index, storms)
    skill = cm.brier_skill(curve.chance(index), storms, base_rate=0.3)
    return chosen, line, curve, skill, cm.even_odds(cm.ranked_groups(index, cases, size=40))


def frequencies_of_storms():
    predictors, storms = _simulated_days()
    chances = cm.fit_logistic(predictors["k"], storms).chance(predictors["k"])
    tables = [cm.by_class(predictors["k"], storms), cm.reliability(chances, storms, bins=4)]
    # The limits were too narrow for persistent weather, and have been corrected.
    return [table.drop(columns=["low", "high"]) for table in tables]


def what_a_lesson_uses():
    with redirect_stdout(io.StringIO()) as shown:
        helpers.exercises.check(1 - 0.95**10, "2.2")
    table = helpers.table(pd.DataFrame({"k": [3.9683]}, index=["Ely"]), decimals=2)
    return shown.getvalue(), repr(table), helpers.plots.BLUE, helpers.paths.PAPERS["wr74"]


def what_the_ledger_added():
    cells = helpers.read_ledger().set_index(["paper", "table", "row", "column"])
    july = cells.loc[("wr74", "12", "Jul", "Reno MXL"), ["tested_by", "candidates"]]
    return july, "Sakamoto" in repr(helpers.paper_verdicts("wr74"))
