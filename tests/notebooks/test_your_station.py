import json

import numpy as np
import pandas as pd
import pytest
from running import outputs, run_cleanly, run_with, text_of, with_parameters
from scipy import stats

from helpers import paths
from helpers.compat.estimates import DATE, Estimates
from helpers.papers.execution import execute

NOTEBOOK = "6-your-station.ipynb"
HOT, COLD, HOTTEST = "Maximum 90 °F or more", "Minimum 32 °F or less", "Hottest day"
THUNDER, HAIL, SNOW = "Thunder days", "Hail days", "First snowfall of 1 in"
TEMPERATURE = {HOT, COLD, HOTTEST}
EVERYTHING = TEMPERATURE | {THUNDER, HAIL, SNOW}
DAILY_FILES = {
    "2015_72429793812.csv": set(),
    "BicycleWeather.csv": set(),
    "FAIRBANKS_INTL_AP_T_max_min_avg_sd_swe.csv.gz": TEMPERATURE,
    "USC00059175data.csv.gz": {SNOW},
    "USC00406328.csv.gz": EVERYTHING,
    "USW00014920.csv.gz": EVERYTHING,
    "USW00024119.dly.gz": EVERYTHING,
    "USW00024281.dly.gz": EVERYTHING,
    "USW00094728.dly.gz": EVERYTHING,
    "elko_1975-2026.csv.gz": TEMPERATURE | {SNOW},
    "en_climate_daily_QC_7025251_2022_P1D.csv": set(),
    "jfk_weather.csv.gz": EVERYTHING,
    "nyc_temperatures.csv": set(),
    "reno_1975-2026.csv.gz": TEMPERATURE,
}
MONTHLY_FILE = "USW00094728-monthly.csv.gz"


def mean_in(unit):
    return lambda samples: {("mean", unit): samples.mean(axis=1)}


def yearly(values):
    return pd.Series(values, range(1901, 1901 + len(values)), dtype=float)


def saved_by(tmp_path, **parameters):
    shown = run_with(NOTEBOOK, save_to=str(tmp_path / "results.csv"), **parameters)
    return shown, pd.read_csv(tmp_path / "results.csv", dtype={"printed": str})


def test_intervals_agree_with_students_t_on_normal_years():
    values = np.random.default_rng(6).normal(50, 8, 200) + np.repeat([0, 5], 100)
    results = Estimates(None, "halves")
    results.bootstrap("x", yearly(values), mean_in("°F"))
    rows = results.frame().set_index("period")
    whole = stats.ttest_1samp(values, 0).confidence_interval(0.9)
    change = stats.ttest_ind(values[100:], values[:100]).confidence_interval(0.9)
    assert rows.loc["all", "estimate"] == pytest.approx(values.mean())
    assert rows.loc["all", ["low", "high"]].tolist() == pytest.approx(list(whole), abs=0.15)
    assert rows.loc["change", ["low", "high"]].tolist() == pytest.approx(list(change), abs=0.3)


def test_metric_levels_lose_their_offset_and_changes_do_not():
    results = Estimates((1901, 1905), [(1906, 1910), (1901, 1905)], "metric")
    results.bootstrap("x", yearly([50] * 5 + [59] * 5), mean_in("°F"))
    rows = results.frame()
    assert rows["estimate"].tolist() == pytest.approx([10, 10, 15, 5])
    assert set(rows["unit"]) == {"°C"} and results.label(1, "in") == "25.4 mm"


def test_dates_show_as_dates_and_their_change_in_days():
    results = Estimates(None, "halves")
    results.bootstrap("x", yearly([172] * 5 + [186] * 5), mean_in(DATE))
    shown = repr(results.show("x"))
    assert "19 Dec (19 Dec to 19 Dec)" in shown and "2 Jan" in shown
    assert "+14.0 days (+14.0 to +14.0)" in shown


def test_a_period_without_data_is_said_to_be_so():
    results = Estimates(None, [(1850, 1860), (1901, 1910)])
    results.bootstrap("x", yearly(range(10)), mean_in("days"))
    assert "No comparison" in repr(results.show("x"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1990, None), "first and the last"),
        (((2000, 1990), None), "first and the last"),
        ((None, (1900, 1950)), "first and the last"),
        ((None, [(1900, 1950), (1950, 2000)]), "overlap"),
        ((None, "thirds"), "'halves'"),
        ((None, None, "si"), "'metric'"),
    ],
)
def test_wrong_settings_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        Estimates(*arguments)


def test_a_hostile_name_stays_text_and_a_file_is_not_replaced(tmp_path):
    name = "=1+1 <img src=x> $\\frac$ 東京"
    record = pd.read_csv(paths.OBSERVED / "clemson.csv.gz").tail(4000).assign(NAME=name)
    record.to_csv(tmp_path / "station.csv", index=False)
    settings = {"source": str(tmp_path / "station.csv"), "save_to": str(tmp_path / "out.csv")}
    notebook = run_cleanly(with_parameters(NOTEBOOK, **settings))
    assert "not done" not in text_of(notebook).partition("Estimated with")[2].split("Soundings")[0]
    pages = json.dumps([output.get("data", {}).get("text/html") for output in outputs(notebook)])
    assert "&lt;img" in pages and "<img" not in pages
    saved = (tmp_path / "out.csv").read_bytes()
    assert set(pd.read_csv(tmp_path / "out.csv")["station"]) == {f"'{name}"}

    assert "Saving: not done. out.csv exists" in run_with(NOTEBOOK, **settings, hot_f=93)
    assert (tmp_path / "out.csv").read_bytes() == saved


def test_every_daily_sample_is_listed_here(samples):
    assert {file.name for file in (samples / "daily").iterdir()} == {*DAILY_FILES, MONTHLY_FILE}


@pytest.mark.parametrize(("file", "topics"), DAILY_FILES.items(), ids=DAILY_FILES)
def test_each_method_runs_or_says_why_not(samples, tmp_path, file, topics):
    headless = {"columns": ["date", "tmax_f", "tmin_f", None, None, None]}
    options = headless if file.startswith("FAIRBANKS") else {}
    shown, saved = saved_by(tmp_path, source=str(samples / "daily" / file), read_options=options)
    assert {topic for topic in saved["topic"] if not topic.endswith("line")} == topics
    for line in (f"{HOT}, probit line", f"{COLD}, probit line"):
        assert (line in set(saved["topic"])) != (f"{line}: not done" in shown)
    for topic in EVERYTHING - topics:
        assert f"{topic}: not done" in shown
    assert not (saved["low"] > saved["high"]).any()


def test_a_monthly_file_stops_the_notebook(samples):
    run = execute(with_parameters(NOTEBOOK, source=str(samples / "daily" / MONTHLY_FILE)))
    assert "monthly" in run.error.partition("In this cell")[0].removeprefix(
        f"ValueError: {MONTHLY_FILE}"
    )


def test_central_park_stands_beside_thom(samples, tmp_path):
    _, saved = saved_by(
        tmp_path,
        source=str(samples / "daily" / "USW00094728.dly.gz"),
        years=(1991, 2019),
        compare=[(1900, 1950), (1971, 2019)],
    )
    means = saved.query("quantity == 'mean'").set_index(["topic", "period"])
    assert means.loc[(HOT, "all"), "estimate"] == pytest.approx(501 / 29)
    assert means.loc[(SNOW, "early"), "estimate"] == pytest.approx(171.4, abs=0.05)
    assert means.loc[(SNOW, "all"), "printed"] == "12/19"


def test_elko_gets_nevadas_line_and_soundings_come_in_metric(samples, tmp_path):
    shown, saved = saved_by(
        tmp_path,
        source=str(samples / "daily" / "elko_1975-2026.csv.gz"),
        soundings=[str(file) for file in sorted((samples / "soundings" / "tucson").iterdir())],
        display_units="metric",
    )
    assert "WR-80's Nevada model" in shown
    rows = saved.query("period == 'all'").set_index(["topic", "quantity"])
    assert rows.loc[("Precipitable water", "mean in Jul"), "unit"] == "mm"
    assert 30 < rows.loc[("Precipitable water", "mean in Jul"), "estimate"] < 40
    assert 38 < rows.loc[(HOTTEST, "once in 50 years"), "estimate"] < 45
    assert "in each pentad" in shown


def test_a_wr74_station_stands_beside_its_tables(tmp_path):
    days = pd.date_range("2001", "2012-12-31")
    made_up = {"STATION": "USW00024121", "DATE": days, "thunder": (days.day == 9).astype(int)}
    pd.DataFrame(made_up).to_csv(tmp_path / "made-up.csv", index=False)
    _, saved = saved_by(tmp_path, source=str(tmp_path / "made-up.csv"))
    rows = saved.query("period == 'all'").set_index("quantity")
    assert rows.loc["mean", ["estimate", "printed"]].tolist() == [12, "24.23 (recomputed 21.100)"]
    assert rows.loc["chance of none in Jan", "printed"] == ".875"
    assert rows.loc["chance of none in Jan", "estimate"] == pytest.approx(np.exp(-1))


def test_one_sounding_is_described_and_nothing_is_fitted_to_it():
    shown = run_with(NOTEBOOK, soundings=str(paths.OBSERVED / "midland-2003-06-21.txt"))
    assert "1.09" in shown and shown.count("not done") == 3 + 4


def test_soundings_of_several_stations_are_not_pooled():
    shown = run_with(NOTEBOOK, soundings=str(paths.OBSERVED / "may-1999-soundings.csv.gz"))
    assert "and 19 more. Name one station's files." in shown and "water (in)" not in shown
