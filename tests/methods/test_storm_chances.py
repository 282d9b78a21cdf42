"""Echo-days, storm days, relative frequencies and probability forecasts."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import special
from statsmodels.stats.proportion import proportion_confint

from climate_memoranda import read_daily, report
from climate_memoranda.methods.forecasts import brier_skill, fit_logistic
from climate_memoranda.methods.storm_frequency import (
    by_class,
    even_odds,
    ranked_groups,
    reliability,
)
from climate_memoranda.records.echoes import echo_days
from climate_memoranda.records.pairing import paired
from climate_memoranda.records.storm_days import one_a_day, thunder_days

JULY = pd.date_range("1971-07-01", periods=3)


def simulated(seed, days=500):
    rng = np.random.default_rng(seed)
    index = pd.Series(rng.normal(20, 9, days))
    return index, rng.random(days) < special.expit(0.2 * (index - 27))


def echoes(*rows):
    return pd.DataFrame(rows, columns=["time", "east_km", "north_km"])


def test_an_echo_day_runs_between_local_midnights():
    seen = echoes(("1971-07-02 07:59", 0, 0), ("1971-07-02 08:00", 28, -0.1), ("1971-08-01", 0, 0))
    days = echo_days(seen, JULY, utc_offset_hours=-8)
    assert days.to_dict("list") == {(0, 0): [True, False, False], (1, -1): [False, True, False]}
    assert "not surveyed, left out: 1" in str(report(days))


def test_times_with_a_zone_are_converted():
    seen = echoes(("1971-07-01T23:30-08:00", 0, 0))
    for times in (seen["time"], pd.to_datetime(seen["time"])):
        days = echo_days(seen.assign(time=times), JULY, utc_offset_hours=-8)
        assert days[0, 0].tolist() == [True, False, False]


def test_an_area_has_an_echo_if_any_box_has():
    seen = echoes(("1971-07-01 20:00", 1, 1), ("1971-07-01 21:00", 30, 1), ("1971-07-03", 30, 1))
    areas = {"pair": [(0, 0), (1, 0)], "dry": [(5, 5)]}
    days = echo_days(seen, JULY, utc_offset_hours=0, areas=areas)
    assert days.to_dict("list") == {"pair": [True, False, True], "dry": [False] * 3}
    assert not echo_days(echoes(), JULY, utc_offset_hours=0, areas=areas).any(axis=None)


@pytest.mark.parametrize(
    ("row", "offset", "cause"),
    [
        (("07/01/1971", 0, 0), -8, "year first"),
        (("1971-07-01", np.nan, 0), -8, "Every echo needs"),
        (("1971-07-01", 0, 0), -480, "local time less UTC"),
    ],
)
def test_bad_echoes_are_refused(row, offset, cause):
    with pytest.raises(ValueError, match=cause):
        echo_days(echoes(row), JULY, utc_offset_hours=offset)


def test_a_sounding_belongs_to_its_local_day():
    times = pd.date_range("2000-06-01", periods=4, freq="12h")
    index = pd.MultiIndex.from_product([["A", "B"], times], names=["station", "time"])
    values = pd.Series(range(8), index)
    evening = one_a_day(values[:4], hour=0, utc_offset_hours=-8)
    assert evening.to_dict() == {pd.Timestamp("2000-06-01"): 2}
    with pytest.raises(ValueError, match="2 stations"):
        one_a_day(values, utc_offset_hours=-8)
    with pytest.raises(ValueError, match=r"among hours \[0, 12\]"):
        one_a_day(values[:4], hour=6, utc_offset_hours=-8)


def test_years_when_nobody_recorded_thunder_are_not_quiet_years(samples):
    storms = thunder_days(read_daily(samples / "daily/USW00094728.dly.gz"))
    assert storms["1900":"1961"].empty and storms["1964":"1964"].empty
    assert storms["1970":"1970"].sum() > 5


def test_a_record_without_thunder_is_refused():
    with pytest.raises(ValueError, match="no observed thunder"):
        thunder_days(pd.DataFrame({"thunder": pd.NA}, JULY, dtype="boolean"))


def test_days_that_cannot_be_paired_are_refused():
    with pytest.raises(ValueError, match="3 days of predictors but 2"):
        paired([1, 2, 3], [0, 1])
    with pytest.raises(ValueError, match="twice"):
        paired(pd.Series([1, 2, 3], JULY), pd.Series([0, 1], JULY[[0, 0]]))
    by_station = pd.Series([1, 2, 3], pd.MultiIndex.from_product([["A"], JULY]))
    with pytest.raises(ValueError, match="one_a_day"):
        paired(by_station, pd.Series([0, 1, 0], JULY))


@pytest.mark.parametrize(("lowest", "highest", "count"), [(-3, 35, 13), (-5, 15, 7)])
def test_the_classes_are_the_papers(lowest, highest, count):
    values = np.arange(lowest, highest + 1)
    classes = by_class(values, values > 0, start=lowest)
    assert classes["days"].tolist() == [3] * count
    assert classes.index[[0, -1]].tolist() == [lowest + 1, highest - 1]


def test_halves_round_upwards_whatever_the_floating_point():
    assert by_class([32.5, 32.5 - 1e-12, -3.5], [1, 0, 1])["days"].to_dict() == {-2: 1, 34: 2}


@pytest.mark.parametrize("seed", range(4))
def test_every_day_is_counted_once_and_no_interval_is_narrower_than_wilsons(seed):
    index, storms = simulated(seed)
    for rows in (
        by_class(index, storms),
        ranked_groups(index.round(), storms, size=70),
        reliability(special.expit(index - 20), storms),
    ):
        assert rows[["days", "storms"]].sum().tolist() == [500, storms.sum()]
        low, high = proportion_confint(rows["storms"], rows["days"], method="wilson")
        assert (rows["low"] <= low + 1e-12).all() and (rows["high"] >= high - 1e-12).all()
        # These days are independent, so allowing for persistence should cost little.
        assert ((rows["high"] - rows["low"]) / (high - low)).median() < 1.4


def test_even_odds():
    def crossing(*frequency):
        return even_odds(pd.DataFrame({"median": range(len(frequency)), "frequency": frequency}))

    assert crossing(0.9, 0.5, 0.1) == 1
    assert crossing(0.9, 0.4, 0.6, 0.1) == pytest.approx(1.5)
    with pytest.raises(ValueError, match="never cross"):
        crossing(0.4, 0.1)


@pytest.mark.parametrize("seed", range(6))
def test_the_logistic_curve_against_statsmodels(seed):
    index, storms = simulated(seed, days=40 * 2**seed)
    index = index * 10.0 ** (seed - 2) + 900
    curve, oracle = (
        fit_logistic(index, storms),
        sm.Logit(storms, sm.add_constant(index)).fit(disp=0),
    )
    assert [curve.intercept, curve.slope] == pytest.approx(oracle.params.tolist(), rel=1e-5)


def test_the_base_rate_correction_recovers_the_true_curve():
    index, storms = simulated(0, days=40_000)
    balanced = storms.groupby(storms).head(storms.sum())
    curve = fit_logistic(index, balanced)
    assert curve.chance(27) > 0.7
    assert curve.at_base_rate(storms.mean()).chance(27) == pytest.approx(0.5, abs=0.015)


@pytest.mark.parametrize("storms", [[0, 0, 1, 1], [1, 1, 0, 0], [0, 0, 0, 0]])
def test_no_curve_is_fitted_where_none_is_best(storms):
    with pytest.raises(ValueError, match="do not overlap"):
        fit_logistic([1, 2, 3, 4], storms)


def test_brier_skill():
    storms = [1, 0, 0, 0]
    assert brier_skill(storms, storms, 0.25) == 1
    assert brier_skill([0.25] * 4, storms, 0.25) == 0
    assert brier_skill([0.5] * 4, storms, 0.25) == pytest.approx(-1 / 3)
    for verify in (lambda p: brier_skill(p, storms, 0.25), lambda p: reliability(p, storms)):
        with pytest.raises(ValueError, match="not percentages"):
            verify([90, 10, 10, 10])
