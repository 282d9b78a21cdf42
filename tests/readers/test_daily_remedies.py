"""The advice in an error is followed to the letter, and must give the right table."""

import ast
import io
import re

import numpy as np
import pandas as pd
import pytest
from daily_files import ID, TRUTH, US, dly, long, said, same, simulated_year, table

from climate_memoranda import read_daily
from climate_memoranda.records.reporting import DataWarning

ARGUMENT = re.compile(r"(units|columns|date_format)=('[^']+'|\{[^}]+\})")


def follow(text, *choices):
    """Read `text`, taking from each refusal the advised argument that holds the next choice."""
    options = {}
    for choice in choices:
        with pytest.raises(ValueError) as refusal:
            read_daily(io.StringIO(text), **options)
        name, value = next(
            m.groups() for m in ARGUMENT.finditer(str(refusal.value)) if choice in m[0]
        )
        value = ast.literal_eval(value)
        options[name] = options.get(name, {}) | value if name == "columns" else value
    return read_daily(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("high", "choice"), [([86, 50], "us"), ([30, 10], "metric"), ([303.15, 283.15], "_k")]
)
def test_doubtful_temperatures(high, choice):
    same(follow(table(High=high), choice).tmax_f, [86, 50])


def test_whole_kelvins_are_asked_about():
    rng = np.random.default_rng(2)
    high = rng.integers(296, 303, 400)
    text = table(tmax=high, tmin=high - 8)
    np.testing.assert_allclose(follow(text, "_k").tmax_f, high * 1.8 - 459.67)
    np.testing.assert_allclose(follow(text, "ghcn").tmax_f, high * 0.18 + 32)
    assert follow(table(station=ID, tmax=high, tmin=high - 8), "_k").tmax_f.min() == 73.13
    tropics = read_daily(io.StringIO(table(tmax=high, tmin=high - 60)))
    np.testing.assert_allclose(tropics.tmax_f, high * 0.18 + 32)


@pytest.mark.parametrize(("scale", "choice"), [(1, "'tmax_c"), (10, "tenths_c")])
def test_no_advice_makes_centimetres_of_snow_into_millimetres(scale, choice):
    text = table(High=[5 * scale, 0], Snowfall=[127, 0])
    for options in ({}, {"columns": {"High": "tmax_c"}}):
        with pytest.raises(ValueError) as refusal:
            read_daily(io.StringIO(text), **options)
        assert "metric" not in str(refusal.value) and "ghcn" not in str(refusal.value)
    daily = follow(text, choice, "snow_cm")
    same(daily.tmax_f, [41, 32])
    same(daily.snow_in, [50, 0])


@pytest.mark.parametrize(
    "text",
    [
        table(tmax_c=[1, 2], Total_Snowfall=[127, 0]),
        table(element=["New snow", "New snow"], value=[127, 0]) + "2001-01-01,tmax_c,1\n",
    ],
    ids=["wide", "long"],
)
def test_snow_is_named_as_the_file_names_it(text):
    same(follow(text, "snow_cm").snow_in, [50, 0])
    same(follow(text, "snow_mm").snow_in, [5, 0])
    assert follow(text, "None").snow_in.isna().all()


def test_noaas_snow_takes_units():
    same(follow(table(station=ID, SNOW=[0, 127]), "metric").snow_in, [0, 5])


def test_snow_that_lies_from_day_to_day_is_asked_about():
    fall = np.where(np.random.default_rng(4).random(120) < 0.3, 3.0, 0)
    text = table(tmax_f=30, snow=np.convolve(fall, 0.95 ** np.arange(120))[:120].round())
    assert follow(text, "None").snow_in.isna().all()
    assert follow(text, "snow_in").snow_in.notna().all()
    same(read_daily(io.StringIO(table(tmax_f=30, snow=fall))).snow_in, fall)


@pytest.mark.parametrize(
    ("spelling", "choice"),
    [
        *[("%d.%m.%Y", "'%d"), ("%m-%d-%Y 07:00", "'%m"), ("%d/%m/%y", "'%d")],
        *[("%m/%d/%y", "'%m"), ("%y-%m-%d", "'%y"), ("%d-%b-%y", "'%d")],
    ],
)
def test_the_date_formats_offered_fit_the_file(spelling, choice):
    days = pd.date_range("1990-04-02", periods=3, unit="us")
    text = "date,tmax_f\n" + "".join(f"{day:{spelling}},50\n" for day in days)
    assert follow(text, choice).index.equals(days)


def test_an_odd_thunder_column_can_be_left_out():
    for text in (table(tmax_f=[50, 60], WT03=[1, 7]), dly().replace("    1   ", "    7   ")):
        daily = follow(text, "None", *["None"] * text.startswith(ID))
        assert daily.thunder.isna().all() and daily.tmax_f.notna().any()


def test_two_columns_for_one_element():
    same(follow(table(tmax_f=[50], high_c=[30]), "tmax").tmax_f, [86])


def test_a_publishers_columns_that_were_converted_since():
    same(follow("STN,YYYYMMDD,TX\n260,20010101,2.5\n", "metric").tmax_f, [36.5])


def test_swapped_columns_and_a_wrong_header_are_set_with_columns():
    swapped = table(tmax_f=[20] * 9, tmin_f=40)
    turned = read_daily(io.StringIO(swapped), columns={"tmax_f": "tmin_f", "tmin_f": "tmax_f"})
    same(turned.tmax_f, [40] * 9)
    fahrenheit = simulated_year(70, 20).round()
    with pytest.raises(ValueError, match=r"impossible in C.*columns="):
        read_daily(io.StringIO(text := table(tmax_c=fahrenheit)), units="us")
    same(read_daily(io.StringIO(text), columns={"tmax_c": "tmax_f"}).tmax_f, fahrenheit)


def test_the_elements_of_a_long_table_can_be_named():
    text = long(US.rename(columns={"TMAX": "warmest"})).assign(station=ID).to_csv(index=False)
    daily = read_daily(io.StringIO(text), columns={"warmest": "tmax_f"})
    pd.testing.assert_frame_equal(daily, TRUTH)


def test_whole_centimetres_of_snow_are_doubted_under_metric():
    centimetres = np.random.default_rng(5).geometric(0.2, 200) * (np.arange(200) % 3 == 0)
    text = table(tmax=-3.5, snow=centimetres)
    with pytest.warns(DataWarning, match="snow_cm"):
        as_stated = read_daily(io.StringIO(text), units="metric")
    np.testing.assert_allclose(as_stated.snow_in, centimetres / 25.4, atol=1e-8)
    named = read_daily(io.StringIO(text), units="metric", columns={"snow": "snow_cm"})
    millimetres = read_daily(io.StringIO(table(tmax=-3.5, snow=centimetres * 10)), units="metric")
    for daily in (named, millimetres):
        np.testing.assert_allclose(daily.snow_in, centimetres / 2.54, atol=1e-8)


def test_one_month_in_another_unit_is_refused():
    high = simulated_year(15, 14, years=10).round(1)
    assert read_daily(io.StringIO(table(tmax=high))).tmax_f.notna().all()
    high[365:396] = high[365:396] * 1.8 + 32
    with pytest.raises(ValueError, match=r"2002-01 .* different units"):
        read_daily(io.StringIO(table(tmax=high)))


def test_a_unit_borrowed_from_the_other_temperature_is_reported():
    assert said(read_daily(io.StringIO(table(tmax_f=[50], low=[3]))), "low has no unit")


@pytest.mark.parametrize(
    ("text", "advice", "options"),
    [
        ("date,tmax_f\n040229,50\n", "date_format=", {"date_format": "%y%m%d"}),
        ("year,date,tmax_f\n2004,Feb 29,50\n", "date_format=", {"date_format": "%b %d"}),
        ("Jahr,month,day,tmax_f\n2004,2,29,50\n", "the year", {"columns": {"Jahr": "year"}}),
    ],
)
def test_dates_that_need_a_word_are_told_which(text, advice, options):
    with pytest.raises(ValueError, match=advice):
        read_daily(io.StringIO(text))
    assert read_daily(io.StringIO(text), **options).index[0] == pd.Timestamp("2004-02-29")
