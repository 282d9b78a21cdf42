"""State outlines on ordinary matplotlib axes, and where Thom's snowfall stations are."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from helpers import paths
from helpers.reporting import noted
from helpers.verdicts import read_cells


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
    middle = (points["latitude"].min() + points["latitude"].max()) / 2
    ax.set_aspect(1 / np.cos(np.radians(middle)))
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")


def thom_stations() -> pd.DataFrame:
    """The 128 stations in our copy of Thom's (1957) Table 1, indexed by their names as printed.

    `latitude` and `longitude`, in degrees, are those of the Census `place`, not of the gauge.
    `reading` mends a garbled name, `ghcn_id` is a first-order GHCN-Daily station of the same city,
    and `caution` says why a row as a whole is in doubt. These three are model-labelled,
    and empty where there is nothing to say.

    >>> thom_stations().loc["Arlene, Tex.", ["reading", "ghcn_id"]].tolist()
    ['Abilene, Tex.', 'USW00013962']
    """
    stations = read_cells(paths.OBSERVED / "thom_stations.csv").set_index("station")
    return stations.astype({"latitude": float, "longitude": float})


def thom_row(station: str | None) -> pd.Series | None:
    """Thom's (1957) Table 1 row for a GHCN-Daily ID or a station's name; None if it has none.

    The cells are text, as printed, with dates as month/day: `mean`, `s`, `n`, `p` and the
    quantiles `.05`, `.10`, `.30` and `.90`. `helpers.report(row)` gives any doubts about it.

    >>> row = thom_row("USW00094728")
    >>> row.name, row["mean"], row["s"]
    ('New York, N. Y.', '12/19', '17.5')
    >>> thom_row("USW00023154") is None
    True
    """
    if not isinstance(station, str | None):
        raise ValueError(f"Give a station's ID or name as text, not a {type(station).__name__}.")
    wanted = (station or "").strip().upper().removeprefix("GHCND:")
    stations = thom_stations().reset_index()
    known_as = stations[["station", "reading", "ghcn_id"]].map(str.upper)
    matches = stations[(known_as == wanted).any(axis="columns")]
    if not wanted or matches.empty:
        return None
    match = matches.iloc[0]
    notes = [match["caution"]] if match["caution"] else _doubtful_dates(match["station"])
    if match["reading"]:
        notes.append(f"{match['station']} is read as {match['reading']}")
    if wanted == match["ghcn_id"]:
        notes.append(
            f"{wanted} is model-matched to Thom's {match['station']} by city; "
            "his gauge may have stood elsewhere in it."
        )
    cells = read_cells(paths.DATA / "printed" / "thom1957" / "1.csv")
    row = cells[cells["row"] == match["station"]].set_index("column")["printed"]
    return noted(row.rename(match["station"]).rename_axis(None), notes)


def _doubtful_dates(station: str) -> list[str]:
    errata = read_cells(paths.DATA / "errata.csv")
    return [
        f"The {cell.column} date is printed as {cell.printed}, but the row's mean, s and p give "
        f"{cell.recomputed or 'none'}."
        for cell in errata[
            (errata["paper"] == "thom1957") & (errata["row"] == station)
        ].itertuples()
    ]


@cache
def _outlines() -> pd.DataFrame:
    return pd.read_csv(paths.OBSERVED / "states.csv.gz", encoding="utf-8")
