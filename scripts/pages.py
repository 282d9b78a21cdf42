"""The parts of the docs that are written from the ledger, the errata and a notebook."""

import base64
import re
from pathlib import Path

import pandas as pd

from helpers import paths
from helpers.papers.comparison import unexplained
from helpers.papers.execution import PAPERS, load
from helpers.papers.verdicts import read_cells, read_ledger, scorecard

ROOT = Path(__file__).resolve().parents[1]
TITLES = {
    "wr74": "Thunderstorm days (WR-74)",
    "thom1957": "First snowfall (Thom 1957)",
    "wr80": "Threshold days (WR-80)",
    "baker1969": "Precipitable water (Baker 1969)",
    "wr119": "Stability indices (WR-119)",
}
_SCORECARD = re.compile(r"(?<=<!-- scorecard -->\n).*(?=<!-- /scorecard -->)", re.DOTALL)


def markdown_table(frame: pd.DataFrame, align: list[str]) -> str:
    rows = [frame.columns, align, *frame.to_numpy()]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)


def readme() -> str:
    counts = scorecard(read_ledger())
    links = {key: f"[{TITLES[key]}](notebooks/{name})" for key, name in PAPERS.items()}
    shown = counts.map("{:,}".format).rename(index=links).reset_index()
    table = markdown_table(shown, ["---"] + ["--:"] * counts.shape[1])
    block = f"\n{table}\n{unexplained(counts)}\n\n"
    return _SCORECARD.sub(lambda _: block, (ROOT / "README.md").read_text(encoding="utf-8"))


def errata_page() -> str:
    errata = read_cells(paths.DATA / "errata.csv")
    parts = [
        "# Errata\n",
        "<!-- Written by `make notebooks` from data/errata.csv. -->\n",
        "Every printed number that disagrees with its recomputation. [The ledger](ledger.md) says\n"
        "what the verdicts mean. The copies are machine-read, so a wrong digit may be a misprint\n"
        "or a scanning error.\n",
    ]
    for paper, cells in errata.groupby("paper", sort=False):
        parts.append(f"## {TITLES[paper]}\n")
        plain = cells.drop(columns="paper").replace(r"([\\|*_$<`\[])", r"\\\1", regex=True)
        parts.append(markdown_table(plain, ["---"] * plain.shape[1]))
    return "\n".join(parts)


def readme_figure() -> bytes:
    outputs = (o for cell in load(PAPERS["wr74"]).cells for o in cell.get("outputs", []))
    (figure,) = (o for o in outputs if "curves of L2" in o.get("data", {}).get("text/plain", ""))
    return base64.b64decode(figure.data["image/png"])


def generated() -> dict[Path, bytes]:
    """What each generated file should now hold."""
    return {
        ROOT / "README.md": readme().encode(),
        ROOT / "docs" / "errata.md": errata_page().encode(),
        ROOT / "docs" / "missing-term.png": readme_figure(),
    }
