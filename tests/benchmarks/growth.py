"""Jobs on simulated input of a given size, to see how their cost grows."""

import contextlib
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
from peers import simulated_counts, simulated_maxima

import climate_memoranda as cm
from helpers.paths import OBSERVED


@contextlib.contextmanager
def scratch():
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def peak_bytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def simulated_soundings(count):
    pressure = np.tile(np.linspace(920, 100, 60), count)
    temperature = 50 * np.log(pressure / 600) + np.random.default_rng(96).normal(size=len(pressure))
    times = pd.date_range("1950", periods=count, freq="12h").repeat(60)
    levels = {"pressure_hpa": pressure, "temperature_c": temperature, "dewpoint_c": temperature - 8}
    return pd.DataFrame(
        {"station": pd.Categorical(["A"]).repeat(len(times)), "time": times, **levels}
    )


def daily_file(years, folder):
    file = folder / f"{years}.csv"
    simulated_maxima(years).rename_axis("date").to_frame("tmax_f").to_csv(file)
    return file


def counts(size, _):
    series = simulated_counts(10_000 * size)
    return lambda: cm.fit_counts(series)


def indices(size, _):
    levels = simulated_soundings(4000 * size)
    return lambda: (cm.precipitable_water(levels), cm.k_index(levels))


def threshold_days(size, _):
    maxima = simulated_maxima(150 * size)
    return lambda: cm.days_beyond(maxima, at_least=90)


def reading_days(size, folder):
    file = daily_file(15 * size, folder)
    return lambda: cm.read_daily(file)


def reading_soundings(size, folder):
    file = folder / f"{size}.csv"
    simulated_soundings(500 * size).round({"pressure_hpa": 1}).to_csv(file, index=False)
    return lambda: cm.read_soundings(file)


def stations(size, folder):
    files = [daily_file(30, folder)] * 5 * size
    return lambda: cm.summarize_stations(files, progress=False)


def first_snowfalls(size, _):
    files = [OBSERVED / "greer.dly.gz"] * 5 * size
    return lambda: cm.redo_thom1957(files, progress=False)


JOBS = {
    "`fit_counts`, from 10,000 series": counts,
    "`precipitable_water` and `k_index`, from 4,000 soundings": indices,
    "`days_beyond`, from 150 years": threshold_days,
    "`read_daily`, from 15 years of CSV": reading_days,
    "`read_soundings`, from 500 soundings as CSV": reading_soundings,
    "`summarize_stations`, from 5 stations": stations,
    "`redo_thom1957`, from 5 stations": first_snowfalls,
}
