"""JupyterLab on loopback, started by the `memoranda lab` command."""

import contextlib
import json
import os
import socket
import subprocess
import time


@contextlib.contextmanager
def lab(command, folder, scratch):
    """Yield the server's own record of itself, with its `url`, `token` and `root_dir`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    homes = {f"JUPYTER_{kind}_DIR": str(scratch / kind) for kind in ("RUNTIME", "CONFIG", "DATA")}
    log = scratch / "lab.log"
    with log.open("wb") as output:
        server = subprocess.Popen(
            [command, "lab", folder, "--no-browser", f"--port={port}"],
            cwd=scratch,
            env={**os.environ, **homes},
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + 120
        while b"Use Control-C" not in log.read_bytes():
            assert server.poll() is None and time.monotonic() < deadline, log.read_bytes()
            time.sleep(0.2)
        (file,) = (scratch / "RUNTIME").glob("jpserver-*.json")
        record = json.loads(file.read_bytes())
        # The server announces itself a moment before it listens.
        while not _is_listening(record["port"]):
            assert server.poll() is None and time.monotonic() < deadline, log.read_bytes()
            time.sleep(0.2)
        yield record
    finally:
        server.terminate()
        server.wait(60)


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
