"""`memoranda report` spares its inputs, and its advice works when it is followed."""

import re
import shlex
import shutil

import pandas as pd
import pytest

import climate_memoranda as cm
from helpers import paths
from helpers.cli import main

SOUNDING = paths.OBSERVED / "midland-2003-06-21.txt"


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.csv").write_text("date,tmax_f\n2001-07-01,90\n", encoding="utf-8")
    shutil.copy(SOUNDING, tmp_path / "my sounding.txt")
    return tmp_path


@pytest.mark.parametrize("source", ["data/a.csv", "data", "data/*.csv"])
@pytest.mark.parametrize("output", ["data/../data/a.csv", "soft", "hard", "my sounding.txt"])
def test_no_input_is_written_over(here, capsys, source, output):
    (here / "soft").symlink_to(here / "data" / "a.csv")
    (here / "hard").hardlink_to(here / "data" / "a.csv")
    before = (here / output).read_bytes()
    command = ["report", source, "--soundings", "my sounding.txt", "-o", output, "--overwrite"]
    assert main(command) == 2
    assert "is the input" in capsys.readouterr().err
    assert (here / output).read_bytes() == before


def test_a_sounding_given_as_the_source_gets_advice_that_works(here, capsys):
    assert main(["report", "my sounding.txt"]) == 2
    cause, _, advice = capsys.readouterr().err.partition("Give it as ")
    assert "holds soundings" in cause
    assert main(["report", *shlex.split(advice)]) == 0
    with pytest.raises(ValueError, match="Give it as soundings="):
        cm.station_briefing(SOUNDING)


def test_the_advice_on_reading_can_be_pasted(here, capsys):
    days = pd.date_range("2001-07-01", periods=5)
    record = pd.DataFrame({"date": days, "tmax": 30.5})
    both = pd.concat([record.assign(station="O'Neill $1"), record.assign(station="Zion")])
    both.to_csv("two.csv", index=False)
    assert main(["report", "two.csv"]) == 2
    message = capsys.readouterr().err
    station, units = re.findall(r"Give (--read .*?) \(", message)
    assert main(["report", "two.csv", *shlex.split(station), *shlex.split(units)]) == 0
    assert "O'Neill $1" in capsys.readouterr().out

    with pytest.raises(ValueError, match=re.escape("read_options={'units': 'metric'}")):
        cm.station_briefing("two.csv")


def test_the_years_of_the_normal_can_be_chosen(here, capsys):
    main(["report", str(paths.OBSERVED / "clemson.csv.gz"), "--normal", "2006", "2020"])
    assert "A normal year (2006–2020)" in capsys.readouterr().out
