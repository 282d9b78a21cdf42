"""Labelled data from xarray get the checks, the alignment and the results of pandas data."""

import warnings

import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
from climate_memoranda.records.reporting import noted

xr = pytest.importorskip("xarray")
pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

# All the data are simulated.
RNG = np.random.default_rng(0)
DAYS = pd.date_range("2001-01-01", "2003-12-31", name="time", unit="us")
YEARS = pd.Index(range(1981, 2011), name="year")
K = pd.Series(RNG.normal(25, 8, len(DAYS)), DAYS, name="k")
CHANCE = 1 / (1 + np.exp((28 - K) / 3))
STORMS = (RNG.random(len(DAYS)) < CHANCE).astype(float)
PREDICTORS = pd.DataFrame({"k": K, "wind": RNG.normal(size=len(DAYS))}).rename_axis(columns="x")
YEARLY = pd.Series(RNG.poisson(30, 30), YEARS, name="days")
DATED = YEARLY.set_axis(pd.date_range("1981", periods=30, freq="YS", name="time", unit="us"))
PLACES = pd.DataFrame(RNG.poisson(5, (30, 6)), YEARS, pd.Index(list("abcdef"), name="place"))
# pandas 2.2.3 cannot intersect daily ranges in microseconds, so these are months.
MONTHS = pd.date_range("2001-04-01", periods=5, freq="MS", name="time", unit="us")
MEANS = pd.Series([80.0, 84, 88, 92, 96], MONTHS)
PERCENT = pd.Series([4.0, 14, 40, 66, 90], MONTHS)
FIRST = pd.Series(DATED.index + pd.to_timedelta(YEARLY.to_numpy(), "D"), YEARS)
HIGHS = pd.Series([52, 56, 64, 72, 80, 87, 90, 89, 83, 73, 64, 54], range(1, 13))
HIGHS = HIGHS.rename_axis("month")
APART = (K[1:], STORMS[:-1])
TABLES_APART = (PREDICTORS[1:], STORMS[:-1])

CASES = {
    "daily maxima": (cm.fit_gumbel, K),
    "daily counts": (cm.fit_counts, STORMS),
    "gumbel": (cm.fit_gumbel, DATED),
    "gev": (cm.fit_gev, YEARLY),
    "a year twice": (cm.fit_gev, YEARLY.rename({1990: 1989, 1995: 1989})),
    "annual maxima": (cm.annual_maxima, K),
    "counts by place": (cm.fit_counts, PLACES.T),
    "counts turned": (cm.fit_counts, PLACES),
    "normal": (cm.fit_adjusted_normal, K),
    "normals by place": (cm.fit_adjusted_normal, PLACES.T),
    "normals turned": (cm.fit_adjusted_normal, PLACES),
    "trend": (cm.fit_trend, DATED),
    "trend of dates": (cm.fit_trend, FIRST),
    "first dates": (cm.fit_first_dates, FIRST),
    "probit": (cm.fit_probit, MEANS, PERCENT),
    "probit apart": (cm.fit_probit, MEANS[1:], PERCENT[:-1]),
    "predict": (cm.fit_probit(MEANS, PERCENT).predict, MEANS),
    "skill": (lambda p, o: cm.brier_skill(p, o, 0.4), CHANCE[1:], STORMS[:-1]),
    "reliability": (cm.reliability, CHANCE[1:], STORMS[:-1]),
    "classes": (cm.by_class, *APART),
    "groups": (cm.ranked_groups, *APART),
    "logistic": (cm.fit_logistic, *APART),
    "logistic of two": (cm.fit_logistic, *TABLES_APART),
    "chance": (cm.fit_logistic(PREDICTORS, STORMS).chance, PREDICTORS[["wind", "k"]]),
    "discriminant": (cm.fit_discriminant, *TABLES_APART),
    "index": (cm.fit_discriminant(PREDICTORS, STORMS).index, PREDICTORS),
    "elimination": (cm.backward_elimination, *TABLES_APART),
    "cases": (cm.balanced_cases, STORMS),
    "normals reversed": (lambda a, b: cm.expected_days(a, b, at_least=90), HIGHS, HIGHS[::-1] - 40),
}


def plain(data):
    return xr.DataArray(data, attrs=data.attrs).assign_coords(height=2.0)


def as_dataset(data):
    if data.axes[-1].name != "x":
        return plain(data)
    return plain(data).to_dataset("x").assign_attrs(data.attrs)


def chunked(data):
    pytest.importorskip("dask")
    return plain(data).chunk()


def with_cftime(data):
    pytest.importorskip("cftime")
    array = plain(data)
    return array.convert_calendar("noleap") if "time" in array.dims else array


def outcome(method, arguments):
    """Give the result, its notes and its warnings, without the words that are for xarray alone."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = method(*arguments)
        except ValueError as refusal:
            return str(refusal).split(" For xarray")[0]
    notes = [] if isinstance(result, float) else cm.report(result)
    assert isinstance(result, float) or "Note 0." in notes
    assert isinstance(result, float) or f"Note {len(arguments) - 1}." in notes
    table = result.summary() if hasattr(result, "summary") else getattr(result, "steps", result)
    said = [*notes, *(str(each.message) for each in caught)]
    # The order of an array in memory can change the last bit of a product.
    shown = table.to_csv(float_format="%.10g") if hasattr(table, "to_csv") else table
    return shown, [line.split(" For xarray")[0] for line in said]


@pytest.mark.parametrize("convert", [plain, as_dataset, chunked, with_cftime])
@pytest.mark.parametrize("case", CASES)
def test_xarray_gets_what_pandas_gets(case, convert):
    method, *data = CASES[case]
    data = [noted(each.copy(), [f"Note {number}."]) for number, each in enumerate(data)]
    assert outcome(method, [convert(each) for each in data]) == outcome(method, data)


def test_a_dimension_without_coordinates_goes_by_position():
    bare = xr.DataArray(CHANCE.to_numpy())
    assert cm.brier_skill(bare, STORMS, 0.4) == cm.brier_skill(CHANCE, STORMS, 0.4)
    assert cm.fit_probit(xr.DataArray(MEANS.to_numpy()), PERCENT).n == 5
    table = plain(PREDICTORS).drop_vars("time")
    assert cm.backward_elimination(table, STORMS).kept == ["k"]
    curve = cm.fit_logistic(PREDICTORS, STORMS)
    unnamed = xr.DataArray(PREDICTORS.to_numpy())
    np.testing.assert_allclose(curve.chance(unnamed), curve.chance(PREDICTORS))


def test_noon_and_midnight_are_still_paired_with_a_warning():
    at_noon = plain(CHANCE.shift(freq="12h"))
    right = cm.brier_skill(CHANCE, STORMS, 0.4)
    with pytest.warns(cm.DataWarning, match="paired by position.*to_numpy"):
        assert cm.brier_skill(at_noon, plain(STORMS), 0.4) == right
    assert cm.brier_skill(at_noon.to_numpy(), plain(STORMS), 0.4) == right
    assert cm.brier_skill(at_noon.assign_coords(time=DAYS), plain(STORMS), 0.4) == right


def test_months_that_differ_can_be_aligned():
    apart = plain(MEANS[1:]), plain(PERCENT[:-1])
    with pytest.raises(ValueError, match=r"xarray\.align"):
        cm.fit_probit(*apart)
    assert cm.fit_probit(*xr.align(*apart)).slope == cm.fit_probit(MEANS[1:4], PERCENT[1:4]).slope


def test_a_year_of_360_days_is_checked_too():
    pytest.importorskip("cftime")
    time = xr.date_range("2001", periods=3600, calendar="360_day", use_cftime=True)
    daily = xr.DataArray(np.random.default_rng(1).normal(size=3600), {"time": time})
    with pytest.warns(cm.DataWarning, match=r"groupby\(values.index.year\).max.*to_pandas"):
        cm.fit_gumbel(daily)
    values = daily.to_pandas()
    maxima = daily.resample(time="YE").max()
    assert cm.fit_gumbel(values.groupby(values.index.year).max()) == cm.fit_gumbel(maxima)
    assert cm.fit_trend(maxima).years == (2001, 2010)


def test_places_are_pooled_only_when_stacked():
    k, storms = (plain(each).expand_dims(place=["a", "b"]) for each in (K, STORMS))
    with pytest.raises(ValueError, match=r"\.stack"):
        cm.by_class(k, storms)
    pooled = cm.by_class(*(each.stack(day=["place", "time"]) for each in (k, storms)))
    assert pooled["days"].tolist() == (2 * cm.by_class(K, STORMS)["days"]).tolist()


def test_a_grid_of_normals_is_an_array_still_and_must_have_one_order():
    highs = plain(HIGHS) + xr.DataArray([[0, 1], [2, 3]], {"lat": [30, 40], "lon": [1, 2]})
    highs = highs.transpose(..., "month")
    right = cm.expected_days(highs.to_numpy(), highs.to_numpy() - 20, at_least=90)
    for lows in (highs[::-1] - 20, highs.transpose("lon", "lat", "month") - 20):
        with pytest.raises(ValueError, match="reindex_like"):
            cm.expected_days(highs, lows, at_least=90)
        mended = lows.transpose(*highs.dims).reindex_like(highs)
        np.testing.assert_array_equal(cm.expected_days(highs, mended, at_least=90), right)
