"""`memoranda verify` passes on what is committed, and can fail."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest

from climate_memoranda.papers.printed import read_cells, read_ledger
from helpers import paths
from helpers.audit.corrected import table_name
from helpers.audit.verdicts import DISAGREEMENTS
from helpers.cli import main
from helpers.notebooks import execute, load


@pytest.mark.slow
def test_the_committed_ledger_is_what_the_notebooks_compute(tmp_path, capsys):
    assert main(["verify", "--csv", str(tmp_path / "ledger.csv")]) == 0
    shown = capsys.readouterr()
    assert shown.err == "", "A log gets no progress bar."
    counts = re.findall(r"^ +([\d,]+) [a-z]", shown.out, re.MULTILINE)
    assert sum(int(count.replace(",", "")) for count in counts) == len(read_ledger())
    assert not re.search(r"\b(consistent|reproduced|ledger|cells? checked)\b", shown.out)
    pd.testing.assert_frame_equal(
        read_cells(tmp_path / "ledger.csv"), read_ledger(), obj="ledger (run `make notebooks`)"
    )


@pytest.mark.slow
def test_the_details_add_each_table_and_the_count_of_each_verdict(capsys):
    assert main(["verify", "wr119", "--details"]) == 0
    shown = capsys.readouterr().out
    assert "\nText: Do not forecast" in shown and "reproduced" in shown and "Unexplained:" in shown


def test_the_errata_are_the_ledgers_disagreements_with_evidence():
    ledger, errata = read_ledger(), read_cells(paths.DATA / "errata.csv")
    disagreements = ledger[ledger["verdict"].isin(DISAGREEMENTS)]
    assert sorted(errata.to_numpy().tolist()) == sorted(disagreements.to_numpy().tolist())
    assert (errata["evidence"] != "").all()


@pytest.fixture
def data(tmp_path):
    return shutil.copytree(paths.DATA, tmp_path / "data")


def verify(paper, **environment):
    command = [sys.executable, "-m", "helpers.cli", "verify", paper]
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8", **environment}
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


def misread(printed, rng):
    """Change one digit or, where there is none, the whole text."""
    digits = [at for at, character in enumerate(printed) if character.isdecimal()]
    if not digits:
        return printed + "x"
    at = rng.choice(digits)
    other = (int(printed[at]) + rng.integers(1, 10)) % 10
    return f"{printed[:at]}{other}{printed[at + 1 :]}"


@pytest.mark.parametrize("paper", paths.PAPERS)
@pytest.mark.slow
def test_an_edit_to_every_table_ends_in_a_plain_list(paper, data):
    rng = np.random.default_rng(20)
    expected = []
    for file in sorted((data / "printed" / paper).glob("*.csv")):
        cells = read_cells(file)
        at = rng.integers(len(cells))
        cells.loc[at, "printed"] = misread(cells.loc[at, "printed"], rng)
        cells.to_csv(file, index=False, encoding="utf-8")
        row, column, printed = cells.loc[at, ["row", "column", "printed"]]
        expected.append(f'- {table_name(file.stem)}, {row}, {column} now reads "{printed}"')

    run = verify(paper, MEMORANDA_DATA=str(data))
    assert "Traceback" not in run.stdout + run.stderr
    _, heading, listed = run.stdout.partition(f"What has changed in {paper}:\n")
    assert heading, run.stdout
    assert all(line.startswith("- ") for line in listed.splitlines()[:-1])
    assert [line for line in expected if line not in listed] == []
    if "verdict changes" in listed:
        assert run.returncode == 1


@pytest.mark.slow
def test_a_last_digit_and_a_mended_erratum_each_change_a_verdict(data):
    for table, before, after in [("11", ",.2613", ",.2614"), ("12", "MXL,3.368", "MXL,3.968")]:
        file = data / "printed" / "wr74" / f"{table}.csv"
        text = file.read_text(encoding="utf-8")
        assert text.count(before) == 1
        file.write_text(text.replace(before, after), encoding="utf-8")
    run = verify("wr74", MEMORANDA_DATA=os.path.relpath(data))
    assert run.returncode == 1
    assert '".2614", not ".2613". Its verdict changes from `reproduced` to' in run.stdout
    assert '"3.368". Its verdict changes from `explained` to `reproduced`' in run.stdout


@pytest.mark.slow
def test_a_slip_in_the_library_turns_the_run_red():
    notebook = load(paths.PAPERS["wr74"])
    slip = (
        "import functools, climate_memoranda as cm\n"
        "cm.fit_counts = functools.partial(cm.fit_counts, as_printed=True)"
    )
    notebook.cells.insert(0, nbformat.v4.new_code_cell(slip))
    assert execute(notebook, figures=False).error.startswith("AssertionError")


def test_a_step_that_stops_is_named_and_the_rest_still_run():
    cells = [
        nbformat.v4.new_markdown_cell("## Dividing"),
        nbformat.v4.new_code_cell("1 / 0"),
        nbformat.v4.new_code_cell("print('went on')"),
    ]
    run = execute(nbformat.v4.new_notebook(cells=cells), keep_going=True)
    assert [(stop.section, stop.exception) for stop in run.stops] == [
        ("Dividing", "ZeroDivisionError")
    ]
    assert run.notebook.cells[-1].outputs[0].text == "went on\n"


def test_wrong_requests_are_refused_before_any_work(tmp_path, capsys):
    mine = tmp_path / "mine.csv"
    mine.write_bytes(b"mine")
    for arguments, message in (
        (["wr75"], "Choose from wr74"),
        (["--csv", str(mine)], "never overwritten"),
        (["--csv", str(tmp_path / "absent" / "new.csv")], "no folder"),
    ):
        assert main(["verify", *arguments]) == 2
        assert message in capsys.readouterr().err
    assert mine.read_bytes() == b"mine"
