"""Our verdicts, and the counts of them, as a notebook shows them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from climate_memoranda.papers.printed import read_ledger
from climate_memoranda.papers.registry import PAPERS
from climate_memoranda.presentation.markup import Html, escape
from helpers.audit.corrected import paper_key, table_name
from helpers.audit.verdicts import VERDICTS, scorecard
from helpers.audit.written import WRITTEN, table_verdict
from helpers.tables import Text, table

_MEANINGS = {
    "reproduced": "in agreement with our recomputation",
    "consistent": "passing only a weak check, such as adding up to a total",
    "explained": "in disagreement, through a slip that we found",
    "differs": "in disagreement, for no reason that we know",
    "input": "beyond checking, as data or as the result of data that we lack",
    "illegible": "garbled in our copy",
}


def paper_verdicts(paper: str | None = None) -> Html:
    """Display what is wrong with each paper, how much it matters, and what to do about it.

    Parameters
    ----------
    paper : str, optional
        One paper, such as "wr74", for which each table then gets a sentence too. The default is
        all the papers, without their tables.

    Returns
    -------
    Html
        An object that a notebook displays, and that prints as plain text. The counts of the
        ledger's verdicts come last, behind a fold.

    Examples
    --------
    >>> print(paper_verdicts("wr119"))  # doctest: +ELLIPSIS
    Randerson, D., 1977: ...
    Reuse the method, but do not forecast with the printed equations ...
    """
    ledger = read_ledger()
    if paper is None:
        return summing_up(ledger, by="paper")
    return summing_up(ledger[ledger["paper"] == paper_key(paper, ledger)])


def summing_up(cells: pd.DataFrame, by: str = "table") -> Html:
    """Display our verdict on each `paper`, or on each `table` too, and then the counts."""
    parts = []
    for paper, rows in cells.groupby("paper", sort=False):
        if paper in WRITTEN:
            parts.append(_paper_verdict(str(paper)))
        if by == "table":
            parts.append(_table_verdicts(rows))

    counts = scores(scorecard(cells, by))
    fold = f"<details><summary>The count of each verdict</summary>\n{counts.markup}</details>"
    parts.append(Html(fold, counts.text))
    return Html("\n".join(part.markup for part in parts), "\n\n".join(part.text for part in parts))


def _paper_verdict(paper: str) -> Html:
    verdict = WRITTEN[paper]
    citation = PAPERS[paper].citation
    in_italics = re.sub(r"\*(.+?)\*", r"<i>\1</i>", escape(citation))
    markup = (
        f"<p><b>{escape(PAPERS[paper].title)}.</b> {in_italics}</p>\n"
        f"<blockquote><p><b>{escape(verdict.advice)}</b> {escape(verdict.reasons)}</p></blockquote>"
    )
    return Html(markup, f"{citation.replace('*', '')}\n{verdict.advice} {verdict.reasons}")


def _table_verdicts(cells: pd.DataFrame) -> Html:
    items = []
    lines = []
    for label, rows in cells.groupby("table", sort=False):
        name = table_name(str(label))
        sentence = table_verdict(rows)
        items.append(f"<li><b>{escape(name)}.</b> {escape(sentence)}</li>")
        lines.append(f"{name}: {sentence}")
    return Html("\n".join(["<ul>", *items, "</ul>"]), "\n".join(lines))


def scores(scorecard: pd.DataFrame) -> Html:
    """Display a scorecard, and the share of the recomputed cells that are left unexplained."""
    counts = table(scorecard.reset_index(), index=False)
    line = unexplained(scorecard)
    return Html(f"{counts.markup}\n<p>{line}</p>", f"{counts.text}\n{line}")


def unexplained(scorecard: pd.DataFrame) -> str:
    """Say what share still differs, both with and without the cells that passed a weak check."""
    totals = scorecard.loc["all"]
    differs = totals["differs"]
    strict = totals["reproduced"] + totals["explained"] + differs
    checked = strict + totals["consistent"]
    sentence = (
        f"Unexplained: {differs} of the {checked:,} numbers that we could check "
        f"({differs / max(checked, 1):.1%})."
    )
    if not differs or not totals["consistent"]:
        return sentence
    return (
        f"{sentence} If we set aside the {totals['consistent']:,} that passed only a weak check, "
        f"the share is {differs / strict:.1%}."
    )


def counts_in_words(cells: pd.DataFrame) -> str:
    """Say how many of a paper's printed numbers got each verdict, without naming the verdicts."""
    counts = cells["verdict"].value_counts()
    lines = [f"Among the {len(cells):,} printed numbers, we find"]
    lines += [f"{counts[key]:7,} {meaning}" for key, meaning in _MEANINGS.items() if key in counts]
    return "\n".join(lines)


def tally(table_label: str, verdicts: Iterable[str]) -> Text:
    """Sum up one step of a check in a line."""
    counts = Counter(verdicts)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    return Text(f"{table_name(table_label)}: {summary or 'no cells'}")
