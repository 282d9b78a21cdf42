"""Programs that gave a right result in 5f58ada, and another or none in 9e53d1b.

The files are made up, in their publishers' layouts.
"""

import io

import helpers
from helpers.paths import OBSERVED


def _read(text, **options):
    return helpers.read_daily(io.StringIO(text), **options)[["tmax_f", "tmin_f", "snow_in"]]


def _briefing_table(**options):
    return helpers.station_briefing(OBSERVED / "greer.dly.gz", **options).table


def us_units_for_a_german_file():
    return _read("STATIONS_ID;MESS_DATUM;TXK;TNK\n7;20010101;12.5;3.5\n", units="us")


def us_units_for_a_canadian_file():
    header = "CLIMATE_IDENTIFIER,LOCAL_DATE,MAX_TEMPERATURE,MIN_TEMPERATURE,TOTAL_SNOW"
    return _read(f"{header}\n7,2001-01-01,1.5,-3.5,12.7\n", units="us")


def metric_units_for_a_january_of_gsod():
    return _read("DATE,MAX,MIN,FRSHTT\n2015-01-01,41.0,28.9,0\n", units="metric")


def metric_units_for_a_cold_day_in_tenths():
    return _read("STN,YYYYMMDD,TX,TN\n260,20010101,25,-15\n", units="metric")


def open_meteos_snow_with_no_unit():
    header = "date,temperature_2m_max,temperature_2m_min,snowfall_sum"
    return _read(f"{header}\n2021-01-01,28.4,15.1,2.1\n2021-07-01,88.7,66.2,0\n")


def one_row_for_each_key_of_a_briefing():
    table = _briefing_table(compare=None)
    estimates = dict(zip(table["key"], table["estimate"], strict=True))
    return table["key"].is_unique, estimates["cold_nights"], estimates["hot_days_jul"]


def the_default_periods_of_a_briefing():
    return _briefing_table().query("key == 'cold_nights'")[["period", "estimate"]].to_numpy()


def a_briefing_by_its_modules_path():
    from helpers.analysis.briefing import station_briefing

    periods = [(1963, 1980), (1991, 2010)]
    return set(station_briefing(OBSERVED / "greer.dly.gz", compare=periods).table["period"])


def the_nearest_stations_of_any_kind():
    found = helpers.find_stations(near=(39.70, -104.95), limit=3)
    return found[["id", "distance_km"]], bool(helpers.report(found))
