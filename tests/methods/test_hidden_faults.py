"""Faults that hide each other, or hide behind a table's labels. All data are simulated."""

import re

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.records.maxima import far_ahead

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

DAYS = pd.date_range("1981-01-01", "2010-12-31")
DAILY = pd.Series(np.random.default_rng(0).normal(70, 8, len(DAYS)).round(), DAYS)
MAXIMA = DAILY.groupby(DAYS.year).max()


def warnings_of(method, values):
    with pytest.warns(cm.DataWarning) as caught:
        result = method(values)
    assert str(caught[0].message) in cm.report(result)
    return [str(each.message) for each in caught]


def followed(message, pattern, **names):
    return eval(re.search(pattern, message)[0], names)


def notes(result):
    return " ".join(cm.report(result))


@pytest.mark.parametrize("fit", [cm.fit_gumbel, cm.fit_gev, cm.fit_trend])
@pytest.mark.parametrize("wild", [[990, 1010], [990, 990, 1010], [160, 165, 900, 950]])
def test_several_wild_values_are_all_named(fit, wild):
    years = [1985, 1990, 2000, 2005][: len(wild)]
    values = MAXIMA.copy()
    values[years] = wild
    (message,) = warnings_of(fit, values)
    for year, value in zip(years, wild, strict=True):
        assert f"of {year}, {value}" in message
    assert fit(followed(message, r"values\.where\(.*?\)", values=values)) == fit(MAXIMA.drop(years))
    assert far_ahead(values)


def test_two_wild_low_years_are_doubted_in_a_trend():
    values = MAXIMA.mask(MAXIMA.index.isin([1990, 2000]), 9)
    (message,) = warnings_of(cm.fit_trend, values)
    mended = followed(message, r"values\.where\(.*?\)", values=values)
    assert cm.fit_trend(mended) == cm.fit_trend(MAXIMA.drop([1990, 2000]))


def test_two_wild_days_are_warned_of_once():
    values = DAILY.copy()
    values[pd.to_datetime(["1990-07-04", "2000-07-04"])] = [990, 1010]
    (message,) = warnings_of(lambda days: cm.fit_gumbel(cm.annual_maxima(days)), values)
    mended = followed(message, r"values\.where\(.*?\)", values=values)
    assert cm.annual_maxima(mended).tolist() == MAXIMA.tolist()


def by_year_and(parts):
    return DAILY.groupby([DAYS.year, parts]).max()


SEVERAL_A_YEAR = {
    "quarters": by_year_and(DAYS.quarter),
    "quarters first": by_year_and(DAYS.quarter).swaplevel().sort_index(),
    "quarters dropped": by_year_and(DAYS.quarter).droplevel(1),
    "named seasons": by_year_and(pd.Index(np.where(DAYS.month < 7, "a", "b"), name="season")),
    "seasons in words": by_year_and(np.take(["DJF", "MAM", "JJA", "SON"], DAYS.month % 12 // 3)),
    "summer months": by_year_and(DAYS.month).loc[:, [6, 7, 8]],
    "five largest": DAILY.groupby(DAYS.year).nlargest(5).droplevel(1),
    "two largest": DAILY.groupby(DAYS.year).nlargest(2).droplevel(0),
    "two largest under their year": DAILY.groupby(DAYS.year).nlargest(2),
    "stations sorted together": pd.concat([MAXIMA, MAXIMA - 1]).sort_index(),
}


@pytest.mark.parametrize("name", SEVERAL_A_YEAR)
def test_several_values_a_year_do_not_pass_for_stations(name):
    values = SEVERAL_A_YEAR[name]
    message = warnings_of(cm.fit_gumbel, values)[0]
    mended = followed(message, r"values\.groupby.*?max\(\)", values=values)
    assert cm.fit_gumbel(mended).n == 30
    assert name == "summer months" or mended.tolist() == MAXIMA.tolist()
    assert cm.fit_gumbel(followed(message, r"values\.to_numpy\(\)", values=values)).n == len(values)


def test_counts_by_quarter_are_doubted():
    values = (DAILY >= 80).groupby([DAYS.year, DAYS.quarter]).sum()
    (message,) = warnings_of(cm.fit_counts, values)
    totals = followed(message, r"values\.groupby.*?=1\)", values=values)
    assert cm.fit_counts(totals).mean == pytest.approx((DAILY >= 80).sum() / 30)


def test_the_advice_for_seasons_keeps_stations_apart():
    values = pd.concat({"a": by_year_and(DAYS.quarter), "b": by_year_and(DAYS.quarter) + 1})
    (message,) = warnings_of(cm.fit_gumbel, values)
    mended = followed(message, r"values\.groupby.*?max\(\)", values=values)
    assert mended.tolist() == [*MAXIMA, *(MAXIMA + 1)]


@pytest.mark.parametrize("fit", [cm.fit_gumbel, cm.fit_counts])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("keys", [None, ["Greer", "Clemson"], [72312, 72317]])
def test_stations_that_are_only_inferred_are_noted(fit, step, keys):
    result = fit(pd.concat([MAXIMA.iloc[::step], MAXIMA.iloc[10:].iloc[::step]], keys=keys))
    assert result.n == 50
    assert "taken as 2 pooled stations" in notes(result)


def test_stations_that_are_named_need_no_note():
    values = pd.concat({1: MAXIMA, 2: MAXIMA + 1}, names=["station"])
    assert "pooled" not in notes(cm.fit_gumbel(values))


def test_water_years_are_noted():
    dates = [f"{year - 1}-11-10" if year % 4 == 0 else f"{year}-03-10" for year in MAXIMA.index]
    peaks = MAXIMA.set_axis(pd.to_datetime(dates))
    named = pd.concat({day: peaks.shift(day, "D") for day in range(3)}, names=["station"])
    for values in (peaks, peaks[::-1], peaks.set_axis(peaks.index.year), named):
        assert "water years" in notes(cm.fit_gumbel(values))
    assert "water years" not in notes(cm.fit_gumbel(MAXIMA))


def test_days_lacking_in_a_year_that_is_kept_are_noted():
    values = DAILY.drop(pd.date_range("1990-07-03", periods=4, freq="3D"))
    totals = cm.annual_total(cm.days_beyond(values, at_least=90))
    for result in (cm.annual_maxima(values), cm.monthly_mean(values), totals):
        assert ": 1 (days lacking: 4)" in notes(result)
    assert "kept" not in notes(cm.annual_maxima(values, max_missing=0))
    assert "kept" not in notes(cm.annual_maxima(DAILY))
    assert "(days lacking: 31)" in notes(cm.annual_maxima(DAILY["1981-02":], months=[7]))


def observations(values):
    xr = pytest.importorskip("xarray")
    return xr.DataArray(values.to_numpy(), dims="obs", coords={"time": ("obs", values.index)})


def test_a_coordinate_of_dates_labels_its_dimension():
    with pytest.raises(ValueError, match="several values a year"):
        cm.fit_gumbel(observations(DAILY))
    assert cm.annual_maxima(observations(DAILY)).tolist() == MAXIMA.tolist()
    chance, storms = (DAILY / 120)[1:], (DAILY > 80)[:-1]
    skill = cm.brier_skill(observations(chance), observations(storms), 0.5)
    assert skill == cm.brier_skill(chance, storms, 0.5)
    table = observations(DAILY > 90).to_dataset(name="thunder")
    assert cm.event_days(table).sum().sum() == (DAILY > 90).sum()


def test_two_coordinates_of_dates_label_nothing():
    values = observations(DAILY[:40]).assign_coords(issued=("obs", DAYS[1:41]))
    assert cm.fit_gumbel(values).n == 40


@pytest.fixture(scope="module")
def pentads():
    times = pd.date_range("2001-01-01", "2006-12-31 12:00", freq="12h")
    return cm.by_pentad(pd.Series(np.random.default_rng(0).random(len(times)), times))


@pytest.mark.parametrize(
    "rearrange",
    [
        lambda table: table.swaplevel(),
        lambda table: table.droplevel("year"),
        lambda table: table.reset_index(),
        lambda table: table.reset_index("year"),
        lambda table: table.reset_index("pentad"),
        lambda table: table.droplevel("year").reset_index(),
    ],
)
def test_rearranged_pentads_get_advice_that_works(pentads, rearrange):
    table = rearrange(pentads)
    message = warnings_of(cm.fit_adjusted_normal, table)[0]
    calls = re.findall(r"pass (.*?\))\.(?: |$)", message)
    pooled, alone = (eval(call, {"table": table}) for call in calls)
    assert cm.fit_adjusted_normal(pooled).mean == pytest.approx(pentads.unstack().mean(axis=1))
    np.testing.assert_array_equal(alone, pentads)


def test_a_column_of_pentads_is_no_value(pentads):
    table = pentads.unstack().reset_index()
    message = warnings_of(cm.fit_adjusted_normal, table)[0]
    mended = followed(message, r"table\.set_index\(.*?\)", table=table)
    assert cm.fit_adjusted_normal(mended).n.tolist() == [60] * 73
