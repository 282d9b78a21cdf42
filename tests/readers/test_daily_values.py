"""Units, flags, dates and stations: each value is read rightly, reported, or refused."""

import numpy as np
import pandas as pd
import pytest
from daily_files import said, same, simulated_year, table

from climate_memoranda import days_beyond, first_snowfall, read_daily, report

US, ABROAD = "USC00099999", "GME00099999"
NAN = np.nan


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "mine.csv").write_text(text, encoding="utf-8")
        return read_daily(tmp_path / "mine.csv", **options)

    return read


def dly(element, *days, station=US):
    """A January line; each day is a value and its three flags."""
    cells = "".join(f"{value:5d}{flags:3}" for value, flags in days)
    return f"{station}200101{element}{cells}{'-9999   ' * (31 - len(days))}\n"


# Units


@pytest.mark.parametrize(("scale", "units"), [(1, "ghcn"), (10, "metric"), (1, None), (10, None)])
def test_every_whole_fahrenheit_degree_comes_back(read, scale, units):
    degrees = np.arange(-40, 121)
    stored = np.round((degrees - 32) / 0.18) / scale
    same(read(table(station=US, TMAX=stored), units=units).tmax_f, degrees)


def test_322_tenths_is_a_day_of_90_and_25_mm_an_inch(read):
    daily = read(dly("TMAX", *[(322, "")] * 31) + dly("SNOW", (25, ""), (23, "")))
    assert days_beyond(daily.tmax_f, at_least=90).tolist() == [31]
    same(daily.snow_in[:2], [1.0, 0.9])


def test_every_tenth_of_an_inch_comes_back(read):
    inches = np.arange(400) / 10
    same(read(table(station=US, SNOW=np.round(inches * 25.4))).snow_in, inches)


def test_a_celsius_station_is_not_rounded(read):
    daily = read(dly("TMAX", (322, ""), station=ABROAD) + dly("SNOW", (25, ""), station=ABROAD))
    assert daily.tmax_f.iloc[0] == 89.96
    assert daily.snow_in.iloc[0] == pytest.approx(25 / 25.4)
    celsius = simulated_year(12, 12).round(1)
    np.testing.assert_allclose(read(table(tmax_c=celsius)).tmax_f, celsius * 1.8 + 32, atol=1e-9)


@pytest.mark.parametrize("change", ["2003-01-01", "2002-01-01", "2001-08-01"])
def test_a_station_abroad_is_rounded_for_as_long_as_it_observed_fahrenheit(read, change):
    fahrenheit = simulated_year(75, 20, years=2)
    early = pd.date_range("2001-01-01", periods=730) < change
    tenths = np.round((np.where(early, fahrenheit.round(), fahrenheit) - 32) / 0.18)
    daily = read(table(station=ABROAD, TMAX=tenths), units="ghcn")
    same(daily.tmax_f[early], fahrenheit.round()[early])
    np.testing.assert_allclose(daily.tmax_f[~early], tenths[~early] * 0.18 + 32, atol=1e-9)


@pytest.mark.parametrize("step", [0.1, 0.2, 0.5, 1])
def test_no_month_of_a_celsius_century_passes_for_fahrenheit(read, step):
    celsius = (np.round(simulated_year(20, 6, years=100) / step) * step).round(1)
    assert not said(read(table(station=ABROAD, tmax_c=celsius)), "rounded")


@pytest.mark.parametrize("station", ["US10abcd001", "GHCND:US10abcd001", "ghcnd:US10abcd001"])
def test_an_id_may_hold_small_letters(read, station):
    for text in (
        dly("SNOW", (25, ""), station=station[-11:]),
        table(station=station, snow_mm=[25]),
    ):
        daily = read(text, station=station)
        assert (daily.snow_in.item(), daily.attrs["station"]) == (1, "US10abcd001")


def test_no_threshold_slips(read):
    tenths = np.arange(-500, 501)
    same(read(table(tmax_c=tenths / 10)).tmax_f, (tenths * 18 + 3200) / 100)


def test_fahrenheit_that_passed_through_celsius_is_restored(read):
    degrees = np.arange(20, 60)
    daily = read(table(tmin_f=(np.round((degrees - 32) / 1.8, 1) * 1.8 + 32).round(2)))
    same(daily.tmin_f, degrees)
    assert said(daily, "rounded to whole degrees")


@pytest.mark.parametrize(
    ("header", "value", "column", "expected"),
    [
        ("Max Temp (°C)", 30, "tmax_f", 86),
        ("TMAX (Degrees Fahrenheit)", 30, "tmax_f", 30),
        ("temperature_2m_min [℃]", 0, "tmin_f", 32),
        ("Low ºC", -40, "tmin_f", -40),
        ("tmax (0.1 C)", 300, "tmax_f", 86),
        ("Snow (cm)", 2.54, "snow_in", 1),
        ("snowfall_mm", 254, "snow_in", 10),
        ("Total Snow (inches)", 3, "snow_in", 3),
    ],
)
def test_units_in_a_header_are_honoured_even_against_the_argument(
    read, header, value, column, expected
):
    for units in (None, "us", "metric"):
        same(read(table(**{header: [value]}), units=units)[column], [expected])


@pytest.mark.parametrize(
    "columns",
    [
        {"TMAX": [30, 35, 41], "TMIN": [20, 22, 25], "station": US},
        {"TMAX": [85, 90, 88]},
        {"TMAX": [10.5, 12.1, 9.9]},
        {"TMAX": simulated_year(15, 10).round()},
        {"TMAX": simulated_year(70, 30).round(), "station": ABROAD},
        {"TMAX": simulated_year(-20, 25).round(1)},
        {"TMAX": simulated_year(285, 10).round(2)},
        {"TMAX": [*[10, 12, 14, 15] * 7, 99, 99, 85]},
        {"SNOW": [0, 5, 25], "station": US},
    ],
    ids=["winter", "summer", "mild", "whole", "abroad", "polar", "kelvin", "codes", "snow"],
)
def test_doubtful_units_are_asked_for(read, columns):
    with pytest.raises(
        ValueError, match=r"mine\.csv: no unit is recognised.* Give (units|columns)="
    ):
        read(table(**columns))


@pytest.mark.parametrize(("units", "expected"), [("us", 30), ("metric", 86), ("ghcn", 37.4)])
def test_the_argument_settles_doubtful_units(read, units, expected):
    same(read(table(TMAX=[30]), units=units).tmax_f, [expected])


def test_an_inferred_unit_is_reported(read):
    celsius = simulated_year(12, 12).round(1)
    daily = read(table(tmax=celsius))
    np.testing.assert_allclose(daily.tmax_f, celsius * 1.8 + 32, atol=1e-9)
    assert said(daily, "mine.csv: Temperatures are taken as C")


@pytest.mark.parametrize(
    ("values", "units"),
    [(simulated_year(70, 20), "metric"), (simulated_year(200, 90), "us"), ([21.5], "ghcn")],
)
def test_units_that_the_values_rule_out_are_refused(read, values, units):
    with pytest.raises(ValueError, match=r"(impossible in|not tenths of C).* Give columns="):
        read(table(tmax=values), units=units)


def test_a_change_of_unit_midway_is_refused(read):
    celsius = simulated_year(18, 10).round(1)
    with pytest.raises(ValueError, match="2002 and 2001 seem to be in different units"):
        read(table(tmax=[*(celsius * 1.8 + 32).round(), *celsius]))


def test_metric_snow_may_be_centimetres(read):
    text = table(tmax_c=[1, 2], snow=[2.54, 0])
    with pytest.raises(ValueError, match="snow_cm"):
        read(text)
    with pytest.warns(UserWarning, match="snow_cm"):
        same(read(text, units="metric").snow_in, [0.1, 0])
    same(read(text, units="metric", columns={"snow": "snow_cm"}).snow_in, [1, 0])


# Missing, flagged and impossible values


@pytest.mark.parametrize("mark", ["M", "", "NA", "#N/A", "--", "-9999", "-99.9", "9999.9", "-99"])
def test_marks_for_missing_are_unknown_and_a_trace_is_zero(read, mark):
    daily = read(table(tmin_f=[mark, 20, 21], snow_in=[mark, "T", "1.5"]))
    same(daily.tmin_f, [NAN, 20, 21])
    same(daily.snow_in, [NAN, 0, 1.5])


def test_minus_99_tenths_is_a_temperature(read):
    same(read(table(tmin=[-99]), units="ghcn").tmin_f, [14.18])


@pytest.mark.parametrize(
    "text",
    [
        dly("SNOW", (0, "T 7"), (254, " I7"), (0, "P 7")),
        f"{US},20010101,SNOW,0,T,,7,\n{US},20010102,SNOW,254,,I,7,\n{US},20010103,SNOW,0,P,,7,\n",
        table(SNOW=[0, 254, 0], SNOW_ATTRIBUTES=["T,,7", ",I,7,0700", "P,,7"]),
        table(attributes=["T,,7", ",I,7", "P,,7"], datatype="SNOW", value=[0, 254, 0]),
        table(snow=[0, 254, 0], mflag_snow=["T", "", "P"], qflag_snow=["", "I", ""]),
        "DATE,PRCP,Quality Flag,SNOW,Measurement Flag,Quality Flag,Source Flag\n"
        "20010101,0,X,0,T, ,X\n20010102,0, ,254, ,I,X\n20010103,0, ,0,P, ,X\n",
    ],
    ids=["dly", "by-station", "attributes", "long", "named flags", "old cdo"],
)
def test_a_quality_flag_makes_a_value_unknown_and_is_counted(read, text):
    daily = read(text, units="ghcn")
    same(daily.snow_in, [0, NAN, 0])
    assert said(daily, "1 snowfall value with a quality flag.")
    assert said(daily, "kept as 0 on 1 day")


def test_canadian_flags(read):
    columns = {"Total Snow (cm)": ["", 0, 9, 2.54], "Total Snow Flag": ["T", "C", "A", "E"]}
    same(read(table(**columns)).snow_in, [0, NAN, NAN, 1])


@pytest.mark.parametrize(
    "text",
    [
        dly("SNOW", (0, ""), (0, "P"), (127, ""), (0, ""))
        + dly("MDSF", (-9999, ""), (-9999, ""), (127, ""))
        + dly("DASF", (-9999, ""), (-9999, ""), (2, "")),
        table(SNOW=[0, 0, "", 0], MDSF=["", "", 5.0, ""], DASF=["", "", 2, ""]),
        table(Snowfall=["0.0", "S", "5.0A", "T"]),
    ],
    ids=["dly", "cdo", "acis"],
)
def test_a_multi_day_total_is_no_days_snowfall(read, text):
    daily = read(text)
    same(daily.snow_in, [0, NAN, NAN, 0])
    assert said(daily, "ulti-day")


@pytest.mark.parametrize(
    ("rain", "wet", "high"),
    [
        ({"tmax": "tmax_f", "rain": "prcp"}, 0.2, 30),
        ({"tmax": "tmax_c", "rain": "prcp"}, 5, -1),
        ({"tmax": "tmax_f", "rain": "prcp_mm"}, 5, 30),
    ],
)
def test_zeros_on_wet_freezing_days_show_that_snow_was_not_observed(read, rain, wet, high):
    days = pd.date_range("2001-07-01", "2006-06-30", name="date")
    frame = pd.DataFrame({"tmax": high + 10, "rain": 0.0, "snow_in": 0.0}, days)
    # Unobserved; an ice storm; a winter of flurries; a missed spell in an observed one; rain.
    for year, length, amount in [
        (2002, 4, wet),
        (2003, 3, wet),
        (2004, 9, wet / 4),
        (2005, 9, wet),
    ]:
        frame.loc[f"{year}-01-01" : f"{year}-01-0{length}", ["tmax", "rain"]] = high, amount
    frame.loc["2004-12-01", "snow_in"] = 2
    frame.loc["2006-01", "rain"] = wet
    daily = read(frame.rename(columns=rain).to_csv())
    assert first_snowfall(daily).index.tolist() == [2002, 2003, 2004, 2005]
    assert said(daily, "snow was not observed") and said(daily, "freezing): 2001.")
    ignored = read(frame.rename(columns=rain).to_csv(), columns={rain["rain"]: None})
    assert ignored.snow_in.notna().all()


def test_impossible_values_are_dropped_and_listed(read):
    daily = read(table(tmax_f=[500, 30, 50], tmin_f=[20, 40, 50], snow_in=[-1, 99.9, 75]))
    same(daily.tmax_f, [NAN, NAN, 50])
    same(daily.tmin_f, [20, NAN, 50])
    same(daily.snow_in, [NAN, NAN, 75])
    assert said(daily, "500 on 2001-01-01")
    assert said(daily, "above the maximum: 2001-01-02")


@pytest.mark.parametrize(("value", "kept"), [(-72, False), (0, False), (35, True), (130, False)])
def test_a_stray_temperature_is_judged_against_its_month(read, value, kept):
    tmin = simulated_year(45, 25, years=10).round()
    tmin[200] = value
    daily = read(table(tmin_f=tmin))
    assert daily.tmin_f.isna().sum() == (not kept)
    assert said(daily, f"{value} on 2001-07-20") != kept


def test_swapped_columns_are_refused(read):
    with pytest.raises(ValueError, match=r"minimum .* above the maximum"):
        read(table(tmax_f=[20] * 9, tmin_f=40))


@pytest.mark.parametrize("cell", ["9O", "72 F", "(5)", "1.2.3", "inf", "T", "85s"])
def test_an_unreadable_value_is_named_with_its_line(read, cell):
    with pytest.raises(ValueError, match=r"mine\.csv: line 5 has '.*' for tmax") as error:
        read(f"Garden\ndate,tmax_f\n2001-01-01,50\n\n2001-01-02,{cell}\n")
    assert cell in str(error.value)


def test_a_blank_event_is_a_no_only_where_zeros_are_never_written(read):
    daily = read(table(tmax_f=[70, 70, "", 70], WT03=[1, "", "", ""], hail=[1, "", 0, 0]))
    same(daily.thunder, [1, 0, NAN, 0])
    same(daily.hail, [1, NAN, 0, 0])


def test_an_event_that_is_flagged_or_never_recorded_is_unknown(read):
    daily = read(dly("TMAX", (9, ""), (9, ""), (9, "")) + dly("WT03", (1, ""), (1, " X")))
    same(daily.thunder, [1, NAN, 0])
    assert daily.hail.isna().all()


# Dates


@pytest.mark.parametrize("separator", "/.-")
def test_day_and_month_order_is_not_guessed(read, separator):
    text = "date,tmax_f\n03/04/1990,50\n04/04/1990,51\n".replace("/", separator)
    with pytest.raises(ValueError, match=r"ambiguous.*date_format="):
        read(text)
    assert len(read(text, date_format="%d/%m/%Y".replace("/", separator))) == 2
    assert len(read(text, date_format="%m/%d/%Y".replace("/", separator))) == 32


def test_two_digit_years_need_a_format_and_lie_in_the_past(read):
    text = "date,tmax_f\n12/31/67,50\n1/1/68,51\n"
    with pytest.raises(ValueError, match=r"four-digit year.*date_format="):
        read(text)
    assert read(text, date_format="%m/%d/%y").index.year.tolist() == [1967, 1968]


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (["13/04/1990", "04/14/1990"], "mix day-first"),
        (["1990-02-28", "1990-02-29"], "line 3 has '1990-02-29'"),
        (["1990-02-01", "", "1990-02-03"], "line 3 has ''"),
        (["1990-02-01", "9990-02-02"], "mistyped year"),
        (["1990-01", "1990-02"], "monthly"),
        (["Jan 1990", "Feb 1990"], "monthly"),
        (["1990-01-01", "1990-02-01", "1990-03-01"], "monthly"),
        (["1990-01-31", "1990-02-28", "1990-03-31"], "monthly"),
    ],
)
def test_dates_that_cannot_be_days_are_refused(read, dates, cause):
    with pytest.raises(ValueError, match=cause):
        read("date,tmax_f\n" + "".join(f"{date},50\n" for date in dates))


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        *[(name, "60", {}) for name in ("doy", "yday", "Day of year", "day", "julian")],
        ("day", "60", {"date_format": "%j"}),
        ("doy", "60", {"date_format": "%j"}),
        ("date", "29 Feb", {"date_format": "%d %b"}),
        ("doy", '"60,0"', {}),
        ("n", "60", {"columns": {"n": "doy"}}),
    ],
)
def test_a_day_takes_its_year_from_the_year_column(read, header, cell, options):
    daily = read(f"year,{header},tmax_c\n2004,{cell},4.2\n", **options)
    assert daily.index.tolist() == [pd.Timestamp("2004-02-29")]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("date,tmax_c\n60,4\n", {"date_format": "%j"}, "no year, and none is assumed"),
        ("date,tmax_c\n03/14,4\n", {"date_format": "%m/%d"}, "no year, and none is assumed"),
        ("date,tmax_c\n14 March,4\n", {}, "no year, and none is assumed"),
        ("doy,tmax_c\n60,4\n", {}, "recognised as the year"),
        ("year,doy,tmax_c\n2003,365,4\n2003,366,4\n", {}, "line 3 has '2003 366'"),
        ("year,doy,tmax_c\n2003,0,4\n2003,1,4\n", {}, "line 2 has '2003 0'"),
    ],
)
def test_no_date_is_given_an_assumed_year(read, text, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **options)


def test_a_year_and_month_without_a_day_is_monthly(read):
    with pytest.raises(ValueError, match="monthly"):
        read("year,month,tmax_f\n1990,1,50\n1990,2,51\n")


def test_days_without_rows_are_unknown_and_empty_impossible_days_are_passed_over(read):
    daily = read("year,month,day,tmax_f\n1990,2,28,50\n1990,2,29,-9999\n1990,3,2,52\n")
    same(daily.tmax_f, [50, NAN, 52])


def test_repeated_dates_that_disagree_are_listed(read):
    with pytest.raises(ValueError, match=r"2001-01-01, 2001-01-03\..*station="):
        read(table(tmax_f=[1, 2, 3]) + table(tmax_f=[4, 2, 5]))


# Stations and columns


def test_several_stations_are_listed_and_one_can_be_chosen(read):
    text = table(STATION=[US, ABROAD], NAME=["ELY", "ULM"], tmax_f=[50, 60])
    for station in (None, "Reno"):
        with pytest.raises(ValueError, match=rf"{US} \(ELY\), {ABROAD} \(ULM\)") as error:
            read(text, station=station)
        assert "station=" in str(error.value)
    same(read(text, station=US).tmax_f, [50])
    same(read(text, station="ulm").tmax_f, [60])


def test_a_row_number_is_not_a_station(read):
    assert read(table(id=[1, 2], tmax_f=[50, 60])).attrs["station"] is None


@pytest.mark.parametrize(
    "columns",
    [
        {"Tag": "date", "heiß (°C)": "tmax"},
        {"date": "Tag", "tmax_c": "Heiß (°C)"},
        {0: "date", 2: "tmax_c"},
        ["date", None, "tmax"],
    ],
)
def test_columns_names_what_is_not_recognised(read, columns):
    text = "Tag;Wind;Heiß (°C)\n2001-07-01;3;30\n"
    with pytest.raises(ValueError, match=r"(?s)Tag.*Wind.*Heiß.*columns="):
        read(text)
    same(read(text, columns=columns).tmax_f, [86])


def test_an_odd_first_row_is_not_taken_for_a_header(read):
    daily = read("2001-01-01,−3,−9\n2001-01-02,4,2\n", columns=["date", "tmax_f", "tmin_f"])
    same(daily.tmax_f, [-3, 4])


def test_two_columns_for_one_element_need_a_choice(read):
    text = table(tmax_f=[50], high_c=[30])
    with pytest.raises(ValueError, match="both look like tmax"):
        read(text)
    same(read(text, columns={"high_c": "tmax"}).tmax_f, [86])


@pytest.mark.parametrize("depth", [{"Snow Depth": 5}, {"SNWD": 5}, {"snow": 5, "wpgt": 9}])
def test_snow_on_the_ground_is_not_snowfall(read, depth):
    daily = read(table(tmax_f=[30], **depth))
    assert daily.snow_in.isna().all()
    assert said(daily, f"not used: {next(iter(depth))}")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("date,tmax_f\n", {}, "no rows"),
        ("<html><body>Not found</body></html>", {}, "no table"),
        (table(tmax_f=["M"]), {}, "no values"),
        ("date,tmax_c,tmin_c\n2001-01-01,12,5,3,5\n", {}, "line 2 has 5 cells"),
        ("date,tmax_c,tmin_c\n36526,12,5,3,5\n", {}, "line 2 has 5 cells"),
        ("STATIONS_ID;MESS_DATUM;TXK\n", {}, "no rows"),
        ("date tmax_f tmin_f\n2001-01-01 30\n", {}, "line 2 has 2 cells"),
        ('date,tmax_f\n2001-01-01,"5\n2001-01-02,6\n', {}, "quotation mark"),
        (table(thunder=[1, 7]), {}, "thunder is 7 on 2001-01-02"),
        (table(tmax_cm=[1]), {}, "in cm"),
        (table(tmax_f=[1]), {"units": "F"}, "'us', 'metric' or 'ghcn'"),
        (table(tmax_f=[1]), {"columns": {"hot": "tmax"}}, "no column is 'hot'"),
        (table(tmax_f=[1]), {"station": US}, "no station column"),
    ],
)
def test_bad_input_names_its_cause(read, text, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **options)


def test_a_clean_table_has_nothing_to_report(read):
    assert not report(read(table(tmax_f=[50], tmin_f=40, snow_in=0, thunder=0, hail=0)))


@pytest.mark.parametrize(
    "text",
    [
        "date,element,value,unit\n2001-01-01,SNOW,2.54,cm\n2001-01-01,TMAX,30,°C\n",
        "date,element,value\n2001-01-01,Snow (cm),2.54\n2001-01-01,tmax_c,30\n",
    ],
)
def test_a_long_table_may_give_units_row_by_row(read, text):
    daily = read(text, units="us")
    assert (daily.snow_in.item(), daily.tmax_f.item()) == (1, 86)


@pytest.mark.parametrize("units", [("cm", "mm"), ("m", "m")])
def test_a_long_table_in_mixed_or_strange_units_is_refused(read, units):
    text = "date,element,value,unit\n2001-01-01,SNOW,3,{}\n2001-01-02,SNOW,3,{}\n"
    with pytest.raises(ValueError, match="one unit"):
        read(text.format(*units), units="metric")


@pytest.mark.parametrize(
    "header",
    [
        "date,tmax_c,Snow (см)",
        'date,tmax_c,Snow (")',
        "date,tmax_c,Snow %",
        "date,tmax,snow\n,C,feet",
        "date,tmax_c,snow\n,,m",
        "date,Max,Snow\n,Temp,Depth",
    ],
)
def test_a_unit_that_is_not_understood_is_not_replaced_by_another(read, header):
    daily = read(f"{header}\n2001-01-01,30,25\n", units="metric")
    assert daily.tmax_f.item() == 86 and daily.snow_in.isna().all()
    assert "not used: snow" in repr(report(daily)).lower()


def test_a_row_of_units_may_stand_above_the_names(read):
    daily = read(",°C,cm\nDate,Max,Snow\n2001-01-01,30,127\n", units="metric")
    same(daily.snow_in, [50])


def test_the_flags_of_a_web_service_table_saved_from_r(read):
    rows = "2001-01-01,SNOW,,T,\n2001-01-02,SNOW,508,,X\n2001-01-03,SNOW,254,,\n"
    same(read(f"date,datatype,value,fl_m,fl_q\n{rows}", units="ghcn").snow_in, [0, NAN, 10])


@pytest.mark.parametrize(
    ("heading", "before"), [("Location", ""), ("City", ""), ("id", ""), ("STN---,WBAN", "999999,")]
)
def test_stations_with_no_date_in_common_are_not_joined(read, heading, before):
    rows = [f"{before}{11 + day // 3},2001-01-0{day + 1},{day}\n" for day in range(6)]
    text = f"{heading},date,tmax_f\n{''.join(rows)}"
    with pytest.raises(ValueError, match="2 stations: 11, 12"):
        read(text)
    same(read(text, station="12").tmax_f, [3, 4, 5])


def test_older_gsod_stars_the_extremes_taken_from_hourly_reports(read):
    header = "STN---,WBAN , YEARMODA,   TEMP,  ,  MAX  ,  MIN  ,PRCP  , FRSHTT,\n"
    daily = read(f"{header}037720,99999, 20010101,   40.0,24,  45.5*,  32.0 , 0.00G, 010010,\n")
    assert daily.iloc[0].dropna().tolist() == [45.5, 32, True, False]
    with pytest.raises(ValueError, match="not a number"):
        read("date,tmax_f\n2001-01-01,45.5*\n")


def test_a_monthly_summary_dated_at_mid_month_is_refused(read):
    with pytest.raises(ValueError, match="monthly"):
        read("date,tmax_c\n1990-01-16,3\n1990-02-15,3\n1990-03-16,4\n1990-04-16,4\n")


def test_a_mistyped_name_in_a_list_of_columns_is_reported(read):
    daily = read("1990-05-01,70,50,1\n", columns=["date", "tmax_f", "tmn_f", None])
    assert said(daily, "mine.csv: These columns are not used: tmn_f.")


@pytest.mark.parametrize(("unit", "code_page"), [("°С", "cp1251"), ("℃", "gbk")])
def test_a_unit_garbled_by_its_code_page_is_not_replaced_by_another(tmp_path, unit, code_page):
    (tmp_path / "mine.csv").write_bytes(f"date,tmax ({unit})\n2001-01-01,30\n".encode(code_page))
    with pytest.raises(ValueError, match="no column is recognised"):
        read_daily(tmp_path / "mine.csv", units="us")
