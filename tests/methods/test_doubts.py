"""A fit's doubts are warnings and notes, and each remedy is followed. All data are simulated."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import climate_memoranda as cm
from climate_memoranda.records.validation import MONTHS

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

YEARS = pd.Index(range(1991, 2011), name="year")
MAXIMA = pd.Series(np.random.default_rng(0).gumbel(40, 8, 20).round(1), YEARS)
DAYS = pd.date_range("1991-01-01", "2010-12-31")
DAILY = pd.Series(np.random.default_rng(0).poisson(3, len(DAYS)).astype(float), DAYS)


def warning(method, *arguments):
    with pytest.warns(cm.DataWarning) as caught:
        result = method(*arguments)
    assert len(caught) == 1
    assert str(caught[0].message) in cm.report(result)
    return str(caught[0].message)


def followed(message, pattern, **names):
    return eval(re.search(pattern, message)[0], {"pandas": pd, "climate_memoranda": cm, **names})


@pytest.mark.parametrize("fit", [cm.fit_gumbel, cm.fit_gev, cm.fit_trend])
@pytest.mark.parametrize(("usual", "wild"), [(MAXIMA, 600), (90 + MAXIMA / 4, 135), (-MAXIMA, 60)])
def test_a_wild_value_is_named_and_can_be_left_out(fit, usual, wild):
    values = usual.mask(YEARS == 2000, wild)
    message = warning(fit, values)
    assert f"of 2000, {wild}," in message
    assert fit(followed(message, r"values\.where\(.*?\)", values=values)) == fit(usual.drop(2000))


def test_a_wild_low_year_is_doubted_in_a_trend():
    values = (MAXIMA + 200).mask(YEARS == 2000, 0)
    mended = followed(warning(cm.fit_trend, values), r"values\.where\(.*?\)", values=values)
    assert cm.fit_trend(mended) == cm.fit_trend(values.drop(2000))


def test_a_wild_day_is_warned_of_once():
    values = DAILY.mask(DAYS == "2000-05-05", 600)
    with pytest.warns(cm.DataWarning, match="of 2000, 600") as caught:
        fit = cm.fit_gumbel(cm.annual_maxima(values))
    assert len(caught) == len(cm.report(fit)) == 1
    mended = followed(str(caught[0].message), r"values\.where\(.*?\)", values=values)
    assert cm.annual_maxima(mended)[2000] == DAILY["2000"].max()


def test_heavy_tails_are_seldom_warned_of(recwarn):
    for record in stats.genextreme(-0.15, 2, 0.7).rvs((400, 30), random_state=0):
        cm.fit_gumbel(record)
    assert len(recwarn) <= 4


def test_the_advice_for_mostly_zeros_finds_the_true_level():
    rng = np.random.default_rng(0)
    values = rng.gumbel(10, 2, 4000) * (rng.random(4000) < 0.3)
    message = warning(cm.fit_gumbel, values)
    fit = cm.fit_gumbel(followed(message, r"values\[.*?\]", values=values))
    level = followed(message, r"return_level\(.*?\)", return_level=fit.return_level, years=50)
    assert level == pytest.approx(stats.gumbel_r(10, 2).isf(1 / 50 / 0.3), abs=0.3)
    assert cm.fit_gumbel(np.where(values == 0, np.nan, values)) == fit
    assert "only that 3 of 20" in warning(cm.fit_gumbel, MAXIMA.where(YEARS < 1994, 0))


PEAK_DAYS = pd.to_datetime([f"{year}-07-04" for year in range(1971, 2007, 2)])
PEAK_DAYS = PEAK_DAYS.append(pd.to_datetime(["1975-07-20", "1991-08-02"])).sort_values()


@pytest.mark.parametrize(
    "labels", [PEAK_DAYS, PEAK_DAYS.year, PEAK_DAYS.strftime("%Y-%m-%d"), PEAK_DAYS[::-1]]
)
def test_peaks_over_a_threshold_are_doubted(labels):
    values = MAXIMA.set_axis(labels)
    message = warning(cm.fit_gev, values)
    assert cm.fit_gev(followed(message, r"values\.groupby.*?max\(\)", values=values)).n == 18
    assert cm.fit_gev(values.to_numpy()).n == 20


def test_a_row_given_twice_is_doubted():
    assert "2000 has more" in warning(cm.fit_gumbel, MAXIMA[sorted([*YEARS, 2000])])


@pytest.mark.parametrize(("fit", "yearly"), [(cm.fit_gumbel, "max"), (cm.fit_counts, "sum")])
@pytest.mark.parametrize(
    "labels",
    [
        DAYS.to_period("D"),
        DAYS.strftime("%Y-%m-%d"),
        DAYS.strftime("%d/%m/%Y"),
        DAYS.strftime("%Y%m%d").astype(int),
        DAYS.date,
        DAYS.year,
        pd.MultiIndex.from_arrays([DAYS.year, DAYS.month]),
        pd.MultiIndex.from_arrays([np.take(MONTHS, DAYS.month - 1), DAYS.year]),
        pd.Index(DAYS.month, name="month"),
    ],
)
def test_every_kind_of_label_gets_a_way_to_one_value_a_year(fit, yearly, labels):
    values = DAILY.mask(DAYS.year == 2000).set_axis(labels)
    message = warning(fit, values)
    pattern = rf"values\.groupby.*?\.{yearly}\(.*?\)"
    mended = followed(message, pattern, values=values, years=DAYS.year)
    assert fit(mended).n == 19
    assert mended.dropna().tolist() == DAILY.groupby(DAYS.year).agg(yearly).drop(2000).tolist()
    assert fit(followed(message, r"values\.to_numpy\(\)", values=values)).n == values.count()


def test_the_librarys_own_ways_to_one_value_a_year_work():
    with pytest.raises(ValueError) as refusal:
        cm.fit_gumbel(DAILY)
    maxima = followed(str(refusal.value), r"climate_memoranda\S*", values=DAILY)
    assert maxima.tolist() == DAILY.groupby(DAYS.year).max().tolist()
    monthly = cm.days_beyond(DAILY, at_least=5)
    totals = followed(warning(cm.fit_counts, monthly), r"climate_memoranda\S*\)", values=monthly)
    assert cm.fit_counts(totals).mean == (DAILY >= 5).sum() / 20
    assert cm.fit_counts(monthly[monthly.index.month == 7]).n == 20


def test_the_advice_keeps_stations_apart():
    values = pd.concat({"a": DAILY, "b": DAILY + 1})
    message = warning(cm.fit_counts, values)
    assert cm.fit_counts(followed(message, r"values\.groupby.*?=1\)", values=values)).n == 40


@pytest.mark.parametrize("columns", [MONTHS, list("abcdef")])
def test_every_remedy_for_a_turned_table_works(columns):
    table = pd.DataFrame(DAILY.to_numpy()[: 20 * len(columns)].reshape(20, -1), YEARS, columns)
    message = warning(cm.fit_counts, table)
    remedies = {r"table\.T": table.mean(), r"table\.to_numpy\S*\)": table.mean(axis=1)}
    remedies[r"table\[.*?\]"] = table.iloc[:, len(columns) // 2].mean()
    for pattern, means in remedies.items():
        fit = cm.fit_counts(followed(message, pattern, table=table))
        np.testing.assert_allclose(fit.mean, means)


def test_one_skewed_row_in_many_is_noted_and_a_skewed_table_is_doubted():
    rows = np.random.default_rng(0).normal(0.4, 0.08, (20, 190))
    rows[3, 0] = 2.5
    assert "1 of 20 (first, row 3)" in cm.report(cm.fit_adjusted_normal(rows))[0]
    message = warning(cm.fit_adjusted_normal, rows[:5])
    share = followed(message, r"numpy\.mean\(.*?\)", numpy=np, sample=rows[3], x=1)
    assert share == 1 / 190


def test_both_remedies_for_twelve_bare_columns_work():
    counts = DAILY.to_numpy()[:240].reshape(20, 12)
    message = warning(cm.fit_counts, counts)
    for pattern, n in ((r"counts\.T", 20), (r"counts\.tolist\(\)", 12)):
        assert set(cm.fit_counts(followed(message, pattern, counts=counts)).n) == {n}


def test_pentads_of_single_years_are_doubted():
    times = pd.date_range("2001-01-01", "2006-12-31 12:00", freq="12h")
    table = cm.by_pentad(pd.Series(np.random.default_rng(0).random(len(times)), times))
    with pytest.warns(cm.DataWarning, match="one pentad of one year") as caught:
        assert len(cm.fit_adjusted_normal(table).n) == 438
    unstacked = followed(str(caught[0].message), r"table\.unstack\(.*?\)", table=table)
    assert cm.fit_adjusted_normal(unstacked).n.tolist() == [60] * 73


@pytest.mark.parametrize("bins", [10, 20, 100])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_chance_on_an_edge_starts_its_bin(bins, dtype):
    chance = (np.arange(bins) / bins).astype(dtype)
    assert cm.reliability(chance, np.arange(bins) % 2, bins=bins)["days"].tolist() == [1] * bins


def test_single_precision_moves_no_other_edge():
    k = (np.float32([300.3] * 4) - np.float32(267.8)) - np.float32([0, 0, 3e-5, 3e-5])
    assert cm.by_class(k, [0, 1, 0, 1]).index.tolist() == [34]
    assert np.isnan(cm.FirstDateFit(200, 20, 10, 0.7).quantile(np.float32(0.7)))
    means = [80.1, 84, 88, 92, 96.3]
    fit = cm.fit_probit(means, [4, 14, 40, 66, 90])
    assert not fit.predict(np.float32(means))["extrapolated"].any()


@pytest.mark.parametrize(
    ("days", "pattern"),
    [([179, np.nan, 189], r"\[climate_memoranda.*?\]"), ([360, np.nan, 370], r"\[pandas.*?\]")],
)
def test_day_numbers_can_be_dated_as_advised(days, pattern):
    with pytest.raises(ValueError) as refusal:
        cm.fit_first_dates(days)
    dates = followed(str(refusal.value), pattern, years=[2001, 2002, 2003], days=days)
    assert cm.fit_first_dates(dates) == cm.fit_first_dates(["2001-12-26", None, "2004-01-05"])


def test_a_trend_of_dates_around_july_asks_for_the_hemisphere():
    dates = pd.Series([pd.Timestamp(y, 6, 20) + pd.Timedelta(days=y - 1991) for y in YEARS], YEARS)
    assert "attrs['southern'] = True" in warning(cm.fit_trend, dates)
    dates.attrs["southern"] = True
    assert cm.fit_trend(dates).slope == pytest.approx(10)
    dates.attrs["southern"] = False
    assert cm.fit_trend(dates).slope < 0


def test_small_percentages_can_be_vouched_for():
    means, values = [80, 84, 88, 92], [1, 4, 12, 28]
    percent = followed(warning(cm.fit_probit, means, values), r"pandas.*\)", values=values)
    assert cm.fit_probit(means, percent).percent(88) == pytest.approx(12, abs=1)


@pytest.mark.parametrize(
    ("method", "arguments", "words"),
    [
        (cm.fit_counts, [[1, 2, 2, 3, 4]], "typical correlation"),
        (cm.fit_gev, [sorted(MAXIMA)], "order of size"),
        (cm.fit_gumbel, [[*MAXIMA, np.nan]], "want of a value: 1"),
        (cm.fit_adjusted_normal, [[*MAXIMA, np.nan]], "unknown: 1 of 21"),
        (cm.fit_first_dates, [["2001-12-01", None]], "without the event: 1 of 2"),
        (cm.fit_first_dates, [["2003-12-01", "2001-12-05", "2002-12-09"]], "order of time"),
        (cm.by_class, [MAXIMA[1:], (MAXIMA > 40)[:-1]], "storm value: 2 of 20"),
    ],
)
def test_what_was_left_out_or_assumed_is_noted(method, arguments, words):
    assert words in cm.report(method(*arguments))[0]


def test_a_fit_says_how_to_see_its_notes():
    assert repr(cm.fit_gumbel([*MAXIMA, np.nan])).endswith("(cm.report(fit) lists 1 note)")
