"""The axes that the papers drew on: dates, probability paper and Gumbel's paper."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from scipy import special

from climate_memoranda.records.seasons import day_and_month, season_date

_PERCENTAGES = (0.1, 1, 5, 10, 25, 50, 75, 90, 95, 99, 99.9)
_RETURN_PERIODS = (1.1, 2, 5, 10, 20, 50, 100, 200, 500)
_MOST_DATE_TICKS = 7
_TINY = 1e-9


def new_axes(rows: int = 1, columns: int = 1, size: Any = (7.5, 4.2), **shared: Any) -> Any:
    """Make a figure whose labels fit, without changing the user's own settings."""
    _, axes = plt.subplots(rows, columns, figsize=size, layout="constrained", **shared)
    return axes


class _DateLocator(ticker.Locator):
    """Puts ticks on the first of each month, or on more days of it or fewer months, as fits."""

    def __call__(self) -> Any:
        first, last = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        days = np.arange(np.ceil(first), min(last, first + 1000) + 1e-6)
        dates = season_date(days)
        for days_of_month in ([1, 6, 11, 16, 21, 26], [1, 11, 21], [1, 15], [1]):
            ticks = days[dates.day.isin(days_of_month)]
            if len(ticks) <= _MOST_DATE_TICKS:
                return ticks if len(ticks) > 1 else days
        return ticks[:: -(-len(ticks) // _MOST_DATE_TICKS)]


def as_dates(axis: Axis) -> None:
    """Label an axis of days from 1 July with their dates."""
    axis.set_major_locator(_DateLocator())
    axis.set_major_formatter(lambda day, _: day_and_month(season_date(day)))


def probability_paper(ax: Axes) -> None:
    """Stretch a vertical axis of percentages, so that a normal curve is a straight line."""

    def deviate(percent: Any) -> Any:
        return special.ndtri(np.clip(percent / 100, _TINY, 1 - _TINY))

    ax.set_yscale("function", functions=(deviate, lambda z: 100 * special.ndtr(z)))
    ax.set_yticks(_PERCENTAGES, [f"{percent:g}" for percent in _PERCENTAGES])
    ax.set_ylim(0.05, 99.95)
    ax.grid(color="0.9")
    ax.set_axisbelow(True)


def gumbel_paper(ax: Axes, periods: np.ndarray) -> None:
    """Stretch a horizontal axis of return periods, so that Gumbel's curve is a straight line."""

    def variate(years: Any) -> Any:
        return -np.log(-np.log1p(-1 / np.clip(years, 1 + _TINY, None)))

    ax.set_xscale("function", functions=(variate, lambda y: -1 / np.expm1(-np.exp(-y))))
    ax.set_xticks(_RETURN_PERIODS, [f"{years:g}" for years in _RETURN_PERIODS])
    ax.set_xlim(periods.min(), periods.max())
    ax.grid(color="0.9")
    ax.set_axisbelow(True)
