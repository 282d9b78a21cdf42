import pandas as pd
import pytest

import climate_memoranda as cm
import helpers
from climate_memoranda.papers.printed import read_cells, read_ledger
from helpers import paths
from helpers.audit.corrected import judged
from helpers.audit.effects import ranked
from helpers.audit.verdicts import DISAGREEMENTS
from helpers.cli import main
from helpers.compat.retired_verdicts import trust

LEDGER = read_ledger()
TABLES = LEDGER[["paper", "table"]].drop_duplicates().to_numpy().tolist()


def made_up(*cells):
    names = ["printed", "recomputed", "verdict", "use", "off_by", "chance"]
    rows = pd.DataFrame(cells, columns=names).assign(paper="toy", table="1", column="x", note="")
    return rows.assign(row=rows.index.astype(str))


@pytest.mark.parametrize(("paper", "table"), [pair for pair in TABLES if pair[1] != "text"])
def test_every_table_has_its_cells_in_place_and_a_caption(paper, table):
    corrected = helpers.corrected_table(paper, table)
    printed = read_cells(paths.DATA / "printed" / paper / f"{table}.csv")
    assert [c for c in corrected if c != "warning"] == list(printed["column"].unique())
    assert set(corrected.index) == set(printed["row"])
    for cell in LEDGER.query("paper == @paper and table == @table").itertuples():
        shown = corrected.at[cell.row, cell.column]
        if cell.use or not cell.printed:
            assert shown in (cell.use, "?")
        elif cell.recomputed or cell.verdict != "explained":
            assert shown.startswith("?")
    captions = read_cells(paths.DATA / "captions.csv").set_index(["paper", "table"])
    assert captions.at[(paper, table), "caption"]


def test_the_missing_term_is_mended_and_reported():
    table = helpers.corrected_table("WR-74", "Table 12")
    assert table.loc["Sep", "Ely MXL"] == "3.968"
    assert any(s.startswith("Sep, Ely MXL: printed 3.368, use 3.968") for s in cm.report(table))


def test_a_doubtful_row_carries_its_warning():
    warnings = helpers.corrected_table("thom1957", 1)["warning"]
    assert "Erie" in warnings["Harrisburg, Pa."]
    assert warnings["Anniston, Ala."] == ""


@pytest.mark.parametrize(("paper", "table"), TABLES)
def test_the_numbers_are_those_of_the_text_and_nan_where_it_has_a_doubt(paper, table):
    text = helpers.corrected_table(paper, table).drop(columns="warning", errors="ignore")
    numbers = helpers.corrected_table(paper, table, numeric=True)
    assert list(numbers) == list(text) and list(map(str, numbers.index)) == list(text.index)
    rows = zip(text.index, text.to_numpy(), numbers.astype(object).to_numpy(), strict=True)
    for name, words, values in rows:
        for word, value in zip(words, values, strict=True):
            if word.startswith("?") or not word.strip("-") or name.endswith(", Pa."):
                assert pd.isna(value), (name, word)
            elif isinstance(value, pd.Timestamp):
                assert word in (f"{value.month}/{value.day}", f"{value.day} {value.month_name()}")
            elif isinstance(value, str):
                assert value == word
                assert table == "text" or pd.isna(pd.to_numeric(word, errors="coerce"))
            elif "°" not in word:
                assert value == float(word.rstrip("*%").replace(",", "").replace("−", "-"))


def test_numeric_columns_can_be_computed_with():
    thom = helpers.corrected_table("thom1957", 1, numeric=True)
    assert "".join(kind.kind for kind in thom.dtypes) == "MfffMMMM"
    # A date in January comes after one in November.
    assert (thom[".90"] - thom[".05"]).min() > pd.Timedelta(0)
    assert any("Erie" in line for line in cm.report(thom))
    sites = helpers.corrected_table("wr80", 6, numeric=True)
    assert sites.loc["Ashton 1S", "latitude"] == pytest.approx(44 + 4 / 60)
    chances = helpers.corrected_table("wr74", "4A", numeric=True)
    assert (chances.dtypes == "float64").all() and chances["Feb C"].isna().all()
    assert chances.loc[0, "Jan C"] > 0.9


def test_the_prose_is_a_list():
    table = helpers.corrected_table("wr119", "text")
    assert list(table)[:2] == ["section", "value"]
    assert len(table) == len(LEDGER.query("paper == 'wr119'"))


def test_the_ledger_states_every_verdicts_strength():
    checked = LEDGER[LEDGER["verdict"].isin(["reproduced", "consistent", *DISAGREEMENTS])]
    assert checked["chance"].astype(float).between(0, 1).all()
    assert checked.query("verdict == 'explained'")["chance"].astype(float).max() <= 0.2
    assert (LEDGER.loc[~LEDGER["verdict"].isin(DISAGREEMENTS), "off_by"] == "").all()


RIGHT = ("1.0", "1.00", "reproduced", "1.0", "", "0.000")
DATUM = ("1.0", "", "input", "1.0", "", "")


@pytest.mark.parametrize(
    ("cells", "answer"),
    [
        ([RIGHT], "Yes"),
        ([DATUM], "Cannot be checked"),
        ([RIGHT, *[DATUM] * 9], "As far as it can be checked"),
        ([("1.0", "1.00", "consistent", "1.0", "", "0.000")], "As far as it can be checked"),
        ([("1.0", "1.00", "reproduced", "1.0", "", "0.700")], "As far as it can be checked"),
        (
            [RIGHT, ("1.0", "1.09", "explained", "1.1", "0.9", "0")],
            "Yes, but 1 off in the last digit",
        ),
        ([RIGHT, ("1.0", "7.00", "explained", "7.0", "60", "0")], "Not all of it: 1 to correct"),
        ([RIGHT, ("1.0", "7.00", "differs", "", "60", "0")], "Not all of it: 1 in doubt"),
        ([RIGHT, ("1.0", "7.00", "explained", "1.0", "60", "0")], "Yes"),
    ],
)
def test_the_retired_trust_follows_from_the_values_to_use_and_the_checks_strength(cells, answer):
    assert trust(made_up(*cells)).iloc[0, 0] == answer


def test_an_error_is_sized_by_the_value_to_use():
    cells = judged(made_up((".044", "0.0097", "differs", ".039", "34.3", "0")))
    assert cells["size"].tolist() == [5]
    assert judged(made_up(("12/30", "", "input", "1/9", "", "")))["size"].tolist() == [10]


def test_calendar_dates_do_not_count_for_baker():
    baker = LEDGER.query("paper == 'baker1969'")
    assert f"of {len(baker) - 146:,} cells" in trust(baker, by="paper").iloc[0, 2]


def test_the_command_prints_or_saves_and_never_overwrites(tmp_path, capsys):
    assert main(["table", "wr74", "12"]) == 0
    assert "3.968" in capsys.readouterr().out
    saved = tmp_path / "table.csv"
    assert main(["table", "wr80", "5", "--csv", str(saved)]) == 0
    back = pd.read_csv(saved, dtype=str, index_col=0, keep_default_na=False, encoding="utf-8-sig")
    assert back.to_numpy().tolist() == helpers.corrected_table("wr80", 5).to_numpy().tolist()
    before = saved.read_bytes()
    for arguments, message in (
        (["wr74", "12", "--csv", str(saved)], "never overwritten"),
        (["wr74", "13"], "Choose from 1, 2A"),
        (["wr75", "1"], "Choose from wr74"),
        (["Sakamoto", "1"], "Choose from wr74, wr80."),
    ):
        assert main(["table", *arguments]) == 2
        assert message in capsys.readouterr().err
    assert saved.read_bytes() == before


def test_the_command_knows_an_author_and_gives_the_written_verdict(capsys):
    assert main(["table", "thom", "1"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    assert cm.report(helpers.corrected_table("thom1957", 1))[0] in shown
    assert "Do not use the rows for Pennsylvania" in shown


@pytest.mark.parametrize(("paper", "table"), [("wr74", "6B"), ("thom1957", "1"), ("wr119", "text")])
def test_the_command_and_the_report_give_every_warning_once(paper, table, capsys):
    main(["table", paper, table])
    shown = " ".join(capsys.readouterr().out.split())
    report = cm.report(helpers.corrected_table(paper, table))
    cells = judged(LEDGER.query("paper == @paper and table == @table"))
    for warning in set(cells["warning"]) - {""}:
        assert shown.count(warning) == 1
        assert sum(line.startswith("Warning") and line.endswith(warning) for line in report) == 1


def test_a_corrected_cell_keeps_its_warning_in_the_report():
    report = cm.report(helpers.corrected_table("thom1957", 1))
    (line,) = (line for line in report if line.startswith("Pittsburgh, Pa., mean"))
    assert "use 12/23, a change of 3 days" in line
    assert "Philadelphia" in line


def test_two_candidates_are_both_given_and_the_printed_value_is_not_offered(
    tmp_path, monkeypatch, capsys
):
    cells = made_up(RIGHT, ("3.060", "3.5255", "explained", "", "465.5", "0"))
    cells.assign(candidates=["", "3.318 or 3.526"]).to_csv(tmp_path / "ledger.csv", index=False)
    monkeypatch.setattr("climate_memoranda.paths.DATA", tmp_path)

    table = helpers.corrected_table("toy", 1)
    assert table.to_numpy().tolist() == [["1.0", ""], ["?3.060", "x is 3.318 or 3.526."]]
    assert cm.report(table)[1].startswith("1, x: printed 3.060, use 3.318 or 3.526.")
    main(["table", "toy", "1"])
    shown = capsys.readouterr().out
    assert "3.318 or 3.526" in shown
    assert "3.060" not in shown


def test_errors_are_ranked_in_their_own_units_and_only_within_their_kind():
    cells = ranked(judged(LEDGER.query("paper == 'wr74' and table == '10'"))).query("changed")
    kinds = [quantity.name for quantity in cells["quantity"].unique()]
    assert kinds == ["Probabilities", "Values of k", "Other numbers"]
    assert cells.query("column != 'heading'")["effect"].is_monotonic_decreasing
    assert cells.query("row == 'k'")["effect"].tolist() == [0.6]


def test_dates_are_ranked_in_days_and_a_share_is_not_among_them():
    changes = [
        line for line in cm.report(helpers.corrected_table("thom", 1)) if ": printed" in line
    ]
    assert changes[0].startswith("Erie, Pa., mean: printed 11/1, use 1/11, a change of 71 days.")
    assert changes[1].startswith(
        "Pocatello, Idaho, .30: printed 1/8, use 11/8, a change of 61 days"
    )
    last_date = max(at for at, line in enumerate(changes) if "a change of" in line)
    assert not any(line.startswith("Dallas, Tex., p") for line in changes[:last_date])
