"""Progress bars, which are drawn only where someone can watch them."""

import sys
from typing import Any


def progress_bar(*arguments: Any, wanted: bool = True, **options: Any) -> Any:
    """Give a tqdm bar, which stays silent unless it writes to a terminal or a notebook."""
    # This loads slowly, and in a notebook it imports ipywidgets too.
    from tqdm.auto import tqdm

    return tqdm(*arguments, disable=not (wanted and _is_watched()), **options)


def _is_watched() -> bool:
    # IPython has been imported if this is a notebook, and only there does its shell have a kernel.
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return sys.stderr is not None and sys.stderr.isatty()
