"""Every number in the written verdicts is computed here, from the ledger or the later weather."""

import calendar
import json
import math
import re

import numpy as np
import pandas as pd
import pytest

import helpers
from climate_memoranda.papers.printed import read_ledger
from climate_memoranda.papers.registry import PAPERS
from helpers import paths
from helpers.audit.comparison import summing_up
from helpers.audit.corrected import judged
from helpers.audit.written import WRITTEN

LEDGER = judged(read_ledger())
LATER = json.loads((paths.DATA / "hindsight.json").read_text(encoding="utf-8"))
WORDS = "one|two|three|four|five|six|seven|eight|nine|ten|dozen|hundred|half|twice|third|quarter"
NUMBER = re.compile(rf"−?\d+(?:,\d{{3}})*(?:\.\d+)?|\b(?:{WORDS})\b", re.IGNORECASE)
MISSING_TERM = "The program solved the likelihood equation without its last term"


def cells(paper, table=None, query=None):
    rows = LEDGER[LEDGER["paper"] == paper]
    if table is not None:
        rows = rows[rows["table"] == table]
    return rows.query(query) if query else rows


def cell(paper, table, row, column=None):
    rows = cells(paper, table)
    rows = rows[rows["row"] == row]
    if column is not None:
        rows = rows[rows["column"] == column]
    (only,) = rows.itertuples()
    return only


def errors(rows, against="use"):
    """These are worked out afresh, and not by the code that ranks the errata."""
    right = pd.to_numeric(rows[against], errors="coerce")
    return right - pd.to_numeric(rows["printed"], errors="coerce")


def worst(rows, decimals=3):
    return f"{errors(rows).abs().max():.{decimals}f}"


def faulty(rows):
    return rows[rows["changed"] | rows["doubtful"]]


def day(text):
    month, day_of_month = map(int, text.split("/"))
    return pd.Timestamp(2001 if month >= 7 else 2002, month, day_of_month)


def quoted(pattern, rows):
    """A figure that an audit computed, and wrote into its warning."""
    (figure,) = rows["warning"].str.extract(pattern)[0].dropna().unique()
    return figure


def wr74():
    rows = cells("wr74")
    chances = rows[rows["column"].str.fullmatch(r".* [CO]|probability|cumulative")]
    from_term = chances[chances["note"].str.startswith(MISSING_TERM)]
    k = cells("wr74", "12")
    k = k[k["note"].str.startswith(MISSING_TERM)]
    assert (errors(chances).abs() <= 0.01).mean() > 0.75
    return [f"{errors(k).max():.1f}", worst(from_term, 2), worst(chances, 2)]


def wr74_months(table):
    """The months that a sentence names are those in doubt or far out. It bounds the others."""
    rows = cells("wr74", table)
    sentence = WRITTEN["wr74"].tables[table]
    named = {month[:3] for month in calendar.month_name[1:] if month in sentence}
    is_named = rows["column"].str[:3].isin(named)
    in_doubt = set(rows.loc[rows["doubtful"], "column"].str[:3])
    if "candidate" in sentence:
        assert named == in_doubt
        assert (rows.loc[rows["doubtful"], "candidates"] != "").all()
        return [worst(rows[~is_named])]
    assert not in_doubt
    if named:
        return [worst(rows[is_named]), worst(rows[~is_named])]
    return [worst(rows)]


def wr74_table_1():
    assert faulty(cells("wr74", "1"))[["row", "column"]].to_numpy().tolist() == [
        ["Nov", "Winnemucca"]
    ]
    return []


def wr74_table_7():
    assert set(faulty(cells("wr74", "7"))["row"]) == {"Elko"}
    mean = cell("wr74", "7", "Elko", "thunder mean")
    return [mean.use, mean.printed]


def wr74_table_8():
    rows = cells("wr74", "8")
    far = rows[errors(rows) > 0.01]
    assert set(far["column"]) == {"Ely C"}
    return [*far["row"], worst(far), worst(rows.drop(far.index))]


def wr74_table_9():
    assert set(cells("wr74", "9", "doubtful")["column"]) == {"Elko C"}
    return [worst(cells("wr74", "9", "column == 'Ely O'"))]


def wr74_table_10():
    k = cell("wr74", "10", "k")
    return [k.printed, k.use, worst(cells("wr74", "10", "column != 'heading'"), 4)]


def wr74_text():
    example = cell("wr74", "text", "less than 5 hail days at Ely")
    return [*NUMBER.findall(example.row), f"0{example.use}", f"0{example.printed}"]


def thom():
    # The row that is printed as Philadelphia's is the one that we take for Harrisburg's.
    printed = cell("thom1957", "1", "Harrisburg, Pa.", "mean")
    meant = cell("thom1957", "1", "Philadelphia, Pa.", "mean")
    assert "Harrisburg" in meant.warning
    pocatello = cell("thom1957", "1", "Pocatello, Idaho", ".30")
    assert [day(pocatello.printed).month, day(pocatello.use).month] == [1, 11]
    later = LATER["thom1957"]
    return [
        (day(meant.use) - day(printed.use)).days,
        day(pocatello.printed).day,
        day(pocatello.use).day,
        later["towns"],
        min(town["first"] for town in later["by_town"]),
        f"{100 * float(min(later['beaten']['all'])):.0f}",
        f"{100 * later['beaten']['all']['.05']['estimate']:.1f}",
    ]


def thom_table_1():
    rows = cells("thom1957", "1")
    in_pennsylvania = rows["row"].str.endswith("Pa.")
    assert (rows.loc[in_pennsylvania, "warning"] != "").all()
    assert cell("thom1957", "1", "Oswego, N. Y.", "mean").warning
    dates = rows[~in_pennsylvania & rows["changed"] & rows["use"].str.contains("/")]
    return [max(abs(day(each.use) - day(each.printed)).days for each in dates.itertuples())]


def wr80():
    assert faulty(cells("wr80", query="column in ['intercept', 'slope']")).empty
    mean = cell("wr80", "12", "max 85", "mean")
    t = cells("wr80", query="column == 't'")
    widening = (errors(t).abs() / t["use"].astype(float)).max()
    later = {name: both["now"] for name, both in LATER["wr80"]["thresholds"].items()}
    frost = later.pop("min 32")
    misses = [each["miss"]["estimate"] for each in later.values()]
    single_years = [LATER["wr80"]["thresholds"][name]["single_years"]["estimate"] for name in later]
    page = (paths.NOTEBOOKS.parent / "docs" / "hindsight.md").read_text(encoding="utf-8")
    return [
        mean.printed,
        mean.use,
        math.ceil(100 * widening),
        frost["sites"],
        *re.search(r"Miss in (\d+)–(\d+)", page).groups(),
        round(min(misses)),
        round(max(misses)),
        round(min(single_years)),
        round(max(single_years)),
        round(-frost["bias"]["estimate"]),
    ]


def wr80_thin_line(table):
    (row,) = cells("wr80", table, "column == 'slope' and warning != ''")["row"]
    return [*NUMBER.findall(row), cell("wr80", table, row, "n").printed]


def wr80_table_1():
    r2 = cells("wr80", "1", "column == 'R2'")
    row = r2.at[errors(r2).idxmin(), "row"]
    return [*wr80_thin_line("1"), *NUMBER.findall(row), worst(r2, 2)]


def wr80_table_2():
    (r2,) = faulty(cells("wr80", "2")).itertuples()
    assert r2.column == "R2" and r2.size == 1
    return NUMBER.findall(r2.row)


def wr80_table_5():
    (size,) = faulty(cells("wr80", "5", "column != 'R2'")).itertuples()
    return [*NUMBER.findall(size.row), size.use, size.printed]


def wr80_table_6():
    rows = faulty(cells("wr80", "6"))
    assert list(rows["row"]) == ["Union", "Kosmos"]
    assert (rows["use"].str[:4] == rows["printed"].str[:4]).all()
    minutes = rows["use"].str[-3:-1].astype(int) - rows["printed"].str[-3:-1].astype(int)
    return [minutes.abs().max()]


def wr80_table_7():
    rows = faulty(cells("wr80", "7"))
    return [*rows["printed"], *rows["use"]]


def wr80_only_t(table):
    rows = faulty(cells("wr80", table))
    assert set(rows["column"]) == {"t"}
    return [worst(rows)]


def wr80_table_10():
    (sxx,) = faulty(cells("wr80", "10", "column != 't'")).itertuples()
    return [*NUMBER.findall(sxx.row), round(float(sxx.use)), sxx.printed]


def wr80_table_12():
    (mean,) = faulty(cells("wr80", "12", "column != 't'")).itertuples()
    t = cells("wr80", "12", "column == 't'")
    return [*NUMBER.findall(mean.row), mean.use, mean.printed, worst(t)]


def wr80_text():
    assert cell("wr80", "text", "extreme slopes for Washington").use.startswith("not")
    limits = [cell("wr80", "text", f"example: {end} days") for end in ("fewest", "most")]
    assert all("single year" in limit.warning for limit in limits)
    return [limit.use for limit in limits]


def baker_misfit():
    legible = cells("baker1969", "B", "verdict != 'illegible'")
    return math.ceil(errors(legible, against="recomputed").abs().max())


def baker_shortfall():
    """A mean depth is the area under its row of chances, which starts from 100% at no depth."""
    legible = cells("baker1969", "B", "verdict != 'illegible'")
    chances = legible.pivot(index="row", columns="column", values="printed").dropna().astype(float)
    chances.insert(0, "0", 100)
    means = chances.apply(np.trapezoid, axis=1, x=chances.columns.astype(float)) / 100
    by_station = means.groupby(means.index.str[-3:]).mean().rename({"BGS": "MAF", "ELP": "EPZ"})
    normals = pd.read_csv(paths.OBSERVED / "water-normals-inches.csv", index_col="month").mean()
    return f"{(normals - by_station).mean():.1f}"


def baker_table_1():
    rows = cells("baker1969", "1")
    far = rows.loc[errors(rows).abs().idxmax()]
    return [far["column"], far["use"], far["printed"].lstrip("+"), worst(rows.drop(far.name), 2)]


def baker_appendix_a():
    (last,) = faulty(cells("baker1969", "A")).itertuples()
    return [last.row, *NUMBER.findall(last.use), *NUMBER.findall(last.printed)]


def baker_appendix_b():
    jumbled = cells("baker1969", "B", "note.str.contains('jumbled')")
    return [baker_misfit(), baker_shortfall(), *jumbled["row"].str.split().str[0].unique()]


def baker_text():
    count = cell("baker1969", "text", "pentads that pass no test")
    assert count.note.startswith("Totals that overlap were subtracted")
    share = cell("baker1969", "text", "chi-square pass, share")
    return [share.use.rstrip("%"), share.printed.rstrip("%"), count.printed]


def wr119_faults():
    rows = cells("wr119")
    stormy = int(cell("wr119", "text", "Cb days").printed)
    quiet = int(cell("wr119", "text", "non-Cb days").printed)
    even = cell("wr119", "text", "P at the centre").printed.rstrip("%")
    return [quoted(r"about (\d+) too low", rows), even, round(100 * stormy / (stormy + quiet))]


def wr119():
    too_low, printed_chance, real_chance = wr119_faults()
    later = LATER["wr119"]
    for tie in ("k_over_z", "refitted_over_water"):
        assert later["gain"][tie]["low"] < 0 < later["gain"][tie]["high"]
    return [
        too_low,
        cell("wr119", "text", "lowest Z").printed.replace("-", "−"),
        cell("wr119", "text", "highest Z").printed,
        printed_chance,
        real_chance,
        f"{later['days']:,}",
    ]


def faultless(paper, table):
    assert faulty(cells(paper, table)).empty
    return []


# Each gives the numbers of a verdict in their order. The table None stands for the whole paper.
COMPUTED = {
    ("wr74", None): wr74,
    ("wr74", "1"): wr74_table_1,
    **{
        ("wr74", f"{town}{half}"): lambda label=f"{town}{half}": wr74_months(label)
        for town in range(2, 7)
        for half in "AB"
    },
    ("wr74", "7"): wr74_table_7,
    ("wr74", "8"): wr74_table_8,
    ("wr74", "9"): wr74_table_9,
    ("wr74", "10"): wr74_table_10,
    ("wr74", "12"): lambda: [f"{errors(cells('wr74', '12')).max():.3f}"],
    ("wr74", "text"): wr74_text,
    ("thom1957", None): thom,
    ("thom1957", "1"): thom_table_1,
    ("wr80", None): wr80,
    ("wr80", "1"): wr80_table_1,
    ("wr80", "2"): wr80_table_2,
    ("wr80", "3"): lambda: wr80_thin_line("3"),
    ("wr80", "4"): lambda: wr80_thin_line("4"),
    ("wr80", "5"): wr80_table_5,
    ("wr80", "6"): wr80_table_6,
    ("wr80", "7"): wr80_table_7,
    ("wr80", "8"): lambda: wr80_only_t("8"),
    ("wr80", "9"): lambda: wr80_only_t("9"),
    ("wr80", "10"): wr80_table_10,
    ("wr80", "11"): lambda: wr80_only_t("11"),
    ("wr80", "12"): wr80_table_12,
    ("wr80", "text"): wr80_text,
    ("baker1969", None): lambda: [baker_shortfall()],
    ("baker1969", "1"): baker_table_1,
    ("baker1969", "A"): baker_appendix_a,
    ("baker1969", "B"): baker_appendix_b,
    ("baker1969", "text"): baker_text,
    ("wr119", None): wr119,
    ("wr119", "text"): wr119_faults,
}
TEXTS = {(paper, None): f"{each.advice} {each.reasons}" for paper, each in WRITTEN.items()}
for paper, verdict in WRITTEN.items():
    TEXTS |= {(paper, table): sentence for table, sentence in verdict.tables.items()}


@pytest.mark.parametrize(("paper", "table"), TEXTS)
def test_a_verdict_has_exactly_the_numbers_that_are_computed(paper, table):
    # A table that is not listed must have no fault, and its sentence no number.
    compute = COMPUTED.get((paper, table), lambda: faultless(paper, table))
    assert NUMBER.findall(TEXTS[paper, table]) == [str(number) for number in compute()]


def test_each_paper_has_two_or_three_sentences_and_each_table_one():
    tables = set(zip(LEDGER["paper"], LEDGER["table"], strict=True))
    assert set(TEXTS) == tables | {(paper, None) for paper in PAPERS}
    for (paper, table), text in TEXTS.items():
        sentences = len(re.findall(r"\.(?: |$)", text))
        assert sentences in ((2, 3) if table is None else (1,)), (paper, table)


def test_the_display_cites_each_paper_and_folds_the_counts():
    shown = helpers.paper_verdicts()
    in_view, _, folded = shown.markup.partition("<details>")
    for key, paper in PAPERS.items():
        assert f"{paper.author}, " in in_view
        assert TEXTS[key, None] in shown.text
    assert "reproduced" in folded
    assert "reproduced" not in in_view


def test_one_paper_is_shown_with_its_tables():
    text = helpers.paper_verdicts("Thom").text
    assert f"Table 1: {TEXTS['thom1957', '1']}" in text
    assert "Sakamoto" not in text


def test_a_paper_with_no_written_verdict_gets_a_count():
    verdicts = ["reproduced", "consistent", "differs", "input"]
    rows = pd.DataFrame({"paper": "<new>", "table": "1", "verdict": verdicts})
    shown = summing_up(rows)
    assert "Table 1: The check passes 2 of its cells, fails 1, and cannot judge 1." in shown.text
    assert "<new>" not in summing_up(rows, by="paper").markup
