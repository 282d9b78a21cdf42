"""Where the notebooks and data are, in a checkout and in an installed wheel."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
# The variable lets a reader try another reading of a table without touching the shipped one.
DATA = Path(os.environ.get("MEMORANDA_DATA") or _ROOT / "data")
OBSERVED = DATA / "observed"

PAPERS = {
    "wr74": "1-thunderstorm-days.ipynb",
    "thom1957": "2-first-snowfall.ipynb",
    "wr80": "3-threshold-days.ipynb",
    "baker1969": "4-precipitable-water.ipynb",
    "wr119": "5-stability-indices.ipynb",
}
