"""Where the book's files are, in a checkout and in an installed wheel.

Attributes
----------
NOTEBOOKS : pathlib.Path
    The folder of the shipped notebooks.
DATA : pathlib.Path
    The folder of the printed tables and the ledger. `MEMORANDA_DATA` can name another.
OBSERVED : pathlib.Path
    The folder of the shipped observations.
RESULTS : pathlib.Path
    The folder of our results at stations whose observations are not shipped.
PAPERS : dict
    The file name of each paper's notebook, by the paper's key.
"""

from pathlib import Path

from climate_memoranda.papers import registry
from climate_memoranda.paths import DATA, OBSERVED

__all__ = ["DATA", "NOTEBOOKS", "OBSERVED", "PAPERS", "RESULTS"]

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
RESULTS = DATA / "results"
PAPERS = {key: paper.notebook for key, paper in registry.PAPERS.items()}
