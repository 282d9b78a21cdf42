"""State outlines on ordinary matplotlib axes."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from helpers import paths


def draw_states(ax: Axes, states: str | Iterable[str] | None = None) -> None:
    """Outline the contiguous United States, or the `states` named by their two-letter codes.

    x is longitude and y is latitude, in degrees east and north, so plot on top with plain
    `ax.scatter(longitude, latitude)`. A degree of longitude is drawn cos(latitude) as long as one
    of latitude, at the middle of the map. The outlines are the US Census Bureau's, simplified to
    about 3 km.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> draw_states(ax, ["CO"])
    >>> ax.dataLim.extents.round().tolist()
    [-109.0, 37.0, -102.0, 41.0]
    """
    points = _outlines()
    if states is not None:
        codes = [str(code).upper() for code in ([states] if isinstance(states, str) else states)]
        unknown = sorted(set(codes) - set(points["state"]))
        if unknown or not codes:
            raise ValueError(
                f"There is no outline for {', '.join(unknown) or 'an empty list'}. Give two-letter "
                "codes of the 48 contiguous states or DC, such as ['NV', 'OR']."
            )
        points = points[points["state"].isin(codes)]
    rings = points.groupby(["state", "ring"])[["longitude", "latitude"]]
    lines = [ring.to_numpy() for _, ring in rings]
    ax.add_collection(LineCollection(lines, colors="0.6", linewidths=0.6, zorder=0.5))
    ax.margins(0.02)
    ax.locator_params(steps=[1, 2, 5, 10])
    middle = (points["latitude"].min() + points["latitude"].max()) / 2
    ax.set_aspect(1 / np.cos(np.radians(middle)))
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")


@cache
def _outlines() -> pd.DataFrame:
    return pd.read_csv(paths.OBSERVED / "states.csv.gz", encoding="utf-8")
