"""`days_if_warmer` starts from the observed days, moves smoothly, and follows real warming."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import climate_memoranda as cm
from climate_memoranda.paths import OBSERVED

DAYS = pd.date_range("1921", "2020-12-31", name="date")
# These are simulated maxima, before any observer rounds them.
TRUE_F = np.random.default_rng(0).normal(85, 7, len(DAYS))
WRITTEN = {
    "whole °F": (TRUE_F.round(), 90, 89.5),
    "whole °C": (32 + 1.8 * ((TRUE_F - 32) / 1.8).round(), 86, 85.1),
    "tenths": (TRUE_F.round(1), 90, 89.95),
}


@pytest.fixture(scope="module")
def clemson():
    return cm.read_daily(OBSERVED / "clemson.csv.gz")


@pytest.mark.parametrize("written", WRITTEN)
def test_the_days_are_those_of_a_truly_warmer_climate_however_it_was_rounded(written):
    readings, limit, true_limit = WRITTEN[written]
    daily = cm.read_daily(pd.DataFrame({"tmax_f": readings}, DAYS))
    observed = cm.days_beyond(daily["tmax_f"], at_least=limit)
    steps = np.arange(-1, 3.1, 0.25)
    months = [cm.days_if_warmer(daily, degrees, at_least=limit) for degrees in steps]
    np.testing.assert_allclose(months[4], observed.groupby(observed.index.month).mean())
    totals = np.sum(months, axis=1)
    expected = 365.25 * stats.norm.sf(true_limit, 85 + steps, 7)
    np.testing.assert_allclose(totals - totals[4], expected - expected[4], rtol=0.06)
    np.testing.assert_allclose(np.diff(totals), np.diff(expected), rtol=0.1)


def test_a_threshold_that_was_never_reached_is_reached_smoothly(clemson):
    assert clemson["tmax_f"].max() == 106
    days = [cm.days_if_warmer(clemson, degrees, at_least=108) for degrees in (0, 1, 1.3, 1.6, 5)]
    totals = np.sum(days, axis=1)
    assert totals[0] == 0 and (np.diff(totals) > 0).all()
    low, high = (cm.days_beyond(clemson["tmax_f"] + d, at_least=108) for d in (4, 6))
    assert cm.annual_total(low).mean() < totals[-1] < cm.annual_total(high).mean()
    assert "simply moved" in str(cm.report(days[0]))


def test_it_starts_from_the_briefings_means(clemson):
    rows = cm.station_briefing(clemson).table.set_index(["key", "period"])["estimate"]
    frosts = cm.days_if_warmer(clemson, 0, of="tmin", years=(1991, 2020))
    assert frosts.sum() == pytest.approx(rows["cold_nights", "normal"])
    assert cm.days_if_warmer(clemson, 0)[7] == pytest.approx(rows["hot_days_jul", "all"])
    assert "what-if" in cm.report(frosts)[0]


def test_each_month_takes_its_own_degrees_and_the_threshold_its_own_unit(clemson):
    degrees = pd.Series(np.arange(12) / 4, range(1, 13))
    days = cm.days_if_warmer(clemson, degrees, of="tmin", at_most=0, unit="C")
    assert days[3] == cm.days_if_warmer(clemson, 0.5, of="tmin", at_most=32)[3]
    assert days.equals(cm.days_if_warmer(clemson, degrees[::-1], of="tmin"))
    assert cm.days_if_warmer(clemson, 90)[[1, 4]].tolist() == pytest.approx([31, 30])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degrees": [1, 2]}, "twelve from January"),
        ({"degrees": np.nan}, "twelve from January"),
        ({"degrees": 1, "at_least": 90, "at_most": 32}, "not both"),
        ({"degrees": 1, "of": "tmean"}, "'tmax'"),
        ({"degrees": 1, "years": (1800, 1850)}, "no complete year"),
    ],
)
def test_bad_input_gets_a_clear_error(clemson, options, message):
    with pytest.raises(ValueError, match=message):
        cm.days_if_warmer(clemson, **options)


def test_a_question_that_may_not_be_the_one_meant_is_doubted_and_said_back(clemson):
    with pytest.warns(cm.DataWarning, match="For frosts, give of='tmin'"):
        days = cm.days_if_warmer(clemson, 2, at_most=0, unit="C")
    assert "a maximum of at most 32 °F, if the climate were warmer by 2 °F" in str(cm.report(days))
    with pytest.warns(cm.DataWarning, match="give unit='C'"):
        cm.days_if_warmer(clemson, 2, at_least=30)


def misses(samples):
    """Give each station's miss of the change from 1961-90 to 1995-2024, and the change itself."""
    rows = []
    for file in [*samples.glob("coop/*.dly.gz"), *samples.glob("network/*.dly.gz")]:
        daily = cm.read_daily(file)
        for of in ("tmax", "tmin"):
            means = cm.monthly_mean(daily[f"{of}_f"])
            complete = means.notna().groupby(means.index.year).sum() == 12
            if min(complete.loc[1961:1990].sum(), complete.loc[1995:2024].sum()) < 20:
                continue
            means = means[means.index.year.isin(complete.index[complete])]
            early, late = means["1961":"1990"], means["1995":"2024"]
            warming = (
                late.groupby(late.index.month).mean() - early.groupby(early.index.month).mean()
            )
            before, estimate, after = (
                cm.days_if_warmer(daily, degrees, of=of, years=years).sum()
                for degrees, years in [
                    (0, (1961, 1990)),
                    (warming, (1961, 1990)),
                    (0, (1995, 2024)),
                ]
            )
            rows.append({"of": of, "what-if": estimate - after, "no change": before - after})
    return pd.DataFrame(rows).set_index("of")


def test_given_the_true_warming_it_misses_the_change_by_under_two_and_a_half_days(samples):
    errors = misses(samples).abs().groupby("of")
    assert (errors.size() > 20).all()
    assert (errors.mean()["what-if"] < 2.5).all() and (errors.mean()["no change"] > 5).all()
