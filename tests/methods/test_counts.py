import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from climate_memoranda import fit_counts
from helpers import Ledger

ELY_SEPTEMBER = np.repeat(np.arange(9), [4, 11, 6, 1, 5, 2, 0, 0, 1])


def observed_counts(table, month):
    shares = Ledger("wr74").numbers(table)[f"{month} O"].dropna()
    return np.repeat(shares.index, np.diff(np.round(30 * shares), prepend=0).astype(int))


def statsmodels_k(counts):
    model = sm.NegativeBinomial(np.asarray(counts), np.ones(len(counts)))
    return 1 / model.fit(disp=False, gtol=1e-7, maxiter=200).params[1]


@pytest.fixture(scope="module")
def simulated():
    rng = np.random.default_rng(74)
    k, mean = rng.uniform(0.2, 12, (300, 1)), rng.uniform(0.05, 15, (300, 1))
    counts = rng.negative_binomial(k, k / (k + mean), (300, 30)).astype(float)
    counts[rng.random(counts.shape) < 0.1] = np.nan
    return counts


@pytest.mark.parametrize(
    ("table", "month", "printed_k"),
    [("3B", "Sep", 3.368), ("2A", "May", 2.228), ("3B", "Aug", 5.831), ("5A", "May", 2.277)],
)
def test_the_true_root_is_statsmodels_and_the_short_one_is_printed(table, month, printed_k):
    counts = observed_counts(table, month)
    assert fit_counts(counts).k == pytest.approx(statsmodels_k(counts), rel=1e-4)
    assert fit_counts(counts, as_printed=True).k == pytest.approx(printed_k, abs=0.0005)


def test_as_printed_gives_table_10():
    printed = Ledger("wr74").numbers("10")["cumulative"].dropna()
    fit = fit_counts(ELY_SEPTEMBER, as_printed=True)
    np.testing.assert_allclose(fit.cdf(np.arange(10)), printed, atol=0.00005)


def test_moments_are_kept_where_fisher_allows():
    fit = fit_counts(observed_counts("4B", "Jul"))
    assert (fit.method, round(fit.k, 3)) == ("moments", 6.750)


@pytest.mark.parametrize(
    ("counts", "model", "mean", "k"),
    [
        ([2, 3, 2, 3, 2, 3], "poisson", 2.5, np.nan),
        ([4] * 12, "poisson", 4, np.nan),
        ([0] * 30, "none", 0, np.nan),
        ([0, 0, 0, 1, 2, 9], "negative binomial", 2, 0.367),
        ([0, np.nan, 0, 0, 1, 2, None, 9], "negative binomial", 2, 0.367),
        (pd.Series([0, 0, pd.NA, 0, 1, 2, 9], dtype="Int64"), "negative binomial", 2, 0.367),
        (np.ma.masked_equal([0, 0, 99, 0, 1, 2, 9], 99), "negative binomial", 2, 0.367),
    ],
)
def test_known_cases(counts, model, mean, k):
    fit = fit_counts(counts)
    assert (fit.model, fit.mean) == (model, mean)
    assert fit.k == pytest.approx(k, abs=0.0005, nan_ok=True)
    assert fit.cdf(3) == pytest.approx(fit.distribution.cdf(3))
    assert fit.distribution.mean() == pytest.approx(mean)


def test_no_events_make_zero_certain():
    assert fit_counts([0] * 10).cdf([-1, 0, 5]).tolist() == [0, 1, 1]


@pytest.mark.parametrize("scale", [100, 100_000])
def test_no_limit_on_days_or_years(scale):
    counts = np.random.default_rng(1).negative_binomial(3, 3 / (3 + scale), 400)
    fit = fit_counts(counts)

    def likelihood(k):
        return stats.nbinom.logpmf(counts, k, k / (k + fit.mean)).sum()

    assert likelihood(fit.k) > max(likelihood(fit.k * 0.999), likelihood(fit.k * 1.001))


def test_the_polynomial_is_not_used_beyond_its_range():
    # At 400 years Eq. 12 is negative, and would reject Poisson for any counts at all.
    assert fit_counts([2, 3] * 200, as_printed=True).model == "poisson"


def test_as_printed_takes_its_limit_from_the_polynomial():
    # Chi-square is 16.94, between the exact 16.92 and Eq. 12's 17.00.
    counts = [1, 2, 5, 5, 5, 7, 8, 9, 10, 12]
    assert fit_counts(counts).model == "negative binomial"
    assert fit_counts(counts, as_printed=True).model == "poisson"


@pytest.mark.parametrize("as_printed", [False, True])
def test_rows_fit_together_as_they_do_alone(simulated, as_printed):
    together = fit_counts(simulated[:60], as_printed=as_printed)
    assert set(together.method) == {"", "moments", "maximum likelihood"}
    for i, row in enumerate(simulated[:60]):
        alone = fit_counts(row[~np.isnan(row)][::-1], as_printed=as_printed)
        assert together.model[i] == alone.model
        np.testing.assert_allclose(together.cdf(np.arange(8))[i], alone.cdf(np.arange(8)))


def test_the_root_maximises_the_likelihood_and_the_short_root_is_below_it(simulated):
    counts = simulated[fit_counts(simulated).method == "maximum likelihood"]
    fit = fit_counts(counts)

    def likelihood(k):
        return np.nansum(stats.nbinom.logpmf(counts.T, k, k / (k + fit.mean)), axis=0)

    assert (
        likelihood(fit.k) > np.maximum(likelihood(fit.k * 0.99), likelihood(fit.k * 1.01))
    ).all()
    assert not (fit_counts(counts, as_printed=True).k >= fit.k).any()


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ([1, 2, -9999, 3, 4], r"-9999 at position \[2\] is not a count"),
        ([1, 2, 2.5, 3, 4], "2.5 .* whole numbers"),
        ([1, 2, np.inf, 3, 4], "include infinity"),
        ([], "too short: 0"),
        ([1, 2, 3, 4, np.nan], "too short: 4"),
        ([[1, 2, 3, 4, 5], [1, np.nan, 3, 4, 5]], "Row 1 is too short"),
        (["1", "two", "3", "4", "5"], "must be numbers"),
        ([[1, 2, 3, 4, 5], [1, 2]], "equal length"),
        (7, "0 dimensions"),
        (np.ones((2, 2, 9)), "3 dimensions"),
        (pd.DataFrame(np.ones((30, 12))).rename_axis(columns="month"), r"table\.T"),
    ],
)
def test_bad_input_is_refused_with_its_cause(counts, message):
    with pytest.raises(ValueError, match=message):
        fit_counts(counts)


def test_sorting_the_counts_either_way_is_not_taken_for_persistence():
    counts = np.sort(np.random.default_rng(0).negative_binomial(3, 0.6, 30))
    in_runs = np.roll(counts, 1)
    rising, falling, persistent = (
        fit_counts(sample).interval(0) for sample in (counts, counts[::-1], in_runs)
    )
    assert falling == pytest.approx(rising)
    assert persistent[0] < rising[0] and persistent[1] > rising[1]
