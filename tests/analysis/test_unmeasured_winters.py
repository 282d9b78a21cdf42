"""Briefings and network rows leave out the winters whose snow went unmeasured, and say so."""

import json
import pickle

import pandas as pd
import pytest

import climate_memoranda as cm


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """A simulated station with a storm each December, whose observer wrote 0 in 2000-2009."""
    days = pd.date_range("1991-07-01", "2021-06-30", name="date")
    daily = pd.DataFrame({"snow_in": 0.0, "depth_in": 0.0}, days)
    daily.loc[(days.month == 12) & (days.day == days.year % 9 + 10)] = 3.0
    daily.loc["2000-07":"2010-06"] = 0.0
    # This early snow lay on the ground, but was never entered as snowfall.
    daily.loc["2015-11-01", "depth_in"] = 4.0
    path = tmp_path_factory.mktemp("snow") / "station.csv"
    daily.to_csv(path)
    return path


def test_a_network_row_leaves_them_out_with_a_warning(file):
    row = cm.summarize_stations([file], progress=False).iloc[0]
    assert (row["snow_seasons_used"], row["first_snow_p"]) == ("1991-1999, 2010-2014, 2016-2020", 1)
    assert "gone unmeasured: 2000-2009." in row["warnings"]
    assert "first snowfall seems to have been missed: 2015." in row["warnings"]
    assert "could hide the date: 2000" not in row["warnings"]


def test_a_briefing_leaves_them_out_and_says_so_in_its_opening(file):
    briefing = cm.station_briefing(file)
    share = briefing.table.set_index(["key", "period"]).loc["first_snow_share", "all"]
    assert (share["years"], share["estimate"]) == (19, 1)
    assert "unmeasured in 10 seasons of 1991–2020" in " ".join(briefing.summary)


def test_years_that_were_not_chosen_are_not_warned_of(file):
    assert "unmeasured" not in " ".join(cm.station_briefing(file, years=(2010, 2020)).summary)


def test_first_snowfall_leaves_them_out_however_the_file_was_read(file):
    plain = cm.read_daily(file)
    assert "depth_in" not in plain
    edited = cm.read_daily(plain.drop(columns="hail"))
    for daily in (plain, plain["2001":], edited, cm.read_daily(file, also="depth_in")):
        with pytest.warns(cm.DataWarning, match=r"-2009, 2015\. To keep them, give keep_unm"):
            dates = cm.first_snowfall(daily).loc[2001:]
        assert (len(dates), dates.isna().sum()) == (10, 0)
        assert "could hide the first snowfall (see max_missing=): 2001" not in str(cm.report(dates))
    kept = cm.first_snowfall(plain, keep_unmeasured=True)
    assert (len(kept), kept.isna().sum()) == (30, 10)


def test_what_a_table_remembers_of_them_survives_saving_and_joining(file):
    daily = cm.read_daily(file)
    as_json = daily.copy()
    as_json.attrs = json.loads(json.dumps(daily.attrs))
    joined = pd.concat([daily[:"2004"], daily["2005":]])
    for same in (as_json, joined, pickle.loads(pickle.dumps(daily))):
        with pytest.warns(cm.DataWarning, match="2015"):
            cm.first_snowfall(same)


def test_goodwell_is_warned_of_and_hooker_is_not(samples):
    files = [samples / "stations" / f"{each}.dly.gz" for each in ("USC00343628", "USC00344298")]
    rows = cm.summarize_stations(files, years=(1991, 2020), min_years=1, progress=False)
    assert rows["snow_seasons"].tolist() == [4, 15]
    assert rows["first_snow_p"].tolist() == [0.75, 1]
    assert rows["warnings"].str.contains("unmeasured").tolist() == [True, False]
