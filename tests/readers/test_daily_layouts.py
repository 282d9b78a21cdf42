"""Advice on a table's columns and shape is followed as a user would, to the right values."""

import ast
import io
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from daily_files import read, same, topics

import climate_memoranda as cm
from climate_memoranda import DataWarning, OptionsNeeded, read_daily
from helpers.commands.report import _as_flag, _read_option

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

# The days cross two month ends, and their temperatures could be in F or in C.
DAYS = pd.date_range("1990-06-25", "1990-08-05")
HIGH = 20.5 + np.arange(len(DAYS)) % 7
LOW = 10.5 + np.arange(len(DAYS)) % 5
WHOLE = "%Y-%m-%d"
IN_THREE = "%Y,%m,%d"
BY_DATE = {"date": "1990-06-25", "tmax": "20.5", "tmin": "10.5"}
BY_PARTS = {"year": "1990", "month": "06", "day": "25", "tmax": "20.5", "tmin": "10.5"}


def written(header, dates=WHOLE, row="{date},{high},{low}"):
    days = zip(DAYS.strftime(dates), HIGH, LOW, strict=True)
    rows = [row.format(date=date, high=high, low=low) for date, high, low in days]
    return "\n".join([header, *rows, ""]).lstrip("\n")


def refusal_of(source, **options):
    with pytest.raises(ValueError) as refusal:
        read_daily(source, **options)
    return refusal.value


def adapted(form, message, first_values):
    """Put into a form the positions that the message lists with these first values."""
    listing = re.findall(r"^  (\d+): .*?: '([^']*)'(?:, '[^']*')*$", message, re.MULTILINE)
    positions = {first: int(position) for position, first in reversed(listing)}
    return {positions[first_values[name]]: name for name in form.values()}


def filled_in(message, first_values):
    forms = [ast.literal_eval(form) for form in re.findall(r"like columns=(\{.*?\})", message)]
    (form,) = [form for form in forms if set(form.values()) == set(first_values)]
    return adapted(form, message, first_values)


def followed(path, first_values):
    """Answer every round as one who knows the file, and count the rounds."""
    options = {}
    for rounds in range(4):
        try:
            return read_daily(path, **options), rounds
        except OptionsNeeded as error:
            choices = [choice for need in error.needs for choice in need.choices]
            if any(choice.is_example for choice in choices):
                options["columns"] = filled_in(str(error), first_values)
            else:
                choice = next(choice for choice in choices if choice.meaning.startswith("C"))
                options[choice.option] = choice.value
    raise AssertionError("The advice goes round in a circle.")


def assert_right(daily):
    assert list(daily.index) == list(DAYS)
    np.testing.assert_allclose(daily.tmax_f, HIGH * 1.8 + 32)
    np.testing.assert_allclose(daily.tmin_f, LOW * 1.8 + 32)


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.csv"
    path.write_bytes(text.encode(encoding))
    return path


STACKED = "取得 2020/01/01\n\n,町,町,町,町\n日付,最高(℃),最高(℃),最低(℃),最低(℃)\n,,品質,,品質"
FLAGGED = "{date},{high},8,{low},8"
KOREAN = written("지점,일시,최고(℃),최저(℃)", row="108,{date},{high},{low}")
EMPTY = ",".join(f"Hourly{number}" for number in range(300))
FILLED = ",".join(f"x{number}a" for number in range(300))
# Each has its text, its encoding, its first values, and the rounds of advice that it takes.
FILES = {
    "Mn": (written("Year,Mn,Dy,tmax_c,tmin_c", IN_THREE), "utf-8", BY_PARTS, 1),
    "Mo and Da": (written("Year,Mo,Da,tmax_c,tmin_c", IN_THREE), "utf-8", BY_PARTS, 1),
    "Date for day": (written("Year,Month,Date,tmax_c,tmin_c", IN_THREE), "utf-8", BY_PARTS, 1),
    "Spanish": (written("Día,Mes,Año,T.Max,T.Min", "%d,%m,%Y"), "cp1252", BY_PARTS, 2),
    "time": (written("Year,m,d,Time,High (C),Low (C)", f"{IN_THREE},00:00"), "utf-8", BY_PARTS, 1),
    "mm is rain": (written("Year,Mn,Dy,mm,tmax_c,tmin_c", f"{IN_THREE},0"), "utf-8", BY_PARTS, 1),
    "no header": (written("", IN_THREE), "utf-8", BY_PARTS, 2),
    "row numbers": (written(",Wann,Warm,Kalt", f"7,{WHOLE}"), "utf-8", BY_DATE, 2),
    "Korean": (KOREAN, "cp949", BY_DATE, 2),
    "stacked": (written(STACKED, row=FLAGGED), "utf-8", BY_DATE, 1),
    "stacked Shift JIS": (written(STACKED, row=FLAGGED), "cp932", BY_DATE, 2),
    "repeated": (written("Tag,Wert,Wert,Wert,Wert", row=FLAGGED), "utf-8", BY_DATE, 2),
    "units above": (written(",Temperatur (°C),\nTag,Warm,Kalt"), "utf-8", BY_DATE, 1),
    "units below": (written("Tag,Warm,Kalt\n,°C,°C"), "utf-8", BY_DATE, 1),
    "wide and empty": (
        written(f"date,{EMPTY},a,b", row="{date}" + "," * 301 + "{high},{low}"),
        "utf-8",
        BY_DATE,
        2,
    ),
    "wide and full": (
        written(f"date,{FILLED},a,b", row="{date}," + "0," * 300 + "{high},{low}"),
        "utf-8",
        BY_DATE,
        2,
    ),
}


@pytest.mark.parametrize(("text", "encoding", "firsts", "rounds"), FILES.values(), ids=FILES)
def test_the_listed_positions_read_the_file(tmp_path, text, encoding, firsts, rounds):
    path = saved(tmp_path, text, encoding)
    message = str(refusal_of(path))
    assert len(message) < 3500
    assert "doy" not in message and "monthly" not in message

    daily, asked = followed(path, firsts)
    assert_right(daily)
    assert asked == rounds


def test_a_lone_column_of_dates_is_offered_as_it_is():
    text = written("Tag,tmax_c,tmin_c")
    (need,) = refusal_of(io.StringIO(text)).needs
    (choice,) = [choice for choice in need.choices if not choice.is_example]
    assert_right(read(text, columns=choice.value))


def test_advice_on_a_repeated_name_reaches_the_right_column():
    text = written("date,T,T,Neu", row="{date},{high},{low},0").replace(",0\n", ",2.54\n", 1)
    error = refusal_of(io.StringIO(text), columns={1: "tmax", 2: "tmin", 3: "snow"})
    columns = next(value for value in error.options["columns"] if "tmax_c" in value.values())
    error = refusal_of(io.StringIO(text), columns=columns)
    columns = next(value for value in error.options["columns"] if "snow_cm" in value.values())
    daily = read(text, columns=columns)
    assert_right(daily)
    assert daily.snow_in.sum() == 1


def test_names_in_an_upper_row_are_accepted():
    names = {"最高(℃)": "tmax", "最低(℃)": "tmin"}
    assert_right(read(written(STACKED, row=FLAGGED), columns=names))


def test_a_name_that_was_garbled_is_explained(tmp_path):
    path = saved(tmp_path, KOREAN, "cp949")
    message = str(refusal_of(path, columns={"일시": "date"}))
    assert "garbled" in message
    assert_right(read_daily(path, columns=filled_in(message, BY_DATE), units="metric"))


def test_a_unit_spans_both_temperatures_but_not_the_snow():
    text = written(
        ",Temperature (°C),,Precipitation (mm),\nDate,Max,Min,Rain,Snow",
        row="{date},{high},{low},0,0",
    )
    assert_right(read(text))
    assert "snowfall" in str(refusal_of(io.StringIO(text.replace(",0,0\n", ",3,2.5\n", 1))))


@pytest.mark.parametrize("remark", ["Block C,,", ",Hot above 30 °C,"])
def test_a_remark_above_the_header_gives_no_unit(remark):
    assert "F or C" in str(refusal_of(io.StringIO(written(f"{remark}\nDate,Max,Min"))))


def test_a_files_own_text_stays_text():
    text = 'Tag,"{0} \x1b[2J",' + "x" * 5000 + '\n1990-08-05,1,1\n1990-08-06,"two\nlines",1\n'
    message = str(refusal_of(io.StringIO(text)))
    assert r"1: '{0} \x1b[2J': '1', 'two\nlines'" in message
    assert "\x1b" not in message and len(message) < 1000


SNOW_BESIDE = written(
    f"DATE,{EMPTY},DayMaxDryTemp,DayMinDryTemp,Snowfall",
    row="{date}" + "," * 301 + "{high},{low},0",
).replace(",0\n", ",1.5\n", 1)


def test_a_question_about_snow_does_not_lose_the_temperatures():
    error = refusal_of(io.StringIO(SNOW_BESIDE))
    for choice in error.needs[0].choices[:3]:
        with pytest.warns(DataWarning, match="301 .*302 .*'tmax' or 'tmin'"):
            read(SNOW_BESIDE, columns=choice.value)
    snow = error.needs[0].choices[0].value
    daily = read(SNOW_BESIDE, columns=snow | filled_in(str(error), BY_DATE), units="metric")
    assert_right(daily)
    assert daily.snow_in.sum() == 1.5
    assert read(SNOW_BESIDE, columns=snow | {301: None, 302: None}).tmax_f.isna().all()


def test_days_of_the_year_are_offered_where_a_column_counts_them():
    text = written("Jahr,Nr,tmax_c,tmin_c", "%Y,%j")
    firsts = {"year": "1990", "doy": "176", "tmax": "20.5", "tmin": "10.5"}
    assert_right(read(text, columns=filled_in(str(refusal_of(io.StringIO(text))), firsts)))


@pytest.mark.parametrize("month", ["Mn", "Month"])
def test_a_day_of_the_month_is_not_taken_for_a_day_of_the_year(month):
    text = written(f"Year,{month},Dy,tmax_c,tmin_c", IN_THREE)
    message = str(refusal_of(io.StringIO(text), columns={"Dy": "doy"}))
    assert "seems to be the day of the month" in message
    assert_right(read(text, columns=filled_in(message, BY_PARTS)))


def test_one_month_named_as_days_of_the_year_is_doubted():
    text = "Year,Mn,Dy,tmax_f\n1990,7,1,80\n1990,7,2,81\n"
    with pytest.warns(DataWarning, match="January"):
        assert "day_of_year" in topics(read(text, columns={"Dy": "doy"}))
    assert read(text, columns={"Dy": "day", "Mn": "month"}).tmax_f["1990-07-02"] == 81


def test_a_month_and_day_in_one_number_are_read_by_the_pattern_offered():
    text = written("year,date,tmax_c,tmin_c", "%Y,%m%d")
    (pattern,) = refusal_of(io.StringIO(text)).options["date_format"]
    assert_right(read(text, date_format=pattern))


def test_the_command_spells_the_forms_so_that_it_reads_them_back(tmp_path):
    path = saved(tmp_path, FILES["Mn"][0])
    message = refusal_of(path).worded(_as_flag)
    _, flag = shlex.split(re.findall(r'--read ".*?"', message)[1])
    option, form = _read_option(flag)
    assert_right(read_daily(path, **{option: adapted(form, message, BY_PARTS)}))


def test_the_error_column_of_a_summary_has_advice_that_it_takes(tmp_path):
    path = saved(tmp_path, FILES["Mn"][0])
    (message,) = cm.summarize_stations([path], progress=False)["error"]
    rows = cm.summarize_stations([path], progress=False, columns=filled_in(message, BY_PARTS))
    assert rows["error"].isna().all()


def grid(across, label="{}", **more):
    days = pd.DataFrame({"year": DAYS.year, "month": DAYS.month, "day": DAYS.day, **more})
    down = [name for name in days if name != across]
    table = days.assign(value=HIGH).pivot_table("value", down, across)
    if across == "month":
        names = pd.date_range("2001-01", periods=12, freq="MS").strftime("%b")
        return table.reindex(columns=range(1, 13)).set_axis(names, axis=1).to_csv()
    return table.rename(columns=label.format).to_csv()


@pytest.mark.parametrize(
    "text", [grid("day"), grid("day", "D{:02}"), grid("day", element="tmax_f"), grid("month")]
)
def test_a_grid_is_named_and_its_remedy_reads_it(text):
    message = str(refusal_of(io.StringIO(text)))
    assert "grid" in message
    (code,) = re.findall(r"table\.melt.*(?= in place)", message)
    daily = read_daily(eval(code, {"table": pd.read_csv(io.StringIO(text))}))
    same(daily.tmax_f[DAYS], HIGH)
    assert daily.tmax_f.count() == len(DAYS)


@pytest.mark.parametrize("hourly", ["time,temp,snowfall", "time,temp,wind,rain", "time,temp"])
def test_a_second_table_is_named_and_reads_by_itself(hourly):
    hours = pd.date_range("1990-06-25", periods=200, freq="h").strftime("%Y-%m-%dT%H:%M")
    first = "\n".join([hourly, *(hour + ",1" * hourly.count(",") for hour in hours)])
    text = f"{first}\n\n{written('time,tmax_c,tmin_c')}"
    message = str(refusal_of(io.StringIO(text)))
    assert "more than one table" in message
    line = int(re.findall(r"line (\d+)", message)[-1])
    assert_right(read("\n".join(text.split("\n")[line - 1 :])))


def test_summaries_are_told_from_daily_tables():
    months = "station,year,month,tmax_f\nA,1990,1,50\nA,1990,2,51\nB,1990,1,50\nB,1990,2,51\n"
    assert "monthly summary" in str(refusal_of(io.StringIO(months)))
    peaks = 30 + np.arange(30) * 7 % 11
    years = pd.DataFrame({"year": range(1970, 2000), "peak": peaks}).to_csv(index=False)
    assert re.search("one row a year.*fit_gumbel", str(refusal_of(io.StringIO(years))))
    assert cm.fit_gumbel(pd.read_csv(io.StringIO(years))["peak"]).n == 30


@pytest.mark.parametrize("method", ["to_pandas", "toPandas", "compute"])
def test_another_packages_table_is_named_with_its_way_to_pandas(method):
    frame = pd.read_csv(io.StringIO(written("date,tmax_c,tmin_c")))
    parts = {"__module__": "other.frame", "columns": list(frame), method: lambda _: frame}
    table = type("DataFrame", (), parts)()
    message = str(refusal_of(table))
    assert "other.DataFrame is not read" in message
    (code,) = re.findall(r"table\.\w+\(\)", message)
    assert_right(read_daily(eval(code, {"table": table})))


def test_a_dictionary_of_columns_is_sent_to_pandas():
    columns = {"date": DAYS, "tmax_c": HIGH, "tmin_c": LOW}
    assert "into a pandas.DataFrame" in str(refusal_of(columns))
    assert_right(read_daily(pd.DataFrame(columns)))


def test_a_station_column_under_another_name_can_be_named():
    text = written("Ort,date,tmax_c,tmin_c", f"A,{WHOLE}")
    assert "name that column 'station'" in str(refusal_of(io.StringIO(text), station="A"))
    assert_right(read(text, station="A", columns={"Ort": "station"}))
    assert_right(read(text))


@pytest.mark.parametrize("order", [1, -1])
def test_two_answers_may_be_put_in_one_dictionary_in_either_order(order):
    error = refusal_of(io.StringIO(SNOW_BESIDE), columns={301: "tmax", 302: "tmin"})
    offered = [choice for need in error.needs for choice in need.choices]
    first, second = [choice.value for choice in offered if choice.meaning in ("C", "cm")][::order]
    assert_right(read(SNOW_BESIDE, columns=first | second))


def test_the_unknown_elements_of_a_long_table_are_listed():
    text = written("date,element,value", row="{date},warm,{high}\n{date},kalt,{low}")
    error = refusal_of(io.StringIO(text))
    (form,) = error.options["columns"]
    names = re.findall("'(.*?)'", error.needs[0].cause)
    assert_right(read(text, columns=dict(zip(names, form.values(), strict=True)), units="metric"))


def test_a_month_beside_its_days_is_not_called_a_summary():
    message = str(refusal_of(io.StringIO(written("date,day,tmax_c,tmin_c", "%Y-%m,%d"))))
    assert "join the two" in message and "summary" not in message
    assert_right(read(written("date,tmax_c,tmin_c", "%Y-%m-%d")))


def test_short_years_are_read_once_the_header_names_them():
    message = str(refusal_of(io.StringIO(written("Tag,tmax_c,tmin_c", "%y%m%d"))))
    assert "a header that names its date" in message
    assert_right(read(written("date,tmax_c,tmin_c", "%y%m%d"), date_format="%y%m%d"))


@pytest.mark.parametrize(
    ("upper", "position", "element"),
    [
        (",Temperature (F),,Depth on ground (in)", 3, "snow"),
        (",Temperature (F),,Water equivalent (in)", 3, "snow"),
        (",Temperature (F),Dew point (F),Precipitation (in)", 2, "tmin"),
    ],
)
def test_a_column_under_another_subject_is_doubted(upper, position, element):
    text = f"{upper}\nDate,Max,Min,Snow\n2001-01-01,31,16,1.5\n2001-01-02,32,17,0\n"
    with pytest.warns(DataWarning, match=f"Column {position} is read as {element}") as caught:
        whole = read(text)
    leave_out, keep = map(ast.literal_eval, re.findall(r"\{.*?\}", str(caught[0].message)))
    assert read(text, columns=keep).equals(whole)
    known = read(text, columns=leave_out).dropna(axis="columns")
    assert set(known) == {name for name in ("tmax_f", "tmin_f", "snow_in") if element not in name}
