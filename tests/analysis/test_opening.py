"""Whether a briefing's first sentences are true today: normals, trends, doubts and freezes."""

import re

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.analysis.briefing import quantities
from climate_memoranda.analysis.yearly import Yearly

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def simulated(first=1951, last=2024, mean=68, swing=22, warming=0.0):
    """A simulated station, which warms by `warming` °F a decade."""
    rng = np.random.default_rng(0)
    days = pd.date_range(f"{first}", f"{last}-12-31", name="date")
    winter = np.cos(2 * np.pi * (days.day_of_year - 20) / 365.25)
    climate = mean - swing * winter + warming * (days.year - (first + last) / 2) / 10
    tmax = np.round(climate + rng.normal(0, 5, len(days)))
    return pd.DataFrame({"tmax_f": tmax, "tmin_f": tmax - 20}, days)


def rows_of(briefing, period):
    return briefing.table[briefing.table["period"] == period].set_index("key")


def page_of(briefing, folder):
    briefing.to_html(folder / "page.html", overwrite=True)
    return re.sub('src="data:[^"]*"', "", (folder / "page.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("record", "years", "normal"),
    [
        ((1951, 2024), None, (1991, 2020)),
        ((1951, 2005), None, (1976, 2005)),
        ((1993, 2024), None, (1995, 2024)),
        ((2005, 2024), None, (2005, 2024)),
        ((1951, 2024), (1951, 2010), (1981, 2010)),
    ],
)
def test_the_normal_is_of_the_latest_thirty_years_and_names_them(record, years, normal):
    daily = simulated(*record, warming=1)
    briefing = cm.station_briefing(daily, years=years)
    first, last = normal
    recent = daily.loc[str(first) : str(last)]
    rows = rows_of(briefing, "normal")
    hot = (recent["tmax_f"] >= 90).sum() / (last - first + 1)
    assert rows["estimate"]["hot_days"] == pytest.approx(hot)
    monthly = recent.mean(axis=1).resample("MS").mean()
    assert rows["estimate"]["mean_temperature"] == pytest.approx(monthly.mean())
    assert briefing.summary[0].startswith(f"A normal year ({first}–{last}) has")
    assert f"{hot:.0f} days of 90 °F" in briefing.summary[0]
    assert rows_of(briefing, "all")["first_year"]["record_high"] == record[0]
    assert "hottest_50_years" not in rows.index


WARMER = (
    "the mean temperature rose by",
    "hot days rose by",
    "cold nights fell by",
    r"the first freeze came [\d.]+ days later",
    r"the last freeze came [\d.]+ days earlier",
    "the growing season grew by",
)
COOLER = (
    "the mean temperature fell by",
    "hot days fell by",
    "cold nights rose by",
    r"the first freeze came [\d.]+ days earlier",
    r"the last freeze came [\d.]+ days later",
    "the growing season shrank by",
)


@pytest.mark.parametrize("compare", ["trend", "halves"])
@pytest.mark.parametrize(("warming", "claims"), [(1, WARMER), (-1, COOLER)])
def test_each_change_is_told_in_its_own_direction(compare, warming, claims):
    said = str(cm.station_briefing(simulated(warming=warming), compare=compare))
    assert [claim for claim in claims if not re.search(claim, said)] == []
    if compare == "halves":
        assert "From the earlier half of 1951–2024 to the later," in said
    else:
        assert "Over 1951–2024, per decade," in said
    # A level of a steady climate is no longer true of this one.
    assert "once in 50 years" not in said


def test_a_trend_is_a_slope_per_decade_in_the_pages_units():
    daily = simulated(warming=0.9)
    trend = rows_of(cm.station_briefing(daily, units="metric"), "trend").loc["mean_temperature"]
    assert trend["unit"] == "°C per decade" and trend["changed"]
    assert trend["low"] < 0.5 < trend["high"] < 0.55


def test_the_default_table_keeps_its_halves_and_a_comparison_has_no_trends():
    daily = simulated()
    periods = {"all", "normal", "early", "late", "change"}
    assert set(cm.station_briefing(daily).table["period"]) == periods | {"trend", "recent_trend"}
    assert set(cm.station_briefing(daily, compare="halves").table["period"]) == periods
    assert set(cm.station_briefing(daily, compare=None).table["period"]) == {"all", "normal"}


@pytest.mark.parametrize(("column", "key", "sign"), [("tmax_f", "high", 1), ("tmin_f", "low", -1)])
def test_a_lone_record_is_kept_with_a_doubt_but_a_spell_is_believed(column, key, sign):
    daily = simulated()
    runner_up = sign * (sign * daily[column]).max()
    day = pd.Timestamp("1970-07-20" if sign > 0 else "1970-01-20")
    daily.loc[day, column] = runner_up + 8 * sign
    briefing = cm.station_briefing(daily)
    record = rows_of(briefing, "all").loc[f"record_{key}"]
    assert record["estimate"] == runner_up + 8 * sign
    assert f"the runner-up is {runner_up:.0f} °F on" in record["caution"]
    assert all(clause[1:] in str(briefing) for clause in record["caution"].split("; "))

    daily.loc[day + pd.Timedelta(days=1), column] = runner_up + 4 * sign
    assert rows_of(cm.station_briefing(daily), "all")["caution"][f"record_{key}"] == ""


def test_a_networks_row_has_the_same_doubts(tmp_path):
    daily = simulated().assign(station="USC00348501")
    daily["thunder"] = 1 * (daily.index.day <= np.where(daily.index.year < 1980, 2, 1))
    daily.loc["1970-07-20", "tmax_f"] = daily["tmax_f"].max() + 8
    daily.to_csv(tmp_path / "station.csv")
    warnings = cm.summarize_stations(tmp_path, progress=False)["warnings"][0]
    assert "on 1970-07-20 is far from every other year" in warnings
    assert "volunteer" in warnings and "a year in 1980" in warnings
    later = cm.summarize_stations(tmp_path, years=(1991, 2020), progress=False)["warnings"][0]
    assert "1970" not in later and "1980" not in later


def test_a_volunteers_thunder_stays_out_of_the_opening(tmp_path):
    daily = simulated()
    daily["thunder"] = 1 * (np.random.default_rng(1).random(len(daily)) < 0.05)
    assert "with thunder" in str(cm.station_briefing(daily.assign(station="USW00013959")))
    briefing = cm.station_briefing(daily.assign(station="USC00348501"))
    assert "thunder" not in str(briefing)
    assert "volunteer" in rows_of(briefing, "normal")["caution"]["thunder_days"]
    assert page_of(briefing, tmp_path).partition("What has changed")[0].count("volunteer") == 1


def test_a_july_frost_is_the_last_of_spring():
    daily = simulated(1991, 2020)
    daily.loc[["1995-07-12", "1996-07-12", "2000-07-12", "2003-07-12"], "tmin_f"] = 30
    yearly = cm.station_briefing(daily).yearly
    assert yearly["last_freeze"][1996] == yearly["last_freeze"][1995] == 365 + 12
    assert yearly["growing_season"][1995] == yearly["first_freeze"][1995] - 12


def test_a_growing_season_is_at_most_a_year_and_rests_on_every_year():
    briefing = cm.station_briefing(simulated(mean=74, swing=11))
    lengths = briefing.yearly["growing_season"]
    assert lengths.notna().all() and lengths.max() == 365 and lengths.min() < 350
    rows = briefing.table[briefing.table["key"].str.startswith("growing")]
    assert not (rows[["estimate", "low", "high"]] > 365).any(axis=None)
    first = rows_of(briefing, "all").loc["first_freeze_mean"]
    assert first["events"] == briefing.yearly["first_freeze"].count() < first["years"]


def test_the_freeze_can_be_set():
    daily = simulated(1991, 2020)
    hard = cm.station_briefing(daily, freeze_f=28)
    dates = cm.freeze_dates(daily, at_most=28, first_month=8)
    assert hard.yearly["first_freeze"].tolist() == cm.season_day(dates).tolist()
    assert "freeze (28 °F)" in str(hard) and "nights of 32 °F" in str(hard)
    assert rows_of(hard, "all")["quantity"]["last_freeze_mean"].startswith("Last freeze of 28 °F")


def test_the_page_has_no_clutter(tmp_path):
    daily = simulated().assign(snow_in=0.0, station="USW00012835")
    briefing = cm.station_briefing(daily)
    page = page_of(briefing, tmp_path)
    assert not re.search("Gumbel|median date|<h2>First snowfall|<h2>Thunder", page)
    assert {"hottest_50_years_gumbel", "first_freeze_median"} <= set(briefing.table["key"])
    assert "above NOAA" in page

    daily.loc["2000-01-10", "snow_in"] = 2
    once = cm.station_briefing(daily)
    assert "snow came in 1 of 30 usable seasons in 1991–2020." in str(once)
    assert "inch, mean date" not in page_of(once, tmp_path)


def test_one_declaration_gives_rows_a_sentence_and_a_place_on_the_page(monkeypatch, tmp_path):
    def warm_nights(given):
        counts = given.station.days("tmin_f").count_at_least(70).reshape(-1, 12)
        return Yearly(given.station.years, counts.sum(axis=1).astype(float), counts)

    row = quantities.QUANTITIES["hot_days"]._replace(
        series="warm", label="Warm nights", topic="warm nights"
    )
    series = quantities.Series(
        topic="warm nights",
        section=quantities.TEMPERATURE,
        rows={"warm": row},
        from_daily=warm_nights,
        in_normal_year="{nights} of 70 °F or more",
        colour="orange",
    )
    monkeypatch.setitem(quantities.SERIES, "warm", series)
    monkeypatch.setitem(quantities.QUANTITIES, "warm", row)
    briefing = cm.station_briefing(simulated(warming=1))
    assert "nights of 70 °F or more" in briefing.summary[1] and "warm nights rose" in str(briefing)
    assert page_of(briefing, tmp_path).count("<td>Warm nights") == 3


def test_the_flawed_sample_stations(samples):
    def brief(station, **settings):
        return cm.station_briefing(samples / "stations" / f"{station}.dly.gz", **settings)

    assert "runner-up is 98 °F" in str(brief("USC00053662"))
    gunnison = rows_of(brief("USC00053662", years=(1981, 2010)), "normal")
    assert gunnison["estimate"]["growing_season_1_in_10"] == pytest.approx(50, abs=5)
    assert gunnison["date"]["last_freeze_1_in_10"].endswith("Jul")
    fresno = rows_of(brief("USW00093193"), "normal")
    assert fresno["estimate"]["growing_season_mean"] == pytest.approx(325, abs=3)
    assert brief("USW00012835").yearly["growing_season"].max() == 365
    assert "thunder" not in str(brief("USC00348501"))
    assert "hail" not in str(brief("USW00094224"))


def test_the_caller_chooses_the_years_of_the_normal():
    daily = simulated(warming=1)
    briefing = cm.station_briefing(daily, normal=(2011, 2025))
    normal = rows_of(briefing, "normal")
    assert normal["first_year"].min() == 2011 and "(2011–2024)" in briefing.summary[0]
    hot_days = (daily["tmax_f"]["2011":] >= 90).sum() / 14
    assert normal.loc["hot_days", "estimate"] == pytest.approx(hot_days)
    unchanged = rows_of(cm.station_briefing(daily), "trend")
    pd.testing.assert_frame_equal(rows_of(briefing, "trend"), unchanged)


def test_a_chosen_normal_borrows_no_other_years(tmp_path):
    daily = simulated()
    daily.loc["2010":, "tmin_f"] = np.nan
    briefing = cm.station_briefing(daily, normal=(2018, 2024))
    normal = rows_of(briefing, "normal")
    assert normal["years"]["hot_days"] == 7 and "cold_nights" not in normal.index
    assert "no normal is given" in page_of(briefing, tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"normal": (1900, 1930)}, "none of the years of the normal"),
        ({"normal": (2011, 2025), "years": (1951, 2000)}, "outside the years chosen"),
        ({"normal": 2020}, "no period"),
    ],
)
def test_a_normal_that_the_record_lacks_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        cm.station_briefing(simulated(), **options)


def test_a_long_record_that_cooled_and_then_warmed_says_so():
    daily = simulated(first=1916)
    warmth = np.abs(daily.index.year - 1970) / 20
    briefing = cm.station_briefing(daily.add(warmth, axis=0))
    assert not rows_of(briefing, "trend")["changed"]["mean_temperature"]
    recent = rows_of(briefing, "recent_trend").loc["mean_temperature"]
    assert recent["changed"] and recent["low"] < 0.5 < recent["high"]
    assert "Since 1970 (to 2024), the mean temperature rose by" in str(briefing)
    assert "Since 1970" not in str(cm.station_briefing(daily["1960":]))


def test_no_share_is_printed_as_certain(tmp_path):
    daily = simulated(first=2011)
    daily["thunder"] = daily.index.month.isin([6, 7]) & (daily.index.day % 5 == 0)
    daily["snow_in"] = 2.0 * (
        (daily.index.month == 1) & (daily.index.day == daily.index.year % 9 + 1)
    )
    daily.loc["2011-01", "snow_in"] = 0
    page = page_of(cm.station_briefing(daily, normal=(2013, 2024)), tmp_path)
    body = page.partition("<body>")[2]
    assert re.search(r"Chance of no thunder.*?<td>&gt;\d\d<", body, re.DOTALL)
    assert not re.search(r"100 ?%|>100<", body)


def test_the_four_openings_that_misled(samples):
    def opening(file):
        return cm.station_briefing(samples / file).summary

    oconto = opening("openings/USC00476208.dly.gz")
    assert "Since 1970 (to 2024), the mean temperature rose by 0.57 °F per decade." in oconto
    laramie = opening("openings/USW00024022.dly.gz")
    assert not re.search("thunder days|hail", " ".join(laramie))
    seattle = opening("daily/USW00024281.dly.gz")
    assert "thunder" not in " ".join(seattle)
    central_park = opening("daily/USW00094728.dly.gz")
    assert max(len(each.split()) for each in oconto + laramie + seattle + central_park) <= 26
