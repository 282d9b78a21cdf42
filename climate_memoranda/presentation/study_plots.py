"""What a study's `plot` draws: the main figure of its paper."""

from __future__ import annotations

from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from climate_memoranda.methods.fits import sample_of
from climate_memoranda.methods.thresholds import percent_of
from climate_memoranda.presentation import scales
from climate_memoranda.presentation.maps import draw_stations
from climate_memoranda.presentation.style import BLUE, GREY, ORANGE, SKY, literal
from climate_memoranda.records.seasons import NEW_YEAR, season_day

_MAP_LABELS = {
    "mean": "Mean date of the first snowfall",
    "s": "Standard deviation (days)",
    "n": "Number of seasons",
    "p": "Share of seasons with such a snowfall",
}
_MOST_STATIONS_NAMED = 40
_MOST_NAMES_ON_A_MAP = 15
_FEWEST_DAYS_DRAWN = 5


def draw(study: Any, column: str | None) -> Any:
    """Do the work of a study's `plot`."""
    axes: Any
    if study.paper == "thom1957":
        axes = _thom1957(study, column or ".10")
    elif column is None:
        axes = _FIGURES[study.paper](study)
    else:
        raise ValueError("Only the map of Thom's table has a column to choose. Leave out column=.")
    if isinstance(axes, Axes):
        axes.set_title(literal(study.title), wrap=True)
    else:
        axes[0].figure.suptitle(literal(study.title), wrap=True)
    return axes


def _colours(count: int) -> np.ndarray:
    return mpl.colormaps["viridis"](np.linspace(0, 0.9, count))


def _wr74(study: Any) -> np.ndarray:
    columns = min(4, len(study.fits))
    rows = -(-len(study.fits) // columns)
    size = (max(2.5 * columns, 6), 2 * rows + 1)
    axes = scales.new_axes(rows, columns, size, squeeze=False).ravel()
    for ax, (period, fit) in zip(axes, study.fits.items(), strict=False):
        observed = study.table[f"{period} O"]
        last = max(observed.idxmax(), fit.ppf(0.995), 4)
        days = observed.index[: int(last) + 1]
        shares = np.diff(observed[days], prepend=0)
        bars = ax.bar(days, 100 * shares, color=SKY, label="observed")
        (curve,) = ax.plot(days, 100 * fit.pmf(days), "k.-", markersize=4, lw=1, label="fitted")
        model = {"none": "none seen", "poisson": "Poisson"}.get(fit.model, fit.model)
        ax.set_title(f"{'Year' if period == 'Ann' else period}: {model}", fontsize="medium")
        ax.locator_params("x", integer=True, nbins=5)
    figure = axes[0].figure
    for spare in axes[len(study.fits) :]:
        spare.remove()
    axes = axes[: len(study.fits)]
    # The last panel takes the rest of its row, which suits the year's longer range of days.
    place = axes[-1].get_subplotspec()
    axes[-1].set_subplotspec(place.get_gridspec()[-1, place.colspan.start :])
    axes[-1].legend(handles=[bars, curve], frameon=False, fontsize="small")
    figure.supxlabel("Number of days", fontsize="medium")
    figure.supylabel("Share of years (%)", fontsize="medium")
    return axes


def _thom1957(study: Any, column: str) -> Axes:
    if column not in study.table:
        raise ValueError(f"column is {column!r}; give one of {', '.join(study.table)}.")
    if len(study.fits) == 1:
        (fit,) = study.fits.values()
        return fit.plot()

    values = study.table[column]
    are_dates = values.dtype.kind == "M"
    numbers = season_day(values) if are_dates else values
    label = _MAP_LABELS.get(column) or f"Date with a {float(column):.0%} chance of an earlier one"
    places = study.stations.loc[values.index]
    is_placed = places[["latitude", "longitude"]].notna().all(axis=1)
    if not is_placed.any():
        return _without_a_map(numbers, label, are_dates)

    ax = scales.new_axes(size=(8, 4.6))
    ax.figure.set_layout_engine("compressed")
    dots = draw_stations(ax, places["longitude"], places["latitude"], numbers)
    if numbers[is_placed].notna().any():
        colour_bar = ax.figure.colorbar(dots, ax=ax, label=label, shrink=0.8)
        if are_dates:
            scales.as_dates(colour_bar.ax.yaxis)
    if len(places) <= _MOST_NAMES_ON_A_MAP:
        _name_the_dots(ax, places[is_placed])
    remarks = []
    if numbers[is_placed].isna().any():
        remarks.append("A cross is a station with too little snow for a value.")
    if not is_placed.all():
        remarks.append(f"Not shown, for want of a position: {(~is_placed).sum():,}.")
    ax.figure.supxlabel(" ".join(remarks), fontsize="small")
    return ax


def _name_the_dots(ax: Axes, places: pd.DataFrame) -> None:
    for station, place in places.iterrows():
        name = place["name"] if isinstance(place["name"], str) else str(station)
        first_words = name.partition(",")[0].split()[:2]
        ax.annotate(
            literal(" ".join(first_words)),
            (place["longitude"], place["latitude"]),
            xytext=(0, 5),
            textcoords="offset points",
            horizontalalignment="center",
            fontsize="xx-small",
        )


def _without_a_map(numbers: pd.Series, label: str, are_dates: bool) -> Axes:
    """Rank the stations, as none has a position."""
    ranked = numbers.sort_values()
    ax = scales.new_axes(size=(7.5, 2 + 0.2 * min(len(ranked), _MOST_STATIONS_NAMED)))
    ax.plot(ranked.to_numpy(float), range(len(ranked)), "o", color=BLUE)
    if len(ranked) <= _MOST_STATIONS_NAMED:
        ax.set_yticks(range(len(ranked)), [literal(name) for name in ranked.index])
    if are_dates and ranked.notna().any():
        scales.as_dates(ax.xaxis)
    ax.set(xlabel=label, ylabel="Station", ylim=(-0.5, len(ranked) - 0.5))
    return ax


def _wr80(study: Any) -> np.ndarray:
    elements = {"max": "maximum", "min": "minimum"}
    shown = [short for short in elements if any(name.startswith(short) for name in study.fits)]
    axes = scales.new_axes(1, len(shown), (3 + 4 * len(shown), 5.5), squeeze=False).ravel()
    for ax, short in zip(axes, shown, strict=True):
        lines = {name[4:]: fit for name, fit in study.fits.items() if name.startswith(short)}
        for (limit, fit), colour in zip(lines.items(), _colours(len(lines)), strict=True):
            sample = sample_of(fit)
            if sample is not None:
                ax.plot(sample.x, percent_of(sample.values), ".", color=colour, ms=4, alpha=0.6)
            ends = np.array(fit.fitted_range)
            side = "≥" if fit.slope > 0 else "≤"
            degrees, _, unit = limit.partition(" ")
            ax.plot(ends, fit.percent(ends), color=colour, label=f"{side} {degrees} °{unit or 'F'}")
        scales.probability_paper(ax)
        ax.set(xlabel=f"Mean daily {elements[short]} of the month (°F)", ylim=(0.5, 99.5))
        ax.set_ylabel(f"Days with such a {elements[short]} (%)")
        ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return axes


def _baker1969(study: Any) -> Axes:
    ax = scales.new_axes(size=(8.5, 4.5))
    middle_days = NEW_YEAR + 5 * study.table.index - 3
    depths = study.table.columns
    # Neighbouring colours are alike, so the lines' styles differ too.
    for depth, colour, style in zip(depths, _colours(len(depths)), cycle(["-", "--", ":"])):
        ax.plot(middle_days, study.table[depth], style, color=colour, label=f"{depth:.3g} in")
    scales.as_dates(ax.xaxis)
    ax.set(xlabel="Date", ylabel="Chance of so much or more (%)", xlim=(NEW_YEAR, NEW_YEAR + 364))
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def _wr119(study: Any) -> np.ndarray:
    parts = study.table.index.unique("index")
    axes = scales.new_axes(1, len(parts), (1.5 + 3.3 * len(parts), 4), squeeze=False, sharey=True)
    for ax, part in zip(axes.ravel(), parts, strict=True):
        rows = study.table.loc[part].query(f"days >= {_FEWEST_DAYS_DRAWN}")
        percent = 100 * rows["frequency"]
        bars = (100 * rows[["low", "high"]].T - percent).abs()
        colour = BLUE if part == "K" else ORANGE
        ax.errorbar(rows.index, percent, bars, fmt="o", color=colour, markersize=4, lw=0.8)
        ax.set(xlabel="K index" if part == "K" else "Local Z index", ylim=(-3, 112))
        ax.set_yticks(range(0, 101, 20))
        if part == "ranked Z":
            ax.hlines(percent, rows["min"], rows["max"], color=GREY, linewidth=0.8)
            ax.set_title(
                f"Groups of {rows['days'].min()} days, and their ranges", fontsize="medium"
            )
            continue
        for centre, days in rows["days"].items():
            ax.text(centre, 103, str(days), fontsize="x-small", ha="center", rotation=90)
        ax.set_title(f"Classes of {part}, under their numbers of days", fontsize="medium")
    axes[0, 0].set_ylabel("Days with a storm (%), with 90% interval")
    return axes.ravel()


_FIGURES = {"wr74": _wr74, "wr80": _wr80, "baker1969": _baker1969, "wr119": _wr119}
