"""Precipitation and snow depth, which `read_daily` gives on request."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

from climate_memoranda import read_daily, report

# test_daily_amounts.py tests the warnings for what is not found.
pytestmark = pytest.mark.filterwarnings("ignore::climate_memoranda.DataWarning")

BOTH = ("precip_in", "depth_in")
ID = "USC00099999"


def read(text, **options):
    return read_daily(io.StringIO(text), also=BOTH, **options)


def first_day(daily):
    return daily[list(BOTH)].iloc[0].tolist()


def dly_line(element, value, month="200001", flags="   "):
    return f"{ID}{month}{element}" + f"{value:>5}{flags}" * 31 + "\n"


DLY = dly_line("TMAX", 0) + dly_line("PRCP", 127) + dly_line("SNWD", 254)
LONG = "".join(
    f"{ID},20000101,{element},{value},,,0,\n"
    for element, value in (("TMAX", 100), ("PRCP", 127), ("SNWD", 254))
)
WIDE = f"STATION,DATE,TMAX,PRCP,SNWD\n{ID},2000-01-01,"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (DLY, {}),
        (LONG, {}),
        ("ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n" + LONG, {}),
        (WIDE + "50,0.5,10\n", {"units": "us"}),
        (WIDE + "10.0,12.7,254\n", {"units": "metric"}),
        (WIDE + "100,127,254\n", {"units": "ghcn"}),
        ("Date,Max Temp (°C),Total Precip (mm),Snow on Grnd (cm)\n2000-01-01,1,12.7,25.4\n", {}),
        ("date,tmax_f,precip,Snow depth (cm)\n,F,mm,cm\n2000-01-01,1,12.7,25.4\n", {}),
        ("2000-01-01,30,0.5,10\n", {"columns": ["date", "tmax_f", "precip_in", "depth_in"]}),
    ],
)
def test_each_layout_gives_inches(text, options):
    assert first_day(read(text, **options)) == pytest.approx([0.5, 10])


@pytest.mark.parametrize("units", [None, "metric"])
def test_an_unclear_unit_gives_no_values_and_no_question(units):
    daily = read("date,tmax_c,precip,snow depth\n2000-01-01,1,12,25\n", units=units)
    assert np.isnan(first_day(daily)).all()
    assert sum("unit is unclear" in line for line in report(daily)) == 2


@pytest.mark.parametrize(
    "text",
    [
        dly_line("TMAX", 0) + dly_line("SNWD", "1x2"),
        dly_line("TMAX", 0) + dly_line("SNWD", 254, month="199901"),
        dly_line("TMAX", 0) + dly_line("SNWD", 254, flags=" I "),
        dly_line("TMAX", 0) + dly_line("SNWD", 254) + dly_line("SNWD", 0),
        "date,tmax_f,precip_in,depth_in\n2000-01-01,30,wet,deep\n",
        "date,tmax_f,precip_in,depth_in\n2000-01-01,30,99.99,-3\n",
    ],
)
def test_bad_extras_are_unknown_and_change_nothing_else(text):
    daily = read(text)
    assert daily[list(BOTH)].isna().all(axis=None)
    pd.testing.assert_frame_equal(daily.drop(columns=list(BOTH)), read_daily(io.StringIO(text)))


@pytest.mark.parametrize("text", [DLY, LONG, WIDE + "100,127,254\n"])
def test_the_caller_can_leave_them_out(text):
    daily = read(text, units="ghcn", columns={"PRCP": None, "SNWD": None})
    assert np.isnan(first_day(daily)).all()


def test_results_can_be_read_again_and_joined():
    january = read(DLY)
    pd.testing.assert_frame_equal(read_daily(january, also=BOTH), january)
    plain = read_daily(io.StringIO(DLY))
    assert read_daily(plain, also="depth_in")["depth_in"].isna().all()
    march = read(DLY.replace("200001", "200003"))
    assert read_daily([january, march], also=BOTH)["depth_in"].sum() == 620


def test_an_unknown_column_is_refused():
    with pytest.raises(ValueError, match="give 'precip_in' or 'depth_in'"):
        read_daily(io.StringIO(DLY), also="wind")


def test_real_files_read_as_they_do_without(samples):
    def outcome(file, **options):
        try:
            with warnings.catch_warnings(action="ignore"):
                return read_daily(file, **options).iloc[:, :5]
        except ValueError as error:
            return str(error)

    for file in sorted([*(samples / "daily").iterdir(), *(samples / "more").iterdir()]):
        if file.stat().st_size > 250_000:
            continue
        plain = outcome(file)
        if isinstance(plain, str):
            assert outcome(file, also=BOTH) == plain
        else:
            pd.testing.assert_frame_equal(outcome(file, also=BOTH), plain)


def test_central_park_has_its_known_records(samples):
    daily = read_daily(samples / "daily" / "USW00094728.dly.gz", also=BOTH)
    assert daily["precip_in"].idxmax() == pd.Timestamp("1882-09-23")
    assert daily["precip_in"].max() == pytest.approx(8.28, abs=0.005)
    assert daily.loc["1947-12-27", "depth_in"] == pytest.approx(26, abs=1)
