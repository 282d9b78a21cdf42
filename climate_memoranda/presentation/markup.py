"""Pieces of a page in which a user's text stays text."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 80


@dataclass(frozen=True, repr=False)
class Html:
    """A display with a plain-text form that, unlike a Styler's, holds no memory address."""

    markup: str
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        classes = "tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}" style="overflow-x:auto">\n{self.markup}\n</div>'


def escape(text: str) -> str:
    """Make `text` safe to stand in a page, where it is read neither as HTML nor as TeX."""
    return without_tex(html.escape(text))


def without_tex(markup: str) -> str:
    """Keep MathJax from reading any of `markup` as mathematics."""
    # A delimiter in an element of its own cannot pair up with another.
    return markup.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def titled_table(title: str, table: pd.DataFrame, footnote: str = "") -> str:
    """Write a table of results as HTML, between a title and a footnote."""
    cells = table.to_html(max_rows=_MOST_ROWS, na_rep="", float_format="{:.4g}".format, border=0)
    parts = [f"<p><strong>{escape(title)}</strong></p>", without_tex(cells)]
    if footnote:
        parts.append(f"<p><small>{escape(footnote)}</small></p>")
    return Html("\n".join(parts), title)._repr_html_()
