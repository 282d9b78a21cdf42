"""The places that the finder knows, so that it never answers for one town with another's values."""

import re
from typing import Any

import pandas as pd
from cell_meanings import BAKER_TOWNS, states_of_sites, thom_names

import climate_memoranda as cm
from climate_memoranda.papers.printed import read_cells
from climate_memoranda.papers.printed_stations import WR74_TOWNS
from climate_memoranda.readers.noaa.names import STATE_NAMES
from helpers import paths

# Thom's table runs by state, and our copy has two gaps. Montana lacks its towns after Billings.
_STATES_LACKING = ["MT", "NE", "NV", "NH", "NJ", "NM", "WV", "WI", "WY", "AK"]


def places() -> dict[str, list[list[Any]]]:
    """The states and towns, in the order in which docs/_static/places.js reads their fields.

    Each says whether it would stand in a gap of our copy of Thom's table. The towns that the
    papers list come first, and then the other cities of the United States, from the largest.
    """
    cities = read_cells(paths.OBSERVED / "cities.csv.gz").query("country == 'US'")
    cities = cities.sort_values("population", key=pd.to_numeric, ascending=False, kind="stable")
    listed = _towns_listed()
    towns = dict.fromkeys([*listed, *zip(cities["name"], cities["state"], strict=True)])
    return {
        "states": [
            [name.title(), code, code in _STATES_LACKING] for code, name in STATE_NAMES.items()
        ],
        "towns": [
            [town, code, _is_in_a_gap(town, code), (town, code) in listed] for town, code in towns
        ],
    }


def _towns_listed() -> list[tuple[str, str]]:
    towns = [(town, "NV") for town in WR74_TOWNS.values()]
    for row, state in cm.thom_stations()["state"].items():
        towns += [(name.partition(",")[0], state) for name in (thom_names()[row], row)]
    # A site's name may end in its direction or its kind, as in "Ashton 1S" and "Avery RS".
    towns += [(re.sub(r" [\dA-Z]+$", "", site), state) for site, state in states_of_sites().items()]
    towns += BAKER_TOWNS.values()
    return [(part, state) for town, state in towns for part in town.split("-")]


def _is_in_a_gap(town: str, state: str) -> bool:
    if state == "NY":
        return town < "Binghamton"
    if state == "WA":
        return town > "Tatoosh Island"
    return state in _STATES_LACKING and town != "Billings"
