"""The caller's word beats every guess, and no guess gives a wrong answer in silence."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from daily_files import ID, TRUTH, dly, read, said, same, simulated_year, table, topics

from climate_memoranda import days_beyond, read_daily
from climate_memoranda.readers.advice import OptionsNeeded
from climate_memoranda.records.reporting import DataWarning

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.records.reporting.DataWarning")

NAN = np.nan
LIKE_ECAD = "DATE,TX,Q_TX\n20230801,29,1\n20230802,30,0\n"


def celsius(fahrenheit):
    return ((fahrenheit - 32) / 1.8).round(1)


# The caller's word


def test_columns_can_ignore_a_publishers_quality_column():
    daily = read(LIKE_ECAD)
    same(daily.tmax_f, [NAN, 37.4])
    assert said(daily, "columns={'Q_TX': None}")
    same(read(LIKE_ECAD, columns={"Q_TX": None}).tmax_f, [37.22, 37.4])


def test_columns_can_ignore_any_column_of_flags():
    text = table(tmax_f=[50, 60], tmax_qflag=["", "X"])
    same(read(text).tmax_f, [50, NAN])
    same(read(text, columns={"tmax_qflag": None}).tmax_f, [50, 60])


@pytest.mark.parametrize("columns", [{"TX": "tmax_c"}, ["date", "tmax_c", None]])
def test_a_column_that_is_not_the_publishers_is_not_graded_as_its(columns):
    same(read(LIKE_ECAD, columns=columns).tmax_f, [84.2, 86])


def test_naming_a_publishers_column_as_it_is_keeps_its_grades():
    same(read(LIKE_ECAD, columns={"TX": "tmax"}).tmax_f, [NAN, 37.4])


def test_grades_that_reject_everything_are_a_question():
    with pytest.raises(OptionsNeeded) as refusal:
        read(LIKE_ECAD.replace(",0\n", ",1\n"))
    assert refusal.value.options == {"columns": [{"Q_TX": None}]}


def test_columns_beats_a_unit_in_a_long_table():
    long = "date,element,value,unit\n2001-01-01,SNOW,127,mm\n"
    same(read(long, columns={"SNOW": "snow_cm"}).snow_in, [50])


def test_columns_gives_a_dly_another_unit():
    text = dly(tenths=TRUTH[["tmax_f"]].astype("Int64").set_axis(["TMAX"], axis=1))
    same(read(text, columns={"TMAX": "tmax_f"}).tmax_f, TRUTH.tmax_f)


@pytest.mark.parametrize(
    ("about", "units"), [({"station": ID}, "us"), ({}, "us"), ({"station": ID}, "metric")]
)
def test_a_pivot_of_noaas_elements_keeps_its_snowfall(about, units):
    snow = [2.0, 5.0] if units == "us" else [51, 127]
    text = table(**about, tavg=25, tmin=[20, 25], tmax=30, prcp=0.1, snow=snow)
    same(read(text, units=units).snow_in, [2, 5])


def test_snow_that_looks_like_depth_is_read_as_the_caller_says():
    depth = np.linspace(30, 10, 60).round()
    with pytest.warns(DataWarning, match="depth on the ground"):
        same(read(table(tmax=30, snow=depth), units="us").snow_in, depth)


# Snow of unknown unit


@pytest.mark.parametrize("highs", [[30, 90], [28.4, 88.7]])
def test_snow_from_a_publisher_that_offers_two_units_is_inches_with_a_warning(highs):
    text = table(temperature_2m_max=highs, snowfall_sum=[2.54, 0])
    with pytest.warns(DataWarning, match="inches only because.*'snow_cm'"):
        same(read(text).snow_in, [2.54, 0])
    same(read(text, columns={"snowfall_sum": "snow_cm"}).snow_in, [1, 0])


def test_metric_snow_from_that_publisher_is_in_centimetres():
    text = table(temperature_2m_max=[-1.5, -3.0], snowfall_sum=[5.08, 12.7])
    same(read(text, units="metric").snow_in, [2, 5])


def test_a_fahrenheit_table_with_meteostats_names_keeps_its_snowfall():
    text = table(tavg=[25, 75], tmin=[20, 65], tmax=[30, 85], prcp=0.1, snow=[2.0, 0])
    same(read(text, units=None).snow_in, [2, 0])


def test_snow_beside_fahrenheit_with_decimals_is_doubted():
    with pytest.warns(DataWarning, match="only because the temperatures are in F"):
        read(table(tmax_f=[28.4, 30.2], snow=[2.1, 0]))


@pytest.mark.parametrize(
    "text", [table(tmax_f=[28], snow=2.1), table(station=ID, tmax_f=[28.1], snow=2.1)]
)
def test_snow_of_a_us_observer_is_in_inches_and_reported(text):
    daily = read(text)
    assert daily.snow_in.item() == 2.1
    assert said(daily, "taken to be in inches")


# US stations that observe in Celsius


def test_a_night_just_above_zero_at_a_celsius_station_is_no_frost():
    january = pd.date_range("2015-01-01", periods=31)
    tenths = pd.DataFrame({"TMAX": 98, "TMIN": np.resize([1, 2], 31)}, january)
    daily = read(dly("USS0000A00S", tenths))
    assert days_beyond(daily.tmin_f, at_most=32).tolist() == [0]


def test_a_us_station_is_rounded_until_the_month_in_which_it_went_metric():
    fahrenheit = simulated_year(55, 30, years=3)
    early = pd.date_range("2001-01-01", periods=len(fahrenheit)) < "2002-05-01"
    stored = celsius(np.where(early, fahrenheit.round(), fahrenheit))
    daily = read(table(station=ID, tmax_c=stored))
    same(daily.tmax_f[early], fahrenheit.round()[early])
    np.testing.assert_allclose(daily.tmax_f[~early], stored[~early] * 1.8 + 32, atol=1e-9)


def test_frost_that_noaa_stores_a_tenth_too_high_is_still_rounded():
    fahrenheit = np.arange(1, 32)
    same(read(table(station=ID, tmin_c=celsius(fahrenheit) + 0.1)).tmin_f, fahrenheit)


# Zeros keyed for missing days


@pytest.mark.parametrize(
    ("unit", "usual", "length"), [("c", 27, 10), ("c", 27, 1), ("c", 2, 3), ("f", 40, 2)]
)
def test_days_of_two_zeros_are_unknown_unless_kept(unit, usual, length):
    high = np.array([usual] * 3 + [0] * length + [usual] * 3)
    text = table(**{f"tmax_{unit}": high, f"tmin_{unit}": high // 2})
    with pytest.warns(DataWarning, match=f"left out {length} day.*keep='zeros'"):
        daily = read(text)
    same(daily.tmax_f.isna(), high == 0)
    same(daily.tmin_f.isna(), high == 0)
    assert read(text, keep="zeros").tmin_f.notna().all()


def test_zeros_are_seen_in_a_file_that_is_joined_to_one_in_another_unit():
    metric = table(tmax_c=[25, 0, 26], tmin_c=[15, 0, 16])
    with pytest.warns(DataWarning, match="2001-01-02"):
        daily = read(metric, table("2001-01-04", tmax_f=[80], tmin_f=60))
    same(daily.tmin_f, [59, NAN, 60.8, 60])


def test_zeros_between_mild_autumn_nights_are_no_first_freeze():
    with pytest.warns(DataWarning, match="left out 2 days"):
        daily = read(table(tmax_c=[12, 0, 0, 9.5, 13], tmin_c=[7, 0, 0, 6, 8]))
    assert daily.tmin_f.min() > 32


def test_a_foggy_day_at_zero_is_believed():
    assert read(table(tmax_c=[2, 0, 0, 3], tmin_c=[-1, 0, 0, -2])).tmax_f.notna().all()


# One month in another unit


@pytest.mark.parametrize("columns", [["tmax_c", "tmin_c"], ["tmax_c"]])
def test_a_month_in_tenths_is_reported(columns):
    rng = np.random.default_rng(6)
    high = rng.normal(1, 2, 365).clip(-3, 5).round(1)
    frame = pd.DataFrame({"tmax_c": high, "tmin_c": high - 4}, pd.date_range("2018", periods=365))
    assert "odd_months" not in topics(read_daily(frame[columns]))
    frame.loc["2018-12"] *= 10
    with pytest.warns(DataWarning, match="2018-12 are unlike"):
        read_daily(frame[columns])


def test_a_month_in_fahrenheit_under_a_celsius_header_is_reported():
    high = simulated_year(12, 12, years=5).round(1)
    high[365:396] = high[365:396] * 1.8 + 32
    with pytest.warns(DataWarning, match="2002-01 are unlike"):
        read(table(tmax_c=high))


# Local midnights written in UTC


@pytest.mark.parametrize(
    "zone",
    [
        *["Pacific/Kiritimati", "Pacific/Auckland", "Pacific/Fiji", "Australia/Adelaide"],
        *["Asia/Kathmandu", "Europe/Paris", "America/Denver", "America/St_Johns"],
    ],
)
def test_local_midnights_in_utc_are_right_or_reported(zone):
    local = TRUTH["2000-01":"2000-02"]
    in_utc = local.tz_localize(zone).tz_convert("UTC")
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        daily = read_daily(in_utc)
    assert daily.index.equals(local.index) != ("utc_midnights" in topics(daily))
    advised = in_utc.set_axis(pd.to_datetime(in_utc.index, utc=True).tz_convert(zone))
    assert read_daily(advised).index.equals(local.index)


def test_midnights_that_summer_time_moves_across_the_date_are_blamed_for_the_clash():
    in_utc = TRUTH["2000-01":"2000-06"].tz_localize("Europe/London").tz_convert("UTC")
    with pytest.raises(ValueError, match=r"disagree.*local midnights"):
        read_daily(in_utc)


# Values that are left out unless they are kept


def test_a_minimum_above_the_maximum_can_be_kept():
    text = table(tmax_c=[2, -3, -6], tmin_c=[-3, -1, -9])
    assert said(read(text), "keep='crossed'")
    same(read(text, keep="crossed").tmax_f, [35.6, 26.6, 21.2])


def test_an_outlier_can_be_kept():
    low = simulated_year(45, 25, years=10).round()
    low[200] = 0
    assert said(read(table(tmin_f=low)), "keep='outliers'")
    same(read(table(tmin_f=low), keep=["outliers", "crossed"]).tmin_f, low)


@pytest.mark.parametrize("options", [{"keep": "all"}, {"prefer": "newest"}])
def test_a_mistaken_option_lists_its_values(options):
    with pytest.raises(ValueError, match=r"give '\w+'.* or '\w+'"):
        read(table(tmax_f=[50]), **options)


# Files that overlap


@pytest.mark.parametrize(("prefer", "expected"), [("first", 51), ("last", 52)])
def test_one_file_can_be_preferred(prefer, expected):
    early = table(tmax_f=[50, 51, ""])
    late = table("2001-01-02", tmax_f=[52, 53])
    daily = read(early, late, prefer=prefer)
    same(daily.tmax_f, [50, expected, 53])
    assert said(daily, f"listed {prefer} is used: 2001-01-02")


def test_a_flagged_value_is_not_preferred_to_a_good_one():
    flagged = table(tmax_f=[90, 51], tmax_qflag=["X", ""])
    same(read(flagged, table(tmax_f=[50]), prefer="first").tmax_f, [50, 51])


def test_a_preference_does_not_hide_a_clash_within_one_file():
    clashing = table(tmax_f=[50]) + table(tmax_f=[60])
    with pytest.raises(ValueError, match="one row a day"):
        read(clashing, table(tmax_f=[50]), prefer="first")


def test_precipitation_never_conflicts():
    daily = read(table(tmax_f=[30], prcp_mm=2.2), table(snow_in=[1], prcp_mm=2.3))
    assert daily.iloc[0].dropna().tolist() == [30, 1]


def test_an_ordinary_file_raises_no_warning():
    assert len(read_daily(io.StringIO(dly()))) == len(TRUTH)
