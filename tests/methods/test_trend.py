"""A trend's slope and interval, against scipy and against simulation."""

import numpy as np
import pytest
from calibration import persistent
from scipy import optimize, signal, stats
from statsmodels.tsa.stattools import acf

from climate_memoranda.methods.changes import trend


def test_the_slope_is_that_of_least_squares_across_gaps():
    rng = np.random.default_rng(0)
    years = np.r_[1900:1930, 1970:2000]
    values = 0.03 * years + rng.normal(size=60)
    values[5] = np.nan
    known = ~np.isnan(values)
    plain = stats.linregress(years[known], values[known])
    found = trend(years, values)
    assert found.estimate == pytest.approx(10 * plain.slope)
    assert found.p_value >= plain.pvalue


def test_the_interval_holds_in_persistent_years_where_the_plain_one_fails():
    years = np.flatnonzero(np.arange(80) % 9 > 0)
    records = persistent(np.random.default_rng(1), (1000, 80), 0.4)[:, years]
    ours = np.array([trend(years, record).p_value for record in records])
    plain = np.array([stats.linregress(years, record).pvalue for record in records])
    assert 0.07 < np.mean(ours < 0.1) < 0.15
    assert np.mean(plain < 0.1) > 0.2


@pytest.mark.parametrize("autocorrelation", [0.3, 0.6])
def test_the_tails_are_those_of_the_effective_sample_size(autocorrelation):
    years = np.arange(200)
    values = 0.01 * years + persistent(np.random.default_rng(2), (1, 200), autocorrelation)[0]
    found = trend(years, values)

    def misfit(freedom):
        """An interval and a p-value agree only on the degrees of freedom that made them both."""
        standard_error = (found.high - found.estimate) / stats.t.ppf(0.95, freedom)
        return stats.t.isf(found.p_value / 2, freedom) - found.estimate / standard_error

    r = acf(signal.detrend(values), nlags=1)[1]
    effective_n = len(years) * (1 - r) / (1 + r)
    assert optimize.brentq(misfit, 5, 1000) == pytest.approx(effective_n - 2, rel=0.15)
