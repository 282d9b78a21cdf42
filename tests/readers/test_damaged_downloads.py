"""Damaged downloads that arrive with a matching length, from a server on loopback."""

import gzip
import io
import re
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
import sounding_files
from mirror import serving

from climate_memoranda import DataWarning, find_stations, read_daily, read_soundings, report
from climate_memoranda.readers.noaa import transfer
from climate_memoranda.readers.noaa.transfer import DownloadError

pytestmark = pytest.mark.filterwarnings("error::climate_memoranda.DataWarning")

STATION = "USC00099999"
RENO = "USW00023185"
ALOFT = "USM00099999"
GHCN = f"/pub/data/ghcn/daily/all/{STATION}.dly"
BUCKET = f"/csv/by_station/{STATION}.csv"
IGRA = f"/data/integrated-global-radiosonde-archive/access/data-por/{ALOFT}-data.txt.zip"
LIST, INVENTORY = (f"/pub/data/ghcn/daily/ghcnd-{name}.txt" for name in ("stations", "inventory"))
PAGE = b"<html><body>Gateway error</body></html>\n"


def dly(januaries, station=STATION):
    lines = [f"{station}{2000 + year}01TMAX" + "  100   " * 31 + "\n" for year in range(januaries)]
    return "".join(lines).encode()


def bucket_csv(januaries):
    days = [f"{2000 + year}01{day:02}" for year in range(januaries) for day in range(1, 32)]
    return "".join(f"{STATION},{day},TMAX,100,,,C,\n" for day in days).encode()


def igra_zip(days, station=ALOFT):
    times = [sounding_files.TIME.replace(day=day + 1) for day in range(days)]
    text = "".join(sounding_files.igra(time=time) for time in times)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{station}-data.txt", text.replace(ALOFT, station))
    return packed.getvalue()


def station_lines(count, ending):
    return "".join(f"USC000999{n:02}  39.5000 -119.8000 {ending}\n" for n in range(count)).encode()


def places(count):
    return station_lines(count, "1000.0 NV SIMULATED")


def years(count):
    return station_lines(count, "SNOW 2015 2025")


def as_gzip(body):
    return {"status": 200, "Content-Encoding": "gzip", "Content-Length": len(body), "body": body}


@pytest.fixture(autouse=True)
def noaa(monkeypatch, tmp_path):
    files = {GHCN: dly(4), IGRA: igra_zip(3), LIST: places(20), INVENTORY: years(20)}
    with serving(files) as server:
        server.cache = tmp_path / "cache"
        monkeypatch.setenv("MEMORANDA_NOAA_URL", server.url)
        monkeypatch.setenv("MEMORANDA_CACHE", str(server.cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(transfer, "time", SimpleNamespace(sleep=lambda _: None))
        yield server


def doubted(read, pattern):
    """Give the result and its one warning, which must be a note too."""
    with pytest.warns(DataWarning, match=pattern) as caught:
        result = read()
    (warning,) = caught
    assert any(str(warning.message) in line for line in report(result))
    return result, str(warning.message)


def cached(noaa):
    return {path: path.read_bytes() for path in noaa.cache.iterdir()}


def delete_as_advised(message):
    Path(re.search("move or delete (.+), and refresh again", message)[1]).unlink()


def days_read(**options):
    return read_daily(STATION, **options)["tmax_f"].count()


DAMAGED = {
    "half, then a page": dly(2) + PAGE,
    "half a line, then a page": dly(4)[:700] + PAGE,
    "a page in the middle": dly(2) + PAGE + dly(4),
    "zeros in a line": dly(4)[:300] + bytes(200) + dly(4)[500:],
    "cut within a line": dly(4)[:-100],
    "cut, with no length": (dly(1)[:99], None),
    "empty": {"status": 200, "Content-Length": 0},
    "a page": PAGE,
    "another station": dly(5, RENO),
    "then another station": dly(2) + dly(5, RENO),
    "gzip without its end": as_gzip(gzip.compress(dly(4))[:-8]),
    "no gzip": as_gzip(PAGE),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_file_is_never_cached(noaa, damage):
    def serve_damaged():
        answer = DAMAGED[damage]
        noaa.files[GHCN] = dict(answer) if isinstance(answer, dict) else answer

    serve_damaged()
    with pytest.raises(DownloadError, match="not its whole file"):
        read_daily(STATION)
    assert not cached(noaa)

    noaa.files[GHCN] = dly(4)
    assert days_read() == 4 * 31
    before = cached(noaa)
    serve_damaged()
    daily, _ = doubted(lambda: read_daily(STATION, refresh=True), "is damaged.*copy is kept")
    assert daily["tmax_f"].count() == 4 * 31
    assert cached(noaa) == before

    noaa.files[GHCN] = dly(5)
    assert days_read(refresh=True) == 5 * 31


@pytest.mark.parametrize("files", [{GHCN: dly(3)}, {BUCKET: bucket_csv(3)}], ids=["dly", "csv"])
def test_a_shorter_file_is_had_only_by_the_stated_remedy(noaa, files):
    days_read()
    noaa.files = files
    _, message = doubted(lambda: read_daily(STATION, refresh=True), "holds less")
    assert days_read() == 4 * 31
    delete_as_advised(message)
    assert days_read(refresh=True) == 3 * 31


def test_the_second_server_makes_up_for_a_cut_file(noaa):
    days_read()
    noaa.files = {GHCN: dly(2), BUCKET: bucket_csv(5)}
    assert days_read(refresh=True) == 5 * 31


def test_a_damaged_file_from_the_bucket_is_not_cached(noaa):
    noaa.files = {BUCKET: bucket_csv(2)[:-9] + PAGE}
    with pytest.raises(DownloadError, match="not its whole file"):
        days_read()
    assert not cached(noaa)


def test_a_first_download_that_ends_too_soon_is_not_taken_for_whole(noaa):
    address = GHCN.replace(STATION, RENO)
    noaa.files[address] = dly(3, RENO)
    _, message = doubted(lambda: read_daily(RENO), "ends in 2002.*runs to 2012")
    path = re.search("give its path, (.+), in place", message)[1]
    assert read_daily(path)["tmax_f"].count() == 3 * 31
    noaa.files[address] = dly(13, RENO)
    assert read_daily(RENO)["tmax_f"].count() == 13 * 31


def test_a_damaged_copy_gives_way_to_a_shorter_whole_file(noaa):
    noaa.cache.mkdir()
    (noaa.cache / f"{STATION}.dly").write_bytes(dly(9) + PAGE)
    doubted(lambda: read_daily(STATION), "cut off.*refresh=True")
    (noaa.cache / f"{STATION}.dly").write_bytes(dly(9) + PAGE + PAGE)
    with pytest.raises(ValueError, match="refresh=True"):
        days_read()
    assert days_read(refresh=True) == 4 * 31


def test_a_refresh_that_fails_points_to_the_copy(noaa):
    days_read()
    noaa.files[GHCN] = 503
    with pytest.raises(DownloadError, match="without refreshing it"):
        days_read(refresh=True)
    assert days_read() == 4 * 31


@pytest.mark.parametrize(
    "archive",
    [igra_zip(4)[:200], igra_zip(4)[:90] + bytes(9) + igra_zip(4)[99:], igra_zip(4, "USM00072363")],
    ids=["half", "spoilt within", "another station"],
)
def test_damaged_soundings_are_never_cached(noaa, archive):
    noaa.files[IGRA] = [archive, igra_zip(3), archive]
    with pytest.raises(DownloadError, match="not its whole file"):
        read_soundings(ALOFT)
    whole = read_soundings(ALOFT)
    kept, _ = doubted(lambda: read_soundings(ALOFT, refresh=True), "is damaged")
    assert kept.equals(whole)


def test_fewer_soundings_are_had_by_the_stated_remedy(noaa):
    levels = len(read_soundings(ALOFT))
    noaa.files[IGRA] = igra_zip(2)
    kept, message = doubted(lambda: read_soundings(ALOFT, refresh=True), "holds less")
    assert len(kept) == levels
    delete_as_advised(message)
    assert len(read_soundings(ALOFT, refresh=True)) == levels * 2 / 3


def refreshed():
    return find_stations("simulated", having="snow", refresh=True)


@pytest.mark.parametrize(
    "files",
    [{LIST: places(10)}, {INVENTORY: years(10)}, {LIST: places(20)[:-5] + PAGE}, {LIST: PAGE}],
    ids=["list cut", "inventory cut", "page at the end", "page"],
)
def test_a_damaged_station_list_is_never_cached(noaa, files):
    whole = dict(noaa.files)
    noaa.files = whole | files
    with pytest.raises(DownloadError, match="without refreshing it"):
        refreshed()
    assert not cached(noaa)
    noaa.files = whole
    refreshed()
    noaa.files = whole | files
    found, _ = doubted(refreshed, "is damaged")
    assert len(found) == 20


def test_a_shorter_station_list_is_had_by_the_stated_remedy(noaa):
    refreshed()
    noaa.files = {LIST: places(19), INVENTORY: years(19)}
    found, message = doubted(refreshed, "holds less")
    assert len(found) == 20
    delete_as_advised(message)
    assert len(refreshed()) == 19


def test_a_cache_that_cannot_be_written_is_mended_by_naming_another(noaa, monkeypatch, tmp_path):
    noaa.cache.write_bytes(b"a file, not a folder")
    with pytest.raises(DownloadError, match="MEMORANDA_CACHE"):
        days_read()
    monkeypatch.setenv("MEMORANDA_CACHE", str(tmp_path / "other"))
    assert days_read() == 4 * 31
