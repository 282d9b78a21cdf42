import numpy as np
import pandas as pd
from running import outputs, run_cleanly, run_with, text_of, with_parameters

from climate_memoranda import summarize_stations
from helpers.paths import OBSERVED

NAME = "7-many-stations.ipynb"


def test_the_example_shows_what_the_introduction_says():
    rows = summarize_stations(OBSERVED / "gsod-west", min_years=1, progress=False)
    rows.index = rows["name"].str.split().str[0]
    assert len(rows) == 63
    assert round(rows["days_90f_per_year"].max(), -1) == 150
    assert rows.loc[["ELKO", "TATOOSH"], "days_32f_per_year"].round().tolist() == [190, 1]
    silent = rows[rows["thunder_days_per_year"] == 0]
    assert len(silent) == 4
    assert (silent["longitude"] < -122).all()
    assert silent["warnings"].str.contains("no report").all()


def test_a_users_folder_gets_its_own_map_names_years_and_warnings(tmp_path):
    (tmp_path / "greer.dly.gz").write_bytes((OBSERVED / "greer.dly.gz").read_bytes())
    days = pd.date_range("2001-01-01", "2008-03-31")
    name = "<b>$x$</b> BESIDE A VERY LONG ROAD, XX US"
    simulated = {"DATE": days, "NAME": name, "tmax_f": 70 + 25 * np.sin(days.month / 4)}
    pd.DataFrame(simulated).round({"tmax_f": 0}).to_csv(tmp_path / "mine.csv", index=False)
    notebook = run_cleanly(with_parameters(NAME, sources=str(tmp_path), years=(1991, 2010)))
    shown = text_of(notebook)
    for expected in (
        "Maps of 1 stations",
        "1 of the stations\nmine.csv",
        "1991–2010",
        "2001–2007 (7)",
        "The first 1-inch snowfall at GREER",
        "Stations left out: 1 of 2 (mine.csv)",
    ):
        assert expected in shown
    share = summarize_stations(tmp_path, years=(1991, 2010), progress=False)["first_snow_p"][0]
    assert "…, XX US" in shown and f" {share:.0%} " in shown
    assert "want of a complete month: 2008" in " ".join(shown.split())
    pages = "".join(output.get("data", {}).get("text/html", "") for output in outputs(notebook))
    assert "&lt;b&gt;" in pages and "<b>" not in pages
    first_code = [cell.cell_type for cell in notebook.cells].index("code")
    prose = " ".join(c.source for c in notebook.cells[first_code:] if c.cell_type == "markdown")
    assert not [word for word in ("example", "Nevada", "1952") if word in prose + shown]


def test_short_records_say_how_to_get_a_mean():
    folder = [str(file) for file in sorted((OBSERVED / "gsod-west").iterdir())[:2]]
    assert "See min_years" in run_with(NAME, sources=folder)


def test_a_folder_with_nothing_readable_gives_its_errors(tmp_path):
    (tmp_path / "notes.txt").write_text("Remember the rain gauge.", encoding="utf-8")
    assert "1 sources, of which 1 could not be read" in run_with(NAME, sources=str(tmp_path))
