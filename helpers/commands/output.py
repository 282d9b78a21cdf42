"""What a subcommand prints, and the file that its `--csv` names, which is never written over."""

import os
import textwrap
from pathlib import Path

from climate_memoranda import files


def print_paragraph(text: str) -> None:
    """Print a blank line, and then the text in lines that fit a terminal."""
    print()
    print(textwrap.fill(text, width=100, break_on_hyphens=False))


def require_new(csv: Path | None) -> None:
    """Refuse a name that cannot be used, before any time is spent on the work."""
    if csv is None:
        return
    if os.path.lexists(csv):
        raise ValueError(f"{csv} exists, and is never overwritten. Give --csv a new name.")
    if not csv.parent.is_dir():
        raise ValueError(f"there is no folder {csv.parent}. Create it, or save elsewhere.")


def save_output(csv: Path, content: bytes) -> None:
    """Write the file whole, or not at all."""
    require_new(csv)
    files.save(csv, content)
