"""Downloads, from a server on loopback that stands for NOAA."""

import errno
import gzip
import io
import os
import socket
import time
import zipfile
from email.utils import formatdate
from types import SimpleNamespace
from unittest.mock import Mock

import pandas as pd
import pytest
import sounding_files
from mirror import Handler, serving

from climate_memoranda import find_stations, k_index, read_daily, read_soundings, report
from climate_memoranda.readers.download import (
    DownloadError,
    NotFound,
    download,
    is_station_id,
    notes_on,
)
from climate_memoranda.readers.noaa import transfer
from climate_memoranda.readers.source import read_source
from climate_memoranda.readers.station_list import look_up
from climate_memoranda.records.reporting import DataWarning

STATION = "USC00099999"
GHCN = f"/pub/data/ghcn/daily/all/{STATION}.dly"
BUCKET = f"/csv/by_station/{STATION}.csv"
OLD_TORONTO, NEW_TORONTO = "CA006158731", "CAN06158731"
IGRA = "/data/integrated-global-radiosonde-archive/access/data-por/USM00099999-data.txt.zip"


def dly(tenths, station=STATION):
    return (f"{station}200001TMAX" + f"{tenths:5}   " * 31 + "\n").encode("ascii")


def bucket_csv(tenths, station=STATION):
    lines = ["ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME"]
    lines += [f"{station},200001{day:02},TMAX,{tenths},,,C," for day in range(1, 32)]
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def dly_address(station):
    return GHCN.replace(STATION, station)


def igra_zip():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("USM00099999-data.txt", sounding_files.igra())
    return packed.getvalue()


@pytest.fixture(autouse=True)
def noaa(monkeypatch, tmp_path):
    with serving({GHCN: dly(100), IGRA: igra_zip()}) as server:
        server.cache, server.pauses = tmp_path / "cache", []
        monkeypatch.setenv("MEMORANDA_NOAA_URL", server.url)
        monkeypatch.setenv("MEMORANDA_CACHE", str(server.cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(transfer, "time", SimpleNamespace(sleep=server.pauses.append))
        yield server


@pytest.fixture(autouse=True)
def elsewhere(monkeypatch, noaa):
    """A second server. Both of NOAA's addresses lead to loopback, even with no mirror named."""
    with serving({}) as server:
        monkeypatch.setattr(transfer, "NCEI", f"{server.url}/ncei")
        monkeypatch.setattr(transfer, "BUCKET", f"{server.url}/bucket")
        yield server


def test_a_station_is_downloaded_once_with_a_progress_bar(noaa, capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert read_source(STATION, network="ghcn").data == dly(100)
    shown = capsys.readouterr().err
    assert "100%" in shown
    assert str(noaa.cache) not in shown
    assert read_source(f" {STATION.lower()} ", network="ghcn").name == f"{STATION}.dly"
    assert noaa.asked == [GHCN]
    assert [path.name for path in noaa.cache.iterdir()] == [f"{STATION}.dly"]


def test_both_readers_take_an_id(noaa):
    assert set(read_daily(STATION)["tmax_f"]) == {50}
    assert k_index(read_soundings("USM00099999")).item() == 34
    read_soundings(["USM00099999"], refresh=True)
    assert noaa.asked == [GHCN, IGRA, IGRA]


def test_refresh(noaa):
    download(STATION, "ghcn")
    noaa.files[GHCN] = dly(200)
    assert read_source(STATION, network="ghcn").data == dly(100)
    assert read_source(STATION, network="ghcn", refresh=True).data == dly(200)


def test_a_file_named_like_a_station_comes_first(noaa, tmp_path):
    (tmp_path / STATION).write_bytes(b"mine")
    assert read_source(STATION, network="ghcn", refresh=True).data == b"mine"
    assert not noaa.asked


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        pytest.param(404, f"no GHCN station {STATION}.*ghcnd-stations.txt", id="unknown"),
        pytest.param(503, "(?s)is busy.*error 503, in 4 tries.*Try again later", id="busy"),
        pytest.param("hang up", "hung up before it answered, in 4 tries", id="hang-up"),
        pytest.param(403, "error 403", id="forbidden"),
        pytest.param("silence", "did not answer in 0.5 seconds", id="time-out"),
        pytest.param((dly(1) * 500, 900_000), "broke off", id="short"),
    ],
)
def test_a_failure_leaves_nothing_new_and_spares_the_old_copy(noaa, monkeypatch, answer, message):
    path = download(STATION, "ghcn")
    noaa.files[GHCN] = answer
    if answer == "silence":
        monkeypatch.setattr(transfer, "TIMEOUT_SECONDS", 0.5)
    with pytest.raises(DownloadError, match=message):
        download(STATION, "ghcn", refresh=True)
    assert path.read_bytes() == dly(100)
    path.unlink()
    with pytest.raises(DownloadError, match=message):
        download(STATION, "ghcn")
    assert not list(noaa.cache.iterdir())


def test_a_busy_server_is_tried_again_after_longer_and_longer_pauses(noaa):
    noaa.files[GHCN] = [503, 429, (dly(1), 900), dly(100)]
    assert download(STATION, "ghcn").read_bytes() == dly(100)
    assert noaa.pauses == [1, 2, 4]


def test_a_server_that_hangs_up_is_tried_again(noaa):
    noaa.files[GHCN] = ["hang up", "hang up", dly(100)]
    assert download(STATION, "ghcn").read_bytes() == dly(100)
    assert noaa.pauses == [1, 2]


def test_a_tls_failure_is_named(noaa, monkeypatch):
    def answer_in_plain_text(handler):
        handler.connection.recv(4096)
        handler.wfile.write(b"HTTP/1.0 400 Bad Request\r\n\r\n")

    monkeypatch.setattr(Handler, "handle", answer_in_plain_text)
    monkeypatch.setenv("MEMORANDA_NOAA_URL", noaa.url.replace("http:", "https:"))
    with pytest.raises(DownloadError, match="TLS") as failure:
        download(STATION, "ghcn")
    assert "offline" not in str(failure.value)


@pytest.mark.parametrize("answer", [404, 403, 503, "hang up", b"<html>We have moved</html>\n"])
def test_the_bucket_serves_when_the_first_address_does_not(noaa, elsewhere, answer):
    noaa.files = {GHCN: answer, BUCKET: bucket_csv(200)}
    assert download(STATION, "ghcn").read_bytes() == bucket_csv(200)
    noaa.asked.clear()
    assert download(STATION, "ghcn") == noaa.cache / f"{STATION}.csv"
    assert noaa.asked == elsewhere.asked == []


def test_both_layouts_give_the_same_days(noaa):
    from_ncei = read_daily(STATION)
    noaa.files = {BUCKET: bucket_csv(100)}
    from_bucket = read_daily(STATION, refresh=True)
    pd.testing.assert_frame_equal(from_bucket, from_ncei)


def test_with_no_mirror_each_layout_is_asked_of_its_own_server(noaa, elsewhere, monkeypatch):
    monkeypatch.delenv("MEMORANDA_NOAA_URL")
    elsewhere.files[f"/bucket{BUCKET}"] = {"status": 302, "Location": noaa.url + BUCKET}
    noaa.files[BUCKET] = bucket_csv(200)
    assert download(STATION, "ghcn").read_bytes() == bucket_csv(200)
    assert elsewhere.asked == [f"/ncei{GHCN}", f"/bucket{BUCKET}"]


@pytest.mark.parametrize(("first", "second"), [(404, 503), (503, 404), (404, 403)])
def test_one_404_does_not_show_that_there_is_no_such_station(noaa, first, second):
    noaa.files = {GHCN: first, BUCKET: second}
    with pytest.raises(DownloadError, match=f"(?s)error {first}.*error {second}") as failure:
        download(STATION, "ghcn")
    assert not isinstance(failure.value, NotFound)
    assert "no GHCN station" not in str(failure.value)


def test_the_later_download_serves_whichever_layout_it_has(noaa):
    os.utime(download(STATION, "ghcn"), (1000, 1000))
    noaa.files = {BUCKET: bucket_csv(200)}
    os.utime(download(STATION, "ghcn", refresh=True), (2000, 2000))
    assert download(STATION, "ghcn").read_bytes() == bucket_csv(200)
    noaa.files = {GHCN: dly(300)}
    download(STATION, "ghcn", refresh=True)
    assert download(STATION, "ghcn").read_bytes() == dly(300)


def test_a_mirror_may_redirect_only_to_itself(noaa, elsewhere):
    noaa.files = {GHCN: {"status": 302, "Location": "/moved"}, "/moved": dly(200)}
    assert download(STATION, "ghcn").read_bytes() == dly(200)
    elsewhere.files[GHCN] = dly(300)
    noaa.files = {
        GHCN: {"status": 302, "Location": "/moved"},
        "/moved": {"status": 301, "Location": elsewhere.url + GHCN},
    }
    with pytest.raises(DownloadError, match=r"redirects.*MEMORANDA_NOAA_URL"):
        download(STATION, "ghcn", refresh=True)
    assert not elsewhere.asked


def test_a_canadian_station_is_fetched_by_its_new_id(noaa):
    noaa.files = {dly_address(each): dly(100, each) for each in (OLD_TORONTO, NEW_TORONTO)}
    with pytest.warns(DataWarning, match=f"the file of {NEW_TORONTO} is used"):
        path = download(OLD_TORONTO, "ghcn")
    assert path.read_bytes() == dly(100, NEW_TORONTO)
    assert download(OLD_TORONTO, "ghcn") == download(NEW_TORONTO, "ghcn") == path
    assert noaa.asked == [dly_address(NEW_TORONTO)]
    assert NEW_TORONTO in notes_on(OLD_TORONTO, path)[0]
    assert not notes_on(NEW_TORONTO, path)


@pytest.mark.parametrize("station", [OLD_TORONTO, NEW_TORONTO])
def test_the_old_canadian_file_is_a_last_resort_with_a_warning(noaa, station):
    noaa.files = {dly_address(OLD_TORONTO): dly(100, OLD_TORONTO)}
    with pytest.warns(DataWarning, match=f"file of {OLD_TORONTO}.*April 2024"):
        assert download(station, "ghcn").name == f"{OLD_TORONTO}.dly"
    assert noaa.asked[:2] == [dly_address(NEW_TORONTO), f"/csv/by_station/{NEW_TORONTO}.csv"]


def test_busy_servers_are_no_reason_to_take_the_old_canadian_file(noaa):
    noaa.files = {
        dly_address(NEW_TORONTO): 503,
        f"/csv/by_station/{NEW_TORONTO}.csv": 503,
        dly_address(OLD_TORONTO): dly(100, OLD_TORONTO),
    }
    with pytest.raises(DownloadError, match="busy"):
        download(OLD_TORONTO, "ghcn")


def test_a_cached_old_canadian_file_opens_until_it_is_refreshed(noaa):
    noaa.cache.mkdir()
    (noaa.cache / f"{OLD_TORONTO}.dly").write_bytes(dly(100, OLD_TORONTO))
    noaa.files = {dly_address(NEW_TORONTO): dly(200, NEW_TORONTO)}
    with pytest.warns(DataWarning, match="refresh=True"):
        assert set(read_daily(OLD_TORONTO)["tmax_f"]) == {50}
    assert not noaa.asked
    with pytest.warns(DataWarning, match="renamed"):
        read_daily(OLD_TORONTO, refresh=True)
    assert set(read_daily(OLD_TORONTO)["tmax_f"]) == {68}


@pytest.mark.parametrize("answer", [404, 403, b"<html>Sign in</html>\n"])
def test_a_lasting_failure_is_not_tried_again(noaa, answer):
    noaa.files[GHCN] = answer
    with pytest.raises(DownloadError):
        download(STATION, "ghcn")
    assert (noaa.asked, noaa.pauses) == ([GHCN, BUCKET], [])


@pytest.mark.parametrize(("asked", "pause"), [("7", 7), ("date", 30), ("soon", 1), ("-3", 1)])
def test_the_wait_that_the_server_asks_for_is_kept(noaa, asked, pause):
    asked = formatdate(time.time() + 30, usegmt=True) if asked == "date" else asked
    noaa.files[GHCN] = [{"status": 429, "Retry-After": asked}, dly(100)]
    download(STATION, "ghcn")
    assert noaa.pauses == [pytest.approx(pause, rel=0.4)]


@pytest.mark.parametrize(("seconds", "minutes"), [("3600", 60), ("61", 2)])
def test_a_long_wait_is_left_to_the_user(noaa, seconds, minutes):
    noaa.files[GHCN] = {"status": 503, "Retry-After": seconds}
    with pytest.raises(DownloadError, match=f"busy.*wait of {minutes} minutes"):
        download(STATION, "ghcn")
    assert (noaa.asked, noaa.pauses) == ([GHCN, BUCKET], [])


def test_a_file_cut_at_a_line_end_is_fetched_again(noaa):
    whole = dly(100) + dly(100).replace(b"TMAX", b"TMIN")
    noaa.files[GHCN] = [(dly(100), None), whole]
    assert download(STATION, "ghcn").read_bytes() == whole


def test_a_file_of_unstated_length_serves_once_and_is_never_taken_for_whole(noaa):
    noaa.files[GHCN] = (dly(200), None)
    with pytest.warns(UserWarning, match="end may be missing"):
        assert set(read_daily(STATION)["tmax_f"]) == {68}
    noaa.files[GHCN] = dly(100)
    assert set(read_daily(STATION)["tmax_f"]) == {50}
    noaa.files[GHCN] = [(dly(1) * lines, None) for lines in (3, 1, 1, 2)]
    with pytest.raises(DownloadError, match="broke off"):
        download(STATION, "ghcn", refresh=True)
    assert download(STATION, "ghcn").read_bytes() == dly(100)


def test_chunks_and_compression_mark_the_end_too(noaa):
    packed = gzip.compress(dly(100))
    chunk = b"%x\r\n%s\r\n" % (len(dly(100)), dly(100))
    chunked = {"status": 200, "Transfer-Encoding": "chunked"}
    zipped = {"status": 200, "Content-Encoding": "gzip", "Content-Length": str(len(packed))}
    cut, whole = chunked | {"body": chunk}, chunked | {"body": chunk + b"0\r\n\r\n"}
    noaa.files[GHCN] = [cut, whole, zipped | {"body": packed}]
    for _ in range(2):
        assert download(STATION, "ghcn", refresh=True) == noaa.cache / f"{STATION}.dly"
        assert read_source(STATION, network="ghcn").data == dly(100)
    assert noaa.pauses == [1]


def test_the_cache_of_version_0_1_is_used_as_it_lies(noaa):
    noaa.cache.mkdir()
    (noaa.cache / f"{STATION}.dly").write_bytes(dly(200))
    (noaa.cache / "USM00099999-data.txt.zip").write_bytes(igra_zip())
    assert set(read_daily(f"GHCND:{STATION}")["tmax_f"]) == {68}
    assert k_index(read_soundings("USM00099999")).item() == 34
    assert not noaa.asked


LIST, INVENTORY = (f"/pub/data/ghcn/daily/ghcnd-{name}.txt" for name in ("stations", "inventory"))
LISTED = f'{STATION}  39.5000 -119.8000 -999.9 NV SIMULATED, "NA"\n'.encode()
YEARS = f"{STATION}  39.5000 -119.8000 SNOW 2015 2025\n".encode()


def test_todays_station_list_serves_once_it_is_fetched(noaa):
    assert find_stations("simulated").empty
    assert not noaa.asked
    noaa.files |= {LIST: [503, LISTED], INVENTORY: YEARS}
    for refresh in (True, False):
        found = find_stations("simulated", refresh=refresh)
        assert found.loc[0, ["id", "snow_years", "tmax_years"]].tolist() == [
            STATION,
            "2015-2025",
            "",
        ]
        assert found["elevation_m"].isna().all()
        assert "2025" in report(found)[0]
    assert look_up([STATION])["name"].item() == 'SIMULATED, "NA"'
    assert noaa.asked == [LIST, LIST, INVENTORY]
    (noaa.cache / "ghcn-stations.csv.gz").write_bytes(b"damaged")
    assert len(find_stations("simulated", refresh=True)) == 1


@pytest.mark.parametrize(
    "answer", [404, 503, b"<html>\n", (YEARS, None), YEARS.replace(b"2025", b"now")]
)
def test_a_failed_refresh_leaves_the_shipped_list(noaa, answer):
    noaa.files |= {LIST: LISTED, INVENTORY: answer}
    with pytest.raises(DownloadError):
        find_stations("reno", refresh=True)
    assert not list(noaa.cache.iterdir())
    assert find_stations("reno")["id"][0] == "USW00023185"


def test_the_station_list_comes_from_the_bucket_too(noaa):
    toronto = LISTED.replace(STATION.encode(), NEW_TORONTO.encode())
    noaa.files = {"/ghcnd-stations.txt": LISTED + toronto, "/ghcnd-inventory.txt": YEARS}
    assert find_stations("simulated", refresh=True)["id"].tolist() == [STATION, NEW_TORONTO]
    assert find_stations(OLD_TORONTO)["id"].tolist() == [NEW_TORONTO]
    assert look_up([OLD_TORONTO]).loc[OLD_TORONTO, "latitude"] == 39.5


@pytest.mark.parametrize("writes_that_succeed", range(3))
def test_a_full_disk_leaves_the_cache_as_it_was(noaa, monkeypatch, writes_that_succeed):
    def fill_the_disk_after(writes):
        outcomes = [None] * writes + [OSError(errno.ENOSPC, "No space left on device")]
        monkeypatch.setattr(os, "fsync", Mock(side_effect=outcomes))

    noaa.files |= {LIST: LISTED, INVENTORY: YEARS}
    download(STATION, "ghcn")
    find_stations(refresh=True)
    before = {path: path.read_bytes() for path in noaa.cache.iterdir()}
    noaa.files |= {GHCN: dly(200), LIST: LISTED.replace(b"SIM", b"STIM")}

    fill_the_disk_after(min(writes_that_succeed, 1))
    with pytest.raises(DownloadError, match="No space left"):
        download(STATION, "ghcn", refresh=True)
    fill_the_disk_after(writes_that_succeed)
    with pytest.raises(DownloadError, match="No space left"):
        find_stations(refresh=True)
    assert {path: path.read_bytes() for path in noaa.cache.iterdir()} == before


def test_half_an_archive_is_not_kept(noaa):
    noaa.files[IGRA] = igra_zip()[:200]
    with pytest.raises(DownloadError, match="not its whole file"):
        read_soundings("USM00099999")
    assert not list(noaa.cache.iterdir())


def test_offline(monkeypatch):
    download(STATION, "ghcn")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("MEMORANDA_NOAA_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert read_source(STATION, network="ghcn").data == dly(100)
        with pytest.raises(ValueError, match="you may be offline"):
            read_soundings("USM00099999")


def test_a_cache_that_cannot_be_written(noaa):
    noaa.cache.write_bytes(b"a file, not a folder")
    with pytest.raises(DownloadError, match="MEMORANDA_CACHE"):
        download(STATION, "ghcn")


@pytest.mark.parametrize(
    "text", ["USW00094728", "US1AZMR0001", "USS0005N23S", "US10box_001", "US10abcd001"]
)
def test_forms_of_id(text):
    assert is_station_id(text)


@pytest.mark.parametrize(
    "text",
    ["USW0009472", "USW000947289", "USW/../0001", "USW0009?a=1", "USW0009472８", "station_001", ""],
)
def test_nothing_but_an_id_reaches_an_address_or_a_file_name(noaa, text):
    with pytest.raises(DownloadError, match="not a station ID"):
        download(text, "ghcn")
    with pytest.raises(ValueError, match=r"no file|folder|cannot be opened"):
        read_source(text, network="ghcn")
    assert not noaa.asked
    assert not noaa.cache.exists()


def test_the_report_says_which_canadian_id_was_used_and_warns_once(noaa):
    noaa.files = {dly_address(NEW_TORONTO): dly(100, NEW_TORONTO)}
    with pytest.warns(DataWarning) as caught:
        fresh = read_daily(OLD_TORONTO)
    assert len(caught) == 1
    for daily in (fresh, read_daily(OLD_TORONTO)):
        assert [line for line in report(daily) if NEW_TORONTO in line and line.topic == "download"]


def test_the_report_doubts_an_old_canadian_file_and_warns_once(noaa):
    noaa.files = {dly_address(OLD_TORONTO): dly(100, OLD_TORONTO)}
    with pytest.warns(DataWarning) as caught:
        daily = read_daily(OLD_TORONTO)
    assert len(caught) == 1
    assert "April 2024" in report(daily)[0]
