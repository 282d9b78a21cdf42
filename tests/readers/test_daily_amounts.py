"""Snow, precipitation and depth in a unit that we did not assume, and advice on values.

All the records are simulated.
"""

import ast
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest

from climate_memoranda import DataWarning, read_daily, report
from climate_memoranda.analysis.reading import read_station
from climate_memoranda.readers.advice import OptionsNeeded
from helpers.cli import main

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

BOTH = ["precip_in", "depth_in"]
ID = "USC00099999"


def weather(mean_fall=1.6, snowy_share=0.2):
    """Four years in whole F and inches."""
    rng = np.random.default_rng(29)
    days = pd.date_range("2001-07-01", "2005-06-30", name="date")
    warmth = -np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 15) / 365)
    tmax = (60 + 25 * warmth + rng.normal(0, 4, len(days))).round()
    is_snowy = (warmth < 0) & (rng.random(len(days)) < snowy_share)
    snow = (is_snowy * rng.exponential(mean_fall, len(days))).round(1)
    columns = {"tmax": tmax, "tmin": tmax - 22, "snow": snow, "precip": (snow / 11).round(2)}
    return pd.DataFrame(columns, days)


TRUE = weather()
DRY = TRUE.drop(columns="precip")


def read(table, **options):
    text = table if isinstance(table, str) else table.to_csv()
    return read_daily(io.StringIO(text), **options)


def doubted(table, pattern, **options):
    """Give the table and its one warning, which must be a note too."""
    with pytest.warns(DataWarning, match=pattern) as caught:
        daily = read(table, **options)
    (warning,) = caught
    assert str(warning.message) in report(daily)
    return daily, str(warning.message)


def offered(message, name):
    """Give the value of columns= in the message that has this name of ours."""
    choices = map(ast.literal_eval, re.findall(r"columns=(\{.*?\})", message))
    return next(choice for choice in choices if name in choice.values())


@pytest.mark.parametrize("units", [None, "us"])
@pytest.mark.parametrize(
    ("table", "name"),
    [
        (DRY.assign(snow=(TRUE["snow"] * 10).round()), "snow_tenths_in"),
        (DRY.assign(snow=(TRUE["snow"] * 2.54).round(1)), "snow_cm"),
        (TRUE.assign(snow=(TRUE["snow"] * 2.6).round(1)), "snow_cm"),
        (DRY.assign(snow=(TRUE["snow"] * 2.54).round() * 10), "snow_mm"),
    ],
    ids=["tenths", "converted to cm", "cm beside its water", "mm"],
)
def test_snow_in_another_unit_is_doubted_and_can_be_named(table, name, units):
    # The warning becomes a question if too many of the falls would be impossible.
    with pytest.raises((DataWarning, OptionsNeeded), match=r"another unit|impossible") as caught:
        read(table, units=units)
    message = str(caught.value)
    per_inch = {"snow_tenths_in": 10, "snow_cm": 2.54, "snow_mm": 25.4}[name]
    daily = read(table, units=units, columns=offered(message, name))
    np.testing.assert_allclose(daily["snow_in"], table["snow"] / per_inch, atol=0.021)


def test_tenths_too_large_for_inches_are_offered_in_the_question():
    true = weather(mean_fall=6).drop(columns="precip")
    table = true.assign(snow=(true["snow"] * 10).round())
    with pytest.raises(OptionsNeeded, match="impossible in inches") as question:
        read(table)
    daily = read(table, columns=offered(str(question.value), "snow_tenths_in"))
    assert daily["snow_in"].tolist() == true["snow"].tolist()


@pytest.mark.parametrize("heading", ["snow_tenths_in", "Snow (tenths of an inch)", "SNOW (0.1 in)"])
def test_a_header_can_name_tenths(heading):
    table = DRY.assign(snow=(TRUE["snow"] * 10).round()).rename(columns={"snow": heading})
    assert read(table)["snow_in"].tolist() == TRUE["snow"].tolist()


def test_the_command_shows_the_doubt_and_takes_the_remedy(tmp_path, capsys):
    def printed(table, *more):
        table.to_csv(tmp_path / "mine.csv")
        page = ["-o", str(tmp_path / "page.html"), "--overwrite"]
        main(["report", str(tmp_path / "mine.csv"), *page, *more])
        return capsys.readouterr()

    tenths = DRY.assign(snow=(TRUE["snow"] * 10).round())
    message = printed(tenths).err
    assert "--read" in message
    mended = printed(tenths, "--read", f"columns={offered(message, 'snow_tenths_in')}")
    assert mended == printed(DRY)
    assert not mended.err


def test_a_mountain_with_700_inches_a_year_is_not_doubted():
    daily = read(weather(mean_fall=6, snowy_share=0.7))
    assert daily["snow_in"].sum() / 4 > 700


def test_a_unit_that_is_named_is_never_doubted():
    table = weather(mean_fall=14).clip(upper=79)
    _, message = doubted(table, "a foot or more")
    for daily in (
        read(table, columns=offered(message, "snow_in")),
        read(table.rename(columns={"snow": "Snow (in)"})),
    ):
        assert daily["snow_in"].tolist() == table["snow"].tolist()


def test_files_of_a_year_each_are_doubted_once_together():
    table = DRY.assign(snow=(TRUE["snow"] * 10).round())
    files = [io.StringIO(part.to_csv()) for _, part in table.groupby(table.index.year)]
    with pytest.warns(DataWarning, match="snow_tenths_in") as caught:
        read_daily(files)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("per_inch", "name"),
    [(100, "precip_hundredths_in"), (10, "precip_tenths_in"), (254, "precip_tenths_mm")],
)
@pytest.mark.parametrize("units", [None, "us"])
def test_precipitation_in_another_unit_is_doubted_and_can_be_named(per_inch, name, units):
    table = DRY.assign(PRCP=(TRUE["precip"] * per_inch).round())
    _, message = doubted(table, "unit", units=units, also="precip_in")
    daily = read(table, units=units, also="precip_in", columns=offered(message, name))
    np.testing.assert_allclose(daily["precip_in"], TRUE["precip"], atol=0.51 / per_inch)


def test_noaas_headings_beside_whole_fahrenheit_are_in_inches():
    daily = read(DRY.assign(PRCP=TRUE["precip"], SNWD=3), also=BOTH)
    assert daily["precip_in"].tolist() == TRUE["precip"].tolist()
    assert set(daily["depth_in"]) == {3}
    assert sum("taken to be in inches" in line for line in report(daily)) == 3


LCD = "STATION,DATE,DailyMaximumDryBulbTemperature,DailyPrecipitation,DailySnowDepth\n"


@pytest.mark.parametrize(
    "text",
    [
        LCD + "72000099999,2020-01-01T23:59:00,31,0.5,10\n",
        LCD + "USW00099999,2020-01-01T23:59:00,-0.6,12.7,254\n",
        "STATIONS_ID;MESS_DATUM;RSK;SHK_TAG;TXK\n1;20200101;12.7;25.4;-0.5\n",
        "LOCAL_DATE,CLIMATE_IDENTIFIER,MAX_TEMPERATURE,TOTAL_PRECIPITATION,SNOW_ON_GROUND\n"
        "2020-01-01,1,-0.5,12.7,25.4\n",
        "NUM_POSTE;AAAAMMJJ;RR;TX;NEIGETOT06\n1;20200101;12.7;-0.5;25.4\n",
        "STATION,DATE,MAX,PRCP,SNDP,FRSHTT\n72000099999,2020-01-01,31.5,0.5,10,001000\n",
    ],
    ids=["LCD 1", "LCD 2", "DWD", "GeoMet", "Meteo-France", "GSOD"],
)
def test_a_known_publisher_gives_both(text):
    assert read(text, also=BOTH)[BOTH].iloc[0].tolist() == pytest.approx([0.5, 10])


def long_table(element):
    return f"date,element,value\n2000-01-01,tmax_c,1\n2000-01-01,{element},254\n"


@pytest.mark.parametrize("layout", ["date,tmax_c,{}\n2000-01-01,1,254\n".format, long_table])
@pytest.mark.parametrize(
    ("column", "heading", "name"),
    [("precip_in", "precip", "precip_mm"), ("depth_in", "Snow depth", "snow_depth_mm")],
)
def test_an_extra_that_is_unclear_or_not_found_can_be_named(layout, column, heading, name):
    for theirs, cause in ((heading, "unit is unclear"), ("Amount", "NaN on every day")):
        daily, message = doubted(layout(theirs), cause, also=column)
        assert daily[column].isna().all()
        assert (
            read(layout(theirs), also=column, columns=offered(message, name))[column].item() == 10
        )


@pytest.mark.parametrize(
    "text",
    [
        f"{ID}200001TMAX" + "  100   " * 31 + "\n",
        "date,tmax_f,depth_in\n2000-01-01,30,\n",
        "date,tmax_f,depth_in\n2000-01-01,30,deep\n",
        "date,tmax_f,depth_in\n2000-01-01,30,-3\n",
    ],
)
def test_only_a_caller_who_asks_hears_that_there_is_none(text):
    doubted(text, "depth_in is NaN on every day", also="depth_in")
    for source in (io.StringIO(text), read(text)):
        daily = read_station(source, None)
        assert not [line for line in report(daily) if line.topic == "extras"]
        assert {type(column) for column in daily.columns} == {str}


def test_a_table_that_was_read_without_an_extra_points_to_its_file():
    text = "date,tmax_f,precip_in\n2000-01-01,30,0.5\n"
    with pytest.warns(DataWarning, match="own file with also='precip_in'") as caught:
        again = read_daily(read(text), also="precip_in")
    assert str(caught[0].message) in report(again)
    assert read(text, also="precip_in")["precip_in"].item() == 0.5


def test_values_of_an_extra_that_are_left_out_are_counted():
    daily = read("date,tmax_f,precip_in\n2000-01-01,30,80\n2000-01-02,30,1\n", also="precip_in")
    assert "1 flagged or impossible value of precipitation" in report(daily)[0]


# The rest follow the other advice on values.


def test_depth_that_passes_for_snowfall_can_be_left_out():
    table = DRY.assign(snow=np.where(TRUE["tmax"] < 45, 20, 0))
    _, message = doubted(table, "depth on the ground", units="us")
    assert read(table, units="us", columns=offered(message, None))["snow_in"].isna().all()


def test_inches_under_metric_units_can_be_named():
    table = DRY.rename(columns={"tmax": "tmax_f", "tmin": "tmin_f"})
    _, message = doubted(table, "read in millimetres", units="metric")
    daily = read(table, units="metric", columns=offered(message, "snow_in"))
    assert daily["snow_in"].tolist() == TRUE["snow"].tolist()


@pytest.mark.parametrize(
    "text",
    [
        "date,tmax_f,snow_c\n2000-01-01,30,20\n",
        "date,tmax,snow\n2000-01-01,30.5,20\n2000-01-02,110.5,0\n",
    ],
    ids=["a unit of another element", "beside converted temperatures"],
)
def test_each_unit_that_is_offered_for_snow_works(text):
    with warnings.catch_warnings(action="error"), pytest.raises((ValueError, Warning)) as caught:
        read(text)
    for name, inches in (("in", 20), ("cm", 20 / 2.54), ("mm", 20 / 25.4), ("tenths_in", 2)):
        daily = read(text, columns=offered(str(caught.value), f"snow_{name}"))
        assert daily["snow_in"].iloc[0] == pytest.approx(inches)


def test_decimals_that_were_called_tenths_can_be_named():
    text = "date,tmax\n2000-01-01,30.5\n"
    with pytest.raises(OptionsNeeded, match="not tenths") as question:
        read(text, units="ghcn")
    daily = read(text, units="ghcn", columns=offered(str(question.value), "tmax_c"))
    assert daily["tmax_f"].item() == 86.9


def test_repeated_dates_of_two_stations_can_be_told_apart():
    text = "date,gauge,tmax_f\n2000-01-01,a,30\n2000-01-01,b,40\n"
    with pytest.raises(ValueError, match="head their column 'station'"):
        read(text)
    assert read(text.replace("gauge", "station"), station="b")["tmax_f"].item() == 40


def test_meteostats_snow_can_be_named_as_snowfall_or_as_depth():
    text = "date,tavg,tmin,tmax,prcp,snow,wpgt\n2000-01-01,0,-1,1,0,254,9\n"
    (note,) = [line for line in report(read(text, units="metric")) if line.topic == "snow_depth"]
    assert read(text, units="metric", columns=offered(note, "snow_mm"))["snow_in"].item() == 10
    daily = read(text, units="metric", columns={"snow": "snow_depth_mm"}, also="depth_in")
    assert daily["depth_in"].item() == 10
