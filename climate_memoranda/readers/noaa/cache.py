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
from climate_memoranda.records.reporting import Kind, Note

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


def note_on_kept_copy(subject: str, copies: list[Path], is_shorter: bool) -> Note:
    """Say that a download was damaged, or else held less than `copies`, which are used instead."""
    if is_shorter:
        cause = "holds less than the copy in the cache, and may be cut off"
        paths = " and ".join(map(str, copies))
        advice = f"If NOAA has really shortened it, move or delete {paths}, and refresh again."
    else:
        cause = "is damaged, or is some other file"
        advice = "Refresh again later, and see whether your network asks you to sign in."
    text = f"The new download of {subject} {cause}. The earlier copy is kept, and is used instead."
    return Note(text, Kind.DOUBT, "download", advice=advice)


def keep(file: Path, folder: Path) -> Path:
    """Move a finished file from the scratch folder into `folder`, in place of an older copy."""
    folder.mkdir(exist_ok=True)
    kept = folder / file.name
    with written_aside(kept, overwrite=True) as draft:
        shutil.move(file, draft)
    return kept
