"""station_briefing and `memoranda report`, on Greer, on simulated stations and on real samples."""

import re

import numpy as np
import pandas as pd
import pytest

from climate_memoranda import read_daily, report, save_csv, station_briefing, summarize_stations
from climate_memoranda.analysis.briefing.units import Units
from climate_memoranda.records.seasons import season_day
from helpers import paths
from helpers.cli import main

GREER = paths.OBSERVED / "greer.dly.gz"
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def simulated(years=40, mean=68, swing=22, seed=0):
    rng, days = (
        np.random.default_rng(seed),
        pd.date_range(end="2020-12-31", start=f"{2021 - years}"),
    )
    winter = np.cos(2 * np.pi * (days.day_of_year - 20) / 365.25)
    tmax = np.round(mean - swing * winter + rng.normal(0, 6, len(days)))
    record = {"tmax_f": tmax, "tmin_f": tmax - 20, "thunder": 1 * (rng.random(len(days)) < 0.08)}
    record["snow_in"] = 2.0 * ((winter * swing > 10) & (rng.random(len(days)) < 0.007))
    return pd.DataFrame(record, days.rename("date"))


def rows_of(briefing, period="all"):
    return briefing.table[briefing.table["period"] == period].set_index("key")


def page_of(briefing, folder):
    briefing.to_html(folder / "page.html", overwrite=True)
    return re.sub('src="data:[^"]*"', "", (folder / "page.html").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def daily():
    return read_daily(GREER)


@pytest.fixture(scope="module")
def greer(daily):
    return station_briefing(daily)


def test_greer_agrees_with_plain_pandas_and_with_a_network_row(greer, daily):
    rows, whole = rows_of(greer), daily.loc["1963":"2011"]
    assert rows.loc["hot_days", "estimate"] == pytest.approx((whole["tmax_f"] >= 90).sum() / 49)
    assert rows.loc["thunder_days_jul", "estimate"] == pytest.approx(
        whole["thunder"][whole.index.month == 7].sum() / 49
    )
    frosts = daily.index[daily["tmin_f"] <= 32].to_series()
    first = frosts.groupby(frosts.dt.year - (frosts.dt.month < 7)).min().loc[1963:]
    assert rows.loc["first_freeze_mean", "estimate"] == pytest.approx(season_day(first).mean())
    assert rows.loc["record_low", ["estimate", "date"]].tolist() == [-6, "30 Jan 1966"]
    levels = rows.loc[["hottest_50_years", "hottest_50_years_gumbel"], "estimate"]
    assert levels.is_monotonic_increasing

    row = summarize_stations([GREER], progress=False).iloc[0]
    same = {"days_32f_per_year": "cold_nights", "first_snow_p": "first_snow_share"}
    same |= {"thunder_days_per_year": "thunder_days", "tmax_50_year_f": "hottest_50_years"}
    assert row[list(same)].tolist() == pytest.approx(rows["estimate"][list(same.values())].tolist())


def test_the_page_stands_alone_and_says_each_thing_once(greer, tmp_path):
    page = page_of(greer, tmp_path)
    assert "34.88° N, 82.22° W" in page and len(str(greer).splitlines()[2:]) in (5, 6)
    assert not re.search(r"<script|<link|https?:|src=|\bnan\b|_f\b|\w=\)", page)
    assert page.count("<img alt=") == 5 and page.count("2008-2010") == 1
    assert page.rindex("<h2>") < page.index("<details><summary>What was left out")
    with pytest.raises(ValueError, match="overwrite=True"):
        greer.to_html(tmp_path / "page.html")
    save_csv(greer.table, tmp_path / "table.csv")
    assert ",4 Nov,31 Oct,8 Nov," in (tmp_path / "table.csv").read_text(encoding="utf-8-sig")


def test_metric_is_metric_throughout(greer, daily, tmp_path):
    metric = station_briefing(daily, units="metric", hot_f=90, snow_in=1)
    assert not re.search(r"°F|inch|\d in\b(?! 10)|\(in\)", page_of(metric, tmp_path))
    for period, zero in (("all", 32), ("change", 0)):
        us, ours = (rows_of(each, period)[["estimate", "low", "high"]] for each in (greer, metric))
        np.testing.assert_allclose(ours.loc["hottest_mean"], (us.loc["hottest_mean"] - zero) / 1.8)
        np.testing.assert_allclose(ours.loc["hot_days"], us.loc["hot_days"])
    hot = rows_of(station_briefing(daily, units="metric")).loc["hot_days"]
    assert hot["quantity"] == "Days of 30 °C or more"
    assert hot["estimate"] == pytest.approx((daily.loc["1963":"2011", "tmax_f"] >= 86).sum() / 49)


def test_a_missing_day_is_not_a_mild_day():
    clemson = read_daily(paths.OBSERVED / "clemson.csv.gz")
    gappy = clemson.copy()
    gappy.loc[(gappy.index.year >= 1976) & (gappy.index.day_of_week >= 5), "tmin_f"] = np.nan
    whole, scaled = (
        rows_of(station_briefing(record, compare=[(1930, 1975), (1976, 2020)]), "change")
        for record in (clemson, gappy)
    )
    assert scaled["estimate"]["cold_nights"] == pytest.approx(
        whole["estimate"]["cold_nights"], abs=1
    )


def test_missing_months_do_not_make_snow_early_or_common():
    record, errors = read_daily(simulated(150)), []
    for seed in range(8):
        lost = np.random.default_rng(seed).random(150 * 12) < 0.1
        gappy = record.copy()
        gappy.loc[lost[12 * (gappy.index.year - 1871) + gappy.index.month - 1], "snow_in"] = np.nan
        errors.append(rows_of(station_briefing(gappy, compare=None))["estimate"])
    truth = rows_of(station_briefing(record, compare=None))["estimate"]
    error = pd.concat(errors, axis=1).mean(axis=1) - truth
    assert abs(error["first_snow_share"]) < 0.04 and abs(error["first_snow_mean"]) < 3


def test_a_warming_is_claimed_and_a_step_in_the_reports_is_named():
    record = simulated()
    late = record.index.year > 2000
    record.loc[late, ["tmax_f", "tmin_f"]] += 3
    record.loc[late & (record.index.day % 2 == 0), "thunder"] = 0
    briefing = station_briefing(record, compare="halves")
    changes = rows_of(briefing, "change")
    assert changes.loc[["hot_days", "cold_nights"], "changed"].all()
    assert not changes.loc["first_snow_mean", "changed"]
    assert re.match(
        r"reports step .* in 2001; may span automation", changes["caution"]["thunder_days"]
    )
    assert changes.loc["thunder_days", "changed"]
    assert "cold nights fell by" in str(briefing) and "thunder" not in str(briefing)


def test_a_southern_station_has_its_freezes_in_its_own_winter(tmp_path):
    north = simulated().drop(columns="snow_in")
    south = north.set_axis(north.index + pd.Timedelta(days=182))
    ours, mirror = (rows_of(station_briefing(record)) for record in (south, north))
    for key, shift in {"first_freeze_mean": 182, "last_freeze_1_in_10": 182}.items():
        assert ours["estimate"][key] == pytest.approx(mirror["estimate"][key] + shift, abs=2)
    length = mirror["estimate"]["growing_season_mean"]
    assert ours["estimate"]["growing_season_mean"] == pytest.approx(length, abs=2)
    assert "May" in ours["date"]["first_freeze_mean"]
    assert "Growing season" in page_of(station_briefing(south), tmp_path)


@pytest.mark.parametrize(
    ("climate", "said"),
    [
        ({"mean": 88, "swing": 2}, "No usable season in 1991–2020 had a freeze"),
        ({"mean": 78, "swing": 11}, r"A freeze \(32 °F\) came in \d+ of"),
        ({"mean": 30, "swing": 12}, "freezes at midsummer"),
        ({"years": 3}, "too short for normals"),
    ],
    ids=["tropical", "mild", "polar", "short"],
)
def test_other_climates_get_a_page_that_says_what_holds(climate, said, tmp_path):
    briefing = station_briefing(simulated(**climate))
    assert re.search(said, page_of(briefing, tmp_path))
    bounded = briefing.table.dropna(subset="low")
    assert bounded.empty == ("years" in climate)
    assert (bounded["low"] < bounded["high"]).all()
    assert bounded["estimate"].between(bounded["low"], bounded["high"]).all()


def test_the_papers_values_stand_beside_their_stations():
    record = simulated(12).assign(station="USW00024121")
    rows = rows_of(station_briefing(record))
    assert rows["printed"]["thunder_days"].startswith("24.23")
    assert rows["printed"]["no_thunder_jan"] == ".875"


def test_a_users_text_stays_text(tmp_path):
    page = page_of(station_briefing(simulated(2), name="</title><script>$x$ {hot}"), tmp_path)
    assert "<script" not in page and page.count("&lt;script&gt;") == 2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"source": None}, "or soundings="),
        ({"years": (2000, 1990)}, "first and the last"),
        ({"years": (1800, 1810)}, "runs from 1962 to 2012"),
        ({"compare": [(1900, 1950), (1950, 2000)]}, "overlap"),
        ({"compare": "thirds"}, "'halves'"),
        ({"units": "ghcn"}, "read_options"),
        ({"hot_f": 90, "hot_c": 30}, "not both"),
        ({"snow_cm": 0}, "above zero"),
        ({"hot": 30}, "hot_f, hot_c"),
        ({"read_options": {"unit": "us"}}, "no option for reading"),
        ({"soundings": paths.OBSERVED / "may-1999-soundings.csv.gz"}, "one station's files"),
    ],
)
def test_wrong_settings_are_refused(daily, settings, message):
    with pytest.raises(ValueError, match=message):
        station_briefing(**{"source": daily, **settings})


def test_the_command_writes_once_and_its_advice_works(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    simulated(2)[["tmax_f", "tmin_f"]].to_csv("bare.csv", header=False)
    assert main(["report", "bear.csv"]) == 2
    assert capsys.readouterr().err.count("\n") == 1
    assert main(["report", "bare.csv"]) == 2
    assert '--read "columns={0: ' in capsys.readouterr().err

    command = ["report", "bare.csv", "--read", "columns={0: 'date', 1: 'tmax_f', 2: 'tmin_f'}"]
    assert main([*command, "--units", "metric", "--hot", "25"]) == 0
    written = (tmp_path / "bare-briefing.html").read_bytes()
    assert "Days of 25 °C or more".encode() in written
    assert main(command) == 2 and "--overwrite" in capsys.readouterr().err
    assert (tmp_path / "bare-briefing.html").read_bytes() == written
    assert main([*command, "--overwrite"]) == 0
    assert (tmp_path / "bare-briefing.html").read_bytes() != written


def test_central_park(samples):
    park = read_daily(samples / "daily" / "USW00094728.dly.gz")
    briefing = station_briefing(park, years=(1991, 2019), compare=[(1900, 1950), (1971, 2019)])
    assert rows_of(briefing)["estimate"]["hot_days"] == pytest.approx(501 / 29)
    assert rows_of(briefing)["printed"]["first_snow_mean"] == "19 Dec"
    # The seasons of 1908 and 1910 go, for a storm whose snow was left blank.
    assert rows_of(briefing, "early")["estimate"]["first_snow_mean"] == pytest.approx(
        171.7, abs=0.05
    )
    assert rows_of(briefing, "change")["changed"]["cold_nights"]

    months, curve = station_briefing(park)._findings.curves["hot_days"].values()
    hottest = months[months.index >= 88]
    fitted = np.interp(hottest.index, curve.index, curve)
    assert 31 * fitted.mean() == pytest.approx(31 * hottest.mean(), abs=1)


def test_under_reported_thunder_is_left_out_and_asos_is_named(samples):
    jfk = station_briefing(samples / "daily" / "jfk_weather.csv.gz", years=(1991, 2020))
    assert "Thunder days: years left out as under-reported: 2013-2014." in report(jfk)
    assert rows_of(jfk, "late")["estimate"]["thunder_days_9_in_10"] <= 39
    assert "ASOS" in rows_of(jfk, "change")["caution"]["thunder_days"]
    malad = station_briefing(samples / "network" / "USW00024151.dly.gz")
    assert malad.yearly["thunder"].min() == 15
    assert not rows_of(malad, "change")["changed"]["thunder_days"]


def test_la_crosse_with_its_years_shuffled_seldom_changes(samples):
    daily = read_daily(samples / "daily" / "USW00014920.csv.gz").loc["1941":"2020"]
    # Four years at a time, so that each keeps its leap day.
    blocks, claims = np.arange(len(daily)).reshape(20, -1), 0
    for seed in range(20):
        order = np.random.default_rng(seed).permutation(blocks).ravel()
        claims += station_briefing(daily.iloc[order].set_axis(daily.index)).table["changed"].any()
    assert claims <= 4


def test_tucsons_soundings_in_metric(samples, tmp_path):
    files = sorted((samples / "soundings" / "tucson").glob("*2010*"))
    briefing = station_briefing(soundings=files, units="metric")
    july = rows_of(briefing).loc["water_jul"]
    assert july["unit"] == "mm" and 30 < july["estimate"] < 40
    assert "five days of the year" in page_of(briefing, tmp_path)


def test_every_daily_sample_gets_a_briefing_or_one_line(samples):
    refused = set()
    for file in [*(samples / "daily").iterdir(), *(samples / "network").iterdir()]:
        try:
            table = station_briefing(file).table.dropna(subset="low")
        except ValueError as error:
            refused.add(str(error)[:11])
            continue
        assert table["estimate"].between(table["low"], table["high"]).all(), file.name
    assert refused == {"FAIRBANKS_I", "USW00094728"}  # No header; a monthly summary.


def test_a_sentence_claims_only_the_years_that_its_numbers_rest_on():
    record = simulated(years=60).astype(float)
    record.loc["1991":, "thunder"] = np.nan
    record.loc["1991":, "tmin_f"] = np.nan
    record.loc["1976":"1990", "tmin_f"] -= 6
    normal, *_ = station_briefing(record.drop(columns="tmax_f")).summary
    assert normal.startswith("A normal year (1961–1990) has a mean daily minimum of")
    halves = station_briefing(record, compare="halves")
    assert "(1961–1990)" in halves.summary[0] and "or more" not in halves.summary[0]
    assert re.search(
        r"of 1961–2020 .*cold nights rose [^,]*\(1961–1975 to 1976–1990\)", str(halves)
    )
    chosen = station_briefing(record, compare=[(1900, 1975), (1976, 2050)])
    assert "From 1961–1975 to 1976–2020," in str(chosen)


def test_what_never_happened_is_not_said_to_differ(tmp_path):
    tropical = station_briefing(simulated(mean=88, swing=2)[["tmax_f", "tmin_f"]])
    assert rows_of(tropical).loc["cold_nights", "high"] > 0
    assert not re.search("cold nights|freeze", " ".join(tropical.summary[-2:]))
    changes = page_of(tropical, tmp_path).partition("What has changed")[2].partition("</table>")[0]
    assert "Days of 90" in changes and "Nights of" not in changes


def test_a_record_outside_the_fitted_years_is_accounted_for(greer):
    level = rows_of(greer).loc["hottest_50_years"]
    assert level["last_year"] == 2011 and "107 °F (1 Jul 2012)" in str(greer)
    assert f"50 years (90% interval {level['low']:.0f} to {level['high']:.0f})" in str(greer)
    assert any("the hottest day" in line and "1962, 2012" in line for line in report(greer))


def test_the_command_names_a_nameless_station_after_its_file(tmp_path, capsys):
    simulated(years=3).to_csv(tmp_path / "kew.csv")
    main(["report", str(tmp_path / "kew.csv"), "-o", str(tmp_path / "kew.html")])
    assert capsys.readouterr().out.startswith("Kew\nDaily record 2018–2020\n")


def test_one_period_to_compare_is_answered_with_two(daily):
    with pytest.raises(ValueError, match=re.escape("[(1961, 1990), (1991, 2020)]")):
        station_briefing(daily, compare=(1963, 1980))


def test_a_change_that_rounds_to_nothing_has_no_sign():
    written = [Units("us", {}).written(days, "date", signed=True) for days in (0.3, -0.3, 1.2)]
    assert written == ["0 days", "0 days", "+1 day"]


def test_a_network_rows_refusal_is_one_sentence_with_its_remedy(tmp_path):
    southern = simulated(years=12, swing=-22).assign(tmax_f=70.0, tmin_f=50.0)
    southern.to_csv(tmp_path / "south.csv")
    warnings = summarize_stations(tmp_path, units="us", progress=False).loc[0, "warnings"]
    sentences = re.split(r"(?<=\.) (?=[A-Z])", warnings)
    kinds = [sentence.partition(":")[0] for sentence in sentences]
    assert kinds == ["Hottest day, no fit", "First snowfall, no fit"]
    assert sentences[1].endswith("; the method suits northern winters.")
