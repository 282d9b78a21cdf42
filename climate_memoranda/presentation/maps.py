"""State outlines, and stations' values, on ordinary matplotlib axes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from numpy.typing import ArrayLike

from climate_memoranda import paths
from climate_memoranda.records.validation import as_numbers

_SMALLEST_SIDE_DEGREES = 2
_MARGIN = 0.07


def draw_states(ax: Axes, states: str | Iterable[str] | None = None) -> None:
    """Outline the contiguous United States, or some of them.

    x is longitude and y is latitude, in degrees east and north, so plot on top with plain
    `ax.scatter(longitude, latitude)`. At the middle of the map, a degree of longitude is drawn
    cos(latitude) as long as one of latitude. The outlines are the US Census Bureau's, simplified
    to about 3 km.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes to draw on.
    states : str or list of str, optional
        Two-letter codes, such as "NV". The default is all 48 states and DC.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> draw_states(ax, ["CO"])
    >>> ax.dataLim.extents.round().tolist()
    [-109.0, 37.0, -102.0, 41.0]
    """
    points = _outlines() if states is None else _outlines_of(states)
    rings = points.groupby(["state", "ring"])[["longitude", "latitude"]]
    lines = [ring.to_numpy() for _, ring in rings]
    ax.add_collection(LineCollection(lines, colors="0.6", linewidths=0.6, zorder=0.5))
    ax.margins(0.02)
    ax.locator_params(steps=[1, 2, 5, 10])
    ax.set_aspect(1 / np.cos(np.radians(_middle(points["latitude"]))))
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")


def draw_stations(
    ax: Axes, longitude: ArrayLike, latitude: ArrayLike, values: ArrayLike, cmap: str = "viridis"
) -> PathCollection:
    """Colour stations by their values, on a map that just holds them.

    Only the contiguous United States have outlines.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes to draw on.
    longitude, latitude : array_like
        Degrees east and north. A station with no position is left out.
    values : array_like
        One value for each station. A station with NaN is a small grey cross.
    cmap : str, default "viridis"
        The name of a matplotlib colour map.

    Returns
    -------
    matplotlib.collections.PathCollection
        The coloured dots, from which a colour bar can be made.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> dots = draw_stations(ax, [-119.8, -115.8], [39.5, 40.8], [43, 42.5])
    >>> _ = ax.figure.colorbar(dots, label="Days a year")
    """
    x, y, value = (as_numbers(each, "stations") for each in (longitude, latitude, values))
    placed = (abs(y) <= 90) & (abs(x) <= 360)
    if not placed.any():
        raise ValueError("No station has a position. Give longitudes, then latitudes, in degrees.")
    x = _kept_together(x[placed])
    y = y[placed]
    value = value[placed]

    draw_states(ax)
    size = np.clip(3000 / len(x), 2, 45)
    known = ~np.isnan(value)
    ax.scatter(x[~known], y[~known], size / 2, "0.45", marker="x", linewidths=0.8)
    # An edge keeps the palest dots in sight, but it would blacken a dense network.
    edge = 0.4 if size > 10 else 0
    dots = ax.scatter(
        x[known], y[known], size, value[known], cmap=cmap, edgecolors="0.25", linewidths=edge
    )
    _frame(ax, x, y)
    return dots


def _kept_together(longitude: np.ndarray) -> np.ndarray:
    """Number longitudes so that the Aleutians and Guam lie west of Alaska, not across the world."""
    usual = (longitude + 180) % 360 - 180
    all_west = usual % -360
    if np.ptp(all_west) < min(np.ptp(usual) - 1, 240):
        return all_west
    return usual


def _frame(ax: Axes, longitude: np.ndarray, latitude: np.ndarray) -> None:
    """Set the map's limits and shape, so that it just holds these positions."""
    degree_of_longitude = max(np.cos(np.radians(_middle(latitude))), 0.2)
    # Neither side is under half the other, so that stations along a line still get a map.
    width = np.ptp(longitude) * degree_of_longitude
    width = max(width, np.ptp(latitude) / 2, _SMALLEST_SIDE_DEGREES)
    height = max(np.ptp(latitude), width / 2, _SMALLEST_SIDE_DEGREES)

    both_ways = np.array([-1, 1]) * (0.5 + _MARGIN)
    west, east = _middle(longitude) + both_ways * width / degree_of_longitude
    south, north = np.clip(_middle(latitude) + both_ways * height, -92, 92)
    ax.set_xlim(west, east)
    ax.set_ylim(south, north)
    ax.set_aspect(1 / degree_of_longitude)
    ax.locator_params(nbins=5)


def _middle(degrees: np.ndarray | pd.Series) -> float:
    return (degrees.min() + degrees.max()) / 2


def _outlines_of(states: str | Iterable[str]) -> pd.DataFrame:
    if isinstance(states, str):
        states = [states]
    codes = {str(code).upper() for code in states}
    points = _outlines()
    unknown = sorted(codes - set(points["state"]))
    if unknown or not codes:
        raise ValueError(
            f"There is no outline for {', '.join(unknown) or 'an empty list'}. Give two-letter "
            "codes of the 48 contiguous states or DC, such as ['NV', 'OR']."
        )
    return points[points["state"].isin(codes)]


@cache
def _outlines() -> pd.DataFrame:
    return pd.read_csv(paths.OBSERVED / "states.csv.gz", encoding="utf-8")
