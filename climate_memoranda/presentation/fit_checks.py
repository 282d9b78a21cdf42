"""What `plot(kind="check")` draws: a Q-Q plot, the residuals of a line, or a reliability plot."""

from __future__ import annotations

from functools import singledispatch
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import stats

from climate_memoranda.methods.discriminant import Discriminant
from climate_memoranda.methods.fits import Fit, Sample, sample_of
from climate_memoranda.methods.forecasts import Logistic
from climate_memoranda.methods.snowfall import FirstDateFit
from climate_memoranda.methods.storm_frequency import frequencies
from climate_memoranda.methods.thresholds import ProbitFit
from climate_memoranda.methods.trends import TrendFit
from climate_memoranda.presentation import scales
from climate_memoranda.presentation.style import BLUE, GREY, ORANGE, literal

# These are the library's own names for a Series, in the words of an axis.
_LABELS = {
    "tmax_f": "Maximum temperature (°F)",
    "tmin_f": "Minimum temperature (°F)",
    "mean tmax_f": "Mean daily maximum of the month (°F)",
    "mean tmin_f": "Mean daily minimum of the month (°F)",
    "snow_in": "Snowfall (in)",
    "precipitable_water_in": "Precipitable water (in)",
    "k_index_c": "K index",
    "z_index": "Z index",
}


def value_label(fit: Fit, default: str = "Value") -> str:
    """Label an axis with the name of the Series that was fitted."""
    sample = sample_of(fit)
    name = sample.name if sample else ""
    return _LABELS.get(name) or literal(name) or default


def fitted_z(fit: Discriminant, sample: Sample) -> pd.Series:
    """Give the index of each day that was fitted."""
    return fit.index(pd.DataFrame(sample.x, columns=fit.coefficients.index))


def _quantiles(ax: Axes, values: np.ndarray, ppf: Any, colour: Any, label: str = "") -> None:
    known = np.sort(values[~np.isnan(values)])
    expected = ppf((np.arange(len(known)) + 0.5) / len(known))
    ax.plot(expected, known, "o", color=colour, markersize=3.5, alpha=0.7, label=label)
    middle = np.median(known)
    ax.axline((middle, middle), slope=1, color=GREY, linewidth=0.8, zorder=1)
    ax.set(xlabel="Expected from the fit", ylabel="Observed")
    ax.set_title("Q-Q plot: a good fit follows the line")


@singledispatch
def draw_check(fit: Any, ax: Axes, colour: Any = "black") -> None:
    """Draw the check of one series' fit, which for a distribution is its Q-Q plot."""
    _quantiles(ax, fit._required_sample().values, fit.ppf, colour)
    ax.set_ylabel(value_label(fit, "Observed"))


@draw_check.register
def _first_dates(fit: FirstDateFit, ax: Axes) -> None:
    def ppf(q: np.ndarray) -> np.ndarray:
        return fit.mean_day + fit.s * stats.norm.ppf(q)

    _quantiles(ax, fit._required_sample().values, ppf, "black")
    scales.as_dates(ax.xaxis)
    scales.as_dates(ax.yaxis)
    ax.set(xlabel="Date expected from the fit", ylabel="Date observed")


@draw_check.register
def _discriminant(fit: Discriminant, ax: Axes) -> None:
    sample = fit._required_sample()
    z = fitted_z(fit, sample)
    departures = z - z.groupby(sample.values).transform("mean")
    for name, stormy, colour in (("quiet", False, BLUE), ("stormy", True, ORANGE)):
        normal = stats.norm(z[sample.values == stormy].mean(), departures.std())
        _quantiles(ax, z[sample.values == stormy].to_numpy(), normal.ppf, colour, f"{name} days")
    ax.set(xlabel="Z expected from two normal curves of one spread", ylabel="Z observed")


def _residuals(ax: Axes, x: np.ndarray, residuals: np.ndarray) -> None:
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(x, residuals, "ko", markersize=3.5)
    ax.set_title("Residuals: a good fit leaves no pattern")


@draw_check.register
def _probit(fit: ProbitFit, ax: Axes) -> None:
    sample = fit._required_sample()
    _residuals(ax, sample.x, sample.values - fit.intercept - fit.slope * sample.x)
    ax.set(
        xlabel=value_label(fit, "Monthly mean temperature"), ylabel="Observed less fitted (probits)"
    )


@draw_check.register
def _trend(fit: TrendFit, ax: Axes) -> None:
    sample = fit._required_sample()
    known = ~np.isnan(sample.values)
    _residuals(ax, sample.x[known], sample.values[known] - fit.predict(sample.x[known]))
    ax.locator_params("x", integer=True)
    ax.set(xlabel="Year", ylabel=f"Observed less fitted{' (days)' if fit.of_dates else ''}")


@draw_check.register
def _logistic(fit: Logistic, ax: Axes) -> None:
    sample = fit._required_sample()
    chance = np.ravel(fit.chance(sample.x))
    tenth = np.minimum(10 * chance, 9).astype(int)
    table = frequencies(pd.Series(sample.values), tenth, sample.blocks, level=0.9)
    bars = (table[["low", "high"]].T - table["frequency"]).abs()
    forecast = pd.Series(chance).groupby(tenth).mean()
    ax.plot([0, 1], [0, 1], color=GREY, linewidth=0.8, label="perfectly reliable")
    label = "observed, with 90% interval"
    ax.errorbar(forecast, table["frequency"], bars, fmt="ko", ms=3.5, lw=0.8, label=label)
    ax.set(xlabel="Fitted chance of a storm", ylabel="Share of days with a storm")
    ax.set_title("Reliability, on the days that were fitted")
