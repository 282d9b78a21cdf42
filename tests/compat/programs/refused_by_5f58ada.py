"""Programs on sound but unusual data, which 4906214 ran and 5f58ada refused.

Everything but Greer's record is made up or simulated.
"""

import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import helpers

# The first release did not ship this record, so it stands for a file of the user's own.
GREER = Path(__file__).parents[3] / "data/observed/greer.dly.gz"
DAYS = pd.date_range("2001-01-01", "2006-12-31")


@cache
def _greer():
    return helpers.read_daily(GREER).loc["1963":"1992"]


def _rng():
    return np.random.default_rng(0)


def _read(text, **options):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "station.csv"
        file.write_text(text, encoding="utf-8")
        return helpers.read_daily(file, **options)


def pooled_summer_months():
    return helpers.fit_counts(helpers.event_days(_greer())[[6, 7, 8]].stack())


def pooled_julys_of_three_stations():
    julys = []
    for warmer in (0, 1, 2):
        days = helpers.days_beyond(_greer()["tmax_f"] + warmer, at_least=95)
        julys.append(days[days.index.month == 7])
    return helpers.fit_counts(pd.concat(julys))


def pooled_maxima_of_twelve_stations():
    stations = [pd.Series(each, range(1991, 2021)) for each in _rng().gumbel(100, 2, (12, 30))]
    return helpers.fit_gumbel(pd.concat(stations))


def pooled_maxima_by_period():
    years = pd.period_range("1991", "2020", freq="Y")
    stations = [pd.Series(each, years) for each in _rng().gumbel(100, 2, (3, 30))]
    return helpers.fit_gumbel(pd.concat(stations))


def five_hundred_model_years():
    return helpers.fit_gumbel(pd.Series(_rng().gumbel(100, 2, 500), name="tmax_f"))


def maxima_of_monthly_blocks():
    return helpers.fit_gumbel(_greer()["tmax_f"].resample("MS").max().to_period("M"))


def a_fit_to_each_years_days():
    july = _greer()["tmax_f"][lambda tmax: tmax.index.month == 7]
    years_by_days = july.groupby([july.index.year, july.index.day]).first().unstack()
    return helpers.fit_adjusted_normal(years_by_days)


def a_fit_to_each_days_ensemble():
    return helpers.fit_adjusted_normal(pd.DataFrame(_rng().normal(1, 0.2, (4, 50)), DAYS[:4]))


def stations_by_twelve_numbered_years():
    return helpers.fit_counts(pd.DataFrame(_rng().poisson(6, (4, 12)), columns=range(1, 13)))


def small_whole_percentages():
    from helpers.days import monthly_mean

    tmax = _greer()["tmax_f"]
    days = helpers.days_beyond(tmax, at_least=99)
    percent = (100 * days / days.index.days_in_month.to_numpy()).round()
    fit = helpers.fit_probit(monthly_mean(tmax), percent)
    return fit.intercept, fit.slope, fit.n


def a_rainfall_of_99_mm():
    return helpers.fit_gumbel([12.2, 30.5, 8.1, 99.0, 21.3, 35.8, 17.0, 14.4]).return_level(50)


def a_flood_of_999_cubic_metres():
    return helpers.fit_gumbel([212, 340, 185, 999, 410, 268, 305])


def an_anomaly_of_minus_99_mm():
    return helpers.fit_adjusted_normal([-99, -41, -12, 3, 25, 38, 86])


def energies_in_joules():
    return helpers.fit_gumbel([2.1e20, 3.4e20, 1.8e20, 2.7e20, 4.4e20])


def a_count_of_99():
    return helpers.fit_counts([12, 30, 8, 99, 21, 35, 17, 14])


def a_k_index_of_minus_9_point_9():
    from helpers.discriminant import fit_discriminant
    from helpers.forecasts import fit_logistic
    from helpers.frequencies import by_class

    k = pd.Series([-9.9, 4, 12, 18, 22, 25, 28, 31, 34, 38])
    storms = pd.Series([0, 0, 0, 1, 0, 0, 1, 0, 1, 1])
    line = fit_discriminant(k.to_frame("k"), storms)
    return helpers.fit_adjusted_normal(k), fit_logistic(k, storms), by_class(k, storms), line


def a_storm_of_99_minutes():
    from helpers.discriminant import balanced_cases

    return balanced_cases(pd.Series([0, 12, 0, 0, 99, 0, 25, 0]))


def a_wet_day_of_99_mm():
    from helpers.days import annual_max, annual_total, monthly_mean
    from helpers.extremes import annual_maxima

    rain = pd.Series(_rng().uniform(0, 30, len(DAYS)).round(1), DAYS)
    rain["2003-09-18"] = 99.0
    wet_days = annual_total(helpers.days_beyond(rain, at_least=25))
    return wet_days, monthly_mean(rain), annual_max(rain), annual_maxima(rain)


def a_cold_night_of_minus_9_point_9_c():
    tmin_c = pd.Series(_rng().uniform(-3, 20, len(DAYS)).round(1), DAYS)
    tmin_c["2004-01-23"] = -9.9
    return helpers.days_beyond(tmin_c, at_most=0)


def a_ratio_that_is_infinite_on_some_days():
    snow_to_water = pd.Series(10.0, DAYS[:59])
    snow_to_water["2001-02-03"] = np.inf
    return helpers.days_beyond(snow_to_water, at_least=15)


def numbers_from_the_command_line():
    fit = helpers.fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
    return fit.return_level("100"), helpers.printed_model("tmax_f", at_least=90).percent("88")


def light_snow_in_whole_millimetres():
    snow_mm = np.resize([3, 0, 0, 8, 0, 5, 0, 0, 13, 0, 2, 0], 90)
    text = pd.DataFrame({"date": DAYS[:90], "snow": snow_mm}).to_csv(index=False)
    return _read(text, units="metric")["snow_in"]


def snowfall_beside_meteostats_column_names():
    text = (
        "station,date,tavg,tmin,tmax,prcp,snow\n"
        "USW00094728,2021-01-10,25,21,29,0.20,2.5\n"
        "USW00094728,2021-01-11,27,23,33,1.10,11.0\n"
        "USW00094728,2021-01-12,31,28,35,0.04,0.4\n"
    )
    snow = _read(text, units="us")["snow_in"]
    return snow, snow.idxmax()
