"""The folder in which downloads are kept."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from climate_memoranda.files import written_aside
from climate_memoranda.readers.noaa.transfer import DownloadError

CACHE_VARIABLE = "MEMORANDA_CACHE"


def cache_folder() -> Path:
    """Give the folder in which downloads are kept. It need not exist yet."""
    chosen = os.environ.get(CACHE_VARIABLE)
    if chosen:
        return Path(chosen).expanduser()
    return platformdirs.user_cache_path("climate-memoranda")


@contextmanager
def scratch_in_cache(subject: str) -> Iterator[Path]:
    """Give a temporary folder on the cache's own disk, and explain any failure to write."""
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise DownloadError(
            f"{subject} cannot be saved in the cache ({error.strerror}). Set the environment "
            f"variable {CACHE_VARIABLE} to a folder that has room and that you may write to."
        ) from None


def keep(file: Path, folder: Path) -> Path:
    """Move a finished file from the scratch folder into `folder`, in place of an older copy."""
    folder.mkdir(exist_ok=True)
    kept = folder / file.name
    with written_aside(kept, overwrite=True) as draft:
        shutil.move(file, draft)
    return kept
