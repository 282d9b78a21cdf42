"""People call the methods on their own arrays. The advice of each message is followed here."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
import helpers
from climate_memoranda.methods.discriminant import fit_discriminant
from climate_memoranda.methods.elimination import backward_elimination
from climate_memoranda.methods.forecasts import fit_logistic
from climate_memoranda.methods.storm_frequency import by_class
from climate_memoranda.records.days import monthly_mean
from climate_memoranda.records.maxima import annual_maxima, far_behind
from climate_memoranda.records.validation import MONTHS
from helpers import paths

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

MAXIMA = [30, 32, 35, 36, 38, 41, 43, 47, 52, 60]
DAYS = pd.date_range("2001-01-01", "2001-12-31")


@pytest.fixture(scope="module")
def tmax():
    return cm.read_daily(paths.OBSERVED / "greer.dly.gz")["tmax_f"]


def advice(message, pattern):
    return re.search(pattern, message)[0]


def refusal(method, *arguments, **options):
    with pytest.raises(ValueError) as error:
        method(*arguments, **options)
    return str(error.value)


def warning(method, *arguments, **options):
    """Give the first warning, having checked that each points here and is in the report."""
    with pytest.warns(cm.DataWarning) as caught:
        result = method(*arguments, **options)
    for each in caught:
        assert each.filename == __file__
        assert str(each.message) in cm.report(result)
    return str(caught[0].message)


@pytest.mark.parametrize(
    "code", [-99, -99.9, -999, -999.99, -9999, -8888, -32768, 999, 999.9, 9999.9, 32767, 1e20]
)
@pytest.mark.parametrize("method", ["fit_gumbel", "fit_adjusted_normal", "fit_counts"])
def test_a_missing_value_code_is_refused_by_name(method, code):
    fit, values = getattr(helpers, method), pd.Series([*MAXIMA, code])
    with pytest.raises(ValueError, match=re.escape(f"{code:g}") + ".*NaN"):
        fit(values)
    with pytest.raises(ValueError, match=re.escape(f"{code:g}")):
        fit(values.to_numpy(np.float32))
    assert vars(fit(values.replace(code, np.nan))) == pytest.approx(vars(fit(MAXIMA)), nan_ok=True)


def test_a_code_in_a_daily_series_is_no_frost():
    values = pd.Series(50.0, DAYS).mask(DAYS.day == 9, -9999)
    message = refusal(cm.days_beyond, values, at_most=32)
    mended = eval(advice(message, r"values\.replace\(.*\)"), {"values": values, "numpy": np})
    assert cm.days_beyond(mended, at_most=32).sum() == 0


def test_real_values_that_look_like_codes_pass():
    antarctic = pd.Series(np.linspace(-120, -20, 365).round(), DAYS)
    assert (antarctic == -99).any()
    assert cm.days_beyond(antarctic, at_most=-99).sum() == (antarctic <= -99).sum()
    assert cm.fit_gumbel([999, 1012, 1020, 1031, 1040]).n == 5
    assert cm.fit_gumbel([99.9, 95, 101, 97, 103]).n == 5


@pytest.mark.parametrize("heads", [MONTHS, range(1, 13), [f"{m:02}" for m in range(1, 13)]])
@pytest.mark.parametrize("index_col", [None, 0])
def test_years_by_months_from_a_file_are_not_fitted_across_the_months(heads, index_col):
    counts = np.random.default_rng(0).poisson(np.arange(1, 13), (30, 12))
    text = pd.DataFrame(counts, pd.Index(range(1971, 2001), name="Year"), heads).to_csv()
    table = pd.read_csv(io.StringIO(text), index_col=index_col)
    # A column of years among the counts is certainly wrong, and years as labels only suspicious.
    objection = refusal if index_col is None else warning
    message = objection(cm.fit_counts, table)
    assert "one series per column" in message
    turned = eval(advice(message, r"table\S*\.T"), {"table": table})
    np.testing.assert_allclose(cm.fit_counts(turned).mean, counts.mean(axis=0))
    assert cm.fit_counts(eval(advice(message, r"table\[.*?\]"), {"table": table})).n == 30


def test_years_by_stations_are_doubted_and_stations_by_years_are_fitted():
    table = pd.DataFrame(np.arange(60).reshape(10, 6), range(1991, 2001), list("abcdef"))
    for fit in (cm.fit_counts, cm.fit_adjusted_normal):
        assert "table.T" in warning(fit, table)
        assert fit(table.T).n.tolist() == [10] * 6


def test_a_bare_array_of_twelve_columns_is_remarked_on():
    assert "counts.T" in warning(cm.fit_counts, np.ones((30, 12)))


@pytest.mark.parametrize(
    "arrange",
    [
        lambda daily: daily,
        lambda daily: daily.resample("MS").max(),
        lambda daily: daily.resample("MS").max().to_period("M"),
        lambda daily: daily.set_axis(daily.index.strftime("%Y-%m-%d")),
        lambda daily: daily.set_axis(daily.index.date),
        lambda daily: (
            daily.set_axis(daily.index.strftime("%m/%d/%Y")).rename(None).rename_axis(None)
        ),
        lambda daily: pd.Series(
            daily.to_numpy(), daily.index.strftime("%Y%m%d").astype(int).rename(None)
        ),
        lambda daily: daily.reset_index(drop=True).rename("TMAX"),
        lambda daily: daily.set_axis(daily.index.year),
        lambda d: d.groupby([d.index.year.rename("year"), d.index.month.rename("month")]).max(),
        lambda daily: daily.groupby([daily.index.year, daily.index.month]).max(),
        lambda daily: daily.groupby(daily.index.month.rename("month")).max(),
        lambda daily: daily.reset_index(drop=True).rename("daily_max"),
    ],
)
def test_days_or_months_do_not_pass_for_years_in_silence(tmax, arrange):
    values = arrange(tmax)
    assert "several values a year" in warning(cm.fit_counts, values)
    objection = refusal if isinstance(values.index, pd.DatetimeIndex) else warning
    assert "several values a year" in objection(cm.fit_gumbel, values)


def test_one_value_a_year_passes_however_it_is_indexed(tmax):
    maxima = annual_maxima(tmax).dropna()
    dated = maxima.set_axis(pd.to_datetime(maxima.index.astype(str)))
    assert cm.fit_gumbel(dated) == cm.fit_gumbel(maxima.tolist())
    pooled = pd.concat(dict.fromkeys("abc", maxima))
    assert cm.fit_gumbel(pooled).n == 3 * len(maxima)
    assert cm.fit_gumbel(pd.concat([dated] * 3)).n == 3 * len(maxima)
    model_years = pd.Series(np.resize(maxima, 500), pd.RangeIndex(500, name="year"), name="tmax_f")
    assert cm.fit_gumbel(model_years).n == 500


@pytest.mark.parametrize("first_day", ["1991-01-01", "1990-12-01"])
def test_the_maximum_of_part_of_a_year_is_doubted(tmax, first_day):
    message = warning(cm.fit_gumbel, tmax[first_day:"2011-02"].resample("YE").max())
    assert "far below the others" in message
    assert cm.fit_gumbel(annual_maxima(tmax[first_day:"2011-02"])).n == 20


@pytest.mark.parametrize("years", [5, 10, 30, 100])
def test_sound_maxima_are_hardly_ever_doubted_as_low(years, recwarn):
    records = np.random.default_rng(years).normal(100, 2.5, (500, years)).round()
    assert sum(bool(far_behind(pd.Series(each))) for each in records) <= 3


def test_counts_of_days_are_not_taken_for_percentages(tmax):
    days, means = cm.days_beyond(tmax, at_least=90), monthly_mean(tmax)
    message = warning(cm.fit_probit, means, days)
    percent = eval(advice(message, r"100 \* \S+ / \S+"), {"days": days})
    assert 40 < cm.fit_probit(means, percent).percent(90) < 65
    assert "may be counts of days" in warning(cm.fit_probit, means.to_numpy(), days.to_numpy())


def test_one_wild_value_puts_a_sample_beyond_the_series():
    rng = np.random.default_rng(0)
    water = rng.normal(0.4, 0.08, 190)
    assert "Check the value 2.5" in warning(cm.fit_adjusted_normal, [*water, 2.5])
    assert not cm.report(cm.fit_adjusted_normal(rng.gamma(25, size=(200, 190))))


def test_a_maximum_far_beyond_the_others_is_named_and_an_ordinary_one_seldom(recwarn):
    maxima = pd.Series([1.9, 2.0, 1.85, 2.05, 1.95, 2.85], pd.Index(range(2014, 2020), name="year"))
    assert "of 2019, 2.85" in cm.report(cm.fit_gumbel(maxima))[0]
    records = np.random.default_rng(0).gumbel(size=(300, 30))
    assert np.mean([bool(cm.report(cm.fit_gumbel(each))) for each in records]) < 0.04


def test_an_everyday_value_is_doubted_only_far_from_the_rest():
    assert cm.printed_model("tmax_f", at_least=100).predict(99.9)["days"][0] > 10
    assert cm.fit_probit([80, 84, 88, 92, 110], [4, 14, 40, 60, 99.9]).n == 5
    assert cm.fit_gumbel([-9.9, -4, -7, -5, -6]).n == 5
    for code in (99, 99.9, -9.9):
        values = [0.2, 0.3, 0.3, 0.4, 0.9, code]
        assert f"include {code}" in warning(cm.fit_adjusted_normal, values)


@pytest.mark.parametrize(
    "method",
    [
        lambda values: cm.days_beyond(values, at_least=10),
        lambda values: cm.first_snowfall(values["2001-10":].to_frame("snow_in")),
        lambda values: cm.freeze_dates(values.to_frame("tmin_f")),
        lambda values: cm.annual_total(values.resample("MS").max().to_period("M")),
        lambda values: cm.balanced_cases(values),
        cm.monthly_mean,
        cm.annual_maxima,
        cm.by_pentad,
    ],
)
def test_a_possible_code_in_a_record_is_used_and_reported(method):
    values = pd.Series(np.arange(365.0) % 20, DAYS).mask(DAYS == "2001-12-09", 99)
    assert "include 99," in warning(method, values)


@pytest.mark.parametrize(
    "method",
    [
        fit_logistic,
        by_class,
        fit_discriminant,
        backward_elimination,
        lambda k, storms: cm.ranked_groups(k, storms, size=20),
    ],
)
def test_a_possible_code_in_a_predictor_is_used_and_reported(method):
    k = pd.DataFrame({"k": [-9.9, *np.linspace(5, 40, 99)]})
    storms = pd.Series(np.arange(100) % 3 == 0)
    assert "of k include -9.9" in warning(method, k, storms)


@pytest.mark.parametrize("method", [fit_logistic, by_class, fit_discriminant, backward_elimination])
def test_the_storm_methods_refuse_codes_too(method):
    k = pd.DataFrame({"k": np.random.default_rng(0).normal(25, 8, 100)})
    storms = pd.Series(np.arange(100) % 3 == 0).astype(float)
    with pytest.raises(ValueError, match="of k include -999"):
        method(k.mask(k > 38, -999), storms)
    with pytest.raises(ValueError, match="storms include 999"):
        method(k, storms.mask(storms.index == 7, 999))


YEARS = range(1971, 2001)
SUMMERS = pd.DataFrame(np.arange(150).reshape(30, 5) % 7, columns=MONTHS[4:9])


@pytest.mark.parametrize(
    "table",
    [
        SUMMERS,
        SUMMERS.set_axis(list("abcde"), axis=1).set_axis(list(map(str, YEARS))),
        SUMMERS.set_axis(list("abcde"), axis=1).assign(year=YEARS),
        pd.DataFrame(np.ones((30, 12)), YEARS),
        SUMMERS.set_axis(YEARS).T.reset_index(drop=True).rename_axis("month").reset_index(),
    ],
)
def test_other_tables_get_advice_that_fits_their_years(table):
    objection = refusal if "year" in table else warning
    message = objection(cm.fit_counts, table)
    mended = eval(advice(message, r"table\S*\.T|table.set_index\(.*\)"), {"table": table})
    assert set(cm.fit_counts(mended).n) == {30}


def test_tables_the_right_way_round_pass():
    assert cm.fit_counts(pd.DataFrame(1, ["Ely", "Reno"], range(1, 13))).n.tolist() == [12, 12]
    heights = pd.DataFrame(np.arange(2000, 2150, 5).reshape(3, 10))
    assert cm.fit_adjusted_normal(heights).n.tolist() == [10] * 3


def test_the_advice_for_stacked_months_gives_each_years_total():
    values = SUMMERS.set_axis(YEARS).stack()
    message = warning(cm.fit_counts, values)
    totals = eval(advice(message, r"values\.groupby\S*\)"), {"values": values})
    assert cm.fit_counts(totals).mean == SUMMERS.sum(axis=1).mean()


def test_a_northern_autumn_with_one_stray_date_is_not_taken_for_a_southern_one():
    dates = [*(f"{year}-10-20" for year in range(2000, 2005)), "2006-06-25"]
    assert "southern=True" in warning(cm.fit_first_dates, dates)
    assert cm.fit_first_dates(dates, southern=False).mean_day > 112


def test_normals_in_celsius_or_out_of_order_do_not_pass_in_silence():
    high = pd.Series([52, 56, 64, 72, 80, 87, 90, 89, 83, 73, 64, 54], MONTHS)
    both = pd.DataFrame([high, (high - 32) / 1.8])
    assert "45 °F: 1" in warning(cm.expected_days, both, both - 10, at_least=90)
    with pytest.raises(ValueError, match="align"):
        cm.expected_days(high, (high - 40)[::-1], at_least=90)
    square = pd.DataFrame(dict.fromkeys("abcdefghijkl", high))
    with pytest.raises(ValueError, match=r"table\.T"):
        cm.expected_days(square, square - 20, at_least=90)
