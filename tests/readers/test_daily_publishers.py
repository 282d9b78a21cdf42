"""Each publisher's layout, with made-up values, reads with no argument."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from daily_files import read, said, same

from climate_memoranda import read_daily
from climate_memoranda.readers.daily.formats import FORMATS, recognise
from climate_memoranda.readers.daily.layout import find_table

NAN = np.nan
BOM = (
    "Product code,Bureau of Meteorology station number,Year,Month,Day,{0}imum temperature "
    "(Degree C),Days of accumulation of {1}imum temperature,Quality\n"
)
ECAD = """EUROPEAN CLIMATE ASSESSMENT & DATASET (ECA&D), file created on 01-02-2020

FILE FORMAT (MISSING VALUE CODE IS -9999):

01-06 SOUID: Source identifier
08-15 DATE : Date YYYYMMDD
17-21 {0}   : temperature in 0.1 &#176;C
23-27 Q_{0} : Quality code for {0} (0='valid'; 1='suspect'; 9='missing')

This is the blended series of station NOWHERE, SWEDEN (STAID: 000007).
Blended and updated with sources: 1 2

 SOUID,    DATE,   {0}, Q_{0}
"""
LCD = (
    "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,DailyMaximumDryBulbTemperature,"
    "DailyMinimumDryBulbTemperature,DailySnowDepth,DailySnowfall,DailyWeather\n"
)
NOWDATA_ROWS = """2004-02-28\t41\t23\t32.0\t-1.5\t33\t0\t0.10\t1.0\t4
2004-02-29\tM\t14\tM\tM\tM\tM\tT\tT\t4
2004-03-01\t50\t32\t41.0\t7.2\t24\t0\t0.00\t0.0\t2
Sum\t91\t69\t-\t-\t57\t0\t0.10\t1.0\t-
Average\t45.5\t23.0\t36.5\t2.9\t-\t-\t-\t-\t3.3
"""
NOWDATA = (
    "Climatological Data for NOWHERE - February 2004\n"
    "Date\tTemperature\tHDD\tCDD\tPrecipitation\tNew Snow\tSnow Depth\n"
    "Maximum\tMinimum\tAverage\tDeparture\n" + NOWDATA_ROWS
)
# Three days from 28 February 2004: maxima of 5 C, unknown and 10 C; minima of -5, -10 and 0 C.
FILES = {
    "ECCC GeoMet": [
        "x,y,STATION_NAME,CLIMATE_IDENTIFIER,ID,LOCAL_DATE,LOCAL_YEAR,MIN_TEMPERATURE,"
        "MIN_TEMPERATURE_FLAG,MAX_TEMPERATURE,MAX_TEMPERATURE_FLAG,TOTAL_SNOW,TOTAL_SNOW_FLAG,"
        "SNOW_ON_GROUND\n"
        "-117.5,51.25,NOWHERE,7,7.1,2004-02-28 00:00:00,2004,-5,E,5,,2.54,,80\n"
        "-117.5,51.25,NOWHERE,7,7.2,2004-02-29 00:00:00,2004,-10,,3,^,,T,80\n"
        "-117.5,51.25,NOWHERE,7,7.3,2004-03-01 00:00:00,2004,0,,10,,0,,75\n"
    ],
    "DWD": [
        "STATIONS_ID;MESS_DATUM;QN_4; RSK;SHK_TAG; TXK; TNK; TGK;eor\n"
        "   7;20040228;  3; 2.0; 30;  5.0; -5.0; -9.0;eor\n"
        "   7;20040229;  3; 0.0; 30;-999;-10.0;-12.0;eor\n"
        "   7;20040301;  3; 0.0; 25; 10.0;  0.0; -2.0;eor\n",
        "STATIONS_ID;MESS_DATUM;QN_6;  RS; RSF;SH_TAG;NSH_TAG;eor\n"
        "7;20040228;9;2.0;7;30;2.54;eor\n7;20040229;9;0;0;30;0;eor\n7;20040301;9;0;0;25;0;eor\n",
        "STATIONS_ID;MESS_DATUM;QN_4;NEBEL;GEWITTER;GRAUPEL;HAGEL;eor\n"
        "7;20040228;5;1;0;1;0;eor\n7;20040229;5;0;0;0;-999;eor\n7;20040301;5;0;1;0;1;eor\n",
    ],
    "KNMI": [
        "# SOURCE: ROYAL NETHERLANDS METEOROLOGICAL INSTITUTE (KNMI)\n"
        "# STN         LON(east)   LAT(north)  ALT(m)      NAME\n"
        "# 7           -117.5      51.25       1.90        NOWHERE  \n"
        "# TN        : Minimum temperature (in 0.1 degrees Celsius)\n"
        "# STN,YYYYMMDD,   TG,   TN,  TNH,   TX, T10N\n\n"
        "    7,20040228,    0,  -50,    6,   50,  -90\n"
        "    7,20040229,     , -100,    6,     , -120\n"
        "    7,20040301,   50,    0,    6,  100,  -20\n"
    ],
    "ECA&D": [
        ECAD.format("TX")
        + "1,20040228,   50,    0\n1,20040229,  250,    1\n2,20040301,  100,  0\n",
        ECAD.format("TN")
        + "3,20040228,  -50,    0\n3,20040229, -100,    0\n3,20040301,    0,  0\n",
    ],
    "BoM": [
        BOM.format("Max", "max")
        + "IDCJAC0010,7,2004,02,28,5.0,,Y\nIDCJAC0010,7,2004,02,29,8.0,3,Y\n"
        "IDCJAC0010,7,2004,03,01,10.0,1,N\n",
        BOM.format("Min", "min")
        + "IDCJAC0011,7,2004,02,28,-5.0,1,Y\nIDCJAC0011,7,2004,02,29,-10.0,1,Y\n"
        "IDCJAC0011,7,2004,03,01,0.0,1,N\n",
    ],
    "Météo-France": [
        "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJ;RR;QRR;TN;QTN;TX;QTX\n"
        "7;NOWHERE;51.25;-117.5;729;20040228;0.0;1;-5.0;1;5.0;1\n"
        "7;NOWHERE;51.25;-117.5;729;20040229;0.0;1;-10.0;0;25.0;2\n"
        "7;NOWHERE;51.25;-117.5;729;20040301;0.0;1;0.0;9;10.0;9\n",
        "NUM_POSTE;NOM_USUEL;AAAAMMJJ;HNEIGEF;QHNEIGEF;NEIGETOTX;ORAG;QORAG;GRELE;QGRELE\n"
        "7;NOWHERE;20040228;2.54;1;30;0;1;0;1\n7;NOWHERE;20040229;0;1;30;0;1;1;2\n"
        "7;NOWHERE;20040301;0;1;25;1;1;1;9\n",
    ],
    "LCD version 2": [
        LCD + "USW00099999,2004-02-28T00:00:00,SOD,,5.0,-5.0,80,25.0,SN\n"
        "USW00099999,2004-02-28T00:20:00,FM-16,1.2,,,,,\n"
        "USW00099999,2004-02-29T00:00:00,SOD,,,-10.0,80,T,\n"
        "USW00099999,2004-03-01T00:00:00,SOD,,10.0,0.0,50,0.0,TS GR RA\n"
    ],
    "LCD version 1": [
        LCD + "72000099999,2004-02-28T23:59:00,SOD  ,,41,23,3,1.0,SN\n"
        "72000099999,2004-02-29T11:51:00,FM-15,30s,,,,,\n"
        "72000099999,2004-02-29T23:59:00,SOD  ,,71s,14,3,T,\n"
        "72000099999,2004-03-01T23:59:00,SOD  ,,50,32,2,0.0,TSRA\n"
    ],
    "GHCN-Daily on AWS": [
        "ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n"
        "CAN09999999,20040228,TMAX,50,,,C,\nCAN09999999,20040228,TMIN,-50,,,C,\n"
        "CAN09999999,20040229,TMAX,250,,X,C,\nCAN09999999,20040229,TMIN,-100,,,C,\n"
        "CAN09999999,20040301,TMAX,100,,,C,\nCAN09999999,20040301,TMIN,0,,,C,\n"
    ],
    "Meteostat with sources": [
        "year,month,day,tmin,tmin_source,tmax,tmax_source,snwd,snwd_source\n"
        "2004,2,28,-5.0,metar,5.0,metar,30,ghcnd\n2004,2,29,-10.0,metar,7.0,metno_forecast,,\n"
        "2004,3,1,0.0,dwd_daily,10.0,dwd_daily,,\n"
    ],
    "NOWData": [NOWDATA],
    "NOWData, through a spreadsheet": [
        "Date,Temperature,,,,HDD,CDD,Precipitation,New Snow,Snow Depth\n"
        ",Maximum,Minimum,Average,Departure,,,,,\n" + NOWDATA_ROWS.replace("\t", ",")
    ],
    "NOWData, with a blank line": [NOWDATA.replace("Departure\n", "Departure\n\n")],
    "NOWData, with spaces": [NOWDATA.replace("\t", " ")],
    "Weather Underground": [
        "CST,Max TemperatureF,Min TemperatureF,Max Humidity, Events\n"
        "2004-2-28,41,23,90,Fog-Snow\n2004-2-29,,14,90,\n2004-3-1,50,32,90,Rain-Hail-Thunderstorm\n"
    ],
    "Daymet": [
        "Latitude: 51.25  Longitude: -117.5\nElevation: 279 meters\n\n"
        "year,yday,swe (kg/m^2),tmax (deg c),tmin (deg c)\n"
        "2004.0,59.0,8.0,5.0,-5.0\n2004.0,60.0,8.0,,-10.0\n2004.0,61.0,8.0,10.0,0.0\n"
    ],
    "NASA POWER": [
        "-BEGIN HEADER-\nLocation: latitude  51.25   longitude -117.5 \n"
        "T2M_MIN     MERRA-2 Temperature at 2 Meters Minimum (C) \n"
        "T2M_MAX     MERRA-2 Temperature at 2 Meters Maximum (C) \n-END HEADER-\n"
        "YEAR,DOY,T2M_MIN,T2M_MAX\n2004,59,-5,5\n2004,60,-10,-999\n2004,61,0,10\n"
    ],
    "kelvins": [
        "date,tmax (K),tmin (K)\n20040228,278.15,268.15\n20040229,,263.15\n20040301,283.15,273.15\n"
    ],
}
WITH_SNOW = {name for name in FILES if name.startswith(("ECCC", "DWD", "Météo", "LCD", "NOWData"))}


@pytest.mark.parametrize("publisher", FILES)
def test_the_same_three_days(publisher):
    daily = read(*FILES[publisher])
    assert daily.index.equals(pd.date_range("2004-02-28", "2004-03-01", unit="us"))
    same(daily.tmax_f, [41, NAN, 50])
    same(daily.tmin_f, [23, 14, 32])
    same(daily.snow_in, [1, 0, 0] if publisher in WITH_SNOW else [NAN] * 3)


def test_each_file_is_recognised_as_its_own_publishers():
    for publisher, texts in FILES.items():
        expected = FORMATS.get(publisher.partition(",")[0], recognise([]))
        for layout in map(find_table, texts):
            first_row = ",".join(layout.cells.iloc[0])
            assert recognise(layout.header, first_row) == expected, publisher


@pytest.mark.parametrize(
    ("publisher", "about"),
    [
        ("ECCC GeoMet", ("7", "NOWHERE", 51.25, -117.5)),
        ("Météo-France", ("7", "NOWHERE", 51.25, -117.5)),
        ("KNMI", ("7", "NOWHERE", 51.25, -117.5)),
        ("ECA&D", ("7", "NOWHERE, SWEDEN", None, None)),
        ("DWD", ("7", None, None, None)),
        ("BoM", ("7", None, None, None)),
        ("Daymet", (None, None, 51.25, -117.5)),
        ("NASA POWER", (None, None, 51.25, -117.5)),
    ],
)
def test_the_station_is_described(publisher, about):
    attrs = read(*FILES[publisher]).attrs
    assert tuple(attrs[key] for key in ("station", "name", "latitude", "longitude")) == about


@pytest.mark.parametrize(
    ("cells", "position"),
    [
        ("39.5 N,119.75 W", (39.5, -119.75)),
        ('"39,5",0', (39.5, 0)),
        ("unknown,unknown", (None, None)),
        ("-119.75,39.5", (None, None)),
        ("0.0,0.0", (None, None)),
    ],
)
def test_a_position_is_given_only_if_it_can_be_one(cells, position):
    attrs = read(f"date,lat,lon,tmax_f\n2001-01-01,{cells},50\n").attrs
    assert (attrs["latitude"], attrs["longitude"]) == position


@pytest.mark.parametrize("publisher", ["ECCC GeoMet", "DWD", "BoM"])
def test_a_dataframe_of_the_file_reads_alike(publisher):
    frames = [pd.read_csv(io.StringIO(t), sep="[;,]", engine="python") for t in FILES[publisher]]
    pd.testing.assert_frame_equal(read_daily(frames), read(*FILES[publisher]))


def test_metric_does_not_contradict_canadian_centimetres():
    same(read(FILES["ECCC GeoMet"][0].replace("2.54", "127"), units="metric").snow_in, [50, 0, 0])


@pytest.mark.parametrize("publisher", ["ECA&D", "BoM", "Météo-France", "LCD version 1"])
def test_suspect_and_accumulated_values_are_reported(publisher):
    assert said(read(*FILES[publisher]), "left out 1 maximum temperature with a quality flag.")


@pytest.mark.parametrize(
    ("header", "good", "rejected", "column"),
    [
        ("AAAAMMJJ;TX;QTX", 1, 2, "tmax_f"),
        ("AAAAMMJJ;TN;QTN", 1, 2, "tmin_f"),
        ("AAAAMMJJ;HNEIGEF;QHNEIGEF", 1, 2, "snow_in"),
        ("AAAAMMJJ;RR;QRR;TX", 1, 2, "precip_in"),
        ("AAAAMMJJ;ORAG;QORAG", 1, 2, "thunder"),
        ("AAAAMMJJ;GRELE;QGRELE", 1, 2, "hail"),
        ("DATE;TX;Q_TX", 0, 1, "tmax_f"),
        ("DATE;TN;Q_TN", 0, 1, "tmin_f"),
        ("Date;Maximum temp (C);Days of accumulation of maximum temperature", 1, 2, "tmax_f"),
        ("Date;Minimum temp (C);Days of accumulation of minimum temperature", 1, 2, "tmin_f"),
        ("date;tmax;tmax_source", "metar", "dwd_mosmix", "tmax_f"),
        ("date;tmin;tmin_source", "metar", "dwd_mosmix", "tmin_f"),
        ("date;prcp;prcp_source;tmax;tmax_source", "metar", "dwd_mosmix", "precip_in"),
    ],
)
def test_each_quality_column_rejects_its_own_elements_value(header, good, rejected, column):
    rest = ";1" * (header.count(";") - 2)
    text = f"{header}\n20040228;1;{good}{rest}\n20040229;1;{rejected}{rest}\n"
    assert read(text, also="precip_in")[column].isna().tolist() == [False, True]


def test_two_ecad_stations_are_not_joined():
    highs, lows = FILES["ECA&D"]
    other = lows.replace("000007", "000008")
    with pytest.raises(ValueError, match=r"2 stations: 7 .*, 8 .*station="):
        read(highs, other)
    assert read(highs, other, station="000008").tmax_f.isna().all()


def test_thunder_and_hail():
    german, american = read(*FILES["DWD"]), read(*FILES["Weather Underground"])
    for events in (german.thunder, american.thunder, american.hail):
        same(events, [0, 0, 1])
    same(german.hail, [0, NAN, 1])


@pytest.mark.parametrize("publisher", ["Météo-France", "LCD version 1", "LCD version 2"])
def test_thunder_in_codes(publisher):
    same(read(*FILES[publisher]).thunder, [0, 0, 1])


def test_a_row_of_dashes_does_not_hide_the_version_of_lcd():
    text = FILES["LCD version 2"][0].replace(LCD, LCD + ",,,-,-,-,-,-,\n")
    same(read(text, units="us").tmax_f, [41, NAN, 50])


def test_lcd_exported_in_us_units_is_not_taken_for_celsius():
    text = LCD + "USW00099999,2004-02-28T00:00:00,SOD,,41,23,3,1.5,\n"
    with pytest.raises(ValueError, match="units='us'"):
        read(text)
    assert read(text, units="us").iloc[0].dropna().tolist() == [41, 23, 1.5]


def test_thunder_and_hail_of_a_german_rain_gauge():
    daily = read("STATIONS_ID;MESS_DATUM;RR_HAGEL;RR_GEWITTER;eor\n6;20200701;0;1;eor\n")
    assert daily.iloc[0].dropna().tolist() == [True, False]


def test_meteostats_forecasts_are_reported_and_can_be_kept():
    (text,) = FILES["Meteostat with sources"]
    assert said(read(text), "1 maximum temperature that came from a forecast")
    same(read(text, columns={"tmax_source": None}).tmax_f, [41, 44.6, 50])


def test_words_in_a_column_named_as_thunder():
    text = "date,tmax_f,Sky\n20010101,70,T-storm\n20010102,70,no thunder\n20010103,70,Rain\n"
    same(read(text, columns={"Sky": "thunder"}).thunder, [1, 0, 0])
    assert read("date,tmax_f,events\n20010101,70,3\n20010102,70,Fair\n").thunder.isna().all()


@pytest.mark.parametrize(
    ("publisher", "beside"), [("DWD", "Metadaten_Geographie_7.txt"), ("BoM", "IDCJAC0010_Note.txt")]
)
def test_the_zip_is_read_as_it_was_downloaded(publisher, beside):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(beside, "About the station")
        archive.writestr("data.txt", FILES[publisher][0])
    packed.seek(0)
    same(read_daily(packed).tmax_f, [41, NAN, 50])


def test_meteostats_snow_is_depth_but_noaas_is_not():
    row = "\n2001-01-01,0,0,0,0,30\n"
    daily = read("date,tavg,tmin,tmax,prcp,snow" + row, units="metric")
    assert daily.snow_in.isna().all() and said(daily, "depth on the ground")
    same(read("DATE,PRCP,TAVG,TMAX,TMIN,SNOW" + row, units="us").snow_in, [30])


def test_names_on_two_rows_that_do_not_fit_the_values_are_refused():
    with pytest.raises(ValueError, match="lines 2 and 3 do not line up"):
        read(NOWDATA.replace("HDD\t", ""))


def test_only_the_maximum_under_temperature_is_a_temperature():
    text = "Date,Humidity,,Temperature (C),\n,Max,Min,Max,Min\n2001-01-01,90,40,10,0\n"
    assert read(text).iloc[0].dropna().tolist() == [50, 32]
