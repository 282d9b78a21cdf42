import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

import helpers
from helpers import maps


def drawn(states=None):
    ax = Figure().subplots()
    maps.draw_states(ax, states)
    return ax


def rings(states=None):
    return drawn(states).collections[0].get_segments()


def test_the_whole_map_spans_the_contiguous_states():
    ax = drawn()
    assert ax.dataLim.extents == pytest.approx([-124.7, 24.6, -67.0, 49.4], abs=0.3)
    assert ax.get_xlim()[0] < -124.7 and ax.get_xlim()[1] > -67
    assert "Longitude" in ax.get_xlabel() and "Latitude" in ax.get_ylabel()


def test_wyoming_has_its_legal_borders_and_its_true_shape():
    ax = drawn("wy")
    assert ax.dataLim.extents == pytest.approx([-111.05, 41, -104.05, 45], abs=0.02)
    assert ax.get_aspect() == pytest.approx(1 / np.cos(np.radians(43)), abs=0.001)


def test_every_outline_is_closed():
    assert all((ring[0] == ring[-1]).all() for ring in rings())


@pytest.mark.parametrize(
    ("states", "named"), [(["NV", "AK"], "AK"), ("Ohio", "OHIO"), ([], "empty")]
)
def test_a_state_without_an_outline_is_named(states, named):
    with pytest.raises(ValueError, match=f"{named}.*two-letter"):
        drawn(states)


def test_the_stations_are_the_rows_of_table_1():
    assert list(maps.thom_stations().index) == list(helpers.Ledger("thom1957").printed("1").index)


def test_every_station_lies_in_its_state_or_on_its_shore():
    for state, stations in maps.thom_stations().groupby("state"):
        outline = rings(state)
        for name, point in stations[["longitude", "latitude"]].iterrows():
            inside = any(Path(ring).contains_point(tuple(point)) for ring in outline)
            to_shore = np.hypot(*(np.vstack(outline) - point.to_numpy()).T).min()
            assert inside or to_shore < 0.25, name


def test_every_id_is_a_noaa_station_in_that_city(samples):
    noaa = pd.read_fwf(
        samples / "normals" / "allstations.txt.gz",
        colspecs=[(0, 11), (12, 20), (21, 30)],
        names=["ghcn_id", "latitude", "longitude"],
        index_col=0,
        encoding="utf-8",
        compression="gzip",
    )
    ours = maps.thom_stations().query("ghcn_id != ''").set_index("ghcn_id")
    assert ours.index.is_unique and len(ours) > 100
    apart = ours[["latitude", "longitude"]] - noaa.loc[ours.index]
    east = apart["longitude"] * np.cos(np.radians(ours["latitude"]))
    assert (111 * np.hypot(east, apart["latitude"])).max() < 25


@pytest.mark.parametrize("station", ["USW00024281", " usw00024281", "GHCND:USW00024281"])
def test_an_id_finds_the_printed_row(station):
    row = maps.thom_row(station)
    assert row.name == "Seattle, Wash."
    assert list(row) == ["1/2", "29.3", "51", ".7255", "11/20", "12/2", "12/27", ""]
    assert "model-matched" in str(helpers.report(row))


@pytest.mark.parametrize("name", ["Cañero, Ill.", "cairo, ill."])
def test_a_name_is_found_as_printed_and_as_read(name):
    assert maps.thom_row(name)["mean"] == "12/30"


@pytest.mark.parametrize("station", [None, "", " ", "USW00023154", "Burlington"])
def test_other_stations_have_no_row(station):
    assert maps.thom_row(station) is None


def test_a_number_is_not_a_station():
    with pytest.raises(ValueError, match="as text"):
        maps.thom_row(94728)


def test_a_doubtful_row_says_so():
    assert "another station's" in str(helpers.report(maps.thom_row("USW00014860")))
    assert not helpers.report(maps.thom_row("Denver, Colo."))


def test_a_wrong_date_is_given_as_printed_with_the_right_one_reported():
    row = maps.thom_row("USW00094728")
    assert row[".05"] == "11/30" and "give 11/20" in str(helpers.report(row))
