"""Each fit's 90% limits hold the truth 85-95% of the time, in seeded, simulated climates.

`python tests/methods/test_coverage.py` prints every rate, from more records. Names such as
`counts` after it choose some of the cases.
"""

import sys

import numpy as np
import pandas as pd
import pytest
from scipy import signal, special, stats

import climate_memoranda as cm
from climate_memoranda.methods.snowfall import fit_season_days

RECORDS = 400
YEAR_TO_YEAR = 0.2
DAY_TO_DAY = 0.75


def persistent(rng, shape, r):
    """Standard normal values that follow a first-order autoregression along the last axis."""
    shocks = rng.standard_normal(shape)
    shocks[..., 1:] *= np.sqrt(1 - r**2)
    return signal.lfilter([1], [1, -r], shocks)


def yearly(rng, distribution, records, years):
    return distribution.ppf(special.ndtr(persistent(rng, (records, years), YEAR_TO_YEAR)))


def held(limits, truth):
    low, high = map(np.asarray, limits)
    return (low <= truth) & (truth <= high)


def parameters_held(fit, truths):
    summary = fit.summary().reindex(list(truths))
    return held((summary["low"], summary["high"]), list(truths.values()))


def rates(names, rows):
    return dict(zip(names, np.mean(rows, axis=0), strict=True))


def counts(rng, records, mean=6, k=4, years=30, x=(2, 5, 10)):
    truth = stats.nbinom(k, k / (k + mean)) if k else stats.poisson(mean)
    fits = cm.fit_counts(yearly(rng, truth, records, years))
    found = rates([f"cdf({each})" for each in x], held(fits.interval(x), truth.cdf(x)))
    summary = fits.summary()
    for name, value in {"mean": mean, "k": k}.items():
        if value:
            rows = summary.xs(name, level="parameter").dropna()
            found[name] = held((rows["low"], rows["high"]), value).mean()
    return found


def first_dates(rng, records, p=0.8, seasons=40):
    days = yearly(rng, stats.norm(170, 22), records, seasons)
    days[special.ndtr(persistent(rng, days.shape, YEAR_TO_YEAR)) > p] = np.nan
    chances = np.array([0.05, 0.1, 0.3])
    true_days = 170 + 22 * special.ndtri(chances / p)
    truths = {"mean_day": 170, "s": 22, "p": p}
    fits = map(fit_season_days, days)
    rows = [
        [*held(fit.interval(chances), true_days), *parameters_held(fit, truths)] for fit in fits
    ]
    return rates([*map(str, chances), *truths], rows)


def maxima(rng, records, shape=-0.2, years=40):
    truth = stats.genextreme(-shape, 98, 3)
    fit_maxima = cm.fit_gumbel if shape == 0 else cm.fit_gev
    truths = {"location": 98, "scale": 3} | ({"shape": shape} if shape else {})
    samples = yearly(rng, truth, records, years) if shape else truth.rvs((records, years), rng)
    levels = truth.isf([1 / 10, 1 / 50])
    fits = map(fit_maxima, samples)
    rows = [[*held(fit.interval([10, 50]), levels), *parameters_held(fit, truths)] for fit in fits]
    return rates(["10 years", "50 years", *truths], rows)


def trend(rng, records, years=50):
    index = np.arange(1971, 1971 + years)
    line = 50 + 0.03 * (index - index.mean())
    samples = line + persistent(rng, (records, years), YEAR_TO_YEAR)
    truths = {"slope": 0.3, "mean": 50}
    fits = (cm.fit_trend(pd.Series(sample, index)) for sample in samples)
    rows = [
        [held(fit.interval(index[-1]), line[-1]), *parameters_held(fit, truths)] for fit in fits
    ]
    return rates(["last year", *truths], rows)


def pentads(rng, records, years=40):
    """Ten soundings a year, as in one row of Baker's table."""
    columns = pd.MultiIndex.from_product([range(10), range(years)], names=[None, "year"])
    water = 1 + 0.25 * persistent(rng, (records, years, 10), 0.85).transpose(0, 2, 1)
    return _water(pd.DataFrame(water.reshape(records, -1), columns=columns))


def daily_water(rng, records, days=900):
    return _water(1 + 0.25 * persistent(rng, (records, days), DAY_TO_DAY))


def _water(samples):
    fits = cm.fit_adjusted_normal(samples)
    depths = [0.75, 1, 1.3]
    truth = stats.norm(1, 0.25).sf(depths)
    found = rates([f"sf({depth})" for depth in depths], held(fits.interval(depths), truth))
    summary = fits.summary()
    for name, value in {"mean": 1, "s": 0.25, "skewness": 0, "kurtosis": 0}.items():
        rows = summary.xs(name, level="parameter")
        found[name] = held((rows["low"], rows["high"]), value).mean()
    return found


def probit(rng, records, years=30):
    """Twenty stations' long-term means, and one more whose days are to be estimated."""
    rows = []
    for _ in range(records):
        normals = np.append(np.linspace(83, 97, 20), rng.uniform(83, 97))
        highs = normals[:, None, None] + 6 * persistent(rng, (len(normals), years, 30), DAY_TO_DAY)
        means = highs.mean(axis=(1, 2))
        percent = 100 * (highs >= 90).mean(axis=(1, 2))
        fit = cm.fit_probit(means[:-1], percent[:-1])
        truths = {"intercept": 5 - 90 / 6, "slope": 1 / 6}
        rows.append(
            [held(fit.interval(means[-1]), 0.3 * percent[-1]), *parameters_held(fit, truths)]
        )
    return rates(["days", *truths], rows)


def _stormy_days(rng, records, days, stations):
    """Storms that follow two persistent predictors, and a persistent cause that nobody sees."""

    def weather(r, shared):
        together = persistent(rng, (records, 1, days), r)
        apart = persistent(rng, (records, stations, days), r)
        return (np.sqrt(shared) * together + np.sqrt(1 - shared) * apart).reshape(records, -1)

    moisture, lift, unseen = weather(0.6, 0.7), weather(0.6, 0.7), weather(0.83, 0.9)
    # Logistic noise makes the true curve exactly logistic, however the noise persists.
    noise = stats.logistic.ppf(special.ndtr(0.7 * unseen + 0.714 * weather(0, 0)))
    storms = -1 + 1.2 * moisture + 0.5 * lift > noise
    dates = pd.date_range("2001-06-01", periods=days)
    index = pd.MultiIndex.from_product([range(stations), dates])
    return [
        (pd.DataFrame({"moisture": x, "lift": z}, index), pd.Series(y, index))
        for x, z, y in zip(moisture, lift, storms, strict=True)
    ]


def logistic(rng, records, days=600, stations=1):
    truths = {"intercept": -1, "moisture": 1.2, "lift": 0.5}
    new = pd.DataFrame({"moisture": [-1, 1], "lift": [0, 1]})
    chances = special.expit(-1 + new @ [1.2, 0.5])
    fits = (cm.fit_logistic(*record) for record in _stormy_days(rng, records, days, stations))
    rows = [[*held(fit.interval(new), chances), *parameters_held(fit, truths)] for fit in fits]
    return rates(["dry day", "moist day", *truths], rows)


def discriminant(rng, records, days=600):
    samples = _stormy_days(rng, records, days, 1)
    truth = cm.fit_discriminant(*(pd.concat(part) for part in zip(*samples, strict=True)))
    truths = {**truth.coefficients, "centre": truth.centre}
    new = pd.DataFrame({"moisture": [1], "lift": [1]})
    fits = (cm.fit_discriminant(*sample) for sample in samples)
    rows = [
        [*held(fit.interval(new), truth.index(new)), *parameters_held(fit, truths)] for fit in fits
    ]
    return rates(["Z", *truths], rows)


def _frequencies(samples, tabulate):
    tables = pd.concat([tabulate(x, y) for x, y in samples])
    totals = tables.groupby(level=0).sum()
    truth = (totals["storms"] / totals["days"]).reindex(tables.index)
    is_held = (tables["low"] <= truth) & (truth <= tables["high"])
    rarer_kind = np.minimum(totals["storms"], totals["days"] - totals["storms"])
    common = totals.index[rarer_kind > 15 * len(samples)]
    return is_held.groupby(level=0).mean()[common].to_dict()


def classes(rng, records, days=122, stations=8):
    def tabulate(x, storms):
        return cm.by_class(4 * x["moisture"], storms, start=-1, level=0.9)

    return _frequencies(_stormy_days(rng, records, days, stations), tabulate)


def reliability(rng, records, days=600, stations=1):
    def tabulate(x, storms):
        return cm.reliability(special.expit(-1 + x @ [1.2, 0.5]), storms, bins=5, level=0.9)

    return _frequencies(_stormy_days(rng, records, days, stations), tabulate)


CASES = [
    (counts, {}),
    (counts, {"mean": 40, "k": 20, "x": (25, 40, 55)}),
    (counts, {"k": None, "x": (3, 5, 9)}),
    (first_dates, {}),
    (maxima, {"shape": 0, "years": 10}),
    (maxima, {}),
    (trend, {}),
    (pentads, {}),
    (daily_water, {}),
    (probit, {}),
    (logistic, {}),
    (discriminant, {}),
    (classes, {}),
    (reliability, {}),
]
# The docstrings give the rates of these, where a sample is small or the model at its edge.
HARD_CASES = [
    (counts, {"years": 10}),
    (counts, {"mean": 1, "k": 1, "x": (0, 1, 2)}),
    (counts, {"mean": 0.3, "k": 1, "x": (0, 1)}),
    (first_dates, {"p": 1, "seasons": 10}),
    (first_dates, {"p": 0.35, "seasons": 30}),
    (maxima, {"years": 12}),
    (maxima, {"shape": 0.1}),
    (trend, {"years": 12}),
    (pentads, {"years": 5}),
    (pentads, {"years": 10}),
    (pentads, {"years": 20}),
    (logistic, {"days": 122}),
    (logistic, {"days": 122, "stations": 8}),
    (classes, {"stations": 1}),
    (classes, {"days": 1220, "stations": 1}),
]


@pytest.mark.filterwarnings("ignore::climate_memoranda.DataWarning")
@pytest.mark.parametrize(("case", "options"), CASES, ids=lambda each: getattr(each, "__name__", ""))
def test_90_percent_limits_hold_the_truth_85_to_95_times_in_100(case, options):
    found = case(np.random.default_rng(0), RECORDS, **options)
    assert len(found) >= 3
    # The fourth moment settles slowly, and its docstring gives it a lower rate.
    assert 0.82 <= found.pop("kurtosis", 0.9) <= 0.95
    assert {name: rate for name, rate in found.items() if not 0.85 <= rate <= 0.95} == {}


if __name__ == "__main__":
    for case, options in CASES + HARD_CASES:
        if sys.argv[1:] and case.__name__ not in sys.argv:
            continue
        found = case(np.random.default_rng(1), 1000, **options)
        print(case.__name__, options, {name: f"{rate:.0%}" for name, rate in found.items()})
