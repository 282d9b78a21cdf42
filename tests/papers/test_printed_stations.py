import numpy as np
import pandas as pd
import pytest

import climate_memoranda as cm
import helpers
from climate_memoranda.papers import printed_stations


def test_the_stations_are_the_rows_of_table_1():
    assert list(printed_stations.thom_stations().index) == list(
        helpers.Ledger("thom1957").printed("1").index
    )


def test_every_id_is_a_noaa_station_in_that_city(samples):
    noaa = pd.read_fwf(
        samples / "normals" / "allstations.txt.gz",
        colspecs=[(0, 11), (12, 20), (21, 30)],
        names=["ghcn_id", "latitude", "longitude"],
        index_col=0,
        encoding="utf-8",
        compression="gzip",
    )
    ours = printed_stations.thom_stations().query("ghcn_id != ''").set_index("ghcn_id")
    assert ours.index.is_unique and len(ours) > 100
    apart = ours[["latitude", "longitude"]] - noaa.loc[ours.index]
    east = apart["longitude"] * np.cos(np.radians(ours["latitude"]))
    assert (111 * np.hypot(east, apart["latitude"])).max() < 25


@pytest.mark.parametrize("station", ["USW00024281", " usw00024281", "GHCND:USW00024281"])
def test_an_id_finds_the_printed_row(station):
    row = printed_stations.thom_row(station)
    assert row.name == "Seattle, Wash."
    assert list(row) == ["1/2", "29.3", "51", ".7255", "11/20", "12/2", "12/27", ""]
    assert "by an AI model" in str(cm.report(row))


@pytest.mark.parametrize("name", ["Cañero, Ill.", "cairo, ill."])
def test_a_name_is_found_as_printed_and_as_read(name):
    assert printed_stations.thom_row(name)["mean"] == "12/30"


@pytest.mark.parametrize("station", [None, "", " ", "USW00023154", "Burlington"])
def test_other_stations_have_no_row(station):
    assert printed_stations.thom_row(station) is None


def test_a_number_is_not_a_station():
    with pytest.raises(ValueError, match="as text"):
        printed_stations.thom_row(94728)


def test_a_doubtful_row_says_so():
    assert "another station's" in str(cm.report(printed_stations.thom_row("USW00014860")))
    assert not cm.report(printed_stations.thom_row("Denver, Colo."))


def test_a_wrong_date_is_given_as_printed_with_the_right_one_reported():
    row = printed_stations.thom_row("USW00094728")
    assert row[".05"] == "11/30" and "give 11/20" in str(cm.report(row))


def test_nevada_ids_are_noaas_for_those_towns(samples):
    file = samples / "normals" / "allstations.txt.gz"
    listing = pd.read_fwf(file, colspecs=[(0, 11), (38, 71)], header=None, compression="gzip")
    listing = listing.set_index(0)[1]
    for station, town in printed_stations.WR74_TOWNS.items():
        assert listing[station].startswith(f"NV {town.upper()}")


def test_wr74_is_quoted_with_its_corrections():
    ely = printed_stations.wr74_printed("USW00023154", "thunder")
    assert (ely["chance of none in Jan"], ely["mean"]) == (".905", "31.97")
    assert ely["chance of none in Sep"].startswith(".192 (recomputed 0.18")
    assert printed_stations.wr74_printed("USW00023169", "hail") == {
        "mean": ".13",
        "chance of none in a year": ".875",
    }
    assert printed_stations.wr74_printed(None, "hail") == {}


@pytest.mark.parametrize(
    ("station", "name", "region"),
    [("USC00355734", None, "OR"), ("USW00024121", None, "NV"), (None, "OR US MILL", "combined")],
)
def test_the_wr80_region_comes_from_the_id_or_the_name(station, name, region):
    assert printed_stations.wr80_region(station, name) == region


def test_baker_is_found_under_any_name_of_a_station():
    amarillo = printed_stations.baker_printed("AMA")
    assert amarillo.shape == (73, 10) and amarillo.loc[1, 0.10] == 84
    assert all(printed_stations.baker_printed(name).equals(amarillo) for name in ("KAMA", "72363"))
    assert printed_stations.baker_printed("72274") is None
