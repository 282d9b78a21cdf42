"""Freezes, whole seasons, and thresholds in metric units. The records are simulated."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from climate_memoranda import (
    days_beyond,
    first_snowfall,
    fit_first_dates,
    freeze_dates,
    read_daily,
    report,
    season_day,
)
from climate_memoranda.records.seasons import season_date


def nights(coldest_day=20, mean=50, years=30):
    days = pd.date_range("1971", f"{1970 + years}-12-31")
    cycle = 18 * np.cos(2 * np.pi * (days.day_of_year - coldest_day) / 365.25)
    noise = np.random.default_rng(0).normal(0, 5, len(days))
    return pd.DataFrame({"tmin_f": np.round(mean - cycle + noise)}, days)


@pytest.mark.parametrize(("coldest_day", "first_month"), [(20, 7), (200, 1)])
@pytest.mark.parametrize(("which", "pick"), [("first", "min"), ("last", "max")])
@pytest.mark.parametrize("mean", [45, 61])
def test_freezes_agree_with_plain_pandas(coldest_day, first_month, which, pick, mean):
    daily = nights(coldest_day, mean)
    days = daily.index.to_series()
    season = days.dt.year - (days.dt.month < first_month)
    expected = days.where(daily["tmin_f"] <= 32).groupby(season).agg(pick).loc[1971:1999]
    dates = freeze_dates(daily, which)
    assert dates.loc[1971:1999].tolist() == expected.tolist()
    assert dates.equals(freeze_dates(daily, which, at_most=0, unit="C"))
    assert dates.equals(freeze_dates(daily, which, unit="C"))
    fit = fit_first_dates(dates)
    assert fit.s < 30 and (fit.p < 1) == (mean == 61)
    assert season_date(fit.mean_day).month in set(expected.dt.month)


def test_a_gap_costs_only_the_freeze_that_it_could_hide():
    daily = nights(mean=45)
    daily.loc["1980-10-01":"1980-11-30"] = np.nan
    daily.loc["1991-01-10":"1991-01-20"] = np.nan
    first, last = freeze_dates(daily, "first"), freeze_dates(daily, "last")
    assert set(range(1970, 2001)) - set(first.index) == {1970, 1980}
    assert set(range(1970, 2001)) - set(last.index) == {2000}
    assert "hide a first freeze (see max_missing=): 1970, 1980." in report(first)[0]


def test_a_record_that_begins_in_the_frost_has_no_first_freeze_that_season():
    assert freeze_dates(nights(mean=35).loc["1971-11-15":"1972-06-30"]).empty


def test_whole_seasons_are_not_chosen_by_their_snow():
    rng, days = np.random.default_rng(1), pd.date_range("1700-07-01", "2200-06-30")
    snow = 2.0 * (days.month.isin([12, 1, 2, 3]) & (rng.random(len(days)) < 0.0075))
    daily = pd.DataFrame({"snow_in": snow}, days)
    believed = partial(first_snowfall, keep_unmeasured=True)
    truth = believed(daily)
    lost = (rng.random(12 * 501) < 0.1)[12 * (days.year - 1700) + days.month - 1]
    gappy = daily.mask(pd.Series(lost, days), axis=0)
    whole, clear = believed(gappy, whole_seasons=True), believed(gappy)
    snowless = believed(gappy * 0, whole_seasons=True)
    assert whole.index.equals(snowless.index) and whole.equals(truth[whole.index])
    assert clear.notna().mean() > truth.notna().mean() + 0.05
    assert any("favours early dates" in line for line in report(clear))


def test_snowfall_in_centimetres():
    daily = pd.DataFrame({"snow_in": 0.0}, pd.date_range("2001-07-01", "2002-06-30"))
    daily.loc[["2001-11-01", "2001-12-01", "2002-01-01"], "snow_in"] = np.array([0.9, 1, 3]) / 2.54
    assert first_snowfall(daily, cm=1)[2001] == pd.Timestamp("2001-12-01")
    assert first_snowfall(daily, cm=2.54).equals(first_snowfall(daily))


@pytest.mark.parametrize("name", ["tmin_c", "Tmin (°C)", "low degC"])
def test_a_series_is_converted_only_if_its_unit_differs(name):
    tmin_f = nights()["tmin_f"]
    tmin_c, frost = ((tmin_f - 32) / 1.8).rename(name), days_beyond(tmin_f, at_most=32)
    for series in (tmin_f, tmin_c, tmin_f.rename(None)):
        assert days_beyond(series, at_most=0, unit="C").equals(frost)
        assert days_beyond(series, at_most=32, unit="F").equals(frost)
    with pytest.warns(UserWarning, match="give unit='C'"):
        assert "give unit='C'" in report(days_beyond(tmin_f, at_most=0))[0]
    with pytest.raises(ValueError, match="does not show its unit"):
        days_beyond(tmin_c.rename("tmin"), at_most=0, unit="C")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda daily: freeze_dates(daily, "spring"), "'first' or 'last'"),
        (lambda daily: freeze_dates(daily, unit="K"), "'F' or 'C'"),
        (lambda daily: freeze_dates(daily, at_most="32"), "as a number"),
        (lambda daily: freeze_dates(daily["tmin_f"]), "'tmin_f' column"),
        (lambda daily: first_snowfall(daily, 2, cm=5), "one depth"),
        (lambda daily: first_snowfall(daily, cm=0), "cm is 0"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(nights(years=2))


def test_london_has_frost_in_celsius(samples):
    file = samples / "more" / "london.csv.gz"
    tmin_f = read_daily(file)["tmin_f"]
    assert days_beyond(tmin_f, at_most=0, unit="C").sum() == (tmin_f <= 32.001).sum() > 1000


@pytest.mark.parametrize("months_earlier", [0, 6], ids=["north", "south"])
def test_seasons_can_divide_on_1_august_and_still_be_fitted(months_earlier):
    shift = pd.DateOffset(months=months_earlier)
    days = pd.date_range(pd.Timestamp("2000-08-01") - shift, pd.Timestamp("2004-07-31") - shift)
    in_winter = (days + shift).month.isin([12, 1, 2])
    daily = pd.DataFrame({"tmin_f": np.where(in_winter, 20.0, 50.0)}, days)
    lasts = pd.to_datetime(["2001-06-20", "2002-07-10", "2003-06-30", "2004-07-20"]) - shift
    daily.loc[lasts, "tmin_f"] = 30

    dates = freeze_dates(daily, "last", first_month=8)
    assert dates.tolist() == lasts.tolist()
    fit = fit_first_dates(dates)
    assert fit.s == pytest.approx(13, abs=0.6)
    chances = fit.cdf(season_day(lasts))
    assert chances.argsort().tolist() == [0, 2, 1, 3]
    assert freeze_dates(daily, "first")[2002] == lasts[1]
    with pytest.raises(ValueError, match="7 for July or 8"):
        freeze_dates(daily, first_month=9)


@pytest.mark.parametrize(("southern", "night"), [(False, "2002-07-10"), (True, "2002-01-10")])
def test_a_freeze_that_the_start_of_the_season_would_move_is_warned_of(southern, night, recwarn):
    days = pd.date_range("2001-01-01", "2004-12-31")
    is_winter = days.month.isin([6, 7, 8] if southern else [12, 1, 2])
    daily = pd.DataFrame({"tmin_f": np.where(is_winter, 20.0, 50.0)}, days)
    freeze_dates(daily)
    daily.loc[night] = 30
    stated = freeze_dates(daily, first_month=7)
    assert not stated.equals(freeze_dates(daily, first_month=8))
    assert not recwarn
    with pytest.warns(UserWarning, match="of 2002, so the dates depend on when a season starts"):
        assert freeze_dates(daily).equals(stated)
