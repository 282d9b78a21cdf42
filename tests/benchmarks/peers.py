"""Each job, the library that does it otherwise, and the check that the two agree."""

import contextlib
import gzip
import io
import subprocess
import sys
import zipfile
from collections.abc import Callable
from dataclasses import dataclass

import igra_station
import nbformat
import numpy as np
import pandas as pd

import climate_memoranda as cm
from climate_memoranda.methods.gev import simulated_climates
from helpers.cli import main
from helpers.notebooks import execute
from helpers.paths import OBSERVED, PAPERS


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


def counts(_samples, _folder):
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
    return Contest(job, 300, lambda: cm.fit_counts(series), theirs, agree)


def soundings(samples, _folder):
    from metpy import calc
    from metpy.units import units

    levels = cm.read_soundings(sorted((samples / "soundings" / "tucson").iterdir()))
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
        return cm.precipitable_water(levels), cm.k_index(levels)

    job = f"`precipitable_water` and `k_index`, {len(profiles):,} Tucson soundings; MetPy"
    return Contest(job, 200, ours, theirs, agree)


def unpacked(files, folder):
    """Copies of gzipped files, as they lie in NOAA's archive once that is unpacked."""
    copies = [folder / f"{file.parent.name}-{file.stem}" for file in files]
    for file, copy in zip(files, copies, strict=True):
        copy.write_bytes(gzip.decompress(file.read_bytes()))
    return copies


def network_files(samples):
    return sorted([*(samples / "coop").glob("*.dly.gz"), *(samples / "network").glob("*.dly.gz")])


def bare_decoding(file):
    """The values of five elements, by line and day, with no check, flag, date or unit."""
    lines = np.fromfile(file, np.uint8).reshape(-1, 270)
    elements, values = lines[:, 17:21].copy().view("S4").ravel(), {}
    for element in (b"TMAX", b"TMIN", b"SNOW", b"WT03", b"WT05"):
        cells = lines[elements == element, 21:269].reshape(-1, 31, 8)[..., :5].copy()
        digits = np.where(cells >= ord("0"), cells - ord("0"), 0)
        size = digits @ np.array([10_000, 1000, 100, 10, 1], np.int32)
        values[element] = np.where((cells == ord("-")).any(axis=-1), -size, size)
    return values


def network(samples, folder):
    files = unpacked(network_files(samples), folder)

    def theirs():
        return [bare_decoding(file)[b"TMAX"] for file in files]

    def agree(rows, maxima):
        assert rows["error"].isna().all()
        known = [np.round(0.18 * tenths[tenths != -9999] + 32) for tenths in maxima]
        apart = abs(rows["days_90f_per_year"] - [365.25 * (f >= 90).mean() for f in known])
        # Not equal, because the bare count takes flagged days and incomplete years too.
        assert apart.median() < 1 and apart.max() < 8, apart.describe()
        return f"hot days a median of {apart.median():.1f} a year apart"

    def ours():
        return cm.summarize_stations(files, progress=False)

    job = f"`summarize_stations`, {len(files)} unpacked .dly files; `np.fromfile` and bare decoding"
    return Contest(job, 1 / 4, ours, theirs, agree, repeats=3, peer_repeats=3)


def thom(samples, folder):
    files = unpacked(network_files(samples), folder)

    def agree(study, rows):
        p = rows["first_snow_p"].dropna()
        np.testing.assert_array_equal(study.table["p"], p)
        return f"p equal at all {len(p)} stations"

    def ours():
        return cm.redo_thom1957(files, progress=False)

    def theirs():
        return cm.summarize_stations(files, progress=False)

    job = f"`redo_thom1957`, {len(files)} unpacked .dly files; our own `summarize_stations`"
    return Contest(job, 1, ours, theirs, agree, repeats=3, peer_repeats=3)


def gev(_samples, _folder):
    from pyextremes import EVA

    maxima = cm.annual_maxima(cm.read_daily(OBSERVED / "clemson.csv.gz")["tmax_f"]).dropna()
    dated = maxima.set_axis(pd.to_datetime(maxima.index.astype(str) + "-07-01"))

    def ours():
        # Without this, every run but the first would reuse the simulated records.
        simulated_climates.cache_clear()
        fit = cm.fit_gev(maxima)
        return fit.return_level(50), *fit.interval(50)

    def theirs():
        model = EVA.from_extremes(dated, "BM", "high", block_size="365.2425D")
        model.fit_model(distribution="genextreme")
        return model.get_return_value(50, alpha=0.9, n_samples=1000)

    def agree(*answers):
        np.testing.assert_allclose(*answers, atol=1.5)
        return "; ".join("{:.1f} °F ({:.1f} to {:.1f})".format(*each) for each in answers)

    job = (
        f"`fit_gev`, 50-year level and limits from {len(maxima)} years; pyextremes, 1,000 resamples"
    )
    return Contest(job, 200, ours, theirs, agree)


def igra(_samples, folder):
    file = folder / "station.zip"
    placed = igra_station.write(file)

    def theirs():
        with zipfile.ZipFile(file) as archive:
            return archive.read(archive.namelist()[0]).count(b"\n")

    def agree(levels, lines):
        assert levels == placed and lines == igra_station.FULL_STATION * (igra_station.LEVELS + 1)
        return f"all {levels:,} levels with a pressure are read{peak_of_reading(file)}"

    job = "`read_soundings`, a simulated IGRA station; unzipping it and counting its lines"
    return Contest(job, 1 / 5, lambda: len(cm.read_soundings(file)), theirs, agree, 2, 2)


def peak_of_reading(file):
    """The peak resident memory of a new process that reads the soundings, where Linux tells it."""
    if sys.platform != "linux":
        return ""
    program = "import sys, climate_memoranda as cm; cm.read_soundings(sys.argv[1]); "
    program += "print(open('/proc/self/status', encoding='ascii').read())"
    status = subprocess.check_output([sys.executable, "-c", program, file], encoding="ascii")
    return f", in {int(status.partition('VmHWM:')[2].split()[0]) * 1024 / 1e9:.2f} GB"


def dly(samples, folder):
    (file,) = unpacked([samples / "daily" / "USW00094728.dly.gz"], folder)

    def theirs():
        days = [(21 + 8 * day, 26 + 8 * day) for day in range(31)]
        return pd.read_fwf(
            file, colspecs=[(0, 11), (11, 15), (15, 17), (17, 21), *days], header=None
        )

    def agree(daily, table):
        known = daily["tmax_f"].dropna()
        months = pd.MultiIndex.from_arrays([known.index.year, known.index.month])
        lines = table[table[3] == "TMAX"].set_index([1, 2]).loc[months].iloc[:, 2:].to_numpy()
        tenths = lines[np.arange(len(known)), known.index.day - 1]
        np.testing.assert_array_equal(known, np.round(0.18 * tenths + 32))
        return f"all {len(known):,} maxima equal"

    job = "`read_daily`, Central Park unpacked; `pandas.read_fwf` of the 35 fields that are no flag"
    return Contest(job, 15, lambda: cm.read_daily(file), theirs, agree, peer_repeats=3)


def dly_with_flags(samples, _folder):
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

    job = "`read_daily`, Central Park gzipped; `pandas.read_fwf` of all 128 fields"
    return Contest(job, 10, lambda: cm.read_daily(file), theirs, agree, peer_repeats=3)


def threshold_days(_samples, _folder):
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
    return Contest(job, 25, lambda: cm.days_beyond(maxima, at_least=90), theirs, agree, 7, 3)


def verification(_samples, _folder):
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


# Each takes the folder of samples and a scratch folder.
CONTESTS = {
    "counts": counts,
    "indices": soundings,
    "dly": dly,
    "dly-flags": dly_with_flags,
    "network": network,
    "thom": thom,
    "gev": gev,
    "igra": igra,
    "days": threshold_days,
    "verify": verification,
}
NEED_SAMPLES = {"indices", "dly", "dly-flags", "network", "thom"}
