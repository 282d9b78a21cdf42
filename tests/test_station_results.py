"""The script that rebuilds data/results gives those results, from a folder and from a server."""

import gzip
import io
import shutil
import zipfile

import pandas as pd
import pytest
import station_results
from mirror import serving

from helpers import paths

GREER = "USW00003870"
DAILY_PAPERS = [paper for paper in station_results.papers() if paper != "wr119"]
IGRA = "/data/integrated-global-radiosonde-archive/access/data-por"


def tables_in(folder):
    files = sorted(set(folder.glob("*.csv")) - {folder / "stations.csv"})
    return {file.stem: pd.read_csv(file) for file in files}


def assert_same(found, expected):
    assert list(found) == list(expected) != []
    for name, table in found.items():
        wanted = expected[name][expected[name]["id"].isin(table["id"])].reset_index(drop=True)
        pd.testing.assert_frame_equal(table, wanted, check_dtype=False, rtol=1e-3, atol=1e-6)


def rebuilt(paper, source, folder):
    station_results.main([str(source), "--paper", paper, "--to", str(folder)])
    return tables_in(folder / paper)


@pytest.fixture
def noaa(monkeypatch, tmp_path):
    with serving({}) as server:
        monkeypatch.setenv("MEMORANDA_NOAA_URL", server.url)
        monkeypatch.setenv("MEMORANDA_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


@pytest.fixture
def greer_alone(monkeypatch, tmp_path):
    """A folder with Greer's record, which takes the place of each paper's stations."""
    stations = pd.DataFrame({"id": [GREER], "file": ["not-there.dly"]})
    monkeypatch.setattr(station_results, "stations_of", lambda paper: stations)
    (tmp_path / "records").mkdir()
    shutil.copy(paths.OBSERVED / "greer.dly.gz", tmp_path / "records" / f"{GREER}.dly.gz")
    return tmp_path / "records"


@pytest.mark.parametrize("paper", station_results.papers())
def test_the_results_are_of_the_listed_stations_and_hold_no_series(paper):
    listed = station_results.stations_of(paper)
    assert listed["id"].is_unique
    for name, table in tables_in(paths.RESULTS / paper).items():
        assert set(table["id"]) <= set(listed["id"]), name
        assert not {"date", "day", "year", "season", "summer"} & set(table.columns), name


@pytest.mark.slow
@pytest.mark.parametrize("paper", station_results.papers())
@pytest.mark.parametrize("every", [15, pytest.param(1, marks=pytest.mark.every_station)])
def test_the_samples_give_the_committed_results(paper, every, samples, tmp_path, monkeypatch):
    some = station_results.stations_of(paper).iloc[::every]
    monkeypatch.setattr(station_results, "stations_of", lambda paper: some)
    assert_same(rebuilt(paper, samples, tmp_path), tables_in(paths.RESULTS / paper))


@pytest.mark.parametrize("paper", DAILY_PAPERS)
def test_a_download_gives_what_the_saved_file_gives(paper, greer_alone, noaa, tmp_path):
    record = gzip.decompress((paths.OBSERVED / "greer.dly.gz").read_bytes())
    noaa.files = {f"/pub/data/ghcn/daily/all/{GREER}.dly": record}
    downloaded = rebuilt(paper, "--download", tmp_path / "downloaded")
    assert set(noaa.files) <= set(noaa.asked)
    assert_same(downloaded, rebuilt(paper, greer_alone, tmp_path / "saved"))


@pytest.mark.slow
def test_tucsons_downloads_give_the_committed_results(noaa, samples, tmp_path):
    """The server offers the saved rain in the bucket's layout, and the saved soundings zipped."""
    tucson = station_results.stations_of("wr119").iloc[0]
    table = pd.read_csv(samples / tucson["file"], index_col=0).loc["2007":"2020"]
    tenths = {"PRCP": table["PRCP"] * 254, "TMAX": (table["TMAX"] - 32) / 0.18}
    lines = [
        f"{tucson['id']},{date.replace('-', '')},{element},{value:.0f},,,W,\n"
        for element, values in tenths.items()
        for date, value in values.dropna().items()
    ]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        levels = gzip.decompress((samples / tucson["soundings_file"]).read_bytes())
        archive.writestr(f"{tucson['soundings_id']}-data.txt", levels)
    noaa.files = {
        f"/csv/by_station/{tucson['id']}.csv": "".join(lines).encode("ascii"),
        f"{IGRA}/{tucson['soundings_id']}-data.txt.zip": packed.getvalue(),
    }
    assert_same(rebuilt("wr119", "--download", tmp_path), tables_in(paths.RESULTS / "wr119"))
    assert set(noaa.files) <= set(noaa.asked)


def test_results_are_not_replaced_unasked(tmp_path):
    (tmp_path / "wr119").mkdir()
    (tmp_path / "wr119" / "scores.csv").write_text("mine", encoding="utf-8")
    with pytest.raises(SystemExit, match="Give --overwrite"):
        rebuilt("wr119", tmp_path, tmp_path)
    assert (tmp_path / "wr119" / "scores.csv").read_text(encoding="utf-8") == "mine"


def test_a_missing_record_is_named_and_nothing_is_written(tmp_path):
    with pytest.raises(SystemExit, match=r"Nothing was written.*no record of USW00023160"):
        rebuilt("wr119", tmp_path, tmp_path / "results")
    assert not (tmp_path / "results").exists()
