"""Each job, the library that does it otherwise, and the check that the two agree."""

import contextlib
import io
from collections.abc import Callable
from dataclasses import dataclass

import nbformat
import numpy as np
import pandas as pd

import helpers
from helpers.cli import main
from helpers.papers.execution import PAPERS, execute


@dataclass
class Contest:
    job: str
    target: float
    ours: Callable
    theirs: Callable
    agree: Callable
    repeats: int = 7
    peer_repeats: int = 1


def simulated_counts(series):
    return np.random.default_rng(74).negative_binomial(2, 0.35, (series, 30))


def simulated_maxima(years):
    days = pd.date_range("1871", f"{1870 + years}-12-31")
    seasonal = 65 - 25 * np.cos(2 * np.pi * days.day_of_year / 365)
    return pd.Series(np.round(seasonal + np.random.default_rng(80).normal(0, 8, len(days))), days)


def counts():
    import statsmodels.api as sm

    series, ones = simulated_counts(10_000), np.ones(30)

    def theirs():
        return np.array([sm.NegativeBinomial(x, ones).fit(disp=False).params for x in series])

    def agree(fit, params):
        # Only these series are fitted by likelihood on both sides.
        both = fit.method == "maximum likelihood"
        close = np.isclose(fit.k[both], 1 / params[both, 1], rtol=0.001)
        assert close.mean() > 0.99, close.mean()
        return f"k within 0.1% on {close.sum():,} of {both.sum():,} likelihood fits"

    job = "`fit_counts`, 10,000 simulated series of 30; statsmodels `NegativeBinomial`"
    return Contest(job, 300, lambda: helpers.fit_counts(series), theirs, agree)


def soundings(samples):
    from metpy import calc
    from metpy.units import units

    levels = helpers.read_soundings(sorted((samples / "soundings" / "tucson").iterdir()))
    # Splitting and attaching units are done beforehand, and so cost MetPy nothing.
    profiles = [
        (p * units.hPa, t * units.degC, td * units.degC)
        for _, one in levels.groupby(["station", "time"])
        for p, t, td in [one[["pressure_hpa", "temperature_c", "dewpoint_c"]].to_numpy().T]
    ]

    def theirs():
        answers = np.full((len(profiles), 2), np.nan)
        for i, (p, t, td) in enumerate(profiles):
            with contextlib.suppress(ValueError):
                answers[i, 0] = calc.precipitable_water(p, td, top=400 * units.hPa).m_as("inch")
            answers[i, 1] = calc.k_index(p, t, td).m_as("degC")
        return answers

    def agree(ours, answers):
        water, k = (ours[0] / answers[:, 0]).dropna(), (ours[1] - answers[:, 1]).dropna()
        assert min(len(water), len(k)) > 4200 and water.between(0.97, 1).all()
        assert k.abs().max() < 0.1
        return f"K within 0.1 on {len(k):,}; water within 3% on {len(water):,}"

    def ours():
        return helpers.precipitable_water(levels), helpers.k_index(levels)

    job = f"`precipitable_water` and `k_index`, {len(profiles):,} Tucson soundings; MetPy"
    return Contest(job, 200, ours, theirs, agree)


def dly(samples):
    file = samples / "daily" / "USW00094728.dly.gz"

    def theirs():
        widths = [11, 4, 2, 4, *[5, 1, 1, 1] * 31]
        return pd.read_fwf(file, widths=widths, header=None, compression="gzip")

    def agree(daily, table):
        maxima = table[table[3] == "TMAX"]
        tenths, flags = maxima.iloc[:, 4::4].to_numpy(), maxima.iloc[:, 6::4]
        fahrenheit = np.round(0.18 * tenths[(tenths != -9999) & flags.isna()] + 32)
        np.testing.assert_array_equal(daily["tmax_f"].dropna(), fahrenheit)
        return f"all {len(fahrenheit):,} maxima equal"

    job = "`read_daily`, Central Park's .dly; `pandas.read_fwf`"
    return Contest(job, 10, lambda: helpers.read_daily(file), theirs, agree, peer_repeats=3)


def threshold_days():
    import xarray
    from xclim.indicators.atmos import tx_days_above

    maxima = simulated_maxima(150)
    maxima.index = maxima.index.as_unit("ns")
    attributes = {"units": "degF", "standard_name": "air_temperature"}
    array = xarray.DataArray(maxima.rename_axis("time"), attrs=attributes)

    def theirs():
        return tx_days_above(array, thresh="89.5 degF", freq="MS").to_numpy()

    def agree(ours, answer):
        np.testing.assert_array_equal(ours, answer)
        return f"all {len(answer):,} months equal"

    job = "`days_beyond`, 150 simulated years; xclim `tx_days_above`"
    return Contest(job, 25, lambda: helpers.days_beyond(maxima, at_least=90), theirs, agree, 7, 3)


def verification():
    def ours():
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return main(["verify"])

    def theirs():
        cell = nbformat.v4.new_code_cell("import numpy, scipy.stats, pandas, matplotlib.pyplot")
        return [execute(nbformat.v4.new_notebook(cells=[cell])).error for _ in PAPERS]

    def agree(status, errors):
        assert status == 0 and not any(errors)
        return "all run without error"

    job = "`memoranda verify`; five notebooks that only import"
    return Contest(job, 1 / 5, ours, theirs, agree, repeats=2, peer_repeats=2)
