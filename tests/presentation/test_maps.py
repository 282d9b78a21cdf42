import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

from helpers.papers import printed_stations
from helpers.presentation import maps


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
