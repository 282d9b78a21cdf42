"""Which of the papers' stations an analyst's station is, and what was printed for it.

Modern IDs are model-matched to the papers' towns; the instruments have often moved since.
"""

from __future__ import annotations

import re

import pandas as pd

from climate_memoranda import paths
from climate_memoranda.papers.printed import printed_numbers, read_cells, read_ledger
from climate_memoranda.records.reporting import noted

# These are in the order of WR-74's Tables 2 to 6.
WR74_TOWNS = {
    "USW00024121": "Elko",
    "USW00023154": "Ely",
    "USW00023169": "Las Vegas",
    "USW00023185": "Reno",
    "USW00024128": "Winnemucca",
}
# Each of Appendix B's codes has the WMO numbers and the call signs that sounding files use.
_BAKER = {
    "AMA": ("72363", "AMA"),
    "BGS": ("72265", "23041", "MAF", "BGS"),
    "ELP": ("72364", "72270", "EPZ", "ELP"),
    "SAT": ("72253", "SAT"),
    "ABQ": ("72365", "ABQ"),
}
# A cooperative station's ID holds its state's number. WR-80 covers only a corner of Montana.
_WR80 = {"USC0010": "ID", "USC0026": "NV", "USC0035": "OR", "USC0045": "WA"}


def wr74_printed(station: str | None, event: str) -> dict[str, str]:
    """Give WR-74's annual mean, and its chances of no "thunder" or no "hail" day, as text.

    The keys are "mean" and "chance of none in" a month or "a year"; another station has none. A
    value that our recomputation does not confirm is followed by ours.

    >>> wr74_printed("USW00024121", "thunder")["mean"]
    '24.23 (recomputed 21.100)'
    """
    town = WR74_TOWNS.get(station or "")
    if town is None:
        return {}
    text = _wr74_cells()
    annual_table = "8" if event == "thunder" else "9"
    # Row "0" is for no days, and a column that ends in " C" holds the computed chances.
    printed = {
        "mean": text["7", town, f"{event} mean"],
        "chance of none in a year": text[annual_table, "0", f"{town} C"],
    }
    if event == "thunder":
        number = 2 + list(WR74_TOWNS.values()).index(town)
        months = pd.concat([text[f"{number}A", "0"], text[f"{number}B", "0"]])
        for heading, chance in months.items():
            if heading.endswith(" C"):
                printed[f"chance of none in {heading[:3]}"] = chance
    return printed


def _wr74_cells() -> pd.Series:
    """Give each cell's text by table, row and column, with our value where it differs."""
    cells = read_ledger().query("paper == 'wr74'")
    cells = cells.set_index(["table", "row", "column"]).sort_index()
    confirmed = cells["verdict"].isin(["reproduced", "input"])
    with_ours = cells["printed"] + " (recomputed " + cells["recomputed"] + ")"
    return cells["printed"].where(confirmed, with_ours)


def wr80_region(station: str | None, name: str | None) -> str:
    """Give the `region` of `printed_model` for a GHCN-Daily ID and a name in NOAA's style.

    >>> wr80_region("USC00103732", None), wr80_region(None, "RENO AIRPORT, NV US")
    ('ID', 'NV')
    """
    if station in WR74_TOWNS:
        return "NV"
    prefix = (station or "")[:7]
    if prefix in _WR80:
        return _WR80[prefix]
    state = re.search(r"\b(ID|NV|OR|WA) US$", name or "")
    if state:
        return state[1]
    return "combined"


def baker_printed(station: str) -> pd.DataFrame | None:
    """Give a sounding station's percentages in Baker's Appendix B, by pentad and inches, or None.

    >>> print(baker_printed("USM00072363").loc[1, 0.25])
    22.0
    """
    pentads = range(1, 74)
    for code, names in _BAKER.items():
        any_name = "|".join(names)
        if re.fullmatch(f"(K|US[MW]000)?({any_name})", station.upper()):
            table = printed_numbers("baker1969", "B").rename(columns=float)
            rows = [f"{pentad} {code}" for pentad in pentads]
            return table.loc[rows].set_axis(pentads)
    return None


def thom_stations() -> pd.DataFrame:
    """List the 128 stations in our copy of Thom's (1957) Table 1.

    Returns
    -------
    pandas.DataFrame
        A row for each station, indexed by its name as printed. `latitude` and `longitude`, in
        degrees, are those of the Census `place`, not of the gauge. `reading` mends a garbled name,
        `ghcn_id` is a first-order GHCN-Daily station of the same city, and `caution` says why a
        row as a whole is in doubt. These three are model-labelled, and are empty where there is
        nothing to say.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.thom_stations().loc["Arlene, Tex.", ["reading", "ghcn_id"]].tolist()
    ['Abilene, Tex.', 'USW00013962']
    """
    stations = read_cells(paths.OBSERVED / "thom_stations.csv").set_index("station")
    return noted(stations.astype({"latitude": float, "longitude": float}), [])


def misnamed_rows() -> list[str]:
    """Give the rows of Thom's table whose names seem to stand one row too high.

    >>> misnamed_rows()[:2]
    ['Erie, Pa.', 'Harrisburg, Pa.']
    """
    return list(thom_stations().query("state == 'PA'").index)


def thom_row(station: str | None) -> pd.Series | None:
    """Give the row that Thom's (1957) Table 1 prints for a station.

    Parameters
    ----------
    station : str or None
        A GHCN-Daily ID, or a station's name as `thom_stations` lists it.

    Returns
    -------
    pandas.Series or None
        The cells as text, with dates as month/day: `mean`, `s` (days), `n`, `p` and the quantiles
        `.05`, `.10`, `.30` and `.90`. `report` gives any doubts about them. The result is None if
        the table lacks the station.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> row = cm.thom_row("USW00094728")
    >>> row.name, row["mean"], row["s"]
    ('New York, N. Y.', '12/19', '17.5')
    >>> cm.thom_row("USW00023154") is None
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
    name = match["station"]

    notes = [match["caution"]] if match["caution"] else _doubtful_dates(name)
    if match["reading"]:
        notes.append(f"{name} is read as {match['reading']}")
    if wanted == match["ghcn_id"]:
        notes.append(
            f"{wanted} was matched to Thom's {name} by its city, by an AI model. "
            "His gauge may have stood elsewhere in it."
        )

    cells = read_cells(paths.DATA / "printed" / "thom1957" / "1.csv")
    row = cells[cells["row"] == name].set_index("column")["printed"]
    return noted(row.rename(name).rename_axis(None), notes)


def _doubtful_dates(station: str) -> list[str]:
    errata = read_cells(paths.DATA / "errata.csv")
    in_row = (errata["paper"] == "thom1957") & (errata["row"] == station)
    notes = []
    for cell in errata[in_row].itertuples():
        recomputed = cell.recomputed or "none"
        notes.append(
            f"The {cell.column} date is printed as {cell.printed}, but the row's mean, s and p "
            f"give {recomputed}."
        )
    return notes
