"""Real station files give their known values."""

import numpy as np
import pandas as pd
import pytest

from climate_memoranda import days_beyond, event_days, first_snowfall, read_daily, report
from climate_memoranda.records.seasons import season_day


@pytest.fixture(scope="module")
def read(samples):
    return lambda pattern, **options: read_daily(next(samples.glob(f"daily/{pattern}")), **options)


def test_central_park(read):
    daily = read("USW00094728.dly.gz")
    assert days_beyond(daily.tmax_f, at_least=90)["1991":"2019"].sum() == 501
    thunder = event_days(daily, "thunder")
    assert thunder.loc[[*range(1900, 1962), 1964]].isna().all(axis=None)
    assert thunder.loc[[1962, 1963, 1965]].notna().all(axis=None)
    assert any("1869-1961, 1964" in line for line in report(thunder))
    first = season_day(first_snowfall(daily, keep_unmeasured=True).loc[1900:1950])
    assert (first.count(), round(first.mean(), 1)) == (51, 171.4)


def test_central_park_agrees_with_noaas_own_monthly_summary(read, samples):
    daily = read("USW00094728.dly.gz")
    noaa = pd.read_csv(
        samples / "daily/USW00094728-monthly.csv.gz", usecols=["DATE", "DX90", "DT32"]
    )
    # The summary is three years the newer, and rests on other values in some months up to 1951.
    noaa = noaa.set_axis(pd.PeriodIndex(noaa.DATE, freq="M"))["1952":"2019"]
    for ours, theirs in [
        (days_beyond(daily.tmax_f, at_least=90), noaa.DX90),
        (days_beyond(daily.tmin_f, at_most=32), noaa.DT32),
    ]:
        np.testing.assert_array_equal(ours["1952":"2019"], theirs)


def test_battle_mountain(read):
    daily = read("USW00024119.dly.gz")
    assert daily.thunder["1950":"1970"].sum() == 300
    # Five of them fall in September 1950, which lacks a week and so has no monthly count.
    thunder = event_days(daily, "thunder").loc[1950:1970]
    assert np.isnan(thunder.loc[1950, 9])
    assert thunder.sum().sum() == 295


def test_seattle(read):
    first = first_snowfall(read("USW00024281.dly.gz")).loc[1900:1950]
    assert (first.count(), len(first)) == (40, 51)


@pytest.mark.parametrize(
    ("name", "days"),
    [("USW00014920*", 3017), ("USC00406328*", 355), ("jfk_*", 1287), ("2015_*", 41)],
)
def test_thunder_days(read, name, days):
    daily = read(name)
    assert daily.thunder.sum() == days


def test_cdo_exports(read):
    elko = read("elko_*")
    assert (len(elko), (elko.tmax_f >= 90).sum()) == (18685, 2513)
    assert (read("jfk_*").snow_in >= 1).sum() == 307
    assert any("kept as 0 on 3,306 days" in line for line in report(read("USC00059175*")))
    assert read("BicycleWeather.csv").tmax_f.iloc[0] == 55


@pytest.mark.parametrize(
    ("name", "unit"), [("reno_*", "F"), ("nyc_*", "C"), ("Bi*", "tenths of C")]
)
def test_units_are_inferred(read, name, unit):
    assert any(f"Temperatures are taken as {unit}," in line for line in report(read(name)))


def test_acis(read, samples):
    with pytest.raises(ValueError, match="columns="):
        read("FAIRBANKS_*")
    daily = read("FAIRBANKS_*", columns=["date", "max", "min", "mean", "depth", "water"])
    raw = pd.read_csv(next(samples.glob("daily/FAIR*")), skiprows=1, header=None, na_values="M")
    np.testing.assert_array_equal(daily[["tmax_f", "tmin_f"]], raw[[1, 2]])
    assert daily.attrs["name"] == "FAIRBANKS INTL AP"


def test_canada(read, samples):
    daily, raw = read("en_climate_*"), pd.read_csv(next(samples.glob("daily/en_climate_*")))
    assert len(daily) == 365
    np.testing.assert_allclose((daily.tmax_f - 32) / 1.8, raw["Max Temp (°C)"], atol=1e-9)
    np.testing.assert_allclose(daily.snow_in * 2.54, raw["Total Snow (cm)"], atol=1e-8)


def test_a_monthly_summary_is_refused(read):
    with pytest.raises(ValueError, match="monthly summary"):
        read("*-monthly.csv.gz")


def test_our_checks_reject_nothing_that_noaa_passed(samples):
    paths = sorted(samples.glob("network/*.dly.gz"))
    assert len(paths) == 16
    for path in paths:
        daily = read_daily(path)
        assert daily.attrs["station"] == path.name[:11]
        assert not any("Impossible" in line or "above tmax_f" in line for line in report(daily))


@pytest.fixture(scope="module")
def more(samples):
    return lambda pattern: read_daily(samples / "more" / pattern)


def test_a_station_abroad_that_observed_fahrenheit(more):
    assert (more("LYW*").tmax_f >= 90).sum() == 54


def test_rogers_pass(more):
    daily = more("eccc_geomet_*")
    assert round(daily.snow_in.max(), 1) == 19.3
    assert first_snowfall(daily)[2007] == pd.Timestamp("2007-10-02")
    assert (round(daily.attrs["latitude"], 1), round(daily.attrs["longitude"], 1)) == (51.3, -117.5)


def test_days_of_the_year(more):
    frost = more("daymet_*").tmin_f <= 32
    assert frost.groupby(frost.index.year).sum().to_dict() == {2000: 94, 2001: 75}
    assert more("nasa_*").tmax_f.to_dict() == {pd.Timestamp("1983-01-01"): -8.86}


def test_europe(more):
    assert (more("etmgeg_*").tmin_f <= 32).sum() == 225
    feldberg = more("produkt_*")
    assert ((feldberg.tmin_f <= 32).sum(), feldberg.thunder.sum()) == (565, 2357)


def test_london_has_frost_in_celsius(more, samples):
    raw = pd.read_csv(samples / "more/london.csv.gz")
    frost = (raw.min_temp <= 0) & ~(raw.min_temp > raw.max_temp)
    assert (more("london*").tmin_f <= 32).sum() == frost.sum()


def test_thunder_in_words(more):
    assert more("wunderground_*").thunder.sum() == 188


def test_michigan_winters_without_snow_were_not_observed(more):
    daily = more("USC00200779*")
    assert first_snowfall(daily).index.tolist() == [1911]
    assert any("1912, 1913, 1914, 1915" in line for line in report(daily))


def test_a_real_export_cut_into_years_reads_as_the_whole(read, samples):
    raw = pd.read_csv(next(samples.glob("daily/jfk_*")), dtype=str)
    years = [year.dropna(axis=1, how="all") for _, year in raw.groupby(raw.DATE.str[:4])]
    pd.testing.assert_frame_equal(read_daily(years), read("jfk_*"))
