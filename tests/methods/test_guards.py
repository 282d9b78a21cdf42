"""People call the methods on their own arrays. Each refusal's advice is followed here."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import helpers
from helpers import paths
from helpers.records.days import monthly_mean
from helpers.records.maxima import annual_maxima
from helpers.records.validation import MONTHS

MAXIMA = [30, 32, 35, 36, 38, 41, 43, 47, 52, 60]
DAYS = pd.date_range("2001-01-01", "2001-12-31")


@pytest.fixture(scope="module")
def tmax():
    return helpers.read_daily(paths.OBSERVED / "greer.dly.gz")["tmax_f"]


def advice(error, pattern):
    return re.search(pattern, str(error.value))[0]


@pytest.mark.parametrize("code", [-99, -99.9, -999, -9999, -8888, 999, 999.9, 9999.9])
@pytest.mark.parametrize("method", ["fit_gumbel", "fit_adjusted_normal", "fit_counts"])
def test_a_missing_value_code_is_refused_by_name(method, code):
    fit, values = getattr(helpers, method), pd.Series([*MAXIMA, code])
    with pytest.raises(ValueError, match=f"{code:g}.*NaN"):
        fit(values)
    with pytest.raises(ValueError, match=f"{code:g}"):
        fit(values.to_numpy(np.float32))
    assert vars(fit(values.replace(code, np.nan))) == pytest.approx(vars(fit(MAXIMA)), nan_ok=True)


def test_a_code_in_a_daily_series_is_no_frost():
    values = pd.Series(50.0, DAYS).mask(DAYS.day == 9, -9999)
    with pytest.raises(ValueError, match="-9999") as error:
        helpers.days_beyond(values, at_most=32)
    mended = eval(advice(error, r"values\.replace\(.*\)"), {"values": values, "numpy": np})
    assert helpers.days_beyond(mended, at_most=32).sum() == 0


def test_real_values_that_look_like_codes_pass():
    antarctic = pd.Series(np.linspace(-120, -20, 365).round(), DAYS)
    assert (antarctic == -99).any()
    assert helpers.days_beyond(antarctic, at_most=-99).sum() == (antarctic <= -99).sum()
    assert helpers.fit_gumbel([999, 1012, 1020, 1031, 1040]).n == 5
    assert helpers.fit_gumbel([99.9, 95, 101, 97, 103]).n == 5


@pytest.mark.parametrize("heads", [MONTHS, range(1, 13), [f"{m:02}" for m in range(1, 13)]])
@pytest.mark.parametrize("index_col", [None, 0])
def test_years_by_months_from_a_file_are_not_fitted_across_the_months(heads, index_col):
    counts = np.random.default_rng(0).poisson(np.arange(1, 13), (30, 12))
    text = pd.DataFrame(counts, pd.Index(range(1971, 2001), name="Year"), heads).to_csv()
    table = pd.read_csv(io.StringIO(text), index_col=index_col)
    with pytest.raises(ValueError, match="one series per column") as error:
        helpers.fit_counts(table)
    turned = eval(advice(error, r"table\S*\.T"), {"table": table})
    np.testing.assert_allclose(helpers.fit_counts(turned).mean, counts.mean(axis=0))
    assert helpers.fit_counts(eval(advice(error, r"table\[.*?\]"), {"table": table})).n == 30


def test_years_by_stations_are_refused_and_stations_by_years_are_fitted():
    table = pd.DataFrame(np.arange(60).reshape(10, 6), range(1991, 2001), list("abcdef"))
    for fit in (helpers.fit_counts, helpers.fit_adjusted_normal):
        with pytest.raises(ValueError, match=r"table\.T"):
            fit(table)
        assert fit(table.T).n.tolist() == [10] * 6


def test_a_bare_array_of_twelve_columns_is_remarked_on():
    assert "counts.T" in helpers.report(helpers.fit_counts(np.ones((30, 12))))[0]


@pytest.mark.parametrize(
    "arrange",
    [
        lambda daily: daily,
        lambda daily: daily.resample("MS").max(),
        lambda daily: daily.resample("MS").max().to_period("M"),
        lambda daily: daily.set_axis(daily.index.strftime("%Y-%m-%d")),
        lambda daily: daily.set_axis(daily.index.date),
        lambda daily: daily.set_axis(daily.index.year),
        lambda d: d.groupby([d.index.year.rename("year"), d.index.month.rename("month")]).max(),
        lambda daily: daily.groupby([daily.index.year, daily.index.month]).max(),
        lambda daily: daily.groupby(daily.index.month.rename("month")).max(),
        lambda daily: daily.reset_index(drop=True).rename("daily_max"),
    ],
)
def test_days_or_months_are_not_taken_for_years(tmax, arrange):
    for fit in (helpers.fit_gumbel, helpers.fit_counts):
        with pytest.raises(ValueError, match="several values a year"):
            fit(arrange(tmax))


def test_one_value_a_year_passes_however_it_is_indexed(tmax):
    maxima = annual_maxima(tmax).dropna()
    dated = maxima.set_axis(pd.to_datetime(maxima.index.astype(str)))
    assert helpers.fit_gumbel(dated) == helpers.fit_gumbel(maxima.tolist())
    pooled = pd.concat(dict.fromkeys("abc", maxima))
    assert helpers.fit_gumbel(pooled).n == 3 * len(maxima)


def test_counts_of_days_are_not_taken_for_percentages(tmax):
    days, means = helpers.days_beyond(tmax, at_least=90), monthly_mean(tmax)
    with pytest.raises(ValueError, match="counts of days") as error:
        helpers.fit_probit(means, days)
    percent = eval(advice(error, r"100 \* \S+ / \S+"), {"days": days})
    assert 40 < helpers.fit_probit(means, percent).percent(90) < 65
    unnamed = helpers.fit_probit(means.to_numpy(), days.to_numpy())
    assert "may be counts of days" in " ".join(helpers.report(unnamed))


def test_one_wild_value_puts_a_sample_beyond_the_series():
    rng = np.random.default_rng(0)
    water = rng.normal(0.4, 0.08, 190)
    assert "Check the value 2.5" in helpers.report(helpers.fit_adjusted_normal([*water, 2.5]))[0]
    assert not helpers.report(helpers.fit_adjusted_normal(rng.gamma(25, size=(200, 190))))


def test_a_maximum_far_beyond_the_others_is_named_and_an_ordinary_one_seldom():
    maxima = pd.Series([1.9, 2.0, 1.85, 2.05, 1.95, 2.85], pd.Index(range(2014, 2020), name="year"))
    assert "of 2019, 2.85" in helpers.report(helpers.fit_gumbel(maxima))[0]
    records = np.random.default_rng(0).gumbel(size=(300, 30))
    assert np.mean([bool(helpers.report(helpers.fit_gumbel(each))) for each in records]) < 0.04
