import datetime
import statistics

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.methods.snowfall import FirstDateFit, fit_first_dates
from climate_memoranda.papers.printed_stations import thom_row
from climate_memoranda.records.seasons import season_date, season_day

ANNISTON = FirstDateFit(216.6, 32.1, 45, 0.2889)


def month_day(day):
    date = season_date(day)
    return f"{date.month}/{date.day}"


def test_the_papers_anniston_example():
    assert round(ANNISTON.quantile(0.05)) == 186
    assert [month_day(day) for day in ANNISTON.quantile([0.05, 0.10])] == ["1/2", "1/20"]
    assert np.isnan(ANNISTON.quantile([0.2889, 0.3, 0.9, 1])).all()


def printed_fit(station):
    mean, s, n, p = thom_row(station)[:4]
    return FirstDateFit(season_day(pd.to_datetime(f"{mean}/2001")), float(s), int(n), float(p))


def test_the_papers_burlington_example_from_its_printed_row():
    fit = printed_fit("Burlington, Iowa")
    printed = season_day(["2001-10-23", "2001-11-02", "2001-11-21", "2002-01-06"])
    # Half a day for the rounding of the mean, and half for that of each date.
    assert fit.quantile([0.05, 0.1, 0.3, 0.9]) == pytest.approx(printed, abs=1)


def test_dates_average_across_the_new_year():
    assert month_day(fit_first_dates(["2000-12-26", "2002-01-05"]).mean_day) == "12/31"


@pytest.mark.parametrize("later_days", range(0, 100, 7))
def test_southern_dates_are_counted_across_the_first_of_july(later_days):
    dates = pd.to_datetime(["2001-04-28", "2002-05-05", "2003-05-11", "2005-05-20", "2006-07-02"])
    dates += pd.Timedelta(days=later_days)
    fit = fit_first_dates([*dates, None])
    normal = statistics.NormalDist.from_samples(dates.day_of_year.tolist())
    assert (fit.s, fit.p) == pytest.approx((normal.stdev, 5 / 6))
    assert season_date(fit.mean_day).day_of_year == round(normal.mean)
    assert list(vars(fit)) == ["mean_day", "s", "n", "p"]
    assert FirstDateFit(**vars(fit)).quantile(0.3) == fit.quantile(0.3)
    expected = [5 / 6 * normal.cdf(day) for day in dates.day_of_year]
    assert fit.cdf(season_day(dates)) == pytest.approx(expected)
    assert fit.cdf(fit.ppf([0.01, 0.8])) == pytest.approx([0.01, 0.8])


@pytest.mark.parametrize(("spring", "is_southern"), [("05-01", False), ("05-10", True)])
def test_dates_are_southern_only_if_july_divides_them_twice_as_narrowly_as_new_year(
    spring, is_southern
):
    # The gap across New Year is 1.9 times that across July for 1 May, and 2.2 times for 10 May.
    dates = pd.to_datetime([*(f"200{day}-09-0{day}" for day in range(1, 6)), f"2007-{spring}"])
    days = dates.day_of_year if is_southern else season_day(dates)
    assert fit_first_dates(dates).s == pytest.approx(statistics.stdev(map(float, days)), abs=0.5)


def test_two_southern_dates_need_the_word():
    fit = fit_first_dates(["2001-06-25", "2002-07-03"], southern=True)
    assert month_day(fit.mean_day) == "6/29"


def test_an_autumn_and_a_spring_snowfall_are_still_northern():
    assert fit_first_dates(["2001-10-01", "2003-04-20"]).mean_day == (93 + 294) / 2


def test_a_leap_year_shifts_no_date():
    fit = fit_first_dates(["2000-03-01", "2001-03-01"])
    assert (fit.mean_day, fit.s) == (244, 0)
    assert fit.quantile(0.05) == 244 and fit.cdf([243, 245]).tolist() == [0, 1]


@pytest.mark.parametrize("seed", range(10))
def test_random_records_against_the_standard_library(seed):
    rng = np.random.default_rng(seed)
    days = rng.integers(90, 240, rng.integers(3, 60)).tolist()
    dates = [datetime.date(1900 + i, 6, 30) + datetime.timedelta(d) for i, d in enumerate(days)]
    dates += [None] * rng.integers(0, 30)
    fit = fit_first_dates(rng.permutation(dates))
    normal, p = statistics.NormalDist.from_samples(days), len(days) / len(dates)
    assert (fit.mean_day, fit.s, fit.n, fit.p) == pytest.approx(
        (normal.mean, normal.stdev, len(dates), p)
    )
    g = rng.uniform(0, p, 5)
    assert fit.quantile(g) == pytest.approx([normal.inv_cdf(each / p) for each in g])
    assert fit.cdf(fit.quantile(g)) == pytest.approx(g)


@pytest.mark.parametrize(
    "form",
    [
        list,
        iter,
        pd.Series,
        pd.DatetimeIndex,
        lambda dates: np.array(dates, dtype="datetime64[D]"),
        lambda dates: pd.DatetimeIndex(dates, tz="Asia/Tokyo"),
    ],
)
def test_every_form_of_dates_gives_the_same_fit(form):
    fit = fit_first_dates(form(["2000-12-26", None, "2002-01-05", "2003-12-31"]))
    assert fit == FirstDateFit(184, 5, 4, 0.75)


def test_any_depth_and_an_unobserved_season_is_not_a_snowless_one():
    daily = pd.DataFrame({"snow_in": 0.0}, pd.date_range("2000-07-01", "2004-06-30"))
    daily.loc[["2000-12-01", "2001-12-03", "2002-12-05"], "snow_in"] = 1.0
    daily.loc[["2001-01-10", "2002-01-20"], "snow_in"] = 4.0
    daily.loc["2003-07-01":, "snow_in"] = np.nan
    assert fit_first_dates(cm.first_snowfall(daily)) == FirstDateFit(156, 2, 3, 1)
    deep = fit_first_dates(cm.first_snowfall(daily, inches=4))
    assert (month_day(deep.mean_day), deep.n, deep.p) == ("1/15", 3, 2 / 3)


@pytest.mark.filterwarnings("error")
def test_too_little_snow_gives_no_dates():
    never, once = fit_first_dates([None] * 20), fit_first_dates(["2001-01-05", None])
    assert (never.n, never.p, never.cdf(300)) == (20, 0, 0)
    assert (once.mean_day, once.p) == (189, 0.5)
    assert np.isnan([never.mean_day, never.quantile(0.05), once.s, once.quantile(0.05)]).all()


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        ([], "needs 2 seasons"),
        (["2001-12-20"], "needs 2 seasons"),
        ("2001-12-20", "not a str"),
        (None, "not a NoneType"),
        (pd.DataFrame({"snow_in": [1.0]}), "first_snowfall"),
        ([172, 180], "172 is not a date"),
        (pd.Series([172.0, np.nan]), "172.0 is not a date"),
        (["03/04/1990", "03/04/1991"], "year-month-day"),
        (["2001-12", "2002-12"], "year-month-day"),
        (["2001-12-20", ""], "None for a season without"),
        ([["2001-12-20", "2002-12-20"]], "not a date"),
        (["2001-02-30", None], "not in the calendar"),
        (["2001-12-20", "2002-01-05"], "2001-12-20 and 2002-01-05.*July 2001"),
        (["2001-06-25", "2002-07-03"], "June and July"),
    ],
)
def test_bad_dates_are_refused(dates, message):
    with pytest.raises(ValueError, match=message):
        fit_first_dates(dates)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((400, 17.5, 51, 1), "mean_day is 400"),
        ((172, -1, 51, 1), "s is -1"),
        ((172, 17.5, 0.98, 1), "n is 0.98"),
        ((172, 17.5, 51, 98), "p is 98"),
    ],
)
def test_bad_parameters_are_refused(row, message):
    with pytest.raises(ValueError, match=message):
        FirstDateFit(*row)


@pytest.mark.parametrize("g", [5, 0, -0.1, np.nan, [0.5, 90], "0.05"])
def test_a_quantile_needs_a_probability(g):
    with pytest.raises(ValueError, match=r"0\.05 for 5%"):
        ANNISTON.quantile(g)


@pytest.mark.parametrize("date", ["12/25", pd.Timestamp("2001-12-25"), np.datetime64("2001-12-25")])
def test_a_date_is_not_taken_for_a_day_number(date):
    with pytest.raises(ValueError, match="season_day"):
        ANNISTON.cdf(date)


@pytest.mark.parametrize(
    ("station", "snowy", "mean_day", "s"),
    [("USW00094728", 51, 171.4, 22.3), ("USW00024281", 40, 189.6, 36.0)],
)
def test_real_records_have_thoms_mean_but_a_wider_spread(samples, station, snowy, mean_day, s):
    daily = cm.read_daily(samples / "daily" / f"{station}.dly.gz")
    fit = fit_first_dates(cm.first_snowfall(daily, keep_unmeasured=True).loc[1900:1950])
    assert (fit.n, fit.p) == (51, snowy / 51)
    assert (fit.mean_day, fit.s) == pytest.approx((mean_day, s), abs=0.05)
    thom = printed_fit(daily.attrs["station"])
    assert abs(fit.mean_day - thom.mean_day) < thom.s / np.sqrt(thom.n * thom.p)
    assert fit.s > thom.s
