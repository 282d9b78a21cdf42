"""A known publisher's units stand, unless the values belie them or `columns=` names another."""

import numpy as np
import pandas as pd
import pytest
from daily_files import ID, read, said, same, simulated_year, topics

import climate_memoranda as cm

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.records.reporting.DataWarning")

SYSTEMS = ["us", "metric", "ghcn"]
# Each layout has its header, a row with a date and a maximum, and the publisher's own system.
LAYOUTS = {
    "DWD": ("STATIONS_ID;MESS_DATUM;TXK", "7;{:%Y%m%d};{:g}", "metric"),
    "ECCC": ("CLIMATE_IDENTIFIER,LOCAL_DATE,MAX_TEMPERATURE", "7,{:%Y-%m-%d},{:g}", "metric"),
    "KNMI": ("STN,YYYYMMDD,TX", "260,{:%Y%m%d},{:g}", "ghcn"),
    "ECA&D": ("DATE,TX,Q_TX", "{:%Y%m%d},{:g},0", "ghcn"),
    "AWS": ("ID,DATE,ELEMENT,DATA_VALUE", ID + ",{:%Y%m%d},TMAX,{:g}", "ghcn"),
    "GSOD": ("DATE,MAX,FRSHTT", "{:%Y-%m-%d},{:g},0", "us"),
    "NOWData": ("Date,Maximum Temperature,Departure Temperature", "{:%Y-%m-%d},{:g},0", "us"),
}
# These days of 41 and 50 °F would be possible in any of the three systems.
TWO_DAYS = {"us": [41, 50], "metric": [5, 10], "ghcn": [50, 100]}
YEAR_F = simulated_year(60, 25).round()


def file_of(publisher, maxima):
    header, row, _ = LAYOUTS[publisher]
    days = pd.date_range("2001-01-01", periods=len(maxima))
    return "\n".join([header, *map(row.format, days, maxima), ""])


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize("publisher", LAYOUTS)
def test_the_custom_stands_and_an_ignored_units_gets_a_note(publisher, units):
    *_, own = LAYOUTS[publisher]
    daily = read(file_of(publisher, TWO_DAYS[own]), units=units)
    same(daily.tmax_f, [41, 50])
    assert said(daily, "outrank those that you gave") == (units != own)


def test_the_custom_stands_for_a_file_of_snow_alone():
    daily = read("STATIONS_ID;MESS_DATUM;NSH_TAG\n7;20010101;2.54\n", units="us")
    same(daily.snow_in, [1])
    assert said(daily, "(cm) outrank")


def test_columns_names_another_unit():
    same(read(file_of("DWD", [41, 50]), columns={"TXK": "tmax_f"}).tmax_f, [41, 50])


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("STN,YYYYMMDD,TX,TN\n260,20010101,22.5,20\n", {"TX": "tmax_c"}),
        ("STATIONS_ID;MESS_DATUM;TXK;TNK\n7;20010101;72.5;2\n", {"TXK": "tmax_f"}),
    ],
)
def test_a_column_whose_unit_is_named_says_nothing_of_the_other(text, columns):
    assert read(text, columns=columns)[["tmax_f", "tmin_f"]].iloc[0].tolist() == [72.5, 35.6]


@pytest.mark.parametrize("units", [None, "us"])
@pytest.mark.parametrize("publisher", ["DWD", "ECCC"])
def test_values_that_are_impossible_in_celsius_belie_it(publisher, units):
    daily = read(file_of(publisher, YEAR_F), units=units)
    same(daily.tmax_f, YEAR_F)
    assert "publisher_overruled" in topics(daily)


@pytest.mark.parametrize(("units", "expected"), [("metric", [36.5, 50]), ("us", [2.5, 10])])
def test_decimals_belie_tenths(units, expected):
    same(read(file_of("KNMI", [2.5, 10]), units=units).tmax_f, expected)


def test_snow_is_taken_to_have_been_converted_with_the_temperatures():
    german = "STATIONS_ID;MESS_DATUM;TXK;NSH_TAG\n7;20010101;80;2.54\n"
    same(read(german, units="us").snow_in, [2.54])


@pytest.mark.parametrize(
    ("publisher", "units", "maxima"),
    [
        ("GSOD", "metric", ((YEAR_F - 32) / 1.8).round(1)),
        ("KNMI", "us", YEAR_F),
        ("KNMI", "metric", ((YEAR_F - 32) / 1.8).round()),
        ("AWS", "us", YEAR_F[:40]),
    ],
)
def test_values_that_favour_the_callers_unit_get_it_with_a_warning(publisher, units, maxima):
    with pytest.warns(cm.DataWarning, match="read in the units that you gave.*leave out units="):
        daily = read(file_of(publisher, maxima), units=units)
    np.testing.assert_allclose(daily.tmax_f, YEAR_F[: len(maxima)], atol=1)


def test_a_mountains_year_in_tenths_is_not_taken_for_fahrenheit():
    tenths = simulated_year(-35, 75).round()
    # So few of these would be impossible in °F that their number alone does not rule it out.
    assert 0 < np.mean(tenths < -130) < 0.05
    daily = read(file_of("ECA&D", tenths), units="us")
    np.testing.assert_allclose(daily.tmax_f, 32 + 0.18 * tenths)


def test_decimals_belie_noaas_millimetres_of_snow():
    text = f"ID,DATE,ELEMENT,DATA_VALUE\n{ID},20160122,SNOW,0.2\n{ID},20160123,SNOW,27.3\n"
    same(read(text, units="us").snow_in, [0.2, 27.3])


def test_one_stray_decimal_among_tenths_is_named_as_the_cause():
    with pytest.raises(ValueError, match="decimals are not tenths"):
        read(file_of("KNMI", [150, 22.5, 240]))


def test_a_polar_year_is_left_to_its_publisher_unless_the_caller_objects():
    polar = simulated_year(20, 15).round(1)
    same(read(file_of("GSOD", polar)).tmax_f, polar)


@pytest.mark.parametrize("units", SYSTEMS)
def test_a_network_is_read_by_the_same_rule_and_each_file_once(units, tmp_path, monkeypatch):
    year = {"us": YEAR_F, "metric": ((YEAR_F - 32) / 1.8).round(1)}
    year["ghcn"] = (10 * year["metric"]).round()
    for publisher, (*_, own) in LAYOUTS.items():
        (tmp_path / f"{publisher}.csv").write_text(file_of(publisher, year[own]), encoding="utf-8")
    opened = []

    def counting(place, **options):
        opened.append(place)
        return cm.read_daily(place, **options)

    monkeypatch.setattr("climate_memoranda.analysis.networks.read_daily", counting)
    rows = cm.summarize_stations(tmp_path, units=units, min_years=1, progress=False)
    assert (YEAR_F >= 90).any()
    assert rows["days_90f_per_year"].between((YEAR_F > 90).sum(), (YEAR_F >= 90).sum()).all()
    assert len(opened) == len(LAYOUTS)


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize(
    ("file", "frosts"),
    [("produkt_klima_tag_01346.txt.gz", 565), ("eccc_geomet_rogers_2006-2010.csv.gz", 854)],
)
def test_real_files_keep_their_frosts(samples, file, frosts, units):
    daily = cm.read_daily(samples / "more" / file, units=units)
    assert (daily.tmin_f <= 32).sum() == frosts


def test_a_real_january_in_fahrenheit_is_not_taken_for_celsius(samples):
    rows = pd.read_csv(samples / "daily" / "2015_72429793812.csv", dtype=str)
    january = rows[rows["DATE"].str.startswith("2015-01")]
    assert cm.read_daily(january, units="metric").tmax_f.mean() == pytest.approx(40.8, abs=0.05)
