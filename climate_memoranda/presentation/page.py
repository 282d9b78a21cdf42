"""Headings, paragraphs, tables and pictures: one printable page, or the outputs of a cell."""

import base64
import html
import os
from collections.abc import Iterable
from dataclasses import dataclass

from climate_memoranda import files
from climate_memoranda.presentation.markup import Html, escape

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff;
  max-width: 54em; margin: 2em auto; padding: 0 1em; }
h1 { margin-bottom: 0; line-height: 1.2; overflow-wrap: anywhere; }
h2 { font-size: 1.2em; margin: 1.6em 0 .4em; border-bottom: 2px solid #0072B2; }
summary { font-size: 1.2em; font-weight: bold; margin-top: 1.6em; cursor: pointer; }
.table + .table { margin-top: 1em; }
h1, h2 { break-after: avoid; }
img, tr, li, .table, .whole { break-inside: avoid; }
img { display: block; width: 100%; margin: 1em 0; }
.table { overflow-x: auto; }
.opening { font-size: 1.08em; }
p, li { overflow-wrap: anywhere; }
p, ul { line-height: 1.3; }
p { margin: .6em 0; }
small { color: #505050; }
li { margin: .25em 0; }
table { border-collapse: collapse; width: 100%; font-size: .92em;
  font-variant-numeric: tabular-nums; }
th, td { padding: .25em .45em; text-align: right; border-bottom: 1px solid #ddd; }
td { white-space: nowrap; vertical-align: top; }
th:first-child, td:first-child { text-align: left; white-space: normal; padding-left: 0; }
@media screen {
  /* The white moves with the table, and covers the blue edge once nothing more is hidden. */
  .table { max-height: 85vh; background:
    linear-gradient(#fff, #fff) right / 14px 100% no-repeat local,
    linear-gradient(to left, #0072B2, #fff0) right / 12px 100% no-repeat; }
  thead { position: sticky; top: 0; z-index: 1; background: #fff; }
  tr > :first-child { position: sticky; left: 0; min-width: 7em; background: #fff;
    box-shadow: inset 0 -1px #ddd; }
  .figure { overflow-x: auto; margin: 1em 0; }
  .figure label { display: block; cursor: zoom-in; font-size: .92em; }
  .figure label:has(:checked) { width: max(64em, 150%); cursor: zoom-out; }
  .figure span { position: sticky; left: 0; }
  .figure img { margin: 0; }
  /* An animation that follows the scrolling runs only where there is something to scroll. */
  @supports (animation-timeline: scroll()) {
    .table, .figure { animation: scrolls linear both; animation-timeline: scroll(self inline); }
    .table::before, .figure::before { content: var(--hint, none); display: block;
      position: sticky; left: 0; font-size: .85em; color: #0072B2; }
  }
}
@keyframes scrolls { from, to { --hint: "Scroll sideways for more →"; } }
@page { margin: 16mm; }
@media print {
  body { font-size: 8.5pt; margin: 0; padding: 0; max-width: none; }
  details::details-content { content-visibility: visible; }
  .figure span { display: none; }
  img { width: 88%; margin: .6em auto; }
  th, td { padding-top: .15em; padding-bottom: .15em; line-height: 1.25; }
}
"""


@dataclass(frozen=True)
class Picture:
    """A PNG image, and its description for readers who cannot see it."""

    png: bytes
    alt: str

    @property
    def markup(self) -> str:
        data = base64.b64encode(self.png).decode("ascii")
        return f'<img alt="{html.escape(self.alt)}" src="data:image/png;base64,{data}">'

    def _repr_mimebundle_(self, **_: object) -> tuple[dict, dict]:
        bundle = {"image/png": self.png, "text/plain": f"Figure: {self.alt}"}
        return bundle, {"image/png": {"alt": self.alt, "width": 800}}


Block = Html | Picture


def heading(text: str, level: int = 2) -> Html:
    return Html(f"<h{level}>{escape(text)}</h{level}>", f"\n{text}")


def note(text: str) -> Html:
    return Html(f"<p><small>{escape(text)}</small></p>", text)


def bullets(lines: Iterable[str], *, lead: bool = False) -> Html:
    """A list: in large type if it is the `lead`, and otherwise small."""
    lines = list(lines)
    item = '<li class="opening">{}</li>' if lead else "<li><small>{}</small></li>"
    items = "".join(item.format(escape(line)) for line in lines)
    return Html(f"<ul>{items}</ul>", "\n".join(f"- {line}" for line in lines))


def grid(rows: list[dict[str, str]]) -> Html:
    """A table of text, without its blank columns. A cell's second line is in small type."""
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    cells = [[row[name] for name in names] for row in rows]
    head = _table_row("th", names)
    body = "".join(_table_row("td", row) for row in cells)
    markup = f"<table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</table>"
    text = "\n".join(" | ".join(row).replace("\n", ", ") for row in [names, *cells])
    return Html(f'<div class="table">{markup}</div>', text)


def _table_row(tag: str, cells: list[str]) -> str:
    markup = ""
    for cell in cells:
        content, _, second_line = escape(cell).partition("\n")
        if second_line:
            content += f"<br><small>{second_line}</small>"
        markup += f"<{tag}>{content}</{tag}>"
    return f"<tr>{markup}</tr>\n"


def folded(title: str, content: Html) -> Html:
    """A part that stays closed until its title is clicked, but is printed open."""
    markup = f"<details><summary>{escape(title)}</summary>{content.markup}</details>"
    return Html(markup, f"\n{title}\n{content.text}")


def together(*blocks: Block) -> Html:
    """Blocks that are printed on one sheet if they can be."""
    text = "\n".join(block.text for block in blocks if isinstance(block, Html))
    return Html(f'<div class="whole">{"".join(block.markup for block in blocks)}</div>', text)


def document(title: str, blocks: Iterable[Block]) -> str:
    """A whole page, which needs no other file and runs no script."""
    body = "\n".join(_on_page(block) for block in blocks)
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    )


def _on_page(block: Block) -> str:
    """A block's markup, with the controls that only the page's own style can work."""
    if isinstance(block, Picture):
        switch = '<span><input type="checkbox"> Enlarge the figure</span>'
        return f'<div class="figure"><label>{switch}{block.markup}</label></div>'
    # Safari lets the keyboard scroll only what has a tabindex.
    return block.markup.replace('<div class="table">', '<div class="table" tabindex="0">')


def save(page: str, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a page to a new file; one that exists is an error, unless `overwrite` is true."""
    files.save(path, page.encode("utf-8", "replace"), overwrite=overwrite)
