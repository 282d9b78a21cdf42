"""Sending the book's old addresses, which `docs/moved.csv` lists, on to the new ones."""

import json
import posixpath
from collections import defaultdict
from pathlib import Path

from pages import ROOT

from climate_memoranda.papers.printed import read_cells

MOVED = ROOT / "docs" / "moved.csv"

# A server never sees the part of an address after "#", so the page itself has to look at it.
_SCRIPT = """<script>
{{
  const moved = {moved};
  const address = moved[location.hash.slice(1)] ?? moved[""];
  if (address) location.replace(address);
}}
</script>"""
_GONE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>This page has moved</title></head>
<body><main>
<p>This page has moved to <a href="{address}">a new address</a>.</p>
</main></body></html>
"""


def write(site: Path) -> None:
    """Give each page its moved headings, and leave a small page where a whole one has gone."""
    by_page: dict[str, dict[str, str]] = defaultdict(dict)
    for old, new in read_cells(MOVED).to_numpy():
        page, _, heading = old.partition("#")
        by_page[page][heading] = posixpath.relpath(new, posixpath.dirname(page) or ".")

    for page, moved in by_page.items():
        file = site / page
        text = _GONE.format(address=moved[""]) if "" in moved else file.read_text(encoding="utf-8")
        script = _SCRIPT.format(moved=json.dumps(moved))
        file.write_text(text.replace("</head>", f"{script}</head>", 1), encoding="utf-8")
