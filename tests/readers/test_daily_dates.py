"""Dates are checked against the order of the rows, and the advice about them is followed."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from daily_files import same, topics

from climate_memoranda import DataWarning, read_daily, report
from climate_memoranda.readers.advice import OptionsNeeded

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

DAYS = pd.date_range("2021-01-01", "2022-12-31", unit="us")
HIGHS = pd.Series(np.random.default_rng(0).integers(55, 86, len(DAYS)), DAYS)
ORDERS = {
    "oldest first": HIGHS,
    "newest first": HIGHS[::-1],
    "weekdays": HIGHS[DAYS.day_of_week < 5],
    "weekly": HIGHS[::7],
    "summers": HIGHS[DAYS.month.isin([6, 7, 8])],
    "one December": HIGHS["2021-12":"2021-12"],
    "a fortnight": HIGHS[:14],
}
SHUFFLED = HIGHS.sample(frac=1, random_state=1)


def csv(cells, values, header="date,tmax_f"):
    rows = (f"{cell},{value}\n" for cell, value in zip(cells, values, strict=True))
    return io.StringIO(f"{header}\n{''.join(rows)}")


def workbook(cells, values, sheets=1):
    book = openpyxl.Workbook()
    for number in range(sheets):
        sheet = book.create_sheet(f"Sheet {number}")
        for row in [("date", "tmax_f"), *zip(cells, values, strict=True)]:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return io.BytesIO(file.getvalue())


def frame(cells, values):
    return pd.read_excel(workbook(cells, values), sheet_name=1)


def half_swapped(days, text="%d/%m/%Y"):
    return [
        day.replace(month=day.day, day=day.month) if day.day <= 12 else day.strftime(text)
        for day in days
    ]


def assert_right(daily, highs=HIGHS):
    assert daily.tmax_f.dropna().to_dict() == highs.to_dict()


def refusal(source, **options):
    with pytest.raises(ValueError) as error:
        read_daily(source, **options)
    return error.value


# Day and month swapped


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize(
    ("saved", "text"), [(workbook, "%d/%m/%Y"), (csv, "%m/%d/%Y"), (frame, "%d.%m.%Y")]
)
def test_half_swapped_dates_are_swapped_back(saved, text, order):
    highs = ORDERS[order]
    for date_format in (None, text):
        with pytest.warns(DataWarning, match="swapped them back"):
            daily = read_daily(
                saved(half_swapped(highs.index, text), highs), date_format=date_format
            )
        assert_right(daily, highs)


@pytest.mark.parametrize(
    ("early", "late", "date_format"),
    [
        ("%d/%m/%Y", "%d/%m/%Y", None),
        ("%Y-%m-%d", "%Y-%m-%d", None),
        ("%d-%b-%Y", "%d/%m/%Y", None),
        ("%d-%b-%y", "%d/%m/%Y", "%d-%b-%y"),
        ("%m/%d/%y", "%d/%m/%Y", "%m/%d/%y"),
        ("number", "%d/%m/%Y", None),
    ],
)
def test_a_half_swapped_sheet_that_was_saved_again(early, late, date_format):
    def spelled(cell):
        if isinstance(cell, str):
            return cell
        return (cell - pd.Timestamp("1899-12-30")).days if early == "number" else f"{cell:{early}}"

    cells = [spelled(cell) for cell in half_swapped(DAYS, late)]
    if date_format:
        assert date_format in refusal(csv(cells, HIGHS)).options["date_format"]
    with pytest.warns(DataWarning, match="swapped them back"):
        assert_right(read_daily(csv(cells, HIGHS), date_format=date_format))


def test_only_the_year_that_was_swapped_is_swapped_back():
    with pytest.warns(DataWarning, match="132 dates"):
        assert_right(read_daily(csv([*DAYS[:365], *half_swapped(DAYS[365:])], HIGHS)))


def test_dates_that_only_seemed_swapped_are_kept_once_sorted():
    days = pd.to_datetime([str(cell) for cell in half_swapped(DAYS, "%Y-%m-%d 00:00:00")])
    highs = HIGHS.set_axis(days)
    with pytest.warns(DataWarning, match="sort the rows by date"):
        read_daily(csv(days, highs))
    assert_right(read_daily(csv(days.sort_values(), highs.sort_index())), highs)


@pytest.mark.parametrize(
    "highs", [SHUFFLED, pd.concat([HIGHS[DAYS.day <= 12], HIGHS[DAYS.day > 12]])]
)
def test_without_order_the_doubt_is_stated_and_a_pattern_settles_it(highs):
    right = [day if day.day <= 12 else f"{day:%d/%m/%Y}" for day in highs.index]
    with pytest.warns(DataWarning, match="does not show") as caught:
        assert_right(read_daily(workbook(right, highs)))
    if_swapped, if_right = re.findall("date_format='(.*?)'", str(caught[0].message))
    assert_right(read_daily(workbook(right, highs), date_format=if_right))
    assert_right(read_daily(workbook(half_swapped(highs.index), highs), date_format=if_swapped))


def test_without_order_other_spellings_are_to_be_rewritten():
    days = SHUFFLED.index
    cells = [f"{day:%d-%b-%Y}" if day.day <= 12 else f"{day:%d/%m/%Y}" for day in days]
    with pytest.warns(DataWarning, match="write them all as year-month-day"):
        read_daily(csv(cells, SHUFFLED))
    assert_right(read_daily(csv(days, SHUFFLED)))


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("is_text", [lambda day: day.day > 12, lambda day: day.day % 3 == 1])
def test_a_right_mixture_of_dates_and_text_is_quiet(is_text, order):
    highs = ORDERS[order]
    cells = [f"{day:%d/%m/%Y}" if is_text(day) else day for day in highs.index]
    assert_right(read_daily(workbook(cells, highs)), highs)


@pytest.mark.parametrize(
    ("right", "given"),
    [
        ("%d/%m/%Y", "%m/%d/%Y"),
        ("%m/%d/%Y", "%d/%m/%Y"),
        ("%d.%m.%Y", "%d/%m/%Y"),
        ("%d%m%Y", None),
    ],
)
def test_a_wrong_pattern_is_refused_and_the_right_one_offered(right, given):
    cells = DAYS.strftime(right)
    assert refusal(csv(cells, HIGHS), date_format=given).options["date_format"] == [right]
    assert_right(read_daily(csv(cells, HIGHS), date_format=right))


# Mistyped years and months

SPRING = HIGHS["2021-03-05":"2021-06-20"]


def mistyped(days, rows, **change):
    return pd.DatetimeIndex(
        [day.replace(**change) if row in rows else day for row, day in enumerate(days)]
    )


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("change", [{"year": 2031}, {"year": 2012}, {"month": 1}, {"month": 10}])
@pytest.mark.parametrize("rows", [[0], [1], [40], [40, 41, 42], [40, 42], [106], [107], [106, 107]])
def test_a_mistyped_date_is_named(rows, change, step):
    header, pattern = ("date", "%m/%d/%Y") if rows[0] % 2 else ("year,month,day", "%Y,%m,%d")
    highs = SPRING[::step]
    days = mistyped(highs.index, rows, **change)
    with pytest.warns(DataWarning) as caught:
        daily = read_daily(csv(days.strftime(pattern), highs, f"{header},tmax_f"))
    (message,) = (str(each.message) for each in caught)
    assert re.findall(r"[Ll]ine (\d+)", message) == [str(row + 2) for row in rows]
    for day in (days[rows[0]], highs.index[rows[0]]):
        assert f" {day.day} {day:%B %Y}" in message
    assert message in report(daily)
    assert_right(daily, highs.set_axis(days))


def test_a_january_with_the_old_year_is_named():
    highs = HIGHS["2021-06":]
    days = mistyped(highs.index, range(214, 245), year=2021)
    with pytest.warns(DataWarning, match="Line 216 is dated 1 January 2021.*1 January 2022"):
        read_daily(csv(days, highs))
    assert_right(read_daily(csv(highs.index, highs)), highs)


def test_a_slip_onto_a_date_that_the_file_has_is_named():
    days = mistyped(DAYS, [40], year=2022)
    message = str(refusal(csv(days, HIGHS)))
    assert "Line 42 is dated 10 February 2022" in message and "hour" not in message
    rest = HIGHS.drop(DAYS[40])
    assert_right(read_daily(csv(rest.index, rest)), rest)


@pytest.mark.parametrize("change", [{"year": 2022}, {"month": 7}])
def test_a_slip_onto_a_date_of_any_of_several_files_is_named(change):
    def files(days):
        return [csv(days[:365], HIGHS[:365]), csv(days[365:], HIGHS[365:])]

    assert "Line 42 is dated 10 " in str(refusal(files(mistyped(DAYS, [40], **change))))
    assert_right(read_daily(files(DAYS)))


def test_a_slip_is_sought_within_each_element_and_station():
    slipped = mistyped(SPRING.index, [40], year=2031)
    parts = [("A", "tmin_f", SPRING.index), ("A", "tmax_f", slipped), ("B", "tmax_f", SPRING.index)]
    cells = [f"{station},{name},{day}" for station, name, days in parts for day in days]
    values = [*(SPRING - 20), *SPRING, *SPRING]
    header = "station,element,date,value"
    with pytest.warns(DataWarning, match="Line 150 is dated 14 April 2031"):
        read_daily(csv(cells, values, header), station="A")
    assert_right(read_daily(csv(cells, values, header), station="B"), SPRING)


@pytest.mark.parametrize(
    "highs",
    [
        SHUFFLED,
        SHUFFLED[:30],
        pd.concat([HIGHS["2022":], HIGHS[:"2021"]]),
        HIGHS.iloc[np.argsort(DAYS.strftime("%Y %B"), kind="stable")],
        HIGHS.iloc[np.argsort(DAYS.strftime("%m/%d/%Y"))],
        HIGHS.iloc[np.argsort(DAYS.strftime("%d/%m/%Y"))],
        HIGHS.iloc[np.argsort(DAYS.strftime("%Y %d %m"))],
        pd.concat([HIGHS[:"2021-03-31"], HIGHS["2021-05-01":"2021-05-02"]]),
        HIGHS.iloc[[*range(40), 45, 50, 54, 60, 66, 72, 73, 105]],
        pd.concat([HIGHS[:40], HIGHS[405:408], HIGHS[600:]]),
        pd.concat([HIGHS.drop(DAYS[40]), HIGHS[40:41]]),
        pd.concat([HIGHS[:365][DAYS[:365].day == 1], HIGHS[365:380]]),
    ],
)
def test_other_orders_and_real_gaps_are_quiet(highs):
    assert_right(read_daily(csv(highs.index, highs)), highs)


# Years and calendars


def in_year(year, pattern):
    return [f"{day:{pattern.replace('%Y', f'{year:04d}')}}" for day in SPRING.index]


SPELLINGS = [
    ("date", "%Y-%m-%d", None),
    ("date", "%Y%m%d", None),
    ("date", "%d/%m/%Y", None),
    ("date", "%d/%m/%Y", "%d/%m/%Y"),
    ("year,month,day", "%Y,%m,%d", None),
    ("year,doy", "%Y,%j", None),
]


@pytest.mark.parametrize("year", [1, 850, 1649, 2401, 9999])
@pytest.mark.parametrize(("header", "pattern", "date_format"), SPELLINGS)
def test_a_year_that_is_not_read_can_be_moved(header, pattern, date_format, year):
    def source(year):
        return csv(in_year(year, pattern), SPRING, f"{header},tmax_f")

    message = str(refusal(source(year), date_format=date_format))
    assert "only the years 1650 to 2300" in message and "mistyped" not in message
    advised = re.search(r"(add|subtract) (\d+)", message)
    if advised:
        year += int(advised[2]) * (1 if advised[1] == "add" else -1)
    else:
        assert "multiple of 400" in message
        year = 2000 + year % 400
    daily = read_daily(source(year), date_format=date_format)
    assert str(daily.index[0].date()) == f"{year}-03-05"
    same(daily.tmax_f, SPRING)


@pytest.mark.parametrize("year", [1650, 2300])
@pytest.mark.parametrize(("header", "pattern", "date_format"), SPELLINGS)
def test_the_first_and_last_years_are_read(header, pattern, date_format, year):
    source = csv(in_year(year, pattern), SPRING, f"{header},tmax_f")
    same(read_daily(source, date_format=date_format).tmax_f, SPRING)


def test_a_run_of_many_centuries_is_read_in_parts():
    def source(*years):
        cells = [cell for year in years for cell in in_year(year, "%Y-%m-%d")]
        return csv(cells, [*SPRING] * len(years))

    assert "250 years at a time" in str(refusal(source(850, 1099, 1850)))
    same(read_daily(source(850 + 1200, 1099 + 1200)).tmax_f.dropna(), [*SPRING] * 2)


@pytest.mark.parametrize("year", [221, 1021, 9021])
def test_one_impossible_year_is_called_mistyped(year):
    cells = in_year(2021, "%Y-%m-%d")
    cells[40] = cells[40].replace("2021", str(year))
    assert re.search(f"line 42 .* year {year}.*mistyped", str(refusal(csv(cells, SPRING))))


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("date", "{}-{:02d}-{:02d} 12:00:00"),
        ("date", "{}{:02d}{:02d}"),
        ("date", "{2}/{1}/{0}"),
        ("year,month,day", "{},{},{}"),
    ],
)
@pytest.mark.parametrize(
    ("lengths", "cause"),
    [([30, 30, 30], "calendar of 360 days"), ([31, 29, 31], "366 days"), ([31, 28, 31], None)],
)
def test_the_calendar_of_a_model(lengths, cause, header, pattern):
    def source(parts):
        cells = [pattern.format(*each) for each in parts]
        return csv(cells, [50 + day for _, _, day in parts], f"{header},tmax_f")

    parts = [
        (year, month, day + 1)
        for year in (1983, 1984)
        for month, length in enumerate(lengths, start=1)
        for day in range(length)
    ]
    if cause:
        message = str(refusal(source(parts)))
        assert cause in message and "date_format" not in message
    real = [each for each in parts if each[1:] != (2, 30) and each != (1983, 2, 29)]
    highs = pd.Series({pd.Timestamp(*each): 50 + each[2] for each in real})
    assert_right(read_daily(source(real)), highs)


def test_360_numbered_days_are_doubted_and_can_be_spread_over_the_year():
    def source(scale):
        cells = [f"{year},{round(day * scale)}" for year in (1981, 1982) for day in range(1, 361)]
        return csv(cells, HIGHS[:720], "year,doy,tmax_f")

    with pytest.warns(DataWarning, match="360 days.*365/360"):
        read_daily(source(1))
    daily = read_daily(source(365 / 360))
    assert daily.index[-1] == pd.Timestamp("1982-12-31")
    same(daily.tmax_f.dropna(), HIGHS[:720])


# The rest of the advice


@pytest.mark.parametrize(
    "pattern",
    ["%d/%m/%y", "%m-%d-%y", "%y.%m.%d", "%d-%b-%y", "%b %d %y", "%d %B %y", "%y%m%d", "%d%m%y"],
)
def test_the_pattern_that_is_offered_reads_the_dates(pattern):
    cells = DAYS.strftime(pattern)
    error = refusal(csv(cells, HIGHS))
    assert pattern in error.options["date_format"] and "monthly" not in str(error)
    assert_right(read_daily(csv(cells, HIGHS), date_format=pattern))


@pytest.mark.parametrize("pattern", ["%b %d", "%d-%b", "%B %d", "%m/%d", "%d.%m"])
def test_dates_without_a_year_take_it_from_a_column(pattern):
    error = refusal(csv(DAYS.strftime(pattern), HIGHS))
    assert "no year" in str(error) and error.options["date_format"] == [pattern]
    cells = DAYS.strftime(f"%Y,{pattern}")
    assert_right(read_daily(csv(cells, HIGHS, "year,date,tmax_f"), date_format=pattern))
    source = csv(cells, HIGHS, "Yr,date,tmax_f")
    assert_right(read_daily(source, date_format=pattern, columns={"Yr": "year"}))


@pytest.mark.parametrize("pattern", ["%b-%y", "%B %Y", "%Y%m", "%m/%Y"])
def test_months_are_called_monthly(pattern):
    months = HIGHS[DAYS.day == 1]
    assert "monthly summary" in str(refusal(csv(months.index.strftime(pattern), months)))


def test_a_pattern_without_a_day_is_told_of_one_with_it():
    cells = DAYS.strftime("%d/%m/%Y")
    (pattern,) = re.findall("such as '(.*?)'", str(refusal(csv(cells, HIGHS), date_format="%m/%Y")))
    assert_right(read_daily(csv(cells, HIGHS), date_format=pattern))


@pytest.mark.parametrize("cell", ["2021-02-31", "", "soon"])
def test_one_bad_date_is_not_blamed_on_the_pattern(cell):
    cells = [*DAYS[:40], cell, *DAYS[41:]]
    error = refusal(csv(cells, HIGHS))
    assert "line 42" in str(error) and not isinstance(error, OptionsNeeded)
    rest = HIGHS.drop(DAYS[40])
    assert_right(read_daily(csv(rest.index, rest)), rest)


def test_mixed_orders_are_to_be_written_year_first():
    cells = [*DAYS[:365].strftime("%d/%m/%Y"), *DAYS[365:].strftime("%m/%d/%Y")]
    assert "year-month-day" in str(refusal(csv(cells, HIGHS)))
    assert_right(read_daily(csv(DAYS.strftime("%Y-%m-%d"), HIGHS)))


@pytest.mark.parametrize("unit", ["s", "ms", None])
def test_the_line_of_code_for_local_times_runs(unit):
    in_utc = SPRING.index.tz_localize("Europe/Paris").tz_convert("UTC")
    times = pd.Series(in_utc.as_unit(unit).asi8 if unit else in_utc.astype(str))
    if unit:
        message = str(refusal(csv(times, SPRING)))
    else:
        with pytest.warns(DataWarning):
            message = report(read_daily(csv(times, SPRING)))[0]
    code = re.search(r"pd\.to_datetime.*\)", message)[0]
    local = eval(code, {"pd": pd, "times": times})
    assert_right(read_daily(pd.DataFrame({"date": local, "tmax_f": SPRING.to_numpy()})), SPRING)


def test_a_workbook_that_is_refused_is_read_as_csv_or_saved_again():
    assert "as CSV" in str(refusal(workbook(SPRING.index, SPRING, sheets=2)))
    assert_right(read_daily(csv(SPRING.index, SPRING)), SPRING)
    book = openpyxl.load_workbook(workbook(SPRING.index, SPRING))

    def saved():
        file = io.BytesIO()
        book.save(file)
        return io.BytesIO(file.getvalue())

    book["Sheet 0"]["XFD9000"] = "x"
    assert "stray cell" in str(refusal(saved()))
    book["Sheet 0"]["XFD9000"] = None
    assert_right(read_daily(saved()), SPRING)


def test_files_in_two_units_are_read_apart_and_joined():
    seasons = 55 - 35 * np.cos(2 * np.pi * DAYS.day_of_year.to_numpy() / 365)
    highs = pd.Series(seasons.round(), DAYS)
    celsius = (highs["2022":] - 32) / 1.8

    def files():
        return [csv(each.index, each, "date,tmax") for each in (highs[:"2021"], celsius)]

    assert "list of results" in str(refusal(files()))
    us, metric = files()
    joined = read_daily([read_daily(us, units="us"), read_daily(metric, units="metric")])
    np.testing.assert_allclose(joined.tmax_f, highs)


def test_either_of_two_files_that_disagree_can_be_preferred():
    def files():
        return [csv(DAYS, HIGHS), csv(DAYS, HIGHS + 2)]

    offered = refusal(files()).options["prefer"]
    for prefer, highs in zip(offered, (HIGHS, HIGHS + 2), strict=True):
        daily = read_daily(files(), prefer=prefer)
        assert_right(daily, highs)
        assert "preferred" in topics(daily)


def test_files_of_two_stations_or_places_are_told_apart():
    def files(header, *labels):
        return [
            csv([f"{label},{day}" for day in DAYS], HIGHS + number, f"{header},date,tmax_f")
            for number, label in enumerate(labels)
        ]

    (station,) = refusal(files("station", "A", "B")).options["station"]
    assert_right(read_daily(files("station", "A", "B"), station=station))
    assert "Give those of one" in str(refusal(files("lat,lon", "40,-100", "45,-100")))
    assert_right(read_daily(files("lat,lon", "40,-100")))


# Sorted as text, swapped in part, dragged, and mistyped at length


def swapped_in(days, rows):
    return pd.DatetimeIndex(
        [
            day.replace(month=day.day, day=day.month) if row in rows and day.day <= 12 else day
            for row, day in enumerate(days)
        ]
    )


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("pattern", ["{1}/{2}/{0}", "{0}-{1}-{2}", "{1:02d}/{2:02d}/{0}"])
def test_sound_dates_sorted_as_text_are_quiet(pattern, step):
    year = HIGHS[:365]
    lists = [HIGHS[DAYS.month < 4].sample(12, random_state=seed) for seed in range(8)]
    for highs in [year[::7], year[year.index.month != 3], HIGHS[:370], SHUFFLED[:40], *lists]:
        cells = [pattern.format(day.year, day.month, day.day) for day in highs.index]
        rows = highs.set_axis(cells).sort_index()[::step]
        assert_right(read_daily(csv(rows.index, rows)), highs)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("first", "last"), [(0, 377), (31, 45), (31, 44), (365, 399)])
def test_swapped_days_at_an_end_are_named(first, last, step):
    highs = HIGHS[first:last]
    rows = range(len(highs) - (3 if last == 399 else 14), len(highs))
    days = swapped_in(highs.index, rows)
    if days.has_duplicates:
        assert "may be swapped" in str(refusal(csv(days[::step], highs[::step])))
    else:
        with pytest.warns(DataWarning, match="day and month may be swapped"):
            read_daily(csv(days[::step], highs[::step]))
    assert_right(read_daily(csv(highs.index, highs)), highs)


def test_monthly_samples_after_daily_rows_are_quiet():
    highs = HIGHS[(DAYS.year == 2021) | (DAYS.day == 5)]
    assert_right(read_daily(csv(highs.index, highs)), highs)


@pytest.mark.parametrize("rows", [range(570, 730), [577]])
def test_a_swap_onto_dates_that_the_file_has_is_named(rows):
    message = str(refusal(csv(swapped_in(DAYS, rows), HIGHS)))
    assert re.search("Line 579 is dated 8 January 2022.*1 August 2022.*swapped", message)
    assert "one row a day" not in message
    assert_right(read_daily(csv(DAYS, HIGHS)))


def test_a_right_month_in_a_swapped_year_is_kept():
    with pytest.warns(DataWarning, match="swapped them back"):
        assert_right(read_daily(csv(swapped_in(DAYS, range(396, 730)), HIGHS)))


@pytest.mark.parametrize("row", [500, 725])
@pytest.mark.parametrize("days_too", [0, 1])
def test_a_year_dragged_down_the_rows_is_named(row, days_too):
    days = list(DAYS)
    for count in range(1, 6):
        days[row + count - 1] = DAYS[row - 1] + pd.DateOffset(years=count, days=count * days_too)
    with pytest.warns(DataWarning, match=f"Line {row + 2} .*line {row + 6} "):
        read_daily(csv(days, HIGHS))


@pytest.mark.parametrize("rows", [range(365, 424), range(365, 730)])
def test_a_long_run_in_the_wrong_year_is_named(rows):
    days = mistyped(pd.date_range("2021", "2023-03"), rows, year=2030)
    with pytest.warns(DataWarning, match="Line 367 is dated 1 January 2030.*1 January 2022"):
        read_daily(csv(days, np.resize(HIGHS, len(days))))


def test_a_mistyped_year_among_weekly_rows_is_named():
    highs = ORDERS["weekly"]
    with pytest.warns(DataWarning, match="Line 22 "):
        read_daily(csv(mistyped(highs.index, [20], year=2031).strftime("%m/%d/%Y"), highs))
