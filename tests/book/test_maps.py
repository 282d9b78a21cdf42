import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

from climate_memoranda.papers import printed_stations
from climate_memoranda.presentation import maps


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


def test_every_station_lies_in_its_state_or_on_its_shore():
    for state, stations in printed_stations.thom_stations().groupby("state"):
        outline = rings(state)
        for name, point in stations[["longitude", "latitude"]].iterrows():
            inside = any(Path(ring).contains_point(tuple(point)) for ring in outline)
            to_shore = np.hypot(*(np.vstack(outline) - point.to_numpy()).T).min()
            assert inside or to_shore < 0.25, name


def stations(longitude, latitude, values):
    ax = Figure().subplots()
    return ax, maps.draw_stations(ax, longitude, latitude, values)


@pytest.mark.parametrize(
    ("longitude", "latitude", "widest"),
    [
        ([-119.8], [39.5], 4),
        ([240.2, -115.8], [39.5, 40.8], 6),
        ([173.2, -150], [52.8, 61.2], 45),
        ([-0.1, 13.4], [51.5, 52.5], 17),
        ([151.2, 115.9], [-33.9, -32], 42),
        ([0, 166.7], [-90, -77.9], 200),
    ],
    ids=["one", "east of Greenwich", "Aleutians", "Europe", "Australia", "pole"],
)
def test_the_map_just_holds_its_stations(longitude, latitude, widest):
    ax, dots = stations(longitude, latitude, latitude)
    x, y = dots.get_offsets().T
    assert list(x % 360) == pytest.approx(np.mod(longitude, 360))
    assert all(ax.viewLim.contains(*point) for point in zip(x, y, strict=True))
    assert ax.viewLim.width < widest


def test_an_unknown_value_is_a_cross_and_an_unknown_position_is_left_out():
    ax, dots = stations([-120, -118, np.nan, -999], [40, 41, np.nan, -999], [5, np.nan, 7, 8])
    assert dots.get_array().tolist() == [5]
    assert ax.collections[1].get_offsets().tolist() == [[-118, 41]]
    with pytest.raises(ValueError, match="longitudes, then latitudes"):
        stations([40], [-120], [5])
