"""Tables that read alike in JupyterLab and on GitHub, and come out the same on every run."""

import html
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from helpers.verdicts import VERDICTS

# Translucent, to suit light and dark themes. GitHub drops styles, so a sign says it too.
_HIGHLIGHTS = {
    "explained": ("†", "rgba(230,159,0,.25)"),
    "differs": ("✗", "rgba(213,60,0,.45)"),
    "illegible": ("?", "rgba(128,128,128,.3)"),
}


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
    frame = frame.astype({name: "str" for name, kind in frame.dtypes.items() if kind == "Int64"})
    style: dict[str, Any] = {
        "float_format": f"{{:z.{decimals}f}}".format,
        "na_rep": "",
        "index": index,
    }
    return Html(_without_tex(frame.to_html(border=0, **style)), frame.to_string(**style))


def scores(scorecard: pd.DataFrame) -> Html:
    """Display a scorecard, and the share of the recomputed cells that are left unexplained."""
    counts, line = table(scorecard.reset_index(), index=False), unexplained(scorecard)
    return Html(f"{counts.markup}\n<p>{line}</p>", f"{counts.text}\n{line}")


def unexplained(scorecard: pd.DataFrame) -> str:
    """Say what share still differs, both with and without the cells that passed a weaker check."""
    totals = scorecard.loc["all"]
    strict = totals[["reproduced", "explained", "differs"]].sum()
    checked, differs = strict + totals["consistent"], totals["differs"]
    return (
        f"Unexplained: {differs} of {checked:,} cells checked ({differs / max(checked, 1):.1%}); "
        f"without the merely consistent, {differs} of {strict:,} ({differs / max(strict, 1):.1%})."
    )


def tally(table_label: str, verdicts: Iterable[str]) -> Text:
    """Sum up one step of a check in a line."""
    counts = Counter(verdicts)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    name = "Text" if table_label == "text" else f"Table {table_label}"
    return Text(f"{name}: {summary or 'no cells'}")


def side_by_side(cells: pd.DataFrame, folded: bool = False) -> Html:
    """Lay out ledger rows of one table as the paper does, each recomputed value beside its cell."""
    if cells.empty:
        raise ValueError("No printed cell has those labels. Ledger.printed(table) lists them.")
    summary = tally(cells["table"].iloc[0], cells["verdict"])
    columns = cells["column"].unique()
    computed = (cells["recomputed"] != "") & (cells["verdict"] != "input")
    paired = set(cells.loc[computed, "column"])
    at = {(cell.row, cell.column): cell for cell in cells.itertuples()}

    heads = (f'<th colspan="{1 + (c in paired)}" style="text-align:center">' for c in columns)
    names = "".join(f"{head}{_escape(c)}</th>" for head, c in zip(heads, columns, strict=True))
    lines = [f"<tr><th></th>{names}</tr>"]
    for row in _row_order(cells):
        entries = "".join(_entry(at.get((row, column)), column in paired) for column in columns)
        lines.append(f"<tr><th>{_escape(row)}</th>{entries}</tr>")
    signs = (f"{s} {v}" for v, (s, _) in _HIGHLIGHTS.items() if (cells["verdict"] == v).any())
    key = "; ".join(["Printed, then <i>recomputed</i>" if paired else "As printed", *signs])
    body = "\n".join(lines[1:])
    title = f"<b>{_escape(summary)}.</b>"
    grid = (
        f'<table style="white-space:nowrap;table-layout:auto">\n<thead>{lines[0]}</thead>\n'
        f"<tbody>\n{body}\n</tbody>\n</table>"
    )
    if folded:
        return Html(
            f"<details><summary>{title}</summary>\n<p>{key}.</p>{grid}\n</details>", summary
        )
    return Html(f"<p>{title} {key}.</p>\n{grid}", summary)


def _row_order(cells: pd.DataFrame) -> list[str]:
    rows = list(cells["row"].unique())
    return sorted(rows, key=int) if all(row.isdecimal() for row in rows) else rows


def _entry(cell: Any, paired: bool) -> str:
    if cell is None:
        return "<td></td>" * (1 + paired)
    printed, opening = _escape(cell.printed), "<td>"
    if cell.verdict in _HIGHLIGHTS:
        sign, colour = _HIGHLIGHTS[cell.verdict]
        printed = f"<b>{printed}{sign}</b>"
        opening = f'<td style="background:{colour}" title="{html.escape(cell.note)}">'
    recomputed = "" if cell.verdict == "input" else _escape(cell.recomputed)
    return f"{opening}{printed}</td>" + (f"<td><i>{recomputed}</i></td>" if paired else "")


def _escape(text: str) -> str:
    return _without_tex(html.escape(text))


def _without_tex(markup: str) -> str:
    # A delimiter in an element of its own cannot pair up with another.
    return markup.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
