"""Every fit sums itself up, bounds its answer and draws itself, with its sample or without."""

import copy
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from matplotlib.figure import Figure
from scipy import special, stats

import climate_memoranda as cm
from climate_memoranda.methods import intervals
from climate_memoranda.methods.changes import trend
from climate_memoranda.methods.fits import holding

RNG = np.random.default_rng(0)
YEARS = np.arange(1971, 2011)
COUNTS = RNG.negative_binomial(3, 0.3, 40)
MAXIMA = stats.genextreme(0.2, 98, 3).rvs(40, RNG)
DAYS = np.where(RNG.random(40) < 0.8, RNG.normal(170, 20, 40).round(), np.nan)
DATES = [cm.season_date(day, year) for day, year in zip(DAYS, YEARS, strict=True)]
PREDICTORS = pd.DataFrame({"moisture": RNG.normal(30, 8, 500), "height": RNG.normal(3100, 20, 500)})
STORMS = RNG.random(500) < special.expit(PREDICTORS @ [0.1, -0.03] + 89)

# Each fit, with its main answer and a value at which to ask for it.
FITS = {
    "counts": (cm.fit_counts(COUNTS), "cdf", 5),
    "dates": (cm.fit_first_dates(DATES), "ppf", 0.1),
    "water": (cm.fit_adjusted_normal(RNG.gamma(9, size=300)), "sf", 10),
    "gumbel": (cm.fit_gumbel(MAXIMA), "return_level", 50),
    "gev": (cm.fit_gev(MAXIMA), "return_level", 50),
    "probit": (cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 66, 90]), None, 90),
    "trend": (cm.fit_trend(pd.Series(MAXIMA, YEARS)), "predict", 2000),
    "logistic": (cm.fit_logistic(PREDICTORS["moisture"], STORMS), "chance", 35),
    "several predictors": (cm.fit_logistic(PREDICTORS, STORMS), "chance", PREDICTORS[:3]),
    "discriminant": (cm.fit_discriminant(PREDICTORS, STORMS), "index", PREDICTORS[:3]),
}


@pytest.fixture(params=FITS)
def case(request):
    return FITS[request.param]


def axes():
    return Figure().subplots()


def test_the_summary_brackets_each_parameter(case):
    fit, _, _ = case
    wide, narrow = fit.summary(), fit.summary(0.5)
    assert wide.columns.tolist() == ["estimate", "low", "high"]
    assert ((wide["low"] < wide["estimate"]) & (wide["estimate"] < wide["high"])).all()
    assert ((wide["low"] < narrow["low"]) & (narrow["high"] < wide["high"])).all()
    with pytest.raises(ValueError, match="for 90%"):
        fit.summary(90)


def test_the_interval_brackets_the_main_answer(case):
    fit, answer, x = case
    estimate = getattr(fit, answer)(x) if answer else fit.predict(x)["days"][0]
    low, high = fit.interval(x)
    inner_low, inner_high = fit.interval(x, 0.5)
    assert np.shape(low) == np.shape(high) == np.shape(estimate)
    assert np.all((low < inner_low) & (inner_low < estimate))
    assert np.all((estimate < inner_high) & (inner_high < high))


def test_a_saved_fit_keeps_its_sample_and_its_class_is_public(case):
    fit, _, _ = case
    for same in (copy.deepcopy(fit), pickle.loads(pickle.dumps(fit))):
        pd.testing.assert_frame_equal(same.summary(), fit.summary())
    assert getattr(cm, type(fit).__name__) is type(fit)
    assert "=" not in repr(fit).removeprefix("Probit =")
    assert "<table" in fit._repr_html_()


@pytest.mark.parametrize("kind", ["fit", "check"])
def test_a_plot_is_labelled_and_goes_on_the_axes_given(case, kind):
    ax = axes()
    settings = dict(plt.rcParams)
    assert case[0].plot(ax, kind) is ax
    ax.figure.draw_without_rendering()
    assert ax.get_xlabel() and ax.get_ylabel() and ax.has_data()
    assert dict(plt.rcParams) == settings


def test_a_fit_without_its_sample_does_what_it_can_and_says_so(case):
    fit = holding(copy.deepcopy(case[0]), None)
    summary = fit.summary()
    assert summary["estimate"].equals(case[0].summary()["estimate"])
    assert "holds no sample" in cm.report(summary)[-1]
    assert fit.plot(axes()).has_data()
    with pytest.raises(ValueError, match="holds no sample"):
        fit.plot(axes(), "check")
    if summary["low"].isna().all():
        with pytest.raises(ValueError, match="Fit the data again"):
            fit.interval(case[2])


def test_the_plot_of_first_dates_shows_dates_and_the_fitted_curve():
    fit = FITS["dates"][0]
    ax = fit.plot(axes())
    ax.figure.draw_without_rendering()
    assert "1 Jan" in [label.get_text() for label in ax.get_xticklabels()]
    days, chances = ax.lines[-1].get_data()
    np.testing.assert_allclose(chances, fit.cdf(days))
    with pytest.raises(ValueError, match="'fit' or 'check'"):
        fit.plot(kind="qq")


def test_a_users_names_stay_text():
    name = "<b>$x^$</b>"
    fit = cm.fit_logistic(PREDICTORS.rename(columns={"height": name}), STORMS)
    assert "<b>$" not in fit._repr_html_() and "$x^$" not in fit._repr_html_()
    cm.fit_gev(pd.Series(MAXIMA, name=name)).plot(axes()).figure.draw_without_rendering()


@pytest.mark.parametrize("fit_all", [cm.fit_counts, cm.fit_adjusted_normal])
def test_many_series_are_summed_up_in_one_table(fit_all):
    table = pd.DataFrame(np.random.default_rng(1).negative_binomial(2, 0.2, (3, 60)), list("abc"))
    table = table.astype(float).mask(np.eye(3, 60, dtype=bool))
    many = fit_all(table)
    for row, (label, values) in enumerate(table.iterrows()):
        one = fit_all(values)
        pd.testing.assert_frame_equal(many.summary().loc[label], one.summary())
        np.testing.assert_allclose(np.array(many.interval([3, 9]))[:, row], one.interval([3, 9]))
    assert len(many.plot(axes()).get_legend().get_texts()) == 3


def test_editing_the_data_afterwards_changes_no_fit():
    counts = COUNTS.astype(float)
    fit = cm.fit_counts(counts)
    before = fit.summary()
    counts[:20] = 0
    pd.testing.assert_frame_equal(fit.summary(), before)


def test_the_fits_give_the_limits_that_the_briefing_gives():
    dates = FITS["dates"][0]
    pairs = [
        (dates.summary().loc["mean_day"], intervals.mean(DAYS)),
        (dates.summary().loc["s"], intervals.spread(DAYS)),
        (dates.summary().loc["p"], intervals.share(DAYS)),
        (dates.interval(0.1), intervals.mixed_quantile(DAYS, 0.1)[1:]),
        (FITS["counts"][0].summary().loc["mean"], intervals.mean_count(COUNTS)),
        (FITS["trend"][0].summary().loc["slope"], trend(YEARS, MAXIMA)[:3]),
    ]
    for ours, briefings in pairs:
        np.testing.assert_allclose(ours, briefings)


def test_a_date_that_may_never_come_has_no_upper_limit():
    low, high = FITS["dates"][0].interval([0.8, 0.999])
    assert np.isfinite(low).tolist() == [True, False] and np.isinf(high).all()


def test_several_predictors_agree_with_statsmodels():
    peer = sm.Logit(STORMS, sm.add_constant(PREDICTORS)).fit(disp=False)
    fit = FITS["several predictors"][0]
    summary = fit.summary()
    np.testing.assert_allclose(summary["estimate"], peer.params, rtol=1e-6)
    np.testing.assert_allclose(fit.chance(PREDICTORS.iloc[:, ::-1]), peer.predict(), rtol=1e-6)
    # These days are independent, so allowing for persistence should cost little.
    widths = (summary["high"] - summary["low"]).to_numpy() / np.ptp(peer.conf_int(0.1).values, 1)
    assert ((widths > 1) & (widths < 1.5)).all()


def test_predictors_that_allow_no_best_curve_are_refused():
    with pytest.raises(ValueError, match="do not overlap"):
        cm.fit_logistic(PREDICTORS, PREDICTORS @ [1, -0.3] > -900)
    with pytest.raises(ValueError, match="combination of the others"):
        cm.fit_logistic(PREDICTORS.assign(twice=2 * PREDICTORS["height"]), STORMS)
    with pytest.raises(ValueError, match="lack height"):
        FITS["several predictors"][0].chance(PREDICTORS[["moisture"]])


def test_a_model_can_be_forced():
    assert cm.fit_counts(COUNTS, model="poisson").cdf(5) == stats.poisson.cdf(5, COUNTS.mean())
    slight = [1, 4, 2, 0, 3, 5, 2, 1, 3, 2, 6, 1]
    assert cm.fit_counts(slight).model == "poisson"
    forced = cm.fit_counts(slight, model="negative binomial")
    assert forced.distribution.var() == pytest.approx(np.var(slight, ddof=1))
    with pytest.warns(cm.DataWarning, match="too little for a negative binomial"):
        assert cm.fit_counts([2, 3, 2, 3, 2, 3], model="negative binomial").model == "poisson"
    with pytest.raises(ValueError, match="'poisson' or 'negative binomial'"):
        cm.fit_counts(slight, model="gamma")


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.15])
def test_the_gev_recovers_scipys_parameters(shape):
    truth = stats.genextreme(-shape, 98, 3)
    fit = cm.fit_gev(truth.ppf((np.arange(5000) + 0.5) / 5000))
    assert (fit.location, fit.scale, fit.shape) == pytest.approx((98, 3, shape), abs=0.005)
    assert fit.return_period(fit.return_level(50)) == pytest.approx(50)
    with pytest.raises(ValueError, match="GEV needs 10"):
        cm.fit_gev(MAXIMA[:9])


def test_a_trend_is_the_least_squares_line_whatever_the_labels_order_or_gaps():
    values = pd.Series(MAXIMA, YEARS).drop([1980, 1981]).mask(lambda x: x.index == 1990)
    peer = stats.linregress(values.dropna().index, values.dropna())
    by_period = values.set_axis(pd.PeriodIndex(values.index.astype(str), freq="Y"))
    for each in (values, values[::-1], by_period):
        fit = cm.fit_trend(each)
        assert fit.slope == pytest.approx(10 * peer.slope)
        assert fit.predict(2000) == pytest.approx(peer.intercept + 2000 * peer.slope)
    with pytest.warns(cm.DataWarning, match="poor guide to other years"):
        fit.predict(2050)


def test_a_trend_of_dates_runs_on_across_the_first_of_july():
    days = 345 + np.arange(40)
    dates = pd.Series(map(cm.season_date, days, YEARS - 1), YEARS)
    dates.attrs["southern"] = True
    assert cm.fit_trend(dates).slope == pytest.approx(10)


@pytest.mark.parametrize(
    ("yearly", "advice"),
    [
        (MAXIMA, "index=years"),
        (pd.Series(MAXIMA), "labels are not years"),
        (pd.Series(MAXIMA, pd.date_range("2001", periods=40, freq="MS")), "several values"),
        (pd.Series(MAXIMA[:9], YEARS[:9]), "too short"),
    ],
)
def test_a_trend_needs_ten_labelled_years(yearly, advice):
    with pytest.raises(ValueError, match=advice):
        cm.fit_trend(yearly)
