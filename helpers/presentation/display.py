"""Tables that read alike in JupyterLab and on GitHub, and come out the same on every run."""

import html
from dataclasses import dataclass
from typing import Any

import pandas as pd


class Text(str):
    """A line that displays without quotation marks."""

    def __repr__(self) -> str:
        return str(self)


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


def table(frame: pd.DataFrame, decimals: int = 3, *, index: bool = True) -> Html:
    """Display every row of `frame`. Its text stays text: never HTML, never TeX.

    >>> table(pd.DataFrame({"k": [3.9683]}, index=["Ely"]), decimals=2)
           k
    Ely 3.97
    """
    # As text, a nullable integer's gap is a blank and not <NA>.
    whole = {name: "str" for name, kind in frame.dtypes.items() if kind == "Int64"}
    frame = frame.astype(whole).where(frame.notna()) if whole else frame
    style: dict[str, Any] = {
        "float_format": f"{{:z.{decimals}f}}".format,
        "na_rep": "",
        "index": index,
    }
    return Html(_without_tex(frame.to_html(border=0, **style)), frame.to_string(**style))


def escape(text: str) -> str:
    """Make `text` safe to stand in a page: never HTML, never TeX."""
    return _without_tex(html.escape(text))


def _without_tex(markup: str) -> str:
    # A delimiter in an element of its own cannot pair up with another.
    return markup.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
