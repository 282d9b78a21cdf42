import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from climate_memoranda import k_index, read_soundings, report, z_index
from climate_memoranda.methods.discriminant import RANDERSON, balanced_cases, fit_discriminant
from climate_memoranda.methods.elimination import backward_elimination
from climate_memoranda.records.predictors import CANDIDATES, sounding_predictors
from climate_memoranda.records.profiles import Profiles
from helpers import Ledger, paths


def morning(ground_m=1197.0, ground_hpa=880.0):
    columns = ["pressure_hpa", "height_m", "temperature_c", "dewpoint_c", "u_kt", "v_kt"]
    levels = [
        (ground_hpa, ground_m, 16, 1, 0, 2),
        (850, 1495, 22, 3, 3, 5),
        (800, 2015, 18, -2, 5, 6),
        (700, 3150, 10, -4, 8, 9),
        (500, 5870, -9, -25, 12, 7),
    ]
    return pd.DataFrame(levels, columns=columns).assign(
        station="A", time=pd.Timestamp("1971-07-01")
    )


def simulated(seed, days=400, columns=8):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(days, columns)) + rng.normal(size=(days, 1))
    hours = np.maximum(0, x[:, 0] - 0.3 * x[:, 1] + rng.normal(size=days))
    scaled = x * 10 ** rng.uniform(-2, 2, columns) + 3000
    return pd.DataFrame(scaled).add_prefix("x"), pd.Series(hours)


def test_the_coefficients_are_the_printed_ones():
    printed = Ledger("wr119").numbers("text")["V"]
    assert RANDERSON.coefficients.tolist() == printed.filter(like="coefficient of V").tolist()
    assert RANDERSON.centre == printed["constant of Equation 2"]
    assert RANDERSON.scale == printed["factor of Equation 2"]


@pytest.mark.filterwarnings("error")
def test_z_is_equations_1_and_2():
    v = [880, 16, 15, 22, 20, 3150, -9, 12, -25]
    a = [165.19, -14.63, 11.73, 31.52, 38.22, -17.30, 85.89, 12.69, -12.85]
    terms = RANDERSON.terms(sounding_predictors(morning()))
    assert terms.iloc[0].tolist() == pytest.approx(np.multiply(a, v))
    z = z_index(morning().sample(frac=1, random_state=1))
    assert z.item() == pytest.approx(0.01 * (np.dot(a, v) - 93200))
    assert "misses the paper's own range" in str(report(z))


@pytest.mark.parametrize("ground", [(1007, 900), (1257, 874), (np.nan, 927)])
def test_z_warns_away_from_yucca_flat(ground):
    with pytest.warns(UserWarning, match="Yucca Flat's elevation"):
        z = z_index(morning(*ground))
    assert "Yucca Flat's elevation" in str(report(z))


@pytest.mark.filterwarnings("error")
def test_z_is_unknown_rather_than_a_partial_sum():
    assert z_index(morning(np.nan, 878)).notna().all()
    z = z_index(morning().assign(u_kt=np.nan))
    assert z.isna().all() and "unknown for 1 of 1" in str(report(z))


def test_z_is_unknown_where_the_ground_is_above_850_hpa():
    with pytest.warns(UserWarning):
        assert z_index(morning().iloc[2:]).isna().all()


def test_the_candidates_are_the_papers_57():
    row = sounding_predictors(morning()).iloc[0]
    assert len(CANDIDATES) == 6 * 9 + 3 and row.notna().all()
    assert row[["depression_800_c", "v_700_kt", "dewpoint_surface_c"]].tolist() == [20, 9, 1]
    assert row["temperature_600_c"] == pytest.approx(10 - 19 * np.log(7 / 6) / np.log(7 / 5))
    with pytest.raises(ValueError, match="no predictor"):
        sounding_predictors(morning(), ["temperature_850_f"])


def test_z_misses_its_printed_range_on_summer_dawns_at_tucson(samples):
    soundings = read_soundings(sorted((samples / "soundings/tucson").glob("*0[6-9].dat.gz")))
    soundings = soundings[soundings["time"].dt.hour == 12]
    pressure = (
        soundings.dropna(subset="height_m")
        .groupby(["station", "time"])
        .apply(lambda one: np.interp(1197, one["height_m"], one["pressure_hpa"]))
    )
    profiles = Profiles(soundings)
    ground = {name: profiles.at(name, pressure) for name in ("temperature_c", "dewpoint_c")}
    ground = pd.DataFrame(ground).assign(pressure_hpa=pressure, height_m=1197.0).reset_index()
    with warnings.catch_warnings(action="error"):
        z = z_index(pd.concat([ground, soundings[soundings["height_m"] > 1197]]))
    assert z.count() > 700
    assert z.quantile([0.05, 0.5, 0.95]).tolist() == pytest.approx([-24, -18.4, -2], abs=0.5)
    assert z.corr(k_index(soundings)) == pytest.approx(-0.86, abs=0.01)
    with pytest.warns(UserWarning, match="elevation"):
        assert z_index(soundings).median() == pytest.approx(57.7, abs=0.5)


@pytest.mark.parametrize("seed", range(8))
def test_elimination_takes_the_steps_that_statsmodels_p_values_give(seed):
    x, hours = simulated(seed)
    kept, steps = list(x), {}
    while (fit := sm.OLS(hours, sm.add_constant(x[kept])).fit()).pvalues[kept].max() > 0.05:
        weakest = fit.pvalues[kept].idxmax()
        steps[weakest] = fit.tvalues[weakest] ** 2
        kept.remove(weakest)
    found = backward_elimination(x, hours)
    assert found.kept == kept and list(found.steps.index) == list(steps)
    assert found.steps["F"].tolist() == pytest.approx(list(steps.values()), rel=1e-5, abs=1e-8)
    assert found.r_squared == pytest.approx(fit.rsquared)


def test_elimination_reports_gappy_constant_and_combined_predictors():
    x, hours = simulated(1)
    more = x.assign(both=x["x0"] - x["x1"], flat=0.1, gappy=x["x0"].where(x.index < 300) ** 2)
    found = backward_elimination(more, hours.sample(frac=1, random_state=0))
    assert found.kept == backward_elimination(x, hours).kept
    assert "of the days: gappy" in str(report(found.steps))
    assert "of others: both, flat" in str(report(found.steps))


def test_real_soundings_have_46_independent_candidates():
    x = sounding_predictors(read_soundings(paths.OBSERVED / "hail-day-soundings.csv.gz"))
    noise = pd.Series(np.random.default_rng(0).random(len(x)), x.index)
    found = backward_elimination(x, noise)
    assert len(found.kept) + len(found.steps) == 46
    assert "k_index_c, total_totals_c." in str(report(found.steps))


def test_elimination_may_keep_nothing():
    found = backward_elimination(pd.DataFrame({"x": [1, 2, 2, 1]}), pd.Series([0, 0, 1, 1]))
    assert (found.kept, found.r_squared, list(found.steps.index)) == ([], 0, ["x"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda x, y: (x[:6], y), "too few"),
        (lambda x, y: (x, y * 0), "same outcome"),
        (lambda x, y: (x.assign(leak=y), y), "outcome exactly"),
        (lambda x, y: (x * np.nan, y), "No predictor is known"),
        (lambda x, y: (x, y.set_axis(y.index + 1000)), "same dates"),
        (lambda x, y: (x, y.replace(0, -9999)), "negative"),
    ],
)
def test_elimination_refuses(change, cause):
    with pytest.raises(ValueError, match=cause):
        backward_elimination(*change(*simulated(2)))


@pytest.mark.parametrize("seed", range(5))
def test_fishers_discriminant_is_a_scaled_regression_on_the_labels(seed):
    x, hours = simulated(seed)
    fit = fit_discriminant(x, hours)
    slopes = sm.OLS((hours == 0).astype(float), sm.add_constant(x)).fit().params[x.columns]
    ratio = fit.coefficients / slopes
    assert ratio.min() > 0 and ratio.max() == pytest.approx(ratio.min(), rel=1e-5)
    z = fit.index(x).groupby(hours > 0)
    quiet, stormy = z.mean()
    assert quiet == pytest.approx(-stormy)
    # This scale is what makes -Z the log-odds.
    assert quiet - stormy == pytest.approx((z.var() @ (z.size() - 1)) / (len(x) - 2))


def test_centring_moves_only_the_zero():
    x = sounding_predictors(morning())
    assert RANDERSON.centred_at(-3).index(x).item() == pytest.approx(RANDERSON.index(x).item() + 3)


def test_the_discriminant_refuses_what_it_cannot_fit():
    x, hours = simulated(3)
    for predictors, storms, cause in [
        (x, hours * 0, "both kinds"),
        (x[[]], hours, "no predictor"),
        (x.assign(flat=0.1), hours, "constant"),
        (x.assign(both=x["x0"] + x["x1"]), hours, "combination"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fit_discriminant(predictors, storms)
    with pytest.raises(ValueError, match="lack x0"):
        fit_discriminant(x, hours).index(x.drop(columns="x0"))


def test_the_papers_cases_are_the_earliest_known_of_each_kind():
    storms = pd.Series([np.nan, 0, 2, 0, 0, 1, 5, 0])[::-1]
    assert balanced_cases(storms, 2, as_printed=True).index.tolist() == [1, 2, 3, 5]
    assert balanced_cases(storms, as_printed=True).index.tolist() == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("seed", range(4))
def test_balanced_cases_of_both_kinds_span_the_record(seed):
    storms = pd.Series(np.random.default_rng(seed).random(1079) < 0.2)
    cases = balanced_cases(storms)
    assert cases.index.is_unique and cases.sum() == (~cases).sum() == storms.sum()
    assert np.median(cases.index[~cases]) == pytest.approx(540, abs=30)
