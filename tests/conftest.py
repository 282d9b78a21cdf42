import os
from pathlib import Path

import pytest

# No test may reach NOAA: this scheme opens no connection. Download tests start their own server.
os.environ["MEMORANDA_NOAA_URL"] = "offline://noaa"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Send a lesson's tests to one worker, which runs it once. Others go together by file."""
    for item in items:
        group = item.path.name
        if item.path.parent == Path(__file__).with_name("notebooks"):
            parameters = item.callspec.params if hasattr(item, "callspec") else {}
            group = parameters.get("paper") or getattr(item.module, "PAPER", group)
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session", autouse=True)
def _spare_the_users_cache(tmp_path_factory):
    os.environ["MEMORANDA_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def samples():
    """The folder of real station files, which the project may not ship."""
    folder = os.environ.get("MEMORANDA_SAMPLES")
    if not folder:
        pytest.skip("MEMORANDA_SAMPLES is not set")
    assert Path(folder).is_dir(), f"MEMORANDA_SAMPLES names no folder: {folder}"
    return Path(folder).resolve()
