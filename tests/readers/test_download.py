"""Downloads, from a server on loopback that stands for NOAA."""

import io
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import sounding_files

from helpers import k_index, read_daily, read_soundings
from helpers.readers import download as downloads
from helpers.readers.download import DownloadError, download, is_station_id
from helpers.readers.source import read_source

STATION = "USC00099999"
GHCN = f"/pub/data/ghcn/daily/all/{STATION}.dly"
IGRA = "/data/integrated-global-radiosonde-archive/access/data-por/USM00099999-data.txt.zip"


def dly(tenths):
    return (f"{STATION}200001TMAX" + f"{tenths:5}   " * 31 + "\n").encode("ascii")


def igra_zip():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("USM00099999-data.txt", sounding_files.igra())
    return packed.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        answer = self.server.files.get(self.path, 404)
        if isinstance(answer, int):
            self.send_error(answer)
        elif answer == "silence":
            self.server.finished.wait(10)
        else:
            body, length = answer if isinstance(answer, tuple) else (answer, len(answer))
            self.send_response(200)
            if length:
                self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def noaa(monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked = {GHCN: dly(100), IGRA: igra_zip()}, []
        server.finished, server.cache = threading.Event(), tmp_path / "cache"
        monkeypatch.setenv("MEMORANDA_NOAA_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("MEMORANDA_CACHE", str(server.cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.chdir(tmp_path)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


def test_a_station_is_downloaded_once_with_a_progress_bar(noaa, capsys):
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
        pytest.param(503, "error 503. Try again later", id="busy"),
        pytest.param("silence", "did not answer in 0.5 seconds", id="time-out"),
        pytest.param((dly(1) * 500, 900_000), "broke off", id="short"),
        pytest.param((dly(1)[:99], None), "not its whole file", id="short, length unsaid"),
        pytest.param(b"<html>Sign in</html>\n", "sign in", id="sign-in page"),
    ],
)
def test_a_failure_leaves_nothing_new_and_spares_the_old_copy(noaa, monkeypatch, answer, message):
    path = download(STATION, "ghcn")
    noaa.files[GHCN] = answer
    if answer == "silence":
        monkeypatch.setattr(downloads, "TIMEOUT_SECONDS", 0.5)
    with pytest.raises(DownloadError, match=message):
        download(STATION, "ghcn", refresh=True)
    assert path.read_bytes() == dly(100)
    path.unlink()
    with pytest.raises(DownloadError, match=message):
        download(STATION, "ghcn")
    assert not list(noaa.cache.iterdir())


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


@pytest.mark.parametrize("text", ["USW00094728", "US1AZMR0001", "USS0005N23S", "US10box_001"])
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
